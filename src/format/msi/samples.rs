//! A small installer for the conformance suite, with only the columns that are read.

use super::INSTALLER_CLASS;
use super::compound::{MAGIC, MINI_CUTOFF, MINI_SECTOR_LEN, STREAM, entry, header};
use super::database::{ALPHABET, FIRST_SINGLE, IS_STRING, TABLE_MARK};
use crate::format::cab::samples::{self as cab, Form};
use crate::model::entry::split_name;

const SECTOR_LEN: usize = 512;
const END_OF_CHAIN: u32 = 0xffff_fffe;
const NONE: u32 = u32::MAX;
const TEXT: i32 = IS_STRING | 0x5ff;
const NUMBER: i32 = 0x502;

enum Cells {
    Texts(Vec<String>),
    Numbers(Vec<i32>),
}

#[derive(Default)]
struct Pool(Vec<String>);

impl Pool {
    fn store(&mut self, cells: &Cells) -> Vec<u8> {
        let mut id = |text: &String| {
            if !self.0.contains(text) {
                self.0.push(text.clone());
            }
            self.0.iter().position(|other| other == text).unwrap() as u16 + 1
        };
        match cells {
            Cells::Texts(texts) => texts.iter().flat_map(|text| id(text).to_le_bytes()).collect(),
            Cells::Numbers(numbers) => numbers.iter().flat_map(|it| (*it as u16 ^ 0x8000).to_le_bytes()).collect(),
        }
    }
}

pub fn build(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let each = |text: &dyn Fn(usize, &str) -> String| {
        Cells::Texts(files.iter().enumerate().map(|(number, (path, _))| text(number, path)).collect())
    };
    let keys = || each(&|number, _| format!("k{number}"));
    let ones = || Cells::Numbers(vec![1; files.len()]);
    let tables = [
        (
            "File",
            vec![
                ("File", keys()),
                ("Component_", keys()),
                ("FileName", each(&|_, path| format!("SHORT|{}", split_name(path).1))),
                ("FileSize", Cells::Numbers(files.iter().map(|(_, content)| content.len() as i32).collect())),
                ("Attributes", Cells::Numbers(vec![0; files.len()])),
                ("Sequence", ones()),
            ],
        ),
        ("Component", vec![("Component", keys()), ("Directory_", keys())]),
        (
            "Directory",
            vec![
                ("Directory", keys()),
                ("Directory_Parent", each(&|_, _| "TARGETDIR".into())),
                ("DefaultDir", each(&|_, path| format!("SHORT|{}", split_name(path).0.trim_end_matches('/')))),
            ],
        ),
        (
            "Media",
            vec![
                ("DiskId", Cells::Numbers(vec![1])),
                ("LastSequence", Cells::Numbers(vec![1])),
                ("Cabinet", Cells::Texts(vec!["#a.cab".into()])),
            ],
        ),
    ];
    let mut pool = Pool::default();
    let mut streams = Vec::new();
    let mut described = [const { Vec::new() }; 4];
    for (table, columns) in &tables {
        streams
            .push((format!("{TABLE_MARK}{table}"), columns.iter().flat_map(|(_, cells)| pool.store(cells)).collect()));
        for (number, (name, cells)) in (1..).zip(columns) {
            described[0].extend(pool.store(&Cells::Texts(vec![table.to_string()])));
            described[1].extend(pool.store(&Cells::Numbers(vec![number])));
            described[2].extend(pool.store(&Cells::Texts(vec![name.to_string()])));
            described[3].extend(pool.store(&Cells::Numbers(vec![if let Cells::Texts(_) = cells {
                TEXT
            } else {
                NUMBER
            }])));
        }
    }
    let lengths = pool.0.iter().map(|text| text.len() as u32 | 1 << 16);
    streams.push((format!("{TABLE_MARK}_Columns"), described.concat()));
    streams.push((
        format!("{TABLE_MARK}_StringPool"),
        [65001].into_iter().chain(lengths).flat_map(u32::to_le_bytes).collect(),
    ));
    streams.push((format!("{TABLE_MARK}_StringData"), pool.0.concat().into_bytes()));
    let packed: Vec<_> =
        files.iter().enumerate().map(|(number, (_, content))| (format!("k{number}"), content.clone())).collect();
    streams.push(("a.cab".into(), cab::build(Form::MsZip, &packed)));
    compound_file(&streams.into_iter().map(|(name, content)| (packed_name(&name), content)).collect::<Vec<_>>())
}

