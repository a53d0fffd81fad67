//! An archive being written. It is synced and named only when complete, and vanishes if dropped.

mod files;
mod rights;
mod series;

use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use files::{Division, Files};
use rights::Rights;
pub use series::{Member, SeriesOutput};

use super::gate::Guard;
use super::temp::{Scratch, Temp};
use super::{Input, OpenFolder, Openness, platform};
use crate::model::error::{Cause, Error, Result};
use crate::model::refusal::Refusal;
use crate::model::subject::STANDARD_OUTPUT;
use crate::runtime::progress::Control;

/// Small writes are gathered up to this size.
const BUFFER: usize = 256 << 10;
/// Bytes after which the disk is told to start writing.
const WRITEBACK: u64 = 8 << 20;

/// What to do if the archive's name is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfNameTaken {
    Refuse,
    /// Use `name (2).zip`.
    Number,
    Replace,
}

pub struct Saved {
    /// The archive, or its parts. None for standard output.
    pub files: Vec<PathBuf>,
    pub size: u64,
}

pub struct Output {
    /// `None` for standard output.
    files: Option<Files>,
    path: PathBuf,
    buffer: Vec<u8>,
    flushed: u64,
    written_back: u64,
    /// Writing fails beyond this length.
    ceiling: u64,
    rights: Rights,
    openness: Openness,
    /// Of all that was appended, once [`Self::keep_checksum`] has asked for it.
    checksum: Option<crc32fast::Hasher>,
    control: Control,
}

impl Output {
    pub fn create(path: &Path, if_name_taken: IfNameTaken, part_len: Option<u64>, control: &Control) -> Result<Self> {
        let division = part_len.map_or(Division::None, Division::Parts);
        let mut output = Self::without_file(path, if_name_taken, division, control)?;
        if let Some(files) = &mut output.files {
            files.part(0).map_err(|error| Error::write(error).about(path))?;
        }
        Ok(output)
    }

    fn without_file(path: &Path, if_name_taken: IfNameTaken, division: Division, control: &Control) -> Result<Self> {
        let failed = |error| Error::write(error).about(path);
        let replaces = if_name_taken == IfNameTaken::Replace;
        // The file that a link leads to is replaced, and the link stays.
        let is_link = replaces && division == Division::None && path.is_symlink();
        let real = if is_link { path.canonicalize().unwrap_or_else(|_| path.into()) } else { path.into() };
        let name = real.file_name().ok_or_else(|| failed(io::ErrorKind::IsADirectory.into()))?.to_owned();
        let dir = control.io(|| OpenFolder::open(super::parent(&real))).map_err(failed)?;
        let files = Files::new(Arc::new(Scratch::new(Arc::new(dir), control)), name, if_name_taken, division);
        let mut rights = Rights::Usual;
        let first = real.with_file_name(files.part_name(&files.name, 0));
        match first.symlink_metadata() {
            Ok(_) if if_name_taken == IfNameTaken::Refuse => return Err(Error::from(Cause::Exists).about(first)),
            Ok(old) if replaces && old.is_dir() => return Err(failed(io::ErrorKind::IsADirectory.into())),
            Ok(old) if replaces && !old.is_file() && !old.is_symlink() => {
                return Err(Error::from(Refusal::NotAFile).about(path));
            }
            Ok(old) if replaces && old.is_file() => rights = Rights::Like(first),
            Err(error) if platform::is_bad_name(&error) => return Err(failed(error)),
            _ => {}
        }
        Ok(Self { files: Some(files), path: real, rights, ..Self::stdout(control) })
    }

    pub fn stdout(control: &Control) -> Self {
        Self {
            files: None,
            path: STANDARD_OUTPUT.into(),
            buffer: Vec::new(),
            flushed: 0,
            written_back: 0,
            ceiling: u64::MAX,
            rights: Rights::Usual,
            openness: Openness::Everyone,
            checksum: None,
            control: control.clone(),
        }
    }

    pub fn len(&self) -> u64 {
        self.flushed + self.buffer.len() as u64
    }

    /// For an archive that is of no use if it grows this long. Writing then fails.
    pub fn give_up_beyond(&mut self, len: u64) {
        self.ceiling = len;
    }

    pub fn has_given_up(&self) -> bool {
        self.flushed > self.ceiling
    }

    /// Gives the archive these permissions, unless it takes over those of a file that it replaces.
    pub fn suggest_mode(&mut self, mode: u16) {
        if matches!(self.rights, Rights::Usual) {
            self.rights = Rights::Mode(mode);
        }
    }

    /// Keeps the archive from being more open than what it is made from.
    pub fn limit_openness(&mut self, openness: Openness) {
        self.openness = openness;
    }

    /// Makes it the changed form of the file that it replaces, with that file's owner and rights or not at all.
    pub fn keep_owner(&mut self) {
        if let Rights::Like(old) = &self.rights {
            self.rights = Rights::Exactly(old.clone());
        }
    }

