//! Decodes a JPEG into a plane for each component. Anything amiss in the data fails it: nothing is filled in.

use super::blocks::{self, Partial, Pass};
use super::frame::{Frame, Quantiser, read_quantisers};
use super::plane::{Block, Plane};
use super::scan::{Member, Run, Scan, Tables};
use super::segments::{self, segments};
use crate::model::picture::Unreduced::{self, Damaged};
use crate::picture::failure::Attempt;
use crate::picture::header::Size;
use crate::picture::resize::{Bands, Pixels};
use crate::runtime::progress::Control;

/// Encoders write about ten. Each takes a walk over all blocks, however short it is.
const MOST_SCANS: usize = 100;

/// One component while it is decoded.
struct Channel {
    plane: Plane,
    /// Of a progressive picture, whose blocks are drawn only after the last scan.
    partials: Option<Partials>,
}

struct Partials {
    blocks_across: usize,
    kept_per_block: usize,
    kept: Vec<i16>,
    nonzero: Vec<u64>,
    /// For each coefficient, the lowest bit that the scans have given so far.
    shifts: [Option<u8>; 64],
}

/// Each plane is at least as large as its `target`, where the picture allows. Only the rows that `bands` need are drawn.
pub fn decode(
    file: &[u8],
    frame: &Frame,
    targets: [Size; 3],
    bands: Option<&Bands>,
    control: &Control,
) -> Attempt<Vec<Pixels>> {
    let mut tables = Box::<Tables>::default();
    let mut quantisers = [None; 4];
    let mut channels: Vec<Option<Channel>> = frame.components.iter().map(|_| None).collect();
    let mut scans = 0;
    for segment in segments(file) {
        match segment.marker {
            segments::HUFFMAN_TABLES => tables.read_huffman(segment.body)?,
            segments::QUANTISERS => read_quantisers(segment.body, &mut quantisers)?,
            segments::RESTART_INTERVAL => {
                tables.restart_interval = u16::from_be_bytes(segment.body.try_into().map_err(|_| Damaged)?).into();
            }
            segments::BASELINE | segments::EXTENDED | segments::PROGRESSIVE if scans > 0 => break,
            segments::SCAN if scans == MOST_SCANS => return Err(Unreduced::RareCoding.into()),
            segments::SCAN => {
                scans += 1;
                let scan = Scan::new(segment.body, frame, &tables)?;
                for &Member { component, .. } in &scan.members {
                    let quantiser = quantisers[frame.components[component].quantiser].ok_or(Damaged)?;
                    let new = || Channel::new(frame, component, targets[component], &quantiser);
                    if let Some(partials) = &mut channels[component].get_or_insert_with(new).partials {
                        partials.admit(scan.pass)?;
                    }
                }
                scan.each_block(segment.coded, bands, control, |run, member, place| {
                    let Channel { plane, partials } = channels[member.component].as_mut().ok_or(Damaged)?;
                    match partials {
                        Some(partials) => partials.read(run, member, scan.pass, place),
                        None => read_whole_block(plane, run, member, place),
                    }
                })?;
            }
            segments::END => {
                return channels.into_iter().map(|channel| channel.ok_or(Damaged)?.finish(bands, control)).collect();
            }
            _ => {}
        }
    }
    Err(Damaged.into())
}

#[inline(always)]
fn read_whole_block(plane: &mut Plane, run: &mut Run, member: &Member, place: (usize, usize)) -> Result<(), Unreduced> {
    let average = &mut run.averages[member.component];
    blocks::next_average(&mut run.bits, member.averages.ok_or(Damaged)?, average)?;
    let details = member.details.ok_or(Damaged)?;
    if !run.is_needed {
        return blocks::sequential(&mut run.bits, details, |_, _| {});
    }
    let mut block = Block::default();
    plane.add(&mut block, 0, *average);
    blocks::sequential(&mut run.bits, details, |index, value| plane.add(&mut block, index, value))?;
    plane.draw(&block, place);
    Ok(())
}

impl Channel {
    fn new(frame: &Frame, index: usize, target: Size, quantiser: &Quantiser) -> Self {
        let component = frame.components[index];
        let plane = Plane::new(frame.blocks(component), target, quantiser);
        let partials = frame.is_progressive.then(|| {
            let (across, down) = frame.units();
            let blocks_across = across * component.across;
            let blocks = blocks_across * down * component.down;
            let kept_per_block = plane.coefficients_needed();
            let kept = vec![0; blocks * kept_per_block];
            Partials { blocks_across, kept_per_block, kept, nonzero: vec![0; blocks], shifts: [None; 64] }
        });
        Self { plane, partials }
    }

    fn finish(self, bands: Option<&Bands>, control: &Control) -> Attempt<Pixels> {
        let Self { mut plane, partials } = self;
        let Some(partials) = partials else { return Ok(plane.pixels) };
        // Scans are missing: the picture would be blurred.
        if partials.shifts != [Some(0); 64] {
            return Err(Damaged.into());
        }
        let row_height = plane.block_height();
        for (row, blocks) in partials.kept.chunks(partials.blocks_across * partials.kept_per_block).enumerate() {
            control.checkpoint()?;
            let top = row as f64 * row_height;
            if !bands.is_some_and(|bands| bands.need(top..top + row_height)) {
                continue;
            }
            for (column, kept) in blocks.chunks(partials.kept_per_block).enumerate() {
                let mut block = Block::default();
                let nonzero = partials.nonzero[row * partials.blocks_across + column];
                let mut which = (nonzero | 1) & u64::MAX >> (64 - kept.len());
                while which != 0 {
                    let index = which.trailing_zeros() as usize;
                    plane.add(&mut block, index, kept[index].into());
                    which &= which - 1;
                }
                plane.draw(&block, (column, row));
            }
        }
        Ok(plane.pixels)
    }
}

impl Partials {
    /// A scan must begin its coefficients, or give their next bit (G.1.1.1).
    fn admit(&mut self, pass: Pass) -> Result<(), Unreduced> {
        let expected = pass.is_refinement.then_some(pass.shift + 1);
        for shift in &mut self.shifts[pass.first..=pass.last] {
            if shift.replace(pass.shift) != expected {
                return Err(Damaged);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn read(
        &mut self,
        run: &mut Run,
        member: &Member,
        pass: Pass,
        (column, row): (usize, usize),
    ) -> Result<(), Unreduced> {
        let number = row * self.blocks_across + column;
        let kept = &mut self.kept[number * self.kept_per_block..][..self.kept_per_block];
        let mut block = Partial { kept, nonzero: &mut self.nonzero[number] };
        let bits = &mut run.bits;
        match (pass.first, pass.is_refinement) {
            (0, false) => {
                let average = &mut run.averages[member.component];
                blocks::next_average(bits, member.averages.ok_or(Damaged)?, average)?;
                block.kept[0] = (*average << pass.shift) as i16;
            }
            (0, true) => block.kept[0] |= (bits.take(1) as i16) << pass.shift,
            (_, false) => block.begin(bits, member.details.ok_or(Damaged)?, pass, &mut run.empty_blocks)?,
            (_, true) => block.refine(bits, member.details.ok_or(Damaged)?, pass, &mut run.empty_blocks)?,
        }
        Ok(())
    }
}
