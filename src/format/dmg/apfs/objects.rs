//! "Objects", which are blocks with a checksum, and the "Object Maps" that say where the virtual ones are.

use std::collections::{HashMap, HashSet};

use super::btree;
use crate::disk::Input;
use crate::format::dmg::fields::Fields;
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

// `obj_phys_t`.
const CHECKSUM_LEN: usize = 8;
pub const TRANSACTION: usize = 16;

// `omap_phys_t`, `omap_key_t` and `omap_val_t`.
const MAP_TREE: usize = 48;
const KEY_TRANSACTION: usize = 8;
const VALUE_ADDRESS: usize = 8;
const DELETED: u32 = 1;

pub struct Objects<'a> {
    container: &'a Input,
    pub block_size: u64,
    pub control: &'a Control,
    taken: HashSet<u64>,
}

impl<'a> Objects<'a> {
    pub fn new(container: &'a Input, block_size: u32, control: &'a Control) -> Self {
        Self { container, block_size: block_size.into(), control, taken: HashSet::new() }
    }

    pub fn block(&self, address: u64) -> Result<Vec<u8>> {
        let mut block = vec![0; self.block_size as usize];
        self.container.read_exact_at(&mut block, address.saturating_mul(self.block_size), self.control)?;
        Ok(block)
    }

    /// In one checkpoint only one reference leads to each object, so none can be taken twice.
    pub fn take(&mut self, address: u64) -> Result<Vec<u8>> {
        if !self.taken.insert(address) {
            return Err(Damage::Loop.into());
        }
        let block = self.block(address)?;
        if is_sound(&block) { Ok(block) } else { Err(Damage::Checksum.into()) }
    }
}

pub fn is_sound(object: &[u8]) -> bool {
    object.le64(0) == Ok(checksum(object)) || cfg!(fuzzing)
}

/// Fletcher-64, of all that follows the checksum. The sums of the largest block fit in 64 bits.
pub fn checksum(object: &[u8]) -> u64 {
    const MODULUS: u64 = u32::MAX as u64;
    let mut sum = 0;
    let mut sum_of_sums = 0;
    for word in object[CHECKSUM_LEN..].as_chunks().0 {
        sum += u64::from(u32::from_le_bytes(*word));
        sum_of_sums += sum;
    }
    let low = MODULUS - (sum + sum_of_sums) % MODULUS;
    let high = MODULUS - (sum + low) % MODULUS;
    high << 32 | low
}

/// How a tree names its nodes.
#[derive(Clone, Copy)]
pub enum Addresses<'a> {
    Physical,
    Virtual(&'a ObjectMap),
}

impl Addresses<'_> {
    pub fn of(self, object: u64) -> Result<u64> {
        match self {
            Self::Physical => Ok(object),
            Self::Virtual(map) => map.address(object),
        }
    }
}

#[derive(Default)]
struct Version {
    transaction: u64,
    /// `None` if it was deleted.
    address: Option<u64>,
}

pub struct ObjectMap(HashMap<u64, Version>);

impl ObjectMap {
    /// Keeps each object's last version that is no later than `newest`.
    pub fn read(objects: &mut Objects, address: u64, newest: u64) -> Result<Self> {
        let root = objects.take(address)?.le64(MAP_TREE)?;
        let mut versions = HashMap::<u64, Version>::new();
        btree::for_each_record(objects, root, Addresses::Physical, |record| {
            let transaction = record.key.le64(KEY_TRANSACTION)?;
            let version = versions.entry(record.key.le64(0)?).or_default();
            if (version.transaction..=newest).contains(&transaction) {
                let address = (record.value.le32(0)? & DELETED == 0).then_some(record.value.le64(VALUE_ADDRESS)?);
                *version = Version { transaction, address };
            }
            Ok(())
        })?;
        Ok(Self(versions))
    }

    pub fn address(&self, object: u64) -> Result<u64> {
        Ok(self.0.get(&object).and_then(|version| version.address).ok_or(Damage::Index)?)
    }
}
