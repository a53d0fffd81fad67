//! Writes an APFS container. Block 1 is a checkpoint from before it had volumes, and block 2 the newest.

use std::collections::{BTreeMap, HashMap};

use super::{Item, Items, MODIFIED, Placed, decmpfs, place, put};
use crate::format::dmg::apfs::checksum;

pub const BLOCK: usize = 4096;
const TRANSACTION: u64 = 5;
const PHYSICAL: u32 = 0x4000_0000;
const HAS_UNCOMPRESSED_SIZE: u64 = 0x4_0000;
const MAP: u32 = 0xb;
const FILE_SYSTEM: u32 = 0xe;

type Record = (Vec<u8>, Vec<u8>);

#[derive(Default)]
struct Writer {
    disk: Vec<u8>,
    /// Of the volume that is being written, under what they are sorted by.
    records: BTreeMap<(u64, u64, Vec<u8>), Record>,
    /// Virtual objects with their addresses, for the next map.
    mapped: Vec<(u64, u64)>,
    /// Where each content was stored, so that files that are the same become clones.
    stored: HashMap<Vec<u8>, u64>,
}

pub fn container(volumes: &[(&str, &Items)]) -> Vec<u8> {
    let mut writer = Writer { disk: vec![0; 3 * BLOCK], ..Writer::default() };
    let volumes: Vec<_> = volumes.iter().map(|(label, items)| writer.volume(label, items)).collect();
    writer.mapped.clone_from(&volumes);
    let mut superblock = object(1, 0x8000_0001, 0);
    put(&mut superblock, 32, b"NXSB\0\x10\0\0");
    put(&mut superblock, 64, [2]);
    put(&mut superblock, 104, [2]);
    put(&mut superblock, 112, [1]);
    put(&mut superblock, 160, writer.map().to_le_bytes());
    put(&mut superblock, 40, writer.next_address().to_le_bytes());
    put(&mut superblock, 180, [volumes.len() as u8]);
    let mut older = superblock.clone();
    older[16] -= 1;
    put(&mut superblock, 184, numbers(&volumes.iter().map(|(object, _)| *object).collect::<Vec<_>>()));
    seal(&mut superblock);
    seal(&mut older);
    put(&mut writer.disk, 0, [&superblock[..], &older, &superblock].concat());
    writer.disk
}

pub fn seal(block: &mut [u8]) {
    let sum = checksum(block);
    put(block, 0, sum.to_le_bytes());
}

