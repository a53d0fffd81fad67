//! Reads the `.Z` files of Unix `compress`. The format has no specification but that program's source.
//!
//! After three bytes of header come codes, lowest bit first. A code below 256 is a byte. Each code also defines the
//! next free one, as the string before it plus its own first byte. Codes start 9 bits wide, and widen whenever the
//! table needs it. They are written in groups of eight, and the rest of a group is padding once the width changes or
//! the table is cleared. There is no checksum and no end mark.

use std::io::{BufRead, Read};

use super::level::Level;
use super::lookahead::read_full;
use super::sequence::FrameRules;
use super::traits::{Codec, CodecInfo, FrameDecoder, FrameState, Names, Sign, Source, Step};
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;

pub struct Lzw;

const MAGIC: [u8; 2] = [0x1f, 0x9d];
// The third byte.
const WIDEST_BITS: u8 = 0x1f;
const RESERVED_FLAGS: u8 = 0x60;
const HAS_CLEAR_CODE: u8 = 0x80;

const BYTE_CODES: usize = 256;
const CLEAR: usize = 256;
const FIRST_WIDTH: usize = 9;
const WIDEST: usize = 16;
#[cfg(test)]
const CODES_IN_GROUP: usize = 8;
/// Groups are decoded until they have given this much.
const BATCH: usize = 64 << 10;

impl Codec for Lzw {
    fn info(&self) -> &'static CodecInfo {
        &CodecInfo {
            alone: Names { extensions: &["Z"], label: "compress", mime_types: &["application/x-compress"] },
            around_tar: Some(Names {
                extensions: &["tar.Z", "taz"],
                label: "tar.Z",
                mime_types: &["application/x-tarz"],
            }),
            method: &"LZW",
            levels: &Level::COMPRESSING,
            frames: FrameRules::ONE_UNCHECKED,
        }
    }

    fn bid(&self, head: &[u8], _: Option<&dyn Codec>) -> Option<Sign> {
        let flags = head.strip_prefix(&MAGIC)?.first()?;
        (flags & RESERVED_FLAGS == 0 && usize::from(flags & WIDEST_BITS) >= FIRST_WIDTH).then_some(Sign::Mark)
    }

    fn decoder(&self, _: usize) -> Box<dyn FrameDecoder> {
        Box::new(Decoder::default())
    }

    fn has_end_mark(&self) -> bool {
        false
    }

    /// Each byte as its own code. Every group ends by clearing the table, so that the codes stay narrow.
    #[cfg(test)]
    fn sample(&self, content: &[u8]) -> Option<Vec<u8>> {
        let mut stream = [&MAGIC[..], &[HAS_CLEAR_CODE | WIDEST as u8]].concat();
        for bytes in content.chunks(CODES_IN_GROUP - 1) {
            let group = bytes.iter().rfold(CLEAR as u128, |group, byte| group << FIRST_WIDTH | u128::from(*byte));
            stream.extend(&group.to_le_bytes()[..FIRST_WIDTH]);
        }
        Some(stream)
    }
}

/// What a code stands for: the string of an earlier code, and one more byte.
#[derive(Clone, Copy, Default)]
struct Phrase {
    earlier: u16,
    /// It is at most one more than the number of phrases that were defined before.
    len: u16,
    first: u8,
    last: u8,
}

#[derive(Default)]
struct Decoder {
    widest: usize,
    has_clear_code: bool,
    width: usize,
    table: Vec<Phrase>,
    previous: Option<usize>,
    content: Vec<u8>,
    /// How much of `content` has been passed on.
    given: usize,
    /// What follows `content`, if not more groups.
    ending: Option<Result<FrameState>>,
}

impl Decoder {
    fn clear(&mut self) {
        self.table.truncate(BYTE_CODES + usize::from(self.has_clear_code));
        self.width = FIRST_WIDTH;
        self.previous = None;
    }

    fn expand(&mut self, code: usize) -> Result<()> {
        if let Some(previous) = self.previous
            && self.table.len() < 1 << self.widest
        {
            let Phrase { len, first, .. } = self.table[previous];
            // A code may be the very one that it defines.
            let last = self.table.get(code).map_or(first, |phrase| phrase.first);
            self.table.push(Phrase { earlier: previous as u16, len: len + 1, first, last });
        }
        let mut phrase = self.table.get(code).ok_or(Damage::Data)?;
        let start = self.content.len();
        self.content.resize(start + usize::from(phrase.len), 0);
        for byte in self.content[start..].iter_mut().rev() {
            *byte = phrase.last;
            phrase = &self.table[usize::from(phrase.earlier)];
        }
        self.previous = Some(code);
        Ok(())
    }

    fn decode_group(&mut self, source: &mut Source) -> Result<FrameState> {
        let width = self.width;
        let mut bytes = [0; WIDEST];
        let len = source.peek(width).read(&mut bytes)?;
        source.consume(len);
        let mut group = u128::from_le_bytes(bytes);
        let mut bits = 8 * len;
        while bits >= width {
            let code = group as usize & ((1 << width) - 1);
            group >>= width;
            bits -= width;
            if code == CLEAR && self.has_clear_code {
                self.clear();
                break;
            }
            self.expand(code)?;
            // The original program widens once even if nine bits are the most, and `gzip -d` expects that.
            if self.table.len() == 1 << width && (width < self.widest || width == FIRST_WIDTH) {
                self.width += 1;
                break;
            }
        }
        if len == width {
            return Ok(FrameState::GoesOn);
        }
        // The source may have failed rather than ended.
        source.fill_buf()?;
        // A writer fills only its last byte, unless it adds zeros for a tape.
        if bits < 8 || group == 0 { Ok(FrameState::Ended) } else { Err(Damage::CutShort.into()) }
    }
}

impl FrameDecoder for Decoder {
    fn begin(&mut self, source: &mut Source) -> Result<()> {
        let mut header = [0; MAGIC.len() + 1];
        if read_full(source, &mut header)? < header.len() {
            return Err(Damage::CutShort.into());
        }
        let [.., flags] = header;
        self.widest = usize::from(flags & WIDEST_BITS);
        if !(FIRST_WIDTH..=WIDEST).contains(&self.widest) {
            return Err(Feature::Rare { format: "Z" }.into());
        }
        self.has_clear_code = flags & HAS_CLEAR_CODE != 0;
        self.table = (0..=u8::MAX).map(|byte| Phrase { earlier: 0, len: 1, first: byte, last: byte }).collect();
        // The place of the clear code.
        self.table.push(Phrase::default());
        self.clear();
        Ok(())
    }

    fn step(&mut self, source: &mut Source, output: &mut [u8]) -> Step {
        if self.given == self.content.len() {
            self.content.clear();
            self.given = 0;
            while self.content.len() < BATCH && self.ending.is_none() {
                self.ending = Some(self.decode_group(source)).filter(|outcome| *outcome != Ok(FrameState::GoesOn));
            }
        }
        let given = output.len().min(self.content.len() - self.given);
        output[..given].copy_from_slice(&self.content[self.given..][..given]);
        self.given += given;
        let ending = if self.given == self.content.len() { self.ending.take() } else { None };
        Step { given, outcome: ending.unwrap_or(Ok(FrameState::GoesOn)) }
    }
}
