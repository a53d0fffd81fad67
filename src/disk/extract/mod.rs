//! The only code that writes extracted entries.
//!
//! An entry's content first goes into a temporary file ([`Destination::receive`]) and is given its
//! name afterwards ([`Destination::place_file`]), once its checksum has passed. Every folder on the
//! way is opened relative to the one above it and never through a symlink, so no name can lead
//! outside the destination.

mod folders;
mod links;
mod naming;
mod receive;

use std::collections::{BTreeSet, HashSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex};

use super::names::{self, PartialMark, Strictness};
use super::temp::Scratch;
use super::{FileSet, OpenFolder, Openness, platform};
use crate::model::entry::Entry;
use crate::model::error::{Cause, Error, Result};
use crate::model::limits::{self, Limit};
use crate::model::note::Note;
use crate::model::remark::Remark;
use crate::runtime::account::Standard;
use crate::runtime::progress::lock;
use crate::runtime::task::{Resolution, Task};

pub use links::link_target;
pub use receive::Received;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// `None` asks.
    pub on_clash: Option<Resolution>,
    pub allow_outside_links: bool,
    pub partial_mark: PartialMark,
    /// Sync everything, because the archive is about to go to the trash.
    pub durable: bool,
    /// The mark of a downloaded archive, which its files inherit.
    pub download_mark: Option<Vec<u8>>,
    /// The files of the archive. They are never replaced.
    pub archive: FileSet,
    pub batch: Arc<Batch>,
    /// That of the archive. It limits the entries that record no mode of their own.
    pub openness: Openness,
}

/// What the extractions of archives that were named together must leave alone of each other.
#[derive(Debug, Default)]
pub struct Batch {
    archives: FileSet,
    /// Hashes of the paths that came out of an archive which then went to the trash.
    only_copies: Mutex<HashSet<u64>>,
}

impl Batch {
    pub fn of(archives: &[PathBuf]) -> Self {
        Self { archives: FileSet::of(archives), only_copies: Mutex::default() }
    }
}

/// How entry paths map onto the destination.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Leading folders to drop from each path.
    pub strip: usize,
    /// A folder to put everything in.
    pub wrapper: Option<String>,
    /// The top-level item must be new: it gets a number instead of being merged with what is there.
    pub fresh: bool,
}

pub struct Destination<'a> {
    scratch: Scratch,
    settings: Settings,
    layout: Layout,
    task: &'a Task,
    folders: Mutex<folders::Folders>,
    on_clash: Mutex<Option<Resolution>>,
    claimed: Mutex<naming::Claimed>,
    /// Whether this job made the destination folder.
    is_new: bool,
    /// The permissions that an entry without a recorded mode may have.
    usual_mask: u16,
    top_level: Mutex<BTreeSet<PathBuf>>,
    /// Bytes of unknown-size entries written so far, for the watch on free space.
    unannounced: AtomicU64,
    /// The free space at which the watch stops the job. `None` once the total has been checked.
    reserve: Option<u64>,
}

/// Where an entry ended up.
pub struct Placed {
    /// As [`Destination::locate`] gives it.
    folder: String,
    name: String,
}

