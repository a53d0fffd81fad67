//! Says whether a draft will fit in a given size.

use super::Estimate;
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
        let margin = |estimate: &Estimate| estimate.precision.margin(estimate.packed);
        if let Some(fitting) = estimates.iter().find(|estimate| estimate.packed + margin(estimate) <= limit) {
            return Some(Self::At(fitting.level));
        }
        let smallest = estimates.iter().min_by_key(|estimate| estimate.packed)?;
        if smallest.packed <= limit {
            return Some(Self::Barely(smallest.level));
        }
        let excess = smallest.packed - limit;
        let mut by_size: Vec<_> = (0..files.len()).filter(|index| files[*index] > 0).collect();
        by_size.sort_by_key(|index| std::cmp::Reverse(files[*index]));
        let mut in_the_way = Vec::new();
        let mut freed = 0;
        for index in by_size {
            if freed >= excess {
                break;
            }
            freed += files[index];
            in_the_way.push(index);
        }
        Some(Self::No { excess, in_the_way })
    }
}
