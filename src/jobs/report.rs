//! How a job ended.

use std::time::Duration;

use super::Verb;
use crate::model::error::{Cause, Error, Result};
use crate::model::note::{Findings, Note};
use crate::model::omission::Omission;
use crate::model::subject::Subject;
use crate::ops::Outcome;
use crate::runtime::account::Standard;
use crate::runtime::task::Task;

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
    pub subject: Subject,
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
    pub(super) fn new(verb: Verb, subject: Subject, result: Result<Outcome>, task: &Task, time: Duration) -> Self {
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
        let mut problems: Vec<_> = problems.into_iter().map(|problem| problem.about(subject.clone())).collect();
        // Threads log in any order.
        problems.sort_by(|a, b| a.file.cmp(&b.file));
        problems.dedup();
        let outcome = result.unwrap_or_else(|error| {
            if status == Status::Failed {
                problems.insert(0, error.about(subject.clone()));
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
}
