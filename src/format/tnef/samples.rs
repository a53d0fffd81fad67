//! Streams for the conformance suite.

use super::attribute::{ATTACHMENT_LEVEL, MESSAGE_LEVEL, SIGNATURE, add_to_sum, id};
use super::properties::{GUID_LEN, kind, tag};

fn attribute(level: u8, id: u16, data: &[u8]) -> Vec<u8> {
    let head = [id.into(), data.len() as u32].map(u32::to_le_bytes).concat();
    [&[level], &head[..], data, &add_to_sum(0, data).to_le_bytes()].concat()
}

fn stream(files: &[(String, Vec<u8>)], describe: impl Fn(&str, &[u8]) -> Vec<u8>) -> Vec<u8> {
    let mut stream = [SIGNATURE, &[1, 0], &attribute(MESSAGE_LEVEL, id::CODE_PAGE, &1252u64.to_le_bytes())].concat();
    for (path, content) in files {
        stream.extend(attribute(ATTACHMENT_LEVEL, id::ATTACH_REND_DATA, &[0; 14]));
        stream.extend(describe(path, content));
    }
    stream
}

pub fn with_attributes(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    stream(files, |path, content| {
        let title = attribute(ATTACHMENT_LEVEL, id::ATTACH_TITLE, &[path.as_bytes(), &[0]].concat());
        [title, attribute(ATTACHMENT_LEVEL, id::ATTACH_DATA, content)].concat()
    })
}

pub fn with_properties(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    stream(files, |path, content| {
        let name: Vec<_> = path.encode_utf16().chain([0]).flat_map(u16::to_le_bytes).collect();
        let mut data = 2u32.to_le_bytes().to_vec();
        for (kind, tag, value) in
            [(kind::UNICODE, tag::ATTACH_LONG_FILENAME, &name[..]), (kind::BINARY, tag::ATTACH_DATA, content)]
        {
            data.extend([kind, tag].map(u16::to_le_bytes).concat());
            data.extend([1, value.len() as u32].map(u32::to_le_bytes).concat());
            data.extend(value);
            data.resize(data.len().next_multiple_of(4), 0);
        }
        attribute(ATTACHMENT_LEVEL, id::ATTACHMENT_PROPERTIES, &data)
    })
}

/// One attachment without a name, which is this compound file.
pub fn with_object(object: &[u8]) -> Vec<u8> {
    let property = u32::from(tag::ATTACH_DATA) << 16 | u32::from(kind::OBJECT);
    let head = [1, property, 1, GUID_LEN as u32 + object.len() as u32].map(u32::to_le_bytes).concat();
    let data = [&head[..], &[0; GUID_LEN as usize], object].concat();
    stream(&[Default::default()], |_, _| attribute(ATTACHMENT_LEVEL, id::ATTACHMENT_PROPERTIES, &data))
}
