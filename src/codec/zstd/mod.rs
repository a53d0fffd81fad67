//! Zstandard, one frame to a chunk, or one `long` frame. Section numbers are those of RFC 8878.

mod long;

use std::io::Write;

use zstd::stream::raw::{self, DParameter, Operation};

use super::decode::{Decoder, Engine, Run, with_engines};
use super::deflate::Position;
use super::encode::{SLICE, meter, tick, verify};
use super::level::Level;
use super::lookahead::Lookahead;
use super::scout::Scouting;
use super::sequence::{FrameRules, Padding, Skippable, StrayBytes, agrees};
use super::traits::{
    ChunkCoder, Codec, CodecInfo, Compressor, FrameDecoder, FrameState, Meter, Names, Packer, Profile, Reach, Sign,
};
use crate::model::coverage::Integrity;
use crate::model::error::{Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

pub struct Zstd;

/// 3.1.1.
const MAGIC: [u8; 4] = [0x28, 0xb5, 0x2f, 0xfd];
/// 3.1.1.1.1.2.
const SINGLE_SEGMENT: u8 = 0x20;
/// 3.1.1.1.1.5.
const CONTENT_CHECKSUM: u8 = 0x04;

impl Codec for Zstd {
    fn info(&self) -> &'static CodecInfo {
        &CodecInfo {
            alone: Names { extensions: &["zst", "zstd"], label: "zstd", mime_types: &["application/zstd"] },
            around_tar: Some(Names {
                extensions: &["tar.zst", "tzst"],
                label: "tar.zst",
                mime_types: &["application/x-zstd-compressed-tar"],
            }),
            method: &"Zstandard",
            levels: &Level::COMPRESSING,
            frames: FrameRules {
                may_begin: |head| agrees(head, &MAGIC),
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

    fn bid(&self, head: &[u8], _: Option<&dyn Codec>) -> Option<Sign> {
        if Skippable::has_mark(head) {
            return Some(Sign::SharedMark);
        }
        head.starts_with(&MAGIC).then_some(Sign::Mark)
    }

    fn decoder(&self, _: usize) -> Box<dyn FrameDecoder> {
        with_engines(|| {
            // 3.1.1.1.2 lets a decoder limit the window. The usual limit would refuse `zstd --long=31`.
            let window_log = limits::DECODER_MEMORY.ilog2().min(usize::BITS - 2);
            let mut decoder = raw::Decoder::new()?;
            decoder.set_parameter(DParameter::WindowLogMax(window_log))?;
            Ok(decoder)
        })
    }

    fn compressor(&self) -> Option<&'static dyn Compressor> {
        Some(&Self)
    }
}

impl Engine for raw::Decoder<'static> {
    fn run(&mut self, input: &[u8], output: &mut [u8]) -> Run {
        match self.run_on_buffers(input, output) {
            Ok(status) => Run {
                taken: status.bytes_read,
                given: status.bytes_written,
                outcome: Ok(FrameState::ended_if(status.remaining == 0)),
            },
            Err(error) => Run { taken: 0, given: 0, outcome: Err(zstd_error(&error.to_string())) },
        }
    }
}

/// The crate passes on only zstd's own wording.
fn zstd_error(text: &str) -> Error {
    match text {
        _ if text.contains("memory") => Limit::DecoderMemory.into(),
        _ if text.contains("checksum") => Damage::Checksum.into(),
        _ if text.contains("Dictionary") => Feature::SeparateDictionary { format: "zstd" }.into(),
        _ => Damage::Data.into(),
    }
}

/// zstd's own level.
fn number(level: Level) -> i32 {
    match level {
        Level::Store | Level::Fast => 1,
        Level::Normal => 3,
        Level::Best => 19,
    }
}

impl Compressor for Zstd {
    fn chunk_len(&self, level: Level) -> usize {
        if level == Level::Best { 32 << 20 } else { 8 << 20 }
    }

    fn coder(&self, level: Level) -> Box<dyn ChunkCoder> {
        Box::new(Coder { level, at_once: None })
    }

    fn with_longer_window(&self) -> Option<&'static dyn Compressor> {
        Some(&long::Long)
    }

    fn as_used_for(&self, head: &[u8]) -> Option<&'static dyn Compressor> {
        /// No level up to 19 has a longer window.
        const USUAL_LOG: u8 = 23;
        // 3.1.1.1.2.
        let &[flags, window, ..] = head.strip_prefix(&MAGIC)? else { return None };
        self.with_longer_window().filter(|_| flags & SINGLE_SEGMENT == 0 && 10 + (window >> 3) > USUAL_LOG)
    }

    fn packer(&self) -> &'static dyn Packer {
        &Self
    }
}

struct Coder {
    level: Level,
    at_once: Option<zstd::bulk::Compressor<'static>>,
}

impl Coder {
    fn encode_in_slices(chunk: &[u8], packed: &mut Vec<u8>, control: &Control) -> Result<()> {
        let mut encoder = zstd::Encoder::new(packed, number(Level::Best)).map_err(Error::write)?;
        encoder.include_checksum(true).map_err(Error::write)?;
        encoder.set_pledged_src_size(Some(chunk.len() as u64)).map_err(Error::write)?;
        for slice in chunk.chunks(SLICE) {
            encoder.write_all(slice).map_err(Error::write)?;
            tick(control, slice.len())?;
        }
        encoder.do_finish().map_err(Error::write)
    }

    fn encode_at_once(&mut self, chunk: &[u8], packed: &mut Vec<u8>, control: &Control) -> Result<()> {
        let encoder = self.at_once.get_or_insert_default();
        packed.reserve(zstd::zstd_safe::compress_bound(chunk.len()));
        encoder.set_compression_level(number(self.level)).map_err(Error::write)?;
        encoder.include_checksum(true).map_err(Error::write)?;
        encoder.compress_to_buffer(chunk, packed).map_err(Error::write)?;
        tick(control, chunk.len())
    }
}

impl ChunkCoder for Coder {
    fn code(&mut self, chunk: &[u8], _: Position, packed: &mut Vec<u8>, control: &Control) -> Result<()> {
        match self.level {
            Level::Best => Self::encode_in_slices(chunk, packed, control)?,
            _ => self.encode_at_once(chunk, packed, control)?,
        }
        verify(Decoder::new(&Zstd, Lookahead::new(&packed[..])), chunk, control)
    }
}

impl Packer for Zstd {
    fn name(&self) -> &'static str {
        "zstd"
    }

    fn profile(&self, level: Level) -> Profile {
        let chunk_len = self.chunk_len(level) as u64;
        let scouting = Scouting::zstd(number(level), chunk_len);
        Profile { window: scouting.window(), scouting: Some(scouting), ..Profile::new(chunk_len, Reach::Far) }
    }

    fn meter<'a>(&self, level: Level, control: &'a Control) -> Meter<'a> {
        meter(self.coder(level), control)
    }
}
