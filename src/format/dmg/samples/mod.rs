//! Builds images for the tests, since Debian has no tool that writes a dmg or fills an APFS volume.

pub mod apfs;
pub mod disks;
pub mod hfs;
pub mod udif;

use std::io::{Read, Write};

use super::methods::Packing;

/// Of every file, in seconds since 1970.
pub const MODIFIED: i64 = 1_600_000_000;

#[derive(Clone)]
pub enum Item {
    Folder,
    File(Vec<u8>),
    /// Each of its blocks is an extent. In APFS, one of zeros is a hole.
    Scattered(Vec<u8>),
    /// With the number of a decmpfs type.
    Compressed(u32, Vec<u8>),
    WithResourceFork(Vec<u8>),
    WithAttribute(Vec<u8>),
    Symlink(&'static str),
    /// To the earlier item of this path.
    HardLink(&'static str),
}

pub type Items = Vec<(String, Item)>;

pub fn all(files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
    let plain: Items = files.iter().map(|(path, content)| (path.clone(), Item::File(content.clone()))).collect();
    let kinds = [3, 8, 11].into_iter().cycle();
    let compressed =
        files.iter().zip(kinds).map(|((path, data), kind)| (path.clone(), Item::Compressed(kind, data.clone())));
    let hfs = hfs::volume(&plain);
    let apfs = apfs::container(&[("one", &plain)]);
    let packings = [Packing::Zlib, Packing::Stored, Packing::Adc, Packing::Lzfse];
    vec![
        udif::image(&[&disks::with_guid_table(&[&hfs])], &packings, udif::Map::Plist),
        udif::image(&[&apfs], &[Packing::Zlib], udif::Map::ResourceFork),
        hfs::volume(&compressed.collect()),
        apfs,
    ]
}

/// An item with its number and its folder's.
pub struct Placed {
    pub folder: u64,
    pub name: String,
    pub number: u64,
    pub item: Item,
    /// For a hard link, the number of its target.
    pub target: Option<u64>,
}

/// Numbers the items from 20 on, and adds the folders above them.
pub fn place(items: &Items) -> Vec<Placed> {
    let mut placed = Vec::new();
    let mut numbers = std::collections::HashMap::new();
    for (path, item) in items {
        let mut folder = super::tree::ROOT;
        let names: Vec<_> = path.split('/').filter(|name| !name.is_empty()).collect();
        for depth in 0..names.len() {
            let item = if depth + 1 == names.len() { item.clone() } else { Item::Folder };
            let target = if let Item::HardLink(target) = item { Some(numbers[target]) } else { None };
            folder = *numbers.entry(names[..=depth].join("/")).or_insert_with(|| {
                let number = 20 + placed.len() as u64;
                placed.push(Placed { folder, name: names[depth].into(), number, item, target });
                number
            });
        }
    }
    placed
}

impl Item {
    pub fn mode(&self) -> u16 {
        match self {
            Self::Folder => 0o040_755,
            Self::Symlink(_) => 0o120_755,
            _ => 0o100_750,
        }
    }
}

pub fn put(record: &mut [u8], at: usize, bytes: impl AsRef<[u8]>) {
    record[at..][..bytes.as_ref().len()].copy_from_slice(bytes.as_ref());
}

pub fn pack(packing: Packing, data: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    match packing {
        Packing::Stored => packed.extend(data),
        Packing::Adc => {
            for run in data.chunks(64) {
                if run.len() > 4 && run.iter().all(|byte| *byte == run[0]) {
                    packed.extend([0x80, run[0], 0x40 + (run.len() - 5) as u8, 0, 0]);
                } else {
                    packed.push(0x7f + run.len() as u8);
                    packed.extend(run);
                }
            }
        }
        Packing::Zlib => {
            flate2::read::ZlibEncoder::new(data, flate2::Compression::default()).read_to_end(&mut packed).unwrap();
        }
        Packing::Bzip2 => {
            bzip2::read::BzEncoder::new(data, bzip2::Compression::fast()).read_to_end(&mut packed).unwrap();
        }
        Packing::Xz => {
            let mut encoder = liblzma::write::XzEncoder::new(&mut packed, 0);
            encoder.write_all(data).unwrap();
            encoder.finish().unwrap();
        }
        Packing::Lzfse => {
            lzfse_rust::encode_bytes(data, &mut packed).unwrap();
        }
        Packing::Lzvn => {
            // The encoder chooses LZVN for a little text. Anything else is written as literals.
            for little in data.chunks(4096) {
                match &pack(Packing::Lzfse, little)[..] {
                    framed if framed.starts_with(b"bvxn") => packed.extend(&framed[12..framed.len() - 12]),
                    _ => packed.extend(little.chunks(15).flat_map(|run| [&[0xe0 + run.len() as u8], run].concat())),
                }
            }
            packed.extend([6, 0, 0, 0, 0, 0, 0, 0]);
        }
    }
    packed
}

/// The attribute and the resource fork of a compressed file. Every second block is stored.
pub fn decmpfs(kind: u32, data: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let (packing, stored_mark) = match kind {
        3 | 4 => (Packing::Zlib, 0xff),
        7 | 8 => (Packing::Lzvn, 0x06),
        11 | 12 => (Packing::Lzfse, 0xff),
        _ => (Packing::Stored, 0xcc),
    };
    let block = |(number, data): (usize, &[u8])| {
        if number % 2 == 1 || packing == Packing::Stored {
            [&[stored_mark], data].concat()
        } else {
            pack(packing, data)
        }
    };
    let blocks: Vec<_> = data.chunks(64 << 10).enumerate().map(block).collect();
    let header = [&b"fpmc"[..], &kind.to_le_bytes(), &(data.len() as u64).to_le_bytes()].concat();
    if kind % 2 == 1 {
        return ([header, blocks.concat()].concat(), Vec::new());
    }
    let count = blocks.len() as u32;
    let mut index = if kind == 4 { vec![count] } else { vec![] };
    let mut offset = if kind == 4 { 4 + 8 * count } else { 4 + 4 * count };
    for block in &blocks {
        index.push(offset);
        index.extend((kind == 4).then_some(block.len() as u32));
        offset += block.len() as u32;
    }
    index.extend((kind != 4).then_some(offset));
    let body = [index.into_iter().flat_map(u32::to_le_bytes).collect(), blocks.concat()].concat();
    (header, if kind == 4 { udif::resource_fork(b"cmpf", &[body]) } else { body })
}
