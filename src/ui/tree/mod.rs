//! Entries arranged as a tree, in flat arrays so that a million of them are cheap to build and to walk.

mod rearrangement;
mod selected;

use std::collections::HashMap;
use std::ops::Range;

pub use rearrangement::{Rearrangement, joined};
pub use selected::Selected;

use crate::disk::names;
use crate::model::entry::{Entry, Kind, Time};
use crate::text::say;

/// A node's number. A parent's is always lower than its children's.
pub type Id = usize;
/// The archive itself, which is not shown.
pub const ROOT: Id = 0;

/// What a change that is not yet saved does to a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    Unchanged,
    Added,
    Edited,
    Renamed,
    Moved,
    Removed,
}

impl Mark {
    pub fn label(self) -> Option<String> {
        match self {
            Self::Unchanged => None,
            Self::Added => Some(say!("tree-added")),
            Self::Edited => Some(say!("tree-edited")),
            Self::Renamed => Some(say!("tree-renamed")),
            Self::Moved => Some(say!("tree-moved")),
            Self::Removed => Some(say!("tree-removed")),
        }
    }
}

#[derive(Clone, Default)]
pub struct Node {
    name: Range<u32>,
    /// The name without case, for searching and sorting.
    folded: Range<u32>,
    children: Range<u32>,
    parent: u32,
    /// `None` for a folder that only its content implies.
    entry: Option<u32>,
    pub depth: u16,
    pub kind: Kind,
    pub encrypted: bool,
    pub mark: Mark,
    /// Whether it, or anything in it, has a mark.
    pub has_changes: bool,
    /// Whether the content of it, or of anything in it, comes from the disk and is not yet packed.
    pub has_new_content: bool,
    /// These three cover everything in a folder that is not removed.
    pub size: Option<u64>,
    pub files: u32,
    pub modified: Option<Time>,
}

impl Node {
    pub fn parent(&self) -> Id {
        self.parent as Id
    }

    pub fn entry(&self) -> Option<usize> {
        self.entry.map(|entry| entry as usize)
    }

    pub fn is_folder(&self) -> bool {
        self.kind == Kind::Dir
    }

    pub fn is_removed(&self) -> bool {
        self.mark == Mark::Removed
    }
}

pub struct Tree {
    pub nodes: Vec<Node>,
    text: String,
    /// Each folder's children in a row: folders first, then by name.
    children: Vec<u32>,
}

impl Default for Tree {
    fn default() -> Self {
        Self::new(std::iter::empty())
    }
}

