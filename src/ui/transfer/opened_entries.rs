//! Entries that are open in other programs. What is saved there must not vanish with the private folder.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::disk::{IfNameTaken, Output, Stamp, platform};
use crate::model::error::{Error, Result};
use crate::ops::edit::Change;
use crate::runtime::progress::Control;
use crate::ui::background::Watch;
use crate::ui::tab::ArchiveId;

/// A file counts as saved once it has looked the same twice, this far apart.
const PAUSE: Duration = Duration::from_millis(250);

#[derive(Clone)]
pub struct OpenedEntry {
    pub tab: ArchiveId,
    pub archive: PathBuf,
    /// Its path in the archive as that is saved.
    pub path: String,
    pub file: PathBuf,
    /// As it was extracted.
    pub stamp: Stamp,
}

struct WatchedEntry {
    opened: OpenedEntry,
    saves: Watch<()>,
    /// It has changes that no archive has taken.
    has_unsaved_edits: bool,
}

#[derive(Default)]
pub struct OpenedEntries(Vec<WatchedEntry>);

impl OpenedEntries {
    pub fn add(&mut self, ctx: &egui::Context, opened: OpenedEntry) {
        let file = opened.file.clone();
        let mut reported = opened.stamp;
        let mut last_seen = Some(opened.stamp);
        let saves = Watch::start(ctx, PAUSE, move || {
            let now = Stamp::at(&file);
            let is_at_rest = now == last_seen;
            last_seen = now;
            let stamp = now?;
            if !is_at_rest || stamp == reported {
                return None;
            }
            reported = stamp;
            Some(())
        });
        self.0.push(WatchedEntry { opened, saves, has_unsaved_edits: false });
    }

    /// The files that have been saved since the last call.
    pub fn take_changed(&self) -> Vec<OpenedEntry> {
        self.0.iter().filter(|watched| watched.saves.take().is_some()).map(|watched| watched.opened.clone()).collect()
    }

    pub fn note_unsaved_edits(&mut self, file: &Path) {
        if let Some(watched) = self.find(file) {
            watched.has_unsaved_edits = true;
        }
    }

    pub fn forget_edits(&mut self, file: &Path) {
        if let Some(watched) = self.find(file) {
            watched.has_unsaved_edits = false;
        }
    }

    fn find(&mut self, file: &Path) -> Option<&mut WatchedEntry> {
        self.0.iter_mut().find(|watched| watched.opened.file == file)
    }

    pub fn first_with_unsaved_edits(&self) -> Option<&OpenedEntry> {
        self.0.iter().find(|watched| watched.has_unsaved_edits).map(|watched| &watched.opened)
    }

    /// Follows the entries of a tab whose changes have been saved.
    pub fn follow(&mut self, tab: ArchiveId, changes: &[Change]) {
        for watched in self.0.iter_mut().filter(|watched| watched.opened.tab == tab) {
            watched.opened.path = Change::path_after(changes, &watched.opened.path);
        }
    }
}

/// Copies an opened entry's file to `to`, or to a numbered name if that is taken. Returns where it went.
pub fn save_copy(file: &Path, to: &Path, control: &Control) -> Result<PathBuf> {
    let unreadable = |error| Error::read(error).about(file);
    let mut source = platform::open_to_read(file).map_err(unreadable)?;
    let mut output = Output::create(to, IfNameTaken::Number, None, control)?;
    let mut buffer = vec![0; 256 << 10];
    while let read @ 1.. = source.read(&mut buffer).map_err(unreadable)? {
        output.append(&buffer[..read])?;
    }
    Ok(output.commit()?.files.pop().unwrap_or_else(|| to.into()))
}
