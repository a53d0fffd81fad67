//! Works out what an edit means for each block.
//!
//! Files take the blocks' streams in order. So the list of files falls into runs: from the first to the last file of
//! a block, and the files without content between two blocks. Each run is dealt with on its own.

use std::collections::HashSet;

use crate::disk::Source;
use crate::format::sevenz::SevenZ;
use crate::format::{Edit, Fate};
use crate::model::entry::Kind;

/// What becomes of one of the header's files.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Keep {
        entry: usize,
        new_path: Option<&'a str>,
    },
    /// A mark for deletion, by its number among the files.
    KeepMark(usize),
    Remove {
        entry: usize,
    },
    /// A mark for the deletion of a name that an entry now takes.
    RemoveMark,
    Replace {
        entry: usize,
        source: &'a Source,
    },
}

pub struct Run<'a> {
    /// The block that held the content of these files.
    pub block: Option<usize>,
    pub steps: Vec<Step<'a>>,
    pub treatment: Treatment,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Treatment {
    /// The content stays as it is, so the block's bytes do.
    Copy,
    /// A new block takes the content, of which there is about this much.
    Encode(u64),
    /// There is no content, or none is left.
    RecordsOnly,
}

/// `None` if the source has no content. A link's content is its target.
pub fn content_len(source: &Source) -> Option<u64> {
    let entry = &source.entry;
    match (entry.kind, &entry.link, entry.size) {
        (Kind::Dir, ..) | (_, None, Some(0)) => None,
        (_, Some(link), _) => Some(link.len() as u64),
        (_, None, size) => Some(size.unwrap_or(u64::MAX)),
    }
}

pub fn plan<'a>(archive: &SevenZ, edit: &Edit<'a>) -> Vec<Run<'a>> {
    let steps = steps(archive, edit);
    let mut runs = Vec::new();
    let mut next = 0;
    for (block, members) in archive.members.iter().enumerate() {
        let start = members.first().map_or(next, |entry| archive.file_of[*entry]);
        let end = members.last().map_or(next, |entry| archive.file_of[*entry] + 1);
        if start > next {
            runs.push(Run::new(archive, None, &steps[next..start]));
        }
        runs.push(Run::new(archive, Some(block), &steps[start..end]));
        next = end;
    }
    runs.push(Run::new(archive, None, &steps[next..]));
    runs
}

fn steps<'a>(archive: &SevenZ, edit: &Edit<'a>) -> Vec<Step<'a>> {
    let mut steps: Vec<_> = (0..archive.header.files.len()).map(Step::KeepMark).collect();
    let mut new_paths: HashSet<&str> = edit.incoming().map(|source| &*source.entry.path).collect();
    for (entry, fate) in edit.fates.iter().enumerate() {
        steps[archive.file_of[entry]] = match fate {
            Fate::Kept => Step::Keep { entry, new_path: None },
            Fate::Renamed(path) => {
                new_paths.insert(path);
                Step::Keep { entry, new_path: Some(path) }
            }
            Fate::Removed => Step::Remove { entry },
            Fate::Replaced(source) => Step::Replace { entry, source },
        };
    }
    for (step, file) in steps.iter_mut().zip(&archive.header.files) {
        if file.is_deletion && new_paths.contains(&*String::from_utf16_lossy(&file.name)) {
            *step = Step::RemoveMark;
        }
    }
    steps
}

impl<'a> Run<'a> {
    fn new(archive: &SevenZ, block: Option<usize>, steps: &[Step<'a>]) -> Self {
        let old_len = |entry: usize| archive.file(entry).stream().map(|stream| stream.len);
        let changes_content = |step: &Step| match *step {
            Step::Remove { entry } => old_len(entry).is_some(),
            Step::Replace { entry, source } => old_len(entry).is_some() || content_len(source).is_some(),
            Step::Keep { .. } | Step::KeepMark(_) | Step::RemoveMark => false,
        };
        let new_len = |step: &Step| match *step {
            Step::Keep { entry, .. } => old_len(entry),
            Step::Replace { source, .. } => content_len(source),
            Step::Remove { .. } | Step::KeepMark(_) | Step::RemoveMark => None,
        };
        let treatment = if block.is_some() && !steps.iter().any(changes_content) {
            Treatment::Copy
        } else {
            steps
                .iter()
                .filter_map(new_len)
                .reduce(u64::saturating_add)
                .map_or(Treatment::RecordsOnly, Treatment::Encode)
        };
        Self { block, steps: steps.into(), treatment }
    }

    /// The entries that stay and have content.
    pub fn kept_content(&self, archive: &SevenZ) -> impl Iterator<Item = usize> {
        self.steps.iter().filter_map(|step| match *step {
            Step::Keep { entry, .. } if archive.file(entry).stream().is_some() => Some(entry),
            _ => None,
        })
    }
}