impl Tree {
    /// Takes each entry with its number.
    pub fn new<'a>(entries: impl Iterator<Item = (usize, &'a Entry)>) -> Self {
        Self::marked(entries.map(|(index, entry)| (index, entry, Mark::Unchanged)))
    }

    pub fn marked<'a>(entries: impl Iterator<Item = (usize, &'a Entry, Mark)>) -> Self {
        let root = Node { kind: Kind::Dir, size: Some(0), ..Node::default() };
        let mut tree = Self { nodes: vec![root], text: String::new(), children: Vec::new() };
        let mut folders: HashMap<(Id, &str), Id> = HashMap::new();
        let mut last_path = "";
        let mut last_folder = ROOT;
        for (index, entry, mark) in entries {
            let (above, name) = entry.path.rsplit_once('/').unwrap_or(("", &entry.path));
            let mut folder = |tree: &mut Self, parent: Id, name: &'a str| {
                *folders.entry((parent, name)).or_insert_with(|| tree.add(parent, name, Kind::Dir))
            };
            let is_plain = !matches!(name, "" | "." | "..");
            // Neighbours mostly share their folder.
            if above != last_path {
                let parts = crate::model::entry::parts(&entry.path[..entry.path.len() - name.len()])
                    .take(crate::model::limits::PATH_DEPTH);
                last_path = above;
                last_folder = ROOT;
                for part in parts {
                    last_folder = folder(&mut tree, last_folder, part);
                }
            }
            let id = match entry.kind {
                Kind::Dir if is_plain => folder(&mut tree, last_folder, name),
                Kind::Dir => continue,
                kind if is_plain => tree.add(last_folder, name, kind),
                kind => tree.add(last_folder, &say!("tree-unnamed"), kind),
            };
            let node = &mut tree.nodes[id];
            // A folder may be removed and another take its name.
            if mark == Mark::Removed && node.entry.is_some() {
                continue;
            }
            node.mark = mark;
            node.entry = Some(index as u32);
            node.modified = entry.modified;
            node.encrypted = entry.encrypted;
            if entry.kind != Kind::Dir {
                node.size = entry.size;
                node.files = 1;
            }
        }
        tree.link();
        tree
    }

    fn add(&mut self, parent: Id, name: &str, kind: Kind) -> Id {
        let mut store = |text: &str| {
            self.text.push_str(text);
            (self.text.len() - text.len()) as u32..self.text.len() as u32
        };
        let stored = store(name);
        let folded = if name.bytes().any(|byte| !byte.is_ascii() || byte.is_ascii_uppercase()) {
            store(&names::folded(name))
        } else {
            stored.clone()
        };
        let depth = self.nodes[parent].depth + 1;
        self.nodes.push(Node {
            name: stored,
            folded,
            parent: parent as u32,
            depth,
            kind,
            size: Some(0),
            ..Node::default()
        });
        self.nodes.len() - 1
    }

    /// Sums the folders and orders their children.
    fn link(&mut self) {
        let mut keeps_content = vec![false; self.nodes.len()];
        for id in (1..self.nodes.len()).rev() {
            let node = &mut self.nodes[id];
            if node.is_removed() && keeps_content[id] {
                node.mark = Mark::Unchanged;
            } else if node.entry.is_none() && !keeps_content[id] && node.has_changes {
                node.mark = Mark::Removed;
            }
            node.has_changes |= node.mark != Mark::Unchanged;
            node.has_new_content |= !node.is_folder() && matches!(node.mark, Mark::Added | Mark::Edited);
            let Node { parent, size, files, modified, mark, has_changes, has_new_content, .. } = *node;
            let folder = &mut self.nodes[parent as Id];
            folder.children.end += 1;
            folder.has_changes |= has_changes;
            if mark == Mark::Removed {
                continue;
            }
            keeps_content[parent as Id] = true;
            folder.has_new_content |= has_new_content;
            folder.size = folder.size.zip(size).map(|(sum, size)| sum.saturating_add(size));
            folder.files += files;
            if folder.entry.is_none() {
                folder.modified = folder.modified.max(modified);
            }
        }
        let mut start = 0;
        for node in &mut self.nodes {
            let count = node.children.end;
            node.children = start..start;
            start += count;
        }
        let mut children = vec![0; self.nodes.len() - 1];
        for id in 1..self.nodes.len() {
            let parent = self.nodes[id].parent();
            children[self.nodes[parent].children.end as usize] = id as u32;
            self.nodes[parent].children.end += 1;
        }
        for node in &self.nodes {
            children[node.children.start as usize..node.children.end as usize]
                .sort_by_cached_key(|id| self.name_order(*id as Id));
        }
        self.children = children;
    }

    pub fn name_order(&self, id: Id) -> NameOrder {
        NameOrder::of(self.nodes[id].is_folder(), self.folded(id))
    }

    fn slice(&self, range: &Range<u32>) -> &str {
        self.text.get(range.start as usize..range.end as usize).unwrap_or_default()
    }

    pub fn name(&self, id: Id) -> &str {
        self.slice(&self.nodes[id].name)
    }

    pub fn folded(&self, id: Id) -> &str {
        self.slice(&self.nodes[id].folded)
    }

    pub fn children(&self, id: Id) -> impl DoubleEndedIterator<Item = Id> + ExactSizeIterator {
        let Range { start, end } = self.nodes[id].children;
        self.children[start as usize..end as usize].iter().map(|child| *child as Id)
    }

    /// The node itself and the folders above it, without the root.
    pub fn ancestry(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |id| Some(self.nodes[*id].parent())).take_while(|id| *id != ROOT)
    }

    /// From the top down, the folders that have nothing beside them.
    pub fn lone_folders(&self) -> impl Iterator<Item = Id> {
        let only = |folder: &Id| {
            let mut children = self.children(*folder);
            children.next().filter(|only| children.len() == 0 && self.nodes[*only].is_folder())
        };
        std::iter::successors(Some(ROOT), only).skip(1)
    }

    pub fn path(&self, id: Id) -> String {
        let mut names: Vec<_> = self.ancestry(id).map(|id| self.name(id)).collect();
        names.reverse();
        names.join("/")
    }

    /// The top is `""`. Of two nodes with one path, it is the one that is not removed.
    pub fn find(&self, path: &str) -> Option<Id> {
        path.split_terminator('/').try_fold(ROOT, |folder, name| self.child(folder, name))
    }

    pub fn child(&self, folder: Id, name: &str) -> Option<Id> {
        let Range { start, end } = self.nodes[folder].children;
        let children = &self.children[start as usize..end as usize];
        let folded = names::folded(name);
        let alike = [true, false].into_iter().flat_map(|is_folder| {
            let wanted = NameOrder::of(is_folder, &folded);
            let first = children.partition_point(|id| self.name_order(*id as Id) < wanted);
            children[first..].iter().map(|id| *id as Id).take_while(move |id| self.name_order(*id) == wanted)
        });
        alike.filter(|id| self.name(*id) == name).min_by_key(|id| self.nodes[*id].is_removed())
    }

    /// The node if it is a folder that stays, or else the nearest such folder above it.
    pub fn nearest_folder(&self, id: Id) -> Id {
        self.ancestry(id).find(|id| self.nodes[*id].is_folder() && !self.nodes[*id].is_removed()).unwrap_or(ROOT)
    }

    /// Each node's packed size, from those of the entries. A folder has none if one of its files has none.
    pub fn sum(&self, packed: impl Fn(usize) -> Option<u64>) -> PackedSizes {
        let own =
            |node: &Node| if node.is_folder() || node.is_removed() { Some(0) } else { node.entry().and_then(&packed) };
        let mut sizes: Vec<_> = self.nodes.iter().map(own).collect();
        for id in (1..self.nodes.len()).rev() {
            let parent = self.nodes[id].parent();
            sizes[parent] = sizes[parent].zip(sizes[id]).map(|(sum, packed)| sum.saturating_add(packed));
        }
        PackedSizes(sizes)
    }
}

