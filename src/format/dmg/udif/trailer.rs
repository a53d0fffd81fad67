//! The `koly` block, which says where everything else is.

use std::ops::Range;

use crate::format::container::Probe;
use crate::format::dmg::fields::Fields;
use crate::model::error::Result;

const LEN: usize = 512;
/// The signature, version 4, and the block's own size.
const MARK: &[u8] = b"koly\0\0\0\x04\0\0\x02\0";
const DATA_FORK: usize = 24;
const RESOURCE_FORK: usize = 40;
const SEGMENT_COUNT: usize = 60;
const DATA_CHECKSUM: usize = 80;
const PLIST: usize = 216;
const SIGNATURE: usize = 296;
const MASTER_CHECKSUM: usize = 352;
/// A checksum is its type, its size in bits, and its value.
const CRC_32: &[u8] = &[0, 0, 0, 2, 0, 0, 0, 32];

pub struct Trailer {
    /// Of the trailer itself.
    pub place: Range<u64>,
    pub data_fork: Range<u64>,
    pub resource_fork: Range<u64>,
    pub plist: Range<u64>,
    /// A code signature, which is not verified.
    pub signature: Range<u64>,
    pub segments: u32,
    /// Of the data fork as it is stored.
    pub data_crc: Option<u32>,
    /// Of the checksums of the tables.
    pub master_crc: Option<u32>,
}

impl Trailer {
    /// A few old images have it at their start.
    pub fn find(probe: &Probe) -> Result<Option<Self>> {
        let input = probe.input();
        let last_start = input.len().saturating_sub(LEN as u64);
        let last = input.bytes(last_start, LEN, probe.control)?;
        let blocks = [(last_start, &last), (0, &probe.head)];
        let found = blocks.into_iter().find(|(_, block)| block.len() >= LEN && block.starts_with(MARK));
        found.map(|(start, block)| Self::parse(start, block)).transpose()
    }

    fn parse(start: u64, block: &[u8]) -> Result<Self> {
        let range = |at| -> Result<_> { Ok(block.be64(at)?..block.be64(at)?.saturating_add(block.be64(at + 8)?)) };
        Ok(Self {
            place: start..start + LEN as u64,
            data_fork: range(DATA_FORK)?,
            resource_fork: range(RESOURCE_FORK)?,
            plist: range(PLIST)?,
            signature: range(SIGNATURE)?,
            segments: block.be32(SEGMENT_COUNT)?,
            data_crc: crc_at(block, DATA_CHECKSUM)?,
            master_crc: crc_at(block, MASTER_CHECKSUM)?,
        })
    }

    /// Whether the resources are where it says, as they are not when a dmg is merely the last file in an archive.
    pub fn fits(&self, probe: &Probe) -> Result<bool> {
        let range = if self.plist.is_empty() { &self.resource_fork } else { &self.plist };
        let start = probe.input().bytes(range.start, 16, probe.control)?;
        // The data in a resource fork follows a header of 256 bytes.
        Ok(start.trim_ascii_start().starts_with(b"<?xml") || start.starts_with(&[0, 0, 1, 0]))
    }
}

/// `None` if there is no checksum, or one of another type.
pub fn crc_at(record: &[u8], at: usize) -> Result<Option<u32>> {
    record.has(at, CRC_32).then(|| record.be32(at + CRC_32.len())).transpose()
}
