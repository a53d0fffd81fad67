//! Works out what a change means for each entry, before anything is written.

use std::collections::{HashMap, HashSet};

use crate::disk::{Source, names};
use crate::model::entry::{Entry, Kind, clean_path, split_name};
use crate::model::error::{Cause, Error, Result};
use crate::ops::Selection;
use crate::runtime::task::{Clash, Note, Resolution, Task, Version};
use crate::words;

#[derive(Clone)]
pub enum Fate {
    Kept,
    Removed,
    Renamed(String),
}

/// A path as it is compared: what the user types may be composed differently from what is stored.
fn key(path: &str) -> String {
    names::composed(&clean_path(path)).into_owned()
}

pub fn remove(entries: &[Entry], asked: &str, selection: &Selection, fates: &mut [Fate]) -> Result<()> {
    // A name with `*` or `[` in it means that entry alone, if there is one.
    let exact = |entry: &Entry| below(&key(&entry.path), &key(asked)).is_some();
    let is_exact = !asked.is_empty() && entries.iter().any(exact);
    let chosen: Vec<_> = (0..entries.len())
        .filter(|index| if is_exact { exact(&entries[*index]) } else { selection.includes(*index, &entries[*index]) })
        .collect();
    chosen.iter().for_each(|index| fates[*index] = Fate::Removed);
    if chosen.is_empty() { Err(no_entry(asked)) } else { Ok(()) }
}

fn no_entry(name: &str) -> Error {
    Error::impossible(format!("has no entry “{}”", words::escaped(name)))
}

/// The rest of `path` if it is `top` or lies in it.
fn below<'a>(path: &'a str, top: &str) -> Option<&'a str> {
    path.strip_prefix(top).filter(|rest| !top.is_empty() && (rest.is_empty() || rest.starts_with('/')))
}

pub fn rename(entries: &[Entry], from: &str, typed: &str, fates: &mut [Fate]) -> Result<()> {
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
pub fn merge(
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
                        old.iter().for_each(|index| fates[*index] = Fate::Removed);
                        task.note(Note::about(&path, "replaced"));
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
