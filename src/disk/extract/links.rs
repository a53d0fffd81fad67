//! Makes links, and only those that stay inside the destination.

use std::io::{self, BufRead, Read};
use std::path::{Component, Path};

use super::{Destination, Placed};
use crate::disk::temp::make_at;
use crate::disk::{OpenFolder, platform};
use crate::model::encoding;
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Damage, Error, LinkFailure, Result};
use crate::model::limits::{self, Limit};

/// A symlink's target, which most formats keep as its content.
pub fn link_target(entry: &Entry, content: &mut dyn BufRead) -> Result<Box<str>> {
    let mut bytes = Vec::new();
    content.take(limits::PATH_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    let target = entry.link.clone().unwrap_or_else(|| encoding::detect([&bytes[..]].into_iter()).decode(&bytes).into());
    match target.len() {
        0 => Err(Damage::Header.into()),
        1..=limits::PATH_BYTES => Ok(target),
        _ => Err(Limit::PathBytes.into()),
    }
}

impl Destination<'_> {
    /// Call this after all files and folders are placed: the check looks at what is there.
    pub fn place_symlink(&self, entry: &Entry, target: &str) -> Result<Option<Placed>> {
        let (folder, name) = self.locate(entry)?;
        if !self.settings.allow_outside_links && !self.stays_inside(&folder, target)? {
            return Err(Cause::LinkOutside(target.into()).into());
        }
        let placed = self.place(entry, &folder, &name, true, &mut |dir, _, name, claim| {
            make_at(dir, name.as_ref(), claim, |name| platform::symlink(dir, target, name))
        });
        let placed = placed.map_err(|error| match &error.cause {
            Cause::Write(system) if system.kind() == io::ErrorKind::Unsupported => LinkFailure::NotOnThisDisk.into(),
            Cause::Write(system) if !error.ends_job() => LinkFailure::System(system.clone()).into(),
            _ => error,
        })?;
        if let Some((link, time)) = placed.as_ref().zip(entry.modified) {
            let _ = platform::set_date(&*self.folder(&link.folder)?, &link.name, time);
        }
        Ok(placed)
    }

    /// `..` may only climb out of a real folder. After a symlink, or a name that a later symlink
    /// could take, it would lead anywhere.
    fn stays_inside(&self, folder: &str, target: &str) -> Result<bool> {
        let is_drive = matches!(target.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
        if is_drive
            || target.starts_with('\\')
            || target.split('\\').skip(1).any(|part| part == "..")
            || target.starts_with("..\\")
        {
            return Ok(false);
        }
        let has_own_top = self.layout.fresh || self.layout.wrapper.is_some();
        let boundary = self.folder(if has_own_top { folder.split('/').next().unwrap_or_default() } else { "" })?;
        let start = self.folder(folder)?;
        let failed = |error| Error::write(error).about(&start.path);
        let mut path = start.path.strip_prefix(&boundary.path).unwrap_or(Path::new("")).to_owned();
        for part in Path::new(target).components() {
            match part {
                Component::Normal(name) => path.push(name),
                Component::CurDir => {}
                Component::ParentDir if is_real_folder(&boundary, &path).map_err(failed)? && path.pop() => {}
                _ => return Ok(false),
            }
        }
        if path.as_os_str().is_empty() {
            return Ok(true);
        }
        match boundary.handle.metadata(&path) {
            // The handle refuses to follow a link that was there before and leads outside.
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Ok(false),
            Err(error) if platform::is_out_of_resources(&error) => Err(failed(error)),
            _ => Ok(true),
        }
    }

    /// A second name for a file that this job has placed, so it cannot reach anything else.
    pub fn place_twin(&self, entry: &Entry, original: &Placed) -> Result<Option<Placed>> {
        let (folder, name) = self.locate(entry)?;
        let from = &*self.folder(&original.folder)?;
        self.place(entry, &folder, &name, true, &mut |dir, _, name, claim| {
            if entry.kind != Kind::Copy {
                match make_at(dir, name.as_ref(), claim, |name| platform::hard_link(from, &original.name, dir, name)) {
                    Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {}
                    linked => return linked,
                }
            }
            self.copy_to(&from.handle.open(&original.name)?.into_std(), entry, &folder, name, claim)
        })
        .map_err(|error: Error| error.about(&*entry.path))
    }
}

/// Fails where the system could not look.
fn is_real_folder(boundary: &OpenFolder, path: &Path) -> io::Result<bool> {
    for step in path.ancestors().filter(|step| !step.as_os_str().is_empty()) {
        match boundary.handle.symlink_metadata(step) {
            Ok(found) if found.is_dir() => {}
            Err(error) if platform::is_out_of_resources(&error) => return Err(error),
            _ => return Ok(false),
        }
    }
    Ok(true)
}
