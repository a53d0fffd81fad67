//! Recognises the signatures that a zip can carry. They are kept like all else, but no longer match after a change.

use super::survey::Survey;
use crate::format::Edit;
use crate::format::zip::Zip;
use crate::model::error::Result;
use crate::runtime::progress::Control;

/// The last bytes before the index, in a package signed with Android's scheme 2 or later.
const APK_BLOCK_END: &[u8] = b"APK Sig Block 42";
/// PKWARE's own, after the central headers (4.3.13).
const INDEX_SIGNATURE: &[u8] = b"PK\x05\x05";
/// A Chrome extension has its signature in front of the zip.
const CHROME_EXTENSION: &[u8] = b"Cr24";
/// An Android system update has its signature in the comment.
const UPDATE_COMMENT: &[u8] = b"signed by SignApk";

/// How the paths of signature entries begin and end, in small letters.
const ENTRIES: [(&str, &str); 14] = [
    // Jar, and Android's scheme 1.
    ("meta-inf/", ".rsa"),
    ("meta-inf/", ".dsa"),
    ("meta-inf/", ".ec"),
    // OpenDocument, EPUB, ASiC and Firefox add-ons.
    ("meta-inf/", "documentsignatures.xml"),
    ("meta-inf/signatures", ".xml"),
    ("meta-inf/signature", ".p7s"),
    ("meta-inf/cose.sig", ""),
    // Office, and the other Open Packaging formats.
    ("_xmlsignatures/", ".xml"),
    ("package/services/digital-signature/", ".psdsxs"),
    // Windows apps, NuGet, iOS apps and Python wheels.
    ("appxsignature.p7x", ""),
    (".signature.p7s", ""),
    ("payload/", "/_codesignature/coderesources"),
    ("", ".dist-info/record.jws"),
    ("", ".dist-info/record.p7s"),
];

/// Whether the changed archive still carries a signature that the old one had.
pub fn remains(zip: &Zip, edit: &Edit, survey: &Survey, control: &Control) -> Result<bool> {
    let has_at = |at: u64, mark: &[u8]| zip.input.bytes(at, mark.len(), control).map(|bytes| bytes == mark);
    Ok(edit.kept().any(|entry| is_signature(&entry.path))
        || survey.end.comment.starts_with(UPDATE_COMMENT)
        || has_at(survey.index.start.saturating_sub(APK_BLOCK_END.len() as u64), APK_BLOCK_END)?
        || has_at(survey.index.end, INDEX_SIGNATURE)?
        || has_at(0, CHROME_EXTENSION)?)
}

fn is_signature(path: &str) -> bool {
    let path = path.to_ascii_lowercase();
    ENTRIES.iter().any(|(start, end)| path.starts_with(start) && path.ends_with(end))
}
