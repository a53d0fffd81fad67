//! What a note can say. A `format` here is a format's name, such as `7z`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::model::coverage::Anomaly;
use crate::model::entry::{Extra, Method};
use crate::model::picture::Unreduced;
use crate::model::refusal::Shortfall;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    // Reading an archive.
    Anomaly(Anomaly),
    EmptyArchive,
    NoChecksums,
    /// The zip's index has several records for one entry.
    ListedTwice,
    /// The entry is not where the zip's index says.
    FoundElsewhere,

    // Choosing what to take.
    /// This pattern of exclusion matched nothing.
    NothingExcluded(String),
    /// This pattern matches only with other capitals.
    OtherCase(String),
    SystemFilesLeftOut(SystemFiles),
    CompanionsLeftOut(u64),
    OlderVersions(u64),
    /// By the path of one of its forms.
    MailTextLeftOut(String),
    NoContent,

    // Names.
    /// The entry has this name on the disk.
    SavedAs(String, SavedBecause),
    /// The file has this name in the archive.
    StoredAs(String, StoredBecause),
    NamesReadTheSame,
    AlreadyThere,
    Replaced,
    PutInside,
    UnfitForWindows(WindowsObjection),

    // Extracting.
    /// This many files were there when the job stopped.
    ExtractedSoFar(u64),
    RecoveredUnchecked,

    // Writing an archive.
    HardLinksCopied {
        format: &'static str,
        files: u64,
    },
    FoldersLost {
        format: &'static str,
    },
    ExtraLost {
        extra: Extra,
        entries: u64,
    },
    CommentLost,
    /// It is outside the years that gzip holds.
    DateLost,
    PasswordKept,
    PasswordRemoved,
    /// The old archive hid its names, which a zip cannot.
    NamesVisible,
    /// Longer than this many bytes, which is all that 7-Zip takes for a zip.
    LongPassword {
        limit: usize,
    },
    MimetypeNotEncrypted,

    // Smaller copies of pictures.
    PictureUnchanged(Unreduced),
    /// Copies of this many would not be clearly smaller.
    PicturesSmallAlready(u64),
    /// The picture went in unchanged, with its record of where it was taken.
    LocationRemains,
    /// This many went in unchanged, and were not searched for such a record.
    LocationMayRemain(u64),
    OriginalsKeptForPictures,

    // Changing an archive.
    SignatureVoided,
    /// This many entries were unreadable before the change too.
    CopiedUnreadable(u64),
    /// Unchanged files of a solid block lost this method, which cannot be written.
    MethodChanged(Method),
    MimetypeGone,
    /// Added files got ZipCrypto, like the others.
    WeakCipher,
    /// More people can read the archive than could read what was added.
    MoreOpenThanAdded,
    PasswordUnused,

    // What was to be replaced or moved to the trash.
    ArchiveKept(Shortfall),
    OriginalsKept,
    PartlyKept,
    LinkKept,
    OldArchiveKept,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SavedBecause {
    /// The disk cannot hold its name.
    Unfit,
    Taken,
    /// The archive has two items of this name.
    Twice,
    /// It is a folder, and a file or link has its name.
    NotAFolder,
    /// Only its beginning could be read.
    Incomplete,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StoredBecause {
    NotUnicode,
    /// By an entry that was in the archive already.
    Taken,
    /// Another of the new items has its name.
    Twice,
}

/// Why Windows cannot use a name or a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowsObjection {
    Character,
    /// It ends in a dot or a space.
    Ending,
    Reserved,
    /// Another name differs from it only in capitals.
    Capitals,
    TooLong,
}

/// `.DS_Store`, `Thumbs.db` and their kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SystemFiles {
    pub count: u64,
    pub names: BTreeSet<String>,
}

impl SystemFiles {
    /// `None` if there are none.
    pub fn of(paths: &[PathBuf]) -> Option<Self> {
        if paths.is_empty() {
            return None;
        }
        let names = paths.iter().filter_map(|path| path.file_name());
        let names = names.map(|name| name.to_string_lossy().into_owned()).collect();
        Some(Self { count: paths.len() as u64, names })
    }
}
