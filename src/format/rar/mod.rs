//! rar 4 and 5 through `rars`, for reading only.

mod container;
mod describe;
mod layout;
mod open;
mod password;
mod read;
mod records;
#[cfg(test)]
mod samples;
mod volume;

use std::io;
use std::sync::Arc;

use rars::{Archive, ArchiveReadOptions, ErrorKind};

use crate::model::entry::Entry;
use crate::model::error::{Cause, Damage, Error};
use crate::model::limits::{self, Limit};
use crate::model::unreadable::Feature;

pub use container::RarContainer;
use describe::Member;

const MAGIC: &[u8] = b"Rar!\x1a\x07";
/// Entries above this size are streamed rather than decoded whole.
const BUFFERED: u64 = 32 << 20;

struct Rar {
    volumes: Vec<Archive>,
    entries: Arc<Vec<Entry>>,
    /// One for each entry.
    members: Vec<Member>,
    is_solid: bool,
}

fn options(password: Option<&[u8]>) -> ArchiveReadOptions<'_> {
    ArchiveReadOptions::with_optional_password(password)
        .with_max_header_count(limits::ENTRIES as u64)
        .with_max_reader_workspace_bytes(limits::DECODER_MEMORY)
        .with_rar50_buffered_decode_limit(BUFFERED)
}

fn is_damage(error: &Error) -> bool {
    matches!(error.cause, Cause::Damaged(_))
}

fn translate(error: &rars::Error) -> Error {
    match error.kind() {
        ErrorKind::PasswordRequired => Cause::PasswordNeeded.into(),
        ErrorKind::BadPassword => Cause::WrongPassword.into(),
        ErrorKind::ChecksumMismatch => Damage::Checksum.into(),
        ErrorKind::ResourceLimit => Limit::DecoderMemory.into(),
        ErrorKind::Cancelled => Cause::Cancelled.into(),
        ErrorKind::UnsupportedFeature => Feature::Rare { format: "rar" }.into(),
        _ if matches!(error.root_cause(), rars::Error::TooShort) => Damage::CutShort.into(),
        ErrorKind::Io => match error.root_cause() {
            rars::Error::Io(error) if error.kind == io::ErrorKind::UnexpectedEof => Damage::CutShort.into(),
            cause => Error::read(io::Error::other(cause.to_string())),
        },
        _ => Damage::Data.into(),
    }
}
