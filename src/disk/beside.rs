//! Finds the files that an archive from Windows names as lying beside it.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::model::error::{Cause, Error, Result};

pub struct Beside {
    archive: PathBuf,
    /// The folders that had to be listed, with their names by their lower case.
    listings: HashMap<PathBuf, HashMap<String, OsString>>,
}

impl Beside {
    pub fn new(archive: &Path) -> Self {
        Self { archive: archive.to_owned(), listings: HashMap::new() }
    }

    /// The ordinary file at this path, in any letter case, or the error that names it as missing. The path comes from
    /// the archive and is divided by `/` or `\`. It never leads above the archive's folder.
    pub fn find(&mut self, path: &str) -> Result<PathBuf> {
        let mut found = self.archive.with_file_name("");
        for name in path.split(['/', '\\']).filter(|name| !matches!(*name, "" | ".")) {
            // Windows drops dots and spaces from the end of a name, and takes a colon for a drive or a stream.
            if name.trim_end_matches(['.', ' ']).is_empty() || name.contains(':') {
                return Err(Error::from(Cause::MissingPart).about(path));
            }
            let spelled = if found.join(name).exists() { None } else { self.other_spelling(&found, name) };
            found.push(spelled.unwrap_or_else(|| name.into()));
        }
        if found.is_file() { Ok(found) } else { Err(Error::from(Cause::MissingPart).about(found)) }
    }

    fn other_spelling(&mut self, folder: &Path, name: &str) -> Option<OsString> {
        let listing = self.listings.entry(folder.to_owned()).or_insert_with(|| {
            let items = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
            items.map(|item| (item.file_name().to_string_lossy().to_lowercase(), item.file_name())).collect()
        });
        listing.get(&name.to_lowercase()).cloned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::write_file;

    #[test]
    fn a_name_is_found_in_any_case_but_never_above_the_folder() {
        let root = tempfile::tempdir().unwrap();
        let above = root.path().join("above");
        write_file(&above, "");
        write_file(&root.path().join("here/Data/Ünï.Cab"), "");
        let mut beside = Beside::new(&root.path().join("here/setup.msi"));
        assert!(beside.find("DATA\\üNÏ.cab").unwrap().is_file());
        for path in ["../above", "Data\\..\\..\\above", &above.to_string_lossy(), "Data", ""] {
            assert_eq!(beside.find(path).unwrap_err().cause, Cause::MissingPart, "{path}");
        }
    }
}
