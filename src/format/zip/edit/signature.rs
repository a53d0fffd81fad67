//! Recognises the signatures that a zip can carry. They are kept like all else, but no longer match after a change.

use super::survey::Survey;
use crate::format::zip::Zip;
use crate::format::zip::header::Fields;
use crate::format::{Edit, Fate};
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
    let mut kept = zip.entries.iter().zip(edit.fates).filter(|(_, fate)| matches!(fate, Fate::Kept));
    Ok(kept.any(|(entry, _)| is_signature(&entry.path))
        || survey.end.comment.starts_with(UPDATE_COMMENT)
        || has_at(survey.index.start.saturating_sub(APK_BLOCK_END.len() as u64), APK_BLOCK_END)?
        || has_at(survey.index.end, INDEX_SIGNATURE)?
        || has_at(0, CHROME_EXTENSION)?
        || has_authenticode(zip, control)?)
}

fn is_signature(path: &str) -> bool {
    let path = path.to_ascii_lowercase();
    ENTRIES.iter().any(|(start, end)| path.starts_with(start) && path.ends_with(end))
}

/// Whether the file is a Windows program with a certificate table (PE Format, "Optional Header Data Directories").
fn has_authenticode(zip: &Zip, control: &Control) -> Result<bool> {
    const PE_OFFSET_AT: u64 = 0x3c;
    /// From the PE signature.
    const OPTIONAL_HEADER_AT: u64 = 24;
    const MAGIC_64: u32 = 0x20b;
    /// Where the table's size is in the optional header of a 32-bit and of a 64-bit program.
    const TABLE_SIZE_AT_32: u64 = 132;
    const TABLE_SIZE_AT_64: u64 = 148;

    let word = |at: u64| zip.input.bytes(at, 4, control).map(|bytes| Fields(&bytes).u32());
    if zip.input.bytes(0, 2, control)? != b"MZ" {
        return Ok(false);
    }
    let pe = u64::from(word(PE_OFFSET_AT)?);
    let optional = pe + OPTIONAL_HEADER_AT;
    let size_at = if word(optional)? & 0xffff == MAGIC_64 { TABLE_SIZE_AT_64 } else { TABLE_SIZE_AT_32 };
    Ok(word(pe)?.to_le_bytes() == *b"PE\0\0" && word(optional + size_at)? != 0)
}
