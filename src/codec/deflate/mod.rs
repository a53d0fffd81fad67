//! Deflate in chunks that join into one ordinary stream.
//!
//! 1. libdeflate compresses a chunk. It has no streaming mode, so the result is a finished stream.
//! 2. It is inflated again and compared with the input. For the last chunk of a stream, which is
//!    all of a small file, libdeflate's quicker inflate does that, and the chunk is done.
//! 3. For any other, zlib-rs does it, and shows at which bit the last block starts and ends. That
//!    block's "final" bit is cleared and an empty stored block is added to reach a byte boundary,
//!    where the next chunk can follow.

mod blocks;
mod promise;
mod repeats;
pub(super) mod side_by_side;

use libdeflater::{CompressionLvl, Compressor};

use super::level::Level;
use crate::model::error::{Cause, Result};

pub use super::position::Position;
pub(super) use blocks::Wrapping;
pub use promise::likely_saving;
pub use repeats::Repeats;

/// Chunks share no history. At this size that costs about 0.2%; at 256 KiB it costs 0.6%.
pub const CHUNK: usize = 1 << 20;
/// The most that a stored block holds, and the size of its header (RFC 1951, 3.2.4).
pub const STORED_BLOCK: usize = 65_535;
pub const STORED_HEADER: usize = 5;

/// A zip's files below this size get [`Deflater::for_small_files`].
pub const SMALL_FILE: u64 = 16 << 20;

pub struct Deflater {
    level: Level,
    number: i32,
    /// Made when first needed, since at Best it takes 9 MB.
    compressor: Option<Compressor>,
    /// For data that will hardly shrink.
    quick: Option<Compressor>,
    inflater: blocks::Inflater,
    packed: Vec<u8>,
}

impl Deflater {
    pub fn new(level: Level) -> Self {
        let number = match level {
            Level::Store => 0,
            Level::Fast => 1,
            Level::Normal => 6,
            Level::Best => 10,
        };
        Self::with_number(level, number)
    }

    /// At Best, the most thorough search, which small files gain most from. On a large file it would save 0.2% and
    /// take twice as long.
    fn for_small_files(level: Level) -> Self {
        if level == Level::Best { Self::with_number(level, 12) } else { Self::new(level) }
    }

    /// `number` is libdeflate's level.
    fn with_number(level: Level, number: i32) -> Self {
        Self { level, number, compressor: None, quick: None, inflater: blocks::Inflater::default(), packed: Vec::new() }
    }

    /// The checked deflate form of `data`, or `None` if it would not be smaller.
    pub fn pack(&mut self, data: &[u8], position: Position) -> Result<Option<&[u8]>> {
        let Some(len) = self.compress(data) else { return Ok(None) };
        self.finish(len, data, position)
    }

    /// As [`Self::pack`], without compressing what `repeats` has seen. Data is known by its hash, and then checked
    /// like any other.
    pub fn pack_repeat(&mut self, data: &[u8], position: Position, repeats: &Repeats) -> Result<Option<&[u8]>> {
        let key = Repeats::key(data, self.number);
        let len = if let Some(known) = repeats.get(key) {
            self.make_room(data.len());
            self.packed[..known.len()].copy_from_slice(&known);
            known.len()
        } else {
            let Some(len) = self.compress(data) else { return Ok(None) };
            repeats.keep(key, &self.packed[..len]);
            len
        };
        self.finish(len, data, position)
    }

    /// Checks the finished stream of `len` bytes, and leaves it open unless it is the last.
    fn finish(&mut self, mut len: usize, data: &[u8], position: Position) -> Result<Option<&[u8]>> {
        if position == Position::Last {
            if !self.inflater.check(&self.packed[..len], data) {
                return Err(Cause::Unverified.into());
            }
        } else {
            let last_block = self.inflater.check_blocks(&self.packed[..len], data).ok_or(Cause::Unverified)?;
            self.packed[last_block.start / 8] &= !(1 << (last_block.start % 8));
            // The three header bits of a stored block are zero, as is its padding.
            let byte = last_block.end / 8;
            let header_end = (last_block.end + 3).div_ceil(8);
            self.packed[byte] &= (1 << (last_block.end % 8)) - 1;
            self.packed[byte + 1..header_end].fill(0);
            len = header_end + 4;
            self.packed[header_end..len].copy_from_slice(&[0, 0, 0xff, 0xff]);
        }
        Ok((len < data.len()).then(|| &self.packed[..len]))
    }

    /// The size that [`Self::pack`] would give, without the check.
    pub fn measure(&mut self, data: &[u8]) -> usize {
        self.compress(data).map_or(data.len(), |len| len.min(data.len()))
    }

