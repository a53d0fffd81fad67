//! An archive being written. It is synced and named only when complete, and vanishes if dropped.

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::input::Bytes;
use super::temp::{Claim, Scratch, Temp};
use super::volumes::PartName;
use super::{Input, Place, Stamp, names, platform};
use crate::error::{Cause, Error, Result};
use crate::progress::Control;

/// Small writes are gathered up to this size.
const BUFFER: usize = 256 << 10;
/// Bytes after which the disk is told to start writing.
const WRITEBACK: u64 = 8 << 20;
/// Volumes in one set. More is a mistake in the size.
const MOST_VOLUMES: usize = 9999;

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

/// The temporary files: one, or one for each volume.
struct Parts {
    temps: Vec<Temp>,
    volume: u64,
}

impl Bytes for Parts {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        match self.temps.get((offset / self.volume) as usize) {
            Some(temp) => platform::read_at(&*temp.file()?, buffer, offset % self.volume),
            None => Ok(0),
        }
    }
}

struct Files {
    scratch: Scratch,
    parts: Arc<Parts>,
    name: OsString,
    naming: Naming,
    split: bool,
    /// That of the file being replaced, whose privacy must not be lost.
    mode: Option<u16>,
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
        self.flushed = self.flushed.max(offset + bytes.len() as u64);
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

/// One step of a series that must be undone if it stops, whatever the reason.
fn step(control: &Control, operation: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    crate::error::contain(|| Ok(control.io(operation)))?
}

impl Files {
    fn temps(parts: &mut Arc<Parts>) -> io::Result<&mut Vec<Temp>> {
        Ok(&mut Arc::get_mut(parts).ok_or(io::ErrorKind::ResourceBusy)?.temps)
    }

    fn part(&mut self, index: usize) -> io::Result<&Temp> {
        if index >= MOST_VOLUMES {
            return Err(
                Error::impossible(format!("would need more than {MOST_VOLUMES} parts; choose a larger size")).into()
            );
        }
        let temps = Self::temps(&mut self.parts)?;
        while temps.len() <= index {
            temps.last_mut().map(|full| self.scratch.park(full)).transpose()?;
            temps.push(self.scratch.file(self.mode.map_or(0o666, |mode| mode | 0o600))?);
        }
        Ok(&temps[index])
    }

    fn write_at(&mut self, mut bytes: &[u8], mut offset: u64) -> io::Result<()> {
        let volume = self.parts.volume;
        while !bytes.is_empty() {
            let (now, later) = bytes.split_at((volume - offset % volume).min(bytes.len() as u64) as usize);
            platform::write_all_at(&*self.part((offset / volume) as usize)?.file()?, now, offset % volume)?;
            (bytes, offset) = (later, offset + now.len() as u64);
        }
        Ok(())
    }

    fn truncate(&mut self, len: u64) -> io::Result<()> {
        let volume = self.parts.volume;
        let last = len.saturating_sub(1) / volume;
        Self::temps(&mut self.parts)?.truncate(last as usize + 1);
        self.part(last as usize)?.file()?.set_len(len - last * volume)
    }

    fn part_name(&self, name: &OsStr, index: usize) -> OsString {
        let mut name = name.to_owned();
        if self.split {
            name.push(format!(".{:03}", index + 1));
        }
        name
    }

    /// The volumes that an earlier archive of this name has left.
    fn old_volumes(&self, name: &OsStr) -> Vec<OsString> {
        let first = self.scratch.place.path.join(self.part_name(name, 0));
        let present = PartName::of(&first).filter(|_| self.split).map(|set| set.present(&first)).unwrap_or_default();
        present.values().filter(|path| path.exists()).filter_map(|path| path.file_name().map(OsStr::to_owned)).collect()
    }

    fn name_all(&mut self, control: &Control) -> io::Result<Vec<OsString>> {
        let name = self.name.clone();
        match self.naming {
            Naming::Replace if self.split => self.replace_volumes(&name, control),
            Naming::Replace | Naming::ReplaceUnchanged(_) => self.name_parts(&name, Claim::Replace, control),
            Naming::Refuse => self.name_parts(&name, Claim::New, control),
            Naming::Number => {
                let mut candidate = name.clone();
                for number in 2.. {
                    match self.name_parts(&candidate, Claim::New, control) {
                        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                        named => return named,
                    }
                    candidate = names::numbered_file(&name.to_string_lossy(), number).into();
                }
                Err(io::ErrorKind::AlreadyExists.into())
            }
        }
    }

    /// Names all parts or none. The first comes last, so a set that has its first part is whole.
    fn name_parts(&mut self, name: &OsStr, claim: Claim, control: &Control) -> io::Result<Vec<OsString>> {
        if !self.old_volumes(name).is_empty() {
            return Err(io::ErrorKind::AlreadyExists.into());
        }
        let names: Vec<_> = (0..self.parts.temps.len()).map(|index| self.part_name(name, index)).collect();
        let place = &self.scratch.place;
        for (index, temp) in Self::temps(&mut self.parts)?.iter_mut().enumerate().rev() {
            if let Err(error) = step(control, || temp.name(place, &names[index], claim)) {
                names[index + 1..].iter().for_each(|named| drop(place.dir.remove_file(named)));
                return Err(if self.split && error.kind() == io::ErrorKind::AlreadyExists {
                    io::ErrorKind::ResourceBusy.into()
                } else {
                    error
                });
            }
        }
        Ok(names)
    }

    /// No call replaces several files at once, so the old set steps aside until the new one stands.
    fn replace_volumes(&mut self, name: &OsStr, control: &Control) -> io::Result<Vec<OsString>> {
        let place = self.scratch.place.clone();
        let mut aside = Vec::new();
        let moved = self.old_volumes(name).into_iter().try_for_each(|old| {
            let mut spare = old.clone();
            spare.push(".old");
            step(control, || platform::rename_new(&place, &old, &place, &spare)).map(|()| aside.push((old, spare)))
        });
        let named = moved.and_then(|()| self.name_parts(name, Claim::New, control));
        for (old, spare) in aside {
            let _ = if named.is_ok() {
                place.dir.remove_file(spare)
            } else {
                platform::rename_new(&place, &spare, &place, &old)
            };
        }
        named
    }
}
