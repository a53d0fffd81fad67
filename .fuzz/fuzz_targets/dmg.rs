//! The trailer, resources, tables and chunks of a dmg, and the partitions on its disk.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut image = bytes.to_vec();
    if let Some(trailer) = image.last_chunk_mut::<512>() {
        trailer[..12].copy_from_slice(b"koly\0\0\0\x04\0\0\x02\0");
    }
    packhorse::fuzzing::archive("a.dmg", image);
    packhorse::fuzzing::archive("a.dmg", bytes.to_vec());
});
