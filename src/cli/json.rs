//! Reports as JSON. The keys are a contract with scripts, and `docs/command-line.md` lists them.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};

use super::args::level_name;
use super::{codes, remedies};
use crate::jobs::{Report, Status};
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Error};
use crate::model::note::{Findings, Note};
use crate::model::picture::{Location, Reduced};
use crate::model::subject::Subject;
use crate::ops::Outcome;
use crate::text;

/// One line that is safe for a terminal.
pub fn line(value: &impl Serialize) -> String {
    text::escaped_json(&serde_json::to_string(value).unwrap_or_default()).into_owned()
}

/// Adds the keys of `more` to `object`.
pub fn merged(mut object: Value, more: Value) -> Value {
    if let (Value::Object(object), Value::Object(more)) = (&mut object, more) {
        object.extend(more);
    }
    object
}

/// The keys that every object has.
pub fn common_keys(status: Status, findings: &Findings) -> Value {
    let status = match status {
        Status::Done => "done",
        Status::PartlyDone => "partly-done",
        Status::Failed => "failed",
        Status::Cancelled => "cancelled",
    };
    let problems: Value = findings.problems.iter().map(problem).collect();
    let notes: Value = findings.notes.iter().map(note).collect();
    json!({"status": status, "problems": problems, "notes": notes})
}

fn problem(problem: &Error) -> Value {
    let keys = json!({
        "file": problem.file.as_ref().map(text::subject),
        "code": codes::problem(&problem.cause),
        "message": text::cause(&problem.cause),
    });
    let Cause::OverLimit(miss) = &problem.cause else { return keys };
    merged(keys, json!({"limit": miss.limit, "excess": miss.excess, "remedies": remedies::as_json(&miss.remedies)}))
}

fn note(note: &Note) -> Value {
    json!({
        "file": note.file.as_ref().map(text::subject),
        "code": codes::note(&note.remark),
        "message": text::remark(&note.remark),
    })
}

/// The totals of a command's jobs, and each job by itself.
pub fn reports(status: Status, reports: &[Arc<Report>]) -> Value {
    let mut archives = Vec::new();
    for report in reports {
        let archive = match &report.subject {
            Subject::Path(path) => path.to_string_lossy().into_owned(),
            other => text::subject(other),
        };
        archives.push(merged(totals(report.status, std::slice::from_ref(report)), json!({"archive": archive})));
    }
    let seconds: f64 = reports.iter().map(|report| report.time.as_secs_f64()).sum();
    merged(totals(status, reports), json!({"seconds": seconds, "archives": archives}))
}

/// The keys for one report, or for all of them together.
fn totals(status: Status, reports: &[Arc<Report>]) -> Value {
    let mut outcome = Outcome::default();
    let mut findings = Findings::default();
    let mut left_out = BTreeMap::<_, u64>::new();
    for report in reports {
        outcome.add(report.outcome.clone());
        findings.problems.extend_from_slice(&report.problems);
        findings.notes.extend_from_slice(&report.notes);
        for (why, count) in &report.left_out {
            *left_out.entry(codes::omission(*why)).or_default() += count;
        }
    }
    let figures = json!({
        "outputs": outcome.outputs.iter().map(|path| path.to_string_lossy()).collect::<Value>(),
        "files": outcome.files,
        "size": outcome.size_of_originals(),
        "packed": outcome.packed,
        "packed_before": reports.first().and_then(|first| first.outcome.packed_before),
        "verified": reports.iter().all(|report| report.verified),
        "left_out": left_out,
        "trashed": outcome.trashed,
        "limit": outcome.limit,
        "level_raised_to": outcome.raised_to.map(level_name),
        "pictures": outcome.reduced.as_ref().map(pictures),
    });
    merged(common_keys(status, &findings), figures)
}

pub fn pictures(reduced: &Reduced) -> Value {
    json!({
        "reduced": reduced.pictures,
        "unchanged": reduced.unchanged,
        "long_side": reduced.reduction.long_side,
        "quality": reduced.reduction.quality,
        "size_before": reduced.size_before,
        "size_after": reduced.size_after,
        "location_removed": reduced.location == Location::Remove,
    })
}

/// One of the `entries` of `list` and `estimate`.
#[derive(Serialize)]
pub struct Row<'a> {
    path: &'a str,
    kind: &'static str,
    size: Option<u64>,
    packed: Option<u64>,
    /// Seconds since 1970.
    modified: Option<i64>,
    encrypted: bool,
}

impl<'a> Row<'a> {
    pub fn new(entry: &'a Entry, packed: Option<u64>) -> Self {
        let kind = match entry.kind {
            Kind::Dir => "dir",
            Kind::Symlink => "symlink",
            _ => "file",
        };
        Self {
            path: entry.path.trim_start_matches("./"),
            kind,
            size: entry.size,
            packed,
            modified: entry.modified.map(|time| time.0),
            encrypted: entry.encrypted,
        }
    }
}

/// `head` with an `entries` key, which is written row by row, since there may be millions.
pub fn write_with_entries<'a>(
    out: &mut dyn Write,
    head: &Value,
    rows: impl Iterator<Item = Row<'a>>,
) -> io::Result<()> {
    write!(out, "{},\"entries\":[", line(head).strip_suffix('}').unwrap_or_default())?;
    let mut separator = "";
    for row in rows {
        write!(out, "{separator}{}", line(&row))?;
        separator = ",";
    }
    writeln!(out, "]}}")
}
