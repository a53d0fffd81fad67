//! The file tree that the draft and the archive tabs share, as a list or as a map.

mod arrange;
mod drag;
mod keys;
mod list;
mod map;

mod row;
mod select;

use std::collections::HashSet;
use std::sync::Arc;

use egui::Ui;

pub use arrange::Column;
use arrange::{Query, QueryResult};

use crate::text::say;
use crate::ui::action::Actions;
use crate::ui::background::{self, Background};
use crate::ui::tab::Tab;
use crate::ui::tree::{Id, PackedSizes, ROOT, Tree};
use crate::ui::widgets;

/// A tree of up to this many nodes is arranged within the frame, which spares it a flicker.
const SMALL_TREE: usize = 3000;

/// What the owner of the tree adds to it.
pub trait TreeOwner {
    /// The tab to tell when rows are moved. `None` if they cannot be.
    fn changeable_tab(&self) -> Option<Tab>;
    /// Whether Packed has figures to show, as against Saved alone or neither.
    fn shows_packed(&self) -> bool;
    fn shows_dates(&self) -> bool;
    /// Whether compression was tried, so that "Already compressed" can be said.
    fn was_compressed(&self) -> bool;
    /// Whether a figure is only estimated.
    fn is_estimated(&self, _: Id) -> bool {
        false
    }
    /// The figure to show, which may be ahead of the tree's own.
    fn packed(&self, packed_sizes: &PackedSizes, id: Id) -> Option<u64> {
        packed_sizes.get(id)
    }
    /// What to say after a node's mark.
    fn mark_detail(&self, _: Id) -> Option<String> {
        None
    }
    fn warning(&self, _: Id) -> Option<&str> {
        None
    }
    fn context_menu(&self, ui: &mut Ui, view: &TreeView, actions: &mut Actions);
}

#[derive(Default)]
pub struct TreeView {
    query: Query,
    shown: QueryResult,
    arranging: Option<Background<QueryResult>>,
    is_stale: bool,
    selected: Vec<bool>,
    selected_count: usize,
    /// The rows at which the keyboard is, and at which a range begins.
    cursor_row: Option<usize>,
    anchor_row: usize,
    /// In the last frame. Letters that come together with the Enter that ends a field were meant for that field.
    keyboard_was_elsewhere: bool,
    /// What the view is narrowed to, in words.
    only_label: String,
    /// The nodes whose rows were on screen in the last frame.
    pub on_screen: Vec<Id>,
    scroll_to: Option<usize>,
    wants_search_focus: bool,
    /// The length that the list keeps while a new tree is arranged, so that it does not jump to its top.
    rows_before: usize,
    /// The cursor was on an open folder that the new tree has under another path.
    has_lost_open_folder: bool,
    /// Whether to scroll to the cursor once its row is known.
    follows_cursor: bool,
    /// The list or the map, and the top of the first row on screen, as they were last drawn.
    area: Option<egui::Rect>,
    first_row_top: f32,
    drag: Option<drag::Drag>,
}

impl TreeView {
    pub fn sorted_by(column: Column) -> Self {
        let mut view = Self::default();
        view.query.column = column;
        view.query.descending = column != Column::Name;
        view
    }

    pub fn tree(&self) -> &Arc<Tree> {
        &self.query.tree
    }

    pub fn packed_sizes(&self) -> &PackedSizes {
        &self.query.packed_sizes
    }

