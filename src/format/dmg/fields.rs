//! Numbers and stretches of a record. One that lies past the record's end is damage.

use crate::model::error::{Damage, Result};

pub trait Fields {
    fn field(&self, at: usize, len: usize) -> Result<&[u8]>;

    fn rest(&self, at: usize) -> Result<&[u8]>;

    fn has(&self, at: usize, mark: &[u8]) -> bool {
        self.field(at, mark.len()) == Ok(mark)
    }

    fn array<const N: usize>(&self, at: usize) -> Result<[u8; N]> {
        Ok(*self.rest(at)?.first_chunk().ok_or(Damage::Header)?)
    }

    fn be16(&self, at: usize) -> Result<u16> {
        self.array(at).map(u16::from_be_bytes)
    }

    fn be32(&self, at: usize) -> Result<u32> {
        self.array(at).map(u32::from_be_bytes)
    }

    fn be64(&self, at: usize) -> Result<u64> {
        self.array(at).map(u64::from_be_bytes)
    }

    fn le16(&self, at: usize) -> Result<u16> {
        self.array(at).map(u16::from_le_bytes)
    }

    fn le32(&self, at: usize) -> Result<u32> {
        self.array(at).map(u32::from_le_bytes)
    }

    fn le64(&self, at: usize) -> Result<u64> {
        self.array(at).map(u64::from_le_bytes)
    }
}

impl Fields for [u8] {
    fn field(&self, at: usize, len: usize) -> Result<&[u8]> {
        self.rest(at)?.get(..len).ok_or_else(|| Damage::Header.into())
    }

    fn rest(&self, at: usize) -> Result<&[u8]> {
        self.get(at..).ok_or_else(|| Damage::Header.into())
    }
}
