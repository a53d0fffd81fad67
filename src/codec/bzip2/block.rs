//! The layout of one block: `BZ2_compressBlock` and `sendMTFValues` in bzip2's `compress.c`.

use super::bits::{BitReader, BitWriter};
use super::huffman::{self, Choice, GROUP, Table};
use super::runs::{self, Crc};
use super::sort::{self, Sorted};
use super::symbols::{self, LAST_DIGIT, Recent};
use crate::model::error::{Damage, Result};

pub const MARK: u64 = 0x3141_5926_5359;
/// The most that a block holds, with its runs shortened.
pub const LARGEST: usize = 900_000;

// The widths of fields.
const ORIGIN_BITS: u32 = 24;
const TABLE_COUNT_BITS: u32 = 3;
const SELECTOR_COUNT_BITS: u32 = 15;
const FIRST_LENGTH_BITS: u32 = 5;
/// The bytes that occur are marked in sixteen rows of sixteen, after a mark for each row that has any.
const ROW: u8 = 16;

/// Writes `content`, which is not empty and fits, and gives its CRC.
pub fn write(content: &[u8], bits: &mut BitWriter) -> Result<u32> {
    let mut crc = Crc::default();
    crc.update(content);
    let Sorted { last_bytes, origin } = sort::sort(runs::shorten(content))?;
    let used = symbols::used_bytes(&last_bytes);
    let symbols = symbols::of(&last_bytes, &used);
    let Choice { lengths, selectors } = huffman::choose(&symbols, used.len() + 2);
    bits.write_mark(MARK);
    bits.write(crc.sum(), 32);
    // Not randomised.
    bits.write(0, 1);
    bits.write(origin as u32, ORIGIN_BITS);
    write_used(&used, bits);
    bits.write(lengths.len() as u32, TABLE_COUNT_BITS);
    bits.write(selectors.len() as u32, SELECTOR_COUNT_BITS);
    for place in symbols::places(&selectors) {
        // So many ones, and a zero.
        bits.write((2 << place) - 2, place as u32 + 1);
    }
    for lengths in &lengths {
        write_lengths(lengths, bits);
    }
    let codes: Vec<_> = lengths.iter().map(|lengths| (huffman::codes(lengths), &lengths[..])).collect();
    for (group, selector) in symbols.chunks(GROUP).zip(selectors) {
        let (codes, lengths) = &codes[usize::from(selector)];
        for symbol in group.iter().map(|symbol| usize::from(*symbol)) {
            bits.write(codes[symbol], lengths[symbol].into());
        }
    }
    Ok(crc.sum())
}

fn write_used(used: &[u8], bits: &mut BitWriter) {
    let mut rows = [0; ROW as usize];
    for byte in used {
        rows[usize::from(byte / ROW)] |= 0x8000 >> (byte % ROW);
    }
    for row in rows {
        bits.write(u32::from(row != 0), 1);
    }
    for row in rows.into_iter().filter(|row| *row != 0) {
        bits.write(row, ROW.into());
    }
}

/// Each length is reached from the one before: `10` adds one, `11` takes one off, and `0` keeps it.
fn write_lengths(lengths: &[u8], bits: &mut BitWriter) {
    let mut before = lengths[0];
    bits.write(before.into(), FIRST_LENGTH_BITS);
    for &len in lengths {
        for _ in 0..len.abs_diff(before) {
            bits.write(if len > before { 0b10 } else { 0b11 }, 2);
        }
        bits.write(0, 1);
        before = len;
    }
}

/// A block that has been read but not unsorted.
pub struct Block {
    pub crc: u32,
    /// Versions before 0.9.5 changed some bytes of a block that was slow to sort.
    pub is_randomised: bool,
    pub sorted: Sorted,
}

/// `bits` is at the block's mark, and is left just after the block.
pub fn read(bits: &mut BitReader) -> Result<Block> {
    match read_fields(bits) {
        _ if bits.is_past_end() => Err(Damage::CutShort.into()),
        block => Ok(block.ok_or(Damage::Data)?),
    }
}

