//! Closing a tab or the window, which asks first wherever work would be lost.

use super::App;
use crate::text;
use crate::ui::command::{Action, ArchiveId, Command, Tab};
use crate::ui::transfer::files::Purpose;
use crate::ui::transfer::loans::Lent;
use crate::ui::views::dialogs::Prompt;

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
        if let Some(lent) = self.loans.first_stranded() {
            return Some(offer_to_rescue(lent, Some(quit())));
        }
        let title = match self.strip.unfinished() {
            0 => return None,
            1 => "A job has not finished".into(),
            count => format!("{} have not finished", text::counted(count as u64, "job")),
        };
        let mut text =
            "If you quit now, no half-written file stays behind, and your originals are not touched.".to_owned();
        if let Some(tab) = self.tabs.archives.iter().find(|tab| tab.is_saving()) {
            text += &format!(" The changes to {} are lost.", tab.title);
        }
        Some(Prompt::new(title, text).answer("Keep working", []).answer("Stop and quit", [Action::StopAndQuit]))
    }

    pub(super) fn quit(&mut self) {
        match self.question_before_quitting().filter(|_| !self.is_quitting) {
            None => self.is_quitting = true,
            Some(mut prompt) => {
                prompt.is_about_quitting = true;
                self.actions.ask(prompt);
            }
        }
    }
}

/// For a file that was changed in another program and cannot go back. `next` follows if its changes are discarded.
pub fn offer_to_rescue(lent: &Lent, next: Option<Action>) -> Prompt {
    let text = format!(
        "Your changes cannot go back into {}, and are lost when Packhorse closes. Save the file somewhere else to keep them.",
        text::file_name(&lent.archive)
    );
    Prompt::new(format!("“{}” was changed", text::file_name(&lent.file)), text)
        .answer("Save a copy…", [Action::Pick(Purpose::Rescue(lent.file.clone()))])
        .answer("Not now", [])
        .answer("Discard the changes", [Action::Release(lent.file.clone())].into_iter().chain(next))
}
