//! ar, for reading only: static libraries with the long names of GNU, BSD and Microsoft.
//!
//! An ar is a mark and a row of members, each a header and content. It has no checksums and no end mark.

pub mod members;
#[cfg(test)]
pub mod samples;

use std::io::Read;
use std::ops::Range;

use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::names;
use super::reader::{OpenOptions, Opened};
use super::rights;
use super::separate::Contents;
use crate::codec::Names;
use crate::disk::{Extent, Input};
use crate::model::coverage::{Anomaly, Integrity};
use crate::model::entry::{Entry, Separator};
use crate::model::error::Result;
use crate::runtime::progress::Control;
use members::{Member, Members};

pub struct ArContainer;

static INFO: Info = Info {
    names: Some(Names { extensions: &["ar", "a"], label: "ar", mime_types: &["application/x-archive"] }),
    abilities: Abilities::NONE,
};

impl Container for ArContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        Ok(probe.head.starts_with(members::MAGIC).then_some(Confidence::Mark))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        let Members { list, damage } = Members::of(probe.input(), probe.control)?;
        let mut entries: Vec<_> = list.iter().map(describe).collect();
        let encoding = names::settle(&mut entries, options.encoding);
        let ar = Ar { input: probe.input().clone(), contents: list.into_iter().map(|member| member.content).collect() };
        let anomalies = if damage.is_none() { vec![Anomaly::NoEndMark] } else { Vec::new() };
        let mut opened = Opened { encoding, ..Opened::separate(entries, ar, Integrity::Unchecked, anomalies) };
        opened.findings.problems.extend(damage);
        Ok(opened)
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        vec![samples::gnu(files), samples::bsd(files)]
    }
}

fn describe(member: &Member) -> Entry {
    let size = Some(member.content.end - member.content.start);
    let mut entry = Entry { size, packed: size, modified: member.modified, ..Entry::default() };
    if let Some(mode) = member.mode {
        rights::set_mode(&mut entry, mode);
    }
    rights::set_owner(&mut entry, member.owner);
    // Microsoft's librarian stores the paths that it was given.
    names::set_raw(&mut entry, &member.name, None, Separator::SlashOrBackslash);
    entry
}

struct Ar {
    input: Input,
    /// One for each entry.
    contents: Vec<Range<u64>>,
}

impl Contents for Ar {
    fn open(&self, index: usize, control: &Control) -> Result<Box<dyn Read + Send + '_>> {
        let Range { start, end } = self.contents[index];
        let content = self.input.joined([Extent::At { start, len: end - start }]);
        Ok(Box::new(content.reader(0..content.len(), control)))
    }
}
