//! What subjects, formats, levels, methods and encodings are called.

use std::path::Path;

use super::catalogue::say;
use super::plain::{file_name, path};
use crate::codec::Level;
use crate::format::Format;
use crate::model::encoding::Encoding;
use crate::model::entry::Method;
use crate::model::subject::Subject;
use crate::ops::estimate::Verdict;
use crate::ops::preset::Preset;

pub fn subject(subject: &Subject) -> String {
    match subject {
        Subject::Path(whole) => path(Path::new(whole)),
        Subject::Archives { format, count } => say!("subject-archives", format = format, count = count),
        Subject::FirstEntry => say!("subject-first-entry"),
        Subject::EntryAfter(previous) => say!("subject-entry-after", previous = previous),
    }
}

/// Like [`subject`], without the folders of a path.
pub fn subject_name(whole: &Subject) -> String {
    match whole {
        Subject::Path(whole) => file_name(Path::new(whole)),
        other => subject(other),
    }
}

pub fn level(level: Level) -> String {
    match level {
        Level::Store => say!("level-store"),
        Level::Fast => say!("level-fast"),
        Level::Normal => say!("level-normal"),
        Level::Best => say!("level-best"),
    }
}

/// `zip · Best · must fit in 25 MB`.
pub fn preset(preset: &Preset) -> String {
    let mut parts = vec![preset.format.label().to_owned(), level(preset.format.nearest_level(preset.level))];
    parts.extend(preset.limit.map(|limit| say!("in-use-limit", size = super::amounts::size(limit))));
    if !preset.exclude.is_empty() {
        parts.push(say!("in-use-exclusions", patterns = preset.exclude.join(", ")));
    }
    parts.join(" · ")
}

pub fn verdict(verdict: Verdict) -> String {
    match verdict {
        Verdict::AlreadyCompressed => say!("verdict-already-compressed"),
        Verdict::TooSmall => say!("verdict-too-small"),
    }
}

pub fn method(method: Method) -> String {
    match method {
        Method::Stored => say!("method-stored"),
        Method::Sparse => say!("method-sparse"),
        Method::Named(name) => name.to_string(),
        Method::Numbered(number) => say!("method-numbered", number = number.to_string()),
    }
}

/// The name for people, such as "Japanese".
pub fn encoding(encoding: Encoding) -> String {
    match encoding.known().map(|known| known.code_page) {
        Some(437) => say!("encoding-437"),
        Some(720) => say!("encoding-720"),
        Some(737) => say!("encoding-737"),
        Some(775) => say!("encoding-775"),
        Some(850) => say!("encoding-850"),
        Some(852) => say!("encoding-852"),
        Some(857) => say!("encoding-857"),
        Some(862) => say!("encoding-862"),
        Some(866) => say!("encoding-866"),
        Some(874) => say!("encoding-874"),
        Some(932) => say!("encoding-932"),
        Some(936) => say!("encoding-936"),
        Some(949) => say!("encoding-949"),
        Some(950) => say!("encoding-950"),
        Some(1250) => say!("encoding-1250"),
        Some(1251) => say!("encoding-1251"),
        Some(1252) => say!("encoding-1252"),
        Some(1253) => say!("encoding-1253"),
        Some(1254) => say!("encoding-1254"),
        Some(20866) => say!("encoding-20866"),
        Some(20932) => say!("encoding-20932"),
        Some(65001) => say!("encoding-65001"),
        _ => encoding.to_string(),
    }
}

/// `None` for a format that is only read.
pub fn who_can_open(format: Format) -> Option<String> {
    Some(match format.name() {
        "zip" => say!("opens-zip"),
        "tar.gz" => say!("opens-tar-gz"),
        "gz" => say!("opens-gz"),
        "7z" => say!("opens-7z"),
        "tar" => say!("opens-tar"),
        "tar.zst" => say!("opens-tar-zst"),
        "tar.xz" => say!("opens-tar-xz"),
        "tar.bz2" => say!("opens-tar-bz2"),
        "zst" => say!("opens-zst"),
        "xz" => say!("opens-xz"),
        "bz2" => say!("opens-bz2"),
        "zz" => say!("opens-zz"),
        "deflate" => say!("opens-deflate"),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::encoding::KNOWN;

    #[test]
    fn every_format_that_can_be_written_says_who_can_open_it() {
        for format in Format::all() {
            assert_eq!(who_can_open(format).is_some(), format.is_writable(), "{format}");
        }
    }

    #[test]
    fn every_encoding_on_offer_has_a_name_for_people() {
        for known in &KNOWN {
            assert_ne!(encoding(known.encoding), known.encoding.to_string());
        }
    }
}
