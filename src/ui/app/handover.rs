//! Hands files to other programs. An archive's entries are first extracted to a private folder,
//! which is removed when the window closes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::App;
use crate::disk::{Input, Stamp};
use crate::format;
use crate::jobs::{Job, Status};
use crate::model::error::Result;
use crate::ops::{Selection, extract};
use crate::runtime::progress::Control;
use crate::text::{self, say};
use crate::ui::action::{Action, DraggedContent, Handover, Notice, Prompt};
use crate::ui::background::Background;
use crate::ui::desktop::Desktop;
use crate::ui::tab::ArchiveId;
use crate::ui::transfer::files;
use crate::ui::transfer::opened_entries::{self, OpenedEntry};
use crate::ui::views::archive::{ChangeRequest, Content};

/// `home` is the folder of the archive that the files came out of.
fn hand_over(paths: &[PathBuf], handover: Handover, home: Option<&Path>, desktop: &Arc<dyn Desktop>) -> Result<Action> {
    let [file, ..] = paths else { return Ok(Action::ShowStatus(say!("handover-nothing"))) };
    if handover == Handover::Copy {
        desktop.copy_files(paths)?;
        return Ok(Action::ShowStatus(say!("handover-copied", count = paths.len())));
    }
    Ok(match home.zip(file.file_name()) {
        Some((home, name)) if format::is_archive(file) => {
            Action::OpenBytes(home.join(name), Input::open(&paths[..1], &Control::default())?)
        }
        None if format::is_archive(file) => Action::OpenPaths(vec![file.clone()]),
        _ if files::may_run(file) => {
            let title = say!("handover-program-title", name = text::file_name(file));
            let prompt = Prompt::new(title, say!("handover-program-text"));
            Action::Ask(
                prompt
                    .answer(say!("button-cancel"), [])
                    .answer(say!("handover-program-open"), [Action::Launch(file.clone())]),
            )
        }
        _ => Action::Launch(file.clone()),
    })
}

fn or_error(action: Result<Action>) -> Action {
    action.unwrap_or_else(|error| Action::Tell(Notice::Error(error)))
}

impl App {
    pub(super) fn hand_over_files(&mut self, ctx: &egui::Context, paths: Vec<PathBuf>, handover: Handover) {
        let desktop = self.environment.desktop.clone();
        self.background_tasks
            .push(Background::once(ctx, move |_| or_error(hand_over(&paths, handover, None, &desktop))));
    }

    pub(super) fn hand_over_entries(
        &mut self,
        ctx: &egui::Context,
        id: ArchiveId,
        selection: Selection,
        handover: Handover,
    ) {
        let Some(tab) = self.tabs.get(id) else { return };
        let archive = tab.origin.path();
        let entry = match handover {
            Handover::Open => tab.selected_entry(),
            Handover::Copy => None,
        };
        let mut request = tab.extraction(None, selection, &self.settings);
        request.trash_archive = false;
        let asker = tab.batch.asker.clone();
        let home = tab.folder();
        let desktop = self.environment.desktop.clone();
        let temp_folder = self.temp_folder.clone();
        self.strip.set_status(say!("handover-extracting"));
        self.background_tasks.push(Background::stream(ctx, move |outbox| {
            let extracted = temp_folder.fresh_path().map(|path| {
                request.target = extract::Target::Into(path);
                Job::Extract(request).run(&asker.task(&outbox.control))
            });
            outbox.send(Action::ShowStatus(String::new()));
            if let (Some((path, version)), Ok(report)) = (entry, &extracted)
                && let [file] = &report.outcome.outputs[..]
                && let Some(stamp) = Stamp::at(file)
            {
                outbox.send(Action::WatchForEdits(OpenedEntry {
                    tab: id,
                    archive,
                    path,
                    file: file.clone(),
                    stamp,
                    version,
                }));
            }
            match extracted {
                Ok(report) if report.status == Status::Cancelled => {}
                Ok(report) if report.status != Status::Done => outbox.send(Action::Tell(Notice::Report(report.into()))),
                Ok(report) => {
                    outbox.send(or_error(hand_over(&report.outcome.outputs, handover, Some(&home), &desktop)))
                }
                Err(error) => outbox.send(Action::Tell(Notice::Error(error))),
            }
        }));
    }

    /// What is saved in another program becomes a change to its archive, or else can be saved elsewhere.
    pub(super) fn take_back_edited_entries(&mut self) {
        for opened in self.opened_entries.take_changed() {
            let home = self.tabs.archives.iter_mut().find(|tab| tab.is_home_of(&opened));
            match home {
                Some(tab) if tab.may_take_changes() => {
                    self.opened_entries.forget_edits(&opened.file);
                    self.strip.set_status(say!(
                        "handover-edited",
                        name = text::file_name(&opened.file),
                        archive = tab.title
                    ));
                    tab.stage(ChangeRequest::Edited { file: opened.file, path: opened.path, version: opened.version });
                }
                _ => self.offer_to_save_copy(&opened.file),
            }
        }
    }

    pub(super) fn offer_to_save_copy(&mut self, file: &Path) {
        if let Some(opened) = self.opened_entries.note_unsaved_edits(file) {
            self.actions.ask(super::leaving::offer_to_save_copy(opened, None));
        }
    }

    pub(super) fn forget_edits(&mut self, file: &Path) {
        self.opened_entries.forget_edits(file);
        for tab in self.tabs.archives.iter_mut().filter(|tab| !tab.may_take_changes()) {
            tab.forget_edit(file);
        }
    }

    pub(super) fn save_copy(&mut self, ctx: &egui::Context, file: PathBuf, to: PathBuf) {
        self.background_tasks.push(Background::stream(ctx, move |outbox| {
            match opened_entries::save_copy(&file, &to, &outbox.control) {
                Ok(saved) => {
                    outbox.send(Action::ForgetEdits(file));
                    outbox.send(Action::ShowStatus(say!("handover-saved-copy", path = saved)));
                }
                Err(error) => outbox.send(Action::Tell(Notice::Error(error))),
            }
        }));
    }

    pub(super) fn drag_rows_out(&mut self) {
        let content = match self.tabs.archive() {
            None => match self.tabs.draft.selected_paths() {
                paths if paths.is_empty() => return,
                paths => DraggedContent::Files(paths),
            },
            Some(tab) => match tab.selected_content(None, &mut self.actions) {
                None => return,
                Some(Content::OnDisk(files)) => DraggedContent::Files(files),
                Some(Content::Stored(selection)) => DraggedContent::Entries {
                    request: tab.extraction(None, selection, &self.settings).into(),
                    asker: tab.batch.asker.clone(),
                },
            },
        };
        self.actions.push(Action::DragOut(content));
    }
}
