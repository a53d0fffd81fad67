//! Reads LZ4 frames. Quoted headings are those of "LZ4 Frame Format Description".
//!
//! `lz4_flex` decodes the blocks. Its frame reader is not used: it takes a cut or an empty block for the end, and
//! refuses the legacy blocks that data which does not shrink makes.

use std::hash::Hasher;
use std::io::{self, BufRead, Read};

use twox_hash::XxHash32;

use super::sequence::{Sequence, Setting, Skippable};
use super::{Codec, Lookahead, read_buffered};
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;

pub const MAGIC: [u8; 4] = [0x04, 0x22, 0x4d, 0x18];
pub const LEGACY_MAGIC: [u8; 4] = [0x02, 0x21, 0x4c, 0x18];

// "FLG byte".
const VERSION_BITS: u8 = 0xc0;
const VERSION_1: u8 = 0x40;
const INDEPENDENT_BLOCKS: u8 = 0x20;
const BLOCK_CHECKSUMS: u8 = 0x10;
const CONTENT_SIZE: u8 = 0x08;
pub const CONTENT_CHECKSUM: u8 = 0x04;
const RESERVED_FLAG: u8 = 0x02;
const DICTIONARY_ID: u8 = 0x01;

/// "Block Size": the highest bit marks a block that is not compressed.
const STORED: u32 = 1 << 31;
/// "Block Independence flag": how far a linked block may reach back.
const WINDOW: usize = 64 << 10;
/// "Legacy frame": its blocks hold this much, and are "compressed" even if that makes them longer.
const LEGACY_BLOCK: usize = 8 << 20;
/// The most that such a block can grow to: `LZ4_COMPRESSBOUND` in `lz4.h`.
const LEGACY_PACKED: usize = LEGACY_BLOCK + LEGACY_BLOCK / 255 + 16;

/// A frame of the current format that is being read.
struct Frame {
    flags: u8,
    largest_block: usize,
    declared_len: Option<u64>,
    len: u64,
    hasher: XxHash32,
    /// The content that the next block may refer to.
    window: Vec<u8>,
}

enum State {
    BetweenFrames,
    InFrame(Frame),
    InLegacyFrame,
    Ended(Result<()>),
}

/// The buffers for one block. They only grow, so that a file of many small frames costs no more than its length.
#[derive(Default)]
struct Block {
    packed: Vec<u8>,
    content: Vec<u8>,
    /// The part of `content` that has not been passed on yet.
    unread: std::ops::Range<usize>,
}

pub struct Lz4Decoder<R> {
    source: Lookahead<R>,
    sequence: Sequence,
    state: State,
    block: Block,
}

fn read_array<const N: usize>(source: &mut impl Read) -> Result<[u8; N]> {
    let mut bytes = [0; N];
    source.read_exact(&mut bytes)?;
    Ok(bytes)
}

fn read_u32(source: &mut impl Read) -> Result<u32> {
    read_array(source).map(u32::from_le_bytes)
}

impl Block {
    fn read_packed(&mut self, source: &mut impl Read, len: usize) -> Result<()> {
        self.packed.resize(len, 0);
        Ok(source.read_exact(&mut self.packed)?)
    }

    fn room(content: &mut Vec<u8>, len: usize) -> &mut [u8] {
        if content.len() < len {
            *content = vec![0; len];
        }
        &mut content[..len]
    }

    fn take_as_stored(&mut self) {
        Self::room(&mut self.content, self.packed.len()).copy_from_slice(&self.packed);
        self.unread = 0..self.packed.len();
    }

    fn decompress(&mut self, largest: usize, window: &[u8]) -> Result<()> {
        let room = Self::room(&mut self.content, largest);
        let decompressed = if window.is_empty() {
            lz4_flex::block::decompress_into(&self.packed, room)
        } else {
            lz4_flex::block::decompress_into_with_dict(&self.packed, room, window)
        };
        self.unread = 0..decompressed.map_err(|_| Damage::Data)?;
        Ok(())
    }

    fn unread(&self) -> &[u8] {
        &self.content[self.unread.clone()]
    }
}

impl Frame {
    /// "Frame Descriptor".
    fn read_descriptor(source: &mut impl Read) -> Result<Self> {
        let [flags, block_byte] = read_array(source)?;
        let mut hasher = XxHash32::with_seed(0);
        hasher.write(&[flags, block_byte]);
        let mut declared_len = None;
        if flags & CONTENT_SIZE != 0 {
            let size = read_array(source)?;
            hasher.write(&size);
            declared_len = Some(u64::from_le_bytes(size));
        }
        if flags & DICTIONARY_ID != 0 {
            hasher.write(&read_array::<4>(source)?);
        }
        // "Header Checksum": the second byte of the hash.
        if read_array(source)? != [hasher.finish_32().to_le_bytes()[1]] {
            return Err(Damage::Header.into());
        }
        // "Block Maximum Size". "Reserved bits": a frame that uses any must not be decoded.
        let largest_block = match (flags & (VERSION_BITS | RESERVED_FLAG), block_byte) {
            (VERSION_1, 0x40) => 64 << 10,
            (VERSION_1, 0x50) => 256 << 10,
            (VERSION_1, 0x60) => 1 << 20,
            (VERSION_1, 0x70) => 4 << 20,
            _ => return Err(Feature::LaterVersion { format: "lz4" }.into()),
        };
        Ok(Self { flags, largest_block, declared_len, len: 0, hasher: XxHash32::with_seed(0), window: Vec::new() })
    }

