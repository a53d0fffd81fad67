//! The first step of bzip2: a run of 4 to 255 equal bytes becomes four of them and a count of the rest.

const SHORTEST: usize = 4;
const LONGEST: usize = 255;

/// Where the first four equal bytes begin.
fn find(data: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 255;
    /// Eight bytes hold the whole of a run that begins in one of the first five.
    const STEP: usize = 5;
    let mut at = 0;
    while let Some(bytes) = data[at..].first_chunk() {
        let word = u64::from_le_bytes(*bytes);
        let changes = word ^ word >> 8;
        let changes = changes | changes >> 8 | changes >> 16 | u64::MAX << (8 * STEP);
        // The lowest bit of this lies in the first byte that is zero.
        let zeros = changes.wrapping_sub(ONES) & !changes & ONES << 7;
        if zeros != 0 {
            return Some(at + zeros.trailing_zeros() as usize / 8);
        }
        at += STEP;
    }
    data[at..].windows(SHORTEST).position(|four| four.iter().all(|byte| *byte == four[0])).map(|found| at + found)
}

pub fn shorten(mut data: &[u8]) -> Vec<u8> {
    let mut short = Vec::with_capacity(data.len() + data.len() / SHORTEST);
    while let Some(start) = find(data) {
        let len = data[start..].iter().take(LONGEST).take_while(|byte| **byte == data[start]).count();
        short.extend_from_slice(&data[..start + SHORTEST]);
        short.push((len - SHORTEST) as u8);
        data = &data[start + len..];
    }
    short.extend_from_slice(data);
    short
}

/// Appends what `short` stands for, but stops after a run once there is `enough`. Says how much of `short` that took.
pub fn lengthen(short: &[u8], data: &mut Vec<u8>, enough: usize) -> usize {
    let mut rest = short;
    while !rest.is_empty() && data.len() < enough {
        let plain;
        (plain, rest) = rest.split_at(find(rest).map_or(rest.len(), |start| start + SHORTEST));
        data.extend_from_slice(plain);
        if let (Some(byte), Some(count)) = (plain.last(), rest.split_off_first()) {
            data.resize(data.len() + usize::from(*count), *byte);
        }
    }
    short.len() - rest.len()
}

/// bzip2's CRC-32 takes the highest bit first. So it is the mirror image of the usual one over mirrored bytes.
#[derive(Default)]
pub struct Crc(libdeflater::Crc);

impl Crc {
    pub fn update(&mut self, data: &[u8]) {
        let mut mirrored = [0; 4096];
        for slice in data.chunks(mirrored.len()) {
            for (to, from) in mirrored.iter_mut().zip(slice) {
                *to = from.reverse_bits();
            }
            self.0.update(&mirrored[..slice.len()]);
        }
    }

    pub fn sum(&self) -> u32 {
        self.0.sum().reverse_bits()
    }
}
