//! Closing a tab or the window, which asks first wherever work would be lost.

use super::App;
use crate::text::{self, say};
use crate::ui::action::{Action, Leaving, Prompt};
use crate::ui::background::Background;
use crate::ui::command::Command;
use crate::ui::tab::{ArchiveId, Tab};
use crate::ui::transfer::drop::DropPlace;
use crate::ui::transfer::files::PickPurpose;
use crate::ui::transfer::opened_entries::{NewFile, OpenedEntry, Sighting};
use crate::ui::views::archive::ArchiveTab;

impl App {
    /// Looks at the opened entries once more first, since another program may have saved one just now.
    pub(super) fn prepare_to_leave(&mut self, ctx: &egui::Context, leaving: Leaving) {
        if self.opened_entries.is_empty() {
            return self.leave(leaving, Vec::new());
        }
        let opened: Vec<_> = self.opened_entries.all().cloned().collect();
        self.background_tasks.push(Background::once(ctx, move |control| {
            Action::Leave(leaving, opened.iter().map(|opened| opened.look(control)).collect())
        }));
    }

    pub(super) fn leave(&mut self, leaving: Leaving, sightings: Vec<Sighting>) {
        for sighting in sightings {
            self.opened_entries.take_in(sighting);
        }
        self.take_back_edited_entries();
        match leaving {
            Leaving::Tab(id) => self.close_tab(id),
            Leaving::Window => self.quit_unless(self.question_before_quitting()),
            Leaving::WindowAndJobs => self.quit_unless(self.question_about_unsaved_work()),
        }
    }

    fn close_tab(&mut self, id: ArchiveId) {
        let close = || Action::CloseTab(id);
        if let Some(tab) = self.tabs.get_mut(id).filter(|tab| tab.is_saving()) {
            return tab.save(None, vec![close()], &mut self.actions);
        }
        let Some(tab) = self.tabs.get(id) else { return };
        let prompt = if tab.has_changes() {
            self.ask_about_changes(tab, close)
        } else if let Some((opened, new)) = self.opened_entries.new_files().find(|(opened, _)| tab.is_home_of(opened)) {
            self.ask_about_new_file(opened, new, close())
        } else {
            return self.tabs.close(id);
        };
        self.actions.ask(prompt);
        self.tabs.show(Tab::Archive(id));
    }

    /// Edited files that their archive can no longer take come first, one by one.
    fn ask_about_changes(&self, tab: &ArchiveTab, next: impl Fn() -> Action) -> Prompt {
        match self.opened_entries.all().find(|opened| tab.has_edit(&opened.file)) {
            Some(opened) if !tab.may_take_changes() => offer_to_save_copy(opened, Some(next())),
            _ => tab.ask_before(next),
        }
    }

    /// A file that is added counts as settled only once its archive is saved.
    fn ask_about_new_file(&self, opened: &OpenedEntry, new: &NewFile, next: Action) -> Prompt {
        let title = say!("handover-new-title", name = text::file_name(&new.file));
        let mut prompt = Prompt::new(title, say!("handover-new-text", name = text::file_name(&opened.file)));
        if let Some(tab) = self.tabs.archives.iter().find(|tab| tab.is_home_of(opened) && tab.may_take_changes()) {
            let place = DropPlace::Archive { tab: tab.id, folder: new.folder.clone() };
            let add = [Action::ShowTab(Tab::Archive(tab.id)), Action::PathsArrived(vec![new.file.clone()], place)];
            prompt = prompt.answer(say!("handover-new-add"), add);
        }
        prompt
            .answer(say!("handover-save-copy"), [Action::Pick(PickPurpose::SaveCopy(new.file.clone()))])
            .answer(say!("button-cancel"), [])
            .answer(say!("handover-new-discard"), [Action::ForgetEdits(new.file.clone()), next])
    }

    fn question_about_unsaved_work(&self) -> Option<Prompt> {
        let quit = || Action::Command(Command::Quit);
        if let Some(tab) = self.tabs.archives.iter().find(|tab| tab.has_changes() && !tab.is_saving()) {
            return Some(self.ask_about_changes(tab, quit));
        }
        if let Some(opened) = self.opened_entries.first_with_unsaved_edits() {
            return Some(offer_to_save_copy(opened, Some(quit())));
        }
        let (opened, new) = self.opened_entries.new_files().next()?;
        Some(self.ask_about_new_file(opened, new, quit()))
    }

    /// The first thing to settle before the window may close. Each answer that goes on asks to quit again.
    pub(super) fn question_before_quitting(&self) -> Option<Prompt> {
        self.question_about_unsaved_work().or_else(|| self.question_about_jobs())
    }

    fn question_about_jobs(&self) -> Option<Prompt> {
        let count = self.strip.unfinished();
        if count == 0 {
            return None;
        }
        let text = match self.tabs.archives.iter().find(|tab| tab.is_saving()) {
            Some(tab) => say!("quit-text-while-saving", archive = tab.title),
            None => say!("quit-text"),
        };
        let prompt = Prompt::new(say!("quit-title", count = count), text);
        Some(prompt.answer(say!("quit-keep-working"), []).answer(say!("quit-stop"), [Action::StopAndQuit]))
    }

    fn quit_unless(&mut self, question: Option<Prompt>) {
        if self.is_quitting {
            return;
        }
        match question {
            None => {
                self.strip.cancel_all();
                self.is_quitting = true;
            }
            Some(mut prompt) => {
                prompt.is_about_quitting = true;
                self.actions.ask(prompt);
            }
        }
    }
}

/// For a file that was changed in another program and cannot go back. `next` follows if its changes are discarded.
pub fn offer_to_save_copy(opened: &OpenedEntry, next: Option<Action>) -> Prompt {
    let text = say!("handover-unsaved-text", archive = text::file_name(&opened.archive));
    Prompt::new(say!("handover-unsaved-title", name = text::file_name(&opened.file)), text)
        .answer(say!("handover-save-copy"), [Action::Pick(PickPurpose::SaveCopy(opened.file.clone()))])
        .answer(say!("handover-not-now"), [])
        .answer(say!("button-discard-changes"), [Action::ForgetEdits(opened.file.clone())].into_iter().chain(next))
}
