//! Microsoft's cabinets, for reading only. Clauses are those of [MS-CAB].
//!
//! A cabinet lists its files and its "folders". A folder is no directory but a solid stream of blocks, and it may run
//! on through the cabinets of a set. Each block can have a checksum. The lists have none, so content counts as
//! checked only if the files account for every byte.

mod contents;
mod folder;
mod header;
mod lzx;
mod read;
#[cfg(test)]
pub mod samples;
mod set;

use std::sync::Arc;

use super::container::{Abilities, Confidence, Container, Embedded, Info, PossiblePart, Probe, Set};
use super::names;
use super::reader::{OpenOptions, Opened, ReadRequest, Reader};
use crate::codec::Names;
use crate::disk::Input;
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::entry::Entry;
use crate::model::error::{Damage, Error, Result};
use crate::runtime::progress::Control;
use contents::missing;
pub use contents::{Contents, Place};
use header::{Header, MAGIC};
pub use read::Packed;

/// How far past a cabinet a further one is looked for. Some installers hold two, with a signature between them.
const LONGEST_GAP: usize = 64 << 10;

pub struct CabContainer;

static INFO: Info = Info {
    names: Some(Names { extensions: &["cab"], label: "cab", mime_types: &["application/vnd.ms-cab-compressed"] }),
    abilities: Abilities {
        is_solid: true,
        #[cfg(test)]
        checks_blocks_not_files: true,
        ..Abilities::NONE
    },
};

impl Container for CabContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        Ok(probe.head.starts_with(MAGIC).then_some(Confidence::Mark))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        open(probe.input(), 0, options, probe.control)
    }

    fn search(&self, probe: &Probe, stub: &[u8], options: &OpenOptions) -> Result<Option<Embedded>> {
        let Some(start) = header::find(stub).filter(|_| stub.starts_with(set::PROGRAM)) else { return Ok(None) };
        // A cabinet that ends before another archive is only a part of that one's program.
        if probe.has_archive_after(stub) && (start as u64) + header::declared_len(&stub[start..]) <= stub.len() as u64 {
            return Ok(None);
        }
        Ok(Some(Embedded { start, opened: open(probe.input(), start as u64, options, probe.control) }))
    }

    fn find_parts(&self, part: &PossiblePart) -> Result<Option<Set>> {
        set::find(part)
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        samples::Form::ALL.map(|form| samples::build(form, files)).into()
    }
}

fn open(input: &Input, start: u64, options: &OpenOptions, control: &Control) -> Result<Opened> {
    let Walk { mut contents, anomalies, problems } = Walk::of(input, start, control)?;
    let integrity = contents.promised_integrity(control)?;
    contents.files.sort_by_key(|file| file.place);
    let (places, mut entries): (_, Vec<_>) = contents.files.into_iter().map(|file| (file.place, file.entry)).unzip();
    let encoding = names::settle(&mut entries, options.encoding);
    let entries = Arc::new(entries);
    let cab = Cab {
        packed: Packed::new(contents.folders, places)?,
        entries: entries.clone(),
        data_len: contents.data_len,
        anomalies: anomalies.clone(),
    };
    let mut opened = Opened { encoding, anomalies, ..Opened::new(cab, Some(entries), integrity) };
    opened.findings.problems = problems;
    Ok(opened)
}

/// All the cabinets in a file or a set, and what lies around them.
#[derive(Default)]
struct Walk {
    contents: Contents,
    anomalies: Vec<Anomaly>,
    problems: Vec<Error>,
}

impl Walk {
    fn of(input: &Input, mut start: u64, control: &Control) -> Result<Self> {
        let mut walk = Self::default();
        if let Some(name) = Header::read(input, start, control)?.previous {
            return Err(missing(&name));
        }
        if start > 0 {
            walk.anomalies.push(Anomaly::BytesBefore(start));
        }
        let parts: Vec<_> = input.parts().collect();
        let mut between = 0;
        loop {
            let header = walk.contents.add(input, start, control)?;
            let signature = header.signature.clone().filter(|signature| signature.start == header.len);
            let signature_len = signature.map_or(0, |signature| signature.end - signature.start);
            let end = start + header.len + signature_len;
            between += signature_len;
            let next_part = parts.get(parts.partition_point(|part| part.start <= start)).map(|part| part.start);
            let next = match (&header.next, next_part) {
                (Some(_), Some(next_part)) => Some(next_part),
                _ => header::find(&input.bytes(end, LONGEST_GAP, control)?).map(|gap| end + gap as u64),
            };
            if let (Some(name), None) = (&header.next, next) {
                return Err(missing(name));
            }
            if end > next.unwrap_or(input.len()) {
                walk.problems.push(Damage::CutShort.into());
            }
            let Some(next) = next else {
                if end < input.len() {
                    walk.anomalies.push(Anomaly::BytesAfter);
                }
                break;
            };
            between += next.saturating_sub(end);
            start = next;
        }
        if between > 0 {
            walk.anomalies.push(Anomaly::BytesBetween(between));
        }
        Ok(walk)
    }
}

struct Cab {
    packed: Packed,
    entries: Arc<Vec<Entry>>,
    data_len: u64,
    anomalies: Vec<Anomaly>,
}

impl Reader for Cab {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        let tally = self.packed.read(&self.entries, request)?;
        let mut coverage = Coverage { integrity: tally.integrity, anomalies: self.anomalies.clone() };
        let is_all = self.entries.iter().enumerate().all(|(index, entry)| (request.wanted)(index, entry));
        let unclaimed = tally.unclaimed_len + self.data_len.saturating_sub(tally.stored_len);
        if is_all && unclaimed > 0 {
            coverage.integrity = Integrity::Unchecked;
            // After damage, the bytes that were not reached are no news.
            if !request.task.has_problems() {
                coverage.add(Anomaly::BytesBetween(unclaimed));
            }
        }
        Ok(coverage)
    }
}
