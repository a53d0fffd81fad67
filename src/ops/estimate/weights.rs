//! Shares an archive's size out among its items, so that the size of any choice of them can be told.

use std::collections::HashMap;

use super::{Estimate, Verdict};
use crate::codec::Level;
use crate::disk::Source;
use crate::format::{Joining, Recipe};
use crate::model::entry::{Kind, split_name};
use crate::model::error::Result;

/// An item is a source with nothing in it: a file, a link or an empty folder. All go by their numbers as sources.
#[derive(Clone)]
pub struct Weights {
    pub items: Vec<usize>,
    pub(super) parents: Vec<Option<usize>>,
    content: Vec<u64>,
    /// A folder's first item carries that folder's header too.
    headers: Vec<u64>,
    /// What an archive takes even if it is empty.
    frame: u64,
    /// The estimate for all the items. Their own figures add up to more if they are copies of each other.
    pub whole: u64,
    /// The headers of the folders above an item, where that is most. Each archive that holds the item repeats them.
    pub(super) longest_chain: u64,
}

impl Weights {
    /// `files` and `estimate` are the estimator's figures for these sources and this recipe.
    pub fn of(sources: &[Source], recipe: &Recipe, files: &[u64], estimate: &Estimate) -> Result<Self> {
        let sizing = recipe.sizing()?;
        let mut content = files.to_vec();
        let frame;
        let mut headers: Vec<_>;
        if let Joining::Together(wrapping) = sizing.joining() {
            let end_len = if recipe.level == Level::Store { wrapping.end_len } else { 0 };
            frame = sizing.archive_len(&[], &[end_len as u64]);
            let around = |Source { entry, .. }: &Source| {
                let len = (wrapping.header)(entry).len() + (wrapping.padding_len)(entry.size.unwrap_or(0));
                len.max(entry.path.len()) as u64
            };
            headers = sources.iter().map(around).collect();
            // A copy takes its full size once it is parted from its original, so any of them may.
            let total = if gains_from_copies(estimate.packed, sources, files) {
                files.iter().sum()
            } else {
                estimate.packed.saturating_sub(frame)
            };
            share_out(total, sources, &mut content, &mut headers);
        } else {
            frame = sizing.archive_len(&[], &[]);
            let header = |source| sizing.archive_len(std::slice::from_ref(source), &[0]).saturating_sub(frame);
            headers = sources.iter().map(header).collect();
        }
        let parents = parents(sources);
        let mut chains = vec![0; sources.len()];
        let mut is_item = vec![true; sources.len()];
        let own_headers = headers.clone();
        for (index, parent) in parents.iter().enumerate() {
            let Some(parent) = *parent else { continue };
            chains[index] = chains[parent] + own_headers[parent];
            headers[index] += std::mem::take(&mut headers[parent]);
            is_item[parent] = false;
        }
        let items = (0..sources.len()).filter(|index| is_item[*index]).collect();
        let longest_chain = chains.into_iter().max().unwrap_or(0);
        Ok(Self { items, parents, content, headers, frame, whole: estimate.packed, longest_chain })
    }

    pub fn of_item(&self, item: usize) -> u64 {
        (self.content[item] + self.headers[item]).max(1)
    }

    /// Of an archive that holds these items.
    pub fn archive_len(&self, items: &[usize]) -> u64 {
        self.frame + items.iter().map(|item| self.of_item(*item)).sum::<u64>()
    }

    /// What an archive of all items takes besides the content of these.
    pub fn besides(&self, items: impl Iterator<Item = usize>) -> u64 {
        self.archive_len(&self.items).saturating_sub(items.map(|item| self.content[item]).sum())
    }

    pub fn set_content(&mut self, item: usize, packed: u64) {
        self.content[item] = packed;
    }

    /// Takes in that an archive of these items has this length. They never come to less.
    pub fn correct(&mut self, items: &[usize], len: u64) {
        let factor = len.saturating_sub(self.frame) as f64 / (self.archive_len(items) - self.frame) as f64;
        for &item in items {
            let weight = (self.of_item(item) as f64 * factor).ceil() as u64;
            self.headers[item] = self.headers[item].min(weight);
            self.content[item] = weight - self.headers[item];
        }
    }

    /// The items with the folders above them, in their order as sources.
    pub fn with_folders(&self, items: &[usize]) -> Vec<usize> {
        let mut all = std::collections::BTreeSet::new();
        for &item in items {
            let mut next = Some(item);
            while let Some(index) = next.filter(|index| all.insert(*index)) {
                next = self.parents[index];
            }
        }
        all.into_iter().collect()
    }
}

/// Large files gain little else from each other.
fn gains_from_copies(packed: u64, sources: &[Source], files: &[u64]) -> bool {
    const LARGE: u64 = 512 << 10;
    let alone: u64 = sources.iter().zip(files).filter(|(source, _)| source.size() >= LARGE).map(|(_, len)| len).sum();
    packed < alone - alone / 4
}

/// A folder comes before its content.
fn parents(sources: &[Source]) -> Vec<Option<usize>> {
    let mut folders = HashMap::new();
    let mut parents = Vec::with_capacity(sources.len());
    for (index, Source { entry, .. }) in sources.iter().enumerate() {
        parents.push(folders.get(split_name(&entry.path).0.trim_end_matches('/')).copied());
        if entry.kind == Kind::Dir {
            folders.insert(&*entry.path, index);
        }
    }
    parents
}

/// Makes the figures of files that are compressed together add up to `total`. What they gain from each other is
/// put down to those that shrink at all, unless it is more than those could give.
fn share_out(total: u64, sources: &[Source], content: &mut [u64], headers: &mut [u64]) {
    let scaled = |bytes: u64, to: u64, from: u64| (u128::from(bytes) * u128::from(to) / u128::from(from.max(1))) as u64;
    let all_content: u64 = content.iter().sum();
    let all_headers: u64 = headers.iter().sum();
    let left = total.saturating_sub(all_content);
    let for_headers = left.clamp(all_headers / 50, all_headers).min(total);
    for header in headers {
        *header = scaled(*header, for_headers, all_headers);
    }
    let for_content = total - for_headers;
    let is_dense = |source: &Source, packed| {
        Verdict::of(source.entry.size.unwrap_or(0), packed, 1) == Some(Verdict::AlreadyCompressed)
    };
    let dense: u64 = sources
        .iter()
        .zip(&*content)
        .filter(|(source, packed)| is_dense(source, **packed))
        .map(|(_, packed)| packed)
        .sum();
    let fixed = if dense < for_content && for_content < all_content { dense } else { 0 };
    for (source, packed) in sources.iter().zip(content) {
        if fixed == 0 || !is_dense(source, *packed) {
            *packed = scaled(*packed, for_content - fixed, all_content - fixed);
        }
    }
}
