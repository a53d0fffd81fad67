//! Decides when each extracted entry gets its name.
//!
//! In an archive with an index, each file has its own checksum and is named as soon as that passes.
//! A compressed tar has one checksum at its very end, so all its files are held until then. Links,
//! and files whose name repeats, are always held, and placed in the archive's order.

use std::collections::{HashMap, HashSet};
use std::io::BufRead;
use std::sync::Mutex;

use super::{Request, Target};
use crate::codec::drain;
use crate::disk::extract::{Destination, Layout, Placed, Received, link_target};
use crate::disk::names::partial_folder;
use crate::format::{Family, names};
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::ops::relations::{self, Links};
use crate::ops::{Archive, Outcome, Selection, list};
use crate::runtime::progress::{Phase, lock};
use crate::runtime::task::{Note, Task};
use crate::words;

enum Held {
    File(Received),
    Symlink(Box<str>),
}

#[derive(Default)]
struct Tally {
    files: u64,
    size: u64,
    skipped: u64,
}

pub struct Unpacking<'a> {
    archive: &'a Archive,
    request: &'a Request,
    destination: Destination<'a>,
    task: &'a Task,
    held: Mutex<HashMap<usize, Held>>,
    tally: Mutex<Tally>,
}

impl<'a> Unpacking<'a> {
    pub fn new(archive: &'a Archive, request: &'a Request, destination: Destination<'a>, task: &'a Task) -> Self {
        Self { archive, request, destination, task, held: Mutex::default(), tally: Mutex::default() }
    }

    /// Also says whether the whole archive was taken.
    pub fn run(mut self) -> Result<(Outcome, bool)> {
        let unpacked = match self.archive.opened.index.clone() {
            Some(entries) => self.by_index(&entries),
            None => self.as_stream(),
        };
        let Tally { files, size, skipped } = std::mem::take(&mut *lock(&self.tally));
        match unpacked {
            Err(error) if error.cause == Cause::Cancelled && files > 0 => {
                self.task.note(Note::new(format!("{} had been extracted by then.", words::counted(files, "file"))));
                return Err(error);
            }
            Err(error) if files > 0 => self.task.problem(error.about(&self.archive.path)),
            unpacked => unpacked?,
        }
        self.task.control.set_phase(Phase::Finishing);
        let outcome = Outcome {
            outputs: self.destination.finish()?,
            achieved: files > 0 || !self.task.has_problems(),
            files,
            size,
            packed: self.archive.input.len(),
            packed_before: None,
            verified: self.archive.has_checksums(),
        };
        Ok((outcome, skipped == 0 && matches!(self.request.selection, Selection::All)))
    }

    fn by_index(&mut self, entries: &[Entry]) -> Result<()> {
        let links = Links::of(entries, self.archive.format());
        let wanted = self.wanted(entries, &links)?;
        let (shared, repeats) = (links.shared(), relations::repeats(entries));
        self.destination.expect(self.archive.work(&|index, _| wanted[index]))?;
        self.lay_out(entries, &wanted, None)?;
        let waits = |index: usize| repeats[index] || shared.contains(&index);
        self.archive.read(self.task, self.task.threads, &|index, _| wanted[index], &|index, entry, content| {
            self.tolerate(entry, self.take(index, entry, content, waits(index)))
        })?;
        self.place_held(entries, &wanted, &links)
    }

    fn as_stream(&mut self) -> Result<()> {
        let entries = Mutex::new(Vec::new());
        let wanted = |index, entry: &Entry| {
            lock(&entries).push(entry.clone());
            // A name whose encoding is still open may turn out to match.
            entry.legacy.is_some() || self.request.selection.includes(index, entry)
        };
        let read = self.archive.read(self.task, 1, &wanted, &|index, entry, content| {
            self.tolerate(entry, self.take(index, entry, content, true))
        });
        let mut entries = std::mem::take(&mut *lock(&entries));
        names::settle(&mut entries, self.archive.options.encoding);
        let mut suspect = None;
        if let Err(error) = read {
            let is_garbled = matches!(error.cause, Cause::Damaged(Damage::Checksum | Damage::Data));
            self.task.tolerate(error.about(&self.archive.path))?;
            self.destination.forbid_replacing();
            suspect = is_garbled.then(|| partial_folder(self.archive.stem()));
            if self.archive.has_checksums() && lock(&self.held).len() > usize::from(!is_garbled) {
                self.task.note(Note::new(
                    "The files that were recovered could not be checked: the archive has one checksum for all of them.",
                ));
            }
        }
        let links = Links::of(&entries, self.archive.format());
        let wanted = self.wanted(&entries, &links)?;
        self.lay_out(&entries, &wanted, suspect)?;
        self.task.control.set_phase(Phase::Finishing);
        for (entry, _) in entries.iter().zip(&wanted).filter(|(entry, wanted)| **wanted && entry.kind == Kind::Dir) {
            self.tolerate(entry, self.destination.place_folder(entry))?;
        }
        self.place_held(&entries, &wanted, &links)
    }

    fn wanted(&self, entries: &[Entry], links: &Links) -> Result<Vec<bool>> {
        let selection = &self.request.selection;
        // The one file in a `.gz` is what was asked for, whatever its name.
        let keep_companions = self.request.keep_companions || self.archive.format().family() == Family::Single;
        let (mut wanted, companions) = list::visible(entries, keep_companions);
        for (index, entry) in entries.iter().enumerate() {
            wanted[index] &= !links.is_superseded(index) && selection.includes(index, entry);
        }
        if matches!(selection, Selection::All) {
            list::companions_note(companions).into_iter().for_each(|note| self.task.note(note));
        } else if !wanted.contains(&true) {
            return Err(Error::impossible("has no entry that matches"));
        }
        Ok(wanted)
    }

