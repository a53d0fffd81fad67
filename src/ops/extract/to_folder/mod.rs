//! Decides when each extracted entry gets its name.
//!
//! In an archive with an index, each file has its own checksum and is named as soon as that passes.
//! A compressed tar or a dmg has one checksum at its very end, so all its files are held until then. Links,
//! and files whose name repeats, are always held, and placed in the archive's order.

mod held;
mod small_files;

use std::collections::{HashMap, HashSet};
use std::io::{BufRead, Read};
use std::path::Path;
use std::sync::{Arc, Mutex};

use held::Held;

use super::{Request, Target, choose};
use crate::codec::drain;
use crate::disk::extract::{Destination, Layout, Placed, Received, link_target};
use crate::format::names;
use crate::model::entry::{APPLE_DOUBLE, Entry, Kind};
use crate::model::error::{Cause, Damage, Result};
use crate::model::note::Note;
use crate::model::omission::Omission;
use crate::model::remark::Remark;
use crate::ops::list::{self, Listing};
use crate::ops::read::companions::{self, AppleDoubles, Look};
use crate::ops::relations::{self, Links};
use crate::ops::{Archive, Outcome, Selection};
use crate::runtime::account::Ledger;
use crate::runtime::progress::{Phase, lock};
use crate::runtime::task::Task;

/// When a file gets its name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Turn {
    AtOnce,
    Later,
}

/// What archives have at their top.
#[derive(Default)]
pub enum Tops {
    #[default]
    Nothing,
    One(String, Kind),
    Several,
}

impl Tops {
    pub fn add(&mut self, entries: &[Entry], wanted: &[bool], strip: usize) {
        for (entry, _) in entries.iter().zip(wanted).filter(|(_, wanted)| **wanted) {
            let mut parts = entry.parts().skip(strip);
            let Some(top) = parts.next().or((entry.kind != Kind::Dir).then_some("")) else { continue };
            let kind = if parts.next().is_some() { Kind::Dir } else { entry.kind };
            match self {
                Self::Nothing => *self = Self::One(top.into(), kind),
                Self::One(name, Kind::Dir) if name == top && kind == Kind::Dir => {}
                _ => return *self = Self::Several,
            }
        }
    }

    pub fn are_one_item(&self) -> bool {
        matches!(self, Self::One(_, kind) if *kind != Kind::Symlink)
    }
}

/// Whether the entries need a folder around them, and its name.
#[derive(Clone, Copy)]
pub struct Shape<'a> {
    pub name: &'a str,
    pub is_one_item: bool,
}

pub struct Extraction<'a, 'd> {
    archive: &'a Archive,
    request: &'a Request,
    destination: &'a mut Destination<'d>,
    /// That of the whole series, for one of its archives.
    shape: Option<Shape<'a>>,
    task: &'a Task,
    /// Of the entries.
    ledger: Ledger<'a>,
    held: Mutex<HashMap<usize, Held>>,
    outcome: Mutex<Outcome>,
}

impl<'a, 'd> Extraction<'a, 'd> {
    pub fn new(
        archive: &'a Archive,
        request: &'a Request,
        destination: &'a mut Destination<'d>,
        shape: Option<Shape<'a>>,
        task: &'a Task,
    ) -> Self {
        let ledger = task.account.ledger(archive.opened.index.as_ref().map_or(0, |entries| entries.len()));
        Self { archive, request, destination, shape, task, ledger, held: Mutex::default(), outcome: Mutex::default() }
    }

    /// The destination is left to be finished.
    pub fn run(mut self) -> Result<Outcome> {
        let extracted = match self.archive.opened.index.clone() {
            Some(entries) => self.by_index(&entries).map(|()| entries),
            None => self.as_stream(),
        };
        let outcome = std::mem::take(&mut *lock(&self.outcome));
        match extracted {
            Ok(entries) => self.ledger.close(|index| Path::new(&*entries[index].path)),
            Err(error) if outcome.files == 0 => return Err(error),
            Err(error) if error.cause == Cause::Cancelled => {
                self.task.note(Note::new(Remark::ExtractedSoFar(outcome.files)));
                return Err(error);
            }
            Err(error) => self.ledger.abandon(error.about(&self.archive.path)),
        }
        Ok(Outcome { packed: self.archive.input.len(), ..outcome })
    }

