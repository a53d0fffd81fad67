//! Holds one archive to a size limit.
//!
//! Estimates only choose what to try. What counts is the length of the real archive, before it has a name. The
//! steps are a higher level and then, if the user allows it, smaller pictures.

use super::attempt::{self, at_level, ceiling, levels_from};
use super::size_of;
use crate::codec::Level;
use crate::disk::Source;
use crate::format::{Feed, Recipe};
use crate::model::error::{Cause, Error, Result};
use crate::model::picture::{Location, Pictures};
use crate::model::remedy::{Miss, Remedy};
use crate::ops::estimate::remedies::{Excess, room_for_pictures};
use crate::ops::estimate::{Effort, Estimate, Estimator};
use crate::ops::pictures::{Album, Copies};
use crate::ops::write::order::Order;
use crate::ops::write::save::{Unnamed, Written};
use crate::ops::{Outcome, Saving};
use crate::runtime::task::Task;

/// Each makes all the copies again. The first nearly always does.
const TRIES_WITH_PICTURES: usize = 4;

pub(super) struct Fitting<'a> {
    pub saving: &'a Saving,
    pub order: Order<'a>,
    pub limit: u64,
    pub task: &'a Task,
}

enum Tried {
    Fits(Box<Unnamed>),
    /// No file could be read.
    Nothing,
    /// With its length, if it was finished.
    Over(Option<u64>),
}

