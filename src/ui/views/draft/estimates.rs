//! Keeps the draft's estimates coming: rough totals, then the rows on screen, then fine totals.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::advice::{Advice, Figures, Question};
use super::content::Content;
use super::options::Options;
use crate::codec::Level;
use crate::disk::Source;
use crate::format::{Format, Recipe, SevenZMethod};
use crate::model::entry::Kind;
use crate::model::error::Result;
use crate::model::picture::{Pictures, Reduced};
use crate::ops::estimate::remedies::expected_reduction;
use crate::ops::estimate::{EXACT_UP_TO, Effort, Estimate, Estimator, Fit, Precision, StoredOnce};
use crate::ops::pictures::Copies;
use crate::runtime::task::Task;
use crate::ui::background::{self, Background, Cores, Outbox};
use crate::ui::tree::{Id, PackedSizes};
use crate::ui::views::tree::TreeView;

/// A file above this share of the draft has had samples of its own, which beat a quick look at it.
const WELL_SAMPLED: u64 = 32;

#[derive(Clone)]
pub struct AtLevel {
    pub estimate: Estimate,
    effort: Effort,
    stored_once: Option<StoredOnce>,
    packed_sizes: Arc<PackedSizes>,
    /// For each source.
    pub files: Arc<Vec<u64>>,
    copies: Option<Arc<Copies>>,
}

impl AtLevel {
    /// With the smaller pictures in place of the originals, if there are to be any.
    pub fn sources<'a>(&'a self, content: &'a Content) -> &'a [Source] {
        self.copies.as_ref().map_or(&content.scan.sources, |copies| &copies.sources)
    }
}

/// What is being estimated.
#[derive(Clone, Copy, PartialEq)]
struct Subject {
    format: Format,
    method: SevenZMethod,
    has_password: bool,
    pictures: Pictures,
    /// Only where it decides the size of the pictures.
    limit: Option<u64>,
}

/// What the estimates of other formats have shown of the same files.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Hint {
    #[default]
    None,
    /// A first figure overlooks them, so it would be far too high for a codec that looks far back.
    ManyCopies,
}

#[derive(Default)]
pub struct Estimates {
    subject: Option<Subject>,
    hint: Hint,
    totals: Option<Background<AtLevel>>,
    levels: HashMap<Level, AtLevel>,
    /// The level whose figures the tree has.
    shown: Option<Level>,
    /// Files on screen, each measured by itself at that level.
    rows: Option<Background<(Id, u64)>>,
    measured: HashMap<Id, u64>,
    asked: HashSet<Id>,
    /// With the limit that it answers.
    fit: Option<(u64, Fit)>,
    fitting: Option<(u64, Background<Option<Fit>>)>,
    /// Estimates have arrived since the fit was last asked for.
    is_fit_outdated: bool,
    question: Option<Question>,
    advising: Option<Background<Result<Advice>>>,
    advice: Option<Advice>,
}

fn estimate_levels(
    content: &Content,
    recipe: &Recipe,
    subject: Subject,
    hint: Hint,
    outbox: &Outbox<AtLevel>,
) -> Result<()> {
    let task = Task::unattended(outbox.control.clone());
    let mut copies = None;
    if subject.pictures != Pictures::Keep {
        let originals = &content.scan.sources;
        let album = content.album(&task)?;
        if let Some(reduction) = expected_reduction(originals, album, subject.pictures, subject.limit, recipe, &task)? {
            copies = Some(Arc::new(album.estimate(originals, reduction, &task)?));
        }
    }
    let sources = copies.as_ref().map_or(&content.scan.sources, |copies| &copies.sources);
    let mut levels = recipe.format.levels().to_vec();
    levels.sort_by_key(|level| *level != recipe.level);
    for effort in [Effort::Rough, Effort::Fine] {
        let mut estimator = Estimator::new(sources, effort, &task);
        for level in &levels {
            let recipe = Recipe { level: *level, ..recipe.clone() };
            let estimate = estimator.archive(&recipe)?;
            if (effort, hint, estimate.precision) == (Effort::Rough, Hint::ManyCopies, Precision::Rough) {
                break;
            }
            let files = estimator.files(&recipe)?;
            let stored_once = if effort == Effort::Fine { estimator.stored_once(&recipe)? } else { None };
            outbox.send(AtLevel {
                estimate,
                effort,
                stored_once,
                packed_sizes: Arc::new(content.tree.sum(|source| Some(files[source]))),
                files: Arc::new(files),
                copies: copies.clone(),
            });
        }
    }
    Ok(())
}

