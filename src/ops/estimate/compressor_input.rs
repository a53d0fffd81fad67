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
    /// The size of the repeated content that is left out, since it takes next to no room.
    pub copied: u64,
    /// Each is a whole file, or what is new in a version of one.
    pieces: Vec<(&'a Source, Range<u64>)>,
    /// Where each piece ends in the joined stream.
    ends: Vec<u64>,
}

fn len_of(range: &Range<u64>) -> u64 {
    range.end - range.start
}

impl<'a> CompressorInput<'a> {
    pub fn new(all: &'a [Source], joining: Joining, layout: Layout) -> Self {
        let originals = layout.copies.iter().map(|group| &group[0]);
        let whole = layout.order.iter().chain(originals).map(|index| (&all[*index], 0..all[*index].size()));
        let changes = layout.changes.iter().map(|(index, change)| (&all[*index], change.clone()));
        let pieces: Vec<_> = whole.chain(changes).collect();
        let later: u64 = layout.copies.iter().flat_map(|group| &group[1..]).map(|index| all[*index].size()).sum();
        let copied = later.saturating_sub(layout.changes.iter().map(|(_, change)| len_of(change)).sum());
        let mut ends = Vec::new();
        let units = match joining {
            Joining::Apart => pieces.iter().map(|(_, range)| len_of(range)).collect(),
            Joining::Together(wrapping) => {
                let mut len = 0;
                for (source, range) in &pieces {
                    let around = (wrapping.header)(&source.entry).len() + (wrapping.padding_len)(len_of(range));
                    len += len_of(range) + around as u64;
                    ends.push(len);
                }
                vec![len + wrapping.end_len as u64]
            }
        };
        Self { joining, units, layout, copied, pieces, ends }
    }

    pub fn len(&self) -> u64 {
        self.units.iter().sum()
    }

    fn start(&self, piece: usize) -> u64 {
        piece.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    /// Where each change in a version begins. The compressor starts anew there.
    fn restarts(&self) -> &[u64] {
        let first = self.pieces.len() - self.layout.changes.len();
        if self.layout.changes.is_empty() { &[] } else { &self.ends[first - 1..self.pieces.len() - 1] }
    }

    /// These bytes of a single unit, cut wherever the compressor starts anew.
    pub fn cut_at_restarts<'d>(&self, mut offset: u64, mut data: &'d [u8]) -> Vec<&'d [u8]> {
        let restarts = self.restarts();
        let end = offset + data.len() as u64;
        let mut parts = Vec::new();
        for restart in &restarts[restarts.partition_point(|restart| *restart <= offset)..] {
            if *restart >= end {
                break;
            }
            let (part, rest) = data.split_at((restart - offset) as usize);
            parts.push(part);
            (offset, data) = (*restart, rest);
        }
        parts.push(data);
        parts
    }

    /// How a writer would cut a single unit: after `longest` bytes, before a family that would not fit, and before
    /// each change in a version.
    pub fn chunks(&self, longest: u64) -> Vec<Range<u64>> {
        let restarts = self.restarts();
        let families: Vec<_> =
            self.layout.families.iter().map(|family| self.start(family.start)..self.start(family.end)).collect();
        let total = self.len();
        let mut chunks = Vec::new();
        let mut start = 0;
        while start < total {
            let next_restart = restarts.get(restarts.partition_point(|restart| *restart <= start));
            let full = next_restart.map_or(total, |restart| *restart).min(start.saturating_add(longest));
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
        self.pieces.iter().filter(|(source, _)| source.entry.kind == Kind::File).count()
    }

    /// Fills a buffer from any offset of a unit. What cannot be read is zero.
    pub fn reader<'s>(&'s self, control: &'s Control) -> impl FnMut(usize, u64, &mut [u8]) + 's {
        let mut open = None;
        let mut read = move |index: usize, offset: u64, buffer: &mut [u8]| {
            if !buffer.is_empty() {
                open.take_if(|(last, _)| *last != index);
                let (source, range) = &self.pieces[index];
                let (_, sample) = open.get_or_insert_with(|| (index, source.sampler(control)));
                sample(buffer, range.start + offset);
            }
        };
        move |unit, offset, buffer| {
            buffer.fill(0);
            let Joining::Together(wrapping) = self.joining else { return read(unit, offset, buffer) };
            let end = offset + buffer.len() as u64;
            for index in self.ends.partition_point(|piece_end| *piece_end <= offset)..self.pieces.len() {
                let start = self.start(index);
                if start >= end {
                    break;
                }
                let (source, range) = &self.pieces[index];
                let header = (wrapping.header)(&source.entry);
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
                let (part, skipped) = overlap(start + header.len() as u64, len_of(range));
                read(index, skipped, &mut buffer[part]);
            }
        }
    }
}
