//! Finds the large files that are for the most part the same as an earlier one, such as a film with new tags.
//!
//! Three looks, each dearer than the last: their ends have something in common or their sizes are close, a piece from the
//! middle of one lies at about the same place in the other, and reading both shows that half of the shorter is shared.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Read};
use std::ops::{Range, RangeInclusive};

use super::sketch::{BINS, Sketch};
use crate::codec::lzma2::shared::{Matcher, REACH};
use crate::disk::Source;
use crate::model::error::Result;
use crate::runtime::parallel;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// A smaller file is within the reach of any level, and has too few segments.
pub const SMALLEST: u64 = 512 << 10;

/// Two or more files, each a version of the one before.
pub type Versions = Vec<Version>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Version {
    pub source: usize,
    /// The stretches that the one before lacks.
    pub changes: Vec<Range<u64>>,
}

/// Among the sources with these numbers, which are in order.
pub fn find(
    sources: &[Source],
    sketches: &[Option<Sketch>],
    among: impl Iterator<Item = usize>,
    task: &Task,
) -> Result<Vec<Versions>> {
    let large = among.filter(|index| (SMALLEST..=REACH).contains(&sources[*index].size()));
    let pairs = likely_pairs(sources, large.filter_map(|index| Some((index, sketches[index].as_ref()?))));
    let look = |&(earlier, later): &(usize, usize)| {
        task.control.checkpoint()?;
        Ok(have_a_common_middle(&sources[earlier], &sources[later], &task.control).then_some((earlier, later)))
    };
    let mut eldest = HashMap::new();
    let mut suspects = BTreeMap::new();
    for (earlier, later) in parallel::map(task.threads, &pairs, || look)?.into_iter().flatten() {
        let first = *eldest.get(&earlier).unwrap_or(&earlier);
        eldest.insert(later, first);
        suspects.entry(first).or_insert_with(|| vec![first]).push(later);
    }
    let suspects: Vec<_> = suspects.into_values().collect();
    let compare = |suspects: &Vec<usize>| compare(sources, suspects, &task.control);
    Ok(parallel::map(task.threads, &suspects, || compare)?.concat())
}

/// Each file with the earlier one that shares the most bins with it, or else with the one of the closest size.
fn likely_pairs<'a>(sources: &[Source], files: impl Iterator<Item = (usize, &'a Sketch)>) -> Vec<(usize, usize)> {
    let mut last_with_bin = HashMap::new();
    let mut last_with_size = BTreeMap::new();
    let mut pairs = Vec::new();
    for (index, sketch) in files {
        let size = sources[index].size();
        let with_a_bin = (0..BINS).filter_map(|bin| last_with_bin.insert((bin, sketch.bin(bin)?), (index, sketch)));
        let by_ends = with_a_bin.map(|(earlier, other)| (sketch.bins_shared_with(other), earlier)).max();
        let by_size = last_with_size.range(close_sizes(size)).min_by_key(|(other, _): &(&u64, _)| other.abs_diff(size));
        if let Some(earlier) = by_ends.map(|(_, earlier)| earlier).or(by_size.map(|(_, earlier)| *earlier)) {
            pairs.push((earlier, index));
        }
        last_with_size.insert(size, index);
    }
    pairs
}

/// How far a piece of a file of this size is looked for on either side of its place.
fn slack(size: u64) -> u64 {
    (size / 64).min(128 << 10)
}

/// The sizes that a file of this size may have with other tags at both its ends.
pub fn close_sizes(size: u64) -> RangeInclusive<u64> {
    size - slack(size)..=size.saturating_add(slack(size))
}

/// This sets aside the pictures of one camera, whose ends are alike, without reading them.
pub fn have_a_common_middle(earlier: &Source, later: &Source, control: &Control) -> bool {
    const PIECE: usize = 64;
    let slack = slack(later.size());
    let (read_earlier, read_later) = (earlier.sampler(control), later.sampler(control));
    let mut around = vec![0; 2 * slack as usize];
    (1..4).map(|quarter| later.size() / 4 * quarter).any(|place| {
        let mut piece = [0; PIECE];
        // Its place from the start is the same if the changes come after it, and that from the end if they come before.
        let mut places = vec![place, earlier.size().saturating_sub(later.size() - place)];
        places.dedup();
        read_later(&mut piece, place) == PIECE
            && places.into_iter().any(|place| {
                let len = read_earlier(&mut around, place.saturating_sub(slack));
                memchr::memmem::find(&around[..len], &piece).is_some()
            })
    })
}

/// The runs of `suspects` in which each shares enough with the one before.
fn compare(sources: &[Source], suspects: &[usize], control: &Control) -> Result<Vec<Versions>> {
    let mut matcher = Matcher::default();
    let mut runs: Vec<Versions> = Vec::new();
    for &source in suspects {
        let mut changes: Vec<Range<u64>> = Vec::new();
        let mut offset = 0;
        let mut shared = 0;
        matcher.add(&mut Whole { read: sources[source].sampler(control), offset: 0 }, |segment, distance| {
            let range = offset..offset + segment.len() as u64;
            offset = range.end;
            match changes.last_mut() {
                _ if distance.is_some() => shared += segment.len() as u64,
                Some(last) if last.end == range.start => last.end = range.end,
                _ => changes.push(range),
            }
            control.checkpoint()
        })?;
        let size = sources[source].size();
        let is_enough = |before: &Version| shared >= (size.min(sources[before.source].size()) / 2).max(size / 8);
        let version = Version { source, changes };
        match runs.last_mut() {
            Some(run) if run.last().is_some_and(is_enough) => run.push(version),
            _ => runs.push(vec![version]),
        }
    }
    runs.retain(|run| run.len() > 1);
    Ok(runs)
}

/// A source from its start, up to where it cannot be read.
struct Whole<F> {
    read: F,
    offset: u64,
}

impl<F: Fn(&mut [u8], u64) -> usize> Read for Whole<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = (self.read)(buffer, self.offset);
        self.offset += read as u64;
        Ok(read)
    }
}
