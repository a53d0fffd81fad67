//! Small UDF images for tests, made by hand, with each of the partitions that UDF adds.

use super::maps::{METADATA, SPARABLE};
use super::tag;
use super::volume::VIRTUAL;
use crate::format::iso::descriptors::{SECTOR, SYSTEM_AREA};
use crate::format::iso::samples::{Node, put, utf16};

pub const BLOCK: usize = 512;
pub const MAIN_SEQUENCE: usize = 80;
const RESERVE_SEQUENCE: usize = 96;
const SPARING_TABLE: usize = 112;
const SPARE_PACKET: usize = 116;
const PACKET_BLOCKS: usize = 2;
const PARTITION: usize = 257;
/// Content up to this size goes into its file entry.
const LONGEST_EMBEDDED: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Map {
    Sparable,
    Virtual,
    Metadata,
}

impl Map {
    pub const ALL: [Self; 3] = [Self::Sparable, Self::Virtual, Self::Metadata];
}

pub fn image(files: &[(String, Vec<u8>)], map: Map) -> Vec<u8> {
    let mut builder = Builder { spaces: Default::default(), tables: usize::from(map != Map::Sparable) };
    builder.reserve();
    let root = builder.add(&Node::root(files), None);
    let mut file_set = vec![0; BLOCK];
    put(&mut file_set, 400, long(BLOCK, root, builder.tables));
    put(&mut builder.spaces[builder.tables], 0, seal(file_set, tag::FILE_SET, 0));

    let mut image = vec![0; PARTITION * BLOCK];
    let Builder { spaces: [mut partition, tables], tables: tables_map } = builder;
    let mut own_map = vec![0; 64];
    put(&mut own_map, 0, [2, 64]);
    put(&mut own_map, 36, [1]);
    match map {
        Map::Sparable => spare_a_packet(&mut image, &mut partition, &mut own_map),
        Map::Virtual => append_virtual(&mut partition, &tables, &mut own_map),
        Map::Metadata => append_metadata(&mut partition, &tables, &mut own_map),
    }
    let maps = if map == Map::Sparable { own_map } else { [&[1, 6, 1, 0, 0, 0], &own_map[..]].concat() };
    describe_volume(&mut image, partition.len() / BLOCK, &maps, tables_map);
    image.extend(partition);
    if map != Map::Virtual {
        image.extend(anchor(image.len() / BLOCK));
    }
    image
}

struct Builder {
    /// The blocks of each map.
    spaces: [Vec<u8>; 2],
    /// The map that has the file entries and folders. The first has the content of files.
    tables: usize,
}

impl Builder {
    fn reserve(&mut self) -> usize {
        append(&mut self.spaces[self.tables], &[0])
    }

    /// Gives the block of the file entry.
    fn add(&mut self, node: &Node, parent: Option<usize>) -> usize {
        let block = self.reserve();
        let entry = match node.content {
            Some(content) if content.len() <= LONGEST_EMBEDDED => file_entry(5, 3, content.len(), content, block),
            Some(content) => {
                // The blocks lie in the wrong order, and a continuation lists them.
                let pieces = content.chunks(BLOCK).rev();
                let mut list: Vec<_> =
                    pieces.map(|piece| long(piece.len(), append(&mut self.spaces[0], piece), 0)).collect();
                list.reverse();
                let continued = self.reserve();
                let continuation = [vec![0; 20], numbers([list.len() * 16]), list.concat()].concat();
                let continuation = seal(continuation, tag::ALLOCATION_EXTENT, continued);
                put(&mut self.spaces[self.tables], continued * BLOCK, continuation);
                file_entry(5, 1, content.len(), &long((3 << 30) | BLOCK, continued, self.tables), block)
            }
            None => {
                let mut items = vec![(Vec::new(), 0b1010, parent.unwrap_or(block))];
                for (name, child) in &node.children {
                    let name = if name.is_ascii() {
                        [&[8], name.as_bytes()].concat()
                    } else {
                        [vec![16], utf16(name)].concat()
                    };
                    items.push((name, if child.content.is_none() { 0b10 } else { 0 }, self.add(child, Some(block))));
                }
                let start = self.spaces[self.tables].len() / BLOCK;
                let mut folder = Vec::new();
                for (name, characteristics, entry) in items {
                    let fields = vec![1, 0, characteristics, name.len() as u8];
                    let mut identifier =
                        [vec![0; 16], fields, long(BLOCK, entry, self.tables), vec![0; 2], name].concat();
                    identifier.resize(identifier.len().next_multiple_of(4), 0);
                    folder.extend(seal(identifier, tag::FILE_IDENTIFIER, start + folder.len() / BLOCK));
                }
                append(&mut self.spaces[self.tables], &folder);
                file_entry(4, 0, folder.len(), &numbers([folder.len(), start]), block)
            }
        };
        put(&mut self.spaces[self.tables], block * BLOCK, entry);
        block
    }
}

