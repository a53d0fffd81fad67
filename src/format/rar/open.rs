//! Opens a rar and its volumes.

use std::ops::Range;
use std::sync::Arc;

use super::describe::Catalogue;
use super::volume::Volume;
use super::{MAGIC, Rar};
use crate::disk::Input;
use crate::format::{OpenOptions, Opened, names};
use crate::model::coverage::{Anomaly, Integrity};
use crate::model::encoding;
use crate::model::error::{Cause, Damage, Result};
use crate::runtime::progress::Control;

/// Each part of the input is one volume, unless it is merely cut from a file.
fn volume_ranges(input: &Input, start: u64, control: &Control) -> Result<Vec<Range<u64>>> {
    let mut ranges: Vec<_> = input.parts().collect();
    match &mut ranges[..] {
        [first, second, ..] if start < first.end && input.bytes(second.start, MAGIC.len(), control)? == MAGIC => {
            first.start = start;
            Ok(ranges)
        }
        _ => Ok(std::iter::once(start..input.len()).collect()),
    }
}

/// Stops at a volume that says that it is the last. Any others are left over from a longer set.
fn read_volumes(input: &Input, start: u64, password: Option<&[u8]>, control: &Control) -> Result<Vec<Volume>> {
    let mut volumes = Vec::new();
    let mut has_next = None;
    for (number, range) in (0..).zip(volume_ranges(input, start, control)?) {
        control.checkpoint()?;
        let volume = Volume::read(input, range, password, control)?;
        if volume.number().is_some_and(|stated| stated != number) {
            return Err(if number == 0 { Cause::MissingPart.into() } else { Damage::Header.into() });
        }
        has_next = volume.has_next();
        volumes.push(volume);
        if has_next == Some(false) {
            break;
        }
    }
    if has_next == Some(true) { Err(Cause::MissingPart.into()) } else { Ok(volumes) }
}

fn anomalies(input: &Input, volumes: &[Volume], unknown_bytes: u64, control: &Control) -> Result<Vec<Anomaly>> {
    let before = volumes.first().map_or(0, |first| first.range.start);
    let mut has_bytes_after = volumes.last().is_some_and(|last| last.range.end < input.len());
    for volume in volumes {
        has_bytes_after |= volume.has_bytes_after(input, control)?;
    }
    let lacks_mark = volumes.iter().any(|volume| volume.is_whole() && volume.has_next().is_none());
    let mut found = Vec::new();
    if before > 0 {
        found.push(Anomaly::BytesBefore(before));
    }
    if unknown_bytes > 0 {
        found.push(Anomaly::BytesBetween(unknown_bytes));
    }
    if has_bytes_after {
        found.push(Anomaly::BytesAfter);
    }
    if lacks_mark {
        found.push(Anomaly::NoEndMark);
    }
    Ok(found)
}

/// `start` is after a self-extractor's program. If no rar begins there, this fails quickly and with damage.
pub fn open(input: &Input, start: u64, open: &OpenOptions, control: &Control) -> Result<Opened> {
    let password = open.password.as_ref().map(|password| password.text().as_bytes());
    let volumes = read_volumes(input, start, password, control)?;
    let Catalogue { mut entries, members, unknown_bytes, .. } = Catalogue::of(input, &volumes, password, control)?;
    if entries.is_empty() && volumes.iter().any(|volume| volume.end_mark().is_none()) {
        return Err(Damage::CutShort.into());
    }
    let is_whole = volumes.iter().all(Volume::is_whole);
    let anomalies = anomalies(input, &volumes, unknown_bytes, control)?;
    let integrity = members.iter().fold(Integrity::Checked, |all, member| all.and(member.integrity));
    let is_solid = members.iter().any(|member| member.is_solid);
    if is_solid {
        for entry in &mut entries {
            entry.packed = None;
        }
    }
    let encoding = names::settle(&mut entries, open.encoding);
    let comment = volumes
        .first()
        .and_then(|first| first.archive.comment(password).ok()?)
        .map(|text| encoding::decode_text(&text).replace('\0', ""));
    let entries = Arc::new(entries);
    let rar = Rar {
        is_solid: is_solid || volumes.iter().any(Volume::is_solid),
        volumes: volumes.into_iter().map(|volume| volume.archive).collect(),
        entries: entries.clone(),
        members,
    };
    let opened = Opened::new(rar, Some(entries), integrity);
    let mut opened = Opened { encoding, comment, anomalies, ..opened };
    if !is_whole {
        opened.findings.problems.push(Damage::Index.into());
    }
    Ok(opened)
}
