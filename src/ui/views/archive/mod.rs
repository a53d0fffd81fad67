//! The tab of one archive.

mod commands;
mod load;
mod notes;
mod saving;
mod staged;
mod staging;
mod view;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use commands::Content;
use load::{Loaded, Loading, OnDisk};
use saving::{Saving, Sequel};
pub use staged::ChangeRequest;
use staged::SavedArchive;
use staging::{Operation, Staging, StagingReport};

use crate::disk;
use crate::disk::names::PartialMark;
use crate::model::encoding::Encoding;
use crate::model::error::Error;
use crate::model::note::Findings;
use crate::ops::{Archive, Origin, Selection, extract};
use crate::text::{self, say};
use crate::ui::action::{Action, Actions, Notice, OpenedBy, Prompt};
use crate::ui::asker::SharedAsker;
use crate::ui::background::{self, Background, Watch};
use crate::ui::settings::Settings;
use crate::ui::tab::{ArchiveId, Tab};
use crate::ui::transfer::opened_entries::{EntryVersion, OpenedEntry};
use crate::ui::views::preview::Preview;
use crate::ui::views::tree::TreeView;

/// What archives that were opened together share.
#[derive(Clone)]
pub struct Batch {
    pub number: u64,
    pub asker: SharedAsker,
    pub opened_by: OpenedBy,
}

pub struct ArchiveTab {
    pub id: ArchiveId,
    pub origin: Origin,
    pub title: String,
    pub batch: Batch,
    pub view: TreeView,
    /// `None` detects it.
    encoding: Option<Encoding>,
    /// A tab loads when it is first shown.
    wants_loading: bool,
    loading: Option<Background<Loading>>,
    archive: Option<Arc<Archive>>,
    loaded: Option<Arc<Loaded>>,
    failure: Option<Error>,
    /// The series on disk that it is one of.
    series: Option<extract::Series>,
    watch: Option<Watch<OnDisk>>,
    on_disk: OnDisk,
    was_trashed: bool,
    staging: Staging,
    saving: Option<Saving>,
    sequel: Sequel,
    unlocking: Option<Background<()>>,
    preview: Preview,
}

impl ArchiveTab {
    pub fn new(id: ArchiveId, origin: Origin, batch: Batch) -> Self {
        Self {
            id,
            title: text::file_name(&origin.path()),
            origin,
            batch,
            view: TreeView::default(),
            encoding: None,
            wants_loading: true,
            loading: None,
            archive: None,
            loaded: None,
            failure: None,
            series: None,
            watch: None,
            on_disk: OnDisk::Same,
            was_trashed: false,
            staging: Staging::default(),
            saving: None,
            sequel: Sequel::default(),
            unlocking: None,
            preview: Preview::default(),
        }
    }

    /// The file, if the archive is one.
    pub fn path(&self) -> Option<&PathBuf> {
        if let Origin::Path(path) = &self.origin { Some(path) } else { None }
    }

    /// What "Extract all into one folder" takes. `batch` holds the archives that were opened together with this one.
    pub fn series(&self, batch: &[PathBuf]) -> Option<extract::Series> {
        let on_disk = self.series.clone().filter(|series| batch.iter().all(|path| series.archives.contains(path)));
        on_disk.or_else(|| extract::Series::of(batch.to_vec()))
    }

    pub fn folder(&self) -> PathBuf {
        disk::parent(&self.origin.path()).into()
    }

    pub fn archive(&self) -> Option<&Arc<Archive>> {
        self.archive.as_ref()
    }

    fn has_rows(&self) -> bool {
        self.failure.is_none() && self.loaded.is_some() && self.view.tree().nodes.len() > 1
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        let is_arranging = self.has_rows() && self.view.is_arranging();
        let is_reading = self.loading.is_some() || self.unlocking.is_some() || self.preview.is_loading();
        is_reading || is_arranging || self.staging.is_working()
    }

    /// Whether it is still unknown if the file opens.
    pub fn is_opening(&self) -> bool {
        self.archive.is_none() && self.failure.is_none()
    }

