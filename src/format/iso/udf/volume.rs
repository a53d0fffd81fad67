//! Finds the descriptors of the volume, by way of an anchor (3/8.4).

use std::collections::BTreeMap;
use std::ops::Range;

use super::partition::Address;
use super::tag;
use crate::format::iso::fields::{Fields, is_blank};
use crate::format::iso::image::{Image, confine};
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;

/// Nothing says how large a block is, so each size is tried, the most usual first.
const BLOCK_LENS: [usize; 7] = [2048, 512, 4096, 1024, 8192, 16384, 32768];
/// Anchors lie this many blocks from the start and from the end, and in the last block (3/8.4.2.1).
const ANCHOR_DISTANCE: u64 = 256;
/// More descriptors in one sequence are taken for a loop. Real ones have six.
const MOST_DESCRIPTORS: usize = 4096;

// An anchor (3/10.2) and a pointer (3/10.3).
const MAIN_SEQUENCE: usize = 16;
const RESERVE_SEQUENCE: usize = 24;
const NEXT_SEQUENCE: usize = 20;

/// Of two descriptors of one thing, that with the higher number holds (3/8.4.3).
const SEQUENCE_NUMBER: usize = 16;

// A partition descriptor (3/10.5).
const PARTITION_NUMBER: usize = 22;
const PARTITION_START: usize = 188;
const PARTITION_BLOCKS: usize = 192;

// A logical volume descriptor (3/10.6).
const VOLUME_NAME: usize = 84;
const BLOCK_LEN: usize = 212;
const REVISION: usize = 240;
const FILE_SET: usize = 248;
const MAPS_LEN: usize = 264;
const INTEGRITY_SEQUENCE: usize = 432;
const MAPS: usize = 440;
const LAST_REVISION: u16 = 0x0260;

pub const VIRTUAL: &[u8] = b"*UDF Virtual Partition";

pub struct Volume {
    pub block_len: usize,
    /// The blocks of each partition, by its number.
    pub partitions: BTreeMap<u16, Range<u64>>,
    pub maps: Vec<u8>,
    pub file_set: Address,
    /// The byte at which the last of its partitions and descriptors ends.
    pub end: u64,
    /// It was written from front to back, and ends with the table of a virtual partition.
    pub ends_in_table: bool,
}

impl Volume {
    /// That of the session that begins at this byte.
    pub fn find(image: &Image, session: u64) -> Result<Self> {
        let (anchor, block_len) = find_anchor(image, session)?;
        let [main, reserve] = [MAIN_SEQUENCE, RESERVE_SEQUENCE].map(|at| blocks_of(&anchor[at..], block_len));
        let sequences_end = main.end.max(reserve.end) * block_len as u64;
        let mut volume = match confine(Self::read(image, main, block_len))? {
            Ok(volume) => volume,
            Err(error) => confine(Self::read(image, reserve, block_len))?.map_err(|_| error)?,
        };
        volume.end = volume.end.max(sequences_end);
        Ok(volume)
    }

    pub fn is_anchor(&self, block: &[u8], position: u64) -> bool {
        tag::check_at(block, position / self.block_len as u64, &[tag::ANCHOR]).is_ok()
    }

    fn read(image: &Image, mut sequence: Range<u64>, block_len: usize) -> Result<Self> {
        let mut logical: Option<Vec<u8>> = None;
        let mut partitions = BTreeMap::<_, Vec<u8>>::new();
        let is_newer = |new: &[u8], old: &[u8]| new.u32_at(SEQUENCE_NUMBER) >= old.u32_at(SEQUENCE_NUMBER);
        for _ in 0..MOST_DESCRIPTORS {
            let Some(descriptor) = next_descriptor(image, &mut sequence, block_len)? else {
                return Self::new(image, &logical.ok_or(Damage::Header)?, &partitions, block_len);
            };
            match tag::kind(&descriptor) {
                tag::POINTER => sequence = blocks_of(&descriptor[NEXT_SEQUENCE..], block_len),
                tag::PARTITION => {
                    let number = descriptor.u16_at(PARTITION_NUMBER);
                    if partitions.get(&number).is_none_or(|old| is_newer(&descriptor, old)) {
                        partitions.insert(number, descriptor);
                    }
                }
                tag::LOGICAL_VOLUME => match &logical {
                    Some(old) if old[VOLUME_NAME..BLOCK_LEN] != descriptor[VOLUME_NAME..BLOCK_LEN] => {
                        return Err(Feature::Rare { format: "UDF" }.into());
                    }
                    Some(old) if !is_newer(&descriptor, old) => {}
                    _ => logical = Some(descriptor),
                },
                _ => {}
            }
        }
        Err(Damage::Loop.into())
    }

