//! The changes to an archive that wait for Save, with their history.
//!
//! Whatever the user asks for joins a queue, and is worked out in the background on the result of
//! what came before. Undo and Redo choose another list of steps, which is then applied from the start.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::staged::{ChangeRequest, SavedArchive, Staged, Step, changes_of};
use crate::model::error::{Cause, Error, Result, catch_panic};
use crate::model::note::Findings;
use crate::ops::edit::{Change, Plan};
use crate::runtime::task::Task;
use crate::ui::asker::SharedAsker;
use crate::ui::background::{self, Background};

type Steps = Vec<Arc<Step>>;

pub enum Operation {
    Stage(ChangeRequest),
    Undo,
    Redo,
    Discard,
    /// Applies the steps to an archive that has been read again.
    Replay,
}

impl Operation {
    fn brings_back(&self, copy: &Path) -> bool {
        matches!(self, Self::Stage(ChangeRequest::Edited { file, .. }) if file == copy)
    }
}

/// What an operation came to.
struct Outcome {
    steps: Steps,
    staged: Option<Arc<Staged>>,
    has_new_step: bool,
    stranded: Vec<PathBuf>,
    findings: Findings,
}

/// What the tab has to take up once an operation is worked out.
#[derive(Default)]
pub struct StagingReport {
    pub to_reveal: Option<String>,
    /// Steps that no longer apply.
    pub dropped: usize,
    /// Edited copies of entries that will not go back into the archive.
    pub stranded: Vec<PathBuf>,
    /// Files that could not be added.
    pub problems: Vec<Error>,
}

#[derive(Default)]
pub struct Staging {
    steps: Steps,
    earlier: Vec<Steps>,
    later: Vec<Steps>,
    pending: VecDeque<Operation>,
    working: Option<Background<Result<Outcome>>>,
    /// `None` while the steps change nothing.
    staged: Option<Arc<Staged>>,
    /// Steps that were given up with the file that they were made for, and are yet to be reported.
    outdated: usize,
}

impl Staging {
    pub fn staged(&self) -> Option<&Arc<Staged>> {
        self.staged.as_ref()
    }

    pub fn count(&self) -> usize {
        self.steps.len()
    }

    pub fn changes(&self) -> Vec<Change> {
        changes_of(&self.steps)
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        self.working.is_some()
    }

    pub fn is_settled(&self) -> bool {
        self.working.is_none() && self.pending.is_empty()
    }

    pub fn has_changes(&self) -> bool {
        self.staged.is_some() || !self.is_settled()
    }

    pub fn has_edit(&self, file: &Path) -> bool {
        self.steps.iter().any(|step| step.edited.as_deref() == Some(file))
            || self.pending.iter().any(|operation| operation.brings_back(file))
    }

