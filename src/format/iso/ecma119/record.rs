//! The records that make up a folder (9.1).

use crate::format::iso::descriptors::SECTOR;
use crate::format::iso::fields::{self, Fields};
use crate::format::iso::image::Image;
use crate::model::entry::Time;
use crate::model::error::{Damage, Result};

const ATTRIBUTE_BLOCKS: usize = 1;
const BLOCK: usize = 2;
const DATA_LEN: usize = 10;
const RECORDED: usize = 18;
const FLAGS: usize = 25;
const INTERLEAVE_GAP: usize = 27;
const VOLUME: usize = 28;
const NAME_LEN: usize = 32;
const NAME: usize = 33;

// The flags (9.1.6).
const FOLDER: u8 = 1 << 1;
const ASSOCIATED: u8 = 1 << 2;
const MULTI_EXTENT: u8 = 1 << 7;

pub struct Record {
    pub block: u64,
    pub len: u32,
    pub recorded: Option<Time>,
    flags: u8,
    pub is_interleaved: bool,
    /// The number of the disc in its set.
    pub volume: u16,
    pub name: Vec<u8>,
    pub system_use: Vec<u8>,
}

/// The block at which a record's content begins, after any extended attributes (6.5.3).
pub fn first_block(record: &[u8]) -> u64 {
    u64::from(record.u32_at(BLOCK)) + u64::from(record.u8_at(ATTRIBUTE_BLOCKS))
}

pub fn data_len(record: &[u8]) -> u32 {
    record.u32_at(DATA_LEN)
}

impl Record {
    fn parse(bytes: &[u8]) -> Option<Self> {
        let name_end = NAME + usize::from(bytes.u8_at(NAME_LEN));
        let name = bytes.get(NAME..name_end).filter(|name| !name.is_empty())?;
        Some(Self {
            block: first_block(bytes),
            len: data_len(bytes),
            recorded: short_time(bytes.array_at(RECORDED)),
            flags: bytes[FLAGS],
            is_interleaved: bytes[INTERLEAVE_GAP] != 0,
            volume: bytes.u16_at(VOLUME),
            name: name.into(),
            system_use: bytes.get(name_end.next_multiple_of(2)..).unwrap_or_default().into(),
        })
    }

    pub fn is_folder(&self) -> bool {
        self.flags & FOLDER != 0
    }

    pub fn is_associated(&self) -> bool {
        self.flags & ASSOCIATED != 0
    }

    /// Whether the next record has more of the same file.
    pub fn goes_on(&self) -> bool {
        self.flags & MULTI_EXTENT != 0
    }

    pub fn is_self_or_parent(&self) -> bool {
        matches!(self.name[..], [0 | 1])
    }
}

/// The records of one folder, read a sector at a time.
pub struct Records<'a> {
    image: &'a Image<'a>,
    /// The bytes of the folder that are not yet read.
    unread: std::ops::Range<u64>,
    sector: Vec<u8>,
    /// Of the next record in the sector.
    offset: usize,
}

impl<'a> Records<'a> {
    pub fn new(image: &'a Image, start: u64, len: u64) -> Self {
        Self { image, unread: start..start + len, sector: Vec::new(), offset: 0 }
    }

    /// No record crosses the end of a sector, and zeros fill what is left of each (6.8.1.1).
    pub fn next(&mut self) -> Result<Option<Record>> {
        while self.sector.u8_at(self.offset) == 0 {
            // Some writers leave old bytes there, but a whole record means that only its length is lost.
            let rest = &self.sector[self.offset..];
            if looks_like_record(rest) {
                return Err(Damage::Header.into());
            }
            if self.unread.is_empty() {
                return Ok(None);
            }
            let end = (self.unread.start + 1).next_multiple_of(SECTOR as u64).min(self.unread.end);
            self.sector = self.image.read(self.unread.start, (end - self.unread.start) as usize)?;
            self.image.count(self.sector.len())?;
            self.unread.start = end;
            self.offset = 0;
        }
        let end = self.offset + usize::from(self.sector[self.offset]);
        let record = self.sector.get(self.offset..end).and_then(Record::parse).ok_or(Damage::Header)?;
        self.offset = end;
        Ok(Some(record))
    }
}

/// A record has its block in both byte orders (7.3.3), and a name.
fn looks_like_record(record: &[u8]) -> bool {
    record.u8_at(NAME_LEN) > 0 && record.u32_at(BLOCK) == record.u32_at(BLOCK + 4).swap_bytes()
}

/// 9.1.5
pub fn short_time([year, rest @ .., zone]: [u8; 7]) -> Option<Time> {
    fields::time(1900 + i16::from(year), rest, Some(minutes_east(zone)))
}

/// In digits (8.4.26.1).
pub fn long_time(bytes: [u8; 17]) -> Option<Time> {
    let number = |at: usize, len: usize| str::from_utf8(&bytes[at..at + len]).ok()?.parse::<i16>().ok();
    let rest = [number(4, 2)?, number(6, 2)?, number(8, 2)?, number(10, 2)?, number(12, 2)?];
    fields::time(number(0, 4)?, rest.map(|number| number as u8), Some(minutes_east(bytes[16])))
}

/// The zone is in quarters of an hour. One that does not exist counts as UTC.
fn minutes_east(zone: u8) -> i32 {
    let quarters = i32::from(zone.cast_signed());
    if (-48..=56).contains(&quarters) { quarters * 15 } else { 0 }
}
