//! The coded data of a scan as bits, and its Huffman codes (T.81, annexes C and F.2.2).

use super::segments::{FIRST_RESTART, LAST_RESTART};
use crate::model::picture::Unreduced::{self, Damaged};

/// Codes of up to this length are found in one step.
const QUICK_BITS: u32 = 10;

/// Takes the data up to the next restart marker off `coded`, and puts it in `plain` without its stuffed zeros
/// (B.1.1.5). Gives the marker's number, if there was one.
pub fn unstuff(coded: &mut &[u8], plain: &mut Vec<u8>) -> Option<u8> {
    plain.clear();
    while let Some(at) = memchr::memchr(0xff, coded) {
        plain.extend_from_slice(&coded[..at]);
        *coded = &coded[at + 1..];
        match coded.split_first() {
            Some((0, rest)) => {
                plain.push(0xff);
                *coded = rest;
            }
            Some((marker @ FIRST_RESTART..=LAST_RESTART, rest)) => {
                *coded = rest;
                return Some(marker - FIRST_RESTART);
            }
            _ => {}
        }
    }
    plain.extend_from_slice(std::mem::take(coded));
    None
}

/// What a code stands for: a run of zeros, and the size in bits of the value that follows.
#[derive(Clone, Copy, Default)]
pub struct Symbol {
    pub run: u8,
    pub size: u8,
    /// Zero where there is no such code.
    code_len: u8,
    with_value_len: u8,
}

pub struct Huffman {
    quick: [Symbol; 1 << QUICK_BITS],
    /// The longer codes in order, each with the highest 16 bits that begin with it.
    long: Vec<(u16, Symbol)>,
}

impl Huffman {
    /// `counts` has the number of codes of each length.
    pub fn new(counts: &[u8; 16], symbols: &[u8]) -> Result<Self, Unreduced> {
        let mut table = Self { quick: [Symbol::default(); _], long: Vec::new() };
        let lens = (1..=16).zip(counts).flat_map(|(len, count)| std::iter::repeat_n(len, usize::from(*count)));
        let mut start = 0_usize;
        for (code_len, &byte) in lens.zip(symbols) {
            let end = start + (1 << (16 - code_len));
            let last = u16::try_from(end - 1).map_err(|_| Damaged)?;
            let symbol = Symbol { run: byte >> 4, size: byte & 15, code_len, with_value_len: code_len + (byte & 15) };
            if u32::from(code_len) <= QUICK_BITS {
                table.quick[start >> (16 - QUICK_BITS)..end >> (16 - QUICK_BITS)].fill(symbol);
            } else {
                table.long.push((last, symbol));
            }
            start = end;
        }
        Ok(table)
    }

    #[cold]
    fn find_long(&self, next: u16) -> Option<Symbol> {
        self.long.get(self.long.partition_point(|(last, _)| *last < next)).map(|(_, symbol)| *symbol)
    }
}

/// Gives zeros past the end, which [`Bits::is_overrun`] then tells.
#[derive(Clone, Copy)]
pub struct Bits<'a> {
    data: &'a [u8],
    next_byte: usize,
    /// The next bit is the highest.
    window: u64,
    count: u32,
}

impl<'a> Bits<'a> {
    pub fn new(data: &'a [u8]) -> Self {
        Self { data, next_byte: 0, window: 0, count: 0 }
    }

    /// Leaves at least 56 bits in the window.
    #[inline(always)]
    fn refill(&mut self) {
        let rest = self.data.get(self.next_byte..).unwrap_or_default();
        let word = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        self.window |= u64::from_be_bytes(word) >> self.count;
        self.next_byte += (63 - self.count as usize) / 8;
        self.count |= 56;
    }

    #[inline(always)]
    fn drop_bits(&mut self, count: u32) {
        self.window <<= count;
        self.count -= count;
    }

    /// Up to 56 bits, which may be none.
    #[inline(always)]
    pub fn take(&mut self, count: u32) -> u64 {
        if self.count < count {
            self.refill();
        }
        let bits = self.window >> 1 >> (63 - count);
        self.drop_bits(count);
        bits
    }

    /// A symbol with its value (F.2.2.1).
    #[inline(always)]
    pub fn symbol(&mut self, table: &Huffman) -> Result<(Symbol, i32), Unreduced> {
        if self.count < 32 {
            self.refill();
        }
        let mut symbol = table.quick[(self.window >> (64 - QUICK_BITS)) as usize];
        if symbol.code_len == 0 {
            symbol = table.find_long((self.window >> 48) as u16).ok_or(Damaged)?;
        }
        let after_code = self.window << symbol.code_len;
        self.drop_bits(symbol.with_value_len.into());
        let raw = (after_code >> 1 >> (63 - symbol.size)) as i32;
        // A value that begins with a zero bit is negative. A branch on that would be mispredicted half the time.
        let if_negative = (!after_code as i64 >> 63) as i32;
        Ok((symbol, raw - (if_negative & ((1 << symbol.size) - 1))))
    }

    fn bytes_used(&self) -> usize {
        self.next_byte - self.count as usize / 8
    }

    pub fn is_overrun(&self) -> bool {
        self.bytes_used() > self.data.len()
    }

    /// Whether the data ended with the last block, but for the padding that some cameras add.
    pub fn is_used_up(&self) -> bool {
        let is_padding = |rest: &[u8]| rest.len() <= 1 || rest.iter().all(|byte| matches!(byte, 0 | 0xff));
        self.data.get(self.bytes_used()..).is_some_and(is_padding)
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 8] {
    std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
}
