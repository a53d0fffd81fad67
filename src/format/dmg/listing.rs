//! Turns the trees of volumes into entries, and gives their content.
//!
//! Folders come first, then the files in the order in which they lie on the disk, and then the hard links. Read in that
//! order, each chunk of a compressed image is decoded once.

use std::collections::{HashMap, HashSet};
use std::io::Read;

use super::tree::{Content, Name, Node, ROOT, Tree};
use super::volumes::MORE_THAN_FILES;
use crate::disk::Input;
use crate::disk::names::numbered_folder;
use crate::format::reader::Opened;
use crate::format::rights;
use crate::format::separate::Contents;
use crate::format::walk::Walk;
use crate::model::coverage::{Anomaly, Integrity};
use crate::model::entry::{Entry, Extra, Kind, Method, Owner};
use crate::model::error::{Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// Hard links to folders repeat what is in them. Links within links could make billions of entries from a few names.
const ENTRIES_FOR_EACH_NAME: usize = 100;
/// The owner of all files on a volume that ignores ownership.
const UNKNOWN_OWNER: u32 = 99;

/// What macOS keeps in a folder of its own at the root of a volume. No such folder is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SystemFolder {
    Bookkeeping,
    /// Deleted, unsaved or earlier versions of someone's files.
    UserFiles,
}

impl SystemFolder {
    fn named(name: &str) -> Option<Self> {
        match name {
            ".fseventsd" | ".Spotlight-V100" | ".vol" => Some(Self::Bookkeeping),
            ".Trashes" | ".TemporaryItems" | ".MobileBackups" => Some(Self::UserFiles),
            // These come with several endings.
            _ if name.starts_with(".DocumentRevisions-V100") || name.starts_with(".PKInstallSandboxManager") => {
                Some(Self::UserFiles)
            }
            _ => None,
        }
    }
}

struct Item {
    entry: Entry,
    volume: usize,
    content: Option<Content>,
}

impl Item {
    fn place(&self) -> (u8, usize, Option<u64>) {
        let group = match self.entry.kind {
            Kind::Dir => 0,
            Kind::HardLink => 2,
            _ => 1,
        };
        let position = self.content.as_ref().and_then(|content| match content {
            Content::Plain(fork) => fork.position(),
            Content::Target(_) => None,
            Content::Compressed(compressed) => compressed.fork().position(),
        });
        (group, self.volume, position)
    }
}

/// One volume's files are at the top. Each of several gets a folder of its name.
pub fn open(
    trees: Vec<Tree>,
    mut anomalies: Vec<Anomaly>,
    mut problems: Vec<Error>,
    control: &Control,
) -> Result<Opened> {
    let mut items = Vec::new();
    let mut volumes = Vec::new();
    let mut labels = HashSet::new();
    let has_several = trees.len() > 1;
    for (volume, tree) in trees.into_iter().enumerate() {
        let mut lister = Lister::new(&tree, volume, &mut items);
        if has_several {
            let label = if matches!(&*tree.label, "" | "." | "..") { "_".into() } else { tree.label.replace('/', ":") };
            let mut free =
                (1..).map(|number| numbered_folder(&label, number)).filter(|name| labels.insert(name.clone()));
            lister.put_in_folder(free.next().unwrap_or_default());
        }
        if !lister.list(control)? {
            problems.push(Damage::Index.into());
        }
        anomalies.extend(lister.leaves_out_user_files.then_some(MORE_THAN_FILES));
        anomalies.extend(tree.anomalies);
        problems.extend(tree.problems);
        volumes.push(tree.volume);
    }
    if items.iter().any(|item| item.entry.extras.contains(Extra::Attributes)) {
        anomalies.push(MORE_THAN_FILES);
    }
    items.sort_by_cached_key(Item::place);
    let (entries, contents) = items.into_iter().map(|item| (item.entry, (item.volume, item.content))).unzip();
    let mut opened = Opened::separate(entries, Files { volumes, contents }, Integrity::Unchecked, distinct(anomalies));
    opened.findings.problems.extend(distinct(problems));
    Ok(opened)
}

fn distinct<T: PartialEq>(all: Vec<T>) -> Vec<T> {
    let mut distinct = Vec::new();
    for one in all {
        if !distinct.contains(&one) {
            distinct.push(one);
        }
    }
    distinct
}

struct Lister<'a> {
    tree: &'a Tree,
    volume: usize,
    items: &'a mut Vec<Item>,
    prefix: String,
    /// The item that has each file's first name.
    firsts: HashMap<u64, usize>,
    hole_bytes: u64,
    leaves_out_user_files: bool,
}

impl<'a> Lister<'a> {
    fn new(tree: &'a Tree, volume: usize, items: &'a mut Vec<Item>) -> Self {
        Self {
            tree,
            volume,
            items,
            prefix: String::new(),
            firsts: HashMap::new(),
            hole_bytes: 0,
            leaves_out_user_files: false,
        }
    }

    fn put_in_folder(&mut self, name: String) {
        self.prefix = format!("{name}/");
        let entry = Entry { path: name.into(), kind: Kind::Dir, size: Some(0), ..Entry::default() };
        self.items.push(Item { entry, volume: self.volume, content: None });
    }

