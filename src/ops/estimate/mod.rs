//! Estimates an archive's size, and the time to make it, by compressing samples.
//!
//! Many small probes with the fastest deflate map out how well each part of the data shrinks
//! (`survey`). For a codec that looks far back, a quick compressor with the same window redraws that
//! map (`scouting`). A few large samples with the real codec and level then turn it into real sizes
//! (`calibrate`). Each has a budget, so the work does not grow with the data. Headers are counted
//! exactly. Extensions play no part.

mod calibrate;
mod compressor_input;
mod divide;
mod fit;
pub mod remedies;
mod scouting;
mod stored_once;
mod survey;
mod weights;

use std::time::Duration;

use calibrate::{Packing, Sizes, Yardstick, calibrate};
use compressor_input::CompressorInput;
pub use divide::divide;
pub use fit::Fit;
pub use stored_once::StoredOnce;
use survey::Survey;
pub use weights::Weights;

use crate::codec::{Level, Reach, Scouting};
use crate::disk::Source;
use crate::disk::copies::Identical;
use crate::format::{Format, Joining, Layout, Likeness, Recipe};
use crate::model::error::Result;
use crate::runtime::task::Task;

/// A file of up to this size, given alone, is compressed whole, so its figure is exact.
pub const EXACT_UP_TO: u64 = survey::CELL;

/// Up to this size, a codec that looks far back is given all of the data as one sample.
const SCOUTED_ABOVE: u64 = 1 << 20;
/// Beyond this size, the sizes at a slow level are worked out from those at a quicker one.
const SLOW_LEVEL_UP_TO: u64 = 2 << 20;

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
    /// The codec is slow or looks far back, so it gets only a few samples.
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
    likeness: Option<Likeness>,
    copies: Option<Vec<Identical>>,
    surveys: Vec<(CompressorInput<'a>, Survey)>,
    calibrated: Vec<(Subject, Sizes)>,
}

/// All that decides what the content comes to.
#[derive(Clone, Copy, PartialEq)]
struct Subject {
    joining: Joining,
    packing: Option<Packing>,
    is_by_likeness: bool,
}

impl<'a> Estimator<'a> {
    pub fn new(sources: &'a [Source], effort: Effort, task: &'a Task) -> Self {
        Self { sources, effort, task, likeness: None, copies: None, surveys: Vec::new(), calibrated: Vec::new() }
    }

    fn size(&self) -> u64 {
        self.sources.iter().map(Source::size).sum()
    }

    fn subject(&self, recipe: &Recipe) -> Result<Subject> {
        let mut sizing = recipe.sizing()?;
        if self.effort == Effort::Fine {
            sizing.suit(self.sources, &self.task.control);
        }
        let packing = sizing.packer().map(Packing::from);
        Ok(Subject { joining: sizing.joining(), packing, is_by_likeness: sizing.orders_by_likeness() })
    }

    /// `None` if samples show all that a scout would, or there is no time for one.
    fn scouting(&self, subject: Subject) -> Option<Scouting> {
        let is_one_unit = subject.joining != Joining::Apart || self.sources.len() == 1;
        let is_due = is_one_unit && self.effort == Effort::Fine && self.size() > SCOUTED_ABOVE;
        subject.packing?.profile().scouting.filter(|_| is_due)
    }

    fn likeness(&mut self) -> Result<&Likeness> {
        Ok(match &mut self.likeness {
            Some(known) => known,
            unknown => unknown.insert(Likeness::of(self.sources, self.task)?),
        })
    }

    /// Whether a first figure may be far too high, since it does not look for files that are like others.
    pub fn overlooks_likeness(&mut self, estimate: &Estimate) -> Result<bool> {
        let sources = self.sources;
        let much = self.size() / 10;
        let is_blind = self.effort == Effort::Rough && estimate.precision == Precision::Rough;
        Ok(is_blind && self.likeness()?.size_with_a_model(sources) > much)
    }

