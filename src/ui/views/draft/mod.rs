//! The draft: the files that will go into a new archive, and how it will be made.

mod content;
mod forecast;
mod more;
pub mod options;
mod panel;
mod view;

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

pub use content::Content;
use forecast::Forecast;
use options::Options;
pub use panel::about;

use crate::disk::{self, Naming, Rules, Source, names};
use crate::format::{Family, Format};
use crate::jobs::Job;
use crate::model::error::{Error, Result};
use crate::ops::{Saving, Target, create};
use crate::ui::background::{self, Background};
use crate::ui::settings::Settings;
use crate::ui::transfer::files::Item;
use crate::ui::views::preview::Preview;
use crate::ui::views::tree::{Column, TreeView};

/// What the user has put in and taken out. Undo goes back through these.
#[derive(Clone, Default, PartialEq)]
pub struct Choice {
    items: Vec<Item>,
    removed: HashSet<PathBuf>,
    keep_junk: bool,
}

pub struct Draft {
    choice: Choice,
    history: Vec<Choice>,
    /// Whether the last change took something away, so that Undo is on offer.
    has_just_removed: bool,
    scanning: Option<Background<Result<Content>>>,
    content: Arc<Content>,
    failure: Option<Error>,
    forecast: Forecast,
    pub view: TreeView,
    rows_seen: Vec<crate::ui::views::tree::Id>,
    pub options: Options,
    preview: Preview,
}

