//! How a zip is recognised, and how the parts of a split one are found.

use super::write::ZipWriter;
use super::{end, open, salvage};
use crate::codec::Names;
use crate::disk::Input;
use crate::disk::part_names::{PartName, Scheme};
use crate::format::container::{
    Abilities, Confidence, Container, Embedded, Info, PossiblePart, Probe, Protection, Set,
};
use crate::format::writer::Writer;
use crate::format::{OpenOptions, Opened};
use crate::model::coverage::Anomaly;
use crate::model::error::Result;

pub struct ZipContainer;

static INFO: Info = Info {
    names: Some(Names { extensions: &["zip", "zipx"], label: "zip", mime_types: &["application/zip"] }),
    abilities: Abilities {
        protection: Protection::Content,
        // As in an EPUB (OCF 3.3, 4.3.3) or OpenDocument file.
        leading_file: Some("mimetype"),
        longest_comment: Some(u16::MAX as usize),
        ..Abilities::NONE
    },
};

/// A local header (4.3.7), the end of an empty zip (4.3.16), the first part of a set (8.5.3), and a set that
/// needed only one part (8.5.4).
const MARKS: [&[u8]; 4] = [b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08", b"PK00PK"];

impl Container for ZipContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        if MARKS.iter().any(|mark| probe.head.starts_with(mark)) {
            return Ok(Some(Confidence::Mark));
        }
        let can_be_salvaged = probe.name.claims(self) && salvage::has_entries(probe.input(), probe.control)?;
        Ok(can_be_salvaged.then_some(Confidence::LastResort))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        open(probe.input(), options, probe.control)
    }

    /// A zip is found from its end, however long the stub is.
    fn search(&self, probe: &Probe, stub: &[u8], options: &OpenOptions) -> Result<Option<Embedded>> {
        if end::disks(probe.input(), probe.control)? == 0 {
            return Ok(None);
        }
        let opened = self.open(probe, options);
        let mut start = stub.len();
        for anomaly in opened.iter().flat_map(|opened| &opened.anomalies) {
            if let Anomaly::BytesBefore(len) = anomaly {
                start = (*len).min(stub.len() as u64) as usize;
            }
        }
        Ok(Some(Embedded { start, opened }))
    }

    /// The last part says how many there are (4.4.19).
    fn find_parts(&self, part: &PossiblePart) -> Result<Option<Set>> {
        let control = part.control;
        let Some(name @ PartName { scheme: Scheme::Zip | Scheme::Zipx, .. }) = PartName::of(part.path) else {
            return Ok(None);
        };
        let stands_alone = if name.is_marked { (part.stands_alone)()? } else { end::disks(part.input, control)? < 2 };
        if stands_alone {
            return Ok(None);
        }
        let last_path = name.last_of_zip()?;
        let last = Input::open(std::slice::from_ref(&last_path), control)?;
        let disks = end::disks(&last, control)?;
        if disks < 2 {
            return Ok(None);
        }
        let mut parts = match (1..disks).map(|number| name.part(number)).collect::<Result<Vec<_>>>() {
            Err(_) if !end::is_last_disk_only(&last, control)? => return Ok(None),
            earlier => earlier?,
        };
        parts.push(last_path);
        Ok(Some(Set { parts, name: name.name_of_whole(), missing_next_part: None }))
    }

    fn writer(&self) -> Option<&'static dyn Writer> {
        Some(&ZipWriter)
    }

    /// With data descriptors, and with a method that the `zip` crate decodes.
    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        use zip::CompressionMethod::{Deflated, Ppmd, Stored};
        let mut writer = zip::ZipWriter::new_stream(Vec::new());
        for ((path, content), method) in files.iter().zip([Deflated, Stored, Ppmd].into_iter().cycle()) {
            let options = zip::write::SimpleFileOptions::default().compression_method(method);
            writer.start_file(path, options.compression_level((method == Ppmd).then_some(1))).unwrap();
            std::io::Write::write_all(&mut writer, content).unwrap();
        }
        vec![writer.finish().unwrap().into_inner()]
    }
}
