//! Which of an archive's entries an operation concerns.

use std::sync::Arc;

use globset::GlobSet;

use crate::disk::names::composed;
use crate::model::entry::{Entry, below, clean_path};
use crate::model::error::{Error, Result};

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

    /// For each entry, whether it is included.
    pub fn chosen(&self, entries: &[Entry]) -> Vec<bool> {
        entries.iter().enumerate().map(|(index, entry)| self.includes(index, entry)).collect()
    }

    pub fn strip(&self) -> usize {
        if let Self::Chosen { strip, .. } = self { *strip } else { 0 }
    }
}

/// The entries that typed paths or patterns name, for an act that destroys. Each must match something.
pub fn named_exactly(entries: &[Entry], names: &[String]) -> Result<Vec<bool>> {
    let key = |path: &str| composed(&clean_path(path)).into_owned();
    let mut chosen = vec![false; entries.len()];
    for name in names {
        let mut found: Vec<_> = entries.iter().map(|entry| below(&key(&entry.path), &key(name)).is_some()).collect();
        if !found.contains(&true) {
            found = Selection::Matching(crate::disk::patterns(std::slice::from_ref(name))?).chosen(entries);
        }
        if !found.contains(&true) {
            return Err(Error::impossible(format!("has no entry “{}”", crate::words::escaped(name))));
        }
        chosen.iter_mut().zip(found).for_each(|(chosen, found)| *chosen |= found);
    }
    Ok(chosen)
}
