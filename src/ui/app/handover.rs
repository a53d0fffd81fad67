//! Hands files to other programs. An archive's entries are first extracted to a private folder,
//! which is removed when the window closes.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use crate::disk::{Input, PrivateFolder, Stamp};
use crate::format;
use crate::jobs::{Job, Status};
use crate::model::error::{Error, Result};
use crate::ops::{Selection, extract};
use crate::runtime::progress::{Control, lock};
use crate::text;
use crate::ui::app::App;
use crate::ui::background::Background;
use crate::ui::command::{Action, ArchiveId, Use};
use crate::ui::desktop::Desktop;
use crate::ui::transfer::drag_out::Cargo;
use crate::ui::transfer::files;
use crate::ui::transfer::loans::{self, Lent};
use crate::ui::views::archive::{Content, Request};
use crate::ui::views::dialogs::Dialog;

fn fresh_path(folder: &Mutex<Option<PrivateFolder>>, within: &Path) -> Result<PathBuf> {
    let mut slot = lock(folder);
    let folder = slot
        .take()
        .map_or_else(|| PrivateFolder::create(within), Ok)
        .map_err(|error| Error::write(error).about(within))?;
    Ok(slot.insert(folder).fresh_path())
}

/// `home` is the folder of the archive that the files came out of.
fn hand_over(paths: &[PathBuf], usage: Use, home: Option<&Path>, desktop: &Arc<dyn Desktop>) -> Result<Action> {
    let [file, ..] = paths else { return Ok(Action::Say("Nothing is selected.".into())) };
    if usage == Use::Copy {
        desktop.copy_files(paths)?;
        return Ok(Action::Say(format!(
            "{} copied. Paste into a folder while Packhorse is open.",
            text::counted(paths.len() as u64, "item")
        )));
    }
    Ok(match home.zip(file.file_name()) {
        Some((home, name)) if format::is_archive(file) => {
            Action::OpenBytes(home.join(name), Input::open(&paths[..1], &Control::default())?)
        }
        None if format::is_archive(file) => Action::OpenPaths(vec![file.clone()]),
        _ if files::may_run(file) => Action::Dialog(Dialog::confirm(
            format!("“{}” is a program or script", text::file_name(file)),
            "Opening it may run it, and it could then do anything that you can. Go on only if you trust where it came from.",
            ["Open it anyway", "Cancel"],
            Action::Launch(file.clone()),
        )),
        _ => Action::Launch(file.clone()),
    })
}

fn or_error(action: Result<Action>) -> Action {
    action.unwrap_or_else(|error| Action::Dialog(Dialog::Error(error)))
}

impl App {
    pub(super) fn hand_over_files(&mut self, ctx: &egui::Context, paths: Vec<PathBuf>, usage: Use) {
        let desktop = self.around.desktop.clone();
        self.errands.push(Background::once(ctx, move |_| or_error(hand_over(&paths, usage, None, &desktop))));
    }

    pub(super) fn hand_over_entries(&mut self, ctx: &egui::Context, id: ArchiveId, selection: Selection, usage: Use) {
        let Some(tab) = self.tabs.get(id) else { return };
        let archive = tab.origin.path();
        let entry = tab.view.single().filter(|_| usage == Use::Open).map(|node| tab.view.tree().path(node));
        let (mut request, keyring, home) =
            (tab.extraction(None, selection, &self.settings), tab.batch.keyring.clone(), tab.folder());
        let (desktop, folder, within) =
            (self.around.desktop.clone(), self.private_folder.clone(), self.around.temp_folder.clone());
        self.strip.say("Extracting…".into());
        self.errands.push(Background::stream(ctx, move |outbox| {
            let extracted = fresh_path(&folder, &within).map(|path| {
                request.target = extract::Target::Into(path);
                Job::Extract(request).run(&keyring.task(&outbox.control))
            });
            outbox.send(Action::Say(String::new()));
            if let (Some(path), Ok(report)) = (entry, &extracted)
                && let [file] = &report.outcome.outputs[..]
                && let Some(stamp) = Stamp::at(file)
            {
                outbox.send(Action::Lend(Lent { tab: id, archive, path, file: file.clone(), stamp }));
            }
            match extracted {
                Ok(report) if report.status == Status::Cancelled => {}
                Ok(report) if report.status != Status::Done => {
                    outbox.send(Action::Dialog(Dialog::Report(report.into())))
                }
                extracted => outbox.send(or_error(
                    extracted.and_then(|report| hand_over(&report.outcome.outputs, usage, Some(&home), &desktop)),
                )),
            }
        }));
    }

    /// What is saved in another program becomes a change to its archive, or else can be saved elsewhere.
    pub(super) fn take_back_lent_files(&mut self) {
        for lent in self.loans.take_changed() {
            let home =
                self.tabs.archives.iter_mut().find(|tab| tab.id == lent.tab || tab.path() == Some(&lent.archive));
            let home = home.filter(|tab| tab.may_take_changes());
            self.loans.set_stranded(&lent.file, home.is_none());
            match home {
                Some(tab) => {
                    let name = text::file_name(&lent.file);
                    self.strip.say(format!("{name} was changed. Save {} to keep that.", tab.title));
                    tab.stage(Request::Edited { file: lent.file, path: lent.path });
                }
                None => self.actions.ask(super::leaving::offer_to_rescue(&lent, None)),
            }
        }
    }

    pub(super) fn rescue(&mut self, ctx: &egui::Context, file: PathBuf, to: PathBuf) {
        self.errands.push(Background::stream(ctx, move |outbox| match loans::rescue(&file, &to, &outbox.control) {
            Ok(saved) => {
                outbox.send(Action::Release(file));
                outbox.send(Action::Say(format!("Saved as {}", text::path(&saved))));
            }
            Err(error) => outbox.send(Action::Dialog(Dialog::Error(error))),
        }));
    }

    pub(super) fn drag_rows_out(&mut self) {
        let cargo = match self.tabs.archive() {
            None => match self.tabs.draft.selected_paths() {
                paths if paths.is_empty() => return,
                paths => Cargo::Files(paths),
            },
            Some(tab) => match tab.selected_content(&mut self.actions) {
                None => return,
                Some(Content::OnDisk(files)) => Cargo::Files(files),
                Some(Content::Stored(selection)) => Cargo::Entries {
                    request: tab.extraction(None, selection, &self.settings),
                    keyring: tab.batch.keyring.clone(),
                },
            },
        };
        self.actions.push(Action::DragOut(cargo));
    }
}
