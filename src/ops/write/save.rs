//! Writes an archive, checks it and gives it its name. Creating, converting and changing all end here.

use std::path::PathBuf;

use super::lost::Lost;
use super::order::{Order, Role};
use super::{parts, read_back};
use crate::codec::Level;
use crate::disk::gate::Guard;
use crate::disk::{IfNameTaken, Output, Saved};
use crate::format::{self, ContentLoader, Recipe};
use crate::model::error::{Cause, Result};
use crate::model::note::Note;
use crate::model::refusal::{Refusal, Shortfall};
use crate::model::remark::Remark;
use crate::ops::Outcome;
use crate::runtime::account::{Account, Standard};
use crate::runtime::progress::Phase;
use crate::runtime::task::Task;

#[derive(Clone, Debug)]
pub enum Target {
    File(PathBuf),
    Stdout,
}

#[derive(Clone, Debug)]
pub struct Saving {
    pub recipe: Recipe,
    pub target: Target,
    pub if_name_taken: IfNameTaken,
    /// The size of each part, if the archive is split.
    pub part_len: Option<u64>,
}

/// What came of writing an archive.
pub(super) enum Written {
    Checked(Box<Unnamed>),
    /// No file could be read.
    Nothing,
    /// It outgrew what its output allows.
    GivenUp,
}

/// An archive that has been read back. It vanishes if dropped.
pub(super) struct Unnamed {
    pub output: Output,
    pub figures: Outcome,
    /// The paths in the archive of the files that could not be read.
    pub unread: Vec<Box<str>>,
    /// Of the writing. It counts for the job only if this archive is kept.
    pub account: Account,
}

pub(super) type Write<'a> = &'a dyn Fn(&ContentLoader, &mut Output) -> Result<()>;

impl Saving {
    /// Fails before any work is done if the request cannot be met.
    pub(super) fn check(&self) -> Result<()> {
        let format = self.recipe.format;
        if self.recipe.password.is_some() && !format.takes_password() {
            return Err(Refusal::NoPasswordIn { format: format.name() }.into());
        }
        if matches!(self.target, Target::Stdout) && (!format.is_stream() || self.part_len.is_some()) {
            return Err(Refusal::NotAStream.into());
        }
        Ok(())
    }

    /// The files that are there now under the archive's name, if they are to be replaced.
    pub(super) fn replaced_files(&self, task: &Task) -> Result<Vec<PathBuf>> {
        match &self.target {
            Target::File(path) if self.if_name_taken == IfNameTaken::Replace && self.part_len.is_some() => {
                format::parts_of_set(&parts::part_path(path, 0), &task.control)
            }
            Target::File(path) if self.if_name_taken == IfNameTaken::Replace && path.is_file() => {
                Ok(vec![path.clone()])
            }
            _ => Ok(Vec::new()),
        }
    }

    pub(super) fn output(&self, order: Order, part_len: Option<u64>, task: &Task) -> Result<Output> {
        let Target::File(path) = &self.target else { return Ok(Output::stdout(&task.control)) };
        self.readied(Output::create(path, self.if_name_taken, part_len, &task.control)?, order)
    }

    pub(super) fn readied(&self, mut output: Output, order: Order) -> Result<Output> {
        output.limit_openness(order.openness);
        if matches!(order.role, Role::Successor | Role::Edits { is_in_place: true, .. }) {
            output.keep_owner();
        }
        if read_back::compares_stream(&self.recipe, order.role) {
            output.keep_checksum();
        }
        if self.recipe.level == Level::Store {
            output.expect(order.size)?;
        }
        Ok(output)
    }

    /// `write` may be called again, if a file fails half-way.
    pub(super) fn run(&self, order: Order, task: &Task, write: Write) -> Result<Outcome> {
        match self.write(order, task, &|| self.output(order, self.part_len, task), write)? {
            Written::Checked(unnamed) => self.name(*unnamed, order, task),
            Written::Nothing => Ok(Outcome::default()),
            Written::GivenUp => Err(Cause::Unaccounted.into()),
        }
    }

