//! Tells from a few files whether a stream repeats itself from further back than its codec usually looks.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::sketch::Sketch;
use super::versions::{SMALLEST, close_sizes, have_a_common_middle};
use super::{ALIKE, LARGE_COPY, offsets};
use crate::codec::{Compressor, Level};
use crate::disk::Source;
use crate::model::entry::{Entry, split_name};
use crate::runtime::progress::Control;

/// The files at this many places in the stream are looked at.
const PLACES: u64 = 128;
/// The longer window takes time and memory on both sides, which repeats at fewer places are not worth.
const WORTHWHILE: usize = 8;
/// This many of the largest files are compared with each other without any clue.
const LARGEST: usize = 128;
/// At most this many pairs of files are compared in the middle, which takes several reads.
const CLOSER_LOOKS: usize = 256;
/// Any window reaches this far.
const NEAR: u64 = 512 << 10;

/// What makes an earlier file worth comparing with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Clue<'a> {
    Size(u64),
    Name(&'a str),
    NameAndSize(&'a str, u64),
    /// The name with the two folders above it.
    EndOfPath(&'a str),
}

fn size(entry: &Entry) -> u64 {
    entry.size.unwrap_or(0)
}

fn clues(entry: &Entry) -> [Clue<'_>; 4] {
    let name = split_name(&entry.path).1;
    let end = entry.path.rmatch_indices('/').nth(2).map_or(&*entry.path, |(at, _)| &entry.path[at..]);
    [Clue::NameAndSize(name, size(entry)), Clue::EndOfPath(end), Clue::Name(name), Clue::Size(size(entry))]
}

/// `usual`, or its form with a longer window if these entries gain from that. `sources` has their content, or is empty,
/// and then names and sizes must do.
pub fn suited_compressor<'e>(
    usual: &'static dyn Compressor,
    entries: impl Iterator<Item = &'e Entry>,
    sources: &[Source],
    control: &Control,
) -> &'static dyn Compressor {
    let Some(longer) = usual.with_longer_window() else { return usual };
    let window = longer.packer().profile(Level::Normal).window;
    let entries: Vec<_> = entries.collect();
    let offsets = offsets(entries.iter().map(|entry| size(entry)));
    let total = offsets.last().zip(entries.last()).map_or(0, |(offset, entry)| offset.saturating_add(size(entry)));
    if total <= NEAR {
        return usual;
    }
    // For each file that is looked at, at how many of the places it lies.
    let mut weights = HashMap::<usize, usize>::new();
    for place in (0..PLACES).map(|number| total / (2 * PLACES) * (2 * number + 1)) {
        *weights.entry(offsets.partition_point(|offset| *offset <= place) - 1).or_default() += 1;
    }
    let mut sketches = HashMap::new();
    let mut sketch = |index: usize| *sketches.entry(index).or_insert_with(|| Sketch::of(&sources[index], control));
    let mut closer_looks = 0..CLOSER_LOOKS;
    let mut are_alike = |earlier: usize, later: usize| {
        if sources.is_empty() {
            return seem_alike(entries[earlier], entries[later]);
        }
        let Some((one, other)) = sketch(earlier).zip(sketch(later)) else { return false };
        match one.bins_shared_with(&other) {
            ALIKE.. => true,
            0 if !close_sizes(size(entries[later])).contains(&size(entries[earlier])) => false,
            // A log that has grown keeps only one of its ends, and a film with new tags may keep neither.
            _ if size(entries[later]) >= SMALLEST && closer_looks.next().is_some() => {
                have_a_common_middle(&sources[earlier], &sources[later], control)
            }
            _ => false,
        }
    };
    let mut largest: Vec<_> = (0..entries.len()).filter(|index| size(entries[*index]) >= LARGE_COPY).collect();
    largest.sort_by_key(|index| Reverse(size(entries[*index])));
    largest.truncate(LARGEST);
    let mut last: HashMap<Clue, Option<usize>> =
        weights.keys().flat_map(|index| clues(entries[*index])).map(|clue| (clue, None)).collect();
    let mut repeats = 0;
    for (index, entry) in entries.iter().enumerate().filter(|(_, entry)| size(entry) > 0) {
        let mut earlier: Vec<_> =
            clues(entry).into_iter().filter_map(|clue| last.get_mut(&clue)?.replace(index)).collect();
        let Some(weight) = weights.get(&index) else { continue };
        if largest.contains(&index) {
            // The ends of two files say little about their middles if one is much longer.
            let is_of_like_size = |other: usize| size(entries[other]).abs_diff(size(entry)) <= size(entry) / 2;
            earlier.extend(largest.iter().filter(|other| **other < index && is_of_like_size(**other)));
        }
        earlier.retain(|earlier| (NEAR..=window).contains(&(offsets[index] - offsets[*earlier])));
        if earlier.into_iter().any(|earlier| are_alike(earlier, index)) {
            repeats += weight;
        }
        if repeats >= WORTHWHILE {
            return longer;
        }
    }
    usual
}

/// A wrong yes costs some time, and a wrong no may cost several times the size.
fn seem_alike(earlier: &Entry, later: &Entry) -> bool {
    let difference = size(earlier).abs_diff(size(later));
    let has_same_name = split_name(&earlier.path).1 == split_name(&later.path).1;
    let may_be_a_version = has_same_name || size(later) >= SMALLEST;
    (may_be_a_version && difference <= size(later) / 8) || (difference == 0 && size(later) >= LARGE_COPY)
}
