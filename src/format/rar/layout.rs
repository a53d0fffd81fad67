//! The few things that are read from a rar's bytes here, because `rars` does not show them.
//!
//! Quoted headings are those of RARLAB's "RAR 5.0 archive format". rar 4 stands for the format of versions 1.5 to 4,
//! which the `technote.txt` of those versions describes.

use std::ops::Range;

use super::MAGIC;
use crate::disk::Input;
use crate::disk::part_names::PartName;
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

/// "RAR 5.0 signature", and rar 4's marker block.
const RAR5_SIGNATURE: &[u8] = b"Rar!\x1a\x07\x01\x00";
const RAR4_SIGNATURE: &[u8] = b"Rar!\x1a\x07\x00";

// "General archive block format": header types and flags.
const MAIN_HEADER: u64 = 1;
const ENCRYPTION_HEADER: u64 = 4;
const HAS_EXTRA_AREA: u64 = 0x01;
const HAS_DATA_AREA: u64 = 0x02;
/// In the main header's flags of both formats.
const IS_VOLUME: u64 = 0x01;

const RAR4_MAIN_HEADER: u8 = 0x73;
/// Its length without the comment that early versions put inside, which its checksum leaves out.
const RAR4_MAIN_LEN: usize = 13;
const RAR4_HAS_COMMENT: u16 = 0x0002;
const RAR4_ENCRYPTED_HEADERS: u16 = 0x0080;
const RAR4_HAS_DATA: u16 = 0x8000;

/// A first header holds at most the archive's own name. A signature that claims more is a false one.
const FIRST_HEADER_BYTES: usize = 16 << 10;
/// Enough for the fields that all headers begin with.
const COMMON_BYTES: usize = 64;

/// Takes fields from the front of some bytes. `None` means that they ended.
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    /// "Data types": a vint has seven bits in each of up to ten bytes, lowest first.
    pub fn number(&mut self) -> Option<u64> {
        let last = self.0.iter().take(10).position(|byte| byte & 0x80 == 0)?;
        Some(self.bytes(last + 1)?.iter().rev().fold(0, |value, byte| value << 7 | u64::from(byte & 0x7f)))
    }

    pub fn bytes(&mut self, len: usize) -> Option<&'a [u8]> {
        self.0.split_off(..len)
    }

    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.bytes(N)?.try_into().ok()
    }
}

/// "General archive block format".
struct Rar5Block<'a> {
    crc: u32,
    kind: u64,
    header_len: u64,
    data_len: u64,
    /// Those of its kind.
    fields: Fields<'a>,
}

impl<'a> Rar5Block<'a> {
    fn parse(bytes: &'a [u8]) -> Option<Self> {
        let mut fields = Fields(bytes);
        let crc = u32::from_le_bytes(fields.array()?);
        let header_len = fields.number()?.checked_add((bytes.len() - fields.0.len()) as u64)?;
        let kind = fields.number()?;
        let flags = fields.number()?;
        if flags & HAS_EXTRA_AREA != 0 {
            fields.number()?;
        }
        let data_len = if flags & HAS_DATA_AREA != 0 { fields.number()? } else { 0 };
        Some(Self { crc, kind, header_len, data_len, fields })
    }
}

struct Rar4Block {
    crc: u16,
    kind: u8,
    flags: u16,
    header_len: u16,
    data_len: u32,
}

impl Rar4Block {
    fn parse(bytes: &[u8]) -> Option<Self> {
        let mut fields = Fields(bytes);
        let crc = u16::from_le_bytes(fields.array()?);
        let [kind] = fields.array()?;
        let flags = u16::from_le_bytes(fields.array()?);
        let header_len = u16::from_le_bytes(fields.array()?);
        let data_len = if flags & RAR4_HAS_DATA != 0 { u32::from_le_bytes(fields.array()?) } else { 0 };
        Some(Self { crc, kind, flags, header_len, data_len })
    }
}

/// "Archive encryption header": what the key of the other headers is made from.
#[derive(Clone, Copy)]
pub struct KeyRecipe {
    pub rounds_log: u8,
    pub salt: [u8; 16],
}

/// What the first header of a volume says.
#[derive(Clone, Copy)]
pub enum Start {
    Rar4 { is_volume: bool, hides_names: bool },
    Rar5 { is_volume: bool },
    Rar5Encrypted(KeyRecipe),
}

