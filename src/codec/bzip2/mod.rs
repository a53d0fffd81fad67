//! bzip2. It makes one stream out of chunks that were compressed apart, since some readers stop after the first stream.
//!
//! A stream is `BZh` and a level, its blocks, and a trailer. Blocks stand alone, but begin and end at any bit, and the
//! trailer's checksum is made of theirs. So each chunk becomes a stream of its own, which can be verified, and its
//! blocks are then moved into the common one. bzip2 has no specification but its source: see `BZ2_compressBlock` in
//! `compress.c` for the layout, and `add_pair_to_block` in `bzlib.c` for the size of a block.
//!
//! The blocks are coded here, since the library is slow and cannot decode one alone.

mod bits;
mod block;
mod decode;
mod huffman;
mod runs;
mod sort;
mod symbols;

use bits::{BitReader, BitWriter, Spare};

use super::decode::Decoder;
use super::deflate::Position;
use super::encode::{meter, tick, verify};
use super::header::StreamHeader;
use super::level::Level;
use super::lookahead::Lookahead;
use super::sequence::{FrameRules, Padding, StrayBytes, agrees};
use super::traits::{
    Around, ChunkCoder, Codec, CodecInfo, Compressor, FrameDecoder, Framing, Meter, Names, Packer, Profile, Reach, Sign,
};
use crate::model::coverage::Integrity;
use crate::model::error::{Cause, Result};
use crate::runtime::progress::Control;

pub struct Bzip2;

const MAGIC: &[u8] = b"BZh";
const HEADER_BYTES: usize = 4;
/// The level in the header counts these.
const BLOCK_UNIT: usize = 100_000;
/// The trailer is this mark of 48 bits, the stream's checksum of 32, and zeros to fill the last byte.
const END_MARK: u64 = 0x1772_4538_5090;
const TRAILER_BITS: usize = 80;

impl Codec for Bzip2 {
    fn info(&self) -> &'static CodecInfo {
        &CodecInfo {
            alone: Names {
                extensions: &["bz2", "bzip2"],
                label: "bzip2",
                mime_types: &["application/x-bzip", "application/x-bzip2"],
            },
            around_tar: Some(Names {
                extensions: &["tar.bz2", "tbz2", "tbz"],
                label: "tar.bz2",
                mime_types: &["application/x-bzip-compressed-tar", "application/x-bzip2-compressed-tar"],
            }),
            method: &"bzip2",
            levels: &Level::COMPRESSING,
            frames: FrameRules {
                may_begin: |head| agrees(head, MAGIC),
                // It has a checksum for each block and one for them all.
                integrity: |_| Integrity::Checked,
                has_skippable_frames: false,
                padding: Padding::AfterOnlyFrame,
                stray_bytes: StrayBytes::Anomaly,
            },
        }
    }

    /// The level is followed by the mark of a block, or in an empty stream by that of the end.
    fn bid(&self, head: &[u8], _: Option<&dyn Codec>) -> Option<Sign> {
        match head.strip_prefix(MAGIC)? {
            [b'1'..=b'9', 0x31, 0x41, 0x59, ..] | [b'1'..=b'9', 0x17, 0x72, 0x45, ..] => Some(Sign::Mark),
            _ => None,
        }
    }

    fn decoder(&self, threads: usize) -> Box<dyn FrameDecoder> {
        Box::new(decode::Decoder::new(threads))
    }

    fn compressor(&self) -> Option<&'static dyn Compressor> {
        Some(&Self)
    }
}

impl Compressor for Bzip2 {
    /// Just under one block, since each block stands alone anyway.
    fn chunk_len(&self, level: Level) -> usize {
        block_len(level) - 20_000
    }

    fn coder(&self, level: Level) -> Box<dyn ChunkCoder> {
        Box::new(Coder(level))
    }

    fn sum(&self, level: Level, chunk: &[u8]) -> u32 {
        blocks(level, chunk)
    }

    fn framing(&self, level: Level) -> Box<dyn Framing> {
        Box::new(Splicer::new(level))
    }

    fn packer(&self) -> &'static dyn Packer {
        &Self
    }
}

struct Coder(Level);

impl ChunkCoder for Coder {
    fn code(&mut self, chunk: &[u8], _: Position, packed: &mut Vec<u8>, control: &Control) -> Result<()> {
        encode(self.0, chunk, packed)?;
        tick(control, chunk.len())?;
        verify(Decoder::new(&Bzip2, Lookahead::new(&packed[..])), chunk, control)
    }
}

