//! The members of a Debian package, and the tars in them.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let magic = b"!<arch>\ndebian-binary";
    packhorse::fuzzing::archive("a.deb", [magic, bytes.get(magic.len()..).unwrap_or_default()].concat());
});
