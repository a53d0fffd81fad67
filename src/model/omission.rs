//! The reasons for which a job leaves something out on purpose.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Omission {
    /// `.DS_Store`, `Thumbs.db` and their kind.
    SystemFile,
    /// The AppleDouble file in which macOS keeps another file's Finder data.
    Companion,
    /// The user excluded it, by a pattern or in the window.
    Excluded,
    /// The user chose other entries.
    NotSelected,
    /// Its name is taken, and the user chose to skip it.
    AlreadyThere,
    /// A later entry of the same name in a tar stands for it.
    OlderVersion,
    /// The text of a mail whose attachments were asked for.
    MailText,
    /// It was named twice, or lies in a folder that was named too.
    NamedTwice,
    /// It is the archive that this job replaces.
    OwnOutput,
    /// A folder, link or device, where only the content of files can go.
    NotAFile,
    /// An owner, attribute or comment that the new archive does not get.
    Detail,
}

impl Omission {
    /// Whether the input holds something of value that the result lacks.
    pub fn is_loss(self) -> bool {
        !matches!(self, Self::SystemFile | Self::Companion | Self::NamedTwice | Self::OwnOutput)
    }
}
