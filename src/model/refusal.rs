//! Why a request is turned down although nothing is broken.

use crate::model::coverage::Anomaly;
use crate::model::omission::Omission;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("not replaced, because it is one of the files that this job reads; choose another name")]
    OutputIsInput,
    #[error("not replaced, because {0}; choose another name")]
    WouldLose(Shortfall),
    #[error("not replaced, because it is an archive of its own and no part of the one being replaced")]
    OtherArchive,
    #[error("cannot be replaced: it is a device, pipe or socket")]
    NotAFile,
    #[error("not changed, because it is read-only")]
    ReadOnly,
    #[error("not changed, because another program changed it meanwhile")]
    ChangedMeanwhile,
    #[error("not changed, because its owner and permissions could not be kept; work on a copy")]
    OwnerNotKept,
    #[error("not changed, because not all of it could be carried over")]
    NotCarriedOver,
    #[error("not changed, because {0}; convert it to get a copy that can be changed")]
    CannotKeep(Obstacle),
    #[error("a zip cannot hold this comment: it is over 65,535 bytes long, or contains the zip’s own end mark")]
    ZipComment,
    #[error("{0}")]
    Misfit(Misfit),
}

/// Why a change does not go with the entries that are there. Each has a path that is safe to show.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Misfit {
    #[error("has no entry “{0}”")]
    NoEntry(String),
    #[error("“{0}” is not a name that an entry can have")]
    BadName(String),
    #[error("“{0}” is already in the archive")]
    Taken(String),
    #[error("a file and a folder cannot have one name in the archive, so “{0}” cannot go in")]
    FileAndFolder(String),
}

/// What an edit would have to alter without being asked to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    #[error("what lies around the archive in this file could not be kept")]
    Surroundings,
    #[error("it is laid out in a way that could not be kept")]
    Layout,
    #[error("it uses a compression method that Packhorse cannot write")]
    Method,
    #[error("its encryption could not be kept")]
    Encryption,
    #[error("it cannot hold that name")]
    Name,
    #[error("a link in it would lose the file that it names")]
    LinkTarget,
}

/// Why a result does not make its input redundant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Shortfall {
    #[error("not all of it was carried over")]
    Problems,
    #[error("{}", match .0 {
        Omission::OlderVersion => "it also holds older versions of its files",
        Omission::Detail => "it holds owners, attributes or comments that would be lost",
        _ => "not all of it was carried over",
    })]
    LeftOut(Omission),
    #[error("{}", match .0 {
        Anomaly::NoEndMark => "it has no end mark",
        _ => "the file holds more than the archive",
    })]
    Anomaly(Anomaly),
    #[error("it has no checksums to verify the files with")]
    Unverified,
    #[error("it changed meanwhile")]
    Changed,
}
