//! Gathers a volume's "File-System Objects" into a tree. Clones need nothing: their extents name the same blocks.

use std::collections::HashMap;

use super::btree::Record;
use crate::disk::Extent;
use crate::format::dmg::decmpfs;
use crate::format::dmg::fields::Fields;
use crate::format::dmg::fork::Fork;
use crate::format::dmg::tree::{Attributes, Name, Node, Tree, kind_of_file};
use crate::model::entry::{Kind, Owner, Time};
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

// `j_key_t` has the type of a record above the number of its object.
const TYPE_SHIFT: u32 = 60;
const KEY_LEN: usize = 8;
const INODE: u64 = 3;
const ATTRIBUTE: u64 = 4;
const FILE_EXTENT: u64 = 8;
const FOLDER_ITEM: u64 = 9;

// "Inode Numbers" of folders that are not shown: the one above the root, the private one, and that of purgeable files.
const ABOVE_ROOT: u64 = 1;
const PRIVATE_FOLDERS: [u64; 2] = [3, 7];

// `j_inode_val_t`.
const STREAM: usize = 8;
const MODIFIED: usize = 24;
const BSD_FLAGS: usize = 68;
const USER: usize = 72;
const GROUP: usize = 76;
const MODE: usize = 80;
const EXTENDED_FIELDS: usize = 92;
const DATA_STREAM_FIELD: u8 = 8;
const NANOSECONDS: i64 = 1_000_000_000;

// `j_xattr_val_t`.
const IN_STREAM: u16 = 1;
const ATTRIBUTE_DATA: usize = 4;
const SYMLINK_TARGET: &str = "com.apple.fs.symlink";
const RESOURCE_FORK: &str = "com.apple.ResourceFork";

// `j_file_extent_val_t` and `j_drec_hashed_key_t` keep flags and a hash above a length.
const EXTENT_LEN_MASK: u64 = (1 << 56) - 1;
const NAME_LEN_MASK: u32 = 0x3ff;

/// Clones that have not been changed share one stream, whose extents each of them repeats.
const MOST_EXTENTS: usize = 4 * limits::ENTRIES;

#[derive(Clone, Copy)]
pub enum NameKeys {
    Plain,
    Hashed,
}

struct Inode {
    stream: u64,
    size: u64,
    mode: u16,
    bsd_flags: u32,
    owner: Owner,
    modified: Time,
}

enum Value {
    /// Where it lies in its record, and how it begins.
    Embedded(Fork, Vec<u8>),
    Stream {
        number: u64,
        size: u64,
    },
}

#[derive(Default)]
struct StoredAttributes {
    target: Option<Value>,
    compression: Option<Value>,
    resource_fork: Option<Value>,
    has_others: bool,
}

pub struct Records {
    tree: Tree,
    name_keys: NameKeys,
    block_size: u64,
    inodes: HashMap<u64, Inode>,
    attributes: HashMap<u64, StoredAttributes>,
    /// Each stream's extents, with their places in it.
    streams: HashMap<u64, Vec<(u64, Extent)>>,
    extents_used: usize,
}

impl Records {
    pub fn new(mut tree: Tree, name_keys: NameKeys, block_size: u64) -> Self {
        tree.private_folders = PRIVATE_FOLDERS.into();
        let (inodes, attributes, streams) = Default::default();
        Self { tree, name_keys, block_size, inodes, attributes, streams, extents_used: 0 }
    }

    pub fn add(&mut self, record: &Record) -> Result<()> {
        let head = record.key.le64(0)?;
        let number = head & ((1 << TYPE_SHIFT) - 1);
        let key = record.key.rest(KEY_LEN)?;
        match head >> TYPE_SHIFT {
            INODE => {
                self.inodes.insert(number, inode(record.value)?);
            }
            ATTRIBUTE => self.add_attribute(number, &text(key.field(2, key.le16(0)?.into())?), record)?,
            FILE_EXTENT => {
                let len = record.value.le64(0)? & EXTENT_LEN_MASK;
                let extent = match record.value.le64(8)? {
                    0 => Extent::Zeros { len },
                    block => Extent::At { start: block.saturating_mul(self.block_size), len },
                };
                self.streams.entry(number).or_default().push((key.le64(0)?, extent));
            }
            FOLDER_ITEM if number != ABOVE_ROOT => {
                let name = match self.name_keys {
                    NameKeys::Plain => key.field(2, key.le16(0)?.into())?,
                    NameKeys::Hashed => key.field(4, (key.le32(0)? & NAME_LEN_MASK) as usize)?,
                };
                let text = text(name).replace('/', ":");
                self.tree.names.push(Name { folder: number, text, node: record.value.le64(0)? });
            }
            _ => {}
        }
        Ok(())
    }