impl<'a> Destination<'a> {
    /// Creates the folder if need be.
    pub fn open(folder: &Path, settings: Settings, task: &'a Task) -> Result<Self> {
        let is_new = !folder.exists();
        let opened = task.control.io(|| match std::fs::create_dir_all(folder) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Err(io::ErrorKind::NotADirectory.into()),
            made => made.and_then(|()| OpenFolder::open(folder)),
        });
        let failed = |error| Error::write(error).about(folder);
        let scratch = Scratch::new(Arc::new(opened.map_err(failed)?), &task.control).swept();
        // One clear error for a folder that cannot be written, instead of one for every file.
        let trial = scratch.file(0o600).map_err(failed)?;
        let usual_mask = settings.openness.mask_for(&*trial.file().map_err(failed)?);
        Ok(Self {
            scratch,
            on_clash: Mutex::new(settings.on_clash),
            settings,
            layout: Layout::default(),
            task,
            folders: Mutex::default(),
            claimed: Mutex::default(),
            is_new,
            usual_mask,
            top_level: Mutex::default(),
            unannounced: AtomicU64::new(0),
            reserve: Some(limits::SPARE_SPACE),
        })
    }

    /// Must be settled before anything is placed. `entries` are all of the archive's, for the modes of its folders.
    pub fn set_layout(&mut self, layout: Layout, entries: &[Entry]) {
        self.layout = layout;
        self.record_folder_modes(entries);
    }

    /// Whether the entry would be skipped, which spares reading it and finding room for it.
    pub fn would_skip(&self, entry: &Entry, strip: usize) -> bool {
        if *lock(&self.on_clash) != Some(Resolution::Skip) {
            return false;
        }
        let parts: Vec<_> = entry.parts().skip(strip).collect();
        let Some((name, folders)) = parts.split_last() else { return false };
        let root = self.scratch.dir.clone();
        let folder = folders.iter().try_fold(root, |dir, name| dir.enter(name).map(Arc::new));
        folder.is_ok_and(|folder| folder.handle.symlink_metadata(name).is_ok())
    }

    /// From now on a file that is already there is never replaced.
    pub fn forbid_replacing(&mut self) {
        let mut on_clash = lock(&self.on_clash);
        *on_clash = on_clash.filter(|resolution| *resolution == Resolution::Skip).or(Some(Resolution::KeepBoth));
    }

    /// Refuses at once if the disk has less than `needed` free.
    pub fn expect(&mut self, needed: u64) -> Result<()> {
        self.reserve = None;
        match platform::free_space(&self.scratch.dir) {
            Some(free) if free < needed => {
                Err(Error::from(Cause::NoSpace { needed, free }).about(&self.scratch.dir.path))
            }
            _ => Ok(()),
        }
    }

    /// The entry's path below the destination, as the folder and the name in it.
    fn locate(&self, entry: &Entry) -> Result<(String, String)> {
        if entry.path.len() > limits::PATH_BYTES {
            return Err(Limit::PathBytes.into());
        }
        let mut parts: Vec<_> = entry.parts().skip(self.layout.strip).collect();
        if parts.len() > limits::PATH_DEPTH + 1 {
            return Err(Limit::PathDepth.into());
        }
        if leads_outside(entry) {
            self.task.note(Note::about(&*entry.path, Remark::PutInside));
        }
        let name = parts.pop().unwrap_or("unnamed");
        Ok((self.layout.wrapper.as_deref().into_iter().chain(parts).collect::<Vec<_>>().join("/"), name.into()))
    }

    /// Whether the entry can have its own name in a folder that is ready, with no question and no note. It then makes no
    /// difference when it is placed.
    pub fn has_free_name(&self, entry: &Entry) -> bool {
        if leads_outside(entry) {
            return false;
        }
        let Ok((folder, name)) = self.locate(entry) else { return false };
        names::fit(&name, Strictness::HERE) == name
            && self.folder_if_made(&folder).is_some_and(|dir| dir.handle.symlink_metadata(&name).is_err())
    }

    /// Gives received content its name: the entry's own, or one that marks it as partial.
    /// `None` if it was skipped, in which case the content is still there to be placed.
    pub fn place_file(&self, entry: &Entry, received: &mut Received) -> Result<Option<Placed>> {
        let (folder, mut name) = self.locate(entry)?;
        let damaged = received.damage.is_some();
        if damaged {
            name = self.settings.partial_mark.on_file(&name);
        }
        self.place(entry, &folder, &name, !damaged, &mut |dir, rules, name, claim| {
            if rules.gives_other_rights {
                return self.copy_to(&*received.temp.file()?, entry, &folder, name, claim);
            }
            self.seal(received, entry, rules.mask, claim)?;
            match received.temp.name(dir, name.as_ref(), claim) {
                Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {
                    self.copy_to(&*received.temp.file()?, entry, &folder, name, claim)
                }
                named => named,
            }
        })
    }

    /// Sets the folders' modes and dates, syncs if asked to, and returns the top-level items made.
    pub fn finish(&self) -> Result<Vec<PathBuf>> {
        self.finish_folders()?;
        if self.settings.durable && self.task.account.meets(Standard::Complete).is_ok() {
            lock(&self.settings.batch.only_copies).extend(&lock(&self.claimed).spelled);
        }
        if self.settings.durable {
            let root = &self.scratch.dir;
            self.task
                .control
                .io(|| platform::sync_disk(root))
                .map_err(|error| Error::write(error).about(&root.path))?;
        }
        Ok(lock(&self.top_level).iter().cloned().collect())
    }
}

fn leads_outside(entry: &Entry) -> bool {
    entry.path.split('/').any(|part| part == "..")
        || entry.path.split('/').find(|part| *part != ".") != entry.parts().next()
}
