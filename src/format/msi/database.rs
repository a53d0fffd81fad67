//! The tables of an installer. Microsoft documents what they mean but not how they are stored: that follows Wine's
//! and libmsi's account of it.

use std::ops::Range;

use super::compound::Compound;
use crate::disk::Input;
use crate::format::little_endian::Fields;
use crate::model::error::{Cause, Damage, Result};
use crate::model::limits::{self, Limit};
use crate::model::unreadable::Impostor;
use crate::runtime::progress::Control;

/// Names of streams are packed: one character of UTF-16 stands for two of these, or for one.
pub const ALPHABET: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz._";
const FIRST_PAIR: u32 = 0x3800;
pub const FIRST_SINGLE: u32 = 0x4800;
/// The name of a table's stream begins with this.
pub const TABLE_MARK: char = '\u{4840}';
/// Tables are held in memory. Those of the largest installers have a few megabytes.
const LARGEST_TABLE: u64 = 128 << 20;
/// In the first field of the string pool, beside the code page.
const HAS_LONG_REFERENCES: u32 = 1 << 31;

/// Bits of a column's type. Its low byte is a length.
pub const IS_STRING: i32 = 0x0800;
const IS_NULLABLE: i32 = 0x1000;
const IS_TEMPORARY: i32 = 0x4000;
const STREAM_TYPE: i32 = 0x0900;

fn unpack_name(stored: &str) -> String {
    let mut name = String::new();
    let letter = |number: u32| char::from(ALPHABET[number as usize % 64]);
    for character in stored.chars() {
        match u32::from(character) {
            pair @ FIRST_PAIR..FIRST_SINGLE => name.extend([letter(pair), letter((pair - FIRST_PAIR) / 64)]),
            single @ FIRST_SINGLE.. if character < TABLE_MARK => name.push(letter(single)),
            _ => name.push(character),
        }
    }
    name
}

/// The number of a string in the pool. Equal strings have the same, and 0 is none.
pub type StringId = usize;

/// A value in a table, as it is stored.
#[derive(Clone, Copy, Default)]
pub struct Cell {
    stored: u32,
    width: usize,
}

impl Cell {
    pub fn id(self) -> StringId {
        self.stored as usize
    }

    /// Integers are stored with their sign bit flipped, so that zero can stand for none. That is 0 here.
    pub fn number(self) -> i32 {
        match (self.stored, self.width) {
            (0, _) => 0,
            (stored, 4) => (stored ^ 0x8000_0000) as i32,
            (stored, _) => stored as i32 - 0x8000,
        }
    }
}

struct Column {
    table: StringId,
    number: i32,
    name: StringId,
    width: usize,
}

pub struct Database<'a> {
    pub compound: Compound,
    pub code_page: u32,
    control: &'a Control,
    string_data: Vec<u8>,
    strings: Vec<Range<usize>>,
    columns: Vec<Column>,
}

impl<'a> Database<'a> {
    pub fn open(input: &Input, control: &'a Control) -> Result<Self> {
        let compound = Compound::open(input, unpack_name, control)?;
        let mut database =
            Self { compound, code_page: 0, control, string_data: Vec::new(), strings: Vec::new(), columns: Vec::new() };
        let pool = database.table_bytes("_StringPool")?;
        let Some((first, lengths)) = pool.split_first_chunk() else {
            return Err(Cause::NotAnArchive(Impostor::OfficeDocumentOrInstaller).into());
        };
        let first = u32::from_le_bytes(*first);
        database.code_page = first & !HAS_LONG_REFERENCES;
        database.string_data = database.table_bytes("_StringData")?;
        database.strings = string_ranges(lengths, database.string_data.len())?;
        let reference = if first & HAS_LONG_REFERENCES != 0 { 3 } else { 2 };
        let described = rows(&database.table_bytes("_Columns")?, &[reference, 2, reference, 2], [0, 1, 2, 3])?;
        for [table, number, name, kind] in described {
            let width = match kind.number() {
                kind if kind & IS_TEMPORARY != 0 => continue,
                kind if kind & !IS_NULLABLE == STREAM_TYPE => 2,
                kind if kind & IS_STRING != 0 => reference,
                kind if kind & 0xff == 4 => 4,
                _ => 2,
            };
            database.columns.push(Column { table: table.id(), number: number.number(), name: name.id(), width });
        }
        database.columns.sort_by_key(|column| column.number);
        Ok(database)
    }

    /// A table without rows has no stream.
    fn table_bytes(&self, table: &str) -> Result<Vec<u8>> {
        match self.compound.stream(&format!("{TABLE_MARK}{table}"))? {
            Some(stream) if stream.len() > LARGEST_TABLE => Err(Limit::HeaderBytes.into()),
            Some(stream) => stream.bytes(0, usize::MAX, self.control),
            None => Ok(Vec::new()),
        }
    }