    /// Keeps the open folders, the cursor and the map's place, by their paths.
    pub fn set_tree(&mut self, tree: Arc<Tree>, packed_sizes: Arc<PackedSizes>) {
        let old = std::mem::replace(&mut self.query.tree, tree.clone());
        let again = |id: Id| tree.find(&old.path(id));
        let mut unfolded: HashSet<_> = self.query.unfolded.iter().filter_map(|id| again(*id)).collect();
        // A lone folder at the top has nothing to show while it is closed.
        unfolded.extend(tree.lone_folders().filter(|only| old.find(&tree.path(*only)).is_none()));
        self.has_lost_open_folder =
            self.query.cursor.is_some_and(|id| self.query.unfolded.contains(&id) && again(id).is_none());
        self.query.unfolded = Arc::new(unfolded);
        self.query.map = self.query.map.map(|folder| again(folder).unwrap_or(ROOT));
        let cursor = self.query.cursor.and_then(again);
        // When its row goes, the keyboard carries on from the next one.
        let below = self.cursor_row.filter(|_| cursor.is_none()).and_then(|row| self.shown.rows.get(row..));
        let next = below.and_then(|rows| rows.iter().take(SMALL_TREE).find_map(|id| again(*id as Id)));
        self.selected = vec![false; tree.nodes.len()];
        self.selected_count = 0;
        self.query.only = None;
        self.arranging = None;
        self.select_only(cursor);
        self.query.cursor = cursor.or(next);
        self.on_screen.clear();
        self.drag = None;
        self.rows_before = self.rows_before.max(self.shown.rows.len());
        background::discard((old, std::mem::take(&mut self.shown)));
        self.set_packed_sizes(packed_sizes);
        self.is_stale = true;
    }

    /// Selects what is at `path`, opens the folders above it and scrolls there.
    pub fn reveal(&mut self, path: &str) {
        let tree = self.tree().clone();
        let Some(id) = tree.find(path).filter(|id| *id != ROOT) else { return };
        for folder in tree.ancestry(id).skip(usize::from(!self.has_lost_open_folder)) {
            self.unfold(folder);
        }
        self.select_only(Some(id));
        self.follows_cursor = true;
        self.is_stale = true;
    }

    pub fn set_packed_sizes(&mut self, packed_sizes: Arc<PackedSizes>) {
        let were_none = self.query.packed_sizes.get(ROOT).is_none();
        self.query.packed_sizes = packed_sizes;
        if !were_none || self.query.packed_sizes.get(ROOT).is_some() {
            self.packed_sizes_changed();
        }
    }

    pub fn correct_packed_size(&mut self, id: Id, packed: u64) {
        Arc::make_mut(&mut self.query.packed_sizes).correct(&self.query.tree, id, packed);
        self.packed_sizes_changed();
    }

    fn packed_sizes_changed(&mut self) {
        self.is_stale |= self.query.map.is_some() || matches!(self.query.column, Column::Packed | Column::Saved);
    }

    pub fn show_only(&mut self, nodes: Vec<Id>, label: &str) {
        self.query.only = Some(Arc::new(nodes));
        self.only_label = label.into();
        self.query.map = None;
        self.query.search.clear();
        self.narrowed();
    }

    pub fn show_everything(&mut self) {
        self.query.only = None;
        self.query.search.clear();
        self.is_stale = true;
    }

    /// Nothing that is out of sight may stay selected.
    fn narrowed(&mut self) {
        self.select_only(None);
        self.is_stale = true;
        self.scroll_to = Some(0);
    }

    pub fn toggle_map(&mut self) {
        let start = self.query.tree.lone_folders().last().unwrap_or(ROOT);
        self.query.map = self.query.map.is_none().then_some(start);
        self.is_stale = true;
    }

    pub fn focus_search(&mut self) {
        self.wants_search_focus = true;
    }

    fn unfold(&mut self, folder: Id) {
        if Arc::make_mut(&mut self.query.unfolded).insert(folder) {
            self.is_stale = true;
        }
    }

    fn fold(&mut self, folder: Id) {
        if Arc::make_mut(&mut self.query.unfolded).remove(&folder) {
            self.is_stale = true;
        }
    }

    pub fn is_arranging(&self) -> bool {
        self.is_stale || self.arranging.is_some()
    }