/// A packed size for each node, where one is known.
#[derive(Clone, Default)]
pub struct PackedSizes(Vec<Option<u64>>);

impl PackedSizes {
    pub fn get(&self, id: Id) -> Option<u64> {
        self.0.get(id).copied().flatten()
    }

    /// Corrects one file, and the folders above it.
    pub fn correct(&mut self, tree: &Tree, id: Id, packed: u64) {
        let Some(old) = self.get(id) else { return };
        for id in tree.ancestry(id).chain([ROOT]) {
            self.0[id] = self.0[id].map(|sum| sum.saturating_sub(old) + packed);
        }
    }
}

/// Sorts folders first, and `2.txt` before `10.txt`. The first bytes are kept as a number, since
/// they settle most comparisons.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct NameOrder(u128, Vec<u8>);

impl NameOrder {
    fn of(is_folder: bool, name: &str) -> Self {
        let mut key = Vec::with_capacity(name.len() + 16);
        key.push(u8::from(!is_folder));
        for run in name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
            let zeros = run.iter().take_while(|digit| **digit == b'0').count();
            if run[0].is_ascii_digit() {
                // A number with more digits is larger.
                key.extend([b'0', (run.len() - zeros).min(255) as u8]);
            }
            key.extend_from_slice(&run[zeros..]);
        }
        key.resize(key.len().max(16), 0);
        Self(u128::from_be_bytes(key.first_chunk().copied().unwrap_or_default()), key[16..].to_vec())
    }
}
