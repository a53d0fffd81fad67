//! The folders and files of one or more cabinets, joined where a folder runs on from one into the next.

use std::collections::HashSet;

use super::folder::{Compression, Folder, Run};
use super::header::{FileRecord, FolderRecord, Header};
use crate::disk::Input;
use crate::format::names;
use crate::model::coverage::Integrity;
use crate::model::entry::{Entry, Extra, Separator, Time};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// Values of `iFolder` (2.3).
const FROM_PREVIOUS: u16 = 0xfffd;
const TO_NEXT: u16 = 0xfffe;
const FROM_PREVIOUS_TO_NEXT: u16 = 0xffff;
/// Bits of `attribs` (2.3).
const NAME_IS_UTF8: u16 = 0x80;

/// Where a file's content lies in the decoded bytes of a folder.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub folder: usize,
    pub start: u64,
    pub end: u64,
}

pub struct File {
    pub place: Place,
    /// Its name is not yet settled.
    pub entry: Entry,
}

#[derive(Default)]
pub struct Contents {
    pub folders: Vec<Folder>,
    pub files: Vec<File>,
    /// Bytes in the cabinets outside their tables.
    pub data_len: u64,
    last: Option<Header>,
    /// Each cabinet lists again the files that run on into it.
    running_on: HashSet<(Place, Vec<u8>)>,
}

/// The error for the part that a header names.
pub fn missing(name: &[u8]) -> Error {
    Error::from(Cause::MissingPart).about(crate::model::encoding::decode_text(name))
}

impl Contents {
    /// Adds the cabinet that begins at `start`. Those of a set must come in their order.
    pub fn add(&mut self, input: &Input, start: u64, control: &Control) -> Result<&Header> {
        let header = Header::read(input, start, control)?;
        let tables = header.tables(input, start, control)?;
        if self.files.len() + tables.files.len() > limits::ENTRIES || self.folders.len() > limits::ENTRIES {
            return Err(Limit::Entries.into());
        }
        let mut folders = folders_of(&tables.folders, &header, input, start)?.into_iter();
        if tables.files.iter().any(|file| matches!(file.folder, FROM_PREVIOUS | FROM_PREVIOUS_TO_NEXT)) {
            self.continue_folder(folders.next().ok_or(Damage::Header)?, &header)?;
        }
        self.folders.extend(folders);
        let own_folders = self.folders.len() - tables.folders.len()..self.folders.len();
        for record in tables.files {
            let folder = match record.folder {
                FROM_PREVIOUS | FROM_PREVIOUS_TO_NEXT => own_folders.clone().next(),
                TO_NEXT => own_folders.clone().next_back(),
                number => own_folders.clone().nth(number.into()),
            };
            let start = u64::from(record.offset);
            let place = Place { folder: folder.ok_or(Damage::Header)?, start, end: start + u64::from(record.len) };
            if record.folder < FROM_PREVIOUS || self.running_on.insert((place, record.name.clone())) {
                self.files.push(File { place, entry: describe(&record, self.folders[place.folder].compression) });
            }
        }
        self.data_len += header.len - tables.len;
        Ok(self.last.insert(header))
    }

    fn continue_folder(&mut self, mut rest: Folder, header: &Header) -> Result<()> {
        match self.folders.last_mut() {
            Some(folder) if self.last.as_ref().is_some_and(|last| header.follows(last)) => {
                if folder.compression != rest.compression {
                    return Err(Damage::Header.into());
                }
                folder.runs.append(&mut rest.runs);
            }
            _ => {
                rest.fault = Some(missing(header.previous.as_ref().ok_or(Damage::Header)?));
                self.folders.push(rest);
            }
        }
        Ok(())
    }

    pub fn promised_integrity(&self, control: &Control) -> Result<Integrity> {
        let mut integrity = Integrity::Checked;
        for folder in &self.folders {
            integrity = integrity.and(folder.promised_integrity(control)?);
        }
        Ok(integrity)
    }
}

/// A folder's room ends where the next begins, so that no block is decoded for two of them.
fn folders_of(records: &[FolderRecord], header: &Header, input: &Input, start: u64) -> Result<Vec<Folder>> {
    let mut starts: Vec<_> =
        records.iter().filter(|record| record.block_count > 0).map(|record| record.start).collect();
    starts.sort_unstable();
    if starts.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(Limit::Overlap.into());
    }
    let folder = |record: &FolderRecord| {
        let end = starts.get(starts.partition_point(|other| *other <= record.start)).unwrap_or(&header.len);
        let run = Run {
            input: input.clone(),
            room: start + record.start..start + end,
            block_count: record.block_count,
            block_reserve: header.block_reserve,
        };
        Folder { compression: Compression::of(record.compression), runs: vec![run], fault: None }
    };
    Ok(records.iter().map(folder).collect())
}

fn describe(record: &FileRecord, compression: Compression) -> Entry {
    const READ_ONLY: u16 = 1;
    const HIDDEN_OR_SYSTEM: u16 = 6;
    let mut entry = Entry {
        size: Some(record.len.into()),
        modified: Time::from_dos(record.date, record.time),
        mode: (record.attributes & READ_ONLY != 0).then_some(0o444),
        method: compression.method(),
        ..Entry::default()
    };
    if record.attributes & HIDDEN_OR_SYSTEM != 0 {
        entry.extras.insert(Extra::Attributes);
    }
    match str::from_utf8(&record.name) {
        Ok(name) if record.attributes & NAME_IS_UTF8 != 0 => {
            names::set_path(&mut entry, name, Separator::SlashOrBackslash);
        }
        _ => names::set_raw(&mut entry, &record.name, None, Separator::SlashOrBackslash),
    }
    entry
}
