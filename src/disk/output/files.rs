//! The files that an archive is written to, one or a set of volumes, and how they get their names.

use std::ffi::{OsStr, OsString};
use std::io;
use std::sync::Arc;

use super::Naming;
use crate::disk::input::Bytes;
use crate::disk::temp::{Claim, Scratch, Temp};
use crate::disk::volumes::PartName;
use crate::disk::{names, platform};
use crate::model::error::{Error, contain};
use crate::model::limits::VOLUMES;
use crate::runtime::progress::Control;

/// The temporary files: one, or one for each volume.
pub struct Parts {
    pub temps: Vec<Temp>,
    pub volume: u64,
}

impl Bytes for Parts {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        match self.temps.get((offset / self.volume) as usize) {
            Some(temp) => platform::read_at(&*temp.file()?, buffer, offset % self.volume),
            None => Ok(0),
        }
    }
}

pub struct Files {
    pub scratch: Scratch,
    pub parts: Arc<Parts>,
    pub name: OsString,
    pub naming: Naming,
    pub split: bool,
    /// That of the file being replaced, whose privacy must not be lost.
    pub mode: Option<u16>,
}

/// One step of a series that must be undone if it stops, whatever the reason.
fn step(control: &Control, operation: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    contain(|| Ok(control.io(operation)))?
}

impl Files {
    fn temps(parts: &mut Arc<Parts>) -> io::Result<&mut Vec<Temp>> {
        Ok(&mut Arc::get_mut(parts).ok_or(io::ErrorKind::ResourceBusy)?.temps)
    }

    pub fn part(&mut self, index: usize) -> io::Result<&Temp> {
        if index >= VOLUMES {
            return Err(Error::impossible(format!("would need more than {VOLUMES} parts; choose a larger size")).into());
        }
        let temps = Self::temps(&mut self.parts)?;
        while temps.len() <= index {
            temps.last_mut().map(|full| self.scratch.park(full)).transpose()?;
            temps.push(self.scratch.file(self.mode.map_or(0o666, |mode| mode | 0o600))?);
        }
        Ok(&temps[index])
    }

    pub fn write_at(&mut self, mut bytes: &[u8], mut offset: u64) -> io::Result<()> {
        let volume = self.parts.volume;
        while !bytes.is_empty() {
            let (now, later) = bytes.split_at((volume - offset % volume).min(bytes.len() as u64) as usize);
            platform::write_all_at(&*self.part((offset / volume) as usize)?.file()?, now, offset % volume)?;
            (bytes, offset) = (later, offset + now.len() as u64);
        }
        Ok(())
    }

    pub fn truncate(&mut self, len: u64) -> io::Result<()> {
        let volume = self.parts.volume;
        let last = len.saturating_sub(1) / volume;
        Self::temps(&mut self.parts)?.truncate(last as usize + 1);
        self.part(last as usize)?.file()?.set_len(len - last * volume)
    }

    pub fn part_name(&self, name: &OsStr, index: usize) -> OsString {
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

    pub fn name_all(&mut self, control: &Control) -> io::Result<Vec<OsString>> {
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
                names[index + 1..].iter().for_each(|named| drop(platform::remove_file(place, named)));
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
                platform::remove_file(&place, spare)
            } else {
                platform::rename_new(&place, &spare, &place, &old)
            };
        }
        named
    }
}
