//! The partition maps of a volume (3/10.7): plain partitions, and UDF's sparable, virtual and metadata partitions.

use std::collections::BTreeMap;
use std::io::Read;
use std::ops::Range;

use super::file::File;
use super::partition::{Address, Partition, Partitions};
use super::tag;
use super::volume::{VIRTUAL, Volume};
use crate::disk::Extent;
use crate::format::iso::content::Content;
use crate::format::iso::fields::{Fields, is_blank};
use crate::format::iso::image::{Image, confine};
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;

pub const SPARABLE: &[u8] = b"*UDF Sparable Partition";
pub const METADATA: &[u8] = b"*UDF Metadata Partition";

const PLAIN_NUMBER: usize = 4;
// UDF's own maps (UDF, 2.2.8 to 2.2.10).
const NAME: usize = 5;
const NUMBER: usize = 38;
const PACKET_BLOCKS: usize = 40;
const TABLE_COUNT: usize = 42;
const TABLES: usize = 48;
const METADATA_FILE: usize = 40;
const METADATA_MIRROR: usize = 44;

// A sparing table (UDF, 2.2.12).
const SPARING_COUNT: usize = 48;
const SPARING_ENTRIES: usize = 56;

// The types of files that hold a partition's tables (UDF, 2.2.11 and 2.2.13).
const OLD_VIRTUAL_TABLE: u8 = 0;
const VIRTUAL_TABLE: u8 = 248;
const METADATA_TYPES: [u8; 2] = [250, 251];
/// In version 1.50 the table has no header, but ends in this many bytes that name it.
const OLD_TABLE_TRAILER: u64 = 36;
/// Blank blocks after the table that are passed over.
const MOST_PADDING: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Plain,
    Sparable,
    Virtual,
    Metadata,
}

struct Map<'a> {
    kind: Kind,
    /// Of the partition descriptor that it builds on.
    number: u16,
    bytes: &'a [u8],
}

pub fn read<'a>(image: &'a Image, volume: &Volume) -> Result<Partitions<'a>> {
    let maps = parse(&volume.maps)?;
    let blocks_of = |map: &Map| volume.partitions.get(&map.number).cloned().ok_or(Damage::Header);
    let mut partitions = Partitions { image, block_len: volume.block_len, all: Vec::new() };
    for map in &maps {
        let content = match map.kind {
            Kind::Plain => with_spares(blocks_of(map)?, &BTreeMap::new(), 0, volume.block_len),
            Kind::Sparable => sparable(&partitions, blocks_of(map)?, map.bytes)?,
            Kind::Virtual | Kind::Metadata => Content::default(),
        };
        partitions.all.push(Partition::of(&content));
    }
    // The other kinds lie inside one of those.
    for (index, map) in maps.iter().enumerate() {
        let is_base = |base: &Map| base.number == map.number && matches!(base.kind, Kind::Plain | Kind::Sparable);
        let base = maps.iter().position(is_base).ok_or(Damage::Header)? as u16;
        let content = match map.kind {
            Kind::Plain | Kind::Sparable => continue,
            Kind::Virtual => virtual_blocks(&partitions, base, blocks_of(map)?)?,
            Kind::Metadata => metadata(&partitions, base, map.bytes)?,
        };
        partitions.all[index] = Partition::of(&content);
    }
    Ok(partitions)
}

fn parse(mut table: &[u8]) -> Result<Vec<Map<'_>>> {
    /// UDF allows a volume two partitions, and two maps for each.
    const MOST_MAPS: usize = 16;
    let mut maps = Vec::new();
    while let [map_type @ 1..=255, len @ 2..=255, ..] = table {
        let (bytes, rest) = table.split_at_checked((*len).into()).ok_or(Damage::Header)?;
        let name = bytes.get(NAME..).unwrap_or_default();
        let kind = match map_type {
            _ if maps.len() == MOST_MAPS => return Err(Feature::Rare { format: "UDF" }.into()),
            1 => Kind::Plain,
            2 if name.starts_with(SPARABLE) => Kind::Sparable,
            2 if name.starts_with(VIRTUAL) => Kind::Virtual,
            2 if name.starts_with(METADATA) => Kind::Metadata,
            _ => return Err(Feature::Rare { format: "UDF" }.into()),
        };
        maps.push(Map { kind, number: bytes.u16_at(if kind == Kind::Plain { PLAIN_NUMBER } else { NUMBER }), bytes });
        table = rest;
    }
    Ok(maps)
}

