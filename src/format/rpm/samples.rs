//! Packages for the conformance suite.

use std::io::Write;

use super::header::{self, kind, signature_tag, tag};
use super::package::{LEAD_LEN, MAGIC, SIGNATURE_ALIGNMENT};
use super::read::{ALIGNMENT, STRIPPED_MAGIC};
use crate::format::cpio::header::{TRAILER, Variant, append_sample};
use crate::format::digest::Algorithm;

#[derive(Default)]
struct Tags {
    index: Vec<[u32; 4]>,
    values: Vec<u8>,
}

impl Tags {
    fn numbers(&mut self, tag: u32, kind: u32, numbers: impl ExactSizeIterator<Item = u64>) {
        let width = 2 << (kind - kind::INT_16);
        self.values.resize(self.values.len().next_multiple_of(width), 0);
        self.index.push([tag, kind, self.values.len() as u32, numbers.len() as u32]);
        for number in numbers {
            self.values.extend(&number.to_be_bytes()[8 - width..]);
        }
    }

    fn strings(&mut self, tag: u32, strings: impl ExactSizeIterator<Item = String>) {
        self.index.push([tag, kind::STRINGS, self.values.len() as u32, strings.len() as u32]);
        for string in strings {
            self.values.extend(string.bytes().chain([0]));
        }
    }

    fn into_bytes(self) -> Vec<u8> {
        let intro = [u32::from_be_bytes(header::MAGIC), 0, self.index.len() as u32, self.values.len() as u32];
        [intro].into_iter().chain(self.index).flatten().flat_map(u32::to_be_bytes).chain(self.values).collect()
    }
}

/// With a whole cpio in gzip.
pub fn version_4(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut cpio = Vec::new();
    for (path, content) in files {
        append_sample(&mut cpio, Variant::New, format!("./{path}").as_bytes(), content);
    }
    append_sample(&mut cpio, Variant::New, TRAILER, &[]);
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&cpio).unwrap();
    package(files, (tag::SIZES, kind::INT_32), &encoder.finish().unwrap())
}

/// With a stripped cpio that is not compressed.
pub fn version_6(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut cpio = Vec::new();
    for (number, (_, content)) in files.iter().enumerate() {
        for bytes in [&[STRIPPED_MAGIC, format!("{number:08x}").as_bytes()].concat(), content] {
            cpio.extend(bytes);
            cpio.resize(cpio.len().next_multiple_of(ALIGNMENT as usize), 0);
        }
    }
    append_sample(&mut cpio, Variant::New, TRAILER, &[]);
    package(files, (tag::LONG_SIZES, kind::INT_64), &cpio)
}

fn package(files: &[(String, Vec<u8>)], (size_tag, size_kind): (u32, u32), payload: &[u8]) -> Vec<u8> {
    let mut header = Tags::default();
    header.numbers(size_tag, size_kind, files.iter().map(|(_, content)| content.len() as u64));
    header.numbers(tag::MODES, kind::INT_16, files.iter().map(|_| 0o100_644));
    header.strings(tag::DIGESTS, files.iter().map(|(_, content)| Algorithm::Md5.hex_of(content)));
    header.numbers(tag::FOLDER_NUMBERS, kind::INT_32, files.iter().map(|_| 0));
    header.strings(tag::NAMES, files.iter().map(|(path, _)| path.clone()));
    header.strings(tag::FOLDERS, ["/".into()].into_iter());
    header.strings(tag::PAYLOAD_DIGEST, [Algorithm::Sha256.hex_of(payload)].into_iter());
    let header = header.into_bytes();
    let mut signature = Tags::default();
    signature.strings(signature_tag::HEADER_SHA_256, [Algorithm::Sha256.hex_of(&header)].into_iter());

    let mut package = [MAGIC, &[3]].concat();
    package.resize(LEAD_LEN, 0);
    package.extend(signature.into_bytes());
    package.resize(package.len().next_multiple_of(SIGNATURE_ALIGNMENT), 0);
    [&package, &header, payload].concat()
}
