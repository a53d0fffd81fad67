//! Stretches of an [`Input`], put together as another: a partition, or a file in a file system.

use std::ops::Range;

use super::input::{Input, View};
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    At { start: u64, len: u64 },
    Zeros { len: u64 },
}

impl Extent {
    pub fn len(self) -> u64 {
        match self {
            Self::At { len, .. } | Self::Zeros { len } => len,
        }
    }
}

struct Joined {
    source: Input,
    /// Each with the place in the whole where it ends.
    extents: Vec<(u64, Extent)>,
}

impl View for Joined {
    fn read_at(&self, buffer: &mut [u8], offset: u64, control: &Control) -> Result<usize> {
        let found = self.extents.get(self.extents.partition_point(|(end, _)| *end <= offset));
        let (end, extent) = *found.ok_or(Damage::CutShort)?;
        let left = end - offset;
        let len = left.min(buffer.len() as u64) as usize;
        match extent {
            Extent::At { start, len: whole } => {
                match self.source.read_at(&mut buffer[..len], start.saturating_add(whole - left), control)? {
                    0 => Err(Damage::CutShort.into()),
                    read => Ok(read),
                }
            }
            Extent::Zeros { .. } => {
                control.checkpoint()?;
                buffer[..len].fill(0);
                Ok(len)
            }
        }
    }
}

impl Input {
    /// These extents, one after another. Reading one that lies past the end fails as cut short.
    pub fn joined(&self, extents: impl IntoIterator<Item = Extent>) -> Self {
        let mut len = 0u64;
        let mut placed = Vec::new();
        for extent in extents {
            len = len.saturating_add(extent.len());
            placed.push((len, extent));
        }
        Self::from_view(Joined { source: self.clone(), extents: placed }, len)
    }

    /// As much of this range as there is.
    pub fn slice(&self, range: Range<u64>) -> Self {
        self.joined([Extent::At { start: range.start, len: range.end.min(self.len()).saturating_sub(range.start) }])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extents_and_holes_read_as_one_and_a_missing_one_is_a_cut() {
        let control = Control::default();
        let source = Input::from_memory(b"abcdef".into());
        let joined = source.joined([
            Extent::At { start: 4, len: 2 },
            Extent::Zeros { len: 0 },
            Extent::Zeros { len: 2 },
            Extent::At { start: 0, len: 3 },
            Extent::At { start: 5, len: 2 },
        ]);
        assert_eq!(joined.bytes(1, 7, &control).unwrap(), b"f\0\0abcf");
        assert_eq!(joined.bytes(7, 2, &control), Err(Damage::CutShort.into()));
        assert_eq!(source.slice(4..9).bytes(0, 9, &control).unwrap(), b"ef");
    }
}
