//! Lists an archive's entries.

use std::sync::{Arc, Mutex};

use crate::codec::drain;
use crate::format::names;
use crate::model::encoding::Encoding;
use crate::model::entry::{APPLE_DOUBLE, Entry, Kind};
use crate::model::error::{Cause, Result};
use crate::model::host;
use crate::model::note::Note;
use crate::model::remark::Remark;
use crate::ops::Archive;
use crate::ops::read::companions::{self, AppleDoubles, Look};
use crate::runtime::progress::lock;
use crate::runtime::task::Task;

#[derive(Clone)]
pub struct Listing {
    pub entries: Arc<Vec<Entry>>,
    /// That of the names, if any of them is not marked as Unicode.
    pub encoding: Option<Encoding>,
    pub(in crate::ops) apple_doubles: Arc<AppleDoubles>,
}

/// A solid archive up to this size is decoded to tell its companions from other files. Above it, that would make
/// a listing slow.
const LOOKS_INTO_SOLID: u64 = 64 << 20;

/// Whether macOS companions are shown and extracted unless the user says otherwise.
pub const KEEPS_COMPANIONS: bool = host::USES_COMPANIONS;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Companions {
    Shown,
    Hidden,
}

impl From<bool> for Companions {
    /// From the setting that keeps them.
    fn from(keeps: bool) -> Self {
        if keeps { Self::Shown } else { Self::Hidden }
    }
}

impl Listing {
    /// The entries of a stream so far, for a first look while [`run`] goes on.
    pub fn unfinished(entries: Vec<Entry>, encoding: Option<Encoding>) -> Self {
        Self::of(entries, encoding, AppleDoubles::new())
    }

    pub(in crate::ops) fn of(entries: Vec<Entry>, encoding: Option<Encoding>, apple_doubles: AppleDoubles) -> Self {
        Self { entries: Arc::new(entries), encoding, apple_doubles: Arc::new(apple_doubles) }
    }

    /// Which entries users see, and how many macOS companions are hidden from them.
    pub fn visible(&self, companions: Companions) -> (Vec<bool>, u64) {
        let mut visible: Vec<_> = self.entries.iter().map(|entry| !entry.is_root()).collect();
        let mut hidden = 0;
        if companions == Companions::Hidden {
            let companions = companions::among(&self.entries, &self.apple_doubles);
            for index in (0..visible.len()).filter(|index| companions[*index]) {
                visible[index] = false;
                hidden += u64::from(self.entries[index].kind != Kind::Dir);
            }
        }
        (visible, hidden)
    }
}

pub fn companions_note(count: u64) -> Option<Note> {
    (count > 0).then(|| Note::new(Remark::CompanionsLeftOut(count)))
}

/// An archive without an index is read to its end; `so_far` sees the entries as they come.
pub fn run(archive: &Archive, task: &Task, so_far: &(dyn Fn(&[Entry]) + Sync)) -> Result<Listing> {
    archive.report_findings(task);
    let Some(entries) = &archive.opened.index else { return of_stream(archive, task, so_far) };
    let is_solid = archive.format().is_solid() || entries.iter().any(|entry| entry.packed.is_none());
    let look = if is_solid && archive.input.len() > LOOKS_INTO_SOLID { Look::AtNamesOnly } else { Look::AtContent };
    of_index(archive, entries, look, task)
}

pub(in crate::ops) fn of_index(
    archive: &Archive,
    entries: &Arc<Vec<Entry>>,
    look: Look,
    task: &Task,
) -> Result<Listing> {
    let apple_doubles = Arc::new(companions::look_into(archive, entries, look, task)?);
    Ok(Listing { entries: entries.clone(), encoding: archive.opened.encoding, apple_doubles })
}

pub(in crate::ops) fn of_stream(archive: &Archive, task: &Task, so_far: &(dyn Fn(&[Entry]) + Sync)) -> Result<Listing> {
    task.control.begin(archive.input.len());
    let entries = Mutex::new(Vec::new());
    let apple_doubles = Mutex::new(AppleDoubles::new());
    let wanted = |_, entry: &Entry| {
        let mut entries = lock(&entries);
        entries.push(entry.clone());
        so_far(&entries);
        entry.size.is_none() || companions::has_the_name(entry)
    };
    let read = archive.read(task, 1, &wanted, &|index, entry, content| {
        if entry.size.is_none() {
            // gzip's trailer has only the last member's size, and that modulo 2³², so the content is counted.
            lock(&entries)[index].size = Some(drain(content)?);
        } else if companions::take_head(content) == APPLE_DOUBLE {
            lock(&apple_doubles).insert(index);
        }
        Ok(())
    });
    let mut entries = std::mem::take(&mut *lock(&entries));
    match read.map_err(|error| error.about(&archive.path)) {
        Err(error) if entries.is_empty() || matches!(error.cause, Cause::Read(_) | Cause::Panic) => return Err(error),
        Err(error) => task.tolerate(error)?,
        Ok(_) => {}
    }
    let encoding = names::settle(&mut entries, archive.options.encoding);
    Ok(Listing::of(entries, encoding, std::mem::take(&mut lock(&apple_doubles))))
}
