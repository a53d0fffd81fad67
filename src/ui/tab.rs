//! How a tab is referred to.

/// The number of an archive's tab. None is used twice.
pub type ArchiveId = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tab {
    Draft,
    Archive(ArchiveId),
}
