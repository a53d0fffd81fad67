//! Finds the ways that would get an archive under a size limit.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::{Effort, Estimator, Precision, Weights, divide};
use crate::disk::Source;
use crate::format::{Format, Recipe};
use crate::model::entry::Kind;
use crate::model::error::Result;
use crate::model::limits::PARTS;
use crate::model::picture::{Pictures, Reduction};
use crate::model::remedy::{Remedy, Step};
use crate::ops::pictures::{Album, Copies};
use crate::runtime::task::Task;

/// An archive that is over its limit at every level.
pub struct Excess<'a> {
    pub sources: &'a [Source],
    pub recipe: &'a Recipe,
    pub limit: u64,
    /// At the recipe's level, which a series keeps.
    pub chosen: &'a Weights,
    /// At the level that gives the least.
    pub smallest: &'a Weights,
    pub precision: Precision,
    /// `None` if smaller pictures are not to be offered.
    pub album: Option<&'a Album>,
}

/// The bytes that the pictures may take in an archive of `limit`.
pub fn room_for_pictures(weights: &Weights, album: &Album, limit: u64) -> u64 {
    limit.saturating_sub(weights.besides(album.indices()))
}

/// What the pictures are expected to be reduced to. `None` if they stay as they are.
pub fn expected_reduction(
    sources: &[Source],
    album: &Album,
    pictures: Pictures,
    limit: Option<u64>,
    recipe: &Recipe,
    task: &Task,
) -> Result<Option<Reduction>> {
    let limit = match (pictures, limit) {
        (Pictures::Reduce(reduction), _) => return Ok(Some(reduction)),
        (Pictures::Fit, Some(limit)) if album.count() > 0 => limit,
        _ => return Ok(None),
    };
    let level = recipe.format.levels().last().copied().unwrap_or(recipe.level);
    let weights = Estimator::new(sources, Effort::Fine, task).weights(&Recipe { level, ..recipe.clone() })?;
    if weights.whole <= limit {
        return Ok(None);
    }
    Ok(reduction_to_fit(sources, &weights, album, limit, task)?.or(Some(Reduction::SMALL)))
}

/// `None` if the pictures cannot be made small enough.
fn reduction_to_fit(
    sources: &[Source],
    weights: &Weights,
    album: &Album,
    limit: u64,
    task: &Task,
) -> Result<Option<Reduction>> {
    let room = room_for_pictures(weights, album, limit - Precision::Close.margin(limit));
    if album.count() == 0 || room == 0 { Ok(None) } else { album.largest_within(sources, room, task) }
}