/// A rewritable disc has spare packets for those that wear out. Any sound copy of the table says which are in use.
fn sparable(partitions: &Partitions, blocks: Range<u64>, map: &[u8]) -> Result<Content> {
    let read_table = |block: u64| {
        let start = block * partitions.block_len as u64;
        let count = partitions.image.read(start, SPARING_ENTRIES)?.u16_at(SPARING_COUNT);
        let len = SPARING_ENTRIES + 8 * usize::from(count);
        let table = partitions.image.read(start, len.next_multiple_of(partitions.block_len))?;
        tag::check_at(&table, block, &[tag::SPARING_TABLE])?;
        let entries = table[SPARING_ENTRIES..len].chunks_exact(8);
        Ok(entries.map(|entry| (entry.u32_at(0).into(), entry.u32_at(4).into())).collect())
    };
    for copy in 0..usize::from(map.u8_at(TABLE_COUNT)).min(4) {
        if let Ok(spares) = confine(read_table(map.u32_at(TABLES + 4 * copy).into()))? {
            return Ok(with_spares(blocks, &spares, map.u16_at(PACKET_BLOCKS).into(), partitions.block_len));
        }
    }
    Err(Damage::Header.into())
}

/// `spares` leads from a packet's first block in the partition to the block of the image that stands in for it.
fn with_spares(blocks: Range<u64>, spares: &BTreeMap<u64, u64>, packet: u64, block_len: usize) -> Content {
    let mut content = Content::default();
    let mut push =
        |start, count| content.push(Extent::At { start: start * block_len as u64, len: count * block_len as u64 });
    let count = blocks.end - blocks.start;
    let mut done = 0;
    // Entries that are not in use have numbers past any partition.
    for (&original, &spare) in spares.range(..count) {
        if original >= done {
            push(blocks.start + done, original - done);
            done = (original + packet).min(count);
            push(spare, done - original);
        }
    }
    push(blocks.start + done, count - done);
    content
}

/// The partition is the content of a file, which has a mirror.
fn metadata(partitions: &Partitions, base: u16, map: &[u8]) -> Result<Content> {
    let read = |field| {
        let file = File::read(partitions, Address { partition: base, block: map.u32_at(field) })?;
        if METADATA_TYPES.contains(&file.file_type) { Ok(file.content) } else { Err(Damage::Header.into()) }
    };
    confine(read(METADATA_FILE))?.or_else(|_| read(METADATA_MIRROR))
}

/// A disc that is written only once ends with a table that says where each block now lies.
fn virtual_blocks(partitions: &Partitions, base: u16, blocks: Range<u64>) -> Result<Content> {
    let Partitions { image, block_len, .. } = *partitions;
    let address = Address { partition: base, block: last_written(partitions, blocks)? };
    // An earlier table would give an earlier state of the disc, so none is looked for.
    let file = confine(File::read(partitions, address))?.map_err(|_| Damage::CutShort)?;
    let table = file.content.within(image.input);
    let entries = match file.file_type {
        VIRTUAL_TABLE => table.bytes(0, 2, image.control)?.u16_at(0).into()..table.len(),
        OLD_VIRTUAL_TABLE => 0..table.len().saturating_sub(OLD_TABLE_TRAILER),
        _ => return Err(Damage::CutShort.into()),
    };
    let count = entries.end.saturating_sub(entries.start) / 4;
    let mut entries = table.reader(entries, image.control).buffered();
    let mut content = Content::default();
    for _ in 0..count {
        let mut entry = [0; 4];
        entries.read_exact(&mut entry)?;
        image.count(entry.len())?;
        let address = Address { partition: base, block: u32::from_le_bytes(entry) };
        if confine(partitions.locate(address, block_len as u64, &mut content))?.is_err() {
            content.push(Extent::Zeros { len: block_len as u64 });
        }
    }
    Ok(content)
}

/// Counted from the start of the partition.
fn last_written(partitions: &Partitions, blocks: Range<u64>) -> Result<u32> {
    let Partitions { image, block_len, .. } = *partitions;
    for block in (blocks.start..image.len() / block_len as u64).rev().take(MOST_PADDING) {
        let bytes = image.read(block * block_len as u64, block_len)?;
        if !is_blank(&bytes) && tag::check_at(&bytes, block, &[tag::ANCHOR]).is_err() {
            return Ok(u32::try_from(block - blocks.start).map_err(|_| Damage::Header)?);
        }
    }
    Err(Damage::CutShort.into())
}
