//! What a file holds that Packhorse cannot read. A `format` here is a format's name, such as `7z`.

use crate::model::entry::Method;

/// Something that a sound archive may use, and Packhorse lacks. The first five suit any format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Feature {
    Method(Method),
    /// A method by the name or number that its format gives it.
    MethodOf {
        format: &'static str,
        name: String,
    },
    Version {
        format: &'static str,
        version: String,
    },
    LaterVersion {
        format: &'static str,
    },
    Rare {
        format: &'static str,
    },
    Format(ForeignFormat),
    SeparateDictionary {
        format: &'static str,
    },
    UnknownLink,
    UnknownSparseFile,
    TapeVolumes,
    /// A compressed archive follows the one that was read.
    CompressedSequel,
    XzFilter,
    ZipStrongEncryption,
    /// A zip method with a name in the specification.
    ZipMethod {
        method: Method,
        number: u16,
    },
    UnknownZipMethod(u16),
    SevenZArrangement,
    /// A key that takes two to this power rounds to make.
    KeyRounds(u8),
}

/// A container that is recognised only to be named. The texts are proper names, which no language changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForeignFormat {
    /// One that 7-Zip opens.
    Named(&'static str),
    /// One that needs another program.
    Needs {
        name: &'static str,
        program: &'static str,
    },
    DiscImage(&'static str),
    EncryptedMacImage,
    SparseMacImage,
    SegmentedMacImage,
    UnknownFileSystem,
    WindowsImage,
}

impl ForeignFormat {
    /// A program that opens it.
    pub fn program(self) -> Option<&'static str> {
        match self {
            Self::Named(_) | Self::WindowsImage => Some("7-Zip"),
            Self::Needs { program, .. } => Some(program),
            Self::DiscImage(_) => Some("IsoBuster"),
            Self::EncryptedMacImage | Self::SparseMacImage | Self::SegmentedMacImage => Some("Finder (macOS)"),
            Self::UnknownFileSystem => None,
        }
    }
}

/// What was found in place of an archive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Impostor {
    Folder,
    EmptyFile,
    Zeros,
    WebPage,
    Text,
    Pdf,
    /// By the name of its format.
    Picture(&'static str),
    OfficeDocumentOrInstaller,
    Program,
    WindowsProgram,
    Unknown,
}
