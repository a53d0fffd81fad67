//! The job strip at the bottom: running, waiting and finished jobs.

mod progress;
mod result;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Align, Layout, Panel, ScrollArea, Ui, vec2};

use crate::jobs::{Queue, Report, State, Status, Ticket, Verb};
use crate::model::subject::Subject;
use crate::ui::action::Actions;
use crate::ui::widgets;
use crate::ui::widgets::theme::{self, BODY, MARGIN, palette};
use progress::Meter;

const ROW: f32 = 44.0;
/// A row has two lines of text.
const LINE: f32 = 18.0;
const STATUS_LASTS: Duration = Duration::from_secs(5);

/// Where a job's files go.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Destination {
    UsersFolder,
    /// A private folder, from which they are dragged.
    Drag,
}

struct Row {
    ticket: Arc<Ticket>,
    destination: Destination,
    report: Option<Arc<Report>>,
    /// What the window knows to be wrong with a result that the job is content with.
    warning: Option<String>,
    meter: Meter,
}

#[derive(Clone, Copy)]
enum Line {
    Status,
    Row(usize),
}

pub struct Strip {
    pub queue: Queue,
    rows: Vec<Row>,
    status: Option<(String, Instant)>,
}

impl Strip {
    pub fn new(ctx: &egui::Context) -> Self {
        let ctx = ctx.clone();
        Self { queue: Queue::new(move || ctx.request_repaint()), rows: Vec::new(), status: None }
    }

    /// Earlier successes make room. Whatever has problems stays until it is dismissed.
    pub fn add(&mut self, ticket: Arc<Ticket>) {
        self.rows.retain(|row| {
            row.warning.is_some() || row.report.as_ref().is_none_or(|report| !report.problems.is_empty())
        });
        self.rows.push(Row::new(ticket, Destination::UsersFolder));
    }

    /// Shows the job that extracts what is being dragged.
    pub fn add_for_drag(&mut self, ticket: Arc<Ticket>) {
        self.rows.push(Row::new(ticket, Destination::Drag));
    }

    /// The job's result then leads with `text`, and stays until it is dismissed.
    pub fn warn(&mut self, ticket: &Arc<Ticket>, text: String) {
        if let Some(row) = self.rows.iter_mut().find(|row| Arc::ptr_eq(&row.ticket, ticket)) {
            row.warning = Some(text);
        }
    }

    /// A row that offered these files for dragging has done its work.
    pub fn note_delivered(&mut self, paths: &[PathBuf]) {
        let offers_them = |row: &Row| row.report.as_ref().is_some_and(|report| report.outcome.outputs == paths);
        self.rows.retain(|row| row.destination != Destination::Drag || !offers_them(row));
    }

    pub fn dismiss(&mut self, ticket: &Arc<Ticket>) {
        self.rows.retain(|row| !Arc::ptr_eq(&row.ticket, ticket));
    }

    /// They are past once the archive has been saved after all.
    pub fn dismiss_failed_saves(&mut self, archive: &Subject) {
        let is_past = |report: &Report| {
            report.verb == Verb::Edit && report.status == Status::Failed && report.subject == *archive
        };
        self.rows.retain(|row| !row.report.as_deref().is_some_and(is_past));
    }

    pub fn set_status(&mut self, text: String) {
        self.status = if text.is_empty() { None } else { Some((text, Instant::now())) };
    }

    pub fn unfinished(&self) -> usize {
        self.rows.iter().filter(|row| row.report.is_none()).count()
    }

    pub fn cancel_all(&self) {
        for row in &self.rows {
            row.ticket.control.cancel();
        }
        self.queue.advance();
    }

    /// The jobs that have ended since the last call.
    pub fn take_ended(&mut self) -> Vec<(Arc<Ticket>, Arc<Report>)> {
        let mut ended = Vec::new();
        for row in self.rows.iter_mut().filter(|row| row.report.is_none()) {
            if let State::Finished(report) = row.ticket.state() {
                row.report = Some(report.clone());
                ended.push((row.ticket.clone(), report));
            }
        }
        ended
    }

    /// What is going on comes first, then what has ended, the latest on top.
    fn lines(&self) -> Vec<Line> {
        let (going, ended): (Vec<_>, Vec<_>) =
            (0..self.rows.len()).partition(|index| self.rows[*index].report.is_none());
        let mut lines = Vec::new();
        if self.status.is_some() {
            lines.push(Line::Status);
        }
        lines.extend(going.into_iter().map(Line::Row));
        lines.extend(ended.into_iter().rev().map(Line::Row));
        lines
    }

    pub fn show(&mut self, ui: &mut Ui, actions: &mut Actions) {
        self.status.take_if(|(_, since)| since.elapsed() >= STATUS_LASTS);
        let lines = self.lines();
        if lines.is_empty() {
            return;
        }
        let most = if ui.available_height() < 520.0 { 2 } else { 4 };
        let panel = Panel::bottom("jobs").resizable(false).exact_size(lines.len().min(most) as f32 * ROW + 9.0);
        let mut dismissed = None;
        panel.frame(widgets::panel_frame(palette(ui).panel, MARGIN, 4)).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(8.0, 0.0);
            let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
            area.show_rows(ui, ROW, lines.len(), |ui, shown| {
                for line in &lines[shown] {
                    match *line {
                        Line::Status => self.show_status(ui),
                        Line::Row(index) => {
                            let is_dismissed = self.rows[index].show(ui, &self.queue, actions);
                            if is_dismissed {
                                dismissed = Some(index);
                            }
                        }
                    }
                }
            });
        });
        if let Some(index) = dismissed {
            self.rows.remove(index);
        }
    }

    fn show_status(&self, ui: &mut Ui) {
        if let Some((text, since)) = &self.status {
            widgets::sides(ui, ROW, |_| {}, |ui| drop(widgets::line(ui, text.as_str())));
            ui.ctx().request_repaint_after(STATUS_LASTS.saturating_sub(since.elapsed()));
        }
    }
}

impl Row {
    fn new(ticket: Arc<Ticket>, destination: Destination) -> Self {
        Self { ticket, destination, report: None, warning: None, meter: Meter::default() }
    }

    /// Returns whether it was dismissed.
    fn show(&mut self, ui: &mut Ui, queue: &Queue, actions: &mut Actions) -> bool {
        let show = |ui: &mut Ui| match &self.report {
            Some(report) => result::show(ui, report, self.warning.as_deref(), self.destination, actions),
            None => {
                progress::show(ui, &self.ticket, &mut self.meter, queue);
                false
            }
        };
        ui.push_id(Arc::as_ptr(&self.ticket), show).inner
    }
}

/// A job's name and what `beside` adds, above what `below` adds.
fn two_lines(ui: &mut Ui, name: &str, beside: impl FnOnce(&mut Ui), below: impl FnOnce(&mut Ui)) {
    let line = vec2(ui.available_width(), LINE);
    let across = Layout::left_to_right(Align::Center);
    ui.allocate_ui_with_layout(vec2(line.x, 2.0 * LINE), Layout::top_down(Align::Min), |ui| {
        ui.spacing_mut().interact_size.y = LINE;
        ui.allocate_ui_with_layout(line, across, |ui| {
            ui.scope(|ui| {
                ui.set_max_width((line.x * 0.45).min(360.0));
                widgets::name_label(ui, name, theme::bold(BODY));
            });
            beside(ui);
        });
        ui.allocate_ui_with_layout(line, across, below);
    });
}
