//! The draft: the files that will go into a new archive, and how it will be made.

mod advice;
mod chosen_files;
mod content;
mod estimates;
mod job;
mod limit;
mod more;
pub mod options;
mod panel;
mod presets;
mod remedies;
mod view;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use chosen_files::ChosenFiles;
use content::Content;
use estimates::Estimates;
use options::{Field, Options, Remedied};
pub use panel::estimated_size;

use crate::disk;
use crate::jobs::Job;
use crate::model::error::{Error, Result};
use crate::model::remedy::Step;
use crate::runtime::task::Task;
use crate::ui::action::{Action, Actions, Handover};
use crate::ui::background::{self, Background, Cores, Watch};
use crate::ui::command::Command;
use crate::ui::settings::Settings;
use crate::ui::tab::Tab;
use crate::ui::transfer::files::Item;
use crate::ui::tree::{Id, Rearrangement, joined};
use crate::ui::views::preview::Preview;
use crate::ui::views::tree::{Column, TreeView};

/// Between two looks at whether the files have changed. It grows to the second figure while they keep
/// changing, so that an estimate gets the time to finish.
const SHORTEST_PAUSE: Duration = Duration::from_millis(700);
const LONGEST_PAUSE: Duration = Duration::from_secs(20);

/// The draft at another time, for Undo and Redo.
#[derive(Clone, Default)]
pub struct Snapshot {
    chosen_files: ChosenFiles,
    /// Only where a draft ends or begins. Within one, Undo leaves the options as they are.
    options: Option<Options>,
    /// Only where a remedy was taken or given up.
    remedied: Option<Remedied>,
}

/// Looks out for changes to the files that were scanned.
struct SourceWatch {
    watch: Watch<()>,
    since: Instant,
}

pub struct Draft {
    chosen_files: ChosenFiles,
    earlier: Vec<Snapshot>,
    later: Vec<Snapshot>,
    /// Whether the last change took something away, so that Undo is on offer.
    has_just_removed: bool,
    /// The last change, if it was a remedy that no option stands for.
    just_taken: Option<Step>,
    scanning: Option<Background<Result<Content>>>,
    /// The path to show once the scan is done.
    to_reveal: Option<String>,
    /// The exclusions that the last scan was started with.
    scanned_without: Vec<String>,
    source_watch: Option<SourceWatch>,
    pause: Duration,
    content: Arc<Content>,
    failure: Option<Error>,
    estimates: Estimates,
    pub view: TreeView,
    rows_seen: Vec<Id>,
    pub options: Options,
    preview: Preview,
}

impl Default for Draft {
    fn default() -> Self {
        Self {
            chosen_files: ChosenFiles::default(),
            earlier: Vec::new(),
            later: Vec::new(),
            has_just_removed: false,
            just_taken: None,
            scanning: None,
            to_reveal: None,
            scanned_without: Vec::new(),
            source_watch: None,
            pause: SHORTEST_PAUSE,
            content: Arc::default(),
            failure: None,
            estimates: Estimates::default(),
            view: TreeView::sorted_by(Column::Size),
            rows_seen: Vec::new(),
            options: Options::default(),
            preview: Preview::default(),
        }
    }
}

impl Draft {
    pub fn is_empty(&self) -> bool {
        self.chosen_files.is_empty()
    }

    pub fn content(&self) -> &Arc<Content> {
        &self.content
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.later.is_empty()
    }

    /// Whether rows have come on screen that the next update will want to measure.
    pub fn wants_update(&self) -> bool {
        self.view.on_screen != self.rows_seen
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        self.scanning.is_some() || self.estimates.is_working() || self.preview.is_loading()
    }

