//! The one error type of the window and the command line: a file, a cause and what to do.

use std::fmt;
use std::io::{self, ErrorKind};
use std::path::Path;

use crate::model::limits::Limit;
use crate::model::refusal::{Obstacle, Refusal};
use crate::words;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// The file or entry concerned, already safe to show.
    pub file: Option<String>,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cause {
    #[error("cancelled")]
    Cancelled,
    /// Ends a reading whose visitor has seen all that it wanted. It never reaches a user.
    #[error("stopped early")]
    Enough,
    #[error("cannot be read: {0}")]
    Read(System),
    #[error("cannot be written: {0}")]
    Write(System),
    #[error("not enough space on the disk: {} is needed and {} is free", words::size(*needed), words::size(*free))]
    NoSpace { needed: u64, free: u64 },
    #[error("already exists")]
    Exists,
    #[error("not an archive: {0}")]
    NotAnArchive(&'static str),
    #[error("damaged: {0}")]
    Damaged(Damage),
    #[error("this part of the split archive is missing")]
    MissingPart,
    #[error("unsupported: it uses {0}, which Packhorse cannot read")]
    Unsupported(String),
    #[error("refused: {0}")]
    Limit(Limit),
    #[error("a password is needed")]
    PasswordNeeded,
    #[error("wrong password")]
    WrongPassword,
    /// Of one entry, when the password has opened others. Nothing tells the two causes apart.
    #[error("it has another password, or is damaged")]
    OtherPassword,
    #[error("changed while it was being read")]
    Changed,
    #[error("left out: it is a device, pipe or socket")]
    Special,
    #[error("link not made: it points outside the destination, to {0}")]
    LinkOutside(String),
    #[error("link not made: {0}")]
    LinkFailed(String),
    #[error("not moved to the trash: {0}")]
    NotTrashed(String),
    #[error("{0}")]
    Refused(Refusal),
    /// The request makes no sense for these files. The text says why.
    #[error("{0}")]
    Impossible(String),
    #[error("what was written did not match the original when it was checked")]
    Unverified,
    #[error("nothing in the archive matches “{0}”")]
    NoMatch(String),
    /// The job's account does not say what became of it.
    #[error("was not dealt with, through a fault in Packhorse")]
    Unaccounted,
    #[error("Packhorse met a fault of its own while working on it")]
    Panic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Damage {
    #[error("it was cut short")]
    CutShort,
    #[error("its checksum does not match")]
    Checksum,
    #[error("its compressed data is invalid")]
    Data,
    #[error("its header is invalid")]
    Header,
    #[error("it is larger than its declared size")]
    Outgrown,
    #[error("it is smaller than its declared size")]
    Undersized,
    #[error("its index is missing or wrong, so it may have been cut short and files may be missing")]
    Index,
    #[error("it follows a damaged file in the same solid block")]
    Earlier,
    #[error("it ends in stray bytes, which may be a damaged part of it")]
    StrayBytes,
}

/// A failure that the operating system reported.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    pub kind: ErrorKind,
    text: String,
}

impl From<io::Error> for System {
    fn from(error: io::Error) -> Self {
        let kind = if is_in_use(&error) { ErrorKind::ResourceBusy } else { error.kind() };
        let text = match kind {
            ErrorKind::NotFound => "no such file or folder".into(),
            ErrorKind::PermissionDenied => "permission denied".into(),
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "the disk is full".into(),
            ErrorKind::ReadOnlyFilesystem => "the disk is read-only".into(),
            ErrorKind::FileTooLarge => "the file is too large for this disk".into(),
            ErrorKind::IsADirectory => "it is a folder".into(),
            ErrorKind::NotADirectory => "a file stands where a folder is needed".into(),
            _ if is_in_use(&error) => "another program has it open".into(),
            _ => {
                let text = error.to_string();
                let text = text.split(" (os error").next().unwrap_or_default().trim_end_matches('.');
                words::escaped(&words::uncapitalised(text)).into_owned()
            }
        };
        Self { kind, text }
    }
}

/// Windows' `ERROR_SHARING_VIOLATION` and `ERROR_LOCK_VIOLATION`.
fn is_in_use(error: &io::Error) -> bool {
    cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33))
}

impl System {
    pub fn nearly_full(free: u64) -> Self {
        Self { kind: ErrorKind::StorageFull, text: format!("the disk is nearly full, with {} left", words::size(free)) }
    }

    pub fn is_full(&self) -> bool {
        matches!(self.kind, ErrorKind::StorageFull | ErrorKind::QuotaExceeded)
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Error {
    pub fn read(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Cause::Read(error.into()).into())
    }

    pub fn write(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Cause::Write(error.into()).into())
    }

    pub fn impossible(why: impl Into<String>) -> Self {
        Cause::Impossible(why.into()).into()
    }

    /// Names the file concerned, unless code nearer to the fault has done so.
    pub fn about(mut self, file: impl AsRef<Path>) -> Self {
        if self.file.is_none() && self.cause != Cause::Cancelled {
            self.file = Some(words::path(file.as_ref()));
        }
        self
    }

