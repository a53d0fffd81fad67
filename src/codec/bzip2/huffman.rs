//! The last step of bzip2: Huffman codes. A block has two to six tables, and picks one for each group of 50 symbols.
//! A table is given by the length of each code. Codes count up by length, and then by symbol.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;

use super::bits::BitReader;
use super::symbols::MOST_SYMBOLS;

pub const GROUP: usize = 50;
pub const TABLES: RangeInclusive<usize> = 2..=6;
pub const LONGEST: u32 = 20;
/// What bzip2 itself keeps to when it writes.
const LONGEST_WRITTEN: u8 = 17;
/// Codes up to this length are found in one look.
const QUICK: u32 = 10;

/// Each symbol with its code's length, in the order of the codes, and the code, at the high end of [`LONGEST`] bits.
/// Lengths that ask for more codes than there are leave some symbols without one.
fn in_order(lengths: &[u8]) -> impl Iterator<Item = (usize, u32, u32)> {
    let mut symbols: Vec<_> = (0..lengths.len()).collect();
    symbols.sort_by_key(|symbol| lengths[*symbol]);
    let mut next = 0;
    symbols.into_iter().map_while(move |symbol| {
        let len = u32::from(lengths[symbol]);
        let code = next;
        next += 1 << (LONGEST - len);
        (code < 1 << LONGEST).then_some((symbol, len, code))
    })
}

pub fn codes(lengths: &[u8]) -> [u32; MOST_SYMBOLS] {
    let mut codes = [0; MOST_SYMBOLS];
    for (symbol, len, code) in in_order(lengths) {
        codes[symbol] = code >> (LONGEST - len);
    }
    codes
}

pub struct Table {
    /// By the next bits: the symbol times 16, plus its length. Zero for a longer code.
    quick: [u16; 1 << QUICK],
    /// For each longer length: the code after its last, and where in `longer` that would lie.
    ends: [(u32, usize); (LONGEST - QUICK) as usize],
    longer: Vec<u16>,
}

impl Table {
    pub fn new(lengths: &[u8]) -> Self {
        let mut table = Self { quick: [0; _], ends: [(0, 0); _], longer: Vec::new() };
        for (symbol, len, code) in in_order(lengths) {
            if len <= QUICK {
                let first = code as usize >> (LONGEST - QUICK);
                table.quick[first..][..1 << (QUICK - len)].fill((symbol as u16) << 4 | len as u16);
            } else {
                table.longer.push(symbol as u16);
                table.ends[(len - QUICK - 1) as usize] = ((code >> (LONGEST - len)) + 1, table.longer.len());
            }
        }
        table
    }

    /// `None` if the bits are no code.
    #[inline(always)]
    pub fn read(&self, bits: &mut BitReader) -> Option<u16> {
        let next = bits.peek();
        let entry = self.quick[next as usize >> (32 - QUICK)];
        if entry != 0 {
            bits.skip(u32::from(entry & 15));
            return Some(entry >> 4);
        }
        for (len, &(end, index)) in (QUICK + 1..).zip(&self.ends) {
            let code = next >> (32 - len);
            if code < end {
                bits.skip(len);
                return Some(self.longer[index - (end - code) as usize]);
            }
        }
        None
    }
}

/// The tables for a block, and the number of the one for each group.
pub struct Choice {
    pub lengths: Vec<Vec<u8>>,
    pub selectors: Vec<u8>,
}

