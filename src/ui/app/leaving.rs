//! Closing a tab or the window, which asks first wherever work would be lost.

use super::App;
use crate::text::{self, say};
use crate::ui::action::{Action, Prompt};
use crate::ui::command::Command;
use crate::ui::tab::{ArchiveId, Tab};
use crate::ui::transfer::files::PickPurpose;
use crate::ui::transfer::opened_entries::OpenedEntry;

impl App {
    pub(super) fn close_tab(&mut self, id: ArchiveId) {
        let Some(tab) = self.tabs.get_mut(id) else { return };
        if tab.is_saving() {
            tab.save(None, vec![Action::CloseTab(id)], &mut self.actions);
        } else if tab.has_changes() {
            self.actions.ask(tab.ask_before(|| Action::CloseTab(id)));
            self.tabs.show(Tab::Archive(id));
        } else {
            self.tabs.close(id);
        }
    }

    /// The first thing to settle before the window may close. Each answer that goes on asks to quit again.
    pub(super) fn question_before_quitting(&self) -> Option<Prompt> {
        let quit = || Action::Command(Command::Quit);
        if let Some(tab) = self.tabs.archives.iter().find(|tab| tab.has_changes() && !tab.is_saving()) {
            return Some(tab.ask_before(quit));
        }
        if let Some(opened) = self.opened_entries.first_with_unsaved_edits() {
            return Some(offer_to_save_copy(opened, Some(quit())));
        }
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

    pub(super) fn quit(&mut self) {
        if self.is_quitting {
            return;
        }
        match self.question_before_quitting() {
            None => self.is_quitting = true,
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
