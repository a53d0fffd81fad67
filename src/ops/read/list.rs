//! Lists an archive's entries.

use std::sync::{Arc, Mutex};

use crate::codec::drain;
use crate::format::names;
use crate::model::encoding::Encoding;
use crate::model::entry::Entry;
use crate::model::error::{Cause, Result};
use crate::ops::{Archive, relations};
use crate::runtime::progress::lock;
use crate::runtime::task::{Note, Task};
use crate::words;

#[derive(Clone)]
pub struct Listing {
    pub entries: Arc<Vec<Entry>>,
    /// That of the names, if any of them is not marked as Unicode.
    pub encoding: Option<Encoding>,
}

/// Whether macOS companions are shown and extracted unless the user says otherwise.
pub const KEEPS_COMPANIONS: bool = cfg!(target_os = "macos");

impl Listing {
    /// The entries of a stream so far, for a first look while [`run`] goes on.
    pub fn unfinished(entries: Vec<Entry>, encoding: Option<Encoding>) -> Self {
        Self { entries: Arc::new(entries), encoding }
    }

    /// Which entries users see, and how many macOS companions are hidden from them.
    pub fn visible(&self, keep_companions: bool) -> (Vec<bool>, u64) {
        visible(&self.entries, keep_companions)
    }
}

pub fn visible(entries: &[Entry], keep_companions: bool) -> (Vec<bool>, u64) {
    let hidden = if keep_companions { vec![false; entries.len()] } else { relations::mac_companions(entries) };
    let count = entries
        .iter()
        .zip(&hidden)
        .filter(|(entry, hidden)| **hidden && entry.kind != crate::model::entry::Kind::Dir)
        .count();
    (entries.iter().zip(hidden).map(|(entry, hidden)| !hidden && !entry.is_root()).collect(), count as u64)
}

pub fn companions_note(count: u64) -> Option<Note> {
    (count > 0)
        .then(|| Note::new(format!("{} of macOS (__MACOSX, ._*) left out.", words::counted(count, "companion file"))))
}

/// An archive without an index is read to its end; `so_far` sees the entries as they come.
pub fn run(archive: &Archive, task: &Task, so_far: &(dyn Fn(&[Entry]) + Sync)) -> Result<Listing> {
    archive.report_findings(task);
    if let Some(entries) = &archive.opened.index {
        return Ok(Listing { entries: entries.clone(), encoding: archive.opened.encoding });
    }
    task.control.begin(archive.input.len());
    let entries = Mutex::new(Vec::new());
    let wanted = |_, entry: &Entry| {
        let mut entries = lock(&entries);
        entries.push(entry.clone());
        so_far(&entries);
        entry.size.is_none()
    };
    // gzip's trailer has only the last member's size, and that modulo 2³², so the content is counted.
    let read = archive.read(task, 1, &wanted, &|index, _, content| {
        drain(content).map(|size| lock(&entries)[index].size = Some(size))
    });
    let mut entries = std::mem::take(&mut *lock(&entries));
    match read.map_err(|error| error.about(&archive.path)) {
        Err(error) if entries.is_empty() || matches!(error.cause, Cause::Read(_) | Cause::Panic) => return Err(error),
        Err(error) => task.tolerate(error)?,
        Ok(()) => {}
    }
    let encoding = names::settle(&mut entries, archive.options.encoding);
    Ok(Listing { entries: Arc::new(entries), encoding })
}
