//! One module per verb. Each runs on the calling thread and settles its work in the account of its `Task`.

pub mod estimate;
pub mod extract;
pub mod pictures;
pub mod preset;
mod read;
mod write;

use std::path::PathBuf;

use crate::codec::Level;
use crate::model::picture::Reduced;

pub use read::archive::{Archive, Origin};
pub use read::select::{Search, Selection};
pub use read::{list, preview, relations, test};
pub use write::save::{Saving, Target};
pub use write::{arrange, convert, create, edit, warnings};

/// The figures of what an operation made. Whether it succeeded is for the account to say.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// The archives written, or the top-level items extracted.
    pub outputs: Vec<PathBuf>,
    pub files: u64,
    /// Of the files.
    pub size: u64,
    /// Of the archive.
    pub packed: u64,
    /// Of the archive that was converted or changed.
    pub packed_before: Option<u64>,
    /// How many files and folders went to the trash. A folder that went whole counts as one.
    pub trashed: u64,
    /// If smaller copies of pictures were asked for.
    pub reduced: Option<Reduced>,
    /// What each of the outputs was held to.
    pub limit: Option<u64>,
    /// The level that the limit needed, if that is above the one asked for.
    pub raised_to: Option<Level>,
    /// Whether the outputs are the archives of a series.
    pub is_series: bool,
}

impl Outcome {
    /// Of the files as they are on the disk, where the archive has smaller copies.
    pub fn size_of_originals(&self) -> u64 {
        self.size + self.reduced.map_or(0, |reduced| reduced.saved())
    }

    pub fn add(&mut self, more: Self) {
        self.outputs.extend(more.outputs);
        self.files += more.files;
        self.size += more.size;
        self.packed += more.packed;
        self.trashed += more.trashed;
        self.reduced = self.reduced.into_iter().chain(more.reduced).reduce(Reduced::and);
        self.limit = self.limit.or(more.limit);
        self.raised_to = self.raised_to.into_iter().chain(more.raised_to).max_by_key(|level| *level as u8);
        self.is_series |= more.is_series;
    }
}
