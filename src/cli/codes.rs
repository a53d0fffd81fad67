//! The codes by which scripts tell problems and notes apart. A code is never renamed, whatever becomes of its
//! variant or its words. `docs/command-line.md` lists them.

use crate::model::coverage::Anomaly;
use crate::model::error::{Cause, Damage};
use crate::model::omission::Omission;
use crate::model::refusal::{Misfit, Refusal};
use crate::model::remark::Remark;

pub fn problem(cause: &Cause) -> &'static str {
    match cause {
        Cause::Cancelled => "cancelled",
        Cause::Read(_) => "cannot-read",
        Cause::Write(_) => "cannot-write",
        Cause::NoSpace { .. } => "no-space",
        Cause::Exists => "exists",
        Cause::OverLimit(_) => "over-limit",
        Cause::TooLargeAlone(_) => "too-large-for-part",
        Cause::NotAnArchive(_) => "not-an-archive",
        Cause::Damaged(how) => damage(*how),
        Cause::MissingPart | Cause::MissingFromSeries => "missing-part",
        Cause::Unsupported(_) => "unsupported",
        Cause::Limit(_) => "safety-limit",
        Cause::PasswordNeeded => "password-needed",
        Cause::WrongPassword => "wrong-password",
        Cause::OtherPassword => "other-password",
        Cause::Changed => "changed",
        Cause::Special => "special-file",
        Cause::LinkOutside(_) => "link-outside",
        Cause::LinkFailed(_) => "link-failed",
        Cause::NotTrashed(_) => "not-trashed",
        Cause::Refused(why) => refusal(why),
        Cause::NoMemory => "no-memory",
        Cause::NoRandomNumbers => "no-random-numbers",
        Cause::Unverified => "unverified",
        Cause::NoMatch(_) => "no-match",
        Cause::NoApp | Cause::NoFileManager | Cause::NoClipboard => "desktop-failed",
        Cause::Enough | Cause::Unaccounted | Cause::Panic => "internal-fault",
    }
}

fn damage(damage: Damage) -> &'static str {
    match damage {
        Damage::CutShort => "damaged-cut-short",
        Damage::Checksum => "damaged-checksum",
        Damage::Data => "damaged-data",
        Damage::Header => "damaged-header",
        Damage::Outgrown => "damaged-too-large",
        Damage::Undersized => "damaged-too-small",
        Damage::Index => "damaged-index",
        Damage::Earlier => "damaged-block",
        Damage::Loop => "damaged-loop",
        Damage::StrayBytes => "damaged-stray-bytes",
    }
}

fn refusal(refusal: &Refusal) -> &'static str {
    match refusal {
        Refusal::OutputIsInput => "output-is-input",
        Refusal::WouldLose(_) => "would-lose-content",
        Refusal::OtherArchive | Refusal::NotOfSeries => "output-is-other-archive",
        Refusal::NotAFile => "output-not-a-file",
        Refusal::ReadOnly => "read-only-archive",
        Refusal::ChangedMeanwhile | Refusal::GoneMeanwhile => "changed-meanwhile",
        Refusal::OwnerNotKept => "owner-not-kept",
        Refusal::NotCarriedOver => "not-carried-over",
        Refusal::CannotKeep(_) => "cannot-change-faithfully",
        Refusal::ChangeOfDamaged => "cannot-change-damaged",
        Refusal::ChangeWithoutFile => "cannot-change-without-file",
        Refusal::ChangeOfSet => "cannot-change-split",
        Refusal::NoPasswordIn { .. } => "format-has-no-password",
        Refusal::PasswordWouldBeLost { .. } => "password-would-be-lost",
        Refusal::NotAStream => "not-a-stream",
        Refusal::TooManyParts => "too-many-parts",
        Refusal::ZipComment => "comment-refused",
        Refusal::BadPatterns(_) => "bad-patterns",
        Refusal::EntryGone => "entry-gone",
        Refusal::PasswordsDiffer => "passwords-differ",
        Refusal::ReadOnlyFormat { .. } | Refusal::ChangeOfReadOnlyFormat { .. } => "read-only-format",
        Refusal::NotOneFile { .. } | Refusal::NotOneEntry { .. } | Refusal::ChangeOfSingleFile { .. } => {
            "format-holds-one-file"
        }
        Refusal::NothingToCompress | Refusal::NothingToPutIn => "nothing-to-compress",
        Refusal::NoEntrySelected | Refusal::NoFileSelected => "nothing-selected",
        Refusal::EmptyPasswordFile | Refusal::NoPasswordTyped => "empty-password",
        Refusal::Misfit(Misfit::NoEntry(_)) => "no-such-entry",
        Refusal::Misfit(Misfit::BadName(_)) => "bad-entry-name",
        Refusal::Misfit(Misfit::Taken(_)) => "entry-exists",
        Refusal::Misfit(Misfit::FileAndFolder(_)) => "file-and-folder",
    }
}

