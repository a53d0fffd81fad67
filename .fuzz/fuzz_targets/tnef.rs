//! The attributes and properties of a `winmail.dat`, and compressed RTF.
#![no_main]

const MAGIC: &[u8] = b"\x78\x9f\x3e\x22";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    packhorse::fuzzing::archive("a.tnef", [MAGIC, bytes.get(MAGIC.len()..).unwrap_or_default()].concat());
});