    fn compress(&mut self, data: &[u8]) -> Option<usize> {
        // Below the first share of the size, a saving is not worth the time. Below the second it comes from the
        // commonness of bytes more than from repeats, so a search for those gains nothing.
        let (worthwhile, worth_a_search) = match self.level {
            Level::Store => return None,
            Level::Fast => (0.02, 0.0),
            Level::Normal => (0.015, 0.04),
            Level::Best => (0.001, 0.0),
        };
        let saving = likely_saving(data, f32::max(worthwhile, worth_a_search));
        if saving < worthwhile {
            return None;
        }
        let room = self.make_room(data.len());
        let (compressor, number) =
            if saving < worth_a_search { (&mut self.quick, 1) } else { (&mut self.compressor, self.number) };
        let number = CompressionLvl::new(number).ok()?;
        let compressor = compressor.get_or_insert_with(|| Compressor::new(number));
        compressor.deflate_compress(data, &mut self.packed[..room]).ok()
    }

    /// The most that `len` bytes may compress to. There is room for an empty stored block after that.
    fn make_room(&mut self, len: usize) -> usize {
        let room = len + 32;
        if self.packed.len() < room + 8 {
            self.packed.resize(room + 8, 0);
        }
        room
    }
}

/// The two deflaters that a zip's files need.
pub struct BySize {
    small: Deflater,
    large: Deflater,
}

impl BySize {
    pub fn new(level: Level) -> Self {
        Self { small: Deflater::for_small_files(level), large: Deflater::new(level) }
    }

    /// The one for a file of `len` bytes.
    pub fn pick(&mut self, len: u64) -> &mut Deflater {
        if len < SMALL_FILE { &mut self.small } else { &mut self.large }
    }
}

/// Appends `data` as stored blocks.
pub fn store(data: &[u8], position: Position, packed: &mut Vec<u8>) {
    let blocks = data.len().div_ceil(STORED_BLOCK).max(1);
    for index in 0..blocks {
        let block = &data[index * STORED_BLOCK..data.len().min((index + 1) * STORED_BLOCK)];
        packed.push(u8::from(position == Position::Last && index + 1 == blocks));
        packed.extend((block.len() as u16).to_le_bytes());
        packed.extend((!(block.len() as u16)).to_le_bytes());
        packed.extend_from_slice(block);
    }
}

/// The CRC-32 of two chunks in a row, from their own.
pub fn join_crc(first: u32, second: u32, second_len: u64) -> u32 {
    let mut whole = crc32fast::Hasher::new_with_initial(first);
    whole.combine(&crc32fast::Hasher::new_with_initial_len(second, second_len));
    whole.finalize()
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;
    use crate::testing::{noise, prose};

    #[test]
    fn chunks_join_into_one_stream_at_every_bit_offset() {
        for level in Level::ALL {
            let mut deflater = Deflater::new(level);
            let mut stream = Vec::new();
            let mut whole = Vec::new();
            for seed in 0..120 {
                let chunk = if seed % 10 == 9 { noise(seed, 70_000) } else { prose(seed, 90 + seed as usize * 37) };
                let position = if seed == 119 { Position::Last } else { Position::Inner };
                match deflater.pack(&chunk, position).unwrap() {
                    Some(packed) => stream.extend_from_slice(packed),
                    None => store(&chunk, position, &mut stream),
                }
                whole.extend(chunk);
            }
            let mut inflated = Vec::new();
            flate2::read::DeflateDecoder::new(&stream[..]).read_to_end(&mut inflated).unwrap();
            assert!(inflated == whole, "{level:?}");
        }
    }

    #[test]
    fn a_repeat_gives_the_same_bytes_without_a_compressor() {
        let repeats = Repeats::default();
        let data = prose(1, 9000);
        Deflater::new(Level::Normal).pack_repeat(&data, Position::Inner, &repeats).unwrap();
        for position in [Position::Inner, Position::Last] {
            let mut second = Deflater::new(Level::Normal);
            let repeated = second.pack_repeat(&data, position, &repeats).unwrap().map(<[u8]>::to_vec);
            assert_eq!(repeated.as_deref(), Deflater::new(Level::Normal).pack(&data, position).unwrap());
            assert!(second.compressor.is_none());
        }
    }

    #[test]
    fn a_chunk_that_inflates_to_something_else_is_caught() {
        let data = prose(1, 9000);
        let packed = Deflater::new(Level::Normal).pack(&data, Position::Last).unwrap().unwrap().to_vec();
        let mut inflater = blocks::Inflater::default();
        let mut verdicts =
            |packed: &[u8], data: &[u8]| (inflater.check(packed, data), inflater.check_blocks(packed, data).is_some());
        assert_eq!(verdicts(&packed, &prose(2, 9000)), (false, false));
        assert_eq!(verdicts(&packed, &data[..8999]), (false, false));
        assert_eq!(verdicts(&packed[..packed.len() - 3], &data), (false, false));
        assert_eq!(verdicts(&packed, &data), (true, true));
    }
}
