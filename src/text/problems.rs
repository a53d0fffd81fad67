//! Words for errors: the cause, and the headline and remedy that the window puts around it.

use std::io::ErrorKind;

use super::amounts::size;
use super::catalogue::say;
use super::plain::uncapitalised;
use super::refusals::refusal;
use super::remedies::{remedy_and_size, what_would_work};
use super::terms::subject;
use super::unreadable::{feature, impostor, limit};
use crate::model::error::{Cause, Damage, Error, LinkFailure};
use crate::model::system::System;

/// The file and the cause, in one line.
pub fn problem(error: &Error) -> String {
    match &error.file {
        Some(file) => format!("{}: {}", subject(file), cause(&error.cause)),
        None => cause(&error.cause),
    }
}

pub fn cause(cause: &Cause) -> String {
    match cause {
        Cause::Cancelled => say!("problem-cancelled"),
        Cause::Enough => say!("problem-enough"),
        Cause::Read(why) => say!("problem-read", why = system(why)),
        Cause::Write(why) => say!("problem-write", why = system(why)),
        Cause::NoSpace { needed, free } => say!("problem-no-space", needed = size(*needed), free = size(*free)),
        Cause::Exists => say!("problem-exists"),
        Cause::OverLimit(miss) => say!("problem-over-limit", excess = size(miss.excess), limit = size(miss.limit)),
        Cause::TooLargeAlone(limit) => say!("problem-too-large-alone", limit = size(*limit)),
        Cause::MissingFromSeries => say!("problem-missing-from-series"),
        Cause::NotAnArchive(found) => say!("problem-not-an-archive", why = impostor(*found)),
        Cause::Damaged(how) => say!("problem-damaged", why = damage(*how)),
        Cause::MissingPart => say!("problem-missing-part"),
        Cause::Unsupported(used) => say!("problem-unsupported", why = feature(used)),
        Cause::Limit(passed) => say!("problem-limit", why = limit(*passed)),
        Cause::PasswordNeeded => say!("problem-password-needed"),
        Cause::WrongPassword => say!("problem-wrong-password"),
        Cause::OtherPassword => say!("problem-other-password"),
        Cause::Changed => say!("problem-changed"),
        Cause::Special => say!("problem-special"),
        Cause::LinkOutside(target) => say!("problem-link-outside", target = target),
        Cause::LinkFailed(why) => say!("problem-link-failed", why = link_failure(why)),
        Cause::NotTrashed(why) => say!("problem-not-trashed", why = system(why)),
        Cause::Refused(why) => refusal(why),
        Cause::NoMemory => say!("problem-no-memory"),
        Cause::NoRandomNumbers => say!("problem-no-random-numbers"),
        Cause::NoApp => say!("problem-no-app"),
        Cause::NoFileManager => say!("problem-no-file-manager"),
        Cause::NoClipboard => say!("problem-no-clipboard"),
        Cause::Unverified => say!("problem-unverified"),
        Cause::NoMatch(pattern) => say!("problem-no-match", pattern = pattern),
        Cause::Unaccounted => say!("problem-unaccounted"),
        Cause::Panic => say!("problem-panic"),
    }
}

fn damage(damage: Damage) -> String {
    match damage {
        Damage::CutShort => say!("damage-cut-short"),
        Damage::Checksum => say!("damage-checksum"),
        Damage::Data => say!("damage-data"),
        Damage::Header => say!("damage-header"),
        Damage::Outgrown => say!("damage-outgrown"),
        Damage::Undersized => say!("damage-undersized"),
        Damage::Index => say!("damage-index"),
        Damage::Earlier => say!("damage-earlier"),
        Damage::Loop => say!("damage-loop"),
        Damage::StrayBytes => say!("damage-stray-bytes"),
    }
}

fn link_failure(failure: &LinkFailure) -> String {
    match failure {
        LinkFailure::NotOnThisDisk => say!("link-not-on-this-disk"),
        LinkFailure::System(why) => system(why),
        LinkFailure::TargetDamaged => say!("link-target-damaged"),
        LinkFailure::TargetUnreadable => say!("link-target-unreadable"),
        LinkFailure::TargetNotFound(target) => say!("link-target-not-found", target = target),
        LinkFailure::TargetAbsent => say!("link-target-absent"),
    }
}

fn system(failure: &System) -> String {
    match failure {
        System::Reported { kind, text } => reported(*kind, text),
        System::InUse => say!("system-in-use"),
        System::NearlyFull { free } => say!("system-nearly-full", free = size(*free)),
        System::NoTrash => say!("system-no-trash"),
        System::NoLinkPrivilege => say!("system-no-link-privilege"),
        System::Cancelled => say!("problem-cancelled"),
    }
}

fn reported(kind: ErrorKind, systems_text: &str) -> String {
    match kind {
        ErrorKind::NotFound => say!("system-not-found"),
        ErrorKind::PermissionDenied => say!("system-denied"),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => say!("system-full"),
        ErrorKind::ReadOnlyFilesystem => say!("system-read-only"),
        ErrorKind::FileTooLarge => say!("system-too-large"),
        ErrorKind::IsADirectory => say!("system-folder"),
        ErrorKind::NotADirectory => say!("system-not-a-folder"),
        ErrorKind::InvalidFilename => say!("system-bad-name"),
        ErrorKind::AlreadyExists => say!("system-exists"),
        ErrorKind::ResourceBusy | ErrorKind::ExecutableFileBusy => say!("system-in-use"),
        ErrorKind::OutOfMemory => say!("system-no-memory"),
        ErrorKind::TimedOut
        | ErrorKind::NotConnected
        | ErrorKind::NetworkDown
        | ErrorKind::HostUnreachable
        | ErrorKind::StaleNetworkFileHandle => say!("system-no-answer"),
        _ => {
            let without_number = systems_text.split(" (os error").next().unwrap_or_default();
            uncapitalised(without_number.trim_end_matches('.'))
        }
    }
}

