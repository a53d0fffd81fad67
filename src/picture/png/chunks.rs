//! The chunks of a PNG, and which of them a copy keeps besides its pixels (PNG, third edition, sections 5.3 and 11).

use std::borrow::Cow;
use std::io::Read;

use flate2::read::ZlibDecoder;

use crate::model::picture::Location;
use crate::picture::header::Size;
use crate::picture::{exif, xmp};

pub const MARK: &[u8] = b"\x89PNG\r\n\x1a\n";
const XMP_KEYWORD: &[u8] = b"XML:com.adobe.xmp";
const CHECKSUM_LEN: usize = 4;
/// Of all the text in a file, once it is decompressed. The rest is not looked at.
const MOST_TEXT: u64 = 4 << 20;

pub type Name = [u8; 4];

/// Where the file is cut, the last chunk has what there is of it.
pub fn chunks(file: &[u8]) -> impl Iterator<Item = (Name, &[u8])> {
    let mut rest = file.strip_prefix(MARK).unwrap_or_default();
    std::iter::from_fn(move || {
        let (len, after) = rest.split_first_chunk()?;
        let (name, after) = after.split_first_chunk()?;
        let (body, after) = after.split_at(after.len().min(u32::from_be_bytes(*len) as usize));
        rest = after.get(CHECKSUM_LEN..).filter(|_| name != b"IEND").unwrap_or_default();
        Some((*name, body))
    })
}

/// The chunks for a copy of this size, one of each kind.
pub fn for_copy(original: &[u8], size: Size, location: Location) -> Vec<(Name, Vec<u8>)> {
    const COLOUR_DENSITY_AND_TIME: [&Name; 9] =
        [b"iCCP", b"sRGB", b"gAMA", b"cHRM", b"cICP", b"mDCV", b"cLLI", b"pHYs", b"tIME"];
    let mut kept = Vec::new();
    for wanted in COLOUR_DENSITY_AND_TIME {
        kept.extend(chunks(original).find(|(name, _)| name == wanted).map(|(name, body)| (name, body.to_vec())));
    }
    let texts = texts(original);
    let text = |keyword: &[u8]| texts.iter().find(|(found, _)| *found == keyword).map(|(_, text)| text);
    if let Some(exif) = exif_of(original, &texts).and_then(|old| exif::for_copy(&old, size, location)) {
        kept.push((*b"eXIf", exif));
    }
    if let Some(xmp) = text(XMP_KEYWORD).and_then(|old| xmp::for_copy(old, location)) {
        // Not compressed, in no language, and with no translated keyword.
        kept.push((*b"iTXt", [XMP_KEYWORD, &[0; 5], &xmp].concat()));
    }
    if let Some(time) = text(b"Creation Time").filter(|time| time.len() <= 40 && time.is_ascii()) {
        kept.push((*b"tEXt", [b"Creation Time\0", &time[..]].concat()));
    }
    kept
}

pub fn has_location(file: &[u8]) -> bool {
    let texts = texts(file);
    exif_of(file, &texts).is_some_and(|exif| exif::has_location(&exif))
        || texts.iter().any(|(keyword, text)| xmp::has_location(keyword) || xmp::has_location(text))
}

type Text<'a> = (&'a [u8], Vec<u8>);

/// Each with its keyword.
fn texts(file: &[u8]) -> Vec<Text<'_>> {
    /// Keeps a file of countless empty texts from filling the memory.
    const MOST: usize = 1000;
    let mut room = MOST_TEXT;
    let mut texts = Vec::new();
    for (keyword, mut reader) in chunks(file).filter_map(|(name, body)| open_text(name, body)).take(MOST) {
        let mut text = Vec::new();
        // What could be read of a damaged text still counts.
        let _ = reader.by_ref().take(room).read_to_end(&mut text);
        room -= text.len() as u64;
        texts.push((keyword, text));
    }
    texts
}

fn open_text(name: Name, body: &[u8]) -> Option<(&[u8], Box<dyn Read + '_>)> {
    let (keyword, rest) = matches!(&name, b"tEXt" | b"zTXt" | b"iTXt").then(|| until_zero(body))??;
    let (is_compressed, text) = match &name {
        b"tEXt" => (false, rest),
        b"zTXt" => (true, rest.get(1..)?),
        _ => {
            let (_language, after) = until_zero(rest.get(2..)?)?;
            (rest[0] != 0, until_zero(after)?.1)
        }
    };
    Some((keyword, if is_compressed { Box::new(ZlibDecoder::new(text)) } else { Box::new(text) }))
}

fn until_zero(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let end = memchr::memchr(0, bytes)?;
    Some((&bytes[..end], &bytes[end + 1..]))
}

/// From its own chunk, or from the text in which ImageMagick and GIMP put it: a name, a length, and hex digits.
fn exif_of<'a>(file: &'a [u8], texts: &[Text]) -> Option<Cow<'a, [u8]>> {
    let without_label = |exif: &'a [u8]| exif.strip_prefix(b"Exif\0\0").unwrap_or(exif);
    if let Some((_, exif)) = chunks(file).find(|(name, _)| name == b"eXIf") {
        return Some(without_label(exif).into());
    }
    let (_, text) =
        texts.iter().find(|(keyword, _)| matches!(*keyword, b"Raw profile type exif" | b"Raw profile type APP1"))?;
    let lines = str::from_utf8(text).ok()?.split_whitespace().skip(2);
    let digits: Vec<_> = lines.flat_map(str::chars).map_while(|digit| digit.to_digit(16)).collect();
    let bytes: Vec<_> = digits.as_chunks().0.iter().map(|[high, low]| (high << 4 | low) as u8).collect();
    Some(bytes.strip_prefix(b"Exif\0\0").unwrap_or(&bytes).to_vec().into())
}
