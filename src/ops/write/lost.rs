//! Keeps an archive from giving way to one that lacks files which it has, because they could not be read this time.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use crate::model::entry::clean_path;
use crate::model::error::{Cause, Result};
use crate::model::spelling::composed;
use crate::ops::{Origin, list};
use crate::runtime::task::{Nobody, Task};

/// What was meant to go into an archive and could not be read.
#[derive(Default)]
pub(super) struct Lost {
    /// In the archive. A folder stands for all that is in it.
    paths: HashSet<String>,
    /// A damaged source does not show what it has lost.
    is_unknown: bool,
}

impl Lost {
    pub fn unknown() -> Self {
        Self { is_unknown: true, ..Self::default() }
    }

    pub fn of(paths: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { paths: paths.into_iter().map(|path| composed(path.as_ref()).into_owned()).collect(), is_unknown: false }
    }

    pub fn is_empty(&self) -> bool {
        self.paths.is_empty() && !self.is_unknown
    }

    fn covers(&self, path: &str) -> bool {
        let path = composed(&clean_path(path)).into_owned();
        let mut ends = path.match_indices('/').map(|(slash, _)| slash).chain([path.len()]);
        self.is_unknown || ends.any(|end| self.paths.contains(&path[..end]))
    }

    /// Whether the archive at `old` may hold any of it. One that cannot be listed may.
    pub fn may_be_in(&self, old: &Path, task: &Task) -> Result<bool> {
        if self.is_empty() {
            return Ok(false);
        }
        let look = Task::new(task.control.clone(), task.threads, Arc::new(Nobody));
        let listing = Origin::Path(old.into()).open(None, &look).and_then(|old| list::run(&old, &look, &|_| {}));
        task.control.checkpoint()?;
        Ok(match listing {
            Ok(listing) => listing.entries.iter().any(|entry| self.covers(&entry.path)),
            Err(error) => !matches!(error.cause, Cause::NotAnArchive(_)),
        })
    }
}
