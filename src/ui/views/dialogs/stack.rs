//! The dialogs that are open, and the questions of jobs, which go before them.

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::Dialog;
use super::questions::Asking;
use crate::ui::asker::{Keyring, Question};
use crate::ui::command::Actions;
use crate::ui::settings::Settings;
use crate::ui::views::draft::options::Options;

pub struct Dialogs {
    /// Only the last is shown.
    open: Vec<Dialog>,
    questions: (Sender<Question>, Receiver<Question>),
    asking: Option<Asking>,
    /// The system's file dialog is open.
    pub is_picking: bool,
}

impl Default for Dialogs {
    fn default() -> Self {
        Self { open: Vec::new(), questions: unbounded(), asking: None, is_picking: false }
    }
}

impl Dialogs {
    /// One that has no password yet, and whose questions come here.
    pub fn keyring(&self, ctx: &egui::Context) -> Keyring {
        Keyring::new(&self.questions.0, ctx)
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
    pub fn is_job_asking(&self) -> bool {
        self.asking.is_some()
    }

    pub fn update(&mut self, yields: bool) {
        if self.asking.is_none() {
            self.asking = self.questions.1.try_recv().ok().map(Asking::new);
        }
        if let Some(Dialog::Compare(comparison)) = self.open.last() {
            comparison.set_yielding(yields);
        }
    }

    pub fn show(&mut self, ctx: &egui::Context, settings: &mut Settings, options: &mut Options, actions: &mut Actions) {
        let is_quitting = matches!(self.open.last(), Some(Dialog::Prompt(prompt)) if prompt.is_about_quitting);
        if let Some(asking) = self.asking.as_mut().filter(|_| !is_quitting) {
            if asking.show(ctx) {
                self.asking = None;
                ctx.request_repaint();
            }
        } else if self.open.last_mut().is_some_and(|dialog| dialog.show(ctx, settings, options, actions)) {
            self.open.pop();
        }
    }
}
