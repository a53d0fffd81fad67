//! Windows installers, for reading only: the files that one would install, under the names that it would give them.
//!
//! An installer is a database in a compound file. Its tables name each file, its folder, and the cabinet that holds it.

pub mod compound;
mod database;
mod plan;
#[cfg(test)]
pub mod samples;
mod sources;

use std::io::{BufRead, BufReader};
use std::sync::Arc;

use super::cab::Packed;
use super::checked::{Checked, Declared};
use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::digest::Digested;
use super::names;
use super::reader::{Failing, OpenOptions, Opened, ReadRequest, Reader};
use crate::codec::Names;
use crate::disk::Input;
use crate::model::coverage::{Anomaly, Coverage, Integrity, Purpose};
use crate::model::entry::Entry;
use crate::model::error::Result;
use database::Database;
use plan::Plan;
use sources::{Located, Location, Sources};

/// The class of installers and merge modules. Patches, transforms and Office's documents have others.
const INSTALLER_CLASS: &[u8] = b"\x84\x10\x0c\0\0\0\0\0\xc0\0\0\0\0\0\0\x46";
const IS_INSTALLER: Anomaly = Anomaly::MoreThanFiles(Purpose::Installing);
const BUFFER: usize = 256 << 10;

pub struct MsiContainer;

static INFO: Info = Info {
    names: Some(Names { extensions: &["msi"], label: "msi", mime_types: &["application/x-msi"] }),
    abilities: Abilities {
        is_solid: true,
        #[cfg(test)]
        checks_blocks_not_files: true,
        ..Abilities::NONE
    },
};

impl Container for MsiContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        if !probe.head.starts_with(compound::MAGIC) {
            return Ok(None);
        }
        if compound::root_class(&probe.head, probe.input(), probe.control)? == INSTALLER_CLASS {
            return Ok(Some(Confidence::Mark));
        }
        Ok(probe.name.claims(self).then_some(Confidence::Name))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        let database = Database::open(probe.input(), probe.control)?;
        let plan = Plan::of(&database, options.encoding)?;
        let mut sources = Sources::open(&plan, &database.compound, probe.input(), probe.control)?;
        let mut files = Vec::new();
        for file in plan.files {
            probe.control.checkpoint()?;
            files.push(sources.locate(file));
        }
        files.sort_by_key(|file| (file.place().is_none(), file.place()));
        let is_covered = |file: &Located| file.place().is_some() || file.md5.is_some();
        let is_complete = !files.is_empty() && sources.are_used_up() && files.iter().all(is_covered);
        let tables = if is_complete { Integrity::Checked } else { Integrity::Unchecked };
        let promised = tables.and(sources.contents.promised_integrity(probe.control)?);
        let packed = Packed::new(sources.contents.folders, files.iter().filter_map(Located::place).collect())?;
        let mut entries: Vec<_> = files.iter_mut().map(|file| std::mem::take(&mut file.entry)).collect();
        names::settle(&mut entries, None);
        let entries = Arc::new(entries);
        let msi = Msi { entries: entries.clone(), files, packed, tables };
        Ok(Opened {
            encoding: plan.encoding,
            anomalies: vec![IS_INSTALLER],
            ..Opened::new(msi, Some(entries), promised)
        })
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        vec![samples::build(files)]
    }
}

struct Msi {
    entries: Arc<Vec<Entry>>,
    /// One for each entry. Those in cabinets come first.
    files: Vec<Located>,
    packed: Packed,
    /// Whether the tables and the cabinets agree, and every other file has a hash.
    tables: Integrity,
}

impl Reader for Msi {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        let control = &request.task.control;
        let visit = |index: usize, entry: &Entry, content: &mut dyn BufRead| {
            (request.visit)(index, entry, &mut Digested::new(content, self.files[index].md5.as_ref()))
        };
        let tally = self.packed.read(&self.entries, &ReadRequest { visit: &visit, ..*request })?;
        for (index, (entry, file)) in self.entries.iter().zip(&self.files).enumerate() {
            control.checkpoint()?;
            let opened = match &file.location {
                Location::Packed(_) => continue,
                _ if !(request.wanted)(index, entry) => continue,
                Location::Loose(path) => Input::open(std::slice::from_ref(path), control),
                Location::Lost(error) => Err(error.clone()),
            };
            match opened {
                Ok(input) => {
                    let declared = Declared { size: entry.size, ..Declared::default() };
                    let content = Checked::new(input.reader(0..input.len(), control), declared);
                    visit(index, entry, &mut BufReader::with_capacity(BUFFER, content))?;
                }
                Err(error) => visit(index, entry, &mut Failing(error))?,
            }
        }
        Ok(Coverage { integrity: self.tables.and(tally.integrity), anomalies: vec![IS_INSTALLER] })
    }
}
