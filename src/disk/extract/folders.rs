//! Makes and opens the folders below the destination, one step at a time and never through a symlink.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;

use super::Destination;
use crate::disk::names::{self, Strictness};
use crate::disk::{OpenFolder, platform};
use crate::model::entry::{Entry, Kind, Time, below};
use crate::model::error::{Error, Result};
use crate::model::host;
use crate::model::remark::SavedBecause;
use crate::runtime::progress::lock;

/// How many folder handles are kept open. Archives list a folder's files together, so few are enough, and a few
/// more save some time where the system has plenty.
fn open_handles() -> usize {
    if platform::spare_descriptors() > 0 { 64 } else { 10 }
}

/// The maps are keyed by the path that the archive gives.
#[derive(Default)]
pub struct Folders {
    known: HashMap<Box<str>, Folder>,
    open: HashMap<Box<str>, Arc<OpenFolder>>,
    /// Known before any folder is made, so that none is ever more open than the archive says.
    recorded_modes: HashMap<Box<str>, u16>,
}

#[derive(Clone)]
struct Folder {
    /// On disk.
    name: String,
    /// A folder that was there before keeps its own mode and date.
    is_new: bool,
    modified: Option<Time>,
    rules: FolderRules,
}

/// What a folder means for the items that are put in it.
#[derive(Clone, Copy)]
pub struct FolderRules {
    /// The permissions that they may have. A folder that was there before may be more open than the archive's,
    /// and then its content has to keep others out by itself.
    pub mask: u16,
    /// It gives new files another group or access list than the destination does, where temporary files are made.
    pub gives_other_rights: bool,
}

impl Default for FolderRules {
    fn default() -> Self {
        Self { mask: 0o777, gives_other_rights: false }
    }
}

impl Folders {
    fn rules(&self, path: &str) -> FolderRules {
        self.known.get(path).map(|folder| folder.rules).unwrap_or_default()
    }
}

fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

