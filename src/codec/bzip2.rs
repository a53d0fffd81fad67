//! bzip2. It makes one stream out of chunks that were compressed apart, since some readers stop after the first stream.
//!
//! A stream is `BZh` and a level, its blocks, and a trailer. Blocks stand alone, but begin and end at any bit, and the
//! trailer's checksum is made of theirs. So each chunk becomes a stream of its own, which can be verified, and its
//! blocks are then moved into the common one. bzip2 has no specification but its source: see `BZ2_compressBlock` in
//! `compress.c` for the layout, and `add_pair_to_block` in `bzlib.c` for the size of a block.

use std::io::Write;

use super::decode::{Decoder, Engine, Run, with_engines};
use super::deflate::Position;
use super::encode::{meter, tick, verify};
use super::header::StreamHeader;
use super::level::Level;
use super::lookahead::Lookahead;
use super::sequence::{FrameRules, Padding, StrayBytes, agrees};
use super::traits::{
    Around, ChunkCoder, Codec, CodecInfo, Compressor, FrameDecoder, FrameState, Framing, Meter, Names, Packer, Profile,
    Reach, Sign,
};
use crate::model::coverage::Integrity;
use crate::model::error::{Cause, Damage, Error, Result};
use crate::runtime::progress::Control;

pub struct Bzip2;

const MAGIC: &[u8] = b"BZh";
const HEADER_BYTES: usize = 4;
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

    fn decoder(&self, _: usize) -> Box<dyn FrameDecoder> {
        with_engines(|| Ok(bzip2::Decompress::new(false)))
    }

    fn compressor(&self) -> Option<&'static dyn Compressor> {
        Some(&Self)
    }
}

impl Engine for bzip2::Decompress {
    fn run(&mut self, input: &[u8], output: &mut [u8]) -> Run {
        let before = (self.total_in(), self.total_out());
        let outcome = match self.decompress(input, output) {
            Ok(status) => Ok(FrameState::ended_if(status == bzip2::Status::StreamEnd)),
            Err(_) => Err(Damage::Data.into()),
        };
        Run::between(before, (self.total_in(), self.total_out()), outcome)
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
        meter(self.coder(level), control)
    }
}

/// The size of a block, in units of 100,000 bytes.
fn block_size(level: Level) -> u8 {
    match level {
        Level::Store | Level::Fast => 1,
        Level::Normal => 6,
        Level::Best => 9,
    }
}

fn block_len(level: Level) -> usize {
    usize::from(block_size(level)) * 100_000
}

/// The number of blocks that [`encode`] makes of a chunk.
///
/// A block is filled after runs have been shortened, and that turns a run of exactly four bytes into five. A chunk
/// that might overflow for this reason is cut in half, so that the number is never in doubt.
fn blocks(level: Level, chunk: &[u8]) -> u32 {
    /// More than the 19 bytes that the compressor keeps free, and one for a run at the very end.
    const MARGIN: usize = 100;
    let fits = |filled: usize| filled + MARGIN < block_len(level);
    // No run grows by more than one byte, and counting runs is much quicker than measuring them.
    let long_runs = chunk.array_windows().filter(|[a, b, c, d, e]| (a == b) & (b == c) & (c == d) & (d != e)).count();
    let runs = chunk.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(255));
    if chunk.is_empty() {
        0
    } else if fits(chunk.len() + long_runs) || fits(runs.map(|run| if run.len() < 4 { run.len() } else { 5 }).sum()) {
        1
    } else {
        2
    }
}

/// Appends a whole stream that holds `chunk`.
fn encode(level: Level, chunk: &[u8], packed: &mut Vec<u8>) -> Result<()> {
    let mut encoder = bzip2::write::BzEncoder::new(packed, bzip2::Compression::new(block_size(level).into()));
    let mut rest = chunk;
    if blocks(level, chunk) == 2 {
        let first;
        (first, rest) = chunk.split_at(chunk.len() / 2);
        // Flushing ends the block.
        encoder.write_all(first).map_err(Error::write)?;
        encoder.flush().map_err(Error::write)?;
    }
    encoder.write_all(rest).and_then(|()| encoder.try_finish()).map_err(Error::write)
}

/// The end of the common stream so far.
#[derive(Clone, Copy)]
struct Splicer {
    level: Level,
    /// Bits that do not fill a byte yet, at the low end.
    spare: u8,
    spare_bits: usize,
    checksum: u32,
}

impl Framing for Splicer {
    fn header(&self, _: &StreamHeader) -> Vec<u8> {
        [MAGIC, &[b'0' + block_size(self.level)]].concat()
    }

