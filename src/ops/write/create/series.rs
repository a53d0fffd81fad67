//! Makes a series: as few whole archives as is practical, none over a size.
//!
//! The items are divided by their estimated sizes, and each archive is written. Its real length corrects the
//! estimate. Those that came out too large are divided again, until all fit. If the corrected sizes then show that
//! fewer archives would do, that is tried too. Only then does any of them get a name.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::attempt::{self, at_level, ceiling};
use super::size_of;
use crate::codec::Level;
use crate::disk::gate::Guard;
use crate::disk::{IfNameTaken, Member, SeriesOutput, Source, series};
use crate::format::{self, OpenOptions};
use crate::model::error::{Cause, Error, Result};
use crate::model::limits::PARTS;
use crate::model::refusal::Refusal;
use crate::model::spelling::composed;
use crate::ops::estimate::{Effort, Estimator, Weights, divide};
use crate::ops::write::lost::Lost;
use crate::ops::write::order::Order;
use crate::ops::write::save::{Unnamed, Written, must_spare};
use crate::ops::{Outcome, Saving};
use crate::runtime::progress::Phase;
use crate::runtime::task::Task;

/// Tries at fewer archives. Each may write everything again.
const IMPROVEMENTS: usize = 3;

pub(super) struct Series<'a> {
    pub sources: &'a [Source],
    pub saving: &'a Saving,
    /// The path that a single archive would have.
    pub whole: &'a Path,
    /// For all the sources.
    pub order: Order<'a>,
    pub limit: u64,
    /// The first is for all. The others are tried on a file that is too large alone.
    pub levels: Vec<Level>,
    pub task: &'a Task,
}

/// One archive that fits.
struct Made {
    items: Vec<usize>,
    /// `None` if no file of it could be read.
    member: Option<Member>,
    figures: Outcome,
    unread: Vec<Box<str>>,
    step: Task,
}