impl Fitting<'_> {
    pub fn run(&self, sources: &[Source], pictures: Pictures, location: Location) -> Result<Outcome> {
        let levels = levels_from(&self.saving.recipe);
        let strongest = levels.last().copied().unwrap_or(self.saving.recipe.level);
        let album = if pictures == Pictures::Fit { Some(Album::of(sources, self.task)?) } else { None };
        let album = album.filter(|album| album.count() > 0);
        let mut estimator = Estimator::new(sources, Effort::Rough, self.task);
        let mut least = None;
        for level in levels {
            // A refusal never rests on an estimate alone.
            let is_last_step = level == strongest && album.is_none();
            if !is_last_step && self.order.size > self.limit {
                let estimate = estimator.archive(&self.recipe(level))?;
                if self.is_hopeless(&estimate) && !estimator.overlooks_likeness(&estimate)? {
                    continue;
                }
            }
            match self.try_at(level, &sources, self.order)? {
                Tried::Fits(unnamed) => return self.keep(*unnamed, level),
                Tried::Nothing => return Ok(Outcome::default()),
                Tried::Over(len) => least = least.into_iter().chain(len).min(),
            }
        }
        let mut with_pictures = None;
        if let Some(album) = &album {
            match self.with_smaller_pictures(sources, album, location, strongest)? {
                Ok(outcome) => return Ok(outcome),
                Err(len) => with_pictures = len,
            }
        }
        let (packed, remedies) = self.remedies(sources, pictures, strongest, least)?;
        Err(self.miss(with_pictures.unwrap_or(packed), remedies))
    }

    /// For content that cannot be estimated.
    pub fn run_on_feed(&self, feed: &dyn Feed) -> Result<Outcome> {
        let mut least = ceiling(self.limit);
        for level in levels_from(&self.saving.recipe) {
            match self.try_at(level, feed, self.order)? {
                Tried::Fits(unnamed) => return self.keep(*unnamed, level),
                Tried::Nothing => return Ok(Outcome::default()),
                Tried::Over(len) => least = least.min(len.unwrap_or(least)),
            }
        }
        Err(self.miss(least, Vec::new()))
    }

    /// A rough estimate may be off by a quarter, and by more if the codec reaches far.
    fn is_hopeless(&self, rough: &Estimate) -> bool {
        rough.packed - rough.packed / 4 - rough.precision.margin(rough.packed) > self.limit
    }

    fn recipe(&self, level: Level) -> Recipe {
        Recipe { level, ..self.saving.recipe.clone() }
    }

    fn try_at(&self, level: Level, feed: &dyn Feed, order: Order) -> Result<Tried> {
        let saving = at_level(self.saving, level);
        let new_output = || saving.output(order, saving.part_len, self.task);
        Ok(match attempt::write(&saving, feed, order, self.limit, &new_output, self.task)? {
            Written::Checked(unnamed) if unnamed.output.len() <= self.limit => Tried::Fits(unnamed),
            Written::Checked(unnamed) => Tried::Over(Some(attempt::discard(*unnamed, self.task))),
            Written::GivenUp => Tried::Over(None),
            Written::Nothing => Tried::Nothing,
        })
    }

    fn keep(&self, unnamed: Unnamed, level: Level) -> Result<Outcome> {
        let outcome = self.saving.name(unnamed, self.order, self.task)?;
        Ok(Outcome { raised_to: (level != self.saving.recipe.level).then_some(level), ..outcome })
    }

    /// The outcome, or else the length of the last archive that was too large.
    fn with_smaller_pictures(
        &self,
        sources: &[Source],
        album: &Album,
        location: Location,
        strongest: Level,
    ) -> Result<std::result::Result<Outcome, Option<u64>>> {
        let limit = self.limit;
        let (mut level, mut room) = self.level_and_room(sources, album, strongest)?;
        let mut best: Option<(Box<Unnamed>, Copies, Level)> = None;
        let mut over = None;
        for _ in 0..TRIES_WITH_PICTURES {
            let copies = album.reduce_within(sources, room, location, self.task)?;
            let taken: u64 = album.indices().filter_map(|index| copies.sources[index].entry.size).sum();
            let are_smallest = taken > room;
            if are_smallest {
                level = strongest;
            }
            let order = Order { size: size_of(&copies.sources), ..self.order };
            self.task.control.begin(order.size);
            match self.try_at(level, &&copies.sources[..], order)? {
                Tried::Nothing => return Ok(Ok(Outcome::default())),
                Tried::Fits(unnamed) => {
                    // The other files took less than was thought, and the pictures can have it.
                    let spare = limit - unnamed.output.len();
                    let more_room = taken + spare - spare / 8;
                    let is_final = best.is_some() || over.is_some() || more_room < room.saturating_add(limit / 8);
                    best = Some((unnamed, copies, level));
                    if is_final {
                        break;
                    }
                    room = more_room;
                }
                Tried::Over(len) => {
                    over = len;
                    if best.is_some() || are_smallest {
                        break;
                    }
                    let excess = len.unwrap_or(ceiling(limit)) - limit;
                    room = taken.saturating_sub(excess + excess / 8 + limit / 500);
                }
            }
        }
        let Some((unnamed, copies, level)) = best else { return Ok(Err(over)) };
        copies.enter_in(self.task);
        Ok(Ok(Outcome { reduced: Some(copies.reduced), ..self.keep(*unnamed, level)? }))
    }

    /// The slowest level is taken only if it leaves the pictures noticeably more room.
    fn level_and_room(&self, sources: &[Source], album: &Album, strongest: Level) -> Result<(Level, u64)> {
        let mut estimator = Estimator::new(sources, Effort::Fine, self.task);
        let mut room_at =
            |level| Ok::<_, Error>(room_for_pictures(&estimator.weights(&self.recipe(level))?, album, self.limit));
        let chosen = self.saving.recipe.level;
        let room = room_at(chosen)?;
        let noticeable = self.limit / 100;
        if self.limit - room <= noticeable {
            return Ok((chosen, room));
        }
        let most_room = room_at(strongest)?;
        Ok(if most_room > room + noticeable { (strongest, most_room) } else { (chosen, room) })
    }

    /// Also gives the archive's least length, which is `real` if one was finished.
    fn remedies(
        &self,
        sources: &[Source],
        pictures: Pictures,
        strongest: Level,
        real: Option<u64>,
    ) -> Result<(u64, Vec<Remedy>)> {
        let recipe = &self.saving.recipe;
        let mut estimator = Estimator::new(sources, Effort::Fine, self.task);
        let estimate = estimator.archive(&self.recipe(strongest))?;
        let packed = real.unwrap_or(estimate.packed.max(self.limit + 1));
        let mut smallest = estimator.weights(&self.recipe(strongest))?;
        let mut chosen = estimator.weights(recipe)?;
        let items = chosen.items.clone();
        smallest.correct(&items, packed);
        chosen.correct(&items, packed.max(chosen.archive_len(&items)));
        let album = if pictures == Pictures::Keep { Some(Album::of(sources, self.task)?) } else { None };
        let excess = Excess {
            sources,
            recipe,
            limit: self.limit,
            chosen: &chosen,
            smallest: &smallest,
            precision: estimate.precision,
            album: album.as_ref(),
        };
        Ok((packed, excess.remedies(self.task)?))
    }

    fn miss(&self, packed: u64, remedies: Vec<Remedy>) -> Error {
        Cause::OverLimit(Box::new(Miss { limit: self.limit, excess: packed - self.limit, remedies })).into()
    }
}
