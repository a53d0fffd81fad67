//! A few numbers that two files share about as much as they share content.
//!
//! Each run of 32 bytes is hashed, the hashes are dealt into bins, and each bin keeps its smallest. Two files agree in
//! a bin as often as a run from either of them is in both (Li, Owen and Zhang, "One Permutation Hashing").

use crate::disk::Source;
use crate::runtime::progress::Control;

pub const BINS: usize = 16;
/// This much is read from either end of a file.
const END: usize = 16 << 10;
/// A shorter file has too few runs to fill the bins, and too little to gain.
const SHORTEST: usize = 64;

/// A fixed number for each byte, from SplitMix64.
static GEAR: [u64; 256] = {
    let mut gear = [0; 256];
    let mut byte = 0;
    while byte < gear.len() {
        let mixed = (byte as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        gear[byte] = mixed ^ (mixed >> 31);
        byte += 1;
    }
    gear
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sketch([u32; BINS]);

impl Sketch {
    const EMPTY_BIN: u32 = u32::MAX;

    /// `None` for what is too short or cannot be read.
    pub fn of(source: &Source, control: &Control) -> Option<Self> {
        let len = source.size().min(2 * END as u64) as usize;
        if len < SHORTEST {
            return None;
        }
        let read = source.sampler(control);
        let mut ends = vec![0; len];
        let (start, end) = ends.split_at_mut(len.min(END));
        let end_offset = source.size() - end.len() as u64;
        let found = read(start, 0) + if end.is_empty() { 0 } else { read(end, end_offset) };
        if found < len {
            return None;
        }
        let mut bins = [Self::EMPTY_BIN; BINS];
        let mut hash = 0u64;
        for byte in ends {
            hash = (hash << 2).wrapping_add(GEAR[usize::from(byte)]);
            let bin = &mut bins[(hash >> (u64::BITS - BINS.ilog2())) as usize];
            *bin = (*bin).min((hash >> (u32::BITS - BINS.ilog2())) as u32);
        }
        Some(Self(bins))
    }

    pub fn bin(&self, number: usize) -> Option<u32> {
        Some(self.0[number]).filter(|value| *value != Self::EMPTY_BIN)
    }

    pub fn bins_shared_with(&self, other: &Self) -> usize {
        self.0.iter().zip(other.0).filter(|(own, other)| **own == *other && *other != Self::EMPTY_BIN).count()
    }
}
