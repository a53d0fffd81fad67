//! Puts a fork together from the eight extents in its own record and any more in the "Extents Overflow File".

use std::collections::HashMap;

use super::btree;
use crate::disk::{Extent, Input};
use crate::format::dmg::fields::Fields;
use crate::format::dmg::fork::Fork;
use crate::model::error::Result;
use crate::runtime::progress::Control;

// "Fork Data Structure".
const LOGICAL_SIZE: usize = 0;
const EXTENTS: usize = 16;
const EXTENT_LEN: usize = 8;

// "Extents Overflow File Key", after its length.
const KEY_FORK_TYPE: usize = 0;
const KEY_FILE: usize = 2;
const KEY_START_BLOCK: usize = 6;

type ExtentRecord = [u8; 8 * EXTENT_LEN];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ForkType {
    Data,
    Resource,
    /// Its further extents are in the attributes file. None that is read here is so large.
    Attribute,
}

pub struct Forks {
    block_size: u64,
    /// By the file, its fork, and the block of that fork with which the record begins.
    overflow: HashMap<(u32, ForkType, u64), ExtentRecord>,
}

impl Forks {
    pub fn new(block_size: u64) -> Self {
        Self { block_size, overflow: HashMap::new() }
    }

    pub fn read_overflow(&mut self, file: &Input, control: &Control) -> Result<()> {
        btree::for_each_record(file, control, |record| {
            let fork_type = if record.key.has(KEY_FORK_TYPE, &[0]) { ForkType::Data } else { ForkType::Resource };
            let key = (record.key.be32(KEY_FILE)?, fork_type, record.key.be32(KEY_START_BLOCK)?.into());
            self.overflow.insert(key, record.value.array(0)?);
            Ok(())
        })
    }

    /// Each record of the overflow file serves once.
    pub fn fork(&mut self, fork_data: &[u8], file: u32, fork_type: ForkType) -> Result<Fork> {
        let mut extents = Vec::new();
        let mut blocks = 0;
        let mut next: Option<ExtentRecord> = Some(fork_data.array(EXTENTS)?);
        while let Some(record) = next {
            for extent in record.chunks(EXTENT_LEN) {
                let count = u64::from(extent.be32(4)?);
                if count == 0 {
                    break;
                }
                let start = u64::from(extent.be32(0)?) * self.block_size;
                extents.push(Extent::At { start, len: count * self.block_size });
                blocks += count;
            }
            next = self.overflow.remove(&(file, fork_type, blocks));
        }
        Ok(Fork::new(fork_data.be64(LOGICAL_SIZE)?, extents))
    }
}
