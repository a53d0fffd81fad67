//! The volume, partitions and tree of UDF. Its checksums are not compared under `cargo fuzz`.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut image = bytes.to_vec();
    image.resize(image.len().max(0x9000), 0);
    image[0x8000..0x8006].copy_from_slice(b"\0BEA01");
    image[0x8800..0x8806].copy_from_slice(b"\0NSR03");
    packhorse::fuzzing::archive("a.udf", image);
});