impl Destination<'_> {
    pub(super) fn record_folder_modes(&self, entries: &[Entry]) {
        let mut folders = lock(&self.folders);
        for entry in entries.iter().filter(|entry| entry.kind == Kind::Dir) {
            let Some(mode) = entry.mode else { continue };
            if entry.is_root() || entry.parts().nth(self.layout.strip).is_some() {
                let parts = self.layout.wrapper.as_deref().into_iter().chain(entry.parts().skip(self.layout.strip));
                folders.recorded_modes.insert(parts.collect::<Vec<_>>().join("/").into(), mode);
            }
        }
        // The entry `./` stands for the destination, which is the archive's to narrow only if this job made it.
        if let Some(mode) = folders.recorded_modes.get("").filter(|_| self.is_new) {
            let _ = platform::narrow_folder(&self.scratch.dir, ".", mode | 0o700);
        }
    }

    pub(super) fn folder_with_rules(&self, path: &str) -> Result<(Arc<OpenFolder>, FolderRules)> {
        let mut folders = lock(&self.folders);
        Ok((self.reach(&mut folders, path)?, folders.rules(path)))
    }

    pub fn place_folder(&self, entry: &Entry) -> Result<()> {
        if entry.parts().nth(self.layout.strip).is_none() {
            return Ok(());
        }
        let (parent, name) = self.locate(entry)?;
        let path = if parent.is_empty() { name } else { format!("{parent}/{name}") };
        self.folder(&path)?;
        if let Some(folder) = lock(&self.folders).known.get_mut(path.as_str()) {
            folder.modified = entry.modified;
        }
        Ok(())
    }

    /// Makes the wrapping folder even if no entry lands in it.
    pub fn place_wrapper(&self) -> Result<()> {
        self.folder(self.layout.wrapper.as_deref().unwrap_or_default()).map(drop)
    }

    pub(super) fn folder(&self, path: &str) -> Result<Arc<OpenFolder>> {
        self.reach(&mut lock(&self.folders), path)
    }

    pub(super) fn folder_if_made(&self, path: &str) -> Option<Arc<OpenFolder>> {
        let mut folders = lock(&self.folders);
        let is_made = path.is_empty() || folders.known.contains_key(path);
        is_made.then(|| self.reach(&mut folders, path).ok()).flatten()
    }

    fn reach(&self, folders: &mut Folders, path: &str) -> Result<Arc<OpenFolder>> {
        if path.is_empty() {
            return Ok(self.scratch.dir.clone());
        }
        if let Some(dir) = folders.open.get(path) {
            return Ok(dir.clone());
        }
        let (above, wanted) = split(path);
        let parent = self.reach(folders, above)?;
        let failed = |error| Error::write(error).about(parent.path.join(wanted));
        if !folders.known.contains_key(path) {
            let folder = self.make_folder(folders, &parent, path).map_err(failed)?;
            folders.known.insert(path.into(), folder);
        }
        let dir = Arc::new(self.task.control.io(|| parent.enter(&folders.known[path].name)).map_err(failed)?);
        if above.is_empty() {
            lock(&self.top_level).insert(dir.path.clone());
        }
        if folders.open.len() >= open_handles() {
            // The next folder most likely lies in one of those above this one.
            folders.open.retain(|open, _| below(path, open).is_some());
        }
        if folders.open.len() >= open_handles() {
            folders.open.clear();
        }
        folders.open.insert(path.into(), dir.clone());
        Ok(dir)
    }

    fn make_folder(&self, folders: &Folders, parent: &OpenFolder, path: &str) -> io::Result<Folder> {
        let (above, wanted) = split(path);
        let may_merge = !(above.is_empty() && (self.layout.fresh || self.layout.wrapper.is_some()));
        let recorded = folders.recorded_modes.get(path).copied();
        let inherited = folders.rules(above);
        let mode = recorded.unwrap_or(self.usual_mask) & inherited.mask | 0o700;
        let mut strictness = Strictness::HERE;
        let mut number = 1;
        let (name, is_new) = loop {
            let fitted = names::fit(wanted, strictness);
            let name = names::numbered_folder(&fitted, number);
            match self.task.control.io(|| platform::create_folder(parent, &name, mode)) {
                Ok(()) => break (name, true),
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                    if may_merge && number == 1 && parent.handle.symlink_metadata(&name)?.is_dir() {
                        break (name, false);
                    }
                    let is_taken =
                        |number| parent.handle.symlink_metadata(names::numbered_folder(&fitted, number)).is_ok();
                    number = names::first_free(number + 1, is_taken);
                }
                Err(error) if strictness.is_too_lax(&error, &name) => strictness = Strictness::Strictest,
                Err(error) => return Err(error),
            }
        };
        if number > 1 && may_merge {
            self.renamed(path, &name, SavedBecause::NotAFolder);
        } else if number == 1 && name != wanted {
            self.renamed(path, &name, SavedBecause::Unfit);
        }
        let rules = if is_new {
            FolderRules { gives_other_rights: inherited.gives_other_rights, ..FolderRules::default() }
        } else {
            self.rules_of_existing(&parent.enter(&name)?, recorded, inherited.mask)
        };
        Ok(Folder { name, is_new, modified: None, rules })
    }

    fn rules_of_existing(&self, folder: &OpenFolder, recorded: Option<u16>, mut mask: u16) -> FolderRules {
        if let Some((recorded, actual)) = recorded.zip(platform::folder_mode(folder)) {
            for others in [0o070, 0o007] {
                if recorded & others == 0 && actual & others != 0 {
                    mask &= !others;
                }
            }
        }
        FolderRules { mask, gives_other_rights: !platform::inherit_alike(folder, &self.scratch.dir) }
    }

    /// Last of all, since a read-only folder takes no more files and each new file changes its date.
    pub(super) fn finish_folders(&self) -> Result<()> {
        let mut known: Vec<_> =
            lock(&self.folders).known.iter().map(|(path, folder)| (path.clone(), folder.clone())).collect();
        known.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        for (path, folder) in known {
            self.task.control.checkpoint()?;
            if self.settings.durable && !platform::SYNCS_WHOLE_DISK {
                let dir = self.folder(&path)?;
                platform::sync_folder(&dir).map_err(|error| Error::write(error).about(&dir.path))?;
            }
            if let Some(parent) = self.folder(split(&path).0).ok().filter(|_| folder.is_new) {
                // Disks that hold no marks, dates or modes refuse them, and the content matters more.
                if let Some(mark) = self.settings.download_mark.as_ref().filter(|_| host::MARKS_FOLDERS) {
                    let opened = parent.handle.open(&folder.name).map(cap_std::fs::File::into_std);
                    let _ = opened
                        .and_then(|file| platform::set_download_mark(&file, &parent.path.join(&folder.name), mark));
                }
                if let Some(time) = folder.modified {
                    let _ = platform::set_date(&parent, &folder.name, time);
                }
                let recorded = lock(&self.folders).recorded_modes.get(&path).copied();
                if let Some(mode) = recorded.filter(|mode| mode & 0o200 == 0) {
                    let _ = platform::narrow_folder(&parent, &folder.name, mode);
                }
            }
        }
        Ok(())
    }
}
