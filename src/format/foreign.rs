//! Files that are recognised only to say what they are.

use super::container::Probe;
use super::registry::Format;
use crate::model::error::Result;
use crate::model::unreadable::{Feature, ForeignFormat, Impostor};

use Place::{At, BeforeEnd};

/// Where in a file a mark lies.
#[derive(Clone, Copy)]
enum Place {
    At(usize),
    BeforeEnd(u64),
}

/// Formats that cannot be read: extension, place, mark, name. An archive that lies inside one of them is not its
/// content. A row no longer counts once a format in the registry has its extension.
const UNSUPPORTED: &[(&str, Place, &[u8], ForeignFormat)] = &[
    ("encrypted.dmg", At(0), b"encrcdsa", ForeignFormat::EncryptedMacImage),
    ("encrypted.dmg", BeforeEnd(8), b"cdsaencr", ForeignFormat::EncryptedMacImage),
    ("sparseimage", At(0), b"sprs\0\0\0", ForeignFormat::SparseMacImage),
    ("asif", At(0), b"shdw\0\0\0", ForeignFormat::SparseMacImage),
    ("lzo", At(0), b"\x89LZO\0", needs("lzop", "lzop")),
    ("thin", At(0), b"!<thin>\n", needs("ar (thin)", "binutils")),
    ("bigaf", At(0), b"<bigaf>\n", needs("ar (AIX)", "llvm-ar")),
    ("deb0", At(0), b"0.939000\n", needs("deb 0.939", "dpkg-deb")),
    ("pbzx", At(0), b"pbzx\0", needs("pbzx", "pkgutil (macOS)")),
    ("cpio", At(0), b"07070", ForeignFormat::Named("cpio")),
    ("cpio", At(0), b"\xc7\x71", ForeignFormat::Named("cpio")),
    ("cpio", At(0), b"\x71\xc7", ForeignFormat::Named("cpio")),
    ("wim", At(0), b"MSWIM\0", ForeignFormat::WindowsImage),
    ("sit", At(0), b"StuffIt", needs("StuffIt", "The Unarchiver")),
    ("sit", At(0), b"SIT!", needs("StuffIt", "The Unarchiver")),
    ("asar", At(16), b"{\"files\":", needs("asar", "@electron/asar")),
    ("arj", At(0), b"\x60\xea", ForeignFormat::Named("arj")),
    ("ace", At(7), b"**ACE**", needs("ACE", "PeaZip")),
    // Each sector of a CD as it lies on the disc begins with this pattern (ECMA-130, 14.1).
    ("cue", At(0), b"\0\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\0", ForeignFormat::DiscImage("BIN/CUE")),
    ("hsf", At(0x8009), b"CDROM\x01", ForeignFormat::DiscImage("High Sierra")),
];

const fn needs(name: &'static str, program: &'static str) -> ForeignFormat {
    ForeignFormat::Needs { name, program }
}

/// Older Office documents and Windows installers are containers too, and often hold a zip.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// Of an image whose header is too damaged to be opened.
const SQUASHFS: &[u8] = b"hsqs";

/// What people find in place of the archive that they expected.
const OTHER: [(&[u8], Impostor); 7] = [
    (b"%PDF", Impostor::Pdf),
    (b"\x89PNG", Impostor::Picture("PNG")),
    (b"\xff\xd8\xff", Impostor::Picture("JPEG")),
    (b"GIF8", Impostor::Picture("GIF")),
    (COMPOUND_FILE, Impostor::OfficeDocumentOrInstaller),
    (b"\x7fELF", Impostor::Program),
    (b"MZ", Impostor::WindowsProgram),
];

/// Fails if the file has the mark of a format that nothing in the registry reads.
pub fn refuse_unsupported(file: &Probe) -> Result<()> {
    let input = file.input();
    for &(extension, place, mark, name) in UNSUPPORTED {
        let has_mark = match place {
            At(offset) => file.head.get(offset..).is_some_and(|rest| rest.starts_with(mark)),
            BeforeEnd(len) => input.len() >= len && input.bytes(input.len() - len, mark.len(), file.control)? == mark,
        };
        if has_mark && !Format::all().any(|format| format.extensions().contains(&extension)) {
            return Err(Feature::Format(name).into());
        }
    }
    Ok(())
}

/// Whether an archive that lies inside such a file is only one of the things in it.
pub fn may_hold_archives_as_content(head: &[u8]) -> bool {
    [COMPOUND_FILE, SQUASHFS].iter().any(|mark| head.starts_with(mark))
}

pub fn describe(head: &[u8]) -> Impostor {
    let text = crate::model::encoding::decode_text(&head[..head.len().min(1024)]).to_lowercase();
    let is_text = !text.contains(|c: char| c.is_control() && !c.is_whitespace());
    match OTHER.iter().find(|(magic, _)| head.starts_with(magic)) {
        Some((_, what)) => *what,
        None if head.is_empty() => Impostor::EmptyFile,
        None if head.iter().all(|byte| *byte == 0) => Impostor::Zeros,
        None if is_text && ["<!doctype html", "<html", "<head", "<body"].iter().any(|tag| text.contains(tag)) => {
            Impostor::WebPage
        }
        None if is_text => Impostor::Text,
        None => Impostor::Unknown,
    }
}
