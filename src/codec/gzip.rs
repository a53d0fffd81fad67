//! gzip: deflate with a name, a date and a CRC-32. Section numbers are those of RFC 1952.

use super::decode::with_engines;
use super::deflate::{Wrapping, join_crc, side_by_side};
use super::header::{StreamHeader, Texts};
use super::level::Level;
use super::raw_deflate::Deflate;
use super::sequence::{FrameRules, Padding, StrayBytes, agrees};
use super::traits::{Around, ChunkCoder, Codec, CodecInfo, Compressor, FrameDecoder, Framing, Names, Packer, Sign};
use crate::model::coverage::Integrity;
use crate::model::encoding;
use crate::model::entry::Time;
use crate::model::error::Result;

pub struct Gzip;

// 2.3.1. Deflate is the only method.
const MAGIC: [u8; 2] = [0x1f, 0x8b];
const DEFLATE: u8 = 8;
const FLAGS_AT: usize = 3;
const FNAME: u8 = 0x08;
const FCOMMENT: u8 = 0x10;
const UNIX: u8 = 3;
const TRAILER_LEN: usize = 8;

impl Codec for Gzip {
    fn info(&self) -> &'static CodecInfo {
        &CodecInfo {
            alone: Names { extensions: &["gz", "gzip"], label: "gzip", mime_types: &["application/gzip"] },
            around_tar: Some(Names {
                extensions: &["tar.gz", "tgz"],
                label: "tar.gz",
                mime_types: &["application/x-compressed-tar"],
            }),
            method: &"Deflate",
            levels: &Level::ALL,
            frames: FrameRules {
                may_begin: |head| agrees(head, &MAGIC),
                integrity: |_| Integrity::Checked,
                has_skippable_frames: false,
                padding: Padding::AfterOnlyFrame,
                stray_bytes: StrayBytes::Anomaly,
            },
        }
    }

    fn bid(&self, head: &[u8], _: Option<&dyn Codec>) -> Option<Sign> {
        matches!(head.strip_prefix(&MAGIC), Some([DEFLATE, ..])).then_some(Sign::Mark)
    }

    /// The engine reads all of 2.3: it passes the optional fields, refuses the reserved flags, and compares the
    /// header's CRC-16 and the trailer's CRC-32 and length.
    fn decoder(&self, threads: usize) -> Box<dyn FrameDecoder> {
        if threads > 1 {
            return Box::new(side_by_side::Decoder::new(Wrapping::Gzip, threads));
        }
        with_engines(|| Ok(flate2::Decompress::new_gzip(15)))
    }

    /// Enough for the longest extra field, which comes before the name (2.3).
    fn header_len(&self) -> usize {
        96 << 10
    }

    fn header(&self, head: &[u8]) -> StreamHeader {
        let decoder = flate2::bufread::GzDecoder::new(head);
        let Some(header) = decoder.header() else { return StreamHeader::default() };
        StreamHeader {
            // The RFC says Latin-1, but programs write whatever their system uses.
            name: header.filename().map(|name| encoding::detect([name].into_iter()).decode(name)),
            modified: Some(Time(header.mtime().into())).filter(|time| time.0 != 0),
            stored: Some(Texts { name: header.filename().map(Into::into), comment: header.comment().map(Into::into) }),
        }
    }

    fn compressor(&self) -> Option<&'static dyn Compressor> {
        Some(&Self)
    }
}

impl Compressor for Gzip {
    fn chunk_len(&self, level: Level) -> usize {
        Deflate.chunk_len(level)
    }

    fn coder(&self, level: Level) -> Box<dyn ChunkCoder> {
        Deflate.coder(level)
    }

    fn sum(&self, _: Level, chunk: &[u8]) -> u32 {
        libdeflater::crc32(chunk)
    }

    fn framing(&self, _: Level) -> Box<dyn Framing> {
        Box::new(Member::default())
    }

    fn packer(&self) -> &'static dyn Packer {
        &Deflate
    }

    fn stream_len(&self, packed: u64, level: Level, header: &StreamHeader) -> u64 {
        Deflate.stream_len(packed, level, header) + (Member::default().header(header).len() + TRAILER_LEN) as u64
    }

    fn loses_date(&self, header: &StreamHeader) -> bool {
        header.modified.is_some() && stored_time(header) == 0
    }
}

/// Zero, which means "none", for a date that gzip cannot hold.
fn stored_time(header: &StreamHeader) -> u32 {
    header.modified.and_then(|time| time.0.try_into().ok()).unwrap_or(0)
}

/// A member that is being written.
#[derive(Default)]
struct Member {
    len: u64,
    crc: u32,
}

impl Framing for Member {
    /// 2.3: magic, method, flags, the date, no extra flags, the system, and the texts, each ended by a zero.
    fn header(&self, header: &StreamHeader) -> Vec<u8> {
        let only_name = || Texts { name: header.name.clone().map(Into::into), comment: None };
        let texts = header.stored.clone().unwrap_or_else(only_name);
        let mut bytes = [&MAGIC[..], &[DEFLATE, 0], &stored_time(header).to_le_bytes(), &[0, UNIX]].concat();
        for (flag, text) in [(FNAME, texts.name), (FCOMMENT, texts.comment)] {
            if let Some(text) = text {
                bytes[FLAGS_AT] |= flag;
                bytes.extend(text);
                bytes.push(0);
            }
        }
        bytes
    }

    fn join(&mut self, _: &mut Vec<u8>, len: u64, crc: u32) -> Result<Around> {
        self.len += len;
        self.crc = join_crc(self.crc, crc, len);
        Ok(Around::default())
    }

    fn trailer(&self) -> Vec<u8> {
        [self.crc.to_le_bytes(), (self.len as u32).to_le_bytes()].concat()
    }
}
