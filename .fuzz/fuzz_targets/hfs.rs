//! An HFS+ volume, and its compressed files.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut volume = bytes.to_vec();
    if let Some(mark) = volume.get_mut(1024..1028) {
        mark.copy_from_slice(b"H+\0\x04");
        packhorse::fuzzing::archive("a.dmg", volume);
    }
});
