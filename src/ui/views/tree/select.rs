//! Which nodes are selected.

use super::TreeView;
use crate::ui::tree::{Id, ROOT, Selected};

impl TreeView {
    pub(super) fn select_only(&mut self, id: Option<Id>) {
        self.selected.fill(false);
        self.selected_count = 0;
        self.query.cursor = id;
        if let Some(id) = id {
            self.toggle_selected(id);
        }
    }

    pub(super) fn toggle_selected(&mut self, id: Id) {
        self.selected[id] = !self.selected[id];
        if self.selected[id] {
            self.selected_count += 1;
        } else {
            self.selected_count -= 1;
        }
    }

    pub(super) fn select_rows(&mut self, rows: std::ops::Range<usize>) {
        self.selected.fill(false);
        let rows = self.shown.rows.get(rows).unwrap_or_default();
        for id in rows {
            self.selected[*id as Id] = true;
        }
        self.selected_count = rows.len();
    }

    /// Selects, by their paths, rows that were selected in another tree.
    pub fn select_again(&mut self, rows: &Selected) {
        self.select_only(None);
        for old in rows.tops() {
            if let Some(id) = self.tree().find(&rows.tree.path(old)).filter(|id| !self.selected[*id]) {
                self.toggle_selected(id);
            }
        }
    }

    pub fn select_all(&mut self) {
        self.select_rows(0..self.shown.rows.len());
    }

    pub fn selected_count(&self) -> usize {
        self.selected_count
    }

    /// Whether anything is selected, other than one row that is removed.
    pub fn has_usable_selection(&self) -> bool {
        self.single().map_or(self.selected_count > 0, |id| !self.tree().nodes[id].is_removed())
    }

    /// The selected node, if it is the only one.
    pub fn single(&self) -> Option<Id> {
        if self.selected_count != 1 {
            return None;
        }
        let at_cursor = self.query.cursor.filter(|cursor| self.selected[*cursor]);
        at_cursor.or_else(|| self.selected.iter().position(|selected| *selected))
    }

    pub fn selected(&self) -> Selected {
        Selected::new(self.tree().clone(), self.selected.clone())
    }

    /// Where a new folder goes: into the one folder that is selected, or beside what is.
    pub fn folder_in_use(&self) -> Id {
        let cursor = self.query.cursor.filter(|cursor| self.selected[*cursor]);
        cursor.map(|id| self.tree().nearest_folder(id)).or(self.query.map).unwrap_or(ROOT)
    }
}
