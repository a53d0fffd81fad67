//! A question with a button for each answer.

use super::{Dialog, buttons, modal};
use crate::ui::command::{Action, Actions};

/// Enter gives the first answer, and Escape none.
pub struct Prompt {
    title: String,
    text: String,
    answers: Vec<(String, Vec<Action>)>,
    /// It comes before the questions of jobs, which may be why the user wants to leave.
    pub is_about_quitting: bool,
}

impl Prompt {
    pub fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self { title: title.into(), text: text.into(), answers: Vec::new(), is_about_quitting: false }
    }

    pub fn answer(mut self, label: impl Into<String>, then: impl IntoIterator<Item = Action>) -> Self {
        self.answers.push((label.into(), then.into_iter().collect()));
        self
    }

    pub(super) fn is_same(&self, other: &Self) -> bool {
        self.title == other.title && self.text == other.text
    }

    pub(super) fn show(&mut self, ctx: &egui::Context, actions: &mut Actions) -> bool {
        modal(ctx, Some(&self.title), 460.0, |ui| {
            ui.label(&self.text);
            let labels: Vec<_> = self.answers.iter().map(|(label, _)| label.as_str()).collect();
            let Some(clicked) = buttons(ui, &labels) else { return false };
            actions.0.append(&mut self.answers[clicked].1);
            true
        })
    }
}

impl From<Prompt> for Dialog {
    fn from(prompt: Prompt) -> Self {
        Self::Prompt(prompt)
    }
}
