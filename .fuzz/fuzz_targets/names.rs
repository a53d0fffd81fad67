//! Decoding names, and fitting them to a disk.
#![no_main]

/// The seeds are whole archives, and guessing the encoding of so much would take all the time.
const LONGEST: usize = 2048;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| packhorse::fuzzing::name(&bytes[..bytes.len().min(LONGEST)]));
