//! Builds archives byte by byte, including those that no honest program would write.

use std::io::Write;

use flate2::Compression;

pub fn gzip(data: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

pub fn deflate(data: &[u8]) -> Vec<u8> {
    let member = gzip(data);
    member[10..member.len() - 8].to_vec()
}

#[derive(Clone)]
pub struct Member {
    pub name: Vec<u8>,
    pub packed: Vec<u8>,
    pub size: u32,
    pub crc: u32,
    pub method: u16,
    pub flags: u16,
    /// With a mode, it claims to come from Unix.
    pub mode: Option<u32>,
    /// DOS date and time.
    pub stamp: (u16, u16),
    pub extra: Vec<u8>,
    /// In place of the true one, in the index.
    pub offset: Option<u32>,
}

pub fn stored(name: impl AsRef<[u8]>, content: impl AsRef<[u8]>) -> Member {
    let name = name.as_ref().to_vec();
    let packed = content.as_ref().to_vec();
    Member {
        name,
        size: packed.len() as u32,
        crc: crc32fast::hash(&packed),
        packed,
        method: 0,
        flags: 0,
        mode: None,
        stamp: (0x21, 0),
        extra: Vec::new(),
        offset: None,
    }
}

pub fn deflated(name: &str, content: &[u8]) -> Member {
    Member { method: 8, packed: deflate(content), ..stored(name, content) }
}

pub fn symlink(name: &str, target: &str) -> Member {
    Member { mode: Some(0o120_777), ..stored(name, target) }
}

pub fn zip(members: &[Member]) -> Vec<u8> {
    let mut body = Vec::new();
    let mut index = Vec::new();
    for member in members {
        let halves = [20, member.flags, member.method, member.stamp.1, member.stamp.0].map(u16::to_le_bytes).concat();
        let words = [member.crc, member.packed.len() as u32, member.size].map(u32::to_le_bytes).concat();
        let common =
            [halves, words, [member.name.len() as u16, member.extra.len() as u16].map(u16::to_le_bytes).concat()]
                .concat();
        let place =
            [member.mode.unwrap_or(0) << 16, member.offset.unwrap_or(body.len() as u32)].map(u32::to_le_bytes).concat();
        let system = [20, if member.mode.is_some() { 3 } else { 0 }];
        index.extend([&b"PK\x01\x02"[..], &system, &common, &[0; 6], &place, &member.name, &member.extra].concat());
        body.extend([&b"PK\x03\x04"[..], &common, &member.name, &member.extra, &member.packed].concat());
    }
    let count = (members.len() as u16).to_le_bytes();
    let place = [index.len() as u32, body.len() as u32].map(u32::to_le_bytes).concat();
    [&body[..], &index, b"PK\x05\x06\0\0\0\0", &count, &count, &place, &[0; 2]].concat()
}

/// The Zip64 end records, up to the length of the comment. The locator counts no disks, as OneDrive's does.
pub fn zip64_end(count: u64, index_offset: u64, index_len: u64) -> Vec<u8> {
    let figures = [count, count, index_len, index_offset].map(u64::to_le_bytes).concat();
    let locator = [&b"PK\x06\x07\0\0\0\0"[..], &(index_offset + index_len).to_le_bytes(), &[0; 4]].concat();
    [&b"PK\x06\x06"[..], &44u64.to_le_bytes(), &[0; 12], &figures, &locator, b"PK\x05\x06\0\0\0\0", &[0xff; 12]]
        .concat()
}

/// Entries of a type flag, a name, and the content or a link's target. No name is checked.
pub fn tar(entries: &[(u8, &[u8], &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for &(flag, name, content) in entries {
        let mut header = tar::Header::new_gnu();
        header.as_old_mut().name[..name.len()].copy_from_slice(name);
        header.as_old_mut().linkflag = [flag];
        let is_link = matches!(flag, b'1' | b'2');
        if is_link {
            header.as_old_mut().linkname[..content.len()].copy_from_slice(content);
        }
        let content = if is_link { &[] } else { content };
        header.set_size(content.len() as u64);
        header.set_mode(0o755);
        header.set_cksum();
        bytes.extend([header.as_bytes(), content].concat());
        bytes.resize(bytes.len().next_multiple_of(512), 0);
    }
    [bytes, vec![0; 1024]].concat()
}
