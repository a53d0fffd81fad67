//! Reads Brotli, which has neither a mark nor a checksum. Section numbers are those of RFC 7932.

use brotli_decompressor::{BrotliDecompressStream, BrotliResult, BrotliState, StandardAlloc};

use super::decode::{Engine, Run, with_engines};
use super::level::Level;
use super::sequence::{FrameRules, StrayBytes};
use super::traits::{Codec, CodecInfo, FrameDecoder, FrameState, Names, Sign};
use crate::model::error::Damage;

pub struct Brotli;

/// Shorter files decode by chance too often: the one character `3` is a whole stream.
const SHORTEST_WITHOUT_NAME: usize = 16;
/// A first byte that 9.1 forbids, and with which RFC 9841 asks for a window of up to 1 GiB.
const LARGE_WINDOW: u8 = 0x11;

impl Codec for Brotli {
    fn info(&self) -> &'static CodecInfo {
        &CodecInfo {
            alone: Names { extensions: &["br", "brotli"], label: "brotli", mime_types: &[] },
            around_tar: Some(Names { extensions: &["tar.br", "tbr"], label: "tar.br", mime_types: &[] }),
            method: &"Brotli",
            levels: &Level::COMPRESSING,
            // Much that is not Brotli begins with a short stream.
            frames: FrameRules { stray_bytes: StrayBytes::Damage, ..FrameRules::ONE_UNCHECKED },
        }
    }

    fn bid(&self, head: &[u8], named: Option<&dyn Codec>) -> Option<Sign> {
        let is_short = head.len() < SHORTEST_WITHOUT_NAME;
        // `.br` also stands for Brazil, and a failed download may leave a web page under any name.
        let is_text = !is_short && !head.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
        match *head.first()? {
            _ if named == Some(self) && !is_text => Some(Sign::Name),
            LARGE_WINDOW => None,
            _ => (!is_short).then_some(Sign::IfAllDecodes),
        }
    }

    fn decoder(&self, _: usize) -> Box<dyn FrameDecoder> {
        with_engines(|| Ok(State::new(StandardAlloc::default(), StandardAlloc::default(), StandardAlloc::default())))
    }

    /// 11.1: meta-blocks that are not compressed.
    #[cfg(test)]
    fn sample(&self, content: &[u8]) -> Option<Vec<u8>> {
        let mut stream = vec![0x0c];
        for block in content.chunks(1 << 16) {
            stream.extend(&((block.len() as u32 - 1) << 3 | 1 << 19).to_le_bytes()[..3]);
            stream.extend(block);
        }
        stream.push(0x03);
        Some(stream)
    }
}

type State = BrotliState<StandardAlloc, StandardAlloc, StandardAlloc>;

impl Engine for State {
    fn run(&mut self, input: &[u8], output: &mut [u8]) -> Run {
        let mut taken = 0;
        let mut given = 0;
        let mut unread = input.len();
        let mut room = output.len();
        let outcome =
            match BrotliDecompressStream(&mut unread, &mut taken, input, &mut room, &mut given, output, &mut 0, self) {
                BrotliResult::ResultSuccess => Ok(FrameState::Ended),
                BrotliResult::NeedsMoreInput | BrotliResult::NeedsMoreOutput => Ok(FrameState::GoesOn),
                BrotliResult::ResultFailure => Err(Damage::Data.into()),
            };
        Run { taken: taken.min(input.len()), given, outcome }
    }
}
