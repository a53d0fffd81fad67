//! Reads the headers of a rar and of its volumes.

use std::ops::Range;
use std::sync::Arc;

use rars::{Archive, ArchiveMember, ArchiveMemberDetail, AttrSource, rar15_40, rar50};

use super::{MAGIC, Rar, options, translate};
use crate::disk::Input;
use crate::format::{Family, Format, OpenOptions, Opened, names};
use crate::model::coverage::Integrity;
use crate::model::encoding;
use crate::model::entry::{Entry, Kind, Method, Separator};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::runtime::progress::Control;
use crate::runtime::task::Note;

/// Whether the main header says that this is one of several volumes.
pub fn is_volume(input: &Input, control: &Control) -> Result<bool> {
    let head = input.bytes(0, 64, control)?;
    Ok(match head.get(MAGIC.len()..).unwrap_or_default() {
        // rar 4: checksum, type, flags.
        [0, _, _, 0x73, flags, ..] => flags & 1 != 0,
        // rar 5: checksum, then numbers of variable length: size, type, flags, extra size, archive flags.
        [1, 0, _, _, _, _, numbers @ ..] => {
            let low_bytes: Vec<_> = numbers.split_inclusive(|byte| byte & 0x80 == 0).map(|number| number[0]).collect();
            match low_bytes[..] {
                [_, 1, flags, ref rest @ ..] => rest.get(usize::from(flags & 1)).is_some_and(|flags| flags & 1 != 0),
                // The headers are encrypted, so only the name can tell.
                _ => input
                    .files()
                    .any(|(path, _)| crate::disk::volumes::VolumeName::of(path).is_some_and(|name| name.is_marked)),
            }
        }
        _ => false,
    })
}

/// What the end mark says, if there is one: whether another volume follows.
fn end_mark(volume: &Archive) -> Option<bool> {
    match volume {
        Archive::Rar50Plus(volume) => volume
            .blocks
            .iter()
            .find_map(|block| if let rar50::Block::End(end) = block { Some(end.has_next_volume()) } else { None }),
        Archive::Rar15To40(volume) => volume
            .blocks
            .iter()
            .find_map(|block| if let rar15_40::Block::End(end) = block { Some(end.flags & 1 != 0) } else { None }),
        _ => Some(false),
    }
}

/// The length of the header and data that `head` begins with.
fn block_len(head: &[u8], is_rar5: bool) -> Option<u64> {
    if !is_rar5 {
        let has_data = head.get(4)? & 0x80 != 0;
        let data = if has_data { u32::from_le_bytes(*head.get(7..)?.first_chunk()?) } else { 0 };
        return Some(u64::from(u16::from_le_bytes(*head.get(5..)?.first_chunk()?)) + u64::from(data));
    }
    // After the checksum: size, type, flags, and by the flags the sizes of the extra area and of the data.
    let numbers: Vec<_> = head.get(4..)?.split_inclusive(|byte| byte & 0x80 == 0).collect();
    let value = |index: usize| {
        Some(numbers.get(index)?.iter().rev().fold(0u64, |value, byte| value << 7 | u64::from(byte & 0x7f)))
    };
    let data = if value(2)? & 2 != 0 { value(3 + (value(2)? & 1) as usize)? } else { 0 };
    (4 + numbers[0].len() as u64).checked_add(value(0)?)?.checked_add(data)
}

/// Where the last block ends that a cut has left whole.
fn whole_blocks_end(input: &Input, range: &Range<u64>, control: &Control) -> Result<u64> {
    let is_rar5 = input.bytes(range.start + MAGIC.len() as u64, 1, control)? == [1];
    let mut end = range.start + MAGIC.len() as u64 + 1 + u64::from(is_rar5);
    while let Some(len) = block_len(&input.bytes(end, 64, control)?, is_rar5)
        .filter(|len| *len > 0 && end.saturating_add(*len) <= range.end)
    {
        end += len;
    }
    Ok(end)
}

/// The volume as far as its headers are sound, and whether that is all of it.
fn read_volume(
    input: &Input,
    range: Range<u64>,
    password: Option<&[u8]>,
    control: &Control,
) -> Result<(Archive, bool)> {
    // The reader outlives this job, so it gets no share in its control.
    let read = |end: u64| {
        rars::ArchiveReader::read_reader_with_options(
            input.reader(range.start..end, &Control::default()),
            options(password),
        )
    };
    let error = match read(range.end) {
        Ok(volume) => return Ok((volume, true)),
        Err(error) => error,
    };
    let is_damage = matches!(translate(&error).cause, Cause::Damaged(_));
    let sound = match error {
        rars::Error::AtArchiveOffset { offset, .. } => range.start + offset as u64,
        _ => whole_blocks_end(input, &range, control)?,
    };
    match is_damage
        .then(|| read(sound.min(range.end)).ok())
        .flatten()
        .filter(|volume| volume.members().next().is_some())
    {
        Some(volume) => Ok((volume, false)),
        // rar 4 has no check for a password: a wrong one just yields nonsense.
        None if is_damage && password.is_some() => Err(Cause::WrongPassword.into()),
        None => Err(translate(&error)),
    }
}

