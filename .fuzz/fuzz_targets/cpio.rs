//! The headers of a cpio, in each variant, and its hard links.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for magic in [&b"070701"[..], b"070702", b"070707", b"\xc7\x71", b"\x71\xc7"] {
        packhorse::fuzzing::archive("a.cpio", [magic, bytes.get(magic.len()..).unwrap_or_default()].concat());
    }
});
