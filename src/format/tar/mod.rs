//! tar: V7, ustar, GNU and pax.
//!
//! A tar is a row of entries, each a head and its content, and then an end mark. `walk` divides the bytes into those
//! and keeps every head as it was stored. `read` asks what the heads mean; `edit` copies them.
//!
//! The comments cite POSIX's page on `pax`, and for all that is older or GNU's own, libarchive's tar(5).

mod blocks;
mod edit;
mod head;
mod header;
mod member;
mod pax;
mod read;
mod sparse;
mod walk;
mod write;

use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::edit::Editor;
use super::reader::{OpenOptions, Opened, ReadRequest, Reader};
use super::writer::Writer;
use crate::codec::layers::Layers;
use crate::codec::{Codec, Level, Names};
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::error::Result;
use crate::runtime::task::Task;
use walk::Walk;

#[cfg(test)]
pub use write::headers;

pub struct TarContainer;

static INFO: Info = Info {
    names: Some(Names { extensions: &["tar"], label: "tar", mime_types: &["application/x-tar"] }),
    abilities: Abilities {
        later_entry_wins: true,
        mark_recurs: true,
        is_solid: true,
        is_stream: true,
        writes_hard_links: true,
        writes_owners: true,
        levels: &[Level::Store],
        #[cfg(test)]
        spare_end: write::END.len() - 1,
        ..Abilities::NONE
    },
};

impl Container for TarContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn names_in(&self, codec: &dyn Codec) -> Option<&'static Names> {
        codec.info().around_tar.as_ref()
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        // A tar begins with a file name, and that may spell any other mark.
        if header::is_header(&probe.head) {
            return Ok(Some(Confidence::CheckedHeader));
        }
        // An empty tar is only zeros, so nothing but its name tells it from a file of zeros.
        let is_empty = probe.head.len() >= header::BLOCK && probe.head.iter().all(|byte| *byte == 0);
        Ok((is_empty && probe.name.claims(self)).then_some(Confidence::Name))
    }

    fn open(&self, probe: &Probe, _: &OpenOptions) -> Result<Opened> {
        let (_, integrity) = probe.layers.describe(probe.control)?;
        Ok(Opened::new(Tar { layers: probe.layers.clone() }, None, integrity))
    }

    fn writer(&self) -> Option<&'static dyn Writer> {
        Some(&write::TarWriter)
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        let mut tar = Vec::new();
        for (path, content) in files {
            let size = content.len() as u64;
            tar.extend(headers(&crate::model::entry::Entry {
                path: path[..].into(),
                size: Some(size),
                ..Default::default()
            }));
            tar.extend(content);
            tar.extend(header::padding(size));
        }
        tar.extend(write::END);
        vec![tar]
    }
}

/// For a tar that is part of another container.
pub fn reader(layers: &Layers) -> impl Reader {
    Tar { layers: layers.clone() }
}

struct Tar {
    layers: Layers,
}

impl Tar {
    /// Lets `follow` walk through the tar. The result covers the layers around it, since a tar checks only its headers.
    fn walk(&self, task: &Task, follow: impl FnOnce(&mut Walk) -> Result<()>) -> Result<Coverage> {
        if self.layers.codec().is_some() {
            return self.layers.read(task, |mut decoded| follow(&mut Walk::new(&mut decoded, &task.control)));
        }
        let input = &self.layers.input;
        let mut file = input.reader(0..input.len(), &task.control).counted().buffered();
        follow(&mut Walk::new(&mut file, &task.control))?;
        Ok(Coverage::new(Integrity::Unchecked))
    }
}

impl Reader for Tar {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        let mut anomalies = Vec::new();
        let mut ends_in_zeros = false;
        let mut coverage = self.walk(request.task, |walk| {
            read::visit_entries(walk, request, self.layers.method())?;
            anomalies.extend(walk.anomalies());
            ends_in_zeros = walk.ends_in_too_many_zeros();
            Ok(())
        })?;
        if ends_in_zeros && coverage.integrity == Integrity::Unchecked {
            anomalies.push(Anomaly::EndsInZeros);
        }
        for anomaly in anomalies {
            coverage.add(anomaly);
        }
        Ok(coverage)
    }

    fn editor(&self) -> Option<&dyn Editor> {
        Some(self)
    }

    fn as_stream(&self) -> Option<&Layers> {
        Some(&self.layers)
    }
}
