//! Tells pictures from other files, by their content.

use super::header::Header;
use super::{jpeg, png};
use crate::model::limits;
use crate::model::picture::Unreduced;

/// GIF, TIFF and the raw formats built on it, the raw formats of Olympus, Panasonic and Fujifilm, JPEG XL, JPEG 2000,
/// Photoshop and OpenEXR.
const OTHER_MARKS: [&[u8]; 11] = [
    b"GIF87a",
    b"GIF89a",
    b"II*\0",
    b"MM\0*",
    b"IIRO\x08\0",
    b"IIU\0",
    b"FUJIFILMCCD-RAW",
    b"\0\0\0\x0cJXL ",
    b"\0\0\0\x0cjP  ",
    b"8BPS\0",
    b"\x76\x2f\x31\x01",
];
/// HEIC, AVIF and Canon's raw format, by the brand in their first box.
const OTHER_BRANDS: [&[u8]; 8] = [b"heic", b"heix", b"hevc", b"mif1", b"msf1", b"avif", b"avis", b"crx "];

/// `None` if the file is no picture. `head` gives up to so many of its first bytes.
pub fn recognise(name: &str, len: u64, head: impl Fn(usize) -> Vec<u8>) -> Option<Result<Header, Unreduced>> {
    let start = head(16);
    let read_header = if start.starts_with(jpeg::MARK) {
        jpeg::header
    } else if start.starts_with(png::MARK) {
        png::header
    } else if is_other_kind(&start, len) {
        return Some(Err(Unreduced::OtherKind));
    } else {
        return promised_by(name).map(Err);
    };
    if len > limits::PICTURE_BYTES {
        return Some(Err(Unreduced::TooLarge));
    }
    // Metadata of any length may come before the header ends.
    let mut wanted = 64 << 10;
    loop {
        match read_header(&head(wanted)) {
            Err(Unreduced::Damaged) if (wanted as u64) < len => wanted *= 4,
            header => return Some(header),
        }
    }
}

fn is_other_kind(start: &[u8], len: u64) -> bool {
    let has = |offset: usize, mark: &[u8]| start.get(offset..).is_some_and(|rest| rest.starts_with(mark));
    let is_webp = has(0, b"RIFF") && has(8, b"WEBP");
    let is_bmp = has(0, b"BM") && has(2, &(len as u32).to_le_bytes());
    let has_brand = has(4, b"ftyp") && OTHER_BRANDS.iter().any(|brand| has(8, brand));
    is_webp || is_bmp || has_brand || OTHER_MARKS.iter().any(|mark| has(0, mark))
}

/// A file that only its name calls a picture still deserves a word on why it is not reduced.
fn promised_by(name: &str) -> Option<Unreduced> {
    match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        "jpg" | "jpeg" | "png" => Some(Unreduced::Damaged),
        "heic" | "heif" | "jxl" => Some(Unreduced::OtherKind),
        _ => None,
    }
}
