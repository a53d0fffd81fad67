//! LHA, for reading only: a row of entries, each a header and packed content, that ends with a zero byte.
//!
//! The headers are read here, as `header.doc` of LHa for UNIX and the notes of UNLHA32 describe them. `delharc` decodes.

mod content;
mod header;
mod macbinary;
#[cfg(test)]
mod samples;

use std::io::Read;

use super::container::{Abilities, Confidence, Container, Embedded, Info, Probe};
use super::names;
use super::reader::{OpenOptions, Opened};
use super::separate::Contents;
use crate::codec::Names;
use crate::disk::Input;
use crate::model::coverage::{Anomaly, Integrity, Purpose};
use crate::model::encoding::Encoding;
use crate::model::entry::{Entry, Extra, Kind};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::model::subject::Subject;
use crate::runtime::progress::Control;
use content::Content;
use header::{Header, METHOD_AT, has_mark};

/// How self-extractors begin: programs for DOS and Windows, the jumps of a `.com` file, the Amiga, and the X68000.
const PROGRAMS: [&[u8]; 5] = [b"MZ", b"\xeb", b"\xe9", b"\0\0\x03\xf3", b"HU"];
/// A self-extractor's program has the names of methods in it too. This many places are tried.
const FALSE_STARTS: usize = 64;
/// Zeros, or the end-of-file characters with which old transfers filled their last block.
const PADDING: [u8; 2] = [0, 0x1a];
const LONGEST_PADDING: usize = 64 << 10;

pub struct LhaContainer;

static INFO: Info = Info {
    names: Some(Names { extensions: &["lzh", "lha"], label: "LHA", mime_types: &["application/x-lha"] }),
    abilities: Abilities {
        mark_recurs: true,
        #[cfg(test)]
        paths: super::container::Paths::Limited,
        ..Abilities::NONE
    },
};

impl Container for LhaContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        if !has_mark(&probe.head) {
            return Ok(None);
        }
        // The mark is short, and a tar's first name may look like it.
        match Header::read(probe.input(), 0, probe.control) {
            Ok(_) => Ok(Some(Confidence::Mark)),
            Err(Error { cause: Cause::Damaged(_) | Cause::Limit(_), .. }) => Ok(Some(Confidence::Name)),
            Err(error) => Err(error),
        }
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        open(probe.input(), 0, options, probe.control)
    }

    fn search(&self, probe: &Probe, stub: &[u8], options: &OpenOptions) -> Result<Option<Embedded>> {
        if !PROGRAMS.iter().any(|program| stub.starts_with(program)) {
            return Ok(None);
        }
        let starts = memchr::memchr_iter(b'-', stub).filter_map(|at| at.checked_sub(METHOD_AT));
        let mut candidates = starts.filter(|start| has_mark(&stub[*start..])).take(FALSE_STARTS).peekable();
        let mut found = None;
        while let Some(start) = candidates.next() {
            let mut scan = Scan::default();
            let followed = scan.follow(probe.input(), start as u64, probe.control);
            probe.control.checkpoint()?;
            let Some(end) = scan.contents.last().map(Content::end) else { continue };
            found.get_or_insert(start);
            // The program may have a small archive of its own. Its load is the one that ends the file.
            if followed.is_err() || !scan.anomalies.contains(&Anomaly::BytesAfter) {
                found = Some(start);
                break;
            }
            while candidates.next_if(|start| (*start as u64) < end).is_some() {}
        }
        Ok(found.map(|start| Embedded { start, opened: open(probe.input(), start as u64, options, probe.control) }))
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        (0..=3).filter_map(|level| samples::build(level, files)).collect()
    }
}

fn open(input: &Input, start: u64, options: &OpenOptions, control: &Control) -> Result<Opened> {
    let mut scan = Scan::default();
    if start > 0 {
        scan.anomalies.push(Anomaly::BytesBefore(start));
    }
    let damage = match (scan.follow(input, start, control), scan.entries.last()) {
        (Ok(()), _) => None,
        (Err(error), Some(last)) if error.cause == Cause::Damaged(Damage::Header) => {
            Some(error.about(Subject::EntryAfter(last.path.to_string())))
        }
        (Err(error), Some(_)) if matches!(error.cause, Cause::Damaged(_)) => Some(error),
        (Err(error), _) => return Err(error),
    };
    scan.take_off_mac_wrappers(input, control)?;
    let Scan { mut entries, contents, anomalies, has_unchecked, code_page } = scan;
    let encoding = names::settle(&mut entries, options.encoding.or(code_page));
    for entry in entries.iter_mut().filter(|entry| entry.kind == Kind::Symlink) {
        if let Some((path, target)) = entry.path.split_once('|') {
            entry.link = Some(target.into());
            entry.path = path.into();
        }
    }
    let integrity = if has_unchecked { Integrity::Unchecked } else { Integrity::Checked };
    let lha = Lha { input: input.clone(), contents };
    let mut opened = Opened { encoding, ..Opened::separate(entries, lha, integrity, anomalies) };
    opened.findings.problems.extend(damage);
    Ok(opened)
}

#[derive(Default)]
struct Scan {
    entries: Vec<Entry>,
    contents: Vec<Content>,
    anomalies: Vec<Anomaly>,
    has_unchecked: bool,
    /// The first that a header names.
    code_page: Option<Encoding>,
}

impl Scan {
    fn take_off_mac_wrappers(&mut self, input: &Input, control: &Control) -> Result<()> {
        let mut has_resource_forks = false;
        for (entry, content) in self.entries.iter_mut().zip(&mut self.contents) {
            let Some(forks) = content.narrow_to_data_fork(input, control)? else { continue };
            entry.size = Some(forks.data_len);
            if forks.resource_len > 0 {
                entry.extras.insert(Extra::Attributes);
                has_resource_forks = true;
            }
        }
        self.anomalies.extend(has_resource_forks.then_some(Anomaly::MoreThanFiles(Purpose::Mac)));
        Ok(())
    }

    fn follow(&mut self, input: &Input, mut position: u64, control: &Control) -> Result<()> {
        while position < input.len() {
            // The length of a header of level 2 may begin with a zero too.
            let head = input.bytes(position, 32, control)?;
            if head.starts_with(&[0]) && !has_mark(&head) {
                let rest = input.bytes(position, LONGEST_PADDING, control)?;
                if rest.len() == LONGEST_PADDING || !rest.iter().all(|byte| PADDING.contains(byte)) {
                    self.anomalies.push(Anomaly::BytesAfter);
                }
                return Ok(());
            }
            if self.entries.len() >= limits::ENTRIES {
                return Err(Limit::Entries.into());
            }
            let header = Header::read(input, position, control)?;
            let entry = header.entry();
            let content = Content::after(&header, position);
            let is_unread = entry.kind != Kind::File && header.packed > 0;
            self.has_unchecked |= is_unread || (header.crc.is_none() && header.size > 0);
            self.code_page = self.code_page.or(header.code_page.and_then(Encoding::of_code_page));
            position = content.end();
            self.entries.push(entry);
            self.contents.push(content);
        }
        if position > input.len() {
            return Err(Damage::CutShort.into());
        }
        self.anomalies.push(Anomaly::NoEndMark);
        Ok(())
    }
}

struct Lha {
    input: Input,
    contents: Vec<Content>,
}

impl Contents for Lha {
    fn open(&self, index: usize, control: &Control) -> Result<Box<dyn Read + Send + '_>> {
        Ok(Box::new(self.contents[index].open(&self.input, control)?))
    }
}
