//! The dialogs that are open, and the questions of jobs, which go before them.

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::Dialog;
use super::questions::Asking;
use crate::ui::action::Actions;
use crate::ui::asker::{Question, SharedAsker};
use crate::ui::background::Cores;
use crate::ui::keyring::Keyring;
use crate::ui::settings::Settings;
use crate::ui::views::draft::options::Options;

pub struct Dialogs {
    /// Only the last is shown.
    open: Vec<Dialog>,
    questions: (Sender<Question>, Receiver<Question>),
    asking: Option<Asking>,
    keyring: Keyring,
    /// The system's file dialog is open.
    pub is_picking: bool,
}

impl Dialogs {
    pub fn new(keyring: Keyring) -> Self {
        Self { open: Vec::new(), questions: unbounded(), asking: None, keyring, is_picking: false }
    }

    /// One that has no password yet, and whose questions come here.
    pub fn asker(&self, ctx: &egui::Context) -> SharedAsker {
        SharedAsker::new(&self.questions.0, &self.keyring, ctx)
    }

    /// A question that is already open is replaced, not asked twice.
    pub fn push(&mut self, dialog: Dialog) {
        match &dialog {
            Dialog::Prompt(new) => self.open.retain(|old| !matches!(old, Dialog::Prompt(old) if old.is_same(new))),
            Dialog::TypePath { .. } => self.is_picking = false,
            _ => {}
        }
        self.open.push(dialog);
    }

    pub fn is_empty(&self) -> bool {
        self.open.is_empty() && self.asking.is_none()
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        matches!(self.open.last(), Some(Dialog::Preferences(preferences)) if preferences.is_working())
    }

    #[cfg(test)]
    pub fn is_job_asking(&self) -> bool {
        self.asking.is_some()
    }

    pub fn update(&mut self, cores: Cores) {
        if self.asking.is_none() {
            self.asking = self.questions.1.try_recv().ok().map(Asking::new);
        }
        if let Some(Dialog::Compare(comparison)) = self.open.last() {
            comparison.give_way(cores);
        }
    }

    pub fn show(&mut self, ctx: &egui::Context, settings: &Settings, options: &Options, actions: &mut Actions) {
        let is_quitting = matches!(self.open.last(), Some(Dialog::Prompt(prompt)) if prompt.is_about_quitting);
        if let Some(asking) = &mut self.asking
            && !is_quitting
        {
            if asking.show(ctx) {
                self.asking = None;
                ctx.request_repaint();
            }
        } else if let Some(dialog) = self.open.last_mut()
            && dialog.show(ctx, settings, options, actions)
        {
            self.open.pop();
        }
    }
}
