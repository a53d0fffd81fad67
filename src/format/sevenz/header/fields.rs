//! Reads the kinds of field that a header is made of.

use super::id;
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};

/// The bytes that are still to be read.
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    pub fn bytes(&mut self, len: u64) -> Result<&'a [u8]> {
        let len = usize::try_from(len).map_err(|_| Damage::Header)?;
        Ok(self.0.split_off(..len).ok_or(Damage::Header)?)
    }

    pub fn array<const LEN: usize>(&mut self) -> Result<[u8; LEN]> {
        let (array, rest) = self.0.split_first_chunk().ok_or(Damage::Header)?;
        self.0 = rest;
        Ok(*array)
    }

    pub fn byte(&mut self) -> Result<u8> {
        self.array().map(u8::from_le_bytes)
    }

    /// "UINT64": the first byte has as many leading ones as there are further bytes, and then the highest bits.
    pub fn number(&mut self) -> Result<u64> {
        let first = self.byte()?;
        let more = first.leading_ones();
        let low = self.bytes(more.into())?.iter().rev().fold(0, |value, byte| value << 8 | u64::from(*byte));
        let high = u64::from(first) & (0x7f >> more);
        Ok(low | high.checked_shl(8 * more).unwrap_or(0))
    }

    /// A number of files, blocks or streams.
    pub fn count(&mut self) -> Result<usize> {
        let count = usize::try_from(self.number()?).ok().filter(|count| *count <= limits::ENTRIES);
        Ok(count.ok_or(Limit::Entries)?)
    }

    /// A number that selects one of `count` things.
    pub fn index(&mut self, count: usize) -> Result<usize> {
        let index = usize::try_from(self.number()?).ok().filter(|index| *index < count);
        Ok(index.ok_or(Damage::Header)?)
    }

    /// Bytes that follow their length.
    pub fn sized(&mut self) -> Result<&'a [u8]> {
        let len = self.number()?;
        self.bytes(len)
    }

    /// Takes the id of an optional part if it comes next.
    pub fn has(&mut self, id: u64) -> bool {
        let mut ahead = Fields(self.0);
        let is_next = ahead.number() == Ok(id);
        if is_next {
            self.0 = ahead.0;
        }
        is_next
    }

    pub fn expect(&mut self, id: u64) -> Result<()> {
        if self.has(id) { Ok(()) } else { Err(Damage::Header.into()) }
    }

    /// The id of the next part of a list, or `None` at its end.
    pub fn next_id(&mut self) -> Result<Option<u64>> {
        Ok(Some(self.number()?).filter(|id| *id != id::END))
    }

    /// One bit each, from the highest of a byte down.
    pub fn bits(&mut self, count: usize) -> Result<Vec<bool>> {
        let bytes = self.bytes(count.div_ceil(8) as u64)?;
        Ok((0..count).map(|bit| bytes[bit / 8] & (0x80 >> (bit % 8)) != 0).collect())
    }

    /// "AllAreDefined", and the bits that follow it if it is zero.
    pub fn defined(&mut self, count: usize) -> Result<Vec<bool>> {
        if self.byte()? == 0 { self.bits(count) } else { Ok(vec![true; count]) }
    }

    /// "Digests".
    pub fn checksums(&mut self, count: usize) -> Result<Vec<Option<u32>>> {
        let defined = self.defined(count)?;
        defined.into_iter().map(|defined| defined.then(|| self.array().map(u32::from_le_bytes)).transpose()).collect()
    }

    /// "External": the additional stream that holds the data, unless that follows here.
    pub fn external<'s>(&mut self, additional: &'s [Vec<u8>]) -> Result<Option<Fields<'s>>> {
        if self.byte()? == 0 {
            return Ok(None);
        }
        Ok(Some(Fields(&additional[self.index(additional.len())?])))
    }
}
