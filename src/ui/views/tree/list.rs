//! The tree as a table. Only the rows on screen are laid out.

use egui::{Align, EventFilter, Popup, Rangef, Rect, Role, ScrollArea, Sense, Stroke, Ui, WidgetInfo, vec2};

use super::{Column, TreeOwner, TreeView};
use crate::text::say;
use crate::ui::action::Actions;
use crate::ui::tree::Id;
use crate::ui::widgets;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{self, MARGIN, ROW_HEIGHT, SMALL, palette};

pub const HEADER_HEIGHT: f32 = 28.0;

/// Where each column lies. Those that there is no room or no data for are `None`.
pub struct Columns {
    pub name: Rangef,
    pub size: Rangef,
    pub packed: Option<Rangef>,
    pub saved: Option<Rangef>,
    pub modified: Option<Rangef>,
}

impl Columns {
    fn new(whole: Rangef, owner: &dyn TreeOwner) -> Self {
        let has_packed_sizes = !owner.shows_dates() || owner.shows_packed();
        let mut right = whole.max - f32::from(MARGIN);
        let is_narrow = whole.span() < 560.0;
        let mut take = |width: f32, gap: f32| {
            right -= width + gap;
            Rangef::new(right + gap, right + gap + width)
        };
        let has_room = whole.span() >= if has_packed_sizes { 640.0 } else { 400.0 };
        let modified = (owner.shows_dates() && has_room).then(|| take(84.0, 8.0));
        let saved =
            has_packed_sizes.then(|| take(if is_narrow { 126.0 } else { 144.0 }, if is_narrow { 12.0 } else { 22.0 }));
        // Where the names would be left with no room, Saved says enough.
        let packed = (has_packed_sizes && owner.shows_packed() && whole.span() >= 500.0)
            .then(|| take(crate::text::room(if is_narrow { 70.0 } else { 84.0 }), 4.0));
        let size = take(60.0, 6.0);
        Self { name: Rangef::new(whole.min + f32::from(MARGIN), right), size, packed, saved, modified }
    }
}

/// What a screen reader calls a column's heading.
fn sort_label(column: Column) -> String {
    match column {
        Column::Name => say!("tree-sort-by-name"),
        Column::Size => say!("tree-sort-by-size"),
        Column::Packed => say!("tree-sort-by-packed"),
        Column::Saved => say!("tree-sort-by-saved"),
        Column::Modified => say!("tree-sort-by-modified"),
    }
}

