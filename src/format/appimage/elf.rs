//! Finds where a program ends. The fields are those of "ELF Header" and "Sections" in the System V ABI.

use std::ops::Range;

use crate::disk::Input;
use crate::model::error::Result;
use crate::runtime::progress::Control;

pub const MAGIC: &[u8] = b"\x7fELF";
const CLASS: usize = 4;
const BYTE_ORDER: usize = 5;
const CLASS_32: u8 = 1;
const CLASS_64: u8 = 2;
const BIG_ENDIAN: u8 = 2;

const SECTION_TYPE: Range<usize> = 4..8;
/// The type of a section that takes no room in the file.
const NO_BITS: u64 = 8;

/// The fields that lie elsewhere in each class.
struct Fields {
    table_start: Range<usize>,
    row_len: Range<usize>,
    row_count: Range<usize>,
    section_start: Range<usize>,
    section_len: Range<usize>,
}

const FIELDS_32: Fields =
    Fields { table_start: 32..36, row_len: 46..48, row_count: 48..50, section_start: 16..20, section_len: 20..24 };
const FIELDS_64: Fields =
    Fields { table_start: 40..48, row_len: 58..60, row_count: 60..62, section_start: 24..32, section_len: 32..40 };

/// A program ends with its table of sections, or with the last section in that. `None` if `head` is no ELF header.
pub fn len(head: &[u8], input: &Input, control: &Control) -> Result<Option<u64>> {
    let fields = match head.get(CLASS) {
        Some(&CLASS_32) => FIELDS_32,
        Some(&CLASS_64) => FIELDS_64,
        _ => return Ok(None),
    };
    let is_big_endian = head.get(BYTE_ORDER) == Some(&BIG_ENDIAN);
    let number = |bytes: &[u8], field: Range<usize>| {
        let stored = bytes.get(field).unwrap_or_default().iter();
        let append = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        if is_big_endian { stored.fold(0, append) } else { stored.rfold(0, append) }
    };
    let row_len = number(head, fields.row_len);
    let table_end = number(head, fields.table_start).saturating_add(row_len * number(head, fields.row_count));
    let last = input.bytes(table_end.saturating_sub(row_len), row_len as usize, control)?;
    if number(&last, SECTION_TYPE) == NO_BITS {
        return Ok(Some(table_end));
    }
    let section_end = number(&last, fields.section_start).saturating_add(number(&last, fields.section_len));
    Ok(Some(table_end.max(section_end)))
}

/// A header, and a table with one empty section.
#[cfg(test)]
pub fn sample() -> Vec<u8> {
    const LEN: u8 = 64;
    let mut program = MAGIC.to_vec();
    program.resize(2 * usize::from(LEN), 0);
    program[CLASS] = CLASS_64;
    program[FIELDS_64.table_start.start] = LEN;
    program[FIELDS_64.row_len.start] = LEN;
    program[FIELDS_64.row_count.start] = 1;
    program
}
