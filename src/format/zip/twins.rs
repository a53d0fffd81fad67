//! Tells which files may be copies of each other, so that their content is compressed once.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use crate::codec::deflate::{Deflater, Position, Repeats};
use crate::model::entry::{Entry, split_name};
use crate::model::error::Result;

/// A smaller file is compressed about as quickly as it is looked up.
const SMALLEST: u64 = 512;
/// Below this, many files share a size by chance, so their names must agree too.
const TELLING_SIZE: u64 = 64 << 10;

#[derive(Default)]
pub struct Twins {
    hasher: RandomState,
    /// The likenesses that several files have.
    shared: HashSet<u64>,
    repeats: Repeats,
}

impl Twins {
    pub fn among<'e>(entries: impl Iterator<Item = &'e Entry>) -> Self {
        let none = Self::default();
        let mut seen = HashSet::new();
        let shared = entries.filter_map(|entry| none.likeness(entry)).filter(|likeness| !seen.insert(*likeness));
        Self { shared: shared.collect(), ..none }
    }

    fn likeness(&self, entry: &Entry) -> Option<u64> {
        let size = entry.size.filter(|size| *size >= SMALLEST)?;
        let name = if size < TELLING_SIZE { split_name(&entry.path).1 } else { "" };
        Some(self.hasher.hash_one((size, name)))
    }

    /// Where to remember the entry's chunks, if another file may have the same.
    pub fn repeats_of(&self, entry: &Entry) -> Option<&Repeats> {
        self.likeness(entry).filter(|likeness| self.shared.contains(likeness)).map(|_| &self.repeats)
    }
}

/// See [`Deflater::pack`].
pub fn deflate<'d>(
    deflater: &'d mut Deflater,
    data: &[u8],
    position: Position,
    repeats: Option<&Repeats>,
) -> Result<Option<&'d [u8]>> {
    match repeats {
        Some(repeats) => deflater.pack_repeat(data, position, repeats),
        None => deflater.pack(data, position),
    }
}
