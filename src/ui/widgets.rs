//! The controls that the whole window is built from. Each has a name for screen readers and shows its focus.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Align2, Color32, FontId, Frame, Galley, Layout, Margin, Rect, Response, RichText, Role, Sense, Stroke,
    StrokeKind, TextEdit, Ui, Vec2, WidgetInfo, vec2,
};

use super::icons::Icon;
use super::theme::{self, BODY, CONTROL_HEIGHT, RADIUS, SMALL, palette};

/// One line of text, cut short with `…` if it is wider than `width`.
pub fn elided(ui: &Ui, text: &str, font: FontId, colour: Color32, width: f32) -> Arc<Galley> {
    // No screen holds more, and laying out a hostile name of any length would be slow.
    let mut job = LayoutJob::simple_singleline(text[..text.floor_char_boundary(1024)].into(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(width.max(0.0));
    ui.painter().layout_job(job)
}

/// Paints one line within `rect`, and returns where it ended up and whether it was cut short.
pub fn paint_text(ui: &Ui, rect: Rect, align: Align, text: &str, font: FontId, colour: Color32) -> (Rect, bool) {
    let galley = elided(ui, text, font, colour, rect.width());
    let (place, was_cut) = (Align2([align, Align::Center]).align_size_within_rect(galley.size(), rect), galley.elided);
    ui.painter().galley(place.min, galley, colour);
    (place, was_cut)
}

pub fn focus_ring(ui: &Ui, response: &Response) {
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect.expand(1.0),
            RADIUS + 1,
            Stroke::new(1.5, palette(ui).accent),
            StrokeKind::Outside,
        );
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    Plain,
    Primary,
    /// Muted text with no frame.
    Quiet,
    Link,
}

pub struct Button<'a> {
    label: &'a str,
    look: Look,
    size: Vec2,
    icon: Option<Icon>,
}

impl<'a> Button<'a> {
    pub fn new(label: &'a str, look: Look) -> Self {
        Self { label, look, size: vec2(0.0, if look == Look::Link { 20.0 } else { CONTROL_HEIGHT }), icon: None }
    }

    pub fn size(self, width: f32, height: f32) -> Self {
        Self { size: vec2(width, height), ..self }
    }

    /// After the label.
    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }
}

impl egui::Widget for Button<'_> {
    fn ui(self, ui: &mut Ui) -> Response {
        let colours = palette(ui);
        let (font, colour, padding) = match self.look {
            Look::Plain => (theme::regular(BODY), colours.text, 24.0),
            Look::Primary => (theme::bold(BODY), colours.on_accent, 24.0),
            Look::Quiet => (theme::regular(BODY), colours.muted, 20.0),
            Look::Link => (theme::bold(BODY), colours.accent, 0.0),
        };
        let icon_width = if self.icon.is_some() { 14.0 } else { 0.0 };
        let galley = elided(ui, self.label, font, colour, 330f32.max(self.size.x) - padding - icon_width);
        let (rect, response) = ui.allocate_exact_size(
            vec2(galley.size().x.ceil() + padding + icon_width, 0.0).max(self.size),
            Sense::click(),
        );
        response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), self.label));
        let (painter, is_hot) = (ui.painter(), response.hovered());
        let shade = if response.is_pointer_button_down_on() { 0.14 } else { f32::from(u8::from(is_hot)) * 0.06 };
        let (fill, stroke) = match self.look {
            Look::Plain => (colours.background.lerp_to_gamma(colours.text, shade), Stroke::new(1.0, colours.line)),
            Look::Primary => (colours.accent.lerp_to_gamma(colours.text, 2.0 * shade), Stroke::NONE),
            Look::Quiet => (colours.text.gamma_multiply(shade), Stroke::NONE),
            Look::Link => (Color32::TRANSPARENT, Stroke::NONE),
        };
        painter.rect(rect, RADIUS, fill, stroke, StrokeKind::Inside);
        let place = Rect::from_center_size(rect.center() - vec2(icon_width / 2.0, 0.0), galley.size());
        if self.look == Look::Link && is_hot {
            painter.hline(place.x_range(), place.bottom(), Stroke::new(1.0, colour));
        }
        if let Some(icon) = self.icon {
            icon.paint(painter, place.right_center() + vec2(9.0, 0.5), colour);
        }
        painter.galley(place.min, galley, colour);
        focus_ring(ui, &response);
        if self.look == Look::Link { response.on_hover_cursor(egui::CursorIcon::PointingHand) } else { response }
    }
}

