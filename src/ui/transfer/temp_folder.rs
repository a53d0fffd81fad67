//! Where entries are extracted to that other programs open, or that are copied or dragged out.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use crate::disk::PrivateFolder;
use crate::model::error::{Error, Result};
use crate::runtime::progress::lock;

/// A [`PrivateFolder`] that is made when it is first needed.
pub struct TempFolder {
    within: PathBuf,
    folder: Mutex<Option<PrivateFolder>>,
}

impl TempFolder {
    pub fn within(parent: &Path) -> Self {
        Self { within: parent.into(), folder: Mutex::default() }
    }

    pub fn fresh_path(&self) -> Result<PathBuf> {
        let mut slot = lock(&self.folder);
        let folder = match slot.take() {
            Some(folder) => folder,
            None => PrivateFolder::create(&self.within).map_err(|error| Error::write(error).about(&self.within))?,
        };
        Ok(slot.insert(folder).fresh_path())
    }

    pub fn remove(&self) {
        lock(&self.folder).take();
    }
}
