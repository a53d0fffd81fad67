//! Windows. The two `unsafe` calls pass paths that end in a zero and outlive the call.
//!
//! Only opening works relative to a handle here. For the rest `cap-std` asks for the handle's path
//! and cuts off its `\\?\`, which spoils that of a network share, so the known path is used instead.
#![allow(unsafe_code)]

use std::ffi::{OsStr, OsString};
use std::fs::{File, Metadata};
use std::io;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};

use windows_sys::Win32::Storage::FileSystem::{GetDiskFreeSpaceExW, MoveFileExW};

use crate::disk::Place;
use crate::model::entry::{Owner, Time};

pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.seek_read(buffer, offset)
}

pub fn write_all_at(file: &File, mut bytes: &[u8], mut offset: u64) -> io::Result<()> {
    while !bytes.is_empty() {
        match file.seek_write(bytes, offset)? {
            0 => return Err(io::ErrorKind::WriteZero.into()),
            written => (bytes, offset) = (&bytes[written..], offset + written as u64),
        }
    }
    Ok(())
}

pub fn open_to_read(path: &Path) -> io::Result<File> {
    File::open(path).map_err(|error| if path.is_dir() { io::ErrorKind::IsADirectory.into() } else { error })
}

/// On a folder the read-only attribute only means "customised".
pub fn mode(metadata: &Metadata) -> Option<u16> {
    (metadata.is_file() && metadata.permissions().readonly()).then_some(0o444)
}

pub fn owner(_: &Metadata) -> Owner {
    Owner::default()
}

pub fn generation(metadata: &Metadata) -> u64 {
    metadata.creation_time()
}

pub fn create_new(place: &Place, name: &str, _: u16) -> io::Result<File> {
    let mut options = cap_std::fs::OpenOptions::new();
    Ok(place.dir.open_with(name, options.read(true).write(true).create_new(true))?.into_std())
}

pub fn create_folder(place: &Place, name: &str) -> io::Result<()> {
    std::fs::create_dir(place.path.join(name))
}

pub fn remove_file(place: &Place, name: impl AsRef<Path>) -> io::Result<()> {
    std::fs::remove_file(place.path.join(name))
}

pub fn remove_folder(place: &Place, name: &str) -> io::Result<()> {
    std::fs::remove_dir_all(place.path.join(name))
}

pub fn hard_link(from: &Place, old: &str, to: &Place, new: &OsStr) -> io::Result<()> {
    std::fs::hard_link(from.path.join(old), to.path.join(new))
}

pub fn names_in(place: &Place) -> io::Result<impl Iterator<Item = OsString>> {
    Ok(place.path.read_dir()?.map_while(Result::ok).map(|item| item.file_name()))
}

/// The user's temporary folder is private already, and a file inherits its rights when it is made.
pub fn create_private_folder(place: &Place, name: &str) -> io::Result<()> {
    create_folder(place, name)
}

pub fn set_mode(file: &File, mode: u16) -> io::Result<()> {
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(mode & 0o200 == 0);
    file.set_permissions(permissions)
}

pub fn narrow_folder(_: &Place, _: &str, _: u16) -> io::Result<()> {
    Ok(())
}

/// Dates a folder or a link itself.
pub fn set_date(place: &Place, name: &str, time: Time) -> io::Result<()> {
    use std::os::windows::fs::OpenOptionsExt;
    use windows_sys::Win32::Storage::FileSystem::{
        FILE_FLAG_BACKUP_SEMANTICS, FILE_FLAG_OPEN_REPARSE_POINT, FILE_WRITE_ATTRIBUTES,
    };
    let mut options = std::fs::OpenOptions::new();
    options.access_mode(FILE_WRITE_ATTRIBUTES).custom_flags(FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_OPEN_REPARSE_POINT);
    options.open(place.path.join(name))?.set_modified(time.to_system().ok_or(io::ErrorKind::InvalidInput)?)
}

