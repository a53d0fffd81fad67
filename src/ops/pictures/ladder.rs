//! All the reductions that a search may choose, in one order: each rung has the size and the quality of the one
//! below, or more.

use crate::model::picture::Reduction;

/// A larger copy would take too much memory, so from there on only the quality rises.
const LONGEST_SIDE: u32 = 6144;
/// The rungs between these are evenly spaced.
const LANDINGS: [Reduction; 7] = [
    Reduction { long_side: 320, quality: 55 },
    Reduction { long_side: 1024, quality: 70 },
    Reduction::SMALL,
    Reduction::MEDIUM,
    Reduction::LARGE,
    Reduction { long_side: LONGEST_SIDE, quality: 88 },
    Reduction { long_side: LONGEST_SIDE, quality: 100 },
];

/// From the smallest up.
pub fn rungs() -> Vec<Reduction> {
    const PIXELS_APART: u32 = 16;
    let mut rungs = vec![LANDINGS[0]];
    for [low, high] in LANDINGS.array_windows() {
        let sides = (high.long_side - low.long_side) / PIXELS_APART;
        let qualities = u32::from(high.quality - low.quality);
        let steps = sides.max(qualities);
        rungs.extend((1..=steps).map(|step| Reduction {
            long_side: low.long_side + sides * step / steps * PIXELS_APART,
            quality: low.quality + (qualities * step / steps) as u8,
        }));
    }
    rungs
}
