//! Words for the requests that are turned down.

use super::catalogue::say;
use crate::model::coverage::Anomaly;
use crate::model::limits;
use crate::model::omission::Omission;
use crate::model::refusal::{Misfit, Obstacle, Refusal, Shortfall};

pub fn refusal(refusal: &Refusal) -> String {
    match refusal {
        Refusal::OutputIsInput => say!("refusal-output-is-input"),
        Refusal::WouldLose(why) => say!("refusal-would-lose", why = shortfall(*why)),
        Refusal::OtherArchive => say!("refusal-other-archive"),
        Refusal::NotOfSeries => say!("refusal-not-of-series"),
        Refusal::NotAFile => say!("refusal-not-a-file"),
        Refusal::ReadOnly => say!("refusal-read-only"),
        Refusal::ChangedMeanwhile => say!("refusal-changed-meanwhile"),
        Refusal::GoneMeanwhile => say!("refusal-gone-meanwhile"),
        Refusal::OwnerNotKept => say!("refusal-owner-not-kept"),
        Refusal::NotCarriedOver => say!("refusal-not-carried-over"),
        Refusal::CannotKeep(why) => say!("refusal-cannot-keep", why = obstacle(*why)),
        Refusal::Misfit(Misfit::NoEntry(path)) => say!("refusal-no-entry", path = path),
        Refusal::Misfit(Misfit::BadName(path)) => say!("refusal-bad-name", path = path),
        Refusal::Misfit(Misfit::Taken(path)) => say!("refusal-taken", path = path),
        Refusal::Misfit(Misfit::FileAndFolder(path)) => say!("refusal-file-and-folder", path = path),
        Refusal::ChangeOfReadOnlyFormat { format } => say!("refusal-change-format", format = format),
        Refusal::ChangeOfSingleFile { format } => say!("refusal-change-single", format = format),
        Refusal::ChangeOfDamaged => say!("refusal-change-damaged"),
        Refusal::ChangeWithoutFile => say!("refusal-change-without-file"),
        Refusal::ChangeOfSet => say!("refusal-change-set"),
        Refusal::ReadOnlyFormat { format } => say!("refusal-read-only-format", format = format),
        Refusal::NothingToCompress => say!("refusal-nothing-to-compress"),
        Refusal::NothingToPutIn => say!("refusal-nothing-to-put-in"),
        Refusal::NotOneFile { format, instead } => say!("refusal-not-one-file", format = format, instead = instead),
        Refusal::NotOneEntry { format } => say!("refusal-not-one-entry", format = format),
        Refusal::NoPasswordIn { format } => say!("refusal-no-password-in", format = format),
        Refusal::PasswordWouldBeLost { format } => say!("refusal-password-lost", format = format),
        Refusal::NotAStream => say!("refusal-not-a-stream"),
        Refusal::TooManyParts => say!("refusal-too-many-parts", limit = limits::PARTS.to_string()),
        Refusal::ZipComment => say!("refusal-zip-comment"),
        Refusal::BadPatterns(why) => say!("refusal-bad-patterns", why = why),
        Refusal::NoEntrySelected => say!("refusal-no-entry-selected"),
        Refusal::NoFileSelected => say!("refusal-no-file-selected"),
        Refusal::EntryGone => say!("refusal-entry-gone"),
        Refusal::EmptyPasswordFile => say!("refusal-empty-password-file"),
        Refusal::NoPasswordTyped => say!("refusal-no-password-typed"),
        Refusal::PasswordsDiffer => say!("refusal-passwords-differ"),
    }
}

fn obstacle(obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::Surroundings => say!("obstacle-surroundings"),
        Obstacle::Layout => say!("obstacle-layout"),
        Obstacle::Method => say!("obstacle-method"),
        Obstacle::Encryption => say!("obstacle-encryption"),
        Obstacle::Name => say!("obstacle-name"),
        Obstacle::LinkTarget => say!("obstacle-link-target"),
    }
}

pub fn shortfall(shortfall: Shortfall) -> String {
    match shortfall {
        Shortfall::LeftOut(Omission::OlderVersion) => say!("shortfall-older-versions"),
        Shortfall::LeftOut(Omission::Detail) => say!("shortfall-details"),
        Shortfall::Problems | Shortfall::LeftOut(_) => say!("shortfall-incomplete"),
        Shortfall::Anomaly(Anomaly::NoEndMark) => say!("shortfall-no-end-mark"),
        Shortfall::Anomaly(Anomaly::EndsInZeros) => say!("shortfall-ends-in-zeros"),
        Shortfall::Anomaly(Anomaly::MoreThanFiles(_)) => say!("shortfall-more-than-files"),
        Shortfall::Anomaly(Anomaly::OpenSeries(_)) => say!("shortfall-open-series"),
        Shortfall::Anomaly(_) => say!("shortfall-other-bytes"),
        Shortfall::Unverified => say!("shortfall-unverified"),
        Shortfall::Changed => say!("shortfall-changed"),
    }
}
