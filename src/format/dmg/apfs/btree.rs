//! Goes through all the records of one of the "B-Trees".

use super::objects::{Addresses, Objects};
use crate::format::dmg::fields::Fields;
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};

// `btree_node_phys_t`.
const OBJECT_TYPE: usize = 24;
const FLAGS: usize = 32;
const KEY_COUNT: usize = 36;
const TABLE_OFFSET: usize = 40;
const TABLE_LEN: usize = 42;
const DATA: usize = 56;
const ROOT_TYPE: u16 = 2;
const NODE_TYPE: u16 = 3;
const ROOT: u16 = 1;
const LEAF: u16 = 2;
const FIXED_SIZES: u16 = 4;
/// `btree_info_t`, at the end of a root.
const INFO_LEN: usize = 40;
/// Of the keys and values in an object map, the only tree read here whose sizes are fixed.
const FIXED_LEN: u16 = 16;
const CHILD_LEN: u16 = 8;
/// The offset of the value of a key that has none.
const NO_VALUE: u16 = 0xffff;

/// A file has a name, an inode, a stream, and some extents and attributes.
const MOST_RECORDS: usize = 8 * limits::ENTRIES;

pub struct Record<'a> {
    pub key: &'a [u8],
    pub value: &'a [u8],
    /// In the container.
    pub value_offset: u64,
}

/// Takes the tree a level at a time, and each level in the order of the disk, so that a compressed image is not
/// decoded back and forth. The records so come in no order.
pub fn for_each_record(
    objects: &mut Objects,
    root: u64,
    addresses: Addresses,
    mut take: impl FnMut(Record) -> Result<()>,
) -> Result<()> {
    let mut level = vec![addresses.of(root)?];
    let mut count = 0;
    while !level.is_empty() {
        level.sort_unstable();
        for address in std::mem::take(&mut level) {
            let block = objects.take(address)?;
            let node = Node::parse(&block, address * objects.block_size)?;
            let mut room = block.len();
            for index in 0..block.le32(KEY_COUNT)? as usize {
                let Some(record) = node.record(index)? else { continue };
                room = room.checked_sub(record.key.len() + record.value.len()).ok_or(Limit::Overlap)?;
                count += 1;
                if count > MOST_RECORDS {
                    return Err(Limit::Entries.into());
                }
                if node.flags & LEAF == 0 {
                    level.push(addresses.of(record.value.le64(0)?)?);
                } else {
                    take(record)?;
                }
            }
        }
    }
    Ok(())
}

struct Node<'a> {
    block: &'a [u8],
    offset: u64,
    flags: u16,
    table: &'a [u8],
    keys_start: usize,
    values_end: usize,
}

impl<'a> Node<'a> {
    fn parse(block: &'a [u8], offset: u64) -> Result<Self> {
        if !matches!(block.le16(OBJECT_TYPE)?, ROOT_TYPE | NODE_TYPE) {
            return Err(Damage::Header.into());
        }
        let flags = block.le16(FLAGS)?;
        let table_start = DATA + usize::from(block.le16(TABLE_OFFSET)?);
        let table = block.field(table_start, block.le16(TABLE_LEN)?.into())?;
        let values_end = block.len() - if flags & ROOT == 0 { 0 } else { INFO_LEN };
        Ok(Self { block, offset, flags, table, keys_start: table_start + table.len(), values_end })
    }

    /// Keys are counted on from the table, and values back from the end.
    fn record(&self, index: usize) -> Result<Option<Record<'a>>> {
        let (key_at, key_len, value_at, value_len) = if self.flags & FIXED_SIZES == 0 {
            let item = self.table.field(8 * index, 8)?;
            (item.le16(0)?, item.le16(2)?, item.le16(4)?, item.le16(6)?)
        } else {
            let item = self.table.field(4 * index, 4)?;
            (item.le16(0)?, FIXED_LEN, item.le16(2)?, if self.flags & LEAF == 0 { CHILD_LEN } else { FIXED_LEN })
        };
        if value_at == NO_VALUE {
            return Ok(None);
        }
        let value_start = self.values_end.checked_sub(value_at.into()).ok_or(Damage::Header)?;
        Ok(Some(Record {
            key: self.block.field(self.keys_start + usize::from(key_at), key_len.into())?,
            value: self.block.field(value_start, value_len.into())?,
            value_offset: self.offset + value_start as u64,
        }))
    }
}
