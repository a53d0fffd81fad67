//! Maps how well each part of the data shrinks after what lies before it, for a codec that looks far back.
//!
//! No probe or sample shows repeats that lie megabytes apart. So whole chunks go through a quick compressor with the
//! codec's own window: all of them if the budget allows, and otherwise some, which then correct the probes of the rest.

use std::ops::Range;

use super::compressor_input::CompressorInput;
use super::survey::{CELL, Cell, Survey, cut};
use crate::codec::Scouting;
use crate::model::error::Result;
use crate::runtime::parallel;
use crate::runtime::task::Task;

/// This takes one or two processor seconds.
pub const BUDGET: u64 = 256 << 20;
/// Past the budget no stretch is longer than this, so that there are several.
const LONGEST: u64 = 96 << 20;
/// Where files lie beside their like, shorter stretches show as much.
const LONGEST_BY_LIKENESS: u64 = 24 << 20;

/// What was scouted of one cell.
#[derive(Clone, Copy, Default)]
struct Tally {
    len: f64,
    packed: f64,
}

/// `probed` with the scout's ratios. The input is a single unit.
pub fn survey(input: &CompressorInput, probed: &Survey, scouting: Scouting, task: &Task) -> Result<Survey> {
    let (mut cells, stretches) = if input.len() <= BUDGET {
        (cut(&input.units, CELL), input.chunks(scouting.span))
    } else {
        let longest = if input.layout.families.is_empty() { LONGEST } else { LONGEST_BY_LIKENESS };
        let len = scouting.span.min(longest);
        (probed.cells.clone(), evenly_spread(&input.chunks(len), input.len(), BUDGET / len))
    };
    let cell_len = cells.first().map_or(CELL, |cell| cell.len);
    let found = parallel::map(task.threads, &stretches, || {
        let mut read = input.reader(&task.control);
        let mut buffer = Vec::new();
        move |stretch: &Range<u64>| {
            let mut scout = scouting.begin()?;
            let mut found = Vec::new();
            let mut offset = stretch.start;
            while offset < stretch.end {
                task.control.checkpoint()?;
                let end = (offset + 1).next_multiple_of(CELL).min(stretch.end);
                buffer.resize((end - offset) as usize, 0);
                read(0, offset, &mut buffer);
                found.push((offset, Tally { len: buffer.len() as f64, packed: scout.add(&buffer)? as f64 }));
                offset = end;
            }
            Ok(found)
        }
    })?;
    let mut tallies = vec![Tally::default(); cells.len()];
    for (offset, Tally { len, packed }) in found.into_iter().flatten() {
        let tally = &mut tallies[(offset / cell_len) as usize];
        tally.len += len;
        tally.packed += packed;
    }
    correct(&mut cells, &tallies);
    Ok(Survey { cells, access_time: probed.access_time })
}

/// The chunks at `count` places that are evenly spread over `total` bytes.
fn evenly_spread(chunks: &[Range<u64>], total: u64, count: u64) -> Vec<Range<u64>> {
    let places = (0..count).map(|number| total / (2 * count) * (2 * number + 1));
    let mut chosen: Vec<_> =
        places.map(|place| chunks[chunks.partition_point(|chunk| chunk.end <= place)].clone()).collect();
    chosen.dedup();
    chosen
}

/// What was not scouted is taken to gain as much over its probes as the scouted cells of its kind did.
fn correct(cells: &mut [Cell], tallies: &[Tally]) {
    let mut scouted = [0.0; 3];
    let mut probed = [0.0; 3];
    for (cell, tally) in cells.iter().zip(tallies) {
        scouted[cell.texture() as usize] += tally.packed;
        probed[cell.texture() as usize] += tally.len * cell.ratio;
    }
    for (cell, tally) in cells.iter_mut().zip(tallies) {
        let kind = cell.texture() as usize;
        let gain = if probed[kind] > 0.0 { scouted[kind] / probed[kind] } else { 1.0 };
        let len = cell.len as f64;
        cell.ratio = (tally.packed + (len - tally.len) * (cell.ratio * gain).min(1.0)) / len;
    }
}
