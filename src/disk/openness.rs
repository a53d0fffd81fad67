//! Who may read a file, so that nothing made from it is more open than it was.

use std::fs::File;
use std::path::Path;

use super::{Source, platform};
use crate::model::entry::Kind;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Openness {
    #[default]
    Everyone,
    /// The owner, and the group with this number.
    Group(u32),
    Owner,
}

impl Openness {
    fn of_mode(mode: Option<u16>, group: u32, kind: Kind) -> Self {
        // Nothing in a folder can be read by those who may not enter it.
        let needed = if kind == Kind::Dir { 0o5 } else { 0o4 };
        let Some(mode) = mode.filter(|_| kind != Kind::Symlink) else { return Self::Everyone };
        match (mode >> 3 & needed == needed, mode & needed == needed) {
            (true, true) => Self::Everyone,
            (true, false) => Self::Group(group),
            (false, _) => Self::Owner,
        }
    }

    /// Those who may read both.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Everyone, narrower) | (narrower, Self::Everyone) => narrower,
            _ if self == other => self,
            _ => Self::Owner,
        }
    }

    pub fn of_sources<'s>(sources: impl IntoIterator<Item = &'s Source>) -> Self {
        let entries = sources.into_iter().map(|source| &source.entry);
        entries.map(|entry| Self::of_mode(entry.mode, entry.owner.group, entry.kind)).fold(Self::Everyone, Self::and)
    }

    pub fn of_files<'p>(paths: impl IntoIterator<Item = &'p Path>) -> Self {
        let files = paths.into_iter().filter_map(|path| path.metadata().ok());
        let each = files.map(|file| Self::of_mode(platform::mode(&file), platform::owner(&file).group, Kind::File));
        each.fold(Self::Everyone, Self::and)
    }

    /// The permission bits that this file may keep.
    pub(super) fn mask_for(self, file: &File) -> u16 {
        match self {
            Self::Everyone => 0o777,
            Self::Group(group) if file.metadata().is_ok_and(|file| platform::owner(&file).group == group) => 0o770,
            _ => 0o700,
        }
    }
}
