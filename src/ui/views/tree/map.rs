//! The tree as a treemap: area shows the packed size, colour the saving.

use egui::{Align, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::arrange::Tile;
use super::{TreeOwner, TreeView};
use crate::text::{self, say};
use crate::ui::action::Actions;
use crate::ui::command::Command;
use crate::ui::tree::{Id, ROOT};
use crate::ui::widgets::theme::{self, BODY, MARGIN, SMALL, palette};
use crate::ui::widgets::{self, paint_text};

const TITLE_HEIGHT: f32 = 22.0;
/// For each of the map's colours, the saving in percent at which it begins.
const BANDS: [u8; 4] = [0, 10, 40, 70];

fn band(percent_saved: u8) -> usize {
    BANDS.iter().rposition(|from| percent_saved >= *from).unwrap_or(0)
}

fn band_label(band: usize) -> String {
    match (BANDS[band], BANDS.get(band + 1)) {
        (0, Some(next)) => say!("map-legend-under", percent = next),
        (from, Some(next)) => say!("map-legend-between", from = from, to = next - 1),
        (from, None) => say!("map-legend-from", percent = from),
    }
}

/// The squarified layout of Bruls, Huizing and van Wijk: fills strips along the shorter side for as
/// long as that keeps the tiles nearer to square. The weights go from large to small.
fn squarify(weights: &[f32], mut rest: Rect) -> Vec<Rect> {
    let scale = rest.area() / weights.iter().sum::<f32>().max(f32::MIN_POSITIVE);
    let mut places = Vec::new();
    while places.len() < weights.len() {
        let open = &weights[places.len()..];
        let side = rest.size().min_elem().max(f32::EPSILON);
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

#[derive(Clone, Copy, PartialEq, Eq)]
enum TileStyle {
    Filled,
    /// A folder, around the tiles of what is in it.
    Frame,
}

impl TreeView {
    pub(super) fn show_map(&mut self, ui: &mut Ui, folder: Id, owner: &dyn TreeOwner, actions: &mut Actions) {
        self.on_screen.clear();
        let margin = egui::Margin { left: MARGIN, right: MARGIN, top: 0, bottom: 8 };
        egui::Frame::new().inner_margin(margin).show(ui, |ui| self.map_content(ui, folder, owner, actions));
    }

    fn map_content(&mut self, ui: &mut Ui, folder: Id, owner: &dyn TreeOwner, actions: &mut Actions) {
        let mut go_to = None;
        let area_means = if owner.shows_packed() { say!("map-area-packed") } else { say!("map-area-original") };
        widgets::sides(ui, 26.0, |ui| drop(widgets::caption(ui, area_means)), |ui| go_to = self.trail(ui, folder));
        if owner.packed(self.packed_sizes(), ROOT).is_some() {
            legend(ui);
        }
        let (area, map) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        let gesture = self.show_tiles(ui, area, owner);
        if self.shown.tiles.is_empty() && !self.is_arranging() {
            ui.put(area, egui::Label::new(egui::RichText::new(say!("map-empty")).weak()));
        }
        let mut menu_place = None;
        match gesture {
            Some(Gesture::Click(id)) if self.tree().nodes[id].is_folder() => go_to = Some(id),
            Some(Gesture::Click(id)) => self.select_only(Some(id)),
            Some(Gesture::DoubleClick(id)) if self.single() == Some(id) && !self.tree().nodes[id].is_folder() => {
                actions.run(Command::OpenEntry);
            }
            Some(Gesture::Menu(id)) => {
                self.select_only(Some(id));
                menu_place = ui.ctx().pointer_latest_pos();
            }
            Some(Gesture::DoubleClick(_)) | None => {}
        }
        self.context_menu(ui, &map, menu_place, owner, actions);
        let is_free = !ui.ctx().text_edit_focused() && ui.memory(|memory| memory.top_modal_layer().is_none());
        if is_free && ui.input(|input| input.key_pressed(egui::Key::Backspace)) {
            go_to = Some(self.tree().nodes[folder].parent());
        }
        if go_to.is_some() {
            self.query.map = go_to;
            self.is_stale = true;
            self.select_only(None);
        }
    }

    fn show_tiles(&self, ui: &Ui, area: Rect, owner: &dyn TreeOwner) -> Option<Gesture> {
        let mut gesture = None;
        for (tile, rect) in place(&self.shown.tiles, area) {
            let has_room = !tile.inner.is_empty() && rect.width() > 70.0 && rect.height() > 60.0;
            let style = if has_room { TileStyle::Frame } else { TileStyle::Filled };
            if let Some(made) = self.show_tile(ui, tile, rect.shrink(1.5), style, owner) {
                gesture = Some(made);
            }
            if !has_room {
                continue;
            }
            let inside = rect.shrink(4.0).with_min_y(rect.top() + TITLE_HEIGHT + 2.0);
            for (inner, rect) in place(&tile.inner, inside) {
                match self.show_tile(ui, inner, rect.shrink(1.0), TileStyle::Filled, owner) {
                    // A click on a file in a folder's tile leads into that folder.
                    Some(Gesture::Click(id)) if !self.tree().nodes[id].is_folder() => {
                        gesture = tile.node.map(Gesture::Click)
                    }
                    Some(made) => gesture = Some(made),
                    None => {}
                }
            }
        }
        gesture
    }

    /// The way down to the folder, as links. Returns the one that was clicked.
    fn trail(&self, ui: &mut Ui, folder: Id) -> Option<Id> {
        let name = |id: Id| if id == ROOT { say!("map-top").into() } else { text::escaped(self.tree().name(id)) };
        let mut above: Vec<_> =
            self.tree().ancestry(folder).skip(1).take(if ui.available_width() > 400.0 { 2 } else { 0 }).collect();
        if folder != ROOT {
            above.push(ROOT);
        }
        let mut clicked = None;
        for id in above.into_iter().rev() {
            if widgets::link(ui, &name(id)).clicked() {
                clicked = Some(id);
            }
            ui.weak("›");
        }
        widgets::line(ui, widgets::strong(name(folder), BODY));
        clicked
    }

    fn show_tile(&self, ui: &Ui, tile: &Tile, rect: Rect, style: TileStyle, owner: &dyn TreeOwner) -> Option<Gesture> {
        let is_frame = style == TileStyle::Frame;
        let colours = palette(ui);
        let painter = ui.painter();
        let Some(id) = tile.node else {
            painter.rect(rect, 3, colours.panel, Stroke::new(1.0, colours.line), StrokeKind::Inside);
            if rect.width() > 60.0 && rect.height() > 20.0 {
                paint_text(
                    ui,
                    rect.shrink(4.0),
                    Align::Center,
                    &say!("map-smaller-items"),
                    theme::regular(SMALL),
                    colours.muted,
                );
            }
            return None;
        };
        let node = &self.tree().nodes[id];
        let name = text::escaped(self.tree().name(id));
        let saved = node
            .size
            .zip(owner.packed(self.packed_sizes(), id))
            .map_or(0, |(size, packed)| text::percent_saved(size, packed));
        let response = widgets::click_area(ui, rect, ("tile", id), || {
            WidgetInfo::labeled(Role::Button, true, say!("map-tile", name = name))
        });
        let (fill, ink) =
            if is_frame { (colours.panel, colours.text) } else { (colours.map[band(saved)], colours.on_map) };
        let is_marked = self.selected[id] || response.hovered();
        let stroke = if is_marked {
            Stroke::new(2.0, colours.accent)
        } else {
            Stroke::new(if is_frame { 1.0 } else { 0.0 }, colours.line)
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
        let response = response.on_hover_ui_at_pointer(|ui| {
            ui.label(widgets::strong(text::escaped(&self.tree().path(id)), BODY));
            ui.add(egui::Label::new(self.cells(id, owner).sentence()).extend());
        });
        if response.double_clicked() {
            Some(Gesture::DoubleClick(id))
        } else if response.clicked() {
            Some(Gesture::Click(id))
        } else if response.secondary_clicked() {
            Some(Gesture::Menu(id))
        } else {
            None
        }
    }
}

fn legend(ui: &mut Ui) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        widgets::caption(ui, say!("map-legend"));
        for (band, colour) in palette(ui).map.into_iter().enumerate() {
            let (_, place) = ui.allocate_space(vec2(14.0, 10.0));
            ui.painter().rect_filled(place.with_min_x(place.left() + 4.0), 2, colour);
            widgets::caption(ui, band_label(band));
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_fill_the_area_in_proportion_without_overlap() {
        let weights = [60.0, 20.0, 10.0, 5.0, 3.0, 1.0, 1.0];
        let area = Rect::from_min_size(egui::pos2(10.0, 20.0), vec2(400.0, 250.0));
        let places = squarify(&weights, area);
        for (index, (place, weight)) in places.iter().zip(weights).enumerate() {
            assert!((place.area() - weight * 1000.0).abs() < 1.0 && area.expand(0.01).contains_rect(*place));
            assert!(places[..index].iter().all(|other| !other.shrink(0.01).intersects(*place)));
        }
    }
}
