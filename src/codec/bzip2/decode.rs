//! Decodes the blocks of bzip2 streams side by side.
//!
//! Nothing says where a block ends, so the bytes ahead are searched for the mark that begins one, and decoding starts
//! from each. The mark may also occur within a block, so a result counts only if the block before it ended at that very
//! bit. A block with no such result, for whatever reason, is decoded on the spot, and only that reports damage.

use std::io::{BufRead, Read};

use super::bits::{BitReader, BitWriter, Spare};
use super::block::{self, Block};
use super::runs::{self, Crc};
use super::{BLOCK_UNIT, END_MARK, HEADER_BYTES, MAGIC, TRAILER_BITS, sort, write_trailer};
use crate::codec::lookahead::read_full;
use crate::codec::traits::{FrameDecoder, FrameState, Source, Step};
use crate::model::error::{Damage, Error, Result};
use crate::runtime::ahead::Ahead;

/// More than a block can take: 900,000 symbols of 20 bits, and its tables.
const LONGEST_PACKED: usize = 3 << 20;
/// The bytes that are read at a time in search of a mark.
const SEARCHED: usize = 64 << 10;
/// Runs can make a block fifty times as long, so only about this much of it is written out at a time.
const LENGTHENED: usize = 2 << 20;

pub struct Decoder {
    /// Each by the bit of its mark, counted from the start of the source. They may lie in later streams.
    ahead: Option<Ahead<Decoded>>,
    /// The last mark that was found, if decoding has not begun there yet.
    found: Option<u64>,
    /// The bits of the source's next byte that have been read.
    bit: usize,
    largest_block: usize,
    checksum: u32,
    current: Decoded,
}

/// A block whose CRC is right.
#[derive(Default)]
struct Decoded {
    packed_bits: usize,
    short_len: usize,
    crc: u32,
    content: Vec<u8>,
    /// How much of `content` has been passed on.
    given: usize,
    /// What follows `content`, with its runs still shortened.
    rest: Vec<u8>,
}

impl Decoder {
    pub fn new(threads: usize) -> Self {
        let ahead = (threads > 1).then(|| Ahead::new(threads));
        Self { ahead, found: None, bit: 0, largest_block: 0, checksum: 0, current: Decoded::default() }
    }

    /// What came of decoding the block at the source's place beforehand.
    fn decoded_ahead(&mut self, source: &mut Source) -> Option<Decoded> {
        let ahead = self.ahead.as_mut()?;
        let here = 8 * source.position() + self.bit as u64;
        ahead.forget_before(here);
        if ahead.len() == 0 {
            self.found = Some(here);
        }
        while let Some(start) = self.found.filter(|_| ahead.has_room()) {
            let offset = (start / 8 - source.position()) as usize;
            let (packed, next_mark) = up_to_next_mark(source, offset);
            self.found = next_mark.map(|bit| start / 8 * 8 + bit as u64);
            ahead.begin(start, move || decode_usual(&packed, (start % 8) as usize));
        }
        ahead.take(here)?.ok()
    }

    fn next_block(&mut self, source: &mut Source) -> Result<FrameState> {
        let mut bits = BitReader::new(source.peek_far(TRAILER_BITS / 8 + 1), self.bit);
        let mark = bits.read_mark();
        let checksum = bits.read(32);
        if bits.is_past_end() {
            return Err(explain(Damage::CutShort.into(), source));
        }
        if mark == END_MARK {
            source.consume((self.bit + TRAILER_BITS).div_ceil(8));
            let is_right = checksum == self.checksum || cfg!(fuzzing);
            return if is_right { Ok(FrameState::Ended) } else { Err(Damage::Checksum.into()) };
        }
        let decoded = match self.decoded_ahead(source) {
            Some(decoded) => decoded,
            None => decode(source.peek_far(LONGEST_PACKED), self.bit).map_err(|error| explain(error, source))?,
        };
        if decoded.short_len > self.largest_block {
            return Err(Damage::Data.into());
        }
        let end = self.bit + decoded.packed_bits;
        source.consume(end / 8);
        self.bit = end % 8;
        self.checksum = self.checksum.rotate_left(1) ^ decoded.crc;
        self.current = decoded;
        Ok(FrameState::GoesOn)
    }
}

/// A block may run out of bytes because the source failed, or because it is longer than any can be.
fn explain(error: Error, source: &mut Source) -> Error {
    if error != Damage::CutShort.into() {
        error
    } else if source.peek_far(LONGEST_PACKED).len() == LONGEST_PACKED {
        Damage::Data.into()
    } else {
        source.failure().cloned().unwrap_or(error)
    }
}

