//! Goes through the folders of a file system, and refuses loops and trees past the limits.

use std::collections::HashSet;
use std::hash::Hash;

use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// `F` identifies a folder, as its block or its inode does.
pub struct Walk<F> {
    waiting: Vec<Folder<F>>,
    seen: HashSet<F>,
    entries: usize,
    name_bytes: usize,
}

pub struct Folder<F> {
    pub id: F,
    /// Empty for the root.
    pub path: Vec<u8>,
    depth: usize,
}

impl<F: Clone + Eq + Hash> Walk<F> {
    pub fn new(root: F) -> Self {
        let seen = HashSet::from([root.clone()]);
        Self { waiting: vec![Folder { id: root, path: Vec::new(), depth: 0 }], seen, entries: 0, name_bytes: 0 }
    }

    /// A folder that has yet to be listed.
    pub fn next_folder(&mut self, control: &Control) -> Result<Option<Folder<F>>> {
        control.checkpoint()?;
        Ok(self.waiting.pop())
    }

    /// Counts one item of `parent` and gives its path. With an `id` it is a folder, which is listed in its turn.
    pub fn add(&mut self, parent: &Folder<F>, name: &[u8], id: Option<F>) -> Result<Vec<u8>> {
        let path = if parent.depth == 0 { name.to_vec() } else { [&parent.path[..], b"/", name].concat() };
        self.entries += 1;
        self.name_bytes += path.len();
        let passed = [
            (self.entries > limits::ENTRIES, Limit::Entries),
            (self.name_bytes > limits::NAME_BYTES, Limit::NameBytes),
            (parent.depth > limits::PATH_DEPTH, Limit::PathDepth),
            (path.len() > limits::PATH_BYTES, Limit::PathBytes),
        ];
        if let Some((_, limit)) = passed.into_iter().find(|(is_passed, _)| *is_passed) {
            return Err(limit.into());
        }
        if let Some(id) = id {
            if !self.seen.insert(id.clone()) {
                return Err(Damage::Loop.into());
            }
            self.waiting.push(Folder { id, path: path.clone(), depth: parent.depth + 1 });
        }
        Ok(path)
    }
}
