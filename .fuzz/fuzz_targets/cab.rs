//! A cabinet: its tables, its blocks, and LZX.
#![no_main]

const MAGIC: &[u8] = b"MSCF\0\0\0\0";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    packhorse::fuzzing::archive("a.cab", [MAGIC, bytes.get(MAGIC.len()..).unwrap_or_default()].concat());
});
