//! Translates between a zip header and an [`Entry`].

use std::ops::Range;

use super::header::*;
use crate::disk::names::composed;
use crate::format::names;
use crate::model::entry::{Entry, Extra, Kind, Method, Separator, Time};

/// Systems in "version made by" (4.4.2).
const UNIX: u16 = 3;
const MACOS: u16 = 19;
/// The low byte of the external attributes (4.4.15).
const DOS_READ_ONLY: u32 = 1;
const DOS_HIDDEN_OR_SYSTEM: u32 = 6;
const DOS_FOLDER: u32 = 0x10;
/// In the NTFS field (4.5.5): four reserved bytes, then tag 1 with its length. Three times follow, the first of them
/// that of the last change.
const NTFS_TIMES_HEAD: [u8; 8] = [0, 0, 0, 0, 1, 0, 24, 0];
const NTFS_TAG: Range<usize> = 4..6;
/// In the extended timestamp (Info-ZIP's `extrafld.txt`): the flag for the time of the last change, which comes first.
const HAS_MODIFIED: u8 = 1;
/// In the older Unix fields (4.5.7, and `extrafld.txt`): the times of the last access and change, then user and group.
const UNIX_MODIFIED_AT: usize = 4;
const UNIX_OWNER: Range<usize> = 8..12;

pub fn method(number: u16) -> Method {
    Method::Named(match number {
        STORED => return Method::Stored,
        1 => &"Shrink",
        2..=5 => &"Reduce",
        6 => &"Implode",
        DEFLATE => &"Deflate",
        9 => &"Deflate64",
        10 => &"PKWARE DCL Implode",
        12 => &"bzip2",
        14 => &"LZMA",
        18 => &"IBM TERSE",
        19 => &"IBM LZ77",
        20 | 93 => &"Zstandard",
        94 => &"MP3",
        95 => &"xz",
        96 => &"WinZip JPEG",
        97 => &"WavPack",
        98 => &"PPMd",
        other => return Method::Numbered(other),
    })
}

fn is_current_user(little_endian: &[u8]) -> bool {
    crate::disk::is_current_user(little_endian.iter().rev().fold(0, |number, byte| number << 8 | u64::from(*byte)))
}

/// What an extra field records that an [`Entry`] does not hold.
fn extra_in(id: u16, data: &[u8]) -> Option<Extra> {
    let has_owner = |ids: Option<&[u8]>| ids.is_some_and(|ids| ids.iter().any(|byte| *byte != 0));
    match id {
        ZIP64_FIELD | NTFS_FIELD | TIME_FIELD | UNICODE_PATH_FIELD | AES_FIELD | JAR_FIELD | GROWTH_FIELD => None,
        _ if PADDING_FIELDS.contains(&id) => None,
        UNICODE_COMMENT_FIELD => Some(Extra::Comment),
        PKWARE_UNIX_FIELD | OLD_UNIX_FIELD => has_owner(data.get(UNIX_OWNER)).then_some(Extra::Owner),
        // The index has only the field's ID; its numbers are in the local header.
        NARROW_OWNER_FIELD => Some(Extra::Owner),
        // A version, then user and group, each behind its length.
        OWNER_FIELD => {
            let [_version, user_len, rest @ ..] = data else { return None };
            let (user, group) = rest.split_at_checked((*user_len).into())?;
            let has_any = has_owner(Some(user)) || has_owner(group.get(1..));
            (has_any && !is_current_user(user)).then_some(Extra::Owner)
        }
        _ => Some(Extra::Attributes),
    }
}

impl Header {
    pub fn aes(&self) -> Option<AesField> {
        if self.method != AES {
            return None;
        }
        self.field(AES_FIELD)?.first_chunk().copied().map(AesField)
    }

    pub fn real_method(&self) -> u16 {
        self.aes().map_or(self.method, AesField::method)
    }

    pub fn to_entry(&self) -> Entry {
        let mut entry = Entry {
            size: Some(self.size),
            packed: Some(self.packed),
            modified: self.modified(),
            crc: self.aes().is_none_or(AesField::keeps_crc).then_some(self.crc),
            method: method(self.real_method()),
            encrypted: self.flags & ENCRYPTED != 0,
            ..Entry::default()
        };
        if self.is_from_unix() && self.external >> 16 != 0 {
            entry.set_unix_mode(self.external >> 16);
            // Writers that know no permissions leave them at 0.
            entry.mode = entry.mode.filter(|mode| *mode != 0);
        } else if self.external & DOS_FOLDER != 0 && self.size == 0 {
            entry.kind = Kind::Dir;
        }
        self.name_entry(&mut entry);
        if !self.is_from_unix() && self.external & DOS_READ_ONLY != 0 && entry.kind == Kind::File {
            entry.mode = Some(0o444);
        }
        if !self.comment.is_empty() {
            entry.extras.insert(Extra::Comment);
        }
        if self.external & DOS_HIDDEN_OR_SYSTEM != 0 {
            entry.extras.insert(Extra::Attributes);
        }
        for extra in extra_fields(&self.extra).filter_map(|(id, data)| extra_in(id, data)) {
            entry.extras.insert(extra);
        }
        entry
    }

    pub fn is_from_unix(&self) -> bool {
        matches!(self.made_by >> 8, UNIX | MACOS)
    }

    /// A Unix file may have `\` in its name, but programs that only claim to be Unix use it for folders.
    pub fn has_literal_backslashes(&self) -> bool {
        self.is_from_unix() && (self.name.contains(&b'/') || self.field(TIME_FIELD).is_some())
    }

