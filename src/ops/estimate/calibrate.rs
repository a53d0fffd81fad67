//! Turns a survey into real sizes, by giving a few large samples to the real codec.
//!
//! Cells are sorted by how well they shrink and cut into groups that each make up an equal part of
//! the archive. One sample from each group is compressed both ways, and the factor between the two
//! results is applied to the whole group.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use super::Effort;
use super::compressor_input::CompressorInput;
use super::survey::{CELL, Cell, PROBE, Prober, Survey};
use crate::codec::deflate::{BySize, Position, SMALL_FILE};
use crate::codec::{Codec, Coder, LZMA_WORTHWHILE, Level};
use crate::format;
use crate::model::error::Result;
use crate::runtime::parallel;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// Bytes a second that reading and writing reach through the system's cache. A slow disk takes longer.
const COPY_SPEED: f64 = 1.5e9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packer {
    None,
    Codec(Codec, Level),
    /// Deflate as a zip uses it, which depends on the size of each file.
    Zip(Level),
    Ppmd(Level),
}

pub struct Sizes {
    /// For each unit.
    pub packed: Vec<u64>,
    pub time: Duration,
}

struct Plan {
    /// The size of a sample.
    window: u64,
    /// Its first part, which only stands for the start of a chunk, where nothing has been seen yet.
    lead: usize,
    /// How much the real writer compresses in one chunk.
    chunk: u64,
    /// Samples of large cells. Small cells get eight times as many.
    samples: f64,
    /// The same for units below [`SMALL_FILE`], if those are packed in another way.
    small_file_samples: Option<f64>,
    /// How much slower the codec gets each time that the data behind it doubles.
    slowing: f64,
}

impl Plan {
    fn new(packer: Packer, effort: Effort) -> Self {
        let (codec, level) = match packer {
            Packer::Codec(codec, level) => (Some(codec), level),
            Packer::Zip(level) => (Some(Codec::Deflate), level),
            Packer::Ppmd(level) => (None, level),
            Packer::None => (None, Level::Store),
        };
        let (window, lead, samples) = match (codec, effort) {
            (Some(Codec::Deflate), Effort::Rough) => (CELL, 32 << 10, 3.0),
            // This level is ten times as slow as the others.
            (Some(Codec::Deflate), Effort::Fine) if level == Level::Best => (CELL, 32 << 10, 20.0),
            (Some(Codec::Deflate), Effort::Fine) => (CELL, 32 << 10, 32.0),
            (_, Effort::Rough) => (2 * CELL, 128 << 10, 3.0),
            (_, Effort::Fine) => (4 * CELL, 384 << 10, 10.0),
        };
        Self {
            window,
            lead,
            chunk: codec.map_or(u64::MAX, |codec| Coder::chunk_len(codec, level) as u64),
            samples,
            small_file_samples: (packer == Packer::Zip(Level::Best)).then_some(1.5 * samples),
            // Above Fast, LZMA searches a tree of all that it has seen.
            slowing: if codec == Some(Codec::Lzma2) && level != Level::Fast { 0.16 } else { 0.0 },
        }
    }
}

/// All three per byte.
#[derive(Clone, Copy)]
struct Sample {
    real: f64,
    probed: f64,
    seconds: f64,
}

/// A unit, and an offset in it that is a multiple of the window.
type Window = (usize, u64);

pub fn calibrate(
    compressor_input: &CompressorInput,
    survey: &Survey,
    packer: Packer,
    effort: Effort,
    task: &Task,
) -> Result<Sizes> {
    let plan = Plan::new(packer, effort);
    let (mut packed, mut seconds) = (compressor_input.units.iter().map(|len| *len as f64).collect::<Vec<_>>(), 0.0);
    let total: f64 = packed.iter().sum();
    if packer != Packer::None {
        packed.fill(0.0);
        let window_of = |cell: &Cell| (cell.unit, cell.focus / plan.window * plan.window);
        let groups = groups(&survey.cells, &compressor_input.units, &plan);
        let mut windows: Vec<Window> = groups.iter().map(|(_, typical)| window_of(typical)).collect();
        windows.sort_unstable();
        windows.dedup();
        let samples =
            parallel::map(task.threads, &windows, || sampler(compressor_input, packer, &plan, &task.control))?;
        let samples: HashMap<_, _> = windows.into_iter().zip(samples).collect();
        for (cells, typical) in &groups {
            let sample = samples[&window_of(typical)];
            for cell in cells {
                let own = samples.get(&window_of(cell)).filter(|_| cell.len <= plan.window);
                let scaled = (cell.ratio * sample.real / sample.probed).min(sample.real.max(1.0));
                packed[cell.unit] += own.map_or(scaled, |own| own.real) * cell.len as f64;
                seconds += sample.seconds * cell.len as f64;
            }
        }
        // A sample may be worth searching where the long chunk around it is not.
        let is_lzma = matches!(packer, Packer::Codec(Codec::Lzma2, Level::Fast | Level::Normal));
        if is_lzma && packed.iter().sum::<f64>() > total * (1.0 - f64::from(LZMA_WORTHWHILE)) {
            seconds = samples.values().map(|sample| sample.seconds * total).fold(seconds, f64::min);
        }
    }
    let chunks: u64 = compressor_input.units.iter().map(|len| len.div_ceil(plan.chunk)).sum();
    let copied = total + packed.iter().sum::<f64>();
    // In a joined stream of tiny files, the time of one probe is that of opening several.
    let probes: u64 = compressor_input.units.iter().map(|len| len.div_ceil(PROBE as u64)).sum();
    let opening = survey.access_time.as_secs_f64() * probes.min(compressor_input.files() as u64) as f64;
    let threads = chunks.clamp(1, task.threads as u64) as f64;
    let time = Duration::from_secs_f64((seconds + opening) / threads + copied / COPY_SPEED / threads.min(2.0));
    Ok(Sizes { packed: packed.into_iter().map(|packed| packed.round() as u64).collect(), time })
}

