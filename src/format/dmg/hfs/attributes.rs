//! The "Attributes File", with the records of inline data that came after the technical note (`hfs_format.h`).

use std::collections::HashMap;

use super::forks::{ForkType, Forks};
use super::{btree, names};
use crate::disk::Input;
use crate::format::dmg::decmpfs;
use crate::format::dmg::fields::Fields;
use crate::format::dmg::fork::Fork;
use crate::format::dmg::tree::Attributes;
use crate::model::error::Result;
use crate::runtime::progress::Control;

const KEY_FILE: usize = 2;
const KEY_NAME: usize = 10;

const INLINE: u32 = 0x10;
const INLINE_SIZE: usize = 12;
const INLINE_DATA: usize = 16;
const IN_FORK: u32 = 0x20;
const FORK_DATA: usize = 8;

/// The file system's own record of where the chain of a folder's hard links begins.
const FIRST_LINK: &str = "com.apple.system.hfs.firstlink";

/// By the number of their file.
pub fn read(file: &Fork, volume: &Input, forks: &mut Forks, control: &Control) -> Result<HashMap<u32, Attributes>> {
    let mut all = HashMap::<u32, Attributes>::new();
    btree::for_each_record(&file.open(volume), control, |record| {
        let owner = record.key.be32(KEY_FILE)?;
        let attributes = all.entry(owner).or_default();
        match (&*names::stored(record.key.rest(KEY_NAME)?)?, record.value.be32(0)?) {
            (decmpfs::ATTRIBUTE_NAME, INLINE) => {
                let data = record.value.field(INLINE_DATA, record.value.be32(INLINE_SIZE)? as usize)?;
                let start = record.value_offset + INLINE_DATA as u64;
                attributes.compression =
                    Some(decmpfs::Attribute::new(data, file.slice(start..start + data.len() as u64)));
            }
            (decmpfs::ATTRIBUTE_NAME, IN_FORK) => {
                let value = forks.fork(record.value.rest(FORK_DATA)?, owner, ForkType::Attribute)?;
                let head = value.open(volume).bytes(0, decmpfs::HEADER_LEN, control)?;
                attributes.compression = Some(decmpfs::Attribute::new(&head, value));
            }
            (FIRST_LINK, _) => {}
            _ => attributes.has_others = true,
        }
        Ok(())
    })?;
    Ok(all)
}
