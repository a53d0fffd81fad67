//! Writes an HFSX volume. A `:` in a name is stored as `/`.

use std::collections::{BTreeMap, BTreeSet};

use super::{Item, Items, MODIFIED, Placed, decmpfs, place, put};

const BLOCK: usize = 512;
const NODE: usize = 4096;
const FILES_FOLDER: u32 = 16;
const FOLDERS_FOLDER: u32 = 17;

/// Keys with their values, under what they are sorted by.
type Records = BTreeMap<(u32, Vec<u8>), (Vec<u8>, Vec<u8>)>;

#[derive(Default)]
struct Writer {
    disk: Vec<u8>,
    catalog: Records,
    overflow: Records,
    attributes: Records,
}

pub fn volume(items: &Items) -> Vec<u8> {
    write(items, usize::MAX)
}

/// Each block of its catalog and of its attributes file is an extent.
pub fn volume_with_scattered_trees(items: &Items) -> Vec<u8> {
    write(items, BLOCK)
}

fn write(items: &Items, tree_extent_len: usize) -> Vec<u8> {
    let mut writer = Writer { disk: vec![0; 3 * BLOCK], ..Writer::default() };
    writer.name(1, "label", record(2, &Item::Folder));
    writer.name(2, "\0\0\0\0HFS+ Private Data", record(FILES_FOLDER, &Item::Folder));
    writer.name(2, ".HFS+ Private Directory Data\r", record(FOLDERS_FOLDER, &Item::Folder));
    let placed = place(items);
    let targets: BTreeSet<_> = placed.iter().filter_map(|item| item.target).collect();
    for item in &placed {
        let number = item.number as u32;
        if targets.contains(&item.number) {
            let (folder, prefix) =
                if matches!(item.item, Item::Folder) { (FOLDERS_FOLDER, "dir_") } else { (FILES_FOLDER, "iNode") };
            let record = writer.content(number, &item.item);
            writer.name(folder, &format!("{prefix}{number}"), record);
        }
        let record = match item.target.or(targets.get(&item.number).copied()) {
            Some(target) => link(number + 100_000, &placed[target as usize - 20]),
            None => writer.content(number, &item.item),
        };
        writer.name(item.folder as u32, &item.name.replace(':', "/"), record);
    }
    writer.finish(tree_extent_len)
}

fn unicode(name: &str) -> Vec<u8> {
    let units: Vec<_> = name.encode_utf16().collect();
    [units.len() as u16].iter().chain(&units).flat_map(|unit| unit.to_be_bytes()).collect()
}

fn record(number: u32, item: &Item) -> Vec<u8> {
    let (kind, len) = if matches!(item, Item::Folder) { (1, 88) } else { (2, 248) };
    let mut record = vec![0; len];
    record[1] = kind;
    put(&mut record, 8, number.to_be_bytes());
    put(&mut record, 16, ((MODIFIED + 2_082_844_800) as u32).to_be_bytes());
    put(&mut record, 42, item.mode().to_be_bytes());
    record
}

fn link(number: u32, target: &Placed) -> Vec<u8> {
    let mut record = record(number, &Item::File(Vec::new()));
    record[3] = 0x20;
    put(&mut record, 44, (target.number as u32).to_be_bytes());
    put(&mut record, 48, if matches!(target.item, Item::Folder) { b"fdrpMACS" } else { b"hlnkhfs+" });
    record
}

impl Writer {
    fn name(&mut self, folder: u32, name: &str, record: Vec<u8>) {
        let key = |folder: u32, name: &str| [&folder.to_be_bytes()[..], &unicode(name)].concat();
        let number = u32::from_be_bytes(record[8..12].try_into().unwrap());
        let thread = [vec![0, record[1] + 2, 0, 0], key(folder, name)].concat();
        self.catalog.insert((number, Vec::new()), (key(number, ""), thread));
        self.catalog.insert((folder, unicode(name)[2..].into()), (key(folder, name), record));
    }

    fn content(&mut self, number: u32, item: &Item) -> Vec<u8> {
        let mut record = record(number, item);
        let (data, resource_fork) = match item {
            Item::Folder | Item::HardLink(_) => return record,
            Item::File(data) | Item::Scattered(data) => (&data[..], Vec::new()),
            Item::WithResourceFork(data) => (&data[..], b"icon".into()),
            Item::WithAttribute(data) => {
                self.attribute(number, "user.colour", b"red");
                (&data[..], Vec::new())
            }
            Item::Symlink(target) => {
                put(&mut record, 48, b"slnkrhap");
                (target.as_bytes(), Vec::new())
            }
            Item::Compressed(kind, data) => {
                let (attribute, resource_fork) = decmpfs(*kind, data);
                self.attribute(number, "com.apple.decmpfs", &attribute);
                record[41] = 0x20;
                (&[][..], resource_fork)
            }
        };
        let extent_len = if matches!(item, Item::Scattered(_)) { BLOCK } else { usize::MAX };
        put(&mut record, 88, self.fork(number, data, extent_len));
        put(&mut record, 168, self.fork(number, &resource_fork, usize::MAX));
        record
    }

