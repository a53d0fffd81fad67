//! xz: LZMA2 in blocks, with an index. Section numbers are those of "The .xz File Format".

use liblzma::stream::MtStreamBuilder;

use super::decode::with_engines;
use super::header::StreamHeader;
use super::level::Level;
use super::lzma2::{self, Lzma2, lzma_error};
use super::sequence::{FrameRules, Padding, StrayBytes, agrees};
use super::traits::{Around, ChunkCoder, Codec, CodecInfo, Compressor, FrameDecoder, Framing, Names, Packer, Sign};
use crate::model::coverage::Integrity;
use crate::model::error::Result;
use crate::model::limits;

pub struct Xz;

/// 2.1.1.1 and 2.1.2.4.
const MAGIC: [u8; 6] = *b"\xfd7zXZ\0";
const FOOTER_MAGIC: &[u8] = b"YZ";
// 2.1.1.2: the kinds of check. The reserved ones are passed over unchecked.
const CRC_32: u8 = 0x01;
const CRC_64: u8 = 0x04;
const SHA_256: u8 = 0x0a;
const STREAM_FLAGS: [u8; 2] = [0, CRC_32];
/// 3.1.2: both sizes are stated, and there is one filter.
const BLOCK_FLAGS: u8 = 0xc0;
/// 5.3.1.
const LZMA2_FILTER: u8 = 0x21;

/// Each thread holds a whole block. Where more would pass this, fewer are used.
const THREADS_MEMORY: u64 = 768 << 20;

impl Codec for Xz {
    fn info(&self) -> &'static CodecInfo {
        &CodecInfo {
            alone: Names { extensions: &["xz"], label: "xz", mime_types: &["application/x-xz"] },
            around_tar: Some(Names {
                extensions: &["tar.xz", "txz"],
                label: "tar.xz",
                mime_types: &["application/x-xz-compressed-tar"],
            }),
            method: &"LZMA2",
            levels: &Level::COMPRESSING,
            frames: FrameRules {
                may_begin: |head| agrees(head, &MAGIC),
                integrity: |head| match head.strip_prefix(&MAGIC) {
                    Some([0, CRC_32 | CRC_64 | SHA_256, ..]) => Integrity::Checked,
                    _ => Integrity::Unchecked,
                },
                has_skippable_frames: false,
                // 2.2.
                padding: Padding::InFours,
                stray_bytes: StrayBytes::Damage,
            },
        }
    }

    fn bid(&self, head: &[u8], _: Option<&dyn Codec>) -> Option<Sign> {
        head.starts_with(&MAGIC).then_some(Sign::Mark)
    }

    /// Blocks that state their sizes, as those of `xz -T` and Packhorse do, are shared among the threads.
    fn decoder(&self, threads: usize) -> Box<dyn FrameDecoder> {
        with_engines(move || {
            MtStreamBuilder::new()
                .threads(threads as u32)
                .memlimit_threading(if threads > 1 { THREADS_MEMORY } else { 1 })
                .memlimit_stop(limits::DECODER_MEMORY)
                .decoder()
                .map_err(lzma_error)
        })
    }

    fn compressor(&self) -> Option<&'static dyn Compressor> {
        Some(&Self)
    }
}

impl Compressor for Xz {
    fn chunk_len(&self, level: Level) -> usize {
        Lzma2.chunk_len(level)
    }

    fn coder(&self, level: Level) -> Box<dyn ChunkCoder> {
        Box::new(lzma2::Coder { level, chunks: lzma2::ChunkEnds::Each })
    }

    fn sum(&self, _: Level, chunk: &[u8]) -> u32 {
        libdeflater::crc32(chunk)
    }

    fn framing(&self, level: Level) -> Box<dyn Framing> {
        Box::new(Stream::new(level))
    }

    fn packer(&self) -> &'static dyn Packer {
        &Lzma2
    }

    /// Counts the framing of one small block.
    fn stream_len(&self, packed: u64, level: Level, header: &StreamHeader) -> u64 {
        let mut stream = Stream::new(level);
        let Around { before, after } = stream.add_block(1, 1, 0);
        packed + (stream.header(header).len() + before.len() + after.len() + stream.trailer().len()) as u64
    }
}

/// A stream that is being written.
struct Stream {
    level: Level,
    blocks: u64,
    /// The sizes of the blocks (4.3).
    index: Vec<u8>,
}

impl Stream {
    fn new(level: Level) -> Self {
        Self { level, blocks: 0, index: Vec::new() }
    }

    /// 3.1 for the header, 3.3 and 3.4 for what follows the data.
    fn add_block(&mut self, len: u64, packed: u64, crc: u32) -> Around {
        let filter = [LZMA2_FILTER, 1, lzma2::dictionary_byte(self.level, len)];
        let mut header = padded([&[0, BLOCK_FLAGS][..], &varint(packed), &varint(len), &filter].concat());
        header[0] = (header.len() / 4) as u8;
        let before = with_crc(header);
        let check = crc.to_le_bytes();
        self.blocks += 1;
        self.index.extend(varint((before.len() + check.len()) as u64 + packed));
        self.index.extend(varint(len));
        let padding = &[0; 3][..(packed.wrapping_neg() % 4) as usize];
        Around { before, after: [padding, &check].concat() }
    }
}

impl Framing for Stream {
    fn header(&self, _: &StreamHeader) -> Vec<u8> {
        [&MAGIC[..], &with_crc(STREAM_FLAGS.to_vec())].concat()
    }

    fn join(&mut self, packed: &mut Vec<u8>, len: u64, crc: u32) -> Result<Around> {
        Ok(self.add_block(len, packed.len() as u64, crc))
    }

    /// 4 and 2.1.2: the index, then the footer.
    fn trailer(&self) -> Vec<u8> {
        let index = with_crc(padded([&[0][..], &varint(self.blocks), &self.index].concat()));
        let footer = [&(index.len() as u32 / 4 - 1).to_le_bytes()[..], &STREAM_FLAGS].concat();
        [&index[..], &libdeflater::crc32(&footer).to_le_bytes(), &footer, FOOTER_MAGIC].concat()
    }
}

fn with_crc(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(libdeflater::crc32(&bytes).to_le_bytes());
    bytes
}

fn padded(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

fn varint(mut number: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
    bytes
}