impl Estimates {
    pub fn at(&self, level: Level) -> Option<&Estimate> {
        self.levels.get(&level).map(|known| &known.estimate)
    }

    pub fn stored_once(&self, level: Level) -> Option<StoredOnce> {
        self.levels.get(&level)?.stored_once
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        self.totals.is_some() || self.rows.is_some() || self.fitting.is_some() || self.advising.is_some()
    }

    pub fn is_refining(&self) -> bool {
        self.totals.is_some()
    }

    /// Whether a node's figure is what compressing all of it gave.
    pub fn is_exact(&self, content: &Content, id: Id) -> bool {
        (self.shown == Some(Level::Store) && self.reduced().is_none())
            || (self.measured.contains_key(&id) && content.tree.nodes[id].size <= Some(EXACT_UP_TO))
    }

    /// What is expected of the smaller pictures, if there are to be any.
    pub fn reduced(&self) -> Option<Reduced> {
        Some(self.levels.values().next()?.copies.as_ref()?.reduced)
    }

    pub fn advice(&self) -> Option<&Advice> {
        self.advice.as_ref()
    }

    pub fn measured(&self, id: Id) -> Option<u64> {
        self.measured.get(&id).copied()
    }

    pub fn fit(&self, limit: u64) -> Option<&Fit> {
        self.fit.as_ref().filter(|(answered, _)| *answered == limit).map(|(_, fit)| fit)
    }

    pub fn update(
        &mut self,
        ctx: &egui::Context,
        content: &Arc<Content>,
        options: &mut Options,
        format: Format,
        view: &mut TreeView,
        cores: Cores,
    ) {
        let is_job_running = cores == Cores::Busy;
        let recipe = options.recipe_to_estimate(format);
        let pictures = options.pictures();
        let limit = options.limit().filter(|_| pictures == Pictures::Fit);
        let wanted =
            Subject { format, method: recipe.method, has_password: recipe.password.is_some(), pictures, limit };
        let subject = Some(wanted);
        let hint = self.hint;
        if self.subject != subject && is_job_running {
            *self = Self { hint, ..Self::default() };
            return view.set_packed_sizes(Arc::default());
        }
        if self.subject != subject {
            let content = content.clone();
            let recipe = recipe.clone();
            let totals =
                Background::stream(ctx, move |outbox| drop(estimate_levels(&content, &recipe, wanted, hint, outbox)));
            background::discard(std::mem::replace(
                self,
                Self { subject, hint, totals: Some(totals), ..Self::default() },
            ));
        }
        let mut is_new = self.shown != Some(recipe.level);
        if is_new {
            self.shown = Some(recipe.level);
            self.rows = None;
            self.measured = HashMap::new();
            self.asked = HashSet::new();
        }
        let arrived = background::poll(&mut self.totals);
        let has_news = !arrived.is_empty();
        for known in arrived {
            is_new |= known.estimate.level == recipe.level;
            if known.stored_once.is_some() {
                self.hint = Hint::ManyCopies;
            }
            self.levels.insert(known.estimate.level, known);
        }
        let mut corrections = background::poll(&mut self.rows);
        self.measured.extend(corrections.iter().copied());
        let known = self.levels.get(&recipe.level);
        if is_new {
            view.set_packed_sizes(known.map(|known| known.packed_sizes.clone()).unwrap_or_default());
            corrections = self.measured.iter().map(|(id, packed)| (*id, *packed)).collect();
        }
        let is_fine = known.is_some_and(|known| known.effort == Effort::Fine);
        let deserves_a_look = |id: Id| {
            content.tree.nodes[id]
                .size
                .is_some_and(|size| !is_fine || size <= EXACT_UP_TO || size < content.size / WELL_SAMPLED)
        };
        for (id, packed) in corrections {
            if deserves_a_look(id) {
                view.correct_packed_size(id, packed);
            }
        }

        if self.rows.is_none() && !is_job_running && recipe.level != Level::Store {
            let mut due = Vec::new();
            let keeps_content = |id: Id| match (known, content.tree.nodes[id].entry()) {
                _ if pictures == Pictures::Keep => true,
                (Some(known), Some(source)) => !known.sources(content)[source].is_substitute(),
                _ => false,
            };
            for &id in &view.on_screen {
                if content.tree.nodes[id].kind == Kind::File
                    && keeps_content(id)
                    && deserves_a_look(id)
                    && self.asked.insert(id)
                {
                    due.push(id);
                }
            }
            if !due.is_empty() {
                self.rows = Some(measure_rows(ctx, content.clone(), due, recipe.clone()));
            }
        }
        // The rows on screen go before the finer totals, and a real job before both.
        let rows_first = self.rows.is_some() && self.levels.len() == format.levels().len();
        if let Some(totals) = &self.totals {
            totals.control.set_paused(is_job_running || rows_first);
        }
        if let Some(rows) = &self.rows {
            rows.control.set_paused(is_job_running);
        }
        self.is_fit_outdated |= has_news;
        self.update_fit(ctx, options, format);
    }