    /// Whether the rest of the job is pointless, as against one file having failed.
    pub fn ends_job(&self) -> bool {
        match &self.cause {
            Cause::Cancelled | Cause::NoSpace { .. } => true,
            Cause::Write(system) => system.is_full() || system.kind == ErrorKind::ReadOnlyFilesystem,
            _ => false,
        }
    }

    pub fn headline(&self) -> &'static str {
        match &self.cause {
            Cause::Cancelled | Cause::Enough => "Cancelled",
            Cause::Write(system) if system.is_full() => "The disk is full",
            Cause::NoSpace { .. } => "Not enough space",
            Cause::Read(_) => "Could not read a file",
            Cause::Write(_) => "Could not save",
            Cause::Exists => "That name is taken",
            Cause::NotAnArchive(_) => "This is not an archive",
            Cause::Damaged(_) => "The archive is damaged",
            Cause::MissingPart => "A part is missing",
            Cause::Unsupported(_) => "Not supported",
            Cause::Limit(_) => "Past a safety limit",
            Cause::PasswordNeeded => "A password is needed",
            Cause::WrongPassword | Cause::OtherPassword => "Wrong password",
            Cause::Changed => "A file changed",
            Cause::Special | Cause::LinkOutside(_) | Cause::LinkFailed(_) => "Something was left out",
            Cause::NotTrashed(_) => "Not moved to the trash",
            Cause::NoMatch(_) => "Not found",
            Cause::Impossible(_) | Cause::Refused(_) => "That cannot be done",
            Cause::Unverified | Cause::Unaccounted | Cause::Panic => "Something went wrong",
        }
    }

    /// The cause, without the words that the headline has said already.
    pub fn detail(&self) -> String {
        match &self.cause {
            Cause::NotAnArchive(what) => (*what).into(),
            Cause::Damaged(damage) => damage.to_string(),
            Cause::Limit(limit) => limit.to_string(),
            cause => cause.to_string(),
        }
    }

    pub fn remedy(&self) -> Option<&'static str> {
        Some(match &self.cause {
            Cause::Read(system) | Cause::Write(system) if system.kind == ErrorKind::ResourceBusy => {
                "Close the program that uses it and try again."
            }
            Cause::Write(system) if !system.is_full() => "Choose another folder or name.",
            Cause::Write(_) | Cause::NoSpace { .. } => "Free some space or choose another disk.",
            Cause::Read(_) => "Check that it is still there and that you may open it.",
            Cause::Exists => "Choose another name.",
            Cause::NotAnArchive(_) => "If it should be an archive, download it or ask for it again.",
            Cause::Damaged(_) => "Download it again or ask the sender for a new copy.",
            Cause::MissingPart => "Put all the parts in one folder.",
            Cause::Unsupported(_) => "Ask the sender for an ordinary zip.",
            Cause::Limit(_) => "Ask the sender what it holds before trying another program.",
            Cause::PasswordNeeded | Cause::WrongPassword | Cause::OtherPassword => "Ask the sender for the password.",
            Cause::Changed => "Close the program that uses it and try again.",
            Cause::LinkOutside(_) => "Allow such links only if you trust the sender.",
            Cause::Unverified | Cause::Unaccounted | Cause::Panic => {
                "Your files are unchanged. Try again, and report it if it repeats."
            }
            Cause::Cancelled
            | Cause::Enough
            | Cause::Special
            | Cause::LinkFailed(_)
            | Cause::NotTrashed(_)
            | Cause::NoMatch(_)
            | Cause::Refused(_)
            | Cause::Impossible(_) => {
                return None;
            }
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{file}: {}", self.cause),
            None => self.cause.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self { file: None, cause }
    }
}

impl From<Damage> for Error {
    fn from(damage: Damage) -> Self {
        Cause::Damaged(damage).into()
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Cause::Refused(refusal).into()
    }
}

impl From<Obstacle> for Error {
    fn from(obstacle: Obstacle) -> Self {
        Refusal::CannotKeep(obstacle).into()
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Cause::Limit(limit).into()
    }
}

/// `disk` wraps what the system reports, so any other `io::Error` is a decoder's complaint.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| match error.kind() {
            ErrorKind::UnexpectedEof => Damage::CutShort.into(),
            ErrorKind::OutOfMemory => Limit::DecoderMemory.into(),
            _ => Damage::Data.into(),
        })
    }
}

/// Lets an error cross `Read` and `Write` and come out as itself.
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::other(error)
    }
}

impl From<Damage> for io::Error {
    fn from(damage: Damage) -> Self {
        Error::from(damage).into()
    }
}

/// Runs `work` and turns its panic into an error, so that a faulty decoder fails one job.
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Cause::Panic.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_in_use_has_its_own_remedy() {
        let errors = [Error::read, Error::write].map(|failed| failed(ErrorKind::ResourceBusy.into()));
        assert!(errors.iter().all(|error| error.remedy().is_some_and(|remedy| remedy.starts_with("Close"))));
    }
}