    pub fn name_entry(&self, entry: &mut Entry) {
        let separator = if self.has_literal_backslashes() { Separator::Slash } else { Separator::SlashOrBackslash };
        let flagged = || if self.flags & UTF8 != 0 { str::from_utf8(&self.name).ok() } else { None };
        match self.unicode_path().or_else(flagged) {
            Some(name) => names::set_path(entry, name, separator),
            None => names::set_raw(entry, &self.name, None, separator),
        }
    }

    /// The field counts only in its known version, and while its CRC is that of the name: a later tool may have
    /// renamed the entry (4.6.9).
    pub fn unicode_path(&self) -> Option<&str> {
        let (crc, path) = self.field(UNICODE_PATH_FIELD)?.strip_prefix(&[UNICODE_PATH_VERSION])?.split_first_chunk()?;
        if *crc != libdeflater::crc32(&self.name).to_le_bytes() {
            return None;
        }
        // An empty path says that the name itself is UTF-8.
        let path = if path.is_empty() { &self.name } else { path };
        std::str::from_utf8(path).ok()
    }

    fn modified(&self) -> Option<Time> {
        let year = 1980 + (self.date >> 9) as i16;
        let unix = |bytes: &[u8]| {
            // The field is signed, but writers let it run on past 2038, as the DOS date then shows.
            let seconds = u32::from_le_bytes(*bytes.first_chunk()?);
            Some(Time(if year >= 2038 { seconds.into() } else { (seconds as i32).into() }))
        };
        if let Some(field) = self.field(NTFS_FIELD)
            && field.get(NTFS_TAG) == NTFS_TIMES_HEAD.get(NTFS_TAG)
            && let ticks @ 1.. = Fields(field.get(NTFS_TIMES_HEAD.len()..).unwrap_or_default()).u64()
        {
            return Some(Time::from_windows(ticks));
        }
        if let Some([flags, times @ ..]) = self.field(TIME_FIELD)
            && flags & HAS_MODIFIED != 0
            && let Some(time) = unix(times)
        {
            return Some(time);
        }
        if let Some(field) = self.field(OLD_UNIX_FIELD)
            && let Some(time) = field.get(UNIX_MODIFIED_AT..).and_then(unix)
        {
            return Some(time);
        }
        // As DOS packs them (4.4.6).
        Time::from_dos(self.date, self.time)
    }

    pub fn set_name(&mut self, path: &str, kind: Kind) {
        self.name = path.into();
        if kind == Kind::Dir {
            self.name.push(b'/');
        }
        self.flags |= UTF8;
    }

    /// A stored entry with no sizes yet.
    pub fn from_entry(entry: &Entry) -> Self {
        let mut mode = entry.unix_mode();
        // No permissions at all would be read as "not recorded", and come back open to everyone.
        if mode & 0o777 == 0 {
            mode |= if entry.kind == Kind::Dir { 0o500 } else { 0o400 };
        }
        let dos = if entry.kind == Kind::Dir { DOS_FOLDER } else { u32::from(mode & 0o200 == 0) * DOS_READ_ONLY };
        let mut header = Self { made_by: UNIX << 8 | 63, needed: 20, external: mode << 16 | dos, ..Self::default() };
        header.set_name(&composed(&entry.path), entry.kind);
        let earliest = jiff::civil::date(1980, 1, 1).at(0, 0, 0, 0);
        let latest = jiff::civil::date(2107, 12, 31).at(23, 59, 58, 0);
        let wall = entry.modified.and_then(Time::local).unwrap_or(earliest).clamp(earliest, latest);
        header.date = ((wall.year() - 1980) as u16) << 9 | (wall.month() as u16) << 5 | wall.day() as u16;
        header.time = (wall.hour() as u16) << 11 | (wall.minute() as u16) << 5 | (wall.second() as u16 / 2);
        if let Some(time) = entry.modified {
            if (i32::MIN.into()..=u32::MAX.into()).contains(&time.0) {
                push_field(
                    &mut header.extra,
                    TIME_FIELD,
                    &[&[HAS_MODIFIED][..], &(time.0 as u32).to_le_bytes()].concat(),
                );
            }
            // Readers disagree about that field outside 1970 to 2038, but not about this one.
            if !(0..=i32::MAX.into()).contains(&time.0) {
                push_field(
                    &mut header.extra,
                    NTFS_FIELD,
                    &[&NTFS_TIMES_HEAD[..], &time.to_windows().to_le_bytes().repeat(3)].concat(),
                );
            }
        }
        header
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_an_entry_cannot_hold_is_recorded_as_an_extra() {
        let with_field = |id, data: &[u8]| {
            let mut header = Header::default();
            push_field(&mut header.extra, id, data);
            header
        };
        for (header, expected) in [
            (Header::from_entry(&Entry { modified: Some(Time(-1)), ..Entry::default() }), None),
            (with_field(OWNER_FIELD, &[1, 2, 0, 0, 2, 0, 0]), None),
            (with_field(OWNER_FIELD, &[1, 2, 0, 0, 2, 20, 0]), Some(Extra::Owner)),
            (with_field(OWNER_FIELD, &[1]), None),
            (with_field(ALIGNMENT_FIELD, &[4, 0]), None),
            (with_field(0x9999, b"odd"), Some(Extra::Attributes)),
            (Header { external: 2, ..Header::default() }, Some(Extra::Attributes)),
            (Header { comment: b"note".into(), ..Header::default() }, Some(Extra::Comment)),
            (Header { made_by: UNIX << 8, external: 0o104_755 << 16, ..Header::default() }, Some(Extra::SpecialBits)),
        ] {
            let extras = header.to_entry().extras;
            let found: Vec<_> = Extra::ALL.into_iter().filter(|extra| extras.contains(*extra)).collect();
            assert_eq!(found, Vec::from_iter(expected), "{header:?}");
        }
    }
}