/// Each group takes the table that suits it best, and each table is then made anew for its groups, several times over.
pub fn choose(symbols: &[u16], alphabet: usize) -> Choice {
    const PASSES: usize = 4;
    /// A table takes room of its own, so each further one needs this many symbols.
    const WORTH_A_TABLE: [usize; 4] = [200, 600, 1200, 2400];
    /// The costs of a group in all tables are added in one number, with this many bits for each.
    const COST_BITS: usize = 10;
    let tables = TABLES.start() + WORTH_A_TABLE.iter().filter(|enough| symbols.len() >= **enough).count();
    let mut choice = Choice { lengths: Vec::new(), selectors: first_guess(symbols, tables) };
    let mut counts = vec![[0; MOST_SYMBOLS]; tables];
    let count = |counts: &mut [u32; MOST_SYMBOLS], group: &[u16]| {
        for symbol in group {
            counts[usize::from(*symbol)] += 1;
        }
    };
    for (group, selector) in symbols.chunks(GROUP).zip(&choice.selectors) {
        count(&mut counts[usize::from(*selector)], group);
    }
    for _ in 0..PASSES {
        let mut costs = [0u64; MOST_SYMBOLS];
        for (table, counts) in counts.iter().enumerate() {
            for (cost, len) in costs.iter_mut().zip(code_lengths(&counts[..alphabet])) {
                *cost |= u64::from(len) << (COST_BITS * table);
            }
        }
        for (group, selector) in symbols.chunks(GROUP).zip(&mut choice.selectors) {
            let costs: u64 = group.iter().map(|symbol| costs[usize::from(*symbol)]).sum();
            let best = (0..tables).min_by_key(|table| (costs >> (COST_BITS * table)) % (1 << COST_BITS)).unwrap_or(0);
            let before = usize::from(std::mem::replace(selector, best as u8));
            if best != before {
                count(&mut counts[best], group);
                for symbol in group {
                    counts[before][usize::from(*symbol)] -= 1;
                }
            }
        }
    }
    choice.lengths = counts.iter().map(|counts| code_lengths(&counts[..alphabet])).collect();
    choice
}

/// Shares the groups evenly among the tables, by how large their symbols are.
fn first_guess(symbols: &[u16], tables: usize) -> Vec<u8> {
    let size = |group: &[u16]| group.iter().map(|symbol| symbol.min(&32)).sum::<u16>();
    let sizes: Vec<_> = symbols.chunks(GROUP).map(size).collect();
    let mut sorted = sizes.clone();
    sorted.sort_unstable();
    let bounds: Vec<_> = (1..tables).map(|table| sorted[table * sorted.len() / tables]).collect();
    sizes.iter().map(|size| bounds.iter().filter(|bound| size > bound).count() as u8).collect()
}

/// Every symbol gets a code. If one comes out too long, the counts are evened out until none does.
fn code_lengths(counts: &[u32]) -> Vec<u8> {
    let mut weights: Vec<_> = counts.iter().map(|count| *count.max(&1)).collect();
    loop {
        let mut trees: BinaryHeap<_> = weights.iter().copied().zip(0..).map(Reverse).collect();
        let mut parents = vec![0; weights.len()];
        while let (Some(Reverse((weight, node))), Some(Reverse((other_weight, other)))) = (trees.pop(), trees.pop()) {
            let parent = parents.len();
            parents[node] = parent;
            parents[other] = parent;
            parents.push(0);
            trees.push(Reverse((weight + other_weight, parent)));
        }
        let mut depths = vec![0; parents.len()];
        for node in (0..parents.len() - 1).rev() {
            depths[node] = depths[parents[node]] + 1;
        }
        depths.truncate(weights.len());
        if depths.iter().all(|depth| *depth <= LONGEST_WRITTEN) {
            return depths;
        }
        for weight in &mut weights {
            *weight = *weight / 2 + 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::bits::{BitWriter, Spare};
    use super::*;

    #[test]
    fn very_uneven_counts_give_codes_that_are_short_enough_and_read_back() {
        let counts: Vec<u32> = (0..30).map(|symbol| 1 << (symbol * 2 / 3)).collect();
        let lengths = code_lengths(&counts);
        assert_eq!(lengths.iter().max(), Some(&LONGEST_WRITTEN));
        let mut bytes = Vec::new();
        let mut writer = BitWriter::new(&mut bytes, Spare::default());
        for (code, len) in codes(&lengths).into_iter().zip(&lengths) {
            writer.write(code, u32::from(*len));
        }
        writer.finish();
        let table = Table::new(&lengths);
        let mut reader = BitReader::new(&bytes, 0);
        assert!((0..30).all(|symbol| table.read(&mut reader) == Some(symbol)));
    }
}
