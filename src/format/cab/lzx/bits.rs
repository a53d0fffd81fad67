//! LZX's stream of bits, and the Huffman codes in it.

use crate::model::error::{Damage, Result};

const LONGEST_CODE: usize = 16;
/// Codes up to this length take one look at a table. A larger table takes longer to fill for each block.
const TABLE_BITS: usize = 11;
/// The low bits of a table's cell, which hold the code's length. The symbol lies above them.
const LENGTH_BITS: u32 = 4;

/// Little-endian words of 16 bits, each read from its highest bit down (2.1.1). Zeros follow the end, and
/// [`Self::position`] shows whether any were taken.
#[derive(Clone, Copy)]
pub struct Bits<'a> {
    bytes: &'a [u8],
    /// Of the first byte that is not yet in `buffer`.
    next: usize,
    /// The next bit is the highest.
    buffer: u64,
    count: u32,
}

impl<'a> Bits<'a> {
    pub fn at(bytes: &'a [u8], start: usize) -> Self {
        Self { bytes, next: start, buffer: 0, count: 0 }
    }

    /// After this, 32 bits can be taken.
    #[inline(always)]
    pub fn refill(&mut self) {
        if self.count <= 32 {
            let words = match self.bytes.get(self.next..).unwrap_or_default() {
                [a, b, c, d, ..] => [*a, *b, *c, *d],
                [a, b, ..] => [*a, *b, 0, 0],
                _ => [0; 4],
            };
            self.buffer |= u64::from(u32::from_le_bytes(words).rotate_left(16)) << (32 - self.count);
            self.next += 4;
            self.count += 32;
        }
    }

    #[inline(always)]
    pub fn take(&mut self, count: u32) -> usize {
        let value = self.buffer >> 1 >> (63 - count);
        self.buffer <<= count;
        self.count -= count;
        value as usize
    }

    pub fn read(&mut self, count: u32) -> usize {
        self.refill();
        self.take(count)
    }

    /// Of the first word of which no bit has been taken.
    pub fn position(&self) -> usize {
        self.next - (self.count / 16 * 2) as usize
    }
}

/// A canonical Huffman code (2.4). It may be incomplete or empty, as long as no missing code is met.
pub struct Code {
    /// By the next bits. Zero where the code is longer.
    table: [u16; 1 << TABLE_BITS],
    /// By length: the first run of 16 bits that begins with a longer code.
    limits: [usize; LONGEST_CODE + 1],
    /// By length: where its symbols begin in `symbols`.
    starts: [usize; LONGEST_CODE + 1],
    /// In the order of their codes.
    symbols: Vec<u16>,
}

impl Code {
    pub fn empty() -> Self {
        Self {
            table: [0; 1 << TABLE_BITS],
            limits: [0; LONGEST_CODE + 1],
            starts: [0; LONGEST_CODE + 1],
            symbols: Vec::new(),
        }
    }

    /// `lengths` are by symbol, and none is above 16.
    pub fn set(&mut self, lengths: &[u8]) -> Result<()> {
        let mut counts = [0; LONGEST_CODE + 1];
        for length in lengths.iter().filter(|length| **length > 0) {
            counts[usize::from(*length)] += 1;
        }
        for length in 1..=LONGEST_CODE {
            self.limits[length] = self.limits[length - 1] + (counts[length] << (LONGEST_CODE - length));
            self.starts[length] = self.starts[length - 1] + counts[length - 1];
        }
        if self.limits[LONGEST_CODE] > 1 << LONGEST_CODE {
            return Err(Damage::Data.into());
        }
        self.symbols.resize(lengths.len(), 0);
        self.table.fill(0);
        let mut placed = [0; LONGEST_CODE + 1];
        for (symbol, length) in (0..).zip(lengths).filter(|(_, length)| **length > 0) {
            let length = usize::from(*length);
            self.symbols[self.starts[length] + placed[length]] = symbol;
            if length <= TABLE_BITS {
                let cells = 1 << (TABLE_BITS - length);
                let first = (self.limits[length - 1] >> (LONGEST_CODE - TABLE_BITS)) + placed[length] * cells;
                self.table[first..first + cells].fill(symbol << LENGTH_BITS | length as u16);
            }
            placed[length] += 1;
        }
        Ok(())
    }

    /// Takes up to 16 bits, and does not refill.
    #[inline(always)]
    pub fn take(&self, bits: &mut Bits) -> std::result::Result<usize, Damage> {
        let next = (bits.buffer >> (64 - LONGEST_CODE)) as usize;
        let (symbol, length) = match self.table[next >> (LONGEST_CODE - TABLE_BITS)] {
            0 => self.find_long(next).ok_or(Damage::Data)?,
            cell => (cell >> LENGTH_BITS, u32::from(cell) % (1 << LENGTH_BITS)),
        };
        bits.take(length);
        Ok(symbol.into())
    }

    #[cold]
    fn find_long(&self, next: usize) -> Option<(u16, u32)> {
        let length = (TABLE_BITS + 1..LONGEST_CODE + 1).find(|length| next < self.limits[*length])?;
        let place = (next - self.limits[length - 1]) >> (LONGEST_CODE - length);
        Some((self.symbols[self.starts[length] + place], length as u32))
    }
}
