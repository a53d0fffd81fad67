//! The job strip at the bottom: running, waiting and finished jobs.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Panel, RichText, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use crate::jobs::{Queue, Report, State, Status, Ticket, Verb};
use crate::runtime::progress::{Phase, Progress};
use crate::ui::command::{Action, Actions};
use crate::ui::views::dialogs::Dialog;
use crate::ui::widgets;
use crate::ui::widgets::icons::Icon;
use crate::ui::widgets::theme::{BODY, MARGIN, palette};
use crate::words;

const ROW: f32 = 38.0;
/// Where the window is drawn without a graphics card, each frame takes time from the job.
const REDRAW: Duration = Duration::from_millis(250);
/// The speed is that of about this much of the recent past.
const RECENT: Duration = Duration::from_secs(4);
const WORD_LASTS: Duration = Duration::from_secs(5);

struct Row {
    ticket: Arc<Ticket>,
    report: Option<Arc<Report>>,
    samples: VecDeque<(Instant, u64)>,
}

pub struct Strip {
    pub queue: Queue,
    rows: Vec<Row>,
    word: Option<(String, Instant)>,
}

impl Strip {
    pub fn new(ctx: &egui::Context) -> Self {
        let ctx = ctx.clone();
        Self { queue: Queue::new(move || ctx.request_repaint()), rows: Vec::new(), word: None }
    }

    /// Earlier successes make room. Whatever has problems stays until it is dismissed.
    pub fn add(&mut self, ticket: Arc<Ticket>) {
        self.rows.retain(|row| row.report.as_ref().is_none_or(|report| !report.problems.is_empty()));
        self.rows.push(Row { ticket, report: None, samples: VecDeque::new() });
    }

    pub fn say(&mut self, text: String) {
        self.word = (!text.is_empty()).then(|| (text, Instant::now()));
    }

    pub fn unfinished(&self) -> usize {
        self.rows.iter().filter(|row| row.report.is_none()).count()
    }

    pub fn cancel_all(&self) {
        self.rows.iter().for_each(|row| row.ticket.control.cancel());
        self.queue.advance();
    }

    /// The jobs that have ended since the last call.
    pub fn take_ended(&mut self) -> Vec<(Arc<Ticket>, Arc<Report>)> {
        let ended = |row: &mut Row| match row.ticket.state() {
            State::Finished(report) if row.report.is_none() => {
                Some((row.ticket.clone(), row.report.insert(report).clone()))
            }
            _ => None,
        };
        self.rows.iter_mut().filter_map(ended).collect()
    }

    pub fn show(&mut self, ui: &mut Ui, actions: &mut Actions) {
        self.word.take_if(|(_, since)| since.elapsed() >= WORD_LASTS);
        let lines = self.rows.len() + usize::from(self.word.is_some());
        if lines == 0 {
            return;
        }
        let most = if ui.available_height() < 520.0 { 2 } else { 4 };
        let panel = Panel::bottom("jobs").resizable(false).exact_size(lines.min(most) as f32 * ROW + 9.0);
        panel.frame(widgets::panel_frame(palette(ui).panel, MARGIN, 4)).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(12.0, 0.0);
            // What is going on comes first, then what has ended, the latest on top.
            let (going, ended): (Vec<_>, Vec<_>) =
                (0..self.rows.len()).partition(|index| self.rows[*index].report.is_none());
            let order: Vec<_> = self
                .word
                .iter()
                .map(|_| None)
                .chain(going.into_iter().chain(ended.into_iter().rev()).map(Some))
                .collect();
            let mut dismissed = None;
            ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show_rows(
                ui,
                ROW,
                lines,
                |ui, shown| {
                    for index in &order[shown] {
                        let Some(index) = *index else {
                            self.show_word(ui);
                            continue;
                        };
                        let row = &mut self.rows[index];
                        ui.push_id(Arc::as_ptr(&row.ticket), |ui| match row.report.clone() {
                            Some(report) => {
                                dismissed = show_report(ui, &report, actions).then_some(index).or(dismissed)
                            }
                            None => row.show_progress(ui, &self.queue),
                        });
                    }
                },
            );
            dismissed.into_iter().for_each(|index| drop(self.rows.remove(index)));
        });
    }

    fn show_word(&self, ui: &mut Ui) {
        if let Some((text, since)) = &self.word {
            widgets::sides(ui, ROW, |_| {}, |ui| drop(widgets::line(ui, text.as_str())));
            ui.ctx().request_repaint_after(WORD_LASTS.saturating_sub(since.elapsed()));
        }
    }
}

fn name(ui: &mut Ui, text: String) {
    ui.scope(|ui| {
        ui.set_max_width((ui.available_width() * 0.35).min(260.0));
        widgets::line(ui, widgets::strong(text, BODY));
    });
}

