//! What the verbs that write an archive tell the saving about it.

use super::lost::Lost;
use crate::disk::{FileSet, Openness};
use crate::format::Fate;
use crate::ops::Archive;

/// What the new archive is to the files that it is made from.
#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    /// They stay. A file that cannot be read is left out.
    New,
    /// They go to the trash afterwards, so all of it is read back.
    OnlyCopy,
    /// It replaces the archive that it is converted from, and is saved only if it holds all of that.
    Successor,
    /// It is this archive with changes, and is saved only if all of them could be made.
    Edits { original: &'a Archive, fates: &'a [Fate], is_in_place: bool },
}

/// What is known about an archive before it is written.
#[derive(Clone, Copy)]
pub(super) struct Order<'a> {
    /// Of the content.
    pub size: u64,
    /// The writer must account for this many.
    pub entries: usize,
    pub role: Role<'a>,
    /// The files that it is made from.
    pub inputs: &'a FileSet,
    pub openness: Openness,
    pub lost: &'a Lost,
}
