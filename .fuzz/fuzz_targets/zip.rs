//! The zip index, its salvage and its entries.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    packhorse::fuzzing::archive("a.zip", [b"PK\x03\x04", bytes.get(4..).unwrap_or_default()].concat());
});
