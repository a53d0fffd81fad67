//! The files of an image, as one of its file systems describes them.

use std::collections::HashMap;

use super::content::{Coding, Content};
use crate::format::names;
use crate::model::encoding::Encoding;
use crate::model::entry::{Entry, Kind, Method, Separator, clean_path};
use crate::model::error::{Error, Result};
use crate::model::limits::{self, Limit};

/// A file, folder or link, without its name.
#[derive(Clone, Default)]
pub struct Item {
    pub entry: Entry,
    pub target: Option<Vec<u8>>,
    pub content: Content,
    /// What the names of one file have in common. `None` if it has only one.
    pub identity: Option<(u64, u64)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Utf8,
    Unknown,
}

#[derive(Default)]
pub struct Tree {
    pub entries: Vec<Entry>,
    /// One for each entry.
    pub contents: Vec<Content>,
    pub problems: Vec<Error>,
    /// Whether the image has resource forks or other streams beside these files.
    pub has_streams: bool,
    /// The entries of each file that has several names.
    names_of: HashMap<(u64, u64), Vec<usize>>,
    target_bytes: usize,
    hole_bytes: u64,
}

impl Tree {
    pub fn add(&mut self, path: &[u8], spelling: Spelling, item: Item) -> Result<()> {
        let Item { mut entry, target, mut content, identity } = item;
        if entry.kind != Kind::File {
            content = Content::default();
        }
        let holes = content.len() - content.stored_len();
        self.hole_bytes = self.hole_bytes.saturating_add(holes);
        if self.hole_bytes > limits::HOLE_BYTES {
            return Err(Limit::HoleBytes.into());
        }
        self.target_bytes += target.as_ref().map_or(0, Vec::len);
        if self.target_bytes > limits::NAME_BYTES {
            return Err(Limit::NameBytes.into());
        }
        entry.packed = Some(content.stored_len());
        if content.coding == Coding::Stored {
            entry.size = Some(content.len());
        }
        if content.coding == Coding::Zisofs {
            entry.method = Method::Named(&"zisofs");
        } else if holes > 0 {
            entry.method = Method::Sparse;
        }
        match spelling {
            Spelling::Unknown => names::set_raw(&mut entry, path, target.as_deref(), Separator::Slash),
            Spelling::Utf8 => {
                entry.link = target.map(|target| String::from_utf8_lossy(&target).into());
                names::set_path(&mut entry, &String::from_utf8_lossy(path), Separator::Slash);
            }
        }
        if let Some(identity) = identity.filter(|_| entry.kind == Kind::File) {
            self.names_of.entry(identity).or_default().push(self.entries.len());
        }
        self.entries.push(entry);
        self.contents.push(content);
        Ok(())
    }

    /// Records that a file, or some of what a folder holds, cannot be read. The root's path is empty.
    pub fn lose(&mut self, path: &[u8], error: Error) {
        self.problems.push(if path.is_empty() { error } else { error.about(&*String::from_utf8_lossy(path)) });
    }

    /// Decodes the names, and makes hard links of a file's later names. Returns the encoding, if any was needed.
    pub fn settle(&mut self, chosen: Option<Encoding>) -> Option<Encoding> {
        let encoding = names::settle(&mut self.entries, chosen);
        if !self.names_of.is_empty() {
            self.link_names();
        }
        encoding
    }

    fn link_names(&mut self) {
        let mut uses_of_path = HashMap::<_, usize>::new();
        for entry in &self.entries {
            *uses_of_path.entry(clean_path(&entry.path)).or_default() += 1;
        }
        for names in self.names_of.values() {
            let first = names[0];
            let path = self.entries[first].path.clone();
            // A link goes by the path, which must not lead to another entry.
            if uses_of_path[&clean_path(&path)] > 1 {
                continue;
            }
            for &later in &names[1..] {
                let (original, content) = (&self.contents[first], &self.contents[later]);
                if original.extents == content.extents && original.coding == content.coding {
                    let entry = &mut self.entries[later];
                    entry.kind = Kind::HardLink;
                    entry.link = Some(path.clone());
                    entry.size = Some(0);
                    entry.packed = Some(0);
                }
            }
        }
    }
}
