//! Reads `.lzma`, the forerunner of xz: a header of 13 bytes and LZMA, with no checksum. See "lzma file format" in the
//! LZMA SDK's `lzma-specification.txt`.
//!
//! It has no magic number, but what the usual programs put in the header is as good as one.

use liblzma::stream::Stream;

use super::decode::with_engines;
use super::level::Level;
use super::lzma2::lzma_error;
use super::sequence::{FrameRules, Padding, StrayBytes, agrees};
use super::traits::{Codec, CodecInfo, FrameDecoder, Names, Sign, Source, Step};
use crate::model::coverage::Integrity;
use crate::model::error::Result;
use crate::model::limits;
use crate::model::unreadable::Feature;

pub struct Lzma;

pub const HEADER_LEN: usize = 13;
/// The properties byte is `(pb * 5 + lp) * 9 + lc`. Programs choose 3, 0 and 2 unless they are told otherwise.
pub const USUAL_PROPERTIES: u8 = 0x5d;
const LARGEST_PROPERTIES: u8 = 224;
/// Such a stream has an end mark.
const UNKNOWN_SIZE: u64 = u64::MAX;
/// A header that declares more is taken for something else.
const LARGEST_SIZE: u64 = 1 << 42;
/// What xz and the SDK can write.
const DICTIONARIES: std::ops::RangeInclusive<u32> = 4 << 10..=1536 << 20;

impl Codec for Lzma {
    fn info(&self) -> &'static CodecInfo {
        &CodecInfo {
            alone: Names { extensions: &["lzma"], label: "lzma", mime_types: &["application/x-lzma"] },
            // A `.tlz` may be lzip too, which its mark shows.
            around_tar: Some(Names {
                extensions: &["tar.lzma", "tlz"],
                label: "tar.lzma",
                mime_types: &["application/x-lzma-compressed-tar"],
            }),
            method: &"LZMA",
            levels: &Level::COMPRESSING,
            frames: FrameRules {
                // 7-Zip reads streams in a row.
                may_begin: |head| match head.first_chunk() {
                    Some(&[properties, a, b, c, d]) => {
                        properties <= LARGEST_PROPERTIES && is_round(u32::from_le_bytes([a, b, c, d]))
                    }
                    None => agrees(head, &[USUAL_PROPERTIES, 0]),
                },
                integrity: |_| Integrity::Unchecked,
                has_skippable_frames: false,
                padding: Padding::AfterOnlyFrame,
                stray_bytes: StrayBytes::Anomaly,
            },
        }
    }

    fn bid(&self, head: &[u8], named: Option<&dyn Codec>) -> Option<Sign> {
        let header = Header::parse(head)?;
        if is_round(header.dictionary) && (header.properties == USUAL_PROPERTIES || header.size == UNKNOWN_SIZE) {
            Some(Sign::Mark)
        } else if named == Some(self) {
            Some(Sign::Name)
        } else {
            (header.is_supported() && DICTIONARIES.contains(&header.dictionary)).then_some(Sign::IfAllDecodes)
        }
    }

    fn decoder(&self, _: usize) -> Box<dyn FrameDecoder> {
        Box::new(Decoder(with_engines(|| Stream::new_lzma_decoder(limits::DECODER_MEMORY).map_err(lzma_error))))
    }

    #[cfg(test)]
    fn sample(&self, content: &[u8]) -> Option<Vec<u8>> {
        let stream = Stream::new_lzma_encoder(&liblzma::stream::LzmaOptions::new_preset(0).ok()?).ok()?;
        let mut encoder = liblzma::write::XzEncoder::new_stream(Vec::new(), stream);
        std::io::Write::write_all(&mut encoder, content).ok()?;
        encoder.finish().ok()
    }
}

/// Whether it is a power of two or three times one, as programs make the size of a dictionary.
fn is_round(dictionary: u32) -> bool {
    DICTIONARIES.contains(&dictionary) && matches!(dictionary >> dictionary.trailing_zeros(), 1 | 3)
}

struct Header {
    properties: u8,
    dictionary: u32,
    size: u64,
}

impl Header {
    fn parse(head: &[u8]) -> Option<Self> {
        let (&properties, rest) = head.split_first()?;
        let (dictionary, rest) = rest.split_first_chunk()?;
        let (size, data) = rest.split_first_chunk()?;
        let size = u64::from_le_bytes(*size);
        // "Range Decoder": the first byte of the data is always zero.
        let is_possible = properties <= LARGEST_PROPERTIES
            && (size <= LARGEST_SIZE || size == UNKNOWN_SIZE)
            && data.first() == Some(&0);
        // Zeros alone would pass for a stream with no content.
        let dictionary = u32::from_le_bytes(*dictionary);
        (is_possible && dictionary > 0).then_some(Self { properties, dictionary, size })
    }

    /// liblzma takes `lc + lp` up to 4 (`LZMA_LCLP_MAX`).
    fn is_supported(&self) -> bool {
        self.properties % 9 + self.properties / 9 % 5 <= 4
    }
}

/// Keeps from liblzma the sound headers that it would call damaged.
struct Decoder(Box<dyn FrameDecoder>);

impl FrameDecoder for Decoder {
    fn begin(&mut self, source: &mut Source) -> Result<()> {
        if Header::parse(source.peek(HEADER_LEN + 1)).is_some_and(|header| !header.is_supported()) {
            return Err(Feature::Rare { format: "lzma" }.into());
        }
        self.0.begin(source)
    }

    fn step(&mut self, source: &mut Source, output: &mut [u8]) -> Step {
        self.0.step(source, output)
    }
}
