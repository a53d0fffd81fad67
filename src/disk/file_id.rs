//! The identity of a file, as its disk gives it.

/// The same for all the names of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId {
    pub(super) disk: u64,
    pub(super) number: u64,
}