    /// The first half of [`Self::run`].
    pub(super) fn write(
        &self,
        order: Order,
        task: &Task,
        new_output: &dyn Fn() -> Result<Output>,
        write: Write,
    ) -> Result<Written> {
        let may_leave_out = matches!(order.role, Role::New | Role::OnlyCopy);
        let mut spoiled = Vec::new();
        let spoiling = task.step(task.threads);
        let ended = |attempt: &Task, result| {
            task.account.merge(&spoiling.account);
            task.account.merge(&attempt.account);
            result
        };
        loop {
            let attempt = task.step(task.threads);
            let loader = ContentLoader::new(&attempt, &spoiled);
            let mut output = new_output()?;
            task.control.set_phase(Phase::Working);
            let before = task.control.progress().done;
            if let Err(error) = write(&loader, &mut output) {
                task.control.rewind(before);
                task.control.take_back(0, output.len());
                if output.has_given_up() {
                    return Ok(Written::GivenUp);
                }
                let can_repeat = may_leave_out && matches!(self.target, Target::File(_));
                let Some(path) = loader.spoiled().filter(|_| can_repeat) else {
                    task.account.merge(&spoiling.account);
                    return Err(error);
                };
                spoiling.tolerate(error)?;
                spoiled.push(path);
                continue;
            }
            let has_failures = attempt.has_problems() || !spoiled.is_empty();
            let totals = loader.totals();
            let checked = match order.role {
                Role::Successor if has_failures => Err(Refusal::WouldLose(Shortfall::Problems).into()),
                Role::Edits { .. } if has_failures => Err(Refusal::NotCarriedOver.into()),
                _ if has_failures && totals.entries == 0 => return ended(&attempt, Ok(Written::Nothing)),
                _ if !has_failures && totals.entries != order.entries as u64 => Err(Cause::Unaccounted.into()),
                _ => self.read_back(&mut output, order, &loader),
            };
            if let Err(error) = checked {
                return ended(&attempt, Err(error));
            }
            let figures =
                Outcome { files: totals.files, size: totals.bytes, packed: output.len(), ..Outcome::default() };
            let unread = loader.failed_paths();
            spoiling.account.merge(&attempt.account);
            return Ok(Written::Checked(Box::new(Unnamed { output, figures, unread, account: spoiling.account })));
        }
    }

    fn read_back(&self, output: &mut Output, order: Order, loader: &ContentLoader) -> Result<()> {
        let account = &loader.task.account;
        let checking = account.ledger(1);
        loader.task.control.set_phase(Phase::Finishing);
        // What is still in its buffer does not count against the output's ceiling.
        output.give_up_beyond(u64::MAX);
        account.add_integrity(read_back::check(output, &self.recipe, order.role, loader)?);
        checking.done(0);
        checking.close(|_| "");
        Ok(())
    }

    /// The second half of [`Self::run`].
    pub(super) fn name(&self, unnamed: Unnamed, order: Order, task: &Task) -> Result<Outcome> {
        let Unnamed { output, figures, unread, account } = unnamed;
        let saved = self.commit(output, &Lost::of(unread), &account, order, task);
        task.account.merge(&account);
        saved.map(|saved| Outcome { outputs: saved.files, packed: saved.size, ..figures })
    }

    fn commit(&self, mut output: Output, unread: &Lost, account: &Account, order: Order, task: &Task) -> Result<Saved> {
        task.control.set_phase(Phase::Finishing);
        let has_losses = !order.lost.is_empty() || !unread.is_empty();
        let replaced = if has_losses { self.replaced_files(task)? } else { Vec::new() };
        let spares_old = must_spare(&replaced[..replaced.len().min(1)], [order.lost, unread], task)?;
        let mut old_parts = Vec::new();
        if let (Target::File(path), Some(largest)) = (&self.target, self.part_len) {
            let new_output = |part_len| self.output(order, Some(part_len), task);
            let part_len;
            (output, part_len) = parts::cut_to_open_again(output, path, largest, &new_output, &task.control)?;
            if !spares_old {
                old_parts = parts::giving_way(path, self.if_name_taken, output.len(), part_len, &task.control)?;
            }
        }
        if spares_old {
            output.spare_old_file();
        }
        let proof = match order.role {
            Role::New | Role::OnlyCopy | Role::Edits { is_in_place: false, .. } => None,
            Role::Edits { .. } => Some((account, Standard::NoFailure)),
            Role::Successor => {
                task.account.merge(account);
                Some((&task.account, Standard::Complete))
            }
        };
        output.commit_through(Guard { inputs: Some(order.inputs), proof }, &old_parts)
    }
}

