//! The headers and long names of an ar.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let magic = b"!<arch>\n";
    packhorse::fuzzing::archive("a.ar", [magic, bytes.get(magic.len()..).unwrap_or_default()].concat());
});
