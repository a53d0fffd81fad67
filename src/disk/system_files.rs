//! Recognises what systems leave in folders for their own use.

use std::path::Path;

use crate::disk::platform;
use crate::model::entry::APPLE_DOUBLE;

const FILES: [&str; 4] = [".DS_Store", "Thumbs.db", "desktop.ini", "ehthumbs.db"];
const FOLDERS: [&str; 5] = ["__MACOSX", ".Spotlight-V100", ".fseventsd", ".Trashes", "$RECYCLE.BIN"];

pub fn is_system_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    let is_named = |known: &&str| known.as_bytes().eq_ignore_ascii_case(name);
    if FILES.iter().any(is_named) {
        return !path.is_dir();
    }
    FOLDERS.iter().any(is_named) || (name.starts_with(b"._") && is_companion(path))
}

fn is_companion(path: &Path) -> bool {
    let mut head = [0; APPLE_DOUBLE.len()];
    path.symlink_metadata().is_ok_and(|metadata| metadata.is_file())
        && platform::open_to_read(path).is_ok_and(|file| platform::read_at(&file, &mut head, 0).is_ok())
        && head == APPLE_DOUBLE
}
