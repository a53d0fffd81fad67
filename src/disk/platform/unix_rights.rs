//! Owners, access lists and extended attributes on Linux, macOS and their relatives.

use std::ffi::CStr;
use std::fs::{File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use rustix::fs::XattrFlags;

use crate::disk::OpenFolder;

/// Linux keeps a file's access list, and the one that a folder gives to new files, as attributes (acl(5)).
const ACCESS_LIST: &CStr = c"system.posix_acl_access";
const DEFAULT_ACCESS_LIST: &CStr = c"system.posix_acl_default";
/// Linux's limit for one attribute's value, and for the list of names (xattr(7)).
const ATTRIBUTE_BYTES: usize = 64 << 10;
const SETGID: u32 = 0o2000;

pub fn has_access_list(path: &Path) -> bool {
    rustix::fs::getxattr(path, ACCESS_LIST, &mut [0u8; 0][..]).is_ok()
}

/// Gives `new` the owner of `old`. Only root may do that for another user.
pub fn copy_owner(old: &Path, new: &File) -> io::Result<()> {
    let owner = old.metadata()?.uid();
    if new.metadata()?.uid() == owner { Ok(()) } else { fchown(new, Some(owner), None) }
}

/// Gives `new` the group, attributes, access list and mode of `old`. After a failure, its group has no rights.
pub fn copy_rights(old: &Path, new: &File) -> io::Result<()> {
    let wanted = old.metadata()?;
    let group = if new.metadata()?.gid() == wanted.gid() { Ok(()) } else { fchown(new, None, Some(wanted.gid())) };
    let copied = group.and_then(|()| copy_attributes(old, new));
    let is_same_owner = new.metadata()?.uid() == wanted.uid();
    let mask = match (copied.is_ok(), is_same_owner) {
        (true, true) => 0o7777,
        (true, false) => 0o777,
        (false, _) => 0o707,
    };
    // Disks without permissions refuse this, and have none to lose.
    let _ = new.set_permissions(Permissions::from_mode(wanted.mode() & mask));
    copied
}

/// Fails only over the access list. Other attributes may be the system's to give.
fn copy_attributes(old: &Path, new: &File) -> io::Result<()> {
    let _ = rustix::fs::fremovexattr(new, ACCESS_LIST);
    let mut names = vec![0; ATTRIBUTE_BYTES];
    let mut value = vec![0; ATTRIBUTE_BYTES];
    let names_len = rustix::fs::listxattr(old, &mut names[..]).unwrap_or(0);
    for name in names[..names_len].split(|byte| *byte == 0).filter(|name| !name.is_empty()) {
        let copied = rustix::fs::getxattr(old, name, &mut value[..])
            .and_then(|len| rustix::fs::fsetxattr(new, name, &value[..len], XattrFlags::empty()));
        if name == ACCESS_LIST.to_bytes() {
            copied?;
        }
    }
    Ok(())
}

/// Whether a file made in one folder gets the same group and access list as one made in the other.
pub fn inherit_alike(one: &OpenFolder, other: &OpenFolder) -> bool {
    let inheritance = |dir: &OpenFolder| {
        let folder = dir.handle.open(".").ok()?.into_std();
        let metadata = folder.metadata().ok()?;
        // On macOS every folder gives its group.
        let gives_group = cfg!(target_os = "macos") || metadata.mode() & SETGID != 0;
        let mut list = vec![0; 4096];
        let len = rustix::fs::fgetxattr(&folder, DEFAULT_ACCESS_LIST, &mut list[..]).unwrap_or(0);
        list.truncate(len);
        Some((gives_group.then_some(metadata.gid()), list))
    };
    inheritance(one) == inheritance(other)
}