fn packed_name(name: &str) -> String {
    let pack =
        |unit| ALPHABET.iter().position(|it| u16::from(*it) == unit).map_or(unit, |at| FIRST_SINGLE as u16 + at as u16);
    String::from_utf16_lossy(&name.encode_utf16().map(pack).collect::<Vec<_>>())
}

/// Sectors of one size, and the table that chains them.
struct Space {
    sector_len: usize,
    bytes: Vec<u8>,
    next: Vec<u32>,
}

impl Space {
    /// Gives the first sector.
    fn add(&mut self, content: &[u8]) -> u32 {
        let first = self.next.len() as u32;
        self.bytes.resize(self.next.len() * self.sector_len, 0);
        self.bytes.extend(content);
        self.next.extend((first + 1..first + content.len().div_ceil(self.sector_len) as u32).chain([END_OF_CHAIN]));
        first
    }

    fn table(&self) -> Vec<u8> {
        let mut table: Vec<_> = self.next.iter().flat_map(|next| next.to_le_bytes()).collect();
        table.resize(table.len().next_multiple_of(SECTOR_LEN), 0xff);
        table
    }
}

fn put(record: &mut [u8], at: usize, fields: &[u32]) {
    let bytes: Vec<_> = fields.iter().flat_map(|field| field.to_le_bytes()).collect();
    record[at..at + bytes.len()].copy_from_slice(&bytes);
}

/// The last stream ends the file, without padding, so that every cut loses something.
pub fn compound_file(streams: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut space = Space { sector_len: SECTOR_LEN, bytes: Vec::new(), next: Vec::new() };
    let mut mini = Space { sector_len: MINI_SECTOR_LEN as usize, bytes: Vec::new(), next: Vec::new() };
    let fat = space.add(&[0; SECTOR_LEN]);
    let mut directory = vec![0; entry::LEN * (streams.len() + 1)];
    for (number, (name, content)) in (1..).zip(streams) {
        let record = &mut directory[number * entry::LEN..];
        let name: Vec<_> = name.encode_utf16().flat_map(u16::to_le_bytes).collect();
        record[..name.len()].copy_from_slice(&name);
        record[entry::NAME_LEN] = name.len() as u8 + 2;
        record[entry::KIND] = STREAM;
        put(
            record,
            entry::LEFT_RIGHT_CHILD,
            &[NONE, if number < streams.len() { number as u32 + 1 } else { NONE }, NONE],
        );
        let first = if (content.len() as u64) < MINI_CUTOFF { mini.add(content) } else { space.add(content) };
        put(record, entry::FIRST_SECTOR, &[first, content.len() as u32]);
    }
    let mini_fat = space.add(&mini.table());
    let mini_stream = (space.next.len() + directory.len().div_ceil(SECTOR_LEN)) as u32;
    put(&mut directory, entry::LEFT_RIGHT_CHILD, &[NONE, NONE, 1]);
    put(&mut directory, entry::FIRST_SECTOR, &[mini_stream, mini.bytes.len() as u32]);
    directory[entry::CLASS..][..INSTALLER_CLASS.len()].copy_from_slice(INSTALLER_CLASS);
    let directory = space.add(&directory);
    space.add(&mini.bytes);
    let table = space.table();
    space.bytes[..SECTOR_LEN].copy_from_slice(&table);
    let mut head = MAGIC.to_vec();
    head.resize(header::LEN, 0);
    head[header::SECTOR_SHIFT] = SECTOR_LEN.ilog2() as u8;
    put(&mut head, header::FAT_COUNT, &[1, directory]);
    put(&mut head, header::MINI_FAT, &[mini_fat]);
    put(&mut head, header::FAT_PLACES, &[fat]);
    [head, space.bytes].concat()
}
