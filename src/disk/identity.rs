//! Tells which file a path leads to, however it is spelled, and whether that file has changed.

use std::collections::{HashMap, HashSet};
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{FileId, platform};

/// Enough about a file to tell later whether it has changed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp {
    len: u64,
    modified: Option<SystemTime>,
    generation: u64,
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Self {
        Self { len: metadata.len(), modified: metadata.modified().ok(), generation: platform::generation(metadata) }
    }

    pub fn at(path: &Path) -> Option<Self> {
        path.metadata().ok().as_ref().map(Self::of)
    }

    pub fn modified(&self) -> Option<SystemTime> {
        self.modified
    }

    pub(super) fn len(&self) -> u64 {
        self.len
    }

    /// For two looks at one open file. Unlike `==`, this passes over a new name or mode.
    pub(super) fn has_content_of(&self, other: &Self) -> bool {
        self.len == other.len && self.modified == other.modified
    }
}

impl FileId {
    /// Follows symlinks.
    pub fn at(path: &Path) -> Option<Self> {
        platform::id_at(path, &path.metadata().ok()?)
    }
}

/// Whether two paths lead to one file. The names are compared first, since another program may put a new file under
/// the name between two looks at it.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    let have_one_name = first.canonicalize().is_ok_and(|real| second.canonicalize().is_ok_and(|other| other == real));
    have_one_name || FileId::at(first).is_some_and(|id| FileId::at(second) == Some(id))
}

/// Files by their identity, each as it was when it joined the set.
#[derive(Clone, Debug, Default)]
pub struct FileSet {
    stamps: HashMap<FileId, Stamp>,
    lens: HashSet<u64>,
    paths: Vec<(PathBuf, Stamp)>,
}

impl FileSet {
    /// Follows symlinks, and passes over what is not there.
    pub fn of(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let mut set = Self::default();
        for path in paths {
            if let Some(stamp) = Stamp::at(path.as_ref()) {
                set.insert(path.as_ref(), stamp);
            }
        }
        set
    }

    pub fn insert(&mut self, path: &Path, stamp: Stamp) {
        self.paths.push((path.into(), stamp));
        if let Some(id) = FileId::at(path) {
            self.stamps.entry(id).or_insert(stamp);
            self.lens.insert(stamp.len);
        }
    }

    /// A path that now leads to another file, to a changed one, or to none.
    pub(super) fn first_changed(&self) -> Option<&Path> {
        self.paths.iter().find(|(path, stamp)| Stamp::at(path) != Some(*stamp)).map(|(path, _)| path.as_path())
    }

    pub(super) fn stamp(&self, id: FileId) -> Option<Stamp> {
        self.stamps.get(&id).copied()
    }

    pub fn contains(&self, path: &Path) -> bool {
        FileId::at(path).is_some_and(|id| self.stamps.contains_key(&id))
    }

    /// For a look at every file of a scan. It asks the disk only if the length fits.
    pub fn contains_unchanged(&self, path: &Path, stamp: Stamp) -> bool {
        self.lens.contains(&stamp.len) && self.contains(path)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    #[cfg(unix)]
    fn a_name_is_the_same_file_as_itself_while_another_program_replaces_it() {
        use super::is_same_file;
        let folder = tempfile::tempdir().unwrap();
        let [path, new] = ["a", "new"].map(|name| folder.path().join(name));
        std::fs::write(&path, "").unwrap();
        std::thread::scope(|scope| {
            let replacing = scope.spawn(|| {
                (0..2000).for_each(|_| std::fs::write(&new, "").and_then(|()| std::fs::rename(&new, &path)).unwrap());
            });
            while !replacing.is_finished() {
                assert!(is_same_file(&path, &folder.path().join("./a")));
            }
        });
        assert!(!is_same_file(&path, folder.path()) && !is_same_file(&new, &new));
    }
}
