//! Works out what a change means for each entry, before anything is written.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use crate::disk::{self, Rules, Source, Stamp, names};
use crate::format::Fate;
use crate::model::entry::{Entry, Kind, below, clean_path, parts, split_name};
use crate::model::error::{Cause, Error, Result};
use crate::model::limits;
use crate::model::note::Note;
use crate::model::refusal::{Misfit, Refusal};
use crate::model::remark::{Remark, StoredBecause};
use crate::ops::Selection;
use crate::ops::read::select;
use crate::runtime::progress::Control;
use crate::runtime::task::{Clash, Resolution, Task, Version};

#[derive(Clone, Debug)]
pub enum Change {
    /// `on_clash` of `None` asks.
    Add { paths: Vec<PathBuf>, rules: Rules, on_clash: Option<Resolution> },
    /// Files as they are on disk by now, under the paths of their entries and in place of any file that is there.
    AddOrReplace(Arc<[Source]>),
    /// Of the entries as the archive has them.
    Remove(Selection),
    /// Paths or patterns as they were typed, of the entries as the archive has them. Each must match something.
    RemoveNamed(Vec<String>),
    /// Exact paths, with all that is in them.
    RemovePaths(Arc<[String]>),
    /// A file, or a folder with all that is in it, by paths as they were typed.
    Rename { from: String, to: String },
    /// Exact paths, with all that is in them, all at once.
    Move(Arc<[Move]>),
}

#[derive(Clone, Debug)]
pub struct Move {
    pub from: String,
    pub to: String,
}

impl Change {
    /// Where the [`Change::Move`]s among `changes` take an exact path.
    pub fn path_after(changes: &[Self], path: &str) -> String {
        let mut path = path.to_owned();
        for change in changes {
            let Self::Move(moves) = change else { continue };
            if let Some(moved) = moves.iter().find_map(|Move { from, to }| Some(format!("{to}{}", below(&path, from)?)))
            {
                path = moved;
            }
        }
        path
    }
}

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

