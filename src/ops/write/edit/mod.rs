//! Adds to, removes from and renames in an archive. The original is replaced in one step, or not at all.

mod plan;

use std::path::{Path, PathBuf};

pub use plan::{Change, Move, Plan};

use crate::codec::Level;
use crate::disk::{self, Naming, Rules, Source, Stamp};
use crate::format::{self, Edit, Family, Fate, Recipe};
use crate::model::encoding::Encoding;
use crate::model::error::{Error, Result};
use crate::ops::write::repack::Repack;
use crate::ops::write::save::OnProblem;
use crate::ops::{Archive, Origin, Outcome, Saving, Target, list};
use crate::runtime::task::Task;

#[derive(Clone)]
pub struct Request {
    pub origin: Origin,
    pub encoding: Option<Encoding>,
    /// Each applies to the result of those before it. The archive is written once.
    pub changes: Vec<Change>,
    /// Leaves the archive alone and saves the result as this file, which it replaces if it is there.
    pub save_as: Option<PathBuf>,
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
    let listing = list::run(&archive, task, &|_| {})?;
    let entries = listing.entries;
    let lossy = || Err(Error::impossible("not changed, because not all of it could be carried over"));
    if task.has_problems() {
        return lossy();
    }
    let mut plan = Plan::new(entries.clone(), archive.path.clone());
    for change in &request.changes {
        plan.apply(change, task)?;
    }
    if plan.is_empty() && request.save_as.is_none() {
        return Ok(Outcome { achieved: !task.has_problems(), ..Outcome::default() });
    }
    let (fates, added) = (plan.fates(), plan.added());
    let mut edit = Edit {
        entries: &entries,
        fates,
        added,
        level: request.level,
        password: None,
        key: None,
        encoding: listing.encoding,
    };
    let editor = archive.opened.container.editor();
    if editor.is_none_or(|editor| editor.needs_key(&edit)) {
        archive.unlock(&|_, _| true, task)?;
    }
    (edit.password, edit.key) = (archive.password(), archive.key());
    let recipe = Recipe {
        password: archive.password(),
        visible_names: archive.options.password.is_none(),
        ..Recipe::new(archive.format(), request.level)
    };
    let (path, naming) = match &request.save_as {
        Some(path) => (path.clone(), Naming::Replace),
        None => (archive.path.clone(), Naming::ReplaceUnchanged(stamp)),
    };
    let saving = Saving { recipe, target: Target::File(path), naming, volume: None };
    let outcome = match editor {
        Some(editor) => {
            task.control.begin(editor.work(&edit));
            saving.run(0, OnProblem::GiveUp, task, &|intake, output| {
                editor.write(&edit, intake, output).map(|entries| intake.read_back_only(entries))
            })?
        }
        None => {
            let new_path = |index: usize| match &fates[index] {
                Fate::Kept => Some(entries[index].path.to_string()),
                Fate::Removed | Fate::Replaced(_) => None,
                Fate::Renamed(path) => Some(path.clone()),
            };
            let incoming: Vec<_> = edit.incoming().cloned().collect();
            let repack = Repack::new(&archive, &entries, &new_path, &incoming, archive.format(), task);
            task.control.begin(repack.work());
            saving.run(0, OnProblem::GiveUp, task, &|intake, output| {
                format::write(&saving.recipe, &repack, intake, output)
            })?
        }
    };
    if outcome.achieved { Ok(Outcome { packed_before: Some(archive.input.len()), ..outcome }) } else { lossy() }
}

/// The files at `paths`, without the archive that they are added to.
fn scan_for_adding(paths: &[PathBuf], rules: &Rules, archive: &Path, task: &Task) -> Result<Vec<Source>> {
    let mut rules = rules.clone();
    rules.removed.extend(archive.canonicalize());
    let scan = disk::scan(paths, &rules, task)?;
    task.absorb(scan.findings);
    Ok(scan.sources)
}
