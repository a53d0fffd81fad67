//! Says when another format would gain much from the files that are copies of others.

use super::Effort;
use super::compressor_input::CompressorInput;
use super::survey::Survey;
use crate::codec::lzma2::shared::REACH;
use crate::disk::Source;
use crate::disk::copies::{self, Identical};
use crate::format::{Format, Joining, Layout, offsets};
use crate::model::error::Result;
use crate::runtime::task::Task;

/// Smaller files so often share a size that nearly all would have to be opened.
const SMALLEST: u64 = 2 << 10;
/// This much is read to compare files whole. Beyond that, samples decide.
const BUDGET: u64 = 1 << 30;
/// The copies are worth a word if they have this many bytes, and would make up this share of the archive.
const LEAST_BYTES: u64 = 1_000_000;
const LEAST_SHARE: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StoredOnce {
    /// Of the copies that the chosen format would store again. Their originals do not count.
    pub size: u64,
    /// The format that would not.
    pub format: Format,
}

pub(super) fn find_copies(sources: &[Source], task: &Task) -> Result<Vec<Identical>> {
    let among = (0..sources.len()).filter(|index| (SMALLEST..=REACH).contains(&sources[*index].size()));
    copies::find(sources, among, BUDGET, task)
}

/// The size of the copies that lie more than `window` bytes after the one before, if they are worth a word.
pub(super) fn size_beyond(window: u64, copies: &[Identical], sources: &[Source], task: &Task) -> Result<Option<u64>> {
    let offsets = offsets(sources.iter().map(Source::size));
    let mut is_beyond = vec![false; sources.len()];
    let mut size = 0;
    for pair in copies.iter().flat_map(|group| group.windows(2)) {
        if offsets[pair[1]] - offsets[pair[0]] > window {
            is_beyond[pair[1]] = true;
            size += sources[pair[1]].size();
        }
    }
    if size < LEAST_BYTES {
        return Ok(None);
    }
    let input = CompressorInput::new(sources, Joining::Apart, Layout::as_given(sources));
    let cells = Survey::run(&input, Effort::Rough, task)?.cells;
    let of_all: f64 = cells.iter().map(|cell| cell.mass()).sum();
    let of_copies: f64 = cells.iter().filter(|cell| is_beyond[cell.unit]).map(|cell| cell.mass()).sum();
    Ok((of_copies >= LEAST_SHARE * of_all).then_some(size))
}