impl Packer for Bzip2 {
    fn name(&self) -> &'static str {
        "bzip2"
    }

    fn profile(&self, level: Level) -> Profile {
        Profile::new(self.chunk_len(level) as u64, Reach::Far)
    }

    fn meter<'a>(&self, level: Level, control: &'a Control) -> Meter<'a> {
        // A sample may be longer than a chunk, which is all that the coder takes.
        let chunk_len = self.chunk_len(level);
        let mut of_chunk = meter(self.coder(level), control);
        Box::new(move |sample, whole_len| sample.chunks(chunk_len).map(|chunk| of_chunk(chunk, whole_len)).sum())
    }
}

/// The size of a block, in [`BLOCK_UNIT`]s.
fn block_size(level: Level) -> u8 {
    match level {
        Level::Store | Level::Fast => 1,
        Level::Normal => 6,
        Level::Best => 9,
    }
}

fn block_len(level: Level) -> usize {
    usize::from(block_size(level)) * BLOCK_UNIT
}

/// The number of blocks that [`encode`] makes of a chunk.
///
/// A block is filled after runs have been shortened, and that turns a run of exactly four bytes into five. A chunk
/// that would overflow for this reason is cut in half.
fn blocks(level: Level, chunk: &[u8]) -> u32 {
    /// bzip2 keeps 19 bytes of a block free, and some readers may count on that.
    const MARGIN: usize = 100;
    if chunk.is_empty() {
        0
    } else if runs::shorten(chunk).len() + MARGIN < block_len(level) {
        1
    } else {
        2
    }
}

/// Appends a whole stream that holds `chunk`.
fn encode(level: Level, chunk: &[u8], packed: &mut Vec<u8>) -> Result<()> {
    packed.extend(header(level));
    let mut bits = BitWriter::new(packed, Spare::default());
    let mut checksum = 0u32;
    let count = blocks(level, chunk) as usize;
    for number in 0..count {
        let content = &chunk[number * chunk.len() / count..(number + 1) * chunk.len() / count];
        checksum = checksum.rotate_left(1) ^ block::write(content, &mut bits)?;
    }
    write_trailer(bits, checksum);
    Ok(())
}

fn header(level: Level) -> Vec<u8> {
    [MAGIC, &[b'0' + block_size(level)]].concat()
}

fn write_trailer(mut bits: BitWriter, checksum: u32) {
    bits.write_mark(END_MARK);
    bits.write(checksum, 32);
    bits.finish();
}

/// The end of the common stream so far.
struct Splicer {
    level: Level,
    spare: Spare,
    checksum: u32,
}

impl Splicer {
    fn new(level: Level) -> Self {
        Self { level, spare: Spare::default(), checksum: 0 }
    }
}

impl Framing for Splicer {
    fn header(&self, _: &StreamHeader) -> Vec<u8> {
        header(self.level)
    }

    /// Replaces a stream of so many blocks with the bytes that continue the common one.
    fn join(&mut self, stream: &mut Vec<u8>, _: u64, blocks: u32) -> Result<Around> {
        let (end, checksum) = find_trailer(stream).ok_or(Cause::Unverified)?;
        // Each block turns the checksum by one bit and adds its own.
        self.checksum = self.checksum.rotate_left(blocks) ^ checksum;
        let mut moved = Vec::with_capacity(stream.len());
        let mut bits = BitWriter::new(&mut moved, self.spare);
        bits.copy(stream, 8 * HEADER_BYTES..end);
        self.spare = bits.pause();
        *stream = moved;
        Ok(Around::default())
    }

    fn trailer(&self) -> Vec<u8> {
        let mut trailer = Vec::new();
        write_trailer(BitWriter::new(&mut trailer, self.spare), self.checksum);
        trailer
    }
}

/// The bit at which a stream's trailer begins, and the checksum in it. The mark does not overlap itself when moved
/// by less than a byte, so only one place can match.
fn find_trailer(stream: &[u8]) -> Option<(usize, u32)> {
    (0..8).find_map(|padding| {
        let start = (8 * stream.len()).checked_sub(padding + TRAILER_BITS)?;
        let mut bits = BitReader::new(stream, start);
        (bits.read_mark() == END_MARK).then(|| (start, bits.read(32)))
    })
}

#[cfg(test)]
mod tests;
