//! The "Catalog File": a record for each file and folder, under the number of its folder and its name.

use std::collections::HashMap;

use super::btree::Record;
use super::forks::{ForkType, Forks};
use super::names;
use crate::format::dmg::fields::Fields;
use crate::format::dmg::fork::Fork;
use crate::format::dmg::tree::{Attributes, Content, Name, Node, ROOT, Tree, kind_of_file};
use crate::model::entry::{Kind, Owner, Time};
use crate::model::error::{Damage, Result};

// "Catalog File Key", after its length.
const KEY_FOLDER: usize = 0;
const KEY_NAME: usize = 4;
const ABOVE_ROOT: u64 = 1;

// "Catalog File Data".
const FOLDER: u16 = 1;
const FILE: u16 = 2;
const FOLDER_THREAD: u16 = 3;
const FILE_THREAD: u16 = 4;
const FLAGS: usize = 2;
const NUMBER: usize = 8;
const MODIFIED: usize = 16;
const USER: usize = 32;
const GROUP: usize = 36;
const BSD_FLAGS: usize = 40;
const MODE: usize = 42;
const LINK_REFERENCE: usize = 44;
const TYPE_AND_CREATOR: usize = 48;
const DATA_FORK: usize = 88;
const RESOURCE_FORK: usize = 168;
/// Tells a hard link to a folder from the Finder's alias of one, which has the same type and creator.
const HAS_LINK_CHAIN: u16 = 0x20;

/// "HFS Plus Dates" count from 1904.
const EPOCH: i64 = -2_082_844_800;

// "Hard Links" lead into these folders of the root, to an item whose name is a prefix and a number.
const FILES_FOLDER: &str = "\u{2400}\u{2400}\u{2400}\u{2400}HFS+ Private Data";
const FOLDERS_FOLDER: &str = ".HFS+ Private Directory Data\r";
const FILE_PREFIX: &str = "iNode";
const FOLDER_PREFIX: &str = "dir_";
const JOURNAL_FILES: [&str; 2] = [".journal", ".journal_info_block"];

pub struct Catalog {
    tree: Tree,
    forks: Forks,
    attributes: HashMap<u32, Attributes>,
    /// Each hard link's place among the names, and the name of its target.
    links: Vec<(usize, String)>,
}

impl Catalog {
    pub fn new(tree: Tree, forks: Forks, attributes: HashMap<u32, Attributes>) -> Self {
        Self { tree, forks, attributes, links: Vec::new() }
    }

    pub fn add(&mut self, Record { key, value, .. }: &Record) -> Result<()> {
        let record_type = value.be16(0)?;
        match record_type {
            FOLDER | FILE => {}
            FOLDER_THREAD | FILE_THREAD => return Ok(()),
            _ => return Err(Damage::Header.into()),
        }
        let folder = u64::from(key.be32(KEY_FOLDER)?);
        let text = names::shown(&names::stored(key.rest(KEY_NAME)?)?);
        let number = value.be32(NUMBER)?;
        let node = if record_type == FOLDER { self.folder(value, number)? } else { self.file(value, number)? };
        if self.tree.nodes.insert(number.into(), node).is_some() {
            return Err(Damage::Index.into());
        }
        match (record_type, folder, &*text) {
            (FOLDER, ABOVE_ROOT, _) if u64::from(number) == ROOT => self.tree.label = text,
            (FOLDER, ROOT, FILES_FOLDER | FOLDERS_FOLDER) => self.tree.private_folders.push(number.into()),
            (FILE, ROOT, name) if JOURNAL_FILES.contains(&name) && value.has(TYPE_AND_CREATOR, b"jrnl") => {}
            _ => {
                if record_type == FILE {
                    self.note_link(value)?;
                }
                self.tree.names.push(Name { folder, text, node: number.into() });
            }
        }
        Ok(())
    }

    fn note_link(&mut self, record: &[u8]) -> Result<()> {
        let prefix = match &record.array(TYPE_AND_CREATOR)? {
            b"hlnkhfs+" => FILE_PREFIX,
            b"fdrpMACS" if record.be16(FLAGS)? & HAS_LINK_CHAIN != 0 => FOLDER_PREFIX,
            _ => return Ok(()),
        };
        self.tree.has_folder_links |= prefix == FOLDER_PREFIX;
        self.links.push((self.tree.names.len(), format!("{prefix}{}", record.be32(LINK_REFERENCE)?)));
        Ok(())
    }

    fn folder(&mut self, record: &[u8], number: u32) -> Result<Node> {
        let has_attributes = self.attributes.remove(&number).is_some_and(|attributes| attributes.has_others);
        node(record, Kind::Dir, Content::Plain(Fork::default()), has_attributes)
    }

    fn file(&mut self, record: &[u8], number: u32) -> Result<Node> {
        let data = self.forks.fork(record.rest(DATA_FORK)?, number, ForkType::Data)?;
        let resource_fork = self.forks.fork(record.rest(RESOURCE_FORK)?, number, ForkType::Resource)?;
        let attributes = Attributes { resource_fork, ..self.attributes.remove(&number).unwrap_or_default() };
        let kind = kind_of_file(record.be16(MODE)?);
        let codes = record.field(TYPE_AND_CREATOR, 8)?;
        let has_finder_type = kind == Kind::File && codes.iter().any(|byte| !matches!(byte, 0 | b'?' | b' '));
        let (content, has_more) = attributes.apply(data, record.be16(BSD_FLAGS)?.into());
        node(record, kind, content, has_more || has_finder_type)
    }

    /// Leads each hard link to its target. One that has none is left without a node, which is reported as damage.
    pub fn finish(self) -> Tree {
        let Self { mut tree, links, .. } = self;
        tree.private_folders.sort_unstable();
        let private = tree.names.iter().filter(|name| tree.private_folders.binary_search(&name.folder).is_ok());
        let targets: HashMap<_, _> = private.map(|name| (name.text.clone(), name.node)).collect();
        for (index, target) in links {
            let name = &mut tree.names[index];
            tree.nodes.remove(&name.node);
            if let Some(node) = targets.get(&target) {
                name.node = *node;
            }
        }
        tree
    }
}

fn node(record: &[u8], kind: Kind, content: Content, has_mac_details: bool) -> Result<Node> {
    // "HFS Plus Permissions": Mac OS 9 leaves them all zero.
    let mode = record.be16(MODE)?;
    let modified = record.be32(MODIFIED)?;
    Ok(Node {
        kind,
        mode: (mode & 0o170_000 != 0).then_some(mode & 0o7777),
        owner: Owner { user: record.be32(USER)?, group: record.be32(GROUP)? },
        modified: (modified != 0).then_some(Time(EPOCH + i64::from(modified))),
        content,
        has_mac_details,
    })
}
