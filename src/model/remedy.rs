//! The ways to get under a size limit.

use crate::model::picture::Reduction;

/// One step, or two that work only together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remedy {
    pub steps: Vec<Step>,
    /// The estimated size of the largest file that results.
    pub packed: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Another format, by its name.
    Format(&'static str),
    /// This many archives, each of which opens alone.
    Series(u64),
    /// Pictures as large as the limit allows, which comes to about this.
    FitPictures(Reduction),
    ReducePictures(Reduction),
    /// These paths in the archive, the largest file first.
    LeaveOut(Vec<Box<str>>),
    /// One archive in this many parts, all of which are needed.
    Split(u64),
}

/// An archive that came out too large and was not saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Miss {
    pub limit: u64,
    /// Estimated, if the archive was so far over that it was not finished.
    pub excess: u64,
    /// The least loss first.
    pub remedies: Vec<Remedy>,
}
