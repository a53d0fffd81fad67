//! Archives for the conformance suite, stored, at each level of header.

use super::header::{crc_of, extension, sum_of};

/// `None` if a path is too long for the level.
pub fn build(level: u8, files: &[(String, Vec<u8>)]) -> Option<Vec<u8>> {
    let mut archive = Vec::new();
    for (path, content) in files {
        archive.extend(header(level, path, content)?);
        archive.extend(content);
    }
    archive.push(0);
    Some(archive)
}

fn header(level: u8, path: &str, content: &[u8]) -> Option<Vec<u8>> {
    let (folder, name) = crate::model::entry::split_name(path);
    let folder: Vec<_> = folder.bytes().map(|byte| if byte == b'/' { 0xff } else { byte }).collect();
    let width = if level == 3 { 4 } else { 2 };
    let mut extensions = Vec::new();
    for (kind, data) in
        [(extension::HEADER_CRC, &[0; 2][..]), (extension::NAME, name.as_bytes()), (extension::FOLDER, &folder)]
    {
        extensions.extend(&(1 + data.len() + width).to_le_bytes()[..width]);
        extensions.push(kind);
        extensions.extend(data);
    }
    extensions.extend(&[0; 4][..width]);
    let packed = content.len() + if level == 1 { extensions.len() - width } else { 0 };
    let mut bytes = b"\0\0-lh0-".to_vec();
    bytes.extend([packed as u32, content.len() as u32, 0x52e4_63c5].map(u32::to_le_bytes).concat());
    bytes.extend([0x20, level]);
    let crc = crc_of(content).to_le_bytes();
    match level {
        0 => bytes.extend([&[path.len() as u8], path.replace('/', "\\").as_bytes(), &crc].concat()),
        1 => bytes.extend([&[0], &crc[..], b"M", &extensions[..width]].concat()),
        2 => bytes.extend([&crc[..], b"M", &extensions].concat()),
        _ => bytes.extend([&crc[..], b"M", &(28 + extensions.len() as u32).to_le_bytes(), &extensions].concat()),
    }
    if level < 2 {
        bytes[0] = u8::try_from(bytes.len() - 2).ok()?;
        bytes[1] = sum_of(&bytes[2..]);
        bytes.extend(if level == 1 { &extensions[width..] } else { &[] });
    } else {
        let first = if level == 2 { bytes.len() as u16 } else { width as u16 };
        bytes[..2].copy_from_slice(&first.to_le_bytes());
        let at = bytes.len() - extensions.len() + width + 1;
        let crc = crc_of(&bytes);
        bytes[at..at + 2].copy_from_slice(&crc.to_le_bytes());
    }
    Some(bytes)
}
