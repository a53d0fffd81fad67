//! Deflate with no header and no checksum (RFC 1951). gzip and zlib are built on it.

use flate2::{Decompress, FlushDecompress, Status};

use super::decode::{Engine, Run, with_engines};
use super::deflate::{self, CHUNK, Deflater, Position, STORED_BLOCK, STORED_HEADER, Wrapping, side_by_side};
use super::encode::{meter, tick};
use super::header::StreamHeader;
use super::level::Level;
use super::sequence::FrameRules;
use super::traits::{
    ChunkCoder, Codec, CodecInfo, Compressor, FrameDecoder, FrameState, Meter, Names, Packer, Profile, Reach, Sign,
};
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

pub struct Deflate;

impl Codec for Deflate {
    fn info(&self) -> &'static CodecInfo {
        &CodecInfo {
            alone: Names { extensions: &["deflate"], label: "deflate", mime_types: &[] },
            around_tar: None,
            method: &"Deflate",
            levels: &Level::ALL,
            frames: FrameRules::ONE_UNCHECKED,
        }
    }

    fn bid(&self, head: &[u8], named: Option<&dyn Codec>) -> Option<Sign> {
        match head {
            [] => None,
            _ if named == Some(self) => Some(Sign::Name),
            _ => Some(Sign::IfAllDecodes),
        }
    }

    fn decoder(&self, threads: usize) -> Box<dyn FrameDecoder> {
        if threads > 1 {
            return Box::new(side_by_side::Decoder::new(Wrapping::None, threads));
        }
        with_engines(|| Ok(Decompress::new(false)))
    }

    fn compressor(&self) -> Option<&'static dyn Compressor> {
        Some(&Self)
    }
}

impl Engine for Decompress {
    fn run(&mut self, input: &[u8], output: &mut [u8]) -> Run {
        let before = (self.total_in(), self.total_out());
        let outcome = match self.decompress(input, output, FlushDecompress::None) {
            Ok(status) => Ok(FrameState::ended_if(status == Status::StreamEnd)),
            Err(error) if error.message().is_some_and(|text| text.ends_with("check")) => Err(Damage::Checksum.into()),
            Err(_) => Err(Damage::Data.into()),
        };
        Run::between(before, (self.total_in(), self.total_out()), outcome)
    }
}

impl Compressor for Deflate {
    fn chunk_len(&self, _: Level) -> usize {
        CHUNK
    }

    fn coder(&self, level: Level) -> Box<dyn ChunkCoder> {
        Box::new(Deflater::new(level))
    }

    fn packer(&self) -> &'static dyn Packer {
        &Self
    }

    fn stream_len(&self, packed: u64, level: Level, _: &StreamHeader) -> u64 {
        if level != Level::Store {
            return packed;
        }
        let in_full_chunks = packed / CHUNK as u64 * CHUNK.div_ceil(STORED_BLOCK) as u64;
        let in_the_rest = (packed % CHUNK as u64).div_ceil(STORED_BLOCK as u64);
        packed + (in_full_chunks + in_the_rest).max(1) * STORED_HEADER as u64
    }
}

impl ChunkCoder for Deflater {
    fn code(&mut self, chunk: &[u8], position: Position, packed: &mut Vec<u8>, control: &Control) -> Result<()> {
        match self.pack(chunk, position)? {
            Some(deflated) => packed.extend_from_slice(deflated),
            None => deflate::store(chunk, position, packed),
        }
        tick(control, chunk.len())
    }
}

impl Packer for Deflate {
    fn name(&self) -> &'static str {
        "deflate"
    }

    fn profile(&self, _: Level) -> Profile {
        Profile::new(CHUNK as u64, Reach::Near)
    }

    fn meter<'a>(&self, level: Level, control: &'a Control) -> Meter<'a> {
        meter(self.coder(level), control)
    }
}
