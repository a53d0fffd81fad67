//! The tree as a treemap: area shows the packed size, colour the saving.

use egui::{Align, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::arrange::Tile;
use super::{Extras, Id, ROOT, TreeView};
use crate::text;
use crate::ui::command::{Actions, Command};
use crate::ui::widgets::theme::{self, BODY, MARGIN, SMALL, palette};
use crate::ui::widgets::{self, paint_text};

const TITLE_HEIGHT: f32 = 22.0;
/// For each of the map's colours, the saving in percent at which it begins, and its label.
const BANDS: [(u8, &str); 4] = [(0, "under 10%"), (10, "10–39%"), (40, "40–69%"), (70, "70% or more")];

fn band(percent_saved: u8) -> usize {
    BANDS.iter().rposition(|(from, _)| percent_saved >= *from).unwrap_or(0)
}

/// The squarified layout of Bruls, Huizing and van Wijk: fills strips along the shorter side for as
/// long as that keeps the tiles nearer to square. The weights go from large to small.
fn squarify(weights: &[f32], mut rest: Rect) -> Vec<Rect> {
    let scale = rest.area() / weights.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    let mut places = Vec::new();
    while places.len() < weights.len() {
        let (open, side) = (&weights[places.len()..], rest.size().min_elem().max(f32::EPSILON));
        let thickness = |count: usize| open[..count].iter().sum::<f32>() * scale / side;
        let worst = |count: usize| {
            let ratio = |weight: &f32| weight * scale / thickness(count).powi(2);
            open[..count].iter().map(ratio).fold(0.0, |worst: f32, ratio| worst.max(ratio).max(1.0 / ratio))
        };
        let count = (1..open.len()).find(|count| worst(count + 1) > worst(*count)).unwrap_or(open.len());
        let (across, along) = if rest.width() >= rest.height() { (0, 1) } else { (1, 0) };
        let mut corner = rest.min;
        for weight in &open[..count] {
            let mut size = egui::Vec2::splat(thickness(count));
            size[along] = weight * scale / thickness(count).max(f32::EPSILON);
            places.push(Rect::from_min_size(corner, size));
            corner[along] += size[along];
        }
        rest.min[across] += thickness(count);
    }
    places
}

fn place(tiles: &[Tile], area: Rect) -> impl Iterator<Item = (&Tile, Rect)> {
    let weights: Vec<_> = tiles.iter().map(|tile| tile.weight as f32).collect();
    tiles.iter().zip(squarify(&weights, area)).filter(|(_, rect)| rect.size().min_elem() > 2.5)
}

/// What the user did to a tile.
enum Gesture {
    Click(Id),
    DoubleClick(Id),
    Menu(Id),
}

impl TreeView {
    pub(super) fn show_map(&mut self, ui: &mut Ui, folder: Id, extras: &dyn Extras, actions: &mut Actions) {
        self.on_screen.clear();
        egui::Frame::new().inner_margin(egui::Margin { left: MARGIN, right: MARGIN, top: 0, bottom: 8 }).show(
            ui,
            |ui| {
                let mut go_to = None;
                let area_means = if extras.shows_packed() { "Area: packed size" } else { "Area: original size" };
                widgets::sides(
                    ui,
                    26.0,
                    |ui| drop(widgets::caption(ui, area_means)),
                    |ui| go_to = self.trail(ui, folder),
                );
                if extras.packed(self.figures(), ROOT).is_some() {
                    legend(ui);
                }
                let (area, map) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
                let mut gesture = None;
                for (tile, rect) in place(&self.shown.tiles, area) {
                    let has_room = !tile.inner.is_empty() && rect.width() > 70.0 && rect.height() > 60.0;
                    self.show_tile(ui, tile, rect.shrink(1.5), has_room, extras, &mut gesture);
                    let inside = rect.shrink(4.0).with_min_y(rect.top() + TITLE_HEIGHT + 2.0);
                    for (inner, rect) in place(if has_room { &tile.inner } else { &[] }, inside) {
                        // A click on a file in a folder's tile leads into that folder.
                        let leads_to = inner.node.filter(|id| self.tree().nodes[*id].is_folder()).or(tile.node);
                        let mut done = None;
                        self.show_tile(ui, inner, rect.shrink(1.0), false, extras, &mut done);
                        gesture = if let Some(Gesture::Click(_)) = done { leads_to.map(Gesture::Click) } else { done }
                            .or(gesture.take());
                    }
                }
                if self.shown.tiles.is_empty() && !self.is_arranging() {
                    ui.put(area, egui::Label::new(egui::RichText::new("Nothing here takes any space").weak()));
                }
                let menu_place = ui.ctx().pointer_latest_pos().filter(|_| matches!(gesture, Some(Gesture::Menu(_))));
                match gesture {
                    Some(Gesture::Click(id)) if self.tree().nodes[id].is_folder() => go_to = Some(id),
                    Some(Gesture::DoubleClick(id))
                        if self.single() == Some(id) && !self.tree().nodes[id].is_folder() =>
                    {
                        actions.run(Command::OpenEntry)
                    }
                    Some(Gesture::Click(id) | Gesture::Menu(id)) => self.select_only(Some(id)),
                    Some(Gesture::DoubleClick(_)) | None => {}
                }
                self.context_menu(ui, &map, menu_place, extras, actions);
                let is_free = !ui.ctx().text_edit_focused() && ui.memory(|memory| memory.top_modal_layer().is_none());
                if is_free && ui.input(|input| input.key_pressed(egui::Key::Backspace)) {
                    go_to = Some(self.tree().nodes[folder].parent());
                }
                if go_to.is_some() {
                    (self.query.map, self.is_stale) = (go_to, true);
                    self.select_only(None);
                }
            },
        );
    }

    /// The way down to the folder, as links. Returns the one that was clicked.
    fn trail(&self, ui: &mut Ui, folder: Id) -> Option<Id> {
        let name = |id: Id| if id == ROOT { "Everything".into() } else { text::escaped(self.tree().name(id)) };
        let mut above: Vec<_> =
            self.tree().ancestry(folder).skip(1).take(if ui.available_width() > 400.0 { 2 } else { 0 }).collect();
        above.extend((folder != ROOT).then_some(ROOT));
        let mut clicked = None;
        for id in above.into_iter().rev() {
            clicked = widgets::link(ui, &name(id)).clicked().then_some(id).or(clicked);
            ui.weak("›");
        }
        widgets::line(ui, widgets::strong(name(folder), BODY));
        clicked
    }

    fn show_tile(
        &self,
        ui: &Ui,
        tile: &Tile,
        rect: Rect,
        is_frame: bool,
        extras: &dyn Extras,
        gesture: &mut Option<Gesture>,
    ) {
        let (colours, painter) = (palette(ui), ui.painter());
        let Some(id) = tile.node else {
            painter.rect(rect, 3, colours.panel, Stroke::new(1.0, colours.line), StrokeKind::Inside);
            if rect.width() > 60.0 && rect.height() > 20.0 {
                paint_text(ui, rect.shrink(4.0), Align::Center, "Smaller items", theme::regular(SMALL), colours.muted);
            }
            return;
        };
        let (node, name) = (&self.tree().nodes[id], text::escaped(self.tree().name(id)));
        let saved = node
            .size
            .zip(extras.packed(self.figures(), id))
            .map_or(0, |(size, packed)| text::percent_saved(size, packed));
        let response = widgets::hit(ui, rect, ("tile", id), || {
            WidgetInfo::labeled(Role::Button, true, format!("{name} in the map"))
        });
        let (fill, ink) =
            if is_frame { (colours.panel, colours.text) } else { (colours.map[band(saved)], colours.on_map) };
        let is_marked = self.selected[id] || response.hovered();
        let stroke = if is_marked {
            Stroke::new(2.0, colours.accent)
        } else {
            Stroke::new(f32::from(u8::from(is_frame)), colours.line)
        };
        painter.rect(rect, 3, fill, stroke, StrokeKind::Inside);
        let title = rect.shrink2(vec2(6.0, 0.0)).with_max_y(rect.top() + TITLE_HEIGHT);
        if rect.width() > 44.0 && rect.height() > TITLE_HEIGHT {
            let font = if node.is_folder() { theme::bold(SMALL) } else { theme::regular(SMALL) };
            let (place, _) = widgets::paint_name(ui, title, &name, font, ink);
            let figure =
                if is_frame { title.with_min_x(place.right() + 8.0) } else { title.translate(vec2(0.0, 15.0)) };
            if figure.bottom() < rect.bottom() && figure.width() > 44.0 {
                paint_text(ui, figure, Align::Min, &text::size(tile.weight), theme::regular(SMALL), ink);
            }
        }
        match () {
            () if response.double_clicked() => *gesture = Some(Gesture::DoubleClick(id)),
            () if response.clicked() => *gesture = Some(Gesture::Click(id)),
            () if response.secondary_clicked() => *gesture = Some(Gesture::Menu(id)),
            () => {}
        }
        response.on_hover_ui_at_pointer(|ui| {
            ui.label(widgets::strong(text::escaped(&self.tree().path(id)), BODY));
            ui.add(egui::Label::new(self.cells(id, extras).sentence()).extend());
        });
    }
}

fn legend(ui: &mut Ui) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        widgets::caption(ui, "Saved:");
        for ((_, label), colour) in BANDS.into_iter().zip(palette(ui).map) {
            let (_, place) = ui.allocate_space(vec2(14.0, 10.0));
            ui.painter().rect_filled(place.with_min_x(place.left() + 4.0), 2, colour);
            widgets::caption(ui, label);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_fill_the_area_in_proportion_without_overlap() {
        let (weights, area) =
            ([60.0, 20.0, 10.0, 5.0, 3.0, 1.0, 1.0], Rect::from_min_size(egui::pos2(10.0, 20.0), vec2(400.0, 250.0)));
        let places = squarify(&weights, area);
        for (index, (place, weight)) in places.iter().zip(weights).enumerate() {
            assert!((place.area() - weight * 1000.0).abs() < 1.0 && area.expand(0.01).contains_rect(*place));
            assert!(places[..index].iter().all(|other| !other.shrink(0.01).intersects(*place)));
        }
    }
}
