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
    fn of_mode(path: &Path, mode: Option<u16>, group: u32, kind: Kind) -> Self {
        // Nothing in a folder can be read by those who may not enter it.
        let needed = if kind == Kind::Dir { 0o5 } else { 0o4 };
        let Some(mode) = mode.filter(|_| kind != Kind::Symlink) else { return Self::Everyone };
        match (mode >> 3 & needed == needed, mode & needed == needed) {
            (true, true) => Self::Everyone,
            // With an access list, the group's bits are only the limit for all whom the list names.
            (true, false) if !platform::has_access_list(path) => Self::Group(group),
            _ => Self::Owner,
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
        let of_source =
            |Source { path, entry, .. }: &Source| Self::of_mode(path, entry.mode, entry.owner.group, entry.kind);
        sources.into_iter().map(of_source).fold(Self::Everyone, Self::and)
    }

    pub fn of_files<'p>(paths: impl IntoIterator<Item = &'p Path>) -> Self {
        let of_file = |path: &Path| {
            let file = path.metadata().ok()?;
            Some(Self::of_mode(path, platform::mode(&file), platform::owner(&file).group, Kind::File))
        };
        paths.into_iter().filter_map(of_file).fold(Self::Everyone, Self::and)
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