impl TreeView {
    fn header(&mut self, ui: &mut Ui, columns: &Columns) {
        let colours = palette(ui);
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), HEADER_HEIGHT));
        ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, Stroke::new(1.0, colours.line));
        let cells = [
            (Column::Name, say!("tree-column-name"), Some(columns.name), Align::Min),
            (Column::Size, say!("tree-column-size"), Some(columns.size), Align::Max),
            (Column::Packed, say!("tree-column-packed"), columns.packed, Align::Max),
            (Column::Saved, say!("tree-column-saved"), columns.saved, Align::Min),
            (Column::Modified, say!("tree-column-modified"), columns.modified, Align::Max),
        ];
        for (column, label, span, align) in cells {
            let Some(span) = span else { continue };
            let mut cell = Rect::from_x_y_ranges(span, rect.y_range().shrink(3.0));
            let response =
                widgets::click_area(ui, cell, column, || WidgetInfo::labeled(Role::Button, true, sort_label(column)));
            if response.clicked() {
                self.query.descending =
                    if self.query.column == column { !self.query.descending } else { column != Column::Name };
                self.query.column = column;
                self.is_stale = true;
            }
            let is_sorted = self.query.column == column;
            let colour = if response.hovered() { colours.text } else { colours.muted };
            cell.max.x -= if is_sorted { 11.0 } else { 0.0 };
            let (place, _) = widgets::paint_text(ui, cell, align, &label, theme::regular(SMALL), colour);
            if is_sorted {
                let arrow = if self.query.descending { Icon::Down } else { Icon::Up };
                arrow.paint(ui.painter(), place.right_center() + vec2(7.5, 0.0), colour);
            }
        }
    }

    pub(super) fn show_list(&mut self, ui: &mut Ui, owner: &dyn TreeOwner, actions: &mut Actions) {
        ui.spacing_mut().item_spacing.y = 0.0;
        let columns = Columns::new(ui.available_rect_before_wrap().x_range(), owner);
        self.header(ui, &columns);
        let area = ui.available_rect_before_wrap();
        let list = ui.interact(area, ui.scope_id().with("list"), Sense::click());
        list.widget_info(|| WidgetInfo::labeled(Role::Tree, true, say!("tree-files")));
        let filter = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(list.id, filter));
        if list.clicked_by(egui::PointerButton::Primary) {
            self.select_only(None);
        }
        let keyboard_is_elsewhere = ui.memory(|memory| memory.focused().is_some_and(|id| id != list.id));
        let has_keys = !keyboard_is_elsewhere
            && ui.memory(|memory| memory.top_modal_layer().is_none())
            && !Popup::is_any_open(ui.ctx())
            && self.drag.is_none();
        let mut wants_menu =
            has_keys && self.take_keys(ui, ((area.height() / ROW_HEIGHT) as usize).max(2) - 1, actions);
        self.keyboard_was_elsewhere = keyboard_is_elsewhere;
        let mut menu_place = None;

        self.on_screen.clear();
        ScrollArea::vertical().auto_shrink(false).animated(false).show_viewport(ui, |ui, viewport| {
            ui.set_height(self.shown.rows.len().max(self.rows_before) as f32 * ROW_HEIGHT);
            self.scroll_with_drag(ui, area);
            // Rows are placed from the top of the screen: far down a long list, `f32` no longer holds whole points.
            let height = f64::from(ROW_HEIGHT);
            let offset = f64::from(viewport.min.y.max(0.0));
            let top_of = |row: usize| area.top() + (row as f64 * height - offset) as f32;
            if let Some(top) = self.scroll_to.take().map(top_of) {
                ui.scroll_with_delta(vec2(
                    0.0,
                    (area.top() - top).max(0.0) + (area.bottom() - top - ROW_HEIGHT).min(0.0),
                ));
            }
            let first = (offset / height) as usize;
            self.first_row_top = top_of(first);
            for row in first..self.shown.rows.len().min(first + (area.height() / ROW_HEIGHT) as usize + 2) {
                let id = self.shown.rows[row] as Id;
                let rect = Rect::from_x_y_ranges(area.x_range(), top_of(row)..=top_of(row) + ROW_HEIGHT);
                let (response, on_arrow) = self.show_row(ui, rect, id, &columns, owner);
                self.on_screen.push(id);
                if self.cursor_row == Some(row) && wants_menu {
                    menu_place = Some(rect.left_bottom() + vec2(60.0, 0.0));
                }
                if (response.clicked() && on_arrow) || (response.double_clicked() && self.selected[id]) {
                    self.activate(id, actions);
                } else if response.clicked() || (response.secondary_clicked() && !self.selected[id]) {
                    self.go_to_row(row, ui.input(|input| input.modifiers), super::keys::Step::Click);
                }
                if response.drag_started_by(egui::PointerButton::Primary) {
                    self.begin_drag(row);
                }
                if response.clicked() || response.secondary_clicked() {
                    list.request_focus();
                    wants_menu |= response.secondary_clicked();
                }
            }
        });
        if wants_menu || list.secondary_clicked() {
            menu_place = Some(menu_place.or(ui.ctx().pointer_latest_pos()).unwrap_or(area.center()));
        }
        self.context_menu(ui, &list, menu_place, owner, actions);
        if self.shown.rows.is_empty() && !self.is_arranging() && self.shown.is_flat {
            ui.put(
                area.with_max_y(area.top() + 90.0),
                egui::Label::new(egui::RichText::new(say!("tree-nothing-found")).weak()),
            );
        }
    }

    /// Opens at `place`, if there is one, and stays until something is chosen.
    pub(super) fn context_menu(
        &self,
        ui: &Ui,
        list_or_map: &egui::Response,
        place: Option<egui::Pos2>,
        owner: &dyn TreeOwner,
        actions: &mut Actions,
    ) {
        let id = list_or_map.id.with("menu-place");
        let anchor = ui.data_mut(|data| {
            if let Some(place) = place {
                data.insert_temp(id, place);
            }
            data.get_temp(id).unwrap_or(list_or_map.rect.min)
        });
        let open = place.map(|_| egui::SetOpenCommand::Bool(true));
        Popup::menu(list_or_map).open_memory(open).at_position(anchor).show(|ui| owner.context_menu(ui, self, actions));
    }
}
