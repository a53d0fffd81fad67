//! Adds to, removes from and renames in an archive. The original is replaced in one step, or not at all.

mod plan;

use std::any::Any;
use std::path::PathBuf;

use plan::{Fate, merge, remove, rename};

use crate::codec::Level;
use crate::disk::{self, Naming, Rules, Source, Stamp};
use crate::format::{self, Family, Recipe, SevenZMethod, zip};
use crate::model::encoding::Encoding;
use crate::model::entry::{Entry, Method};
use crate::model::error::{Error, Result};
use crate::ops::write::repack::Repack;
use crate::ops::write::save::OnProblem;
use crate::ops::{Archive, Origin, Outcome, Saving, Selection, Target, list};
use crate::runtime::task::{Resolution, Task};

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
