//! Words for how a job ended.

use super::amounts::{duration, saving_and_ratio, size};
use super::catalogue::say;
use super::pictures::reduced;
use super::plain::file_name;
use super::problems::{cause, headline};
use super::terms::{level, subject_name};
use crate::jobs::{Report, Status, Verb};
use crate::model::error::{Cause, Error};
use crate::model::omission::Omission;
use crate::model::subject::Subject;
use crate::ops::Outcome;

/// The archive's name, which for a new one may have got a number.
pub fn report_name(report: &Report) -> String {
    match (report.verb, &report.outcome.outputs[..]) {
        (Verb::Create | Verb::Convert, [only]) => file_name(only),
        (Verb::Create, [first, .., last]) if report.outcome.is_series && matches!(report.subject, Subject::Path(_)) => {
            say!("report-series-name", first = file_name(first), last = file_name(last))
        }
        _ => subject_name(&report.subject),
    }
}

/// One line, such as `413 MB → 171 MB · 59% smaller · 2.4 : 1 · verified · 3.1 s`.
pub fn summary(report: &Report) -> String {
    let mut phrases = Vec::new();
    match report.status {
        Status::Done => {
            phrases.extend(result(report));
            if report.verified {
                phrases.push(say!("report-verified"));
            }
            phrases.extend(trashed(report));
            phrases.push(duration(report.time));
        }
        Status::PartlyDone => {
            phrases.push(say!("report-partly-done"));
            phrases.push(say!("report-problems", count = report.problems.len()));
            phrases.extend(result(report));
            phrases.extend(trashed(report));
        }
        Status::Failed => {
            phrases.push(say!("report-failed"));
            phrases.extend(report.problems.first().map(why_it_failed));
        }
        Status::Cancelled => phrases.push(say!("report-cancelled")),
    }
    phrases.join(" · ")
}

/// All refusals share one headline, which says nothing by itself. That of a limit lacks the figures.
fn why_it_failed(problem: &Error) -> String {
    if matches!(problem.cause, Cause::Refused(_) | Cause::OverLimit(_)) {
        cause(&problem.cause)
    } else {
        headline(problem)
    }
}

fn trashed(report: &Report) -> Option<String> {
    match (report.verb, report.outcome.trashed) {
        (_, 0) => None,
        (Verb::Extract, _) => Some(say!("report-archive-trashed")),
        (_, count) => Some(say!("report-originals-trashed", count = count)),
    }
}

fn result(report: &Report) -> Vec<String> {
    let outcome = &report.outcome;
    match report.verb {
        Verb::Create | Verb::Convert => {
            let before = outcome.packed_before.unwrap_or(outcome.size_of_originals());
            let mut phrases = vec![change(before, outcome.packed)];
            phrases.extend(fit(outcome));
            phrases.extend(outcome.reduced.as_ref().map(reduced));
            phrases.extend(outcome.raised_to.map(|raised| say!("report-level-raised", level = level(raised))));
            phrases.push(saving_and_ratio(before, outcome.packed));
            phrases
        }
        Verb::Edit => match outcome.packed_before {
            Some(before) => vec![say!("report-changed"), change(before, outcome.packed)],
            None => vec![say!("report-unchanged")],
        },
        Verb::Extract => vec![say!("report-extracted", count = outcome.files), change(outcome.packed, outcome.size)],
        Verb::Test if report.verified => vec![say!("report-intact", count = outcome.files), size(outcome.size)],
        Verb::Test => vec![say!("report-read", count = outcome.files), size(outcome.size)],
    }
}

fn fit(outcome: &Outcome) -> Option<String> {
    let limit = size(outcome.limit?);
    Some(match outcome.outputs.len() {
        1 => say!("report-fits", limit = limit),
        count if outcome.is_series => say!("report-series-fits", count = count, limit = limit),
        _ => say!("report-each-fits", limit = limit),
    })
}

fn change(before: u64, after: u64) -> String {
    format!("{} → {}", size(before), size(after))
}

/// Such as `3 system files`.
pub fn left_out(why: Omission, count: u64) -> String {
    match why {
        Omission::SystemFile => say!("left-out-system-file", count = count),
        Omission::Companion => say!("left-out-companion", count = count),
        Omission::Excluded => say!("left-out-excluded", count = count),
        Omission::NotSelected => say!("left-out-not-selected", count = count),
        Omission::AlreadyThere => say!("left-out-already-there", count = count),
        Omission::OlderVersion => say!("left-out-older-version", count = count),
        Omission::MailText => say!("left-out-mail-text", count = count),
        Omission::NamedTwice => say!("left-out-named-twice", count = count),
        Omission::OwnOutput => say!("left-out-own-output", count = count),
        Omission::NotAFile => say!("left-out-not-a-file", count = count),
        Omission::Detail => say!("left-out-detail", count = count),
    }
}
