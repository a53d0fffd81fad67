//! The headers and blocks of a 7z.
#![no_main]

const MAGIC: &[u8] = b"7z\xbc\xaf\x27\x1c";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    packhorse::fuzzing::archive("a.7z", [MAGIC, bytes.get(MAGIC.len()..).unwrap_or_default()].concat());
});