    /// The advice waits for the fine estimates, so that it does not change under the pointer.
    pub fn update_advice(
        &mut self,
        ctx: &egui::Context,
        content: &Arc<Content>,
        recipe: Recipe,
        question: Question,
        cores: Cores,
    ) {
        let smallest = self.levels.values().min_by_key(|known| (known.estimate.packed, known.estimate.level as u8));
        let is_ready = self.totals.is_none() && self.fitting.is_none();
        let (Some(chosen), Some(smallest)) = (self.levels.get(&question.level), smallest.filter(|_| is_ready)) else {
            (self.question, self.advising, self.advice) = (None, None, None);
            return;
        };
        if self.question != Some(question) {
            let figures =
                Figures { content: content.clone(), recipe, chosen: chosen.clone(), smallest: smallest.clone() };
            self.advising = Some(Background::stream(ctx, move |outbox| {
                let task = Task::unattended(outbox.control.clone());
                outbox.send(figures.advise(question, |advice| outbox.send(Ok(advice)), &task));
            }));
            self.question = Some(question);
            self.advice = None;
        }
        if let Some(advising) = &self.advising {
            advising.control.set_paused(cores == Cores::Busy);
        }
        if let Some(advice) = background::poll(&mut self.advising).pop() {
            self.advice = Some(advice.unwrap_or_default());
        }
    }

    fn update_fit(&mut self, ctx: &egui::Context, options: &mut Options, format: Format) {
        let Some(limit) = options.limit().filter(|_| self.levels.len() == format.levels().len()) else {
            self.fit = None;
            self.fitting = None;
            return;
        };
        let last_limit = match (&self.fitting, &self.fit) {
            (Some((limit, _)), _) | (None, Some((limit, _))) => Some(*limit),
            (None, None) => None,
        };
        if self.is_fit_outdated || last_limit != Some(limit) {
            self.is_fit_outdated = false;
            let estimates: Vec<_> = format.levels().iter().filter_map(|level| self.at(*level).cloned()).collect();
            let files = self
                .levels
                .values()
                .min_by_key(|known| known.estimate.packed)
                .map(|known| known.files.clone())
                .unwrap_or_default();
            self.fitting = Some((limit, Background::once(ctx, move |_| Fit::of(limit, &estimates, &files))));
        }
        if let Some(fit) = self.fitting.as_mut().and_then(|(_, fitting)| fitting.take().pop()) {
            self.fit = fit.map(|fit| (limit, fit));
            self.fitting = None;
        }
        let needed = match self.fit(limit) {
            None => return,
            Some(Fit::At(level) | Fit::Barely(level)) => Some(*level),
            Some(Fit::No { .. }) => None,
        };
        if options.follow_limit(needed) {
            ctx.request_repaint();
        }
    }
}

fn measure_rows(ctx: &egui::Context, content: Arc<Content>, rows: Vec<Id>, recipe: Recipe) -> Background<(Id, u64)> {
    Background::stream(ctx, move |outbox| {
        let task = Task::unattended(outbox.control.clone());
        for (id, source) in rows.into_iter().filter_map(|id| Some((id, content.tree.nodes[id].entry()?))) {
            match Estimator::new(&content.scan.sources[source..=source], Effort::Rough, &task).files(&recipe) {
                Ok(packed) => outbox.send((id, packed.iter().sum())),
                Err(_) => return,
            }
        }
    })
}