    fn layout(&mut self, subject: Subject) -> Result<Layout> {
        /// Any scout finds a copy that follows this closely.
        const NEAR: u64 = 8 << 20;
        let Self { sources, task, .. } = *self;
        let (Some(scouting), Some(packing)) = (self.scouting(subject), subject.packing) else {
            return Ok(Layout::as_given(sources));
        };
        // The window is too long to be scouted, so what it would find is brought together.
        let is_too_long = scouting.span > scouting::BUDGET && self.size() > scouting::BUDGET;
        if !subject.is_by_likeness && !is_too_long {
            return Ok(Layout::as_given(sources));
        }
        let likeness = self.likeness()?;
        let window = packing.profile().window;
        Ok(if subject.is_by_likeness {
            Layout::by_likeness(sources, likeness, window, &task.control)
        } else {
            Layout::by_likeness(sources, &likeness.within(sources, window), NEAR, &task.control)
        })
    }

    /// The place of this input and its probes in `self.surveys`.
    fn probed(&mut self, joining: Joining, layout: Layout) -> Result<usize> {
        let is_same = |input: &CompressorInput| input.joining == joining && input.layout == layout;
        if let Some(known) = self.surveys.iter().position(|(input, _)| is_same(input)) {
            return Ok(known);
        }
        let input = CompressorInput::new(self.sources, joining, layout);
        let survey = Survey::run(&input, self.effort, self.task)?;
        self.surveys.push((input, survey));
        Ok(self.surveys.len() - 1)
    }

    fn sizes(&mut self, subject: Subject) -> Result<&Sizes> {
        if let Some(known) = self.calibrated.iter().position(|(key, _)| *key == subject) {
            return Ok(&self.calibrated[known].1);
        }
        let Self { effort, task, .. } = *self;
        let slow_up_to = if effort == Effort::Fine { SLOW_LEVEL_UP_TO } else { EXACT_UP_TO };
        let quicker = match subject.packing.and_then(Packing::quicker).filter(|_| self.size() > slow_up_to) {
            Some(quicker) => Some((quicker, self.sizes(Subject { packing: Some(quicker), ..subject })?.cells.clone())),
            None => None,
        };
        let layout = self.layout(subject)?;
        let index = self.probed(subject.joining, layout)?;
        let (input, probed) = &self.surveys[index];
        let (yardstick, survey) = match (quicker, self.scouting(subject)) {
            (Some((quicker, cells)), _) => (Yardstick::Level(quicker), &Survey { cells, ..*probed }),
            (None, Some(scouting)) => (Yardstick::Scout(scouting), &scouting::survey(input, probed, scouting, task)?),
            (None, None) => (Yardstick::Probes, probed),
        };
        let sizes = calibrate(input, survey, subject.packing, yardstick, effort, task)?;
        Ok(&self.calibrated.push_mut((subject, sizes)).1)
    }

    /// The copies of files that this recipe would store again and another format would not, if they matter.
    pub fn stored_once(&mut self, recipe: &Recipe) -> Result<Option<StoredOnce>> {
        let Some(format) = Format::storing_copies_once() else { return Ok(None) };
        let is_stored_on_purpose = recipe.level == Level::Store && recipe.format.compresses();
        if recipe.format == format || recipe.format.holds_one_file() || is_stored_on_purpose {
            return Ok(None);
        }
        let window = self.subject(recipe)?.packing.map_or(0, |packing| packing.profile().window);
        let copies = match &mut self.copies {
            Some(known) => known,
            unknown => unknown.insert(stored_once::find_copies(self.sources, self.task)?),
        };
        let size = stored_once::size_beyond(window, copies, self.sources, self.task)?;
        Ok(size.map(|size| StoredOnce { size, format }))
    }

    /// What each source would take if compressed by itself, without headers.
    pub fn files(&mut self, recipe: &Recipe) -> Result<Vec<u64>> {
        let packing = recipe.sizing()?.packer().map(Packing::from);
        let mut packed =
            self.sizes(Subject { joining: Joining::Apart, packing, is_by_likeness: false })?.packed.clone();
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
        let subject = self.subject(recipe)?;
        let sizes = self.sizes(subject)?;
        let precision = match subject.packing.map(|packing| packing.profile().reach) {
            None if sizing.counts_headers_exactly() && !sources.iter().any(Source::is_substitute) => Precision::Exact,
            None | Some(Reach::Near) => Precision::Close,
            Some(Reach::Far) => Precision::Rough,
        };
        let packed = sizing.archive_len(sources, &sizes.packed);
        Ok(Estimate { level: recipe.level, packed, time: sizes.time, precision })
    }
}