    fn has(&self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    /// "Data Blocks". `size` is the block's first field. A stored block may be empty.
    fn read_block(&mut self, size: u32, source: &mut impl Read, block: &mut Block) -> Result<()> {
        let packed_len = (size & !STORED) as usize;
        if packed_len > self.largest_block {
            return Err(Damage::Data.into());
        }
        block.read_packed(source, packed_len)?;
        if self.has(BLOCK_CHECKSUMS) && read_u32(source)? != XxHash32::oneshot(0, &block.packed) {
            return Err(Damage::Checksum.into());
        }
        if size & STORED != 0 {
            block.take_as_stored();
        } else if let Err(error) = block.decompress(self.largest_block, &self.window) {
            // "Dictionary ID": a frame that names a dictionary need not refer to it, so it is missed only here.
            let lacks_dictionary = self.has(DICTIONARY_ID);
            return Err(if lacks_dictionary { Feature::SeparateDictionary { format: "lz4" }.into() } else { error });
        }
        let content = block.unread();
        self.len += content.len() as u64;
        if self.has(CONTENT_CHECKSUM) {
            self.hasher.write(content);
        }
        if !self.has(INDEPENDENT_BLOCKS) {
            self.window.extend_from_slice(&content[content.len().saturating_sub(WINDOW)..]);
            // Trimming seldom keeps a run of tiny blocks cheap.
            if self.window.len() > 2 * WINDOW {
                self.window.drain(..self.window.len() - WINDOW);
            }
        }
        Ok(())
    }

    /// "Content Checksum" and "Content Size", once the end mark has been read.
    fn finish(&self, source: &mut impl Read) -> Result<()> {
        if self.has(CONTENT_CHECKSUM) && read_u32(source)? != self.hasher.finish_32() {
            return Err(Damage::Checksum.into());
        }
        match self.declared_len {
            Some(declared) if self.len > declared => Err(Damage::Outgrown.into()),
            Some(declared) if self.len < declared => Err(Damage::Undersized.into()),
            _ => Ok(()),
        }
    }
}

impl<R: Read> Lz4Decoder<R> {
    pub fn new(source: Lookahead<R>, setting: Setting) -> Self {
        let sequence = Sequence::new(Codec::Lz4, setting);
        Self { source, sequence, state: State::BetweenFrames, block: Block::default() }
    }

    fn begin_frame(&mut self) -> Result<State> {
        if !self.sequence.has_next(&mut self.source)? {
            return Ok(State::Ended(Ok(())));
        }
        match read_array(&mut self.source)? {
            MAGIC => Frame::read_descriptor(&mut self.source).map(State::InFrame),
            LEGACY_MAGIC => Ok(State::InLegacyFrame),
            _ => Err(Damage::Header.into()),
        }
    }

    /// "Legacy frame": it ends with the file or at a magic number. Any other value is a block's size.
    fn read_legacy_block(&mut self) -> Result<()> {
        let head = self.source.peek(8);
        let is_magic = head.starts_with(&MAGIC) || head.starts_with(&LEGACY_MAGIC) || Skippable::parse(head).is_some();
        if head.is_empty() || is_magic {
            self.state = State::BetweenFrames;
            return Ok(());
        }
        let packed_len = read_u32(&mut self.source)? as usize;
        if !(1..=LEGACY_PACKED).contains(&packed_len) {
            return Err(Damage::StrayBytes.into());
        }
        self.block.read_packed(&mut self.source, packed_len)?;
        self.block.decompress(LEGACY_BLOCK, &[])
    }

    fn advance(&mut self) -> Result<()> {
        match &mut self.state {
            State::BetweenFrames => self.state = self.begin_frame()?,
            State::InFrame(frame) => match read_u32(&mut self.source)? {
                // "EndMark".
                0 => {
                    frame.finish(&mut self.source)?;
                    self.state = State::BetweenFrames;
                }
                size => frame.read_block(size, &mut self.source, &mut self.block)?,
            },
            State::InLegacyFrame => self.read_legacy_block()?,
            State::Ended(_) => {}
        }
        Ok(())
    }
}

impl<R: Read> BufRead for Lz4Decoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.block.unread.is_empty() {
            if let State::Ended(ending) = &self.state {
                ending.clone()?;
                break;
            }
            if let Err(error) = self.advance() {
                self.state = State::Ended(Err(error));
            }
        }
        Ok(self.block.unread())
    }

    fn consume(&mut self, len: usize) {
        self.block.unread.start += len;
    }
}

impl<R: Read> Read for Lz4Decoder<R> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, output)
    }
}
