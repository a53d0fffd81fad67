//! Copies entries from one zip to another without decoding them, so they keep their encryption and metadata.

use std::ops::Range;

use super::header::{AES, ENCRYPTED, HAS_DESCRIPTOR, Header, UNICODE_PATH_FIELD};
use super::{Writer, Zip};
use crate::codec::deflate::CHUNK;
use crate::model::error::{Cause, Damage, Result};
use crate::runtime::task::Task;

impl Zip {
    pub fn raw_comment(&self) -> &[u8] {
        &self.comment
    }
}

impl Writer<'_> {
    /// Copies what stands before the first entry, such as a self-extractor's program.
    pub fn copy_prefix(&mut self, from: &Zip, task: &Task) -> Result<()> {
        self.copy_bytes(from, 0..from.records.iter().map(|record| record.offset).min().unwrap_or(0), task)
    }

    pub fn copy_entry(&mut self, from: &Zip, index: usize, new_path: Option<&str>, task: &Task) -> Result<()> {
        let (entry, record) = (&from.entries[index], &from.records[index]);
        let (local, data) = from.locate(entry, record, task).map_err(|error| error.about(&*entry.path))?;
        let mut central = Header::default();
        central.read_central(&mut from.input.reader(record.central..from.input.len(), &task.control))?;
        (central.offset, central.packed, central.wide) = (self.output.len(), record.packed, false);
        // ZipCrypto's password check depends on this flag. Elsewhere, sizes in the header serve readers better.
        if central.flags & ENCRYPTED == 0 || central.method == AES {
            central.flags &= !HAS_DESCRIPTOR;
        }
        if let Some(path) = new_path {
            central.set_name(path, entry.kind);
        }
        let mut local = Header { extra: local.extra, ..central.clone() };
        if new_path.is_some() {
            central.remove_field(UNICODE_PATH_FIELD);
            local.remove_field(UNICODE_PATH_FIELD);
        }
        let mut bytes = Vec::new();
        local.write_local(&mut bytes);
        self.output.append(&bytes)?;
        self.copy_bytes(from, data, task).map_err(|error| error.about(&*entry.path))?;
        if local.flags & HAS_DESCRIPTOR != 0 {
            bytes.clear();
            local.write_descriptor(&mut bytes);
            self.output.append(&bytes)?;
        }
        self.enter(&central);
        Ok(())
    }

    /// Each piece is read back and compared, since an encrypted entry can be checked in no other way.
    fn copy_bytes(&mut self, from: &Zip, range: Range<u64>, task: &Task) -> Result<()> {
        if range.end > from.input.len() {
            return Err(Damage::CutShort.into());
        }
        for offset in range.clone().step_by(CHUNK) {
            let mut bytes = vec![0; (range.end - offset).min(CHUNK as u64) as usize];
            from.input.read_exact_at(&mut bytes, offset, &task.control)?;
            let at = self.output.len();
            self.output.append(&bytes)?;
            if self.output.written()?.bytes(at, bytes.len(), &task.control)? != bytes {
                return Err(Cause::Unverified.into());
            }
            task.control.advance(bytes.len() as u64);
        }
        Ok(())
    }
}
