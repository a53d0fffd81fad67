//! Text in the window's styles, cut short where it does not fit.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align, Align2, Color32, FontId, Galley, Rect, Response, RichText, Ui};

use crate::text::{self, say};
use crate::ui::widgets::theme::{self, SMALL, palette};

/// One line of text, cut short with `…` if it is wider than `width`.
pub fn elided(ui: &Ui, text: &str, font: FontId, colour: Color32, width: f32) -> Arc<Galley> {
    // No screen holds more, and laying out a hostile name of any length would be slow.
    let mut job = LayoutJob::simple_singleline(text[..text.floor_char_boundary(1024)].into(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(width.max(0.0));
    ui.painter().layout_job(job)
}

/// The longest beginning of `text` that `fits`, given that each shorter one does too.
pub(super) fn longest_prefix(text: &str, fits: impl Fn(&str) -> bool) -> &str {
    // Doubling keeps the cost in proportion to what fits, however long the text is.
    let mut too_long = 64;
    while fits(&text[..text.floor_char_boundary(too_long)]) {
        if too_long >= text.len() {
            return text;
        }
        too_long *= 2;
    }
    let ends: Vec<_> = text.char_indices().map(|(at, _)| at).take_while(|end| *end < too_long).collect();
    let fitting = ends.partition_point(|end| fits(&text[..*end]));
    &text[..ends[..fitting].last().copied().unwrap_or(0)]
}

/// Paints one line within `rect`, and returns where it ended up and whether it was cut short.
pub fn paint_text(ui: &Ui, rect: Rect, align: Align, text: &str, font: FontId, colour: Color32) -> (Rect, bool) {
    let galley = elided(ui, text, font, colour, rect.width());
    let place = Align2([align, Align::Center]).align_size_within_rect(galley.size(), rect);
    let was_cut = galley.elided;
    ui.painter().galley(place.min, galley, colour);
    (place, was_cut)
}

pub fn small(ui: &mut Ui, text: impl Into<String>, colour: Color32) -> Response {
    ui.label(RichText::new(text).size(SMALL).color(colour))
}

pub fn caption(ui: &mut Ui, text: impl Into<String>) -> Response {
    small(ui, text, palette(ui).muted)
}

pub fn strong(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).font(theme::bold(size))
}

/// One line that is cut short where it does not fit, and is then whole in its tooltip.
pub fn line(ui: &mut Ui, text: impl Into<RichText>) -> Response {
    ui.add(egui::Label::new(text.into()).truncate())
}

/// A clause from the engine, as a sentence of its own.
pub fn sentence(clause: &str) -> String {
    say!("window-sentence", text = text::capitalised(clause))
}

/// An error as users should see it: a headline, the file and cause, and what to do.
pub fn explain(ui: &mut Ui, error: &crate::model::error::Error) {
    ui.label(strong(text::headline(error), 17.0));
    if let Some(file) = &error.file {
        ui.label(RichText::new(text::subject(file)).weak());
    }
    ui.label(sentence(&text::detail(error)));
    if let Some(remedy) = text::remedy_in_window(error) {
        ui.label(remedy);
    }
}
