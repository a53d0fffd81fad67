//! Recognises an archive by its content. Its name only breaks ties.

use super::{Family, Format, OpenOptions, Opened, rar, sevenz, single, tar, zip};
use crate::codec::Codec;
use crate::codec::layers::{HEAD, Layer, Layers};
use crate::disk::Input;
use crate::model::coverage::Anomaly;
use crate::model::error::{Cause, Result};
use crate::model::limits::{self, Limit};
use crate::model::unreadable::{Feature, ForeignFormat, Impostor};
use crate::runtime::progress::Control;

/// How far into another file, such as a self-extractor's program, a 7z or rar may begin.
const STUB: u64 = 4 << 20;
/// Such a program has the magic bytes in it too. This many places are tried.
const FALSE_STARTS: usize = 64;

/// Containers that are recognised only to be named: offset, magic bytes, name. An archive that lies inside one of
/// them is not its content.
const UNSUPPORTED: [(usize, &[u8], ForeignFormat); 21] = [
    (0, b"MSCF\0\0\0\0", ForeignFormat::Named("Microsoft Cabinet (cab)")),
    (0, b"\x1f\x9d", ForeignFormat::Named("Unix compress (.Z)")),
    (0, b"LZIP\x01", ForeignFormat::Named("lzip")),
    (0, b"\x5d\0\0", ForeignFormat::OldLzma),
    (0, b"\x89LZO\0", ForeignFormat::Named("lzop")),
    (0, b"!<arch>\n", ForeignFormat::Named("ar (deb)")),
    (0, b"\xed\xab\xee\xdb", ForeignFormat::Named("rpm")),
    (0, b"07070", ForeignFormat::Named("cpio")),
    (0, b"\xc7\x71", ForeignFormat::Named("cpio")),
    (0, b"\x71\xc7", ForeignFormat::Named("cpio")),
    (0, b"hsqs", ForeignFormat::Named("squashfs")),
    (0, b"\x78\x9f\x3e\x22", ForeignFormat::OutlookAttachment),
    (0x400, b"H+\0\x04", ForeignFormat::MacDiskImage),
    (0x8001, b"BEA01", ForeignFormat::DiscImage("UDF")),
    (0, b"xar!\0", ForeignFormat::Named("xar (pkg)")),
    (0, b"MSWIM\0", ForeignFormat::WindowsImage),
    (0, b"StuffIt", ForeignFormat::Named("StuffIt")),
    (0, b"\x60\xea", ForeignFormat::Named("arj")),
    (2, b"-lh", ForeignFormat::Named("LHA")),
    (7, b"**ACE**", ForeignFormat::Named("ACE")),
    (0x8001, b"CD001", ForeignFormat::DiscImage("ISO")),
];

/// Older Office documents and Windows installers are containers too, and often hold a zip.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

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

fn family_by_magic(head: &[u8]) -> Option<Family> {
    match head {
        // First, because a tar begins with a file name, and that may spell any magic.
        _ if tar::is_header(head) => Some(Family::Tar),
        [b'P', b'K', 3, 4, ..]
        | [b'P', b'K', 5, 6, ..]
        | [b'P', b'K', 7, 8, ..]
        | [b'P', b'K', b'0', b'0', b'P', b'K', ..] => Some(Family::Zip),
        _ if head.starts_with(sevenz::MAGIC) => Some(Family::SevenZ),
        _ if head.starts_with(rar::MAGIC) => Some(Family::Rar),
        _ => Codec::by_magic(head).map(|_| Family::Single),
    }
}

/// The family whose mark these bytes begin with.
pub fn family_of(input: &Input, control: &Control) -> Result<Option<Family>> {
    Ok(family_by_magic(&input.bytes(0, HEAD, control)?))
}

fn unsupported_container(input: &Input, head: &[u8], control: &Control) -> Result<Option<ForeignFormat>> {
    // A dmg has its header in its last 512 bytes.
    if input.len() >= 512 && input.bytes(input.len() - 512, 8, control)? == b"koly\0\0\0\x04" {
        return Ok(Some(ForeignFormat::MacDiskImage));
    }
    let found = UNSUPPORTED.iter().find(|(at, magic, _)| head.get(*at..).is_some_and(|rest| rest.starts_with(magic)));
    Ok(found.map(|(_, _, name)| *name))
}

