//! Why a request is turned down although nothing is broken. A `format` here is a format's name, such as `7z`.

use crate::model::coverage::Anomaly;
use crate::model::omission::Omission;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    // Replacing a file.
    OutputIsInput,
    WouldLose(Shortfall),
    /// The file is named like a part of the set that is being replaced, but is an archive of its own.
    OtherArchive,
    /// The file is named like one of the series that is being replaced, but may not belong to it.
    NotOfSeries,
    /// A device, pipe or socket has the name.
    NotAFile,

    // Changing an archive.
    ReadOnly,
    ChangedMeanwhile,
    GoneMeanwhile,
    OwnerNotKept,
    NotCarriedOver,
    CannotKeep(Obstacle),
    Misfit(Misfit),
    ChangeOfReadOnlyFormat {
        format: &'static str,
    },
    ChangeOfSingleFile {
        format: &'static str,
    },
    ChangeOfDamaged,
    /// It came from a pipe, or lies inside another archive.
    ChangeWithoutFile,
    ChangeOfSet,

    // Writing an archive.
    ReadOnlyFormat {
        format: &'static str,
    },
    NothingToCompress,
    NothingToPutIn,
    /// The format holds one file, and was given a folder or several.
    NotOneFile {
        format: &'static str,
        instead: &'static str,
    },
    /// The format holds one file, and the archive to convert has another number.
    NotOneEntry {
        format: &'static str,
    },
    NoPasswordIn {
        format: &'static str,
    },
    PasswordWouldBeLost {
        format: &'static str,
    },
    /// It cannot go to standard output.
    NotAStream,
    TooManyParts,
    ZipComment,

    // Choosing entries.
    /// The patterns cannot be compiled, for this reason of the library's.
    BadPatterns(String),
    NoEntrySelected,
    NoFileSelected,
    EntryGone,

    // Giving a password.
    EmptyPasswordFile,
    NoPasswordTyped,
    PasswordsDiffer,
}

/// Why a change does not go with the entries that are there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Misfit {
    NoEntry(String),
    BadName(String),
    Taken(String),
    FileAndFolder(String),
}

/// What an edit would have to alter without being asked to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Surroundings,
    Layout,
    Method,
    Encryption,
    Name,
    LinkTarget,
}

/// Why a result does not make its input redundant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall {
    Problems,
    LeftOut(Omission),
    Anomaly(Anomaly),
    Unverified,
    Changed,
}
