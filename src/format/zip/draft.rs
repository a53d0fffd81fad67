//! How a new entry is to be written.

use super::cipher::Lock;
use super::header::Header;
use crate::disk::names::composed;
use crate::model::entry::{Entry, Kind};

#[derive(Clone, Copy)]
pub enum Treatment<'a> {
    Store,
    /// Deflate, unless that would not shrink the file.
    Compress,
    /// Compress, then encrypt.
    Encrypt(Lock<'a>),
}

pub struct Draft<'a> {
    /// Without method, sizes and CRC.
    pub header: Header,
    pub treatment: Treatment<'a>,
    /// If the entry ends up stored, its data begins at a multiple of this power of two.
    pub alignment: u16,
    /// A symlink's target, which is written as its content.
    pub link: Option<Box<str>>,
}

impl<'a> Draft<'a> {
    /// Only files are compressed or encrypted: other readers expect a link's target as it is.
    pub fn new(entry: &Entry, lock: Option<Lock<'a>>) -> Self {
        let treatment = match lock {
            _ if entry.kind != Kind::File => Treatment::Store,
            Some(lock) => Treatment::Encrypt(lock),
            None => Treatment::Compress,
        };
        // Names are stored composed, so a link to one of them must be too.
        let spelled = |target| if stays_inside(&entry.path, target) { composed(target).into() } else { target.into() };
        let link = entry.link.as_deref().map(spelled);
        Self { header: Header::from_entry(entry), treatment, alignment: 1, link }
    }
}

/// Whether a link's target, taken as it is written, never leaves the archive.
fn stays_inside(link: &str, target: &str) -> bool {
    let step = |depth: usize, part| match part {
        "" | "." => Some(depth),
        ".." => depth.checked_sub(1),
        _ => Some(depth + 1),
    };
    !target.starts_with('/') && target.split('/').try_fold(link.matches('/').count(), step).is_some()
}