    fn arrange(&mut self, ctx: &egui::Context) {
        let mut arrived = background::poll(&mut self.arranging).pop();
        // One at a time: what changes meanwhile is taken up when this one is done.
        if self.arranging.is_none() && std::mem::take(&mut self.is_stale) {
            let query = self.query.clone();
            if query.tree.nodes.len() <= SMALL_TREE {
                arrived = Some(query.run());
            } else {
                self.arranging = Some(Background::once(ctx, move |_| query.run()));
            }
        }
        if let Some(shown) = arrived {
            self.cursor_row = shown.cursor_row;
            self.anchor_row = shown.cursor_row.unwrap_or(0);
            self.rows_before = 0;
            if self.follows_cursor && shown.is_flat && shown.cursor_row.is_none() {
                // The search hides what is to be revealed.
                self.show_everything();
            } else if std::mem::take(&mut self.follows_cursor) {
                self.scroll_to = shown.cursor_row;
            }
            self.shown = shown;
        }
    }

    /// The search field and the choice of list or map, from right to left.
    pub fn tools(&mut self, ui: &mut Ui, search_width: f32) {
        let search = widgets::field(ui, &mut self.query.search, &say!("tree-search-field"), search_width);
        if std::mem::take(&mut self.wants_search_focus) {
            if !search.has_focus() && !ui.ctx().text_edit_focused() {
                // The field has missed what was typed in this frame, and the list will not see it.
                for event in ui.input(|input| input.events.clone()) {
                    self.type_into_search(&event);
                }
            }
            search.request_focus();
            let mut state = egui::TextEdit::load_state(ui.ctx(), search.id).unwrap_or_default();
            state.cursor.set_char_range(Some(egui::text::CCursorRange::one(egui::text::CCursor::new(
                self.query.search.chars().count(),
            ))));
            state.store(ui.ctx(), search.id);
        }
        let pressed = |key| ui.input(|input| input.key_pressed(key));
        let is_cleared = search.lost_focus() && pressed(egui::Key::Escape) && !self.query.search.is_empty();
        if is_cleared {
            self.query.search.clear();
        }
        if search.changed() || is_cleared {
            self.narrowed();
        }
        if search.has_focus() && pressed(egui::Key::ArrowDown) {
            search.surrender_focus();
        }
        let mut is_map = self.query.map.is_some();
        let views = [(false, say!("tree-list")), (true, say!("tree-map"))];
        let widest = views.iter().map(|(_, label)| widgets::link_width(ui, label)).fold(0.0, f32::max);
        if widgets::choice(ui, (2.0 * widest + 8.0).max(96.0), &mut is_map, &views)
            && is_map != self.query.map.is_some()
        {
            self.toggle_map();
        }
    }

    /// Says that not everything is listed, and offers the way back.
    fn show_narrowing(&mut self, ui: &mut Ui) {
        let (text, link) = match self.shown.matches {
            _ if self.query.only.is_some() => (self.only_label.clone(), say!("tree-show-everything")),
            _ if self.query.search.trim().is_empty() => return,
            _ if !self.shown.is_flat => (say!("tree-searching"), say!("tree-clear-search")),
            count => (say!("tree-found", count = count), say!("tree-clear-search")),
        };
        let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(widgets::theme::MARGIN, 2));
        if frame.show(ui, |ui| widgets::banner(ui, widgets::Tone::Offer, &text, &[link])).inner.is_some() {
            self.show_everything();
            self.narrowed();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, owner: &dyn TreeOwner, actions: &mut Actions) {
        if self.query.by_packed != owner.shows_packed() {
            self.query.by_packed = owner.shows_packed();
            self.is_stale = true;
        }
        self.arrange(ui.ctx());
        self.show_narrowing(ui);
        self.area = Some(ui.available_rect_before_wrap());
        match self.query.map {
            Some(folder) => self.show_map(ui, folder, owner, actions),
            None => self.show_list(ui, owner, actions),
        }
        self.follow_drag(ui, owner, actions);
        if self.is_stale && self.arranging.is_none() {
            ui.ctx().request_repaint();
        }
    }
}
