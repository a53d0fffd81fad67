//! The files that a test gives the window, and those that it finds afterwards.

use std::path::PathBuf;

use super::Window;
use crate::testing::{files_in, noise, prose, write_file};

impl Window {
    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().canonicalize().unwrap().join("files").join(name)
    }

    pub fn write(&mut self, name: &str, content: impl AsRef<[u8]>) -> &mut Self {
        write_file(&self.path(name), content);
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn files(&self, folder: &str) -> Vec<String> {
        files_in(&self.path(folder)).into_keys().collect()
    }

    /// A zip made by another writer.
    pub fn write_zip(&mut self, name: &str, files: &[(&str, &[u8])]) -> &mut Self {
        self.write(name, zip_of(files, None))
    }

    /// What another reader finds in a zip: `name=content` for a short file, or else the name.
    pub fn zip_holds(&self, name: &str) -> Vec<String> {
        let mut archive = zip::ZipArchive::new(std::fs::File::open(self.path(name)).unwrap()).unwrap();
        let mut found = Vec::new();
        for index in 0..archive.len() {
            let mut file = archive.by_index(index).unwrap();
            let mut content = Vec::new();
            std::io::Read::read_to_end(&mut file, &mut content).unwrap();
            let name = file.name().unwrap().into_owned();
            let is_short = (1..20).contains(&content.len());
            found.push(if is_short { format!("{name}={}", String::from_utf8_lossy(&content)) } else { name });
        }
        found.sort();
        found
    }
}

pub fn zip_of(files: &[(&str, &[u8])], password: Option<&str>) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    for (name, content) in files {
        writer
            .start_file(
                *name,
                password.map_or(options, |password| options.with_aes_encryption(zip::AesMode::Aes256, password)),
            )
            .unwrap();
        std::io::Write::write_all(&mut writer, content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A draft of the folder `trip`. It is small, since each change to it is estimated again at every level.
pub fn with_draft() -> Window {
    draft_in_units_of(10)
}

/// The same draft with 909 kB in it, for tests of its figures.
pub fn with_large_draft() -> Window {
    draft_in_units_of(1000)
}

fn draft_in_units_of(bytes: usize) -> Window {
    let mut window = Window::new();
    window
        .write("trip/words.jpg", prose(1, 600 * bytes))
        .write("trip/noise.txt", noise(2, 300 * bytes))
        .write("trip/sub/deep.txt", prose(3, 9 * bytes))
        .write("trip/todo", "milk");
    window.drop(&["trip"]);
    window
}
