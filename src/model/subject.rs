//! What a job, a problem or a note is about.

use std::ffi::OsString;
use std::path::Path;

/// The paths that stand for the standard streams. Scripts see them in JSON, so they are the same in every language.
pub const STANDARD_INPUT: &str = "standard input";
pub const STANDARD_OUTPUT: &str = "standard output";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    /// The path of a file or an entry, as it was given.
    Path(OsString),
    /// The archives of a job that makes one for each item.
    Archives { format: &'static str, count: u64 },
    /// An archive's first entry, whose name cannot be read.
    FirstEntry,
    /// An entry whose name cannot be read, by the path of the one before it.
    EntryAfter(String),
}

impl<P: AsRef<Path>> From<P> for Subject {
    fn from(path: P) -> Self {
        Self::Path(path.as_ref().into())
    }
}
