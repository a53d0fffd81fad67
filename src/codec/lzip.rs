//! Reads lzip: members of LZMA with a CRC-32. See "File format" in the lzip manual.
//!
//! liblzma decodes the LZMA. Its own lzip decoder is not used, as it does not tell a wrong checksum from wrong data.

use liblzma::stream::{Filters, Stream};

use super::decode::feed;
use super::level::Level;
use super::lookahead::read_full;
use super::lzma::USUAL_PROPERTIES;
use super::lzma2::lzma_error;
use super::sequence::{FrameRules, Padding, StrayBytes, agrees};
use super::traits::{Codec, CodecInfo, FrameDecoder, FrameState, Names, Sign, Source, Step};
use crate::model::coverage::Integrity;
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;

pub struct Lzip;

const MAGIC: &[u8] = b"LZIP";
/// The magic number, the version and the dictionary size.
const HEADER_LEN: usize = 6;
/// The CRC-32 of the content, its length, and that of the member. Version 0 lacks the last.
const TRAILER_LEN: usize = 20;
const VERSION: u8 = 1;

impl Codec for Lzip {
    fn info(&self) -> &'static CodecInfo {
        &CodecInfo {
            alone: Names { extensions: &["lz"], label: "lzip", mime_types: &["application/x-lzip"] },
            around_tar: Some(Names {
                extensions: &["tar.lz"],
                label: "tar.lz",
                mime_types: &["application/x-lzip-compressed-tar"],
            }),
            method: &"LZMA",
            levels: &Level::COMPRESSING,
            frames: FrameRules {
                may_begin: |head| agrees(head, MAGIC),
                integrity: |_| Integrity::Checked,
                has_skippable_frames: false,
                padding: Padding::AfterOnlyFrame,
                stray_bytes: StrayBytes::Anomaly,
            },
        }
    }

    /// A text may begin with the four letters, but not with a version after them.
    fn bid(&self, head: &[u8], _: Option<&dyn Codec>) -> Option<Sign> {
        matches!(head.strip_prefix(MAGIC)?, [0..b'\t', ..]).then_some(Sign::Mark)
    }

    fn decoder(&self, _: usize) -> Box<dyn FrameDecoder> {
        Box::new(Decoder(None))
    }

    #[cfg(test)]
    fn sample(&self, content: &[u8]) -> Option<Vec<u8>> {
        let data = super::lzma::Lzma.sample(content)?.split_off(super::lzma::HEADER_LEN);
        let trailer = trailer(crc32fast::hash(content), content.len() as u64, data.len() as u64);
        Some([MAGIC, &[VERSION, 18], &data, &trailer].concat())
    }
}

/// Five bits give a power of two, and the other three how many sixteenths of it to take off.
fn dictionary_len(coded: u8) -> Option<u32> {
    let power = 1u32 << (coded & 0x1f);
    Some(power - power / 16 * u32::from(coded >> 5)).filter(|len| (4 << 10..=512 << 20).contains(len))
}

fn trailer(crc: u32, len: u64, packed: u64) -> Vec<u8> {
    let member_len = (HEADER_LEN + TRAILER_LEN) as u64 + packed;
    [&crc.to_le_bytes()[..], &len.to_le_bytes(), &member_len.to_le_bytes()].concat()
}

struct Member {
    version: u8,
    lzma: Stream,
    crc: crc32fast::Hasher,
}

impl Member {
    fn check_trailer(&self, source: &mut Source) -> Result<()> {
        let len = if self.version == 0 { TRAILER_LEN - size_of::<u64>() } else { TRAILER_LEN };
        let found = &mut [0; TRAILER_LEN][..len];
        if read_full(source, found)? < len {
            return Err(Damage::CutShort.into());
        }
        let expected = trailer(self.crc.clone().finalize(), self.lzma.total_out(), self.lzma.total_in());
        if expected.starts_with(found) || cfg!(fuzzing) { Ok(()) } else { Err(Damage::Checksum.into()) }
    }
}

struct Decoder(Option<Member>);

impl FrameDecoder for Decoder {
    fn begin(&mut self, source: &mut Source) -> Result<()> {
        let mut header = [0; HEADER_LEN];
        if read_full(source, &mut header)? < HEADER_LEN {
            return Err(Damage::CutShort.into());
        }
        let [.., version, dictionary] = header;
        if version > VERSION {
            return Err(Feature::LaterVersion { format: "lzip" }.into());
        }
        let dictionary = dictionary_len(dictionary).ok_or(Damage::Header)?;
        let properties = [&[USUAL_PROPERTIES][..], &dictionary.to_le_bytes()].concat();
        // The last member's dictionary goes before the next is made.
        self.0 = None;
        let lzma = Stream::new_raw_decoder(Filters::new().lzma1_properties(&properties).map_err(lzma_error)?);
        self.0 = Some(Member { version, lzma: lzma.map_err(lzma_error)?, crc: crc32fast::Hasher::new() });
        Ok(())
    }

    fn step(&mut self, source: &mut Source, output: &mut [u8]) -> Step {
        let Some(member) = &mut self.0 else { return Step { given: 0, outcome: Ok(FrameState::Ended) } };
        let Step { given, mut outcome } = feed(&mut member.lzma, source, output);
        member.crc.update(&output[..given]);
        if outcome == Ok(FrameState::Ended) {
            outcome = member.check_trailer(source).and(outcome);
        }
        Step { given, outcome }
    }
}
