//! The headers of an LHA at each level, and the decoders.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| packhorse::fuzzing::archive("a.lzh", bytes.into()));
