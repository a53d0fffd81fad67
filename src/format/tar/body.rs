//! The content of one tar entry, with the holes of a sparse file filled in.

use std::io::{self, BufRead, Read};

use super::extended::Extent;
use crate::codec::read_buffered;
use crate::model::error::{Damage, Result};

static ZEROS: [u8; 256 << 10] = [0; 256 << 10];

pub struct Body<'a> {
    blocks: &'a mut dyn BufRead,
    extents: &'a [Extent],
    position: u64,
    size: u64,
    /// Bytes taken from the archive.
    pub taken: u64,
}

/// Fails unless the extents are in order, lie within `size` and add up to no more than `stored`.
pub fn check_extents(extents: &[Extent], size: u64, stored: u64) -> Result<()> {
    let end = extents
        .iter()
        .try_fold(0, |end, extent| extent.offset.checked_add(extent.len).filter(|_| extent.offset >= end));
    let is_sound = end.is_some_and(|end| end <= size) && extents.iter().map(|extent| extent.len).sum::<u64>() <= stored;
    if is_sound { Ok(()) } else { Err(Damage::Header.into()) }
}

impl<'a> Body<'a> {
    pub fn new(blocks: &'a mut dyn BufRead, extents: &'a [Extent], size: u64) -> Self {
        Self { blocks, extents, position: 0, size, taken: 0 }
    }
}

impl BufRead for Body<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.extents.first().is_some_and(|extent| extent.offset + extent.len <= self.position) {
            self.extents = &self.extents[1..];
        }
        let (bytes, end) = match self.extents.first() {
            Some(extent) if extent.offset <= self.position => match self.blocks.fill_buf()? {
                [] => return Err(Damage::CutShort.into()),
                bytes => (bytes, extent.offset + extent.len),
            },
            next => (&ZEROS[..], next.map_or(self.size, |extent| extent.offset)),
        };
        Ok(&bytes[..(end - self.position).min(bytes.len() as u64) as usize])
    }

    fn consume(&mut self, len: usize) {
        if self.extents.first().is_some_and(|extent| extent.offset <= self.position) {
            self.blocks.consume(len);
            self.taken += len as u64;
        }
        self.position += len as u64;
    }
}

impl Read for Body<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
