//! Windows. Each `unsafe` call passes open handles, local buffers, or paths that end in a zero and outlive the call.
//!
//! Only opening works relative to a handle here. For the rest `cap-std` asks for the handle's path
//! and cuts off its `\\?\`, which spoils that of a network share, so the known path is used instead.
#![allow(unsafe_code)]

use std::ffi::{OsStr, OsString};
use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::os::windows::ffi::OsStrExt;
use std::os::windows::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::os::windows::io::AsRawHandle;
use std::path::{Path, PathBuf};

use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, FILE_ATTRIBUTE_HIDDEN, FILE_FLAG_BACKUP_SEMANTICS, FILE_FLAG_OPEN_REPARSE_POINT,
    FILE_WRITE_ATTRIBUTES, GetDiskFreeSpaceExW, GetDriveTypeW, GetFileInformationByHandle, GetVolumePathNameW,
    LockFile, SetFileAttributesW,
};

use crate::disk::{FileId, OpenFolder};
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

pub fn id_of(file: &File) -> Option<FileId> {
    let mut facts = BY_HANDLE_FILE_INFORMATION::default();
    // SAFETY: see the module comment.
    let found = unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut facts) };
    let number = u64::from(facts.nFileIndexHigh) << 32 | u64::from(facts.nFileIndexLow);
    (found != 0).then_some(FileId { disk: facts.dwVolumeSerialNumber.into(), number })
}

/// A handle with no access is enough, and no other program's sharing mode forbids it.
fn id_with_flags(path: &Path, flags: u32) -> Option<FileId> {
    id_of(&File::options().access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS | flags).open(path).ok()?)
}

pub fn id_at(path: &Path, _: &Metadata) -> Option<FileId> {
    id_with_flags(path, 0)
}

/// Of a symlink itself.
pub fn id_in(dir: &OpenFolder, name: &OsStr) -> Option<FileId> {
    id_with_flags(&dir.path.join(name), FILE_FLAG_OPEN_REPARSE_POINT)
}

/// Also `true` on a disk that has no locks. A lock here keeps even its owner's other handles from reading,
/// so it is put on one byte far past the end of the file, which `LockFile` allows.
pub fn try_lock(file: &File) -> bool {
    const ERROR_LOCK_VIOLATION: i32 = 33;
    // SAFETY: see the module comment.
    let locked = unsafe { LockFile(file.as_raw_handle(), 0, 0x7fff_ffff, 1, 0) };
    locked != 0 || io::Error::last_os_error().raw_os_error() != Some(ERROR_LOCK_VIOLATION)
}

pub fn create_new(dir: &OpenFolder, name: &str, _: u16) -> io::Result<File> {
    let mut options = cap_std::fs::OpenOptions::new();
    Ok(dir.handle.open_with(name, options.read(true).write(true).create_new(true))?.into_std())
}

pub fn create_folder(dir: &OpenFolder, name: &str, _: u16) -> io::Result<()> {
    std::fs::create_dir(dir.path.join(name))
}

pub fn hard_link(from: &OpenFolder, old: &str, to: &OpenFolder, new: &OsStr) -> io::Result<()> {
    std::fs::hard_link(from.path.join(old), to.path.join(new))
}

pub fn names_in(dir: &OpenFolder) -> io::Result<impl Iterator<Item = OsString>> {
    Ok(dir.path.read_dir()?.map_while(Result::ok).map(|item| item.file_name()))
}

/// A leading dot hides nothing here. The folder inherits its rights from the one that it lies in.
pub fn create_hidden_folder(dir: &OpenFolder, name: &str) -> io::Result<()> {
    create_folder(dir, name, 0)?;
    let path = wide(dir, name.as_ref())?;
    // SAFETY: see the module comment.
    unsafe { SetFileAttributesW(path.as_ptr(), FILE_ATTRIBUTE_HIDDEN) };
    Ok(())
}

/// In the sense of one that changes what a mode means.
pub fn has_access_list(_: &Path) -> bool {
    false
}

pub fn folder_mode(_: &OpenFolder) -> Option<u16> {
    None
}