    /// Returns the version that it leaves. A draft that ends takes its options with it.
    fn become_snapshot(&mut self, ctx: &egui::Context, snapshot: Snapshot) -> Snapshot {
        let mut options = snapshot.options;
        if snapshot.chosen_files.is_empty() {
            options.get_or_insert_default();
            // Nor is the next draft to be seen through this one's search.
            background::discard(std::mem::replace(&mut self.view, TreeView::sorted_by(Column::Size)));
        }
        let keeps_files = snapshot.remedied.is_some() && snapshot.chosen_files == self.chosen_files;
        let left = Snapshot {
            remedied: snapshot.remedied.map(|remedied| self.options.set_remedied(remedied)),
            chosen_files: std::mem::replace(&mut self.chosen_files, snapshot.chosen_files),
            options: options.map(|options| std::mem::replace(&mut self.options, options)),
        };
        self.has_just_removed = false;
        self.just_taken = None;
        if !keeps_files {
            self.pause = SHORTEST_PAUSE;
            self.rescan(ctx);
        }
        left
    }

    fn advance(&mut self, ctx: &egui::Context, snapshot: Snapshot) {
        if self.is_empty() {
            // Undo reaches back to the draft before this one, so that no older password is kept.
            let start = self.earlier.iter().rposition(|snapshot| snapshot.chosen_files.is_empty());
            self.earlier.drain(..start.unwrap_or(0));
        }
        let left = self.become_snapshot(ctx, snapshot);
        self.earlier.push(left);
        self.later.clear();
    }

    fn change(&mut self, ctx: &egui::Context, edit: impl FnOnce(&mut ChosenFiles)) {
        let mut chosen_files = self.chosen_files.clone();
        edit(&mut chosen_files);
        if chosen_files == self.chosen_files {
            self.rescan(ctx);
        } else {
            self.advance(ctx, Snapshot { chosen_files, ..Snapshot::default() });
        }
    }

    /// A pattern that is only half typed leaves out nothing, and keeps the job from starting.
    fn rules(&self) -> disk::Rules {
        disk::Rules { exclude: self.options.exclusions().unwrap_or_default(), ..self.chosen_files.rules() }
    }

    fn rescan(&mut self, ctx: &egui::Context) {
        let paths = self.chosen_files.paths();
        let rules = self.rules();
        self.scanned_without = self.options.patterns();
        let arrangement = self.chosen_files.arrangement.clone();
        background::discard(std::mem::take(&mut self.estimates));
        self.source_watch = None;
        self.scanning = Some(Background::once(ctx, move |control| {
            let scan = disk::scan(&paths, &rules, &Task::unattended(control.clone()))?;
            Ok(Content::new(scan, &arrangement))
        }));
    }

    /// `folder` is a path in the draft; the top is `""`.
    pub fn add(&mut self, ctx: &egui::Context, items: Vec<Item>, folder: &str, settings: &Settings) {
        let mut key = None;
        if self.is_empty() {
            self.options = Options::new(settings);
        } else if let Some(id) = self.content.tree.find(folder) {
            key = self.content.key(id);
        }
        self.view.show_everything();
        self.to_reveal = None;
        if key.is_some()
            && let Some(name) = items.first().and_then(|item| item.path.file_name())
        {
            self.to_reveal = Some(joined(folder, &name.to_string_lossy()));
        }
        self.change(ctx, |chosen_files| chosen_files.add(items, key));
    }

    pub fn rearrange(&mut self, ctx: &egui::Context, change: &Rearrangement) {
        let content = self.content.clone();
        self.to_reveal = change.result();
        self.change(ctx, |chosen_files| chosen_files.rearrange(change, &content));
        self.has_just_removed = matches!(change, Rearrangement::Remove(_));
    }