    fn add_attribute(&mut self, number: u64, name: &str, record: &Record) -> Result<()> {
        let attributes = self.attributes.entry(number).or_default();
        let slot = match name {
            SYMLINK_TARGET => &mut attributes.target,
            decmpfs::ATTRIBUTE_NAME => &mut attributes.compression,
            RESOURCE_FORK => &mut attributes.resource_fork,
            _ => {
                attributes.has_others = true;
                return Ok(());
            }
        };
        let mut data = record.value.field(ATTRIBUTE_DATA, record.value.le16(2)?.into())?;
        if record.value.le16(0)? & IN_STREAM != 0 {
            *slot = Some(Value::Stream { number: data.le64(0)?, size: data.le64(8)? });
            return Ok(());
        }
        if name == SYMLINK_TARGET {
            data = data.strip_suffix(&[0]).unwrap_or(data);
        }
        let fork = Fork::at(record.value_offset + ATTRIBUTE_DATA as u64, data.len() as u64);
        *slot = Some(Value::Embedded(fork, data[..data.len().min(decmpfs::HEADER_LEN)].into()));
        Ok(())
    }

    pub fn finish(mut self, control: &Control) -> Result<Tree> {
        for extents in self.streams.values_mut() {
            extents.sort_unstable_by_key(|(place, _)| *place);
        }
        for (number, inode) in std::mem::take(&mut self.inodes) {
            control.checkpoint()?;
            let node = self.node(number, &inode, control)?;
            self.tree.nodes.insert(number, node);
        }
        Ok(self.tree)
    }

    fn node(&mut self, number: u64, inode: &Inode, control: &Control) -> Result<Node> {
        let stored = self.attributes.remove(&number).unwrap_or_default();
        let kind = if inode.mode & 0o170_000 == 0o040_000 { Kind::Dir } else { kind_of_file(inode.mode) };
        let data = match kind {
            Kind::Symlink => self.value(stored.target)?,
            _ => self.stream(inode.stream, inode.size)?,
        };
        let compression = match stored.compression {
            Some(Value::Embedded(fork, head)) => Some(decmpfs::Attribute::new(&head, fork)),
            Some(Value::Stream { number, size }) => {
                let fork = self.stream(number, size)?;
                let head = fork.open(&self.tree.volume).bytes(0, decmpfs::HEADER_LEN, control)?;
                Some(decmpfs::Attribute::new(&head, fork))
            }
            None => None,
        };
        let resource_fork = self.value(stored.resource_fork)?;
        let attributes = Attributes { compression, resource_fork, has_others: stored.has_others };
        let (content, has_mac_details) = attributes.apply(data, inode.bsd_flags);
        let Inode { mode, owner, modified, .. } = *inode;
        Ok(Node { kind, mode: Some(mode & 0o7777), owner, modified: Some(modified), content, has_mac_details })
    }

    fn value(&mut self, value: Option<Value>) -> Result<Fork> {
        match value {
            Some(Value::Embedded(fork, _)) => Ok(fork),
            Some(Value::Stream { number, size }) => self.stream(number, size),
            None => Ok(Fork::default()),
        }
    }

    /// What no extent covers is a hole.
    fn stream(&mut self, number: u64, size: u64) -> Result<Fork> {
        let placed = self.streams.get(&number).map_or(&[][..], Vec::as_slice);
        self.extents_used += placed.len();
        if self.extents_used > MOST_EXTENTS {
            return Err(Limit::Overlap.into());
        }
        let mut extents = Vec::new();
        let mut end = 0;
        for (place, extent) in placed {
            extents.extend([Extent::Zeros { len: place.checked_sub(end).ok_or(Damage::Index)? }, *extent]);
            end = place.saturating_add(extent.len());
        }
        extents.push(Extent::Zeros { len: size.saturating_sub(end) });
        Ok(Fork::new(size, extents))
    }
}

fn inode(value: &[u8]) -> Result<Inode> {
    Ok(Inode {
        stream: value.le64(STREAM)?,
        size: stream_size(value.rest(EXTENDED_FIELDS)?)?,
        mode: value.le16(MODE)?,
        bsd_flags: value.le32(BSD_FLAGS)?,
        owner: Owner { user: value.le32(USER)?, group: value.le32(GROUP)? },
        modified: Time(value.le64(MODIFIED)?.cast_signed().div_euclid(NANOSECONDS)),
    })
}

/// "Extended Fields": a count, the type and size of each, and then their data, each padded to eight bytes.
fn stream_size(fields: &[u8]) -> Result<u64> {
    if fields.is_empty() {
        return Ok(0);
    }
    let list = fields.field(4, 4 * usize::from(fields.le16(0)?))?;
    let mut at = 4 + list.len();
    for field in list.chunks(4) {
        if field[0] == DATA_STREAM_FIELD {
            return fields.le64(at);
        }
        at += usize::from(field.le16(2)?).next_multiple_of(8);
    }
    Ok(0)
}

/// UTF-8 that ends with a zero.
pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes.split(|byte| *byte == 0).next().unwrap_or_default()).into()
}
