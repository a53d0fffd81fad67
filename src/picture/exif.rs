//! Writes a copy's Exif data anew from chosen fields of the original's (CIPA DC-008, 4.6). No other byte carries over,
//! so a location cannot survive in a maker's notes, a preview or a gap.

use std::collections::BTreeMap;

use super::header::Size;
use crate::model::picture::Location;

/// Fields that point at another directory.
const PHOTO: u16 = 0x8769;
const GPS: u16 = 0x8825;
const INTEROPERABILITY: u16 = 0xa005;

const LATITUDE: u16 = 2;
const LONGITUDE: u16 = 4;
const PIXELS_ACROSS: u16 = 0xa002;
const PIXELS_DOWN: u16 = 0xa003;

const LONG: u16 = 4;
const FIELD_LEN: usize = 12;
/// No field that is kept has a use for more, and all together must fit in one segment of a JPEG.
const LONGEST_VALUE: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Directory {
    Main,
    Photo,
    Gps,
    Interoperability,
}

impl Directory {
    fn keeps(self, tag: u16) -> bool {
        match self {
            // Camera, orientation, resolution, date, author, colour space and copyright.
            Self::Main => matches!(
                tag,
                0x10f | 0x110 | 0x112 | 0x11a | 0x11b | 0x128 | 0x132 | 0x13b | 0x13e | 0x13f | 0x213 | 0x8298
            ),
            // Exposure, dates with their zones and fractions, light, colour space, lens and gamma.
            Self::Photo => matches!(
                tag,
                0x829a | 0x829d | 0x8822 | 0x8827 | 0x9000 | 0x9003 | 0x9004 | 0x9010..=0x9012 | 0x9101 | 0x9201..=0x920a
                    | 0x9290..=0x9292 | 0xa000 | 0xa001 | 0xa402..=0xa406 | 0xa432..=0xa434 | 0xa500
            ),
            Self::Gps => tag <= 0x1f,
            // Cameras mark Adobe RGB here.
            Self::Interoperability => tag == 1,
        }
    }

    fn below(self, location: Location) -> &'static [(u16, Self)] {
        match (self, location) {
            (Self::Main, Location::Keep) => &[(PHOTO, Self::Photo), (GPS, Self::Gps)],
            (Self::Main, Location::Remove) => &[(PHOTO, Self::Photo)],
            (Self::Photo, _) => &[(INTEROPERABILITY, Self::Interoperability)],
            _ => &[],
        }
    }
}

#[derive(Clone)]
struct Field {
    kind: u16,
    count: u32,
    value: Vec<u8>,
}

/// Exif data is laid out like a TIFF file. The copy keeps the byte order, so that values carry over as they are.
struct Tiff<'a> {
    bytes: &'a [u8],
    is_big_endian: bool,
}

impl<'a> Tiff<'a> {
    fn new(bytes: &'a [u8]) -> Option<Self> {
        let is_big_endian = bytes.starts_with(b"MM\0*");
        (is_big_endian || bytes.starts_with(b"II*\0")).then_some(Self { bytes, is_big_endian })
    }

    /// Turns big-endian bytes into this order, or back.
    fn ordered<const LEN: usize>(&self, mut bytes: [u8; LEN]) -> [u8; LEN] {
        if !self.is_big_endian {
            bytes.reverse();
        }
        bytes
    }

    fn short(&self, at: usize) -> Option<u16> {
        Some(u16::from_be_bytes(self.ordered(*self.bytes.get(at..)?.first_chunk()?)))
    }

    fn long(&self, at: usize) -> Option<u32> {
        Some(u32::from_be_bytes(self.ordered(*self.bytes.get(at..)?.first_chunk()?)))
    }

    fn main_directory(&self) -> Option<usize> {
        Some(self.long(4)? as usize)
    }

    /// The tag and the place of each field in the directory at `start`.
    fn fields(&self, start: usize) -> impl Iterator<Item = (u16, usize)> {
        let places = (0..usize::from(self.short(start).unwrap_or(0))).map(move |index| start + 2 + index * FIELD_LEN);
        places.map_while(|at| Some((self.short(at)?, at)))
    }

