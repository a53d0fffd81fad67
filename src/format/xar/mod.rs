//! xar, for reading only. The installer packages of macOS are xars.
//!
//! A xar is a header, a table of contents in compressed XML, and a heap in which each file is compressed by itself.
//! The names of fields and elements are those of "xarformat" in the xar project's wiki.

mod entries;
mod header;
mod heap;
#[cfg(test)]
mod samples;
mod toc;

use std::io::{BufReader, Read};

use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::digest::{Digest, Digested};
use super::names;
use super::reader::{OpenOptions, Opened};
use crate::codec::{Decoder, Lookahead, Names, Zlib, drain};
use crate::model::error::{Cause, Damage, Result};
use header::Header;
use heap::Heap;
use toc::Toc;

/// That of SHA-512.
const LONGEST_DIGEST: u64 = 64;

pub struct XarContainer;

static INFO: Info = Info {
    names: Some(Names { extensions: &["xar", "pkg", "xip"], label: "xar", mime_types: &["application/x-xar"] }),
    abilities: Abilities::NONE,
};

impl Container for XarContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        Ok(probe.head.starts_with(header::MARK).then_some(Confidence::Mark))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        let header = Header::read(probe.input(), probe.control)?;
        let toc = read_toc(&header, probe).map_err(|error| match error.cause {
            Cause::Damaged(damage) if damage != Damage::CutShort => Damage::Index.into(),
            _ => error,
        })?;
        let (mut entries, data) = entries::of(&toc.files)?;
        let encoding = names::settle(&mut entries, options.encoding);
        let heap = Heap { input: probe.input().slice(header.toc.end..probe.input().len()), data };
        let toc_start =
            probe.input().bytes(header.toc.start, toc.checksum.len.min(LONGEST_DIGEST) as usize, probe.control)?;
        let anomalies = heap.anomalies(&toc, &toc_start, probe.control)?;
        let integrity = heap.integrity();
        let mut opened = Opened { encoding, ..Opened::separate(entries, heap, integrity, anomalies) };
        if toc.heap_len > probe.input().len() - header.toc.end {
            opened.findings.problems.push(Damage::CutShort.into());
        }
        Ok(opened)
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        vec![samples::archive(files)]
    }
}

/// The table says itself where in the heap its digest lies. That is of its compressed bytes.
fn read_toc(header: &Header, probe: &Probe) -> Result<Toc> {
    let input = probe.input();
    let stored = || input.reader(header.toc.clone(), probe.control);
    let xml = Decoder::new(&Zlib, Lookahead::new(stored())).take(header.xml_len.saturating_add(1));
    let toc = Toc::parse(BufReader::new(xml), probe.control)?;
    if let Some(algorithm) = toc.algorithm {
        let mut value = vec![0; toc.checksum.len.min(LONGEST_DIGEST) as usize];
        input.read_exact_at(&mut value, header.toc.end.saturating_add(toc.checksum.offset), probe.control)?;
        drain(&mut Digested::new(stored().buffered(), Some(&Digest { algorithm, value: value.into() })))?;
    }
    Ok(toc)
}
