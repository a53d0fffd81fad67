//! An archive for the conformance suite.

use std::io::Write;

use super::header::{MARK, SHORTEST};
use crate::format::digest::{Algorithm, Digest};

const SHA_1: u32 = 1;
const SHA_1_LEN: usize = 20;

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Every other file is compressed. Each has its own elements for the folders above it.
pub fn archive(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut xml = format!("<xar><toc><checksum style='sha1'><offset>0</offset><size>{SHA_1_LEN}</size></checksum>");
    let mut heap = Vec::new();
    for (number, (path, content)) in files.iter().enumerate() {
        let (encoding, stored) =
            if number % 2 == 0 { ("x-gzip", zlib(content)) } else { ("octet-stream", content.clone()) };
        let mut folders: Vec<_> = path.split('/').collect();
        let name = folders.pop().unwrap();
        for folder in &folders {
            xml += &format!("<file><name>{folder}</name><type>directory</type>");
        }
        xml += &format!(
            "<file><name>{name}</name><type>file</type><data><offset>{}</offset><length>{}</length><size>{}</size>\
             <encoding style='application/{encoding}'/><archived-checksum style='sha256'>{}</archived-checksum>\
             <extracted-checksum style='sha512'>{}</extracted-checksum></data>",
            SHA_1_LEN + heap.len(),
            stored.len(),
            content.len(),
            Algorithm::Sha256.hex_of(&stored),
            Algorithm::Sha512.hex_of(content),
        );
        xml += &"</file>".repeat(folders.len() + 1);
        heap.extend(stored);
    }
    xml += "</toc></xar>";
    let toc = zlib(xml.as_bytes());
    let digest = Digest::from_hex(Algorithm::Sha1, Algorithm::Sha1.hex_of(&toc).as_bytes()).unwrap();
    let lengths = [toc.len() as u64, xml.len() as u64].map(u64::to_be_bytes).concat();
    [MARK, &[SHORTEST as u8, 0, 1], &lengths, &SHA_1.to_be_bytes(), &toc, &digest.value, &heap].concat()
}