/// The paths that are taken, as [`key`] gives them.
#[derive(Default)]
struct UsedPaths {
    files: HashMap<String, Vec<Slot>>,
    folders: HashSet<String>,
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
                self.put(sources, task)
            }
            Change::AddOrReplace(sources) => self.put(sources.iter().map(refreshed).collect(), task),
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

    fn entry(&self, slot: Slot) -> &Entry {
        match slot {
            Slot::Added(index) => &self.added[index].entry,
            Slot::Stored(index) => match &self.fates[index] {
                Fate::Replaced(source) => &source.entry,
                _ => &self.entries[index],
            },
        }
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

    fn rename(&mut self, from: &str, to: &str) -> Result<()> {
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

    fn move_all(&mut self, moves: &[Move]) -> Result<()> {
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
            if let Some(to) = at_target.or(in_the_way) {
                return Err(misfit(Misfit::Taken, to));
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

    fn taken(&self) -> UsedPaths {
        let mut taken = UsedPaths::default();
        for item in self.items() {
            let path = names::composed(&item.path);
            for folder in leading_paths(&path).filter(|top| top.len() < path.len() || item.entry.kind == Kind::Dir) {
                if !taken.folders.contains(folder) {
                    taken.folders.insert(folder.into());
                }
            }
            if item.entry.kind != Kind::Dir {
                taken.files.entry(path.into_owned()).or_default().push(item.slot);
            }
        }
        taken
    }

    /// The files at `paths` as they would go into `folder`, with every clash of names settled. The top is `""`.
    pub fn gather(
        &self,
        paths: &[PathBuf],
        folder: &str,
        rules: &Rules,
        mut on_clash: Option<Resolution>,
        task: &Task,
    ) -> Result<Vec<Source>> {
        let mut sources = super::scan_for_adding(paths, rules, &self.archive, task)?;
        if !folder.is_empty() {
            for source in &mut sources {
                source.entry.path = format!("{folder}/{}", source.entry.path).into();
            }
        }
        let taken = self.taken();
        let mut incoming: HashSet<_> = sources.iter().map(|source| key(&source.entry.path)).collect();
        let mut settled = Vec::new();
        for mut source in sources {
            let path = key(&source.entry.path);
            let Some(old) = taken.files.get(&path).filter(|_| source.entry.kind != Kind::Dir) else {
                settled.push(source);
                continue;
            };
            match resolve(&path, self.entry(old[0]), &source.entry, &mut on_clash, task)? {
                Resolution::Skip => task.note(Note::about(&path, Remark::AlreadyThere)),
                Resolution::Replace => settled.push(source),
                Resolution::KeepBoth => {
                    let (folder, name) = split_name(&path);
                    let is_free = |path: &String| {
                        !taken.files.contains_key(path) && !taken.folders.contains(path) && !incoming.contains(path)
                    };
                    let mut numbered = (2..).map(|number| format!("{folder}{}", names::numbered_file(name, number)));
                    let free = numbered.find(is_free).unwrap_or_default();
                    task.note(Note::about(&path, Remark::StoredAs(free.clone(), StoredBecause::Taken)));
                    source.entry.path = free.as_str().into();
                    incoming.insert(free);
                    settled.push(source);
                }
            }
        }
        Ok(settled)
    }

    fn put(&mut self, sources: Vec<Source>, task: &Task) -> Result<()> {
        let taken = self.taken();
        for source in &sources {
            let path = key(&source.entry.path);
            let is_folder = source.entry.kind == Kind::Dir;
            let mut folders = leading_paths(&path).filter(|top| is_folder || top.len() < path.len());
            if folders.any(|folder| taken.files.contains_key(folder)) || (!is_folder && taken.folders.contains(&path)) {
                return Err(misfit(Misfit::FileAndFolder, &path));
            }
        }
        for source in sources {
            let path = key(&source.entry.path);
            let Some((last, earlier)) = taken.files.get(&path).and_then(|old| old.split_last()) else {
                if !taken.folders.contains(&path) {
                    self.added.push(source);
                }
                continue;
            };
            for slot in earlier {
                if let Slot::Stored(index) = slot {
                    self.fates[*index] = Fate::Removed;
                }
            }
            match *last {
                Slot::Stored(index) => self.fates[index] = Fate::Replaced(source.into()),
                Slot::Added(index) => self.added[index] = source,
            }
            task.note(Note::about(&path, Remark::Replaced));
        }
        Ok(())
    }
}

/// Asks, unless there is an answer for all.
fn resolve(path: &str, old: &Entry, new: &Entry, for_all: &mut Option<Resolution>, task: &Task) -> Result<Resolution> {
    if let Some(resolution) = *for_all {
        return Ok(resolution);
    }
    let version = |entry: &Entry| Version { size: entry.size, modified: entry.modified };
    let clash = Clash { path: path.into(), existing: version(old), incoming: version(new) };
    let answer = task.asker.clash(&clash).ok_or(Cause::Cancelled)?;
    *for_all = answer.for_all.then_some(answer.resolution);
    Ok(answer.resolution)
}

/// The source with the size and date that its file has now. One that is gone fails when it is read.
fn refreshed(source: &Source) -> Source {
    if source.entry.kind != Kind::File || Stamp::at(&source.path) == Some(source.stamp) {
        return source.clone();
    }
    let scan = disk::scan(std::slice::from_ref(&source.path), &Rules::default(), &Task::unattended(Control::default()));
    match scan.ok().and_then(|scan| scan.sources.into_iter().next()) {
        Some(mut now) if now.entry.kind == Kind::File => {
            now.entry = Entry { size: now.entry.size, modified: now.entry.modified, ..source.entry.clone() };
            now
        }
        _ => source.clone(),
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
    use super::*;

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
            (&[("a", "b/a")], misfit(Misfit::Taken, "b/a")),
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
