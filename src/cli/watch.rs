//! Runs a command's jobs, with a progress bar on a terminal and a clean stop on Ctrl+C.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::args::Common;
use super::ending::{Stop, exit_code};
use super::json;
use super::print::{self, StdoutHolds};
use super::prompt::{self, Terminal};
use crate::jobs::{Job, Queue, Report, Status, Ticket};
use crate::model::error::Cause;
use crate::model::host;
use crate::runtime::process;
use crate::runtime::progress::{Control, Phase, lock};
use crate::runtime::task::{Task, all_cores};
use crate::text::{self, say};

const REDRAW: Duration = Duration::from_millis(100);
/// After Ctrl+C, a job that waits for input gets this long. Temporary files that have names need removing.
const GRACE: Duration = Duration::from_millis(if host::HAS_NAMELESS_FILES { 2000 } else { 10_000 });

pub struct Session {
    pub common: Common,
    control: Control,
    terminal: Arc<Terminal>,
}

impl Session {
    pub fn new(common: &Common) -> Self {
        let control = Control::default();
        let terminal = Arc::new(Terminal::new(common, progress_bar(common)));
        let on_signal = {
            let control = control.clone();
            let terminal = terminal.clone();
            move || interrupt(&control, &terminal)
        };
        process::keeping_hang_up_ignored(|| drop(ctrlc::set_handler(on_signal)));
        Self { common: common.clone(), control, terminal }
    }

    pub fn load_password(&self) -> Result<(), Stop> {
        if let Some(file) = &self.common.password_file {
            *lock(&self.terminal.known) = Some(prompt::password_from(file)?);
        }
        Ok(())
    }

    pub fn task(&self) -> Task {
        let threads = self.common.threads.map_or_else(all_cores, usize::from);
        Task::new(self.control.clone(), threads, self.terminal.clone())
    }

    pub fn run_all(&self, jobs: Vec<Job>) -> Status {
        let queue = Queue::new(|| {});
        let mut reports = Vec::new();
        for job in jobs {
            let stdout = StdoutHolds::of(&job);
            let ticket = queue.submit(job, self.task());
            let report = loop {
                match ticket.wait(REDRAW) {
                    Some(report) => break report,
                    None => self.draw(&ticket),
                }
            };
            self.terminal.bar.finish_and_clear();
            print::report(&report, &self.common, stdout);
            let is_cancelled = report.status == Status::Cancelled;
            reports.push(report);
            if is_cancelled {
                break;
            }
        }
        let status = status_of_all(&reports);
        if self.common.json {
            print::tell(&json::line(&json::reports(status, &reports)));
        }
        status
    }

    fn draw(&self, ticket: &Ticket) {
        let bar = &self.terminal.bar;
        let progress = ticket.control.progress();
        if progress.phase != Phase::Preparing {
            if bar.is_finished() {
                bar.reset();
            }
            bar.set_prefix(text::subject_name(&ticket.subject));
            bar.set_length(progress.total.max(progress.done));
            bar.set_position(progress.done);
        }
    }
}

/// It draws only where standard error is a terminal.
fn progress_bar(common: &Common) -> ProgressBar {
    let target = if common.quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
    let figures = say!(
        "cli-progress",
        done = "{decimal_bytes}",
        total = "{decimal_total_bytes}",
        speed = "{decimal_bytes_per_sec}",
        time = "{eta}"
    );
    let style = ProgressStyle::with_template(&format!("{{prefix}} {{wide_bar}} {figures}"));
    ProgressBar::with_draw_target(None, target).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// Cancels the job, and ends the process if the job does not.
fn interrupt(control: &Control, terminal: &Terminal) {
    control.cancel();
    if !terminal.is_asking.load(Relaxed) {
        std::thread::sleep(GRACE);
        // Names are being given, which must not stop half-way.
        while control.progress().phase == Phase::Finishing {
            std::thread::sleep(REDRAW);
        }
    }
    print::complain(&text::cause(&Cause::Cancelled));
    std::process::exit(exit_code(Status::Cancelled).into());
}

fn status_of_all(reports: &[Arc<Report>]) -> Status {
    let Some(last) = reports.last() else { return Status::PartlyDone };
    if last.status == Status::Cancelled || reports.iter().all(|report| report.status == last.status) {
        last.status
    } else {
        Status::PartlyDone
    }
}
