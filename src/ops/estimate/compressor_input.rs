//! The bytes that a compressor would be given, readable at any place without building them all.

use crate::disk::Source;
use crate::format::Joining;
use crate::model::entry::Kind;
use crate::runtime::progress::Control;

/// A list of units, each compressed by itself: one for each source, or one for them all.
pub struct CompressorInput<'a> {
    pub joining: Joining,
    pub units: Vec<u64>,
    sources: &'a [Source],
    /// Where each source ends in the joined stream.
    ends: Vec<u64>,
}

fn size(source: &Source) -> u64 {
    source.entry.size.unwrap_or(0)
}

impl<'a> CompressorInput<'a> {
    pub fn new(sources: &'a [Source], joining: Joining) -> Self {
        let Joining::Together(wrapping) = joining else {
            return Self { joining, units: sources.iter().map(size).collect(), sources, ends: Vec::new() };
        };
        let mut len = 0;
        let mut ends = Vec::with_capacity(sources.len());
        for source in sources {
            let around = (wrapping.header)(&source.entry).len() + (wrapping.padding_len)(size(source));
            len += size(source) + around as u64;
            ends.push(len);
        }
        Self { joining, units: vec![len + wrapping.end_len as u64], sources, ends }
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
                let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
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
                let (part, skipped) = overlap(start + header.len() as u64, size(&self.sources[index]));
                read(index, skipped, &mut buffer[part]);
            }
        }
    }
}
