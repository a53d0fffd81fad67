//! Maps how well each part of the data shrinks, with many small probes.

use std::time::{Duration, Instant};

use super::Effort;
use super::compressor_input::CompressorInput;
use crate::codec::Level;
use crate::codec::deflate::Deflater;
use crate::model::error::Result;
use crate::runtime::parallel;
use crate::runtime::task::Task;

pub const PROBE: usize = 8 << 10;
/// The smallest cell of a large unit. Cells are powers of two, so that larger samples hold whole ones.
pub const CELL: u64 = 256 << 10;
/// A probe that finds only zeros is not compressed, and costs this share of the budget. That buys
/// the many probes that it takes to find the data in a disk image.
const BLANK_COST: f64 = 1.0 / 24.0;

struct Budget {
    /// Cells that the data is cut into, beyond one for each unit.
    cells: u64,
    /// Cells that are probed. With more files than this, the others are taken to be like their neighbours.
    probed: usize,
    /// Further rounds of probes follow while less than this is spent, and this time.
    probes: f64,
    time: Duration,
}

fn budget(effort: Effort) -> Budget {
    match effort {
        Effort::Rough => Budget { cells: 64, probed: 256, probes: 64.0, time: Duration::from_millis(30) },
        Effort::Fine => Budget { cells: 2048, probed: 12_288, probes: 3000.0, time: Duration::from_millis(300) },
    }
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub unit: usize,
    pub offset: u64,
    pub len: u64,
    /// Packed size over size, under the probe's compressor.
    pub ratio: f64,
    pub is_probed: bool,
    /// Where the probe that shrank least was. A larger sample there is the most telling.
    pub focus: u64,
}

pub struct Survey {
    pub cells: Vec<Cell>,
    /// The median time to read the first probe of a cell, which for a small file is the cost of opening it.
    pub access_time: Duration,
}

/// The probe's compressor.
pub struct Prober {
    deflater: Deflater,
    blank: usize,
}

impl Prober {
    pub fn new() -> Self {
        let mut deflater = Deflater::new(Level::Fast);
        Self { blank: deflater.measure(&[0; PROBE]), deflater }
    }

    /// The packed size, and the share of a probe's budget that finding it took.
    pub fn probe(&mut self, data: &[u8]) -> (usize, f64) {
        if data == [0; PROBE] { (self.blank, BLANK_COST) } else { (self.deflater.measure(data), 1.0) }
    }
}

impl Survey {
    pub fn run(compressor_input: &CompressorInput, effort: Effort, task: &Task) -> Result<Self> {
        let (budget, started) = (budget(effort), Instant::now());
        let total: u64 = compressor_input.units.iter().sum();
        let stride = (total / budget.cells).next_power_of_two().max(CELL);
        let mut cells = Vec::new();
        for (unit, &len) in compressor_input.units.iter().enumerate() {
            let cell = |offset: u64| Cell {
                unit,
                offset,
                len: stride.min(len - offset),
                ratio: 1.0,
                is_probed: false,
                focus: offset,
            };
            cells.extend((0..len.div_ceil(stride)).map(|number| cell(number * stride)));
        }
        let mut chosen = choose(&cells, total, budget.probed);
        // For each cell: the sum of its probes' ratios, their number, and the highest.
        let mut sums = vec![(0.0, 0.0, 0.0); cells.len()];
        let (mut made, mut spent, mut access_times) = (0, 0.0, Vec::new());
        for round in 0u64.. {
            let batches: Vec<_> = chosen.chunks(16).collect();
            let probes = parallel::map(task.threads, &batches, || {
                let (mut prober, mut read, mut buffer, cells) =
                    (Prober::new(), compressor_input.reader(&task.control), [0; PROBE], &cells);
                move |batch: &&[usize]| {
                    task.control.checkpoint()?;
                    let probe = |&index: &usize| {
                        let Cell { unit, offset, len, .. } = cells[index];
                        // The golden ratio spreads the places evenly, and in step with no pattern in the data.
                        let place = ((index as u64 * 7 + round + 1) as f64 * 0.618_033_988_749_895).fract();
                        let data = &mut buffer[..len.min(PROBE as u64) as usize];
                        let at = offset
                            + ((len as f64 * place) as u64 / PROBE as u64 * PROBE as u64).min(len - data.len() as u64);
                        let reading = Instant::now();
                        read(unit, at, data);
                        let (read_in, (packed, cost)) = (reading.elapsed(), prober.probe(data));
                        (index, at, packed as f64 / data.len() as f64, cost, read_in)
                    };
                    Ok(batch.iter().map(probe).collect::<Vec<_>>())
                }
            })?;
            for &(index, at, ratio, cost, read_in) in probes.iter().flatten() {
                let (sum, count, highest) = &mut sums[index];
                (*sum, *count) = (*sum + ratio, *count + 1.0);
                if ratio > *highest {
                    (*highest, cells[index].focus) = (ratio, at);
                }
                (cells[index].ratio, cells[index].is_probed) = (*sum / *count, true);
                spent += if round > 0 || cells[index].len > PROBE as u64 * 8 { cost } else { 0.0 };
                access_times.extend((round == 0).then_some(read_in));
            }
            made += chosen.len() as u64;
            chosen.retain(|index| cells[*index].len > (round + 1) * 2 * PROBE as u64);
            // A busy computer may shorten a long survey, but must not make a short one less exact.
            let is_late = started.elapsed() > budget.time && made > 2 * budget.cells;
            if chosen.is_empty() || spent > budget.probes || is_late {
                break;
            }
        }
        fill_in(&mut cells);
        access_times.sort_unstable();
        Ok(Self { cells, access_time: access_times.get(access_times.len() / 2).copied().unwrap_or_default() })
    }
}

/// Up to `most` cells, evenly spread: half of them by count and half by size.
fn choose(cells: &[Cell], total: u64, most: usize) -> Vec<usize> {
    let mut owed = 0.5;
    let is_due = |index: &usize| {
        owed += (cells[*index].len as f64 / total as f64 + 1.0 / cells.len() as f64) * most as f64 / 2.0;
        let is_due = cells.len() <= most || owed >= 1.0;
        owed %= 1.0;
        is_due
    };
    (0..cells.len()).filter(is_due).collect()
}

/// Gives each cell that was not probed the ratio of the nearest one of about its size that was.
fn fill_in(cells: &mut [Cell]) {
    let class = |cell: &Cell| cell.len.min(CELL).ilog2() as usize;
    let mut latest = [None; 32];
    for cell in cells.iter().rev().filter(|cell| cell.is_probed) {
        latest[class(cell)] = Some(cell.ratio);
    }
    for cell in cells {
        let own = class(cell);
        if cell.is_probed {
            latest[own] = Some(cell.ratio);
        }
        let nearest = latest
            .iter()
            .enumerate()
            .filter_map(|(class, ratio)| Some((class.abs_diff(own), (*ratio)?)))
            .min_by_key(|(distance, _)| *distance);
        cell.ratio = nearest.map_or(1.0, |(_, ratio)| ratio);
    }
}
