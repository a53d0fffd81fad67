//! Predicts the length of every copy from a few that are made in part.
//!
//! A formula guesses each length from the picture's header. Pictures that are alike form a group, one of which is
//! sampled, and the guesses for the group are corrected by as much as that one's was wrong. The number of groups
//! follows from a budget of work, not of time, so that the same pictures always get the same forecast.

use super::album::{Album, Picture};
use super::copies::{Copies, Fate, Version};
use super::one::read;
use crate::disk::{Source, Substitute};
use crate::model::error::Result;
use crate::model::picture::{Location, Reduction, Unreduced};
use crate::picture::{self, Coding, is_clearly_smaller};
use crate::runtime::parallel;
use crate::runtime::progress::lock;
use crate::runtime::task::Task;

/// In the units of [`work`]: about three seconds of one core.
const BUDGET: f64 = 200e6;
/// However large the pictures are. With fewer, one odd picture could spoil the total.
const FEWEST_GROUPS: f64 = 16.0;

/// For each of the album's pictures, its copy's length over the guess, or why it gets no copy at any size.
pub(super) struct Forecast(Vec<std::result::Result<f64, Unreduced>>);

/// The exponents are those that photos show on average.
fn guess(picture: &Picture, reduction: Reduction) -> f64 {
    let size = picture.header.size;
    let share_of_pixels = size.after(reduction).pixels() as f64 / size.pixels() as f64;
    let for_quality = match picture.header.coding {
        Coding::Jpeg { coarseness } => (coarseness / picture::coarseness_at(reduction.quality)).powf(0.6),
        Coding::Png => 1.0,
    };
    picture.len as f64 * share_of_pixels.powf(0.85) * for_quality
}

/// To sample a picture, in bytes of a JPEG that take as long.
fn work(picture: &Picture) -> f64 {
    let pixels_per_byte = if picture.header.coding == Coding::Png { 1.0 } else { 10.0 };
    picture.len as f64 + picture.header.size.pixels() as f64 / pixels_per_byte
}

/// Places among the pictures. Groups have about equal shares of the total, so a picture that dominates is alone.
fn groups(pictures: &[Picture]) -> Vec<Vec<usize>> {
    let weight = |place: usize| guess(&pictures[place], Reduction::MEDIUM).min(pictures[place].len as f64);
    let mut places: Vec<_> = (0..pictures.len()).collect();
    if pictures.iter().map(work).sum::<f64>() <= BUDGET {
        return places.into_iter().map(|place| vec![place]).collect();
    }
    let class = |place: usize| match pictures[place].header.coding {
        Coding::Jpeg { coarseness } => Some(coarseness.log(3.0) as u32),
        Coding::Png => None,
    };
    let density = |place: usize| pictures[place].len as f64 / pictures[place].header.size.pixels() as f64;
    places.sort_by(|a, b| class(*a).cmp(&class(*b)).then(density(*a).total_cmp(&density(*b))));

    let total: f64 = places.iter().map(|place| weight(*place)).sum();
    let typical_work = places.iter().map(|place| weight(*place) * work(&pictures[*place])).sum::<f64>() / total;
    let share = total / (BUDGET / typical_work).max(FEWEST_GROUPS);
    let mut filled = 0.0;
    let joins = |last: &usize, next: &usize| {
        filled += weight(*last);
        let joins = class(*last) == class(*next) && filled + weight(*next) / 2.0 < share;
        filled = if joins { filled } else { 0.0 };
        joins
    };
    places.chunk_by(joins).map(<[usize]>::to_vec).collect()
}

impl Forecast {
    /// The formula alone.
    pub fn uncorrected(album: &Album) -> Self {
        Self(vec![Ok(1.0); album.count()])
    }

    pub fn sampled(album: &Album, sources: &[Source], reduction: Reduction, task: &Task) -> Result<Self> {
        /// A picture that cannot be decoded says nothing about the others in its group.
        const TRIES: usize = 3;
        let correct = |group: &Vec<usize>| {
            let mut odd_ones = Vec::new();
            for &place in group[group.len() / 2..].iter().take(TRIES) {
                let picture = &album.pictures[place];
                match album.sample(picture, sources, reduction, task)? {
                    Ok(len) => return Ok((Ok(len as f64 / guess(picture, reduction)), odd_ones)),
                    Err(Unreduced::HasText) => return Ok((Err(Unreduced::HasText), odd_ones)),
                    Err(why) => odd_ones.push((place, why)),
                }
            }
            Ok((Ok(1.0), odd_ones))
        };
        let mut groups = groups(&album.pictures);
        groups.sort_by_key(|group| std::cmp::Reverse(album.pictures[group[0]].len));
        let corrections = parallel::map(album.threads(reduction, task), &groups, || correct)?;
        let mut forecast = Self::uncorrected(album);
        for (group, (correction, odd_ones)) in groups.iter().zip(corrections) {
            for &place in group {
                forecast.0[place] = correction;
            }
            for (place, why) in odd_ones {
                forecast.0[place] = Err(why);
            }
        }
        Ok(forecast)
    }

    /// Goes by the real copies from now on.
    pub fn learn(&mut self, album: &Album, fates: &[Fate], reduction: Reduction) {
        for ((correction, picture), fate) in self.0.iter_mut().zip(&album.pictures).zip(fates) {
            let real = fate.len(picture) as f64 / guess(picture, reduction);
            *correction = match fate.version {
                Version::Copy(_) => Ok(real),
                Version::Original(Unreduced::NotSmaller) => Ok(correction.unwrap_or(real).max(real)),
                Version::Original(why) => Err(why),
                Version::Unread => Err(Unreduced::Unread),
            };
        }
    }

    fn lens(&self, album: &Album, reduction: Reduction) -> impl Iterator<Item = std::result::Result<u64, Unreduced>> {
        self.0.iter().zip(&album.pictures).map(move |(correction, picture)| {
            let len = ((*correction)? * guess(picture, reduction)) as u64;
            if is_clearly_smaller(len, picture.len) { Ok(len) } else { Err(Unreduced::NotSmaller) }
        })
    }

    /// Of all the pictures, with those that stay as they are.
    pub fn total(&self, album: &Album, reduction: Reduction) -> u64 {
        self.lens(album, reduction).zip(&album.pictures).map(|(len, picture)| len.unwrap_or(picture.len)).sum()
    }
}

impl Album {
    /// The sources that this gives can be estimated, but not written.
    pub fn estimate(&self, sources: &[Source], reduction: Reduction, task: &Task) -> Result<Copies> {
        let forecast = Forecast::sampled(self, sources, reduction, task)?;
        let fate = |(len, number)| match len {
            Ok(len) => Fate { version: Version::Copy(Substitute::expected(len, number)), has_location: false },
            Err(why) => Fate { version: Version::Original(why), has_location: false },
        };
        let fates = forecast.lens(self, reduction).zip(0..).map(fate).collect();
        // Nothing is removed here, and so nothing is said about a location that remains.
        self.with_fates(sources, fates, reduction, Location::Keep, task)
    }

    fn sample(
        &self,
        picture: &Picture,
        sources: &[Source],
        reduction: Reduction,
        task: &Task,
    ) -> Result<std::result::Result<u64, Unreduced>> {
        let key = (picture.index, reduction);
        if let Some(known) = lock(&self.samples).get(&key) {
            return Ok(*known);
        }
        let Ok(original) = read(&sources[picture.index], task) else {
            return task.control.checkpoint().map(|()| Err(Unreduced::Unread));
        };
        let len = picture::predict(&original, reduction, &task.control)?;
        lock(&self.samples).insert(key, len);
        Ok(len)
    }
}