pub fn symlink(place: &Place, target: &str, name: &OsStr) -> io::Result<()> {
    use std::os::windows::fs::{symlink_dir, symlink_file};
    let (target, link) = (target.replace('/', "\\"), place.path.join(name));
    let made = if place.path.join(&target).is_dir() { symlink_dir(target, &link) } else { symlink_file(target, &link) };
    // Without the privilege Windows fails with `ERROR_PRIVILEGE_NOT_HELD`; some layers claim success and make nothing.
    let refused = || io::Error::other("this system allows symbolic links only in Developer Mode");
    match made {
        Err(error) if error.raw_os_error() == Some(1314) => Err(refused()),
        Ok(()) if link.symlink_metadata().is_err() => Err(refused()),
        result => result,
    }
}

/// The `\\?\` form of a path, which may be longer than 260 characters.
fn wide(place: &Place, name: &OsStr) -> io::Result<Vec<u16>> {
    let mut path: Vec<u16> =
        std::path::absolute(&place.path)?.join(name).as_os_str().encode_wide().chain([0]).collect();
    let begins = |start: &str| path.starts_with(&start.encode_utf16().collect::<Vec<_>>());
    let (dropped, prefix) = if begins(r"\\?\") || begins(r"\\.\") {
        (0, "")
    } else if begins(r"\\") {
        (2, r"\\?\UNC\")
    } else {
        (0, r"\\?\")
    };
    path.splice(..dropped, prefix.encode_utf16());
    Ok(path)
}

pub fn rename_new(from: &Place, old: &OsStr, to: &Place, new: &OsStr) -> io::Result<()> {
    let (old, new) = (wide(from, old)?, wide(to, new)?);
    // SAFETY: see the module comment.
    if unsafe { MoveFileExW(old.as_ptr(), new.as_ptr(), 0) } == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// Not every disk lets a file be replaced that is read-only or still open, as an archive is while it
/// is changed. There the old file steps aside first, which fails if another program forbids it.
pub fn rename_over(from: &Place, old: &OsStr, to: &Place, new: &OsStr) -> io::Result<()> {
    let target = to.path.join(new);
    match std::fs::rename(from.path.join(old), &target) {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied && target.is_file() => {}
        renamed => return renamed,
    }
    let mut spare = new.to_owned();
    spare.push(".old");
    rename_new(to, new, to, &spare)?;
    if let Err(error) = rename_new(from, old, to, new) {
        return rename_new(to, &spare, to, new).and(Err(error));
    }
    let spare = to.path.join(spare);
    if let Ok(mut permissions) = spare.metadata().map(|file| file.permissions()) {
        #[allow(clippy::permissions_set_readonly_false, reason = "it is one attribute on Windows")]
        permissions.set_readonly(false);
        let _ = std::fs::set_permissions(&spare, permissions).and_then(|()| std::fs::remove_file(&spare));
    }
    Ok(())
}

pub fn is_bad_name(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::InvalidFilename
}

/// NTFS journals a rename by itself, and a folder cannot be flushed.
pub fn sync_folder(_: &Place) -> io::Result<()> {
    Ok(())
}

pub fn free_space(place: &Place) -> Option<u64> {
    let (path, mut free) = (wide(place, OsStr::new("")).ok()?, 0);
    // SAFETY: see the module comment; the two totals may be null.
    (unsafe { GetDiskFreeSpaceExW(path.as_ptr(), &mut free, std::ptr::null_mut(), std::ptr::null_mut()) } != 0)
        .then_some(free)
}

/// The stream in which Windows remembers that a file was downloaded.
fn zone_stream(path: &Path) -> PathBuf {
    let mut stream = path.as_os_str().to_owned();
    stream.push(":Zone.Identifier");
    stream.into()
}

pub fn download_mark(path: &Path) -> Option<Vec<u8>> {
    std::fs::read(zone_stream(path)).ok()
}

pub fn set_download_mark(_: &File, path: &Path, mark: &[u8]) -> io::Result<()> {
    std::fs::write(zone_stream(path), mark)
}
