//! Which of an archive's entries an operation concerns.

use std::sync::Arc;

use globset::GlobSet;

use crate::disk::names::composed;
use crate::model::entry::{Entry, clean_path};

#[derive(Clone, Debug, Default)]
pub enum Selection {
    #[default]
    All,
    /// Entries whose path matches, or that of a folder above them.
    Matching(GlobSet),
    /// By their number in the archive. On extraction, the first `strip` folders of each path are dropped.
    Chosen { entries: Arc<Vec<bool>>, strip: usize },
}

impl Selection {
    pub fn includes(&self, index: usize, entry: &Entry) -> bool {
        match self {
            Self::All => true,
            Self::Matching(globs) => {
                let path = clean_path(&entry.path);
                let mut ends = path.match_indices('/').map(|(at, _)| at).chain([path.len()]);
                ends.any(|end| globs.is_match(&path[..end]) || globs.is_match(&*composed(&path[..end])))
            }
            Self::Chosen { entries, .. } => entries.get(index) == Some(&true),
        }
    }

    pub fn strip(&self) -> usize {
        if let Self::Chosen { strip, .. } = self { *strip } else { 0 }
    }
}
