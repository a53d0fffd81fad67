//! The extra records of a rar 5 file header that `rars` passes over. Headings are those of "RAR 5.0 archive format".

use rars::crypto::rar50::{Rar50Cipher, Rar50Keys};
use rars::rar50::BlockHeader;

use super::layout::{Fields, KeyRecipe, Start};
use crate::disk::Input;
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

/// "File version record" and "Unix owner record".
const VERSION: u64 = 4;
const OWNER: u64 = 6;

/// "Archive encryption header": each later header is a starting vector of this length, then AES-256 in CBC mode.
const VECTOR: usize = 16;

#[derive(Default)]
pub struct Records {
    /// That of an older copy of a file. The newest has none.
    pub version: Option<u64>,
    pub has_owner: bool,
}

impl Records {
    /// "General extra area format": each record is its size, its type and its data. Like `rars`, this stops at one
    /// that does not fit.
    fn parse(area: &[u8]) -> Self {
        let mut records = Self::default();
        let mut area = Fields(area);
        while let Some(record) = area.number().and_then(|len| area.bytes(len.try_into().ok()?)) {
            let mut record = Fields(record);
            match record.number() {
                Some(VERSION) => {
                    let _flags = record.number();
                    records.version = record.number().filter(|version| *version != 0);
                }
                Some(OWNER) => records.has_owner = true,
                _ => {}
            }
        }
        records
    }
}

/// Reads the headers of one volume again.
pub struct RecordReader<'a> {
    input: &'a Input,
    /// Where the volume begins.
    base: u64,
    keys: Option<Rar50Keys>,
    control: &'a Control,
}

impl<'a> RecordReader<'a> {
    pub fn new(
        input: &'a Input,
        base: u64,
        start: Start,
        password: Option<&[u8]>,
        control: &'a Control,
    ) -> Result<Self> {
        let keys = match (start, password) {
            (Start::Rar5Encrypted(KeyRecipe { rounds_log, salt }), Some(password)) => {
                Some(Rar50Keys::derive(password, salt, rounds_log).map_err(|_| Damage::Header)?)
            }
            _ => None,
        };
        Ok(Self { input, base, keys, control })
    }

    pub fn read(&self, block: &BlockHeader) -> Result<Records> {
        let Some(area_len @ 1..) = block.extra_area_size else { return Ok(Records::default()) };
        let stored_len = block.data_range.start - block.offset;
        let mut stored = self.input.bytes(self.base + block.offset as u64, stored_len, self.control)?;
        let header = match &self.keys {
            Some(keys) => {
                let (vector, header) = stored.split_first_chunk_mut::<VECTOR>().ok_or(Damage::Header)?;
                Rar50Cipher::new(keys.key, *vector).decrypt_in_place(header).map_err(|_| Damage::Header)?;
                header
            }
            None => &mut stored[..],
        };
        // The extra area follows the fields of the header's own type.
        let area = header.get(block.header_range.end - block.offset..).and_then(|rest| rest.get(..area_len as usize));
        Ok(Records::parse(area.ok_or(Damage::Header)?))
    }
}