    fn new(image: &Image, logical: &[u8], descriptors: &BTreeMap<u16, Vec<u8>>, block_len: usize) -> Result<Self> {
        if logical.u16_at(REVISION) > LAST_REVISION {
            return Err(Feature::LaterVersion { format: "UDF" }.into());
        }
        // UDF, 2.2.4.2: a block is as large as a sector.
        if logical.u32_at(BLOCK_LEN) as usize != block_len {
            return Err(Feature::Rare { format: "UDF" }.into());
        }
        let maps = logical[MAPS..].get(..logical.u32_at(MAPS_LEN) as usize).ok_or(Damage::Header)?;
        let mut partitions = BTreeMap::new();
        for (number, descriptor) in descriptors {
            let start = u64::from(descriptor.u32_at(PARTITION_START));
            partitions.insert(*number, start..start + u64::from(descriptor.u32_at(PARTITION_BLOCKS)));
        }
        let ends_in_table = maps.windows(VIRTUAL.len()).any(|name| name == VIRTUAL);
        let integrity = blocks_of(&logical[INTEGRITY_SEQUENCE..], block_len);
        let last_block = partitions.values().map(|blocks| blocks.end).fold(integrity.end, u64::max);
        Ok(Self {
            block_len,
            partitions,
            maps: maps.into(),
            file_set: Address::of_long(&logical[FILE_SET..]),
            // The partition of such a disc also has the room that was never written.
            end: if ends_in_table {
                image.len().next_multiple_of(block_len as u64)
            } else {
                last_block * block_len as u64
            },
            ends_in_table,
        })
    }
}

/// With the size of a block.
fn find_anchor(image: &Image, session: u64) -> Result<(Vec<u8>, usize)> {
    let places = |block_len: u64| {
        let (first, last) = (session / block_len, (image.len() / block_len).saturating_sub(1));
        // UDF, 2.2.3: a disc that is not yet closed may have its only anchor at 512.
        [first + ANCHOR_DISTANCE, last, last.saturating_sub(ANCHOR_DISTANCE), first + 2 * ANCHOR_DISTANCE]
    };
    for choice in 0..4 {
        for block_len in BLOCK_LENS {
            let block = places(block_len as u64)[choice];
            let anchor = image.read_up_to(block * block_len as u64, block_len)?;
            if anchor.len() == block_len && tag::check_at(&anchor, block, &[tag::ANCHOR]).is_ok() {
                return Ok((anchor, block_len));
            }
        }
    }
    let is_too_short = image.len() <= session + (ANCHOR_DISTANCE + 1) * BLOCK_LENS[0] as u64;
    Err(if is_too_short { Damage::CutShort } else { Damage::Header }.into())
}

/// An extent is its length in bytes and its first block (3/7.1).
fn blocks_of(extent: &[u8], block_len: usize) -> Range<u64> {
    let start = u64::from(extent.u32_at(4));
    start..start + u64::from(extent.u32_at(0)).div_ceil(block_len as u64)
}

/// A sequence ends with its extent, a terminator or a blank block (3/8.4.2).
fn next_descriptor(image: &Image, sequence: &mut Range<u64>, block_len: usize) -> Result<Option<Vec<u8>>> {
    if sequence.is_empty() {
        return Ok(None);
    }
    let start = sequence.start * block_len as u64;
    let mut descriptor = image.read(start, block_len)?;
    if is_blank(&descriptor) {
        return Ok(None);
    }
    if tag::covered_len(&descriptor) > block_len {
        descriptor = image.read(start, tag::covered_len(&descriptor).next_multiple_of(block_len))?;
    }
    image.count(descriptor.len())?;
    tag::check_at(&descriptor, sequence.start, &[tag::kind(&descriptor)])?;
    sequence.start += (descriptor.len() / block_len) as u64;
    Ok((tag::kind(&descriptor) != tag::TERMINATOR).then_some(descriptor))
}
