//! Adds to, removes from and renames in an archive. The original is replaced in one step, or not at all.

use std::any::Any;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::repack::Repack;
use super::save::OnProblem;
use super::{Archive, Origin, Outcome, Saving, Selection, Target, list};
use crate::codec::Level;
use crate::disk::{self, Naming, Rules, Source, Stamp, names};
use crate::encoding::Encoding;
use crate::entry::{Entry, Kind, Method, clean_path};
use crate::error::{Cause, Error, Result};
use crate::format::{self, Family, Recipe, SevenZMethod, zip};
use crate::task::{Clash, Note, Resolution, Task, Version};
use crate::words;

#[derive(Clone, Debug)]
pub enum Change {
    /// `on_clash` of `None` asks.
    Add { paths: Vec<PathBuf>, rules: Rules, on_clash: Option<Resolution> },
    /// Each selection, with the words that asked for it, must match something.
    Remove(Vec<(String, Selection)>),
    /// A file, or a folder with all that is in it.
    Rename { from: String, to: String },
}

#[derive(Clone)]
pub struct Request {
    pub origin: Origin,
    pub encoding: Option<Encoding>,
    pub change: Change,
    /// For added files, and for all of an archive that has to be written anew.
    pub level: Level,
}

#[derive(Clone)]
enum Fate {
    Kept,
    Removed,
    Renamed(String),
}

/// The file's stamp if the archive can be changed, or else why not.
pub fn changeable(archive: &Archive) -> Result<Stamp> {
    let format = archive.format();
    let why = match archive.input.files().collect::<Vec<_>>()[..] {
        _ if format.audience().is_none() => format!("{format} archives can only be read; convert it first"),
        _ if format.family() == Family::Single => format!("{format} holds exactly one file; convert it first"),
        _ if !archive.opened.findings.problems.is_empty() => {
            "it is damaged, so it is not changed; convert it to save what is left".into()
        }
        [(path, stamp)] if path == archive.path => return Ok(stamp),
        [] | [_] => "it is not a file of its own; extract it first".into(),
        _ => "a split archive cannot be changed; convert it first".into(),
    };
    Err(Error::impossible(why).about(&archive.path))
}

pub fn run(request: &Request, task: &Task) -> Result<Outcome> {
    let archive = request.origin.open(request.encoding, task)?;
    let stamp = changeable(&archive)?;
    if archive.path.metadata().is_ok_and(|file| file.permissions().readonly()) {
        return Err(Error::impossible("not changed, because it is read-only"));
    }
    let entries = list::run(&archive, task, &|_| {})?.entries;
    let lossy = || Err(Error::impossible("not changed, because not all of it could be carried over"));
    if task.has_problems() {
        return lossy();
    }
    let (mut fates, mut added) = (vec![Fate::Kept; entries.len()], Vec::new());
    match &request.change {
        Change::Add { paths, rules, on_clash } => {
            let mut rules = rules.clone();
            rules.removed.extend(archive.path.canonicalize());
            let scan = disk::scan(paths, &rules, task)?;
            task.absorb(scan.findings);
            added = merge(&entries, scan.sources, *on_clash, &mut fates, task)?;
            if added.is_empty() {
                return Ok(Outcome { achieved: !task.has_problems(), ..Outcome::default() });
            }
        }
        Change::Remove(selections) => {
            selections.iter().try_for_each(|(asked, selection)| remove(&entries, asked, selection, &mut fates))?
        }
        Change::Rename { from, to } => rename(&entries, from, to, &mut fates)?,
    }
    let zip = (&*archive.opened.container as &dyn Any).downcast_ref::<zip::Zip>();
    let mut recipe = Recipe::new(archive.format(), request.level);
    if zip.is_none() || !added.is_empty() {
        archive.unlock(&|_, _| true, task)?;
        (recipe.password, recipe.visible_names) = (archive.password(), archive.options.password.is_none());
    }
    if entries.iter().any(|entry| entry.method == Method::Named(&"PPMd")) {
        recipe.method = SevenZMethod::Ppmd;
    }
    let saving = Saving {
        recipe,
        target: Target::File(archive.path.clone()),
        naming: Naming::ReplaceUnchanged(stamp),
        volume: None,
    };
    let outcome = match zip {
        Some(zip) => copy_zip(zip, &entries, &fates, &added, &saving, task)?,
        None => {
            let new_path = |index: usize| match &fates[index] {
                Fate::Kept => Some(entries[index].path.to_string()),
                Fate::Removed => None,
                Fate::Renamed(path) => Some(path.clone()),
            };
            let planning = task.step(1);
            let repack = Repack::new(&archive, &entries, &new_path, &added, archive.format(), &planning);
            let loses = planning.has_problems();
            task.absorb(planning.take_findings());
            if loses {
                return lossy();
            }
            task.control.begin(repack.work());
            saving.run(0, OnProblem::GiveUp, task, &|intake, output| {
                format::write(&saving.recipe, &repack, intake, output)
            })?
        }
    };
    if outcome.achieved { Ok(Outcome { packed_before: Some(archive.input.len()), ..outcome }) } else { lossy() }
}

fn copy_zip(
    zip: &zip::Zip,
    entries: &[Entry],
    fates: &[Fate],
    added: &[Source],
    saving: &Saving,
    task: &Task,
) -> Result<Outcome> {
    let kept = || entries.iter().zip(fates).enumerate().filter(|(_, (_, fate))| !matches!(fate, Fate::Removed));
    let copied = kept().filter_map(|(_, (entry, _))| entry.packed);
    task.control.begin(copied.chain(added.iter().filter_map(|source| source.entry.size)).fold(0, u64::saturating_add));
    saving.run(0, OnProblem::GiveUp, task, &|intake, output| {
        let mut writer = zip::Writer::new(output);
        writer.copy_prefix(zip, intake.task)?;
        for (index, (entry, fate)) in kept() {
            writer.copy_entry(
                zip,
                index,
                if let Fate::Renamed(path) = fate { Some(path) } else { None },
                intake.task,
            )?;
            intake.count_copied(entry);
        }
        writer.add(&saving.recipe, &added, intake)?;
        writer.finish(zip.raw_comment())
    })
}

/// A path as it is compared: what the user types may be composed differently from what is stored.
fn key(path: &str) -> String {
    names::composed(&clean_path(path)).into_owned()
}

fn remove(entries: &[Entry], asked: &str, selection: &Selection, fates: &mut [Fate]) -> Result<()> {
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

fn rename(entries: &[Entry], from: &str, typed: &str, fates: &mut [Fate]) -> Result<()> {
    let (from, to) = (key(from), key(typed));
    let refuse = |why: &str| Err(Error::impossible(format!("“{}” {why}", words::escaped(typed))));
    if to.is_empty()
        || to != names::composed(typed.trim_start_matches("./").trim_end_matches('/'))
        || to.len() > crate::limits::PATH_BYTES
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
                let (folder, name) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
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
