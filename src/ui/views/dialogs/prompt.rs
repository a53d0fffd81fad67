//! Shows a question with a button for each answer.

use super::{buttons, modal};
use crate::ui::action::{Actions, Prompt};

/// Returns whether it is to close.
pub fn show(ctx: &egui::Context, prompt: &mut Prompt, actions: &mut Actions) -> bool {
    modal(ctx, Some(&prompt.title), 460.0, |ui| {
        ui.label(&prompt.text);
        let labels: Vec<_> = prompt.answers.iter().map(|answer| answer.label.clone()).collect();
        let Some(clicked) = buttons(ui, &labels) else { return false };
        actions.extend(std::mem::take(&mut prompt.answers[clicked].then));
        true
    })
}
