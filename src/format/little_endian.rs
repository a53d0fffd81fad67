//! Reads the fields of a record as DOS and Windows store them.

use crate::model::error::{Damage, Result};

/// The bytes that are still to be read. A record that lacks a field is a damaged header.
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    pub fn at(record: &'a [u8], offset: usize) -> Self {
        Self(record.get(offset..).unwrap_or_default())
    }

    pub fn bytes(&mut self, len: usize) -> Result<&'a [u8]> {
        Ok(self.0.split_off(..len).ok_or(Damage::Header)?)
    }

    pub fn array<const LEN: usize>(&mut self) -> Result<[u8; LEN]> {
        let (array, rest) = self.0.split_first_chunk().ok_or(Damage::Header)?;
        self.0 = rest;
        Ok(*array)
    }

    pub fn u8(&mut self) -> Result<u8> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn u64(&mut self) -> Result<u64> {
        self.array().map(u64::from_le_bytes)
    }
}

/// UTF-16, up to any terminator.
pub fn wide_text(bytes: &[u8]) -> String {
    let units = bytes.as_chunks().0.iter().map(|unit| u16::from_le_bytes(*unit));
    String::from_utf16_lossy(&units.take_while(|unit| *unit != 0).collect::<Vec<_>>())
}

pub fn until_nul(bytes: &[u8]) -> &[u8] {
    &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())]
}
