//! Renames and moves entries, unless that would hide or lose one.

use std::collections::{HashMap, HashSet};

use super::super::Move;
use super::{Plan, Slot, cleaned, key, leading_paths, misfit};
use crate::disk::names;
use crate::format::Fate;
use crate::model::entry::{Kind, clean_path};
use crate::model::error::Result;
use crate::model::limits;
use crate::model::refusal::Misfit;

impl Plan {
    pub(super) fn rename(&mut self, from: &str, to: &str) -> Result<()> {
        let exact = clean_path(from);
        let wanted = key(from);
        let mut spellings = HashSet::new();
        for item in self.items() {
            spellings.extend(leading_paths(&item.path).filter(|top| names::composed(top) == wanted).map(String::from));
        }
        // Of two paths that differ only in how they are composed, the one that was typed is meant.
        let from = if spellings.contains(&exact) { exact } else { spellings.into_iter().min().unwrap_or(exact) };
        let to = names::composed(to.trim_start_matches("./").trim_end_matches('/')).into_owned();
        self.move_all(&[Move { from, to }])
    }

    pub(super) fn move_all(&mut self, moves: &[Move]) -> Result<()> {
        let mut targets = HashMap::new();
        for Move { to, .. } in moves {
            if to.is_empty() || cleaned(to) != *to || to.len() > limits::PATH_BYTES {
                return Err(misfit(Misfit::BadName, to));
            }
            if targets.insert(key(to), to).is_some() {
                return Err(misfit(Misfit::Taken, to));
            }
        }
        let above_targets: HashMap<_, _> =
            targets.iter().flat_map(|(key, to)| leading_paths(key).map(move |above| (above, *to))).collect();
        let by_origin: HashMap<_, _> = moves.iter().map(|Move { from, to }| (from.as_str(), to)).collect();
        let mut unmatched: HashSet<_> = by_origin.keys().copied().collect();
        let mut new_paths = Vec::new();
        for item in self.items() {
            if let Some((from, to)) = leading_paths(&item.path).find_map(|top| by_origin.get_key_value(top)) {
                unmatched.remove(from);
                new_paths.push((item.slot, format!("{to}{}", &item.path[from.len()..])));
                continue;
            }
            let path = names::composed(&item.path);
            let at_target = leading_paths(&path).find_map(|top| targets.get(top));
            let in_the_way = above_targets.get(&*path).filter(|_| item.entry.kind != Kind::Dir);
            if let Some(to) = at_target {
                return Err(misfit(Misfit::Taken, to));
            }
            if let Some(to) = in_the_way {
                return Err(misfit(Misfit::FileAndFolder, to));
            }
        }
        if let Some(from) = unmatched.into_iter().min() {
            return Err(misfit(Misfit::NoEntry, from));
        }
        for (slot, path) in new_paths {
            self.set_path(slot, path);
        }
        Ok(())
    }

    fn set_path(&mut self, slot: Slot, path: String) {
        match slot {
            Slot::Added(index) => self.added[index].entry.path = path.into(),
            Slot::Stored(index) => match &mut self.fates[index] {
                Fate::Replaced(source) => source.entry.path = path.into(),
                fate if cleaned(&self.entries[index].path) == path => *fate = Fate::Kept,
                fate => *fate = Fate::Renamed(path),
            },
        }
    }
}
