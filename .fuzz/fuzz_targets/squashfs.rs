//! The tables and blocks of a SquashFS image.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let magic = b"hsqs";
    packhorse::fuzzing::archive("a.squashfs", [magic, bytes.get(magic.len()..).unwrap_or_default()].concat());
});
