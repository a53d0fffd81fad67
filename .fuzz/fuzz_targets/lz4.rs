//! The frames of an lz4 file.
#![no_main]

const MAGIC: &[u8] = b"\x04\x22\x4d\x18";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    packhorse::fuzzing::archive("a.lz4", [MAGIC, bytes.get(MAGIC.len()..).unwrap_or_default()].concat());
});
