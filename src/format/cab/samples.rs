//! Cabinets for the conformance suite.

use std::io::Write;

use super::folder::{MSZIP_MARK, checksum};
use super::header::{FIXED_LEN, HAS_RESERVE, MAGIC};
use super::lzx;

#[derive(Clone, Copy)]
pub enum Form {
    Stored,
    MsZip,
    Lzx,
}

impl Form {
    pub const ALL: [Self; 3] = [Self::Stored, Self::MsZip, Self::Lzx];

    fn field(self) -> u16 {
        match self {
            Self::Stored => 0,
            Self::MsZip => 1,
            Self::Lzx => 15 << 8 | 3,
        }
    }

    fn pack(self, content: &[u8]) -> Vec<Vec<u8>> {
        let deflate = |block| {
            let mut encoder = flate2::write::DeflateEncoder::new(MSZIP_MARK.to_vec(), flate2::Compression::fast());
            encoder.write_all(block).unwrap();
            encoder.finish().unwrap()
        };
        match self {
            Self::Stored => content.chunks(lzx::FRAME).map(Vec::from).collect(),
            Self::MsZip => content.chunks(lzx::FRAME).map(deflate).collect(),
            Self::Lzx => lzx::sample::compress(content, 401),
        }
    }
}

/// One folder, and every kind of reserved area.
pub fn build(form: Form, files: &[(String, Vec<u8>)]) -> Vec<u8> {
    const RESERVED: [u8; 2] = [0; 2];
    let mut table = Vec::new();
    let mut content = Vec::new();
    for (path, bytes) in files {
        table.extend([bytes.len() as u32, content.len() as u32].map(u32::to_le_bytes).concat());
        table.extend([0, 0x52e4, 0x63c5, 0x20].map(u16::to_le_bytes).concat());
        table.extend(path.replace('/', "\\").bytes().chain([0]));
        content.extend(bytes);
    }
    let blocks = form.pack(&content);
    let mut data = Vec::new();
    for (packed, plain) in blocks.iter().zip(content.chunks(lzx::FRAME)) {
        let sizes = [packed.len() as u16, plain.len() as u16].map(u16::to_le_bytes).concat();
        data.extend([&(checksum(packed) ^ checksum(&sizes)).to_le_bytes(), &sizes[..], &RESERVED, packed].concat());
    }
    let files_start = FIXED_LEN + 4 + RESERVED.len() + 8 + RESERVED.len();
    let data_start = files_start + table.len();
    let mut cab = MAGIC.to_vec();
    cab.extend([data_start + data.len(), 0, files_start, 0].map(|field| (field as u32).to_le_bytes()).concat());
    cab.extend([0x103, 1, files.len() as u16, HAS_RESERVE, 0, 0].map(u16::to_le_bytes).concat());
    cab.extend([2, 0, 2, 2].iter().chain(&RESERVED));
    cab.extend((data_start as u32).to_le_bytes());
    cab.extend([blocks.len() as u16, form.field()].map(u16::to_le_bytes).concat());
    [&cab[..], &RESERVED, &table, &data].concat()
}
