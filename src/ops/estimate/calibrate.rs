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
use crate::codec::lzma2::copies::BYTES_PER_BYTE;
use crate::codec::{Level, Packer, Profile, Reach, Scouting};
use crate::model::error::Result;
use crate::runtime::parallel;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// Bytes a second that reading and writing reach through the system's cache. A slow disk takes longer.
const COPY_SPEED: f64 = 1.5e9;

#[derive(Clone, Copy)]
pub struct Packing {
    packer: &'static dyn Packer,
    level: Level,
}

impl Packing {
    pub fn profile(self) -> Profile {
        self.packer.profile(self.level)
    }

    /// A level that is many times as quick, and whose sizes follow this one's closely.
    pub fn quicker(self) -> Option<Self> {
        let is_slow = self.level == Level::Best && self.profile().reach == Reach::Near;
        is_slow.then_some(Self { level: Level::Normal, ..self })
    }
}

impl From<(&'static dyn Packer, Level)> for Packing {
    fn from((packer, level): (&'static dyn Packer, Level)) -> Self {
        Self { packer, level }
    }
}

impl PartialEq for Packing {
    fn eq(&self, other: &Self) -> bool {
        self.packer.name() == other.packer.name() && self.level == other.level
    }
}

/// What a survey's ratios were measured with. Each sample is measured with it too.
#[derive(Clone, Copy)]
pub enum Yardstick {
    Probes,
    Scout(Scouting),
    /// See [`Packing::quicker`].
    Level(Packing),
}

pub struct Sizes {
    /// Those of the survey, with the real ratios.
    pub cells: Vec<Cell>,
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
    /// Samples of large cells.
    samples: f64,
    /// Samples of small cells, for each of those.
    small_samples: f64,
    yardstick: Yardstick,
    /// How far back the codec looks.
    reach: u64,
    /// Units below this size are packed in another way, and get half as many samples again.
    small_files_below: Option<u64>,
    /// How much slower the codec gets each time that the data behind it doubles.
    slowing: f64,
}

impl Plan {
    fn new(packing: Packing, yardstick: Yardstick, effort: Effort) -> Self {
        let Profile { chunk_len, reach, window: longest_reach, slowing, small_files_below, .. } = packing.profile();
        let is_from_level = matches!(yardstick, Yardstick::Level(_));
        let (window, lead, samples) = match (reach, effort) {
            (Reach::Near, Effort::Rough) if is_from_level => (CELL / 4, 0, 1.0),
            (Reach::Near, Effort::Fine) if is_from_level => (CELL / 4, 0, 6.0),
            (Reach::Near, Effort::Rough) => (CELL, 32 << 10, 3.0),
            (Reach::Near, Effort::Fine) => (CELL, 32 << 10, 32.0),
            (Reach::Far, Effort::Rough) => (2 * CELL, 128 << 10, 3.0),
            (Reach::Far, Effort::Fine) => (4 * CELL, 384 << 10, 10.0),
        };
        // A level or a scout starts a sample as cold as the codec does.
        let lead = if matches!(yardstick, Yardstick::Probes) { lead } else { 0 };
        let small_samples = if is_from_level { 3.0 } else { 8.0 };
        Self {
            window,
            lead,
            chunk: chunk_len,
            samples,
            small_samples,
            yardstick,
            reach: longest_reach,
            small_files_below,
            slowing,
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

impl Sample {
    fn applied_to(&self, cell: &Cell) -> f64 {
        (cell.ratio * self.real / self.probed).min(self.real.max(1.0))
    }
}

/// A unit, and an offset in it that is a multiple of the window.
type Window = (usize, u64);

pub fn calibrate(
    compressor_input: &CompressorInput,
    survey: &Survey,
    packing: Option<Packing>,
    yardstick: Yardstick,
    effort: Effort,
    task: &Task,
) -> Result<Sizes> {
    let mut packed: Vec<_> = compressor_input.units.iter().map(|len| *len as f64).collect();
    let mut seconds = 0.0;
    let mut calibrated = Vec::new();
    let total: f64 = packed.iter().sum();
    if let Some(packing) = packing {
        let plan = Plan::new(packing, yardstick, effort);
        packed.fill(0.0);
        let window_of = |cell: &Cell| (cell.unit, cell.focus / plan.window * plan.window);
        let groups = groups(&survey.cells, &compressor_input.units, &plan);
        let mut windows: Vec<Window> = groups.iter().map(|(_, typical)| window_of(typical)).collect();
        windows.sort_unstable();
        windows.dedup();
        let samples =
            parallel::map(task.threads, &windows, || sampler(compressor_input, packing, &plan, &task.control))?;
        let samples: HashMap<_, _> = windows.into_iter().zip(samples).collect();
        for (cells, typical) in &groups {
            let sample = samples[&window_of(typical)];
            for cell in cells {
                let ratio = match samples.get(&window_of(cell)) {
                    Some(own) if cell.len <= plan.window && matches!(yardstick, Yardstick::Probes) => own.real,
                    Some(own) if cell.len <= plan.window => own.applied_to(cell),
                    _ => sample.applied_to(cell),
                };
                calibrated.push(Cell { ratio, ..**cell });
                packed[cell.unit] += ratio * cell.len as f64;
                seconds += sample.seconds * cell.len as f64;
            }
        }
        // A sample may be worth searching where the long chunk around it is not.
        if let Some(worthwhile) = packing.profile().stores_below
            && packed.iter().sum::<f64>() > total * (1.0 - f64::from(worthwhile))
        {
            seconds = samples.values().map(|sample| sample.seconds * total).fold(seconds, f64::min);
        }
    }
    if let [only] = &mut packed[..] {
        *only += (compressor_input.copied / BYTES_PER_BYTE) as f64;
    }
    let chunk_len = packing.map_or(u64::MAX, |packing| packing.profile().chunk_len);
    let chunks: u64 = compressor_input.units.iter().map(|len| len.div_ceil(chunk_len)).sum();
    let copied = total + compressor_input.copied as f64 + packed.iter().sum::<f64>();
    // In a joined stream of tiny files, the time of one probe is that of opening several.
    let probes: u64 = compressor_input.units.iter().map(|len| len.div_ceil(PROBE as u64)).sum();
    let opening = survey.access_time.as_secs_f64() * probes.min(compressor_input.files() as u64) as f64;
    let threads = chunks.clamp(1, task.threads as u64) as f64;
    let time = Duration::from_secs_f64((seconds + opening) / threads + copied / COPY_SPEED / threads.min(2.0));
    Ok(Sizes { cells: calibrated, packed: packed.into_iter().map(|packed| packed.round() as u64).collect(), time })
}

/// Each group, with the cell that stands for it.
fn groups<'a>(cells: &'a [Cell], units: &[u64], plan: &Plan) -> Vec<(Vec<&'a Cell>, &'a Cell)> {
    let is_small = |cell: &Cell| cell.len <= CELL / 4 && cell.offset == 0;
    let is_little = !matches!(plan.yardstick, Yardstick::Level(_))
        && cells.len() as f64 <= 16.0 * plan.samples
        && cells.iter().map(|cell| cell.len).sum::<u64>() as f64 <= plan.samples * CELL as f64;
    if is_little {
        return cells.iter().map(|cell| (vec![cell], cell)).collect();
    }
    // The more a file outgrows a probe, the more it gains.
    let mut classes = BTreeMap::<_, Vec<_>>::new();
    for cell in cells {
        let is_small_file = plan.small_files_below.is_some_and(|bound| units[cell.unit] < bound);
        let size = [1024, PROBE as u64, 3 * PROBE as u64].partition_point(|bound| *bound < cell.len);
        let kind = (size, cell.texture());
        classes.entry((is_small(cell), is_small_file, kind)).or_default().push(cell);
    }
    let total: f64 = cells.iter().map(Cell::mass).sum();
    let mut groups = Vec::new();
    for ((small, is_small_file, _), mut class) in classes {
        class.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
        let class_mass: f64 = class.iter().map(|cell| cell.mass()).sum();
        let samples = if is_small_file { 1.5 * plan.samples } else { plan.samples };
        let samples = if small { plan.small_samples * samples } else { samples };
        let step = class_mass / (samples * (class_mass / total).sqrt()).ceil();
        let mut start = 0;
        let mut sum = 0.0;
        for (index, cell) in class.iter().enumerate() {
            sum += cell.mass();
            let goes_on = class.get(index + 1).is_some_and(|next| sum + next.mass() / 2.0 < step);
            if !goes_on {
                let group = &class[start..=index];
                groups.push((group.to_vec(), middle_by_mass(group)));
                start = index + 1;
                sum = 0.0;
            }
        }
    }
    groups
}

fn middle_by_mass<'a>(group: &[&'a Cell]) -> &'a Cell {
    let mut left = group.iter().map(|cell| cell.mass()).sum::<f64>() / 2.0;
    for cell in group {
        left -= cell.mass();
        if left <= 0.0 {
            return cell;
        }
    }
    group[0]
}

