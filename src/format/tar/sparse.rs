//! Sparse files: the maps that say which stretches are stored, and content with its holes filled in.

use std::io::{self, BufRead, Read};

use super::blocks::Blocks;
use super::header::{self, BLOCK, Dialect, Field, Header, decimal};
use crate::codec::read_buffered;
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};

static ZEROS: [u8; 256 << 10] = [0; 256 << 10];

/// A stretch of a file that is stored. Everything between two of them is zero.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub offset: u64,
    pub len: u64,
}

impl Extent {
    /// From offsets and lengths in turn.
    pub fn from_pairs(numbers: &[u64]) -> Result<Vec<Self>> {
        match numbers.as_chunks() {
            (pairs, []) => Ok(pairs.iter().map(|&[offset, len]| Self { offset, len }).collect()),
            _ => Err(Damage::Header.into()),
        }
    }
}

/// Where the stored bytes of a file belong.
#[derive(Clone, Default)]
pub struct Map {
    pub extents: Vec<Extent>,
    /// That of the file, with its holes.
    pub size: u64,
}

impl Map {
    pub fn without_holes(size: u64) -> Self {
        Self { extents: vec![Extent { offset: 0, len: size }], size }
    }

    pub fn holes(&self) -> u64 {
        self.size - self.extents.iter().map(|extent| extent.len).sum::<u64>()
    }

    /// Fails unless the extents are in order, lie within the file and use up the blocks that are stored.
    /// A file of no stated size ends with its last extent.
    pub fn checked(extents: Vec<Extent>, size: Option<u64>, stored: u64) -> Result<Self> {
        let mut end = 0;
        let mut total = 0;
        for extent in &extents {
            if extent.offset < end {
                return Err(Damage::Header.into());
            }
            end = extent.offset.checked_add(extent.len).ok_or(Damage::Header)?;
            total += extent.len;
        }
        let size = size.unwrap_or(end);
        let uses_all_blocks = total <= stored && total.div_ceil(BLOCK as u64) == stored.div_ceil(BLOCK as u64);
        if end <= size && uses_all_blocks { Ok(Self { extents, size }) } else { Err(Damage::Header.into()) }
    }
}

/// Where a block keeps extents, as pairs of 12-byte numbers.
struct Slots {
    pairs: Field,
    /// The byte that says whether a further block of them follows.
    goes_on: usize,
}

const NUMBER_LEN: usize = 12;
// tar(5), "GNU Tar Archives".
const GNU_SLOTS: Slots = Slots { pairs: 386..482, goes_on: 482 };
const GNU_SIZE: Field = 483..495;
const FURTHER_SLOTS: Slots = Slots { pairs: 0..504, goes_on: 504 };
// GNU tar's `tar.h`, `struct star_in_header`.
const STAR_SLOTS: Slots = Slots { pairs: 356..452, goes_on: 355 };
const STAR_SIZE: Field = 452..464;

impl Slots {
    /// Adds the extents in `block`, and says whether more follow.
    fn read(&self, block: &[u8; BLOCK], extents: &mut Vec<Extent>) -> Result<bool> {
        for pair in block[self.pairs.clone()].chunks(2 * NUMBER_LEN) {
            let (offset, len) = pair.split_at(NUMBER_LEN);
            if len[0] != 0 {
                extents.push(Extent { offset: header::length(offset)?, len: header::length(len)? });
            }
        }
        Ok(block[self.goes_on] != 0)
    }
}

/// Reads one more block of a map, and adds it to those that were `stored` before.
fn next_block(blocks: &mut Blocks, stored: &mut Vec<u8>) -> Result<[u8; BLOCK]> {
    if stored.len() as u64 >= limits::HEADER_BYTES {
        return Err(Limit::HeaderBytes.into());
    }
    let block = blocks.next_block()?;
    stored.extend_from_slice(&block);
    Ok(block)
}

/// The extents and the size of an entry of type `S`. They begin in its header, and may go on in blocks that its
/// size does not count.
pub fn read_header_map(header: &Header, blocks: &mut Blocks, stored: &mut Vec<u8>) -> Result<(Vec<Extent>, u64)> {
    let is_star = header.dialect() == Dialect::Ustar;
    let (slots, size) = if is_star { (STAR_SLOTS, STAR_SIZE) } else { (GNU_SLOTS, GNU_SIZE) };
    let size = header::length(&header.0[size])?;
    let mut extents = Vec::new();
    let prefix_fills_slots = is_star && !header.text(header::PREFIX).is_empty();
    let mut goes_on = prefix_fills_slots || slots.read(&header.0, &mut extents)?;
    while goes_on {
        goes_on = FURTHER_SLOTS.read(&next_block(blocks, stored)?, &mut extents)?;
    }
    Ok((extents, size))
}

/// The extents with which the content begins in version 1.0: their count, then one number a line, in whole blocks.
pub fn read_leading_map(blocks: &mut Blocks, stored: &mut Vec<u8>) -> Result<Vec<Extent>> {
    let mut numbers = Vec::new();
    let mut digits = Vec::new();
    loop {
        for byte in next_block(blocks, stored)? {
            if byte != b'\n' {
                digits.push(byte);
                continue;
            }
            numbers.push(decimal(&digits)?);
            digits.clear();
            if (numbers.len() as u64 - 1) / 2 == numbers[0] {
                return Extent::from_pairs(&numbers[1..]);
            }
        }
    }
}

/// The content of a file, with zeros wherever its map has no extent.
pub struct Filled<'a> {
    stored: &'a mut dyn BufRead,
    extents: &'a [Extent],
    position: u64,
    size: u64,
}

impl<'a> Filled<'a> {
    pub fn new(stored: &'a mut dyn BufRead, map: &'a Map) -> Self {
        Self { stored, extents: &map.extents, position: 0, size: map.size }
    }
}

impl BufRead for Filled<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.extents.first().is_some_and(|extent| extent.offset + extent.len <= self.position) {
            self.extents = &self.extents[1..];
        }
        let (bytes, end) = match self.extents.first() {
            Some(extent) if extent.offset <= self.position => match self.stored.fill_buf()? {
                [] => return Err(Damage::CutShort.into()),
                bytes => (bytes, extent.offset + extent.len),
            },
            next => (&ZEROS[..], next.map_or(self.size, |extent| extent.offset)),
        };
        Ok(&bytes[..(end - self.position).min(bytes.len() as u64) as usize])
    }

    fn consume(&mut self, len: usize) {
        if self.extents.first().is_some_and(|extent| extent.offset <= self.position) {
            self.stored.consume(len);
        }
        self.position += len as u64;
    }
}

impl Read for Filled<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
