//! What each command means for an archive's tab.

use std::path::PathBuf;

use super::staging::Operation;
use super::{ArchiveTab, ChangeRequest};
use crate::jobs::Job;
use crate::ops::{Selection, test};
use crate::text::say;
use crate::ui::action::{Action, Actions, Handover};
use crate::ui::command::Command;
use crate::ui::settings::Settings;
use crate::ui::tab::Tab;
use crate::ui::transfer::files::PickPurpose;
use crate::ui::tree::Rearrangement;

/// Where the content of the selected rows is to be had.
pub enum Content {
    Stored(Selection),
    /// Files that wait to be added, under their own names.
    OnDisk(Vec<PathBuf>),
}

impl ArchiveTab {
    pub fn run(&mut self, command: Command, settings: &Settings, actions: &mut Actions) {
        match command {
            Command::CloseTab => actions.push(Action::CloseTab(self.id)),
            Command::Reload => self.reload(),
            _ if self.failure.is_some() => {}
            Command::CompressOrExtract | Command::ExtractTo | Command::Test => {
                self.run_on_all(command, settings, actions)
            }
            Command::ExtractSelection | Command::ExtractSelectionTo | Command::OpenEntry | Command::Copy => {
                self.run_on_selection(command, settings, actions);
            }
            Command::Convert | Command::SaveAs if self.is_outdated() => actions.ask(self.offer_to_reload()),
            Command::Convert => actions.push(Action::AskHowToConvert(self.id)),
            Command::Save if self.has_changes() => self.save(None, Vec::new(), actions),
            _ if !self.is_changeable() => {}
            Command::SaveAs => {
                let name = self.origin.path().file_name().unwrap_or_default().to_string_lossy().into_owned();
                actions.push(Action::Pick(PickPurpose::SaveAs(self.id, name)));
            }
            Command::Undo => self.staging.enqueue(Operation::Undo),
            Command::Redo => self.staging.enqueue(Operation::Redo),
            Command::Discard => {
                self.staging.enqueue(Operation::Discard);
                actions.push(Action::ShowStatus(say!("changes-discarded")));
            }
            Command::Remove if self.view.selected_count() > 0 => {
                self.stage(ChangeRequest::Rearrange(Rearrangement::Remove(self.view.selected())));
            }
            Command::NewFolder | Command::Rename | Command::MoveTo => {
                actions.push(Action::AskForName(Tab::Archive(self.id), command));
            }
            _ => {}
        }
    }

    /// Whether the file holds what is listed. If not, it offers to put that right and then to go on with `next`.
    pub fn is_as_listed(&self, next: Action, actions: &mut Actions) -> bool {
        if self.is_outdated() {
            actions.ask(self.offer_to_reload());
        } else if self.has_changes() {
            actions.ask(self.ask_to_save_first(Some(next)));
        }
        !self.is_outdated() && !self.has_changes()
    }

    pub fn extract(&self, into: Option<PathBuf>, selection: Selection, settings: &Settings, actions: &mut Actions) {
        actions.push(Action::Submit(self.id, Job::Extract(self.extraction(into, selection, settings)).into()));
    }

    fn run_on_all(&self, command: Command, settings: &Settings, actions: &mut Actions) {
        if !self.is_as_listed(Action::CommandFor(self.id, command), actions) {
            return;
        }
        match command {
            Command::CompressOrExtract => self.extract(None, Selection::All, settings, actions),
            Command::ExtractTo => actions.push(Action::Pick(PickPurpose::ExtractTo(self.id, Selection::All))),
            _ => {
                let (origin, encoding) = self.job_origin();
                actions.push(Action::Submit(self.id, Job::Test(test::Request { origin, encoding }).into()));
            }
        }
    }

    /// `None` if nothing is selected, or it cannot be had as it is listed. The user is then offered a way on,
    /// which ends in `command`.
    pub fn selected_content(&self, command: Option<Command>, actions: &mut Actions) -> Option<Content> {
        let selected = self.view.selected();
        if self.is_outdated() {
            actions.ask(self.offer_to_reload());
            return None;
        }
        let Some(staged) = self.staging.staged().filter(|_| selected.has_changes()) else {
            return self.selection().map(Content::Stored);
        };
        let file_of = |id| {
            let path = &staged.source(id)?.path;
            (path.file_name()? == staged.tree.name(id)).then(|| path.clone())
        };
        let Some(files) = selected.tops().map(file_of).collect::<Option<Vec<_>>>() else {
            actions.ask(self.ask_to_save_first(command.map(|command| self.for_selection(command))));
            return None;
        };
        (!files.is_empty()).then_some(Content::OnDisk(files))
    }

    fn for_selection(&self, command: Command) -> Action {
        Action::CommandForRows(self.id, command, self.view.selected())
    }

    fn run_on_selection(&self, command: Command, settings: &Settings, actions: &mut Actions) {
        let Some(content) = self.selected_content(Some(command), actions) else { return };
        match (command, content) {
            (Command::OpenEntry, Content::OnDisk(files)) => actions.push(Action::HandOverFiles(files, Handover::Open)),
            (Command::Copy, Content::OnDisk(files)) => actions.push(Action::HandOverFiles(files, Handover::Copy)),
            (_, Content::OnDisk(_)) => actions.ask(self.ask_to_save_first(Some(self.for_selection(command)))),
            (Command::OpenEntry, Content::Stored(all)) => {
                actions.push(Action::HandOverEntries(self.id, all, Handover::Open))
            }
            (Command::Copy, Content::Stored(all)) => {
                actions.push(Action::HandOverEntries(self.id, all, Handover::Copy))
            }
            (Command::ExtractSelection, Content::Stored(all)) => self.extract(None, all, settings, actions),
            (_, Content::Stored(all)) => actions.push(Action::Pick(PickPurpose::ExtractTo(self.id, all))),
        }
    }
}
