//! Goes through all the records of one of the "B-Trees".

use std::collections::HashSet;

use crate::disk::Input;
use crate::format::dmg::fields::Fields;
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

// "Node Structure".
const KIND: usize = 8;
const RECORD_COUNT: usize = 10;
const DESCRIPTOR_LEN: usize = 14;
const LEAF: u8 = 0xff;
const INDEX: u8 = 0;
const HEADER: u8 = 1;

// "Header Record", from the start of its node.
const ROOT_NODE: usize = 16;
const LEAF_RECORDS: usize = 20;
const NODE_SIZE: usize = 32;
const MAX_KEY_LEN: usize = 34;
const ATTRIBUTES: usize = 52;
const VARIABLE_INDEX_KEYS: u32 = 4;
const SMALLEST_NODE: usize = 512;

pub struct Record<'a> {
    /// Without its length.
    pub key: &'a [u8],
    pub value: &'a [u8],
    /// In the tree's file.
    pub value_offset: u64,
}

/// Takes the tree a level at a time, and each level in the order of the file, so that a compressed image is not
/// decoded back and forth. The records so come in no order.
pub fn for_each_record(file: &Input, control: &Control, mut take: impl FnMut(Record) -> Result<()>) -> Result<()> {
    if file.len() == 0 {
        return Ok(());
    }
    let mut header = [0; SMALLEST_NODE];
    file.read_exact_at(&mut header, 0, control)?;
    let node_size = usize::from(header.be16(NODE_SIZE)?);
    if header[KIND] != HEADER || node_size < SMALLEST_NODE || !node_size.is_power_of_two() {
        return Err(Damage::Header.into());
    }
    let has_fixed_keys = header.be32(ATTRIBUTES)? & VARIABLE_INDEX_KEYS == 0;
    let mut records_left = header.be32(LEAF_RECORDS)?;
    // The catalog has two records for each entry.
    if records_left as usize > 2 * limits::ENTRIES {
        return Err(Limit::Entries.into());
    }
    let mut level: Vec<_> = Some(header.be32(ROOT_NODE)?).into_iter().filter(|root| *root != 0).collect();
    let mut seen: HashSet<_> = level.iter().copied().collect();
    let mut node = vec![0; node_size];
    while !level.is_empty() {
        level.sort_unstable();
        for number in std::mem::take(&mut level) {
            let node_offset = u64::from(number) * node_size as u64;
            file.read_exact_at(&mut node, node_offset, control)?;
            for index in 0..usize::from(node.be16(RECORD_COUNT)?) {
                let (start, record) = record_at(&node, index)?;
                let key_len =
                    if node[KIND] == INDEX && has_fixed_keys { header.be16(MAX_KEY_LEN)? } else { record.be16(0)? };
                let key = record.field(2, key_len.into())?;
                let value_start = (2 + key.len()).next_multiple_of(2);
                let value = record.rest(value_start)?;
                match node[KIND] {
                    LEAF => {
                        records_left = records_left.checked_sub(1).ok_or(Damage::Index)?;
                        take(Record { key, value, value_offset: node_offset + (start + value_start) as u64 })?;
                    }
                    INDEX if seen.insert(value.be32(0)?) => level.push(value.be32(0)?),
                    INDEX => return Err(Damage::Loop.into()),
                    _ => return Err(Damage::Header.into()),
                }
            }
            if seen.len() > limits::ENTRIES {
                return Err(Limit::Entries.into());
            }
        }
    }
    if records_left == 0 { Ok(()) } else { Err(Damage::Index.into()) }
}

/// A node ends with the offsets of its records, backwards, and that of its free space.
fn record_at(node: &[u8], index: usize) -> Result<(usize, &[u8])> {
    let offsets = node.len().checked_sub(2 * (index + 2)).ok_or(Damage::Header)?;
    let start = usize::from(node.be16(offsets + 2)?);
    let record = node.get(start..node.be16(offsets)?.into()).filter(|_| start >= DESCRIPTOR_LEN);
    Ok((start, record.ok_or(Damage::Header)?))
}
