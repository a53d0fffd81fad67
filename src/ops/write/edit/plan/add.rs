//! Adds files, and settles their clashes with the names that are there.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::super::scan_for_adding;
use super::{Plan, Slot, key, leading_paths, misfit};
use crate::disk::{self, Rules, Source, Stamp, names};
use crate::format::Fate;
use crate::model::entry::{Entry, Kind, split_name};
use crate::model::error::{Cause, Result};
use crate::model::note::Note;
use crate::model::refusal::Misfit;
use crate::model::remark::{Remark, StoredBecause};
use crate::runtime::progress::Control;
use crate::runtime::task::{Clash, Resolution, Task, Version};

/// The paths that are taken, as [`key`] gives them.
#[derive(Default)]
struct UsedPaths {
    files: HashMap<String, Vec<Slot>>,
    folders: HashSet<String>,
}

impl Plan {
    fn entry(&self, slot: Slot) -> &Entry {
        match slot {
            Slot::Added(index) => &self.added[index].entry,
            Slot::Stored(index) => match &self.fates[index] {
                Fate::Replaced(source) => &source.entry,
                _ => &self.entries[index],
            },
        }
    }

    fn used_paths(&self) -> UsedPaths {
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
        on_clash: Option<Resolution>,
        task: &Task,
    ) -> Result<Vec<Source>> {
        let mut sources = scan_for_adding(paths, rules, &self.archive, task)?;
        if !folder.is_empty() {
            for source in &mut sources {
                source.entry.path = format!("{folder}/{}", source.entry.path).into();
            }
        }
        self.settle(sources, &|_| true, on_clash, task)
    }

    /// Settles the clashes of `sources` with those of the archive's own entries that `is_at_stake` picks.
    /// All else they replace.
    pub fn ask_before_replacing(
        &self,
        sources: Vec<Source>,
        is_at_stake: &dyn Fn(&Entry) -> bool,
        task: &Task,
    ) -> Result<Vec<Source>> {
        let needs_answer = |slot: &Slot| match *slot {
            Slot::Stored(index) => !matches!(self.fates[index], Fate::Replaced(_)) && is_at_stake(&self.entries[index]),
            Slot::Added(_) => false,
        };
        self.settle(sources, &needs_answer, None, task)
    }

    fn settle(
        &self,
        sources: Vec<Source>,
        needs_answer: &dyn Fn(&Slot) -> bool,
        mut on_clash: Option<Resolution>,
        task: &Task,
    ) -> Result<Vec<Source>> {
        let taken = self.used_paths();
        let mut incoming: HashSet<_> = sources.iter().map(|source| key(&source.entry.path)).collect();
        let mut settled = Vec::new();
        for mut source in sources {
            let path = key(&source.entry.path);
            let old = taken.files.get(&path).into_iter().flatten().find(|slot| needs_answer(slot));
            let Some(old) = old.filter(|_| source.entry.kind != Kind::Dir) else {
                settled.push(source);
                continue;
            };
            match resolve(&path, self.entry(*old), &source.entry, &mut on_clash, task)? {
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

    pub(super) fn add_or_replace(&mut self, sources: Vec<Source>, task: &Task) -> Result<()> {
        let taken = self.used_paths();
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
pub(super) fn refreshed(source: &Source) -> Source {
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
