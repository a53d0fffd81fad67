//! Turns the blocks of one component into pixels, at no more than the size that the copy needs.
//!
//! The lowest n × n coefficients of a block, put through an inverse cosine transform of n points, give the block at n
//! eighths of its size. The transform along the rows is summed up as the coefficients arrive, since most are zero.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::frame::Quantiser;
use crate::picture::header::Size;
use crate::picture::resize::Pixels;

/// For each coefficient, eight times its row plus its column (T.81, figure A.6).
const ZIGZAG: [u8; 64] = [
    0, 1, 8, 16, 9, 2, 3, 10, 17, 24, 32, 25, 18, 11, 4, 5, 12, 19, 26, 33, 40, 48, 41, 34, 27, 20, 13, 6, 7, 14, 21,
    28, 35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23, 30, 37, 44, 51, 58, 59, 52, 45, 38, 31, 39, 46, 53, 60, 61, 54,
    47, 55, 62, 63,
];

type Row = [f32; 8];

/// A block whose rows are transformed and whose columns are not.
#[derive(Default)]
pub struct Block([Row; 8]);

pub struct Plane {
    pub pixels: Pixels,
    /// Pixels along the side of a block.
    side: usize,
    /// The wave of each frequency (A.3.3).
    waves: [Row; 8],
    /// For each coefficient, its wave along a row times its step.
    weights: [Row; 64],
}

impl Plane {
    /// For a component of so many `blocks`, across and down, that is to be scaled to `target`.
    pub fn new(blocks: (f64, f64), target: Size, quantiser: &Quantiser) -> Self {
        /// With no room at all above the copy's size, the edges of the blocks could show in it.
        const ROOM: f64 = 1.05;
        let needed = (f64::from(target.width) / blocks.0).max(f64::from(target.height) / blocks.1);
        let side = ((needed * ROOM).ceil() as usize).clamp(1, 8);
        let mut waves = [[0.0; 8]; 8];
        for (frequency, wave) in waves.iter_mut().enumerate().take(side) {
            let height = if frequency == 0 { FRAC_1_SQRT_2 / 2.0 } else { 0.5 };
            *wave = std::array::from_fn(|x| {
                (height * (((2 * x + 1) * frequency) as f64 * PI / (2 * side) as f64).cos()) as f32
            });
        }
        let weight =
            |index: usize| waves[usize::from(ZIGZAG[index] % 8)].map(|wave| wave * f32::from(quantiser[index]));
        let extent = (blocks.0 * side as f64, blocks.1 * side as f64);
        let size = Size { width: extent.0.ceil() as u32, height: extent.1.ceil() as u32 };
        let pixels = Pixels { bytes: vec![0; size.pixels() as usize], size, channels: 1, extent };
        Self { pixels, side, waves, weights: std::array::from_fn(weight) }
    }

    /// How many coefficients, from the first, hold all that make a difference at this size.
    pub fn coefficients_needed(&self) -> usize {
        let is_needed = |place: &u8| usize::from(place / 8) < self.side && usize::from(place % 8) < self.side;
        ZIGZAG.iter().rposition(is_needed).unwrap_or(0) + 1
    }

    /// As a share of the picture's height.
    pub fn block_height(&self) -> f64 {
        self.side as f64 / self.pixels.extent.1
    }

    #[inline(always)]
    pub fn add(&self, block: &mut Block, index: usize, value: i32) {
        let row = &mut block.0[usize::from(ZIGZAG[index] / 8 % 8)];
        *row = plus(*row, self.weights[index], value as f32);
    }

    /// `place` is in blocks, across and down.
    pub fn draw(&mut self, block: &Block, place: (usize, usize)) {
        match self.side {
            1 => self.draw_at_side::<1>(block, place),
            2 => self.draw_at_side::<2>(block, place),
            3 => self.draw_at_side::<3>(block, place),
            4 => self.draw_at_side::<4>(block, place),
            5 => self.draw_at_side::<5>(block, place),
            6 => self.draw_at_side::<6>(block, place),
            7 => self.draw_at_side::<7>(block, place),
            _ => self.draw_at_side::<8>(block, place),
        }
    }

    fn draw_at_side<const SIDE: usize>(&mut self, block: &Block, (across, down): (usize, usize)) {
        /// Samples are coded less this (A.3.1).
        const MIDDLE: f32 = 128.0;
        let mut rows = [[0.0; 8]; SIDE];
        // Even waves are the same in a row and its mirror image, and odd ones are opposite.
        for y in 0..SIDE.div_ceil(2) {
            let mut sums = [[MIDDLE; 8], [0.0; 8]];
            for frequency in 0..SIDE {
                sums[frequency % 2] = plus(sums[frequency % 2], block.0[frequency], self.waves[frequency][y]);
            }
            rows[SIDE - 1 - y] = plus(sums[0], sums[1], -1.0);
            rows[y] = plus(sums[0], sums[1], 1.0);
        }
        let mut samples = [[0; 8]; SIDE];
        for (sample, value) in samples.as_flattened_mut().iter_mut().zip(rows.as_flattened()) {
            *sample = to_byte(*value);
        }
        let width = self.pixels.size.width as usize;
        let left = across * SIDE;
        let inside = width.saturating_sub(left);
        for (y, samples) in (down * SIDE..self.pixels.size.height as usize).zip(&samples) {
            let start = y * width + left;
            if inside >= SIDE {
                self.pixels.bytes[start..start + SIDE].copy_from_slice(&samples[..SIDE]);
            } else if inside > 0 {
                self.pixels.bytes[start..start + inside].copy_from_slice(&samples[..inside]);
            }
        }
    }
}

#[inline(always)]
fn plus(mut sum: Row, row: Row, factor: f32) -> Row {
    for x in 0..8 {
        sum[x] += row[x] * factor;
    }
    sum
}

/// Rounds and clamps in a way that compiles to vector instructions, which `as u8` does not.
#[inline(always)]
fn to_byte(value: f32) -> u8 {
    /// Numbers of this size have no bits for a fraction, so their lowest bits are the whole number.
    const NO_FRACTION: f32 = (1 << 23) as f32;
    (value.clamp(0.0, 255.0) + NO_FRACTION).to_bits() as u8
}
