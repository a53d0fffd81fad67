//! What a copy keeps of an XMP packet. Any property may name a place, so a new packet gets only the dates and the
//! orientation.

use memchr::memmem;

use crate::model::picture::Location;

const KEPT: [&str; 4] = ["exif:DateTimeOriginal", "xmp:CreateDate", "photoshop:DateCreated", "tiff:Orientation"];
/// Parts of the names under which the Exif, IPTC and Photoshop schemas and the makers of drones record a place.
const PLACES: [&str; 8] =
    ["Latitude", "Longitude", "GPSCoordinates", ":Location", ":Sublocation", ":City", ":State", ":Country"];

const START: &[u8] = br#"<x:xmpmeta
xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about=""
xmlns:exif="http://ns.adobe.com/exif/1.0/"
xmlns:xmp="http://ns.adobe.com/xap/1.0/"
xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/"
xmlns:tiff="http://ns.adobe.com/tiff/1.0/">"#;
const END: &[u8] = b"</rdf:Description></rdf:RDF></x:xmpmeta>";

/// `None` if nothing is worth keeping.
pub fn for_copy(packet: &[u8], location: Location) -> Option<Vec<u8>> {
    if location == Location::Keep && has_location(packet) {
        return Some(packet.to_vec());
    }
    let property = |name: &&str| Some(format!("<{name}>{}</{name}>", date_or_number(packet, name)?));
    let properties: String = KEPT.iter().filter_map(property).collect();
    (!properties.is_empty()).then(|| [START, properties.as_bytes(), END].concat())
}

pub fn has_location(packet: &[u8]) -> bool {
    PLACES.iter().any(|name| memmem::find(packet, name.as_bytes()).is_some())
}

/// A property is written as an element or as an attribute.
fn date_or_number<'a>(packet: &'a [u8], name: &str) -> Option<&'a str> {
    const LONGEST: usize = 40;
    let after_name = &packet[memmem::find(packet, name.as_bytes())? + name.len()..];
    let ([b'>', value @ ..] | [b'=', b'"' | b'\'', value @ ..]) = after_name else { return None };
    let len = value.iter().take(LONGEST).position(|byte| !byte.is_ascii_digit() && !b"-:.+TZ".contains(byte))?;
    str::from_utf8(&value[..len]).ok().filter(|value| !value.is_empty())
}
