//! Dialogs. Each is drawn inside the window, over a veil, and never blocks a frame.

mod compare;
mod convert;
mod findings;
mod info;
mod naming;
mod pictures;
mod preferences;
mod prompt;
mod questions;
mod stack;

use egui::{Align, Key, Layout, Modal, Ui};

pub use compare::Comparison;
pub use convert::Conversion;
pub use naming::NameEntry;
pub use pictures::BeforeAndAfter;
pub use preferences::Preferences;
pub use stack::Dialogs;

use crate::text::say;
use crate::ui::action::{Action, Actions, Notice, Prompt};
use crate::ui::settings::Settings;
use crate::ui::transfer::files::{self, PickPurpose};
use crate::ui::views::draft::options::Options;
use crate::ui::widgets::theme::palette;
use crate::ui::widgets::{self, Button, Look};

pub enum Dialog {
    Notice(Notice),
    Prompt(Prompt),
    /// Stands in for the system's file dialog where there is none.
    TypePath {
        purpose: PickPurpose,
        text: String,
    },
    NameEntry(NameEntry),
    Convert(Box<Conversion>),
    Compare(Comparison),
    Pictures(BeforeAndAfter),
    Preferences(Preferences),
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
    // The click that opens a menu also raises the dialog, and egui then keeps the two in their earlier order.
    for layer in ctx.memory(|memory| memory.areas().visible_layer_ids()) {
        if egui::Popup::is_id_open(ctx, layer.id) {
            ctx.move_to_top(layer);
        }
    }
    // A click beside a dialog is too easy to make by accident to count as an answer.
    shown.inner
        || (!shown.any_popup_open && ctx.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Escape)))
}

/// Content that scrolls when the window is too low for it.
fn scrolling(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    let most = ui.ctx().content_rect().height() - 190.0;
    let area = egui::ScrollArea::vertical().max_height(most).min_scrolled_height(most).auto_shrink([false, true]);
    // The content has no margin of its own for the bar to float over.
    ui.spacing_mut().scroll.floating_allocated_width = 12.0;
    widgets::scroll_with_sign(ui, area, palette(ui).background, |ui| {
        scroll_by_keys(ui, most);
        content(ui);
    });
}

fn scroll_by_keys(ui: &Ui, height: f32) {
    const LINE: f32 = 40.0;
    if ui.ctx().text_edit_focused() || egui::Popup::is_any_open(ui.ctx()) {
        return;
    }
    let page = height - LINE;
    for (key, step) in [(Key::ArrowUp, LINE), (Key::ArrowDown, -LINE), (Key::PageUp, page), (Key::PageDown, -page)] {
        if ui.input(|input| input.key_pressed(key)) {
            ui.scroll_with_delta(egui::vec2(0.0, step));
        }
    }
}

/// The buttons at the foot, from the right. The first is the one that Enter presses.
fn buttons(ui: &mut Ui, labels: &[String]) -> Option<usize> {
    ui.add_space(6.0);
    let mut clicked = None;
    ui.allocate_ui_with_layout(egui::vec2(ui.available_width(), 30.0), Layout::right_to_left(Align::Center), |ui| {
        for (index, label) in labels.iter().enumerate() {
            let button = Button::new(label, if index == 0 { Look::Primary } else { Look::Plain }).size(76.0, 30.0);
            if ui.add(button).clicked() {
                clicked = Some(index);
            }
        }
    });
    let is_free = ui.memory(|memory| memory.focused().is_none()) || ui.ctx().text_edit_focused();
    if clicked.is_none() && is_free && ui.input(|input| input.key_pressed(Key::Enter)) {
        return Some(0);
    }
    clicked
}

/// Gives a field the keyboard unless something else in the dialog has it.
fn offer_focus(field: &egui::Response) {
    if field.ctx.memory(|memory| memory.focused().is_none()) && !field.lost_focus() {
        field.request_focus();
    }
}

fn type_path(ctx: &egui::Context, purpose: &PickPurpose, text: &mut String, actions: &mut Actions) -> bool {
    modal(ctx, Some(&purpose.title()), 460.0, |ui| {
        ui.label(say!("pick-no-dialog"));
        offer_focus(&widgets::field(ui, text, &say!("pick-path-field"), ui.available_width()));
        match buttons(ui, &[say!("button-ok"), say!("button-cancel")]) {
            Some(0) if !text.trim().is_empty() => {
                actions.push(Action::Picked(purpose.clone(), vec![files::typed_path(text)]));
                true
            }
            Some(1) => true,
            _ => false,
        }
    })
}

impl Dialog {
    /// Returns whether it is to close.
    pub fn show(&mut self, ctx: &egui::Context, settings: &Settings, options: &Options, actions: &mut Actions) -> bool {
        match self {
            Self::Notice(notice) => findings::notice(ctx, notice),
            Self::Prompt(prompt) => prompt::show(ctx, prompt, actions),
            Self::TypePath { purpose, text } => type_path(ctx, purpose, text, actions),
            Self::NameEntry(naming) => naming.show(ctx, actions),
            Self::Convert(conversion) => conversion.show(ctx, actions),
            Self::Compare(comparison) => comparison.show(ctx, options, actions),
            Self::Pictures(pictures) => pictures.show(ctx),
            Self::Preferences(preferences) => preferences.show(ctx, settings, actions),
            Self::Shortcuts => info::shortcuts(ctx),
            Self::About => info::about(ctx),
        }
    }
}
