//! Turns stored names into paths. A name is decoded first and divided second, since the second
//! byte of a Japanese or Chinese character may be that of `\`.

use crate::model::encoding::{self, Encoding};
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

/// Decodes the names that [`set_raw`] left open, as `chosen` or as detected from all of them.
/// Returns the encoding, or `None` if there were no such names.
pub fn settle(entries: &mut [Entry], chosen: Option<Encoding>) -> Option<Encoding> {
    let raw = || {
        entries
            .iter()
            .filter_map(|entry| entry.legacy.as_deref())
            .flat_map(|name| [&name.path].into_iter().chain(&name.link))
    };
    let is_utf8 = |bytes: &[u8]| std::str::from_utf8(bytes).is_ok();
    raw().next()?;
    let encoding = chosen.unwrap_or_else(|| encoding::detect(raw().map(Vec::as_slice).filter(|name| !is_utf8(name))));
    // Two bytes of Chinese or Korean are now and then valid UTF-8 by chance; longer sequences hardly ever.
    let is_wide = encoding != Encoding::UTF8 && matches!(encoding, Encoding::Web(web) if !web.is_single_byte());
    let mostly_legacy = is_wide && 2 * raw().filter(|name| is_utf8(name)).count() <= raw().count();
    let decode = |bytes: &[u8]| {
        let by_chance =
            mostly_legacy && bytes.iter().all(|byte| *byte < 0xe0) && !encoding.decode(bytes).contains('\u{fffd}');
        if chosen.is_none() && is_utf8(bytes) && !by_chance { Encoding::UTF8 } else { encoding }.decode(bytes)
    };
    for entry in entries {
        if let Some(name) = entry.legacy.take() {
            set_path(entry, &decode(&name.path), name.separator);
            entry.link = name.link.map(|link| decode(&link).into());
        }
    }
    Some(encoding)
}
