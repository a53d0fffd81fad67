//! Scales pixels down, a band of rows at a time. That bounds the memory, lets a job stop between bands, and lets an
//! estimate leave most of them out.

use std::ops::Range;

use fast_image_resize::images::{TypedImage, TypedImageRef};
use fast_image_resize::pixels::{U8, U8x2, U8x3, U8x4};
use fast_image_resize::{PixelTrait, ResizeOptions, Resizer};

use super::failure::Attempt;
use super::header::Size;
use crate::model::picture::Unreduced;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rows {
    All,
    Sample,
}

/// Some rows of a copy. All bands but the last have a multiple of 16, which is the height of a JPEG's unit.
pub struct Bands {
    pub ranges: Vec<Range<u32>>,
    copy: Size,
}

impl Bands {
    pub fn new(copy: Size, rows: Rows) -> Self {
        /// A sample of a lower picture would have too few bands to stand for it.
        const LEAST_SAMPLED: u32 = 600;
        let is_sampled = rows == Rows::Sample && copy.height >= LEAST_SAMPLED;
        let (first, height, step) = if is_sampled { (48, 16, 112) } else { (0, 256, 256) };
        let ranges = (first..copy.height).step_by(step).map(|top| top..copy.height.min(top + height)).collect();
        Self { ranges, copy }
    }

    /// The size of the bands put together.
    pub fn size(&self) -> Size {
        Size { width: self.copy.width, height: self.ranges.iter().map(|band| band.end - band.start).sum() }
    }

    /// The length of the whole copy, if the bands take `len`.
    pub fn extrapolate(&self, len: usize) -> u64 {
        len as u64 * u64::from(self.copy.height) / u64::from(self.size().height)
    }

    /// Whether any band draws on this stretch of the picture, given as shares of its height.
    pub fn need(&self, stretch: Range<f64>) -> bool {
        /// The filter reaches three rows each way, and a row of colour counts as two.
        const REACH: f64 = 7.0;
        let height = f64::from(self.copy.height);
        let rows = stretch.start * height - REACH..stretch.end * height + REACH;
        self.ranges.iter().any(|band| f64::from(band.start) < rows.end && rows.start < f64::from(band.end))
    }
}

/// Rows of pixels, with a byte for each channel.
pub struct Pixels {
    pub bytes: Vec<u8>,
    pub size: Size,
    pub channels: usize,
    /// How much of the width and height the picture covers. It may end within the last pixel.
    pub extent: (f64, f64),
}

impl Pixels {
    pub fn new(bytes: Vec<u8>, size: Size, channels: usize) -> Self {
        Self { bytes, size, channels, extent: (size.width.into(), size.height.into()) }
    }

    /// With the filter that a copy gets. Alpha must have been multiplied in.
    pub fn scaled(&self, to: Size) -> Option<Self> {
        Some(Self::new(self.band(to, 0..to.height, &mut Resizer::new()).ok()?, to, self.channels))
    }

    /// These rows of the picture at size `to`. Alpha must have been multiplied in.
    pub(super) fn band(&self, to: Size, rows: Range<u32>, resizer: &mut Resizer) -> Attempt<Vec<u8>> {
        let row_len = to.width as usize * self.channels;
        if to == self.size {
            return Ok(self.bytes[rows.start as usize * row_len..rows.end as usize * row_len].to_vec());
        }
        let mut band = vec![0; rows.len() * row_len];
        let resize = match self.channels {
            1 => Self::resize::<U8>,
            2 => Self::resize::<U8x2>,
            3 => Self::resize::<U8x3>,
            _ => Self::resize::<U8x4>,
        };
        resize(self, to, rows, &mut band, resizer).ok_or(Unreduced::Damaged)?;
        Ok(band)
    }

    fn resize<P: PixelTrait>(&self, to: Size, rows: Range<u32>, band: &mut [u8], resizer: &mut Resizer) -> Option<()> {
        /// Keeps a rounding error from putting the last band's edge outside the picture.
        const INSET: f64 = 1e-9;
        let (width, height) = self.extent;
        let edge = |row: u32| (f64::from(row) * height / f64::from(to.height)).min(height - INSET);
        let top = edge(rows.start);
        let options = ResizeOptions::new().use_alpha(false).crop(0.0, top, width, edge(rows.end) - top);
        let whole = TypedImageRef::<P>::from_buffer(self.size.width, self.size.height, &self.bytes).ok()?;
        let mut band = TypedImage::<P>::from_buffer(to.width, rows.end - rows.start, band).ok()?;
        resizer.resize_typed(&whole, &mut band, &options).ok()
    }
}
