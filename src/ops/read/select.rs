//! Which of an archive's entries an operation concerns.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use crate::model::entry::{Entry, clean_path};
use crate::model::error::{Cause, Result};
use crate::model::note::Note;
use crate::model::pattern::{Likeness, Patterns};
use crate::model::refusal::{Misfit, Refusal};
use crate::model::remark::Remark;
use crate::runtime::progress::lock;
use crate::runtime::task::Task;

#[derive(Clone, Debug, Default)]
pub enum Selection {
    #[default]
    All,
    /// Entries whose path matches, or that of a folder above them.
    Matching(Arc<Search>),
    /// By their number in the archive. On extraction, the first `strip` folders of each path are dropped.
    Chosen { entries: Arc<Vec<bool>>, strip: usize },
}

/// Patterns for one or several archives. Each must match in at least one of them.
#[derive(Debug)]
pub struct Search {
    patterns: Patterns,
    so_far: Mutex<SoFar>,
}

#[derive(Debug)]
struct SoFar {
    has_matched: Vec<bool>,
    archives_left: usize,
}

impl Search {
    pub fn new(typed: &[String], archives: usize) -> Result<Self> {
        let so_far = SoFar { has_matched: vec![false; typed.len()], archives_left: archives };
        Ok(Self { patterns: Patterns::new(typed)?, so_far: Mutex::new(so_far) })
    }

    /// With the last archive, every pattern is settled.
    fn account_for(&self, best: &[Option<Likeness>], task: &Task) {
        let mut so_far = lock(&self.so_far);
        for (number, likeness) in best.iter().enumerate() {
            so_far.has_matched[number] |= likeness.is_some();
            if *likeness == Some(Likeness::OtherCase) {
                task.note(Note::new(Remark::OtherCase(self.patterns.as_typed(number))));
            }
        }
        so_far.archives_left = so_far.archives_left.saturating_sub(1);
        if so_far.archives_left == 0 {
            for number in (0..best.len()).filter(|number| !so_far.has_matched[*number]) {
                task.problem(Cause::NoMatch(self.patterns.as_typed(number)).into());
            }
        }
    }
}

impl Selection {
    /// Whether the entry could be chosen, for when the others are not known yet.
    pub fn may_include(&self, index: usize, entry: &Entry) -> bool {
        match self {
            Self::All => true,
            Self::Matching(search) => {
                let mut matches = false;
                search.patterns.match_path_or_folder(&entry.path, &mut |_, _| matches = true);
                matches
            }
            Self::Chosen { entries, .. } => entries.get(index) == Some(&true),
        }
    }

    /// For each entry, whether it is included.
    pub fn chosen(&self, entries: &[Entry]) -> Vec<bool> {
        match self {
            Self::Matching(search) => {
                search.patterns.choose(entries.iter().map(|entry| &*entry.path), Likeness::OtherCase).chosen
            }
            _ => entries.iter().enumerate().map(|(index, entry)| self.may_include(index, entry)).collect(),
        }
    }

    /// Like [`Self::chosen`] among the entries that users see, and reports the patterns that match nothing.
    pub fn choose(&self, entries: &[Entry], visible: &[bool], task: &Task) -> Vec<bool> {
        let Self::Matching(search) = self else { return self.chosen(entries) };
        let paths = entries.iter().zip(visible).map(|(entry, is_visible)| if *is_visible { &*entry.path } else { "" });
        let choice = search.patterns.choose(paths, Likeness::OtherCase);
        search.account_for(&choice.best, task);
        choice.chosen
    }

    pub fn strip(&self) -> usize {
        if let Self::Chosen { strip, .. } = self { *strip } else { 0 }
    }
}

/// The entries that typed paths or patterns name, for an act that destroys. Each must match a whole path.
pub fn named_exactly(entries: &[Entry], names: &[String]) -> Result<Vec<bool>> {
    // Of two paths that differ only in how they are composed, the one that was typed is meant.
    let mut is_stored: HashMap<_, _> = names.iter().map(|name| (clean_path(name), false)).collect();
    let mut chosen = vec![false; entries.len()];
    for (entry, chosen) in entries.iter().zip(&mut chosen) {
        let path = clean_path(&entry.path);
        for end in path.match_indices('/').map(|(slash, _)| slash).chain([path.len()]).filter(|end| *end > 0) {
            if let Some(is_stored) = is_stored.get_mut(&path[..end]) {
                *is_stored = true;
                *chosen = true;
            }
        }
    }
    let others: Vec<_> = names.iter().filter(|name| !is_stored[&clean_path(name)]).cloned().collect();
    if others.is_empty() {
        return Ok(chosen);
    }
    let choice = Patterns::new(&others)?.choose(entries.iter().map(|entry| &*entry.path), Likeness::Pattern);
    match choice.best.iter().position(Option::is_none) {
        Some(number) => Err(Refusal::Misfit(Misfit::NoEntry(others[number].clone())).into()),
        None => Ok(chosen.iter().zip(choice.chosen).map(|(spelled, matched)| *spelled || matched).collect()),
    }
}
