//! zip, as PKWARE's APPNOTE 6.3.10 defines it. Section numbers in this module refer to that.
//!
//! The records are read and written here; the `zip` crate decrypts, and decodes the rarer methods.
//! `docs/architecture.md` says why.

mod aes;
mod copy;
mod describe;
mod edit;
mod end;
mod header;
mod index;
mod large;
mod password;
mod read;
mod salvage;
mod write;

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use super::{Container, Editor, Format, Key, OpenOptions, Opened, Pass, names};
use crate::disk::Input;
use crate::model::coverage::{Coverage, Integrity};
use crate::model::encoding::{self, Encoding};
use crate::model::entry::Entry;
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;
use crate::runtime::task::{Password, Task};

pub use end::{disks, end_len, is_last_disk_only};
pub use salvage::has_entries;
pub use write::{Writer, overhead};

pub struct Zip {
    input: Input,
    entries: Arc<Vec<Entry>>,
    records: Vec<index::Record>,
    comment: Vec<u8>,
    encoding: Option<Encoding>,
    /// Offsets by name and packed size, as the local headers give them, for when the index points to the wrong place.
    scanned: OnceLock<HashMap<(index::NamePrint, u64), u64>>,
}

pub fn open(input: &Input, options: &OpenOptions, control: &Control) -> Result<Opened> {
    let end = end::End::find(input, control)?;
    let sound = end.as_ref().map(|end| index::Index::read(input, end, control)).transpose()?.flatten();
    let is_salvaged = sound.is_none();
    let mut index = sound.map_or_else(|| salvage::scan(input, control), Ok)?;
    if is_salvaged && index.entries.is_empty() {
        return Err(Damage::CutShort.into());
    }
    let encoding = names::settle(&mut index.entries, options.encoding);
    let raw_comment = end.map(|end| end.comment).unwrap_or_default();
    let comment = match encoding.filter(|_| std::str::from_utf8(&raw_comment).is_err()) {
        Some(encoding) => encoding.decode(&raw_comment),
        None => encoding::decode_text(&raw_comment),
    };
    let entries = Arc::new(index.entries);
    let zip = Zip {
        input: input.clone(),
        entries: entries.clone(),
        records: index.records,
        comment: raw_comment,
        encoding,
        scanned: OnceLock::new(),
    };
    let mut opened = Opened {
        encoding,
        comment: Some(comment).filter(|text| !text.trim().is_empty()),
        ..Opened::new(Format::ZIP, zip, Some(entries), Integrity::Checked)
    };
    if is_salvaged {
        opened.findings.problems.push(Damage::Index.into());
    }
    Ok(opened)
}

impl Container for Zip {
    fn read(&self, pass: &Pass) -> Result<Coverage> {
        self.read_entries(pass)?;
        Ok(Coverage::new(Integrity::Checked))
    }

    fn editor(&self) -> Option<&dyn Editor> {
        Some(self)
    }

    fn unlock(&self, password: &Password, _: &dyn Fn(usize, &Entry) -> bool, task: &Task) -> Result<Key> {
        self.find_key(password, task)
    }
}
