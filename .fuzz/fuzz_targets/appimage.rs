//! The search for the end of the program in an AppImage.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let magic = b"\x7fELF";
    packhorse::fuzzing::archive("a.AppImage", [magic, bytes.get(magic.len()..).unwrap_or_default()].concat());
});