/// A codec's size over its scout's, from that in a sample and the number of samples that its window holds. A thorough
/// search gains more from a longer past than a quick one does.
fn over_a_whole_window(factor: f64, samples: f64) -> f64 {
    /// For each doubling. Text, source code and programs gave from 0.04 to 0.08.
    const GROWTH: f64 = 0.06;
    /// Beyond this many doublings, only the long repeats are found that the scout finds too.
    const MOST_DOUBLINGS: f64 = 5.0;
    if factor < 1.0 { factor.powf(1.0 + GROWTH * samples.log2().clamp(0.0, MOST_DOUBLINGS)) } else { factor }
}

fn sampler<'a>(
    compressor_input: &'a CompressorInput,
    packing: Packing,
    plan: &'a Plan,
    control: &'a Control,
) -> impl FnMut(&Window) -> Result<Sample> + 'a {
    let mut read = compressor_input.reader(control);
    let mut prober = Prober::new();
    let mut data = Vec::new();
    let mut pack = packing.packer.meter(packing.level, control);
    let mut quicker = match plan.yardstick {
        Yardstick::Level(quicker) => Some(quicker.packer.meter(quicker.level, control)),
        Yardstick::Probes | Yardstick::Scout(_) => None,
    };
    move |&(unit, offset)| {
        let unit_len = compressor_input.units[unit];
        let len = plan.window.min(unit_len - offset) as usize;
        // The end of a unit may be too short to have a lead, and then borrows what lies before it.
        let borrowed = if len < 2 * plan.lead && offset % plan.chunk != 0 { plan.lead } else { 0 };
        data.resize(borrowed + len, 0);
        read(unit, offset - borrowed as u64, &mut data);
        let parts = compressor_input.cut_at_restarts(offset - borrowed as u64, &data);
        let (real, time) =
            crate::runtime::process::timed(|| parts.iter().map(|part| pack(part, unit_len)).sum::<Result<usize>>());
        let seconds = time.as_secs_f64() / data.len() as f64;
        let span = plan.chunk.min(unit_len) as f64;
        let seconds = seconds * (1.0 + plan.slowing * (span / len as f64).log2().max(0.0));
        let mut real = real?;
        let per_byte = |packed: usize| packed as f64 / len as f64;
        if let Some(quicker) = &mut quicker {
            return Ok(Sample { real: per_byte(real), probed: per_byte(quicker(&data, unit_len)?), seconds });
        }
        if let Yardstick::Scout(scouting) = plan.yardstick {
            let scouted = per_byte(parts.iter().map(|part| scouting.begin()?.add(part)).sum::<Result<_>>()?);
            let factor =
                over_a_whole_window(per_byte(real) / scouted, plan.reach.min(unit_len) as f64 / plan.window as f64);
            return Ok(Sample { real: factor * scouted, probed: scouted, seconds });
        }
        let (before, data) = data.split_at(borrowed);
        if borrowed > 0 {
            real = real.saturating_sub(pack(before, unit_len)?);
        }
        let real = real as f64;
        let len = len as f64;
        let mut probe = |data: &[u8]| data.chunks(PROBE).map(|probe| prober.probe(probe).0 as f64).sum::<f64>();
        let (lead, rest) = data.split_at(plan.lead.min(data.len()));
        let probed_lead = probe(lead);
        let probed_rest = probe(rest);
        let probed = probed_lead + probed_rest;
        // A sample starts cold, which the real stream does only once in a chunk. The lead shows what that costs.
        let cold = if span > len && rest.len() >= lead.len() {
            let packed_lead = pack(lead, unit_len)? as f64;
            let cold = packed_lead - probed_lead * (real - packed_lead).max(0.0) / probed_rest;
            cold.clamp(-0.1 * real, packed_lead.min(real)) * (1.0 - len / span)
        } else {
            0.0
        };
        Ok(Sample { real: (real - cold) / len, probed: probed / len, seconds })
    }
}
