//! Disc images, for reading only: ISO 9660 with its extensions, and UDF.
//!
//! One image can describe the same content several times, for different systems. Each description is read into a
//! `Tree`, and `choice` picks the one to show. No checksum covers the content, so nothing here is called verified.

mod choice;
mod content;
mod descriptors;
mod ecma119;
mod fields;
mod image;
mod margins;
#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;
mod tree;
mod udf;
mod zisofs;

use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::reader::{OpenOptions, Opened};
use crate::codec::Names;
use crate::disk::Input;
use crate::model::coverage::Integrity;
use crate::model::error::Result;
use crate::runtime::progress::Control;
use content::Files;
use image::Image;

pub struct IsoContainer;

static INFO: Info = Info {
    names: Some(Names {
        extensions: &["iso", "udf"],
        label: "iso",
        mime_types: &["application/vnd.efi.iso", "application/x-cd-image", "application/x-iso9660-image"],
    }),
    abilities: Abilities::NONE,
};

impl Container for IsoContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    /// The first 32 KiB of an image may hold anything, even the start of another archive. Then the name decides.
    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        if !descriptors::has_mark(&probe.head) {
            return Ok(None);
        }
        Ok(Some(if probe.name.claims(self) { Confidence::CheckedHeader } else { Confidence::Mark }))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        open(probe.input(), options, probe.control)
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        use samples::Extension::{Joliet, RockRidge};
        let of_iso = [RockRidge, Joliet].into_iter().filter_map(|extension| samples::iso(files, extension));
        of_iso.chain(udf::sample::Map::ALL.map(|map| udf::sample::image(files, map))).collect()
    }
}

pub fn has_mark(input: &Input, control: &Control) -> Result<bool> {
    Ok(descriptors::has_mark(&input.bytes(0, descriptors::MARK_END, control)?))
}

pub fn open(input: &Input, options: &OpenOptions, control: &Control) -> Result<Opened> {
    let image = Image::new(input, control);
    let (mut tree, anomalies) = choice::read(&image)?;
    let encoding = tree.settle(options.encoding);
    let files = Files { input: input.clone(), contents: tree.contents };
    let mut opened = Opened { encoding, ..Opened::separate(tree.entries, files, Integrity::Unchecked, anomalies) };
    opened.findings.problems = tree.problems;
    Ok(opened)
}
