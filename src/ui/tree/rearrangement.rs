//! A change to what a tree holds, in a draft or in an archive.

use super::Selected;
use crate::model::entry::split_name;

/// Folders are given by their paths; the top is `""`.
pub enum Rearrangement {
    NewFolder { folder: String, name: String },
    Rename { path: String, name: String },
    Move { selected: Selected, folder: String },
    Remove(Selected),
}

impl Rearrangement {
    /// The path of what to show afterwards.
    pub fn result(&self) -> Option<String> {
        match self {
            Self::NewFolder { folder, name } => Some(joined(folder, name)),
            Self::Rename { path, name } => Some(format!("{}{name}", split_name(path).0)),
            Self::Move { selected, folder } => Some(joined(folder, selected.tree.name(selected.tops().next()?))),
            Self::Remove(_) => None,
        }
    }
}

pub fn joined(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.into() } else { format!("{folder}/{name}") }
}
