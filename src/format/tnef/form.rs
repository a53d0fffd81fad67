//! The forms in which a stream holds a file, and how each is read.

use std::io::{self, Read};
use std::ops::Range;

use super::properties::{Value, kind};
use super::rtf;
use super::wrapped::{Original, original_of};
use crate::disk::Input;
use crate::format::little_endian::{until_nul, wide_text};
use crate::model::encoding::{Encoding, decode_text};
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

/// A longer text is extracted as it is stored, and not as UTF-8.
pub const LONGEST_TEXT: u64 = 16 << 20;

pub enum Form {
    Bytes(Range<u64>),
    /// Becomes UTF-8, after this prefix.
    Text {
        value: Value,
        code_page: Option<Encoding>,
        prefix: &'static str,
    },
    Rtf {
        packed: Range<u64>,
        crc: u32,
    },
    /// The HTML or text that this RTF wraps.
    Wrapped(Box<Form>),
    /// The file in an OLE package.
    Packaged(Input),
}

impl Form {
    pub fn open(&self, input: &Input, control: &Control) -> Result<Box<dyn Read + Send>> {
        Ok(match self {
            Self::Bytes(range) => Box::new(input.reader(range.clone(), control)),
            Self::Text { value, code_page, prefix } => {
                let bytes = input.slice(value.range.clone()).bytes(0, usize::MAX, control)?;
                Box::new(prefix.as_bytes().chain(io::Cursor::new(text_of(&bytes, value, *code_page))))
            }
            Self::Rtf { packed, crc } => {
                Box::new(rtf::Decoder::new(input.reader(packed.clone(), control).buffered(), *crc))
            }
            Self::Wrapped(rtf) => Box::new(io::Cursor::new(rtf.original(input, control)?.ok_or(Damage::Data)?.1)),
            Self::Packaged(content) => Box::new(content.reader(0..content.len(), control)),
        })
    }

    /// What this RTF wraps, if anything.
    pub fn original(&self, input: &Input, control: &Control) -> Result<Option<(Original, String)>> {
        let mut rtf = Vec::new();
        let len = self.open(input, control)?.take(LONGEST_TEXT).read_to_end(&mut rtf)?;
        Ok(if len as u64 == LONGEST_TEXT { None } else { original_of(&rtf) })
    }
}

/// Text in either of its forms, without its terminator.
pub fn text_of(bytes: &[u8], value: &Value, code_page: Option<Encoding>) -> String {
    match code_page {
        _ if value.kind == kind::UNICODE => wide_text(bytes),
        Some(code_page) => code_page.decode(until_nul(bytes)),
        None => decode_text(until_nul(bytes)),
    }
}
