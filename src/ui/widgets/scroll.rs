//! Options that scroll, with a sign of those that are out of sight.

use egui::{Align, Color32, Rect, Role, ScrollArea, Sense, Stroke, Ui, WidgetInfo, vec2};

use super::focus::scroll_to_focus;
use super::icons::Icon;
use super::paint_text;
use super::theme::{self, SMALL, palette};
use crate::text::say;

const SIGN_HEIGHT: f32 = 22.0;

/// `fill` is the colour behind the content.
pub fn scroll_with_sign(ui: &mut Ui, area: ScrollArea, fill: Color32, content: impl FnOnce(&mut Ui)) {
    let wanted_step = ui.scope_id().with("wanted-step");
    let shown = area.show(ui, |ui| {
        if let Some(step) = ui.data_mut(|data| data.remove_temp::<f32>(wanted_step)) {
            ui.scroll_with_delta(vec2(0.0, -step));
        }
        content(ui);
        scroll_to_focus(ui);
    });
    let view = shown.inner_rect;
    let hidden = shown.content_size.y - view.height() - shown.state.clamped_offset().y;
    // Less than this is only the margin under the last option.
    if hidden < 10.0 {
        return;
    }
    let colours = palette(ui);
    let sign = Rect::from_x_y_ranges(view.x_range(), view.bottom() - SIGN_HEIGHT..=view.bottom() + 3.0);
    // Tab needs no stop here, since it scrolls by itself.
    let response = ui.interact(sign, shown.id.with("sign"), Sense::CLICK);
    let label = say!("window-more-below");
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &label));
    ui.painter().rect_filled(sign, 0, fill);
    ui.painter().hline(sign.x_range(), sign.top(), Stroke::new(1.0, colours.line));
    let (place, _) = paint_text(ui, sign, Align::Center, &label, theme::bold(SMALL), colours.accent);
    Icon::Down.paint(ui.painter(), place.right_center() + vec2(9.0, 0.5), colours.accent);
    if response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
        ui.data_mut(|data| data.insert_temp(wanted_step, hidden.min(view.height() - 2.0 * SIGN_HEIGHT)));
    }
}

/// Scrolls to fields that have the keyboard whenever they grow or move, or their room changes.
pub fn keep_in_view(ui: &Ui, fields: egui::Rect, has_focus: bool, salt: &str) {
    /// Clear of the sign that there is more below.
    const MARGIN: f32 = 28.0;
    let layout = [fields.top() - ui.min_rect().top(), fields.height(), ui.clip_rect().height()];
    let now = has_focus.then(|| layout.map(|length| length.round() as i32));
    let id = ui.scope_id().with(("fields-in-view", salt));
    let before = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), now));
    if has_focus && before != now {
        ui.scroll_to_rect_animation(
            fields.expand2(egui::vec2(0.0, MARGIN)),
            None,
            egui::style::ScrollAnimation::none(),
        );
    }
}
