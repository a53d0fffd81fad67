//! Opening an archive as a whole, in whatever format its bytes suggest.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| packhorse::fuzzing::archive("a", bytes.to_vec()));
