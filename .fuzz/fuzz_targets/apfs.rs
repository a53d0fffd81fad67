//! An APFS container, whose checksums are not looked at here.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut container = bytes.to_vec();
    if let Some(mark) = container.get_mut(32..40) {
        mark.copy_from_slice(b"NXSB\0\x10\0\0");
        packhorse::fuzzing::archive("a.dmg", container);
    }
});