fn read_fields(bits: &mut BitReader) -> Option<Block> {
    if bits.read_mark() != MARK {
        return None;
    }
    let crc = bits.read(32);
    let is_randomised = bits.read_flag();
    let origin = bits.read(ORIGIN_BITS) as usize;
    let used = read_used(bits);
    let table_count = bits.read(TABLE_COUNT_BITS) as usize;
    if used.is_empty() || !huffman::TABLES.contains(&table_count) {
        return None;
    }
    let selectors = read_selectors(bits, table_count)?;
    let tables: Vec<_> = (0..table_count).map(|_| read_table(bits, used.len() + 2)).collect::<Option<_>>()?;
    let last_bytes = read_symbols(bits, &used, selectors.into_iter().map(|selector| &tables[usize::from(selector)]))?;
    (origin < last_bytes.len()).then_some(Block { crc, is_randomised, sorted: Sorted { last_bytes, origin } })
}

fn read_used(bits: &mut BitReader) -> Vec<u8> {
    let rows: Vec<_> = (0..ROW).filter(|_| bits.read_flag()).collect();
    rows.into_iter()
        .flat_map(|row| (0..ROW).map(move |column| row * ROW + column))
        .filter(|_| bits.read_flag())
        .collect()
}

fn read_selectors(bits: &mut BitReader, table_count: usize) -> Option<Vec<u8>> {
    let mut recent = Recent::new(&Vec::from_iter(0..table_count as u8));
    let mut selectors = Vec::new();
    for _ in 0..bits.read(SELECTOR_COUNT_BITS) {
        let place = bits.peek().leading_ones();
        if place as usize >= table_count || bits.is_past_end() {
            return None;
        }
        bits.skip(place + 1);
        recent.move_to_front(place as usize);
        selectors.push(recent.first());
    }
    Some(selectors)
}

fn read_table(bits: &mut BitReader, alphabet: usize) -> Option<Table> {
    let mut lengths = Vec::with_capacity(alphabet);
    let mut len = bits.read(FIRST_LENGTH_BITS);
    while lengths.len() < alphabet {
        if !(1..=huffman::LONGEST).contains(&len) {
            return None;
        }
        if bits.read_flag() {
            len = if bits.read_flag() { len - 1 } else { len + 1 };
        } else {
            lengths.push(len as u8);
        }
    }
    Some(Table::new(&lengths))
}

/// `tables` has one for each group.
fn read_symbols<'a>(bits: &mut BitReader, used: &[u8], tables: impl Iterator<Item = &'a Table>) -> Option<Vec<u8>> {
    /// Each symbol writes at least this many bytes, which is quicker than asking how many it needs.
    const SPLASH: usize = 16;
    let end_of_block = used.len() as u16 + 1;
    let mut recent = Recent::new(used);
    let mut bytes = Vec::new();
    let mut len = 0;
    let mut digits = 0;
    for table in tables {
        for _ in 0..GROUP {
            let symbol = table.read(bits)?;
            if symbol == end_of_block {
                bytes.truncate(len);
                return (len <= LARGEST).then_some(bytes);
            }
            // Digits and places alternate at random, so both take the same steps: a digit moves the first byte.
            let is_digit = symbol <= LAST_DIGIT;
            let count = if is_digit { usize::from(symbol + 1) << digits } else { 1 };
            digits = if is_digit { digits + 1 } else { 0 };
            recent.move_to_front(usize::from(symbol.saturating_sub(1)));
            match bytes.get_mut(len..len + SPLASH) {
                Some(room) if count <= SPLASH => room.fill(recent.first()),
                _ => fill(&mut bytes, len..len + count, recent.first())?,
            }
            len += count;
        }
    }
    None
}

/// Makes room as needed, unless the block is too large.
#[cold]
fn fill(bytes: &mut Vec<u8>, range: std::ops::Range<usize>, byte: u8) -> Option<()> {
    if range.end > LARGEST {
        return None;
    }
    if bytes.len() < range.end + 64 {
        bytes.resize((4 * range.end).min(LARGEST) + 64, 0);
    }
    bytes[range].fill(byte);
    Some(())
}
