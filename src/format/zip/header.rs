//! The local header (4.3.7) and the central one (4.3.12), which have most fields in common.

use std::io::{BufReader, Read};

use crate::disk::Input;
use crate::model::error::{Cause, Damage, Result};
use crate::runtime::progress::Control;

pub const LOCAL: &[u8; 4] = b"PK\x03\x04";
pub const CENTRAL: &[u8; 4] = b"PK\x01\x02";
pub const DESCRIPTOR: &[u8; 4] = b"PK\x07\x08";
pub const SIGNATURE_LEN: usize = LOCAL.len();
/// Without name and extra fields.
pub const LOCAL_LEN: usize = 30;
pub const CENTRAL_LEN: usize = 46;
/// Most local headers come whole with one read of this size.
const USUAL_LOCAL_LEN: usize = 512;

/// General purpose flags (4.4.4).
pub const ENCRYPTED: u16 = 1;
pub const HAS_DESCRIPTOR: u16 = 1 << 3;
pub const STRONG_ENCRYPTION: u16 = 1 << 6;
pub const UTF8: u16 = 1 << 11;

/// Methods (4.4.5).
pub const STORED: u16 = 0;
pub const DEFLATE: u16 = 8;
pub const AES: u16 = 99;

/// Extra fields (4.5, 4.6).
pub const ZIP64_FIELD: u16 = 1;
pub const NTFS_FIELD: u16 = 0x000a;
pub const PKWARE_UNIX_FIELD: u16 = 0x000d;
pub const TIME_FIELD: u16 = 0x5455;
pub const OLD_UNIX_FIELD: u16 = 0x5855;
pub const UNICODE_COMMENT_FIELD: u16 = 0x6375;
pub const UNICODE_PATH_FIELD: u16 = 0x7075;
pub const NARROW_OWNER_FIELD: u16 = 0x7855;
pub const OWNER_FIELD: u16 = 0x7875;
pub const AES_FIELD: u16 = 0x9901;
/// Room that Microsoft Office leaves for an entry to grow into.
pub const GROWTH_FIELD: u16 = 0xa220;
/// Marks a jar as one, and holds nothing.
pub const JAR_FIELD: u16 = 0xcafe;
/// Android's: the alignment of the entry's data in two bytes, then the zeros that bring it about.
pub const ALIGNMENT_FIELD: u16 = 0xd935;
/// Those that only align the data: zipalign's bare zeros, and the fields of USDZ, PyTorch, Apache and Android.
pub const PADDING_FIELDS: [u16; 5] = [0, 0x1986, 0x4246, 0xa11e, ALIGNMENT_FIELD];

pub const UNICODE_PATH_VERSION: u8 = 1;

/// In a 32-bit field, this value says that the real one is in the Zip64 field.
pub const WIDE: u64 = 0xffff_ffff;
pub const VERSION_ZIP64: u16 = 45;

/// An extra field begins with its ID and its length (4.5.1).
pub const FIELD_HEAD: usize = 4;

/// Which of an entry's two headers (4.3.7, 4.3.12).
#[derive(PartialEq, Eq)]
enum HeaderKind {
    Local,
    Central,
}

/// Little-endian numbers from the front of a slice. Past its end they are zero.
pub struct Fields<'a>(pub &'a [u8]);

impl Fields<'_> {
    fn take<const N: usize>(&mut self) -> [u8; N] {
        let (bytes, rest) = self.0.split_first_chunk().unwrap_or((&[0; N], &[]));
        self.0 = rest;
        *bytes
    }

    pub fn u16(&mut self) -> u16 {
        u16::from_le_bytes(self.take())
    }

    pub fn u32(&mut self) -> u32 {
        u32::from_le_bytes(self.take())
    }

    pub fn u64(&mut self) -> u64 {
        u64::from_le_bytes(self.take())
    }
}

/// The data of the AES field in WinZip's "AES Encryption Information": version, vendor, strength and the real method.
#[derive(Clone, Copy)]
pub struct AesField(pub [u8; 7]);

impl AesField {
    const VERSION_AT: usize = 0;
    const STRENGTH_AT: usize = 4;
    const METHOD_AT: usize = 5;

