//! Finds what each file shares with the one before it.
//!
//! Files are cut into segments at places that their content decides, so an insertion moves the cuts after it along with
//! the bytes. Segments are known by a hash: whoever relies on a match must check the result.

use std::collections::HashMap;
use std::io::Read;

use fastcdc::v2020::FastCDC;
use twox_hash::XxHash3_128;

use super::repeat::LEAST_DISTANCE;
use crate::codec::read_full;
use crate::model::error::Result;

/// The largest file whose copies are found. Extracting it takes as much memory.
pub const REACH: u64 = 256 << 20;
/// A change costs about two segments. Shorter ones would cut what is new into bits that compress badly.
const SHORTEST: usize = 8 << 10;
const USUAL: usize = 32 << 10;
const LONGEST: usize = 128 << 10;
const READ: usize = 8 * LONGEST;

/// The segments of one file. Offsets count from the start of the first file.
#[derive(Default)]
struct Index {
    hashes: HashMap<u64, u128>,
    offsets: HashMap<u128, u64>,
}

#[derive(Default)]
pub struct Matcher {
    buffer: Vec<u8>,
    offset: u64,
    previous: Index,
    previous_len: u64,
}

impl Matcher {
    /// Reads one file to its end, and says how long it was. `visit` gets each segment, and if the file before has it
    /// too, how far back that lies.
    pub fn add(
        &mut self,
        content: &mut dyn Read,
        mut visit: impl FnMut(&[u8], Option<u32>) -> Result<()>,
    ) -> Result<u64> {
        self.buffer.resize(READ, 0);
        let start = self.offset;
        let mut index = Index::default();
        let mut last_distance = self.previous_len;
        let mut filled = 0;
        loop {
            filled += read_full(content, &mut self.buffer[filled..])?;
            let is_at_end = filled < READ;
            let mut used = 0;
            for cut in FastCDC::new(&self.buffer[..filled], SHORTEST, USUAL, LONGEST) {
                if !is_at_end && filled - used < LONGEST {
                    break;
                }
                let segment = &self.buffer[used..used + cut.length];
                let hash = XxHash3_128::oneshot(segment);
                let distance = self.distance(hash, last_distance);
                last_distance = distance.map_or(last_distance, u64::from);
                visit(segment, distance)?;
                if self.offset - start < REACH {
                    index.hashes.insert(self.offset, hash);
                    index.offsets.insert(hash, self.offset);
                }
                used += segment.len();
                self.offset += segment.len() as u64;
            }
            if is_at_end {
                self.previous = index;
                self.previous_len = self.offset - start;
                return Ok(self.previous_len);
            }
            self.buffer.copy_within(used.., 0);
            filled -= used;
        }
    }

    /// The last distance is tried first, so that repeats in a row can be joined. The copy of a short file is left to
    /// the encoder, as a repeat would make that begin anew.
    fn distance(&self, hash: u128, last: u64) -> Option<u32> {
        if self.previous_len < USUAL as u64 {
            return None;
        }
        let goes_on = self.previous.hashes.get(&(self.offset - last)) == Some(&hash);
        let distance = if goes_on { last } else { self.offset - self.previous.offsets.get(&hash)? };
        (u64::from(LEAST_DISTANCE)..=REACH).contains(&distance).then_some(distance as u32)
    }
}