/// Each part of the input is one volume, unless it is merely a piece cut from a file. `start` is
/// after a self-extractor's program.
pub fn open(input: &Input, start: u64, open: &OpenOptions, control: &Control) -> Result<Opened> {
    let password = open.password.as_ref().map(|password| password.text().as_bytes());
    let mut ranges: Vec<_> = input.parts().collect();
    if ranges
        .get(1)
        .map(|second| input.bytes(second.start, MAGIC.len(), control))
        .transpose()?
        .is_none_or(|head| head != MAGIC)
    {
        ranges = std::iter::once(start..input.len()).collect();
    }
    let read = ranges
        .into_iter()
        .map(|range| control.checkpoint().and_then(|()| read_volume(input, range, password, control)));
    let (volumes, are_whole): (Vec<_>, Vec<_>) = read.collect::<Result<_>>()?;
    let members = rars::volume_members(&volumes).map_err(|error| translate(&error))?;
    let ending = volumes.last().and_then(end_mark);
    if ending == Some(true) || members.last().is_some_and(|last| last.meta.is_split_after) {
        return Err(Cause::MissingPart.into());
    }
    // Before rar 5 the end mark is optional.
    let may_lack_mark = !members.is_empty() && volumes.iter().all(|volume| volume.as_rar50().is_none());
    let is_whole = !are_whole.contains(&false) && (ending.is_some() || may_lack_mark);
    if !is_whole && members.is_empty() {
        return Err(Damage::CutShort.into());
    }
    let is_solid = members.iter().any(ArchiveMember::is_solid);
    let mut entries: Vec<_> = members.iter().map(|member| to_entry(member, is_solid)).collect();
    let encoding = names::settle(&mut entries, open.encoding);
    let comment = volumes
        .first()
        .and_then(|first| first.comment(password).ok()?)
        .map(|text| encoding::decode_text(&text).replace('\0', ""));
    let entries = Arc::new(entries);
    let rar = Rar { volumes, entries: entries.clone(), is_solid };
    let mut opened = Opened {
        encoding,
        comment,
        ..Opened::new(Format::of(Family::Rar, None), rar, Some(entries), Integrity::Checked)
    };
    opened.findings.problems.extend((!is_whole).then(|| Error::from(Damage::Index)));
    if is_whole && ending.is_none() {
        opened
            .findings
            .notes
            .push(Note::new("It has no end mark, so a cut exactly between two files would go unnoticed."));
    }
    Ok(opened)
}

fn to_entry(member: &ArchiveMember, is_solid: bool) -> Entry {
    let meta = &member.meta;
    let mut entry = Entry {
        kind: if meta.is_directory { Kind::Dir } else { Kind::File },
        size: Some(if meta.is_directory { 0 } else { meta.unpacked_size }),
        packed: (!is_solid).then_some(meta.packed_size),
        modified: meta.modification_time().map(Into::into),
        method: if meta.is_stored { Method::Stored } else { Method::Named(&"RAR") },
        encrypted: meta.is_encrypted && !meta.is_directory && !meta.is_redirection,
        ..Entry::default()
    };
    match meta.attr_source() {
        AttrSource::Unix => entry.set_unix_mode(meta.file_attr as u32),
        AttrSource::Dos if meta.file_attr & 1 != 0 && !meta.is_directory => entry.mode = Some(0o444),
        _ => {}
    }
    let separator = if matches!(member.detail, ArchiveMemberDetail::Rar50Plus { .. }) {
        Separator::Slash
    } else {
        Separator::SlashOrBackslash
    };
    match std::str::from_utf8(&meta.name) {
        Ok(name) if member.name_is_unicode() => names::set_path(&mut entry, name, separator),
        _ => names::set_raw(&mut entry, &meta.name, None, separator),
    }
    if let ArchiveMemberDetail::Rar50Plus { redirection: Some(link), .. } = &member.detail {
        entry.kind = match link.redirection_type {
            4 => Kind::HardLink,
            5 => Kind::Copy,
            _ => Kind::Symlink,
        };
        (entry.link, entry.size) = (Some(String::from_utf8_lossy(&link.target_name).into()), Some(0));
    }
    entry
}
