//! The changes that can be asked of an archive.

use std::path::PathBuf;
use std::sync::Arc;

use crate::disk::{Rules, Source};
use crate::model::entry::below;
use crate::ops::Selection;
use crate::runtime::task::Resolution;

#[derive(Clone, Debug)]
pub enum Change {
    /// `on_clash` of `None` asks.
    Add { paths: Vec<PathBuf>, rules: Rules, on_clash: Option<Resolution> },
    /// Files as they are on disk by now, under the paths of their entries and in place of any file that is there.
    AddOrReplace(Arc<[Source]>),
    /// Of the entries as the archive has them.
    Remove(Selection),
    /// Paths or patterns as they were typed, of the entries as the archive has them. Each must match something.
    RemoveNamed(Vec<String>),
    /// Exact paths, with all that is in them.
    RemovePaths(Arc<[String]>),
    /// A file, or a folder with all that is in it, by paths as they were typed.
    Rename { from: String, to: String },
    /// Exact paths, with all that is in them, all at once.
    Move(Arc<[Move]>),
}

#[derive(Clone, Debug)]
pub struct Move {
    pub from: String,
    pub to: String,
}

impl Change {
    /// Where the [`Change::Move`]s among `changes` take an exact path.
    pub fn path_after(changes: &[Self], path: &str) -> String {
        let mut path = path.to_owned();
        for change in changes {
            let Self::Move(moves) = change else { continue };
            if let Some(moved) = moves.iter().find_map(|Move { from, to }| Some(format!("{to}{}", below(&path, from)?)))
            {
                path = moved;
            }
        }
        path
    }
}
