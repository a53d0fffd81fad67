//! Works out what the list and the map show: sorted, searched and unfolded. It runs off the UI thread.

use std::collections::HashSet;
use std::sync::Arc;

use crate::disk::names;
use crate::ui::tree::{Id, PackedSizes, ROOT, Tree};

/// Tiles in the map, and in each folder's tile. The rest are shown as one.
const TILES: usize = 120;
const INNER_TILES: usize = 24;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Column {
    #[default]
    Name,
    Size,
    Packed,
    Saved,
    Modified,
}

#[derive(Clone, Default)]
pub struct Query {
    pub tree: Arc<Tree>,
    pub packed_sizes: Arc<PackedSizes>,
    pub column: Column,
    pub descending: bool,
    pub unfolded: Arc<HashSet<Id>>,
    pub search: String,
    /// Show only these nodes.
    pub only: Option<Arc<Vec<Id>>>,
    /// The folder that the map shows, if it is in use.
    pub map: Option<Id>,
    /// Whether the map's areas are packed sizes.
    pub by_packed: bool,
    /// The node whose row is to be found again.
    pub cursor: Option<Id>,
}

pub struct Tile {
    /// `None` stands for all the smaller items.
    pub node: Option<Id>,
    pub weight: u64,
    pub inner: Vec<Tile>,
}

#[derive(Default)]
pub struct QueryResult {
    pub rows: Vec<u32>,
    /// The rows are matches from anywhere in the tree.
    pub is_flat: bool,
    pub matches: usize,
    pub cursor_row: Option<usize>,
    pub tiles: Vec<Tile>,
}

impl Query {
    pub fn run(&self) -> QueryResult {
        let matches = self.matches();
        let is_flat = matches.is_some();
        let count = matches.as_ref().map_or(0, Vec::len);
        if let Some(folder) = self.map {
            let shown = match matches {
                Some(matches) => matches.into_iter().filter(|id| !self.tree.nodes[*id].is_folder()).collect(),
                None => self.tree.children(folder).collect(),
            };
            return QueryResult { tiles: self.tiles(shown, TILES), is_flat, matches: count, ..QueryResult::default() };
        }
        let mut rows = Vec::new();
        match matches {
            Some(mut matches) => {
                matches.sort_by_cached_key(|id| self.tree.name_order(*id));
                rows.extend(self.sorted(matches).into_iter().map(|id| id as u32));
            }
            None => self.unfold(ROOT, &mut rows),
        }
        let cursor_row = self.cursor.and_then(|cursor| rows.iter().position(|id| *id as Id == cursor));
        QueryResult { rows, is_flat, matches: count, cursor_row, tiles: Vec::new() }
    }

    fn matches(&self) -> Option<Vec<Id>> {
        let search = names::folded(self.search.trim());
        let is_match =
            |id: &Id| search.split_whitespace().all(|word| self.tree.folded(*id).contains(word.trim_matches('*')));
        match &self.only {
            Some(only) => Some(only.iter().copied().filter(is_match).collect()),
            None => (!search.is_empty()).then(|| (1..self.tree.nodes.len()).filter(is_match).collect()),
        }
    }

    fn unfold(&self, folder: Id, rows: &mut Vec<u32>) {
        for id in self.sorted(self.tree.children(folder).collect()) {
            rows.push(id as u32);
            if self.tree.nodes[id].is_folder() && self.unfolded.contains(&id) {
                self.unfold(id, rows);
            }
        }
    }

    /// Takes nodes in the order of their names, which then settles ties.
    fn sorted(&self, mut ids: Vec<Id>) -> Vec<Id> {
        let nodes = &self.tree.nodes;
        let key = |id: Id| match self.column {
            Column::Name => None,
            Column::Size => nodes[id].size.map(|size| size as i64),
            Column::Packed => self.packed_sizes.get(id).map(|packed| packed as i64),
            Column::Saved => nodes[id]
                .size
                .zip(self.packed_sizes.get(id))
                .map(|(size, packed)| if size == 0 { 0 } else { (1e6 * (1.0 - packed as f64 / size as f64)) as i64 }),
            Column::Modified => nodes[id].modified.map(|time| time.0),
        };
        match (self.column, self.descending) {
            (Column::Name, false) => {}
            (Column::Name, true) => {
                for of_one_kind in ids.chunk_by_mut(|a, b| nodes[*a].is_folder() == nodes[*b].is_folder()) {
                    of_one_kind.reverse();
                }
            }
            (_, false) => ids.sort_by_cached_key(|id| key(*id)),
            (_, true) => ids.sort_by_cached_key(|id| std::cmp::Reverse(key(*id))),
        }
        ids
    }

    fn tiles(&self, ids: Vec<Id>, most: usize) -> Vec<Tile> {
        let weight =
            |id: Id| self.packed_sizes.get(id).filter(|_| self.by_packed).or(self.tree.nodes[id].size).unwrap_or(0);
        let staying = ids.into_iter().filter(|id| !self.tree.nodes[*id].is_removed());
        let mut weighed: Vec<_> = staying.map(|id| (weight(id), id)).filter(|(weight, _)| *weight > 0).collect();
        weighed.sort_by_key(|(weight, _)| std::cmp::Reverse(*weight));
        let rest = weighed.iter().skip(most).fold(0u64, |sum, (weight, _)| sum.saturating_add(*weight));
        let tile = |&(weight, id): &(u64, Id)| {
            let inner =
                if most == TILES { self.tiles(self.tree.children(id).collect(), INNER_TILES) } else { Vec::new() };
            Tile { node: Some(id), weight, inner }
        };
        let mut tiles: Vec<_> = weighed.iter().take(most).map(tile).collect();
        if rest > 0 {
            tiles.push(Tile { node: None, weight: rest, inner: Vec::new() });
        }
        tiles
    }
}
