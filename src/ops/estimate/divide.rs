//! Divides items among the archives of a series.
//!
//! Packing the single items, the largest first, shows how few archives will do. Among the plans with no more than
//! that, the first choice keeps both the order and the folders, and the next keeps as many folders as it can. The
//! archives are then made about equal, which leaves each the most room for an error of the estimate.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::Weights;

/// For each archive, the sources that go into it with all that is in them.
type Plan = Vec<Vec<usize>>;

/// The items of each archive, in their order. One that is too large gets an archive to itself.
pub fn divide(weights: &Weights, items: &[usize], limit: u64) -> Vec<Vec<usize>> {
    let tree = Tree::of(weights, items);
    let room = limit.saturating_sub(weights.archive_len(&[]) + weights.longest_chain).max(1);
    let mut archives: Vec<_> = tree.plan(room).iter().map(|groups| tree.groups(groups, 0)).collect();
    for items in &mut archives {
        items.sort_unstable();
    }
    archives.sort_unstable();
    archives
}

struct Tree {
    tops: Vec<usize>,
    children: Vec<Vec<usize>>,
    /// Of each source with all that is in it.
    weights: Vec<u64>,
}

impl Tree {
    fn of(weights: &Weights, items: &[usize]) -> Self {
        let len = weights.parents.len();
        let mut tree = Self { tops: Vec::new(), children: vec![Vec::new(); len], weights: vec![0; len] };
        for &item in items {
            tree.weights[item] = weights.of_item(item);
        }
        let sources = weights.with_folders(items);
        for &source in &sources {
            match weights.parents[source] {
                Some(parent) => tree.children[parent].push(source),
                None => tree.tops.push(source),
            }
        }
        for &source in sources.iter().rev() {
            if let Some(parent) = weights.parents[source] {
                tree.weights[parent] += tree.weights[source];
            }
        }
        tree
    }

    /// These sources in their order, with each folder of more than `largest` replaced by what is in it.
    fn groups(&self, sources: &[usize], largest: u64) -> Vec<usize> {
        let mut groups = Vec::new();
        let mut waiting: Vec<_> = sources.iter().rev().copied().collect();
        while let Some(source) = waiting.pop() {
            if self.weights[source] <= largest || self.children[source].is_empty() {
                groups.push(source);
            } else {
                waiting.extend(self.children[source].iter().rev());
            }
        }
        groups
    }

    fn plan(&self, room: u64) -> Plan {
        let tightest = self.largest_first(&self.groups(&self.tops, 0), room);
        let count = tightest.len();
        let total: u64 = self.tops.iter().map(|top| self.weights[*top]).sum();
        let even = (total / count.max(1) as u64).min(room);
        let rooms = [4, 2, 1].map(|share| even + (room - even) / share);
        let evenest = |pack: &dyn Fn(u64) -> Plan| rooms.into_iter().map(pack).find(|plan| plan.len() <= count);

        let folders = self.groups(&self.tops, room);
        if let Some(plan) = evenest(&|room| self.in_order(&folders, room)) {
            return plan;
        }
        let kept = [1, 2, 4, 16]
            .into_iter()
            .find_map(|share| self.within_count(&self.groups(&folders, room / share), room, count));
        let plan = kept.unwrap_or(tightest);
        let groups = plan.concat();
        evenest(&|room| self.largest_first(&groups, room)).unwrap_or(plan)
    }

    fn in_order(&self, groups: &[usize], room: u64) -> Plan {
        let mut plan = Plan::new();
        let mut free = 0;
        for &group in groups {
            let weight = self.weights[group].min(room).max(1);
            match plan.last_mut() {
                Some(last) if weight <= free => last.push(group),
                _ => {
                    plan.push(vec![group]);
                    free = room.max(1);
                }
            }
            free -= weight;
        }
        plan
    }

    fn largest_first(&self, groups: &[usize], room: u64) -> Plan {
        let mut groups = groups.to_vec();
        groups.sort_by_key(|group| Reverse(self.weights[*group]));
        let mut filling = Filling { room: room.max(1), ..Filling::default() };
        for group in groups {
            while !filling.put(group, self.weights[group]) {
                filling.add_archive();
            }
        }
        filling.plan
    }

    /// Like [`Self::largest_first`], but a folder that finds no room in `count` archives is taken apart.
    fn within_count(&self, groups: &[usize], room: u64, count: usize) -> Option<Plan> {
        let by_weight = |group: &usize| (self.weights[*group], Reverse(*group));
        let mut waiting: BinaryHeap<_> = groups.iter().map(by_weight).collect();
        let mut filling = Filling { room, ..Filling::default() };
        while let Some((weight, Reverse(group))) = waiting.pop() {
            if filling.put(group, weight) {
                continue;
            }
            if filling.plan.len() < count {
                filling.add_archive();
                filling.put(group, weight);
            } else if self.children[group].is_empty() {
                return None;
            } else {
                waiting.extend(self.children[group].iter().map(by_weight));
            }
        }
        Some(filling.plan)
    }
}

