//! zip, as PKWARE's APPNOTE 6.3.10 defines it. Section numbers in this module refer to that.
//!
//! The records are read and written here; the `zip` crate decrypts, and decodes the rarer methods.
//! `docs/architecture.md` says why.

mod aes;
mod aes_keys;
mod cipher;
mod container;
mod describe;
mod draft;
mod edit;
mod end;
mod header;
mod index;
mod large;
mod layout;
mod mimetype;
mod pack;
mod password;
mod raw;
mod read;
mod salvage;
mod twins;
mod write;
mod zipcrypto;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use super::reader::Reader;
use super::{Editor, Key, OpenOptions, Opened, ReadRequest, names};
use crate::disk::Input;
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::encoding::{self, Encoding};
use crate::model::entry::Entry;
use crate::model::error::{Damage, Result};
use crate::model::note::Note;
use crate::model::remark::Remark;
use crate::runtime::progress::Control;
use crate::runtime::task::{Password, Task};

pub use container::ZipContainer;

pub struct Zip {
    input: Input,
    entries: Arc<Vec<Entry>>,
    records: Vec<index::Record>,
    directory: index::Directory,
    end: Option<end::End>,
    encoding: Option<Encoding>,
    anomalies: Vec<Anomaly>,
    /// The name of every file and folder, for when a link's target can be decoded in two ways.
    names: OnceLock<HashSet<Box<str>>>,
    /// Offsets by name and packed size, as the local headers give them, for when the index points to the wrong place.
    scanned: OnceLock<HashMap<(index::NamePrint, u64), u64>>,
}

fn open(input: &Input, options: &OpenOptions, control: &Control) -> Result<Opened> {
    let end = end::End::find(input, control)?;
    let sound = end.as_ref().map(|end| index::Index::read(input, end, control)).transpose()?.flatten();
    let is_salvaged = sound.is_none();
    let mut index = sound.map_or_else(|| salvage::scan(input, control), Ok)?;
    if is_salvaged && index.entries.is_empty() {
        return Err(Damage::CutShort.into());
    }
    let encoding = names::settle(&mut index.entries, options.encoding);
    let anomalies = layout::anomalies(input, &index, end.as_ref(), control)?;
    let repeated: BTreeSet<_> = index.directory.repeats.iter().map(|(_, number)| *number).collect();
    let notes = repeated.iter().map(|number| Note::about(&*index.entries[*number].path, Remark::ListedTwice));
    let notes = notes.collect();
    let raw_comment = end.as_ref().map_or(&[][..], |end| &end.comment);
    let comment = match encoding {
        Some(encoding) if str::from_utf8(raw_comment).is_err() => encoding.decode(raw_comment),
        _ => encoding::decode_text(raw_comment),
    };
    let entries = Arc::new(index.entries);
    let zip = Zip {
        input: input.clone(),
        entries: entries.clone(),
        records: index.records,
        directory: index.directory,
        end,
        encoding,
        anomalies: anomalies.clone(),
        names: OnceLock::new(),
        scanned: OnceLock::new(),
    };
    let mut opened = Opened {
        encoding,
        anomalies,
        comment: Some(comment).filter(|text| !text.trim().is_empty()),
        ..Opened::new(zip, Some(entries), Integrity::Checked)
    };
    opened.findings.notes = notes;
    if is_salvaged {
        opened.findings.problems.push(Damage::Index.into());
    }
    Ok(opened)
}

impl Zip {
    fn central_header(&self, number: usize, control: &Control) -> Result<header::Header> {
        let mut header = header::Header::default();
        header.read_central(&mut self.input.reader(self.records[number].central..self.input.len(), control))?;
        Ok(header)
    }
}

impl Reader for Zip {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        self.read_entries(request)?;
        // Every entry has a CRC (4.4.7), or with AES an authentication code in its place.
        Ok(Coverage { integrity: Integrity::Checked, anomalies: self.anomalies.clone() })
    }

    fn editor(&self) -> Option<&dyn Editor> {
        Some(self)
    }

    fn unlock(&self, password: &Password, wanted: &dyn Fn(usize, &Entry) -> bool, task: &Task) -> Result<Key> {
        self.find_key(password, wanted, task)
    }
}
