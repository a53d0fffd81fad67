//! Mac disk images, for reading only.
//!
//! `udif` makes a disk of a dmg; a raw image is one already. `volumes` finds the file systems on that disk, `hfs` and
//! `apfs` read theirs into a `tree`, and `listing` makes entries of the trees. Resource forks and attributes are not
//! extracted, so an image that has any is more than its files.

mod apfs;
mod decmpfs;
mod fields;
mod fork;
mod hfs;
mod listing;
mod methods;
mod partitions;
#[cfg(test)]
mod samples;
#[cfg(test)]
mod tests;
mod tree;
mod udif;
mod volumes;

use super::container::{Abilities, Confidence, Container, Info, Probe};
use super::iso;
use super::reader::{OpenOptions, Opened};
use crate::codec::Names;
use crate::model::error::{Damage, Result};
use udif::{Image, Naming, Trailer};
use volumes::{MORE_THAN_FILES, Volumes};

pub struct DmgContainer;

static INFO: Info = Info {
    names: Some(Names { extensions: &["dmg"], label: "dmg", mime_types: &["application/x-apple-diskimage"] }),
    abilities: Abilities::NONE,
};

/// What a file is, as an image.
enum Wrapping {
    Udif(Trailer),
    LostTrailer,
    Raw(Volumes),
}

impl DmgContainer {
    fn recognise(&self, probe: &Probe) -> Result<Wrapping> {
        if let Some(trailer) = Trailer::find(probe)? {
            return Ok(Wrapping::Udif(trailer));
        }
        let naming = if probe.name.claims(self) { Naming::AsImage } else { Naming::Otherwise };
        if udif::is_cut_image(probe, naming)? {
            return Ok(Wrapping::LostTrailer);
        }
        Ok(Wrapping::Raw(Volumes::on(probe.input(), probe.control)?))
    }
}

impl Container for DmgContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        Ok(match self.recognise(probe)? {
            // The disk may begin with any other format's mark.
            Wrapping::Udif(trailer) if trailer.fits(probe)? => Some(Confidence::CheckedHeader),
            Wrapping::Udif(_) | Wrapping::LostTrailer => Some(Confidence::Mark),
            // A disc for both the Mac and other computers is read as a disc.
            Wrapping::Raw(_) if iso::has_mark(probe.input(), probe.control)? => None,
            Wrapping::Raw(volumes) if volumes.has_apples() => Some(Confidence::Mark),
            Wrapping::Raw(volumes) => (volumes.has_known() && probe.name.claims(self)).then_some(Confidence::Name),
        })
    }

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
        match self.recognise(probe)? {
            Wrapping::Udif(trailer) => open_udif(trailer, probe, options),
            Wrapping::LostTrailer => Err(Damage::CutShort.into()),
            Wrapping::Raw(volumes) => volumes.open(probe.control),
        }
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        samples::all(files)
    }
}

fn open_udif(trailer: Trailer, probe: &Probe, options: &OpenOptions) -> Result<Opened> {
    let control = probe.control;
    let image = Image::open(probe.input(), trailer, control)?;
    let disk = image.disk();
    let mut volumes = Volumes::on(&disk, control)?;
    if !volumes.has_known() {
        volumes = Volumes::at(&disk, image.partitions(), control)?;
    }
    let is_disc = iso::has_mark(&disk, control)?;
    let reads_disc = is_disc && !volumes.has_readable();
    // Each side of a disc for both the Mac and other computers may have files that the other lacks.
    let has_more = image.has_licence || (is_disc && volumes.has_apples());
    let files = if reads_disc { iso::open(&disk, options, control)? } else { volumes.open(control)? };
    let mut anomalies = image.stray_bytes(control)?;
    anomalies.extend(has_more.then_some(MORE_THAN_FILES));
    Ok(udif::with_checksums(files, image, anomalies))
}
