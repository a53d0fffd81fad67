//! Saves a tab's changes in one job, and says what can be done when that fails.

use std::path::PathBuf;

use super::{ArchiveTab, staged};
use crate::jobs::{Job, Report, Status};
use crate::model::error::Cause;
use crate::model::refusal::Refusal;
use crate::ops::edit::{self, Change};
use crate::text::{self, say};
use crate::ui::action::{Action, Actions, Prompt};
use crate::ui::command::Command;
use crate::ui::tree::Selected;
use crate::ui::widgets;

pub struct Saving {
    save_as: Option<PathBuf>,
    then: Vec<Action>,
    /// Until then, it waits for the last changes to be worked out.
    has_job: bool,
}

/// What waits until the saved archive has been read again.
#[derive(Default)]
pub struct Sequel {
    /// Its password was known before.
    unlocks: bool,
    command: Option<(Command, Selected)>,
}

impl ArchiveTab {
    pub fn run_when_listed(&mut self, command: Command, rows: Selected) {
        self.sequel.command = Some((command, rows));
    }

    pub(super) fn take_up_sequel(&mut self, ctx: &egui::Context, actions: &mut Actions) {
        if self.failure.is_some() {
            self.sequel = Sequel::default();
        }
        if !self.loaded.as_ref().is_some_and(|loaded| loaded.is_complete) {
            return;
        }
        let sequel = std::mem::take(&mut self.sequel);
        if sequel.unlocks {
            self.unlock(ctx);
        }
        if let Some((command, rows)) = sequel.command {
            self.view.select_again(&rows);
            actions.push(Action::CommandFor(self.id, command));
        }
    }

    pub fn is_saving(&self) -> bool {
        self.saving.is_some()
    }

    pub(super) fn is_being_written(&self) -> bool {
        self.saving.as_ref().is_some_and(|saving| saving.has_job)
    }

    /// `then` follows only if the changes were saved.
    pub fn save(&mut self, save_as: Option<PathBuf>, then: Vec<Action>, actions: &mut Actions) {
        if let Some(saving) = &mut self.saving {
            saving.then.extend(then);
        } else if self.is_outdated() {
            actions.ask(self.offer_to_reload());
        } else if self.may_take_changes() {
            let save_as = save_as.filter(|path| Some(path) != self.path());
            self.saving = Some(Saving { save_as, then, has_job: false });
        }
    }

    pub(super) fn start_saving(&mut self, actions: &mut Actions) {
        if !self.is_being_written() && !self.may_take_changes() {
            self.saving = None;
        }
        let is_ready = self.staging.is_settled() && self.loaded.is_some();
        let Some(saving) = self.saving.take_if(|saving| is_ready && !saving.has_job) else { return };
        if !self.has_changes() && saving.save_as.is_none() {
            return actions.extend(saving.then);
        }
        let (origin, encoding) = self.job_origin();
        let changes = self.staging.changes();
        let request =
            edit::Request { origin, encoding, changes, save_as: saving.save_as.clone(), level: staged::LEVEL };
        actions.push(Action::Submit(self.id, Job::Edit(request).into()));
        self.saving = Some(Saving { has_job: true, ..saving });
    }

    /// Returns the changes that the archive now holds.
    pub fn save_ended(&mut self, report: &Report, actions: &mut Actions) -> Vec<Change> {
        let Some(saving) = self.saving.take() else { return Vec::new() };
        if !report.has_result() {
            if report.status != Status::Cancelled {
                actions.ask(self.explain_failure(report));
            }
            return Vec::new();
        }
        let changes = self.staging.changes();
        self.staging.saved();
        self.sequel.unlocks = self.archive.as_ref().is_some_and(|archive| archive.password().is_some());
        match saving.save_as {
            Some(path) => self.switch_to(path),
            None => self.reload(),
        }
        actions.extend(saving.then);
        changes
    }

    fn explain_failure(&self, report: &Report) -> Prompt {
        /// The job's line has them all.
        const PROBLEMS_SHOWN: usize = 3;
        let mut text = String::new();
        for problem in report.problems.iter().take(PROBLEMS_SHOWN) {
            let file = problem.file.as_ref().map(|file| format!("{}\n", text::subject(file))).unwrap_or_default();
            text += &format!("{file}{}\n\n", widgets::sentence(&text::cause(&problem.cause)));
        }
        text += &say!("changes-not-saved-text");
        let is_refused =
            report.problems.iter().any(|problem| matches!(problem.cause, Cause::Refused(Refusal::CannotKeep(_))));
        let way_out = if is_refused { Command::Convert } else { Command::SaveAs };
        Prompt::new(say!("changes-not-saved-title", archive = self.title), text)
            .answer(say!("button-close"), [])
            .answer(way_out.label(), [Action::CommandFor(self.id, way_out)])
    }

    /// Asks what is to become of the changes before `next` leaves them behind.
    pub fn ask_before(&self, next: impl Fn() -> Action) -> Prompt {
        let mut prompt = Prompt::new(say!("changes-leave-title", archive = self.title), say!("changes-leave-text"));
        if self.may_take_changes() {
            prompt = prompt
                .answer(Command::Save.label(), [Action::Save { tab: self.id, save_as: None, then: vec![next()] }]);
        }
        prompt
            .answer(say!("button-cancel"), [])
            .answer(say!("button-discard-changes"), [Action::AbandonChanges(self.id), next()])
    }

    /// For work that reads the archive, and would not see the changes.
    pub fn ask_to_save_first(&self, then: Option<Action>) -> Prompt {
        let text = say!("changes-save-first-text", archive = self.title);
        let save = Action::Save { tab: self.id, save_as: None, then: then.into_iter().collect() };
        Prompt::new(say!("changes-save-first-title"), text)
            .answer(Command::Save.label(), [save])
            .answer(say!("button-cancel"), [])
    }

    pub(super) fn offer_to_reload(&self) -> Prompt {
        let text = say!("changes-reload-text", archive = self.title);
        Prompt::new(say!("changes-reload-title"), text)
            .answer(Command::Reload.label(), [Action::CommandFor(self.id, Command::Reload)])
            .answer(say!("button-cancel"), [])
    }
}
