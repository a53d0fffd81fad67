//! How a job ended.

use std::path::PathBuf;
use std::time::Duration;

use super::Verb;
use crate::model::error::{Cause, Error, Result};
use crate::model::omission::Omission;
use crate::ops::Outcome;
use crate::runtime::task::{Findings, Note, Task};
use crate::words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done,
    PartlyDone,
    Failed,
    Cancelled,
}

impl Status {
    /// Success is the absence of any problem, so no operation can claim it by mistake.
    fn of(result: &Result<Outcome>, findings: &Findings, task: &Task) -> Self {
        match result {
            Err(error) if error.cause == Cause::Cancelled || task.control.is_cancelled() => Self::Cancelled,
            Ok(outcome) if outcome.achieved && findings.problems.is_empty() => Self::Done,
            Ok(outcome) if outcome.achieved => Self::PartlyDone,
            _ => Self::Failed,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Report {
    pub verb: Verb,
    pub subject: PathBuf,
    pub status: Status,
    pub outcome: Outcome,
    /// In a failed job, the first is why.
    pub problems: Vec<Error>,
    pub notes: Vec<Note>,
    /// What was left out on purpose, and how many of each.
    pub left_out: Vec<(Omission, u64)>,
    pub time: Duration,
}

impl Report {
    pub(super) fn new(verb: Verb, subject: PathBuf, result: Result<Outcome>, task: &Task, time: Duration) -> Self {
        let findings = task.take_findings();
        let status = Status::of(&result, &findings, task);
        let Findings { mut problems, notes } = findings;
        // Threads log in any order.
        problems.sort_by(|a, b| a.file.cmp(&b.file));
        problems.dedup();
        let outcome = result.unwrap_or_else(|error| {
            if status == Status::Failed {
                problems.insert(0, error.about(&subject));
            }
            Outcome::default()
        });
        Self { verb, subject, status, outcome, problems, notes, left_out: Vec::new(), time }
    }

    /// Whether any of the work succeeded.
    pub fn has_result(&self) -> bool {
        matches!(self.status, Status::Done | Status::PartlyDone)
    }

    /// The archive's name, which for a new one may have got a number.
    pub fn name(&self) -> String {
        match (self.verb, &self.outcome.outputs[..]) {
            (Verb::Create | Verb::Convert, [only]) => words::file_name(only),
            _ => words::file_name(&self.subject),
        }
    }

    /// One line, such as `413 MB → 171 MB · 59% smaller · 2.4 : 1 · verified · 3.1 s`.
    pub fn summary(&self) -> String {
        let Outcome { files, size, packed, packed_before, verified, .. } = self.outcome;
        let change = |before| {
            format!("{} → {} · {}", words::size(before), words::size(packed), words::saving_and_ratio(before, packed))
        };
        let files = words::counted(files, "file");
        let what = match self.verb {
            Verb::Create | Verb::Convert => change(packed_before.unwrap_or(size)),
            Verb::Edit => packed_before.map_or("Nothing to change".into(), |before| {
                format!("Changed · {} → {}", words::size(before), words::size(packed))
            }),
            Verb::Extract => format!("{files} extracted · {} → {}", words::size(packed), words::size(size)),
            Verb::Test if verified => format!("{files} intact · {}", words::size(size)),
            Verb::Test => format!("{files} read · {}", words::size(size)),
        };
        let time = words::duration(self.time);
        match self.status {
            Status::Done if verified => format!("{what} · verified · {time}"),
            Status::Done => format!("{what} · {time}"),
            Status::PartlyDone => {
                format!("Partly done · {} · {what}", words::counted(self.problems.len() as u64, "problem"))
            }
            Status::Failed => {
                self.problems.first().map_or("Failed".into(), |problem| format!("Failed · {}", problem.headline()))
            }
            Status::Cancelled => "Cancelled".into(),
        }
    }
}