    /// Whether changes can be staged right now.
    pub fn is_changeable(&self) -> bool {
        self.loaded.as_ref().is_some_and(|loaded| loaded.is_changeable) && self.saving.is_none() && !self.is_outdated()
    }

    /// Whether changes can be staged now, or may be once the archive is saved or read.
    pub fn may_take_changes(&self) -> bool {
        let is_refused = self.loaded.as_ref().is_some_and(|loaded| !loaded.is_changeable);
        !is_refused && self.failure.is_none() && self.path().is_some()
    }

    pub fn has_changes(&self) -> bool {
        self.staging.has_changes()
    }

    pub fn can_undo(&self) -> bool {
        self.is_changeable() && self.staging.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.is_changeable() && self.staging.can_redo()
    }

    /// Whether another program has written the file, so that nothing may be read by the old list.
    fn is_outdated(&self) -> bool {
        self.on_disk == OnDisk::Changed && self.saving.is_none()
    }

    pub fn is_encrypted(&self) -> bool {
        self.loaded.as_ref().is_some_and(|loaded| loaded.is_encrypted)
    }

    /// Reads the archive again. Its changes stay, as far as they still apply.
    pub fn reload(&mut self) {
        if self.saving.is_some() {
            return;
        }
        self.wants_loading = true;
        self.loading = None;
        self.failure = None;
        self.series = None;
        self.watch = None;
        self.on_disk = OnDisk::Same;
        self.was_trashed = false;
        self.preview.clear();
        self.staging.carry_over();
        // Whatever is shown meanwhile must not lead to a job on the old file.
        background::discard((self.archive.take(), self.loaded.take()));
    }

    /// Goes over to another file, with the changes that are staged.
    pub fn switch_to(&mut self, path: PathBuf) {
        self.title = text::file_name(&path);
        self.origin = Origin::Path(path);
        self.reload();
    }

    pub fn set_encoding(&mut self, encoding: Option<Encoding>) {
        self.encoding = encoding;
        self.reload();
    }

    pub fn stage(&mut self, request: ChangeRequest) {
        self.staging.enqueue(Operation::Stage(request));
    }

    pub fn is_home_of(&self, opened: &OpenedEntry) -> bool {
        self.id == opened.tab || self.path() == Some(&opened.archive)
    }

    /// Whether a change brings this copy of an entry back.
    pub fn has_edit(&self, file: &Path) -> bool {
        self.staging.has_edit(file)
    }

    pub fn forget_edit(&mut self, file: &Path) {
        self.staging.forget_edit(file);
    }

    pub fn note_trashed(&mut self) {
        self.was_trashed = true;
        self.on_disk = OnDisk::Gone;
    }

    /// The path and the version of the one entry that is selected.
    pub fn selected_entry(&self) -> Option<(String, EntryVersion)> {
        let tree = self.view.tree();
        let id = self.view.single()?;
        let entry = self.loaded.as_ref()?.entries.get(tree.nodes[id].entry()?)?;
        Some((tree.path(id), EntryVersion::of(entry)))
    }

    pub fn abandon_changes(&mut self) {
        background::discard(std::mem::take(&mut self.staging));
        self.show_current_tree();
    }

    /// Takes in what the background has found.
    pub fn update(&mut self, ctx: &egui::Context, front: Tab, settings: &Settings, actions: &mut Actions) {
        let is_needed = front == Tab::Archive(self.id) || self.has_changes();
        if is_needed && self.wants_loading {
            self.wants_loading = false;
            let asker = self.batch.asker.clone();
            self.loading = Some(load::start(ctx, self.origin.clone(), self.encoding, asker, settings));
        }
        if !background::poll(&mut self.unlocking).is_empty() {
            self.preview.clear();
        }
        for step in background::poll(&mut self.loading) {
            match step {
                Loading::OneOf(series) => self.series = Some(series),
                Loading::Opened(archive) => {
                    self.watch = Some(load::watch(ctx, &archive));
                    self.archive = Some(archive);
                    if let Some(path) = self.path() {
                        actions.push(Action::AddToRecent(path.clone()));
                    }
                }
                Loading::Listed(loaded) => {
                    background::discard(self.loaded.replace(loaded.into()));
                    self.show_current_tree();
                }
                Loading::Failed(error) => {
                    self.failure = Some(error);
                    self.archive = None;
                }
            }
        }
        if let Some(on_disk) = self.watch.as_ref().and_then(Watch::take) {
            self.on_disk = on_disk;
        }
        self.update_staging(ctx, actions);
        self.start_saving(actions);
        self.take_up_sequel(ctx, actions);
    }