    fn pointer(&self, start: usize, tag: u16) -> Option<usize> {
        let (_, at) = self.fields(start).find(|(found, _)| *found == tag)?;
        Some(self.long(at + 8)? as usize)
    }

    fn field(&self, at: usize) -> Option<Field> {
        /// Of the kinds from 1 on (TIFF 6.0, section 2).
        const WIDTHS: [usize; 12] = [1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];
        const UTF_8: u16 = 129;
        let kind = self.short(at + 2)?;
        let count = self.long(at + 4)?;
        let width = if kind == UTF_8 { 1 } else { *WIDTHS.get(usize::from(kind).checked_sub(1)?)? };
        let len = width.checked_mul(count as usize).filter(|len| *len <= LONGEST_VALUE)?;
        let start = if len <= 4 { at + 8 } else { self.long(at + 8)? as usize };
        Some(Field { kind, count, value: self.bytes.get(start..)?.get(..len)?.to_vec() })
    }

    fn number(&self, value: u32) -> Field {
        Field { kind: LONG, count: 1, value: self.ordered(value.to_be_bytes()).to_vec() }
    }

    /// Appends the directory at `start` to `out`, after those below it, and gives its new place.
    fn copy(
        &self,
        directory: Directory,
        start: usize,
        size: Size,
        location: Location,
        out: &mut Vec<u8>,
    ) -> Option<u32> {
        let kept = self.fields(start).filter(|(tag, _)| directory.keeps(*tag));
        let mut fields: BTreeMap<_, _> = kept.filter_map(|(tag, at)| Some((tag, self.field(at)?))).collect();
        for &(tag, below) in directory.below(location) {
            if let Some(place) = self.pointer(start, tag).and_then(|old| self.copy(below, old, size, location, out)) {
                fields.insert(tag, self.number(place));
            }
        }
        if directory == Directory::Photo {
            fields.insert(PIXELS_ACROSS, self.number(size.width));
            fields.insert(PIXELS_DOWN, self.number(size.height));
        }
        (!fields.is_empty()).then(|| self.write(fields, out))
    }

    fn write(&self, fields: BTreeMap<u16, Field>, out: &mut Vec<u8>) -> u32 {
        let start = out.len();
        let values_start = start + 2 + fields.len() * FIELD_LEN + 4;
        let mut values = Vec::new();
        out.extend(self.ordered((fields.len() as u16).to_be_bytes()));
        for (tag, Field { kind, count, mut value }) in fields {
            out.extend(self.ordered(tag.to_be_bytes()));
            out.extend(self.ordered(kind.to_be_bytes()));
            out.extend(self.ordered(count.to_be_bytes()));
            if value.len() <= 4 {
                value.resize(4, 0);
                out.extend(value);
            } else {
                out.extend(self.ordered(((values_start + values.len()) as u32).to_be_bytes()));
                value.resize(value.len().next_multiple_of(2), 0);
                values.extend(value);
            }
        }
        // No next directory, which would be the preview's.
        out.extend([0; 4]);
        out.extend(values);
        start as u32
    }
}

/// `None` if nothing is worth keeping.
pub fn for_copy(exif: &[u8], size: Size, location: Location) -> Option<Vec<u8>> {
    let tiff = Tiff::new(exif)?;
    let mut out = exif.get(..8)?.to_vec();
    let main = tiff.copy(Directory::Main, tiff.main_directory()?, size, location, &mut out)?;
    out[4..8].copy_from_slice(&tiff.ordered(main.to_be_bytes()));
    Some(out)
}

pub fn has_location(exif: &[u8]) -> bool {
    let Some(tiff) = Tiff::new(exif) else { return false };
    let gps = tiff.main_directory().and_then(|main| tiff.pointer(main, GPS));
    gps.is_some_and(|gps| tiff.fields(gps).any(|(tag, _)| matches!(tag, LATITUDE | LONGITUDE)))
}
