//! Recognises an archive by its content. Its name only breaks ties and finds its other parts.

use std::path::{Path, PathBuf};

use super::{Family, Format, OpenOptions, Opened, rar, sevenz, single, tar, zip};
use crate::codec::Codec;
use crate::codec::layers::{HEAD, Layer, Layers};
use crate::disk::Input;
use crate::disk::volumes::{PartName, Scheme};
use crate::model::error::{Cause, Damage, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// How far into a program a self-extracting 7z or rar may begin.
const STUB: usize = 4 << 20;

/// Archive formats that are recognised only to be named: offset, magic bytes, name.
const UNSUPPORTED: [(usize, &[u8], &str); 15] = [
    (0, b"MSCF\0\0\0\0", "the Microsoft Cabinet (cab) format"),
    (0, b"\x1f\x9d", "the Unix compress (.Z) format"),
    (0, b"LZIP\x01", "the lzip format"),
    (0, b"\x5d\0\0", "the old lzma format"),
    (0, b"\x89LZO\0", "the lzop format"),
    (0, b"!<arch>\n", "the ar (deb) format"),
    (0, b"\xed\xab\xee\xdb", "the rpm format"),
    (0, b"07070", "the cpio format"),
    (0, b"xar!\0", "the xar (pkg) format"),
    (0, b"MSWIM\0", "the Windows image (wim) format"),
    (0, b"StuffIt", "the StuffIt format"),
    (0, b"\x60\xea", "the arj format"),
    (2, b"-lh", "the LHA format"),
    (7, b"**ACE**", "the ACE format"),
    (0x8001, b"CD001", "the ISO disc image format"),
];

/// What people find in place of the archive that they expected.
const OTHER: [(&[u8], &str); 7] = [
    (b"%PDF", "it is a PDF document"),
    (b"\x89PNG", "it is a PNG picture"),
    (b"\xff\xd8\xff", "it is a JPEG picture"),
    (b"GIF8", "it is a GIF picture"),
    (b"\xd0\xcf\x11\xe0", "it is an Office document or a Windows installer"),
    (b"\x7fELF", "it is a program"),
    (b"MZ", "it is a Windows program"),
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

/// Whether a dropped file should open, rather than join the draft. Documents that happen to be
/// zip or gzip inside are ordinary files here.
pub fn is_archive(path: &Path) -> bool {
    const DOCUMENTS: &str = "docx docm dotx xlsx xlsm xlsb xltx pptx pptm ppsx potx vsdx odt ods odp odg ott ots epub jar war \
        aar apk aab ipa xpi crx xps oxps pages numbers key kmz 3mf kra ora sketch whl nupkg vsix appx msix npz svgz emz als rds rdata blend";
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if !path.is_file() || DOCUMENTS.split_whitespace().any(|document| document == extension) {
        return false;
    }
    let has_magic = |path: &Path| {
        let control = Control::default();
        let head = Input::open(&[path.into()], &control).and_then(|input| input.bytes(0, HEAD, &control));
        head.is_ok_and(|head| family_by_magic(&head).is_some())
    };
    let is_part = |part: PartName| {
        part.is_marked()
            && (Format::split_name(&part.stem).is_some()
                || part.present(path).values().next().is_some_and(|first| has_magic(first)))
    };
    Format::split_name(&name).is_some() || has_magic(path) || PartName::of(path).is_some_and(is_part)
}

/// Opens the archive that `path` is, or is a part of. Also returns its bytes, and its name
/// without the part number.
pub fn open(path: &Path, options: &OpenOptions, control: &Control) -> Result<(Opened, Input, String)> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let alone = Input::open(&[path.into()], control)?;
    let family = family_by_magic(&alone.bytes(0, HEAD, control)?);
    let whole = |input: Input, name: String| Ok((open_input(&input, &name, options, control)?, input, name));
    let Some(part) = PartName::of(path) else { return whole(alone, name) };
    match (part.scheme, family) {
        (_, Some(Family::Rar)) if part.scheme != Scheme::Zip && rar::is_volume(&alone, control)? => {
            let paths = part.gather(path)?;
            let input = Input::open(&paths, control)?;
            let opened = rar::open(&input, 0, options, control).map_err(|error| match error.cause {
                Cause::MissingPart => part.missing(path, paths.len() as u32 + 1),
                _ => error,
            })?;
            Ok((opened, input, format!("{}.rar", part.stem)))
        }
        (Scheme::Numbered, _) if is_piece(&part, path, family, control) => {
            let paths = part.gather(path)?;
            let input = Input::open(&paths, control)?;
            // All pieces but the last have one size, so a set that ends in a full one and is cut has lost its end.
            let ends_full =
                input.parts().map(|range| range.end - range.start).min() == input.parts().next().map(|first| first.end);
            let missing = || part.missing(path, paths.len() as u32 + 1);
            match whole(input, part.stem.clone()) {
                Err(error) if ends_full && error.cause == Cause::Damaged(Damage::CutShort) => Err(missing()),
                Ok((opened, ..)) if ends_full && !opened.findings.problems.is_empty() => Err(missing()),
                Ok((opened, input, name)) => Ok((Opened { if_cut: ends_full.then(missing), ..opened }, input, name)),
                Err(error) => Err(error),
            }
        }
        (Scheme::Zip, _) => {
            let disks = if part.is_marked() { 2 } else { zip::disks(&alone, control)? };
            if disks < 2 || (part.is_marked() && family.is_some_and(|family| family != Family::Zip)) {
                return whole(alone, name);
            }
            let paths = part.gather(path)?;
            let input = Input::open(&paths, control)?;
            if zip::disks(&input, control)? as usize > paths.len() && zip::is_last_disk_only(&input, control)? {
                return Err(part.missing(path, paths.len() as u32));
            }
            whole(input, format!("{}.zip", part.stem))
        }
        _ => whole(alone, name),
    }
}

/// Whether `x.001` is a piece of something, as against a whole archive that is numbered like a backup.
fn is_piece(part: &PartName, path: &Path, family: Option<Family>, control: &Control) -> bool {
    let begins_whole = |path: &PathBuf| {
        let head = Input::open(std::slice::from_ref(path), control).and_then(|input| input.bytes(0, HEAD, control));
        head.is_ok_and(|head| family_by_magic(&head) == family)
    };
    let parts = part.present(path);
    let is_series = matches!(family, Some(Family::Single | Family::SevenZ | Family::Zip))
        && parts.len() > 1
        && parts.values().all(begins_whole);
    let is_lone_later = parts.len() == 1 && family.is_some() && !parts.contains_key(&1);
    !is_series && !is_lone_later && (family.is_some() || parts.len() > 1 || Format::split_name(&part.stem).is_some())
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
        None => {
            if let Some((_, _, format)) =
                UNSUPPORTED.iter().find(|(at, magic, _)| head.get(*at..).is_some_and(|rest| rest.starts_with(magic)))
            {
                return Err(Cause::Unsupported((*format).into()).into());
            }
            if let Some(opened) = open_behind_stub(input, &head, name, options, control)? {
                return Ok(opened);
            }
        }
    }
    match Layers::none(input).guess(named.and_then(Format::codec), control)? {
        Some(layers) => open_layers(layers, name, control),
        None if named == Some(Format::ZIP) && zip::has_entries(input, control)? => zip::open(input, options, control),
        None => Err(Cause::NotAnArchive(describe(&head)).into()),
    }
}

