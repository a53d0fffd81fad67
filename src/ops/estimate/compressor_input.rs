//! The bytes that a compressor would be given, readable at any place without building them all.

use std::ops::Range;

use crate::disk::Source;
use crate::format::{Joining, Layout};
use crate::model::entry::Kind;
use crate::runtime::progress::Control;

/// A list of units, each compressed by itself: one for each source, or one for them all.
pub struct CompressorInput<'a> {
    pub joining: Joining,
    pub units: Vec<u64>,
    pub layout: Layout,
    /// The size of the copies that are left out, since they take next to no room.
    pub copied: u64,
    sources: Vec<&'a Source>,
    /// Where each source ends in the joined stream.
    ends: Vec<u64>,
}

impl<'a> CompressorInput<'a> {
    pub fn new(all: &'a [Source], joining: Joining, layout: Layout) -> Self {
        let originals = layout.copies.iter().map(|group| &group[0]);
        let sources: Vec<_> = layout.order.iter().chain(originals).map(|index| &all[*index]).collect();
        let copied = layout.copies.iter().flat_map(|group| &group[1..]).map(|index| all[*index].size()).sum();
        let mut ends = Vec::new();
        let units = match joining {
            Joining::Apart => sources.iter().map(|source| source.size()).collect(),
            Joining::Together(wrapping) => {
                let mut len = 0;
                for source in &sources {
                    let around = (wrapping.header)(&source.entry).len() + (wrapping.padding_len)(source.size());
                    len += source.size() + around as u64;
                    ends.push(len);
                }
                vec![len + wrapping.end_len as u64]
            }
        };
        Self { joining, units, layout, copied, sources, ends }
    }

    pub fn len(&self) -> u64 {
        self.units.iter().sum()
    }

    fn start(&self, source: usize) -> u64 {
        source.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    /// How a writer would cut a single unit: after `longest` bytes, or before a family that would not fit.
    pub fn chunks(&self, longest: u64) -> Vec<Range<u64>> {
        let families: Vec<_> =
            self.layout.families.iter().map(|family| self.start(family.start)..self.start(family.end)).collect();
        let total = self.len();
        let mut chunks = Vec::new();
        let mut start = 0;
        while start < total {
            let full = total.min(start.saturating_add(longest));
            let parted = families.get(families.partition_point(|family| family.end <= full));
            let end = match parted {
                Some(family) if family.start > start && family.end - family.start <= longest => family.start.min(full),
                _ => full,
            };
            chunks.push(start..end);
            start = end;
        }
        chunks
    }

    pub fn files(&self) -> usize {
        self.sources.iter().filter(|source| source.entry.kind == Kind::File).count()
    }

    /// Fills a buffer from any offset of a unit. What cannot be read is zero.
    pub fn reader<'s>(&'s self, control: &'s Control) -> impl FnMut(usize, u64, &mut [u8]) + 's {
        let mut open = None;
        let mut read = move |index: usize, offset: u64, buffer: &mut [u8]| {
            if !buffer.is_empty() {
                open.take_if(|(last, _)| *last != index);
                let (_, sample) = open.get_or_insert_with(|| (index, self.sources[index].sampler(control)));
                sample(buffer, offset);
            }
        };
        move |unit, offset, buffer| {
            buffer.fill(0);
            let Joining::Together(wrapping) = self.joining else { return read(unit, offset, buffer) };
            let end = offset + buffer.len() as u64;
            for index in self.ends.partition_point(|source_end| *source_end <= offset)..self.sources.len() {
                let start = self.start(index);
                if start >= end {
                    break;
                }
                let header = (wrapping.header)(&self.sources[index].entry);
                // The part of the buffer that a stretch of the stream covers, and how far into the stretch that is.
                let overlap = |from: u64, len: u64| {
                    let first = (from.clamp(offset, end) - offset) as usize;
                    let last = ((from + len).clamp(offset, end) - offset) as usize;
                    (first..last, offset.saturating_sub(from))
                };
                let (part, skipped) = overlap(start, header.len() as u64);
                for (to, from) in buffer[part].iter_mut().zip(header.iter().skip(skipped as usize)) {
                    *to = *from;
                }
                let (part, skipped) = overlap(start + header.len() as u64, self.sources[index].size());
                read(index, skipped, &mut buffer[part]);
            }
        }
    }
}
