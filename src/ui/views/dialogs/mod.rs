//! Dialogs. Each is drawn inside the window, over a veil, and never blocks a frame.

mod compare;
mod convert;
mod findings;
mod info;
mod naming;
mod prompt;
mod questions;
mod stack;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Align, Key, Layout, Modal, Ui};

pub use compare::Comparison;
pub use convert::Conversion;
pub use naming::NameEntry;
pub use prompt::Prompt;
pub use stack::Dialogs;

use crate::jobs::Report;
use crate::model::error::Error;
use crate::model::note::Findings;
use crate::ui::command::{Action, Actions};
use crate::ui::settings::Settings;
use crate::ui::transfer::files::{self, Purpose};
use crate::ui::views::draft::options::Options;
use crate::ui::widgets::theme::palette;
use crate::ui::widgets::{self, Button, Look};

pub enum Dialog {
    Error(Error),
    Report(Arc<Report>),
    Findings {
        title: String,
        findings: Findings,
    },
    Text {
        title: String,
        text: String,
    },
    Prompt(Prompt),
    /// Stands in for the system's file dialog where there is none.
    TypePath {
        purpose: Purpose,
        text: String,
    },
    NameEntry(NameEntry),
    Convert(Box<Conversion>),
    Compare(Comparison),
    Preferences,
    Shortcuts,
    About,
}

/// Draws the frame and the title. Returns whether the dialog is to close.
fn modal(ctx: &egui::Context, title: Option<&str>, width: f32, content: impl FnOnce(&mut Ui) -> bool) -> bool {
    let style = ctx.global_style();
    let frame = egui::Frame::window(&style).inner_margin(22).shadow(style.visuals.popup_shadow);
    let veil = crate::ui::widgets::theme::palette_of(&style.visuals).veil;
    let shown = Modal::new(egui::Id::unique(("dialog", title))).frame(frame).backdrop_color(veil).show(ctx, |ui| {
        ui.set_width(width.min(ctx.content_rect().width() - 90.0));
        ui.spacing_mut().item_spacing.y = 9.0;
        if let Some(title) = title {
            widgets::line(ui, widgets::strong(title, 17.0));
        }
        content(ui)
    });
    // A click beside a dialog is too easy to make by accident to count as an answer.
    shown.inner
        || (!shown.any_popup_open && ctx.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Escape)))
}

/// Content that scrolls when the window is too low for it.
fn scrolling(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    let most = ui.ctx().content_rect().height() - 190.0;
    let area = egui::ScrollArea::vertical().max_height(most).min_scrolled_height(most).auto_shrink([false, true]);
    widgets::signposted(ui, area, palette(ui).background, content);
}

/// The buttons at the foot, from the right. The first is the one that Enter presses.
fn buttons(ui: &mut Ui, labels: &[&str]) -> Option<usize> {
    ui.add_space(6.0);
    let mut clicked = None;
    ui.allocate_ui_with_layout(egui::vec2(ui.available_width(), 30.0), Layout::right_to_left(Align::Center), |ui| {
        for (index, label) in labels.iter().enumerate() {
            let button = Button::new(label, if index == 0 { Look::Primary } else { Look::Plain }).size(76.0, 30.0);
            clicked = ui.add(button).clicked().then_some(index).or(clicked);
        }
    });
    let is_free = ui.memory(|memory| memory.focused().is_none()) || ui.ctx().text_edit_focused();
    clicked.or_else(|| (is_free && ui.input(|input| input.key_pressed(Key::Enter))).then_some(0))
}

/// Gives a field the keyboard unless something else in the dialog has it.
fn offer_focus(field: &egui::Response) {
    if field.ctx.memory(|memory| memory.focused().is_none()) && !field.lost_focus() {
        field.request_focus();
    }
}

impl Dialog {
    pub fn findings(title: &str, findings: &Findings) -> Self {
        Self::Findings { title: title.into(), findings: findings.clone() }
    }

    /// `confirm` is the label of the button that leads to `then`. Enter and Escape both decline.
    pub fn confirm(title: String, text: impl Into<String>, [confirm, decline]: [&str; 2], then: Action) -> Self {
        Prompt::new(title, text).answer(decline, []).answer(confirm, [then]).into()
    }

    /// Returns whether it is to close.
    pub fn show(
        &mut self,
        ctx: &egui::Context,
        settings: &mut Settings,
        options: &mut Options,
        actions: &mut Actions,
    ) -> bool {
        match self {
            Self::Error(error) => findings::error(ctx, error),
            Self::Report(report) => findings::report(ctx, report),
            Self::Findings { title, findings } => findings::list(ctx, title, None, &findings.problems, &findings.notes),
            Self::Text { title, text } => modal(ctx, Some(title), 480.0, |ui| {
                scrolling(ui, |ui| drop(ui.add(egui::Label::new(text.as_str()).selectable(true))));
                buttons(ui, &["Close"]).is_some()
            }),
            Self::Prompt(prompt) => prompt.show(ctx, actions),
            Self::TypePath { purpose, text } => modal(ctx, Some(purpose.title()), 460.0, |ui| {
                ui.label("This desktop has no file dialog. Install xdg-desktop-portal or zenity to get one, or type the path here.");
                offer_focus(&widgets::field(ui, text, "Path", ui.available_width()));
                let clicked = buttons(ui, &["OK", "Cancel"]).filter(|clicked| *clicked == 1 || !text.trim().is_empty());
                if clicked == Some(0) {
                    let path: PathBuf = files::typed_path(text);
                    actions.push(Action::Picked(purpose.clone(), vec![path]));
                }
                clicked.is_some()
            }),
            Self::NameEntry(naming) => naming.show(ctx, actions),
            Self::Convert(conversion) => conversion.show(ctx, actions),
            Self::Compare(comparison) => comparison.show(ctx, options),
            Self::Preferences => info::preferences(ctx, settings, actions),
            Self::Shortcuts => info::shortcuts(ctx),
            Self::About => info::about(ctx),
        }
    }
}
