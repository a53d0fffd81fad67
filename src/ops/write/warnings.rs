//! Finds the names in a draft that its Windows recipients will have trouble with.

use crate::disk::{Source, names};
use crate::model::note::Note;
use crate::model::remark::{Remark, WindowsObjection};

/// The longest path that Explorer and many programs handle.
const LONGEST_PATH: usize = 259;

/// The number of each such source, and why.
pub fn windows_trouble(sources: &[Source]) -> Vec<(usize, WindowsObjection)> {
    let mut seen = std::collections::HashSet::with_capacity(sources.len());
    let mut trouble = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        let path = &*source.entry.path;
        let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
        let is_first = seen.insert(format!("{folder}/{}", names::folded(name)));
        if let Some(objection) = names::windows_objection(name) {
            trouble.push((index, objection));
        } else if !is_first {
            trouble.push((index, WindowsObjection::Capitals));
        } else if is_too_long(path) && !is_too_long(folder) {
            trouble.push((index, WindowsObjection::TooLong));
        }
    }
    trouble
}

fn is_too_long(path: &str) -> bool {
    path.len() > LONGEST_PATH && path.encode_utf16().count() > LONGEST_PATH
}

/// [`windows_trouble`] for a report.
pub fn windows_notes(sources: &[Source]) -> impl Iterator<Item = Note> {
    let note = |(index, why): (usize, _)| Note::about(&*sources[index].entry.path, Remark::UnfitForWindows(why));
    windows_trouble(sources).into_iter().map(note)
}
