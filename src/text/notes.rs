//! Words for notes.

use super::amounts::size;
use super::catalogue::say;
use super::pictures::unreduced;
use super::refusals::shortfall;
use super::terms::{method, subject};
use crate::model::coverage::{Anomaly, Purpose};
use crate::model::entry::Extra;
use crate::model::note::Note;
use crate::model::remark::{Remark, SavedBecause, StoredBecause, SystemFiles, WindowsObjection};

/// The file, if there is one, and the remark.
pub fn note(note: &Note) -> String {
    match &note.file {
        Some(file) => format!("{}: {}", subject(file), remark(&note.remark)),
        None => remark(&note.remark),
    }
}

pub fn remark(remark: &Remark) -> String {
    match remark {
        Remark::Anomaly(found) => anomaly(*found),
        Remark::EmptyArchive => say!("note-empty"),
        Remark::NoChecksums => say!("note-no-checksums"),
        Remark::ListedTwice => say!("note-listed-twice"),
        Remark::FoundElsewhere => say!("note-found-elsewhere"),
        Remark::NothingExcluded(pattern) => say!("note-nothing-excluded", pattern = pattern),
        Remark::OtherCase(pattern) => say!("note-other-case", pattern = pattern),
        Remark::SystemFilesLeftOut(files) => say!("note-system-files", summary = system_files(files)),
        Remark::CompanionsLeftOut(count) => say!("note-companions", count = count),
        Remark::OlderVersions(count) => say!("note-older-versions", count = count),
        Remark::MailTextLeftOut(name) => say!("note-mail-text", name = name),
        Remark::NoContent => say!("note-no-content"),
        Remark::SavedAs(name, why) => saved_as(name, *why),
        Remark::StoredAs(name, why) => stored_as(name, *why),
        Remark::NamesReadTheSame => say!("note-names-read-the-same"),
        Remark::AlreadyThere => say!("note-already-there"),
        Remark::Replaced => say!("note-replaced"),
        Remark::PutInside => say!("note-put-inside"),
        Remark::UnfitForWindows(why) => say!("note-unfit-for-windows", why = windows_objection(*why)),
        Remark::ExtractedSoFar(count) => say!("note-extracted-so-far", count = count),
        Remark::RecoveredUnchecked => say!("note-recovered-unchecked"),
        Remark::HardLinksCopied { format, files } => say!("note-hard-links", format = format, count = files),
        Remark::FoldersLost { format } => say!("note-folders-lost", format = format),
        Remark::ExtraLost { extra, entries } => extra_lost(*extra, *entries),
        Remark::CommentLost => say!("note-comment-lost"),
        Remark::DateLost => say!("note-date-lost"),
        Remark::PasswordKept => say!("note-password-kept"),
        Remark::PasswordRemoved => say!("note-password-removed"),
        Remark::NamesVisible => say!("note-names-visible"),
        Remark::LongPassword { limit } => say!("note-long-password", limit = limit),
        Remark::MimetypeNotEncrypted => say!("note-mimetype-not-encrypted"),
        Remark::PictureUnchanged(why) => unreduced(*why),
        Remark::PicturesSmallAlready(count) => say!("note-pictures-small-already", count = count),
        Remark::LocationRemains => say!("note-location-remains"),
        Remark::LocationMayRemain(count) => say!("note-location-may-remain", count = count),
        Remark::OriginalsKeptForPictures => say!("note-originals-kept-for-pictures"),
        Remark::SignatureVoided => say!("note-signature-voided"),
        Remark::CopiedUnreadable(count) => say!("note-copied-unreadable", count = count),
        Remark::MethodChanged(old) => say!("note-method-changed", method = method(*old)),
        Remark::MimetypeGone => say!("note-mimetype-gone"),
        Remark::WeakCipher => say!("note-weak-cipher"),
        Remark::MoreOpenThanAdded => say!("note-more-open-than-added"),
        Remark::PasswordUnused => say!("note-password-unused"),
        Remark::ArchiveKept(why) => say!("note-archive-kept", why = shortfall(*why)),
        Remark::OriginalsKept => say!("note-originals-kept"),
        Remark::PartlyKept => say!("note-partly-kept"),
        Remark::LinkKept => say!("note-link-kept"),
        Remark::OldArchiveKept => say!("note-old-archive-kept"),
    }
}

/// `6 system files left out (.DS_Store, Thumbs.db)`.
pub fn system_files(files: &SystemFiles) -> String {
    let mut examples: Vec<_> = files.names.iter().map(String::as_str).take(2).collect();
    if files.names.len() > examples.len() {
        examples.push("…");
    }
    say!("note-system-files-summary", count = files.count, examples = examples.join(", "))
}

fn anomaly(found: Anomaly) -> String {
    match found {
        Anomaly::BytesBefore(len) => say!("note-bytes-before", size = size(len)),
        Anomaly::BytesBetween(len) => say!("note-bytes-between", size = size(len)),
        Anomaly::BytesAfter => say!("note-bytes-after"),
        Anomaly::NoEndMark => say!("note-no-end-mark"),
        Anomaly::EndsInZeros => say!("note-ends-in-zeros"),
        Anomaly::DeletionMarks(count) => say!("note-deletion-marks", count = count),
        Anomaly::MoreThanFiles(Purpose::Installing) => say!("note-for-installing"),
        Anomaly::MoreThanFiles(Purpose::Booting) => say!("note-for-booting"),
        Anomaly::MoreThanFiles(Purpose::Running) => say!("note-for-running"),
        Anomaly::MoreThanFiles(Purpose::Message) => say!("note-for-message"),
        Anomaly::MoreThanFiles(Purpose::Disk) => say!("note-for-disk"),
        Anomaly::OpenSeries(count) => say!("note-open-series", count = count),
        Anomaly::MoreThanFiles(Purpose::Mac) => say!("note-for-mac"),
        Anomaly::Unfinished => say!("note-unfinished"),
    }
}

fn saved_as(name: &str, why: SavedBecause) -> String {
    match why {
        SavedBecause::Unfit => say!("note-saved-unfit", name = name),
        SavedBecause::Taken => say!("note-saved-taken", name = name),
        SavedBecause::Twice => say!("note-saved-twice", name = name),
        SavedBecause::NotAFolder => say!("note-saved-not-a-folder", name = name),
        SavedBecause::Incomplete => say!("note-saved-incomplete", name = name),
    }
}

fn stored_as(name: &str, why: StoredBecause) -> String {
    match why {
        StoredBecause::NotUnicode => say!("note-stored-not-unicode", name = name),
        StoredBecause::Taken => say!("note-stored-taken", name = name),
        StoredBecause::Twice => say!("note-stored-twice", name = name),
    }
}

fn extra_lost(extra: Extra, count: u64) -> String {
    match extra {
        Extra::Owner => say!("note-lost-owners", count = count),
        Extra::SpecialBits => say!("note-lost-special-bits", count = count),
        Extra::Attributes => say!("note-lost-attributes", count = count),
        Extra::Comment => say!("note-lost-comments", count = count),
    }
}

pub fn windows_objection(objection: WindowsObjection) -> String {
    match objection {
        WindowsObjection::Character => say!("windows-objection-character"),
        WindowsObjection::Ending => say!("windows-objection-ending"),
        WindowsObjection::Reserved => say!("windows-objection-reserved"),
        WindowsObjection::Capitals => say!("windows-objection-capitals"),
        WindowsObjection::TooLong => say!("windows-objection-too-long"),
    }
}
