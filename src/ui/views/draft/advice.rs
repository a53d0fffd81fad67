//! Works out, in the background, what would make the draft fit or make its photos smaller.

use std::sync::Arc;

use super::content::Content;
use super::estimates::AtLevel;
use crate::codec::Level;
use crate::format::Recipe;
use crate::model::error::Result;
use crate::model::picture::Reduction;
use crate::model::remedy::{Remedy, Step};
use crate::ops::estimate::Weights;
use crate::ops::estimate::remedies::{self, Excess};
use crate::runtime::task::Task;

/// What the pictures of a draft without a limit are offered at.
pub const USUAL_REDUCTION: Reduction = Reduction::MEDIUM;

/// How many archives the options ask for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Archives {
    One,
    Series,
}

/// All that the advice depends on, beyond the estimates themselves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Question {
    /// `None` unless the draft as a whole may be over it.
    pub limit: Option<u64>,
    pub level: Level,
    pub archives: Archives,
    pub is_for_each_item: bool,
    pub keeps_pictures: bool,
}

#[derive(Default)]
pub struct Advice {
    pub standing: Standing,
    /// The archive's size with the pictures at [`USUAL_REDUCTION`], if the draft is mostly photos.
    pub with_smaller_pictures: Option<u64>,
    /// The remedies that reduce pictures are still being worked out.
    pub awaits_pictures: bool,
}

#[derive(Default)]
pub enum Standing {
    #[default]
    NotAsked,
    /// The archive of each item fits.
    EachFits,
    SeriesFits(Remedy),
    /// The archive, or the largest of several, has this size.
    Over(u64, Vec<Remedy>),
}

pub struct Figures {
    pub content: Arc<Content>,
    pub recipe: Recipe,
    pub chosen: AtLevel,
    pub smallest: AtLevel,
}

impl Figures {
    /// Sampling pictures takes a while, so the other remedies are sent ahead.
    pub fn advise(&self, question: Question, send_ahead: impl Fn(Advice), task: &Task) -> Result<Advice> {
        if let Some(limit) = question.limit.filter(|_| question.keeps_pictures && !question.is_for_each_item)
            && self.content.album(task)?.count() > 0
        {
            let standing = self.of_whole(limit, Question { keeps_pictures: false, ..question }, task)?;
            send_ahead(Advice { standing, with_smaller_pictures: None, awaits_pictures: true });
        }
        let standing = match question.limit {
            Some(limit) if question.is_for_each_item => self.of_each_item(limit, question.archives)?,
            Some(limit) => self.of_whole(limit, question, task)?,
            None => Standing::NotAsked,
        };
        let may_offer = question.keeps_pictures && !matches!(standing, Standing::Over(..));
        let with_smaller_pictures = if may_offer { self.offer(task)? } else { None };
        Ok(Advice { standing, with_smaller_pictures, awaits_pictures: false })
    }

    fn weights(&self, known: &AtLevel) -> Result<Weights> {
        let recipe = Recipe { level: known.estimate.level, ..self.recipe.clone() };
        Weights::of(known.sources(&self.content), &recipe, &known.files, &known.estimate)
    }

    fn of_whole(&self, limit: u64, question: Question, task: &Task) -> Result<Standing> {
        let chosen = self.weights(&self.chosen)?;
        if question.archives == Archives::Series
            && let Some(series) = remedies::series(&chosen, limit)
        {
            return Ok(Standing::SeriesFits(series));
        }
        let excess = Excess {
            sources: self.chosen.sources(&self.content),
            recipe: &self.recipe,
            limit,
            chosen: &chosen,
            smallest: &self.weights(&self.smallest)?,
            precision: self.smallest.estimate.precision,
            album: if question.keeps_pictures { Some(self.content.album(task)?) } else { None },
        };
        Ok(Standing::Over(self.smallest.estimate.packed, excess.remedies(task)?))
    }

    /// Only the remedies that serve all the items alike are offered.
    fn of_each_item(&self, limit: u64, archives: Archives) -> Result<Standing> {
        let sources = &self.content.scan.sources;
        let top = |item: &usize| sources[*item].entry.path.split('/').next();
        let weights = self.weights(&self.chosen)?;
        let each: Vec<_> = weights.items.chunk_by(|a, b| top(a) == top(b)).collect();
        let largest = each.iter().map(|items| weights.archive_len(items)).max().unwrap_or(0);
        let series = remedies::series_for_each(&weights, &each, limit).filter(|_| !self.recipe.format.holds_one_file());
        Ok(match series {
            Some(series) if archives == Archives::Series => Standing::SeriesFits(series),
            _ if largest <= limit => Standing::EachFits,
            _ => {
                let parts = each.iter().map(|items| weights.archive_len(items).div_ceil(limit)).sum();
                let split = Remedy { steps: vec![Step::Split(parts)], packed: limit };
                Standing::Over(
                    largest,
                    series.into_iter().chain(remedies::split(largest, limit).and(Some(split))).collect(),
                )
            }
        })
    }

    fn offer(&self, task: &Task) -> Result<Option<u64>> {
        let packed = self.chosen.estimate.packed;
        // Pictures hardly shrink, so a draft that does is not mostly pictures.
        if packed < self.content.size / 2 {
            return Ok(None);
        }
        let album = self.content.album(task)?;
        if album.size() <= self.content.size / 2 {
            return Ok(None);
        }
        let copies = album.estimate(&self.content.scan.sources, USUAL_REDUCTION, task)?;
        let weights = remedies::with_copies(&self.weights(&self.chosen)?, &copies);
        let smaller = weights.archive_len(&weights.items);
        Ok((smaller < packed - packed / 4).then_some(smaller))
    }
}
