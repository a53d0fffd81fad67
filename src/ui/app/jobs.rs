//! Starts jobs, and tells the tab that a job came from how it ended.

use std::sync::Arc;

use egui::ViewportCommand;

use super::App;
use crate::jobs::{Job, Report, Status, Ticket, Verb};
use crate::runtime::progress::Control;
use crate::text;
use crate::ui::asker::Keyring;
use crate::ui::background::Background;
use crate::ui::command::{Action, ArchiveId};
use crate::ui::views::dialogs::Dialog;
use crate::ui::views::draft::Version;

/// Where a job came from.
pub enum Sender {
    /// As it was, so that it can come back if nothing is made.
    Draft(Box<Version>),
    Archive(ArchiveId),
}

impl App {
    pub(super) fn compress(&mut self, ctx: &egui::Context) {
        if self.tabs.draft.is_empty() {
            return;
        }
        match self.tabs.draft.take_job(ctx) {
            Ok((job, draft)) => self.start(job, &self.dialogs.keyring(ctx), Sender::Draft(draft.into())),
            Err(why) => self.strip.say(format!("{why}.")),
        }
    }

    pub(super) fn submit(&mut self, id: ArchiveId, job: Job) {
        if let Some(keyring) = self.tabs.get(id).map(|tab| tab.batch.keyring.clone()) {
            self.start(job, &keyring, Sender::Archive(id));
        }
    }

    fn start(&mut self, job: Job, keyring: &Keyring, sender: Sender) {
        let ticket = self.strip.queue.submit(job, keyring.task(&Control::default()));
        self.senders.push((ticket.clone(), sender));
        self.strip.add(ticket);
    }

    pub(super) fn job_ended(&mut self, ctx: &egui::Context, ticket: &Arc<Ticket>, report: &Arc<Report>) {
        let sender = self.senders.extract_if(.., |(other, _)| Arc::ptr_eq(other, ticket)).next();
        let mut limit = None;
        match sender.map(|(_, sender)| sender) {
            Some(Sender::Draft(draft)) if report.has_result() => limit = draft.limit(),
            Some(Sender::Draft(draft)) => self.tabs.draft.restore(ctx, *draft),
            Some(Sender::Archive(id)) => self.tell_archive(id, report),
            None => {}
        }
        if let (Verb::Create | Verb::Convert, [only]) = (report.verb, &report.outcome.outputs[..]) {
            self.settings.remember(only);
        }
        if report.status == Status::Failed && report.verb != Verb::Edit && self.dialogs.is_empty() {
            self.dialogs.push(Dialog::Report(report.clone()));
        }
        let is_unseen = ctx.input(|input| input.viewport().focused == Some(false));
        let is_news = report.time >= self.around.long_job && report.status != Status::Cancelled;
        let notifies = self.settings.notify && is_unseen && is_news;
        if notifies {
            ctx.send_viewport_cmd(ViewportCommand::RequestUserAttention(egui::UserAttentionType::Informational));
        }
        let desktop = self.around.desktop.clone();
        let ticket = ticket.clone();
        let report = report.clone();
        self.errands.push(Background::stream(ctx, move |outbox| {
            let warning = limit.and_then(|limit| excess(&report, limit));
            if let Some(warning) = &warning {
                outbox.send(Action::Warn(ticket, warning.clone()));
            }
            if notifies {
                desktop.notify(&text::report_name(&report), &warning.unwrap_or_else(|| text::summary(&report)));
            }
        }));
    }

    fn tell_archive(&mut self, id: ArchiveId, report: &Report) {
        let Some(tab) = self.tabs.get_mut(id) else { return };
        match (report.verb, &report.outcome.outputs[..]) {
            (Verb::Edit, _) => self.loans.follow(id, &tab.save_ended(report, &mut self.actions)),
            (Verb::Convert, [copy]) if tab.has_changes() && !tab.is_saving() => tab.switch_to(copy.clone()),
            _ => {}
        }
    }
}

/// The warning for a result that does not fit. Each part, or each of several archives, has to fit by itself.
fn excess(report: &Report, limit: u64) -> Option<String> {
    let largest = report.outcome.outputs.iter().filter_map(|file| Some(file.metadata().ok()?.len())).max()?;
    let over = largest.checked_sub(limit).filter(|over| *over > 0)?;
    Some(format!("Too large: {} over the limit of {}", text::size(over), text::size(limit)))
}
