//! Outlook's `winmail.dat`, for reading only. Clauses are those of [MS-OXTNEF].
//!
//! A stream is a row of attributes. One attribute can hold a file with its name and dates under one checksum, so all
//! checksums are compared when the stream is opened.

mod attribute;
mod form;
mod layout;
mod message;
mod ole;
mod properties;
mod rtf;
#[cfg(test)]
mod samples;
mod wrapped;

use std::io::Read;

use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::names;
use super::reader::{Failing, OpenOptions, Opened};
use super::separate::Contents;
use crate::codec::Names;
use crate::disk::Input;
use crate::model::coverage::{Anomaly, Integrity, Purpose};
use crate::model::error::Result;
use crate::runtime::progress::Control;
use layout::{Content, Layout};
#[cfg(fuzzing)]
pub use wrapped::original_of;

pub struct TnefContainer;

/// `.dat` is not among the extensions, since any program's data may have it.
static INFO: Info = Info {
    names: Some(Names { extensions: &["tnef"], label: "winmail.dat", mime_types: &["application/vnd.ms-tnef"] }),
    abilities: Abilities::NONE,
};

impl Container for TnefContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        Ok(probe.head.starts_with(attribute::SIGNATURE).then_some(Confidence::Mark))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        let Layout { mut entries, contents, encoding, damage, integrity, .. } =
            Layout::of(probe.input(), options.encoding, probe.control)?;
        if let Some(damage) = damage.filter(|_| entries.is_empty()) {
            return Err(damage.into());
        }
        names::settle(&mut entries, None);
        let integrity = if entries.is_empty() { Integrity::Unchecked } else { integrity };
        let anomalies = vec![Anomaly::MoreThanFiles(Purpose::Message), Anomaly::NoEndMark];
        let tnef = Tnef { input: probe.input().clone(), contents };
        let mut opened = Opened { encoding, ..Opened::separate(entries, tnef, integrity, anomalies) };
        opened.findings.problems.extend(damage.map(Into::into));
        Ok(opened)
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        vec![samples::with_attributes(files), samples::with_properties(files)]
    }
}

struct Tnef {
    input: Input,
    contents: Vec<Content>,
}

impl Contents for Tnef {
    fn open(&self, index: usize, control: &Control) -> Result<Box<dyn Read + Send + '_>> {
        let Content { form, damage } = &self.contents[index];
        let content = form.open(&self.input, control)?;
        Ok(match *damage {
            Some(damage) => Box::new(content.chain(Failing(damage.into()))),
            None => content,
        })
    }
}
