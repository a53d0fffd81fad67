//! Runs a command's jobs, with a progress bar on a terminal and a clean stop on Ctrl+C.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::args::Common;
use super::prompt::{self, Terminal};
use super::{Stop, exit_code, print};
use crate::jobs::{Job, Queue, Status, Ticket};
use crate::runtime::process;
use crate::runtime::progress::{Control, Phase, lock};
use crate::runtime::task::{Task, all_cores};
use crate::text;

const REDRAW: Duration = Duration::from_millis(100);
/// After Ctrl+C, a job that waits for input gets this long. Temporary files need removing only off Linux.
const GRACE: Duration = Duration::from_millis(if cfg!(target_os = "linux") { 2000 } else { 10_000 });

pub struct Session {
    pub common: Common,
    control: Control,
    terminal: Arc<Terminal>,
}

impl Session {
    pub fn new(common: &Common) -> Self {
        let control = Control::default();
        // It draws only where standard error is a terminal.
        let bar = ProgressBar::with_draw_target(
            None,
            if common.quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() },
        );
        let template =
            "{prefix} {wide_bar} {decimal_bytes} of {decimal_total_bytes} · {decimal_bytes_per_sec} · {eta} left";
        bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()));
        let terminal = Terminal {
            known: Mutex::default(),
            has_file: common.password_file.is_some(),
            bar,
            was_typed: Mutex::default(),
            is_asking: false.into(),
        };
        let terminal = Arc::new(terminal);
        let (interrupted, asker) = (control.clone(), terminal.clone());
        let on_signal = move || {
            interrupted.cancel();
            if !asker.is_asking.load(Relaxed) {
                std::thread::sleep(GRACE);
                // Names are being given, which must not stop half-way.
                while interrupted.progress().phase == Phase::Finishing {
                    std::thread::sleep(REDRAW);
                }
            }
            print::complain(format_args!("cancelled"));
            std::process::exit(exit_code(Status::Cancelled).into());
        };
        process::keeping_hang_up_ignored(|| drop(ctrlc::set_handler(on_signal)));
        Self { common: common.clone(), control, terminal }
    }

    pub fn load_password(&self) -> Result<(), Stop> {
        *lock(&self.terminal.known) = self.common.password_file.as_deref().map(prompt::password_from).transpose()?;
        Ok(())
    }

    pub fn task(&self) -> Task {
        Task::new(self.control.clone(), self.common.threads.map_or_else(all_cores, usize::from), self.terminal.clone())
    }

    pub fn run_all(&self, jobs: Vec<Job>) -> Status {
        let (queue, mut reports) = (Queue::new(|| {}), Vec::new());
        for job in jobs {
            let fills_stdout = print::fills_stdout(&job);
            let ticket = queue.submit(job, self.task());
            let report = loop {
                match ticket.wait(REDRAW) {
                    Some(report) => break report,
                    None => self.draw(&ticket),
                }
            };
            self.terminal.bar.finish_and_clear();
            print::report(&report, &self.common, fills_stdout);
            if reports.push_mut(report).status == Status::Cancelled {
                break;
            }
        }
        let status = match reports.iter().map(|report| report.status).collect::<Vec<_>>()[..] {
            [.., Status::Cancelled] => Status::Cancelled,
            [first, ref rest @ ..] if rest.iter().all(|status| *status == first) => first,
            _ => Status::PartlyDone,
        };
        if self.common.json {
            print::reports_as_json(status, &reports);
        }
        status
    }

    fn draw(&self, ticket: &Ticket) {
        let (bar, progress) = (&self.terminal.bar, ticket.control.progress());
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
