//! The one error type of the window and the command line: a file and a cause.

use std::fmt;
use std::io::{self, ErrorKind};

use crate::model::limits::Limit;
use crate::model::refusal::{Obstacle, Refusal};
use crate::model::remedy::Miss;
use crate::model::subject::Subject;
use crate::model::system::System;
use crate::model::unreadable::{Feature, Impostor};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// The file or entry concerned.
    pub file: Option<Subject>,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Cancelled,
    /// Ends a reading whose visitor has seen all that it wanted. It never reaches a user.
    Enough,
    Read(System),
    Write(System),
    NoSpace {
        needed: u64,
        free: u64,
    },
    Exists,
    OverLimit(Box<Miss>),
    /// Alone in an archive, the file is still over this size.
    TooLargeAlone(u64),
    NotAnArchive(Impostor),
    Damaged(Damage),
    MissingPart,
    /// A later archive of its series is there.
    MissingFromSeries,
    Unsupported(Feature),
    Limit(Limit),
    PasswordNeeded,
    WrongPassword,
    /// Of one entry, when the password has opened others. Nothing tells the two causes apart.
    OtherPassword,
    Changed,
    /// A device, pipe or socket.
    Special,
    /// A link to this target.
    LinkOutside(String),
    LinkFailed(LinkFailure),
    NotTrashed(System),
    Refused(Refusal),
    /// For the compressor, at this level.
    NoMemory,
    NoRandomNumbers,
    /// The desktop could not open the file.
    NoApp,
    NoFileManager,
    NoClipboard,
    /// What was written did not match when it was read back.
    Unverified,
    /// Nothing matches this pattern.
    NoMatch(String),
    /// The job's account does not say what became of it.
    Unaccounted,
    Panic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Damage {
    CutShort,
    Checksum,
    Data,
    Header,
    /// Larger than its declared size.
    Outgrown,
    Undersized,
    Index,
    /// It follows a damaged file in the same solid block.
    Earlier,
    StrayBytes,
    /// A table of a file system leads back to itself.
    Loop,
}

/// Why a link was not made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LinkFailure {
    NotOnThisDisk,
    System(System),
    TargetDamaged,
    /// It is missing or damaged, and one reading cannot tell which.
    TargetUnreadable,
    /// Of a link that is extracted, with the path that it names.
    TargetNotFound(String),
    /// Of a link that is to go into another archive.
    TargetAbsent,
}

impl Error {
    pub fn read(error: io::Error) -> Self {
        Self::carried_by(error).unwrap_or_else(|error| Cause::Read(error.into()).into())
    }

    pub fn write(error: io::Error) -> Self {
        Self::carried_by(error).unwrap_or_else(|error| Cause::Write(error.into()).into())
    }

    fn carried_by(error: io::Error) -> std::result::Result<Self, io::Error> {
        error.downcast().map(|Carried(error)| error)
    }

    /// Names the file concerned, unless code nearer to the fault has done so.
    pub fn about(mut self, file: impl Into<Subject>) -> Self {
        if self.file.is_none() && self.cause != Cause::Cancelled {
            self.file = Some(file.into());
        }
        self
    }

    /// Whether the rest of the job is pointless, as against one file having failed.
    pub fn ends_job(&self) -> bool {
        match &self.cause {
            Cause::Cancelled | Cause::NoSpace { .. } => true,
            Cause::Write(system) => system.is_full() || system.kind() == ErrorKind::ReadOnlyFilesystem,
            _ => false,
        }
    }
}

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

impl From<Feature> for Error {
    fn from(feature: Feature) -> Self {
        Cause::Unsupported(feature).into()
    }
}

impl From<LinkFailure> for Error {
    fn from(failure: LinkFailure) -> Self {
        Cause::LinkFailed(failure).into()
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
        Self::carried_by(error).unwrap_or_else(|error| match error.kind() {
            ErrorKind::UnexpectedEof => Damage::CutShort.into(),
            ErrorKind::OutOfMemory => Limit::DecoderMemory.into(),
            _ => Damage::Data.into(),
        })
    }
}

/// Lets an error cross `Read` and `Write` and come out as itself. An [`Error`] has no `Display` of its own, so that
/// it cannot reach a user except through `text`.
#[derive(Debug)]
struct Carried(Error);

impl fmt::Display for Carried {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl std::error::Error for Carried {}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::other(Carried(error))
    }
}

/// For a failure to write that Packhorse finds itself.
impl From<System> for io::Error {
    fn from(system: System) -> Self {
        Error::from(Cause::Write(system)).into()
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
