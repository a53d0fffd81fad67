//! The marked segments that a JPEG consists of (ITU-T T.81, annex B).

pub const BASELINE: u8 = 0xc0;
pub const EXTENDED: u8 = 0xc1;
pub const PROGRESSIVE: u8 = 0xc2;
pub const HUFFMAN_TABLES: u8 = 0xc4;
pub const FIRST_RESTART: u8 = 0xd0;
pub const LAST_RESTART: u8 = 0xd7;
pub const END: u8 = 0xd9;
pub const SCAN: u8 = 0xda;
pub const QUANTISERS: u8 = 0xdb;
pub const RESTART_INTERVAL: u8 = 0xdd;
pub const APP0: u8 = 0xe0;
pub const APP1: u8 = 0xe1;
pub const APP2: u8 = 0xe2;
pub const APP13: u8 = 0xed;
pub const APP14: u8 = 0xee;

#[derive(Clone, Copy)]
pub struct Segment<'a> {
    pub marker: u8,
    pub body: &'a [u8],
    /// The coded data that follows the header of a scan.
    pub coded: &'a [u8],
}

/// Ends after [`END`], or without it where the file is cut or broken.
pub fn segments(file: &[u8]) -> impl Iterator<Item = Segment<'_>> {
    let mut rest = file.strip_prefix(b"\xff\xd8").unwrap_or_default();
    std::iter::from_fn(move || {
        // Any number of 0xff may come before a marker (B.1.1.2).
        let fill = rest.iter().position(|byte| *byte != 0xff).filter(|fill| *fill > 0)?;
        let (&marker, after) = rest[fill..].split_first()?;
        if marker == END {
            rest = &[];
            return Some(Segment { marker, body: &[], coded: &[] });
        }
        let (len, after) = after.split_first_chunk()?;
        let (body, after) = after.split_at_checked(usize::from(u16::from_be_bytes(*len)).checked_sub(2)?)?;
        let coded;
        (coded, rest) = after.split_at(if marker == SCAN { coded_len(after) } else { 0 });
        Some(Segment { marker, body, coded })
    })
}

fn coded_len(data: &[u8]) -> usize {
    let ends_scan = |at: &usize| !matches!(data.get(at + 1), Some(0 | 0xff | FIRST_RESTART..=LAST_RESTART));
    memchr::memchr_iter(0xff, data).find(ends_scan).unwrap_or(data.len())
}

/// Appends a segment, unless it is too long for one.
pub fn put(file: &mut Vec<u8>, marker: u8, parts: &[&[u8]]) {
    let body = parts.concat();
    if let Ok(len) = u16::try_from(body.len() + 2) {
        file.extend([0xff, marker]);
        file.extend(len.to_be_bytes());
        file.extend(body);
    }
}
