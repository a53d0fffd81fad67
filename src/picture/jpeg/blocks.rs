//! Reads the coefficients of one block, in each of the five ways that a scan can code them (T.81, F.2.2 and G.1.2).
//! Coefficients are numbered in zigzag order.

use super::bits::{Bits, Huffman};
use crate::model::picture::Unreduced::{self, Damaged};

/// The run of a symbol without a value that stands for 16 zeros. Any shorter one ends the block.
const LONGEST_RUN: u8 = 15;

/// Adds the next difference to the first coefficient of the previous block.
#[inline(always)]
pub fn next_average(bits: &mut Bits, table: &Huffman, average: &mut i32) -> Result<(), Unreduced> {
    let (symbol, difference) = bits.symbol(table)?;
    *average += difference;
    // Samples of 8 bits give coefficients of 11 (F.1.1.4).
    if symbol.run != 0 || average.abs() > 2047 { Err(Damaged) } else { Ok(()) }
}

/// All coefficients but the first, of a picture that is not progressive.
#[inline(always)]
pub fn sequential(shared: &mut Bits, table: &Huffman, mut put: impl FnMut(usize, i32)) -> Result<(), Unreduced> {
    // A copy stays in registers.
    let mut bits = *shared;
    let mut index = 1;
    while index < 64 {
        let (symbol, value) = bits.symbol(table)?;
        if symbol.size == 0 && symbol.run != LONGEST_RUN {
            break;
        }
        index += usize::from(symbol.run);
        if index >= 64 {
            return Err(Damaged);
        }
        put(index, value);
        index += 1;
    }
    *shared = bits;
    Ok(())
}

/// A block of a progressive picture, between scans.
pub struct Partial<'a> {
    /// As many as the copy needs.
    pub kept: &'a mut [i16],
    /// A bit for each coefficient but the first that is not zero. Later scans cannot be read without it.
    pub nonzero: &'a mut u64,
}

/// What one scan of a progressive picture adds.
#[derive(Clone, Copy)]
pub struct Pass {
    pub first: usize,
    pub last: usize,
    /// The place of the lowest bit that it gives.
    pub shift: u8,
    pub is_refinement: bool,
}

impl Partial<'_> {
    #[inline(always)]
    fn set(&mut self, index: usize, value: i32) {
        *self.nonzero |= 1 << index;
        if let Some(kept) = self.kept.get_mut(index) {
            *kept = value as i16;
        }
    }

    /// G.1.2.2. `empty` counts the blocks to come that gain no new coefficient.
    #[inline(always)]
    pub fn begin(&mut self, shared: &mut Bits, table: &Huffman, pass: Pass, empty: &mut u32) -> Result<(), Unreduced> {
        if *empty > 0 {
            *empty -= 1;
            return Ok(());
        }
        let mut bits = *shared;
        let mut index = pass.first;
        while index <= pass.last {
            let (symbol, value) = bits.symbol(table)?;
            if symbol.size == 0 && symbol.run != LONGEST_RUN {
                *empty = (1 << symbol.run) + bits.take(symbol.run.into()) as u32 - 1;
                break;
            }
            index += usize::from(symbol.run);
            if index > pass.last {
                return Err(Damaged);
            }
            if symbol.size != 0 {
                self.set(index, value << pass.shift);
            }
            index += 1;
        }
        *shared = bits;
        Ok(())
    }

    /// G.1.2.3. Runs count only the coefficients that are still zero, and each other one that they pass gets a bit.
    #[inline(always)]
    pub fn refine(&mut self, shared: &mut Bits, table: &Huffman, pass: Pass, empty: &mut u32) -> Result<(), Unreduced> {
        let mut bits = *shared;
        let band = u64::MAX << pass.first & u64::MAX >> (63 - pass.last);
        let mut known = band & *self.nonzero;
        let mut zeros = band & !*self.nonzero;
        while *empty == 0 && known | zeros != 0 {
            let (symbol, sign) = bits.symbol(table)?;
            if symbol.size == 0 && symbol.run != LONGEST_RUN {
                *empty = (1 << symbol.run) + bits.take(symbol.run.into()) as u32;
                break;
            }
            for _ in 0..symbol.run {
                zeros &= zeros.wrapping_sub(1);
            }
            if zeros == 0 || symbol.size > 1 {
                return Err(Damaged);
            }
            let index = zeros.trailing_zeros() as usize;
            zeros &= zeros - 1;
            let passed = known & ((1 << index) - 1);
            known ^= passed;
            self.correct(&mut bits, passed, pass.shift);
            if symbol.size != 0 {
                self.set(index, sign << pass.shift);
            }
        }
        if *empty > 0 {
            self.correct(&mut bits, known, pass.shift);
            *empty -= 1;
        }
        *shared = bits;
        Ok(())
    }

    #[inline(always)]
    fn correct(&mut self, bits: &mut Bits, mut which: u64, shift: u8) {
        while which != 0 {
            let bit = bits.take(1) as i16;
            if let Some(kept) = self.kept.get_mut(which.trailing_zeros() as usize) {
                *kept = kept.wrapping_add((*kept >> 15 | 1) * (bit << shift));
            }
            which &= which - 1;
        }
    }
}
