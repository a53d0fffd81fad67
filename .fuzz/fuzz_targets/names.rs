//! Decoding names, and fitting them to a disk.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| packhorse::fuzzing::name(bytes));