pub fn button(ui: &mut Ui, label: &str) -> Response {
    ui.add(Button::new(label, Look::Plain))
}

pub fn link(ui: &mut Ui, label: &str) -> Response {
    ui.add(Button::new(label, Look::Link))
}

/// A button at a given place, for the parts that are painted by hand.
pub fn hit(
    ui: &Ui,
    rect: Rect,
    salt: impl std::hash::Hash + std::fmt::Debug,
    info: impl Fn() -> WidgetInfo,
) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(salt), Sense::click());
    response.widget_info(info);
    focus_ring(ui, &response);
    response
}

pub fn icon_button_at(ui: &Ui, rect: Rect, icon: Icon, label: &str, salt: u64) -> Response {
    let response = hit(ui, rect, (label, salt), || WidgetInfo::labeled(Role::Button, true, label));
    if response.hovered() {
        ui.painter().rect_filled(rect, RADIUS, palette(ui).text.gamma_multiply(0.08));
    }
    icon.paint(ui.painter(), rect.center(), palette(ui).muted);
    response.on_hover_text(label)
}

pub fn icon_button(ui: &mut Ui, icon: Icon, label: &str) -> Response {
    let (id, rect) = ui.allocate_space(Vec2::splat(CONTROL_HEIGHT));
    icon_button_at(ui, rect, icon, label, id.value())
}

pub fn icon(ui: &mut Ui, icon: Icon, colour: Color32) {
    let (_, rect) = ui.allocate_space(Vec2::splat(16.0));
    icon.paint(ui.painter(), rect.center(), colour);
}

/// A row of choices of which one is raised. Returns a response for each.
pub fn segments(ui: &mut Ui, width: f32, labels: &[&str], chosen: Option<usize>) -> Vec<Response> {
    let (colours, (id, whole)) = (palette(ui), ui.allocate_space(vec2(width, CONTROL_HEIGHT)));
    ui.painter().rect_filled(whole, RADIUS + 1, colours.line);
    let (inner, step) = (whole.shrink(2.0), (width - 4.0) / labels.len() as f32);
    let segment = |(index, label): (usize, &&str)| {
        let (rect, is_chosen) = (
            Rect::from_min_size(inner.min + vec2(step * index as f32, 0.0), vec2(step, inner.height())),
            chosen == Some(index),
        );
        if is_chosen {
            ui.painter().rect_filled(rect, RADIUS - 1, colours.background);
        }
        let response = hit(ui, rect, (id, index), || WidgetInfo::selected(Role::RadioButton, true, is_chosen, label));
        let font = if is_chosen { theme::bold(BODY) } else { theme::regular(BODY) };
        paint_text(
            ui,
            rect,
            Align::Center,
            label,
            font,
            if is_chosen || response.hovered() { colours.text } else { colours.muted },
        );
        response
    };
    labels.iter().enumerate().map(segment).collect()
}

/// [`segments`] that set a value. Says whether one was clicked.
pub fn choice<T: Copy + PartialEq>(ui: &mut Ui, width: f32, value: &mut T, options: &[(T, &str)]) -> bool {
    let labels: Vec<_> = options.iter().map(|option| option.1).collect();
    let responses = segments(ui, width, &labels, options.iter().position(|option| option.0 == *value));
    responses.iter().position(Response::clicked).map(|clicked| *value = options[clicked].0).is_some()
}

pub fn bar(ui: &Ui, rect: Rect, share: f32, colour: Color32) {
    let rect = Rect::from_center_size(rect.center(), vec2(rect.width(), 6.0));
    ui.painter().rect_filled(rect, 3, palette(ui).line);
    if share > 0.0 {
        ui.painter().rect_filled(rect.with_max_x(rect.left() + (rect.width() * share.min(1.0)).max(2.0)), 3, colour);
    }
}

