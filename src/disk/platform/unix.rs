//! Linux, macOS and their relatives.

use std::ffi::{OsStr, OsString};
use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::path::Path;

use rustix::io::Errno;

use crate::disk::{FileId, OpenFolder};
use crate::model::entry::{Owner, Time};

pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.read_at(buffer, offset)
}

pub fn write_all_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    file.write_all_at(bytes, offset)
}

/// Opens a file to read without ever waiting, even if a pipe has taken its place.
pub fn open_to_read(path: &Path) -> io::Result<File> {
    OpenOptions::new().read(true).custom_flags(rustix::fs::OFlags::NONBLOCK.bits() as i32).open(path)
}

pub fn mode(metadata: &Metadata) -> Option<u16> {
    Some((metadata.mode() & 0o777) as u16)
}

pub fn owner(metadata: &Metadata) -> Owner {
    Owner { user: metadata.uid(), group: metadata.gid() }
}

/// A number that changes when a file is replaced or rewritten, even if its date is put back.
pub fn generation(metadata: &Metadata) -> u64 {
    metadata.ino().rotate_left(32)
        ^ (metadata.ctime() as u64).wrapping_mul(1_000_000_007)
        ^ metadata.ctime_nsec() as u64
}

pub fn id_at(_: &Path, metadata: &Metadata) -> Option<FileId> {
    Some(FileId { disk: metadata.dev(), number: metadata.ino() })
}

pub fn id_of(file: &File) -> Option<FileId> {
    id_at(Path::new(""), &file.metadata().ok()?)
}

/// Of a symlink itself.
pub fn id_in(dir: &OpenFolder, name: &OsStr) -> Option<FileId> {
    use cap_std::fs::MetadataExt;
    let metadata = dir.handle.symlink_metadata(name).ok()?;
    Some(FileId { disk: metadata.dev(), number: metadata.ino() })
}

/// The mode is narrowed by the user's umask, like that of any new file.
pub fn create_new(dir: &OpenFolder, name: &str, mode: u16) -> io::Result<File> {
    use cap_std::fs::OpenOptionsExt;
    let mut options = cap_std::fs::OpenOptions::new();
    Ok(dir.handle.open_with(name, options.read(true).write(true).create_new(true).mode(mode.into()))?.into_std())
}

/// The mode is narrowed by the user's umask.
pub fn create_folder(dir: &OpenFolder, name: &str, mode: u16) -> io::Result<()> {
    use cap_std::fs::DirBuilderExt;
    dir.handle.create_dir_with(name, cap_std::fs::DirBuilder::new().mode(mode.into()))
}

pub fn hard_link(from: &OpenFolder, old: &str, to: &OpenFolder, new: &OsStr) -> io::Result<()> {
    from.handle.hard_link(old, &to.handle, new)
}

pub fn names_in(dir: &OpenFolder) -> io::Result<impl Iterator<Item = OsString>> {
    Ok(dir.handle.entries()?.map_while(Result::ok).map(|item| item.file_name()))
}

/// The dot at the start of its name hides it.
pub fn create_hidden_folder(dir: &OpenFolder, name: &str) -> io::Result<()> {
    create_folder(dir, name, 0o700)
}

pub fn folder_mode(dir: &OpenFolder) -> Option<u16> {
    use cap_std::fs::PermissionsExt;
    Some((dir.handle.dir_metadata().ok()?.permissions().mode() & 0o777) as u16)
}

/// Takes from a file the permissions that `mask` does not give.
pub fn narrow_file(file: &File, mask: u16) -> io::Result<()> {
    let now = file.metadata()?.mode() as u16 & 0o7777;
    let narrowed = now & (0o7000 | mask);
    if narrowed == now { Ok(()) } else { set_mode(file, narrowed) }
}

/// Takes from a folder the permissions that `mode` does not give.
pub fn narrow_folder(dir: &OpenFolder, name: &str, mode: u16) -> io::Result<()> {
    use cap_std::fs::{Permissions, PermissionsExt};
    let now = dir.handle.symlink_metadata(name)?.permissions().mode() & 0o7777;
    let narrowed = now & (0o7500 | u32::from(mode));
    if narrowed == now { Ok(()) } else { dir.handle.set_permissions(name, Permissions::from_mode(narrowed)) }
}

