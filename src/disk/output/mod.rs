//! An archive being written. It is synced and named only when complete, and vanishes if dropped.

mod files;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use files::{Files, Parts};

use super::temp::{Scratch, Temp};
use super::{Input, Place, Stamp, platform};
use crate::model::error::{Cause, Error, Result};
use crate::runtime::progress::Control;

/// Small writes are gathered up to this size.
const BUFFER: usize = 256 << 10;
/// Bytes after which the disk is told to start writing.
const WRITEBACK: u64 = 8 << 20;

/// What to do if the archive's name is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    Refuse,
    /// Use `name (2).zip`.
    Number,
    Replace,
    /// Replace the file, unless it is no longer as it was.
    ReplaceUnchanged(Stamp),
}

pub struct Saved {
    /// The archive, or its volumes. None for standard output.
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
    control: Control,
}

impl Output {
    pub fn create(path: &Path, naming: Naming, volume: Option<u64>, control: &Control) -> Result<Self> {
        let failed = |error| Error::write(error).about(path);
        let replaces = matches!(naming, Naming::Replace | Naming::ReplaceUnchanged(_));
        let real = if replaces && path.is_symlink() {
            path.canonicalize().unwrap_or_else(|_| path.into())
        } else {
            path.into()
        };
        let name = real.file_name().ok_or_else(|| failed(io::ErrorKind::IsADirectory.into()))?.to_owned();
        let place = control.io(|| Place::open(super::parent(&real))).map_err(failed)?;
        let mut files = Files {
            scratch: Scratch::new(Arc::new(place), control),
            parts: Arc::new(Parts { temps: Vec::new(), volume: volume.unwrap_or(u64::MAX) }),
            name,
            naming,
            split: volume.is_some(),
            mode: None,
        };
        let first = real.with_file_name(files.part_name(&files.name, 0));
        match first.symlink_metadata() {
            Ok(_) if naming == Naming::Refuse => return Err(Error::from(Cause::Exists).about(first)),
            Ok(old) if replaces && old.is_dir() => return Err(failed(io::ErrorKind::IsADirectory.into())),
            Ok(old) if replaces && !old.is_file() && !old.is_symlink() => {
                return Err(Error::impossible("cannot be replaced: it is a device, pipe or socket").about(path));
            }
            Ok(old) if replaces && old.is_file() => files.mode = platform::mode(&old),
            Err(error) if platform::is_bad_name(&error) => return Err(failed(error)),
            _ => {}
        }
        files.part(0).map_err(failed)?;
        Ok(Self { files: Some(files), path: real, ..Self::stdout(control) })
    }

    pub fn stdout(control: &Control) -> Self {
        let (path, buffer) = ("standard output".into(), Vec::new());
        Self { files: None, path, buffer, flushed: 0, written_back: 0, control: control.clone() }
    }

    pub fn len(&self) -> u64 {
        self.flushed + self.buffer.len() as u64
    }

    /// Gives the archive these permissions, unless it takes over those of a file that it replaces.
    pub fn suggest_mode(&mut self, mode: u16) {
        if let Some(files) = &mut self.files {
            files.mode.get_or_insert(mode);
        }
    }

    /// Refuses at once if the disk has less than `needed` free.
    pub fn expect(&self, needed: u64) -> Result<()> {
        match self.files.as_ref().and_then(|files| platform::free_space(&files.scratch.place)) {
            Some(free) if free < needed => Err(Error::from(Cause::NoSpace { needed, free }).about(&self.path)),
            _ => Ok(()),
        }
    }

    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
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
            self.files.as_ref().filter(|files| !files.split && self.flushed > self.written_back + WRITEBACK)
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
        let files = self.files.as_ref().ok_or_else(|| Error::write(io::ErrorKind::NotSeekable.into()))?;
        Ok(Input::from_bytes(files.parts.clone(), self.flushed))
    }

    pub fn commit(mut self) -> Result<Saved> {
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
            if let Some(mode) = files.mode {
                // Disks without permissions refuse this, and have none to lose.
                let _ = platform::set_mode(&file, mode);
            }
            self.control.io(|| file.sync_all()).map_err(failed)?;
        }
        if let Naming::ReplaceUnchanged(stamp) = files.naming
            && Stamp::at(&self.path) != Some(stamp)
        {
            return Err(
                Error::impossible("not changed, because another program changed it meanwhile").about(&self.path)
            );
        }
        let named = files.name_all(&self.control).map_err(failed)?;
        platform::sync_folder(&files.scratch.place).map_err(failed)?;
        Ok(Saved { files: named.iter().map(|name| self.path.with_file_name(name)).collect(), size: self.flushed })
    }
}
