//! HFS Plus and HFSX. Quoted headings are those of Apple's Technical Note TN1150.
//!
//! Three b-trees are each read once from end to end: the extents overflow file, the attributes file and the catalog.

mod attributes;
mod btree;
mod catalog;
mod forks;
mod names;

use super::fields::Fields;
use super::tree::Tree;
use super::volumes::FileSystem;
use crate::disk::Input;
use crate::model::coverage::Anomaly;
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;
use catalog::Catalog;
use forks::{ForkType, Forks};

// "Volume Header".
const HEADER: usize = 1024;
const HEADER_LEN: usize = 512;
const ATTRIBUTES: usize = 4;
const BLOCK_SIZE: usize = 40;
const TOTAL_BLOCKS: usize = 44;
const UNMOUNTED: u32 = 1 << 8;
const JOURNALED: u32 = 1 << 13;

/// Where the header has each special file's fork, and the file's number.
const EXTENTS_FILE: (usize, u32) = (192, 3);
const CATALOG_FILE: (usize, u32) = (272, 4);
const ATTRIBUTES_FILE: (usize, u32) = (352, 8);

// "HFS Wrapper", and the master directory block in Inside Macintosh: Files.
const BITMAP_START: usize = 14;
const WRAPPER_BLOCK_SIZE: usize = 20;
const WRAPPER_FIRST_SECTOR: usize = 28;
const EMBEDDED_SIGNATURE: usize = 124;
const EMBEDDED_START: usize = 126;
const EMBEDDED_COUNT: usize = 128;

pub fn kind(head: &[u8]) -> Option<FileSystem> {
    let header = head.field(HEADER, HEADER_LEN).ok()?;
    if block_size(header).is_some() {
        return Some(FileSystem::HfsPlus);
    }
    let wrapper_block = header.be32(WRAPPER_BLOCK_SIZE).ok()?;
    if !header.starts_with(b"BD") || wrapper_block == 0 || !wrapper_block.is_multiple_of(512) {
        return None;
    }
    if header.has(EMBEDDED_SIGNATURE, b"H+") {
        return Some(FileSystem::HfsPlus);
    }
    header.has(BITMAP_START, &[0, 3]).then_some(FileSystem::ClassicHfs)
}

/// `None` if this is no volume header.
fn block_size(header: &[u8]) -> Option<u64> {
    let size = header.be32(BLOCK_SIZE).ok()?;
    let has_mark = header.starts_with(b"H+\0\x04") || header.starts_with(b"HX\0\x05");
    (has_mark && size >= 512 && size.is_power_of_two()).then_some(size.into())
}

fn read_header(volume: &Input, control: &Control) -> Result<[u8; HEADER_LEN]> {
    let mut header = [0; HEADER_LEN];
    volume.read_exact_at(&mut header, HEADER as u64, control)?;
    Ok(header)
}

/// The volume inside a wrapper, whose own files only tell an old Mac that it cannot read the disk.
fn unwrapped(volume: &Input, control: &Control) -> Result<Input> {
    let header = read_header(volume, control)?;
    if !header.starts_with(b"BD") {
        return Ok(volume.clone());
    }
    let block = u64::from(header.be32(WRAPPER_BLOCK_SIZE)?);
    let start = u64::from(header.be16(WRAPPER_FIRST_SECTOR)?) * 512 + u64::from(header.be16(EMBEDDED_START)?) * block;
    Ok(volume.slice(start..start + u64::from(header.be16(EMBEDDED_COUNT)?) * block))
}

pub fn read(volume: &Input, control: &Control) -> Result<Tree> {
    let volume = unwrapped(volume, control)?;
    let header = read_header(&volume, control)?;
    let block_size = block_size(&header).ok_or(Damage::Header)?;
    let flags = header.be32(ATTRIBUTES)?;
    let mut tree = Tree::new(&volume);
    tree.expect_len(u64::from(header.be32(TOTAL_BLOCKS)?) * block_size);
    // The journal is not replayed, and may hold changes that never reached the catalog.
    if flags & JOURNALED != 0 && flags & UNMOUNTED == 0 {
        tree.anomalies.push(Anomaly::Unfinished);
    }

    let mut forks = Forks::new(block_size);
    let special = |forks: &mut Forks, (at, file): (usize, u32)| forks.fork(header.rest(at)?, file, ForkType::Data);
    let overflow_file = special(&mut forks, EXTENTS_FILE)?;
    forks.read_overflow(&overflow_file.open(&volume), control)?;
    let attributes = attributes::read(&special(&mut forks, ATTRIBUTES_FILE)?, &volume, &mut forks, control)?;
    let catalog_file = special(&mut forks, CATALOG_FILE)?.open(&volume);
    let mut catalog = Catalog::new(tree, forks, attributes);
    btree::for_each_record(&catalog_file, control, |record| catalog.add(&record))?;
    let mut tree = catalog.finish();
    names::compose_targets(&mut tree, control)?;
    Ok(tree)
}
