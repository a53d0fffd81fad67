//! Leaves out what the user's patterns name, by the path in the archive or by the path on disk.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::model::error::Result;
use crate::model::host;
use crate::model::note::Note;
use crate::model::pattern::{Likeness, Patterns};
use crate::model::remark::Remark;

/// Clones share what has matched so far.
#[derive(Clone, Debug, Default)]
pub struct Exclusions {
    in_archive: Arc<Patterns>,
    on_disk: Arc<Patterns>,
    /// One for each pattern.
    matches: Arc<[Matches]>,
}

#[derive(Debug, Default)]
struct Matches {
    as_typed: AtomicBool,
    in_other_case: AtomicBool,
    /// It has matched only in another case, so that is what it means.
    ignores_case: AtomicBool,
}

fn with_slashes(path: &Path) -> String {
    let path = path.to_string_lossy();
    if host::BACKSLASH_SEPARATES { path.replace('\\', "/") } else { path.into_owned() }
}

/// The whole paths that a typed one may mean: with the symlinks on its way, and without.
fn whole_paths(typed: &str) -> Vec<String> {
    if !typed.contains(std::path::is_separator) {
        return Vec::new();
    }
    let typed = Path::new(typed);
    let resolved = typed.ancestors().skip(1).find_map(|folder| {
        let real = Path::new(".").join(folder).canonicalize().ok()?;
        Some(real.join(typed.strip_prefix(folder).ok()?))
    });
    let climbs = typed.components().any(|part| part == std::path::Component::ParentDir);
    let as_typed = std::path::absolute(typed).ok().filter(|_| !climbs);
    resolved.iter().chain(&as_typed).map(|path| with_slashes(path)).collect()
}

impl Exclusions {
    pub fn new(typed: &[String]) -> Result<Self> {
        Ok(Self {
            in_archive: Patterns::new(typed)?.into(),
            on_disk: Patterns::respelled(typed, whole_paths)?.into(),
            matches: typed.iter().map(|_| Matches::default()).collect(),
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.in_archive.is_empty()
    }

    pub(super) fn excludes(&self, in_archive: &str, on_disk: &Path) -> bool {
        let mut is_excluded = false;
        let mut found = |number: usize, likeness| {
            let matches = &self.matches[number];
            if likeness == Likeness::OtherCase {
                matches.in_other_case.store(true, Relaxed);
                is_excluded |= matches.ignores_case.load(Relaxed);
            } else {
                matches.as_typed.store(true, Relaxed);
                is_excluded = true;
            }
        };
        self.in_archive.match_path(in_archive, &mut found);
        self.on_disk.match_whole_path(&with_slashes(on_disk), &mut found);
        is_excluded
    }

    /// Lets the patterns ignore case that have matched only so. If there are any, the scan must be repeated.
    pub(super) fn loosen(&self) -> bool {
        let mut has_changed = false;
        for matches in self.matches.iter() {
            if matches.in_other_case.load(Relaxed) && !matches.as_typed.load(Relaxed) {
                has_changed |= !matches.ignores_case.swap(true, Relaxed);
            }
        }
        has_changed
    }

    /// About the patterns that did not match as they were typed. Call it after the last scan.
    pub fn notes(&self) -> Vec<Note> {
        let note = |(number, matches): (usize, &Matches)| {
            let typed = self.in_archive.as_typed(number);
            if matches.ignores_case.load(Relaxed) {
                return Some(Note::new(Remark::OtherCase(typed)));
            }
            (!matches.as_typed.load(Relaxed)).then(|| Note::new(Remark::NothingExcluded(typed)))
        };
        self.matches.iter().enumerate().filter_map(note).collect()
    }
}
