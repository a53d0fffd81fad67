//! What lies between and after the frames of one compressed file.
//!
//! "Frame" stands here for all that can be decoded alone and joined with `cat`: gzip's members, the streams of
//! bzip2 and xz, and the frames of zstd and lz4.

use std::io::{BufRead, Read};
use std::sync::{Arc, Mutex};

use super::lookahead::{Lookahead, drain};
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::error::{Damage, Result};
use crate::runtime::progress::lock;

/// The bytes of a frame that show its codec and whether it has a checksum.
pub const MAGIC_BYTES: usize = 10;

/// How the frames of one codec follow each other.
pub struct FrameRules {
    /// Whether these bytes, which follow a frame, are the start of another, however soon they end.
    pub may_begin: fn(&[u8]) -> bool,
    /// Whether decoding the frame that begins with these bytes compares its content with a checksum.
    pub integrity: fn(&[u8]) -> Integrity,
    pub has_skippable_frames: bool,
    pub padding: Padding,
    pub stray_bytes: StrayBytes,
}

impl FrameRules {
    pub const ONE_UNCHECKED: Self = Self {
        may_begin: |_| false,
        integrity: |_| Integrity::Unchecked,
        has_skippable_frames: false,
        padding: Padding::None,
        stray_bytes: StrayBytes::Anomaly,
    };
}

/// Whether `head` and `magic` are the same as far as both go.
pub fn agrees(head: &[u8], magic: &[u8]) -> bool {
    head.starts_with(magic) || magic.starts_with(head)
}

/// Where zeros may follow a frame.
pub enum Padding {
    None,
    /// Between and after frames, in multiples of four.
    InFours,
    /// Programs that write for tapes fill their last block, and they write one frame.
    AfterOnlyFrame,
}

/// What it is if anything else follows a frame in a file of its own. It goes by the codec's own program.
#[derive(PartialEq, Eq)]
pub enum StrayBytes {
    Anomaly,
    /// The bytes may be a frame whose start is damaged.
    Damage,
}

/// Where compressed bytes lie, which decides who answers for them.
#[derive(Clone)]
pub enum Setting {
    /// In a container, whose own size and checksum show whether the content is whole.
    Contained,
    /// In a file of their own. What the frames show about it is entered here.
    Alone(Arc<Mutex<Coverage>>),
}

/// The start of a frame that holds no content (RFC 8878, 3.1.2; LZ4 Frame Format, "Skippable Frames").
/// Both formats use the same sixteen magic numbers, so such a frame does not show which of them it belongs to.
#[derive(Clone, Copy)]
pub struct Skippable {
    variant: u8,
    data_len: u32,
}

impl Skippable {
    const HEADER: usize = 8;

    pub fn has_mark(head: &[u8]) -> bool {
        matches!(head, [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..])
    }

    pub fn parse(head: &[u8]) -> Option<Self> {
        match *head {
            [first, _, _, _, a, b, c, d, ..] if Self::has_mark(head) => {
                Some(Self { variant: first & 0xf, data_len: u32::from_le_bytes([a, b, c, d]) })
            }
            _ => None,
        }
    }

    pub fn len(self) -> u64 {
        Self::HEADER as u64 + u64::from(self.data_len)
    }

    /// Whether it holds nothing, or only says where other frames lie: `pzstd` gives the next frame's length in
    /// variant 0, and zstd's seekable format keeps its table in variant 14.
    fn is_bookkeeping(self) -> bool {
        matches!((self.variant, self.data_len), (_, 0) | (0, 4) | (14, _))
    }
}

/// The skippable frames that were passed at one place.
#[derive(Default)]
pub struct Skipped {
    frames: u64,
    /// Bytes of someone's own data in them.
    foreign: u64,
}

pub fn pass_skippable_frames(source: &mut Lookahead<impl Read>) -> Result<Skipped> {
    let mut skipped = Skipped::default();
    while let Some(frame) = Skippable::parse(source.peek(Skippable::HEADER)) {
        if drain(&mut source.take(frame.len()))? < frame.len() {
            return Err(Damage::CutShort.into());
        }
        skipped.frames += 1;
        if !frame.is_bookkeeping() {
            skipped.foreign += u64::from(frame.data_len);
        }
    }
    Ok(skipped)
}

/// Leads a decoder from frame to frame.
pub struct Sequence {
    rules: &'static FrameRules,
    setting: Setting,
    frames: u64,
    /// Bytes between frames that are no content.
    foreign: u64,
}

impl Sequence {
    pub fn new(rules: &'static FrameRules, setting: Setting) -> Self {
        Self { rules, setting, frames: 0, foreign: 0 }
    }

    /// Moves to the start of the next frame, if there is one. If not, the source has been read to its end,
    /// where an outer layer's checksum is.
    pub fn has_next(&mut self, source: &mut Lookahead<impl Read>) -> Result<bool> {
        let skipped = if self.rules.has_skippable_frames { pass_skippable_frames(source)? } else { Skipped::default() };
        self.foreign += skipped.foreign;
        let is_at_start = self.frames == 0 && skipped.frames == 0;
        if is_at_start || self.another_follows(source)? {
            self.frames += 1;
            if (self.rules.integrity)(source.peek(MAGIC_BYTES)) == Integrity::Unchecked {
                self.enter_unchecked();
            }
            return Ok(true);
        }
        if self.frames == 0 {
            self.enter_unchecked();
        }
        if self.foreign > 0 {
            self.enter(Anomaly::BytesBetween(self.foreign));
        }
        Ok(false)
    }

    fn another_follows(&mut self, source: &mut Lookahead<impl Read>) -> Result<bool> {
        let zeros = pass_zeros(source)?;
        let head = source.peek(MAGIC_BYTES);
        let is_end = head.is_empty();
        let is_frame = !is_end && (self.rules.may_begin)(head);
        let is_padding = match self.rules.padding {
            _ if zeros == 0 => true,
            Padding::None => false,
            Padding::InFours => zeros.is_multiple_of(4),
            Padding::AfterOnlyFrame => is_end && self.frames == 1,
        };
        if is_padding && (is_end || is_frame) {
            return Ok(is_frame);
        }
        if self.rules.stray_bytes == StrayBytes::Damage && matches!(self.setting, Setting::Alone(_)) {
            return Err(Damage::StrayBytes.into());
        }
        if is_frame {
            // A frame that was overwritten with zeros would look the same.
            self.foreign += zeros;
            self.enter_unchecked();
        } else {
            self.enter(Anomaly::BytesAfter);
            drain(source)?;
        }
        Ok(is_frame)
    }

    fn enter(&self, anomaly: Anomaly) {
        if let Setting::Alone(coverage) = &self.setting {
            lock(coverage).add(anomaly);
        }
    }

    fn enter_unchecked(&self) {
        if let Setting::Alone(coverage) = &self.setting {
            lock(coverage).integrity = Integrity::Unchecked;
        }
    }
}

fn pass_zeros(source: &mut impl BufRead) -> Result<u64> {
    let mut total = 0;
    while let zeros @ 1.. = source.fill_buf()?.iter().take_while(|byte| **byte == 0).count() {
        source.consume(zeros);
        total += zeros as u64;
    }
    Ok(total)
}
