//! A compound file, and the tables of an installer in it.
#![no_main]

const MAGIC: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    packhorse::fuzzing::archive("a.msi", [MAGIC, bytes.get(MAGIC.len()..).unwrap_or_default()].concat());
});
