//! Finds the partitions of a disk: by its GUID partition table, its Apple partition map or its master boot record.

use std::ops::Range;

use super::fields::Fields;
use crate::disk::Input;
use crate::model::error::Result;
use crate::runtime::progress::Control;

/// A map with more is taken for none.
pub const MOST: usize = 256;
const SECTOR: usize = 512;
/// Reaches the end of the first sector of a map, with the largest sectors.
const HEAD: usize = 4096 + SECTOR;

// UEFI specification, 5.2.1.
const MBR_ENTRIES: usize = 446;
const MBR_ENTRY_LEN: usize = 16;
const MBR_TYPE: usize = 4;
const MBR_FIRST: usize = 8;
const MBR_COUNT: usize = 12;
const MBR_SIGNATURE: usize = 510;
const PROTECTIVE: u8 = 0xee;

// 5.3.2 and 5.3.3.
const GPT_ENTRIES_SECTOR: usize = 72;
const GPT_ENTRY_COUNT: usize = 80;
const GPT_ENTRY_LEN: usize = 84;
const GPT_ENTRIES_CRC: usize = 88;
const GPT_FIRST: usize = 32;
const GPT_LAST: usize = 40;

// Inside Macintosh: Devices, "The Structure of Block Devices".
const APM_ENTRY_COUNT: usize = 4;
const APM_FIRST: usize = 8;
const APM_COUNT: usize = 12;
const APM_TYPE: usize = 48;
/// How the types of the partitions begin that hold nothing of the user's.
const APM_SERVICES: [&str; 7] = [
    "Apple_partition_map",
    "Apple_Free",
    "Apple_Driver",
    "Apple_FWDriver",
    "Apple_Patches",
    "Apple_Void",
    "Apple_Scratch",
];

/// Empty if the disk has no sound map.
pub fn of(disk: &Input, control: &Control) -> Result<Vec<Range<u64>>> {
    let head = disk.bytes(0, HEAD, control)?;
    if head.len() < HEAD {
        return Ok(Vec::new());
    }
    let mut found = Vec::new();
    if let Some(sector) = [SECTOR, 4096].into_iter().find(|sector| head.has(*sector, b"EFI PART")) {
        found = by_guid_table(disk, head.rest(sector)?, sector as u64, control)?;
    }
    if found.is_empty()
        && let Some(sector) = [SECTOR, 1024, 2048, 4096].into_iter().find(|sector| head.has(*sector, b"PM\0\0"))
    {
        found = by_apple_map(disk, head.rest(sector)?, sector, control)?;
    }
    if found.is_empty() && head.has(MBR_SIGNATURE, &[0x55, 0xaa]) {
        found = by_boot_record(&head)?;
    }
    found.retain(|range| !range.is_empty());
    Ok(found)
}

fn range(first: u64, count: u64, sector: u64) -> Range<u64> {
    first.saturating_mul(sector)..first.saturating_add(count).saturating_mul(sector)
}

fn by_guid_table(disk: &Input, header: &[u8], sector: u64, control: &Control) -> Result<Vec<Range<u64>>> {
    let count = header.le32(GPT_ENTRY_COUNT)? as usize;
    let entry_len = header.le32(GPT_ENTRY_LEN)? as usize;
    if count > MOST || !(128..=SECTOR).contains(&entry_len) {
        return Ok(Vec::new());
    }
    let entries = disk.bytes(header.le64(GPT_ENTRIES_SECTOR)?.saturating_mul(sector), count * entry_len, control)?;
    if crc32fast::hash(&entries) != header.le32(GPT_ENTRIES_CRC)? && !cfg!(fuzzing) {
        return Ok(Vec::new());
    }
    let mut found = Vec::new();
    for entry in entries.chunks_exact(entry_len).filter(|entry| !entry.starts_with(&[0; 16])) {
        let first = entry.le64(GPT_FIRST)?;
        found.push(range(first, entry.le64(GPT_LAST)?.saturating_add(1).saturating_sub(first), sector));
    }
    Ok(found)
}

fn by_apple_map(disk: &Input, first_entry: &[u8], sector: usize, control: &Control) -> Result<Vec<Range<u64>>> {
    let count = first_entry.be32(APM_ENTRY_COUNT)? as usize;
    if count > MOST {
        return Ok(Vec::new());
    }
    let mut found = Vec::new();
    for entry in disk.bytes(sector as u64, count * sector, control)?.chunks_exact(sector) {
        if entry.starts_with(b"PM") && !APM_SERVICES.iter().any(|kind| entry.has(APM_TYPE, kind.as_bytes())) {
            found.push(range(entry.be32(APM_FIRST)?.into(), entry.be32(APM_COUNT)?.into(), sector as u64));
        }
    }
    Ok(found)
}

fn by_boot_record(record: &[u8]) -> Result<Vec<Range<u64>>> {
    let mut found = Vec::new();
    for entry in record[MBR_ENTRIES..MBR_SIGNATURE].chunks(MBR_ENTRY_LEN) {
        if !matches!(entry[MBR_TYPE], 0 | PROTECTIVE) {
            found.push(range(entry.le32(MBR_FIRST)?.into(), entry.le32(MBR_COUNT)?.into(), SECTOR as u64));
        }
    }
    Ok(found)
}