/// An empty tar is only zeros, so nothing but its name tells it from a file of zeros.
fn is_empty_tar(head: &[u8], named: Option<Format>) -> bool {
    named.is_some_and(|format| format.family() == Family::Tar)
        && head.len() >= 512
        && head.iter().all(|byte| *byte == 0)
}

/// Self-extractors and the like. Nothing is run.
fn open_behind_stub(
    input: &Input,
    head: &[u8],
    name: &str,
    options: &OpenOptions,
    control: &Control,
) -> Result<Option<Opened>> {
    if head.starts_with(b"MZ") || head.starts_with(b"\x7fELF") {
        let stub = input.bytes(0, STUB, control)?;
        if let Some(start) = memchr::memmem::find_iter(&stub, sevenz::MAGIC).find(|at| sevenz::is_header(&stub[*at..]))
        {
            return sevenz::open(input, start as u64, name, options, control).map(Some);
        }
        // The program has the magic bytes in it too, so each place is tried.
        for start in
            memchr::memmem::find_iter(&stub, rar::MAGIC).take(if zip::disks(input, control)? == 0 { 8 } else { 0 })
        {
            match rar::open(input, start as u64, options, control) {
                Err(error) if matches!(error.cause, Cause::Damaged(_)) => {}
                opened => return opened.map(Some),
            }
        }
    }
    let is_zip = zip::disks(input, control)? > 0 && head.get(4..).and_then(Codec::by_magic).is_none();
    let is_zlib = crate::codec::layers::is_zlib_header(head) && head[0] == 0x78;
    (is_zip && !is_zlib).then(|| zip::open(input, options, control)).transpose()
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

fn describe(head: &[u8]) -> &'static str {
    let text = crate::model::encoding::decode_text(&head[..head.len().min(1024)]).to_lowercase();
    let is_text = !text.contains(|c: char| c.is_control() && !c.is_whitespace());
    match OTHER.iter().find(|(magic, _)| head.starts_with(magic)) {
        Some((_, what)) => what,
        None if head.is_empty() => "the file is empty",
        None if head.iter().all(|byte| *byte == 0) => "it begins with nothing but zeros, like an unfinished download",
        None if is_text && ["<!doctype html", "<html", "<head", "<body"].iter().any(|tag| text.contains(tag)) => {
            "it is an HTML web page, probably an error or sign-in page saved in place of the download"
        }
        None if is_text => "it is a text file",
        None => "its content matches no known format",
    }
}