impl Series<'_> {
    pub fn run(&self) -> Result<Outcome> {
        let task = self.task;
        let output = SeriesOutput::create(self.whole, self.saving.if_name_taken, self.order.openness, &task.control)?;
        let mut weights = Estimator::new(self.sources, Effort::Fine, task).weights(&self.saving.recipe)?;
        let items = weights.items.clone();
        let mut archives = self.make_all(divide(&weights, &items, self.limit), &mut weights, &output)?;
        for _ in 0..IMPROVEMENTS {
            let plan = divide(&weights, &items, self.limit);
            if plan.len() >= archives.len() {
                break;
            }
            let packed = archives.iter().map(|made| made.figures.packed).sum();
            task.control.take_back(self.order.size, packed);
            let fewer = self.make_all(plan, &mut weights, &output)?;
            if fewer.len() >= archives.len() {
                break;
            }
            archives = fewer;
        }
        archives.sort_by_key(|made| made.items[0]);
        self.name(archives, &weights, output)
    }

    fn make_all(&self, mut plan: Vec<Vec<usize>>, weights: &mut Weights, output: &SeriesOutput) -> Result<Vec<Made>> {
        let mut archives = Vec::new();
        // It doubles with each round, so that estimates which keep falling short cannot make many.
        let mut allowance = self.limit / 1000 + 1;
        while !plan.is_empty() {
            if archives.len() + plan.len() > PARTS {
                return Err(Refusal::TooManyParts.into());
            }
            let (lone, several): (Vec<_>, Vec<_>) = plan.into_iter().partition(|items| items.len() == 1);
            archives.extend(self.make_lone(lone, weights, output)?);
            let mut left = Vec::new();
            for items in several {
                match self.make(&items, self.levels[0], weights, output)? {
                    Some(made) => archives.push(made),
                    None => {
                        weights.correct(&items, weights.archive_len(&items).saturating_add(allowance));
                        left.extend(items);
                    }
                }
            }
            plan = divide(weights, &left, self.limit);
            allowance = allowance.saturating_mul(2);
        }
        Ok(archives)
    }

    /// They go first, so that a refusal is quick and names all the files that are too large.
    fn make_lone(&self, plan: Vec<Vec<usize>>, weights: &mut Weights, output: &SeriesOutput) -> Result<Vec<Made>> {
        let mut archives = Vec::new();
        let mut too_large = Vec::new();
        for items in plan {
            let mut tries = self.levels.iter().map(|level| self.make(&items, *level, weights, output));
            match tries.find_map(Result::transpose) {
                Some(made) => archives.push(made?),
                None => too_large.push(&self.sources[items[0]]),
            }
        }
        let mut errors = too_large.into_iter().map(|source| {
            let file = if source.path.as_os_str().is_empty() { Path::new(&*source.entry.path) } else { &source.path };
            Error::from(Cause::TooLargeAlone(self.limit)).about(file)
        });
        let Some(first) = errors.next() else { return Ok(archives) };
        for error in errors {
            self.task.problem(error);
        }
        Err(first)
    }

    /// `None` if it is too large. Either way `weights` learn from it.
    fn make(
        &self,
        items: &[usize],
        level: Level,
        weights: &mut Weights,
        output: &SeriesOutput,
    ) -> Result<Option<Made>> {
        let sources: Vec<_> =
            weights.with_folders(items).into_iter().map(|index| self.sources[index].clone()).collect();
        let order = Order { size: size_of(&sources), entries: sources.len(), ..self.order };
        let saving = at_level(self.saving, level);
        let step = self.task.step(self.task.threads);
        let new_output = || saving.readied(output.begin()?, order);
        let written = attempt::write(&saving, &&sources[..], order, self.limit, &new_output, &step);
        let items = items.to_vec();
        match written.inspect_err(|_| self.task.account.merge(&step.account))? {
            Written::GivenUp => {
                weights.correct(&items, ceiling(self.limit).max(weights.archive_len(&items)));
                Ok(None)
            }
            Written::Nothing => {
                let unread = sources.into_iter().map(|source| source.entry.path).collect();
                Ok(Some(Made { items, member: None, figures: Outcome::default(), unread, step }))
            }
            Written::Checked(mut unnamed) => {
                self.learn(&items, &mut unnamed, weights)?;
                if unnamed.output.len() > self.limit {
                    attempt::discard(*unnamed, self.task);
                    return Ok(None);
                }
                step.account.merge(&unnamed.account);
                let member = Some(output.set_aside(unnamed.output)?);
                Ok(Some(Made { items, member, figures: unnamed.figures, unread: unnamed.unread, step }))
            }
        }
    }

    /// Where each file is compressed by itself, the archive's index tells exactly what each takes.
    fn learn(&self, items: &[usize], unnamed: &mut Unnamed, weights: &mut Weights) -> Result<()> {
        let recipe = &self.saving.recipe;
        if !recipe.format.is_solid() && !recipe.format.is_stream() {
            let options = OpenOptions { encoding: None, password: recipe.password.clone() };
            let name = format!("new.{}", recipe.format);
            let (_, opened) = format::open_input(&unnamed.output.written()?, &name, &options, &self.task.control)?;
            let entries = opened.index.as_deref().into_iter().flatten();
            let packed: HashMap<_, _> = entries.map(|entry| (composed(&entry.path), entry.packed)).collect();
            for &item in items {
                if let Some(Some(packed)) = packed.get(&composed(&self.sources[item].entry.path)) {
                    weights.set_content(item, *packed);
                }
            }
        }
        weights.correct(items, unnamed.output.len());
        Ok(())
    }

    fn name(&self, archives: Vec<Made>, weights: &Weights, mut output: SeriesOutput) -> Result<Outcome> {
        let task = self.task;
        task.control.set_phase(Phase::Finishing);
        let ledger = task.account.ledger(self.sources.len());
        let all = task.step(1);
        let mut outcome = Outcome { is_series: true, ..Outcome::default() };
        let mut members = Vec::new();
        let mut unread = Vec::new();
        for made in archives {
            for source in weights.with_folders(&made.items) {
                ledger.done(source);
            }
            all.account.merge(&made.step.account);
            outcome.add(made.figures);
            members.extend(made.member);
            unread.extend(made.unread);
        }
        ledger.close(|source| &self.sources[source].path);
        let mut findings = all.take_findings();
        findings.notes.dedup();
        task.absorb(findings);
        task.account.merge(&all.account);
        if members.is_empty() {
            return Ok(Outcome::default());
        }

        let count = members.len();
        let mut old = replaced_files(self.whole, self.saving.if_name_taken);
        if must_spare(&old, [self.order.lost, &Lost::of(unread)], task)? {
            output.spare_old_files();
            old.clear();
        } else if self.saving.if_name_taken == IfNameTaken::Replace {
            refuse_strangers(self.whole, &old, count)?;
        }
        outcome.outputs = output.commit(members, Guard { inputs: Some(self.order.inputs), proof: None }, &old)?.files;
        Ok(outcome)
    }
}

/// The old series, if it is to be replaced.
pub(super) fn replaced_files(whole: &Path, if_name_taken: IfNameTaken) -> Vec<PathBuf> {
    if if_name_taken == IfNameTaken::Replace { series::unbroken(whole) } else { Vec::new() }
}

/// Only the names that the new series takes are replaced. A file with a later number may be anyone's, so it is not
/// removed, and if it stayed it would be taken for one of the new.
fn refuse_strangers(whole: &Path, old: &[PathBuf], count: usize) -> Result<()> {
    let mut others = (old.len().min(count)..count + series::LOOK_AHEAD).map(|index| series::path(whole, index));
    match others.find(|file| file.symlink_metadata().is_ok()) {
        Some(stranger) => Err(Error::from(Refusal::NotOfSeries).about(stranger)),
        None => Ok(()),
    }
}
