//! Reports as text. Results go to standard output; problems and notes to standard error.

use std::io::{self, BufWriter, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::args::Common;
use super::ending::Stop;
use super::{json, remedies};
use crate::jobs::{Job, Report, Status, Verb};
use crate::model::error::{Cause, Error};
use crate::model::note::{Findings, Note};
use crate::model::subject::{STANDARD_OUTPUT, Subject};
use crate::ops::{Target, convert, create, extract};
use crate::text::{self, say};

/// Notes after which the rest are only counted. Problems are always named.
const NOTES_SHOWN: usize = 50;

/// Set once a line of a report could not be written. Writing the report is part of the job.
static IS_REPORT_LOST: AtomicBool = AtomicBool::new(false);

pub fn is_report_lost() -> bool {
    IS_REPORT_LOST.load(Relaxed)
}

/// Writes a line to standard error.
pub fn complain(line: &str) {
    if writeln!(io::stderr(), "packhorse: {line}").is_err() {
        IS_REPORT_LOST.store(true, Relaxed);
    }
}

/// Writes a line of a report to standard output.
pub fn tell(line: &str) {
    let written = writeln!(io::stdout(), "{line}").and_then(|()| io::stdout().flush());
    if let Err(error) = written {
        let was_lost = IS_REPORT_LOST.swap(true, Relaxed);
        if !was_lost {
            complain(&text::problem(&Error::write(error).about(STANDARD_OUTPUT)));
        }
    }
}

/// Writes a table to standard output. A reader that has gone, such as `head`, is no error.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Stop> {
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            // This failure is reported by the caller, so the next line that fails need not be.
            IS_REPORT_LOST.store(true, Relaxed);
            Err(Error::write(error).about(STANDARD_OUTPUT).into())
        }
        _ => Ok(()),
    }
}

/// What a job's standard output is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StdoutHolds {
    Report,
    Data,
}

impl StdoutHolds {
    pub fn of(job: &Job) -> Self {
        let holds_data = match job {
            Job::Create(create::Request { saving, .. }) | Job::Convert(convert::Request { saving, .. }) => {
                matches!(saving.target, Target::Stdout)
            }
            Job::Extract(request) => matches!(request.target, extract::Target::Stdout),
            Job::Test(_) | Job::Edit(_) => false,
        };
        if holds_data { Self::Data } else { Self::Report }
    }
}

/// What to do, in the command line's own terms where it has an option for that.
fn remedy(error: &Error) -> Option<String> {
    match &error.cause {
        Cause::OverLimit(miss) => Some(remedies::lines(&miss.remedies, miss.limit).replace('\n', "\n  ")),
        Cause::TooLargeAlone(_) => Some(say!("cli-remedy-too-large")),
        Cause::Exists => Some(say!("cli-remedy-exists")),
        Cause::PasswordNeeded => Some(say!("cli-remedy-password")),
        Cause::LinkOutside(_) => Some(say!("cli-remedy-link-outside")),
        _ => text::remedy(error),
    }
}

/// `archive` is named before each entry of it.
pub fn findings(problems: &[Error], notes: &[Note], archive: Option<&Subject>, common: &Common) {
    let in_archive = |file: Option<&Subject>, line: String| match archive {
        Some(archive) if file != Some(archive) => format!("{}: {line}", text::subject(archive)),
        _ => line,
    };
    if !common.quiet {
        for note in notes.iter().take(NOTES_SHOWN) {
            complain(&say!("cli-note", note = in_archive(note.file.as_ref(), text::note(note))));
        }
        if notes.len() > NOTES_SHOWN {
            complain(&say!("cli-more-notes", count = (notes.len() - NOTES_SHOWN).to_string()));
        }
    }
    for problem in problems {
        complain(&in_archive(problem.file.as_ref(), text::problem(problem)));
    }
    if !common.quiet
        && let Some(remedy) = problems.first().and_then(remedy)
    {
        let _ = writeln!(io::stderr(), "  {remedy}");
    }
}

pub fn report(report: &Report, common: &Common, stdout: StdoutHolds) {
    let archive = match report.verb {
        Verb::Extract | Verb::Test => Some(&report.subject),
        Verb::Create | Verb::Convert | Verb::Edit => None,
    };
    findings(&report.problems, &report.notes, archive, common);
    if report.status == Status::Cancelled {
        complain(&format!("{}: {}", text::report_name(report), text::cause(&Cause::Cancelled)));
    } else if report.has_result() && !common.quiet && !common.json && stdout == StdoutHolds::Report {
        tell(&result_line(report));
    }
}

fn result_line(report: &Report) -> String {
    let mut phrases = vec![text::summary(report)];
    if report.verb == Verb::Extract
        && let [only] = &report.outcome.outputs[..]
    {
        phrases.push(text::path(only.strip_prefix(".").unwrap_or(only)));
    }
    if !report.left_out.is_empty() {
        let list: Vec<_> = report.left_out.iter().map(|(why, count)| text::left_out(*why, *count)).collect();
        phrases.push(say!("cli-left-out", list = list.join(", ")));
    }
    format!("{}: {}", text::report_name(report), phrases.join(" · "))
}

/// For an error that came before there was a job to report on.
pub fn failure(error: Error, common: &Common) -> Status {
    let status = if error.cause == Cause::Cancelled { Status::Cancelled } else { Status::Failed };
    let found = Findings { problems: vec![error], notes: Vec::new() };
    findings(&found.problems, &[], None, common);
    if common.json {
        tell(&json::line(&json::common_keys(status, &found)));
    }
    status
}
