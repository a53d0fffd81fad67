//! Archives for the conformance suite.

use rars::{ArchiveVersion, Builder};

/// `rars` refuses to write a path that leads out of a folder, so each is put in place of a harmless one afterwards.
pub fn build(version: ArchiveVersion, files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let is_harmless = |path: &str| !path.starts_with('/') && !path.contains("..");
    let stand_in = |path: &str| if is_harmless(path) { path.into() } else { path.replace(['/', '.'], "_") };
    let mut builder = Builder::new(version);
    for (path, content) in files {
        builder.add_bytes(stand_in(path).into(), content.clone(), None, None).unwrap();
    }
    let mut archive = builder.to_bytes().unwrap();
    // rar 4 keeps the lower half of a header's CRC-32.
    let crc_len = if version == ArchiveVersion::Rar50 { 4 } else { 2 };
    for (path, _) in files.iter().filter(|(path, _)| !is_harmless(path)) {
        let start = memchr::memmem::find(&archive, stand_in(path).as_bytes()).unwrap();
        let end = start + path.len();
        let crc_of = |bytes: &[u8]| crc32fast::hash(bytes).to_le_bytes()[..crc_len].to_vec();
        // The header is the nearest stretch around the name that follows its own CRC.
        let mut stretches = (end..=archive.len()).flat_map(|end| (crc_len..start).rev().map(move |start| start..end));
        let header = stretches.find(|at| archive[..at.start].ends_with(&crc_of(&archive[at.clone()]))).unwrap();
        archive[start..end].copy_from_slice(path.as_bytes());
        let crc = crc_of(&archive[header.clone()]);
        archive[header.start - crc_len..header.start].copy_from_slice(&crc);
    }
    archive
}
