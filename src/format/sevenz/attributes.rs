//! What a file's record means as an [`Entry`], and the record for a new entry.
//!
//! The attributes are Windows' ([MS-FSCC] 2.6). Writers on other systems put `st_mode` in their high half.

use super::header::{Body, File, Stream};
use crate::format::names;
use crate::model::entry::{Entry, Extra, Kind, Separator, Time};

const READ_ONLY: u32 = 0x1;
const HIDDEN: u32 = 0x2;
const SYSTEM: u32 = 0x4;
const FOLDER: u32 = 0x10;
/// Windows sets it on every new file.
const ARCHIVE: u32 = 0x20;
const REPARSE_POINT: u32 = 0x400;
/// p7zip's sign for a mode in the high half. To Windows it is a flag of ReFS.
const HAS_UNIX_MODE: u32 = 0x8000;

const TYPE_BITS: u32 = 0o170_000;
const PERMISSION_BITS: u32 = 0o777;

/// [MS-FSCC] 2.1.2: the tags of the reparse points that are links, and the bounds of a reparse point's size.
const MOUNT_POINT_TAG: u32 = 0xa000_0003;
const SYMLINK_TAG: u32 = 0xa000_000c;
const WSL_SYMLINK_TAG: u32 = 0xa000_001d;
const REPARSE_HEADER_LEN: usize = 8;
pub const REPARSE_MOST: usize = 16 << 10;

fn unix_mode(attributes: u32) -> Option<u32> {
    let mode = attributes >> 16;
    let is_marked = attributes & HAS_UNIX_MODE != 0;
    let is_mode = match mode & TYPE_BITS {
        // Not all writers set the sign, but Windows has no flags that spell a folder, file or link.
        0o040_000 | 0o100_000 | 0o120_000 => true,
        // py7zr leaves out the type. Windows' own high flags end below the owner's right to read or write.
        0 => is_marked && mode & 0o600 != 0,
        _ => is_marked,
    };
    is_mode.then_some(mode)
}

/// Windows has no backslash in a name, so one in a record from there divides folders.
pub fn separator(file: &File) -> Separator {
    if file.attributes.and_then(unix_mode).is_some() { Separator::Slash } else { Separator::SlashOrBackslash }
}

/// `fallback` is the name for a file that has none, as when it came from a pipe.
pub fn to_entry(file: &File, fallback: &str) -> Entry {
    let mut entry = Entry {
        kind: if matches!(file.body, Body::Folder) { Kind::Dir } else { Kind::File },
        size: Some(file.stream().map_or(0, |stream| stream.len)),
        modified: file.modified.map(Time::from_windows),
        crc: file.stream().and_then(|stream| stream.crc),
        ..Entry::default()
    };
    let attributes = file.attributes.unwrap_or(0);
    if let Some(mode) = unix_mode(attributes) {
        entry.set_unix_mode(mode);
        entry.mode = Some((mode & PERMISSION_BITS) as u16);
    } else if attributes & READ_ONLY != 0 && entry.kind == Kind::File {
        // On a folder the flag only means that it has a custom look.
        entry.mode = Some(0o444);
    }
    if attributes & (HIDDEN | SYSTEM) != 0 {
        entry.extras.insert(Extra::Attributes);
    }
    if file.name.is_empty() && entry.kind != Kind::Dir {
        entry.path = fallback.into();
    } else {
        names::set_path(&mut entry, &String::from_utf16_lossy(&file.name), separator(file));
    }
    entry
}

/// The record for an entry whose content is `stream`.
pub fn to_file(entry: &Entry, stream: Stream) -> File {
    let body = match entry.kind {
        Kind::Dir => Body::Folder,
        _ if stream.len == 0 => Body::EmptyFile,
        _ => Body::Stream(stream),
    };
    let mode = entry.unix_mode();
    let mut attributes = match entry.kind {
        Kind::Dir => FOLDER,
        _ if mode & 0o200 == 0 => ARCHIVE | READ_ONLY,
        _ => ARCHIVE,
    };
    // No mode is made up for an entry that has none, unless only a Unix record can hold it.
    if entry.mode.is_some() || entry.kind == Kind::Symlink || entry.path.contains('\\') {
        attributes |= HAS_UNIX_MODE | mode << 16;
    }
    File {
        name: entry.path.encode_utf16().collect(),
        body,
        modified: entry.modified.map(Time::to_windows),
        attributes: Some(attributes),
        ..File::default()
    }
}

