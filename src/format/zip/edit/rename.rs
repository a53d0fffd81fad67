//! Gives an entry another name, in a way that other programs read as that name.

use crate::format::zip::header::{Header, UNICODE_PATH_FIELD, UNICODE_PATH_VERSION, UTF8};
use crate::format::zip::raw::Raw;
use crate::model::entry::Kind;
use crate::model::error::Result;
use crate::model::refusal::Obstacle;

/// How readers are told that the name is UTF-8.
#[derive(Clone, Copy)]
enum Marking {
    /// It is ASCII.
    None,
    /// The flag (appendix D).
    Flag,
    /// The flag, and the Unicode path field in a header that has no other. UnZip heeds the flag only while it reads
    /// extra fields, and otherwise takes a name from DOS or Windows for one in their code page.
    FlagAndSomeField,
    /// The Unicode path field alone (4.6.9). The flag would also cover the comment, which is not UTF-8.
    Field,
}

pub struct NewName {
    bytes: Vec<u8>,
    marking: Marking,
}

impl NewName {
    /// `central` is the entry's header so far.
    pub fn new(path: &str, kind: Kind, mut central: Header) -> Result<Self> {
        let marking = if path.is_ascii() {
            Marking::None
        } else if central.flags & UTF8 == 0 && std::str::from_utf8(&central.comment).is_err() {
            Marking::Field
        } else if central.is_from_unix() {
            Marking::Flag
        } else {
            Marking::FlagAndSomeField
        };
        central.set_name(path, kind);
        // A backslash may divide folders, depending on the system that wrote the entry.
        if path.contains('\\') && !central.has_literal_backslashes() {
            return Err(Obstacle::Name.into());
        }
        Ok(Self { bytes: central.name, marking })
    }

    pub fn give_to(&self, header: &mut Raw) -> Result<()> {
        header.set_name(&self.bytes)?;
        header.remove_fields(&[UNICODE_PATH_FIELD])?;
        if matches!(self.marking, Marking::Flag | Marking::FlagAndSomeField) {
            header.set_flag(UTF8);
        }
        let needs_field = match self.marking {
            Marking::None | Marking::Flag => false,
            Marking::FlagAndSomeField => !header.has_fields(),
            Marking::Field => true,
        };
        if needs_field {
            let crc = libdeflater::crc32(&self.bytes).to_le_bytes();
            header.add_field(UNICODE_PATH_FIELD, &[&[UNICODE_PATH_VERSION][..], &crc, &self.bytes].concat())?;
        }
        Ok(())
    }
}
