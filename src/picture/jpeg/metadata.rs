//! Chooses what a copy keeps besides its pixels. Whatever is not named here is left behind, such as previews, a
//! maker's own segments, and the videos and gain maps that follow the end of the picture.

use memchr::memmem;

use super::segments::{APP1, APP2, APP13, put, segments};
use crate::model::picture::Location;
use crate::picture::header::Size;
use crate::picture::{exif, xmp};

const EXIF: &[u8] = b"Exif\0\0";
const XMP: &[u8] = b"http://ns.adobe.com/xap/1.0/\0";
const PROFILE: &[u8] = b"ICC_PROFILE\0";

/// The segments for a copy of this size.
pub fn for_copy(original: &[u8], size: Size, location: Location) -> Vec<u8> {
    let mut kept = Vec::new();
    if let Some(exif) = bodies(original, APP1, EXIF).next().and_then(|old| exif::for_copy(old, size, location)) {
        put(&mut kept, APP1, &[EXIF, &exif]);
    }
    if let Some(xmp) = bodies(original, APP1, XMP).next().and_then(|old| xmp::for_copy(old, location)) {
        put(&mut kept, APP1, &[XMP, &xmp]);
    }
    for part in bodies(original, APP2, PROFILE) {
        put(&mut kept, APP2, &[PROFILE, part]);
    }
    if location == Location::Keep && bodies(original, APP13, b"").any(iptc_names_a_place) {
        for part in bodies(original, APP13, b"") {
            put(&mut kept, APP13, &[part]);
        }
    }
    kept
}

pub fn has_location(file: &[u8]) -> bool {
    bodies(file, APP1, EXIF).any(exif::has_location)
        || bodies(file, APP1, b"http://ns.adobe.com/").any(xmp::has_location)
        || bodies(file, APP13, b"").any(iptc_names_a_place)
}

fn bodies<'a>(file: &'a [u8], marker: u8, label: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
    segments(file)
        .filter(move |segment| segment.marker == marker)
        .filter_map(move |segment| segment.body.strip_prefix(label))
}

/// The data sets of record 2 for a location's name, a city, a part of it, a province and a country (IPTC IIM 4.2).
fn iptc_names_a_place(body: &[u8]) -> bool {
    [27, 90, 92, 95, 101].iter().any(|set| memmem::find(body, &[0x1c, 2, *set, 0]).is_some())
}
