//! The header before each entry, in all its variants.

use crate::model::entry::Kind;
use crate::model::error::{Damage, Result};

/// "General Format": the name of the entry that ends an archive.
pub const TRAILER: &[u8] = b"TRAILER!!!";
/// That of the new ASCII variants.
pub const LONGEST: usize = 110;

// "Old Binary Format", mode: the type of a file.
const TYPE_BITS: u32 = 0o170_000;
const PIPE: u32 = 0o010_000;
const CHARACTER_DEVICE: u32 = 0o020_000;
const FOLDER: u32 = 0o040_000;
const BLOCK_DEVICE: u32 = 0o060_000;
const FILE: u32 = 0o100_000;
const CONTIGUOUS_FILE: u32 = 0o110_000;
const SYMLINK: u32 = 0o120_000;
const SOCKET: u32 = 0o140_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variant {
    /// "New ASCII Format", or `newc`.
    New,
    /// "New CRC Format". Despite the name, its checksum is a plain sum of the bytes.
    NewWithSum,
    /// "Portable ASCII Format", or `odc`.
    Portable,
    /// "Old Binary Format".
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy)]
enum Field {
    Device,
    Inode,
    Mode,
    User,
    Group,
    Links,
    Modified,
    NameLen,
    Size,
    Sum,
    /// The number of a device that is itself the entry.
    Unused,
}

impl Variant {
    pub const ALL: [Self; 5] = [Self::New, Self::NewWithSum, Self::Portable, Self::LittleEndian, Self::BigEndian];

    pub fn of(head: &[u8]) -> Option<Self> {
        Self::ALL.into_iter().find(|variant| head.starts_with(variant.magic()))
    }

    fn magic(self) -> &'static [u8] {
        match self {
            Self::New => b"070701",
            Self::NewWithSum => b"070702",
            Self::Portable => b"070707",
            Self::LittleEndian => b"\xc7\x71",
            Self::BigEndian => b"\x71\xc7",
        }
    }

    /// What follows the magic, with the width of each in bytes. A device's major and minor number count as one.
    #[rustfmt::skip]
    fn fields(self) -> &'static [(Field, usize)] {
        use Field::*;
        match self {
            Self::New | Self::NewWithSum => &[
                (Inode, 8), (Mode, 8), (User, 8), (Group, 8), (Links, 8), (Modified, 8), (Size, 8), (Device, 16),
                (Unused, 16), (NameLen, 8), (Sum, 8),
            ],
            Self::Portable => &[
                (Device, 6), (Inode, 6), (Mode, 6), (User, 6), (Group, 6), (Links, 6), (Unused, 6), (Modified, 11),
                (NameLen, 6), (Size, 11),
            ],
            Self::LittleEndian | Self::BigEndian => &[
                (Device, 2), (Inode, 2), (Mode, 2), (User, 2), (Group, 2), (Links, 2), (Unused, 2), (Modified, 4),
                (NameLen, 2), (Size, 4),
            ],
        }
    }

    pub fn header_len(self) -> usize {
        self.magic().len() + self.fields().iter().map(|(_, width)| width).sum::<usize>()
    }

    /// Header and name together, and the content, each take a multiple of this.
    fn alignment(self) -> u64 {
        match self {
            Self::New | Self::NewWithSum => 4,
            Self::Portable => 1,
            Self::LittleEndian | Self::BigEndian => 2,
        }
    }

    fn number(self, field: &[u8]) -> Option<u64> {
        let in_digits = |radix: u32| {
            let add = |number: u64, byte: &u8| {
                Some(number * u64::from(radix) + u64::from(char::from(*byte).to_digit(radix)?))
            };
            field.iter().try_fold(0, add)
        };
        // In either byte order, the higher half of a long number comes first.
        let in_words = |word: fn([u8; 2]) -> u16| {
            Some(field.as_chunks().0.iter().fold(0, |number, bytes| number << 16 | u64::from(word(*bytes))))
        };
        match self {
            Self::New | Self::NewWithSum => in_digits(16),
            Self::Portable => in_digits(8),
            Self::LittleEndian => in_words(u16::from_le_bytes),
            Self::BigEndian => in_words(u16::from_be_bytes),
        }
    }
}