    /// Leaves the old file, and gives the new one a number.
    pub fn spare_old_file(&mut self) {
        if let Some(files) = &mut self.files {
            files.if_name_taken = IfNameTaken::Number;
        }
    }

    /// For an archive that is only appended to. Call it before the first write.
    pub fn keep_checksum(&mut self) {
        self.checksum = Some(crc32fast::Hasher::new());
    }

    pub fn checksum(&self) -> Option<u32> {
        self.checksum.clone().map(crc32fast::Hasher::finalize)
    }

    /// Refuses at once if the disk has less than `needed` free.
    pub fn expect(&self, needed: u64) -> Result<()> {
        match self.files.as_ref().and_then(|files| platform::free_space(&files.scratch.dir)) {
            Some(free) if free < needed => Err(Error::from(Cause::NoSpace { needed, free }).about(&self.path)),
            _ => Ok(()),
        }
    }

    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        if let Some(checksum) = &mut self.checksum {
            checksum.update(bytes);
        }
        if self.buffer.len() + bytes.len() > BUFFER {
            self.flush()?;
        }
        if bytes.len() >= BUFFER {
            return self.push(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.buffer);
        self.push(&buffer)?;
        buffer.clear();
        self.buffer = buffer;
        Ok(())
    }

    fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.store(bytes, self.flushed)?;
        if let Some(files) =
            self.files.as_ref().filter(|files| !files.is_divided() && self.flushed > self.written_back + WRITEBACK)
            && let Some(Ok(file)) = files.parts.temps.first().map(Temp::file)
        {
            platform::start_writeback(&file, self.written_back..self.flushed);
            self.written_back = self.flushed;
        }
        Ok(())
    }

    fn store(&mut self, bytes: &[u8], offset: u64) -> Result<()> {
        let stored = self.control.io(|| match &mut self.files {
            Some(files) => files.write_at(bytes, offset),
            None if offset == self.flushed => io::stdout().write_all(bytes),
            None => Err(io::ErrorKind::NotSeekable.into()),
        });
        let end = self.flushed.max(offset + bytes.len() as u64);
        self.control.add_packed(end - self.flushed);
        self.flushed = end;
        let stored =
            stored.and_then(|()| if self.has_given_up() { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(()) });
        stored.map_err(|error| Error::write(error).about(&self.path))
    }

    /// Overwrites bytes, or adds them past the end.
    pub fn write_at(&mut self, bytes: &[u8], offset: u64) -> Result<()> {
        self.flush()?;
        self.store(bytes, offset)
    }

    pub fn truncate(&mut self, len: u64) -> Result<()> {
        self.flush()?;
        self.flushed = len;
        let Some(files) = &mut self.files else { return Ok(()) };
        self.control.io(|| files.truncate(len)).map_err(|error| Error::write(error).about(&self.path))
    }

    /// What has been written so far, for checking. It must be dropped before the next write.
    pub fn written(&mut self) -> Result<Input> {
        self.flush()?;
        self.written_range(0..self.flushed)
    }

    /// A range of what [`Self::written`] gave.
    pub fn written_range(&self, range: Range<u64>) -> Result<Input> {
        let files = self.files.as_ref().ok_or_else(|| Error::write(io::ErrorKind::NotSeekable.into()))?;
        Ok(Input::from_range(files.parts.clone(), range))
    }

    /// For a file that is made from no other.
    pub fn commit(self) -> Result<Saved> {
        self.commit_through(Guard::default(), &[])
    }

    /// Syncs the archive and names it. `old_parts` are the files that give way to a set.
    pub fn commit_through(mut self, guard: Guard, old_parts: &[PathBuf]) -> Result<Saved> {
        self.flush()?;
        let failed = |error: io::Error| match error.kind() {
            io::ErrorKind::AlreadyExists => Error::from(Cause::Exists).about(&self.path),
            _ => Error::write(error).about(&self.path),
        };
        let Some(mut files) = self.files else {
            return io::stdout().flush().map(|()| Saved { files: Vec::new(), size: self.flushed }).map_err(failed);
        };
        for temp in &files.parts.temps {
            let file = temp.file().map_err(failed)?;
            self.rights.apply(&file, self.openness)?;
            self.control.io(|| platform::sync_file(&file)).map_err(failed)?;
        }
        let old_parts: Vec<_> = old_parts.iter().filter_map(|part| part.file_name().map(Into::into)).collect();
        guard.check_inputs()?;
        let named = files.name_all(guard, &old_parts, &self.control).map_err(failed)?;
        platform::sync_folder(&files.scratch.dir).map_err(failed)?;
        Ok(Saved { files: named.iter().map(|name| self.path.with_file_name(name)).collect(), size: self.flushed })
    }
}
