//! Buttons, choices and fields. Each has a name for screen readers and shows its focus.

use egui::{
    Align, Color32, Margin, Rect, Response, Role, Sense, Stroke, StrokeKind, TextEdit, Ui, Vec2, WidgetInfo, vec2,
};

use super::{elided, paint_text};
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, BODY, CONTROL_HEIGHT, RADIUS, palette};

fn focus_ring(ui: &Ui, response: &Response) {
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
    widest: f32,
    icon: Option<Icon>,
}

impl<'a> Button<'a> {
    pub fn new(label: &'a str, look: Look) -> Self {
        let size = vec2(0.0, if look == Look::Link { 20.0 } else { CONTROL_HEIGHT });
        Self { label, look, size, widest: 330.0, icon: None }
    }

    pub fn size(self, width: f32, height: f32) -> Self {
        Self { size: vec2(width, height), ..self }
    }

    /// A longer label is cut short.
    pub fn at_most(self, widest: f32) -> Self {
        Self { widest, ..self }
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
        let galley = elided(ui, self.label, font, colour, self.widest.max(self.size.x) - padding - icon_width);
        let (rect, response) = ui.allocate_exact_size(
            vec2(galley.size().x.ceil() + padding + icon_width, 0.0).max(self.size),
            Sense::click(),
        );
        response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), self.label));
        let painter = ui.painter();
        let is_hot = response.hovered();
        let shade = if response.is_pointer_button_down_on() {
            0.14
        } else if is_hot {
            0.06
        } else {
            0.0
        };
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

/// What a link takes in a row, with the space before it.
pub fn link_width(ui: &Ui, label: &str) -> f32 {
    elided(ui, label, theme::bold(BODY), Color32::PLACEHOLDER, f32::INFINITY).size().x.ceil()
        + ui.spacing().item_spacing.x
}

pub fn link(ui: &mut Ui, label: &str) -> Response {
    ui.add(Button::new(label, Look::Link))
}

/// A button at a given place, for the parts that are painted by hand.
pub fn click_area(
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
    let response = click_area(ui, rect, (label, salt), || WidgetInfo::labeled(Role::Button, true, label));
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
    let colours = palette(ui);
    let (id, whole) = ui.allocate_space(vec2(width, CONTROL_HEIGHT));
    ui.painter().rect_filled(whole, RADIUS + 1, colours.line);
    let inner = whole.shrink(2.0);
    let step = (width - 4.0) / labels.len() as f32;
    let segment = |(index, label): (usize, &&str)| {
        let rect = Rect::from_min_size(inner.min + vec2(step * index as f32, 0.0), vec2(step, inner.height()));
        let is_chosen = chosen == Some(index);
        if is_chosen {
            ui.painter().rect_filled(rect, RADIUS - 1, colours.background);
        }
        let response =
            click_area(ui, rect, (id, index), || WidgetInfo::selected(Role::RadioButton, true, is_chosen, label));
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
pub fn choice<T: Copy + PartialEq>(ui: &mut Ui, width: f32, value: &mut T, options: &[(T, impl AsRef<str>)]) -> bool {
    let labels: Vec<_> = options.iter().map(|option| option.1.as_ref()).collect();
    let responses = segments(ui, width, &labels, options.iter().position(|option| option.0 == *value));
    let Some(clicked) = responses.iter().position(Response::clicked) else { return false };
    *value = options[clicked].0;
    true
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
        let colours = palette(ui);
        let widgets = &mut ui.style_mut().visuals.widgets;
        widgets.inactive.bg_stroke.color = colours.muted.gamma_multiply(0.6);
        for state in [&mut widgets.inactive, &mut widgets.hovered, &mut widgets.active] {
            state.corner_radius = 4.into();
        }
        ui.checkbox(value, label)
    })
    .inner
}

pub fn text_edit<'a>(text: &'a mut String, hint: &str, width: f32) -> TextEdit<'a> {
    TextEdit::singleline(text)
        // By its place alone, it would lose the keyboard whenever something above it comes or goes.
        .id_salt(hint)
        .hint_text(hint.to_owned())
        .desired_width(width)
        .margin(Margin::symmetric(11, 7))
        .align(egui::Align2::LEFT_CENTER)
}

/// A text field whose hint is also its name.
pub fn field(ui: &mut Ui, text: &mut String, name: &str, width: f32) -> Response {
    ui.add(text_edit(text, name, width)).accessible_name(name)
}
