//! What lies before and after the file systems of an image.

use super::descriptors::{Descriptors, SECTOR, SYSTEM_AREA};
use super::ecma119;
use super::fields::{Fields, is_blank};
use super::image::Image;
use super::udf;
use crate::model::coverage::{Anomaly, Purpose};
use crate::model::error::Result;

/// Padding is followed this far, which is more than the gap between two sessions. What lies further counts as stray.
const LONGEST_PADDING: u64 = 64 << 20;
/// A multiple of every size of sector.
const STEP: usize = 256 << 10;

const BOOT_SIGNATURE: usize = 510;
/// A master boot record has its code before its table of partitions.
const BOOT_CODE: usize = 440;

pub fn before(image: &Image, descriptors: &Descriptors) -> Result<Vec<Anomaly>> {
    let area = image.read_up_to(0, SYSTEM_AREA)?;
    let has_partitions = area.array_at(BOOT_SIGNATURE) == [0x55, 0xaa];
    let anomaly = if area.starts_with(b"\x7fELF") {
        Anomaly::MoreThanFiles(Purpose::Running)
    } else if descriptors.has_boot_record || (has_partitions && !is_blank(&area[..BOOT_CODE])) {
        Anomaly::MoreThanFiles(Purpose::Booting)
    } else if has_partitions || area.starts_with(b"ER") {
        // A table of partitions, a PC's or Apple's, may lead to further file systems.
        Anomaly::MoreThanFiles(Purpose::Disk)
    } else if !is_blank(&area) {
        Anomaly::BytesBefore(SYSTEM_AREA as u64)
    } else {
        return Ok(Vec::new());
    };
    Ok(vec![anomaly])
}

pub enum After {
    /// Another session begins at this byte.
    Session(u64),
    End(End),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Clean,
    Cut,
    StrayBytes,
    /// UDF does not record its length, but has an anchor near its end (ECMA-167, 3/8.4.2.1). That is missing.
    Unmarked,
}

impl End {
    pub fn anomaly(self) -> Option<Anomaly> {
        match self {
            Self::Clean | Self::Cut => None,
            Self::StrayBytes => Some(Anomaly::BytesAfter),
            Self::Unmarked => Some(Anomaly::NoEndMark),
        }
    }
}

/// What follows a session, of which ISO 9660 gives the end, or UDF the end of its tables and files, or both.
pub fn after(image: &Image, iso_end: Option<u64>, udf: Option<&udf::Volume>) -> Result<After> {
    let Some(end) = iso_end.max(udf.map(|volume| volume.end)) else { return Ok(After::End(End::Clean)) };
    if end > image.len() {
        return Ok(After::End(End::Cut));
    }
    let sector_len = udf.map_or(SECTOR, |volume| volume.block_len);
    let is_anchor = |sector: &[u8], position| udf.is_some_and(|volume| volume.is_anchor(sector, position));
    let last = image.len().saturating_sub(1) / sector_len as u64 * sector_len as u64;
    let last_sector = image.read_up_to(last, sector_len)?;
    if is_anchor(&last_sector, last) {
        return Ok(After::End(if last_sector.len() == sector_len { End::Clean } else { End::Cut }));
    }
    let mut is_marked = iso_end.is_some() || udf.is_some_and(|volume| volume.ends_in_table);
    let mut position = end;
    while position < image.len() {
        if position - end >= LONGEST_PADDING {
            return Ok(After::End(End::StrayBytes));
        }
        for sector in image.read_up_to(position, STEP)?.chunks(sector_len) {
            if sector.len() < sector_len && iso_end.is_none() && !is_marked {
                return Ok(After::End(End::Cut));
            } else if is_anchor(sector, position) {
                is_marked = true;
            } else if !is_blank(sector) {
                return Ok(session_with(image, position)?.map_or(After::End(End::StrayBytes), After::Session));
            }
            position += sector.len() as u64;
        }
    }
    Ok(After::End(if is_marked { End::Clean } else { End::Unmarked }))
}

/// The session whose first descriptor is at this byte, if there is one.
fn session_with(image: &Image, descriptor: u64) -> Result<Option<u64>> {
    image.count(SYSTEM_AREA)?;
    let Some(start) = descriptor.checked_sub(SYSTEM_AREA as u64) else { return Ok(None) };
    let primary = Descriptors::read(image, start)?.primary;
    // A session counts its blocks from the start of the disc. An image that was merely appended has its root earlier.
    let is_later =
        |primary: &Vec<u8>| (descriptor + 1..ecma119::end(primary, start)).contains(&ecma119::root_start(primary));
    Ok(primary.filter(is_later).map(|_| start))
}
