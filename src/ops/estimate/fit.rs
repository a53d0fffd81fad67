//! Says whether a draft will fit in a given size.

use super::{Estimate, Precision};
use crate::codec::Level;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fit {
    /// The fastest level that fits, with room for the estimate's error.
    At(Level),
    /// The smallest result fits, but by less than the estimate's error.
    Barely(Level),
    /// The largest sources, as many as would have to go.
    No { excess: u64, in_the_way: Vec<usize> },
}

impl Fit {
    /// `estimates` go from the fastest level to the slowest; `files` has each source's packed size.
    pub fn of(limit: u64, estimates: &[Estimate], files: &[u64]) -> Option<Self> {
        let margin = |estimate: &Estimate| match estimate.precision {
            Precision::Exact => 0,
            Precision::Close => estimate.packed / 50,
            Precision::Rough => estimate.packed / 10,
        };
        if let Some(fitting) = estimates.iter().find(|estimate| estimate.packed + margin(estimate) <= limit) {
            return Some(Self::At(fitting.level));
        }
        let smallest = estimates.iter().min_by_key(|estimate| estimate.packed)?;
        let Some(excess @ 1..) = smallest.packed.checked_sub(limit) else { return Some(Self::Barely(smallest.level)) };
        let mut in_the_way: Vec<_> = (0..files.len()).filter(|index| files[*index] > 0).collect();
        in_the_way.sort_by_key(|index| std::cmp::Reverse(files[*index]));
        let mut freed = 0;
        in_the_way.retain(|index| {
            let is_needed = freed < excess;
            freed += files[*index];
            is_needed
        });
        Some(Self::No { excess, in_the_way })
    }
}
