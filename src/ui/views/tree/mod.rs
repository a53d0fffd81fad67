//! The file tree that the draft and the archive tabs share, as a list or as a map.

mod arrange;
mod keys;
mod list;
mod map;
mod model;
mod row;
mod select;

use std::collections::HashSet;
use std::sync::Arc;

use egui::Ui;

pub use arrange::Column;
use arrange::{Arrangement, Query};
pub use model::{Figures, Id, ROOT, Tree};

use crate::ui::background::{self, Background};
use crate::ui::command::Actions;
use crate::ui::widgets;

/// A tree of up to this many nodes is arranged within the frame, which spares it a flicker.
const SMALL_TREE: usize = 3000;

/// What the owner of the tree adds to it.
pub trait Extras {
    /// Whether Packed has figures to show, as against Saved alone or neither.
    fn shows_packed(&self) -> bool;
    fn shows_dates(&self) -> bool;
    /// Whether compression was tried, so that "Already compressed" can be said.
    fn was_compressed(&self) -> bool;
    /// Whether a figure is only predicted.
    fn is_predicted(&self, _: Id) -> bool {
        false
    }
    /// The figure to show, which may be ahead of the tree's own.
    fn packed(&self, figures: &Figures, id: Id) -> Option<u64> {
        figures.get(id)
    }
    fn warning(&self, _: Id) -> Option<&'static str> {
        None
    }
    fn context_menu(&self, ui: &mut Ui, view: &TreeView, actions: &mut Actions);
}

#[derive(Default)]
pub struct TreeView {
    query: Query,
    shown: Arrangement,
    arranging: Option<Background<Arrangement>>,
    is_stale: bool,
    selected: Vec<bool>,
    selected_count: usize,
    /// The rows at which the keyboard is, and at which a range begins.
    cursor_row: Option<usize>,
    anchor_row: usize,
    /// What the view is narrowed to, in words.
    only_label: String,
    /// The nodes whose rows were on screen in the last frame.
    pub on_screen: Vec<Id>,
    scroll_to: Option<usize>,
    wants_search_focus: bool,
}

impl TreeView {
    pub fn sorted_by(column: Column) -> Self {
        let mut view = Self::default();
        (view.query.column, view.query.descending) = (column, column != Column::Name);
        view
    }

    pub fn tree(&self) -> &Arc<Tree> {
        &self.query.tree
    }

    pub fn figures(&self) -> &Figures {
        &self.query.figures
    }

    /// Keeps the open folders, the cursor and the map's place, by their paths.
    pub fn set_tree(&mut self, tree: Arc<Tree>, figures: Arc<Figures>) {
        let old = std::mem::replace(&mut self.query.tree, tree.clone());
        let again = |id: Id| tree.find(&old.path(id));
        let mut unfolded: HashSet<_> = self.query.unfolded.iter().filter_map(|id| again(*id)).collect();
        // A lone folder at the top has nothing to show while it is closed.
        unfolded.extend(tree.lone_folders().filter(|only| old.find(&tree.path(*only)).is_none()));
        self.query.unfolded = Arc::new(unfolded);
        self.query.map = self.query.map.map(|folder| again(folder).unwrap_or(ROOT));
        let cursor = self.query.cursor.and_then(again);
        (self.selected, self.selected_count, self.query.only, self.arranging) =
            (vec![false; tree.nodes.len()], 0, None, None);
        self.select_only(cursor);
        self.on_screen.clear();
        background::discard((old, std::mem::take(&mut self.shown)));
        self.set_figures(figures);
        self.is_stale = true;
    }

    pub fn set_figures(&mut self, figures: Arc<Figures>) {
        let were_none = self.query.figures.get(ROOT).is_none();
        self.query.figures = figures;
        if !were_none || self.query.figures.get(ROOT).is_some() {
            self.figures_changed();
        }
    }

    pub fn correct_figure(&mut self, id: Id, packed: u64) {
        Arc::make_mut(&mut self.query.figures).correct(&self.query.tree, id, packed);
        self.figures_changed();
    }

    fn figures_changed(&mut self) {
        self.is_stale |= self.query.map.is_some() || matches!(self.query.column, Column::Packed | Column::Saved);
    }

    pub fn show_only(&mut self, nodes: Vec<Id>, label: &str) {
        (self.query.only, self.only_label, self.query.map) = (Some(Arc::new(nodes)), label.into(), None);
        self.query.search.clear();
        self.narrowed();
    }

    /// Nothing that is out of sight may stay selected.
    fn narrowed(&mut self) {
        self.select_only(None);
        (self.is_stale, self.scroll_to) = (true, Some(0));
    }

    pub fn toggle_map(&mut self) {
        let start = self.query.tree.lone_folders().last().unwrap_or(ROOT);
        self.query.map = self.query.map.is_none().then_some(start);
        self.is_stale = true;
    }

    pub fn focus_search(&mut self) {
        self.wants_search_focus = true;
    }

    fn set_unfolded(&mut self, id: Id, unfolded: bool) {
        let set = Arc::make_mut(&mut self.query.unfolded);
        self.is_stale |= if unfolded { set.insert(id) } else { set.remove(&id) };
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
            self.shown = shown;
        }
    }

    /// The search field and the choice of list or map, from right to left.
    pub fn tools(&mut self, ui: &mut Ui, search_width: f32) {
        let search = widgets::field(ui, &mut self.query.search, "Search", search_width);
        if std::mem::take(&mut self.wants_search_focus) {
            search.request_focus();
            let mut state = egui::TextEdit::load_state(ui.ctx(), search.id).unwrap_or_default();
            state.cursor.set_char_range(Some(egui::text::CCursorRange::one(egui::text::CCursor::new(
                self.query.search.chars().count(),
            ))));
            state.store(ui.ctx(), search.id);
        }
        let pressed = |key| ui.input(|input| input.key_pressed(key));
        let is_cleared =
            search.lost_focus() && pressed(egui::Key::Escape) && !std::mem::take(&mut self.query.search).is_empty();
        if search.changed() || is_cleared {
            self.narrowed();
        }
        if search.has_focus() && pressed(egui::Key::ArrowDown) {
            search.surrender_focus();
        }
        let mut is_map = self.query.map.is_some();
        if widgets::choice(ui, 96.0, &mut is_map, &[(false, "List"), (true, "Map")])
            && is_map != self.query.map.is_some()
        {
            self.toggle_map();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, extras: &dyn Extras, actions: &mut Actions) {
        self.is_stale |= std::mem::replace(&mut self.query.by_packed, extras.shows_packed()) != extras.shows_packed();
        self.arrange(ui.ctx());
        if self.query.only.is_some() {
            let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(crate::ui::widgets::theme::MARGIN, 2));
            if frame
                .show(ui, |ui| widgets::banner(ui, widgets::Tone::Offer, &self.only_label, &["Show everything"]))
                .inner
                .is_some()
            {
                self.query.only = None;
                self.narrowed();
            }
        }
        match self.query.map {
            Some(folder) => self.show_map(ui, folder, extras, actions),
            None => self.show_list(ui, extras, actions),
        }
        if self.is_stale && self.arranging.is_none() {
            ui.ctx().request_repaint();
        }
    }
}
