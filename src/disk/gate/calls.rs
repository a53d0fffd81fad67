//! The system calls that remove and rename.
#![allow(clippy::disallowed_methods, reason = "this is the gate")]

pub use here::*;

#[cfg(unix)]
mod here {
    use std::ffi::OsStr;
    use std::io;

    use crate::disk::OpenFolder;
    use crate::disk::gate::Heritage;

    pub fn remove_file(dir: &OpenFolder, name: &OsStr) -> io::Result<()> {
        dir.handle.remove_file(name)
    }

    pub fn remove_folder(dir: &OpenFolder, name: &str) -> io::Result<()> {
        dir.handle.remove_dir_all(name)
    }

    pub fn rename_new(from: &OpenFolder, old: &OsStr, to: &OpenFolder, new: &OsStr) -> io::Result<()> {
        #[cfg(any(target_os = "linux", target_os = "macos"))]
        match rustix::fs::renameat_with(&from.handle, old, &to.handle, new, rustix::fs::RenameFlags::NOREPLACE) {
            Err(rustix::io::Errno::INVAL | rustix::io::Errno::NOSYS | rustix::io::Errno::NOTSUP) => {}
            result => return Ok(result?),
        }
        // Network and FUSE disks may lack the atomic call.
        if to.handle.symlink_metadata(new).is_ok() {
            return Err(io::ErrorKind::AlreadyExists.into());
        }
        from.handle.rename(old, &to.handle, new)
    }

    pub fn rename_over(from: &OpenFolder, old: &OsStr, to: &OpenFolder, new: &OsStr, _: Heritage) -> io::Result<()> {
        from.handle.rename(old, &to.handle, new)
    }
}

/// These go by the known path, for the reason that `platform/windows.rs` gives. Each `unsafe` call passes
/// paths that end in a zero and outlive the call.
#[cfg(windows)]
#[allow(unsafe_code)]
mod here {
    use std::ffi::OsStr;
    use std::io;
    use std::ptr::null;

    use windows_sys::Win32::Storage::FileSystem::{MoveFileExW, ReplaceFileW};

    use crate::disk::gate::Heritage;
    use crate::disk::platform::wide;
    use crate::disk::{OpenFolder, hidden_name};

    /// Also one that is read-only.
    pub fn remove_file(dir: &OpenFolder, name: &OsStr) -> io::Result<()> {
        let path = dir.path.join(name);
        std::fs::remove_file(&path).or_else(|_| {
            let mut permissions = path.metadata()?.permissions();
            #[allow(clippy::permissions_set_readonly_false, reason = "it is one attribute on Windows")]
            permissions.set_readonly(false);
            std::fs::set_permissions(&path, permissions)?;
            std::fs::remove_file(&path)
        })
    }

    pub fn remove_folder(dir: &OpenFolder, name: &str) -> io::Result<()> {
        std::fs::remove_dir_all(dir.path.join(name))
    }

    pub fn rename_new(from: &OpenFolder, old: &OsStr, to: &OpenFolder, new: &OsStr) -> io::Result<()> {
        let old = wide(from, old)?;
        let new = wide(to, new)?;
        // SAFETY: see the module comment.
        let moved = unsafe { MoveFileExW(old.as_ptr(), new.as_ptr(), 0) };
        if moved == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
    }

    /// `ReplaceFileW` keeps the access lists, which a rename loses. It gets a name for a backup, because without
    /// one its error 1176 leaves no file under the old name. After error 1177 the old file has the backup's name.
    fn replace_keeping_rights(from: &OpenFolder, old: &OsStr, to: &OpenFolder, new: &OsStr) -> io::Result<()> {
        let backup = hidden_name::hidden_name();
        let backup = OsStr::new(&backup);
        let paths = [wide(to, new)?, wide(from, old)?, wide(to, backup)?];
        // SAFETY: see the module comment; the last two arguments are reserved.
        let replaced =
            unsafe { ReplaceFileW(paths[0].as_ptr(), paths[1].as_ptr(), paths[2].as_ptr(), 0, null(), null()) };
        if replaced == 0 {
            let error = io::Error::last_os_error();
            let _ = rename_new(to, backup, to, new);
            return Err(error);
        }
        let _ = remove_file(to, backup);
        Ok(())
    }

    /// Not every disk lets a file be replaced that is read-only or still open, as an archive is while it
    /// is changed. There the old file steps aside first, which fails if another program forbids it.
    pub fn rename_over(
        from: &OpenFolder,
        old: &OsStr,
        to: &OpenFolder,
        new: &OsStr,
        heritage: Heritage,
    ) -> io::Result<()> {
        if heritage == Heritage::AccessRights && replace_keeping_rights(from, old, to, new).is_ok() {
            return Ok(());
        }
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
        let _ = remove_file(to, &spare);
        Ok(())
    }
}
