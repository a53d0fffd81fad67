//! Looks at and prepares the pixels of a PNG. With two or four channels, the last is alpha.

use crate::picture::resize::Pixels;

/// Whether the picture has flat areas and many upright strokes with hard edges, as text and drawings have. The hard
/// edges of stars and of dithering do not go on from row to row.
pub fn has_text(pixels: &Pixels) -> bool {
    /// A step between neighbours, out of 255, that counts as hard.
    const HARD: u8 = 96;
    /// One stroke's edge in this many pixels is a few lines of text on a screen.
    const PIXELS_PER_EDGE: u64 = 4000;
    /// Less than the height of a letter.
    const STROKE_ROWS: usize = 4;
    let channels = pixels.channels;
    let row_len = pixels.size.width as usize * channels;
    let (mut seen, mut flat, mut edges) = (0, 0, 0);
    for rows in pixels.bytes.chunks_exact(row_len * STROKE_ROWS) {
        for left in (0..row_len - channels).step_by(channels) {
            let step_in = |row: usize| step(&rows[row * row_len + left..][..2 * channels]);
            let top = step_in(0);
            seen += 1;
            flat += u64::from(top == 0);
            edges += u64::from(top >= HARD && (1..STROKE_ROWS).all(|row| step_in(row) >= HARD));
        }
    }
    flat > seen / 4 && edges > seen / PIXELS_PER_EDGE
}

/// The largest difference in colour between two pixels that follow each other. Only solid ones can differ much.
fn step(pair: &[u8]) -> u8 {
    let (left, right) = pair.split_at(pair.len() / 2);
    let colours = if left.len() < 3 { 1 } else { 3 };
    let step = left[..colours].iter().zip(right).map(|(left, right)| left.abs_diff(*right)).max().unwrap_or(0);
    let is_solid = left[colours..].iter().chain(&right[colours..]).all(|alpha| *alpha == u8::MAX);
    if is_solid { step } else { step.min(1) }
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