fn numbers(numbers: &[u64]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn object(number: u64, kind: u32, subtype: u32) -> Vec<u8> {
    let mut block = vec![0; BLOCK];
    put(&mut block, 8, numbers(&[number, TRANSACTION]));
    put(&mut block, 24, [kind, subtype].map(u32::to_le_bytes).concat());
    block
}

impl Writer {
    fn next_address(&self) -> u64 {
        (self.disk.len() / BLOCK) as u64
    }

    fn append(&mut self, mut block: Vec<u8>) -> u64 {
        seal(&mut block);
        self.disk.extend(block);
        self.next_address() - 1
    }

    /// Its number and its address.
    fn volume(&mut self, label: &str, items: &Items) -> (u64, u64) {
        let mut placed = place(items);
        for (name, number) in [("root", 2), ("private-dir", 3)] {
            placed.push(Placed { folder: 1, name: name.into(), number, item: Item::Folder, target: None });
        }
        for item in &placed {
            self.item(item, &placed);
        }
        let records = std::mem::take(&mut self.records).into_values().collect();
        let root = self.btree(records, FILE_SYSTEM);
        let map = self.map();
        let number = 1024 + self.next_address();
        let mut superblock = object(number, 0xd, 0);
        put(&mut superblock, 32, b"APSB");
        put(&mut superblock, 56, [1]);
        put(&mut superblock, 116, [2]);
        put(&mut superblock, 128, numbers(&[map, root]));
        put(&mut superblock, 264, [1]);
        put(&mut superblock, 704, label);
        (number, self.append(superblock))
    }

    fn record(&mut self, number: u64, kind: u64, order: Vec<u8>, key: &[u8], value: Vec<u8>) {
        self.records.insert((number, kind, order), ([&numbers(&[kind << 60 | number]), key].concat(), value));
    }

    fn item(&mut self, Placed { folder, name, number, item, target }: &Placed, all: &[Placed]) {
        let name = [name.as_bytes(), &[0]].concat();
        let key = [&(name.len() as u32).to_le_bytes()[..], &name].concat();
        let value = [numbers(&[target.unwrap_or(*number), 0]), (item.mode() >> 12).to_le_bytes().into()].concat();
        self.record(*folder, 9, name.clone(), &key, value);
        let data = match item {
            Item::HardLink(_) => return,
            Item::Folder => None,
            Item::File(data) | Item::Scattered(data) => Some(data),
            Item::WithResourceFork(data) => {
                self.attribute(*number, "com.apple.ResourceFork", b"icon");
                Some(data)
            }
            Item::WithAttribute(data) => {
                self.attribute(*number, "user.colour", b"red");
                Some(data)
            }
            Item::Symlink(target) => {
                self.attribute(*number, "com.apple.fs.symlink", &[target.as_bytes(), &[0]].concat());
                None
            }
            Item::Compressed(kind, data) => {
                let (attribute, resource_fork) = decmpfs(*kind, data);
                self.attribute(*number, "com.apple.decmpfs", &attribute);
                self.attribute(*number, "com.apple.ResourceFork", &resource_fork);
                None
            }
        };
        let mut inode = vec![0; 92];
        put(&mut inode, 0, numbers(&[*folder, *number, 0, MODIFIED as u64 * 1_000_000_000]));
        let links = 1 + all.iter().filter(|other| other.target == Some(*number)).count();
        let children = all.iter().filter(|other| other.folder == *number).count();
        put(&mut inode, 56, (if matches!(item, Item::Folder) { children } else { links } as u32).to_le_bytes());
        if let Item::Compressed(_, data) = item {
            put(&mut inode, 48, HAS_UNCOMPRESSED_SIZE.to_le_bytes());
            put(&mut inode, 68, [0x20]);
            put(&mut inode, 84, (data.len() as u64).to_le_bytes());
        }
        put(&mut inode, 80, item.mode().to_le_bytes());
        let mut list = vec![0x0204, name.len() as u16];
        let mut fields = name;
        fields.resize(fields.len().next_multiple_of(8), 0);
        if let Some(data) = data {
            self.record(*number, 6, Vec::new(), &[], vec![1, 0, 0, 0]);
            list.extend([0x2008, 40]);
            fields.extend(self.stream(
                *number,
                data,
                if matches!(item, Item::Scattered(_)) { BLOCK } else { usize::MAX },
            ));
        }
        inode.extend([list.len() as u16 / 2, fields.len() as u16].iter().chain(&list).flat_map(|it| it.to_le_bytes()));
        self.record(*number, 3, Vec::new(), &[], [inode, fields].concat());
    }

    fn attribute(&mut self, number: u64, name: &str, value: &[u8]) {
        let (flags, data) = match value.len() {
            0 => return,
            1..3000 => (2, value.to_vec()),
            _ => (1, [numbers(&[number + 100_000]), self.stream(number + 100_000, value, usize::MAX)].concat()),
        };
        let key = [&(name.len() as u16 + 1).to_le_bytes()[..], name.as_bytes(), &[0]].concat();
        let value = [[flags, data.len() as u16].map(u16::to_le_bytes).concat(), data].concat();
        self.record(number, 4, name.into(), &key, value);
    }

    /// Gives its `j_dstream_t`.
    fn stream(&mut self, number: u64, data: &[u8], extent_len: usize) -> Vec<u8> {
        for (index, extent) in data.chunks(extent_len).enumerate().rev() {
            let next = self.next_address();
            let is_hole = extent.iter().all(|byte| *byte == 0);
            let address = if is_hole { 0 } else { *self.stored.entry(extent.into()).or_insert(next) };
            if address == next {
                self.disk.extend(extent);
                self.disk.resize(self.disk.len().next_multiple_of(BLOCK), 0);
            }
            let place = (index * extent_len) as u64;
            let value = numbers(&[extent.len().next_multiple_of(BLOCK) as u64, address, 0]);
            self.record(number, 8, place.to_be_bytes().into(), &place.to_le_bytes(), value);
        }
        numbers(&[data.len() as u64, data.len().next_multiple_of(BLOCK) as u64, 0, 0, 0])
    }

    fn map(&mut self) -> u64 {
        let record = |(object, address)| (numbers(&[object, TRANSACTION]), numbers(&[(BLOCK as u64) << 32, address]));
        let records = std::mem::take(&mut self.mapped).into_iter().map(record).collect();
        let root = self.btree(records, MAP);
        let mut map = object(self.next_address(), PHYSICAL | MAP, 0);
        put(&mut map, 40, [PHYSICAL | 2; 2].map(u32::to_le_bytes).concat());
        put(&mut map, 48, root.to_le_bytes());
        self.append(map)
    }

    /// Gives the number of its root.
    fn btree(&mut self, mut records: Vec<Record>, subtype: u32) -> u64 {
        let mut counts = [records.len() as u64, 0];
        for level in 0.. {
            let mut nodes = vec![Vec::new()];
            let mut used = 0;
            for record in std::mem::take(&mut records) {
                let len = 8 + record.0.len() + record.1.len();
                used += len;
                if used > BLOCK - 96 {
                    nodes.push(Vec::new());
                    used = len;
                }
                nodes.last_mut().unwrap().push(record);
            }
            counts[1] += nodes.len() as u64;
            if let [root] = &nodes[..] {
                return self.node(root, level, subtype, Some(counts));
            }
            for node in nodes {
                records.push((node[0].0.clone(), numbers(&[self.node(&node, level, subtype, None)])));
            }
        }
        unreachable!()
    }

    /// A root has the counts of its tree's keys and nodes.
    fn node(&mut self, records: &[Record], level: u16, subtype: u32, counts: Option<[u64; 2]>) -> u64 {
        let is_map = subtype == MAP;
        let number = self.next_address() + if is_map { 0 } else { 1024 };
        let mut node =
            object(number, if counts.is_some() { 2 } else { 3 } | if is_map { PHYSICAL } else { 0 }, subtype);
        let mut table = Vec::new();
        let mut keys = Vec::new();
        let mut values = Vec::new();
        for (key, value) in records {
            values = [&value[..], &values].concat();
            let item = if is_map {
                vec![keys.len(), values.len()]
            } else {
                vec![keys.len(), key.len(), values.len(), value.len()]
            };
            table.extend(item.into_iter().flat_map(|field| (field as u16).to_le_bytes()));
            keys.extend(key);
        }
        let end = BLOCK - if counts.is_some() { 40 } else { 0 };
        let flags = u16::from(counts.is_some()) | u16::from(level == 0) << 1 | u16::from(is_map) << 2;
        let free = end - 56 - table.len() - keys.len() - values.len();
        let fields = [records.len(), 0, 0, table.len(), keys.len(), free, 0xffff, 0, 0xffff, 0];
        put(&mut node, 32, [flags, level].map(u16::to_le_bytes).concat());
        put(&mut node, 36, fields.map(|field| (field as u16).to_le_bytes()).concat());
        put(&mut node, 56, [table, keys].concat());
        put(&mut node, end - values.len(), values);
        if let Some(counts) = counts {
            let info = if is_map { [0x12, 4096, 16, 16, 16, 16] } else { [0x42, 4096, 0, 0, 300, 3100] };
            put(&mut node, end, [info.map(u32::to_le_bytes).concat(), numbers(&counts)].concat());
        }
        let address = self.append(node);
        if !is_map {
            self.mapped.push((number, address));
        }
        number
    }
}