/// Each group, with the cell that stands for it.
fn groups<'a>(cells: &'a [Cell], units: &[u64], plan: &Plan) -> Vec<(Vec<&'a Cell>, &'a Cell)> {
    let mass = |cell: &Cell| cell.ratio * cell.len as f64;
    let is_small = |cell: &Cell| cell.len <= CELL / 4 && cell.offset == 0;
    let is_little = cells.len() as f64 <= 16.0 * plan.samples
        && cells.iter().map(|cell| cell.len).sum::<u64>() as f64 <= plan.samples * CELL as f64;
    if is_little {
        return cells.iter().map(|cell| (vec![cell], cell)).collect();
    }
    // Blank data and noise behave unlike anything between, and the more a file outgrows a probe, the more it gains.
    let mut classes = BTreeMap::<_, Vec<_>>::new();
    for cell in cells {
        let is_small_file = plan.small_file_samples.is_some() && units[cell.unit] < SMALL_FILE;
        let size = [1024, PROBE as u64, 3 * PROBE as u64].partition_point(|bound| *bound < cell.len);
        let kind = (size, cell.ratio < 0.02, cell.ratio > 0.985);
        classes.entry((is_small(cell), is_small_file, kind)).or_default().push(cell);
    }
    let total: f64 = cells.iter().map(mass).sum();
    let mut groups = Vec::new();
    for ((small, is_small_file, _), mut class) in classes {
        class.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
        let class_mass: f64 = class.iter().map(|cell| mass(cell)).sum();
        let samples = plan.small_file_samples.filter(|_| is_small_file).unwrap_or(plan.samples);
        let step = class_mass / (samples * if small { 8.0 } else { 1.0 } * (class_mass / total).sqrt()).ceil();
        let mut sum = 0.0;
        let cuts = class.chunk_by(|cell, next| {
            sum += mass(cell);
            let goes_on = sum + mass(next) / 2.0 < step;
            sum = if goes_on { sum } else { 0.0 };
            goes_on
        });
        groups.extend(cuts.map(|group| {
            let mut left = group.iter().map(|cell| mass(cell)).sum::<f64>() / 2.0;
            let middle = group.iter().find(|cell| {
                left -= mass(cell);
                left <= 0.0
            });
            (group.to_vec(), *middle.unwrap_or(&group[0]))
        }));
    }
    groups
}

fn sampler<'a>(
    compressor_input: &'a CompressorInput,
    packer: Packer,
    plan: &'a Plan,
    control: &'a Control,
) -> impl FnMut(&Window) -> Result<Sample> + 'a {
    let (mut read, mut prober, mut data, mut packed) =
        (compressor_input.reader(control), Prober::new(), Vec::new(), Vec::new());
    let (mut coder, mut deflaters) = (None, None);
    let mut pack = move |data: &[u8], unit_len: u64| match packer {
        Packer::None => Ok(data.len()),
        Packer::Zip(level) => {
            control.checkpoint()?;
            let deflater = deflaters.get_or_insert_with(|| BySize::new(level)).pick(unit_len);
            Ok(deflater.pack(data, Position::Last)?.unwrap_or(data).len())
        }
        Packer::Ppmd(level) => control.checkpoint().and_then(|()| format::ppmd_len(level, data)),
        Packer::Codec(codec, level) => coder
            .get_or_insert_with(|| Coder::new(codec, level))
            .code(data, Position::Last, &mut packed, control)
            .map(|()| packed.len()),
    };
    move |&(unit, offset)| {
        let unit_len = compressor_input.units[unit];
        let len = plan.window.min(unit_len - offset) as usize;
        // The end of a unit may be too short to have a lead, and then borrows what lies before it.
        let borrowed = if len < 2 * plan.lead && offset % plan.chunk != 0 { plan.lead } else { 0 };
        data.resize(borrowed + len, 0);
        read(unit, offset - borrowed as u64, &mut data);
        let (real, time) = crate::runtime::process::timed(|| pack(&data, unit_len));
        let seconds = time.as_secs_f64() / data.len() as f64;
        let (before, data) = data.split_at(borrowed);
        let real = real?.saturating_sub(if borrowed > 0 { pack(before, unit_len)? } else { 0 });
        let (real, len) = (real as f64, len as f64);
        let mut probe = |data: &[u8]| data.chunks(PROBE).map(|probe| prober.probe(probe).0 as f64).sum::<f64>();
        let (lead, rest) = data.split_at(plan.lead.min(data.len()));
        let (probed_lead, probed_rest) = (probe(lead), probe(rest));
        let (probed, span) = (probed_lead + probed_rest, plan.chunk.min(unit_len) as f64);
        // A sample starts cold, which the real stream does only once in a chunk. The lead shows what that costs.
        let cold = if span > len && rest.len() >= lead.len() {
            let packed_lead = pack(lead, unit_len)? as f64;
            let cold = packed_lead - probed_lead * (real - packed_lead).max(0.0) / probed_rest;
            cold.clamp(-0.1 * real, packed_lead.min(real)) * (1.0 - len / span)
        } else {
            0.0
        };
        let seconds = seconds * (1.0 + plan.slowing * (span / len).log2().max(0.0));
        Ok(Sample { real: (real - cold) / len, probed: probed / len, seconds })
    }
}
