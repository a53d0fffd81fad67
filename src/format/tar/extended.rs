//! What extended headers say about the entry that follows them.

use crate::model::entry::Time;
use crate::model::error::{Damage, Result};

/// A stretch of a sparse file that is stored. Everything between two of them is zero.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub offset: u64,
    pub len: u64,
}

#[derive(Clone, Default)]
pub struct Extended {
    pub path: Option<Vec<u8>>,
    pub link: Option<Vec<u8>>,
    /// The names come from pax records, which are UTF-8.
    pub is_unicode: bool,
    pub size: Option<u64>,
    pub modified: Option<Time>,
    pub user: Option<u32>,
    pub group: Option<u32>,
    /// GNU's sparse files: the real name and size, and the map unless it leads the content.
    pub sparse_name: Option<Vec<u8>>,
    pub sparse_size: Option<u64>,
    pub extents: Vec<Extent>,
    pub map_in_content: bool,
}

pub fn number(digits: &[u8]) -> Result<u64> {
    Ok(std::str::from_utf8(digits).ok().and_then(|text| text.trim().parse().ok()).ok_or(Damage::Header)?)
}

impl Extended {
    /// Takes in pax records: `length key=value\n`, where the length counts the whole record.
    pub fn read_pax(&mut self, mut records: &[u8]) -> Result<()> {
        while records.first().is_some_and(|byte| *byte != 0) {
            let space = memchr::memchr(b' ', records).ok_or(Damage::Header)?;
            let (record, rest) = records.split_at_checked(number(&records[..space])? as usize).ok_or(Damage::Header)?;
            let pair = record.get(space + 1..).and_then(|pair| pair.strip_suffix(b"\n")).ok_or(Damage::Header)?;
            let equals = memchr::memchr(b'=', pair).ok_or(Damage::Header)?;
            if equals + 1 < pair.len() {
                self.set(&pair[..equals], &pair[equals + 1..])?;
            }
            records = rest;
        }
        Ok(())
    }

    fn set(&mut self, key: &[u8], value: &[u8]) -> Result<()> {
        match key {
            b"path" => (self.path, self.is_unicode) = (Some(value.into()), true),
            b"linkpath" => self.link = Some(value.into()),
            b"size" => self.size = Some(number(value)?),
            b"uid" => self.user = number(value).ok().map(|id| id as u32),
            b"gid" => self.group = number(value).ok().map(|id| id as u32),
            b"mtime" => {
                self.modified =
                    String::from_utf8_lossy(value).split('.').next().and_then(|whole| whole.parse().ok()).map(Time)
            }
            b"GNU.sparse.name" => self.sparse_name = Some(value.into()),
            b"GNU.sparse.size" | b"GNU.sparse.realsize" => self.sparse_size = Some(number(value)?),
            b"GNU.sparse.major" => self.map_in_content = value == b"1",
            b"GNU.sparse.offset" => self.extents.push(Extent { offset: number(value)?, len: 0 }),
            b"GNU.sparse.numbytes" => self.extents.last_mut().ok_or(Damage::Header)?.len = number(value)?,
            b"GNU.sparse.map" => {
                self.add_extents(&value.split(|byte| *byte == b',').map(number).collect::<Result<Vec<_>>>()?)
            }
            _ => {}
        }
        Ok(())
    }

    /// Offsets and lengths in turn.
    pub fn add_extents(&mut self, numbers: &[u64]) {
        self.extents.extend(numbers.chunks_exact(2).map(|pair| Extent { offset: pair[0], len: pair[1] }));
    }
}
