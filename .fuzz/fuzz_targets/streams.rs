//! The codecs whose framing or codes are read by hand, and those that are recognised without a mark.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for magic in [&b"\x1f\x9d"[..], b"LZIP", b"\x5d\0\0", b"BZh"] {
        packhorse::fuzzing::archive("a", [magic, bytes.get(magic.len()..).unwrap_or_default()].concat());
    }
    packhorse::fuzzing::archive("a.br", bytes.to_vec());
});
