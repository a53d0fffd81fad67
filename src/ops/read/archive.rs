//! An archive that is open, and the passwords that it asks for on the way.

use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use crate::codec::read_buffered;
use crate::disk::{FileSet, FromSystem, Input, Openness, Stamp, names, platform};
use crate::format::{self, Format, Found, Key, OpenOptions, Opened, ReadRequest, Visit};
use crate::model::coverage::{Anomaly, Integrity};
use crate::model::encoding::Encoding;
use crate::model::entry::Entry;
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::subject::STANDARD_INPUT;
use crate::runtime::progress::{Control, lock};
use crate::runtime::task::{Password, Task};

/// Where an archive comes from.
#[derive(Clone)]
pub enum Origin {
    Path(PathBuf),
    Stdin,
    /// Pasted text, or an archive inside another. The path says where it would lie, and its name.
    Bytes(PathBuf, Input),
    Open(Arc<Archive>),
}

impl Origin {
    pub fn path(&self) -> PathBuf {
        match self {
            Self::Path(path) | Self::Bytes(path, _) => path.clone(),
            Self::Stdin => STANDARD_INPUT.into(),
            Self::Open(archive) => archive.path.clone(),
        }
    }

    /// `encoding` is that of the names, or `None` to detect it.
    pub fn open(&self, encoding: Option<Encoding>, task: &Task) -> Result<Arc<Archive>> {
        let path = self.path();
        let control = &task.control;
        let (name, input) = match self {
            Self::Open(archive) => return Ok(archive.clone()),
            Self::Path(_) => (String::new(), None),
            Self::Stdin => (
                "data.gz".into(),
                Some(Input::spool(&mut FromSystem(io::stdin()), control).map_err(|error| error.about(&path))?),
            ),
            Self::Bytes(path, input) => {
                (path.file_name().unwrap_or_default().to_string_lossy().into_owned(), Some(input.clone()))
            }
        };
        let redirected = platform::redirected_input().filter(|_| matches!(self, Self::Stdin));
        let redirected = redirected.and_then(|file| Some((file, Stamp::at(file)?)));
        let mut options = OpenOptions { encoding, password: None };
        for refused in 0.. {
            let opened = match &input {
                Some(input) => format::open_input(input, &name, &options, control).map(|(format, opened)| Found {
                    format,
                    opened,
                    input: input.clone(),
                    name: name.clone(),
                }),
                None => format::open(&path, &options, control),
            };
            match opened {
                Ok(Found { format, opened, input, name }) => {
                    if options.password.is_some() {
                        task.asker.accept_password(&path);
                    }
                    return Ok(Arc::new(Archive {
                        path,
                        name,
                        format,
                        input,
                        opened,
                        options,
                        redirected,
                        key: Mutex::default(),
                    }));
                }
                Err(error) if matches!(error.cause, Cause::PasswordNeeded | Cause::WrongPassword) => {
                    options.password = Some(task.asker.password(&path, refused).ok_or_else(|| error.about(&path))?);
                }
                Err(error) => return Err(control.checkpoint().err().unwrap_or(error).about(&path)),
            }
        }
        Err(Cause::WrongPassword.into())
    }
}

pub struct Archive {
    pub path: PathBuf,
    /// The file's name, without the number of a part.
    name: String,
    format: Format,
    pub input: Input,
    pub opened: Opened,
    pub options: OpenOptions,
    /// The file that standard input came from, of which `input` is a copy.
    redirected: Option<(&'static Path, Stamp)>,
    key: Mutex<Option<(Password, Key)>>,
}

impl Archive {
    pub fn format(&self) -> Format {
        self.format
    }

    /// The name without its extension.
    pub fn stem(&self) -> &str {
        let stem =
            Format::split_name(&self.name).map_or_else(|| names::split_extension(&self.name).0, |(stem, _)| stem);
        if matches!(stem, "" | "." | "..") { "Archive" } else { stem }
    }

    /// The password, once it has been found right.
    pub fn password(&self) -> Option<Password> {
        lock(&self.key).as_ref().map(|(password, _)| password.clone()).or_else(|| self.options.password.clone())
    }

    /// The password in the bytes that were found right.
    pub fn key(&self) -> Option<Key> {
        lock(&self.key).as_ref().map(|(_, key)| key.clone())
    }

    fn on_disk(&self) -> impl Iterator<Item = (&Path, Stamp)> {
        self.input.files().chain(self.redirected.iter().map(|(path, stamp)| (*path, *stamp)))
    }

    /// Its files, as they were when it was opened.
    pub fn files(&self) -> FileSet {
        let mut files = FileSet::default();
        for (path, stamp) in self.on_disk() {
            files.insert(path, stamp);
        }
        files
    }

