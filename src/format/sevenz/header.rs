//! The index of a 7z with one solid block, as `7zFormat.txt` of the LZMA SDK lays it out.

use super::{FOLDER, HAS_UNIX_MODE, MAGIC, READ_ONLY, START_LEN, utf16};
use crate::model::entry::{Entry, Kind, Time};

/// Property ids.
const END: u8 = 0;
const HEADER: u8 = 1;
const MAIN_STREAMS: u8 = 4;
const FILES: u8 = 5;
const PACK_INFO: u8 = 6;
const UNPACK_INFO: u8 = 7;
const SUBSTREAMS: u8 = 8;
const SIZE: u8 = 9;
const CRC: u8 = 10;
const BLOCKS: u8 = 11;
const UNPACKED_SIZES: u8 = 12;
const STREAM_COUNT: u8 = 13;
const EMPTY_STREAM: u8 = 14;
const EMPTY_FILE: u8 = 15;
const NAMES: u8 = 17;
const MODIFIED: u8 = 20;
const ATTRIBUTES: u8 = 21;
const ENCODED_HEADER: u8 = 23;
const ALL_DEFINED: u8 = 1;
const NOT_EXTERNAL: u8 = 0;

/// One step of decoding.
pub struct Coder {
    pub id: &'static [u8],
    pub properties: Vec<u8>,
    pub unpacked: u64,
}

pub struct Block {
    /// From the end of the start header.
    pub offset: u64,
    pub packed: u64,
    /// In the order of decoding.
    pub coders: Vec<Coder>,
}

pub struct File {
    pub entry: Entry,
    pub len: u64,
    pub crc: u32,
}

/// The first byte has as many leading ones as there are further bytes.
fn number(out: &mut Vec<u8>, value: u64) {
    let more = (0..8).find(|more| value >> (7 * (more + 1)) == 0).unwrap_or(8);
    out.push((0xff00u16 >> more) as u8 | value.checked_shr(8 * more).unwrap_or(0) as u8);
    out.extend(&value.to_le_bytes()[..more as usize]);
}

fn bits(flags: impl Iterator<Item = bool>) -> Vec<u8> {
    let byte =
        |flags: &[bool]| flags.iter().enumerate().map(|(place, flag)| u8::from(*flag) << (7 - place)).sum::<u8>();
    flags.collect::<Vec<_>>().chunks(8).map(byte).collect()
}

fn property(out: &mut Vec<u8>, id: u8, data: &[u8]) {
    out.push(id);
    number(out, data.len() as u64);
    out.extend(data);
}

fn block(out: &mut Vec<u8>, block: &Block, crc: Option<u32>) {
    out.push(PACK_INFO);
    number(out, block.offset);
    out.extend([1, SIZE]);
    number(out, block.packed);
    out.extend([END, UNPACK_INFO, BLOCKS, 1, NOT_EXTERNAL, block.coders.len() as u8]);
    for coder in &block.coders {
        out.push(coder.id.len() as u8 | if coder.properties.is_empty() { 0 } else { 0x20 });
        out.extend(coder.id);
        if !coder.properties.is_empty() {
            out.push(coder.properties.len() as u8);
            out.extend(&coder.properties);
        }
    }
    // Each coder takes its input from the one before it.
    out.extend((1..block.coders.len() as u8).flat_map(|coder| [coder, coder - 1]));
    out.push(UNPACKED_SIZES);
    block.coders.iter().for_each(|coder| number(out, coder.unpacked));
    if let Some(crc) = crc {
        out.extend([CRC, ALL_DEFINED].into_iter().chain(crc.to_le_bytes()));
    }
    out.push(END);
}

fn attributes(entry: &Entry) -> u32 {
    let mode = entry.unix_mode();
    mode << 16 | HAS_UNIX_MODE | if entry.kind == Kind::Dir { FOLDER } else { u32::from(mode & 0o200 == 0) * READ_ONLY }
}

pub fn index(content: Option<&Block>, files: &[File]) -> Vec<u8> {
    let mut out = vec![HEADER];
    if let Some(content) = content {
        let streams: Vec<_> = files.iter().filter(|file| file.len > 0).collect();
        out.push(MAIN_STREAMS);
        block(&mut out, content, None);
        out.extend([SUBSTREAMS, STREAM_COUNT]);
        number(&mut out, streams.len() as u64);
        if streams.len() > 1 {
            // The last size follows from the others.
            out.push(SIZE);
            streams[..streams.len() - 1].iter().for_each(|file| number(&mut out, file.len));
        }
        out.extend([CRC, ALL_DEFINED].into_iter().chain(streams.iter().flat_map(|file| file.crc.to_le_bytes())));
        out.extend([END, END]);
    }
    out.push(FILES);
    number(&mut out, files.len() as u64);
    if files.iter().any(|file| file.len == 0) {
        property(&mut out, EMPTY_STREAM, &bits(files.iter().map(|file| file.len == 0)));
        property(
            &mut out,
            EMPTY_FILE,
            &bits(files.iter().filter(|file| file.len == 0).map(|file| file.entry.kind != Kind::Dir)),
        );
    }
    let column = |lead: &[u8], value: &dyn Fn(&Entry) -> Vec<u8>| -> Vec<u8> {
        lead.iter().copied().chain(files.iter().flat_map(|file| value(&file.entry))).collect()
    };
    property(&mut out, NAMES, &column(&[NOT_EXTERNAL], &|entry| [&utf16(&entry.path)[..], &[0, 0]].concat()));
    property(
        &mut out,
        MODIFIED,
        &column(&[ALL_DEFINED, NOT_EXTERNAL], &|entry| {
            entry.modified.unwrap_or(Time(0)).to_windows().to_le_bytes().into()
        }),
    );
    property(
        &mut out,
        ATTRIBUTES,
        &column(&[ALL_DEFINED, NOT_EXTERNAL], &|entry| attributes(entry).to_le_bytes().into()),
    );
    out.extend([END, END]);
    out
}

/// Stands in for the index when that is itself packed as a block.
pub fn pointer(to: &Block, crc: u32) -> Vec<u8> {
    let mut out = vec![ENCODED_HEADER];
    block(&mut out, to, Some(crc));
    out.push(END);
    out
}

pub fn start(index_offset: u64, index: &[u8]) -> Vec<u8> {
    let fields = [
        &index_offset.to_le_bytes()[..],
        &(index.len() as u64).to_le_bytes(),
        &libdeflater::crc32(index).to_le_bytes(),
    ]
    .concat();
    [MAGIC, &[0, 4], &libdeflater::crc32(&fields).to_le_bytes(), &fields].concat()
}

/// About what start header and index will take, judged from a few thousand entries at most.
pub fn header_len<'a>(entries: impl ExactSizeIterator<Item = &'a Entry>) -> u64 {
    let count = entries.len();
    let file = |entry: &Entry| File {
        entry: entry.clone(),
        len: entry.size.unwrap_or(0),
        crc: libdeflater::crc32(entry.path.as_bytes()),
    };
    let files: Vec<_> = entries.take(4000).map(file).collect();
    let content = Block { offset: 0, packed: 0, coders: Vec::new() };
    let packed =
        crate::codec::deflate::Deflater::new(crate::codec::Level::Normal).measure(&index(Some(&content), &files));
    (START_LEN + 40 + packed * count / files.len().max(1)) as u64
}
