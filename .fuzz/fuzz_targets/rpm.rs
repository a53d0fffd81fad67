//! The headers and the payload of an rpm. Digests are not compared while fuzzing.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let magic = b"\xed\xab\xee\xdb";
    packhorse::fuzzing::archive("a.rpm", [magic, bytes.get(magic.len()..).unwrap_or_default()].concat());
});
