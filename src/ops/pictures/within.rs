//! Finds the largest size and quality at which the pictures keep within a budget of bytes.

use super::album::Album;
use super::copies::{Copies, Fate, Version};
use super::forecast::Forecast;
use super::ladder;
use crate::disk::Source;
use crate::model::error::Result;
use crate::model::picture::{Location, Reduction, Unreduced};
use crate::runtime::task::Task;

/// The share of the budget to aim at, so that a small error does not cost another try.
const AIM: f64 = 0.96;
/// A result that uses this share is not worth another try.
const ENOUGH: f64 = 0.8;
/// After this many tries, a result that fits is taken.
const TRIES: usize = 4;
/// How often samples are taken before a forecast is trusted.
const SAMPLINGS: usize = 3;

impl Album {
    /// The place of the highest rung that is predicted to fit.
    fn highest(&self, rungs: &[Reduction], forecast: &Forecast, budget: f64) -> Option<usize> {
        rungs.partition_point(|rung| forecast.total(self, *rung) as f64 <= budget).checked_sub(1)
    }

    /// Samples where the last forecast points, until that changes little.
    fn search(&self, sources: &[Source], rungs: &[Reduction], budget: u64, task: &Task) -> Result<(usize, Forecast)> {
        const CLOSE: f64 = 0.25;
        let aim = budget as f64 * AIM;
        let mut forecast = Forecast::uncorrected(self);
        let mut place = self.highest(rungs, &forecast, aim).unwrap_or(0);
        for _ in 0..SAMPLINGS {
            let sampled = rungs[place];
            forecast = Forecast::sampled(self, sources, sampled, task)?;
            place = self.highest(rungs, &forecast, aim).unwrap_or(0);
            let change = forecast.total(self, rungs[place]) as f64 / forecast.total(self, sampled).max(1) as f64;
            if (change - 1.0).abs() < CLOSE {
                break;
            }
        }
        Ok((place, forecast))
    }

    /// By samples. `None` if not even the smallest copies would do.
    pub fn largest_within(&self, sources: &[Source], budget: u64, task: &Task) -> Result<Option<Reduction>> {
        let rungs = ladder::rungs();
        let (mut place, _) = self.search(sources, &rungs, budget, task)?;
        // The answer must agree with an estimate for it.
        loop {
            let forecast = Forecast::sampled(self, sources, rungs[place], task)?;
            if forecast.total(self, rungs[place]) <= budget {
                return Ok(Some(rungs[place]));
            }
            if place == 0 {
                return Ok(None);
            }
            place = self.highest(&rungs[..place], &forecast, budget as f64 * AIM).unwrap_or(0);
        }
    }

    /// Goes by the real lengths. If no copies are small enough, these are the smallest.
    pub fn reduce_within(&self, sources: &[Source], budget: u64, location: Location, task: &Task) -> Result<Copies> {
        let rungs = ladder::rungs();
        let (mut place, mut forecast) = self.search(sources, &rungs, budget, task)?;
        let mut untried = 0..rungs.len();
        let mut aim = budget as f64 * AIM;
        let mut best = None;
        let mut tries = 0;
        loop {
            let fates = self.make(sources, rungs[place], location, task)?;
            let total = self.total(&fates);
            tries += 1;
            forecast.learn(self, &fates, rungs[place]);
            if total <= budget {
                untried.start = place + 1;
            } else {
                untried.end = place;
                aim *= AIM;
            }
            if total <= budget || place == 0 {
                best = Some((rungs[place], fates));
            }
            let is_last = untried.is_empty() || tries >= TRIES;
            let is_enough = |fates: &[Fate]| self.total(fates) as f64 >= budget as f64 * ENOUGH;
            if let Some((reduction, mut fates)) = best.take_if(|(_, fates)| is_last || is_enough(fates)) {
                if !is_enough(&fates) {
                    self.restore_originals(&mut fates, budget);
                }
                return self.with_fates(sources, fates, reduction, location, task);
            }
            place = untried.start + self.highest(&rungs[untried.clone()], &forecast, aim).unwrap_or(0);
        }
    }

    fn total(&self, fates: &[Fate]) -> u64 {
        fates.iter().zip(&self.pictures).map(|(fate, picture)| fate.len(picture)).sum()
    }

    /// Where even the best copies leave much room, some pictures need none.
    fn restore_originals(&self, fates: &mut [Fate], budget: u64) {
        let mut room = budget.saturating_sub(self.total(fates));
        for (fate, picture) in fates.iter_mut().zip(&self.pictures) {
            let growth = picture.len - fate.len(picture);
            if (1..=room).contains(&growth) && !fate.has_location {
                room -= growth;
                fate.version = Version::Original(Unreduced::NotNeeded);
            }
        }
    }
}
