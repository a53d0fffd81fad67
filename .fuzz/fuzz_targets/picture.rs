//! Decoding a JPEG, and reading the metadata of a JPEG or a PNG.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| packhorse::fuzzing::picture(bytes));
