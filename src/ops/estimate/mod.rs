//! Estimates an archive's size, and the time to make it, by compressing samples.
//!
//! Many small probes with the fastest deflate map out how well each part of the data shrinks
//! (`survey`). A few large samples with the real codec and level then turn that map into real
//! sizes (`calibrate`). Both have a budget, so the work does not grow with the data. Headers are
//! counted exactly. Names and extensions play no part.

mod calibrate;
mod compressor_input;
mod divide;
mod fit;
pub mod remedies;
mod survey;
mod weights;

use std::time::Duration;

use calibrate::{Packing, calibrate};
use compressor_input::CompressorInput;
pub use divide::divide;
pub use fit::Fit;
use survey::Survey;
pub use weights::Weights;

use crate::codec::{Level, Reach};
use crate::disk::Source;
use crate::format::{Joining, Recipe};
use crate::model::error::Result;
use crate::runtime::task::Task;

/// A file of up to this size, given alone, is compressed whole, so its figure is exact.
pub const EXACT_UP_TO: u64 = survey::CELL;

/// How much work an estimate may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// A first figure, at once.
    Rough,
    Fine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Exact,
    Close,
    /// The codec finds repeats further apart than the probes reach.
    Rough,
}

impl Precision {
    /// The error to allow for in a figure of this size.
    pub fn margin(self, packed: u64) -> u64 {
        match self {
            Self::Exact => 0,
            Self::Close => packed / 50,
            Self::Rough => packed / 10,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Estimate {
    pub level: Level,
    /// The whole archive, headers included.
    pub packed: u64,
    pub time: Duration,
    pub precision: Precision,
}

/// What can be said about one file or folder besides a percentage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    AlreadyCompressed,
    TooSmall,
}

impl Verdict {
    /// For content that was given the chance to shrink. `files` is how many make up `size`.
    pub fn of(size: u64, packed: u64, files: u64) -> Option<Self> {
        /// Below this, a compressor's own tables outweigh what it saves.
        const TINY: u64 = 200;
        if size == 0 || packed as f64 <= size as f64 * 0.98 {
            return None;
        }
        Some(if size / files.max(1) < TINY { Self::TooSmall } else { Self::AlreadyCompressed })
    }
}

/// Keeps its surveys, so that trying another level or format costs only the calibration.
pub struct Estimator<'a> {
    sources: &'a [Source],
    effort: Effort,
    task: &'a Task,
    surveys: Vec<(CompressorInput<'a>, Survey)>,
    calibrated: Vec<((Joining, Option<Packing>), calibrate::Sizes)>,
}

impl<'a> Estimator<'a> {
    pub fn new(sources: &'a [Source], effort: Effort, task: &'a Task) -> Self {
        Self { sources, effort, task, surveys: Vec::new(), calibrated: Vec::new() }
    }

    fn sizes(&mut self, joining: Joining, packing: Option<Packing>) -> Result<&calibrate::Sizes> {
        if let Some(known) = self.calibrated.iter().position(|(key, _)| *key == (joining, packing)) {
            return Ok(&self.calibrated[known].1);
        }
        let index = match self.surveys.iter().position(|(compressor_input, _)| compressor_input.joining == joining) {
            Some(index) => index,
            None => {
                let compressor_input = CompressorInput::new(self.sources, joining);
                let survey = Survey::run(&compressor_input, self.effort, self.task)?;
                self.surveys.push((compressor_input, survey));
                self.surveys.len() - 1
            }
        };
        let (compressor_input, survey) = &self.surveys[index];
        let sizes = calibrate(compressor_input, survey, packing, self.effort, self.task)?;
        Ok(&self.calibrated.push_mut(((joining, packing), sizes)).1)
    }

    /// What each source would take if compressed by itself, without headers.
    pub fn files(&mut self, recipe: &Recipe) -> Result<Vec<u64>> {
        let packing = recipe.sizing()?.packer().map(Packing::from);
        let mut packed = self.sizes(Joining::Apart, packing)?.packed.clone();
        if !recipe.format.holds_one_file() {
            for (packed, source) in packed.iter_mut().zip(self.sources) {
                *packed = source.entry.size.unwrap_or(0).min(*packed);
            }
        }
        Ok(packed)
    }

    pub fn weights(&mut self, recipe: &Recipe) -> Result<Weights> {
        Weights::of(self.sources, recipe, &self.files(recipe)?, &self.archive(recipe)?)
    }

    pub fn archive(&mut self, recipe: &Recipe) -> Result<Estimate> {
        let sources = self.sources;
        let sizing = recipe.sizing()?;
        let packing = sizing.packer().map(Packing::from);
        let sizes = self.sizes(sizing.joining(), packing)?;
        let precision = match packing.map(|packing| packing.profile().reach) {
            None if sizing.counts_headers_exactly() && !sources.iter().any(Source::is_substitute) => Precision::Exact,
            None | Some(Reach::Near) => Precision::Close,
            Some(Reach::Far) => Precision::Rough,
        };
        let packed = sizing.archive_len(sources, &sizes.packed);
        Ok(Estimate { level: recipe.level, packed, time: sizes.time, precision })
    }
}
