//! "SignatureHeader": the first bytes of a 7z, which say where its header is.

use std::ops::Range;

use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;

pub const MAGIC: &[u8] = b"7z\xbc\xaf\x27\x1c";
/// Offsets in the archive count from the end of these bytes.
pub const START_LEN: u64 = 32;
pub const MINOR_VERSION: u8 = 4;
const MAJOR_VERSION: u8 = 0;

const MAJOR_AT: usize = 6;
const MINOR_AT: usize = 7;
/// It covers all that follows it.
const OWN_CRC_AT: usize = 8;
const HEADER_OFFSET_AT: usize = 12;
const HEADER_LEN_AT: usize = 20;
const HEADER_CRC_AT: usize = 28;

pub struct Start {
    pub minor_version: u8,
    /// `None` if the writer stopped before its last step, which is to fill this in.
    pub header: Option<HeaderPlace>,
}

pub struct HeaderPlace {
    pub place: Range<u64>,
    pub crc: u32,
}

fn field<const LEN: usize>(bytes: &[u8], at: usize) -> [u8; LEN] {
    std::array::from_fn(|offset| bytes[at + offset])
}

/// Whether these bytes begin with a start header whose checksum is right.
pub fn is_header(bytes: &[u8]) -> bool {
    bytes.get(..START_LEN as usize).is_some_and(|start| {
        start.starts_with(MAGIC)
            && (cfg!(fuzzing) || field(start, OWN_CRC_AT) == crc32fast::hash(&start[HEADER_OFFSET_AT..]).to_le_bytes())
    })
}

pub fn parse(bytes: &[u8]) -> Result<Start> {
    let bytes = bytes.get(..START_LEN as usize).ok_or(Damage::CutShort)?;
    let minor_version = bytes[MINOR_AT];
    if bytes[OWN_CRC_AT..].iter().all(|byte| *byte == 0) {
        return Ok(Start { minor_version, header: None });
    }
    if !is_header(bytes) {
        return Err(Damage::Header.into());
    }
    if bytes[MAJOR_AT] != MAJOR_VERSION {
        let version = format!("{}.{minor_version}", bytes[MAJOR_AT]);
        return Err(Feature::Version { format: "7z", version }.into());
    }
    let offset = u64::from_le_bytes(field(bytes, HEADER_OFFSET_AT));
    let end = offset.checked_add(u64::from_le_bytes(field(bytes, HEADER_LEN_AT))).ok_or(Damage::Header)?;
    let crc = u32::from_le_bytes(field(bytes, HEADER_CRC_AT));
    Ok(Start { minor_version, header: Some(HeaderPlace { place: offset..end, crc }) })
}

pub fn print(minor_version: u8, header_offset: u64, header: &[u8]) -> Vec<u8> {
    let len = header.len() as u64;
    let fields =
        [&header_offset.to_le_bytes()[..], &len.to_le_bytes(), &crc32fast::hash(header).to_le_bytes()].concat();
    [MAGIC, &[MAJOR_VERSION, minor_version], &crc32fast::hash(&fields).to_le_bytes(), &fields].concat()
}
