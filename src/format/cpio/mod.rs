//! cpio, for reading only: new ASCII with and without checksums, portable ASCII, and binary in both byte orders.
//!
//! A cpio is a row of entries, each a header, a name and content, that ends with an entry named `TRAILER!!!`. It has
//! no index, but its headers lead from one to the next without any content being read. Quoted headings are those of
//! libarchive's cpio(5).

pub mod header;
mod links;
mod member;
mod scan;

use std::io::{self, BufReader, Read};
use std::sync::Arc;

use super::checked::{Checked, Declared};
use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::names;
use super::reader::{OpenOptions, Opened, ReadRequest, Reader};
use crate::codec::Names;
use crate::disk::Input;
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::entry::Entry;
use crate::model::error::{Damage, Result};
use header::{Variant, add_to_sum};
use member::{Content, Member};
use scan::Scan;

const LARGEST_BUFFER: u64 = 256 << 10;

pub struct CpioContainer;

static INFO: Info = Info {
    names: Some(Names { extensions: &["cpio"], label: "cpio", mime_types: &["application/x-cpio"] }),
    abilities: Abilities {
        later_entry_wins: true,
        mark_recurs: true,
        // The padding after the trailer's name.
        #[cfg(test)]
        spare_end: 3,
        ..Abilities::NONE
    },
};

impl Container for CpioContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    /// The magic alone is two bytes, or six digits that could begin a table of dates.
    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        if header::begins_entry(&probe.head) {
            return Ok(Some(Confidence::Mark));
        }
        Ok((Variant::of(&probe.head).is_some() && probe.name.claims(self)).then_some(Confidence::Name))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        let Scan { members, anomalies, integrity, damage } = Scan::of(probe.input(), probe.control)?;
        let (mut entries, contents): (Vec<_>, _) = members.into_iter().map(Member::into_entry).unzip();
        let encoding = names::settle(&mut entries, options.encoding);
        let entries = Arc::new(entries);
        let input = probe.input().clone();
        let cpio = Cpio { input, entries: entries.clone(), contents, integrity, anomalies: anomalies.clone() };
        let mut opened = Opened { encoding, anomalies, ..Opened::new(cpio, Some(entries), integrity) };
        opened.findings.problems.extend(damage);
        Ok(opened)
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        let build = |variant| {
            let mut archive = Vec::new();
            for (path, content) in files {
                header::append_sample(&mut archive, variant, path.as_bytes(), content);
            }
            header::append_sample(&mut archive, variant, header::TRAILER, &[]);
            archive
        };
        Variant::ALL.map(build).into()
    }
}

struct Cpio {
    input: Input,
    entries: Arc<Vec<Entry>>,
    /// One for each entry.
    contents: Vec<Content>,
    integrity: Integrity,
    anomalies: Vec<Anomaly>,
}

impl Reader for Cpio {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        let control = &request.task.control;
        for (index, (entry, content)) in self.entries.iter().zip(&self.contents).enumerate() {
            control.checkpoint()?;
            if !(request.wanted)(index, entry) {
                continue;
            }
            let end = (content.start + content.len).min(self.input.len());
            let declared = Declared { size: Some(content.len), is_cut: content.is_cut, ..Declared::default() };
            let stored = Checked::new(self.input.reader(content.start.min(end)..end, control), declared);
            let summed = Summed { source: stored, expected: content.sum, sum: 0 };
            let capacity = content.len.clamp(1, LARGEST_BUFFER) as usize;
            (request.visit)(index, entry, &mut BufReader::with_capacity(capacity, summed))?;
        }
        Ok(Coverage { integrity: self.integrity, anomalies: self.anomalies.clone() })
    }
}

/// Ends in an error if the content does not add up to its checksum.
struct Summed<R> {
    source: R,
    expected: Option<u32>,
    sum: u32,
}

impl<R: Read> Read for Summed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.source.read(buffer)?;
        if let Some(expected) = self.expected {
            self.sum = add_to_sum(self.sum, &buffer[..read]);
            if read == 0 && !buffer.is_empty() && self.sum != expected {
                return Err(Damage::Checksum.into());
            }
        }
        Ok(read)
    }
}
