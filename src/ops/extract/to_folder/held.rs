//! Gives their names to the entries that had to wait for the end of the reading.

use std::collections::{HashMap, HashSet};
use std::io::BufRead;

use super::{Extraction, Turn};
use crate::disk::extract::{Placed, Received};
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, LinkFailure, Result};
use crate::ops::relations::Links;
use crate::runtime::parallel;
use crate::runtime::progress::lock;

/// The files in a row that one thread names. With fewer, the threads would more often wait for the same folder.
const RUN: usize = 256;

pub enum Held {
    File(Received),
    Symlink(Box<str>),
}

impl Extraction<'_, '_> {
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
            self.tolerate(index, entry, self.take(index, entry, content, Turn::Later))
        };
        let read = self.archive.read(&self.task.step(1), 1, &|index, _| missing.contains(&index), &visit);
        read.map(drop).or_else(|error| self.task.tolerate(error.about(&self.archive.path)))
    }

    /// Content that has several names. The first to be placed is the original, and the others are its twins.
    fn place_shared(
        &self,
        index: usize,
        entry: &Entry,
        received: &mut Received,
        original: &mut Option<Placed>,
    ) -> Result<()> {
        let placed = match original {
            Some(_) if received.damage.is_some() => return Err(LinkFailure::TargetDamaged.into()),
            Some(original) => self.destination.place_twin(entry, original)?,
            None => self.destination.place_file(entry, received)?,
        };
        self.count(index, entry, &placed, received.len);
        if original.is_none() {
            *original = placed;
        }
        Ok(())
    }

    /// It leaves those that need a question or a note, so that the result does not depend on which thread comes first.
    fn place_side_by_side(&self, entries: &[Entry], files: &[usize]) -> Result<()> {
        let runs: Vec<_> = files.chunks(RUN).collect();
        parallel::for_each(self.task.threads, &runs, || {
            |run: &&[usize]| {
                for &index in run.iter().filter(|index| self.destination.has_free_name(&entries[**index])) {
                    let Some(Held::File(mut received)) = lock(&self.held).remove(&index) else { continue };
                    self.tolerate(index, &entries[index], self.place_file(index, &entries[index], &mut received))?;
                }
                Ok(())
            }
        })
    }

    /// Files that have nothing to do with other entries go first. The rest follow in the archive's order, symlinks last.
    pub(super) fn place_held(&self, entries: &[Entry], wanted: &[bool], links: &Links, repeats: &[bool]) -> Result<()> {
        self.fetch_holders(entries, wanted, links)?;
        let shared = links.shared();
        let mut files = Vec::new();
        for (&index, held) in lock(&self.held).iter() {
            let is_whole_file = matches!(held, Held::File(received) if received.damage.is_none());
            if is_whole_file && wanted[index] && !repeats[index] && !shared.contains(&index) {
                files.push(index);
            }
        }
        files.sort_unstable();
        self.place_side_by_side(entries, &files)?;

        let mut held = std::mem::take(&mut *lock(&self.held));
        let mut originals = HashMap::new();
        let mut symlinks = Vec::new();
        for (index, entry) in entries.iter().enumerate().filter(|(index, _)| wanted[*index]) {
            let holder = links.holder(index, entries);
            let done = match holder.and_then(|holder| Some((holder, held.get_mut(&holder)?))) {
                Some((holder, Held::File(received))) if shared.contains(&holder) => {
                    self.place_shared(index, entry, received, originals.entry(holder).or_default())
                }
                Some((holder, Held::File(received))) => {
                    let done = self.place_file(index, entry, received);
                    held.remove(&holder);
                    done
                }
                Some((holder, Held::Symlink(target))) => {
                    // In a stream, a target in the header has been decoded only since it was taken.
                    symlinks.push((index, entry, entries[holder].link.as_ref().unwrap_or(target).clone()));
                    Ok(())
                }
                None if entry.kind == Kind::Special => Err(Cause::Special.into()),
                None if entry.kind.borrows_content() => {
                    let target = entry.link.as_deref().unwrap_or_default();
                    Err(LinkFailure::TargetNotFound(target.into()).into())
                }
                None => Ok(()),
            };
            self.tolerate(index, entry, done)?;
        }
        for (index, entry, target) in symlinks {
            let placed = self.destination.place_symlink(entry, &target);
            self.tolerate(index, entry, placed.map(|placed| self.count(index, entry, &placed, 0)))?;
        }
        Ok(())
    }
}
