//! The tab of one archive.

mod load;
mod view;

use std::path::PathBuf;
use std::sync::Arc;

use load::{Loaded, Loading};

use crate::codec::Level;
use crate::disk;
use crate::jobs::Job;
use crate::model::encoding::Encoding;
use crate::model::error::Error;
use crate::ops::{Archive, Origin, Selection, edit, extract};
use crate::ui::asker::Keyring;
use crate::ui::background::{self, Background};
use crate::ui::settings::Settings;
use crate::ui::views::preview::Preview;
use crate::ui::views::tree::TreeView;
use crate::words;

pub struct ArchiveTab {
    pub id: u64,
    pub origin: Origin,
    pub title: String,
    pub keyring: Keyring,
    /// The archives that were opened together with this one share this number.
    pub batch: u64,
    /// It was dropped, so the user may have meant to compress it.
    pub was_dropped: bool,
    pub view: TreeView,
    /// `None` detects it.
    encoding: Option<Encoding>,
    /// A tab loads when it is first shown.
    wants_loading: bool,
    loading: Option<Background<Loading>>,
    archive: Option<Arc<Archive>>,
    loaded: Option<Loaded>,
    failure: Option<Error>,
    unlocking: Option<Background<()>>,
    preview: Preview,
}

impl ArchiveTab {
    pub fn new(id: u64, batch: u64, origin: Origin, keyring: Keyring) -> Self {
        Self {
            id,
            title: words::file_name(&origin.path()),
            origin,
            keyring,
            batch,
            was_dropped: false,
            view: TreeView::default(),
            encoding: None,
            wants_loading: true,
            loading: None,
            archive: None,
            loaded: None,
            failure: None,
            unlocking: None,
            preview: Preview::default(),
        }
    }

    /// The file, if the archive is one.
    pub fn path(&self) -> Option<&PathBuf> {
        if let Origin::Path(path) = &self.origin { Some(path) } else { None }
    }

    pub fn folder(&self) -> PathBuf {
        disk::parent(&self.origin.path()).into()
    }

    pub fn archive(&self) -> Option<&Arc<Archive>> {
        self.archive.as_ref()
    }

    #[cfg(test)]
    pub fn has_rows(&self) -> bool {
        self.failure.is_none() && self.loaded.as_ref().is_some_and(|loaded| loaded.tree.nodes.len() > 1)
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        self.loading.is_some() || self.unlocking.is_some() || self.preview.is_loading()
    }

    /// Whether it is still unknown if the file opens.
    pub fn is_opening(&self) -> bool {
        self.archive.is_none() && self.failure.is_none()
    }

    pub fn is_changeable(&self) -> bool {
        self.loaded.as_ref().is_some_and(|loaded| loaded.is_changeable)
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn is_encrypted(&self) -> bool {
        self.loaded.as_ref().is_some_and(|loaded| loaded.is_encrypted)
    }

    pub fn reload(&mut self) {
        (self.wants_loading, self.loading) = (true, None);
        // Whatever is shown meanwhile must not lead to a job on the old file.
        background::discard((self.archive.take(), self.loaded.take()));
        self.failure = None;
    }

    pub fn set_encoding(&mut self, encoding: Option<Encoding>) {
        self.encoding = encoding;
        self.reload();
    }

    /// Takes in what the background has found. Returns whether the archive has just opened.
    pub fn update(&mut self, ctx: &egui::Context, is_shown: bool, settings: &Settings) -> bool {
        if is_shown && std::mem::take(&mut self.wants_loading) {
            self.loading = Some(load::start(
                ctx,
                self.origin.clone(),
                self.encoding,
                self.keyring.clone(),
                settings.keep_companions,
            ));
        }
        if !background::poll(&mut self.unlocking).is_empty() {
            self.preview.clear();
        }
        let mut has_opened = false;
        for step in background::poll(&mut self.loading) {
            match step {
                Loading::Opened(archive) => (self.archive, has_opened) = (Some(archive), true),
                Loading::Listed(loaded) => {
                    self.view.set_tree(loaded.tree.clone(), loaded.figures.clone());
                    self.preview.clear();
                    background::discard(self.loaded.replace(*loaded));
                }
                Loading::Failed(error) => (self.failure, self.archive) = (Some(error), None),
            }
        }
        has_opened
    }

    /// The open archive where there is one, so that its password is not asked for again.
    pub fn job_origin(&self) -> (Origin, Option<Encoding>) {
        (self.archive.clone().map_or_else(|| self.origin.clone(), Origin::Open), self.encoding)
    }

    pub fn selection(&self) -> Option<Selection> {
        let count = self.loaded.as_ref()?.entries.len();
        (self.view.selected_count() > 0).then(|| self.view.selection(count))
    }

    /// Without a folder, it goes beside the archive.
    pub fn extraction(&self, into: Option<PathBuf>, selection: Selection, settings: &Settings) -> extract::Request {
        let (origin, encoding) = self.job_origin();
        let target = into.map_or_else(|| extract::Target::NewItemIn(self.folder()), extract::Target::Into);
        extract::Request {
            encoding,
            allow_outside_links: settings.allow_outside_links,
            keep_companions: settings.keep_companions,
            trash_archive: settings.trash_archive && self.path().is_some() && matches!(selection, Selection::All),
            selection,
            ..extract::Request::new(origin, target)
        }
    }

    pub fn edit(&self, change: edit::Change) -> Job {
        // Added files and new names do not depend on the entries as they were listed, so these
        // changes can follow one another. A removal names entries by number, and must not.
        let origin = if matches!(change, edit::Change::Remove(_)) { self.job_origin().0 } else { self.origin.clone() };
        Job::Edit(edit::Request {
            origin,
            encoding: self.encoding,
            changes: vec![change],
            save_as: None,
            level: Level::Normal,
        })
    }

    fn unlock(&mut self, ctx: &egui::Context) {
        let (Some(archive), keyring) = (self.archive.clone(), self.keyring.clone()) else { return };
        self.unlocking =
            Some(Background::once(ctx, move |control| drop(archive.unlock(&|_, _| true, &keyring.task(control)))));
    }
}