    /// AE-2 leaves the CRC out and relies on its own authentication code.
    pub fn keeps_crc(self) -> bool {
        self.0[Self::VERSION_AT] == 1
    }

    pub fn strength(self) -> u8 {
        self.0[Self::STRENGTH_AT]
    }

    pub fn method(self) -> u16 {
        Fields(&self.0[Self::METHOD_AT..]).u16()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Header {
    pub made_by: u16,
    pub needed: u16,
    pub flags: u16,
    pub method: u16,
    pub time: u16,
    pub date: u16,
    pub crc: u32,
    pub packed: u64,
    pub size: u64,
    pub disk: u32,
    pub internal: u16,
    pub external: u32,
    pub offset: u64,
    pub name: Vec<u8>,
    pub extra: Vec<u8>,
    pub comment: Vec<u8>,
    /// The sizes are in a Zip64 field, or are to be even if they turn out small.
    pub wide: bool,
}

/// The ID and the data of each field (4.5.1), as far as they are well formed.
pub fn extra_fields(mut extra: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        if extra.len() < FIELD_HEAD {
            return None;
        }
        let mut fields = Fields(extra);
        let id = fields.u16();
        let len = fields.u16();
        let (data, rest) = fields.0.split_at_checked(len.into())?;
        extra = rest;
        Some((id, data))
    })
}

pub fn push_field(extra: &mut Vec<u8>, id: u16, data: &[u8]) {
    extra.extend(id.to_le_bytes());
    extra.extend((data.len() as u16).to_le_bytes());
    extra.extend_from_slice(data);
}

fn read_into(source: &mut impl Read, buffer: &mut Vec<u8>, len: u16) -> Result<()> {
    buffer.resize(len.into(), 0);
    Ok(source.read_exact(buffer)?)
}

impl Header {
    pub fn field(&self, wanted: u16) -> Option<&[u8]> {
        extra_fields(&self.extra).find(|(id, _)| *id == wanted).map(|(_, data)| data)
    }

    /// Reads the fields from "version needed" to the lengths of name and extra fields, which it returns.
    fn read_common(&mut self, fields: &mut Fields) -> (u16, u16) {
        [self.needed, self.flags, self.method, self.time, self.date] = std::array::from_fn(|_| fields.u16());
        self.crc = fields.u32();
        self.packed = fields.u32().into();
        self.size = fields.u32().into();
        (fields.u16(), fields.u16())
    }

    /// Takes the values that did not fit from the Zip64 field (4.5.3).
    fn widen(&mut self, kind: HeaderKind) {
        let extra = std::mem::take(&mut self.extra);
        let field = extra_fields(&extra).find(|(id, _)| *id == ZIP64_FIELD);
        self.wide = field.is_some();
        if let Some(mut fields) = field.map(|(_, data)| Fields(data)) {
            let has_both =
                kind == HeaderKind::Local && fields.0.len() >= 16 && (self.size == WIDE || self.packed == WIDE);
            for value in [&mut self.size, &mut self.packed, &mut self.offset] {
                if (*value == WIDE || has_both) && fields.0.len() >= 8 {
                    *value = fields.u64();
                }
            }
            if self.disk == 0xffff {
                self.disk = fields.u32();
            }
        }
        self.extra = extra;
    }

    /// Reads over what `self` held, which spares allocations. Returns the header's length.
    pub fn read_central(&mut self, source: &mut impl Read) -> Result<u64> {
        let mut fixed = [0; CENTRAL_LEN];
        source.read_exact(&mut fixed)?;
        let mut fields = Fields(fixed.strip_prefix(CENTRAL).ok_or(Damage::Header)?);
        self.made_by = fields.u16();
        let (name, extra) = self.read_common(&mut fields);
        let comment = fields.u16();
        self.disk = fields.u16().into();
        self.internal = fields.u16();
        self.external = fields.u32();
        self.offset = fields.u32().into();
        read_into(source, &mut self.name, name)?;
        read_into(source, &mut self.extra, extra)?;
        read_into(source, &mut self.comment, comment)?;
        self.widen(HeaderKind::Central);
        Ok((CENTRAL_LEN + self.name.len() + self.extra.len() + self.comment.len()) as u64)
    }

