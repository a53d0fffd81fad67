//! Writes an archive, checks it and gives it its name. Creating, converting and changing all end here.

use std::collections::HashSet;
use std::path::PathBuf;

use crate::codec::{Level, drain};
use crate::disk::{Naming, Output};
use crate::format::{self, Intake, OpenOptions, Pass, Recipe, Taken};
use crate::model::error::{Cause, Error, Result};
use crate::ops::Outcome;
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
    pub naming: Naming,
    /// The size of each part, if the archive is split.
    pub volume: Option<u64>,
}

/// What to do when a file cannot be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OnProblem {
    LeaveOut,
    /// Save nothing, because the result replaces the only copy.
    GiveUp,
}

impl Saving {
    /// Fails before any work is done if the request cannot be met.
    pub(super) fn check(&self) -> Result<()> {
        let format = self.recipe.format;
        if self.recipe.password.is_some() && !format.takes_password() {
            return Err(Error::impossible(format!("{format} cannot have a password; use zip or 7z")));
        }
        if matches!(self.target, Target::Stdout) && (!format.is_stream() || self.volume.is_some()) {
            return Err(Error::impossible(
                "only whole gz, tar and other single-stream archives can go to standard output",
            ));
        }
        Ok(())
    }

    /// `size` is that of the content. `write` may be called again, if a file fails half-way.
    pub(super) fn run(
        &self,
        size: u64,
        on_problem: OnProblem,
        task: &Task,
        write: &dyn Fn(&Intake, &mut Output) -> Result<()>,
    ) -> Result<Outcome> {
        let mut left_out = Vec::new();
        loop {
            let attempt = task.step(task.threads);
            let intake = Intake::new(&attempt, &left_out);
            let mut output = match &self.target {
                Target::File(path) => Output::create(path, self.naming, self.volume, &task.control)?,
                Target::Stdout => Output::stdout(&task.control),
            };
            if self.recipe.level == Level::Store {
                output.expect(size)?;
            }
            task.control.set_phase(Phase::Working);
            let before = task.control.progress().done;
            if let Err(error) = write(&intake, &mut output) {
                let can_repeat = on_problem == OnProblem::LeaveOut && matches!(self.target, Target::File(_));
                let Some(spoiled) = intake.spoiled().filter(|_| can_repeat) else { return Err(error) };
                task.tolerate(error)?;
                task.control.rewind(before);
                left_out.push(spoiled);
                continue;
            }
            let (taken, had_problems) = (intake.taken(), attempt.has_problems() || !left_out.is_empty());
            task.absorb(attempt.take_findings());
            if had_problems && (taken.entries == 0 || on_problem == OnProblem::GiveUp) {
                return Ok(Outcome::default());
            }
            task.control.set_phase(Phase::Finishing);
            self.read_back(&mut output, taken, intake.entries_to_read_back(), task)?;
            let saved = output.commit()?;
            let Taken { files, bytes, .. } = taken;
            return Ok(Outcome {
                achieved: true,
                outputs: saved.files,
                files,
                size: bytes,
                packed: saved.size,
                packed_before: None,
                verified: true,
            });
        }
    }

    /// The pipeline has checked every compressed piece. This checks the index that leads to them,
    /// and the content too where it was encrypted, or went through a step that nothing checked.
    fn read_back(&self, output: &mut Output, taken: Taken, chosen: Option<HashSet<usize>>, task: &Task) -> Result<()> {
        if self.recipe.format.is_stream() {
            return Ok(());
        }
        let (written, task) = (output.written()?, task.step(task.threads));
        let check = || {
            let options = OpenOptions { encoding: None, password: self.recipe.password.clone() };
            let opened = format::open_input(&written, &format!("new.{}", self.recipe.format), &options, &task.control)?;
            let count = opened.index.as_ref().map_or(0, |entries| entries.len() as u64);
            if count != taken.entries || !opened.findings.problems.is_empty() {
                return Err(Cause::Unverified.into());
            }
            let unlock = |password| opened.container.unlock(password, &|_, _| true, &task);
            let key = match &self.recipe.password {
                Some(password) if taken.copied > 0 => Some(unlock(password)?),
                password => password.as_ref().map(|password| opened.container.key(password)),
            };
            let wanted = |index, _: &_| match &chosen {
                Some(chosen) => chosen.contains(&index),
                None => taken.needs_reading_back || key.is_some(),
            };
            let visit = |_, _: &_, content: &mut dyn std::io::BufRead| drain(content).map(drop);
            let pass = Pass { task: &task, threads: task.threads, key: key.as_ref(), wanted: &wanted, visit: &visit };
            opened.container.read(&pass).map(drop)
        };
        check().map_err(|error: Error| {
            if matches!(error.cause, Cause::Cancelled | Cause::Read(_)) { error } else { Cause::Unverified.into() }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::{Format, SevenZMethod};
    use crate::runtime::task::Password;
    use crate::testing::{prose, write_file};

    type Spoil<'a> = &'a dyn Fn(&Intake, &mut Output) -> Result<()>;

    /// Saves one file over an old archive, which must be left as it was if that fails.
    fn save(recipe: &Recipe, size: u64, spoil: Spoil) -> std::result::Result<(), Cause> {
        let (root, task) = (tempfile::tempdir().unwrap(), Task::unattended(Default::default()));
        let (file, archive) = (root.path().join("f"), root.path().join("archive"));
        write_file(&file, prose(1, 9000));
        write_file(&archive, "old");
        let sources = crate::disk::scan(&[file], &Default::default(), &task).unwrap().sources;
        let target = Target::File(archive.clone());
        let saving = Saving { recipe: recipe.clone(), target, naming: Naming::Replace, volume: None };
        let saved = saving.run(size, OnProblem::LeaveOut, &task, &|intake, output| {
            format::write(recipe, &&sources[..], intake, output).and_then(|()| spoil(intake, output))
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
        let lose_entry: Spoil = &|intake, _| {
            intake.count_copied(&Default::default());
            Ok(())
        };
        let garble_content: Spoil = &|_, output| output.write_at(b"garbled!", 500);
        let (zip, sevenz) = (recipe("a.zip", Level::Normal), recipe("a.7z", Level::Normal));
        let locked = |recipe: &Recipe| Recipe { password: Some(Password::new("secret".into())), ..recipe.clone() };
        let ppmd = Recipe { method: SevenZMethod::Ppmd, ..sevenz.clone() };
        for (recipe, spoil) in [
            (&zip, cut_index),
            (&sevenz, cut_index),
            (&zip, lose_entry),
            (&locked(&zip), garble_content),
            (&locked(&sevenz), garble_content),
            (&ppmd, garble_content),
        ] {
            assert_eq!(save(recipe, 9000, &|_, _| Ok(())), Ok(()));
            assert_eq!(save(recipe, 9000, spoil), Err(Cause::Unverified), "{recipe:?}");
        }
    }

    #[test]
    fn what_is_stored_is_refused_at_once_if_it_cannot_fit() {
        let saved = save(&recipe("a.zip", Level::Store), u64::MAX, &|_, _| Ok(()));
        assert!(matches!(saved, Err(Cause::NoSpace { .. })), "{saved:?}");
    }
}