/// Whether a record says no more than readers assume of one without attributes.
pub fn are_ordinary(file: &File) -> bool {
    let attributes = file.attributes.unwrap_or(0);
    match unix_mode(attributes) {
        Some(mode) => {
            matches!(mode, 0o100_644 | 0o100_664 | 0o040_755 | 0o040_775) && !file.name.contains(&b'\\'.into())
        }
        None => attributes & READ_ONLY == 0,
    }
}

/// Whether the content may be a Windows link, which 7-Zip stores as its reparse point. Only the content can tell:
/// files that were deduplicated, lay in the cloud or were reached through a link have the flag too.
pub fn may_be_windows_link(file: &File) -> bool {
    let fits = |stream: Stream| (REPARSE_HEADER_LEN as u64..=REPARSE_MOST as u64).contains(&stream.len);
    let is_flagged = |attributes: u32| attributes & REPARSE_POINT != 0 && unix_mode(attributes).is_none();
    file.attributes.is_some_and(is_flagged) && file.stream().is_some_and(fits)
}

/// The entry as a symlink, if its content is a reparse point that is a link.
pub fn as_windows_link(entry: &Entry, content: &[u8]) -> Option<Entry> {
    let (&[a, b, c, d, low, high, ..], data) = content.split_first_chunk::<REPARSE_HEADER_LEN>()?;
    if usize::from(u16::from_le_bytes([low, high])) != data.len() {
        return None;
    }
    let target = match u32::from_le_bytes([a, b, c, d]) {
        // 2.1.2.5: the names follow two offsets and two lengths. 2.1.2.4: and flags.
        MOUNT_POINT_TAG => substitute_name(data, 8)?,
        SYMLINK_TAG => substitute_name(data, 12)?,
        // 2.1.2.7: a version, then the target in UTF-8.
        WSL_SYMLINK_TAG => String::from_utf8_lossy(data.get(4..)?).into_owned(),
        _ => return None,
    };
    Some(Entry { kind: Kind::Symlink, link: Some(target.into()), mode: None, ..entry.clone() })
}

fn substitute_name(data: &[u8], names_at: usize) -> Option<String> {
    let field = |at: usize| Some(usize::from(u16::from_le_bytes(*data.get(at..)?.first_chunk()?)));
    let offset = field(0)?;
    let len = field(2)?;
    let (units, _) = data.get(names_at + offset..)?.get(..len)?.as_chunks();
    let units: Vec<_> = units.iter().copied().map(u16::from_le_bytes).collect();
    let path = String::from_utf16_lossy(&units).replace('\\', "/");
    // An absolute target is spelled as the kernel has it. Only a drive's path has a plainer form that is absolute too.
    Some(match path.strip_prefix("/??/") {
        Some(rest) if rest.get(1..2) == Some(":") => rest.into(),
        _ => path,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entry(attributes: u32) -> Entry {
        to_entry(&File { body: Body::EmptyFile, attributes: Some(attributes), ..File::default() }, "name")
    }

    #[test]
    fn a_mode_of_nothing_counts_only_where_it_is_recorded() {
        let closed = entry(0o100_000 << 16 | HAS_UNIX_MODE);
        assert_eq!(closed.mode, Some(0));
        assert_eq!(to_entry(&to_file(&closed, Stream::default()), "").mode, Some(0));
        assert_eq!(entry(HAS_UNIX_MODE).mode, None);
    }

    #[test]
    fn what_an_entry_cannot_hold_is_among_its_extras() {
        assert!(entry(HIDDEN).extras.contains(Extra::Attributes));
        assert!(entry(SYSTEM).extras.contains(Extra::Attributes));
        assert!(entry(0o104_755 << 16 | HAS_UNIX_MODE).extras.contains(Extra::SpecialBits));
        assert_eq!(entry(ARCHIVE | READ_ONLY).extras, Default::default());
    }
}
