//! Puts volumes into partitions.

use super::put;

const FIRST_SECTOR: usize = 8;

/// The disk with room for a map, and each volume's first sector and count of sectors.
fn lay_out(volumes: &[&[u8]]) -> (Vec<u8>, Vec<[u32; 2]>) {
    let mut disk = vec![0; FIRST_SECTOR * 512];
    let mut places = Vec::new();
    for volume in volumes {
        places.push([disk.len() as u32 / 512, volume.len() as u32 / 512]);
        disk.extend(*volume);
    }
    (disk, places)
}

pub fn with_boot_record(volumes: &[&[u8]]) -> Vec<u8> {
    let (mut disk, places) = lay_out(volumes);
    for (number, place) in places.iter().enumerate() {
        disk[450 + 16 * number] = 0xaf;
        put(&mut disk, 454 + 16 * number, place.map(u32::to_le_bytes).concat());
    }
    put(&mut disk, 510, [0x55, 0xaa]);
    disk
}

pub fn with_guid_table(volumes: &[&[u8]]) -> Vec<u8> {
    let (mut disk, places) = lay_out(volumes);
    disk[450] = 0xee;
    put(&mut disk, 510, b"\x55\xaaEFI PART");
    for (number, [first, count]) in places.into_iter().enumerate() {
        put(&mut disk, 1024 + 128 * number, b"\0SFH\0\0\xaa\x11\xaa\x11\x00\x30\x65\x43\xec\xac");
        put(&mut disk, 1056 + 128 * number, [first, 0, first + count - 1].map(u32::to_le_bytes).concat());
    }
    let crc = crc32fast::hash(&disk[1024..1536]);
    put(&mut disk, 512 + 72, [2, 0, 4, 128, crc].map(u32::to_le_bytes).concat());
    disk
}

pub fn with_apple_map(volumes: &[&[u8]]) -> Vec<u8> {
    let (mut disk, places) = lay_out(volumes);
    put(&mut disk, 0, b"ER\x02\0");
    let own = ("Apple_partition_map", [1, FIRST_SECTOR as u32 - 1]);
    let entries = [own].into_iter().chain(places.into_iter().map(|place| ("Apple_HFS", place)));
    for (entry, (kind, [first, count])) in disk[512..].chunks_mut(512).zip(entries) {
        put(entry, 0, b"PM");
        put(entry, 4, [volumes.len() as u32 + 1, first, count].map(u32::to_be_bytes).concat());
        put(entry, 48, kind);
    }
    disk
}

/// A classic HFS volume with blocks of one sector, which holds `embedded` if that is not empty.
pub fn hfs_wrapper(embedded: &[u8]) -> Vec<u8> {
    let mut disk = vec![0; 6 * 512];
    put(&mut disk, 1024, b"BD");
    put(&mut disk, 1024 + 14, [0, 3]);
    put(&mut disk, 1024 + 20, 512u32.to_be_bytes());
    put(&mut disk, 1024 + 28, [0, 4]);
    if !embedded.is_empty() {
        put(&mut disk, 1024 + 124, b"H+\0\x02");
        put(&mut disk, 1024 + 128, ((embedded.len() / 512) as u16).to_be_bytes());
    }
    [&disk, embedded].concat()
}
