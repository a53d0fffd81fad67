//! The header that begins a xar.

use std::ops::Range;

use crate::disk::Input;
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

/// The magic, and the first byte of the header's length.
pub const MARK: &[u8] = b"xar!\0";
/// It ends with the kind of checksum, which the table of contents gives again.
pub const SHORTEST: usize = 28;
const LEN: Range<usize> = 4..6;
const VERSION: Range<usize> = 6..8;
const TOC_STORED_LEN: Range<usize> = 8..16;
const TOC_LEN: Range<usize> = 16..24;

pub struct Header {
    /// Where the compressed table of contents lies. The heap follows it.
    pub toc: Range<u64>,
    pub xml_len: u64,
}

impl Header {
    pub fn read(input: &Input, control: &Control) -> Result<Self> {
        let mut bytes = [0; SHORTEST];
        input.read_exact_at(&mut bytes, 0, control)?;
        let number = |field: Range<usize>| bytes[field].iter().fold(0, |number, byte| number << 8 | u64::from(*byte));
        if number(VERSION) > 1 {
            return Err(Feature::Version { format: "xar", version: number(VERSION).to_string() }.into());
        }
        let toc = number(LEN)..number(LEN).saturating_add(number(TOC_STORED_LEN));
        if toc.start < SHORTEST as u64 {
            return Err(Damage::Index.into());
        }
        if toc.end > input.len() {
            return Err(Damage::CutShort.into());
        }
        Ok(Self { toc, xml_len: number(TOC_LEN) })
    }
}
