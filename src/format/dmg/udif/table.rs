//! The `mish` tables, which say where each stretch of the disk is stored, and how.

use std::ops::Range;

use super::SECTOR;
use super::trailer::{Trailer, crc_at};
use crate::format::dmg::fields::Fields;
use crate::format::dmg::methods::Packing;
use crate::model::error::{Damage, Result};
use crate::model::limits::Limit;
use crate::model::unreadable::Feature;

const FIRST_SECTOR: usize = 8;
const SECTOR_COUNT: usize = 16;
const DATA_OFFSET: usize = 24;
const CHECKSUM: usize = 64;
const CHUNK_COUNT: usize = 200;
const CHUNKS: usize = 204;

const CHUNK_LEN: usize = 40;
const CHUNK_SECTOR: usize = 8;
const CHUNK_SECTOR_COUNT: usize = 16;
const CHUNK_OFFSET: usize = 24;
const CHUNK_STORED_LEN: usize = 32;
const COMMENT: u32 = 0x7fff_fffe;
const TERMINATOR: u32 = 0xffff_ffff;

/// Apple's are of one mebibyte. A chunk is decoded as a whole.
const LARGEST_CHUNK: u64 = 64 << 20;
/// A raw chunk may be of any size, and is taken as several of this one.
const RAW_CHUNK: u64 = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Zeros,
    /// Free space. It reads as zeros, and no checksum counts it.
    Ignored,
    Packed {
        packing: Packing,
        start: u64,
        len: u64,
    },
}

pub struct Chunk {
    /// On the disk.
    pub range: Range<u64>,
    pub storage: Storage,
}

impl Chunk {
    pub fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    pub fn packing(&self) -> Option<Packing> {
        match self.storage {
            Storage::Packed { packing, .. } => Some(packing),
            _ => None,
        }
    }
}

pub struct Table {
    /// On the disk.
    pub range: Range<u64>,
    /// Their numbers in [`Layout::chunks`].
    pub chunks: Range<usize>,
    /// Of the decoded chunks.
    pub crc: Option<u32>,
}

#[derive(Default)]
pub struct Layout {
    /// In the order of the disk.
    pub chunks: Vec<Chunk>,
    /// In the order of the resources.
    pub tables: Vec<Table>,
    raw_bytes: u64,
}

impl Layout {
    pub fn parse(records: &[Vec<u8>], trailer: &Trailer, file_len: u64) -> Result<Self> {
        let mut by_place: Vec<_> = records.iter().enumerate().collect();
        by_place.sort_by_key(|(_, record)| record.be64(FIRST_SECTOR).ok());
        let mut layout = Self::default();
        let mut tables = Vec::new();
        for (number, record) in by_place {
            tables.push((number, layout.add_table(record, trailer.data_fork.start, file_len)?));
        }
        tables.sort_by_key(|(number, _)| *number);
        layout.tables = tables.into_iter().map(|(_, table)| table).collect();
        Ok(layout)
    }

    pub fn disk_len(&self) -> u64 {
        self.chunks.last().map_or(0, |chunk| chunk.range.end)
    }

    fn add_table(&mut self, record: &[u8], data_start: u64, file_len: u64) -> Result<Table> {
        if !record.starts_with(b"mish") {
            return Err(Damage::Index.into());
        }
        let range = sectors(record.be64(FIRST_SECTOR)?, record.be64(SECTOR_COUNT)?)?;
        if !range.is_empty() && range.start < self.disk_len() {
            return Err(Damage::Index.into());
        }
        if range.start > self.disk_len() {
            self.chunks.push(Chunk { range: self.disk_len()..range.start, storage: Storage::Ignored });
        }
        let first_chunk = self.chunks.len();
        let data_start = data_start.saturating_add(record.be64(DATA_OFFSET)?);
        let count = record.be32(CHUNK_COUNT)? as usize;
        for chunk in record.field(CHUNKS, count.saturating_mul(CHUNK_LEN))?.chunks(CHUNK_LEN) {
            let kind = chunk.be32(0)?;
            let sector_count = chunk.be64(CHUNK_SECTOR_COUNT)?;
            if matches!(kind, COMMENT | TERMINATOR) || sector_count == 0 {
                continue;
            }
            let place = sectors((range.start / SECTOR).saturating_add(chunk.be64(CHUNK_SECTOR)?), sector_count)?;
            if place.start != self.disk_len() || place.end > range.end {
                return Err(Damage::Index.into());
            }
            let start = data_start.saturating_add(chunk.be64(CHUNK_OFFSET)?);
            let storage = storage(kind, start, chunk.be64(CHUNK_STORED_LEN)?)?;
            self.add_chunk(Chunk { range: place, storage }, file_len)?;
        }
        if self.disk_len() < range.end {
            return Err(Damage::Index.into());
        }
        Ok(Table { range, chunks: first_chunk..self.chunks.len(), crc: crc_at(record, CHECKSUM)? })
    }

    fn add_chunk(&mut self, chunk: Chunk, file_len: u64) -> Result<()> {
        match chunk.storage {
            Storage::Packed { start, len, .. } if start.saturating_add(len) > file_len => {
                return Err(Damage::Index.into());
            }
            Storage::Packed { packing: Packing::Stored, len, .. } if len != chunk.len() => {
                return Err(Damage::Index.into());
            }
            Storage::Packed { packing: packing @ Packing::Stored, start, len } => {
                self.raw_bytes += len;
                if self.raw_bytes > file_len {
                    return Err(Limit::Overlap.into());
                }
                for offset in (0..len).step_by(RAW_CHUNK as usize) {
                    let len = RAW_CHUNK.min(len - offset);
                    let range = chunk.range.start + offset..chunk.range.start + offset + len;
                    self.chunks.push(Chunk { range, storage: Storage::Packed { packing, start: start + offset, len } });
                }
            }
            Storage::Packed { len, .. } if len.max(chunk.len()) > LARGEST_CHUNK => {
                return Err(Feature::Rare { format: "dmg" }.into());
            }
            _ => self.chunks.push(chunk),
        }
        Ok(())
    }
}

fn sectors(first: u64, count: u64) -> Result<Range<u64>> {
    let end = first.checked_add(count).and_then(|end| end.checked_mul(SECTOR)).ok_or(Damage::Index)?;
    Ok(first * SECTOR..end)
}

fn storage(kind: u32, start: u64, len: u64) -> Result<Storage> {
    let packing = match kind {
        0 => return Ok(Storage::Zeros),
        1 => Packing::Stored,
        2 => return Ok(Storage::Ignored),
        0x8000_0004 => Packing::Adc,
        0x8000_0005 => Packing::Zlib,
        0x8000_0006 => Packing::Bzip2,
        0x8000_0007 => Packing::Lzfse,
        0x8000_0008 => Packing::Xz,
        _ => return Err(Feature::MethodOf { format: "dmg", name: format!("{kind:#x}") }.into()),
    };
    Ok(Storage::Packed { packing, start, len })
}
