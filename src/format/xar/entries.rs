//! Makes entries of the files in the table of contents.

use std::collections::HashMap;

use super::heap;
use super::toc::{Data, File, FileKind};
use crate::format::{names, rights};
use crate::model::entry::{Entry, Extra, Kind, Separator};
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};

/// The entries, and where the content of each lies.
pub fn of(files: &[File]) -> Result<(Vec<Entry>, Vec<Option<Data>>)> {
    let numbers: HashMap<_, _> = files.iter().map(|file| &file.id).zip(0..).collect();
    let mut paths: Vec<Vec<u8>> = Vec::new();
    // The file that hard links name may come after them. The first name gets the content.
    let mut first_names = HashMap::new();
    let mut name_bytes = 0;
    let mut entries = Vec::new();
    let mut contents = Vec::new();
    for (number, file) in files.iter().enumerate() {
        paths.push(match file.parent {
            Some(parent) => [&paths[parent][..], b"/", &file.name].concat(),
            None => file.name.clone(),
        });
        let original = match &file.kind {
            FileKind::HardLink(id) => match numbers.get(id) {
                Some(&original) if matches!(files[original].kind, FileKind::File) => original,
                _ if file.data.is_some() => number,
                _ => return Err(Damage::Index.into()),
            },
            _ => number,
        };
        let first = *first_names.entry(original).or_insert(number);
        let (kind, link) = match file.kind {
            FileKind::Folder => (Kind::Dir, None),
            FileKind::Symlink => (Kind::Symlink, Some(&file.target[..])),
            FileKind::Special => (Kind::Special, None),
            FileKind::File | FileKind::HardLink(_) if first == number => (Kind::File, None),
            FileKind::File | FileKind::HardLink(_) => (Kind::HardLink, Some(&paths[first][..])),
        };
        name_bytes += paths[number].len() + link.map_or(0, <[u8]>::len);
        if name_bytes > limits::NAME_BYTES {
            return Err(Limit::NameBytes.into());
        }
        let data = files[original].data.as_ref().filter(|_| kind == Kind::File);
        let mut entry = describe(file, kind, data);
        names::set_raw(&mut entry, &paths[number], link, Separator::Slash);
        // Only Base64 can hold a name in another encoding.
        if str::from_utf8(&paths[number]).is_ok() && link.is_none_or(|link| str::from_utf8(link).is_ok()) {
            entry.legacy = None;
        }
        entries.push(entry);
        contents.push(data.cloned());
    }
    Ok((entries, contents))
}

fn describe(file: &File, kind: Kind, data: Option<&Data>) -> Entry {
    let mut entry = Entry {
        kind,
        size: Some(data.map_or(0, |data| data.size)),
        packed: Some(data.map_or(0, |data| data.stored.len)),
        modified: file.modified,
        method: data.map(heap::method_of).unwrap_or_default(),
        ..Entry::default()
    };
    if let Some(mode) = file.mode {
        rights::set_mode(&mut entry, mode);
    }
    rights::set_owner(&mut entry, file.owner);
    if file.has_attributes {
        entry.extras.insert(Extra::Attributes);
    }
    entry
}
