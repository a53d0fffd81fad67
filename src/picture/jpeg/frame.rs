//! What the segments before the first scan say about the picture.

use super::segments::{self, Segment, segments};
use crate::model::limits;
use crate::model::picture::Unreduced::{self, Damaged};
use crate::picture::header::Size;

/// The steps of a quantiser, in zigzag order.
pub type Quantiser = [u16; 64];

#[derive(Clone, Copy)]
pub struct Component {
    pub id: u8,
    /// Its blocks in each unit of a scan that has several components.
    pub across: usize,
    pub down: usize,
    pub quantiser: usize,
}

/// T.81, B.2.2. The components are grey, or Y, Cb and Cr.
pub struct Frame {
    pub size: Size,
    pub is_progressive: bool,
    pub components: Vec<Component>,
    pub quantisers: [Option<Quantiser>; 4],
}

impl Frame {
    pub fn read(file: &[u8]) -> Result<Self, Unreduced> {
        let mut frame = None;
        let mut quantisers = [None; 4];
        let mut is_jfif = false;
        let mut adobe_transform = None;
        for segment in segments(file) {
            match segment.marker {
                segments::BASELINE..=segments::PROGRESSIVE if frame.is_none() => frame = Some(Self::parse(segment)?),
                // The other kinds of frame (table B.1).
                0xc3 | 0xc5..=0xcf => return Err(Unreduced::RareCoding),
                segments::QUANTISERS => read_quantisers(segment.body, &mut quantisers)?,
                segments::APP0 => is_jfif |= segment.body.starts_with(b"JFIF\0"),
                segments::APP14 if segment.body.starts_with(b"Adobe") => adobe_transform = segment.body.get(11),
                segments::SCAN => {
                    let frame = frame.ok_or(Damaged)?;
                    let has_rgb_ids = frame.components.iter().map(|component| component.id).eq(*b"RGB");
                    // As libjpeg decides it, and with it nearly every viewer.
                    let is_rgb = !is_jfif && adobe_transform.map_or(has_rgb_ids, |transform| *transform == 0);
                    if is_rgb && frame.components.len() == 3 {
                        return Err(Unreduced::RareCoding);
                    }
                    return Ok(Self { quantisers, ..frame });
                }
                _ => {}
            }
        }
        Err(Damaged)
    }

    fn parse(segment: Segment) -> Result<Self, Unreduced> {
        let (&[bits, high, low, wide, narrow, count], rest) = segment.body.split_first_chunk().ok_or(Damaged)?;
        let size =
            Size { width: u16::from_be_bytes([wide, narrow]).into(), height: u16::from_be_bytes([high, low]).into() };
        if size.pixels() == 0 || rest.len() != usize::from(count) * 3 {
            return Err(Damaged);
        }
        if size.pixels() > limits::JPEG_PIXELS {
            return Err(Unreduced::TooLarge);
        }
        if bits != 8 || !matches!(count, 1 | 3) {
            return Err(Unreduced::RareCoding);
        }
        let mut components = Vec::new();
        for &[id, sampling, quantiser] in rest.as_chunks().0 {
            // Sampling is relative, and so means nothing for a single component (A.2.2).
            let sampling = if count == 1 { 0x11 } else { usize::from(sampling) };
            let component = Component { id, across: sampling >> 4, down: sampling & 15, quantiser: quantiser.into() };
            if !(1..=4).contains(&component.across) || !(1..=4).contains(&component.down) || quantiser > 3 {
                return Err(Damaged);
            }
            components.push(component);
        }
        Ok(Self { size, is_progressive: segment.marker == segments::PROGRESSIVE, components, quantisers: [None; 4] })
    }

    /// The most blocks that a component has in a unit, across and down.
    fn finest(&self) -> (usize, usize) {
        self.components.iter().fold((1, 1), |(across, down), next| (next.across.max(across), next.down.max(down)))
    }

    /// The units of a scan that has several components, across and down.
    pub fn units(&self) -> (usize, usize) {
        let (across, down) = self.finest();
        ((self.size.width as usize).div_ceil(8 * across), (self.size.height as usize).div_ceil(8 * down))
    }

    /// How many blocks of a component the picture covers, across and down. The last ones count in part.
    pub fn blocks(&self, component: Component) -> (f64, f64) {
        let (across, down) = self.finest();
        let share = |side: u32, own: usize, finest: usize| f64::from(side) * own as f64 / (8 * finest) as f64;
        (share(self.size.width, component.across, across), share(self.size.height, component.down, down))
    }
}

/// B.2.4.1.
pub fn read_quantisers(mut body: &[u8], quantisers: &mut [Option<Quantiser>; 4]) -> Result<(), Unreduced> {
    while let Some((&kind, rest)) = body.split_first() {
        let width = if kind >> 4 == 0 { 1 } else { 2 };
        let steps;
        (steps, body) = rest.split_at_checked(64 * width).ok_or(Damaged)?;
        let step =
            |index: usize| steps[index * width..][..width].iter().fold(0, |high, low| high << 8 | u16::from(*low));
        *quantisers.get_mut(usize::from(kind & 15)).ok_or(Damaged)? = Some(std::array::from_fn(step));
    }
    Ok(())
}
