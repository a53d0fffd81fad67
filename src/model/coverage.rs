//! What a reading of an archive covered, and what checked it.

/// Whether something other than the structure vouches for the content. There is no default: each reader says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Integrity {
    /// A checksum or a reading-back covers all of the content.
    Checked,
    Unchecked,
}

impl Integrity {
    /// For content in several parts, all of which must be checked.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        if self == Self::Checked { other } else { Self::Unchecked }
    }
}

/// Something about a file that is no damage, but means that extracting it does not make it redundant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anomaly {
    /// This many bytes lie before the archive, such as a self-extractor's program.
    BytesBefore(u64),
    /// This many bytes inside the archive belong to no entry, such as an Android package's signature.
    BytesBetween(u64),
    BytesAfter,
    /// The archive just stops, after a whole entry or in a codec without an end mark, so a cut at exactly that place would not show.
    NoEndMark,
    /// More zeros end it than its writer would add, as they end a download that was never finished.
    EndsInZeros,
    /// It has this many marks that ask for a file or folder to be deleted, as an update to an earlier archive does.
    DeletionMarks(u64),
    /// Its writer stopped before the very last step, but its index is there.
    Unfinished,
    MoreThanFiles(Purpose),
    /// This many archives of a series were found, and nothing in them says which is the last.
    OpenSeries(u64),
}

/// What a file is good for that the files inside it are not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// A package or an installer, with its scripts and tables.
    Installing,
    /// A disc that a computer can start from.
    Booting,
    /// A program that holds its own files.
    Running,
    /// A mail, with its sender, subject and other properties.
    Message,
    /// A disk image with further volumes, resource forks or attributes.
    Disk,
    /// An archive of Mac files with resource forks.
    Mac,
}

impl Anomaly {
    /// Whether the archive may have held more than was read, so that it cannot be called verified.
    pub fn may_hide_content(self) -> bool {
        matches!(self, Self::BytesAfter | Self::EndsInZeros)
    }
}

/// What one reading of an archive found out about the file as a whole.
#[must_use]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage {
    /// Of the entries that were handed to the visitor.
    pub integrity: Integrity,
    pub anomalies: Vec<Anomaly>,
}

impl Coverage {
    pub fn new(integrity: Integrity) -> Self {
        Self { integrity, anomalies: Vec::new() }
    }

    pub fn add(&mut self, anomaly: Anomaly) {
        if !self.anomalies.contains(&anomaly) {
            self.anomalies.push(anomaly);
        }
    }
}
