//! The tables at the start of one cabinet: its header, its folders and its files.

use std::io::{BufRead, BufReader, Read};
use std::ops::Range;

use crate::disk::Input;
use crate::format::little_endian::Fields;
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

/// The signature and the reserved field after it.
pub const MAGIC: &[u8] = b"MSCF\0\0\0\0";
pub const FIXED_LEN: usize = 36;
const MAJOR_VERSION: u8 = 1;
const HAS_PREVIOUS: u16 = 1;
const HAS_NEXT: u16 = 2;
pub const HAS_RESERVE: u16 = 4;
/// Far more than the 256 bytes that are allowed. Up to here, a name past the limit for paths fails only its own entry.
const LONGEST_NAME: u64 = 64 << 10;
/// How Authenticode begins the header's reserved area. The place and the length of the signature follow.
const SIGNED: &[u8] = b"\0\0\x10\0";

/// CFHEADER (2.1).
pub struct Header {
    /// Without a signature.
    pub len: u64,
    folders_start: u64,
    files_start: u64,
    folder_count: u16,
    file_count: u16,
    set: u16,
    number: u16,
    folder_reserve: u8,
    pub block_reserve: u8,
    pub signature: Option<Range<u64>>,
    /// The file names of its neighbours in a set.
    pub previous: Option<Vec<u8>>,
    pub next: Option<Vec<u8>>,
}

/// CFFOLDER (2.2).
pub struct FolderRecord {
    pub start: u64,
    pub block_count: u16,
    pub compression: u16,
}

/// CFFILE (2.3).
pub struct FileRecord {
    pub len: u32,
    /// In the folder's decoded bytes.
    pub offset: u32,
    pub folder: u16,
    pub date: u16,
    pub time: u16,
    pub attributes: u16,
    pub name: Vec<u8>,
}

pub struct Tables {
    pub folders: Vec<FolderRecord>,
    pub files: Vec<FileRecord>,
    /// Of the header and both tables.
    pub len: u64,
}

/// Where the first cabinet in these bytes begins. A program that unpacks one has the signature in its code too.
pub fn find(bytes: &[u8]) -> Option<usize> {
    let is_plausible = |header: Header| {
        header.folder_count > 0 && header.file_count > 0 && (FIXED_LEN as u64..header.len).contains(&header.files_start)
    };
    memchr::memmem::find_iter(bytes, MAGIC)
        .find(|at| Header::fixed(&bytes[*at..]).is_ok_and(|(it, _)| is_plausible(it)))
}

/// The length of the cabinet that these bytes begin, or 0.
pub fn declared_len(bytes: &[u8]) -> u64 {
    Header::fixed(bytes).map_or(0, |(header, _)| header.len)
}

impl Header {
    /// The fields that are always there, and the flags that say which others follow.
    fn fixed(bytes: &[u8]) -> Result<(Self, u16)> {
        let mut fields = Fields(bytes.get(..FIXED_LEN).ok_or(Damage::CutShort)?);
        let magic = fields.bytes(MAGIC.len())?;
        let len = fields.u32()?.into();
        let _reserved = fields.u32()?;
        let files_start = fields.u32()?.into();
        let _reserved = fields.u32()?;
        let [_minor, major] = fields.array()?;
        if magic != MAGIC || major != MAJOR_VERSION || len < FIXED_LEN as u64 {
            return Err(Damage::Header.into());
        }
        let folder_count = fields.u16()?;
        let file_count = fields.u16()?;
        let flags = fields.u16()?;
        let header = Self {
            len,
            folders_start: FIXED_LEN as u64,
            files_start,
            folder_count,
            file_count,
            set: fields.u16()?,
            number: fields.u16()?,
            folder_reserve: 0,
            block_reserve: 0,
            signature: None,
            previous: None,
            next: None,
        };
        Ok((header, flags))
    }

    pub fn read(input: &Input, start: u64, control: &Control) -> Result<Self> {
        let mut source = Source::at(input, start, control);
        let (mut header, flags) = Self::fixed(&source.bytes(FIXED_LEN)?)?;
        if flags & HAS_RESERVE != 0 {
            let [low, high, folder_reserve, block_reserve] = Fields(&source.bytes(4)?).array()?;
            header.folder_reserve = folder_reserve;
            header.block_reserve = block_reserve;
            header.signature = signature_in(&source.bytes(u16::from_le_bytes([low, high]).into())?);
        }
        if flags & HAS_PREVIOUS != 0 {
            header.previous = Some(source.name()?);
            let _disk = source.name()?;
        }
        if flags & HAS_NEXT != 0 {
            header.next = Some(source.name()?);
            let _disk = source.name()?;
        }
        header.folders_start = source.taken;
        Ok(header)
    }

    pub fn follows(&self, earlier: &Self) -> bool {
        self.set == earlier.set && earlier.number.checked_add(1) == Some(self.number)
    }

    /// `start` is that of the header.
    pub fn tables(&self, input: &Input, start: u64, control: &Control) -> Result<Tables> {
        let mut source = Source::at(input, start + self.folders_start, control);
        let mut folders = Vec::new();
        for _ in 0..self.folder_count {
            let record = source.bytes(8 + usize::from(self.folder_reserve))?;
            let mut fields = Fields(&record);
            folders.push(FolderRecord {
                start: fields.u32()?.into(),
                block_count: fields.u16()?,
                compression: fields.u16()?,
            });
        }
        let folders_end = self.folders_start + source.taken;
        let mut source = Source::at(input, start + self.files_start, control);
        let mut files = Vec::new();
        for _ in 0..self.file_count {
            let record = source.bytes(16)?;
            let mut fields = Fields(&record);
            files.push(FileRecord {
                len: fields.u32()?,
                offset: fields.u32()?,
                folder: fields.u16()?,
                date: fields.u16()?,
                time: fields.u16()?,
                attributes: fields.u16()?,
                name: source.name()?,
            });
        }
        if self.files_start < folders_end || self.files_start + source.taken > self.len {
            return Err(Damage::Header.into());
        }
        Ok(Tables { folders, files, len: folders_end + source.taken })
    }
}

fn signature_in(reserved: &[u8]) -> Option<Range<u64>> {
    let mut fields = Fields(reserved.strip_prefix(SIGNED)?);
    let start = u64::from(fields.u32().ok()?);
    Some(start..start + u64::from(fields.u32().ok()?))
}

/// Records in a row.
struct Source {
    reader: Box<dyn BufRead>,
    taken: u64,
}

impl Source {
    fn at(input: &Input, start: u64, control: &Control) -> Self {
        Self { reader: Box::new(BufReader::new(input.reader(start..input.len(), control))), taken: 0 }
    }

    fn bytes(&mut self, len: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; len];
        self.reader.read_exact(&mut bytes)?;
        self.taken += len as u64;
        Ok(bytes)
    }

    fn name(&mut self) -> Result<Vec<u8>> {
        let mut name = Vec::new();
        let len = (&mut self.reader).take(LONGEST_NAME).read_until(0, &mut name)? as u64;
        self.taken += len;
        match name.pop() {
            Some(0) => Ok(name),
            _ if len == LONGEST_NAME => Err(Damage::Header.into()),
            _ => Err(Damage::CutShort.into()),
        }
    }
}