    /// Returns the header's length.
    pub fn read_local(&mut self, source: &mut impl Read) -> Result<u64> {
        let mut fixed = [0; LOCAL_LEN];
        source.read_exact(&mut fixed)?;
        let (name, extra) = self.read_common(&mut Fields(fixed.strip_prefix(LOCAL).ok_or(Damage::Header)?));
        read_into(source, &mut self.name, name)?;
        read_into(source, &mut self.extra, extra)?;
        self.widen(HeaderKind::Local);
        Ok((LOCAL_LEN + self.name.len() + self.extra.len()) as u64)
    }

    /// The local header at `offset` and its length, or `None` if there is none.
    pub fn local_at(input: &Input, offset: u64, control: &Control) -> Result<Option<(Self, u64)>> {
        let mut header = Self::default();
        let mut source = BufReader::with_capacity(USUAL_LOCAL_LEN, input.reader(offset..input.len(), control));
        match header.read_local(&mut source) {
            Ok(len) => Ok(Some((header, len))),
            Err(error) if matches!(error.cause, Cause::Damaged(_)) => Ok(None),
            Err(error) => Err(error),
        }
    }

    fn has_wide_sizes(&self) -> bool {
        self.wide || self.size >= WIDE || self.packed >= WIDE
    }

    /// Writes the fields that [`Self::read_common`] reads, and returns the extra fields to go with them.
    fn write_common(&self, out: &mut Vec<u8>, wide_offset: Option<u64>) -> Vec<u8> {
        let sizes = self.has_wide_sizes().then_some([self.size, self.packed]);
        let wide: Vec<u8> = sizes.into_iter().flatten().chain(wide_offset).flat_map(u64::to_le_bytes).collect();
        let mut extra = Vec::new();
        if !wide.is_empty() {
            push_field(&mut extra, ZIP64_FIELD, &wide);
        }
        for (id, data) in extra_fields(&self.extra) {
            if id != ZIP64_FIELD && extra.len() + 4 + data.len() <= 0xffff {
                push_field(&mut extra, id, data);
            }
        }
        let needed = if wide.is_empty() { self.needed } else { self.needed.max(VERSION_ZIP64) };
        out.extend([needed, self.flags, self.method, self.time, self.date].into_iter().flat_map(u16::to_le_bytes));
        let [packed, size] = if sizes.is_some() { [WIDE; 2] } else { [self.packed, self.size] };
        out.extend([self.crc, packed as u32, size as u32].into_iter().flat_map(u32::to_le_bytes));
        out.extend([self.name.len() as u16, extra.len() as u16].into_iter().flat_map(u16::to_le_bytes));
        extra
    }

    pub fn write_local(&self, out: &mut Vec<u8>) {
        out.extend(LOCAL);
        let extra = self.write_common(out, None);
        out.extend(&self.name);
        out.extend(extra);
    }

    pub fn write_central(&self, out: &mut Vec<u8>) {
        out.extend(CENTRAL);
        out.extend(self.made_by.to_le_bytes());
        let extra = self.write_common(out, Some(self.offset).filter(|offset| *offset >= WIDE));
        out.extend([self.comment.len() as u16, 0, self.internal].into_iter().flat_map(u16::to_le_bytes));
        out.extend([self.external, self.offset.min(WIDE) as u32].into_iter().flat_map(u32::to_le_bytes));
        out.extend(&self.name);
        out.extend(extra);
        out.extend(&self.comment);
    }

    /// The record that follows the data where the flags promise one (4.3.9).
    pub fn write_descriptor(&self, out: &mut Vec<u8>) {
        let width = if self.has_wide_sizes() { 8 } else { 4 };
        out.extend(
            [
                DESCRIPTOR,
                &self.crc.to_le_bytes()[..],
                &self.packed.to_le_bytes()[..width],
                &self.size.to_le_bytes()[..width],
            ]
            .concat(),
        );
    }
}