impl Row {
    /// `1.3 GB of 2.1 GB · 140 MB/s · 6 s left`.
    fn figures(&mut self, Progress { done, total, .. }: Progress) -> String {
        let now = Instant::now();
        while self.samples.front().is_some_and(|(then, count)| now - *then > RECENT || *count > done) {
            self.samples.pop_front();
        }
        self.samples.push_back((now, done));
        let (then, before) = self.samples[0];
        let mut text = format!("{} of {}", words::size(done), words::size(total));
        if now - then > REDRAW && done > before {
            let speed = (done - before) as f64 / (now - then).as_secs_f64();
            let left = Duration::try_from_secs_f64(total.saturating_sub(done) as f64 / speed).unwrap_or_default();
            text += &format!(" · {}/s · {} left", words::size(speed as u64), words::rough_duration(left));
        }
        text
    }

    fn show_progress(&mut self, ui: &mut Ui, queue: &Queue) {
        let (control, colours) = (self.ticket.control.clone(), palette(ui));
        let (progress, is_running) = (control.progress(), matches!(self.ticket.state(), State::Running));
        let doing = match self.ticket.verb {
            Verb::Create => "Compressing",
            Verb::Extract => "Extracting",
            Verb::Test => "Testing",
            Verb::Convert => "Converting",
            Verb::Edit => "Changing",
        };
        let text = match progress.phase {
            _ if control.is_cancelled() => "Cancelling…".into(),
            _ if !is_running => "Waiting".into(),
            _ if control.is_paused() => {
                self.samples.clear();
                format!("Paused at {} of {}", words::size(progress.done), words::size(progress.total))
            }
            Phase::Preparing => "Getting ready…".into(),
            Phase::Working => self.figures(progress),
            Phase::Finishing => "Checking and saving…".into(),
        };
        if is_running && !control.is_paused() {
            ui.ctx().request_repaint_after(REDRAW);
        }
        let buttons = |ui: &mut Ui| {
            if widgets::button(ui, "Cancel").clicked() {
                control.cancel();
                queue.advance();
            }
            if is_running && widgets::button(ui, if control.is_paused() { "Resume" } else { "Pause" }).clicked() {
                control.set_paused(!control.is_paused());
                queue.advance();
            }
        };
        widgets::sides(ui, ROW, buttons, |ui| {
            name(ui, words::file_name(&self.ticket.subject));
            let share = if progress.phase == Phase::Preparing {
                0.0
            } else {
                progress.done as f32 / progress.total.max(1) as f32
            };
            let (rect, bar) =
                ui.allocate_exact_size(vec2((ui.available_width() - 290.0).clamp(60.0, 260.0), 20.0), Sense::hover());
            bar.widget_info(|| WidgetInfo {
                value: Some(f64::from(share) * 100.0),
                ..WidgetInfo::labeled(Role::ProgressIndicator, true, doing)
            });
            widgets::bar(ui, rect, share, if control.is_paused() { colours.muted } else { colours.accent });
            bar.on_hover_text(doing);
            widgets::line(ui, RichText::new(text).weak());
        });
    }
}

/// Returns whether it was dismissed.
fn show_report(ui: &mut Ui, report: &Arc<Report>, actions: &mut Actions) -> bool {
    let (colours, mut is_dismissed) = (palette(ui), false);
    let (icon, colour) = match report.status {
        Status::Done => (Icon::Check, colours.saved),
        Status::PartlyDone => (Icon::Alert, colours.warning),
        Status::Failed => (Icon::Alert, colours.danger),
        Status::Cancelled => (Icon::Close, colours.muted),
    };
    let buttons = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 8.0;
        is_dismissed = widgets::icon_button(ui, Icon::Close, "Dismiss").clicked();
        if let Some(first) = report.outcome.outputs.first() {
            if widgets::button(ui, "Show in folder").clicked() {
                actions.push(Action::Reveal(first.clone()));
            }
            if matches!(report.verb, Verb::Create | Verb::Convert) && widgets::button(ui, "Review").clicked() {
                actions.push(Action::OpenPaths(report.outcome.outputs.clone()));
            }
        }
        let label = if report.problems.is_empty() {
            words::counted(report.notes.len() as u64, "note")
        } else {
            "See why".into()
        };
        if report.problems.len() + report.notes.len() > 0 && widgets::button(ui, &label).clicked() {
            actions.push(Action::Dialog(Dialog::Report(report.clone())));
        }
    };
    widgets::sides(ui, ROW, buttons, |ui| {
        ui.spacing_mut().item_spacing.x = 10.0;
        widgets::icon(ui, icon, colour);
        name(ui, report.name());
        widgets::line(
            ui,
            RichText::new(report.summary()).color(if report.status == Status::Done { colours.muted } else { colour }),
        );
    });
    is_dismissed
}
