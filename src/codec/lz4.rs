//! Reads LZ4 frames. Quoted headings are those of "LZ4 Frame Format Description".
//!
//! `lz4_flex` decodes the blocks. Its frame reader is not used: it takes a cut or an empty block for the end, and
//! refuses the legacy blocks that data which does not shrink makes.

use std::hash::Hasher;
use std::io::Read;

use twox_hash::XxHash32;

use super::level::Level;
use super::sequence::{FrameRules, Padding, Skippable, StrayBytes, agrees};
use super::traits::{Codec, CodecInfo, FrameDecoder, FrameState, Names, Sign, Source, Step};
use crate::model::coverage::Integrity;
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;

pub struct Lz4;

const MAGIC: [u8; 4] = [0x04, 0x22, 0x4d, 0x18];
const LEGACY_MAGIC: [u8; 4] = [0x02, 0x21, 0x4c, 0x18];

// "FLG byte".
const VERSION_BITS: u8 = 0xc0;
const VERSION_1: u8 = 0x40;
const INDEPENDENT_BLOCKS: u8 = 0x20;
const BLOCK_CHECKSUMS: u8 = 0x10;
const CONTENT_SIZE: u8 = 0x08;
const CONTENT_CHECKSUM: u8 = 0x04;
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

impl Codec for Lz4 {
    fn info(&self) -> &'static CodecInfo {
        &CodecInfo {
            alone: Names { extensions: &["lz4"], label: "lz4", mime_types: &["application/x-lz4"] },
            around_tar: Some(Names {
                extensions: &["tar.lz4"],
                label: "tar.lz4",
                mime_types: &["application/x-lz4-compressed-tar"],
            }),
            method: &"LZ4",
            levels: &Level::COMPRESSING,
            frames: FrameRules {
                may_begin: |head| agrees(head, &MAGIC) || agrees(head, &LEGACY_MAGIC),
                // Checksums of single blocks would not show that a block is missing, and legacy frames have none.
                integrity: |head| match head.strip_prefix(&MAGIC) {
                    Some([flags, ..]) if flags & CONTENT_CHECKSUM != 0 => Integrity::Checked,
                    _ => Integrity::Unchecked,
                },
                has_skippable_frames: true,
                padding: Padding::None,
                stray_bytes: StrayBytes::Damage,
            },
        }
    }

    fn bid(&self, mut head: &[u8], _: Option<&dyn Codec>) -> Option<Sign> {
        while let Some(frame) = Skippable::parse(head) {
            head = head.get(usize::try_from(frame.len()).ok()?..)?;
        }
        has_mark(head).then_some(Sign::Mark)
    }

    fn decoder(&self, _: usize) -> Box<dyn FrameDecoder> {
        Box::new(Decoder::default())
    }

    #[cfg(test)]
    fn sample(&self, content: &[u8]) -> Option<Vec<u8>> {
        let frame = lz4_flex::frame::FrameInfo::new().content_checksum(true);
        let mut encoder = lz4_flex::frame::FrameEncoder::with_frame_info(frame, Vec::new());
        std::io::Write::write_all(&mut encoder, content).ok()?;
        encoder.finish().ok()
    }
}

fn has_mark(head: &[u8]) -> bool {
    head.starts_with(&MAGIC) || head.starts_with(&LEGACY_MAGIC)
}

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

/// The buffers for one block. They only grow, so that a file of many small frames costs no more than its length.
#[derive(Default)]
struct Block {
    packed: Vec<u8>,
    content: Vec<u8>,
    /// The part of `content` that has not been passed on yet.
    unread: std::ops::Range<usize>,
}

#[derive(Default)]
struct Decoder {
    /// `None` in a legacy frame.
    frame: Option<Frame>,
    block: Block,
}

fn read_array<const N: usize>(source: &mut Source) -> Result<[u8; N]> {
    let mut bytes = [0; N];
    source.read_exact(&mut bytes)?;
    Ok(bytes)
}

fn read_u32(source: &mut Source) -> Result<u32> {
    read_array(source).map(u32::from_le_bytes)
}

impl Block {
    fn read_packed(&mut self, source: &mut Source, len: usize) -> Result<()> {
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
    fn read_descriptor(source: &mut Source) -> Result<Self> {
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
    fn read_block(&mut self, size: u32, source: &mut Source, block: &mut Block) -> Result<()> {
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
    fn finish(&self, source: &mut Source) -> Result<()> {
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

impl Decoder {
    /// "Legacy frame": it ends with the file or at a magic number. Any other value is a block's size.
    fn read_legacy_block(&mut self, source: &mut Source) -> Result<FrameState> {
        let head = source.peek(8);
        if head.is_empty() || has_mark(head) || Skippable::parse(head).is_some() {
            return Ok(FrameState::Ended);
        }
        let packed_len = read_u32(source)? as usize;
        if !(1..=LEGACY_PACKED).contains(&packed_len) {
            return Err(Damage::StrayBytes.into());
        }
        self.block.read_packed(source, packed_len)?;
        self.block.decompress(LEGACY_BLOCK, &[])?;
        Ok(FrameState::GoesOn)
    }

    fn read_block(&mut self, source: &mut Source) -> Result<FrameState> {
        let Some(frame) = &mut self.frame else { return self.read_legacy_block(source) };
        match read_u32(source)? {
            // "EndMark".
            0 => frame.finish(source).map(|()| FrameState::Ended),
            size => frame.read_block(size, source, &mut self.block).map(|()| FrameState::GoesOn),
        }
    }
}

impl FrameDecoder for Decoder {
    fn begin(&mut self, source: &mut Source) -> Result<()> {
        self.frame = match read_array(source)? {
            MAGIC => Some(Frame::read_descriptor(source)?),
            LEGACY_MAGIC => None,
            _ => return Err(Damage::Header.into()),
        };
        Ok(())
    }

    fn step(&mut self, source: &mut Source, output: &mut [u8]) -> Step {
        let unread = self.block.unread();
        if unread.is_empty() {
            return Step { given: 0, outcome: self.read_block(source) };
        }
        let given = unread.len().min(output.len());
        output[..given].copy_from_slice(&unread[..given]);
        self.block.unread.start += given;
        Step { given, outcome: Ok(FrameState::GoesOn) }
    }
}
