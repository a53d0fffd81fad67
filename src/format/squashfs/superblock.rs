//! "The Superblock", which begins an image.

use super::compression::Compression;
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;

pub const MAGIC: &[u8] = b"hsqs";
/// Before version 4, an image had the byte order of its computer. The last two are those of some routers.
const OTHER_MAGICS: [&[u8]; 3] = [b"sqsh", b"shsq", b"qshs"];
pub const LEN: usize = 96;

const INODE_COUNT_END: usize = 8;
pub const BLOCK_LEN: usize = 12;
pub const FRAGMENT_COUNT: usize = 16;
pub const COMPRESSION: usize = 20;
pub const BLOCK_LOG: usize = 22;
pub const ID_COUNT: usize = 26;
pub const MAJOR_VERSION: usize = 28;
const MINOR_VERSION: usize = 30;
pub const ROOT: usize = 32;
pub const BYTES_USED: usize = 40;
pub const ID_TABLE: usize = 48;
pub const INODE_TABLE: usize = 64;
pub const FOLDER_TABLE: usize = 72;
pub const FRAGMENT_TABLE: usize = 80;

/// Blocks have from 4 KiB to 1 MiB.
const BLOCK_LOGS: std::ops::RangeInclusive<u64> = 12..=20;

pub fn has_mark(head: &[u8]) -> bool {
    let has_version = matches!(head.get(MAJOR_VERSION..MINOR_VERSION), Some([0, 1..=4] | [1..=4, 0]));
    // A text may begin with these letters too. It has no zero, as the count of inodes after them has.
    let is_text = head.len() >= INODE_COUNT_END && !head.iter().take(LEN).any(|byte| *byte == 0);
    (head.starts_with(MAGIC) && !is_text) || (has_version && OTHER_MAGICS.iter().any(|magic| head.starts_with(magic)))
}

pub struct Superblock {
    pub block_len: usize,
    pub compression: Compression,
    /// A reference into the table of inodes.
    pub root: u64,
    /// Of the image, without its padding.
    pub len: u64,
    pub inode_table: u64,
    pub folder_table: u64,
    pub ids: Table,
    pub fragments: Table,
}

#[derive(Clone, Copy)]
pub struct Table {
    /// Of the list that says where its blocks lie.
    pub start: u64,
    pub count: u64,
}

impl Superblock {
    pub fn parse(bytes: &[u8; LEN]) -> Result<Self> {
        let number = |offset: usize, width: usize| {
            bytes[offset..offset + width].iter().rfold(0, |number, byte| number << 8 | u64::from(*byte))
        };
        let major = bytes[MAJOR_VERSION] | bytes[MAJOR_VERSION + 1];
        if major != 4 {
            return Err(Feature::Version { format: "SquashFS", version: major.to_string() }.into());
        }
        if !bytes.starts_with(MAGIC) {
            return Err(Feature::Rare { format: "SquashFS" }.into());
        }
        if number(MINOR_VERSION, 2) != 0 {
            return Err(Feature::LaterVersion { format: "SquashFS" }.into());
        }
        let block_log = number(BLOCK_LOG, 2);
        if !BLOCK_LOGS.contains(&block_log) || number(BLOCK_LEN, 4) != 1 << block_log {
            return Err(Damage::Index.into());
        }
        Ok(Self {
            block_len: 1 << block_log,
            compression: Compression::numbered(number(COMPRESSION, 2))?,
            root: number(ROOT, 8),
            len: number(BYTES_USED, 8),
            inode_table: number(INODE_TABLE, 8),
            folder_table: number(FOLDER_TABLE, 8),
            ids: Table { start: number(ID_TABLE, 8), count: number(ID_COUNT, 2) },
            fragments: Table { start: number(FRAGMENT_TABLE, 8), count: number(FRAGMENT_COUNT, 4) },
        })
    }
}