impl Start {
    /// Fails with damage, and reads little, unless a signature and a sound header lie at `offset`.
    pub fn read(input: &Input, offset: u64, control: &Control) -> Result<Self> {
        let head = input.bytes(offset, RAR5_SIGNATURE.len() + COMMON_BYTES, control)?;
        let covered = |signature: &[u8], range: Range<usize>| {
            if range.end > FIRST_HEADER_BYTES || range.is_empty() {
                return Err(Damage::Header.into());
            }
            let mut bytes = vec![0; range.len()];
            input.read_exact_at(&mut bytes, offset + (signature.len() + range.start) as u64, control)?;
            Result::Ok(crc32fast::hash(&bytes))
        };
        let start = if let Some(header) = head.strip_prefix(RAR5_SIGNATURE) {
            let block = Rar5Block::parse(header).ok_or(Damage::CutShort)?;
            let crc = block.crc;
            let len = usize::try_from(block.header_len).unwrap_or(usize::MAX);
            match Self::of_rar5(block) {
                Some(start) => (covered(RAR5_SIGNATURE, size_of_val(&crc)..len)? == crc).then_some(start),
                None if header.len() < len.min(COMMON_BYTES) => return Err(Damage::CutShort.into()),
                None => None,
            }
        } else if let Some(header) = head.strip_prefix(RAR4_SIGNATURE) {
            let Rar4Block { crc, kind, flags, header_len, .. } = Rar4Block::parse(header).ok_or(Damage::CutShort)?;
            let len = if flags & RAR4_HAS_COMMENT != 0 { RAR4_MAIN_LEN } else { header_len.into() };
            let is_sound = kind == RAR4_MAIN_HEADER && covered(RAR4_SIGNATURE, size_of_val(&crc)..len)? as u16 == crc;
            let is_volume = u64::from(flags) & IS_VOLUME != 0;
            is_sound.then_some(Self::Rar4 { is_volume, hides_names: flags & RAR4_ENCRYPTED_HEADERS != 0 })
        } else if RAR5_SIGNATURE.starts_with(&head) {
            return Err(Damage::CutShort.into());
        } else {
            None
        };
        Ok(start.ok_or(Damage::Header)?)
    }

    fn of_rar5(Rar5Block { kind, mut fields, .. }: Rar5Block) -> Option<Self> {
        match kind {
            MAIN_HEADER => Some(Self::Rar5 { is_volume: fields.number()? & IS_VOLUME != 0 }),
            ENCRYPTION_HEADER => {
                let _version = fields.number()?;
                let _flags = fields.number()?;
                let [rounds_log] = fields.array()?;
                Some(Self::Rar5Encrypted(KeyRecipe { rounds_log, salt: fields.array()? }))
            }
            _ => None,
        }
    }

    /// Where the last block ends that a cut has left whole. Encrypted headers cannot be followed this way.
    pub fn whole_blocks_end(self, input: &Input, range: &Range<u64>, control: &Control) -> Result<u64> {
        let is_rar4 = matches!(self, Self::Rar4 { .. });
        let block_len = |head: &[u8]| {
            if is_rar4 {
                Rar4Block::parse(head).map(|block| u64::from(block.header_len) + u64::from(block.data_len))
            } else {
                Rar5Block::parse(head).and_then(|block| block.header_len.checked_add(block.data_len))
            }
        };
        let mut end = range.start + if is_rar4 { RAR4_SIGNATURE } else { RAR5_SIGNATURE }.len() as u64;
        while let Some(len) = block_len(&input.bytes(end, COMMON_BYTES, control)?)
            && len > 0
            && end.saturating_add(len) <= range.end
        {
            end += len;
        }
        Ok(end)
    }
}

/// Whether the main header says that this is one of several volumes.
pub fn is_volume(input: &Input, control: &Control) -> Result<bool> {
    let is_named_so = || input.files().any(|(path, _)| PartName::of(path).is_some_and(|name| name.is_marked));
    match Start::read(input, 0, control) {
        Ok(Start::Rar4 { is_volume, .. } | Start::Rar5 { is_volume }) => Ok(is_volume),
        // The main header is encrypted or damaged, so only the name can tell.
        Ok(Start::Rar5Encrypted(_)) => Ok(is_named_so()),
        Err(error) if super::is_damage(&error) => Ok(input.bytes(0, MAGIC.len(), control)? == MAGIC && is_named_so()),
        Err(error) => Err(error),
    }
}
