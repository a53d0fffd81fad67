//! Linux, macOS and their relatives.

use std::ffi::{OsStr, OsString};
use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::path::Path;

use rustix::io::Errno;

use crate::disk::Place;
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

/// The mode is narrowed by the user's umask, like that of any new file.
pub fn create_new(place: &Place, name: &str, mode: u16) -> io::Result<File> {
    use cap_std::fs::OpenOptionsExt;
    let mut options = cap_std::fs::OpenOptions::new();
    Ok(place.dir.open_with(name, options.read(true).write(true).create_new(true).mode(mode.into()))?.into_std())
}

pub fn create_folder(place: &Place, name: &str) -> io::Result<()> {
    place.dir.create_dir(name)
}

pub fn remove_file(place: &Place, name: impl AsRef<Path>) -> io::Result<()> {
    place.dir.remove_file(name)
}

/// With all that is in it.
pub fn remove_folder(place: &Place, name: &str) -> io::Result<()> {
    place.dir.remove_dir_all(name)
}

pub fn hard_link(from: &Place, old: &str, to: &Place, new: &OsStr) -> io::Result<()> {
    from.dir.hard_link(old, &to.dir, new)
}

pub fn names_in(place: &Place) -> io::Result<impl Iterator<Item = OsString>> {
    Ok(place.dir.entries()?.map_while(Result::ok).map(|item| item.file_name()))
}

pub fn create_private_folder(place: &Place, name: &str) -> io::Result<()> {
    use cap_std::fs::DirBuilderExt;
    place.dir.create_dir_with(name, cap_std::fs::DirBuilder::new().mode(0o700))
}

/// Takes from a folder the permissions that `mode` does not give.
pub fn narrow_folder(place: &Place, name: &str, mode: u16) -> io::Result<()> {
    use cap_std::fs::{Permissions, PermissionsExt};
    let now = place.dir.symlink_metadata(name)?.permissions().mode() & 0o7777;
    let narrowed = now & (0o7500 | u32::from(mode));
    if narrowed == now { Ok(()) } else { place.dir.set_permissions(name, Permissions::from_mode(narrowed)) }
}

/// Dates a folder or a link itself. `cap-std` has a call for this, but it panics before 1970.
pub fn set_date(place: &Place, name: &str, time: Time) -> io::Result<()> {
    use rustix::fs::{AtFlags, Timespec, Timestamps, UTIME_OMIT};
    let times = Timestamps {
        last_access: Timespec { tv_sec: 0, tv_nsec: UTIME_OMIT },
        last_modification: Timespec { tv_sec: time.0, tv_nsec: 0 },
    };
    Ok(rustix::fs::utimensat(&place.dir, name, &times, AtFlags::SYMLINK_NOFOLLOW)?)
}

pub fn symlink(place: &Place, target: &str, name: &OsStr) -> io::Result<()> {
    place.dir.symlink_contents(target, name)
}

/// Renames unless the new name is taken.
pub fn rename_new(from: &Place, old: &OsStr, to: &Place, new: &OsStr) -> io::Result<()> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    match rustix::fs::renameat_with(&from.dir, old, &to.dir, new, rustix::fs::RenameFlags::NOREPLACE) {
        Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) => {}
        result => return Ok(result?),
    }
    // Network and FUSE disks may lack the atomic call.
    if to.dir.symlink_metadata(new).is_ok() {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    from.dir.rename(old, &to.dir, new)
}

pub fn rename_over(from: &Place, old: &OsStr, to: &Place, new: &OsStr) -> io::Result<()> {
    from.dir.rename(old, &to.dir, new)
}

/// Whether the disk refused a name as such.
pub fn is_bad_name(error: &io::Error) -> bool {
    matches!(Errno::from_io_error(error), Some(Errno::INVAL | Errno::NAMETOOLONG | Errno::ILSEQ))
}

pub fn sync_folder(place: &Place) -> io::Result<()> {
    match place.dir.open(".").and_then(|folder| folder.sync_all()) {
        // Some disks cannot sync a folder, and a drop box cannot be opened.
        Err(error) if matches!(Errno::from_io_error(&error), Some(Errno::INVAL | Errno::NOTSUP | Errno::ACCESS)) => {
            Ok(())
        }
        result => result,
    }
}

pub fn free_space(place: &Place) -> Option<u64> {
    let disk = rustix::fs::fstatvfs(&place.dir).ok().filter(|disk| disk.f_blocks > 0)?;
    Some(disk.f_bavail.saturating_mul(disk.f_frsize))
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

pub fn set_mode(file: &File, mode: u16) -> io::Result<()> {
    file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(mode.into()))
}
