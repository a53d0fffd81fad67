//! Makes jobs that replace the same archive take turns, so that the second works on the result of the first.

use std::fs::{File, OpenOptions};
use std::io;
use std::path::Path;
use std::time::Duration;

use crate::disk::{FileId, platform};
use crate::model::error::{Error, Result};
use crate::model::refusal::Refusal;
use crate::runtime::progress::Control;

const RETRY_AFTER: Duration = Duration::from_millis(5);

/// Held until dropped. It binds only programs that ask for it; the gate notices what others do.
#[must_use]
pub struct Lock(#[expect(dead_code, reason = "closing the file releases the lock")] File);

impl Lock {
    /// Waits for the archive, and refuses one that the user may not write to.
    pub fn on(path: &Path, control: &Control) -> Result<Self> {
        loop {
            let file = control.io(|| open_for_writing(path)).map_err(|error| Error::read(error).about(path))?;
            while !platform::try_lock(&file) {
                control.checkpoint()?;
                std::thread::sleep(RETRY_AFTER);
            }
            // Whoever held the lock has put a new file under the name, which has a lock of its own.
            if platform::id_of(&file) == FileId::at(path) {
                return Ok(Self(file));
            }
        }
    }
}

/// The system knows best who may write. Nothing is written through this handle.
fn open_for_writing(path: &Path) -> io::Result<File> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(Error::from(Refusal::NotAFile).into());
    }
    if metadata.permissions().readonly() {
        return Err(Error::from(Refusal::ReadOnly).into());
    }
    OpenOptions::new().write(true).open(path).map_err(|error| match error.kind() {
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => Error::from(Refusal::ReadOnly).into(),
        _ => error,
    })
}