pub fn note(remark: &Remark) -> &'static str {
    match remark {
        Remark::Anomaly(found) => anomaly(*found),
        Remark::EmptyArchive => "empty-archive",
        Remark::NoChecksums => "no-checksums",
        Remark::ListedTwice => "listed-twice",
        Remark::FoundElsewhere => "found-elsewhere",
        Remark::NothingExcluded(_) => "nothing-excluded",
        Remark::OtherCase(_) => "other-case",
        Remark::SystemFilesLeftOut(_) => "system-files-left-out",
        Remark::CompanionsLeftOut(_) => "companions-left-out",
        Remark::OlderVersions(_) => "older-versions-left-out",
        Remark::MailTextLeftOut(_) => "mail-text-left-out",
        Remark::NoContent => "no-content",
        Remark::SavedAs(..) => "saved-as",
        Remark::StoredAs(..) => "stored-as",
        Remark::NamesReadTheSame => "names-read-the-same",
        Remark::AlreadyThere => "skipped",
        Remark::Replaced => "replaced",
        Remark::PutInside => "put-inside",
        Remark::UnfitForWindows(_) => "unfit-for-windows",
        Remark::ExtractedSoFar(_) => "extracted-so-far",
        Remark::RecoveredUnchecked => "recovered-unchecked",
        Remark::HardLinksCopied { .. } => "hard-links-copied",
        Remark::FoldersLost { .. } => "folders-lost",
        Remark::ExtraLost { .. } => "details-lost",
        Remark::CommentLost => "comment-lost",
        Remark::DateLost => "date-lost",
        Remark::PasswordKept => "password-kept",
        Remark::PasswordRemoved => "password-removed",
        Remark::NamesVisible => "names-visible",
        Remark::LongPassword { .. } => "long-password",
        Remark::MimetypeNotEncrypted => "mimetype-not-encrypted",
        Remark::PictureUnchanged(_) | Remark::PicturesSmallAlready(_) => "picture-unchanged",
        Remark::LocationRemains | Remark::LocationMayRemain(_) => "location-remains",
        Remark::SignatureVoided => "signature-voided",
        Remark::CopiedUnreadable(_) => "copied-unreadable",
        Remark::MethodChanged(_) => "method-changed",
        Remark::MimetypeGone => "mimetype-gone",
        Remark::WeakCipher => "weak-cipher",
        Remark::MoreOpenThanAdded => "more-open-than-added",
        Remark::PasswordUnused => "password-unused",
        Remark::ArchiveKept(_) => "archive-kept",
        Remark::OriginalsKept | Remark::OriginalsKeptForPictures => "originals-kept",
        Remark::PartlyKept => "partly-kept",
        Remark::LinkKept => "link-kept",
        Remark::OldArchiveKept => "old-archive-kept",
    }
}

fn anomaly(anomaly: Anomaly) -> &'static str {
    match anomaly {
        Anomaly::BytesBefore(_) => "bytes-before",
        Anomaly::BytesBetween(_) => "bytes-between",
        Anomaly::BytesAfter => "bytes-after",
        Anomaly::NoEndMark => "no-end-mark",
        Anomaly::EndsInZeros => "ends-in-zeros",
        Anomaly::DeletionMarks(_) => "deletion-marks",
        Anomaly::MoreThanFiles(_) => "more-than-files",
        Anomaly::OpenSeries(_) => "series-may-go-on",
        Anomaly::Unfinished => "unfinished",
    }
}

/// A key of `left_out`.
pub fn omission(why: Omission) -> &'static str {
    match why {
        Omission::SystemFile => "system-file",
        Omission::Companion => "companion",
        Omission::Excluded => "excluded",
        Omission::NotSelected => "not-selected",
        Omission::AlreadyThere => "already-there",
        Omission::OlderVersion => "older-version",
        Omission::MailText => "mail-text",
        Omission::NamedTwice => "named-twice",
        Omission::OwnOutput => "own-output",
        Omission::NotAFile => "not-a-file",
        Omission::Detail => "detail",
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    const REFERENCE: &str = include_str!("../../docs/command-line.md");

    /// Every second piece of a text is what its marks enclose.
    fn enclosed(text: &str, mark: char) -> Vec<&str> {
        text.split(mark).skip(1).step_by(2).collect()
    }

    /// The compiler sees to it that each variant has an arm above, and each arm ends in a code.
    #[test]
    fn codes_are_unique_and_the_reference_lists_exactly_them() {
        let (source, _) = include_str!("codes.rs").split_once("pub fn omission").unwrap();
        let mut codes = BTreeSet::new();
        for code in enclosed(source, '"') {
            assert!(code.chars().all(|c| c.is_ascii_lowercase() || c == '-'), "{code}");
            assert!(codes.insert(code), "{code} is given twice");
        }
        let (_, table) = REFERENCE.split_once("| Kind | Codes |").unwrap();
        let rows = table.lines().skip(1).take_while(|line| line.starts_with('|'));
        let listed: BTreeSet<_> = rows.flat_map(|row| enclosed(row, '`')).collect();
        let unmatched: Vec<_> = codes.symmetric_difference(&listed).collect();
        assert!(unmatched.is_empty(), "{unmatched:?}");
    }
}
