//! Works out what a change means for each entry, before anything is written.

mod add;
mod rename;

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use super::Change;
use crate::disk::{Source, names};
use crate::format::Fate;
use crate::model::entry::{Entry, clean_path, parts};
use crate::model::error::{Cause, Error, Result};
use crate::model::refusal::{Misfit, Refusal};
use crate::ops::read::select;
use crate::runtime::task::Task;

/// An archive's entries with the changes so far.
#[derive(Clone)]
pub struct Plan {
    entries: Arc<Vec<Entry>>,
    archive: PathBuf,
    fates: Vec<Fate>,
    added: Vec<Source>,
}

/// The number of an entry of the archive, or of one that is added.
#[derive(Clone, Copy)]
enum Slot {
    Stored(usize),
    Added(usize),
}

/// Something that the archive will hold.
struct Item<'a> {
    slot: Slot,
    /// As [`clean_path`] gives it.
    path: Cow<'a, str>,
    entry: &'a Entry,
}

impl Plan {
    pub fn new(entries: Arc<Vec<Entry>>, archive: PathBuf) -> Self {
        Self { fates: vec![Fate::Kept; entries.len()], entries, archive, added: Vec::new() }
    }

    /// A change that fails leaves the plan as it was.
    pub fn apply(&mut self, change: &Change, task: &Task) -> Result<()> {
        match change {
            Change::Add { paths, rules, on_clash } => {
                let sources = self.gather(paths, "", rules, *on_clash, task)?;
                self.add_or_replace(sources, task)
            }
            Change::AddOrReplace(sources) => self.add_or_replace(sources.iter().map(add::refreshed).collect(), task),
            Change::Remove(selection) => {
                self.remove_chosen(&selection.chosen(&self.entries));
                Ok(())
            }
            Change::RemoveNamed(names) => {
                self.remove_chosen(&select::named_exactly(&self.entries, names)?);
                Ok(())
            }
            Change::RemovePaths(paths) => self.remove_paths(paths),
            Change::Rename { from, to } => self.rename(from, to),
            Change::Move(moves) => self.move_all(moves),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.fates.iter().all(|fate| matches!(fate, Fate::Kept))
    }

    /// One for each entry of the archive.
    pub fn fates(&self) -> &[Fate] {
        &self.fates
    }

    /// The new entries.
    pub fn added(&self) -> &[Source] {
        &self.added
    }

    /// The entry that will be at this exact path.
    pub fn entry_at(&self, path: &str) -> Option<&Entry> {
        self.items().filter(|item| item.path == path).last().map(|item| item.entry)
    }

    fn items(&self) -> impl Iterator<Item = Item<'_>> {
        let stored = self.entries.iter().zip(&self.fates).enumerate().filter_map(|(index, (entry, fate))| {
            let (path, entry) = match fate {
                Fate::Removed => return None,
                Fate::Kept => (&*entry.path, entry),
                Fate::Renamed(path) => (path.as_str(), entry),
                Fate::Replaced(source) => (&*source.entry.path, &source.entry),
            };
            Some(Item { slot: Slot::Stored(index), path: cleaned(path), entry })
        });
        let added = self.added.iter().enumerate().map(|(index, source)| Item {
            slot: Slot::Added(index),
            path: cleaned(&source.entry.path),
            entry: &source.entry,
        });
        stored.chain(added)
    }

    fn remove_chosen(&mut self, chosen: &[bool]) {
        for (fate, _) in self.fates.iter_mut().zip(chosen).filter(|(_, chosen)| **chosen) {
            *fate = Fate::Removed;
        }
    }

    fn remove_paths(&mut self, paths: &[String]) -> Result<()> {
        let wanted: HashSet<_> = paths.iter().map(String::as_str).collect();
        let is_wanted = |item: &Item| leading_paths(&item.path).any(|top| wanted.contains(top));
        let slots: Vec<_> = self.items().filter(is_wanted).map(|item| item.slot).collect();
        if let ([], [first, ..]) = (&slots[..], paths) {
            return Err(misfit(Misfit::NoEntry, first));
        }
        let mut withdrawn = HashSet::new();
        for slot in slots {
            match slot {
                Slot::Stored(index) => self.fates[index] = Fate::Removed,
                Slot::Added(index) => _ = withdrawn.insert(index),
            }
        }
        let added = std::mem::take(&mut self.added).into_iter().enumerate();
        self.added = added.filter(|(index, _)| !withdrawn.contains(index)).map(|(_, source)| source).collect();
        Ok(())
    }
}

