//! File names, which keep their end when they are cut short.

use std::borrow::Cow;

use egui::{Align, Color32, FontId, Rect, Response, RichText, Role, Ui, WidgetInfo};

use super::{elided, longest_prefix, paint_text};
use crate::format::Format;

/// What follows the last dot is no extension if it has more characters than this.
const LONGEST_EXTENSION: usize = 10;
/// Names that begin alike often differ in a number or a date at the end. This many characters of it are kept.
const END_OF_STEM: usize = 6;
/// No screen holds more of a name, and measuring a hostile one of any length would be slow.
const LONGEST_SHOWN_BYTES: usize = 600;

/// Such as `.pdf` or `.tar.gz`. It is empty if the name has none.
fn extension(name: &str) -> &str {
    let start = match Format::split_name(name) {
        Some((stem, _)) => Some(stem.len()),
        None => name.rfind('.'),
    };
    let found = start.filter(|start| *start > 0).and_then(|start| name.get(start..));
    found.filter(|found| found.chars().nth(LONGEST_EXTENSION + 1).is_none()).unwrap_or_default()
}

/// `A very long…ber 12.pdf`, if the whole name is wider than `width`.
pub fn shortened_name<'a>(ui: &Ui, name: &'a str, font: &FontId, width: f32) -> Cow<'a, str> {
    let fits = |text: &str| elided(ui, text, font.clone(), Color32::PLACEHOLDER, f32::INFINITY).size().x <= width;
    if name.len() <= LONGEST_SHOWN_BYTES && fits(name) {
        return name.into();
    }
    let stem = &name[..name.len() - extension(name).len()];
    let beginning: String = stem.chars().take(END_OF_STEM).collect();
    // Where there is little room, the beginning counts for more.
    let cut = stem.char_indices().nth_back(END_OF_STEM - 1).map(|(at, _)| at);
    let cut = cut.filter(|at| fits(&format!("{beginning}…{}", &name[*at..]))).unwrap_or(stem.len());
    let end = name[cut..].trim_start();
    let start = &name[..name.floor_char_boundary(cut.min(LONGEST_SHOWN_BYTES))];
    let kept = longest_prefix(start, |prefix| fits(&format!("{prefix}…{end}")));
    format!("{}…{end}", kept.trim_end()).into()
}

/// Paints a name at the left of `rect`, and returns where it ended up and whether it was cut short.
pub fn paint_name(ui: &Ui, rect: Rect, name: &str, font: FontId, colour: Color32) -> (Rect, bool) {
    let shown = shortened_name(ui, name, &font, rect.width());
    let (place, _) = paint_text(ui, rect, Align::Min, &shown, font, colour);
    (place, shown != name)
}

/// A name on one line. Its tooltip and screen readers get all of it.
pub fn name_label(ui: &mut Ui, name: &str, font: FontId) -> Response {
    let shown = shortened_name(ui, name, &font, ui.available_width());
    let response = ui.add(egui::Label::new(RichText::new(&*shown).font(font)).truncate());
    if shown == name {
        return response;
    }
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, name));
    response.on_hover_text(name)
}