/// Dates a folder or a link itself. `cap-std` has a call for this, but it panics before 1970.
pub fn set_date(dir: &OpenFolder, name: &str, time: Time) -> io::Result<()> {
    use rustix::fs::{AtFlags, Timespec, Timestamps, UTIME_OMIT};
    let times = Timestamps {
        last_access: Timespec { tv_sec: 0, tv_nsec: UTIME_OMIT },
        last_modification: Timespec { tv_sec: time.0, tv_nsec: 0 },
    };
    Ok(rustix::fs::utimensat(&dir.handle, name, &times, AtFlags::SYMLINK_NOFOLLOW)?)
}

pub fn symlink(dir: &OpenFolder, target: &str, name: &OsStr) -> io::Result<()> {
    dir.handle.symlink_contents(target, name)
}

/// Whether the disk refused a name as such.
pub fn is_bad_name(error: &io::Error) -> bool {
    matches!(Errno::from_io_error(error), Some(Errno::INVAL | Errno::NAMETOOLONG | Errno::ILSEQ))
}

/// Whether a call failed for want of memory or handles, and so says nothing about its file.
pub fn is_out_of_resources(error: &io::Error) -> bool {
    matches!(Errno::from_io_error(error), Some(Errno::MFILE | Errno::NFILE | Errno::NOMEM))
}

/// On macOS `sync_all` is `F_FULLFSYNC`, which network shares refuse (fcntl(2)). They still take `fsync`.
pub fn sync_file(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if cfg!(target_os = "macos") && error.raw_os_error() != Some(libc::EIO) => {
            Ok(rustix::fs::fsync(file)?)
        }
        result => result,
    }
}

pub fn sync_folder(dir: &OpenFolder) -> io::Result<()> {
    match dir.handle.open(".").and_then(|folder| sync_file(&folder.into_std())) {
        // Some disks cannot sync a folder, and a drop box cannot be opened.
        Err(error) if matches!(Errno::from_io_error(&error), Some(Errno::INVAL | Errno::NOTSUP | Errno::ACCESS)) => {
            Ok(())
        }
        result => result,
    }
}

#[cfg(not(target_os = "macos"))]
pub fn free_space(dir: &OpenFolder) -> Option<u64> {
    let disk = rustix::fs::fstatvfs(&dir.handle).ok().filter(|disk| disk.f_blocks > 0)?;
    Some(disk.f_bavail.saturating_mul(disk.f_frsize))
}

/// There the counts of `fstatvfs` have 32 bits and wrap on a large disk. Those of `fstatfs` have 64.
#[cfg(target_os = "macos")]
pub fn free_space(dir: &OpenFolder) -> Option<u64> {
    let disk = rustix::fs::fstatfs(&dir.handle).ok().filter(|disk| disk.f_blocks > 0)?;
    Some(disk.f_bavail.saturating_mul(disk.f_bsize.into()))
}

/// The attribute by which macOS remembers that a file was downloaded.
#[cfg(target_os = "macos")]
const QUARANTINE: &str = "com.apple.quarantine";

/// The mark that the system puts on a downloaded file, if it has one.
#[cfg(target_os = "macos")]
pub fn download_mark(path: &Path) -> Option<Vec<u8>> {
    let mut mark = [0; 1024];
    let len = rustix::fs::getxattr(path, QUARANTINE, &mut mark[..]).ok()?;
    Some(mark[..len].to_vec())
}

#[cfg(target_os = "macos")]
pub fn set_download_mark(file: &File, _: &Path, mark: &[u8]) -> io::Result<()> {
    Ok(rustix::fs::fsetxattr(file, QUARANTINE, mark, rustix::fs::XattrFlags::empty())?)
}

#[cfg(not(target_os = "macos"))]
pub fn download_mark(_: &Path) -> Option<Vec<u8>> {
    None
}

#[cfg(not(target_os = "macos"))]
pub fn set_download_mark(_: &File, _: &Path, _: &[u8]) -> io::Result<()> {
    Ok(())
}

/// Also `true` on a disk that has no locks.
pub fn try_lock(file: &File) -> bool {
    !matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock))
}

pub fn set_mode(file: &File, mode: u16) -> io::Result<()> {
    file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(mode.into()))
}

pub fn current_user() -> u32 {
    rustix::process::geteuid().as_raw()
}

/// A path to the file that standard input comes from, if it is one.
pub fn redirected_input() -> Option<&'static Path> {
    Some(Path::new("/dev/stdin")).filter(|path| path.is_file())
}

/// A path to the file that standard output goes to, if it is one.
pub fn redirected_output() -> Option<&'static Path> {
    Some(Path::new("/dev/stdout")).filter(|path| path.is_file())
}
