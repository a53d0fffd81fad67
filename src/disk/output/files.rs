//! The files that an archive is written to, one, a set of parts or a series, and how they get their names.

use std::ffi::{OsStr, OsString};
use std::io;
use std::sync::Arc;

use super::IfNameTaken;
use crate::disk::gate::{self, Guard, Heritage};
use crate::disk::input::Bytes;
use crate::disk::temp::{Claim, Scratch, Temp};
use crate::disk::{names, platform, series};
use crate::model::error::{Cause, Error, catch_panic};
use crate::model::limits::PARTS;
use crate::model::refusal::Refusal;
use crate::runtime::progress::Control;

/// The temporary files: one, or one for each part.
pub struct Parts {
    pub temps: Vec<Temp>,
    pub part_len: u64,
}

impl Bytes for Parts {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        match self.temps.get((offset / self.part_len) as usize) {
            Some(temp) => platform::read_at(&*temp.file()?, buffer, offset % self.part_len),
            None => Ok(0),
        }
    }
}

/// What the files are to each other, which decides their names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Division {
    /// There is only one.
    None,
    /// One archive, cut into parts of this length.
    Parts(u64),
    /// Each is a whole archive.
    Series,
}

pub struct Files {
    pub scratch: Arc<Scratch>,
    pub parts: Arc<Parts>,
    pub name: OsString,
    pub if_name_taken: IfNameTaken,
    pub division: Division,
}

/// One step of a series that must be undone if it stops, whatever the reason.
fn step(control: &Control, operation: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    catch_panic(|| Ok(control.io(operation)))?
}

impl Files {
    pub fn new(scratch: Arc<Scratch>, name: OsString, if_name_taken: IfNameTaken, division: Division) -> Self {
        let part_len = if let Division::Parts(part_len) = division { part_len } else { u64::MAX };
        Self { scratch, parts: Arc::new(Parts { temps: Vec::new(), part_len }), name, if_name_taken, division }
    }

    pub fn is_divided(&self) -> bool {
        self.division != Division::None
    }

    pub fn temps(parts: &mut Arc<Parts>) -> io::Result<&mut Vec<Temp>> {
        Ok(&mut Arc::get_mut(parts).ok_or(io::ErrorKind::ResourceBusy)?.temps)
    }

    pub fn part(&mut self, index: usize) -> io::Result<&Temp> {
        if index >= PARTS {
            return Err(Error::from(Refusal::TooManyParts).into());
        }
        let temps = Self::temps(&mut self.parts)?;
        while temps.len() <= index {
            temps.last_mut().map(|full| self.scratch.park(full)).transpose()?;
            temps.push(self.scratch.file(0o666)?);
        }
        Ok(&temps[index])
    }

    pub fn write_at(&mut self, mut bytes: &[u8], mut offset: u64) -> io::Result<()> {
        let part_len = self.parts.part_len;
        while !bytes.is_empty() {
            let (now, later) = bytes.split_at((part_len - offset % part_len).min(bytes.len() as u64) as usize);
            platform::write_all_at(&*self.part((offset / part_len) as usize)?.file()?, now, offset % part_len)?;
            bytes = later;
            offset += now.len() as u64;
        }
        Ok(())
    }

    pub fn truncate(&mut self, len: u64) -> io::Result<()> {
        let part_len = self.parts.part_len;
        let last = len.saturating_sub(1) / part_len;
        Self::temps(&mut self.parts)?.truncate(last as usize + 1);
        self.part(last as usize)?.file()?.set_len(len - last * part_len)
    }

    pub fn part_name(&self, name: &OsStr, index: usize) -> OsString {
        match self.division {
            Division::None => name.to_owned(),
            Division::Parts(_) => [name, format!(".{:03}", index + 1).as_ref()].into_iter().collect(),
            Division::Series => series::name(name, index),
        }
    }