impl FrameDecoder for Decoder {
    fn begin(&mut self, source: &mut Source) -> Result<()> {
        let mut header = [0; HEADER_BYTES];
        let len = read_full(source, &mut header)?;
        let size = match header.strip_prefix(MAGIC) {
            _ if len < HEADER_BYTES => return Err(Damage::CutShort.into()),
            Some([digit @ b'1'..=b'9']) => digit - b'0',
            _ => return Err(Damage::Data.into()),
        };
        self.largest_block = usize::from(size) * BLOCK_UNIT;
        self.bit = 0;
        self.checksum = 0;
        Ok(())
    }

    fn step(&mut self, source: &mut Source, output: &mut [u8]) -> Step {
        let Decoded { content, given, rest, .. } = &mut self.current;
        if *given == content.len() {
            if rest.is_empty() {
                return Step { given: 0, outcome: self.next_block(source) };
            }
            content.clear();
            *given = 0;
            rest.drain(..runs::lengthen(rest, content, LENGTHENED));
        }
        let len = output.len().min(content.len() - *given);
        output[..len].copy_from_slice(&content[*given..][..len]);
        *given += len;
        Step { given: len, outcome: Ok(FrameState::GoesOn) }
    }
}

/// The bytes from `offset` up to the next mark, and the bit of that among them.
fn up_to_next_mark(source: &mut Source, offset: usize) -> (Vec<u8>, Option<usize>) {
    let mut from = 1;
    loop {
        let wanted = from + SEARCHED;
        let bytes = source.peek_far(offset + wanted).get(offset..).unwrap_or_default();
        if let Some(bit) = bytes.get(from..).and_then(find_mark).map(|bit| 8 * from + bit) {
            return (bytes[..bit.div_ceil(8)].to_vec(), Some(bit));
        }
        if bytes.len() < wanted || wanted > LONGEST_PACKED {
            return (bytes.to_vec(), None);
        }
        from = wanted - (MARK_SPAN - 1);
    }
}

/// The bytes that a mark touches, at most.
const MARK_SPAN: usize = 7;

/// For the second and third byte that a mark touches, and each value of that: one bit for each shift that gives it.
const SHIFTS: [[u8; 256]; 2] = {
    let mut shifts = [[0; 256]; 2];
    let mut shift = 0;
    while shift < 8 {
        let bytes = (block::MARK << (16 - shift)).to_be_bytes();
        shifts[0][bytes[1] as usize] |= 1 << shift;
        shifts[1][bytes[2] as usize] |= 1 << shift;
        shift += 1;
    }
    shifts
};

fn find_mark(bytes: &[u8]) -> Option<usize> {
    for (at, span) in bytes.array_windows::<MARK_SPAN>().enumerate() {
        let shifts = SHIFTS[0][usize::from(span[1])] & SHIFTS[1][usize::from(span[2])];
        let shift = shifts.trailing_zeros() as usize;
        if shifts != 0 && BitReader::new(span, shift).read_mark() == block::MARK {
            return Some(8 * at + shift);
        }
    }
    None
}

/// Like [`decode`], but fails on a block that would have to be held at its full length.
fn decode_usual(packed: &[u8], start: usize) -> Result<Decoded> {
    let mut bits = BitReader::new(packed, start);
    let block = block::read(&mut bits)?;
    if block.is_randomised { Err(Damage::Data.into()) } else { restore(block, bits.position() - start) }
}

fn decode(packed: &[u8], start: usize) -> Result<Decoded> {
    let mut bits = BitReader::new(packed, start);
    let block = block::read(&mut bits)?;
    let end = bits.position();
    if !block.is_randomised {
        return restore(block, end - start);
    }
    // The library knows which bytes were changed. It is shown the block as a stream of its own.
    let mut stream = [MAGIC, b"9"].concat();
    let mut writer = BitWriter::new(&mut stream, Spare::default());
    writer.copy(packed, start..end);
    write_trailer(writer, block.crc);
    let mut content = Vec::new();
    bzip2::bufread::BzDecoder::new(&stream[..]).read_to_end(&mut content).map_err(|_| Damage::Data)?;
    let short_len = block.sorted.last_bytes.len();
    Ok(Decoded { packed_bits: end - start, short_len, crc: block.crc, content, ..Decoded::default() })
}

fn restore(block: Block, packed_bits: usize) -> Result<Decoded> {
    let short = sort::unsort(&block.sorted);
    let mut content = block.sorted.last_bytes;
    content.clear();
    let rest = &short[runs::lengthen(&short, &mut content, LENGTHENED)..];
    let mut crc = Crc::default();
    crc.update(&content);
    let mut unsummed = rest;
    let mut later = Vec::new();
    while !unsummed.is_empty() {
        later.clear();
        unsummed = &unsummed[runs::lengthen(unsummed, &mut later, LENGTHENED)..];
        crc.update(&later);
    }
    if crc.sum() != block.crc && !cfg!(fuzzing) {
        return Err(Damage::Checksum.into());
    }
    Ok(Decoded { packed_bits, short_len: short.len(), crc: block.crc, content, given: 0, rest: rest.to_vec() })
}
