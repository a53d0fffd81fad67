//! The streams at the top of a compound file. Clauses are those of [MS-CFB].

use std::collections::{HashMap, HashSet};

use crate::disk::{Extent, Input};
use crate::format::little_endian::{Fields, wide_text};
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

pub const MAGIC: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";
/// Places in the header (2.2).
pub mod header {
    pub const SECTOR_SHIFT: usize = 30;
    pub const FAT_COUNT: usize = 44;
    pub const DIRECTORY: usize = 48;
    pub const MINI_FAT: usize = 60;
    pub const MORE_FAT_PLACES: usize = 68;
    pub const FAT_PLACES: usize = 76;
    pub const LEN: usize = 512;
}
/// Places in a directory entry (2.6.1).
pub mod entry {
    pub const NAME_LEN: usize = 64;
    pub const KIND: usize = 66;
    pub const LEFT_RIGHT_CHILD: usize = 68;
    pub const CLASS: usize = 80;
    pub const FIRST_SECTOR: usize = 116;
    pub const LEN: usize = 128;
}
pub const STREAM: u8 = 2;
/// This and higher numbers are marks and not sectors (2.1).
const FIRST_MARK: u32 = 0xffff_fffb;
pub const MINI_SECTOR_LEN: u64 = 64;
/// Shorter streams lie in the mini stream.
pub const MINI_CUTOFF: u64 = 4096;

fn sector_len(head: &[u8]) -> Result<u64> {
    match Fields::at(head, header::SECTOR_SHIFT).u16()? {
        shift @ (9 | 12) => Ok(1 << shift),
        _ => Err(Damage::Header.into()),
    }
}

/// The class of the root, which says what program the file is for. Empty if the file does not reach that far.
pub fn root_class(head: &[u8], input: &Input, control: &Control) -> Result<Vec<u8>> {
    let (Ok(sector_len), Ok(directory)) = (sector_len(head), Fields::at(head, header::DIRECTORY).u32()) else {
        return Ok(Vec::new());
    };
    input.bytes((u64::from(directory) + 1) * sector_len + entry::CLASS as u64, 16, control)
}

fn numbers(bytes: &[u8]) -> impl Iterator<Item = u32> {
    bytes.as_chunks().0.iter().map(|number| u32::from_le_bytes(*number))
}

/// Sectors, and the table that chains them (2.3, 2.4).
struct Sectors {
    input: Input,
    /// Of sector 0.
    start: u64,
    len: u64,
    next: Vec<u32>,
}

impl Sectors {
    /// The first `most` bytes of a chain, or all that it has.
    fn chain(&self, mut sector: u32, most: u64) -> Result<Input> {
        let mut extents = Vec::new();
        let mut left = most;
        let mut count = 0;
        while left > 0 && sector < FIRST_MARK {
            count += 1;
            if count > self.next.len() {
                return Err(Damage::Loop.into());
            }
            let at = self.start + u64::from(sector) * self.len;
            let more = left.min(self.len);
            match extents.last_mut() {
                Some(Extent::At { start, len }) if *start + *len == at => *len += more,
                _ => extents.push(Extent::At { start: at, len: more }),
            }
            left -= more;
            sector = *self.next.get(sector as usize).ok_or(Damage::Header)?;
        }
        Ok(self.input.joined(extents))
    }
}

#[derive(Clone, Copy)]
struct Stream {
    first_sector: u32,
    len: u64,
}

pub struct Compound {
    sectors: Sectors,
    mini_sectors: Sectors,
    streams: HashMap<String, Stream>,
}

impl Compound {
    /// `rename` turns stored names into those that [`Self::stream`] takes.
    pub fn open(input: &Input, rename: fn(&str) -> String, control: &Control) -> Result<Self> {
        let mut head = [0; header::LEN];
        input.read_exact_at(&mut head, 0, control)?;
        let len = sector_len(&head)?;
        let fat_count = u64::from(Fields::at(&head, header::FAT_COUNT).u32()?);
        // Even a table with sectors to spare is not that much larger than its file needs.
        if fat_count > 2 * (input.len() / len).div_ceil(len / 4) + 8 {
            return Err(Damage::CutShort.into());
        }
        let sectors = Sectors { input: input.clone(), start: len, len, next: read_fat(&head, len, input, control)? };
        let table = |at| sectors.chain(Fields::at(&head, at).u32()?, u64::MAX);
        let directory = table(header::DIRECTORY)?;
        let read_entry = |number: u32| {
            let mut bytes = [0; entry::LEN];
            directory.read_exact_at(&mut bytes, u64::from(number) * entry::LEN as u64, control)?;
            let mut fields = Fields::at(&bytes, entry::FIRST_SECTOR);
            let first_sector = fields.u32()?;
            // Old writers leave rubbish in the high half (2.6.3).
            let len = if len == 512 { fields.u32()?.into() } else { fields.u64()? };
            Result::Ok((bytes, Stream { first_sector, len }))
        };
        let (root, mini_stream) = read_entry(0)?;
        let mut waiting = vec![Fields::at(&root, entry::LEFT_RIGHT_CHILD + 8).u32()?];
        let mut seen = HashSet::new();
        let mut streams = HashMap::new();
        while let Some(number) = waiting.pop() {
            if number >= FIRST_MARK {
                continue;
            }
            if !seen.insert(number) {
                return Err(Damage::Loop.into());
            }
            let (bytes, stream) = read_entry(number)?;
            waiting.extend(numbers(&bytes[entry::LEFT_RIGHT_CHILD..]).take(2));
            if bytes[entry::KIND] == STREAM {
                streams.insert(rename(&wide_text(&bytes[..entry::NAME_LEN])), stream);
            }
        }
        let mini_sectors = Sectors {
            input: sectors.chain(mini_stream.first_sector, mini_stream.len)?,
            start: 0,
            len: MINI_SECTOR_LEN,
            next: numbers(&table(header::MINI_FAT)?.bytes(0, (input.len() / 8 + len) as usize, control)?).collect(),
        };
        // Streams that shared their sectors could make a small file take any time.
        if streams.values().map(|stream| stream.len).fold(0, u64::saturating_add) > sectors.next.len() as u64 * len {
            return Err(Damage::Header.into());
        }
        Ok(Self { sectors, mini_sectors, streams })
    }

    pub fn stream(&self, name: &str) -> Result<Option<Input>> {
        let Some(&Stream { first_sector, len }) = self.streams.get(name) else { return Ok(None) };
        let stream = if len < MINI_CUTOFF { &self.mini_sectors } else { &self.sectors }.chain(first_sector, len)?;
        if stream.len() < len { Err(Damage::Header.into()) } else { Ok(Some(stream)) }
    }
}

/// The places of the table's sectors are in the header, and then in a chain (2.5).
fn read_fat(head: &[u8], sector_len: u64, input: &Input, control: &Control) -> Result<Vec<u32>> {
    let read_sector = |number: u32| {
        let mut bytes = vec![0; sector_len as usize];
        input.read_exact_at(&mut bytes, (u64::from(number) + 1) * sector_len, control).map(|()| bytes)
    };
    let count = Fields::at(head, header::FAT_COUNT).u32()? as usize;
    let mut places: Vec<_> = numbers(&head[header::FAT_PLACES..]).collect();
    let mut more = Fields::at(head, header::MORE_FAT_PLACES).u32()?;
    while places.len() < count {
        places.extend(numbers(&read_sector(more)?));
        more = places.pop().unwrap_or_default();
    }
    let mut fat = Vec::new();
    for place in &places[..count] {
        fat.extend(numbers(&read_sector(*place)?));
    }
    Ok(fat)
}