    fn lay_out(&mut self, entries: &[Entry], wanted: &[bool], suspect: Option<String>) -> Result<()> {
        let strip = self.request.selection.strip();
        let fresh = matches!(self.request.target, Target::NewItemIn(_));
        let mut tops = entries.iter().zip(wanted).filter(|(_, wanted)| **wanted).filter_map(|(entry, _)| {
            let mut parts = entry.parts().skip(strip);
            let top = parts.next().or((entry.kind != Kind::Dir).then_some(""))?;
            Some((top, if parts.next().is_some() { Kind::Dir } else { entry.kind }))
        });
        let first = tops.next();
        let is_one_item =
            first.is_some_and(|first| first.1 != Kind::Symlink && tops.all(|top| top == first && top.1 == Kind::Dir));
        let wrapper = suspect.or_else(|| (fresh && !is_one_item).then(|| self.archive.stem().into()));
        self.destination.set_layout(Layout { strip, wrapper, fresh });
        if first.is_none() && !self.task.has_problems() {
            self.task.note(Note::new("The archive is empty."));
            self.destination.place_wrapper()?;
        }
        Ok(())
    }

    fn tolerate(&self, entry: &Entry, done: Result<()>) -> Result<()> {
        done.or_else(|error| self.task.tolerate(error.about(&*entry.path)))
    }

    fn take(&self, index: usize, entry: &Entry, content: &mut dyn BufRead, waits: bool) -> Result<()> {
        let held = match entry.kind {
            Kind::Dir if self.archive.opened.index.is_some() => {
                return self.destination.place_folder(entry).and_then(|()| drain(content).map(drop));
            }
            Kind::Dir | Kind::HardLink | Kind::Copy | Kind::Special => return Ok(()),
            Kind::Symlink => Held::Symlink(link_target(entry, content)?),
            Kind::File => {
                let mut received = self.destination.receive(entry, content)?;
                if let Some(damage) = received.damage.clone() {
                    if received.len == 0 || !matches!(damage.cause, Cause::Damaged(_)) {
                        return Err(damage);
                    }
                    self.tolerate(entry, Err(damage))?;
                }
                if !waits {
                    return self
                        .destination
                        .place_file(entry, &mut received)
                        .map(|placed| self.count(&placed, received.len));
                }
                self.destination.hold(entry, &mut received)?;
                Held::File(received)
            }
        };
        lock(&self.held).insert(index, held);
        Ok(())
    }

    fn count(&self, placed: &Option<Placed>, size: u64) {
        let mut tally = lock(&self.tally);
        match placed {
            Some(_) => (tally.files, tally.size) = (tally.files + 1, tally.size + size),
            None => tally.skipped += 1,
        }
    }

    /// A hard link may be wanted without the entry that holds its content.
    fn fetch_holders(&self, entries: &[Entry], wanted: &[bool], links: &Links) -> Result<()> {
        let holders =
            (0..entries.len()).filter(|index| wanted[*index]).filter_map(|index| links.holder(index, entries));
        let missing: HashSet<_> =
            holders.filter(|holder| !wanted[*holder] && !lock(&self.held).contains_key(holder)).collect();
        if missing.is_empty() {
            return Ok(());
        }
        let visit = |index, entry: &Entry, content: &mut dyn BufRead| {
            self.tolerate(entry, self.take(index, entry, content, true))
        };
        let read = self.archive.read(&self.task.step(1), 1, &|index, _| missing.contains(&index), &visit);
        read.or_else(|error| self.task.tolerate(error.about(&self.archive.path)))
    }

    fn place_held(&self, entries: &[Entry], wanted: &[bool], links: &Links) -> Result<()> {
        self.fetch_holders(entries, wanted, links)?;
        let (mut held, shared) = (std::mem::take(&mut *lock(&self.held)), links.shared());
        let (mut originals, mut symlinks) = (HashMap::new(), Vec::new());
        for (index, entry) in entries.iter().enumerate().filter(|(index, _)| wanted[*index]) {
            let holder = links.holder(index, entries);
            let done = match holder.and_then(|holder| Some((holder, held.get_mut(&holder)?))) {
                Some((holder, Held::File(received))) => {
                    let placed = match originals.get(&holder) {
                        Some(_) if received.damage.is_some() => {
                            Err(Cause::LinkFailed("the file that it names is damaged".into()).into())
                        }
                        Some(original) => self.destination.place_twin(entry, original),
                        None => self.destination.place_file(entry, received),
                    };
                    let size = received.len;
                    placed.map(|placed| {
                        self.count(&placed, size);
                        match placed.filter(|_| shared.contains(&holder)) {
                            Some(placed) => drop(originals.entry(holder).or_insert(placed)),
                            None if !shared.contains(&holder) => drop(held.remove(&holder)),
                            None => {}
                        }
                    })
                }
                Some((_, Held::Symlink(target))) => {
                    symlinks.push((entry, target.clone()));
                    Ok(())
                }
                None if entry.kind == Kind::Special => Err(Cause::Special.into()),
                None if entry.kind.borrows_content() => {
                    let target = words::escaped(entry.link.as_deref().unwrap_or_default());
                    Err(Cause::LinkFailed(format!("“{target}” is not among the archive’s files")).into())
                }
                None => Ok(()),
            };
            self.tolerate(entry, done)?;
        }
        for (entry, target) in symlinks {
            self.tolerate(entry, self.destination.place_symlink(entry, &target).map(|placed| self.count(&placed, 0)))?;
        }
        Ok(())
    }
}