pub fn headline(error: &Error) -> String {
    match &error.cause {
        Cause::Cancelled | Cause::Enough => say!("headline-cancelled"),
        Cause::Write(system) if system.is_full() => say!("headline-full"),
        Cause::NoSpace { .. } => say!("headline-no-space"),
        Cause::Read(_) => say!("headline-read"),
        Cause::Write(_) => say!("headline-write"),
        Cause::Exists => say!("headline-exists"),
        Cause::NotAnArchive(_) => say!("headline-not-an-archive"),
        Cause::Damaged(_) => say!("headline-damaged"),
        Cause::OverLimit(_) | Cause::TooLargeAlone(_) => say!("headline-too-large"),
        Cause::MissingPart | Cause::MissingFromSeries => say!("headline-missing-part"),
        Cause::Unsupported(_) => say!("headline-unsupported"),
        Cause::Limit(_) => say!("headline-limit"),
        Cause::PasswordNeeded => say!("headline-password-needed"),
        Cause::WrongPassword | Cause::OtherPassword => say!("headline-wrong-password"),
        Cause::Changed => say!("headline-changed"),
        Cause::Special | Cause::LinkOutside(_) | Cause::LinkFailed(_) => say!("headline-left-out"),
        Cause::NotTrashed(_) => say!("headline-not-trashed"),
        Cause::NoMatch(_) => say!("headline-no-match"),
        Cause::Refused(_)
        | Cause::NoMemory
        | Cause::NoRandomNumbers
        | Cause::NoApp
        | Cause::NoFileManager
        | Cause::NoClipboard => say!("headline-refused"),
        Cause::Unverified | Cause::Unaccounted | Cause::Panic => say!("headline-own-fault"),
    }
}

/// The cause, without the words that the headline has said already.
pub fn detail(error: &Error) -> String {
    match &error.cause {
        Cause::NotAnArchive(found) => impostor(*found),
        Cause::Damaged(how) => damage(*how),
        Cause::Limit(passed) => limit(*passed),
        other => cause(other),
    }
}

/// Like [`remedy`], and may point to the preferences.
#[cfg(feature = "gui")]
pub fn remedy_in_window(error: &Error) -> Option<String> {
    match &error.cause {
        Cause::Write(system) if system.kind() == ErrorKind::NotFound => Some(say!("remedy-folder-gone")),
        _ => remedy(error),
    }
}

pub fn remedy(error: &Error) -> Option<String> {
    Some(match &error.cause {
        Cause::Read(system) | Cause::Write(system) if system.kind() == ErrorKind::ResourceBusy => say!("remedy-in-use"),
        Cause::Write(system) if !system.is_full() => say!("remedy-write"),
        Cause::Write(_) | Cause::NoSpace { .. } => say!("remedy-no-space"),
        Cause::Read(_) => say!("remedy-read"),
        Cause::Exists => say!("remedy-exists"),
        Cause::NotAnArchive(_) => say!("remedy-not-an-archive"),
        Cause::Damaged(_) => say!("remedy-damaged"),
        Cause::OverLimit(miss) => what_would_work(&miss.remedies, remedy_and_size),
        Cause::TooLargeAlone(_) => say!("remedy-too-large-alone"),
        Cause::MissingPart | Cause::MissingFromSeries => say!("remedy-missing-part"),
        Cause::Unsupported(_) => say!("remedy-unsupported"),
        Cause::Limit(_) => say!("remedy-limit"),
        Cause::PasswordNeeded | Cause::WrongPassword | Cause::OtherPassword => say!("remedy-password"),
        Cause::Changed => say!("remedy-in-use"),
        Cause::LinkOutside(_) => say!("remedy-link-outside"),
        Cause::Unverified | Cause::Unaccounted | Cause::Panic => say!("remedy-own-fault"),
        Cause::Cancelled
        | Cause::Enough
        | Cause::Special
        | Cause::LinkFailed(_)
        | Cause::NotTrashed(_)
        | Cause::NoMatch(_)
        | Cause::Refused(_)
        | Cause::NoMemory
        | Cause::NoRandomNumbers
        | Cause::NoApp
        | Cause::NoFileManager
        | Cause::NoClipboard => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_in_use_has_its_own_remedy() {
        for failed in [Error::read, Error::write] {
            assert_eq!(remedy(&failed(ErrorKind::ResourceBusy.into())), Some(say!("remedy-in-use")));
        }
    }

    #[test]
    fn names_and_the_systems_text_are_escaped() {
        let link = Error::from(Cause::LinkOutside("\x1b[2J".into())).about("a\nb");
        assert_eq!(problem(&link), r"a\nb: link not made: it points outside the destination, to \u{1b}[2J");
        let unknown = Error::read(std::io::Error::other("Odd\x07. (os error 999)"));
        assert_eq!(problem(&unknown), r"cannot be read: odd\u{7}");
    }
}