    fn by_index(&mut self, entries: &Arc<Vec<Entry>>) -> Result<()> {
        let look = if self.request.keep_companions { Look::AtNamesOnly } else { Look::AtContent };
        let listing = list::of_index(self.archive, entries, look, self.task)?;
        let links = Links::of(entries, self.archive.format());
        let mut wanted = choose::wanted(&listing, &links, self.request, &self.ledger, self.task)?;
        let shared = links.shared();
        let repeats = relations::repeats(entries);
        let holds_all = self.holds_all();
        if !holds_all {
            self.lay_out(entries, &wanted, None)?;
        }
        for (index, entry) in entries.iter().enumerate() {
            if wanted[index] && !repeats[index] && self.would_skip(entry) {
                wanted[index] = false;
                self.count(index, entry, &None, 0);
            }
        }
        let work = self.archive.work(&|index, _| wanted[index]);
        self.destination.expect(work)?;
        self.task.control.begin(work);
        let visit = |index: usize, entry: &Entry, content: &mut dyn BufRead| {
            let turn = if holds_all || repeats[index] || shared.contains(&index) { Turn::Later } else { Turn::AtOnce };
            self.tolerate(index, entry, self.take(index, entry, content, turn))
        };
        let mut suspect = None;
        match self.archive.read(self.task, self.task.threads, &|index, _| wanted[index], &visit) {
            Err(error) if holds_all && error.cause == Cause::Damaged(Damage::Checksum) => {
                self.task.problem(error.about(&self.archive.path));
                self.task.note(Note::new(Remark::RecoveredUnchecked));
                self.destination.forbid_replacing();
                suspect = Some(self.request.partial_mark.on_folder(self.archive.stem()));
            }
            read => self.task.account.add_integrity(read?),
        }
        if holds_all {
            self.lay_out(entries, &wanted, suspect)?;
            self.place_folders(entries, &wanted)?;
        }
        self.place_held(entries, &wanted, &links, &repeats)
    }

    /// Whether nothing may get its name before the reading has ended.
    fn holds_all(&self) -> bool {
        self.archive.opened.index.is_none() || self.archive.opened.reader.is_checked_at_the_end()
    }

    fn place_folders(&self, entries: &[Entry], wanted: &[bool]) -> Result<()> {
        for (index, entry) in
            entries.iter().enumerate().filter(|(index, entry)| wanted[*index] && entry.kind == Kind::Dir)
        {
            self.tolerate(index, entry, self.destination.place_folder(entry).map(|()| self.ledger.done(index)))?;
        }
        Ok(())
    }

    fn would_skip(&self, entry: &Entry) -> bool {
        entry.kind == Kind::File
            && matches!(self.request.target, Target::Into(_))
            && self.destination.would_skip(entry, self.request.selection.strip())
    }

    /// Holds every file that may be wanted. Gives all the entries, those that are already there, and how it ended.
    fn read_stream(&self) -> Result<(Listing, HashSet<usize>, Result<()>)> {
        let entries = Mutex::new(Vec::new());
        let apple_doubles = Mutex::new(AppleDoubles::new());
        let already_there = Mutex::new(HashSet::new());
        let wanted = |index, entry: &Entry| {
            lock(&entries).push(entry.clone());
            self.ledger.grow_to(index + 1);
            // A name whose encoding is still open may turn out to match, and may be another than it seems.
            let is_settled = entry.path.is_ascii() && entry.legacy.is_none();
            if is_settled && entry.size.is_some() && self.would_skip(entry) {
                lock(&already_there).insert(index);
                return false;
            }
            !is_settled || self.request.selection.may_include(index, entry)
        };
        let visit = |index, entry: &Entry, content: &mut dyn BufRead| {
            // The one file in a `.gz`, whose size is not known, is what was asked for, whatever its name.
            let may_be_companion = companions::has_the_name(entry) && entry.size.is_some();
            let head = if may_be_companion { companions::take_head(content) } else { Vec::new() };
            if head == APPLE_DOUBLE {
                lock(&apple_doubles).insert(index);
            }
            self.tolerate(index, entry, self.take(index, entry, &mut head.chain(content), Turn::Later))
        };
        let read = small_files::share_out(self.task.threads, &visit, |visit| {
            self.archive.read(self.task, 1, &wanted, visit).map(|integrity| self.task.account.add_integrity(integrity))
        })?;
        let mut entries = std::mem::take(&mut *lock(&entries));
        let encoding = names::settle(&mut entries, self.archive.options.encoding);
        let listing = Listing::of(entries, encoding, std::mem::take(&mut lock(&apple_doubles)));
        let already_there = std::mem::take(&mut *lock(&already_there));
        Ok((listing, already_there, read))
    }

