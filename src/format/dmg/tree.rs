//! A volume's files and folders, in the terms that HFS+ and APFS share.

use std::collections::HashMap;

use super::decmpfs::{self, Compressed};
use super::fork::Fork;
use crate::disk::Input;
use crate::model::coverage::Anomaly;
use crate::model::entry::{Kind, Owner, Time};
use crate::model::error::{Damage, Error};

/// The number of the root folder in both file systems.
pub const ROOT: u64 = 2;
/// `UF_COMPRESSED`, among a file's BSD flags.
const COMPRESSED: u32 = 0x20;

pub struct Tree {
    pub volume: Input,
    pub label: String,
    pub names: Vec<Name>,
    pub nodes: HashMap<u64, Node>,
    /// Folders of the file system's own, which are not shown.
    pub private_folders: Vec<u64>,
    /// A folder may have several names.
    pub has_folder_links: bool,
    pub anomalies: Vec<Anomaly>,
    pub problems: Vec<Error>,
}

impl Tree {
    pub fn new(volume: &Input) -> Self {
        Self {
            volume: volume.clone(),
            label: String::new(),
            names: Vec::new(),
            nodes: HashMap::new(),
            private_folders: Vec::new(),
            has_folder_links: false,
            anomalies: Vec::new(),
            problems: Vec::new(),
        }
    }

    /// Notes a volume that is not all there. The files in what is left of it can still be read.
    pub fn expect_len(&mut self, len: u64) {
        if len > self.volume.len() {
            self.problems.push(Damage::CutShort.into());
        }
    }
}

/// One item in a folder.
pub struct Name {
    pub folder: u64,
    pub text: String,
    pub node: u64,
}

/// A file or a folder, under however many names.
pub struct Node {
    pub kind: Kind,
    /// Without the kind. `None` where no Unix has set it.
    pub mode: Option<u16>,
    pub owner: Owner,
    pub modified: Option<Time>,
    pub content: Content,
    /// It has a resource fork, attributes or a Finder type, none of which is extracted.
    pub has_mac_details: bool,
}

#[derive(Clone)]
pub enum Content {
    Plain(Fork),
    /// That of a symlink, in other bytes than were stored.
    Target(String),
    Compressed(Box<Compressed>),
}

/// What a file has beside its data.
#[derive(Default)]
pub struct Attributes {
    pub compression: Option<decmpfs::Attribute>,
    pub resource_fork: Fork,
    pub has_others: bool,
}

impl Attributes {
    /// The file's content, and whether anything is left beside that.
    pub fn apply(self, data: Fork, bsd_flags: u32) -> (Content, bool) {
        let has_resource_fork = self.resource_fork.len > 0;
        let is_flagged = bsd_flags & COMPRESSED != 0;
        match self.compression {
            Some(attribute) if is_flagged || data.len == 0 => {
                let has_more = self.has_others || (has_resource_fork && !attribute.uses_resource_fork());
                (Content::Compressed(Box::new(Compressed { attribute, resource_fork: self.resource_fork })), has_more)
            }
            None if is_flagged && data.len == 0 => (Content::Compressed(Box::default()), self.has_others),
            unused => (Content::Plain(data), self.has_others || has_resource_fork || unused.is_some()),
        }
    }
}

/// By a Unix `st_mode`, of something that is no folder.
pub fn kind_of_file(mode: u16) -> Kind {
    match mode & 0o170_000 {
        0o120_000 => Kind::Symlink,
        0o010_000 | 0o020_000 | 0o060_000 | 0o140_000 => Kind::Special,
        _ => Kind::File,
    }
}
