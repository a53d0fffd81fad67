//! Dragging rows onto a folder or out of the window, and finding the folder that is under the pointer.

use egui::{Align, CursorIcon, Key, Order, Pos2, Rect, Stroke, StrokeKind, Ui, vec2};

use super::{TreeOwner, TreeView};
use crate::text::{self, say};
use crate::ui::action::{Action, Actions};
use crate::ui::tree::{Id, ROOT, Rearrangement};
use crate::ui::widgets;
use crate::ui::widgets::theme::{self, BODY, RADIUS, ROW_HEIGHT, palette};

/// A closed folder opens once rows have been held over it for this many seconds.
const OPENS_AFTER: f64 = 0.8;
/// Points a second, while rows are held at the list's upper or lower edge.
const SCROLL_SPEED: f32 = 500.0;

pub struct Drag {
    /// The row that was taken hold of.
    held: Id,
    /// The folder under the pointer, and since when.
    over: Option<(Id, f64)>,
}

impl TreeView {
    /// The folder that something would go into if it were dropped here. Beside the rows, that is the top.
    pub fn folder_at(&self, pointer: Pos2) -> Id {
        if !self.area.is_some_and(|area| area.contains(pointer)) {
            return ROOT;
        }
        if let Some(folder) = self.query.map {
            return self.tree().nearest_folder(folder);
        }
        let under = self.rows_on_screen().find(|(_, rect)| rect.contains(pointer));
        under.map_or(ROOT, |(id, _)| self.tree().nearest_folder(id))
    }

    /// The top of the list or the map, as it was last drawn.
    pub fn top(&self) -> Option<f32> {
        self.area.map(|area| area.top())
    }

    /// Where a folder's row is, if it is on screen.
    pub fn row_of(&self, folder: Id) -> Option<Rect> {
        self.rows_on_screen().find(|(id, _)| *id == folder).map(|(_, rect)| rect)
    }

    fn rows_on_screen(&self) -> impl Iterator<Item = (Id, Rect)> {
        let list = self.area.filter(|_| self.query.map.is_none());
        let under_header = list.map_or(Rect::NOTHING, |area| area.with_min_y(area.top() + super::list::HEADER_HEIGHT));
        self.on_screen.iter().enumerate().filter_map(move |(row, id)| {
            let top = self.first_row_top + row as f32 * ROW_HEIGHT;
            let rect = Rect::from_x_y_ranges(under_header.x_range(), top..=top + ROW_HEIGHT).intersect(under_header);
            rect.is_positive().then_some((*id, rect))
        })
    }

    pub(super) fn begin_drag(&mut self, row: usize) {
        let held = self.shown.rows[row] as Id;
        if !self.selected[held] {
            self.go_to_row(row, egui::Modifiers::NONE, super::keys::Step::Move);
        }
        if !self.tree().nodes[held].is_removed() {
            self.drag = Some(Drag { held, over: None });
        }
    }

    pub(super) fn scroll_with_drag(&self, ui: &Ui, rows: Rect) {
        let Some(pointer) = ui.ctx().pointer_latest_pos().filter(|at| self.drag.is_some() && rows.contains(*at)) else {
            return;
        };
        let step = SCROLL_SPEED * ui.input(|input| input.stable_dt).min(0.1);
        if pointer.y < rows.top() + ROW_HEIGHT / 2.0 {
            ui.scroll_with_delta(vec2(0.0, step));
        } else if pointer.y > rows.bottom() - ROW_HEIGHT / 2.0 {
            ui.scroll_with_delta(vec2(0.0, -step));
        }
    }

    /// Whether the selection can go into `folder`, and would then be somewhere else.
    fn takes_selection(&self, folder: Id, held: Id) -> bool {
        let tree = self.tree();
        tree.nodes[held].parent() != folder && !tree.ancestry(folder).any(|above| self.selected[above])
    }

    pub(super) fn follow_drag(&mut self, ui: &Ui, owner: &dyn TreeOwner, actions: &mut Actions) {
        let Some(Drag { held, over }) = self.drag.take() else { return };
        let ctx = ui.ctx();
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            return;
        }
        let is_held = ui.input(|input| input.pointer.primary_down());
        if is_held && crate::ui::transfer::pointer::has_left(ctx) {
            return actions.push(Action::RowsLeft);
        }
        let (Some(pointer), Some(area)) = (ctx.pointer_interact_pos(), self.area) else { return };
        let folder = Some(self.folder_at(pointer)).filter(|_| area.contains(pointer));
        let target = folder.filter(|folder| self.takes_selection(*folder, held)).zip(owner.changeable_tab());
        if !is_held {
            if let Some((folder, tab)) = target {
                let change = Rearrangement::Move { selected: self.selected(), folder: self.tree().path(folder) };
                actions.push(Action::Rearrange(tab, change));
            }
            return;
        }
        let target = target.map(|(folder, _)| folder);
        let now = ui.input(|input| input.time);
        let over = target.map(|folder| over.filter(|(before, _)| *before == folder).unwrap_or((folder, now)));
        if let Some((folder, _)) = over.filter(|(folder, since)| *folder != ROOT && now - since > OPENS_AFTER) {
            self.unfold(folder);
        }
        self.drag = Some(Drag { held, over });
        crate::ui::transfer::pointer::note_may_leave(ctx);
        self.paint_drag(ui, held, target, pointer, area);
        ctx.set_cursor_icon(CursorIcon::Grabbing);
        ctx.request_repaint_after(std::time::Duration::from_millis(30));
    }

    fn paint_drag(&self, ui: &Ui, held: Id, target: Option<Id>, pointer: Pos2, area: Rect) {
        let colours = palette(ui);
        let name = |id: Id| text::escaped(self.tree().name(id)).into_owned();
        let text = match (self.selected_count, target) {
            (1, None) => name(held),
            (1, Some(ROOT)) => say!("tree-move-one-to-top", name = name(held)),
            (1, Some(folder)) => say!("tree-move-one-into", name = name(held), folder = name(folder)),
            (count, None) => say!("window-items", count = count),
            (count, Some(ROOT)) => say!("tree-move-several-to-top", count = count),
            (count, Some(folder)) => say!("tree-move-several-into", count = count, folder = name(folder)),
        };
        if let Some(outline) = target.and_then(|folder| self.row_of(folder).or((folder == ROOT).then_some(area))) {
            ui.painter().rect_stroke(outline.shrink(1.0), RADIUS, Stroke::new(2.0, colours.accent), StrokeKind::Inside);
        }
        let plate = egui::Area::new(egui::Id::unique("dragged-rows")).order(Order::Tooltip).interactable(false);
        plate.fade_in(false).fixed_pos(pointer + vec2(14.0, 14.0)).show(ui.ctx(), |ui| {
            let width = widgets::elided(ui, &text, theme::regular(BODY), colours.text, 360.0).size().x;
            let (rect, response) = ui.allocate_exact_size(vec2(width + 22.0, 28.0), egui::Sense::hover());
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Status, true, &text));
            ui.painter().rect(rect, RADIUS, colours.background, Stroke::new(1.0, colours.line), StrokeKind::Inside);
            widgets::paint_text(ui, rect.shrink(10.0), Align::Min, &text, theme::regular(BODY), colours.text);
        });
    }
}