    /// The first name that stands in the way. A file right after the last part would be taken for one more.
    fn obstacle(&self, name: &OsStr) -> Option<OsString> {
        let beyond = match self.division {
            Division::None => 0,
            Division::Parts(_) => 1,
            Division::Series => series::LOOK_AHEAD,
        };
        let names = (0..self.parts.temps.len() + beyond).map(|index| self.part_name(name, index));
        names.into_iter().find(|name| self.scratch.dir.handle.symlink_metadata(name).is_ok())
    }

    /// `old_parts` are those of a set that this one replaces.
    pub fn name_all(&mut self, guard: Guard, old_parts: &[OsString], control: &Control) -> io::Result<Vec<OsString>> {
        let name = self.name.clone();
        match self.if_name_taken {
            IfNameTaken::Replace if self.is_divided() => self.replace_parts(&name, guard, old_parts, control),
            IfNameTaken::Replace => {
                let permit = guard.permit(&self.scratch.dir, &name)?;
                self.name_parts(&name, Claim::Replace(permit, Heritage::AccessRights), control)
            }
            IfNameTaken::Refuse => match self.obstacle(&name) {
                Some(taken) => Err(Error::from(Cause::Exists).about(self.scratch.dir.path.join(taken)).into()),
                None => self.name_parts(&name, Claim::New, control),
            },
            IfNameTaken::Number => self.name_with_number(&name, control),
        }
    }

    fn name_with_number(&mut self, name: &OsStr, control: &Control) -> io::Result<Vec<OsString>> {
        let numbered = |number| match number {
            1 => name.to_owned(),
            _ => names::numbered_file(&name.to_string_lossy(), number).into(),
        };
        let mut number = 0;
        loop {
            number = names::first_free(number + 1, |number| self.obstacle(&numbered(number)).is_some());
            match self.name_parts(&numbered(number), Claim::New, control) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                named => return named,
            }
        }
    }

    /// Names all parts or none. The first comes last, so a set that has its first part is whole.
    fn name_parts(&mut self, name: &OsStr, claim: Claim, control: &Control) -> io::Result<Vec<OsString>> {
        let names: Vec<_> = (0..self.parts.temps.len()).map(|index| self.part_name(name, index)).collect();
        let dir = &self.scratch.dir;
        for (index, temp) in Self::temps(&mut self.parts)?.iter_mut().enumerate().rev() {
            if let Err(error) = step(control, || temp.name(dir, &names[index], claim)) {
                for named in &names[index + 1..] {
                    let _ = gate::remove(dir, named, Guard::default().permit(dir, named)?);
                }
                let was_overtaken = self.is_divided() && error.kind() == io::ErrorKind::AlreadyExists;
                return Err(if was_overtaken { io::ErrorKind::ResourceBusy.into() } else { error });
            }
        }
        Ok(names)
    }

    /// No call replaces several files at once, so the old set steps aside until the new one stands.
    fn replace_parts(
        &mut self,
        name: &OsStr,
        guard: Guard,
        old_parts: &[OsString],
        control: &Control,
    ) -> io::Result<Vec<OsString>> {
        let dir = self.scratch.dir.clone();
        let permits = old_parts.iter().map(|old| guard.permit(&dir, old)).collect::<Result<Vec<_>, _>>()?;
        let mut aside = Vec::new();
        let moved = old_parts.iter().zip(permits).try_for_each(|(old, permit)| {
            let with_number = |number| {
                let mut spare = old.clone();
                spare.push(names::numbered_folder(".old", number));
                spare
            };
            let spare =
                with_number(names::first_free(1, |number| dir.handle.symlink_metadata(with_number(number)).is_ok()));
            step(control, || gate::rename_new(&dir, old, &dir, &spare)).map(|()| aside.push((old, spare, permit)))
        });
        let named = moved.and_then(|()| self.name_parts(name, Claim::New, control));
        for (old, spare, permit) in aside {
            let _ = match named {
                Ok(_) => gate::remove(&dir, &spare, permit),
                Err(_) => gate::rename_new(&dir, &spare, &dir, old),
            };
        }
        named
    }
}
