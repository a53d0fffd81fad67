//! How a job ended.

use std::path::PathBuf;
use std::time::Duration;

use super::Verb;
use crate::model::error::{Cause, Error, Result};
use crate::model::omission::Omission;
use crate::ops::Outcome;
use crate::runtime::account::Standard;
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
    /// Success is earned: the account must be settled and hold no failure.
    fn of(verb: Verb, result: &Result<Outcome>, task: &Task) -> Self {
        let has_result = |outcome: &Outcome| match verb {
            Verb::Extract | Verb::Test => outcome.files > 0,
            Verb::Create | Verb::Convert | Verb::Edit => outcome.packed > 0,
        };
        match result {
            Err(error) if error.cause == Cause::Cancelled || task.control.is_cancelled() => Self::Cancelled,
            Ok(_) if task.account.meets(Standard::NoFailure).is_ok() => Self::Done,
            Ok(outcome) if has_result(outcome) => Self::PartlyDone,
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
    /// Whether the job is done, and a checksum or a reading-back covered its content.
    pub verified: bool,
    /// In a failed job, the first is why.
    pub problems: Vec<Error>,
    pub notes: Vec<Note>,
    /// What was left out on purpose, and how many of each.
    pub left_out: Vec<(Omission, u64)>,
    pub time: Duration,
}

impl Report {
    pub(super) fn new(verb: Verb, subject: PathBuf, result: Result<Outcome>, task: &Task, time: Duration) -> Self {
        let status = Status::of(verb, &result, task);
        let verified = status == Status::Done && task.account.is_verified();
        let Findings { mut problems, mut notes } = task.take_findings();
        if verb == Verb::Edit && result.is_err() {
            // They tell of changes that were not made.
            notes.clear();
        }
        if result.is_ok() && status != Status::Done && problems.is_empty() {
            problems.push(Cause::Unaccounted.into());
        }
        let mut problems: Vec<_> = problems.into_iter().map(|problem| problem.about(&subject)).collect();
        // Threads log in any order.
        problems.sort_by(|a, b| a.file.cmp(&b.file));
        problems.dedup();
        let outcome = result.unwrap_or_else(|error| {
            if status == Status::Failed {
                problems.insert(0, error.about(&subject));
            }
            Outcome::default()
        });
        problems.dedup();
        Self { verb, subject, status, outcome, verified, problems, notes, left_out: task.account.left_out(), time }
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
        let Outcome { files, size, packed, packed_before, .. } = self.outcome;
        let verified = self.verified;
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
