//! Reports as text and as JSON. Results go to standard output; problems and notes to standard error.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use serde_json::{Value, json};

use super::Stop;
use super::args::Common;
use crate::jobs::{Job, Report, Status, Verb};
use crate::model::error::{Cause, Error};
use crate::model::note::{Findings, Note};
use crate::model::omission::Omission;
use crate::ops::{Outcome, Target, convert, create, extract};
use crate::text;
use crate::words;

/// Notes after which the rest are only counted. Problems are always named.
const NOTES_SHOWN: usize = 50;

/// Set once a line of a report could not be written. Writing the report is part of the job.
static IS_REPORT_LOST: AtomicBool = AtomicBool::new(false);

pub fn is_report_lost() -> bool {
    IS_REPORT_LOST.load(Relaxed)
}

pub fn complain(text: std::fmt::Arguments) {
    if writeln!(io::stderr(), "packhorse: {text}").is_err() {
        IS_REPORT_LOST.store(true, Relaxed);
    }
}

fn say(line: std::fmt::Arguments) {
    if let Err(error) = writeln!(io::stdout(), "{line}").and_then(|()| io::stdout().flush())
        && !IS_REPORT_LOST.swap(true, Relaxed)
    {
        complain(format_args!("{}", text::problem(&Error::write(error).about("standard output"))));
    }
}

/// Writes to standard output. A reader that has gone, such as `head`, is no error.
pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Stop> {
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::write(error).about("standard output").into())
        }
        _ => Ok(()),
    }
}

pub fn json_text(value: &impl serde::Serialize) -> String {
    words::escaped_json(&serde_json::to_string(value).unwrap_or_default()).into_owned()
}

pub fn fills_stdout(job: &Job) -> bool {
    match job {
        Job::Create(create::Request { saving, .. }) | Job::Convert(convert::Request { saving, .. }) => {
            matches!(saving.target, Target::Stdout)
        }
        Job::Extract(request) => matches!(request.target, extract::Target::Stdout),
        Job::Test(_) | Job::Edit(_) => false,
    }
}

/// What to do, in the command line's own terms where it has an option for that.
fn remedy(error: &Error) -> Option<String> {
    match error.cause {
        Cause::Exists => Some("Give --force to replace it.".into()),
        Cause::PasswordNeeded => Some("Give it with --password-file.".into()),
        Cause::LinkOutside(_) => Some("If you trust the sender, give --allow-outside-links.".into()),
        _ => text::remedy(error),
    }
}

/// `archive` is named before each entry of it.
pub fn findings(problems: &[Error], notes: &[Note], archive: Option<&str>, common: &Common) {
    let lead = |file: &Option<crate::model::subject::Subject>| {
        archive
            .filter(|archive| file.as_ref().map(text::subject).as_deref() != Some(archive))
            .map_or(String::new(), |archive| format!("{archive}: "))
    };
    let notes = if common.quiet { &[] } else { notes };
    notes
        .iter()
        .take(NOTES_SHOWN)
        .for_each(|note| complain(format_args!("note: {}{}", lead(&note.file), text::note(note))));
    if notes.len() > NOTES_SHOWN {
        complain(format_args!("note: and {} more; --json lists them all", notes.len() - NOTES_SHOWN));
    }
    problems.iter().for_each(|problem| complain(format_args!("{}{}", lead(&problem.file), text::problem(problem))));
    if let Some(remedy) = problems.first().and_then(remedy).filter(|_| !common.quiet) {
        let _ = writeln!(io::stderr(), "  {remedy}");
    }
}

