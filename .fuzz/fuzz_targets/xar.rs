//! A xar as it is, and one whose table of contents is the input up to its first zero byte, with the rest as its heap.
#![no_main]

use std::io::Write;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"xar!") {
        return packhorse::fuzzing::archive("a.xar", bytes.to_vec());
    }
    let (xml, heap) = bytes.split_at(bytes.iter().position(|byte| *byte == 0).unwrap_or(bytes.len()));
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    encoder.write_all(xml).unwrap();
    let toc = encoder.finish().unwrap();
    let lengths = [toc.len() as u64, xml.len() as u64].map(u64::to_be_bytes).concat();
    packhorse::fuzzing::archive("a.xar", [&b"xar!\0\x1c\0\x01"[..], &lengths, &[0; 4], &toc, heap].concat());
});
