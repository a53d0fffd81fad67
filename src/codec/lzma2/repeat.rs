//! Spells "the same again" in LZMA2 without searching for it: one match, and then the longest repeats of that match.
//! The names are those of the LZMA specification that comes with the LZMA SDK.

/// What [`put`] can spell. One LZMA2 chunk unpacks to 2 MiB at most.
pub const LENGTHS: std::ops::RangeInclusive<usize> = 4..=2 << 20;
/// From here on a distance is spelled in direct bits and align bits.
pub const LEAST_DISTANCE: u32 = 129;

const SHORTEST_MATCH: usize = 2;
const LONGEST_MATCH: usize = 273;
const ALIGN_BITS: u32 = 4;
/// A chunk that resets the state and the properties, and keeps the dictionary.
const NEW_PROPERTIES: u8 = 0xc0;
/// With lc, lp and pb at zero, nothing depends on the position or on the byte before.
const NO_CONTEXT: u8 = 0;

/// Appends a chunk that repeats `len` bytes from `distance` back.
pub fn put(len: usize, distance: u32, packed: &mut Vec<u8>) {
    let mut encoder = RangeEncoder::new();
    put_shortest_match(distance, &mut encoder);
    // The first repeat follows a match and the others follow a repeat, and each state has its own probabilities.
    let mut flags = [[EVEN; 4]; 2];
    let mut state = 0;
    let mut lengths = LengthEncoder::new();
    let mut left = len - SHORTEST_MATCH;
    while left > 0 {
        let len = if left == LONGEST_MATCH + 1 { left - SHORTEST_MATCH } else { left.min(LONGEST_MATCH) };
        // IsMatch, IsRep, IsRepG0 and IsRep0Long.
        for (probability, bit) in flags[state].iter_mut().zip([1, 1, 0, 1]) {
            encoder.bit(probability, bit);
        }
        lengths.put(len, &mut encoder);
        state = 1;
        left -= len;
    }
    let data = encoder.finish();
    packed.push(NEW_PROPERTIES | ((len - 1) >> 16) as u8);
    packed.extend(((len - 1) as u16).to_be_bytes());
    packed.extend(((data.len() - 1) as u16).to_be_bytes());
    packed.push(NO_CONTEXT);
    packed.extend(data);
}

/// It uses none of its probabilities twice, so all are still even.
fn put_shortest_match(distance: u32, encoder: &mut RangeEncoder) {
    let distance = distance - 1;
    let footer_bits = distance.ilog2() - 1;
    let slot = 2 * distance.ilog2() + ((distance >> footer_bits) & 1);
    // IsMatch and IsRep.
    for bit in [1, 0] {
        encoder.bit(&mut { EVEN }, bit);
    }
    LengthEncoder::new().put(SHORTEST_MATCH, encoder);
    encoder.tree(&mut [EVEN; 64], slot);
    for place in (ALIGN_BITS..footer_bits).rev() {
        encoder.direct_bit((distance >> place) & 1);
    }
    for place in 0..ALIGN_BITS {
        encoder.bit(&mut { EVEN }, (distance >> place) & 1);
    }
}

/// That the next bit is zero, in 2048ths.
type Probability = u32;
const PROBABILITY_BITS: u32 = 11;
const EVEN: Probability = 1 << (PROBABILITY_BITS - 1);
const MOVE_BITS: u32 = 5;

struct LengthEncoder {
    choices: [Probability; 2],
    low: [Probability; 8],
    middle: [Probability; 8],
    high: [Probability; 256],
}

impl LengthEncoder {
    fn new() -> Self {
        Self { choices: [EVEN; 2], low: [EVEN; 8], middle: [EVEN; 8], high: [EVEN; 256] }
    }

    fn put(&mut self, len: usize, encoder: &mut RangeEncoder) {
        let (choices, tree, value): (&[u32], &mut [Probability], _) = match len - SHORTEST_MATCH {
            value @ ..8 => (&[0], &mut self.low, value),
            value @ 8..16 => (&[1, 0], &mut self.middle, value - 8),
            value => (&[1, 1], &mut self.high, value - 16),
        };
        for (probability, bit) in self.choices.iter_mut().zip(choices) {
            encoder.bit(probability, *bit);
        }
        encoder.tree(tree, value as u32);
    }
}

struct RangeEncoder {
    low: u32,
    range: u32,
    bytes: Vec<u8>,
}

impl RangeEncoder {
    fn new() -> Self {
        Self { low: 0, range: u32::MAX, bytes: vec![0] }
    }

    fn bit(&mut self, probability: &mut Probability, bit: u32) {
        let bound = (self.range >> PROBABILITY_BITS) * *probability;
        if bit == 0 {
            self.narrow(0, bound);
            *probability += ((1 << PROBABILITY_BITS) - *probability) >> MOVE_BITS;
        } else {
            self.narrow(bound, self.range - bound);
            *probability -= *probability >> MOVE_BITS;
        }
    }

    fn direct_bit(&mut self, bit: u32) {
        let half = self.range >> 1;
        self.narrow(bit * half, half);
    }

    /// One of as many values as the tree has places, from the highest bit down.
    fn tree(&mut self, tree: &mut [Probability], value: u32) {
        let mut node = 1;
        for place in (0..tree.len().ilog2()).rev() {
            let bit = (value >> place) & 1;
            self.bit(&mut tree[node], bit);
            node = 2 * node + bit as usize;
        }
    }

    fn narrow(&mut self, skipped: u32, range: u32) {
        let mut carry;
        (self.low, carry) = self.low.overflowing_add(skipped);
        let mut earlier = self.bytes.iter_mut().rev();
        while carry && let Some(byte) = earlier.next() {
            (*byte, carry) = byte.overflowing_add(1);
        }
        self.range = range;
        if self.range < 1 << 24 {
            self.bytes.push((self.low >> 24) as u8);
            self.low <<= 8;
            self.range <<= 8;
        }
    }

    fn finish(mut self) -> Vec<u8> {
        self.bytes.extend(self.low.to_be_bytes());
        self.bytes
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::super::{END, Filter, decoder, dictionary_as_byte, store};
    use super::*;
    use crate::codec::Lookahead;
    use crate::testing::noise;

    #[test]
    fn liblzma_reads_every_length_and_distance() {
        let seen = noise(1, 70_000);
        let lengths = (*LENGTHS.start()..600).chain([65_536, 65_537, *LENGTHS.end()]);
        for (len, distance) in lengths.zip((LEAST_DISTANCE..).step_by(113)) {
            let mut expected = seen[..distance as usize].to_vec();
            let mut packed = Vec::new();
            store(&expected, &mut packed);
            packed.pop();
            put(len, distance, &mut packed);
            packed.push(END);
            while expected.len() < distance as usize + len {
                expected.extend_from_within(..);
            }
            let mut found = Vec::new();
            let decoder = decoder(dictionary_as_byte(1 << 17), Filter::None, Lookahead::new(&packed[..]));
            decoder.unwrap().read_to_end(&mut found).unwrap();
            assert!(found == expected[..distance as usize + len], "{len} from {distance}");
        }
    }
}
