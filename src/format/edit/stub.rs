//! What the program before a self-extractor says about the bytes after it.

use std::ops::Range;

use crate::disk::Input;
use crate::model::error::Result;
use crate::runtime::progress::Control;

/// A program's headers lie within this.
const HEAD: u64 = 64 << 10;

/// Microsoft's "PE Format". The first offset is in the file, and leads to the signature that the next three follow.
const PE_SIGNATURE_POINTER: usize = 0x3c;
const PE_SECTION_COUNT: usize = 6;
const PE_OPTIONAL_HEADER_LEN: usize = 20;
const PE_OPTIONAL_HEADER: usize = 24;
/// "Optional Header": the magic for 64 bits, and where the count of data directories is for 32 and for 64.
const PE32_PLUS: u64 = 0x20b;
const PE32_DIRECTORY_COUNT: usize = 92;
const PE32_PLUS_DIRECTORY_COUNT: usize = 108;
/// "Optional Header Data Directories": each is an offset and a size, and this one is the certificate table.
const CERTIFICATES: usize = 4;
/// "Section Table".
const SECTION_LEN: usize = 40;
const SECTION_RAW_SIZE: usize = 16;
const SECTION_RAW_OFFSET: usize = 20;

/// The ELF header: its class, and `e_shoff` for 32 and for 64 bits.
const ELF_CLASS: usize = 4;
const ELF32_SECTION_TABLE: usize = 0x20;
const ELF64_SECTION_TABLE: usize = 0x28;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stub {
    /// There is none, or it takes no notice of the archive.
    Indifferent,
    /// Its Authenticode signature covers the whole file.
    Signed,
    /// The archive is a part of the program, which would break if what follows it moved.
    Encloses,
}

impl Stub {
    /// Of the archive that takes `extent` of the input.
    pub fn of(input: &Input, extent: &Range<u64>, control: &Control) -> Result<Self> {
        let head = Head(input.bytes(0, extent.start.min(HEAD) as usize, control)?);
        let after = extent.end..input.len() + 1;
        let stub = match &head.0[..] {
            [b'M', b'Z', ..] => head.windows_program(&after),
            [0x7f, b'E', b'L', b'F', ..] => head.elf_program(&after),
            _ => None,
        };
        Ok(stub.unwrap_or(Self::Indifferent))
    }
}

struct Head(Vec<u8>);

impl Head {
    /// A little-endian number of `len` bytes.
    fn number(&self, at: usize, len: usize) -> Option<u64> {
        Some(self.0.get(at..)?.get(..len)?.iter().rev().fold(0, |value, byte| value << 8 | u64::from(*byte)))
    }

    fn windows_program(&self, after: &Range<u64>) -> Option<Stub> {
        let signature = self.number(PE_SIGNATURE_POINTER, 4)? as usize;
        if !self.0.get(signature..)?.starts_with(b"PE\0\0") {
            return None;
        }
        let optional = signature + PE_OPTIONAL_HEADER;
        let sections = optional + self.number(signature + PE_OPTIONAL_HEADER_LEN, 2)? as usize;
        let section_end = |section: u64| {
            let at = sections + section as usize * SECTION_LEN;
            Some(self.number(at + SECTION_RAW_OFFSET, 4)? + self.number(at + SECTION_RAW_SIZE, 4)?)
        };
        if (0..self.number(signature + PE_SECTION_COUNT, 2)?).filter_map(section_end).any(|end| after.contains(&end)) {
            return Some(Stub::Encloses);
        }
        let is_wide = self.number(optional, 2)? == PE32_PLUS;
        let count_at = optional + if is_wide { PE32_PLUS_DIRECTORY_COUNT } else { PE32_DIRECTORY_COUNT };
        let size_at = count_at + 4 + CERTIFICATES * 8 + 4;
        (self.number(count_at, 4)? > CERTIFICATES as u64 && self.number(size_at, 4)? > 0).then_some(Stub::Signed)
    }

    fn elf_program(&self, after: &Range<u64>) -> Option<Stub> {
        let table = match self.0.get(ELF_CLASS)? {
            1 => self.number(ELF32_SECTION_TABLE, 4)?,
            _ => self.number(ELF64_SECTION_TABLE, 8)?,
        };
        after.contains(&table).then_some(Stub::Encloses)
    }
}
