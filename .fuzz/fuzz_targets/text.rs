//! Compressed data written as Base64 or as hex.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for start in [&b"H4sIAAAAAAAA"[..], b"0x789C", b"\xff\xfee\0J\0"] {
        packhorse::fuzzing::archive("a.txt", [start, bytes].concat());
    }
});
