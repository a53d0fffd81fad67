//! Finds out whether a password is right. The entries of one rar may have different ones.

use std::collections::HashMap;
use std::io::BufRead;

use super::Rar;
use super::describe::Lock;
use crate::codec::drain;
use crate::format::{Key, ReadRequest};
use crate::model::entry::Entry;
use crate::model::error::{Cause, Result};
use crate::runtime::task::Task;

/// A key takes a while to derive by design, so a password is tried on no more entries than this.
const PROBES: usize = 32;

impl Rar {
    /// Fails unless the key opens one of the wanted entries.
    pub(super) fn check_key(&self, key: &Key, wanted: &dyn Fn(usize, &Entry) -> bool, task: &Task) -> Result<()> {
        let mut outcome = Ok(());
        for index in self.probes(wanted) {
            if self.opens(index, key, task)? {
                return Ok(());
            }
            outcome = Err(Cause::WrongPassword.into());
        }
        outcome
    }

    /// The entries to try, the smallest first.
    fn probes(&self, wanted: &dyn Fn(usize, &Entry) -> bool) -> Vec<usize> {
        let size = |index: &usize| self.entries[*index].size;
        let has_check = |index: &usize| matches!(self.members[*index].lock, Lock::CheckValue(_));
        let can_tell = |index: &usize| self.entries[*index].encrypted && (size(index) != Some(0) || has_check(index));
        let mut candidates = (0..self.entries.len()).filter(can_tell);
        if self.is_solid {
            // Nothing after the first can be read without it.
            return candidates.next().into_iter().collect();
        }
        let mut probes = Vec::new();
        let mut smallest = HashMap::new();
        for index in candidates.filter(|index| wanted(*index, &self.entries[*index])) {
            match self.members[index].lock {
                Lock::Unknown => probes.push(index),
                lock => {
                    let known = smallest.entry(lock).or_insert(index);
                    *known = std::cmp::min_by_key(*known, index, size);
                }
            }
        }
        probes.extend(smallest.into_values());
        probes.sort_unstable();
        // Entries that were added together lie together, so each stretch of the archive gets a try.
        let stretches = probes.chunks(probes.len().div_ceil(PROBES).max(1));
        let mut probes: Vec<_> = stretches.filter_map(|stretch| stretch.iter().copied().min_by_key(size)).collect();
        probes.sort_by_key(size);
        probes
    }

    /// Without a check value, the entry is decoded to its checksum, and damage looks like a wrong password.
    fn opens(&self, index: usize, key: &Key, task: &Task) -> Result<bool> {
        let has_check = matches!(self.members[index].lock, Lock::CheckValue(_));
        let visit = |_, _: &Entry, content: &mut dyn BufRead| {
            if has_check {
                content.fill_buf()?;
                return Err(Cause::Enough.into());
            }
            drain(content).map(drop)
        };
        let request =
            ReadRequest { task, threads: 1, key: Some(key), wanted: &|other, _| other == index, visit: &visit };
        match self.read_entries(&request).map_err(|error| error.cause) {
            Ok(_) | Err(Cause::Enough) => Ok(true),
            Err(Cause::Damaged(_)) => Ok(has_check),
            Err(Cause::WrongPassword) => Ok(false),
            Err(cause) => Err(cause.into()),
        }
    }
}
