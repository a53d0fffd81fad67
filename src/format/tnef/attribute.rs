//! The attributes of a TNEF stream (2.1.3), each with a checksum.

use std::io::BufRead;
use std::ops::Range;

use crate::disk::Input;
use crate::format::little_endian::Fields;
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

pub const SIGNATURE: &[u8] = b"\x78\x9f\x3e\x22";
/// The signature and a key that nothing uses.
pub const STREAM_HEADER_LEN: u64 = 6;
/// Level, identifier and length.
const HEAD_LEN: usize = 9;
const CHECKSUM_LEN: u64 = 2;
pub const MESSAGE_LEVEL: u8 = 1;
pub const ATTACHMENT_LEVEL: u8 = 2;

/// The low halves of the identifiers. The high halves give a type, on which writers differ.
pub mod id {
    pub const ORIGINAL_MESSAGE_CLASS: u16 = 0x0006;
    pub const DATE_SENT: u16 = 0x8005;
    pub const MESSAGE_CLASS: u16 = 0x8008;
    pub const BODY: u16 = 0x800c;
    pub const ATTACH_DATA: u16 = 0x800f;
    pub const ATTACH_TITLE: u16 = 0x8010;
    pub const ATTACH_MODIFY_DATE: u16 = 0x8013;
    pub const ATTACH_REND_DATA: u16 = 0x9002;
    pub const MESSAGE_PROPERTIES: u16 = 0x9003;
    pub const ATTACHMENT_PROPERTIES: u16 = 0x9005;
    pub const CODE_PAGE: u16 = 0x9007;
}

pub struct Attribute {
    pub level: u8,
    pub id: u16,
    /// As far as the stream has it.
    pub data: Range<u64>,
    pub damage: Option<Damage>,
}

pub fn add_to_sum(sum: u16, bytes: &[u8]) -> u16 {
    bytes.iter().fold(sum, |sum, byte| sum.wrapping_add((*byte).into()))
}

impl Attribute {
    /// `None` at the end of the stream, after which mail programs may leave a line break.
    pub fn read(input: &Input, rest: &mut Range<u64>, control: &Control) -> Result<Option<Self>> {
        let left = rest.end.saturating_sub(rest.start);
        let head = input.bytes(rest.start, left.min(HEAD_LEN as u64) as usize, control)?;
        if left <= HEAD_LEN as u64 && head.iter().all(|byte| matches!(byte, 0 | b'\r' | b'\n')) {
            return Ok(None);
        }
        let mut fields = Fields(&head);
        let level @ (MESSAGE_LEVEL | ATTACHMENT_LEVEL) = fields.u8()? else { return Err(Damage::Header.into()) };
        if head.len() < HEAD_LEN {
            return Err(Damage::CutShort.into());
        }
        let id = fields.u32()? as u16;
        let start = rest.start + HEAD_LEN as u64;
        let end = start + u64::from(fields.u32()?);
        let data = start..end.min(rest.end);
        rest.start = end + CHECKSUM_LEN;
        // Old programs got the sums of the classes wrong, so readers pass over them (2.1.3.3.4).
        let has_checksum = !matches!(id, id::MESSAGE_CLASS | id::ORIGINAL_MESSAGE_CLASS) && !cfg!(fuzzing);
        let damage = if rest.start > rest.end {
            Some(Damage::CutShort)
        } else if has_checksum && input.bytes(end, 2, control)? != sum_of(input, data.clone(), control)?.to_le_bytes() {
            Some(Damage::Checksum)
        } else {
            None
        };
        Ok(Some(Self { level, id, data, damage }))
    }
}

fn sum_of(input: &Input, range: Range<u64>, control: &Control) -> Result<u16> {
    let mut reader = input.reader(range, control).buffered();
    let mut sum = 0;
    while let bytes @ [_, ..] = reader.fill_buf()? {
        sum = add_to_sum(sum, bytes);
        let len = bytes.len();
        reader.consume(len);
    }
    Ok(sum)
}
