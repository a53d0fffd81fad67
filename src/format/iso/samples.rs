//! Small images for tests, made by hand.

use std::collections::BTreeMap;
use std::io::Write;

use super::descriptors::{SECTOR, SYSTEM_AREA};
use super::zisofs;

#[derive(Default)]
pub struct Node<'a> {
    /// `None` for a folder.
    pub content: Option<&'a [u8]>,
    pub children: BTreeMap<&'a str, Self>,
}

impl<'a> Node<'a> {
    pub fn root(files: &'a [(String, Vec<u8>)]) -> Self {
        let mut root = Self::default();
        for (path, content) in files {
            let names = path.split('/').filter(|name| !name.is_empty());
            names.fold(&mut root, |node, name| node.children.entry(name).or_default()).content = Some(content);
        }
        root
    }
}

pub fn put(bytes: &mut [u8], offset: usize, value: impl AsRef<[u8]>) {
    bytes[offset..][..value.as_ref().len()].copy_from_slice(value.as_ref());
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extension {
    /// With its entries in continuation areas, and zisofs.
    RockRidge,
    /// With files in two sections.
    Joliet,
}

/// `None` if a name is too long.
pub fn iso(files: &[(String, Vec<u8>)], extension: Extension) -> Option<Vec<u8>> {
    let root = Node::root(files);
    let mut image = vec![0; SYSTEM_AREA + 3 * SECTOR];
    let roots = match extension {
        Extension::RockRidge => [add_folder(&mut image, &root, extension)?; 2],
        Extension::Joliet => {
            [add_folder(&mut image, &Node::default(), extension)?, add_folder(&mut image, &root, extension)?]
        }
    };
    let blocks = image.len() / SECTOR;
    for (number, descriptor) in image[SYSTEM_AREA..].chunks_mut(SECTOR).take(3).enumerate() {
        put(descriptor, 0, [[1, 2, 255][number]]);
        put(descriptor, 1, b"CD001\x01");
        if let Some(root) = roots.get(number) {
            put(descriptor, 80, both_orders(blocks));
            put(descriptor, 128, [0, 8, 8, 0]);
            put(descriptor, 156, record(&[0], *root, SECTOR, 2, &[])?);
        }
    }
    if extension == Extension::Joliet {
        put(&mut image, SYSTEM_AREA + SECTOR + 88, b"%/E");
    }
    Some(image)
}

fn append(image: &mut Vec<u8>, bytes: &[u8]) -> usize {
    let block = image.len() / SECTOR;
    image.extend(bytes);
    image.resize(image.len().next_multiple_of(SECTOR), 0);
    block
}

fn add_folder(image: &mut Vec<u8>, folder: &Node, extension: Extension) -> Option<usize> {
    let block = append(image, &[0]);
    let announcement = [b"SP\x07\x01\xbe\xef\0".into(), attributes(0o040_755)].concat();
    let own_field = if extension == Extension::RockRidge { &announcement[..] } else { &[] };
    let mut records = record(&[0], block, SECTOR, 2, own_field)?;
    for (name, node) in &folder.children {
        let mut entries = entry(b"NM", &[&[0], name.as_bytes()].concat());
        let (start, len, flags) = match node.content {
            None => (add_folder(image, node, extension)?, SECTOR, 2),
            Some(content) if extension == Extension::RockRidge => {
                let packed = compress(content);
                entries.extend(attributes(0o100_644));
                entries.extend(entry(b"ZF", &[&b"pz\x04\x0f"[..], &both_orders(content.len())].concat()));
                (append(image, &packed), packed.len(), 0)
            }
            Some(content) => {
                let (first, second) = content.split_at(content.len() / 2);
                records.extend(record(&utf16(name), append(image, first), first.len(), 0x80, &[])?);
                (append(image, second), second.len(), 0)
            }
        };
        records.extend(match extension {
            Extension::Joliet => record(&utf16(name), start, len, flags, &[])?,
            Extension::RockRidge => {
                let area = [append(image, &entries), 0, entries.len()].map(both_orders).concat();
                record(b"X", start, len, flags, &entry(b"CE", &area))?
            }
        });
    }
    put(image, block * SECTOR, records);
    Some(block)
}

fn record(name: &[u8], block: usize, len: usize, flags: u8, system_use: &[u8]) -> Option<Vec<u8>> {
    let mut record = [&[0, 0][..], &both_orders(block), &both_orders(len), &[121, 7, 4, 12, 30, 10, 0]].concat();
    record.extend([flags, 0, 0, 1, 0, 0, 1, name.len().try_into().ok()?]);
    for field in [name, system_use] {
        record.extend(field);
        record.resize(record.len().next_multiple_of(2), 0);
    }
    record[0] = record.len().try_into().ok()?;
    Some(record)
}

fn entry(letters: &[u8; 2], data: &[u8]) -> Vec<u8> {
    [&letters[..], &[data.len() as u8 + 4, 1], data].concat()
}

fn attributes(mode: usize) -> Vec<u8> {
    entry(b"PX", &[mode, 1, 0, 0].map(both_orders).concat())
}

fn both_orders(number: usize) -> Vec<u8> {
    [(number as u32).to_le_bytes(), (number as u32).to_be_bytes()].concat()
}

pub fn utf16(name: &str) -> Vec<u8> {
    name.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

/// As one block.
fn compress(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content).unwrap();
    let block = encoder.finish().unwrap();
    let fields = [content.len() as u32, 0x0f04, 24, 24 + block.len() as u32].map(u32::to_le_bytes);
    [&zisofs::MARK_1[..], &fields.concat(), &block].concat()
}
