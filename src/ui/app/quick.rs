//! The small window that extracts what a file manager has opened, and closes when all has gone well.

use std::path::PathBuf;

use egui::{CentralPanel, Ui, Vec2, ViewportCommand};

use super::App;
use crate::jobs::{Report, Status};
use crate::model::coverage::Anomaly;
use crate::model::remark::Remark;
use crate::ops::extract::Series;
use crate::runtime::process::Intent;
use crate::text::say;
use crate::ui::action::{Action, ExtractInto, OpenedBy};
use crate::ui::settings::Settings;
use crate::ui::shell::zoom;
use crate::ui::transfer::drop::ItemKind;
use crate::ui::transfer::files::Item;
use crate::ui::widgets;

pub const QUICK_SIZE: Vec2 = Vec2::new(640.0, 150.0);

/// What the window is started for.
pub struct Start {
    pub paths: Vec<PathBuf>,
    intent: Intent,
    pub is_quick: bool,
}

impl Start {
    /// This reads the disk.
    pub fn of(paths: Vec<PathBuf>, intent: Intent, settings: &Settings) -> Self {
        let is_quick = settings.extract_at_once
            && !paths.is_empty()
            // Only the whole window offers to extract the rest of a series.
            && paths.iter().all(|path| Series::around(path).is_none())
            && match intent {
                Intent::AsIfDropped => ItemKind::of(paths.iter().map(|path| Item::look_at(path))) == ItemKind::Archives,
                Intent::ExtractHere => true,
                Intent::Compress => false,
            };
        Self { paths, intent, is_quick }
    }
}

/// The window stays for any but the first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    #[default]
    Good,
    Doubtful,
    Failed,
}

#[derive(Default)]
pub struct Quick {
    has_ended_job: bool,
    worst: Outcome,
    /// It has grown to show a dialog.
    is_large: bool,
}

impl Quick {
    pub fn note(&mut self, report: &Report) {
        let may_lack_files = |remark: &Remark| matches!(remark, Remark::Anomaly(anomaly) if anomaly.may_hide_content() || *anomaly == Anomaly::NoEndMark);
        self.has_ended_job = true;
        let is_doubtful = !report.problems.is_empty() || report.notes.iter().any(|note| may_lack_files(&note.remark));
        self.worst = self.worst.max(match report.status {
            Status::Done | Status::Cancelled if !is_doubtful => Outcome::Good,
            Status::Failed => Outcome::Failed,
            _ => Outcome::Doubtful,
        });
    }
}

impl App {
    pub fn begin(&mut self, ctx: &egui::Context, Start { paths, intent, is_quick }: Start) {
        if !is_quick {
            return self.receive_from_start(paths, intent);
        }
        let into = if intent == Intent::ExtractHere { ExtractInto::BesideEach } else { ExtractInto::SeparateFolders };
        self.quick = Some(Quick::default());
        self.open_paths(ctx, paths, OpenedBy::Drop, Some(Action::ExtractAll(into)));
    }

    pub(super) fn is_quick(&self) -> bool {
        self.quick.is_some()
    }

    pub(super) fn close_if_quickly_done(&mut self) {
        let is_idle = self.strip.unfinished() == 0 && self.background_tasks.is_empty() && self.dialogs.is_empty();
        if is_idle && self.quick.as_ref().is_some_and(|quick| quick.has_ended_job && quick.worst == Outcome::Good) {
            self.is_quitting = true;
        }
    }

    pub(super) fn show_quick(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        let mut wants_whole_window = false;
        let title = match self.quick.as_ref().filter(|_| self.strip.unfinished() == 0).map(|quick| quick.worst) {
            Some(Outcome::Failed) => say!("quick-failed"),
            Some(Outcome::Doubtful) => say!("quick-stays"),
            Some(Outcome::Good) | None => say!("quick-title"),
        };
        self.strip.show(ui, &mut self.actions);
        CentralPanel::default().show(ui, |ui| {
            let look_inside =
                |ui: &mut Ui| wants_whole_window = widgets::button(ui, &say!("quick-look-inside")).clicked();
            let title = |ui: &mut Ui| drop(widgets::line(ui, widgets::strong(title, 15.0)));
            widgets::sides(ui, widgets::theme::CONTROL_HEIGHT, look_inside, title);
        });
        self.dialogs.show(ctx, &self.settings, &self.tabs.draft.options, &mut self.actions);
        let needs_room = wants_whole_window || !self.dialogs.is_empty();
        if let Some(quick) = self.quick.as_mut().filter(|quick| quick.is_large != needs_room) {
            quick.is_large = needs_room;
            let size = if needs_room { zoom::SMALLEST } else { QUICK_SIZE };
            ctx.send_viewport_cmd(ViewportCommand::MinInnerSize(size));
            ctx.send_viewport_cmd(ViewportCommand::InnerSize(size));
        }
        if wants_whole_window {
            self.quick = None;
            ctx.request_repaint();
        }
    }
}