    fn update_staging(&mut self, ctx: &egui::Context, actions: &mut Actions) {
        let (Some(archive), Some(loaded)) = (self.archive.clone(), self.loaded.clone()) else { return };
        if !loaded.is_changeable || self.is_being_written() {
            return;
        }
        match self.staging.update(ctx, &SavedArchive { archive, loaded }, &self.batch.asker) {
            None => {}
            Some(Ok(report)) => self.take_staging_report(report, actions),
            Some(Err(error)) => {
                self.saving = None;
                actions.tell(Notice::Error(error.about(self.origin.path())));
            }
        }
    }

    fn take_staging_report(
        &mut self,
        StagingReport { to_reveal, dropped, stranded, problems }: StagingReport,
        actions: &mut Actions,
    ) {
        self.show_current_tree();
        if let Some(path) = to_reveal {
            self.view.reveal(&path);
        }
        let is_whole = dropped == 0 && stranded.is_empty() && problems.is_empty();
        actions.extend(stranded.into_iter().map(Action::OfferCopy));
        if !is_whole {
            // What would be saved is not what the user had in mind.
            self.saving = None;
        }
        if dropped > 0 {
            let title = say!("changes-dropped-title", count = dropped);
            let text = say!("changes-dropped-text", archive = self.title);
            actions.ask(Prompt::new(title, text).answer(say!("button-close"), []));
        }
        if !problems.is_empty() {
            let findings = Findings { problems, ..Findings::default() };
            actions.tell(Notice::Findings { title: say!("changes-unreadable-title"), findings });
        }
    }

    fn show_current_tree(&mut self) {
        match (self.staging.staged(), &self.loaded) {
            (Some(staged), _) => self.view.set_tree(staged.tree.clone(), staged.packed_sizes.clone()),
            (None, Some(loaded)) => self.view.set_tree(loaded.tree.clone(), loaded.packed_sizes.clone()),
            (None, None) => {}
        }
        self.preview.clear();
    }

    /// The open archive where there is one, so that its password is not asked for again.
    pub fn job_origin(&self) -> (Origin, Option<Encoding>) {
        (self.archive.clone().map_or_else(|| self.origin.clone(), Origin::Open), self.encoding)
    }

    fn selection(&self) -> Option<Selection> {
        let count = self.loaded.as_ref()?.entries.len();
        (self.view.selected_count() > 0).then(|| self.view.selected().selection(count))
    }

    /// Without a folder, it goes where the preferences say, or else beside the archive.
    pub fn extraction(&self, into: Option<PathBuf>, selection: Selection, settings: &Settings) -> extract::Request {
        let (origin, encoding) = self.job_origin();
        let usual = || extract::Target::NewItemIn(settings.extract_folder.clone().unwrap_or_else(|| self.folder()));
        let target = into.map_or_else(usual, extract::Target::Into);
        extract::Request {
            encoding,
            allow_outside_links: settings.allow_outside_links,
            keep_companions: settings.keep_companions,
            partial_mark: PartialMark(say!("partial-mark")),
            trash_archive: settings.trash_archive && self.path().is_some() && matches!(selection, Selection::All),
            selection,
            ..extract::Request::new(origin, target)
        }
    }

    fn unlock(&mut self, ctx: &egui::Context) {
        let Some(archive) = self.archive.clone() else { return };
        let asker = self.batch.asker.clone();
        self.unlocking =
            Some(Background::once(ctx, move |control| drop(archive.unlock(&|_, _| true, &asker.task(control)))));
    }
}