    /// All but Compress, for which see [`Self::take_job`].
    pub fn run(&mut self, ctx: &egui::Context, command: Command, actions: &mut Actions) {
        match command {
            Command::Undo => {
                if let Some(snapshot) = self.earlier.pop() {
                    let left = self.become_snapshot(ctx, snapshot);
                    self.later.push(left);
                }
            }
            Command::Redo => {
                if let Some(snapshot) = self.later.pop() {
                    let left = self.become_snapshot(ctx, snapshot);
                    self.earlier.push(left);
                }
            }
            _ if self.is_empty() => {}
            Command::Reload => self.rescan(ctx),
            Command::Remove if self.view.selected_count() > 0 => {
                self.rearrange(ctx, &Rearrangement::Remove(self.view.selected()));
            }
            Command::Clear => {
                self.advance(ctx, Snapshot::default());
                self.has_just_removed = true;
            }
            Command::NewFolder | Command::Rename | Command::MoveTo => {
                actions.push(Action::AskForName(Tab::Draft, command));
            }
            Command::Compare => actions.push(Action::CompareFormats),
            Command::ShowInFolder => {
                if let Some(path) = self.selected_paths().pop() {
                    actions.push(Action::ShowInFolder(path));
                }
            }
            Command::OpenEntry => actions.push(Action::HandOverFiles(self.selected_paths(), Handover::Open)),
            Command::Copy => actions.push(Action::HandOverFiles(self.selected_paths(), Handover::Copy)),
            _ => {}
        }
    }

    pub fn selected_paths(&self) -> Vec<PathBuf> {
        self.view.selected().tops().filter_map(|id| Some(self.content.source(id)?.path.clone())).collect()
    }

    /// Takes in what the background has found.
    pub fn update(&mut self, ctx: &egui::Context, cores: Cores) {
        if let Some(source_watch) = self.source_watch.take_if(|source_watch| source_watch.watch.take().is_some()) {
            let keeps_changing = source_watch.since.elapsed() < self.pause * 2;
            self.pause = if keeps_changing { LONGEST_PAUSE.min(self.pause * 2) } else { SHORTEST_PAUSE };
            self.rescan(ctx);
        }
        if self.scanned_without != self.options.patterns() {
            self.rescan(ctx);
        }
        if let Some(scanned) = background::poll(&mut self.scanning).pop() {
            self.take_scan(ctx, scanned);
        }
        self.rows_seen.clone_from(&self.view.on_screen);
        if self.scanning.is_none() && !self.content.scan.sources.is_empty() {
            let format = self.format();
            self.estimates.update(ctx, &self.content, &mut self.options, format, &mut self.view, cores);
            let recipe = self.options.recipe_to_estimate(format);
            self.estimates.update_advice(ctx, &self.content, recipe, self.question(), cores);
        }
    }

    fn take_scan(&mut self, ctx: &egui::Context, scanned: Result<Content>) {
        self.failure = scanned.as_ref().err().cloned();
        background::discard(std::mem::replace(&mut self.content, Arc::new(scanned.unwrap_or_default())));
        self.view.set_tree(self.content.tree.clone(), Arc::default());
        if let Some(path) = self.to_reveal.take() {
            self.view.reveal(&path);
        }
        self.scanning = None;
        self.preview.clear();
        if !self.is_empty() {
            let content = self.content.clone();
            let watch = Watch::start(ctx, self.pause, move || content.is_stale().then_some(()));
            self.source_watch = Some(SourceWatch { watch, since: Instant::now() });
        }
    }

    /// Hands over the job and starts afresh. What it had can be given back with [`Self::restore`].
    pub fn take_job(&mut self, ctx: &egui::Context) -> std::result::Result<(Job, Snapshot), String> {
        let job = match self.job() {
            Ok(job) => job,
            Err(why) => {
                self.options.is_unfolded = true;
                if self.options.password != self.options.repeated {
                    self.options.wanted_field = Some(Field::RepeatedPassword);
                }
                return Err(why);
            }
        };
        let whole =
            Snapshot { chosen_files: self.chosen_files.clone(), options: Some(self.options.clone()), remedied: None };
        self.advance(ctx, Snapshot::default());
        Ok((job, whole))
    }

    /// Brings back the draft of a job that made nothing, unless a new one has been begun.
    pub fn restore(&mut self, ctx: &egui::Context, snapshot: Snapshot) {
        if self.is_empty() {
            self.advance(ctx, snapshot);
        }
    }
}
