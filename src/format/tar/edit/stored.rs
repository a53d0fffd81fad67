//! The names of a tar's entries as bytes, which is how other programs compare them.

use std::borrow::Cow;

use crate::format::Edit;
use crate::format::tar::member::Member;
use crate::model::encoding::Encoding;
use crate::model::entry::Entry;

pub struct StoredName<'a> {
    pub path: Cow<'a, [u8]>,
    pub link: Option<Cow<'a, [u8]>>,
}

impl<'a> StoredName<'a> {
    pub fn of(member: Member) -> Self {
        Self { path: member.path.into(), link: member.link.map(Cow::Owned) }
    }

    /// `None` unless every name was listed just as it is stored.
    pub fn from_listing(edit: &Edit<'a>) -> Option<Vec<Self>> {
        if edit.encoding.is_some_and(|encoding| encoding != Encoding::UTF8) {
            return None;
        }
        let as_listed = |entry: &'a Entry| {
            let link = entry.link.as_deref();
            let is_lossy = |name: &str| name.contains(char::REPLACEMENT_CHARACTER);
            if entry.was_numbered || is_lossy(&entry.path) || link.is_some_and(is_lossy) {
                return None;
            }
            Some(Self { path: entry.path.as_bytes().into(), link: link.map(|link| link.as_bytes().into()) })
        };
        edit.entries.iter().map(as_listed).collect()
    }
}

fn names_something(part: &[u8]) -> bool {
    !matches!(part, b"" | b"." | b"..")
}

/// What comes before the first part that names something, such as `./`, `/` or `C:/`, and the rest.
pub fn split_lead(path: &[u8]) -> (&[u8], &[u8]) {
    let has_drive = matches!(path, [letter, b':', b'/', ..] if letter.is_ascii_alphabetic());
    let drive = if has_drive { 2 } else { 0 };
    let idle = path[drive..].split(|byte| *byte == b'/').take_while(|part| !names_something(part));
    let len = drive + idle.map(|part| part.len() + 1).sum::<usize>();
    path.split_at(len.min(path.len()))
}

/// The stored form of [`Entry::parts`].
pub fn parts(path: &[u8]) -> Vec<&[u8]> {
    split_lead(path).1.split(|byte| *byte == b'/').filter(|part| names_something(part)).collect()
}

/// The same for all paths that other programs extract to one place.
pub fn place(path: &[u8]) -> Vec<u8> {
    parts(path).join(&b'/')
}

/// The same for all versions of one file. Unlike [`place`], it tells `/a` and `../a` from `a`, as the listing does.
pub fn identity(path: &[u8]) -> Vec<u8> {
    let root = path.starts_with(b"/").then_some(&b""[..]);
    let parts = path.split(|byte| *byte == b'/').filter(|part| !matches!(*part, b"" | b"."));
    root.into_iter().chain(parts).collect::<Vec<_>>().join(&b'/')
}
