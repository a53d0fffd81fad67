//! Adds to, removes from and renames in an archive. The original is replaced in one step, or not at all.

mod change;
mod plan;

use std::path::{Path, PathBuf};

pub use change::{Change, Move};
pub use plan::Plan;

use crate::codec::Level;
use crate::disk::gate::Lock;
use crate::disk::{self, FileSet, IfNameTaken, Openness, Rules, Source, Stamp};
use crate::format::{Edit, Editor, Fate, Recipe};
use crate::model::encoding::Encoding;
use crate::model::error::{Error, Result};
use crate::model::note::Note;
use crate::model::refusal::{Obstacle, Refusal};
use crate::model::remark::Remark;
use crate::ops::write::lost::Lost;
use crate::ops::write::order::{Order, Role};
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
    /// For added files, and for whatever else has to be compressed anew.
    pub level: Level,
}

/// The file's stamp if the archive can be changed, or else why not.
pub fn changeable(archive: &Archive) -> Result<Stamp> {
    let format = archive.format();
    let why = match archive.input.files().collect::<Vec<_>>()[..] {
        _ if !format.is_writable() => Refusal::ChangeOfReadOnlyFormat { format: format.name() },
        _ if format.holds_one_file() => Refusal::ChangeOfSingleFile { format: format.name() },
        _ if !archive.opened.findings.problems.is_empty() => Refusal::ChangeOfDamaged,
        [(path, stamp)] if path == archive.path => return Ok(stamp),
        [] | [_] => Refusal::ChangeWithoutFile,
        _ => Refusal::ChangeOfSet,
    };
    Err(Error::from(why).about(&archive.path))
}

pub fn run(request: &Request, task: &Task) -> Result<Outcome> {
    let own_path = request.origin.path();
    let path = request.save_as.as_ref().unwrap_or(&own_path);
    let is_in_place = own_path.is_file() && disk::is_same_file(&own_path, path);
    // Taken before the archive is opened, so that an edit that had to wait sees the other's result.
    let _turn = is_in_place.then(|| Lock::on(path, &task.control)).transpose()?;
    let archive = request.origin.open(request.encoding, task)?;
    let stamp = changeable(&archive)?;
    if *path == own_path && matches!(path.try_exists(), Ok(false)) {
        return Err(Refusal::GoneMeanwhile.into());
    }
    if *path == own_path && Stamp::at(path) != Some(stamp) || is_in_place && !archive.files().contains(path) {
        return Err(Refusal::ChangedMeanwhile.into());
    }
    let editor = archive.opened.reader.editor().ok_or(Obstacle::Layout)?;
    // What lies around the archive is copied with the rest, so the listing's notes about it do not apply.
    let reading = task.step(task.threads);
    let listing = list::run(&archive, &reading, &|_| {})?;
    if reading.has_problems() {
        task.absorb(reading.take_findings());
        return Err(Refusal::NotCarriedOver.into());
    }
    let ledger = task.account.ledger(request.changes.len());
    let mut plan = Plan::new(listing.entries.clone(), archive.path.clone());
    for (number, change) in request.changes.iter().enumerate() {
        plan.apply(change, task)?;
        ledger.done(number);
    }
    ledger.close(|_| &archive.path);
    if plan.is_empty() && request.save_as.is_none() {
        return Ok(Outcome::default());
    }
    let mut edit = Edit {
        entries: &listing.entries,
        fates: plan.fates(),
        added: plan.added(),
        level: request.level,
        password: archive.password(),
        key: archive.key(),
        encoding: listing.encoding,
    };
    if editor.needs_key(&edit) {
        // Where entries have different passwords, that of the ones to be replaced or removed comes first.
        archive.unlock(&|index, _| matches!(edit.fates[index], Fate::Removed | Fate::Replaced(_)), task)?;
        archive.unlock(&|_, _| true, task)?;
        edit.password = archive.password();
        edit.key = archive.key();
    }
    let adds_content = edit.incoming().any(|source| source.entry.size != Some(0));
    if adds_content && edit.password.is_none() && task.asker.has_password() {
        task.note(Note::new(Remark::PasswordUnused));
    }
    let role = Role::Edits { original: &archive, fates: edit.fates, is_in_place };
    let outcome = save(&archive, editor, &edit, role, path, task)?;
    if is_in_place && archive.openness().and(Openness::of_sources(edit.incoming())) != archive.openness() {
        task.note(Note::new(Remark::MoreOpenThanAdded));
    }
    Ok(Outcome { packed_before: Some(archive.input.len()), ..outcome })
}

fn save(archive: &Archive, editor: &dyn Editor, edit: &Edit, role: Role, path: &Path, task: &Task) -> Result<Outcome> {
    let inputs = archive.files();
    if !inputs.contains(path) && FileSet::of(edit.incoming().map(|source| &source.path)).contains(path) {
        return Err(Error::from(Refusal::OutputIsInput).about(path));
    }
    let recipe = Recipe { password: archive.password(), ..Recipe::new(archive.format(), edit.level) };
    let saving =
        Saving { recipe, target: Target::File(path.into()), if_name_taken: IfNameTaken::Replace, part_len: None };
    let staying = edit.fates.iter().filter(|fate| !matches!(fate, Fate::Removed)).count();
    let order = Order {
        size: 0,
        entries: staying + edit.added.len(),
        role,
        lost: &Lost::default(),
        inputs: &inputs,
        openness: archive.openness().and(Openness::of_sources(edit.incoming())),
    };
    task.control.begin(editor.work(edit));
    saving.run(order, task, &|loader, output| {
        loader.read_back_only(editor.write(edit, loader, output)?);
        archive.input.check_unchanged()
    })
}

/// The files at `paths`, without the archive that they are added to.
fn scan_for_adding(paths: &[PathBuf], rules: &Rules, archive: &Path, task: &Task) -> Result<Vec<Source>> {
    let rules = Rules { own_output: FileSet::of([archive]), ..rules.clone() };
    let mut scan = disk::scan(paths, &rules, task)?;
    scan.enter_in(&task.account);
    for note in rules.exclude.notes() {
        task.note(note);
    }
    Ok(scan.sources)
}
