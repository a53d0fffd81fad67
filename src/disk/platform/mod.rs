//! The few file-system calls that differ between systems. Each module offers the same functions.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(unix)]
mod unix;
#[cfg(unix)]
mod unix_rights;
#[cfg(windows)]
mod windows;

#[cfg(target_os = "linux")]
pub use linux::*;
#[cfg(not(target_os = "linux"))]
pub use portable::*;
#[cfg(unix)]
pub use unix::*;
#[cfg(unix)]
pub use unix_rights::*;
#[cfg(windows)]
pub use windows::*;

/// Stands in for what only Linux can do.
#[cfg(not(target_os = "linux"))]
mod portable {
    use std::ffi::OsStr;
    use std::fs::File;
    use std::io;
    use std::ops::Range;

    use crate::disk::OpenFolder;

    pub const SYNCS_WHOLE_DISK: bool = false;

    pub fn nameless_file(_: &OpenFolder, _: u16) -> Option<File> {
        None
    }

    pub fn name_file(_: &File, _: &OpenFolder, _: &OsStr) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn spare_descriptors() -> usize {
        0
    }

    pub fn expect_many_descriptors(_: &File) {}

    pub fn sync_disk(dir: &OpenFolder) -> io::Result<()> {
        super::sync_folder(dir)
    }

    pub fn start_writeback(_: &File, _: Range<u64>) {}
}
