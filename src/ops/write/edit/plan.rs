//! Works out what a change means for each entry, before anything is written.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use crate::disk::{Rules, Source, names};
use crate::format::Fate;
use crate::model::entry::{Entry, Kind, below, clean_path, split_name};
use crate::model::error::{Cause, Error, Result};
use crate::ops::Selection;
use crate::ops::read::select;
use crate::runtime::task::{Clash, Note, Resolution, Task, Version};
use crate::words;

#[derive(Clone, Debug)]
pub enum Change {
    /// `on_clash` of `None` asks.
    Add {
        paths: Vec<PathBuf>,
        rules: Rules,
        on_clash: Option<Resolution>,
    },
    Remove(Selection),
    /// Paths or patterns as they were typed. Each must match something.
    RemoveNamed(Vec<String>),
    /// A file, or a folder with all that is in it.
    Rename {
        from: String,
        to: String,
    },
}

/// An archive's entries with the changes so far.
pub struct Plan {
    entries: Arc<Vec<Entry>>,
    archive: PathBuf,
    fates: Vec<Fate>,
    added: Vec<Source>,
}

impl Plan {
    pub fn new(entries: Arc<Vec<Entry>>, archive: PathBuf) -> Self {
        Self { fates: vec![Fate::Kept; entries.len()], entries, archive, added: Vec::new() }
    }

    pub fn apply(&mut self, change: &Change, task: &Task) -> Result<()> {
        match change {
            Change::Add { paths, rules, on_clash } => {
                let scan = super::scan_for_adding(paths, rules, &self.archive, task)?;
                self.added.extend(merge(&self.entries, scan, *on_clash, &mut self.fates, task)?);
            }
            Change::Remove(selection) => self.remove(&selection.chosen(&self.entries)),
            Change::RemoveNamed(names) => self.remove(&select::named_exactly(&self.entries, names)?),
            Change::Rename { from, to } => rename(&self.entries, from, to, &mut self.fates)?,
        }
        Ok(())
    }

    fn remove(&mut self, chosen: &[bool]) {
        for (fate, _) in self.fates.iter_mut().zip(chosen).filter(|(_, chosen)| **chosen) {
            *fate = Fate::Removed;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.fates.iter().all(|fate| matches!(fate, Fate::Kept))
    }

    /// One for each entry of the archive.
    pub fn fates(&self) -> Vec<Fate> {
        self.fates.clone()
    }

    /// The new entries. A folder comes before its content.
    pub fn added(&self) -> Vec<Source> {
        self.added.clone()
    }
}

/// A path as it is compared: what the user types may be composed differently from what is stored.
fn key(path: &str) -> String {
    names::composed(&clean_path(path)).into_owned()
}

fn no_entry(name: &str) -> Error {
    Error::impossible(format!("has no entry “{}”", words::escaped(name)))
}

fn rename(entries: &[Entry], from: &str, typed: &str, fates: &mut [Fate]) -> Result<()> {
    let (from, to) = (key(from), key(typed));
    let refuse = |why: &str| Err(Error::impossible(format!("“{}” {why}", words::escaped(typed))));
    if to.is_empty()
        || to != names::composed(typed.trim_start_matches("./").trim_end_matches('/'))
        || to.len() > crate::model::limits::PATH_BYTES
    {
        return refuse("is not a name that an entry can have");
    }
    let mut found = false;
    for (entry, fate) in entries.iter().zip(fates) {
        let path = key(&entry.path);
        if let Some(rest) = below(&path, &from) {
            (*fate, found) = (Fate::Renamed(format!("{to}{rest}")), true);
        } else if below(&path, &to).is_some() || (entry.kind != Kind::Dir && below(&to, &path).is_some()) {
            return refuse("is already in the archive");
        }
    }
    if found { Ok(()) } else { Err(no_entry(&from)) }
}

/// The sources that go in, under the names that they get. Marks the entries that they replace.
fn merge(
    entries: &[Entry],
    sources: Vec<Source>,
    mut on_clash: Option<Resolution>,
    fates: &mut [Fate],
    task: &Task,
) -> Result<Vec<Source>> {
    let (mut files, mut folders) = (HashMap::<_, Vec<_>>::new(), HashSet::new());
    for (index, entry) in entries.iter().enumerate() {
        let path = key(&entry.path);
        folders.extend(path.match_indices('/').map(|(at, _)| path[..at].to_owned()));
        if entry.kind == Kind::Dir {
            folders.insert(path);
        } else {
            files.entry(path).or_default().push(index);
        }
    }
    let mut taken: HashSet<_> = sources.iter().map(|source| key(&source.entry.path)).collect();
    let mut added = Vec::new();
    for mut source in sources {
        let (path, is_folder) = (key(&source.entry.path), source.entry.kind == Kind::Dir);
        match (files.get(&path), folders.contains(&path)) {
            (None, true) if is_folder => continue,
            (None, false) => {}
            (Some(old), false) if !is_folder => {
                let version = |entry: &Entry| Version { size: entry.size, modified: entry.modified };
                let clash = Clash {
                    path: path.as_str().into(),
                    existing: version(&entries[old[0]]),
                    incoming: version(&source.entry),
                };
                let resolution = match on_clash {
                    Some(resolution) => resolution,
                    None => {
                        task.asker
                            .clash(&clash)
                            .inspect(|answer| on_clash = answer.for_all.then_some(answer.resolution))
                            .ok_or(Cause::Cancelled)?
                            .resolution
                    }
                };
                let (folder, name) = split_name(&path);
                let is_free =
                    |path: &String| !files.contains_key(path) && !folders.contains(path) && taken.insert(path.clone());
                match resolution {
                    Resolution::Skip => {
                        task.note(Note::about(&path, "skipped, because it is already there"));
                        continue;
                    }
                    Resolution::Replace => {
                        for index in old {
                            fates[*index] = Fate::Removed;
                        }
                        fates[old[old.len() - 1]] = Fate::Replaced(source.into());
                        task.note(Note::about(&path, "replaced"));
                        continue;
                    }
                    Resolution::KeepBoth => {
                        let free = (2..)
                            .map(|number| format!("{folder}{}", names::numbered_file(name, number)))
                            .find(is_free)
                            .unwrap_or_default();
                        task.note(Note::about(
                            &path,
                            format!("stored as “{}”, because its name was taken", words::escaped(&free)),
                        ));
                        source.entry.path = free.into();
                    }
                }
            }
            _ => {
                return Err(
                    Error::impossible("a file and a folder cannot have one name in the archive").about(&source.path)
                );
            }
        }
        added.push(source);
    }
    Ok(added)
}
