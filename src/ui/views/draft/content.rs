//! What a scan of the draft has found, made ready to show.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use crate::disk::{Scan, Source, Stamp};
use crate::model::entry::Kind;
use crate::model::error::Result;
use crate::model::remark::SystemFiles;
use crate::ops::arrange::{Arrangement, Key};
use crate::ops::pictures::Album;
use crate::ops::warnings;
use crate::runtime::task::Task;
use crate::text;
use crate::ui::tree::{Id, Tree};

#[derive(Default)]
pub struct Content {
    pub scan: Scan,
    pub tree: Arc<Tree>,
    /// What the arrangement has placed, new folders included.
    pub placed: HashMap<Id, Key>,
    /// Why a name will not work on Windows.
    pub windows_objections: HashMap<Id, String>,
    pub junk: Option<String>,
    pub files: u64,
    pub size: u64,
    album: OnceLock<Album>,
}

impl Content {
    pub fn new(mut scan: Scan, arrangement: &Arrangement) -> Self {
        let mut placed = arrangement.apply(&mut scan.sources);
        if !arrangement.is_empty() {
            let keys = scan.sources.iter().map(|source| Key::OnDisk(source.path.clone())).enumerate();
            placed.extend(keys.filter(|(_, key)| arrangement.places.contains_key(key)));
        }
        let entries = || scan.sources.iter().map(|source| &source.entry);
        let tree = Tree::new(entries().enumerate());
        let mut nodes = vec![0; scan.sources.len()];
        for (id, node) in tree.nodes.iter().enumerate() {
            if let Some(source) = node.entry() {
                nodes[source] = id;
            }
        }
        Self {
            placed: placed.into_iter().map(|(source, key)| (nodes[source], key)).collect(),
            windows_objections: warnings::windows_trouble(&scan.sources)
                .into_iter()
                .map(|(source, why)| (nodes[source], text::windows_objection(why)))
                .collect(),
            junk: SystemFiles::of(&scan.junk).map(|files| text::system_files(&files)),
            files: entries().filter(|entry| entry.kind != Kind::Dir).count() as u64,
            size: entries().filter_map(|entry| entry.size).sum(),
            tree: Arc::new(tree),
            album: OnceLock::new(),
            scan,
        }
    }

    /// The first call reads the disk.
    pub fn album(&self, task: &Task) -> Result<&Album> {
        if let Some(known) = self.album.get() {
            return Ok(known);
        }
        let album = Album::of(&self.scan.sources, task)?;
        Ok(self.album.get_or_init(|| album))
    }

    /// The pictures that can be reduced, once [`Self::album`] has found them.
    pub fn pictures(&self) -> Vec<Source> {
        self.album.get().into_iter().flat_map(Album::indices).map(|index| self.scan.sources[index].clone()).collect()
    }

    /// `None` for a new folder.
    pub fn source(&self, id: Id) -> Option<&Source> {
        self.scan.sources.get(self.tree.nodes[id].entry()?).filter(|source| is_on_disk(source))
    }

    /// `None` for the top.
    pub fn key(&self, id: Id) -> Option<Key> {
        self.placed.get(&id).cloned().or_else(|| Some(Key::OnDisk(self.source(id)?.path.clone())))
    }

    /// Whether the disk no longer has what the scan saw. A folder's stamp changes with the names in it.
    pub fn is_stale(&self) -> bool {
        let mut watched =
            self.scan.sources.iter().filter(|source| is_on_disk(source) && source.entry.kind != Kind::Symlink);
        watched.any(|source| Stamp::at(&source.path) != Some(source.stamp))
    }
}

fn is_on_disk(source: &Source) -> bool {
    !source.path.as_os_str().is_empty()
}