    /// Only while the steps wait for an archive that can take them.
    pub fn forget_edit(&mut self, file: &Path) {
        self.steps.retain(|step| step.edited.as_deref() != Some(file));
        self.pending.retain(|operation| !operation.brings_back(file));
        if self.steps.is_empty() && self.outdated == 0 {
            self.pending.retain(|operation| !matches!(operation, Operation::Replay));
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.later.is_empty()
    }

    pub fn enqueue(&mut self, operation: Operation) {
        // Adding a large folder by mistake need not be waited out.
        if matches!(operation, Operation::Discard) {
            self.pending.clear();
            self.working = None;
        }
        self.pending.push_back(operation);
    }

    /// Forgets the steps, which the archive now holds. Files that came back meanwhile still go in.
    pub fn saved(&mut self) {
        let changes = self.changes();
        let mut pending = std::mem::take(&mut self.pending);
        for operation in &mut pending {
            if let Operation::Stage(ChangeRequest::Edited { file, path, version }) = operation {
                *version = version.after(&changes, file);
                *path = Change::path_after(&changes, path);
            }
        }
        background::discard(std::mem::replace(self, Self { pending, ..Self::default() }));
    }

    /// Keeps the steps for an archive that is being read again.
    pub fn carry_over(&mut self) {
        let before = self.steps.len();
        self.steps.retain(|step| !step.goes_by_number());
        self.outdated += before - self.steps.len();
        self.working = None;
        self.pending.retain(|operation| {
            matches!(operation, Operation::Stage(ChangeRequest::Add { .. } | ChangeRequest::Edited { .. }))
        });
        if !self.steps.is_empty() || self.outdated > 0 {
            self.pending.push_front(Operation::Replay);
        }
        background::discard((self.staged.take(), std::mem::take(&mut self.earlier), std::mem::take(&mut self.later)));
    }

    /// Takes in what has been worked out, and starts on the next operation.
    pub fn update(
        &mut self,
        ctx: &egui::Context,
        saved: &SavedArchive,
        asker: &SharedAsker,
    ) -> Option<Result<StagingReport>> {
        let arrived = background::poll(&mut self.working).pop();
        if arrived.is_some() {
            self.working = None;
        }
        let report = match arrived {
            Some(Err(error)) if error.cause == Cause::Cancelled => None,
            Some(Err(error)) => Some(Err(error)),
            Some(Ok(outcome)) => Some(Ok(self.take(outcome))),
            None => None,
        };
        while self.working.is_none()
            && let Some(operation) = self.pending.pop_front()
        {
            self.begin(ctx, operation, saved, asker);
        }
        report
    }

    fn take(&mut self, outcome: Outcome) -> StagingReport {
        let mut report = StagingReport {
            problems: outcome.findings.problems,
            stranded: outcome.stranded,
            ..StagingReport::default()
        };
        let before = std::mem::replace(&mut self.steps, outcome.steps);
        if outcome.has_new_step {
            report.to_reveal = self.steps.last().and_then(|step| step.result.clone());
            self.earlier.push(before);
            background::discard(std::mem::take(&mut self.later));
        } else {
            report.dropped = before.len() - self.steps.len() + std::mem::take(&mut self.outdated);
        }
        // Steps that were carried over to another file have come without a history.
        if self.earlier.is_empty() {
            self.earlier = (0..self.steps.len()).map(|count| self.steps[..count].to_vec()).collect();
        }
        background::discard(std::mem::replace(&mut self.staged, outcome.staged));
        report
    }

    fn begin(&mut self, ctx: &egui::Context, operation: Operation, saved: &SavedArchive, asker: &SharedAsker) {
        let mut request = None;
        match operation {
            Operation::Stage(new) => request = Some(new),
            Operation::Undo => {
                let Some(steps) = self.earlier.pop() else { return };
                self.later.push(std::mem::replace(&mut self.steps, steps));
            }
            Operation::Redo => {
                let Some(steps) = self.later.pop() else { return };
                self.earlier.push(std::mem::replace(&mut self.steps, steps));
            }
            Operation::Discard if !self.steps.is_empty() => {
                self.earlier.push(std::mem::take(&mut self.steps));
                background::discard(std::mem::take(&mut self.later));
            }
            Operation::Discard | Operation::Replay => {}
        }
        let saved = saved.clone();
        let asker = asker.clone();
        let steps = self.steps.clone();
        let staged = self.staged.clone();
        self.working = Some(Background::once(ctx, move |control| {
            let task = asker.task(control);
            catch_panic(|| match request {
                Some(request) => extend(&saved, steps, staged, request, &task),
                None => Ok(replay(&saved, steps, &task)),
            })
        }));
    }
}

fn preview(saved: &SavedArchive, plan: Plan, steps: &Steps) -> Option<Arc<Staged>> {
    if plan.is_empty() { None } else { Some(Arc::new(Staged::new(saved, plan, steps))) }
}

fn extend(
    saved: &SavedArchive,
    mut steps: Steps,
    staged: Option<Arc<Staged>>,
    request: ChangeRequest,
    task: &Task,
) -> Result<Outcome> {
    let mut plan = staged.as_ref().map_or_else(|| saved.plan(), |staged| staged.plan.clone());
    let step = saved.step(request, &plan, &steps, task)?;
    if step.changes.is_empty() {
        let stranded = step.edited.into_iter().collect();
        return Ok(Outcome { steps, staged, has_new_step: false, stranded, findings: task.take_findings() });
    }
    step.apply(&mut plan, task)?;
    // Saving a file again and again in its editor is one change.
    steps.pop_if(|last| last.edited.is_some() && last.edited == step.edited && last.result == step.result);
    steps.push(Arc::new(step));
    if plan.is_empty() {
        steps.clear();
    }
    Ok(Outcome {
        staged: preview(saved, plan, &steps),
        steps,
        has_new_step: true,
        stranded: Vec::new(),
        findings: task.take_findings(),
    })
}

fn replay(saved: &SavedArchive, wanted: Steps, task: &Task) -> Outcome {
    let mut plan = saved.plan();
    let mut steps = Vec::new();
    let mut stranded = Vec::new();
    for step in wanted {
        match saved.carry_over(&step, &plan, task) {
            Some(step) if step.apply(&mut plan, task).is_ok() => steps.push(step),
            _ => stranded.extend(step.edited.clone()),
        }
    }
    Outcome {
        staged: preview(saved, plan, &steps),
        steps,
        has_new_step: false,
        stranded,
        findings: Findings::default(),
    }
}
