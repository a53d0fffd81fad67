//! The smaller copy of a JPEG. Its brightness and colour are scaled as they are stored, and never become RGB.

mod bits;
mod blocks;
mod decode;
mod frame;
mod metadata;
mod plane;
mod scan;
mod segments;

use fast_image_resize::Resizer;
use mozjpeg_rs::{Encoder, Preset};

use decode::decode;
use frame::Frame;
pub use metadata::has_location;

use super::failure::Attempt;
use super::header::{Coding, Header, Size};
use super::resize::{Bands, Pixels, Rows};
use crate::model::picture::{Location, Reduction, Unreduced};
use crate::runtime::progress::Control;

pub const MARK: &[u8] = b"\xff\xd8\xff";

pub fn header(head: &[u8]) -> Result<Header, Unreduced> {
    /// The low frequencies, which hold most of a picture's bits.
    const TELLING: usize = 21;
    let frame = Frame::read(head)?;
    let quantiser = frame.quantisers[frame.components[0].quantiser].ok_or(Unreduced::Damaged)?;
    let sum: f64 = quantiser[..TELLING].iter().map(|step| f64::from(*step).max(1.0)).sum();
    Ok(Header { coding: Coding::Jpeg { coarseness: sum / TELLING as f64 }, size: frame.size })
}

/// What [`header`] would say of a copy of this quality.
pub fn coarseness_at(quality: u8) -> f64 {
    /// The encoder's table scales with the quality, and is used as it is at 50.
    const AT_50: f64 = 25.0;
    let quality = f64::from(quality);
    let scale = if quality < 50.0 { 50.0 / quality } else { 2.0 - quality / 50.0 };
    (AT_50 * scale).max(1.0)
}

pub fn reduce(original: &[u8], reduction: Reduction, location: Location, control: &Control) -> Attempt<Vec<u8>> {
    let frame = Frame::read(original)?;
    let size = frame.size.after(reduction);
    let mut copy = encode(original, &frame, reduction, &Bands::new(size, Rows::All), control)?;
    // After the start of the file and the encoder's JFIF segment, which must come first.
    let jfif = segments::segments(&copy).next().filter(|first| first.marker == segments::APP0);
    let place = 2 + jfif.map_or(0, |jfif| 4 + jfif.body.len());
    copy.splice(place..place, metadata::for_copy(original, size, location));
    // Only a copy that can be read to its end stands in for the original.
    decode(&copy, &Frame::read(&copy)?, [Size { width: 1, height: 1 }; 3], None, control)?;
    Ok(copy)
}

pub fn len_from(original: &[u8], reduction: Reduction, rows: Rows, control: &Control) -> Attempt<u64> {
    let frame = Frame::read(original)?;
    let size = frame.size.after(reduction);
    let bands = Bands::new(size, rows);
    let sample = encode(original, &frame, reduction, &bands, control)?;
    let coded: usize = segments::segments(&sample).map(|segment| segment.coded.len()).sum();
    let around = sample.len() - coded + metadata::for_copy(original, size, Location::Remove).len();
    Ok(bands.extrapolate(coded) + around as u64)
}

/// Colour is kept at half the width and half the height.
fn encode(original: &[u8], frame: &Frame, reduction: Reduction, bands: &Bands, control: &Control) -> Attempt<Vec<u8>> {
    let size = frame.size.after(reduction);
    let colour = Size { width: size.width.div_ceil(2), height: size.height.div_ceil(2) };
    let decoded = decode(original, frame, [size, colour, colour], Some(bands), control)?;
    let mut planes = Vec::new();
    for (pixels, (to, rows_per_row)) in decoded.into_iter().zip([(size, 1), (colour, 2), (colour, 2)]) {
        planes.push(scale(&pixels, to, bands, rows_per_row, control)?);
    }
    let encoder = Encoder::new(Preset::BaselineFastest).quality(reduction.quality).optimize_huffman(true);
    let Size { width, height } = bands.size();
    let encoded = match &planes[..] {
        [brightness, blue, red] => encoder.encode_ycbcr_planar(brightness, blue, red, width, height),
        grey => encoder.encode_gray(&grey[0], width, height),
    };
    Ok(encoded.map_err(|_| Unreduced::TooLarge)?)
}

fn scale(pixels: &Pixels, to: Size, bands: &Bands, rows_per_row: u32, control: &Control) -> Attempt<Vec<u8>> {
    let mut resizer = Resizer::new();
    let mut scaled = Vec::with_capacity(to.width as usize * bands.size().height.div_ceil(rows_per_row) as usize);
    for band in &bands.ranges {
        control.checkpoint()?;
        scaled.extend(pixels.band(to, band.start / rows_per_row..band.end.div_ceil(rows_per_row), &mut resizer)?);
    }
    Ok(scaled)
}