#[derive(Clone, Default)]
pub struct Header {
    pub device: u64,
    pub inode: u64,
    pub mode: u32,
    pub user: u32,
    pub group: u32,
    /// How many names the file had on its disk.
    pub links: u32,
    pub modified: u64,
    /// With the zero that ends the name.
    pub name_len: u64,
    pub size: u64,
    pub sum: Option<u32>,
    /// The next three count from the start of the header.
    pub name_start: u64,
    pub content_start: u64,
    pub end: u64,
}

impl Header {
    /// `bytes` has [`LONGEST`] or more, unless the file ends sooner.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let Some(variant) = Variant::of(bytes) else {
            let is_cut = Variant::ALL.iter().any(|variant| variant.magic().starts_with(bytes));
            return Err(if is_cut { Damage::CutShort } else { Damage::Header }.into());
        };
        let mut rest = bytes.get(variant.magic().len()..variant.header_len()).ok_or(Damage::CutShort)?;
        let mut header = Self::default();
        for (field, width) in variant.fields() {
            let number = rest.split_off(..*width).and_then(|field| variant.number(field)).ok_or(Damage::Header)?;
            match field {
                Field::Device => header.device = number,
                Field::Inode => header.inode = number,
                Field::Mode => header.mode = number as u32,
                Field::User => header.user = number as u32,
                Field::Group => header.group = number as u32,
                Field::Links => header.links = number as u32,
                Field::Modified => header.modified = number,
                Field::NameLen => header.name_len = number,
                Field::Size => header.size = number,
                Field::Sum if variant == Variant::NewWithSum => header.sum = Some(number as u32),
                Field::Sum | Field::Unused => {}
            }
        }
        header.name_start = variant.header_len() as u64;
        header.content_start = (header.name_start + header.name_len).next_multiple_of(variant.alignment());
        header.end = (header.content_start + header.size).next_multiple_of(variant.alignment());
        Ok(header)
    }

    pub fn kind(&self) -> Option<Kind> {
        kind_of(self.mode)
    }
}

/// `None` for what is no file at all, such as the access list that Solaris stores under its file's name.
pub fn kind_of(mode: u32) -> Option<Kind> {
    match mode & TYPE_BITS {
        0 | FILE | CONTIGUOUS_FILE => Some(Kind::File),
        FOLDER => Some(Kind::Dir),
        SYMLINK => Some(Kind::Symlink),
        PIPE | CHARACTER_DEVICE | BLOCK_DEVICE | SOCKET => Some(Kind::Special),
        _ => None,
    }
}

/// A name without the zero that ends it. Some writers add more zeros, to align the content.
pub fn name(stored: &[u8]) -> Option<&[u8]> {
    let (name, zeros) = stored.split_at(stored.iter().position(|byte| *byte == 0)?);
    (!name.is_empty() && zeros.iter().all(|byte| *byte == 0)).then_some(name)
}

/// Whether these bytes begin with a sound header and its name.
pub fn begins_entry(head: &[u8]) -> bool {
    let Ok(header) = Header::parse(head) else { return false };
    let stored = head[header.name_start as usize..].get(..header.name_len as usize);
    header.kind().is_some() && stored.and_then(name).is_some()
}

/// "New CRC Format": all the bytes are added up, and the lowest 32 bits are kept.
pub fn add_to_sum(sum: u32, bytes: &[u8]) -> u32 {
    bytes.iter().fold(sum, |sum, byte| sum.wrapping_add(u32::from(*byte)))
}

#[cfg(test)]
pub fn append_sample(archive: &mut Vec<u8>, variant: Variant, name: &[u8], content: &[u8]) {
    archive.extend(variant.magic());
    for &(field, width) in variant.fields() {
        let number = match field {
            Field::Mode => FILE | 0o644,
            Field::Links => 1,
            Field::NameLen => name.len() as u32 + 1,
            Field::Size => content.len() as u32,
            Field::Sum if variant == Variant::NewWithSum => add_to_sum(0, content),
            _ => 0,
        };
        let [a, b, c, d] = number.to_be_bytes();
        match variant {
            Variant::New | Variant::NewWithSum => archive.extend(format!("{number:0width$X}").bytes()),
            Variant::Portable => archive.extend(format!("{number:0width$o}").bytes()),
            Variant::LittleEndian => archive.extend(&[b, a, d, c][4 - width..]),
            Variant::BigEndian => archive.extend(&[a, b, c, d][4 - width..]),
        }
    }
    for bytes in [&[name, &[0]].concat(), content] {
        archive.extend(bytes);
        archive.resize(archive.len().next_multiple_of(variant.alignment() as usize), 0);
    }
}
