//! Makes and opens the folders below the destination, one step at a time and never through a symlink.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;

use super::Destination;
use super::naming::UNFIT;
use crate::disk::names::{self, Strictness};
use crate::disk::{Place, platform};
use crate::model::entry::{Entry, Time};
use crate::model::error::{Error, Result};
use crate::runtime::progress::lock;

/// Folder handles kept open. Archives list a folder's files together, so few are enough.
const OPEN_HANDLES: usize = 48;

/// Both maps are keyed by the path that the archive gives.
#[derive(Default)]
pub struct Folders {
    known: HashMap<Box<str>, Folder>,
    open: HashMap<Box<str>, Arc<Place>>,
}

#[derive(Clone)]
struct Folder {
    /// On disk.
    name: String,
    /// A folder that was there before keeps its own mode and date.
    is_new: bool,
    mode: Option<u16>,
    modified: Option<Time>,
}

fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

impl Destination<'_> {
    pub fn place_folder(&self, entry: &Entry) -> Result<()> {
        if entry.parts().nth(self.layout.strip).is_none() {
            return Ok(());
        }
        let (parent, name) = self.locate(entry)?;
        let path = if parent.is_empty() { name } else { format!("{parent}/{name}") };
        self.folder(&path)?;
        if let Some(folder) = lock(&self.folders).known.get_mut(path.as_str()) {
            (folder.mode, folder.modified) = (entry.mode, entry.modified);
        }
        Ok(())
    }

    /// Makes the wrapping folder even if no entry lands in it.
    pub fn place_wrapper(&self) -> Result<()> {
        self.folder(self.layout.wrapper.as_deref().unwrap_or_default()).map(drop)
    }

    pub(super) fn folder(&self, path: &str) -> Result<Arc<Place>> {
        self.reach(&mut lock(&self.folders), path)
    }

    fn reach(&self, folders: &mut Folders, path: &str) -> Result<Arc<Place>> {
        if path.is_empty() {
            return Ok(self.scratch.place.clone());
        }
        if let Some(place) = folders.open.get(path) {
            return Ok(place.clone());
        }
        let (above, wanted) = split(path);
        let parent = self.reach(folders, above)?;
        let failed = |error| Error::write(error).about(parent.path.join(wanted));
        if !folders.known.contains_key(path) {
            let folder = self.make_folder(&parent, path).map_err(failed)?;
            folders.known.insert(path.into(), folder);
        }
        let place = Arc::new(self.task.control.io(|| parent.enter(&folders.known[path].name)).map_err(failed)?);
        if above.is_empty() {
            lock(&self.top_level).insert(place.path.clone());
        }
        if folders.open.len() >= OPEN_HANDLES {
            folders.open.clear();
        }
        folders.open.insert(path.into(), place.clone());
        Ok(place)
    }

    fn make_folder(&self, parent: &Place, path: &str) -> io::Result<Folder> {
        let (above, wanted) = split(path);
        let may_merge = !(above.is_empty() && (self.layout.fresh || self.layout.wrapper.is_some()));
        let (mut strictness, mut number) = (Strictness::HERE, 1);
        let (name, is_new) = loop {
            let name = names::numbered_folder(&names::fit(wanted, strictness), number);
            match self.task.control.io(|| platform::create_folder(parent, &name)) {
                Ok(()) => break (name, true),
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                    if may_merge && number == 1 && parent.dir.symlink_metadata(&name)?.is_dir() {
                        break (name, false);
                    }
                    number += 1;
                }
                Err(error) if strictness.is_too_lax(&error, &name) => strictness = Strictness::Strictest,
                Err(error) => return Err(error),
            }
        };
        if number > 1 && may_merge {
            self.renamed(path, &name, "because a file or link has its name");
        } else if number == 1 && name != wanted {
            self.renamed(path, &name, UNFIT);
        }
        Ok(Folder { name, is_new, mode: None, modified: None })
    }

    /// Last of all, since a read-only folder takes no more files and each new file changes its date.
    pub(super) fn finish_folders(&self) -> Result<()> {
        let mut known: Vec<_> =
            lock(&self.folders).known.iter().map(|(path, folder)| (path.clone(), folder.clone())).collect();
        known.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        for (path, folder) in known {
            self.task.control.checkpoint()?;
            if self.settings.durable && !platform::SYNCS_WHOLE_DISK {
                let place = self.folder(&path)?;
                platform::sync_folder(&place).map_err(|error| Error::write(error).about(&place.path))?;
            }
            if let Some(parent) = self.folder(split(&path).0).ok().filter(|_| folder.is_new) {
                // Disks that hold no marks, dates or modes refuse them, and the content matters more.
                if let Some(mark) = self.settings.download_mark.as_ref().filter(|_| cfg!(target_os = "macos")) {
                    // There a program is a folder, and the system looks for the mark on that.
                    let opened = parent.dir.open(&folder.name).map(cap_std::fs::File::into_std);
                    let _ = opened
                        .and_then(|file| platform::set_download_mark(&file, &parent.path.join(&folder.name), mark));
                }
                if let Some(time) = folder.modified {
                    let _ = platform::set_date(&parent, &folder.name, time);
                }
                if let Some(mode) = folder.mode {
                    let _ = platform::narrow_folder(&parent, &folder.name, mode);
                }
            }
        }
        Ok(())
    }
}