impl Excess<'_> {
    /// The least loss first. Two steps are combined only where one of them fails alone.
    pub fn remedies(&self, task: &Task) -> Result<Vec<Remedy>> {
        let series = self.series(self.chosen);
        let pictures = self.fit_pictures(self.smallest, task)?;
        let mut remedies = Vec::from_iter(self.other_format(task)?);
        remedies.extend(series.clone());
        remedies.extend(pictures.clone());
        if pictures.is_none() {
            remedies.extend(self.series_of_smaller_pictures(series.as_ref(), task)?);
        }
        let largest_files = self.files_to_leave_out(self.smallest, self.files_by_size());
        let spares_files = |files: &Vec<usize>| largest_files.as_ref().is_none_or(|all| files.len() < all.len());
        if series.is_none()
            && let Some(oversized) = self.oversized().filter(spares_files)
        {
            let series = self.series(&without(self.chosen, &oversized));
            remedies.extend(series.map(|series| preceded_by(self.leave_out(&oversized), series)));
        }
        if pictures.is_none()
            && let Some(others) = self.files_in_the_way_of_pictures(task)?.filter(spares_files)
        {
            let pictures = self.fit_pictures(&without(self.smallest, &others), task)?;
            remedies.extend(pictures.map(|pictures| preceded_by(self.leave_out(&others), pictures)));
        }
        if let Some(files) = &largest_files {
            let rest = without(self.smallest, files);
            remedies.push(Remedy { steps: vec![self.leave_out(files)], packed: rest.archive_len(&rest.items) });
        }
        remedies.extend(split(self.chosen.whole, self.limit));
        Ok(remedies)
    }

    /// The limit, less the error that the estimate may have.
    fn aim(&self) -> u64 {
        self.limit - self.precision.margin(self.limit)
    }

    /// Only formats that could keep a password are tried. They are also the ones that most people can open.
    fn other_format(&self, task: &Task) -> Result<Option<Remedy>> {
        let mut estimator = Estimator::new(self.sources, Effort::Rough, task);
        for format in Format::writable().filter(|format| format.takes_password() && *format != self.recipe.format) {
            let Some(&level) = format.levels().last() else { continue };
            let recipe = Recipe { format, level, ..self.recipe.clone() };
            let rough = estimator.archive(&recipe)?;
            if rough.packed > self.limit.saturating_add(self.limit / 4) && !estimator.overlooks_likeness(&rough)? {
                continue;
            }
            let fine = Estimator::new(self.sources, Effort::Fine, task).archive(&recipe)?;
            if fine.packed + fine.precision.margin(fine.packed) <= self.limit {
                return Ok(Some(Remedy { steps: vec![Step::Format(format.name())], packed: fine.packed }));
            }
        }
        Ok(None)
    }

    fn series(&self, weights: &Weights) -> Option<Remedy> {
        let series = series(weights, self.limit).filter(|_| !self.recipe.format.holds_one_file())?;
        (series.steps != [Step::Series(1)]).then_some(series)
    }

    fn fit_pictures(&self, weights: &Weights, task: &Task) -> Result<Option<Remedy>> {
        let Some(album) = self.album else { return Ok(None) };
        let Some(reduction) = reduction_to_fit(self.sources, weights, album, self.limit, task)? else {
            return Ok(None);
        };
        let copies = album.estimate(self.sources, reduction, task)?;
        let packed = with_copies(weights, &copies).archive_len(&weights.items);
        let works = packed <= self.limit && copies.reduced.pictures > 0;
        Ok(works.then(|| Remedy { steps: vec![Step::FitPictures(copies.reduced.reduction)], packed }))
    }

    /// Only if that takes fewer archives than the originals do.
    fn series_of_smaller_pictures(&self, plain: Option<&Remedy>, task: &Task) -> Result<Option<Remedy>> {
        let Some(album) = self.album.filter(|album| album.count() > 0) else { return Ok(None) };
        let count = |remedy: &Remedy| if let Step::Series(count) = remedy.steps[0] { count } else { 0 };
        let series = self.series(&with_copies(self.chosen, &album.estimate(self.sources, Reduction::MEDIUM, task)?));
        let fewer = series.filter(|series| plain.is_none_or(|plain| count(series) < count(plain)));
        Ok(fewer.map(|series| preceded_by(Step::ReducePictures(Reduction::MEDIUM), series)))
    }

    fn files_by_size(&self) -> Vec<usize> {
        let mut files = self.smallest.items.clone();
        files.retain(|item| self.sources[*item].entry.kind == Kind::File);
        files.sort_by_key(|file| Reverse(self.smallest.of_item(*file)));
        files
    }

    /// The files that are over the limit each by itself. `None` if that is none of them, or all.
    fn oversized(&self) -> Option<Vec<usize>> {
        let mut files = self.files_by_size();
        let all = files.len();
        files.retain(|file| self.chosen.archive_len(&[*file]) > self.limit);
        (1..all).contains(&files.len()).then_some(files)
    }

    /// The other files that leave no room even for small pictures.
    fn files_in_the_way_of_pictures(&self, task: &Task) -> Result<Option<Vec<usize>>> {
        let Some(album) = self.album.filter(|album| album.count() > 0) else { return Ok(None) };
        let pictures: HashSet<_> = album.indices().collect();
        let mut others = self.files_by_size();
        others.retain(|file| !pictures.contains(file));
        if others.is_empty() {
            return Ok(None);
        }
        // One picture at the end of the list lets all the others go.
        others.extend(album.indices().next());
        let copies = album.estimate(self.sources, Reduction::SMALL, task)?;
        Ok(self.files_to_leave_out(&with_copies(self.smallest, &copies), others))
    }

    fn leave_out(&self, files: &[usize]) -> Step {
        Step::LeaveOut(files.iter().map(|file| self.sources[*file].entry.path.clone()).collect())
    }

    /// The first of these files, as many as must go. `None` if that is all of them.
    fn files_to_leave_out(&self, weights: &Weights, mut files: Vec<usize>) -> Option<Vec<usize>> {
        let mut packed = weights.archive_len(&weights.items);
        for count in 1..files.len() {
            packed -= weights.of_item(files[count - 1]);
            if packed <= self.aim() {
                files.truncate(count);
                return Some(files);
            }
        }
        None
    }
}

/// `None` if an item is too large even alone, or there would be too many archives.
pub fn series(weights: &Weights, limit: u64) -> Option<Remedy> {
    series_for_each(weights, &[&weights.items], limit)
}

/// Like [`series`], with a series of its own for each group of items.
pub fn series_for_each(weights: &Weights, groups: &[&[usize]], limit: u64) -> Option<Remedy> {
    let mut lens = Vec::new();
    for items in groups {
        match weights.archive_len(items) {
            len if len <= limit && groups.len() > 1 => lens.push(len),
            _ => lens.extend(divide(weights, items, limit).iter().map(|items| weights.archive_len(items))),
        }
    }
    let packed = *lens.iter().max()?;
    (packed <= limit && lens.len() <= PARTS).then(|| Remedy { steps: vec![Step::Series(lens.len() as u64)], packed })
}

/// `weights` as they would be with smaller pictures.
pub fn with_copies(weights: &Weights, copies: &Copies) -> Weights {
    let mut weights = weights.clone();
    for (index, copy) in copies.sources.iter().enumerate().filter(|(_, source)| source.is_substitute()) {
        weights.set_content(index, copy.entry.size.unwrap_or(0));
    }
    weights
}

pub fn split(packed: u64, limit: u64) -> Option<Remedy> {
    let count = packed.div_ceil(limit).max(2);
    (count <= PARTS as u64).then(|| Remedy { steps: vec![Step::Split(count)], packed: limit })
}

fn preceded_by(step: Step, mut remedy: Remedy) -> Remedy {
    remedy.steps.insert(0, step);
    remedy
}

fn without(weights: &Weights, files: &[usize]) -> Weights {
    let gone: HashSet<_> = files.iter().collect();
    let mut weights = weights.clone();
    weights.items.retain(|item| !gone.contains(item));
    weights
}
