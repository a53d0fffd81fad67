//! Finds the files that are like others, since a solid archive gains from them only where its window reaches.
//!
//! A 7z puts them side by side (`layout`). A tar cannot: GNU tar gives a folder its date and mode as soon as an entry
//! lies outside it, and bsdtar gives it its mode only if the folder comes before its content. So a tar keeps its
//! order, and gets a longer window where its codec has one (`far`).

mod far;
mod layout;
mod sketch;
mod versions;

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::hash::Hash;

pub use far::suited_compressor;
pub use layout::{Layout, is_out_of_reach};
use sketch::{BINS, Sketch};
use versions::Versions;

use crate::codec::lzma2::shared::REACH;
use crate::disk::Source;
use crate::disk::copies::{self, Identical};
use crate::model::error::Result;
use crate::runtime::parallel;
use crate::runtime::task::Task;

/// Files that share this many bins are alike. With fewer, a licence at the top would be enough.
const ALIKE: usize = BINS / 2;
/// The copies of a smaller file are quick to find by searching.
pub const LARGE_COPY: u64 = 32 << 10;
/// Past this many bytes, a version with few changes can pass for a copy. It is stored as well, but estimated too low.
const COMPARED_WHOLE: u64 = 1 << 30;

pub struct Likeness {
    /// For each source, the earlier one that it is most like.
    models: Vec<Option<usize>>,
    /// Those from [`LARGE_COPY`] up to [`REACH`].
    copies: Vec<Identical>,
    /// Of a file that has copies, only the first is among them.
    versions: Vec<Versions>,
}

impl Likeness {
    /// Reads the two ends of every file, and all of those that seem to be copies or versions of a large one. Names play no part.
    pub fn of(sources: &[Source], task: &Task) -> Result<Self> {
        let sketch = |source: &Source| task.control.checkpoint().map(|()| Sketch::of(source, &task.control));
        let sketches = parallel::map(task.threads, sources, || sketch)?;
        let mut search = Search { sources, sketches: &sketches, models: vec![None; sources.len()] };
        search.try_the_last_with_the_same(Some);
        for bin in 0..BINS {
            task.control.checkpoint()?;
            search.try_the_last_with_the_same(|sketch| sketch.bin(bin));
        }
        let mut models = search.models;
        let large = (0..sources.len()).filter(|index| (LARGE_COPY..=REACH).contains(&sources[*index].size()));
        let copies = copies::find(sources, large, COMPARED_WHOLE, task)?;
        for pair in copies.iter().flat_map(|group| group.windows(2)) {
            models[pair[1]] = Some(pair[0]);
        }
        let later_copies: HashSet<_> = copies.iter().flat_map(|group| &group[1..]).collect();
        let originals = (0..sources.len()).filter(|index| !later_copies.contains(index));
        let versions = versions::find(sources, &sketches, originals, task)?;
        for pair in versions.iter().flat_map(|run| run.windows(2)) {
            models[pair[1].source] = Some(pair[0].source);
        }
        Ok(Self { models, copies, versions })
    }

    pub fn size_with_a_model(&self, sources: &[Source]) -> u64 {
        sources.iter().zip(&self.models).filter(|(_, model)| model.is_some()).map(|(source, _)| source.size()).sum()
    }

    /// The copies and versions of large files, without the originals.
    pub fn repeats(&self) -> HashSet<usize> {
        let versions = self.versions.iter().flat_map(|run| &run[1..]).map(|version| version.source);
        self.copies.iter().flat_map(|group| &group[1..]).copied().chain(versions).collect()
    }

    /// What is left of it for a compressor that takes the sources in their order and looks this far back.
    pub fn within(&self, sources: &[Source], window: u64) -> Self {
        let offsets = offsets(sources.iter().map(Source::size));
        let is_near = |earlier: usize, later: usize| offsets[later] - offsets[earlier] <= window;
        let models = self.models.iter().enumerate().map(|(index, model)| model.filter(|model| is_near(*model, index)));
        let runs = self.copies.iter().flat_map(|group| group.chunk_by(|earlier, later| is_near(*earlier, *later)));
        let versions =
            self.versions.iter().flat_map(|run| run.chunk_by(|earlier, later| is_near(earlier.source, later.source)));
        Self { models: models.collect(), copies: of_several(runs), versions: of_several(versions) }
    }
}

fn of_several<'a, T: Clone + 'a>(runs: impl Iterator<Item = &'a [T]>) -> Vec<Vec<T>> {
    runs.filter(|run| run.len() > 1).map(Vec::from).collect()
}

/// Where each would begin if they lay end to end.
pub fn offsets(sizes: impl Iterator<Item = u64>) -> Vec<u64> {
    sizes.scan(0u64, |end, size| Some(std::mem::replace(end, end.saturating_add(size)))).collect()
}

struct Search<'a> {
    sources: &'a [Source],
    sketches: &'a [Option<Sketch>],
    models: Vec<Option<usize>>,
}

impl<'a> Search<'a> {
    /// Each file takes the last one before it with the same key for its model, if that is the best so far.
    fn try_the_last_with_the_same<K: Hash + Eq>(&mut self, key: impl Fn(&'a Sketch) -> Option<K>) {
        let mut last = HashMap::new();
        for (index, sketch) in self.sketches.iter().enumerate() {
            let Some(earlier) = sketch.as_ref().and_then(&key).and_then(|key| last.insert(key, index)) else {
                continue;
            };
            let best = self.models[index].and_then(|model| self.rank(index, model));
            if self.rank(index, earlier) > best {
                self.models[index] = Some(earlier);
            }
        }
    }

    /// `None` if the two are not alike.
    fn rank(&self, index: usize, model: usize) -> Option<(usize, Reverse<u64>, usize)> {
        let shared = self.sketches[index].as_ref()?.bins_shared_with(self.sketches[model].as_ref()?);
        let difference = self.sources[index].size().abs_diff(self.sources[model].size());
        (shared >= ALIKE).then_some((shared, Reverse(difference), model))
    }
}