#[derive(Default)]
struct Filling {
    plan: Plan,
    /// Of an empty archive.
    room: u64,
    /// What is free in each archive, with its number.
    free: BTreeSet<(u64, usize)>,
}

impl Filling {
    fn add_archive(&mut self) {
        self.free.insert((self.room, self.plan.len()));
        self.plan.push(Vec::new());
    }

    /// Into the fullest archive that has room. Says whether there is one.
    fn put(&mut self, group: usize, weight: u64) -> bool {
        let weight = weight.min(self.room);
        let Some(&(free, archive)) = self.free.range((weight, 0)..).next() else { return false };
        self.free.remove(&(free, archive));
        self.free.insert((free - weight, archive));
        self.plan[archive].push(group);
        true
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::codec::Level;
    use crate::disk::Source;
    use crate::format::{Format, Recipe};
    use crate::model::entry::Kind;
    use crate::ops::estimate::{Estimate, Precision};
    use crate::testing::noise;

    const UNIT: u64 = 1_000_000;

    /// Files by their path and size, into archives of a little over 100.
    fn divided(files: &[(&str, u64)]) -> Vec<Vec<String>> {
        let mut sources: Vec<Source> = Vec::new();
        for (path, size) in files {
            if let Some((folder, _)) = path.split_once('/')
                && !sources.iter().any(|source| *source.entry.path == *folder)
            {
                sources.push(Source::new_folder(folder));
            }
            let file = sources.push_mut(Source::new_folder(path));
            file.entry.kind = Kind::File;
            file.entry.size = Some(size * UNIT);
        }
        let sizes: Vec<_> = sources.iter().filter_map(|source| source.entry.size).collect();
        let estimate = Estimate { level: Level::Store, packed: 0, time: Duration::ZERO, precision: Precision::Exact };
        let weights = Weights::of(&sources, &Recipe::new(Format::default(), Level::Store), &sizes, &estimate).unwrap();
        let paths = |items: Vec<usize>| items.iter().map(|item| sources[*item].entry.path.to_string()).collect();
        divide(&weights, &weights.items, 100 * UNIT + UNIT / 2).into_iter().map(paths).collect()
    }

    #[test]
    fn the_order_is_kept_and_the_archives_are_even_where_that_costs_nothing() {
        let files = ["a", "b", "c", "d", "e", "f"].map(|name| (name, 20));
        assert_eq!(divided(&files), [["a", "b", "c"], ["d", "e", "f"]]);
    }

    #[test]
    fn folders_stay_together_unless_that_takes_another_archive() {
        let whole = [("a/1", 30), ("a/2", 30), ("b/1", 30), ("b/2", 30), ("c/1", 20), ("c/2", 15), ("d", 35)];
        assert_eq!(divided(&whole), [&["a/1", "a/2", "c/1", "c/2"][..], &["b/1", "b/2", "d"]]);
        let tight = [("a/1", 30), ("a/2", 31), ("b/1", 30), ("b/2", 31), ("c/1", 30), ("c/2", 30)];
        assert_eq!(divided(&tight), [["a/1", "a/2", "c/1"], ["b/1", "b/2", "c/2"]]);
    }

    #[test]
    fn a_file_that_is_too_large_is_alone() {
        assert_eq!(divided(&[("a", 1), ("b", 500), ("c", 1)]), [&["a", "c"][..], &["b"]]);
    }

    #[test]
    fn any_files_go_into_one_archive_each_with_few_to_spare() {
        for seed in 0..200 {
            let sizes: Vec<_> = noise(seed, 60).iter().map(|byte| u64::from(*byte) % (5 + seed % 45)).collect();
            let names: Vec<_> = (0..60).map(|number| format!("{:02}/{number:02}", number / (1 + seed % 9))).collect();
            let files: Vec<_> = names.iter().map(String::as_str).zip(sizes.iter().copied()).collect();
            let archives = divided(&files);
            let size_of = |name: &String| sizes[names.binary_search(name).unwrap()];
            assert!(archives.iter().all(|archive| archive.iter().map(size_of).sum::<u64>() <= 100), "{seed}");
            assert!(archives.len() as u64 <= sizes.iter().sum::<u64>().div_ceil(100) + 1, "{seed}");
            let mut all = archives.concat();
            all.sort();
            assert_eq!(all, names);
        }
    }
}