impl Draft {
    pub fn new(settings: &Settings) -> Self {
        Self {
            choice: Choice::default(),
            history: Vec::new(),
            has_just_removed: false,
            scanning: None,
            content: Arc::default(),
            failure: None,
            forecast: Forecast::default(),
            view: TreeView::sorted_by(Column::Size),
            rows_seen: Vec::new(),
            options: Options::new(settings),
            preview: Preview::default(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.choice.items.is_empty()
    }

    pub fn can_undo(&self) -> bool {
        !self.history.is_empty()
    }

    /// Whether rows have come on screen that the next update will want to measure.
    pub fn wants_update(&self) -> bool {
        self.view.on_screen != self.rows_seen
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        self.scanning.is_some() || self.forecast.is_working() || self.preview.is_loading()
    }

    fn change(&mut self, ctx: &egui::Context, removes: bool, edit: impl FnOnce(&mut Choice)) {
        let before = self.choice.clone();
        edit(&mut self.choice);
        if self.choice != before {
            self.history.push(before);
        }
        self.has_just_removed = removes;
        self.rescan(ctx);
    }

    fn rules(&self) -> Rules {
        Rules { keep_junk: self.choice.keep_junk, removed: self.choice.removed.clone(), ..Rules::default() }
    }

    fn paths(&self) -> Vec<PathBuf> {
        self.choice.items.iter().map(|item| item.path.clone()).collect()
    }

    fn rescan(&mut self, ctx: &egui::Context) {
        let (paths, rules) = (self.paths(), self.rules());
        background::discard(std::mem::take(&mut self.forecast));
        self.scanning = Some(Background::once(ctx, move |control| {
            disk::scan(&paths, &rules, &crate::runtime::task::Task::unattended(control.clone())).map(Content::new)
        }));
    }

    pub fn add(&mut self, ctx: &egui::Context, items: Vec<Item>) {
        self.change(ctx, false, |choice| {
            let mut known: HashSet<_> = choice.items.iter().map(|item| item.path.clone()).collect();
            let again: HashSet<_> = items.iter().map(|item| item.path.as_path()).collect();
            // Adding something again brings back all of it.
            choice.removed.retain(|gone| !gone.ancestors().any(|above| again.contains(above)));
            choice.items.extend(items.iter().filter(|item| known.insert(item.path.clone())).cloned());
        });
    }

    pub fn remove_selected(&mut self, ctx: &egui::Context) {
        let gone: HashSet<_> = self.selected_paths().into_iter().collect();
        if !gone.is_empty() {
            self.change(ctx, true, |choice| {
                choice.items.retain(|item| !item.path.ancestors().any(|above| gone.contains(above)));
                choice.removed.extend(gone);
                if choice.items.is_empty() {
                    *choice = Choice::default();
                }
            });
        }
    }

    pub fn clear(&mut self, ctx: &egui::Context) {
        self.change(ctx, true, |choice| *choice = Choice::default());
    }

    pub fn undo(&mut self, ctx: &egui::Context) {
        if let Some(earlier) = self.history.pop() {
            (self.choice, self.has_just_removed) = (earlier, false);
            self.rescan(ctx);
        }
    }

    fn source(&self, id: crate::ui::views::tree::Id) -> Option<&Source> {
        self.content.scan.sources.get(self.view.tree().nodes[id].entry()?)
    }

    pub fn selected_paths(&self) -> Vec<PathBuf> {
        self.view.selected_tops().filter_map(|id| Some(self.source(id)?.path.clone())).collect()
    }

    /// Takes in what the background has found. Prediction waits while `yields`.
    pub fn update(&mut self, ctx: &egui::Context, yields: bool) {
        if let Some(scanned) = background::poll(&mut self.scanning).pop() {
            self.failure = scanned.as_ref().err().cloned();
            background::discard(std::mem::replace(&mut self.content, Arc::new(scanned.unwrap_or_default())));
            self.view.set_tree(self.content.tree.clone(), Arc::default());
            (self.scanning, self.preview) = (None, Preview::default());
        }
        self.rows_seen.clone_from(&self.view.on_screen);
        if self.scanning.is_none() && !self.content.scan.sources.is_empty() {
            let format = self.format();
            self.forecast.update(ctx, &self.content, &mut self.options, format, &mut self.view, yields);
        }
    }

    /// The format that will be written: a folder cannot be a single compressed file, so it becomes a tar.
    fn format(&self) -> Format {
        let chosen = self.options.format;
        let needs_container = chosen.family() == Family::Single && self.choice.items.iter().any(|item| item.is_folder);
        if needs_container { chosen.for_several_files() } else { chosen }
    }

    fn makes_several(&self) -> bool {
        self.choice.items.len() > 1 && (self.options.each || self.format().family() == Family::Single)
    }

    fn folder(&self) -> PathBuf {
        let beside_first = || self.choice.items.first().map(|item| disk::parent(&item.path).to_owned());
        self.options.folder.clone().or_else(beside_first).unwrap_or_default()
    }

    fn usual_name(&self) -> String {
        let name = |path: &std::path::Path| {
            path.file_name().map_or("Archive".into(), |name| name.to_string_lossy().into_owned())
        };
        match &self.choice.items[..] {
            [] => String::new(),
            [only] => create::name_for(&name(&only.path), only.is_folder, self.format()),
            [first, ..] => format!("{}.{}", name(disk::parent(&first.path)), self.format()),
        }
    }

    fn name(&self) -> String {
        let typed = self.options.name.as_deref().map(str::trim).filter(|name| !name.is_empty());
        names::fit(
            &typed.map_or_else(|| self.usual_name(), |typed| options::with_extension(typed, self.format())),
            names::Strictness::HERE,
        )
        .into_owned()
    }

    /// The job that Compress starts, or what the user has to put right first.
    fn job(&self) -> std::result::Result<Job, String> {
        let (recipe, volume) = self.options.settle(self.format())?;
        let items = if self.makes_several() {
            create::Items::Each(self.paths(), self.options.folder.clone())
        } else {
            create::Items::Together(self.paths())
        };
        let saving =
            Saving { recipe, target: Target::File(self.folder().join(self.name())), naming: Naming::Number, volume };
        Ok(Job::Create(create::Request {
            arrangement: Default::default(),
            items,
            rules: self.rules(),
            saving,
            trash_originals: self.options.trash_originals,
        }))
    }

    /// Hands over the job and starts afresh. What it had can be given back with [`Self::restore`].
    pub fn take_job(
        &mut self,
        ctx: &egui::Context,
        settings: &mut Settings,
    ) -> std::result::Result<(Job, (Choice, Options)), String> {
        let job = self.job().inspect_err(|_| self.options.is_unfolded = true)?;
        (settings.format, settings.level) = (self.options.format, self.options.level);
        let kept = (self.choice.clone(), std::mem::replace(&mut self.options, Options::new(settings)));
        self.change(ctx, false, |choice| *choice = Choice::default());
        Ok((job, kept))
    }

    /// Brings back the draft of a job that made nothing, unless a new one has been begun.
    pub fn restore(&mut self, ctx: &egui::Context, (choice, options): (Choice, Options)) {
        if self.is_empty() {
            self.options = options;
            self.change(ctx, false, |now| *now = choice);
        }
    }

    pub fn comparison(&self, ctx: &egui::Context) -> crate::ui::views::dialogs::Comparison {
        crate::ui::views::dialogs::Comparison::start(ctx, self.content.clone(), self.format())
    }
}
