//! The MAPI properties inside an attribute ("Encapsulated Message Properties", 2.1.3.4).

use std::io::{BufReader, Read};
use std::ops::Range;

use crate::disk::{Input, InputReader};
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

/// From [MS-OXPROPS].
pub mod tag {
    pub const SUBMIT_TIME: u16 = 0x0039;
    pub const BODY: u16 = 0x1000;
    pub const RTF_COMPRESSED: u16 = 0x1009;
    pub const HTML: u16 = 0x1013;
    pub const DISPLAY_NAME: u16 = 0x3001;
    pub const LAST_MODIFICATION_TIME: u16 = 0x3008;
    pub const ATTACH_DATA: u16 = 0x3701;
    pub const ATTACH_EXTENSION: u16 = 0x3703;
    pub const ATTACH_FILENAME: u16 = 0x3704;
    pub const ATTACH_LONG_FILENAME: u16 = 0x3707;
}

/// From [MS-OXCDATA] 2.11.1.
pub mod kind {
    pub const OBJECT: u16 = 0x000d;
    pub const STRING8: u16 = 0x001e;
    pub const UNICODE: u16 = 0x001f;
    pub const TIME: u16 = 0x0040;
    pub const BINARY: u16 = 0x0102;
}

const MULTIPLE: u16 = 0x1000;
/// Properties from here on are followed by a name.
const FIRST_NAMED: u16 = 0x8000;
pub const GUID_LEN: u64 = 16;

#[derive(Clone)]
pub struct Value {
    pub kind: u16,
    pub range: Range<u64>,
}

/// Hands over each value of each property that has no name.
pub fn read(input: &Input, range: Range<u64>, control: &Control, take: &mut dyn FnMut(u16, Value)) -> Result<()> {
    let mut source = Source { reader: BufReader::new(input.reader(range.clone(), control)), rest: range };
    for _ in 0..source.u32()? {
        let property = source.u32()?;
        let tag = (property >> 16) as u16;
        let kind = property as u16 & !MULTIPLE;
        if tag >= FIRST_NAMED {
            source.pass(GUID_LEN)?;
            let is_text = source.u32()? != 0;
            let number_or_len = source.u32()?;
            if is_text {
                source.pass(number_or_len.into())?;
            }
        }
        let fixed_len = match kind {
            kind::OBJECT | kind::STRING8 | kind::UNICODE | kind::BINARY => None,
            // Null, integers of 16 and 32 bits, short floats, errors and booleans, all padded.
            0x01..=0x04 | 0x0a | 0x0b => Some(4),
            // Long floats, currency, floating times and integers of 64 bits.
            0x05..=0x07 | 0x14 | kind::TIME => Some(8),
            0x48 => Some(GUID_LEN),
            _ => return Err(Damage::Header.into()),
        };
        let count = if fixed_len.is_none() || property as u16 & MULTIPLE != 0 { source.u32()? } else { 1 };
        for _ in 0..count {
            let len = fixed_len.map_or_else(|| source.u32().map(u64::from), Ok)?;
            let range = source.pass(len)?;
            if tag < FIRST_NAMED {
                take(tag, Value { kind, range });
            }
        }
    }
    Ok(())
}

struct Source {
    reader: BufReader<InputReader>,
    rest: Range<u64>,
}

impl Source {
    fn u32(&mut self) -> Result<u32> {
        if self.rest.start + 4 > self.rest.end {
            return Err(Damage::Header.into());
        }
        let mut bytes = [0; 4];
        self.reader.read_exact(&mut bytes)?;
        self.rest.start += 4;
        Ok(u32::from_le_bytes(bytes))
    }

    /// Passes over a value and its padding, and says where it lies.
    fn pass(&mut self, len: u64) -> Result<Range<u64>> {
        let value = self.rest.start..self.rest.start + len;
        if value.end > self.rest.end {
            return Err(Damage::Header.into());
        }
        self.rest.start += len.next_multiple_of(4);
        self.reader.seek_relative(len.next_multiple_of(4) as i64)?;
        Ok(value)
    }
}
