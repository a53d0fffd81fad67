//! File entries (4/14.9) and extended file entries (4/14.17): all about a file but its name.

use super::partition::{Address, Partitions};
use super::tag;
use crate::disk::Extent;
use crate::format::iso::content::Content;
use crate::format::iso::fields::{self, Fields};
use crate::format::iso::image::confine;
use crate::model::entry::{Kind, Owner, Time};
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;

const STRATEGY: usize = 20;
const FILE_TYPE: usize = 27;
const FLAGS: usize = 34;
const USER: usize = 36;
const GROUP: usize = 40;
const PERMISSIONS: usize = 44;
const LINKS: usize = 48;
const SIZE: usize = 56;
/// In an extended entry: the size together with that of all named streams.
const OBJECT_SIZE: usize = 64;
const STREAM_FOLDER: usize = 152;

/// The fields whose places differ between the two kinds of entry.
struct Layout {
    modified: usize,
    /// The length of the extended attributes. That of the allocation descriptors follows, and then both of those.
    lengths: usize,
}

const PLAIN: Layout = Layout { modified: 84, lengths: 168 };
const EXTENDED: Layout = Layout { modified: 92, lengths: 208 };

// The flags (4/14.6.8).
const ALLOCATION: u16 = 0b111;
const SHORT: u16 = 0;
const LONG: u16 = 1;
const EMBEDDED: u16 = 3;
const SPECIAL_BITS: u16 = 0b111 << 6;
const TRANSFORMED: u16 = 1 << 11;

// The top two bits of an extent's length (4/14.14.1.1). With the other two values it reads as zeros.
const RECORDED: u32 = 0;
const CONTINUATION: u32 = 3;

// An allocation extent descriptor (4/14.5).
const CONTINUED_LEN: usize = 20;
const CONTINUED: usize = 24;

/// On a disc that is written only once, the block after an entry may lead to a newer one (UDF, 6.6).
const CHAINED: u16 = 4096;
const NEWER_ENTRY: usize = 36;

/// UDF, 3.3.3.1
const NOBODY: u32 = u32::MAX;

pub struct File {
    pub file_type: u8,
    pub modified: Option<Time>,
    pub mode: Option<u16>,
    pub has_special_bits: bool,
    pub owner: Owner,
    pub links: u16,
    pub has_streams: bool,
    pub content: Content,
}

impl File {
    pub fn read(partitions: &Partitions, address: Address) -> Result<Self> {
        let (entry, start, partition) = newest_entry(partitions, address)?;
        let is_extended = tag::kind(&entry) == tag::EXTENDED_FILE_ENTRY;
        let layout = if is_extended { EXTENDED } else { PLAIN };
        let (flags, size) = (entry.u16_at(FLAGS), entry.u64_at(SIZE));
        let offset = (layout.lengths + 8).saturating_add(entry.u32_at(layout.lengths) as usize);
        let descriptors = field(&entry, offset, entry.u32_at(layout.lengths + 4))?;
        let content = match flags & (ALLOCATION | TRANSFORMED) {
            EMBEDDED if size > descriptors.len() as u64 => return Err(Damage::Header.into()),
            EMBEDDED => {
                let mut content = Content::default();
                content.push(Extent::At { start: start + offset as u64, len: size });
                content
            }
            SHORT => allocated(partitions, descriptors, Form::Short { partition }, size)?,
            LONG => allocated(partitions, descriptors, Form::Long, size)?,
            _ => return Err(Feature::Rare { format: "UDF" }.into()),
        };
        let known = |id| if id == NOBODY { 0 } else { id };
        Ok(Self {
            file_type: entry[FILE_TYPE],
            modified: time(&entry[layout.modified..]),
            mode: mode(entry.u32_at(PERMISSIONS), entry.u32_at(USER)),
            has_special_bits: flags & SPECIAL_BITS != 0,
            owner: Owner { user: known(entry.u32_at(USER)), group: known(entry.u32_at(GROUP)) },
            links: entry.u16_at(LINKS),
            has_streams: is_extended && entry.u32_at(STREAM_FOLDER) != 0 && entry.u64_at(OBJECT_SIZE) != size,
            content,
        })
    }

