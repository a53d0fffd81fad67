//! One module per verb. Each runs on the calling thread and logs what it finds in its `Task`.

pub mod estimate;
pub mod extract;
mod read;
mod write;

use std::path::PathBuf;

pub use read::archive::{Archive, Origin};
pub use read::select::Selection;
pub use read::{list, preview, relations, test};
pub use write::save::{Saving, Target};
pub use write::{arrange, convert, create, edit, warnings};

/// What an operation got done.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// Whether any of the work succeeded. It decides between "partly done" and "failed".
    pub achieved: bool,
    /// The archives written, or the top-level items extracted.
    pub outputs: Vec<PathBuf>,
    pub files: u64,
    /// Of the files.
    pub size: u64,
    /// Of the archive.
    pub packed: u64,
    /// Of the archive that was converted or changed.
    pub packed_before: Option<u64>,
    /// Whether the content was compared with the original or with a checksum.
    pub verified: bool,
}

impl Outcome {
    pub fn add(&mut self, more: Self) {
        self.verified = if self.achieved { self.verified && (more.verified || !more.achieved) } else { more.verified };
        self.achieved |= more.achieved;
        self.outputs.extend(more.outputs);
        self.files += more.files;
        self.size += more.size;
        self.packed += more.packed;
    }
}