/// Whether one of the `old` archives may hold what the new one has lost. That is noted.
pub(super) fn must_spare(old: &[PathBuf], losses: [&Lost; 2], task: &Task) -> Result<bool> {
    for archive in old {
        for lost in losses {
            if lost.may_be_in(archive, task)? {
                task.note(Note::about(archive, Remark::OldArchiveKept));
                return Ok(true);
            }
        }
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::disk::{FileSet, Openness};
    use crate::format::{Format, SevenZMethod};
    use crate::runtime::task::Password;
    use crate::testing::{prose, write_file};

    type Spoil<'a> = &'a dyn Fn(&ContentLoader, &mut Output) -> Result<()>;

    /// Saves one file over an old archive, which must be left as it was if that fails.
    fn save(recipe: &Recipe, size: u64, spoil: Spoil) -> std::result::Result<(), Cause> {
        let root = tempfile::tempdir().unwrap();
        let task = Task::unattended(Default::default());
        let file = root.path().join("f");
        let archive = root.path().join("archive");
        write_file(&file, prose(1, 9000));
        write_file(&archive, "old");
        let sources = crate::disk::scan(&[file], &Default::default(), &task).unwrap().sources;
        let target = Target::File(archive.clone());
        let saving = Saving { recipe: recipe.clone(), target, if_name_taken: IfNameTaken::Replace, part_len: None };
        let order = Order {
            size,
            entries: 1,
            role: Role::New,
            inputs: &FileSet::default(),
            openness: Openness::Everyone,
            lost: &Default::default(),
        };
        let saved = saving.run(order, &task, &|loader, output| {
            format::write(recipe, &&sources[..], loader, output).and_then(|()| spoil(loader, output))
        });
        assert_eq!(std::fs::read(archive).unwrap() == b"old", saved.is_err());
        saved.map(drop).map_err(|error| error.cause)
    }

    fn recipe(name: &str, level: Level) -> Recipe {
        Recipe::new(Format::split_name(name).unwrap().1, level)
    }

    #[test]
    fn an_archive_that_does_not_read_back_is_not_saved() {
        let cut_index: Spoil = &|_, output| output.truncate(output.len() - 30);
        let lose_entry: Spoil = &|loader, _| {
            loader.count_copied(&Default::default());
            Ok(())
        };
        let garble_content: Spoil = &|_, output| output.write_at(b"garbled!", 500);
        let zip = recipe("a.zip", Level::Normal);
        let sevenz = recipe("a.7z", Level::Normal);
        let stored = recipe("a.zip", Level::Store);
        let tar = recipe("a.tar", Level::Store);
        let locked = |recipe: &Recipe| Recipe { password: Some(Password::new("secret".into())), ..recipe.clone() };
        let ppmd = Recipe { method: SevenZMethod::Ppmd, ..sevenz.clone() };
        for (recipe, spoil) in [
            (&zip, cut_index),
            (&sevenz, cut_index),
            (&stored, garble_content),
            (&tar, garble_content),
            (&locked(&zip), garble_content),
            (&locked(&sevenz), garble_content),
            (&ppmd, garble_content),
        ] {
            assert_eq!(save(recipe, 9000, &|_, _| Ok(())), Ok(()));
            assert_eq!(save(recipe, 9000, spoil), Err(Cause::Unverified), "{recipe:?}");
        }
        assert_eq!(save(&zip, 9000, lose_entry), Err(Cause::Unaccounted));
    }

    #[test]
    fn what_is_stored_is_refused_at_once_if_it_cannot_fit() {
        let saved = save(&recipe("a.zip", Level::Store), u64::MAX, &|_, _| Ok(()));
        assert!(matches!(saved, Err(Cause::NoSpace { .. })), "{saved:?}");
    }
}
