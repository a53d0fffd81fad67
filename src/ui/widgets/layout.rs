//! Rows, bands and banners that hold the controls.

use egui::{Align, Color32, Frame, Layout, Margin, Panel, RichText, Ui, vec2};

use super::{Button, Look, elided, line, link};
use crate::ui::widgets::theme::{self, BODY, MARGIN, RADIUS, palette};

/// A row of a fixed height. What `right` adds is laid out first, from the right; `left` gets the rest.
pub fn sides(ui: &mut Ui, height: f32, right: impl FnOnce(&mut Ui), left: impl FnOnce(&mut Ui)) {
    sides_sharing(ui, height, &mut (), |ui, ()| right(ui), |ui, ()| left(ui));
}

/// [`sides`] that both change one thing.
pub fn sides_sharing<T>(
    ui: &mut Ui,
    height: f32,
    shared: &mut T,
    right: impl FnOnce(&mut Ui, &mut T),
    left: impl FnOnce(&mut Ui, &mut T),
) {
    ui.allocate_ui_with_layout(vec2(ui.available_width(), height), Layout::right_to_left(Align::Center), |ui| {
        ui.set_min_height(height);
        right(ui, shared);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| left(ui, shared));
    });
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Offer,
    Warning,
}

/// A tinted line of text with links at its end. Returns the number of the link that was clicked.
pub fn banner(ui: &mut Ui, tone: Tone, text: &str, links: &[String]) -> Option<usize> {
    let colours = palette(ui);
    let (fill, colour) =
        if tone == Tone::Warning { (colours.warning_fill, colours.warning) } else { (colours.selected, colours.text) };
    let mut clicked = None;
    Frame::new().fill(fill).corner_radius(RADIUS).inner_margin(Margin::symmetric(12, 0)).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 16.0;
        let add_links = |ui: &mut Ui| {
            for (index, label) in links.iter().enumerate().rev() {
                if link(ui, label).clicked() {
                    clicked = Some(index);
                }
            }
        };
        sides(ui, 32.0, add_links, |ui| drop(line(ui, RichText::new(text).color(colour))));
    });
    clicked
}

pub fn panel_frame(fill: Color32, horizontal: i8, vertical: i8) -> Frame {
    Frame::new().fill(fill).inner_margin(Margin::symmetric(horizontal, vertical))
}

/// A band above or below the tree, on the window's own background.
pub fn band(ui: &Ui, panel: Panel, vertical: i8) -> Panel {
    panel.resizable(false).show_separator_line(false).frame(panel_frame(palette(ui).background, MARGIN, vertical))
}

/// Content of about `height` in the middle of the space that is left.
pub fn centred(ui: &mut Ui, height: f32, content: impl FnOnce(&mut Ui)) {
    ui.vertical_centered(|ui| {
        ui.set_max_width(ui.available_width().min(520.0));
        ui.add_space(((ui.available_height() - height) / 2.0).max(8.0));
        content(ui);
    });
}

/// A quiet line in the middle of the space that is left.
pub fn placeholder(ui: &mut Ui, height: f32, text: &str) {
    centred(ui, height, |ui| {
        ui.weak(text);
    });
}

/// Buttons side by side in the middle, the first one primary. Returns the number of the one clicked.
pub fn centred_buttons(ui: &mut Ui, labels: &[String]) -> Option<usize> {
    let width =
        |label: &String| elided(ui, label, theme::regular(BODY), Color32::PLACEHOLDER, f32::MAX).size().x + 32.0;
    let indent = (ui.available_width() - labels.iter().map(width).sum::<f32>() + 6.0) / 2.0;
    let mut clicked = None;
    ui.horizontal(|ui| {
        ui.add_space(indent.max(0.0));
        for (index, label) in labels.iter().enumerate() {
            let look = if index == 0 { Look::Primary } else { Look::Plain };
            if ui.add(Button::new(label, look)).clicked() {
                clicked = Some(index);
            }
        }
    });
    clicked
}
