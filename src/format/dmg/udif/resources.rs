//! The resources of an image, from its XML property list or, before Mac OS X 10.2, from a classic resource fork.

use std::ops::Range;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use quick_xml::events::Event;

use super::trailer::Trailer;
use crate::disk::Input;
use crate::format::dmg::fields::Fields;
use crate::model::error::{Damage, Result};
use crate::model::limits::Limit;
use crate::runtime::progress::Control;

/// Enough for the tables of a disk of two terabytes.
const LARGEST: u64 = 128 << 20;
const TABLE: &[u8] = b"blkx";
/// Lists the languages of a licence that the user must accept.
const LICENCE: &[u8] = b"LPic";

/// How many elements are open at the name of a type of resource (`plist`, `dict`, `dict`, `key`), and at a property
/// of one resource (`plist`, `dict`, `dict`, `array`, `dict`, and `key` or its value).
const TYPE_DEPTH: usize = 4;
const PROPERTY_DEPTH: usize = 6;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

// Inside Macintosh: More Macintosh Toolbox, "Resource File Format".
const DATA_OFFSET: usize = 0;
const MAP_OFFSET: usize = 4;
const TYPE_LIST_OFFSET: usize = 24;
const TYPE_LEN: usize = 8;
const REFERENCE_LEN: usize = 12;

#[derive(Default)]
pub struct Resources {
    pub tables: Vec<Vec<u8>>,
    pub has_licence: bool,
}

impl Resources {
    pub fn read(input: &Input, trailer: &Trailer, control: &Control) -> Result<Self> {
        let load = |range: &Range<u64>| -> Result<_> {
            if range.end > input.len() {
                return Err(Damage::Index.into());
            }
            if range.end - range.start > LARGEST {
                return Err(Limit::Entries.into());
            }
            input.bytes(range.start, (range.end - range.start) as usize, control)
        };
        let resources = if trailer.plist.is_empty() {
            Self::from_fork(&load(&trailer.resource_fork)?)?
        } else {
            Self::from_plist(&load(&trailer.plist)?).ok_or(Damage::Index)?
        };
        if resources.tables.is_empty() { Err(Damage::Index.into()) } else { Ok(resources) }
    }

    fn from_plist(xml: &[u8]) -> Option<Self> {
        let mut resources = Self::default();
        let mut reader = quick_xml::Reader::from_reader(xml);
        let mut depth = 0;
        let mut text = Vec::new();
        let mut resource_type = Vec::new();
        let mut property = Vec::new();
        loop {
            match reader.read_event().ok()? {
                Event::Start(_) => {
                    depth += 1;
                    text.clear();
                }
                Event::Text(more) => text.extend(more.iter().filter(|byte| !byte.is_ascii_whitespace())),
                Event::End(element) => {
                    match (element.name().as_ref(), depth) {
                        (b"key", TYPE_DEPTH) => {
                            resource_type.clone_from(&text);
                            resources.has_licence |= resource_type == LICENCE;
                        }
                        (b"key", PROPERTY_DEPTH) => property.clone_from(&text),
                        (b"data", PROPERTY_DEPTH) if resource_type == TABLE && property == b"Data" => {
                            resources.tables.push(BASE64.decode(&text).ok()?);
                        }
                        (_, 1) => return Some(resources),
                        _ => {}
                    }
                    depth = depth.checked_sub(1)?;
                }
                Event::Eof => return None,
                _ => {}
            }
        }
    }

    fn from_fork(fork: &[u8]) -> Result<Self> {
        let mut resources = Self::default();
        let data = fork.rest(fork.be32(DATA_OFFSET)? as usize)?;
        let map = fork.rest(fork.be32(MAP_OFFSET)? as usize)?;
        let list = map.rest(map.be16(TYPE_LIST_OFFSET)?.into())?;
        // Counts are stored less one.
        let count_at = |record: &[u8], at| record.be16(at).map(|count| usize::from(count.wrapping_add(1)));
        let types = list.field(2, count_at(list, 0)? * TYPE_LEN)?.chunks(TYPE_LEN);
        resources.has_licence = types.clone().any(|kind| kind.starts_with(LICENCE));
        let tables = types.clone().find(|kind| kind.starts_with(TABLE)).ok_or(Damage::Index)?;
        let references = list.field(tables.be16(6)?.into(), count_at(tables, 4)? * REFERENCE_LEN)?;
        let mut room = data.len();
        for reference in references.chunks(REFERENCE_LEN) {
            // The top byte has the resource's attributes.
            let resource = data.rest(reference.be32(4)? as usize & 0xff_ffff)?;
            let table = resource.field(4, resource.be32(0)? as usize)?;
            room = room.checked_sub(table.len()).ok_or(Limit::Overlap)?;
            resources.tables.push(table.into());
        }
        Ok(resources)
    }
}