pub fn narrow_file(_: &File, _: u16) -> io::Result<()> {
    Ok(())
}

/// `ReplaceFileW` hands on what can be handed on, when the gate replaces the file.
pub fn copy_owner(_: &Path, _: &File) -> io::Result<()> {
    Ok(())
}

/// See [`copy_owner`].
pub fn copy_rights(_: &Path, _: &File) -> io::Result<()> {
    Ok(())
}

/// A moved file keeps the access list that it inherited where it was made, and any two folders may differ.
pub fn inherit_alike(one: &OpenFolder, other: &OpenFolder) -> bool {
    one.path == other.path
}

pub fn set_mode(file: &File, mode: u16) -> io::Result<()> {
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(mode & 0o200 == 0);
    file.set_permissions(permissions)
}

pub fn narrow_folder(_: &OpenFolder, _: &str, _: u16) -> io::Result<()> {
    Ok(())
}

/// Dates a folder or a link itself.
pub fn set_date(dir: &OpenFolder, name: &str, time: Time) -> io::Result<()> {
    let mut options = std::fs::OpenOptions::new();
    options.access_mode(FILE_WRITE_ATTRIBUTES).custom_flags(FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_OPEN_REPARSE_POINT);
    options.open(dir.path.join(name))?.set_modified(time.to_system().ok_or(io::ErrorKind::InvalidInput)?)
}

pub fn symlink(dir: &OpenFolder, target: &str, name: &OsStr) -> io::Result<()> {
    use std::os::windows::fs::{symlink_dir, symlink_file};
    let target = target.replace('/', "\\");
    let link = dir.path.join(name);
    let made = if dir.path.join(&target).is_dir() { symlink_dir(target, &link) } else { symlink_file(target, &link) };
    // Without the privilege Windows fails with `ERROR_PRIVILEGE_NOT_HELD`; some layers claim success and make nothing.
    let refused = || io::Error::from(crate::model::system::System::NoLinkPrivilege);
    match made {
        Err(error) if error.raw_os_error() == Some(1314) => Err(refused()),
        Ok(()) if link.symlink_metadata().is_err() => Err(refused()),
        result => result,
    }
}

/// The `\\?\` form of a path, which may be longer than 260 characters.
pub fn wide(dir: &OpenFolder, name: &OsStr) -> io::Result<Vec<u16>> {
    let mut path: Vec<u16> = std::path::absolute(&dir.path)?.join(name).as_os_str().encode_wide().chain([0]).collect();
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

pub fn is_on_fixed_disk(path: &Path) -> bool {
    const DRIVE_FIXED: u32 = 3;
    let path: Vec<u16> = path.as_os_str().encode_wide().chain([0]).collect();
    let mut root = [0; 1024];
    // SAFETY: see the module comment.
    unsafe {
        GetVolumePathNameW(path.as_ptr(), root.as_mut_ptr(), root.len() as u32) != 0
            && GetDriveTypeW(root.as_ptr()) == DRIVE_FIXED
    }
}

/// `FlushFileBuffers` needs a handle with write access.
pub fn sync_file(file: &File) -> io::Result<()> {
    file.sync_all()
}

pub fn is_bad_name(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::InvalidFilename
}

pub fn is_out_of_resources(error: &io::Error) -> bool {
    const ERROR_TOO_MANY_OPEN_FILES: i32 = 4;
    error.kind() == io::ErrorKind::OutOfMemory || error.raw_os_error() == Some(ERROR_TOO_MANY_OPEN_FILES)
}

/// NTFS journals a rename by itself, and a folder cannot be flushed.
pub fn sync_folder(_: &OpenFolder) -> io::Result<()> {
    Ok(())
}

pub fn free_space(dir: &OpenFolder) -> Option<u64> {
    let path = wide(dir, OsStr::new("")).ok()?;
    let mut free = 0;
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
    File::create_new(zone_stream(path))?.write_all(mark)
}

pub fn current_user() -> u32 {
    0
}

pub fn redirected_input() -> Option<&'static Path> {
    None
}

pub fn redirected_output() -> Option<&'static Path> {
    None
}
