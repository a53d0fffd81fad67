//! Which nodes are selected, and which entries that comes to.

use std::sync::Arc;

use super::{Id, ROOT, Tree, TreeView};
use crate::ops::Selection;

/// What was selected at one moment. It can be worked through on another thread.
#[derive(Clone)]
pub struct Selected {
    pub tree: Arc<Tree>,
    nodes: Vec<bool>,
}

impl TreeView {
    pub(super) fn select_only(&mut self, id: Option<Id>) {
        self.selected.fill(false);
        (self.selected_count, self.query.cursor) = (0, id);
        id.into_iter().for_each(|id| self.set_selected(id, true));
    }

    pub(super) fn set_selected(&mut self, id: Id, selected: bool) {
        self.selected_count = self.selected_count + usize::from(selected)
            - usize::from(std::mem::replace(&mut self.selected[id], selected));
    }

    pub(super) fn select_rows(&mut self, rows: std::ops::Range<usize>) {
        self.selected.fill(false);
        let rows = self.shown.rows.get(rows).unwrap_or_default();
        rows.iter().for_each(|id| self.selected[*id as Id] = true);
        self.selected_count = rows.len();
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
        let at_cursor = self.query.cursor.filter(|cursor| self.selected[*cursor]);
        (self.selected_count == 1)
            .then(|| at_cursor.or_else(|| self.selected.iter().position(|selected| *selected)))
            .flatten()
    }

    pub fn selected(&self) -> Selected {
        Selected { tree: self.tree().clone(), nodes: self.selected.clone() }
    }

    /// Where a new folder goes: into the one folder that is selected, or beside what is.
    pub fn folder_in_use(&self) -> Id {
        let cursor = self.query.cursor.filter(|cursor| self.selected[*cursor]);
        cursor.map(|id| self.tree().nearest_folder(id)).or(self.query.map).unwrap_or(ROOT)
    }
}

impl Selected {
    pub fn contains(&self, id: Id) -> bool {
        self.nodes[id]
    }

    /// The selected nodes that are not removed, and lie in no other selected one.
    pub fn tops(&self) -> impl Iterator<Item = Id> {
        let is_top = |id: &Id| !self.tree.ancestry(*id).skip(1).any(|above| self.nodes[above]);
        (1..self.nodes.len()).filter(|id| self.nodes[*id] && !self.tree.nodes[*id].is_removed()).filter(is_top)
    }

    /// Whether a change that is not yet saved touches any of it.
    pub fn has_changes(&self) -> bool {
        let nodes = &self.tree.nodes;
        nodes[ROOT].has_changes && self.nodes.iter().zip(nodes).any(|(selected, node)| *selected && node.has_changes)
    }

    /// The selected entries with all that is in them, and the depth of the folder that they share.
    pub fn selection(&self, entry_count: usize) -> Selection {
        let nodes = &self.tree.nodes;
        let mut covered = self.nodes.clone();
        let mut entries = vec![false; entry_count];
        let mut shared = None;
        for (id, node) in nodes.iter().enumerate().skip(1) {
            if covered[id] && !covered[node.parent()] {
                let (mut a, mut b) = (shared.unwrap_or(node.parent()), node.parent());
                while a != b {
                    (a, b) = (a.min(b), nodes[a.max(b)].parent());
                }
                shared = Some(a);
            }
            covered[id] |= covered[node.parent()];
            if let Some(entry) = node.entry().and_then(|entry| entries.get_mut(entry)) {
                *entry = covered[id];
            }
        }
        Selection::Chosen { entries: Arc::new(entries), strip: shared.map_or(0, |shared| nodes[shared].depth.into()) }
    }
}