pub fn checkbox(ui: &mut Ui, value: &mut bool, label: &str) -> Response {
    ui.scope(|ui| {
        let (colours, widgets) = (palette(ui), &mut ui.style_mut().visuals.widgets);
        widgets.inactive.bg_stroke.color = colours.muted.gamma_multiply(0.6);
        [&mut widgets.inactive, &mut widgets.hovered, &mut widgets.active]
            .into_iter()
            .for_each(|state| state.corner_radius = 4.into());
        ui.checkbox(value, label)
    })
    .inner
}

pub fn text_edit<'a>(text: &'a mut String, hint: &str, width: f32) -> TextEdit<'a> {
    TextEdit::singleline(text)
        .hint_text(hint.to_owned())
        .desired_width(width)
        .margin(Margin::symmetric(11, 7))
        .align(egui::Align2::LEFT_CENTER)
}

/// A text field whose hint is also its name.
pub fn field(ui: &mut Ui, text: &mut String, name: &str, width: f32) -> Response {
    ui.add(text_edit(text, name, width)).accessible_name(name)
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

/// A row of a fixed height. What `right` adds is laid out first, from the right; `left` gets the rest.
pub fn sides<T>(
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
pub fn banner(ui: &mut Ui, tone: Tone, text: &str, links: &[&str]) -> Option<usize> {
    let colours = palette(ui);
    let (fill, colour) =
        if tone == Tone::Warning { (colours.warning_fill, colours.warning) } else { (colours.selected, colours.text) };
    let mut clicked = None;
    Frame::new().fill(fill).corner_radius(RADIUS).inner_margin(Margin::symmetric(12, 0)).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 16.0;
        let add_links = |ui: &mut Ui, clicked: &mut Option<usize>| {
            for (index, label) in links.iter().enumerate().rev() {
                *clicked = link(ui, label).clicked().then_some(index).or(*clicked);
            }
        };
        sides(ui, 32.0, &mut clicked, add_links, |ui, _| drop(line(ui, RichText::new(text).color(colour))));
    });
    clicked
}

pub fn panel_frame(fill: Color32, horizontal: i8, vertical: i8) -> Frame {
    Frame::new().fill(fill).inner_margin(Margin::symmetric(horizontal, vertical))
}

/// Content of about `height` in the middle of the space that is left.
pub fn centred(ui: &mut Ui, height: f32, content: impl FnOnce(&mut Ui)) {
    ui.vertical_centered(|ui| {
        ui.set_max_width(ui.available_width().min(520.0));
        ui.add_space(((ui.available_height() - height) / 2.0).max(8.0));
        content(ui);
    });
}

/// Buttons side by side in the middle, the first one primary. Returns the number of the one clicked.
pub fn centred_buttons(ui: &mut Ui, labels: &[&str]) -> Option<usize> {
    let width = |label: &&str| elided(ui, label, theme::regular(BODY), Color32::PLACEHOLDER, f32::MAX).size().x + 32.0;
    let indent = (ui.available_width() - labels.iter().map(width).sum::<f32>() + 6.0) / 2.0;
    ui.horizontal(|ui| {
        ui.add_space(indent.max(0.0));
        let look = |index| if index == 0 { Look::Primary } else { Look::Plain };
        labels
            .iter()
            .enumerate()
            .filter(|(index, label)| ui.add(Button::new(label, look(*index))).clicked())
            .map(|(index, _)| index)
            .max()
    })
    .inner
}

/// An error as users should see it: a headline, the file and cause, and what to do.
pub fn explain(ui: &mut Ui, error: &crate::error::Error) {
    ui.label(strong(error.headline(), 17.0));
    if let Some(file) = &error.file {
        ui.label(RichText::new(file).weak());
    }
    ui.label(format!("{}.", crate::words::capitalised(&error.detail())));
    if let Some(remedy) = error.remedy() {
        ui.label(remedy);
    }
}