/// [`clean_path`], without a copy for the usual path that needs no cleaning.
fn cleaned(path: &str) -> Cow<'_, str> {
    let len_with_slashes: usize = parts(path).map(|part| part.len() + 1).sum();
    if len_with_slashes == path.len() + 1 { path.into() } else { clean_path(path).into() }
}

/// A path as names are compared: what the user types may be composed differently from what is stored.
fn key(path: &str) -> String {
    names::composed(&cleaned(path)).into_owned()
}

/// `a`, `a/b` and `a/b/c` for `a/b/c`.
fn leading_paths(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..at]).chain([path])
}

fn misfit(kind: fn(String) -> Misfit, path: &str) -> Error {
    Cause::Refused(Refusal::Misfit(kind(path.into()))).into()
}

#[cfg(test)]
mod tests {
    use super::super::Move;
    use super::*;
    use crate::runtime::progress::Control;

    fn plan(paths: &[&str]) -> Plan {
        let entries = paths.iter().map(|path| Entry { path: (*path).into(), ..Entry::default() });
        Plan::new(Arc::new(entries.collect()), PathBuf::new())
    }

    fn apply(plan: &mut Plan, change: Change) -> Result<Vec<String>> {
        plan.apply(&change, &Task::unattended(Control::default()))?;
        Ok(plan.items().map(|item| item.path.into_owned()).collect())
    }

    fn moves(pairs: &[(&str, &str)]) -> Change {
        Change::Move(pairs.iter().map(|(from, to)| Move { from: (*from).into(), to: (*to).into() }).collect())
    }

    #[test]
    fn each_change_sees_the_result_of_those_before() {
        let mut plan = plan(&["a", "./d/b", "d/c"]);
        apply(&mut plan, Change::AddOrReplace([Source::new_folder("new")].into())).unwrap();
        apply(&mut plan, moves(&[("a", "new/a"), ("d", "new/d")])).unwrap();
        assert_eq!(apply(&mut plan, moves(&[("new", "a")])).unwrap(), ["a/a", "a/d/b", "a/d/c", "a"]);
        assert_eq!(apply(&mut plan, Change::RemovePaths(["a/d".into()].into())).unwrap(), ["a/a", "a"]);
    }

    #[test]
    fn moving_there_and_back_changes_nothing() {
        let mut plan = plan(&["./d/b"]);
        apply(&mut plan, moves(&[("d", "e")])).unwrap();
        apply(&mut plan, moves(&[("e", "d")])).unwrap();
        assert!(plan.is_empty());
    }

    #[test]
    fn a_move_that_would_hide_or_lose_something_is_refused_whole() {
        let mut plan = plan(&["a", "b", "d/a", "e\u{301}"]);
        for (pairs, why) in [
            (&[("b", "x"), ("a", "d/a")][..], misfit(Misfit::Taken, "d/a")),
            (&[("a", "d")], misfit(Misfit::Taken, "d")),
            (&[("a", "b/a")], misfit(Misfit::FileAndFolder, "b/a")),
            (&[("a", "x"), ("b", "x")], misfit(Misfit::Taken, "x")),
            (&[("a", "\u{e9}")], misfit(Misfit::Taken, "\u{e9}")),
            (&[("a", "../a")], misfit(Misfit::BadName, "../a")),
            (&[("a", "x"), ("absent", "y")], misfit(Misfit::NoEntry, "absent")),
        ] {
            assert_eq!(apply(&mut plan, moves(pairs)).err(), Some(why));
            assert!(plan.is_empty());
        }
    }

    #[test]
    fn a_typed_name_finds_its_other_composition_and_leaves_the_rest_of_each_path_alone() {
        let mut plan = plan(&["e\u{301}/a\u{308}"]);
        let change = Change::Rename { from: "\u{e9}".into(), to: "x/".into() };
        assert_eq!(apply(&mut plan, change).unwrap(), ["x/a\u{308}"]);
    }
}
