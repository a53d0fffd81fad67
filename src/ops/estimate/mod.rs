//! Estimates an archive's size, and the time to make it, by compressing samples.
//!
//! Many small probes with the fastest deflate map out how well each part of the data shrinks
//! (`survey`). A few large samples with the real codec and level then turn that map into real
//! sizes (`calibrate`). Both have a budget, so the work does not grow with the data. Headers are
//! counted exactly. Names and extensions play no part.

mod calibrate;
mod compressor_input;
mod fit;
mod survey;

use std::time::Duration;

use calibrate::{Packer, calibrate};
use compressor_input::{CompressorInput, Joining};
pub use fit::Fit;
use survey::Survey;

use crate::codec::deflate::{CHUNK, STORED_BLOCK, STORED_HEADER};
use crate::codec::{Codec, Framing, Level, StreamHeader};
use crate::disk::Source;
use crate::format::{self, Family, Recipe, SevenZMethod, zip};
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
        let verdict = if size / files.max(1) < TINY { Self::TooSmall } else { Self::AlreadyCompressed };
        (size > 0 && packed as f64 > size as f64 * 0.98).then_some(verdict)
    }
}

/// Keeps its surveys, so that trying another level or format costs only the calibration.
pub struct Estimator<'a> {
    sources: &'a [Source],
    effort: Effort,
    task: &'a Task,
    surveys: Vec<(CompressorInput<'a>, Survey)>,
    calibrated: Vec<((Joining, Packer), calibrate::Sizes)>,
}

impl<'a> Estimator<'a> {
    pub fn new(sources: &'a [Source], effort: Effort, task: &'a Task) -> Self {
        Self { sources, effort, task, surveys: Vec::new(), calibrated: Vec::new() }
    }

    fn sizes(&mut self, joining: Joining, packer: Packer) -> Result<&calibrate::Sizes> {
        if let Some(known) = self.calibrated.iter().position(|(key, _)| *key == (joining, packer)) {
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
        let sizes = calibrate(compressor_input, survey, packer, self.effort, self.task)?;
        Ok(&self.calibrated.push_mut(((joining, packer), sizes)).1)
    }

    /// What each source would take if compressed by itself, without headers.
    pub fn files(&mut self, recipe: &Recipe) -> Result<Vec<u64>> {
        let packer = Packer::of(recipe);
        let mut packed = self.sizes(Joining::Apart, packer)?.packed.clone();
        if recipe.format.family() != Family::Single {
            packed
                .iter_mut()
                .zip(self.sources)
                .for_each(|(packed, source)| *packed = source.entry.size.unwrap_or(0).min(*packed));
        }
        Ok(packed)
    }

    pub fn archive(&mut self, recipe: &Recipe) -> Result<Estimate> {
        let (format, packer, sources) = (recipe.format, Packer::of(recipe), self.sources);
        let joining = match format.family() {
            Family::Tar => Joining::Tar,
            Family::SevenZ => Joining::EndToEnd,
            _ => Joining::Apart,
        };
        let sizes = self.sizes(joining, packer)?;
        let time = sizes.time;
        let stored_blocks = |len: u64| {
            let blocks = len / CHUNK as u64 * CHUNK.div_ceil(STORED_BLOCK) as u64
                + (len % CHUNK as u64).div_ceil(STORED_BLOCK as u64);
            if packer == Packer::None && format.codec().is_some() { blocks.max(1) * STORED_HEADER as u64 } else { 0 }
        };
        let framing = |label: &StreamHeader| format.codec().map_or(0, |codec| Framing::overhead(codec, label));
        let content: u64 = sizes.packed.iter().map(|packed| packed + stored_blocks(*packed)).sum();
        let entries = || sources.iter().map(|source| &source.entry);
        let packed = match format.family() {
            Family::Zip | Family::Rar => {
                let headers: u64 = entries().map(|entry| zip::overhead(entry, recipe.password.is_some())).sum();
                let content: u64 = self.files(recipe)?.iter().sum();
                content + headers + zip::end_len(sources.len() as u64, content + headers)
            }
            Family::Single => content + entries().map(|entry| framing(&format::label(entry))).sum::<u64>(),
            Family::Tar => content + framing(&StreamHeader::default()),
            Family::SevenZ => content + format::sevenz_header_len(entries()),
        };
        let precision = match packer {
            Packer::None if format.family() != Family::SevenZ => Precision::Exact,
            Packer::None | Packer::Zip(_) | Packer::Codec(Codec::Deflate, _) => Precision::Close,
            _ => Precision::Rough,
        };
        Ok(Estimate { level: recipe.level, packed, time, precision })
    }
}

impl Packer {
    fn of(recipe: &Recipe) -> Self {
        let level = recipe.format.nearest_level(recipe.level);
        match (recipe.format.family(), recipe.format.codec()) {
            _ if level == Level::Store => Self::None,
            (Family::Zip, _) => Self::Zip(level),
            (Family::SevenZ, _) if recipe.method == SevenZMethod::Ppmd => Self::Ppmd(level),
            (Family::SevenZ, _) | (_, Some(Codec::Xz)) => Self::Codec(Codec::Lzma2, level),
            (_, Some(codec)) if !codec.is_deflate() => Self::Codec(codec, level),
            _ => Self::Codec(Codec::Deflate, level),
        }
    }
}