fn spare_a_packet(image: &mut [u8], partition: &mut [u8], map: &mut [u8]) {
    let worn = &mut partition[PACKET_BLOCKS * BLOCK..][..PACKET_BLOCKS * BLOCK];
    put(image, SPARE_PACKET * BLOCK, &worn);
    worn.fill(0xee);
    let table = [vec![0; 48], numbers([2, 0, PACKET_BLOCKS, SPARE_PACKET, u32::MAX as usize, 0])].concat();
    put(image, SPARING_TABLE * BLOCK, seal(table, tag::SPARING_TABLE, SPARING_TABLE));
    put(map, 5, SPARABLE);
    put(map, 40, [PACKET_BLOCKS as u8, 0, 1, 0]);
    put(map, 44, numbers([BLOCK, SPARING_TABLE]));
}

/// The blocks go in backwards.
fn append_virtual(partition: &mut Vec<u8>, tables: &[u8], map: &mut [u8]) {
    let mut places: Vec<_> = tables.chunks(BLOCK).rev().map(|block| numbers([append(partition, block)])).collect();
    places.reverse();
    let table = [numbers([152]), vec![0; 148], places.concat()].concat();
    let extent = numbers([table.len(), append(partition, &table)]);
    append(partition, &file_entry(248, 0, table.len(), &extent, partition.len() / BLOCK));
    put(map, 5, VIRTUAL);
}

/// The first block goes in last, and the file's entry and its mirror's follow.
fn append_metadata(partition: &mut Vec<u8>, tables: &[u8], map: &mut [u8]) {
    let (first, rest) = tables.split_at(BLOCK);
    let rest_start = append(partition, rest);
    let extents = numbers([BLOCK, append(partition, first), rest.len(), rest_start]);
    let entries = [250, 251]
        .map(|file_type| append(partition, &file_entry(file_type, 0, tables.len(), &extents, partition.len() / BLOCK)));
    put(map, 5, METADATA);
    put(map, 40, numbers([entries[0], entries[1], u32::MAX as usize]));
}

fn describe_volume(image: &mut [u8], partition_blocks: usize, maps: &[u8], tables_map: usize) {
    for (number, mark) in [b"\0BEA01\x01", b"\0NSR03\x01", b"\0TEA01\x01"].iter().enumerate() {
        put(image, SYSTEM_AREA + number * SECTOR, mark);
    }
    let mut partition = vec![0; BLOCK];
    put(&mut partition, 25, b"+NSR03");
    put(&mut partition, 184, numbers([1, PARTITION, partition_blocks]));
    let mut logical = vec![0; 440];
    put(&mut logical, 212, numbers([BLOCK]));
    put(&mut logical, 217, b"*OSTA UDF Compliant\0\0\0\0\x50\x02");
    put(&mut logical, 248, long(BLOCK, 0, tables_map));
    put(&mut logical, 264, numbers([maps.len(), tables_map + 1]));
    logical.extend(maps);
    let sequence = [(partition, tag::PARTITION), (logical, tag::LOGICAL_VOLUME), (vec![0; BLOCK], tag::TERMINATOR)];
    for start in [MAIN_SEQUENCE, RESERVE_SEQUENCE] {
        for (block, (descriptor, kind)) in (start..).zip(sequence.clone()) {
            put(image, block * BLOCK, seal(descriptor, kind, block));
        }
    }
    put(image, 256 * BLOCK, anchor(256));
}

fn anchor(block: usize) -> Vec<u8> {
    let mut anchor = vec![0; BLOCK];
    put(&mut anchor, 16, numbers([16 * BLOCK, MAIN_SEQUENCE, 16 * BLOCK, RESERVE_SEQUENCE]));
    seal(anchor, tag::ANCHOR, block)
}

/// An extended one.
fn file_entry(file_type: u8, allocation: u8, size: usize, descriptors: &[u8], block: usize) -> Vec<u8> {
    let mut entry = vec![0; 212];
    put(&mut entry, 20, [4, 0, 0, 0, 1, 0, 0, file_type]);
    put(&mut entry, 34, [allocation]);
    put(&mut entry, 44, numbers([0x1ca5, 1, 0, size, 0, size]));
    seal([&entry, &numbers([descriptors.len()]), descriptors].concat(), tag::EXTENDED_FILE_ENTRY, block)
}

pub fn seal(mut descriptor: Vec<u8>, kind: u16, block: usize) -> Vec<u8> {
    let covered = &descriptor[tag::LEN..];
    let fields = [kind, 3, 0, 0, tag::crc(covered), covered.len() as u16].map(u16::to_le_bytes);
    put(&mut descriptor, 0, [fields.concat(), numbers([block])].concat());
    descriptor[tag::SUM] = tag::sum(&descriptor);
    descriptor
}

fn append(space: &mut Vec<u8>, bytes: &[u8]) -> usize {
    let block = space.len() / BLOCK;
    space.extend(bytes);
    space.resize(space.len().next_multiple_of(BLOCK), 0);
    block
}

fn long(len: usize, block: usize, map: usize) -> Vec<u8> {
    numbers([len, block, map, 0])
}

pub fn numbers<const N: usize>(numbers: [usize; N]) -> Vec<u8> {
    numbers.iter().flat_map(|number| (*number as u32).to_le_bytes()).collect()
}
