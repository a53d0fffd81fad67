//! Gives a draft's files other places in the archive than they have on disk. It touches nothing there.

use crate::disk::Source;
use crate::model::entry::below;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// A file, or a folder with all that is in it.
    Move {
        from: String,
        to: String,
    },
    NewFolder(String),
}

/// Steps in the order that the user took them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Arrangement(pub Vec<Step>);

impl Arrangement {
    /// Changes only the paths of the entries, their order, and adds folders. A folder still comes before its content.
    pub fn apply(&self, sources: &mut Vec<Source>) {
        for step in &self.0 {
            match step {
                Step::NewFolder(path) => sources.push(Source::new_folder(path)),
                Step::Move { from, to } => {
                    for source in sources.iter_mut() {
                        if let Some(rest) = below(&source.entry.path, from) {
                            source.entry.path = format!("{to}{rest}").into();
                        }
                    }
                }
            }
        }
        if !self.0.is_empty() {
            sources.sort_by(|a, b| a.entry.path.split('/').cmp(b.entry.path.split('/')));
        }
    }
}
