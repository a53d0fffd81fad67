//! A file on its way into an archive, and the check that it did not change while it was read.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use super::{Stamp, Substitute, platform};
use crate::model::entry::{Entry, Kind, Time};
use crate::model::error::{Cause, Error, Result};
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    pub entry: Entry,
    pub stamp: Stamp,
    substitute: Option<Box<Substitute>>,
}

impl Source {
    pub(super) fn new(path: PathBuf, entry: Entry, stamp: Stamp) -> Self {
        Self { path, entry, stamp, substitute: None }
    }

    /// A folder that exists only in the archive. Its `path` on disk is empty.
    pub fn new_folder(path: &str) -> Self {
        let entry = Entry {
            path: path.into(),
            kind: Kind::Dir,
            size: Some(0),
            modified: Some(Time::now()),
            ..Entry::default()
        };
        Self::new(PathBuf::new(), entry, Stamp::default())
    }

    /// The path and the stamp stay those of the file.
    pub fn substitute(&mut self, content: Substitute) {
        self.entry.size = Some(content.len());
        self.substitute = Some(Box::new(content));
    }

    /// Whether an archive gets something other than the file's content.
    pub fn is_substitute(&self) -> bool {
        self.substitute.is_some()
    }

    pub fn size(&self) -> u64 {
        self.entry.size.unwrap_or(0)
    }

    /// Yields exactly the size that the scan saw. A file that turns out to have changed is logged.
    pub fn open<'a>(&'a self, task: &'a Task) -> Result<Box<dyn Read + 'a>> {
        match self.substitute.as_deref() {
            None => Ok(Box::new(self.open_file(task)?)),
            Some(Substitute::Expected(_)) => Err(Error::from(Cause::Unaccounted).about(&self.path)),
            Some(Substitute::Made(content)) => {
                if !Stamp::at(&self.path).is_some_and(|now| now.has_content_of(&self.stamp)) {
                    task.problem(Error::from(Cause::Changed).about(&self.path));
                }
                Ok(Box::new(content.reader(0..content.len(), &task.control)))
            }
        }
    }

    fn open_file<'a>(&'a self, task: &'a Task) -> Result<Reader<'a>> {
        let file = task.control.io(|| platform::open_to_read(&self.path)).map_err(|error| self.failed(error))?;
        let reader = Reader { source: self, file, left: self.entry.size.unwrap_or(0), task };
        if reader.left == 0 {
            reader.check()?;
        }
        Ok(reader)
    }

    /// Fills `buffer` from each offset in turn, for sampling. What cannot be read is left as it was.
    pub fn sampler<'a>(&self, control: &'a Control) -> impl Fn(&mut [u8], u64) -> usize + 'a {
        let substitute = self.substitute.clone();
        let open = || control.io(|| platform::open_to_read(&self.path)).ok();
        let file = if self.is_substitute() { None } else { open() };
        move |buffer, offset| match (&substitute, &file) {
            (Some(content), _) => content.input().read_at(buffer, offset, control).unwrap_or(0),
            (None, Some(file)) => control.io(|| platform::read_at(file, buffer, offset)).unwrap_or(0),
            (None, None) => 0,
        }
    }

    fn failed(&self, error: io::Error) -> Error {
        Error::read(error).about(&self.path)
    }
}

/// One source for each of `files`, in their order, and the folder that they lie in.
#[cfg(test)]
pub fn sources_of(files: &[Vec<u8>]) -> (tempfile::TempDir, Vec<Source>) {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<_> = (0..files.len()).map(|number| folder.path().join(number.to_string())).collect();
    for (path, content) in paths.iter().zip(files) {
        crate::testing::write_file(path, content);
    }
    (folder, super::scan(&paths, &Default::default(), &Task::unattended(Control::default())).unwrap().sources)
}

struct Reader<'a> {
    source: &'a Source,
    file: File,
    left: u64,
    task: &'a Task,
}

impl Reader<'_> {
    fn changed(&self) -> Error {
        Error::from(Cause::Changed).about(&self.source.path)
    }

    fn check(&self) -> Result<()> {
        let now = Stamp::of(&self.file.metadata().map_err(|error| self.source.failed(error))?);
        let before = self.source.stamp;
        // Files under /proc have content but report no size.
        let has_more = || before.len() == 0 && (&self.file).read(&mut [0]).is_ok_and(|read| read > 0);
        if !now.has_content_of(&before) || has_more() {
            self.task.problem(self.changed());
        }
        Ok(())
    }
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = self.left.min(buffer.len() as u64) as usize;
        if wanted == 0 {
            return Ok(0);
        }
        let read = self
            .task
            .control
            .io(|| self.file.read(&mut buffer[..wanted]))
            .map_err(|error| self.source.failed(error))?;
        if read == 0 {
            return Err(self.changed().into());
        }
        self.left -= read as u64;
        if self.left == 0 {
            self.check()?;
        }
        Ok(read)
    }
}