    /// Says whether every name was reached and has its node.
    fn list(&mut self, control: &Control) -> Result<bool> {
        let tree = self.tree;
        let mut folders = HashMap::<u64, Vec<&Name>>::new();
        for name in &tree.names {
            folders.entry(name.folder).or_default().push(name);
        }
        let mut unreached: HashSet<_> = folders.keys().copied().collect();
        let mut is_whole = tree.nodes.contains_key(&ROOT);
        let mut count = 0;
        let mut hidden: Vec<_> =
            tree.private_folders.iter().map(|folder| (*folder, SystemFolder::Bookkeeping)).collect();
        // A folder that may be met again is told apart by the number of the meeting.
        let mut walk = Walk::new((ROOT, 0));
        while let Some(folder) = walk.next_folder(control)? {
            unreached.remove(&folder.id.0);
            for name in folders.get(&folder.id.0).into_iter().flatten() {
                count += 1;
                if count > tree.names.len() * ENTRIES_FOR_EACH_NAME {
                    return Err(Limit::Overlap.into());
                }
                let Some(node) = tree.nodes.get(&name.node) else {
                    is_whole = false;
                    continue;
                };
                if let (ROOT, Kind::Dir, Some(system)) = (name.folder, node.kind, SystemFolder::named(&name.text)) {
                    hidden.push((name.node, system));
                    continue;
                }
                let meeting = if tree.has_folder_links { count } else { 0 };
                let id = (node.kind == Kind::Dir).then_some((name.node, meeting));
                let path = walk.add(&folder, name.text.as_bytes(), id)?;
                self.add(&String::from_utf8_lossy(&path), name.node, node)?;
            }
        }
        while let Some((number, system)) = hidden.pop() {
            if unreached.remove(&number) {
                hidden.extend(folders[&number].iter().map(|name| (name.node, system)));
            } else if system == SystemFolder::UserFiles {
                self.leaves_out_user_files |= tree.nodes.get(&number).is_none_or(|node| node.kind != Kind::Dir);
            }
        }
        Ok(is_whole && unreached.is_empty())
    }

    fn add(&mut self, path: &str, number: u64, node: &Node) -> Result<()> {
        let mut entry = describe(node);
        entry.path = format!("{}{path}", self.prefix).into();
        let first = *self.firsts.entry(number).or_insert(self.items.len());
        let mut content = None;
        if node.kind == Kind::File && first < self.items.len() {
            entry.kind = Kind::HardLink;
            entry.link = Some(self.items[first].entry.path.clone());
        } else if matches!(node.kind, Kind::File | Kind::Symlink) {
            self.describe_content(&mut entry, &node.content)?;
            content = Some(node.content.clone());
        }
        if self.items.len() == limits::ENTRIES {
            return Err(Limit::Entries.into());
        }
        self.items.push(Item { entry, volume: self.volume, content });
        Ok(())
    }

    fn describe_content(&mut self, entry: &mut Entry, content: &Content) -> Result<()> {
        match content {
            Content::Plain(fork) => {
                let hole_len = fork.hole_len();
                entry.size = Some(fork.len);
                entry.packed = Some(fork.len - hole_len);
                entry.method = if hole_len > 0 { Method::Sparse } else { Method::Stored };
                self.hole_bytes = self.hole_bytes.saturating_add(hole_len);
            }
            Content::Target(target) => entry.size = Some(target.len() as u64),
            Content::Compressed(compressed) => {
                entry.size = Some(compressed.size());
                entry.packed = Some(compressed.fork().len);
                entry.method = compressed.method();
            }
        }
        if self.hole_bytes > limits::HOLE_BYTES { Err(Limit::HoleBytes.into()) } else { Ok(()) }
    }
}

fn describe(node: &Node) -> Entry {
    let known = |id| if id == UNKNOWN_OWNER { 0 } else { id };
    let mut entry = Entry { kind: node.kind, size: Some(0), modified: node.modified, ..Entry::default() };
    rights::set_owner(&mut entry, Owner { user: known(node.owner.user), group: known(node.owner.group) });
    if let Some(mode) = node.mode {
        rights::set_mode(&mut entry, mode.into());
    }
    if node.has_mac_details {
        entry.extras.insert(Extra::Attributes);
    }
    entry
}

struct Files {
    volumes: Vec<Input>,
    /// For each entry, its volume and its content.
    contents: Vec<(usize, Option<Content>)>,
}

impl Contents for Files {
    fn open(&self, index: usize, control: &Control) -> Result<Box<dyn Read + Send + '_>> {
        let (volume, content) = &self.contents[index];
        let volume = &self.volumes[*volume];
        match content.as_ref().ok_or(Damage::Header)? {
            Content::Plain(fork) => Ok(Box::new(fork.open(volume).reader(0..fork.len, control))),
            Content::Compressed(compressed) => compressed.open(volume, control),
            Content::Target(target) => Ok(Box::new(target.as_bytes())),
        }
    }
}