pub fn report(report: &Report, common: &Common, fills_stdout: bool) {
    let archive = matches!(report.verb, Verb::Extract | Verb::Test).then(|| text::subject(&report.subject));
    findings(&report.problems, &report.notes, archive.as_deref(), common);
    let place = match (report.verb, &report.outcome.outputs[..]) {
        (Verb::Extract, [only]) => format!(" · {}", words::path(only.strip_prefix(".").unwrap_or(only))),
        _ => String::new(),
    };
    match report.status {
        Status::Cancelled => complain(format_args!("{}: cancelled", text::report_name(report))),
        Status::Done | Status::PartlyDone if !common.quiet && !common.json && !fills_stdout => {
            let left_out: Vec<_> = report.left_out.iter().map(|(why, count)| text::left_out(*why, *count)).collect();
            let left_out =
                if left_out.is_empty() { String::new() } else { format!(" · left out: {}", left_out.join(", ")) };
            say(format_args!("{}: {}{place}{left_out}", text::report_name(report), text::summary(report)));
        }
        _ => {}
    }
}

/// For an error that came before there was a job to report on.
pub fn failure(error: &Error, common: &Common) -> Status {
    let status = if error.cause == Cause::Cancelled { Status::Cancelled } else { Status::Failed };
    let found = Findings { problems: vec![error.clone()], notes: Vec::new() };
    findings(&found.problems, &[], None, common);
    if common.json {
        say(format_args!("{}", json_text(&verdict(status, &found.problems, &[]))));
    }
    status
}

/// The keys that every JSON object has.
pub fn verdict(status: Status, problems: &[Error], notes: &[Note]) -> Value {
    let status = match status {
        Status::Done => "done",
        Status::PartlyDone => "partly-done",
        Status::Failed => "failed",
        Status::Cancelled => "cancelled",
    };
    let problem = |problem: &Error| json!({"file": problem.file.as_ref().map(text::subject), "message": text::cause(&problem.cause)});
    let note =
        |note: &Note| json!({"file": note.file.as_ref().map(text::subject), "message": text::remark(&note.remark)});
    json!({"status": status, "problems": problems.iter().map(problem).collect::<Value>(), "notes": notes.iter().map(note).collect::<Value>()})
}

/// Adds the keys of `more` to `object`.
pub fn merged(mut object: Value, more: Value) -> Value {
    if let (Value::Object(object), Value::Object(more)) = (&mut object, more) {
        object.extend(more);
    }
    object
}

fn reason(why: Omission) -> &'static str {
    match why {
        Omission::SystemFile => "system-file",
        Omission::Companion => "companion",
        Omission::Excluded => "excluded",
        Omission::NotSelected => "not-selected",
        Omission::AlreadyThere => "already-there",
        Omission::OlderVersion => "older-version",
        Omission::NamedTwice => "named-twice",
        Omission::OwnOutput => "own-output",
        Omission::NotAFile => "not-a-file",
        Omission::Detail => "detail",
    }
}

/// The keys for one report, or for all of them together.
fn totals(status: Status, reports: &[Arc<Report>]) -> Value {
    let mut outcome = Outcome::default();
    let mut findings = Findings::default();
    let mut left_out = BTreeMap::<_, u64>::new();
    for report in reports {
        outcome.add(report.outcome.clone());
        findings.extend(Findings { problems: report.problems.clone(), notes: report.notes.clone() });
        for (why, count) in &report.left_out {
            *left_out.entry(reason(*why)).or_default() += count;
        }
    }
    let figures = json!({
        "outputs": outcome.outputs.iter().map(|path| path.to_string_lossy()).collect::<Value>(),
        "files": outcome.files,
        "size": outcome.size,
        "packed": outcome.packed,
        "packed_before": reports.first().and_then(|first| first.outcome.packed_before),
        "verified": reports.iter().all(|report| report.verified),
        "left_out": left_out,
    });
    merged(verdict(status, &findings.problems, &findings.notes), figures)
}

pub fn reports_as_json(status: Status, reports: &[Arc<Report>]) {
    let own = |report: &Arc<Report>| {
        merged(
            totals(report.status, std::slice::from_ref(report)),
            json!({"archive": match &report.subject { crate::model::subject::Subject::Path(path) => path.to_string_lossy().into_owned(), other => text::subject(other) }}),
        )
    };
    let seconds: f64 = reports.iter().map(|report| report.time.as_secs_f64()).sum();
    let more = json!({"seconds": seconds, "archives": reports.iter().map(own).collect::<Value>()});
    say(format_args!("{}", json_text(&merged(totals(status, reports), more))));
}
