//! Gives a draft's files other places in the archive than they have on disk. It touches nothing there.
//!
//! Items are known by what they are and not by their path in the archive, so an arrangement stays
//! right when files come and go around them. No two items get one name: the one that was placed gets a number.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::PathBuf;

use crate::disk::{Source, names};
use crate::model::entry::{Kind, split_name};
use crate::model::limits;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    /// As in [`Source::path`].
    OnDisk(PathBuf),
    NewFolder(u32),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FolderAndName {
    /// `None` is the top, which also stands in for a folder that is gone.
    pub folder: Option<Key>,
    pub name: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Arrangement {
    pub places: BTreeMap<Key, FolderAndName>,
    /// Folders that stay out, but are scanned for the sake of what was moved out of them.
    pub emptied: BTreeSet<PathBuf>,
}

struct Item {
    source: Source,
    /// The number of the item that it lies in.
    folder: Option<usize>,
    name: String,
    is_placed: bool,
}

impl Arrangement {
    pub fn is_empty(&self) -> bool {
        self.places.is_empty() && self.emptied.is_empty()
    }

    fn new_folders(&self) -> impl DoubleEndedIterator<Item = u32> {
        self.places.range(Key::NewFolder(0)..).filter_map(|(key, _)| match key {
            Key::NewFolder(number) => Some(*number),
            Key::OnDisk(_) => None,
        })
    }

    pub fn has_new_folders(&self) -> bool {
        self.new_folders().next().is_some()
    }

    pub fn add_folder(&mut self, place: FolderAndName) {
        let number = self.new_folders().next_back().map_or(0, |last| last + 1);
        self.places.insert(Key::NewFolder(number), place);
    }

    /// Changes the paths of the entries and their order, adds the new folders and drops the emptied ones.
    /// A folder still comes before its content. Returns the keys of the new folders, by their place in `sources`.
    pub fn apply(&self, sources: &mut Vec<Source>) -> HashMap<usize, Key> {
        let mut keys = HashMap::new();
        if self.is_empty() {
            return keys;
        }
        let first_new = sources.len();
        let numbers: Vec<_> = self.new_folders().collect();
        let items = self.items(std::mem::take(sources));
        let mut content = HashMap::<_, Vec<_>>::new();
        for (index, item) in items.into_iter().enumerate() {
            if !self.emptied.contains(&item.source.path) {
                content.entry(item.folder).or_default().push((index, item));
            }
        }
        let mut due = named(content.remove(&None).unwrap_or_default(), "");
        while let Some((index, source)) = due.pop() {
            if let Some(inside) = content.remove(&Some(index)) {
                due.extend(named(inside, &format!("{}/", source.entry.path)));
            }
            if let Some(new) = index.checked_sub(first_new) {
                keys.insert(sources.len(), Key::NewFolder(numbers[new]));
            }
            sources.push(source);
        }
        keys
    }

    /// The sources and after them the new folders, each with the folder and the name that it is to have.
    fn items(&self, sources: Vec<Source>) -> Vec<Item> {
        let mut folders = HashMap::new();
        let mut numbers = BTreeMap::new();
        let mut items = Vec::new();
        for (index, source) in sources.into_iter().enumerate() {
            let (above, name) = split_name(&source.entry.path);
            let folder = folders.get(above).copied();
            let name = name.to_owned();
            if source.entry.kind == Kind::Dir {
                folders.insert(format!("{}/", source.entry.path), index);
            }
            numbers.insert(Key::OnDisk(source.path.clone()), index);
            items.push(Item { source, folder, name, is_placed: false });
        }
        for number in self.new_folders() {
            numbers.insert(Key::NewFolder(number), items.len());
            items.push(Item { source: Source::new_folder(""), folder: None, name: String::new(), is_placed: true });
        }
        let placed = || self.places.iter().filter_map(|(key, place)| Some((*numbers.get(key)?, place)));
        for (index, place) in placed() {
            let folder = place.folder.as_ref().and_then(|key| numbers.get(key)).copied();
            items[index].folder = folder.filter(|folder| items[*folder].source.entry.kind == Kind::Dir);
            items[index].name = place.name.clone();
            items[index].is_placed = true;
        }
        // A folder that was put into its own content would otherwise be lost, with all that is in it.
        for (index, _) in placed() {
            let above = std::iter::successors(items[index].folder, |folder| items[*folder].folder);
            if above.take(limits::PATH_DEPTH + 1).count() > limits::PATH_DEPTH {
                items[index].folder = None;
            }
        }
        items
    }
}

/// One folder's items under their paths, the last name first.
fn named(mut items: Vec<(usize, Item)>, prefix: &str) -> Vec<(usize, Source)> {
    items.sort_by_key(|(_, item)| item.is_placed);
    let mut taken = HashSet::new();
    let mut last_numbers = HashMap::new();
    let mut named = Vec::new();
    for (index, Item { mut source, name, .. }) in items {
        let numbered = if source.entry.kind == Kind::Dir { names::numbered_folder } else { names::numbered_file };
        let mut free = name.clone();
        while !taken.insert(names::composed(&free).into_owned()) {
            let number = last_numbers.entry(name.clone()).or_insert(1);
            *number += 1;
            free = numbered(&name, *number);
        }
        source.entry.path = format!("{prefix}{free}").into();
        named.push((index, source));
    }
    named.sort_by(|(_, a), (_, b)| b.entry.path.cmp(&a.entry.path));
    named
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_disk(path: &str) -> Key {
        Key::OnDisk(path.into())
    }

    fn place(folder: Option<Key>, name: &str) -> FolderAndName {
        FolderAndName { folder, name: name.into() }
    }

    fn paths(arrangement: &Arrangement) -> Vec<String> {
        let source = |path: &str| {
            let mut source = Source::new_folder(path);
            source.path = path.into();
            source.entry.kind = if path.contains('.') { Kind::File } else { Kind::Dir };
            source
        };
        let mut sources = ["a.txt", "d", "d/a.txt", "d/e", "d/e/b.txt"].map(source).to_vec();
        arrangement.apply(&mut sources);
        sources.iter().map(|source| source.entry.path.to_string()).collect()
    }

    #[test]
    fn content_follows_its_folder_and_a_name_that_is_taken_gets_a_number() {
        let mut arrangement = Arrangement::default();
        arrangement.add_folder(place(None, "new"));
        arrangement.places.insert(on_disk("d/e"), place(Some(Key::NewFolder(0)), "f"));
        arrangement.places.insert(on_disk("a.txt"), place(Some(on_disk("d")), "a.txt"));
        assert_eq!(paths(&arrangement), ["d", "d/a (2).txt", "d/a.txt", "new", "new/f", "new/f/b.txt"]);
    }

    #[test]
    fn what_was_moved_out_outlives_its_folder() {
        let mut arrangement = Arrangement::default();
        arrangement.places.insert(on_disk("d/e/b.txt"), place(None, "b.txt"));
        arrangement.emptied.insert("d".into());
        assert_eq!(paths(&arrangement), ["a.txt", "b.txt"]);
    }

    #[test]
    fn nothing_is_lost_to_a_folder_that_is_gone_or_lies_in_itself() {
        let mut arrangement = Arrangement::default();
        arrangement.places.insert(on_disk("a.txt"), place(Some(on_disk("gone")), "a.txt"));
        arrangement.places.insert(on_disk("d"), place(Some(on_disk("d/e")), "d"));
        assert_eq!(paths(&arrangement), ["a.txt", "d", "d/a.txt", "d/e", "d/e/b.txt"]);
    }
}
