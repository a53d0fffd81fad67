//! The reader for containers whose entries can each be read without the others, such as file systems.

use std::io::{self, BufReader, Read};
use std::sync::Arc;

use super::checked::{Checked, Declared};
use super::reader::{Failing, Opened, ReadRequest, Reader};
use crate::codec::pipe::read_ahead;
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::entry::{Entry, Kind};
use crate::model::error::Result;
use crate::runtime::parallel;
use crate::runtime::progress::Control;

/// A thread takes neighbouring entries, up to this many or this many bytes, so that it mostly has a folder to itself.
const RUN_ENTRIES: usize = 64;
const RUN_BYTES: u64 = 1 << 20;
const LARGEST_BUFFER: u64 = 256 << 10;
/// A larger entry is read on one thread and written on another, if there are threads to spare.
const WORTH_TWO_THREADS: u64 = 4 << 20;

pub trait Contents: Send + Sync + 'static {
    /// The content of a file, or of a symlink without [`Entry::link`]. It is held to the entry's size and CRC-32 by
    /// the caller. Any other checksum must fail its last read.
    fn open(&self, index: usize, control: &Control) -> Result<Box<dyn Read + Send + '_>>;
}

struct Separate<C> {
    entries: Arc<Vec<Entry>>,
    contents: C,
    coverage: Coverage,
}

impl Opened {
    pub(super) fn separate(
        entries: Vec<Entry>,
        contents: impl Contents,
        integrity: Integrity,
        anomalies: Vec<Anomaly>,
    ) -> Self {
        let entries = Arc::new(entries);
        let coverage = Coverage { integrity, anomalies: anomalies.clone() };
        let reader = Separate { entries: entries.clone(), contents, coverage };
        Self { anomalies, ..Self::new(reader, Some(entries), integrity) }
    }
}

/// The wanted entries, in the runs that one thread takes at a time.
pub fn runs(entries: &[Entry], request: &ReadRequest) -> Vec<Vec<usize>> {
    let mut runs = vec![Vec::new()];
    let mut bytes = 0u64;
    for (index, entry) in entries.iter().enumerate().filter(|(index, entry)| (request.wanted)(*index, entry)) {
        match runs.last_mut() {
            Some(run) if run.len() < RUN_ENTRIES && bytes < RUN_BYTES => run.push(index),
            _ => {
                runs.push(vec![index]);
                bytes = 0;
            }
        }
        bytes = bytes.saturating_add(entry.size.unwrap_or(0));
    }
    runs
}

impl<C: Contents> Separate<C> {
    fn visit(&self, index: usize, request: &ReadRequest, has_spare_threads: bool) -> Result<()> {
        let entry = &self.entries[index];
        let control = &request.task.control;
        control.checkpoint()?;
        let has_content = entry.kind == Kind::File || (entry.kind == Kind::Symlink && entry.link.is_none());
        if !has_content {
            return (request.visit)(index, entry, &mut io::empty());
        }
        let declared = Declared { size: entry.size, crc: entry.crc, ..Declared::default() };
        let size = entry.size.unwrap_or(u64::MAX);
        match self.contents.open(index, control).map(|content| Checked::new(content, declared)) {
            Ok(content) if has_spare_threads && size > WORTH_TWO_THREADS => {
                read_ahead(content, |content| (request.visit)(index, entry, content))
            }
            Ok(content) => {
                let capacity = size.clamp(1, LARGEST_BUFFER) as usize;
                (request.visit)(index, entry, &mut BufReader::with_capacity(capacity, content))
            }
            Err(error) => (request.visit)(index, entry, &mut Failing(error)),
        }
    }
}

impl<C: Contents> Reader for Separate<C> {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        let runs = runs(&self.entries, request);
        let has_spare_threads = runs.len() < request.threads;
        parallel::for_each(request.threads, &runs, || {
            |run: &Vec<usize>| run.iter().try_for_each(|index| self.visit(*index, request, has_spare_threads))
        })?;
        Ok(self.coverage.clone())
    }
}
