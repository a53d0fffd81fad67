//! Where a stream of bytes lies in a volume: a file's data, its resource fork, an attribute, or a b-tree.

use std::ops::Range;

use crate::disk::{Extent, Input};

#[derive(Clone, Default)]
pub struct Fork {
    /// As it is declared. In a damaged volume the extents may be shorter.
    pub len: u64,
    extents: Vec<Extent>,
    /// Where in the fork each extent ends.
    ends: Vec<u64>,
}

impl Fork {
    /// The extents are of whole blocks, and are cut to `len`.
    pub fn new(len: u64, whole: impl IntoIterator<Item = Extent>) -> Self {
        let mut fork = Self { len, ..Self::default() };
        let mut end = 0;
        for extent in whole {
            let taken = extent.len().min(len - end);
            if end == len {
                break;
            } else if taken > 0 {
                end += taken;
                fork.extents.push(part_of(extent, 0, taken));
                fork.ends.push(end);
            }
        }
        fork.extents.shrink_to_fit();
        fork.ends.shrink_to_fit();
        fork
    }

    pub fn at(start: u64, len: u64) -> Self {
        Self::new(len, [Extent::At { start, len }])
    }

    pub fn slice(&self, range: Range<u64>) -> Self {
        let first = self.ends.partition_point(|end| *end <= range.start);
        let extents = self.extents[first..].iter().zip(&self.ends[first..]).map(|(extent, end)| {
            let len = extent.len().min(end - range.start);
            part_of(*extent, extent.len() - len, len)
        });
        Self::new(range.end - range.start, extents)
    }

    /// Where in the volume it begins.
    pub fn position(&self) -> Option<u64> {
        self.extents.iter().find_map(|extent| match extent {
            Extent::At { start, .. } => Some(*start),
            Extent::Zeros { .. } => None,
        })
    }

    pub fn hole_len(&self) -> u64 {
        self.extents.iter().filter(|extent| matches!(extent, Extent::Zeros { .. })).map(|hole| hole.len()).sum()
    }

    pub fn open(&self, volume: &Input) -> Input {
        volume.joined(self.extents.iter().copied())
    }
}

fn part_of(extent: Extent, offset: u64, len: u64) -> Extent {
    match extent {
        Extent::At { start, .. } => Extent::At { start: start.saturating_add(offset), len },
        Extent::Zeros { .. } => Extent::Zeros { len },
    }
}
