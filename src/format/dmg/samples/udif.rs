//! Wraps a disk as a dmg.

use base64::Engine;

use super::{pack, put};
use crate::format::dmg::methods::Packing;

pub const CHUNK: usize = 8 << 10;

#[derive(Clone, Copy)]
pub enum Map {
    Plist,
    ResourceFork,
}

fn checksum(crc: u32) -> Vec<u8> {
    [2, 32, crc].map(u32::to_be_bytes).concat()
}

/// Each of `stretches` gets a table. The chunks take the `packings` in turn, unless they are all zeros.
pub fn image(stretches: &[&[u8]], packings: &[Packing], map: Map) -> Vec<u8> {
    let mut file = Vec::new();
    let mut tables = Vec::new();
    let mut sectors = 0;
    for stretch in stretches {
        tables.push(table(stretch, sectors, packings, &mut file));
        sectors += stretch.len() as u64 / 512;
    }
    let mut trailer = vec![0; 512];
    put(&mut trailer, 0, b"koly\0\0\0\x04\0\0\x02\0\0\0\0\x01");
    put(&mut trailer, 32, (file.len() as u64).to_be_bytes());
    put(&mut trailer, 80, checksum(crc32fast::hash(&file)));
    let crcs: Vec<_> = tables.iter().flat_map(|table| table[72..76].to_vec()).collect();
    put(&mut trailer, 352, checksum(crc32fast::hash(&crcs)));
    put(&mut trailer, 488, 1u32.to_be_bytes());
    put(&mut trailer, 492, sectors.to_be_bytes());
    let (at, resources) = match map {
        Map::Plist => (216, plist(&tables)),
        Map::ResourceFork => (40, resource_fork(b"blkx", &tables)),
    };
    put(&mut trailer, at, [file.len(), resources.len()].map(|number| (number as u64).to_be_bytes()).concat());
    [file, resources, trailer].concat()
}

fn table(stretch: &[u8], first_sector: u64, packings: &[Packing], file: &mut Vec<u8>) -> Vec<u8> {
    let sectors = stretch.len() as u64 / 512;
    let mut table = vec![0; 204];
    put(&mut table, 0, b"mish\0\0\0\x01");
    put(&mut table, 8, [first_sector, sectors].map(u64::to_be_bytes).concat());
    put(&mut table, 200, (stretch.len().div_ceil(CHUNK) as u32 + 1).to_be_bytes());
    let mut crc = crc32fast::Hasher::new();
    let mut packings = packings.iter().cycle();
    for (number, chunk) in stretch.chunks(CHUNK).enumerate() {
        let start = file.len();
        let kind: u64 = if chunk.iter().all(|byte| *byte == 0) {
            // Zeros that the checksum counts, and free space that it does not.
            [0, 2][number % 2]
        } else {
            let packing = *packings.next().unwrap();
            file.extend(pack(packing, chunk));
            match packing {
                Packing::Stored => 1,
                Packing::Adc => 0x8000_0004,
                Packing::Zlib => 0x8000_0005,
                Packing::Bzip2 => 0x8000_0006,
                Packing::Lzfse | Packing::Lzvn => 0x8000_0007,
                Packing::Xz => 0x8000_0008,
            }
        };
        if kind != 2 {
            crc.update(chunk);
        }
        table.extend((kind << 32).to_be_bytes());
        let fields = [number * CHUNK / 512, chunk.len() / 512, start, file.len() - start];
        table.extend(fields.map(|field| (field as u64).to_be_bytes()).concat());
    }
    table.extend([0xffff_ffff << 32, sectors, 0, file.len() as u64, 0].map(u64::to_be_bytes).concat());
    put(&mut table, 64, checksum(crc.finalize()));
    table
}

fn plist(tables: &[Vec<u8>]) -> Vec<u8> {
    let mut xml = Vec::from(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<plist version=\"1.0\">\n<dict>\n");
    xml.extend(b"<key>resource-fork</key>\n<dict>\n<key>blkx</key>\n<array>\n");
    for table in tables {
        let data = base64::engine::general_purpose::STANDARD.encode(table);
        xml.extend(
            format!("<dict><key>Data</key><data>\n\t{data}\n\t</data><key>Name</key><string>a&amp;b</string></dict>\n")
                .bytes(),
        );
    }
    xml.extend(b"</array>\n</dict>\n</dict>\n</plist>\n");
    xml
}

pub fn resource_fork(kind: &[u8; 4], resources: &[Vec<u8>]) -> Vec<u8> {
    let mut data = Vec::new();
    let mut map = vec![0; 38];
    put(&mut map, 24, [28, 38 + 12 * resources.len() as u16, 0].map(u16::to_be_bytes).concat());
    put(&mut map, 30, kind);
    put(&mut map, 34, [resources.len() as u16 - 1, 10].map(u16::to_be_bytes).concat());
    for (number, resource) in resources.iter().enumerate() {
        map.extend([(number as u32 + 1) << 16 | 0xffff, data.len() as u32, 0].map(u32::to_be_bytes).concat());
        data.extend((resource.len() as u32).to_be_bytes());
        data.extend(resource);
    }
    let mut header = [256, 256 + data.len(), data.len(), map.len()].map(|field| (field as u32).to_be_bytes()).concat();
    put(&mut map, 0, &header);
    header.resize(256, 0);
    [header, data, map].concat()
}
