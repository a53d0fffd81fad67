//! Files that macOS has compressed in place. The attribute `com.apple.decmpfs` has a header (xnu, `bsd/sys/decmpfs.h`)
//! and, for a small file, the data. A larger file is in its resource fork, in blocks that are each compressed alone.

use std::io::{self, Cursor, Read};

use super::fields::Fields;
use super::fork::Fork;
use super::methods::Packing;
use crate::disk::Input;
use crate::model::entry::Method;
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

pub const ATTRIBUTE_NAME: &str = "com.apple.decmpfs";
pub const HEADER_LEN: usize = 16;
const TYPE: usize = 4;
const SIZE: usize = 8;

const BLOCK: u64 = 64 << 10;
/// A file in an attribute is decoded as a whole. macOS puts none there that is larger than a block.
const LARGEST_INLINE: u64 = 64 << 20;
/// The one type whose stored data has no byte before it to say so.
const BARE: u32 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Attribute,
    ResourceFork,
}

#[derive(Clone, Copy)]
struct Header {
    kind: u32,
    size: u64,
}

impl Header {
    fn parse(bytes: &[u8]) -> Option<Self> {
        bytes.starts_with(b"fpmc").then_some(Self { kind: bytes.le32(TYPE).ok()?, size: bytes.le64(SIZE).ok()? })
    }

    fn scheme(self) -> Result<(Packing, Place)> {
        let packing = match self.kind {
            BARE | 9 | 10 => Packing::Stored,
            3 | 4 => Packing::Zlib,
            7 | 8 => Packing::Lzvn,
            11 | 12 => Packing::Lzfse,
            13 | 14 => return Err(Feature::Method(Method::Named(&"LZBITMAP")).into()),
            kind => return Err(Feature::MethodOf { format: "decmpfs", name: kind.to_string() }.into()),
        };
        Ok((packing, if self.kind.is_multiple_of(2) { Place::ResourceFork } else { Place::Attribute }))
    }
}

#[derive(Clone, Default)]
pub struct Attribute {
    /// `None` if it is missing or damaged.
    header: Option<Header>,
    value: Fork,
}

impl Attribute {
    /// `head` is the start of the value.
    pub fn new(head: &[u8], value: Fork) -> Self {
        Self { header: Header::parse(head), value }
    }

    fn scheme(&self) -> Option<(Packing, Place)> {
        self.header?.scheme().ok()
    }

    pub fn uses_resource_fork(&self) -> bool {
        matches!(self.scheme(), Some((_, Place::ResourceFork)))
    }
}

#[derive(Clone, Default)]
pub struct Compressed {
    pub attribute: Attribute,
    pub resource_fork: Fork,
}

impl Compressed {
    pub fn size(&self) -> u64 {
        self.attribute.header.map_or(0, |header| header.size)
    }

    pub fn method(&self) -> Method {
        self.attribute.scheme().map_or(Method::Named(&"decmpfs"), |(packing, _)| packing.method())
    }

    /// Where the compressed bytes are.
    pub fn fork(&self) -> &Fork {
        if self.attribute.uses_resource_fork() { &self.resource_fork } else { &self.attribute.value }
    }

    pub fn open(&self, volume: &Input, control: &Control) -> Result<Box<dyn Read + Send>> {
        let header = self.attribute.header.ok_or(Damage::Header)?;
        let (packing, place) = header.scheme()?;
        let fork = self.fork().open(volume);
        if header.size == 0 {
            return Ok(Box::new(io::empty()));
        }
        if place == Place::ResourceFork {
            return Ok(Box::new(Blocks::new(fork, packing, header.size, control)?));
        }
        if header.size.max(fork.len()) > LARGEST_INLINE {
            return Err(Feature::Rare { format: "decmpfs" }.into());
        }
        let packed = fork.bytes(HEADER_LEN as u64, LARGEST_INLINE as usize, control)?;
        let decoded = if header.kind == BARE { packed } else { decode(packing, packed, header.size, control)? };
        Ok(Box::new(Cursor::new(decoded)))
    }
}

/// A block that would not shrink is stored behind a byte with which no compressed one begins.
fn decode(packing: Packing, mut packed: Vec<u8>, len: u64, control: &Control) -> Result<Vec<u8>> {
    let first = *packed.first().ok_or(Damage::Data)?;
    let is_stored = match packing {
        Packing::Zlib => first & 0x0f == 0x0f,
        Packing::Lzvn => first == 0x06,
        Packing::Lzfse => first == 0xff,
        _ => true,
    };
    if is_stored {
        packed.remove(0);
        return Packing::Stored.decode(packed, len as usize, control);
    }
    packing.decode(packed, len as usize, control)
}

/// The list of blocks in a resource fork.
#[derive(Clone, Copy)]
enum Index {
    /// For zlib, the fork is a classic one. Its one resource begins here, with a count and then each block's offset in
    /// the resource and length.
    Resource(u64),
    /// Otherwise the fork begins with the offset of each block, and that of the end.
    Offsets,
}

struct Blocks {
    fork: Input,
    packing: Packing,
    index: Index,
    size: u64,
    next: u64,
    current: Cursor<Vec<u8>>,
    control: Control,
}

impl Blocks {
    fn new(fork: Input, packing: Packing, size: u64, control: &Control) -> Result<Self> {
        let head = fork.bytes(0, 4, control)?;
        let (index, count) = if packing == Packing::Zlib {
            // The resource follows its length.
            let start = u64::from(head.be32(0)?) + 4;
            (Index::Resource(start), fork.bytes(start, 4, control)?.le32(0)?)
        } else {
            (Index::Offsets, (head.le32(0)? / 4).saturating_sub(1))
        };
        if u64::from(count) < size.div_ceil(BLOCK) {
            return Err(Damage::Undersized.into());
        }
        Ok(Self { fork, packing, index, size, next: 0, current: Cursor::default(), control: control.clone() })
    }

    fn decode(&self, number: u64) -> Result<Vec<u8>> {
        let pair_at = |at| -> Result<(u64, u64)> {
            let pair = self.fork.bytes(at, 8, &self.control)?;
            Ok((pair.le32(0)?.into(), pair.le32(4)?.into()))
        };
        let (start, len) = match self.index {
            Index::Resource(resource) => pair_at(resource + 4 + 8 * number).map(|(at, len)| (resource + at, len))?,
            Index::Offsets => pair_at(4 * number).map(|(start, end)| (start, end.saturating_sub(start)))?,
        };
        if len > 2 * BLOCK {
            return Err(Damage::Data.into());
        }
        let packed = self.fork.bytes(start, len as usize, &self.control)?;
        decode(self.packing, packed, BLOCK.min(self.size - number * BLOCK), &self.control)
    }
}

impl Read for Blocks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let is_used_up = self.current.position() == self.current.get_ref().len() as u64;
        if is_used_up && self.next * BLOCK < self.size {
            self.current = Cursor::new(self.decode(self.next)?);
            self.next += 1;
        }
        self.current.read(buffer)
    }
}
