//! Turns stored names into paths. A name is decoded first and divided second, since the second
//! byte of a Japanese or Chinese character may be that of `\`.

mod namesakes;

use crate::model::encoding::{Encoding, NameReader};
use crate::model::entry::{Entry, Kind, LegacyName, Separator};

/// Sets a path that is known to be Unicode.
pub fn set_path(entry: &mut Entry, path: &str, separator: Separator) {
    let divided;
    let path = if separator == Separator::SlashOrBackslash && path.contains('\\') {
        divided = path.replace('\\', "/");
        &divided
    } else {
        path
    };
    if path.ends_with('/') && entry.kind == Kind::File && entry.size.unwrap_or(0) == 0 {
        entry.kind = Kind::Dir;
    }
    entry.path = path.trim_end_matches('/').into();
}

/// Sets a name of unknown encoding. Unless it is ASCII, it stands in for itself until [`settle`].
pub fn set_raw(entry: &mut Entry, path: &[u8], link: Option<&[u8]>, separator: Separator) {
    entry.link = link.map(|link| String::from_utf8_lossy(link).into());
    if path.is_ascii() && link.is_none_or(<[u8]>::is_ascii) {
        return set_path(entry, &String::from_utf8_lossy(path), separator);
    }
    set_path(entry, &String::from_utf8_lossy(path), Separator::Slash);
    entry.legacy = Some(Box::new(LegacyName { path: path.into(), link: link.map(Into::into), separator }));
}

/// Decodes the names that [`set_raw`] left open, as `chosen` or as detected from all of them, and numbers the files
/// that would then share a path although their stored names differ. Returns the encoding, or `None` if no name was open.
pub fn settle(entries: &mut [Entry], chosen: Option<Encoding>) -> Option<Encoding> {
    let reader = entries.iter().any(|entry| entry.legacy.is_some()).then(|| decode(entries, chosen));
    namesakes::number(entries);
    for entry in entries {
        entry.legacy = None;
    }
    reader.map(|reader| reader.encoding)
}

fn decode(entries: &mut [Entry], chosen: Option<Encoding>) -> NameReader {
    let open = entries.iter().filter_map(|entry| entry.legacy.as_deref());
    let names = open.flat_map(|name| [&name.path].into_iter().chain(&name.link)).map(Vec::as_slice);
    let reader = chosen.map_or_else(|| NameReader::detect(names), NameReader::chosen);
    for entry in entries {
        let Some(name) = entry.legacy.take() else { continue };
        set_path(entry, &reader.decode(&name.path), name.separator);
        if let Some(link) = &name.link {
            entry.link = Some(reader.decode(link).into());
        }
        entry.legacy = Some(name);
    }
    reader
}
