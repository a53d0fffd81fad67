//! What 7-Zip says about an archive.

use std::collections::BTreeMap;

use crate::support::Sandbox;

/// The fields that `7zz l -slt` gives for one entry.
pub type Fields = BTreeMap<String, String>;

pub struct Listing {
    pub entries: Vec<Fields>,
    /// The packed bytes of each block.
    pub blocks: Vec<Vec<u8>>,
}

impl Listing {
    /// An encrypted archive must have the password `secret`. Its blocks must follow the start header at once.
    #[track_caller]
    pub fn of(sandbox: &Sandbox, archive: &str) -> Self {
        let text = sandbox.shell(&format!("7zz l -slt -psecret {archive}")).text();
        let (summary, entries) = text.split_once("\n----------\n").unwrap();
        let entries: Vec<_> = entries.split("\n\n").map(fields).filter(|entry| entry.contains_key("Size")).collect();
        let offset: usize = fields(summary).get("Offset").map_or(0, |offset| offset.parse().unwrap());
        let bytes = sandbox.read(archive);
        let mut rest = &bytes[offset + 32..];
        let mut blocks = Vec::new();
        for entry in &entries {
            if block_of(entry) == Some(blocks.len()) {
                blocks.push(rest.split_off(..entry["Packed Size"].parse().unwrap()).unwrap().to_vec());
            }
        }
        Self { entries, blocks }
    }

    pub fn paths(&self) -> Vec<&str> {
        self.entries.iter().map(|entry| &*entry["Path"]).collect()
    }

    #[track_caller]
    pub fn entry(&self, path: &str) -> &Fields {
        self.entries.iter().find(|entry| entry["Path"] == path).unwrap()
    }

    /// The coders of an entry, without their settings.
    #[track_caller]
    pub fn coders(&self, path: &str) -> Vec<&str> {
        self.entry(path)["Method"].split(' ').filter_map(|coder| coder.split(':').next()).collect()
    }
}

fn fields(text: &str) -> Fields {
    let pairs = text.lines().filter_map(|line| line.split_once(" = "));
    pairs.filter(|(_, value)| !value.is_empty()).map(|(key, value)| (key.into(), value.into())).collect()
}

pub fn block_of(entry: &Fields) -> Option<usize> {
    entry.get("Block").map(|block| block.parse().unwrap())
}

/// The fields that describe the entry itself rather than its name or its block.
pub fn own_fields(entry: &Fields) -> Fields {
    let mut own = entry.clone();
    own.retain(|key, _| !matches!(&**key, "Path" | "Block" | "Packed Size" | "Method"));
    own
}