    /// In the database's code page.
    pub fn string(&self, id: StringId) -> &[u8] {
        self.strings.get(id).map_or(&[], |range| &self.string_data[range.clone()])
    }

    /// These columns of each row.
    pub fn select<const COUNT: usize>(&self, table: &str, names: [&str; COUNT]) -> Result<Vec<[Cell; COUNT]>> {
        let bytes = self.table_bytes(table)?;
        if bytes.is_empty() {
            return Ok(Vec::new());
        }
        let columns: Vec<_> =
            self.columns.iter().filter(|column| self.string(column.table) == table.as_bytes()).collect();
        let mut chosen = [0; COUNT];
        for (place, name) in chosen.iter_mut().zip(names) {
            *place =
                columns.iter().position(|column| self.string(column.name) == name.as_bytes()).ok_or(Damage::Header)?;
        }
        rows(&bytes, &columns.iter().map(|column| column.width).collect::<Vec<_>>(), chosen)
    }

    /// "Word Count Summary": how the files are kept. It is property 15 of a property set ([MS-OLEPS] 2.20, 2.21).
    pub fn source_flags(&self) -> Result<Option<u32>> {
        const SECTION_PLACE: usize = 44;
        const WORD_COUNT: u32 = 15;
        let Some(stream) = self.compound.stream("\u{5}SummaryInformation")? else { return Ok(None) };
        let summary = stream.bytes(0, 1 << 20, self.control)?;
        let section = Fields::at(&summary, Fields::at(&summary, SECTION_PLACE).u32()? as usize).0;
        let mut fields = Fields::at(section, 4);
        for _ in 0..fields.u32()? {
            let property = fields.u32()?;
            let mut value = Fields::at(section, fields.u32()? as usize);
            if property == WORD_COUNT {
                let _type = value.u32()?;
                return value.u32().map(Some);
            }
        }
        Ok(None)
    }
}

/// A table is stored one column after another.
fn rows<const COUNT: usize>(bytes: &[u8], widths: &[usize], chosen: [usize; COUNT]) -> Result<Vec<[Cell; COUNT]>> {
    let row_len: usize = widths.iter().sum();
    if !bytes.len().is_multiple_of(row_len) {
        return Err(Damage::Header.into());
    }
    let count = bytes.len() / row_len;
    if count > limits::ENTRIES {
        return Err(Limit::Entries.into());
    }
    let columns = chosen.map(|column| (count * widths[..column].iter().sum::<usize>(), widths[column]));
    let cell = |row: usize, (start, width): (usize, usize)| {
        let stored =
            bytes[start + row * width..][..width].iter().rev().fold(0, |value, byte| value << 8 | u32::from(*byte));
        Cell { stored, width }
    };
    Ok((0..count).map(|row| columns.map(|column| cell(row, column))).collect())
}

/// The pool has a length and a count of uses for each string, in 16 bits each. A longer string takes two such pairs, the
/// first with a length of zero. Writers differ on which of them has the high half, so the total decides.
fn string_ranges(pool: &[u8], total: usize) -> Result<Vec<Range<usize>>> {
    let lay_out = |high_half: fn(usize, usize) -> usize| {
        let mut pairs =
            pool.as_chunks().0.iter().map(|pair| u32::from_le_bytes(*pair) as usize).map(|it| (it & 0xffff, it >> 16));
        let mut ranges = Vec::from([Range::default()]);
        let mut end = 0usize;
        while let Some((mut len, uses)) = pairs.next() {
            if len == 0 && uses != 0 {
                let (low, other) = pairs.next()?;
                len = high_half(uses, other) << 16 | low;
            }
            let start = end;
            end = end.checked_add(len).filter(|end| *end <= total)?;
            ranges.push(start..end);
        }
        Some((end, ranges))
    };
    let layouts = [lay_out(|first, _| first), lay_out(|_, second| second)];
    let (_, ranges) = layouts.into_iter().flatten().max_by_key(|(end, _)| *end).ok_or(Damage::Header)?;
    Ok(ranges)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_string_is_found_with_its_high_half_in_either_place() {
        for pool in [[0, 2, 5, 7, 3, 1], [0, 7, 5, 2, 3, 1]] {
            let pool = pool.map(u16::to_le_bytes).concat();
            assert_eq!(string_ranges(&pool, 0x2_0008).unwrap(), [0..0, 0..0x2_0005, 0x2_0005..0x2_0008]);
        }
    }
}
