//! Tells, some twenty times faster than compressing, whether deflate could shrink a chunk.
//!
//! Deflate gains from two things only: bytes that are more common than others, and repeats within
//! 32 KiB. The first is measured on a sample of each stretch. For the second, every place where one
//! particular byte occurs is compared with earlier such places, which finds the same places in
//! both copies of a repeat, wherever they lie.

/// About the size of a deflate block, which is the span that one Huffman code serves.
const STRETCH: usize = 32 << 10;
const WINDOW: usize = 32 << 10;
/// Of each `STRIDE` bytes, the first `SAMPLED` are counted.
const STRIDE: usize = 256;
const SAMPLED: usize = 64;
/// Any value will do, save those that file formats avoid or favour.
const ANCHOR: u8 = 0x9d;
/// Smaller chunks cost little to try, and give too few samples.
const SMALLEST: usize = 8 << 10;

/// The share of `data` that deflate is likely to save. Stops looking once that is over `enough`.
pub fn likely_saving(data: &[u8], enough: f32) -> f32 {
    if data.len() < SMALLEST {
        return 1.0;
    }
    let mut saved = 0.0;
    let mut seen = [0u32; 1024];
    for (number, stretch) in data.chunks(STRETCH).enumerate() {
        saved += skew(stretch) * stretch.len() as f32;
        for at in memchr::memchr_iter(ANCHOR, stretch).map(|at| number * STRETCH + at) {
            let Some(word) = word_at(data, at) else { break };
            let slot = &mut seen[(word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 54) as usize];
            let earlier = std::mem::replace(slot, at as u32) as usize;
            if earlier < at && at - earlier <= WINDOW && word_at(data, earlier) == Some(word) {
                // One byte in 256 is an anchor.
                saved += 256.0;
            }
        }
        if saved > enough * data.len() as f32 {
            break;
        }
    }
    saved / data.len() as f32
}

fn word_at(data: &[u8], at: usize) -> Option<u64> {
    data[at..].first_chunk().copied().map(u64::from_le_bytes)
}

/// The share that coding each byte by its frequency would save.
fn skew(stretch: &[u8]) -> f32 {
    // Two tables, so that a run of one byte does not wait on one counter.
    let mut counts = [[0u16; 256]; 2];
    for pair in stretch.chunks(STRIDE).flat_map(|line| line[..line.len().min(SAMPLED)].chunks_exact(2)) {
        counts[0][usize::from(pair[0])] += 1;
        counts[1][usize::from(pair[1])] += 1;
    }
    let counts: [f32; 256] = std::array::from_fn(|byte| f32::from(counts[0][byte] + counts[1][byte]));
    let total: f32 = counts.iter().sum();
    if total < 2.0 {
        return 0.0;
    }
    // The chance that two bytes are equal gives the entropy without a logarithm per byte value.
    // It overstates a small skew twofold, so it is halved; a large one passes either way.
    let collisions = counts.iter().map(|count| count * (count - 1.0)).sum::<f32>() / (total * (total - 1.0));
    ((collisions * 256.0).log2() / 16.0).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{noise, prose};

    #[test]
    fn noise_is_told_from_what_can_shrink() {
        assert!(likely_saving(&noise(1, 1 << 20), 1.0) < 0.001);
        let mostly_noise = [noise(2, 900_000), prose(3, 100_000)].concat();
        let repeated_noise = noise(4, 20_011).repeat(50);
        let six_bits: Vec<u8> = noise(5, 100_000).iter().map(|byte| byte & 63).collect();
        for data in [prose(6, 100_000), vec![0; 100_000], mostly_noise, repeated_noise, six_bits] {
            assert!(likely_saving(&data, 1.0) > 0.02);
        }
    }
}
