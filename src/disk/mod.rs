//! Everything that touches the disk: scanning sources, reading archives, and writing results
//! so that a name only ever holds a complete file.

pub mod beside;
pub mod copies;
mod extents;
pub mod extract;
mod file_id;
pub mod gate;
mod hidden_name;
mod identity;
mod input;
pub mod names;
mod openness;
mod output;
pub mod part_names;
pub mod platform;
mod scan;
pub mod series;
mod source;
mod substitute;
mod system_files;
mod temp;

use std::io;
use std::path::{Path, PathBuf};

use cap_std::fs::Dir;

pub use extents::Extent;
pub use file_id::FileId;
pub use identity::{FileSet, Stamp, is_same_file};
pub use input::{FromSystem, Input, InputReader, View};
pub use openness::Openness;
pub use output::{IfNameTaken, Member, Output, Saved, SeriesOutput};
pub use scan::{Exclusions, Rules, Scan, scan};
pub use source::Source;
#[cfg(test)]
pub use source::sources_of;
pub use substitute::{Store, Substitute};
pub use temp::PrivateFolder;

/// An open folder. Work is done relative to the handle; the path is for messages.
pub struct OpenFolder {
    handle: Dir,
    path: PathBuf,
}

impl OpenFolder {
    fn open(path: &Path) -> io::Result<Self> {
        let handle = Dir::open_ambient_dir(path, cap_std::ambient_authority())?;
        Ok(Self { handle, path: path.into() })
    }

    /// Opens a folder in this one, and refuses a symlink.
    fn enter(&self, name: &str) -> io::Result<Self> {
        use cap_fs_ext::DirExt;
        Ok(Self { handle: self.handle.open_dir_nofollow(name)?, path: self.path.join(name) })
    }
}

/// Whether a recorded owner is the user who runs the program, and so gets the file back as theirs without the record.
/// Root does not count: 0 is also what programs write who record nothing.
pub fn is_current_user(user: u64) -> bool {
    user != 0 && user == u64::from(platform::current_user())
}

/// The folder that a path lies in, which is `.` for a bare name.
pub fn parent(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The whole path, with `.` and `..` resolved but its last part as given, even if that is a symlink.
pub fn absolute(path: &Path) -> io::Result<PathBuf> {
    let whole = match path.file_name() {
        Some(name) => parent(path).canonicalize()?.join(name),
        None => path.canonicalize()?,
    };
    Ok(whole)
}