    pub fn openness(&self) -> Openness {
        Openness::of_files(self.on_disk().map(|(path, _)| path))
    }

    /// Whether the headers promise a checksum for all of the content.
    pub fn has_checksums(&self) -> bool {
        self.opened.integrity == Integrity::Checked
    }

    /// Asks until the password is right, if any of these entries needs one.
    pub fn unlock(&self, wanted: &dyn Fn(usize, &Entry) -> bool, task: &Task) -> Result<()> {
        let mut entries = self.opened.index.iter().flat_map(|entries| entries.iter().enumerate());
        if lock(&self.key).is_some() || !entries.any(|(index, entry)| entry.encrypted && wanted(index, entry)) {
            return Ok(());
        }
        let mut known = self.options.password.clone();
        let mut refused = 0;
        loop {
            let has_opened_names = known.is_some();
            let missing = if refused == 0 { Cause::PasswordNeeded } else { Cause::WrongPassword };
            let password = known.take().or_else(|| task.asker.password(&self.path, refused)).ok_or(missing)?;
            match self.opened.reader.unlock(&password, wanted, &task.step(1)) {
                Ok(key) => *lock(&self.key) = Some((password, key)),
                // The names have proved the password, so it is the content that is wrong.
                Err(error) if error.cause == Cause::WrongPassword && has_opened_names => {
                    *lock(&self.key) = Some((password.clone(), self.opened.reader.key(&password)));
                }
                Err(error) if error.cause == Cause::WrongPassword => {
                    refused += 1;
                    continue;
                }
                Err(error) => return Err(error),
            }
            task.asker.accept_password(&self.path);
            return Ok(());
        }
    }

    /// What reading these entries will count as progress.
    pub fn work(&self, wanted: &dyn Fn(usize, &Entry) -> bool) -> u64 {
        self.opened.index.as_ref().map_or(self.input.len(), |entries| {
            let sizes = entries
                .iter()
                .enumerate()
                .filter(|(index, entry)| wanted(*index, entry))
                .filter_map(|(_, entry)| entry.size);
            sizes.fold(0, u64::saturating_add)
        })
    }

    /// See [`ReadRequest`]. Call [`Self::unlock`] first. Says what checked the content, and enters any anomaly in the account.
    pub fn read(
        &self,
        task: &Task,
        threads: usize,
        wanted: &(dyn Fn(usize, &Entry) -> bool + Sync),
        visit: &Visit,
    ) -> Result<Integrity> {
        let key = lock(&self.key).as_ref().map(|(_, key)| key.clone());
        let visit = |index, entry: &Entry, content: &mut dyn BufRead| {
            task.control.set_current_file(&entry.path);
            visit(index, entry, &mut Watched { content, archive: self, control: &task.control })
        };
        let read = self.opened.reader.read(&ReadRequest { task, threads, key: key.as_ref(), wanted, visit: &visit });
        // A file that was overwritten meanwhile is not damaged, and what was read from it proves nothing.
        self.input.check_unchanged()?;
        let coverage = read.map_err(|error| self.explain(error))?;
        for anomaly in coverage.anomalies {
            match &self.opened.missing_next_part {
                Some(missing_part) if anomaly == Anomaly::NoEndMark => return Err(missing_part.clone()),
                _ => task.account.add_anomaly(anomaly),
            }
        }
        task.control.checkpoint()?;
        Ok(coverage.integrity)
    }

    fn explain(&self, error: Error) -> Error {
        self.opened
            .missing_next_part
            .clone()
            .filter(|_| error.cause == Cause::Damaged(Damage::CutShort))
            .unwrap_or(error)
    }

    /// Logs what was found when the archive was opened.
    pub fn report_findings(&self, task: &Task) {
        for problem in &self.opened.findings.problems {
            task.problem(problem.clone().about(&self.path));
        }
        for note in &self.opened.findings.notes {
            task.note(note.clone());
        }
        for anomaly in &self.opened.anomalies {
            task.account.add_anomaly(*anomaly);
        }
    }
}

/// An entry's content, which counts as progress unless the archive's own bytes do.
struct Watched<'a> {
    content: &'a mut dyn BufRead,
    archive: &'a Archive,
    control: &'a Control,
}

impl BufRead for Watched<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.control.checkpoint()?;
        self.content.fill_buf().map_err(|error| self.archive.explain(error.into()).into())
    }

    fn consume(&mut self, len: usize) {
        if self.archive.opened.index.is_some() {
            self.control.advance(len as u64);
        }
        self.content.consume(len);
    }
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
