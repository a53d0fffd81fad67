//! Starts jobs, and tells the tab that a job came from how it ended.

use std::sync::Arc;

use egui::ViewportCommand;

use super::App;
use crate::jobs::{Job, Report, Status, Ticket, Verb};
use crate::runtime::progress::Control;
use crate::text::{self, say};
use crate::ui::action::{Action, Notice};
use crate::ui::asker::SharedAsker;
use crate::ui::background::Background;
use crate::ui::tab::ArchiveId;
use crate::ui::views::dialogs::Dialog;
use crate::ui::views::draft::Snapshot;

/// Where a job came from.
pub enum JobSource {
    /// As it was, so that it can come back if nothing is made.
    Draft(Box<Snapshot>),
    Archive(ArchiveId),
}

impl App {
    pub(super) fn compress(&mut self, ctx: &egui::Context) {
        if self.tabs.draft.is_empty() {
            return;
        }
        match self.tabs.draft.take_job(ctx) {
            Ok((job, draft)) => self.start(job, &self.dialogs.asker(ctx), JobSource::Draft(draft.into())),
            Err(why) => self.strip.set_status(say!("window-sentence", text = why)),
        }
    }

    pub(super) fn submit(&mut self, id: ArchiveId, job: Job) {
        let Some(tab) = self.tabs.get(id) else { return };
        let asker = tab.batch.asker.clone();
        self.start(job, &asker, JobSource::Archive(id));
    }

    fn start(&mut self, job: Job, asker: &SharedAsker, source: JobSource) {
        let ticket = self.strip.queue.submit(job, asker.task(&Control::default()));
        self.job_sources.push((ticket.clone(), source));
        self.strip.add(ticket);
    }

    pub(super) fn job_ended(&mut self, ctx: &egui::Context, ticket: &Arc<Ticket>, report: &Arc<Report>) {
        let source = self.job_sources.extract_if(.., |(other, _)| Arc::ptr_eq(other, ticket)).next();
        // The others extract for a drag.
        let is_users_own = source.is_some();
        match source.map(|(_, source)| source) {
            Some(JobSource::Draft(_)) if report.has_result() => {}
            Some(JobSource::Draft(draft)) => self.tabs.draft.restore(ctx, *draft),
            Some(JobSource::Archive(id)) => self.tell_archive(id, report),
            None => {}
        }
        if let (Verb::Create | Verb::Convert, [only]) = (report.verb, &report.outcome.outputs[..]) {
            self.settings.remember(only);
        }
        if let (Verb::Extract, [first, ..]) = (report.verb, &report.outcome.outputs[..])
            && self.settings.show_extracted
            && is_users_own
            && !self.job_sources.iter().any(|(_, source)| matches!(source, JobSource::Archive(_)))
        {
            self.actions.push(Action::ShowInFolder(first.clone()));
        }
        if let Some(quick) = &mut self.quick {
            quick.note(report);
        }
        if report.status == Status::Failed && report.verb != Verb::Edit && self.dialogs.is_empty() {
            self.dialogs.push(Dialog::Notice(Notice::Report(report.clone())));
        }
        let is_unseen = ctx.input(|input| input.viewport().focused == Some(false));
        let is_news = report.time >= self.environment.long_job && report.status != Status::Cancelled;
        if self.settings.notify && is_unseen && is_news {
            ctx.send_viewport_cmd(ViewportCommand::RequestUserAttention(egui::UserAttentionType::Informational));
            let desktop = self.environment.desktop.clone();
            let report = report.clone();
            self.background_tasks.push(Background::stream(ctx, move |_| {
                desktop.notify(&text::report_name(&report), &text::summary(&report));
            }));
        }
    }

    fn tell_archive(&mut self, id: ArchiveId, report: &Report) {
        let Some(tab) = self.tabs.get_mut(id) else { return };
        match (report.verb, &report.outcome.outputs[..]) {
            (Verb::Edit, _) => {
                let changes = tab.save_ended(report, &mut self.actions);
                self.opened_entries.follow(|opened| tab.is_home_of(opened), &changes);
                if report.has_result() {
                    self.strip.dismiss_failed_saves(&report.subject);
                }
            }
            (Verb::Extract, _) if report.outcome.trashed > 0 => tab.note_trashed(),
            (Verb::Convert, [copy]) if tab.has_changes() && !tab.is_saving() => tab.switch_to(copy.clone()),
            _ => {}
        }
    }
}
