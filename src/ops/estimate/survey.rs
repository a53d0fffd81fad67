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
    /// Packed size over size, under the survey's yardstick.
    pub ratio: f64,
    pub is_probed: bool,
    /// Where the probe that shrank least was. A larger sample there is the most telling.
    pub focus: u64,
}

/// Blank data and noise behave unlike anything between.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Texture {
    Blank,
    Ordinary,
    Noise,
}

impl Cell {
    /// About what it adds to the archive.
    pub fn mass(&self) -> f64 {
        self.ratio * self.len as f64
    }

    pub fn texture(&self) -> Texture {
        match self.ratio {
            ..0.02 => Texture::Blank,
            0.02..=0.985 => Texture::Ordinary,
            _ => Texture::Noise,
        }
    }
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

/// What one probe found.
struct Probe {
    cell: usize,
    offset: u64,
    ratio: f64,
    /// Its share of one probe's budget.
    cost: f64,
    time_to_read: Duration,
}

/// The probes of one cell so far.
#[derive(Clone, Copy, Default)]
struct Tally {
    sum_of_ratios: f64,
    count: f64,
    highest_ratio: f64,
}

impl Survey {
    pub fn run(compressor_input: &CompressorInput, effort: Effort, task: &Task) -> Result<Self> {
        let budget = budget(effort);
        let started = Instant::now();
        let total = compressor_input.len();
        let mut cells = cut(&compressor_input.units, (total / budget.cells).next_power_of_two().max(CELL));
        let mut chosen = choose(&cells, total, budget.probed);
        let mut tallies = vec![Tally::default(); cells.len()];
        let mut made = 0;
        let mut spent = 0.0;
        let mut access_times = Vec::new();
        for round in 0u64.. {
            for probe in probe_round(compressor_input, &cells, &chosen, round, task)? {
                let cell = &mut cells[probe.cell];
                let tally = &mut tallies[probe.cell];
                tally.sum_of_ratios += probe.ratio;
                tally.count += 1.0;
                if probe.ratio > tally.highest_ratio {
                    tally.highest_ratio = probe.ratio;
                    cell.focus = probe.offset;
                }
                cell.ratio = tally.sum_of_ratios / tally.count;
                cell.is_probed = true;
                if round > 0 || cell.len > PROBE as u64 * 8 {
                    spent += probe.cost;
                }
                if round == 0 {
                    access_times.push(probe.time_to_read);
                }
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

pub fn cut(units: &[u64], cell_len: u64) -> Vec<Cell> {
    let mut cells = Vec::new();
    for (unit, &unit_len) in units.iter().enumerate() {
        for number in 0..unit_len.div_ceil(cell_len) {
            let offset = number * cell_len;
            let len = cell_len.min(unit_len - offset);
            cells.push(Cell { unit, offset, len, ratio: 1.0, is_probed: false, focus: offset });
        }
    }
    cells
}

/// One probe of each chosen cell, at another place in each round.
fn probe_round(
    compressor_input: &CompressorInput,
    cells: &[Cell],
    chosen: &[usize],
    round: u64,
    task: &Task,
) -> Result<Vec<Probe>> {
    /// It spreads the places evenly, and in step with no pattern in the data.
    const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
    let batches: Vec<_> = chosen.chunks(16).collect();
    let probes = parallel::map(task.threads, &batches, || {
        let mut prober = Prober::new();
        let mut read = compressor_input.reader(&task.control);
        let mut buffer = [0; PROBE];
        move |batch: &&[usize]| {
            task.control.checkpoint()?;
            let mut probes = Vec::new();
            for &index in *batch {
                let cell = cells[index];
                let data = &mut buffer[..cell.len.min(PROBE as u64) as usize];
                let share = ((index as u64 * 7 + round + 1) as f64 * GOLDEN_RATIO).fract();
                let within_cell = (cell.len as f64 * share) as u64 / PROBE as u64 * PROBE as u64;
                let offset = cell.offset + within_cell.min(cell.len - data.len() as u64);
                let reading = Instant::now();
                read(cell.unit, offset, data);
                let time_to_read = reading.elapsed();
                let (packed, cost) = prober.probe(data);
                probes.push(Probe {
                    cell: index,
                    offset,
                    ratio: packed as f64 / data.len() as f64,
                    cost,
                    time_to_read,
                });
            }
            Ok(probes)
        }
    })?;
    Ok(probes.into_iter().flatten().collect())
}

/// Up to `most` cells, evenly spread: half of them by count and half by size.
fn choose(cells: &[Cell], total: u64, most: usize) -> Vec<usize> {
    let mut owed = 0.5;
    let mut chosen = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        owed += (cell.len as f64 / total as f64 + 1.0 / cells.len() as f64) * most as f64 / 2.0;
        if cells.len() <= most || owed >= 1.0 {
            chosen.push(index);
        }
        owed %= 1.0;
    }
    chosen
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
