//! Keeps files apart whose stored names differ but would be extracted to one path.
//!
//! That happens when two encodings spell one name, when bytes that mean nothing become U+FFFD, and when a leading
//! `/` or a `..` is dropped. The later file gets a number. Entries with the same stored name are left to their
//! format's rule, and folders merge.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use crate::disk::names::numbered_file;
use crate::model::entry::{Entry, Kind, clean_path, split_name};

/// A stored path without what changes nothing: `./` and repeated slashes.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Identity(Vec<u8>);

impl Identity {
    fn of(path: &[u8]) -> Self {
        Self::join(path, parts(path))
    }

    fn join<'a>(path: &[u8], parts: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let root = path.starts_with(b"/").then_some(&b""[..]);
        Self(root.into_iter().chain(parts).collect::<Vec<_>>().join(&b'/'))
    }

    /// What a symlink at `path` names.
    fn of_target(path: &[u8], target: &[u8]) -> Self {
        if target.starts_with(b"/") {
            return Self::of(target);
        }
        let mut reached: Vec<_> = parts(path).collect();
        reached.pop();
        for part in parts(target) {
            if part == b".." && reached.last().is_some_and(|last| *last != b"..") {
                reached.pop();
            } else {
                reached.push(part);
            }
        }
        Self::join(path, reached)
    }
}

fn parts(path: &[u8]) -> impl Iterator<Item = &[u8]> {
    path.split(|byte| *byte == b'/').filter(|part| !matches!(*part, b"" | b"."))
}

fn stored_path(entry: &Entry) -> &[u8] {
    entry.legacy.as_ref().map_or(entry.path.as_bytes(), |name| &name.path)
}

fn stored_link(entry: &Entry) -> Option<&[u8]> {
    entry.legacy.as_ref().and_then(|name| name.link.as_deref()).or(entry.link.as_deref().map(str::as_bytes))
}

/// Whether the path that the entry is extracted to may be another than its stored one.
fn may_be_altered(entry: &Entry) -> bool {
    let path = &entry.path;
    entry.legacy.is_some() || path.starts_with('/') || path.contains("..") || path.get(1..3) == Some(":/")
}

/// A quick look, which spares nearly all archives the tables below.
fn may_have_namesakes(entries: &[Entry]) -> bool {
    let hasher = RandomState::new();
    let mut seen = HashSet::new();
    let mut files = entries.iter().filter(|entry| entry.kind != Kind::Dir);
    files.clone().any(may_be_altered) && files.any(|entry| !seen.insert(hasher.hash_one(clean_path(&entry.path))))
}

/// Gives out numbered names that no entry has.
struct Numbers {
    taken: HashSet<String>,
    /// Where to go on counting, by a path's first numbered form. Long names that are cut to the same share it.
    next: HashMap<String, u32>,
}

impl Numbers {
    fn free_name(&mut self, path: &str) -> String {
        let (folder, name) = split_name(path);
        let next = self.next.entry(format!("{folder}{}", numbered_file(name, 2))).or_insert(2);
        loop {
            let numbered = numbered_file(name, *next);
            *next += 1;
            if self.taken.insert(format!("{folder}{numbered}")) {
                return numbered;
            }
        }
    }
}

/// The entries must be decoded, and still have their [`Entry::legacy`] names.
pub fn number(entries: &mut [Entry]) {
    if !may_have_namesakes(entries) {
        return;
    }
    let taken = entries.iter().map(|entry| clean_path(&entry.path)).collect();
    let mut numbers = Numbers { taken, next: HashMap::new() };
    let mut owners = HashMap::new();
    let mut new_names = HashMap::new();
    for entry in entries.iter().filter(|entry| entry.kind != Kind::Dir) {
        let path = clean_path(&entry.path);
        let identity = Identity::of(stored_path(entry));
        if !path.is_empty() && *owners.entry(path.clone()).or_insert_with(|| identity.clone()) != identity {
            new_names.entry(identity).or_insert_with(|| numbers.free_name(&path));
        }
    }
    for entry in entries.iter_mut().filter(|entry| entry.kind != Kind::Dir) {
        rename(entry, &new_names);
    }
}

/// Puts the new last parts into the entry's path and into its link.
fn rename(entry: &mut Entry, new_names: &HashMap<Identity, String>) {
    let target = stored_link(entry).map(|link| match entry.kind {
        Kind::Symlink => Identity::of_target(stored_path(entry), link),
        _ => Identity::of(link),
    });
    if let Some(name) = target.and_then(|target| new_names.get(&target)) {
        entry.link = entry.link.as_deref().map(|link| with_name(link, name));
    }
    if let Some(name) = new_names.get(&Identity::of(stored_path(entry))) {
        entry.path = with_name(&entry.path, name);
        entry.was_numbered = true;
    }
}

fn with_name(path: &str, name: &str) -> Box<str> {
    let mut path = path;
    while let (folder, "" | "." | "..") = split_name(path)
        && let Some(folder) = folder.strip_suffix('/')
    {
        path = folder;
    }
    format!("{}{name}", split_name(path).0).into()
}