pub fn open_input(input: &Input, name: &str, options: &OpenOptions, control: &Control) -> Result<Opened> {
    let head = input.bytes(0, 0x8010, control)?;
    let named = Format::split_name(name).map(|(_, format)| format);
    match family_by_magic(&head) {
        Some(Family::Zip) => return zip::open(input, options, control),
        Some(Family::SevenZ) => return sevenz::open(input, 0, name, options, control),
        Some(Family::Rar) => return rar::open(input, 0, options, control),
        Some(Family::Tar) => return tar::open(Layers::none(input), control),
        Some(Family::Single) => {}
        None if is_empty_tar(&head, named) => return tar::open(Layers::none(input), control),
        // Raw deflate has no mark, and may begin with any.
        None if named.and_then(Format::codec) == Some(Codec::Deflate) => {}
        None => {
            if let Some(format) = unsupported_container(input, &head, control)? {
                return Err(Feature::Format(format).into());
            }
        }
    }
    if let Some(layers) = Layers::none(input).guess(named.and_then(Format::codec), control)? {
        return open_layers(layers, name, control);
    }
    if !head.starts_with(COMPOUND_FILE)
        && let Some(opened) = open_inside(input, name, options, control)?
    {
        return Ok(opened);
    }
    if named == Some(Format::ZIP) && zip::has_entries(input, control)? {
        return zip::open(input, options, control);
    }
    Err(Cause::NotAnArchive(describe(&head)).into())
}

/// An empty tar is only zeros, so nothing but its name tells it from a file of zeros.
fn is_empty_tar(head: &[u8], named: Option<Format>) -> bool {
    named.is_some_and(|format| format.family() == Family::Tar)
        && head.len() >= 512
        && head.iter().all(|byte| *byte == 0)
}

/// Self-extractors and the like. Nothing is run. Of two archives, the one that begins first holds the other.
fn open_inside(input: &Input, name: &str, options: &OpenOptions, control: &Control) -> Result<Option<Opened>> {
    let zip = if zip::disks(input, control)? > 0 { Some(zip::open(input, options, control)) } else { None };
    let zip_start = zip.iter().flatten().flat_map(|zip| &zip.anomalies).find_map(|anomaly| match anomaly {
        Anomaly::BytesBefore(len) => Some(*len),
        _ => None,
    });
    let stub = input.bytes(0, zip_start.unwrap_or(STUB).min(STUB) as usize, control)?;
    let of_sevenz = memchr::memmem::find_iter(&stub, sevenz::MAGIC).filter(|at| sevenz::is_header(&stub[*at..]));
    let of_rar = memchr::memmem::find_iter(&stub, rar::MAGIC).take(FALSE_STARTS);
    let mut starts: Vec<_> = of_sevenz.take(1).map(|at| (at, Family::SevenZ)).collect();
    starts.extend(of_rar.map(|at| (at, Family::Rar)));
    starts.sort_by_key(|(at, _)| *at);
    for (start, family) in starts {
        if family == Family::SevenZ {
            return sevenz::open(input, start as u64, name, options, control).map(Some);
        }
        match rar::open(input, start as u64, options, control) {
            Err(error) if matches!(error.cause, Cause::Damaged(_) | Cause::Unsupported(_)) => {}
            opened => return opened.map(Some),
        }
    }
    zip.transpose()
}

/// Takes off further layers only where they lead to a tar, as when a web server has compressed a
/// download again. Any other file comes out exactly as it went in.
fn open_layers(first: Layers, name: &str, control: &Control) -> Result<Opened> {
    let (stem, named) = Format::split_name(name).map_or((name, None), |(stem, format)| (stem, Some(format)));
    let keeps_extension = Format::split_name(stem).is_some_and(|(_, inner)| inner.codec().is_some());
    let mut layers = first.clone();
    loop {
        let head = layers.head(control)?;
        if tar::is_header(&head) || is_empty_tar(&head, named) {
            return tar::open(layers, control);
        }
        match Codec::by_magic(&head).filter(|_| !keeps_extension) {
            Some(_) if layers.len() >= limits::LAYERS => return Err(Limit::Layers.into()),
            Some(codec) => layers = layers.with(Layer::Codec(codec)),
            None => return single::open(first, name, control),
        }
    }
}

fn describe(head: &[u8]) -> Impostor {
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
