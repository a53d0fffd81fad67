//! The changes to an archive that wait for Save, with their history.
//!
//! Whatever the user asks for joins a queue, and is worked out in the background on the result of
//! what came before. Undo and Redo choose another list of steps, which is then applied from the start.

use std::collections::VecDeque;
use std::sync::Arc;

use super::staged::{Base, Request, Staged, Step, changes_of};
use crate::model::error::{Cause, Error, Result, catch_panic};
use crate::model::note::Findings;
use crate::ops::edit::{Change, Plan};
use crate::runtime::task::Task;
use crate::ui::asker::Keyring;
use crate::ui::background::{self, Background};

type Steps = Vec<Arc<Step>>;

pub enum Wish {
    Stage(Request),
    Undo,
    Redo,
    Discard,
    /// Applies the steps to an archive that has been read again.
    Replay,
}

/// What a wish came to.
struct Worked {
    steps: Steps,
    staged: Option<Arc<Staged>>,
    has_new_step: bool,
    findings: Findings,
}

/// What the tab has to take up once a wish is worked out.
#[derive(Default)]
pub struct News {
    pub to_reveal: Option<String>,
    /// Steps that no longer apply.
    pub dropped: usize,
    /// Files that could not be added.
    pub problems: Vec<Error>,
}

#[derive(Default)]
pub struct Staging {
    steps: Steps,
    earlier: Vec<Steps>,
    later: Vec<Steps>,
    wishes: VecDeque<Wish>,
    working: Option<Background<Result<Worked>>>,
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
        self.working.is_none() && self.wishes.is_empty()
    }

    pub fn has_changes(&self) -> bool {
        self.staged.is_some() || !self.is_settled()
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.later.is_empty()
    }

    pub fn wish(&mut self, wish: Wish) {
        // Adding a large folder by mistake need not be waited out.
        if matches!(wish, Wish::Discard) {
            self.wishes.clear();
            self.working = None;
        }
        self.wishes.push_back(wish);
    }

    /// Forgets the steps, which the archive now holds. Files that came back meanwhile still go in.
    pub fn saved(&mut self) {
        let changes = self.changes();
        let mut wishes = std::mem::take(&mut self.wishes);
        for wish in &mut wishes {
            if let Wish::Stage(Request::Edited { path, .. }) = wish {
                *path = Change::path_after(&changes, path);
            }
        }
        background::discard(std::mem::replace(self, Self { wishes, ..Self::default() }));
    }

    /// Keeps the steps for an archive that is being read again.
    pub fn carry_over(&mut self) {
        let before = self.steps.len();
        self.steps.retain(|step| !step.goes_by_number());
        self.outdated += before - self.steps.len();
        self.working = None;
        self.wishes.retain(|wish| matches!(wish, Wish::Stage(Request::Add { .. } | Request::Edited { .. })));
        if !self.steps.is_empty() || self.outdated > 0 {
            self.wishes.push_front(Wish::Replay);
        }
        background::discard((self.staged.take(), std::mem::take(&mut self.earlier), std::mem::take(&mut self.later)));
    }

    /// Takes in what has been worked out, and starts on the next wish.
    pub fn update(&mut self, ctx: &egui::Context, base: &Base, keyring: &Keyring) -> Option<Result<News>> {
        let arrived = background::poll(&mut self.working).pop();
        if arrived.is_some() {
            self.working = None;
        }
        let news = match arrived {
            Some(Err(error)) if error.cause == Cause::Cancelled => None,
            arrived => arrived.map(|worked| worked.map(|worked| self.take(worked))),
        };
        while self.working.is_none()
            && let Some(wish) = self.wishes.pop_front()
        {
            self.begin(ctx, wish, base, keyring);
        }
        news
    }

    fn take(&mut self, worked: Worked) -> News {
        let mut news = News { problems: worked.findings.problems, ..News::default() };
        let before = std::mem::replace(&mut self.steps, worked.steps);
        if worked.has_new_step {
            news.to_reveal = self.steps.last().and_then(|step| step.result.clone());
            self.earlier.push(before);
            background::discard(std::mem::take(&mut self.later));
        } else {
            news.dropped = before.len() - self.steps.len() + std::mem::take(&mut self.outdated);
        }
        // Steps that were carried over to another file have come without a history.
        if self.earlier.is_empty() {
            self.earlier = (0..self.steps.len()).map(|count| self.steps[..count].to_vec()).collect();
        }
        background::discard(std::mem::replace(&mut self.staged, worked.staged));
        news
    }

    fn begin(&mut self, ctx: &egui::Context, wish: Wish, base: &Base, keyring: &Keyring) {
        let mut request = None;
        match wish {
            Wish::Stage(new) => request = Some(new),
            Wish::Undo => {
                let Some(steps) = self.earlier.pop() else { return };
                self.later.push(std::mem::replace(&mut self.steps, steps));
            }
            Wish::Redo => {
                let Some(steps) = self.later.pop() else { return };
                self.earlier.push(std::mem::replace(&mut self.steps, steps));
            }
            Wish::Discard if !self.steps.is_empty() => {
                self.earlier.push(std::mem::take(&mut self.steps));
                background::discard(std::mem::take(&mut self.later));
            }
            Wish::Discard | Wish::Replay => {}
        }
        let base = base.clone();
        let keyring = keyring.clone();
        let steps = self.steps.clone();
        let staged = self.staged.clone();
        self.working = Some(Background::once(ctx, move |control| {
            let task = keyring.task(control);
            catch_panic(|| match request {
                Some(request) => extend(&base, steps, staged, request, &task),
                None => Ok(replay(&base, steps, &task)),
            })
        }));
    }
}

fn preview(base: &Base, plan: Plan, steps: &Steps) -> Option<Arc<Staged>> {
    (!plan.is_empty()).then(|| Arc::new(Staged::new(base, plan, steps)))
}

fn extend(base: &Base, mut steps: Steps, staged: Option<Arc<Staged>>, request: Request, task: &Task) -> Result<Worked> {
    let mut plan = staged.as_ref().map_or_else(|| base.plan(), |staged| staged.plan.clone());
    let step = base.step(request, &plan, &steps, task)?;
    if step.changes.is_empty() {
        return Ok(Worked { steps, staged, has_new_step: false, findings: task.take_findings() });
    }
    step.apply(&mut plan, task)?;
    // Saving a file again and again in its editor is one change.
    steps.pop_if(|last| last.edited.is_some() && last.edited == step.edited);
    steps.push(Arc::new(step));
    if plan.is_empty() {
        steps.clear();
    }
    Ok(Worked { staged: preview(base, plan, &steps), steps, has_new_step: true, findings: task.take_findings() })
}

fn replay(base: &Base, mut steps: Steps, task: &Task) -> Worked {
    let mut plan = base.plan();
    steps.retain(|step| step.apply(&mut plan, task).is_ok());
    Worked { staged: preview(base, plan, &steps), steps, has_new_step: false, findings: Findings::default() }
}