    /// Replaces a stream of so many blocks with the bytes that continue the common one.
    fn join(&mut self, stream: &mut Vec<u8>, _: u64, blocks: u32) -> Result<Around> {
        let (end, checksum) = find_trailer(stream).ok_or(Cause::Unverified)?;
        // Each block turns the checksum by one bit and adds its own.
        self.checksum = self.checksum.rotate_left(blocks) ^ checksum;
        let mut len = 0;
        for from in HEADER_BYTES..end.div_ceil(8) {
            let bits = (end - 8 * from).min(8);
            if let Some(byte) = self.push(stream[from] >> (8 - bits), bits) {
                stream[len] = byte;
                len += 1;
            }
        }
        stream.truncate(len);
        Ok(Around::default())
    }

    fn trailer(&self) -> Vec<u8> {
        let mut end = *self;
        let fields = [&END_MARK.to_be_bytes()[2..], &self.checksum.to_be_bytes()].concat();
        let mut trailer: Vec<u8> = fields.into_iter().filter_map(|byte| end.push(byte, 8)).collect();
        trailer.extend(end.push(0, 7));
        trailer
    }
}

impl Splicer {
    fn new(level: Level) -> Self {
        Self { level, spare: 0, spare_bits: 0, checksum: 0 }
    }

    /// Adds up to eight bits, and gives the byte that they complete.
    fn push(&mut self, value: u8, bits: usize) -> Option<u8> {
        let joined = u16::from(self.spare) << bits | u16::from(value);
        let joined_bits = self.spare_bits + bits;
        self.spare_bits = joined_bits % 8;
        self.spare = (joined & ((1 << self.spare_bits) - 1)) as u8;
        (joined_bits >= 8).then_some((joined >> self.spare_bits) as u8)
    }
}

/// The bit at which a stream's trailer begins, and the checksum in it. The mark does not overlap itself when moved
/// by less than a byte, so only one place can match.
fn find_trailer(stream: &[u8]) -> Option<(usize, u32)> {
    let tail = stream.last_chunk::<11>()?.iter().fold(0u128, |tail, byte| tail << 8 | u128::from(*byte));
    (0..8).find_map(|padding| {
        let trailer = tail >> padding;
        let mark = (trailer >> 32) as u64 & ((1 << 48) - 1);
        (mark == END_MARK).then(|| (8 * stream.len() - padding - TRAILER_BITS, trailer as u32))
    })
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;
    use crate::testing::{noise, prose};

    /// What a reader that stops after the first stream makes of these chunks, spliced.
    fn spliced_and_read(chunks: &[Vec<u8>]) -> Vec<u8> {
        let mut splicer = Splicer::new(Level::Fast);
        let mut joined = splicer.header(&StreamHeader::default());
        for chunk in chunks {
            let mut stream = Vec::new();
            encode(Level::Fast, chunk, &mut stream).unwrap();
            splicer.join(&mut stream, 0, blocks(Level::Fast, chunk)).unwrap();
            joined.extend(stream);
        }
        joined.extend(splicer.trailer());
        let mut decoder = bzip2::bufread::BzDecoder::new(&joined[..]);
        let mut content = Vec::new();
        decoder.read_to_end(&mut content).unwrap();
        assert!(decoder.into_inner().is_empty());
        content
    }

    #[test]
    fn blocks_join_at_every_bit() {
        let chunks: Vec<_> = (0..40).map(|seed| prose(seed, 13 * seed as usize)).collect();
        for count in 0..chunks.len() {
            assert_eq!(spliced_and_read(&chunks[..count]), chunks[..count].concat());
        }
    }

    #[test]
    fn a_chunk_whose_runs_make_it_outgrow_a_block_is_counted_as_two() {
        let len = Bzip2.chunk_len(Level::Fast);
        let mut counts = Vec::new();
        for runs in [19_000, 19_899, 19_900, 19_981, 20_000] {
            let mut chunk: Vec<u8> = (0..runs).flat_map(|run| [(run % 2) as u8; 4]).collect();
            chunk.extend((0..len - 4 * runs).map(|at| 2 + (at % 200) as u8));
            counts.push(blocks(Level::Fast, &chunk));
            let chunks = [noise(1, 100), chunk, noise(2, 100)];
            assert!(spliced_and_read(&chunks) == chunks.concat(), "{runs} runs");
        }
        assert_eq!(counts, [1, 1, 2, 2, 2]);
    }
}
