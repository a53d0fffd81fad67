//! Asks for paths with the system's file dialog, and takes up the answer.

use std::path::PathBuf;

use super::App;
use crate::text;
use crate::ui::background::Background;
use crate::ui::command::{Action, ArchiveId, Tab};
use crate::ui::transfer::drop::Landing;
use crate::ui::transfer::files::Purpose;
use crate::ui::views::archive::ArchiveTab;
use crate::ui::views::dialogs::Dialog;
use crate::ui::views::draft::options::with_extension;

impl App {
    pub(super) fn pick(&mut self, ctx: &egui::Context, purpose: Purpose) {
        if std::mem::replace(&mut self.dialogs.is_picking, true) {
            return;
        }
        let desktop = self.around.desktop.clone();
        let start = self.tabs.archive().map(ArchiveTab::folder);
        self.errands.push(Background::once(ctx, move |_| {
            match desktop.pick(purpose.title(), purpose.wanted(), start.as_deref()) {
                Some(paths) => Action::Picked(purpose, paths),
                None => Action::Dialog(Dialog::TypePath { purpose, text: String::new() }),
            }
        }));
    }

    pub(super) fn picked(&mut self, ctx: &egui::Context, purpose: Purpose, paths: Vec<PathBuf>) {
        self.dialogs.is_picking = false;
        let Some(last) = paths.last().cloned() else { return };
        let folder = String::new();
        match purpose {
            Purpose::Add(_, Tab::Draft) => self.look_at(ctx, paths, Landing::Draft { folder }),
            Purpose::Add(_, Tab::Archive(tab)) => self.look_at(ctx, paths, Landing::Archive { tab, folder }),
            Purpose::Open => self.open_paths(ctx, paths, false, None),
            Purpose::SaveIn => self.tabs.draft.options.folder = Some(last),
            Purpose::ExtractTo(id, selection) => {
                if let Some(tab) = self.tabs.get(id) {
                    tab.extract(Some(last), selection, &self.settings, &mut self.actions);
                }
            }
            Purpose::SaveAs(id, _) => self.save_as(ctx, id, &last),
            Purpose::Rescue(file) => self.actions.push(Action::Rescue { file, to: last }),
        }
    }

    /// The name gets the extension of the archive's format. Replacing a file is asked about here,
    /// since the system's dialog has not seen that name, and there may have been no such dialog.
    fn save_as(&mut self, ctx: &egui::Context, id: ArchiveId, picked: &std::path::Path) {
        let Some((tab, archive)) = self.tabs.get(id).and_then(|tab| Some((tab, tab.archive()?))) else { return };
        let picked = tab.folder().join(picked);
        let path = if picked.extension() == archive.path.extension() {
            picked
        } else {
            let name = picked.file_name().unwrap_or_default().to_string_lossy();
            picked.with_file_name(with_extension(&name, archive.format()))
        };
        let is_own = tab.path() == Some(&path);
        self.errands.push(Background::once(ctx, move |_| {
            let title = format!("Replace “{}”?", text::file_name(&path));
            let is_taken = !is_own && path.symlink_metadata().is_ok();
            let save = Action::Save { tab: id, save_as: Some(path), then: Vec::new() };
            if is_taken {
                Action::Dialog(Dialog::confirm(
                    title,
                    "The file that is there will be lost.",
                    ["Replace", "Cancel"],
                    save,
                ))
            } else {
                save
            }
        }));
    }
}
