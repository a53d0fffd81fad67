//! Finds the names in a draft that its Windows recipients will have trouble with.

use crate::disk::{Source, names};
use crate::runtime::task::Note;

/// The longest path that Explorer and many programs handle.
const LONGEST_PATH: usize = 259;

/// The number of each such source, and why.
pub fn windows_trouble(sources: &[Source]) -> Vec<(usize, &'static str)> {
    let mut seen = std::collections::HashSet::with_capacity(sources.len());
    let is_too_long = |path: &str| path.len() > LONGEST_PATH && path.encode_utf16().count() > LONGEST_PATH;
    let trouble = |(index, source): (usize, &Source)| {
        let path = &*source.entry.path;
        let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
        let is_first = seen.insert(format!("{folder}/{}", names::folded(name)));
        let why =
            names::windows_objection(name)
                .or((!is_first).then_some("Windows takes it for another name here that differs only in capitals"))
                .or((is_too_long(path) && !is_too_long(folder))
                    .then_some("its path is too long for many Windows programs"));
        Some((index, why?))
    };
    sources.iter().enumerate().filter_map(trouble).collect()
}

/// [`windows_trouble`] for a report.
pub fn windows_notes(sources: &[Source]) -> impl Iterator<Item = Note> {
    let note =
        |(index, why): (usize, _)| Note::about(&*sources[index].entry.path, format!("will not work on Windows: {why}"));
    windows_trouble(sources).into_iter().map(note)
}
