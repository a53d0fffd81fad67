//! rpm packages, binary and source, for reading only.
//!
//! A package is a lead, a signature, a header and a payload, which is a cpio in any codec. As in rpm itself, the header
//! says what the files are and the payload only supplies their content, so a listing decodes nothing. Quoted headings
//! are those of the format's pages in rpm's reference manual.

mod files;
mod header;
mod package;
mod payload;
mod read;
#[cfg(test)]
mod samples;

use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::reader::{OpenOptions, Opened};
use crate::codec::Names;
use crate::model::error::Result;
use files::Files;
use package::Package;
use read::Rpm;

pub struct RpmContainer;

static INFO: Info = Info {
    names: Some(Names {
        extensions: &["rpm"],
        label: "rpm",
        mime_types: &["application/x-rpm", "application/x-source-rpm"],
    }),
    abilities: Abilities { is_solid: true, ..Abilities::NONE },
};

impl Container for RpmContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        Ok(probe.head.starts_with(package::MAGIC).then_some(Confidence::Mark))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        let Package { header, payload } = Package::read(probe.input(), probe.control)?;
        let files = Files::of(&header, payload.method(), options.encoding, probe.control)?;
        let encoding = files.encoding;
        let entries = files.entries.clone();
        let rpm = Rpm { files, payload };
        let integrity = rpm.integrity();
        Ok(Opened { encoding, anomalies: vec![read::ANOMALY], ..Opened::new(rpm, Some(entries), integrity) })
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        vec![samples::version_4(files), samples::version_6(files)]
    }
}
