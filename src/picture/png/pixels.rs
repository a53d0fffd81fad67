//! Looks at and prepares the pixels of a PNG. With two or four channels, the last is alpha.

use crate::picture::resize::Pixels;

/// Whether the picture has flat areas and many hard edges, as text and drawings have and photos do not.
pub fn has_text(pixels: &Pixels) -> bool {
    /// A step between neighbours, out of 255, that counts as hard.
    const HARD: u8 = 96;
    /// One hard edge in this many pixels is a few lines of text on a screen.
    const PIXELS_PER_EDGE: u64 = 1500;
    /// Less than the height of a letter.
    const ROWS_APART: usize = 5;
    let channels = pixels.channels;
    let colours = if channels < 3 { 1 } else { 3 };
    let (mut seen, mut flat, mut hard) = (0, 0, 0);
    for row in pixels.bytes.chunks(pixels.size.width as usize * channels).step_by(ROWS_APART) {
        for (left, right) in row.chunks_exact(channels).zip(row[channels..].chunks_exact(channels)) {
            let step = left[..colours].iter().zip(right).map(|(left, right)| left.abs_diff(*right)).max().unwrap_or(0);
            let is_solid = left[colours..].iter().chain(&right[colours..]).all(|alpha| *alpha == u8::MAX);
            seen += 1;
            flat += u64::from(step == 0);
            hard += u64::from(step >= HARD && is_solid);
        }
    }
    flat > seen / 4 && hard > seen / PIXELS_PER_EDGE
}

/// Weighs colours by their alpha, so that those of invisible pixels do not bleed into visible ones.
pub fn multiply_alpha(bytes: &mut [u8], channels: usize) {
    change_colours(bytes, channels, |colour, alpha| (colour * alpha + 127) / 255);
}

pub fn divide_by_alpha(bytes: &mut [u8], channels: usize) {
    change_colours(bytes, channels, |colour, alpha| {
        (colour * 255 + alpha / 2).checked_div(alpha).unwrap_or(0).min(255)
    });
}

fn change_colours(bytes: &mut [u8], channels: usize, change: impl Fn(u32, u32) -> u32) {
    if !matches!(channels, 2 | 4) {
        return;
    }
    for pixel in bytes.chunks_exact_mut(channels) {
        if let [colours @ .., alpha] = pixel
            && *alpha != u8::MAX
        {
            for colour in colours {
                *colour = change((*colour).into(), (*alpha).into()) as u8;
            }
        }
    }
}
