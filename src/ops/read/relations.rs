//! How the entries of one archive relate to each other.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use crate::disk::names::folded;
use crate::format::Format;
use crate::model::entry::{Entry, Kind, clean_path};

/// Which entries have the path of an earlier one, at least on a disk that ignores case.
pub fn repeats(entries: &[Entry]) -> Vec<bool> {
    let hasher = RandomState::new();
    let mut seen = HashSet::with_capacity(entries.len());
    entries.iter().map(|entry| !seen.insert(hasher.hash_one(folded(&clean_path(&entry.path))))).collect()
}

#[derive(Default)]
pub struct Links {
    /// For each hard link or copy, the entry that holds its content.
    holders: HashMap<usize, usize>,
    /// In a tar, the entries that a later one of the same path replaces.
    superseded: HashSet<usize>,
}

impl Links {
    pub fn of(entries: &[Entry], format: Format) -> Self {
        let mut links = Self::default();
        let later_wins = format.later_entry_wins();
        if !later_wins && !entries.iter().any(|entry| entry.kind.borrows_content()) {
            return links;
        }
        let mut latest = HashMap::new();
        for (index, entry) in entries.iter().enumerate().filter(|(_, entry)| entry.kind != Kind::Dir) {
            let target = entry
                .link
                .as_deref()
                .filter(|_| entry.kind.borrows_content())
                .and_then(|link| latest.get(&clean_path(link)));
            if let Some(holder) = target.and_then(|target| links.holder(*target, entries)) {
                links.holders.insert(index, holder);
            }
            let earlier = latest.insert(clean_path(&entry.path), index);
            if later_wins && let Some(earlier) = earlier {
                links.superseded.insert(earlier);
            }
        }
        links
    }

    /// The entry whose content this one has: itself, unless it is a link. `None` if that is not in the archive.
    pub fn holder(&self, index: usize, entries: &[Entry]) -> Option<usize> {
        if entries[index].kind.borrows_content() { self.holders.get(&index).copied() } else { Some(index) }
    }

    /// The entries whose content others share.
    pub fn shared(&self) -> HashSet<usize> {
        self.holders.values().copied().collect()
    }

    pub fn is_superseded(&self, index: usize) -> bool {
        self.superseded.contains(&index)
    }
}
