//! The entry by which EPUB and OpenDocument files are recognised. It comes first, stored, unencrypted and with
//! no extra field, so that its content begins at byte 38 (EPUB 3.3, 4.3.3; OpenDocument 1.2 part 3, 3.3).

use super::header::Header;
use crate::model::entry::{Entry, Kind};

pub const NAME: &str = "mimetype";
/// A type and a subtype have at most 127 characters each (RFC 6838, 4.2).
pub const LONGEST: u64 = 255;

/// Whether this file would be the entry if it had this path, as far as that shows without its content.
pub fn could_be(path: &str, entry: &Entry) -> bool {
    path == NAME && entry.kind == Kind::File && entry.size.is_some_and(|size| size <= LONGEST)
}

/// Any other file of that name is an ordinary one, and above all is encrypted like the rest.
pub fn is_media_type(content: &[u8]) -> bool {
    let is_name = |name: &[u8]| {
        !name.is_empty() && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"!#$&-^_.+".contains(byte))
    };
    let names: Vec<_> = content.trim_ascii_end().split(|byte| *byte == b'/').collect();
    names.len() == 2 && names.into_iter().all(is_name)
}

pub fn make_plain(header: &mut Header) {
    header.name = NAME.into();
    header.extra.clear();
}
