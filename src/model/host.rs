//! The facts about the system that the program is built for, where they decide something outside the platform code.

/// `\` divides a path as `/` does.
pub const BACKSLASH_SEPARATES: bool = cfg!(windows);
/// Names are stored as UTF-16, so none is in a legacy encoding, and Windows' rules for names hold.
pub const HAS_WINDOWS_NAMES: bool = cfg!(windows);
/// A file is made read-only by an attribute after it is written, and not by a mode from the start.
pub const HAS_READ_ONLY_ATTRIBUTE: bool = cfg!(windows);
/// The system itself uses `._name` companions.
pub const USES_COMPANIONS: bool = cfg!(target_os = "macos");
/// A program is a folder, on which the system looks for the mark of a download.
pub const MARKS_FOLDERS: bool = cfg!(target_os = "macos");
/// Temporary files have no name, so even a kill leaves none behind.
pub const HAS_NAMELESS_FILES: bool = cfg!(target_os = "linux");
/// `ERROR_SHARING_VIOLATION` and `ERROR_LOCK_VIOLATION`: another program has the file open.
pub const IN_USE_ERRORS: &[i32] = if cfg!(windows) { &[32, 33] } else { &[] };
