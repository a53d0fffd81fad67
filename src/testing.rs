//! Seeded test data, and a view of a folder to compare. The integration tests include this file as well.

use std::collections::BTreeMap;
use std::path::Path;

/// Every file below `root` with its content, by its path with `/`. Symlinks are not followed.
pub fn files_in(root: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for item in std::fs::read_dir(root).into_iter().flatten().flatten() {
        let name = item.file_name().to_string_lossy().into_owned();
        match item.file_type() {
            Ok(kind) if kind.is_dir() => files
                .extend(files_in(&item.path()).into_iter().map(|(path, content)| (format!("{name}/{path}"), content))),
            Ok(kind) if kind.is_file() => drop(files.insert(name, std::fs::read(item.path()).unwrap())),
            _ => {}
        }
    }
    files
}

/// Writes a file, and the folders above it.
pub fn write_file(path: &Path, content: impl AsRef<[u8]>) {
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path, content).unwrap();
}

/// Bytes that do not compress.
pub fn noise(seed: u64, len: usize) -> Vec<u8> {
    // SplitMix64.
    let word = |step: u64| {
        let mixed = seed.wrapping_mul(0x2545_f491_4f6c_dd1d).wrapping_add(step.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    };
    let mut bytes = Vec::with_capacity(len + 8);
    (1..=len.div_ceil(8) as u64).for_each(|step| bytes.extend_from_slice(&word(step).to_le_bytes()));
    bytes.truncate(len);
    bytes
}

/// Text that compresses to about a third.
pub fn prose(seed: u64, len: usize) -> Vec<u8> {
    const WORDS: &str = "the horse carries a heavy pack over every mountain pass and never drops one of its many \
        parcels while rain falls on narrow stony paths between distant quiet villages today.\n";
    let words: Vec<_> = WORDS.split_inclusive(' ').collect();
    let mut text = Vec::with_capacity(len + 16);
    for pick in noise(seed, len / 2 + 1) {
        if text.len() >= len {
            break;
        }
        text.extend_from_slice(words[usize::from(pick) % words.len()].as_bytes());
    }
    text.truncate(len);
    text
}

/// Whether to run the sweeps in full and the tests that take long. `.ci/run` asks for that.
pub fn is_full_run() -> bool {
    std::env::var_os("PACKHORSE_FULL_TESTS").is_some_and(|value| value == "1")
}

/// A JPEG of high quality, with gradients and grain.
pub fn photo(seed: u64, width: u32, height: u32) -> Vec<u8> {
    let grain = noise(seed, (width * height) as usize);
    let pixel = |x: u32, y: u32| {
        let grain = grain[(y * width + x) as usize] / 8;
        image::Rgb([x * 150 / width, y * 150 / height, 70].map(|level| level as u8 + 30 + grain))
    };
    let mut file = Vec::new();
    let mut encoder = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut file, 98);
    encoder.encode_image(&image::RgbImage::from_fn(width, height, pixel)).unwrap();
    file
}

/// Keeps a small input for `.fuzz/run`, if `PACKHORSE_SEEDS` names a folder for them.
pub fn keep_as_seed(bytes: &[u8]) {
    if let Some(folder) = std::env::var_os("PACKHORSE_SEEDS").filter(|_| bytes.len() <= 600_000) {
        std::fs::write(Path::new(&folder).join(format!("{:08x}", crc32fast::hash(bytes))), bytes).unwrap();
    }
}