    fn as_stream(&mut self) -> Result<Arc<Vec<Entry>>> {
        self.task.control.begin(self.archive.input.len());
        let (listing, already_there, read) = self.read_stream()?;
        let entries = &listing.entries;
        let mut suspect = None;
        if let Err(error) = read {
            let is_garbled = matches!(error.cause, Cause::Damaged(Damage::Checksum | Damage::Data) | Cause::Changed);
            // The entry at which the reading ended may never have come.
            self.ledger.failed(entries.len().saturating_sub(1), self.task.survivable(error.about(&self.archive.path))?);
            self.destination.forbid_replacing();
            suspect = is_garbled.then(|| self.request.partial_mark.on_folder(self.archive.stem()));
            if self.archive.has_checksums() && lock(&self.held).len() > usize::from(!is_garbled) {
                self.task.note(Note::new(Remark::RecoveredUnchecked));
            }
        }
        let links = Links::of(entries, self.archive.format());
        let mut wanted = choose::wanted(&listing, &links, self.request, &self.ledger, self.task)?;
        self.lay_out(entries, &wanted, suspect)?;
        self.task.control.set_phase(Phase::Finishing);
        for (index, entry) in entries.iter().enumerate() {
            if wanted[index] && already_there.contains(&index) {
                wanted[index] = false;
                self.count(index, entry, &None, 0);
            }
        }
        self.place_folders(entries, &wanted)?;
        self.place_held(entries, &wanted, &links, &relations::repeats(entries))?;
        Ok(listing.entries)
    }

    fn lay_out(&mut self, entries: &[Entry], wanted: &[bool], suspect: Option<String>) -> Result<()> {
        let strip = self.request.selection.strip();
        let fresh = matches!(self.request.target, Target::NewItemIn(_));
        let mut tops = Tops::default();
        tops.add(entries, wanted, strip);
        let shape = self.shape.unwrap_or(Shape { name: self.archive.stem(), is_one_item: tops.are_one_item() });
        let wrapper = suspect.or_else(|| (fresh && !shape.is_one_item).then(|| shape.name.into()));
        self.destination.set_layout(Layout { strip, wrapper, fresh }, entries);
        if matches!(tops, Tops::Nothing)
            && !self.task.has_problems()
            && matches!(self.request.selection, Selection::All)
        {
            self.task.note(Note::new(Remark::EmptyArchive));
            self.destination.place_wrapper()?;
        }
        Ok(())
    }

    fn tolerate(&self, index: usize, entry: &Entry, done: Result<()>) -> Result<()> {
        if let Err(error) = done {
            self.ledger.failed(index, self.task.survivable(error.about(&*entry.path))?);
        }
        Ok(())
    }

    fn take(&self, index: usize, entry: &Entry, content: &mut dyn BufRead, turn: Turn) -> Result<()> {
        let held = match entry.kind {
            Kind::Dir if !self.holds_all() => {
                self.destination.place_folder(entry)?;
                return drain(content).map(|_| self.ledger.done(index));
            }
            Kind::Dir | Kind::HardLink | Kind::Copy | Kind::Special => return Ok(()),
            Kind::Symlink => Held::Symlink(link_target(entry, content)?),
            Kind::File => {
                let mut received = self.destination.receive(entry, content)?;
                if let Some(damage) = received.damage.clone() {
                    if received.len == 0 || !matches!(damage.cause, Cause::Damaged(_)) {
                        return Err(damage);
                    }
                    self.tolerate(index, entry, Err(damage))?;
                }
                if turn == Turn::AtOnce {
                    return self.place_file(index, entry, &mut received);
                }
                self.destination.hold(entry, &mut received)?;
                Held::File(received)
            }
        };
        lock(&self.held).insert(index, held);
        Ok(())
    }

    fn place_file(&self, index: usize, entry: &Entry, received: &mut Received) -> Result<()> {
        let placed = self.destination.place_file(entry, received)?;
        self.count(index, entry, &placed, received.len);
        Ok(())
    }

    /// Settles an entry that was placed, or else skipped.
    fn count(&self, index: usize, entry: &Entry, placed: &Option<Placed>, size: u64) {
        if placed.is_some() {
            self.ledger.done(index);
            lock(&self.outcome).add(Outcome { files: 1, size, ..Outcome::default() });
        } else {
            self.ledger.left_out(index, Omission::AlreadyThere);
            self.task.note(Note::about(&*entry.path, Remark::AlreadyThere));
        }
    }
}