    fn attribute(&mut self, number: u32, name: &str, value: &[u8]) {
        let key = [&[0, 0][..], &number.to_be_bytes(), &[0; 4], &unicode(name)].concat();
        let mut record = [&[0x10, 0, 0, value.len() as u32].map(u32::to_be_bytes).concat(), value].concat();
        record.resize(record.len().next_multiple_of(2), 0);
        self.attributes.insert((number, name.into()), (key, record));
    }

    /// The extents are stored from the last to the first.
    fn fork(&mut self, number: u32, data: &[u8], extent_len: usize) -> Vec<u8> {
        let mut extents = Vec::new();
        for extent in data.chunks(extent_len).rev() {
            extents.push(
                [self.disk.len() / BLOCK, extent.len().div_ceil(BLOCK)].map(|field| (field as u32).to_be_bytes()),
            );
            self.disk.extend(extent);
            self.disk.resize(self.disk.len().next_multiple_of(BLOCK), 0);
        }
        extents.reverse();
        let mut fork = vec![0; 80];
        put(&mut fork, 0, (data.len() as u64).to_be_bytes());
        put(&mut fork, 12, (data.len().div_ceil(BLOCK) as u32).to_be_bytes());
        for (index, eight) in extents.chunks(8).enumerate() {
            let mut record = eight.concat().concat();
            record.resize(64, 0);
            if index == 0 {
                put(&mut fork, 16, record);
            } else {
                let key = [&[0, 0][..], &number.to_be_bytes(), &(8 * index as u32).to_be_bytes()].concat();
                self.overflow.insert((number, key.clone()), (key, record));
            }
        }
        fork
    }

    fn finish(mut self, tree_extent_len: usize) -> Vec<u8> {
        let mut header = vec![0; 512];
        put(&mut header, 0, b"HX\0\x05\0\0\x01\0");
        let attributes = if self.attributes.is_empty() { Vec::new() } else { btree(&self.attributes, 266) };
        let count = |kind| self.catalog.values().filter(|(_, record)| record[1] == kind).count() as u32;
        put(&mut header, 32, [count(2), count(1) - 1].map(u32::to_be_bytes).concat());
        put(&mut header, 272, self.fork(4, &btree(&self.catalog, 516), tree_extent_len));
        put(&mut header, 352, self.fork(8, &attributes, tree_extent_len));
        put(&mut header, 192, self.fork(3, &btree(&self.overflow, 10), usize::MAX));
        put(&mut header, 40, [BLOCK, self.disk.len() / BLOCK + 2].map(|field| (field as u32).to_be_bytes()).concat());
        put(&mut self.disk, 1024, &header);
        [self.disk, header, vec![0; 512]].concat()
    }
}

fn node(kind: u8, height: u8, next: usize, records: &[Vec<u8>]) -> Vec<u8> {
    let mut node = vec![0; NODE];
    put(&mut node, 0, (next as u32).to_be_bytes());
    put(&mut node, 8, [kind, height]);
    put(&mut node, 10, (records.len() as u16).to_be_bytes());
    let mut offset = 14;
    for (index, record) in records.iter().chain([&Vec::new()]).enumerate() {
        put(&mut node, offset, record);
        put(&mut node, NODE - 2 * (index + 1), (offset as u16).to_be_bytes());
        offset += record.len();
    }
    node
}

fn btree(records: &Records, longest_key: u16) -> Vec<u8> {
    let mut nodes = vec![Vec::new()];
    let mut level: Vec<_> = records.values().cloned().collect();
    let mut height = 0;
    let mut last_leaf = 0;
    while level.len() > usize::from(height > 0) {
        height += 1;
        let mut waiting = std::mem::take(&mut level).into_iter().peekable();
        while let Some((first_key, _)) = waiting.peek() {
            level.push((first_key.clone(), (nodes.len() as u32).to_be_bytes().to_vec()));
            let mut room = NODE - 16;
            let mut taken = Vec::new();
            while let Some((key, value)) = waiting.next_if(|(key, value)| key.len() + value.len() + 4 <= room) {
                room -= key.len() + value.len() + 4;
                taken.push([&(key.len() as u16).to_be_bytes()[..], &key, &value].concat());
            }
            let next = if waiting.peek().is_some() { nodes.len() + 1 } else { 0 };
            nodes.push(node(if height == 1 { 0xff } else { 0 }, height, next, &taken));
        }
        if height == 1 {
            last_leaf = nodes.len() - 1;
        }
    }
    let mut header = vec![0; 106];
    header[1] = height;
    let fields = [nodes.len() - 1, records.len(), last_leaf.min(1), last_leaf];
    put(&mut header, 2, fields.map(|field| (field as u32).to_be_bytes()).concat());
    put(&mut header, 18, [NODE as u16, longest_key].map(u16::to_be_bytes).concat());
    put(&mut header, 22, (nodes.len() as u32).to_be_bytes());
    put(&mut header, 37, [0xbc, 0, 0, 0, if longest_key == 10 { 2 } else { 6 }]);
    nodes[0] = node(1, 0, 0, &[header, vec![0; 128], vec![0xff; NODE - 256]]);
    nodes.concat()
}
