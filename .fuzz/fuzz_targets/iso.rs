//! The trees of ISO 9660, with Joliet, Rock Ridge and zisofs.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut image = bytes.to_vec();
    image.resize(image.len().max(0x8800), 0);
    image[0x8000..0x8006].copy_from_slice(b"\x01CD001");
    packhorse::fuzzing::archive("a.iso", image);
});
