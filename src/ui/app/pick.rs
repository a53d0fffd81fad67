//! Asks for paths with the system's file dialog, and takes up the answer.

use std::path::PathBuf;

use super::App;
use crate::text::{self, say};
use crate::ui::action::{Action, OpenedBy, Prompt};
use crate::ui::background::Background;
use crate::ui::tab::{ArchiveId, Tab};
use crate::ui::transfer::drop::DropPlace;
use crate::ui::transfer::files::PickPurpose;
use crate::ui::views::archive::ArchiveTab;
use crate::ui::views::draft::options::with_extension;

impl App {
    pub(super) fn pick(&mut self, ctx: &egui::Context, purpose: PickPurpose) {
        if self.dialogs.is_picking {
            return;
        }
        self.dialogs.is_picking = true;
        let desktop = self.environment.desktop.clone();
        let start = self.tabs.archive().map(ArchiveTab::folder);
        self.background_tasks.push(Background::once(ctx, move |_| {
            match desktop.pick(&purpose.title(), purpose.wanted(), start.as_deref()) {
                Some(paths) => Action::Picked(purpose, paths),
                None => Action::AskForPath(purpose),
            }
        }));
    }

    pub(super) fn picked(&mut self, ctx: &egui::Context, purpose: PickPurpose, paths: Vec<PathBuf>) {
        self.dialogs.is_picking = false;
        let Some(last) = paths.last().cloned() else { return };
        let folder = String::new();
        match purpose {
            PickPurpose::Add(_, Tab::Draft) => self.look_at(ctx, paths, DropPlace::Draft { folder }),
            PickPurpose::Add(_, Tab::Archive(tab)) => self.look_at(ctx, paths, DropPlace::Archive { tab, folder }),
            PickPurpose::Open => self.open_paths(ctx, paths, OpenedBy::Command, None),
            PickPurpose::SaveIn => self.tabs.draft.options.folder = Some(last),
            PickPurpose::FolderForArchives => {
                let mut settings = self.settings.clone();
                settings.archive_folder = std::path::absolute(last).ok();
                self.actions.push(Action::SetPreferences(settings.into()));
            }
            PickPurpose::FolderForExtracting => self.settings.extract_folder = std::path::absolute(last).ok(),
            PickPurpose::ExtractTo(id, selection) => {
                if let Some(tab) = self.tabs.get(id) {
                    tab.extract(Some(last), selection, &self.settings, &mut self.actions);
                }
            }
            PickPurpose::SaveAs(id, _) => self.save_as(ctx, id, &last),
            PickPurpose::SaveCopy(file) => self.actions.push(Action::SaveCopy { file, to: last }),
        }
    }

    /// The name gets the extension of the archive's format. Replacing a file is asked about here,
    /// since the system's dialog has not seen that name, and there may have been no such dialog.
    fn save_as(&mut self, ctx: &egui::Context, id: ArchiveId, picked: &std::path::Path) {
        let Some(tab) = self.tabs.get(id) else { return };
        let Some(archive) = tab.archive() else { return };
        let picked = tab.folder().join(picked);
        let path = if picked.extension() == archive.path.extension() {
            picked
        } else {
            let name = picked.file_name().unwrap_or_default().to_string_lossy();
            picked.with_file_name(with_extension(&name, archive.format()))
        };
        let is_own = tab.path() == Some(&path);
        self.background_tasks.push(Background::once(ctx, move |_| {
            let title = say!("pick-replace-title", name = text::file_name(&path));
            let is_taken = !is_own && path.symlink_metadata().is_ok();
            let save = Action::Save { tab: id, save_as: Some(path), then: Vec::new() };
            if !is_taken {
                return save;
            }
            Action::Ask(
                Prompt::new(title, say!("pick-replace-text"))
                    .answer(say!("button-cancel"), [])
                    .answer(say!("pick-replace"), [save]),
            )
        }));
    }
}
