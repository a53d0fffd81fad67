//! Who may use a new archive. Until it is named nobody else can reach it, so this is settled last.

use std::fs::File;
use std::path::PathBuf;

use crate::disk::{Openness, platform};
use crate::model::error::{Error, Result};
use crate::model::refusal::Refusal;

#[derive(Clone, Default)]
pub enum Rights {
    /// Those of any new file in its folder.
    #[default]
    Usual,
    Mode(u16),
    /// Those of the file that it replaces, as far as the system allows.
    Like(PathBuf),
    /// It is this file, changed. If owner, group or access list cannot be kept, it is not saved.
    Exactly(PathBuf),
}

impl Rights {
    /// `openness` is that of the sources. It narrows all but [`Rights::Exactly`].
    pub fn apply(&self, file: &File, openness: Openness) -> Result<()> {
        // Disks without permissions refuse these calls, and have none to lose.
        match self {
            Self::Usual => {}
            Self::Mode(mode) => drop(platform::set_mode(file, *mode)),
            Self::Like(old) => drop(platform::copy_rights(old, file)),
            Self::Exactly(old) => {
                let copied = platform::copy_owner(old, file).and_then(|()| platform::copy_rights(old, file));
                return copied.map_err(|_| Error::from(Refusal::OwnerNotKept).about(old));
            }
        }
        let _ = platform::narrow_file(file, openness.mask_for(file));
        Ok(())
    }
}
