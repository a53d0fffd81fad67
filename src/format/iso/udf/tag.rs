//! The tag that begins every descriptor (3/7.2), with its kind, its place and two checksums.

use crate::format::iso::fields::Fields;
use crate::model::error::{Damage, Result};

pub const SPARING_TABLE: u16 = 0;
pub const ANCHOR: u16 = 2;
pub const POINTER: u16 = 3;
pub const PARTITION: u16 = 5;
pub const LOGICAL_VOLUME: u16 = 6;
pub const TERMINATOR: u16 = 8;
pub const FILE_SET: u16 = 256;
pub const FILE_IDENTIFIER: u16 = 257;
pub const ALLOCATION_EXTENT: u16 = 258;
pub const INDIRECT_ENTRY: u16 = 259;
pub const FILE_ENTRY: u16 = 261;
pub const EXTENDED_FILE_ENTRY: u16 = 266;

pub const LEN: usize = 16;
pub const SUM: usize = 4;
pub const CRC: usize = 8;
pub const CRC_LEN: usize = 10;
pub const LOCATION: usize = 12;

pub fn kind(descriptor: &[u8]) -> u16 {
    descriptor.u16_at(0)
}

/// The bytes that the checksums cover.
pub fn covered_len(descriptor: &[u8]) -> usize {
    LEN + usize::from(descriptor.u16_at(CRC_LEN))
}

pub fn check(descriptor: &[u8], kinds: &[u16]) -> Result<()> {
    let covered = descriptor.get(LEN..covered_len(descriptor)).ok_or(Damage::Header)?;
    let is_sound = cfg!(fuzzing) || (descriptor[SUM] == sum(descriptor) && descriptor.u16_at(CRC) == crc(covered));
    if is_sound && kinds.contains(&kind(descriptor)) { Ok(()) } else { Err(Damage::Header.into()) }
}

/// For a descriptor that was read from this block.
pub fn check_at(descriptor: &[u8], block: u64, kinds: &[u16]) -> Result<()> {
    if u64::from(descriptor.u32_at(LOCATION)) == block { check(descriptor, kinds) } else { Err(Damage::Header.into()) }
}

/// 3/7.2.3
pub fn sum(tag: &[u8]) -> u8 {
    tag[..SUM].iter().chain(&tag[SUM + 1..LEN]).fold(0, |sum, byte| sum.wrapping_add(*byte))
}

/// With the polynomial x¹⁶ + x¹² + x⁵ + 1 (3/7.2.6), a byte at a time.
pub fn crc(bytes: &[u8]) -> u16 {
    bytes.iter().fold(0, |crc: u16, byte| {
        let top = (crc >> 8) ^ u16::from(*byte);
        let top = top ^ (top >> 4);
        (crc << 8) ^ (top << 12) ^ (top << 5) ^ top
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_crc_is_that_of_the_example_in_the_standard() {
        assert_eq!(super::crc(&[0x70, 0x6a, 0x77]), 0x3299);
    }
}
