//! APFS. Quoted headings are those of the Apple File System Reference.
//!
//! A container has a ring of checkpoints. The newest leads through an object map to the volumes, each of which has a
//! map of its own and one b-tree with all its records. Every block of these has a checksum; the files' content has none.

mod btree;
mod objects;
mod records;

use super::fields::Fields;
use super::tree::Tree;
use super::volumes::MORE_THAN_FILES;
use crate::disk::Input;
use crate::model::error::{Damage, Result};
use crate::model::unreadable::{Feature, ForeignFormat};
use crate::runtime::progress::Control;
#[cfg(test)]
pub use objects::checksum;
use objects::{Addresses, ObjectMap, Objects, TRANSACTION};
use records::{NameKeys, Records};

// `nx_superblock_t`.
const MAGIC: usize = 32;
const BLOCK_SIZE: usize = 36;
const BLOCK_COUNT: usize = 40;
const CONTAINER_FEATURES: usize = 64;
const CHECKPOINT_BLOCKS: usize = 104;
const CHECKPOINT_BASE: usize = 112;
const CONTAINER_MAP: usize = 160;
const VOLUMES: usize = 184;
const MOST_VOLUMES: usize = 100;
/// The only incompatible feature of a container that is read. The others are the prerelease format and Fusion drives.
const VERSION_2: u64 = 2;
/// Far more than macOS gives the largest disk. A count with its top bit set stands for a ring that is in pieces.
const MOST_CHECKPOINT_BLOCKS: u32 = 1 << 16;

// `apfs_superblock_t`.
const VOLUME_FEATURES: usize = 56;
const VOLUME_MAP: usize = 128;
const ROOT_TREE: usize = 136;
const SNAPSHOT_COUNT: usize = 216;
const VOLUME_FLAGS: usize = 264;
const LABEL: usize = 704;
const LABEL_LEN: usize = 256;
const UNENCRYPTED: u64 = 1;
/// "Incompatible Volume Feature Flags": insensitive to case, or to normalisation.
const HASHED_NAMES: u64 = 0x1 | 0x8;
/// An unfinished restore, and the seal of a system volume, whose extents are in a tree of their own.
const UNREADABLE_FEATURES: u64 = 0x10 | 0x20;

const RARE: Feature = Feature::Rare { format: "APFS" };

pub fn has_mark(head: &[u8]) -> bool {
    let is_block_size = |size: u32| size.is_power_of_two() && (4096..=65536).contains(&size);
    head.has(MAGIC, b"NXSB") && head.le32(BLOCK_SIZE).is_ok_and(is_block_size)
}

/// Each volume of a container, or why it cannot be read.
pub fn read(container: &Input, control: &Control) -> Result<Vec<Result<Tree>>> {
    let block_size = container.bytes(0, BLOCK_SIZE + 4, control)?.le32(BLOCK_SIZE)?;
    let mut objects = Objects::new(container, block_size, control);
    let superblock = newest_superblock(&objects)?;
    if superblock.le64(CONTAINER_FEATURES)? != VERSION_2 {
        return Err(RARE.into());
    }
    let transaction = superblock.le64(TRANSACTION)?;
    let map = ObjectMap::read(&mut objects, superblock.le64(CONTAINER_MAP)?, transaction)?;
    let len = superblock.le64(BLOCK_COUNT)?.saturating_mul(block_size.into());
    let mut trees = Vec::new();
    for volume in superblock.field(VOLUMES, 8 * MOST_VOLUMES)?.chunks(8).filter(|volume| *volume != [0; 8]) {
        let mut tree = Tree::new(container);
        tree.expect_len(len);
        trees.push(map.address(volume.le64(0)?).and_then(|at| read_volume(tree, &mut objects, at, transaction)));
    }
    Ok(trees)
}

/// "Mounting an Apple File System Partition". Block zero has a copy, which may be old, that says where the ring is.
fn newest_superblock(objects: &Objects) -> Result<Vec<u8>> {
    let first = objects.block(0)?;
    let base = first.le64(CHECKPOINT_BASE)?;
    let count = first.le32(CHECKPOINT_BLOCKS)?;
    if count > MOST_CHECKPOINT_BLOCKS {
        return Err(RARE.into());
    }
    let mut newest = None;
    for address in (base..base.saturating_add(count.into())).chain([0]) {
        let block = objects.block(address)?;
        let transaction = block.le64(TRANSACTION)?;
        let is_newer = newest.as_ref().is_none_or(|(so_far, _)| transaction > *so_far);
        if is_newer && block.has(MAGIC, b"NXSB") && objects::is_sound(&block) {
            newest = Some((transaction, block));
        }
    }
    Ok(newest.ok_or(Damage::Checksum)?.1)
}

fn read_volume(mut tree: Tree, objects: &mut Objects, address: u64, transaction: u64) -> Result<Tree> {
    let superblock = objects.take(address)?;
    if !superblock.has(MAGIC, b"APSB") {
        return Err(Damage::Header.into());
    }
    if superblock.le64(VOLUME_FLAGS)? & UNENCRYPTED == 0 {
        return Err(Feature::Format(ForeignFormat::EncryptedMacImage).into());
    }
    let features = superblock.le64(VOLUME_FEATURES)?;
    if features & UNREADABLE_FEATURES != 0 {
        return Err(RARE.into());
    }
    if superblock.le64(SNAPSHOT_COUNT)? > 0 {
        tree.anomalies.push(MORE_THAN_FILES);
    }
    tree.label = records::text(superblock.field(LABEL, LABEL_LEN)?);
    let map = ObjectMap::read(objects, superblock.le64(VOLUME_MAP)?, transaction)?;
    let name_keys = if features & HASHED_NAMES == 0 { NameKeys::Plain } else { NameKeys::Hashed };
    let mut records = Records::new(tree, name_keys, objects.block_size);
    btree::for_each_record(objects, superblock.le64(ROOT_TREE)?, Addresses::Virtual(&map), |it| records.add(&it))?;
    records.finish(objects.control)
}
