//! The header of a scan, and the order of its blocks (T.81, B.2.3 and A.2).

use super::bits::{Bits, Huffman, unstuff};
use super::blocks::Pass;
use super::frame::Frame;
use crate::model::picture::Unreduced::{self, Damaged};
use crate::picture::failure::Attempt;
use crate::picture::resize::Bands;
use crate::runtime::progress::Control;

/// What earlier segments have set for the scans that follow.
#[derive(Default)]
pub struct Tables {
    averages: [Option<Huffman>; 4],
    details: [Option<Huffman>; 4],
    /// Units between restart markers, or zero.
    pub restart_interval: usize,
}

impl Tables {
    /// B.2.4.2.
    pub fn read_huffman(&mut self, mut body: &[u8]) -> Result<(), Unreduced> {
        while let Some((&kind, rest)) = body.split_first() {
            let (counts, rest) = rest.split_first_chunk::<16>().ok_or(Damaged)?;
            let symbols;
            (symbols, body) = rest.split_at_checked(counts.iter().copied().map(usize::from).sum()).ok_or(Damaged)?;
            let class = if kind >> 4 == 0 { &mut self.averages } else { &mut self.details };
            *class.get_mut(usize::from(kind & 15)).ok_or(Damaged)? = Some(Huffman::new(counts, symbols)?);
        }
        Ok(())
    }
}

/// A component's part in a scan.
pub struct Member<'a> {
    pub component: usize,
    /// The codes for the first coefficient of a block, and for the others.
    pub averages: Option<&'a Huffman>,
    pub details: Option<&'a Huffman>,
    across: usize,
    down: usize,
}

pub struct Scan<'a> {
    pub members: Vec<Member<'a>>,
    pub pass: Pass,
    units: (usize, usize),
    /// Of a row of units, as a share of the picture's.
    row_height: f64,
    restart_interval: usize,
}

/// What carries over from block to block, until a restart marker.
pub struct Run<'a> {
    pub bits: Bits<'a>,
    pub averages: [i32; 3],
    pub empty_blocks: u32,
    /// Whether the copy draws on the present row.
    pub is_needed: bool,
}

impl<'a> Scan<'a> {
    pub fn new(header: &[u8], frame: &Frame, tables: &'a Tables) -> Result<Self, Unreduced> {
        let [count, listed @ .., first, last, shifts] = header else { return Err(Damaged) };
        if *count == 0 || listed.len() != usize::from(*count) * 2 {
            return Err(Damaged);
        }
        let mut members = Vec::new();
        let mut unused = frame.components.iter().enumerate();
        for &[id, codes] in listed.as_chunks().0 {
            let (index, component) = unused.find(|(_, component)| component.id == id).ok_or(Damaged)?;
            let table = |class: &'a [Option<Huffman>], number: u8| class.get(usize::from(number))?.as_ref();
            let (across, down) = if *count == 1 { (1, 1) } else { (component.across, component.down) };
            let averages = table(&tables.averages, codes >> 4);
            members.push(Member {
                component: index,
                averages,
                details: table(&tables.details, codes & 15),
                across,
                down,
            });
        }
        let pass =
            Pass { first: (*first).into(), last: (*last).into(), shift: shifts & 15, is_refinement: shifts >> 4 != 0 };
        let is_band =
            if pass.first == 0 { pass.last == 0 } else { *count == 1 && (pass.first..64).contains(&pass.last) };
        if frame.is_progressive && (!is_band || pass.shift > 13) {
            return Err(Damaged);
        }
        let blocks = frame.blocks(frame.components[members[0].component]);
        let units = if *count == 1 { (blocks.0.ceil() as usize, blocks.1.ceil() as usize) } else { frame.units() };
        let row_height = members[0].down as f64 / blocks.1;
        Ok(Self { members, pass, units, row_height, restart_interval: tables.restart_interval })
    }

    /// Has `read` take each block off the data, given its place in blocks across and down. A JPEG has no checksum, but
    /// data that is cut or garbled seldom ends exactly with the last block.
    pub fn each_block(
        &self,
        mut coded: &[u8],
        bands: Option<&Bands>,
        control: &Control,
        mut read: impl FnMut(&mut Run, &Member, (usize, usize)) -> Result<(), Unreduced>,
    ) -> Attempt<()> {
        let (across, down) = self.units;
        let total = across * down;
        let interval = if self.restart_interval == 0 { total } else { self.restart_interval };
        let mut plain = Vec::with_capacity(coded.len());
        let mut is_needed = false;
        for (number, start) in (0..total).step_by(interval).enumerate() {
            let end = total.min(start + interval);
            let marker = unstuff(&mut coded, &mut plain);
            let mut run = Run { bits: Bits::new(&plain), averages: [0; 3], empty_blocks: 0, is_needed };
            let (mut x, mut y) = (start % across, start / across);
            for _ in start..end {
                if x == 0 {
                    control.checkpoint()?;
                    if run.bits.is_overrun() {
                        return Err(Damaged.into());
                    }
                    let top = y as f64 * self.row_height;
                    is_needed = bands.is_some_and(|bands| bands.need(top..top + self.row_height));
                    run.is_needed = is_needed;
                }
                for member in &self.members {
                    for row in y * member.down..(y + 1) * member.down {
                        for column in x * member.across..(x + 1) * member.across {
                            read(&mut run, member, (column, row))?;
                        }
                    }
                }
                (x, y) = if x + 1 == across { (0, y + 1) } else { (x + 1, y) };
            }
            let is_in_step = if end == total { coded.is_empty() } else { marker == Some((number % 8) as u8) };
            if !run.bits.is_used_up() || !is_in_step {
                return Err(Damaged.into());
            }
        }
        Ok(())
    }
}