    /// 4/14.6.6. Type 249 is a file that must be played without pauses (UDF, 2.3.5.2).
    pub fn kind(&self) -> Option<Kind> {
        match self.file_type {
            4 => Some(Kind::Dir),
            0 | 5 | 249 => Some(Kind::File),
            6 | 7 | 9 | 10 => Some(Kind::Special),
            12 => Some(Kind::Symlink),
            _ => None,
        }
    }
}

/// With the byte of the image at which it lies, and its partition.
fn newest_entry(partitions: &Partitions, mut address: Address) -> Result<(Vec<u8>, u64, u16)> {
    loop {
        let (entry, start) = partitions.descriptor(address, &[tag::FILE_ENTRY, tag::EXTENDED_FILE_ENTRY])?;
        if entry.u16_at(STRATEGY) == CHAINED {
            let next = Address { block: address.block.saturating_add(1), ..address };
            if let Ok((indirect, _)) = confine(partitions.descriptor(next, &[tag::INDIRECT_ENTRY]))?
                && indirect.u32_at(NEWER_ENTRY) != 0
            {
                partitions.image.count(indirect.len())?;
                address = Address::of_long(&indirect[NEWER_ENTRY..]);
                continue;
            }
        }
        return Ok((entry, start, address.partition));
    }
}

fn field(descriptor: &[u8], offset: usize, len: u32) -> Result<&[u8]> {
    Ok(descriptor.get(offset..).and_then(|rest| rest.get(..len as usize)).ok_or(Damage::Header)?)
}

/// Of allocation descriptors (4/14.14).
#[derive(Clone, Copy)]
enum Form {
    /// They name blocks in the partition of their file entry.
    Short {
        partition: u16,
    },
    Long,
}

/// The first `size` bytes of the extents that these descriptors, and those that they lead to, describe (4/12).
fn allocated(partitions: &Partitions, first: &[u8], form: Form, size: u64) -> Result<Content> {
    let mut content = Content::default();
    let mut descriptors = first.to_vec();
    let mut offset = 0;
    let mut left = size;
    while left > 0 {
        let descriptor_len = if matches!(form, Form::Long) { 16 } else { 8 };
        let descriptor = field(&descriptors, offset, descriptor_len)?;
        partitions.image.count(descriptor.len())?;
        offset += descriptor.len();
        let address = match form {
            Form::Short { partition } => Address { partition, block: descriptor.u32_at(4) },
            Form::Long => Address::of_long(descriptor),
        };
        let (extent_type, len) = (descriptor.u32_at(0) >> 30, descriptor.u32_at(0) & (u32::MAX >> 2));
        let len = left.min(len.into());
        match extent_type {
            _ if len == 0 => return Err(Damage::Header.into()),
            CONTINUATION => {
                let (more, _) = partitions.descriptor(address, &[tag::ALLOCATION_EXTENT])?;
                partitions.image.count(more.len())?;
                descriptors = field(&more, CONTINUED, more.u32_at(CONTINUED_LEN))?.into();
                offset = 0;
                continue;
            }
            RECORDED => partitions.locate(address, len, &mut content)?,
            _ => content.push(Extent::Zeros { len }),
        }
        left -= len;
    }
    Ok(content)
}

/// Others, the group and the owner have five bits each, of which the lowest three are those of Unix (4/14.9.5).
fn mode(permissions: u32, user: u32) -> Option<u16> {
    let mode = (permissions & 0o7) | ((permissions >> 2) & 0o70) | ((permissions >> 4) & 0o700);
    // Writers that know no owners give all files the same permissions, which only say that a disc cannot be written.
    let is_of_the_disc = user == NOBODY && mode & 0o222 == 0;
    (mode != 0 && !is_of_the_disc).then_some(mode as u16)
}

/// 1/7.3. The zone is the low twelve bits of the first field, with a sign.
fn time(stamp: &[u8]) -> Option<Time> {
    let minutes_east = i32::from((stamp.u16_at(0) << 4).cast_signed() >> 4);
    let zone = match stamp.u16_at(0) >> 12 {
        0 => Some(0),
        _ => Some(minutes_east).filter(|minutes| minutes.abs() <= 1440),
    };
    let year = Some(stamp.u16_at(2).cast_signed()).filter(|year| *year > 0)?;
    fields::time(year, stamp.array_at(4), zone)
}
