//! zlib: deflate between two bytes and an Adler-32 checksum. Section numbers are those of RFC 1950.

use super::decode::with_engines;
use super::header::StreamHeader;
use super::level::Level;
use super::raw_deflate::Deflate;
use super::sequence::{FrameRules, Padding, StrayBytes};
use super::traits::{Around, ChunkCoder, Codec, CodecInfo, Compressor, FrameDecoder, Framing, Names, Packer, Sign};
use crate::model::coverage::Integrity;
use crate::model::error::Result;

pub struct Zlib;

/// 2.2: deflate with a window of 32 KiB, at the usual level.
const HEADER: [u8; 2] = [0x78, 0x9c];
const TRAILER_LEN: usize = 4;

/// 2.2: deflate, a window of at most 32 KiB, no preset dictionary, and a multiple of 31.
fn is_header(head: &[u8]) -> bool {
    matches!(*head, [a, b, ..] if a & 0x8f == 8 && b & 0x20 == 0 && u16::from_be_bytes([a, b]) % 31 == 0)
}

impl Codec for Zlib {
    fn info(&self) -> &'static CodecInfo {
        &CodecInfo {
            alone: Names { extensions: &["zz", "zlib"], label: "zlib", mime_types: &["application/zlib"] },
            around_tar: None,
            method: &"Deflate",
            levels: &Level::ALL,
            frames: FrameRules {
                may_begin: is_header,
                integrity: |_| Integrity::Checked,
                has_skippable_frames: false,
                padding: Padding::AfterOnlyFrame,
                stray_bytes: StrayBytes::Anomaly,
            },
        }
    }

    fn bid(&self, head: &[u8], named: Option<&dyn Codec>) -> Option<Sign> {
        if !is_header(head) {
            return None;
        }
        // `x` followed by a check byte is how nearly every zlib stream begins, and hardly any text.
        let is_usual = matches!(head, [0x78, 0x01 | 0x9c | 0xda, ..]);
        // HTTP and many libraries say "deflate" for zlib.
        let is_named = named == Some(self) || named == Some(&Deflate);
        Some(if is_usual || is_named { Sign::Likely } else { Sign::IfStartDecodes })
    }

    fn decoder(&self, _: usize) -> Box<dyn FrameDecoder> {
        with_engines(|| Ok(flate2::Decompress::new(true)))
    }

    fn compressor(&self) -> Option<&'static dyn Compressor> {
        Some(&Self)
    }
}

impl Compressor for Zlib {
    fn chunk_len(&self, level: Level) -> usize {
        Deflate.chunk_len(level)
    }

    fn coder(&self, level: Level) -> Box<dyn ChunkCoder> {
        Deflate.coder(level)
    }

    fn sum(&self, _: Level, chunk: &[u8]) -> u32 {
        libdeflater::adler32(chunk)
    }

    fn framing(&self, _: Level) -> Box<dyn Framing> {
        Box::new(Stream { adler: libdeflater::adler32(&[]) })
    }

    fn packer(&self) -> &'static dyn Packer {
        &Deflate
    }

    fn stream_len(&self, packed: u64, level: Level, header: &StreamHeader) -> u64 {
        Deflate.stream_len(packed, level, header) + (HEADER.len() + TRAILER_LEN) as u64
    }
}

/// A stream that is being written.
struct Stream {
    adler: u32,
}

impl Framing for Stream {
    fn header(&self, _: &StreamHeader) -> Vec<u8> {
        HEADER.to_vec()
    }

    fn join(&mut self, _: &mut Vec<u8>, len: u64, adler: u32) -> Result<Around> {
        self.adler = libz_rs_sys::adler32_combine(self.adler.into(), adler.into(), len as _) as u32;
        Ok(Around::default())
    }

    fn trailer(&self) -> Vec<u8> {
        self.adler.to_be_bytes().to_vec()
    }
}
