//! What the user has put into the draft, taken out and rearranged. None of it touches the disk.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Content;
use crate::disk::Rules;
use crate::ops::arrange::{Arrangement, FolderAndName, Key};
use crate::ui::transfer::files::Item;
use crate::ui::tree::{Id, Rearrangement, Selected};

#[derive(Clone, Default, PartialEq)]
pub struct ChosenFiles {
    pub items: Vec<Item>,
    pub arrangement: Arrangement,
    pub keep_junk: bool,
    removed: HashSet<PathBuf>,
}

impl ChosenFiles {
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn rules(&self) -> Rules {
        Rules { keep_junk: self.keep_junk, removed: self.removed.clone(), ..Rules::default() }
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.items.iter().map(|item| item.path.clone()).collect()
    }

    /// `folder` of `None` is the top.
    pub fn add(&mut self, items: Vec<Item>, folder: Option<Key>) {
        // Adding something again brings back all of it.
        let again: HashSet<_> = items.iter().map(|item| item.path.clone()).collect();
        let is_back = |gone: &Path| gone.ancestors().any(|above| again.contains(above));
        self.removed.retain(|gone| !is_back(gone));
        self.arrangement.emptied.retain(|gone| !is_back(gone));
        let mut known: HashSet<_> = self.paths().into_iter().collect();
        for item in items {
            // A removed folder would keep the scan from reaching it.
            let mut is_hidden = false;
            for above in item.path.ancestors().skip(1) {
                if self.removed.contains(above) && above.ancestors().any(|top| known.contains(top)) {
                    self.removed.remove(above);
                    self.arrangement.emptied.insert(above.into());
                }
                is_hidden |= self.arrangement.emptied.contains(above);
            }
            let key = Key::OnDisk(item.path.clone());
            if is_hidden || folder.as_ref().is_some_and(|folder| *folder != key) {
                let name = item.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                self.arrangement.places.insert(key, FolderAndName { folder: folder.clone(), name });
            }
            if known.insert(item.path.clone()) {
                self.items.push(item);
            }
        }
    }

    /// What is no longer in `content` is passed over.
    pub fn rearrange(&mut self, change: &Rearrangement, content: &Content) {
        let tree = &content.tree;
        let mut place = |id: Id, folder: Id, name: &str| {
            if let Some(key) = content.key(id) {
                self.arrangement.places.insert(key, FolderAndName { folder: content.key(folder), name: name.into() });
            }
        };
        match change {
            Rearrangement::NewFolder { folder, name } => {
                let folder = tree.find(folder).and_then(|folder| content.key(folder));
                self.arrangement.add_folder(FolderAndName { folder, name: name.clone() });
            }
            Rearrangement::Rename { path, name } => {
                if let Some(id) = tree.find(path) {
                    place(id, tree.nodes[id].parent(), name);
                }
            }
            Rearrangement::Move { selected, folder } => {
                let Some(folder) = tree.find(folder) else { return };
                for id in tops(selected, content).filter(|id| tree.nodes[*id].parent() != folder) {
                    place(id, folder, tree.name(id));
                }
            }
            Rearrangement::Remove(selected) => self.remove(&tops(selected, content).collect(), content),
        }
    }

    /// What was moved into a folder goes with it, and what was moved out of it stays.
    fn remove(&mut self, tops: &HashSet<Id>, content: &Content) {
        let is_going = |id: Id| content.tree.ancestry(id).any(|above| tops.contains(&above));
        let moved_in = content.placed.keys().filter(|id| is_going(**id));
        let mut gone = std::mem::take(&mut self.arrangement.emptied);
        for key in tops.iter().chain(moved_in).filter_map(|id| content.key(*id)) {
            self.arrangement.places.remove(&key);
            if let Key::OnDisk(path) = key {
                gone.insert(path);
            }
        }
        let mut above_placed = HashSet::new();
        for key in self.arrangement.places.keys() {
            if let Key::OnDisk(path) = key {
                above_placed.extend(path.ancestors().skip(1));
            }
        }
        let (emptied, gone): (HashSet<_>, HashSet<_>) =
            gone.into_iter().partition(|path| above_placed.contains(path.as_path()));
        self.arrangement.emptied.extend(emptied);
        self.items.retain(|item| !item.path.ancestors().any(|above| gone.contains(above)));
        self.removed.extend(gone);
        if self.is_empty() {
            *self = Self::default();
        }
    }
}

/// The selection's nodes in `content`, which may have been scanned again since it was made.
fn tops(selected: &Selected, content: &Content) -> impl Iterator<Item = Id> {
    let is_current = std::sync::Arc::ptr_eq(&selected.tree, &content.tree);
    selected.tops().filter_map(move |id| if is_current { Some(id) } else { content.tree.find(&selected.tree.path(id)) })
}
