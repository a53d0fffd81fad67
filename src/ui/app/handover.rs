//! Hands files to other programs. An archive's entries are first extracted to a private folder,
//! which is removed when the window closes.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use crate::disk::{Input, PrivateFolder};
use crate::format;
use crate::jobs::{Job, Status};
use crate::model::error::{Error, Result};
use crate::ops::{Selection, extract};
use crate::runtime::progress::{Control, lock};
use crate::ui::app::App;
use crate::ui::background::Background;
use crate::ui::command::Action;
use crate::ui::desktop::Desktop;
use crate::ui::transfer::files;
use crate::ui::views::dialogs::Dialog;
use crate::words;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Open,
    Copy,
}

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
            words::counted(paths.len() as u64, "item")
        )));
    }
    Ok(match home.zip(file.file_name()) {
        Some((home, name)) if format::is_archive(file) => {
            Action::OpenBytes(home.join(name), Input::open(&paths[..1], &Control::default())?)
        }
        None if format::is_archive(file) => Action::OpenPaths(vec![file.clone()]),
        _ if files::may_run(file) => Action::Dialog(Dialog::confirm(
            format!("“{}” is a program or script", words::file_name(file)),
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

    pub(super) fn hand_over_entries(&mut self, ctx: &egui::Context, selection: Selection, usage: Use) {
        let Some(tab) = self.tab() else { return };
        let (mut request, keyring, home) =
            (tab.extraction(None, selection, &self.settings), tab.keyring.clone(), tab.folder());
        let (desktop, folder, within) =
            (self.around.desktop.clone(), self.private_folder.clone(), self.around.temp_folder.clone());
        self.strip.say("Unpacking…".into());
        self.errands.push(Background::stream(ctx, move |outbox| {
            let extracted = fresh_path(&folder, &within).map(|path| {
                request.target = extract::Target::Into(path);
                Job::Extract(request).run(&keyring.task(&outbox.control))
            });
            outbox.send(Action::Say(String::new()));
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
}
