//! What a scan of the draft has found, made ready to show.

use std::collections::HashMap;
use std::sync::Arc;

use crate::disk::Scan;
use crate::model::entry::Kind;
use crate::ops::{create, warnings};
use crate::ui::views::tree::{Id, Tree};

#[derive(Default)]
pub struct Content {
    pub scan: Scan,
    pub tree: Arc<Tree>,
    /// For each source.
    pub nodes: Vec<Id>,
    /// Why a name will not work on Windows.
    pub trouble: HashMap<Id, &'static str>,
    pub junk: Option<String>,
    pub files: u64,
    pub size: u64,
}

impl Content {
    pub fn new(scan: Scan) -> Self {
        let entries = || scan.sources.iter().map(|source| &source.entry);
        let tree = Tree::new(entries().enumerate());
        let mut nodes = vec![0; scan.sources.len()];
        tree.nodes
            .iter()
            .enumerate()
            .filter_map(|(id, node)| Some((id, node.entry()?)))
            .for_each(|(id, source)| nodes[source] = id);
        Self {
            trouble: warnings::windows_trouble(&scan.sources)
                .into_iter()
                .map(|(source, why)| (nodes[source], why))
                .collect(),
            junk: create::junk_summary(&scan.junk),
            files: entries().filter(|entry| entry.kind != Kind::Dir).count() as u64,
            size: entries().filter_map(|entry| entry.size).sum(),
            tree: Arc::new(tree),
            nodes,
            scan,
        }
    }
}
