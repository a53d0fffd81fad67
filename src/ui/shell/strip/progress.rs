//! The row of a job that has not ended.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use egui::{RichText, Role, Sense, Ui, WidgetInfo, vec2};

use super::{LINE, ROW, two_lines};
use crate::jobs::{Queue, State, Ticket, Verb};
use crate::runtime::progress::{Phase, Progress};
use crate::text::{self, say};
use crate::ui::widgets;
use crate::ui::widgets::theme::{self, SMALL, palette};

/// Where the window is drawn without a graphics card, each frame takes time from the job.
const REDRAW: Duration = Duration::from_millis(250);
/// The speed is that of about this much of the recent past.
const RECENT: Duration = Duration::from_secs(4);
/// The figures get this much of a row before the bar grows.
const FIGURES_WIDTH: f32 = 400.0;

/// Measures a job's speed from the counts that it is shown.
#[derive(Default)]
pub struct Meter {
    samples: VecDeque<(Instant, u64)>,
}

impl Meter {
    /// In bytes a second.
    fn speed(&mut self, now: Instant, done: u64) -> Option<f64> {
        while self.samples.front().is_some_and(|(then, count)| now - *then > RECENT || *count > done) {
            self.samples.pop_front();
        }
        self.samples.push_back((now, done));
        let (then, before) = self.samples[0];
        (now - then > REDRAW && done > before).then(|| (done - before) as f64 / (now - then).as_secs_f64())
    }

    /// `1.3 GB of 2.1 GB · 140 MB/s · 6 s left · 58% smaller so far`.
    fn figures(&mut self, now: Instant, progress: Progress) -> String {
        let mut parts = vec![amount(progress)];
        if let Some(speed) = self.speed(now, progress.done) {
            parts.push(say!("job-speed", size = text::size(speed as u64)));
            if progress.total > 0 {
                let left = Duration::try_from_secs_f64((progress.total - progress.done) as f64 / speed);
                parts.push(say!("job-time-left", time = text::rough_duration(left.unwrap_or_default())));
            }
        }
        parts.extend(saving_so_far(progress));
        parts.join(" · ")
    }
}

fn amount(Progress { done, total, .. }: Progress) -> String {
    if total == 0 {
        return text::size(done);
    }
    say!("job-amount-of-total", done = text::size(done), total = text::size(total))
}

fn paused_at(Progress { done, total, .. }: Progress) -> String {
    if total == 0 {
        return say!("job-paused-at", done = text::size(done));
    }
    say!("job-paused-at-of-total", done = text::size(done), total = text::size(total))
}

fn saving_so_far(Progress { done, packed, .. }: Progress) -> Option<String> {
    if packed == 0 || done == 0 {
        return None;
    }
    Some(match text::percent_saved(done, packed) {
        0 => say!("job-no-saving-so-far"),
        percent => say!("job-saving-so-far", percent = percent),
    })
}

fn doing(verb: Verb) -> String {
    match verb {
        Verb::Create => say!("job-compressing"),
        Verb::Extract => say!("job-extracting"),
        Verb::Test => say!("job-testing"),
        Verb::Convert => say!("job-converting"),
        Verb::Edit => say!("job-saving"),
    }
}

pub fn show(ui: &mut Ui, ticket: &Ticket, meter: &mut Meter, queue: &Queue) {
    let control = &ticket.control;
    let progress = control.progress();
    let is_running = matches!(ticket.state(), State::Running);
    let text = match progress.phase {
        _ if control.is_cancelled() => say!("job-cancelling"),
        _ if !is_running => say!("job-waiting"),
        _ if control.is_paused() => {
            *meter = Meter::default();
            let mut parts = vec![paused_at(progress)];
            parts.extend(saving_so_far(progress));
            parts.join(" · ")
        }
        Phase::Preparing => say!("job-preparing"),
        Phase::Working => meter.figures(Instant::now(), progress),
        Phase::Finishing => say!("job-finishing"),
    };
    if is_running && !control.is_paused() {
        ui.ctx().request_repaint_after(REDRAW);
    }
    let buttons = |ui: &mut Ui| {
        if widgets::button(ui, &say!("button-cancel")).clicked() {
            control.cancel();
            queue.advance();
        }
        let label = if control.is_paused() { say!("job-resume") } else { say!("job-pause") };
        if is_running && widgets::button(ui, &label).clicked() {
            control.set_paused(!control.is_paused());
            queue.advance();
        }
    };
    let current_file = |ui: &mut Ui| {
        let path = control.current_file();
        if progress.phase == Phase::Working
            && let Some(name) = path.rsplit('/').find(|part| !part.is_empty())
        {
            widgets::caption(ui, doing(ticket.verb));
            ui.add_space(-4.0);
            ui.visuals_mut().override_text_color = Some(palette(ui).muted);
            widgets::name_label(ui, &text::escaped(name), theme::regular(SMALL));
        }
    };
    let figures = |ui: &mut Ui| {
        show_bar(ui, ticket, progress);
        widgets::line(ui, RichText::new(text).small().weak());
    };
    widgets::sides(ui, ROW, buttons, |ui| two_lines(ui, &text::subject_name(&ticket.subject), current_file, figures));
}

fn show_bar(ui: &mut Ui, ticket: &Ticket, progress: Progress) {
    let colours = palette(ui);
    let is_measured = progress.phase != Phase::Preparing && progress.total > 0;
    let share = if is_measured { progress.done as f32 / progress.total as f32 } else { 0.0 };
    let width = (ui.available_width() - FIGURES_WIDTH).clamp(60.0, 260.0);
    let (rect, bar) = ui.allocate_exact_size(vec2(width, LINE), Sense::hover());
    bar.widget_info(|| WidgetInfo {
        value: Some(f64::from(share) * 100.0),
        ..WidgetInfo::labeled(Role::ProgressIndicator, true, doing(ticket.verb))
    });
    widgets::bar(ui, rect, share, if ticket.control.is_paused() { colours.muted } else { colours.accent });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_two_seconds(total: u64, packed: u64) -> String {
        let start = Instant::now();
        let mut meter = Meter::default();
        meter.figures(start, Progress { phase: Phase::Working, done: 0, total, packed: 0 });
        meter.figures(
            start + Duration::from_secs(2),
            Progress { phase: Phase::Working, done: 200_000_000, total, packed },
        )
    }

    #[test]
    fn progress_gives_the_speed_the_time_left_and_the_saving_so_far() {
        assert_eq!(
            after_two_seconds(800_000_000, 84_000_000),
            "200 MB of 800 MB · 100 MB/s · 6 s left · 58% smaller so far"
        );
    }

    #[test]
    fn what_is_not_known_is_not_said() {
        assert_eq!(after_two_seconds(0, 0), "200 MB · 100 MB/s");
    }
}
