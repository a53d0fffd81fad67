//! What was selected in a tree at one moment, and which entries that comes to.

use std::sync::Arc;

use super::{Id, ROOT, Tree};
use crate::ops::Selection;

/// It can be worked through on another thread.
#[derive(Clone)]
pub struct Selected {
    pub tree: Arc<Tree>,
    nodes: Vec<bool>,
}

impl Selected {
    /// `nodes` says for each node whether it is selected.
    pub fn new(tree: Arc<Tree>, nodes: Vec<bool>) -> Self {
        Self { tree, nodes }
    }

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
                let mut a = shared.unwrap_or(node.parent());
                let mut b = node.parent();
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
