//! Puts one item into the system's trash, by a rename on its own disk. Where that cannot be done, the item stays:
//! a copy to another disk could stop half-way, and would lose owners and permissions.
#![allow(clippy::disallowed_methods, reason = "this is the gate")]

pub use here::put;

fn no_trash() -> std::io::Error {
    crate::model::system::System::NoTrash.into()
}

/// The FreeDesktop.org Trash specification, version 1.0.
#[cfg(all(unix, not(target_os = "macos")))]
mod here {
    use std::ffi::OsStr;
    use std::fs::DirBuilder;
    use std::io::{self, Write};
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};
    use std::path::{Path, PathBuf};

    use crate::disk::gate::calls;
    use crate::disk::{self, OpenFolder, names, platform};
    use crate::model::entry::Time;

    /// Leaves room in a name of 255 bytes for a number and `.trashinfo`.
    const LONGEST_NAME: usize = 230;
    const STICKY: u32 = 0o1000;

    pub fn put(path: &Path) -> io::Result<()> {
        let path = disk::absolute(path)?;
        let folder = OpenFolder::open(disk::parent(&path))?;
        let name = path.file_name().ok_or_else(super::no_trash)?;
        let (trash, top) = trash_for(&folder.path).ok_or_else(super::no_trash)?;
        let [files, info] = ["files", "info"].map(|name| {
            private_folders(&trash.join(name))?;
            OpenFolder::open(&trash.join(name))
        });
        let original = top.and_then(|top| path.strip_prefix(top).ok()).unwrap_or(&path);
        move_in((&folder, name), &files?, &info?, &record(original)).map_err(|error| match error.kind() {
            io::ErrorKind::CrossesDevices => super::no_trash(),
            _ => error,
        })
    }

    fn private_folders(path: &Path) -> io::Result<()> {
        DirBuilder::new().recursive(true).mode(0o700).create(path)
    }

    /// "Trash directories": the user's own if it is on the same disk, or else one at the top of that disk.
    /// With the latter comes that top, from which the paths in its records count.
    fn trash_for(folder: &Path) -> Option<(PathBuf, Option<&Path>)> {
        let disk_of = |path: &Path| path.metadata().ok().map(|metadata| metadata.dev());
        let disk = disk_of(folder)?;
        if let Some(home) = dirs::data_dir().map(|data| data.join("Trash"))
            && home.ancestors().find_map(disk_of) == Some(disk)
        {
            return Some((home, None));
        }
        let top = folder.ancestors().take_while(|above| disk_of(above) == Some(disk)).last()?;
        let user = rustix::process::getuid().as_raw();
        let shared = top.join(".Trash");
        let is_shared_safe = shared.symlink_metadata().is_ok_and(|found| found.is_dir() && found.mode() & STICKY != 0);
        let is_usable = |trash: &PathBuf| {
            let _ = private_folders(trash);
            trash.symlink_metadata().is_ok_and(|found| found.is_dir() && found.uid() == user)
        };
        let choices = is_shared_safe.then(|| shared.join(user.to_string()));
        let trash = choices.into_iter().chain([top.join(format!(".Trash-{user}"))]).find(is_usable)?;
        Some((trash, Some(top)))
    }

    /// "Contents of a trash directory": the path is escaped as in a URL, and the date is local.
    fn record(original: &Path) -> String {
        let mut escaped = String::new();
        for byte in original.as_os_str().as_bytes() {
            if byte.is_ascii_alphanumeric() || b"/-_.~".contains(byte) {
                escaped.push(char::from(*byte));
            } else {
                escaped.push_str(&format!("%{byte:02X}"));
            }
        }
        let date = Time::now().local().unwrap_or_default().strftime("%Y-%m-%dT%H:%M:%S").to_string();
        format!("[Trash Info]\nPath={escaped}\nDeletionDate={date}\n")
    }

    /// The record is made first, and making it claims the name.
    fn move_in(
        (folder, name): (&OpenFolder, &OsStr),
        files: &OpenFolder,
        info: &OpenFolder,
        record: &str,
    ) -> io::Result<()> {
        let wanted = name.to_string_lossy();
        let wanted = &wanted[..wanted.floor_char_boundary(LONGEST_NAME)];
        let record_name = |name: &str| format!("{name}.trashinfo");
        let is_taken = |number| {
            let name = names::numbered_file(wanted, number);
            files.handle.symlink_metadata(&name).is_ok() || info.handle.symlink_metadata(record_name(&name)).is_ok()
        };
        let mut number = 0;
        loop {
            number = names::first_free(number + 1, is_taken);
            let new = names::numbered_file(wanted, number);
            let moved = platform::create_new(info, &record_name(&new), 0o600).and_then(|mut file| {
                let moved = file.write_all(record.as_bytes());
                let moved = moved.and_then(|()| calls::rename_new(folder, name, files, new.as_ref()));
                moved.inspect_err(|_| drop(calls::remove_file(info, record_name(&new).as_ref())))
            });
            if !moved.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::AlreadyExists) {
                return moved;
            }
        }
    }
}

#[cfg(target_os = "macos")]
mod here {
    use trash::macos::{DeleteMethod, TrashContextExtMacos};

    /// The crate's default is to ask Finder, which needs the user's consent and a desktop.
    pub fn put(path: &std::path::Path) -> std::io::Result<()> {
        let mut context = trash::TrashContext::default();
        context.set_delete_method(DeleteMethod::NsFileManager);
        context.delete(path).map_err(|_| super::no_trash())
    }
}

#[cfg(windows)]
mod here {
    /// Sticks and network shares have no Recycle Bin, and there the shell would delete for good.
    pub fn put(path: &std::path::Path) -> std::io::Result<()> {
        if !crate::disk::platform::is_on_fixed_disk(path) {
            return Err(super::no_trash());
        }
        trash::delete(path).map_err(|_| super::no_trash())
    }
}
