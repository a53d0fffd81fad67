//! Entries that are open in other programs. What is saved there must not vanish with the private folder.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::disk::{self, IfNameTaken, Output, Rules, Source, Stamp, platform};
use crate::model::entry::{Entry, Kind, Time, split_name};
use crate::model::error::{Error, Result};
use crate::ops::edit::Change;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;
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
    /// Of the file, as it was extracted or last taken back.
    pub stamp: Stamp,
    /// Of the entry that the file stands for.
    pub version: EntryVersion,
}

/// What tells one content of an entry from another.
#[derive(Clone, Copy)]
pub struct EntryVersion {
    size: Option<u64>,
    crc: Option<u32>,
    modified: Option<Time>,
}

impl EntryVersion {
    pub fn of(entry: &Entry) -> Self {
        Self { size: entry.size, crc: entry.crc, modified: entry.modified }
    }

    pub fn is_that_of(self, entry: &Entry) -> bool {
        let is_alike = match (self.crc, entry.crc) {
            (Some(own), Some(other)) => own == other,
            _ => self.modified == entry.modified,
        };
        is_alike && self.size == entry.size
    }

    /// The version that `file` stands for once `changes` are saved.
    pub fn after(self, changes: &[Change], file: &Path) -> Self {
        incoming(changes).filter(|source| source.path == file).last().map_or(self, |source| Self::of(&source.entry))
    }
}

fn incoming(changes: &[Change]) -> impl Iterator<Item = &Source> {
    changes.iter().flat_map(|change| match change {
        Change::AddOrReplace(sources) => &sources[..],
        _ => &[],
    })
}

/// A file that was saved beside an opened entry, as by an editor's "Save as".
pub struct NewFile {
    pub file: PathBuf,
    /// Where it would go in the archive. The top is `""`.
    pub folder: String,
    stamp: Stamp,
}

/// What the folder of an opened entry holds at one moment.
pub struct Sighting {
    file: PathBuf,
    stamp: Option<Stamp>,
    new_files: Vec<NewFile>,
}

impl OpenedEntry {
    /// This reads the disk.
    pub fn look(&self, control: &Control) -> Sighting {
        let around = [disk::parent(&self.file).to_owned()];
        let scan = disk::scan(&around, &Rules::default(), &Task::unattended(control.clone()));
        let own_name = self.file.file_name().unwrap_or_default().to_string_lossy();
        let mut new_files = Vec::new();
        for source in scan.unwrap_or_default().sources {
            let Some((_, inner)) = source.entry.path.split_once('/') else { continue };
            if source.entry.kind != Kind::File || inner == own_name || inner.split('/').any(is_editors_own) {
                continue;
            }
            let folder = format!("{}{}", split_name(&self.path).0, split_name(inner).0);
            let folder = folder.trim_end_matches('/').to_owned();
            new_files.push(NewFile { file: source.path, folder, stamp: source.stamp });
        }
        Sighting { file: self.file.clone(), stamp: Stamp::at(&self.file), new_files }
    }
}

/// Whether this is the name of a lock, swap or backup file.
fn is_editors_own(name: &str) -> bool {
    const STARTS: [&str; 4] = [".~lock.", "~$", ".#", ".goutputstream-"];
    const ENDS: [&str; 9] = ["~", ".swp", ".swo", ".swx", ".kate-swp", ".bak", ".tmp", ".lock", ".lck"];
    let name = name.to_ascii_lowercase();
    let is_autosave = name.starts_with('#') && name.ends_with('#');
    is_autosave || STARTS.iter().any(|start| name.starts_with(start)) || ENDS.iter().any(|end| name.ends_with(end))
}

struct WatchedEntry {
    opened: OpenedEntry,
    saves: Watch<Stamp>,
    /// What a look has found ahead of the watch.
    sighted: Option<Stamp>,
    /// It has changes that no archive has taken.
    has_unsaved_edits: bool,
    /// As of the last look.
    new_files: Vec<NewFile>,
    /// The new files that have been saved or given up, as they were then.
    settled: Vec<(PathBuf, Stamp)>,
}

impl WatchedEntry {
    fn settle(&mut self, is_meant: impl Fn(&NewFile) -> bool) {
        self.settled.extend(self.new_files.extract_if(.., |new| is_meant(new)).map(|new| (new.file, new.stamp)));
    }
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
            Some(stamp)
        });
        self.0.push(WatchedEntry {
            opened,
            saves,
            sighted: None,
            has_unsaved_edits: false,
            new_files: Vec::new(),
            settled: Vec::new(),
        });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn all(&self) -> impl Iterator<Item = &OpenedEntry> {
        self.0.iter().map(|watched| &watched.opened)
    }

    pub fn take_in(&mut self, sighting: Sighting) {
        let Some(watched) = self.find(&sighting.file) else { return };
        watched.sighted = sighting.stamp;
        watched.new_files = sighting.new_files;
        watched.new_files.retain(|new| !watched.settled.contains(&(new.file.clone(), new.stamp)));
    }

    /// The files that have been saved since the last call.
    pub fn take_changed(&mut self) -> Vec<OpenedEntry> {
        let mut changed = Vec::new();
        for watched in &mut self.0 {
            if let Some(stamp) = watched.sighted.take().or_else(|| watched.saves.take())
                && stamp != watched.opened.stamp
            {
                watched.opened.stamp = stamp;
                changed.push(watched.opened.clone());
            }
        }
        changed
    }

    pub fn note_unsaved_edits(&mut self, file: &Path) -> Option<&OpenedEntry> {
        let watched = self.find(file)?;
        watched.has_unsaved_edits = true;
        Some(&watched.opened)
    }

    /// `file` is an opened entry's, or a new one.
    pub fn forget_edits(&mut self, file: &Path) {
        for watched in &mut self.0 {
            watched.has_unsaved_edits &= watched.opened.file != file;
            watched.settle(|new| new.file == file);
        }
    }

    fn find(&mut self, file: &Path) -> Option<&mut WatchedEntry> {
        self.0.iter_mut().find(|watched| watched.opened.file == file)
    }

    pub fn first_with_unsaved_edits(&self) -> Option<&OpenedEntry> {
        self.0.iter().find(|watched| watched.has_unsaved_edits).map(|watched| &watched.opened)
    }

    /// Each with the entry that it was saved beside.
    pub fn new_files(&self) -> impl Iterator<Item = (&OpenedEntry, &NewFile)> {
        self.0.iter().flat_map(|watched| watched.new_files.iter().map(|new| (&watched.opened, new)))
    }

    /// Follows the entries of a tab whose changes have been saved.
    pub fn follow(&mut self, is_of_tab: impl Fn(&OpenedEntry) -> bool, changes: &[Change]) {
        for watched in self.0.iter_mut().filter(|watched| is_of_tab(&watched.opened)) {
            let opened = &mut watched.opened;
            opened.path = Change::path_after(changes, &opened.path);
            opened.version = opened.version.after(changes, &opened.file);
            watched.settle(|new| incoming(changes).any(|source| source.path == new.file && source.stamp == new.stamp));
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
