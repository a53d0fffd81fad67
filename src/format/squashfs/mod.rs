//! SquashFS 4, for reading only: snaps, live systems and firmware.
//!
//! Files are cut into blocks that are compressed one by one, and their short ends share fragment blocks. Inodes and
//! folders lie in tables of small compressed blocks. The format has no checksums of its own. Quoted headings are those
//! of "Squashfs Binary Format", which comes with squashfs-tools-ng.

mod compression;
mod content;
mod image;
mod inode;
mod metadata;
#[cfg(test)]
pub mod samples;
mod superblock;
mod tree;

use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::names;
use super::reader::{OpenOptions, Opened};
use crate::codec::Names;
use crate::disk::Input;
use crate::model::coverage::{Anomaly, Integrity};
use crate::model::error::Result;
use crate::runtime::progress::Control;
use content::Files;
use image::Image;
use tree::Tree;

pub use superblock::has_mark;

/// Zeros up to this length after the image are padding to the block size of a device.
const LONGEST_PADDING: u64 = 1 << 20;

pub struct SquashfsContainer;

static INFO: Info = Info {
    names: Some(Names {
        extensions: &["squashfs", "sqfs", "sqsh", "snap"],
        label: "SquashFS",
        mime_types: &["application/vnd.squashfs", "application/vnd.snap"],
    }),
    abilities: Abilities::NONE,
};

impl Container for SquashfsContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        Ok(has_mark(&probe.head).then_some(Confidence::Mark))
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        open(probe.input(), Vec::new(), options, probe.control)
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        vec![samples::image(files)]
    }
}

/// `anomalies` are those of the file around the image.
pub fn open(input: &Input, mut anomalies: Vec<Anomaly>, options: &OpenOptions, control: &Control) -> Result<Opened> {
    let image = Image::open(input, control)?;
    let Tree { mut entries, layouts } = Tree::of(&image, control)?;
    let encoding = names::settle(&mut entries, options.encoding);
    let end = image.superblock.len;
    let is_padded = input.len() - end <= LONGEST_PADDING
        && input.bytes(end, LONGEST_PADDING as usize, control)?.iter().all(|byte| *byte == 0);
    if !is_padded {
        anomalies.push(Anomaly::BytesAfter);
    }
    Ok(Opened { encoding, ..Opened::separate(entries, Files::new(image, layouts), Integrity::Unchecked, anomalies) })
}
