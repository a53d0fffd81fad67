//! The row of descriptors that says which file systems an image has (ECMA-119, 8; ECMA-167, 2/8.3).

use super::fields::{Fields, is_blank};
use super::image::Image;
use crate::model::error::{Damage, Error, Result};

pub const SECTOR: usize = 2048;
/// The bytes before the descriptors, which the standards leave to other uses (ECMA-119, 6.2.1).
pub const SYSTEM_AREA: usize = 16 * SECTOR;
pub const MARK_END: usize = SYSTEM_AREA + 6;
/// Sectors of descriptors that are looked at. Real images have fewer than ten descriptors.
const MOST_SECTORS: usize = 64;

const ISO_MARK: &[u8; 5] = b"CD001";
const BOOT_RECORD: u8 = 0;
const PRIMARY: u8 = 1;
const SUPPLEMENTARY: u8 = 2;
const PARTITION: u8 = 3;
const TERMINATOR: u8 = 255;

const VERSION: usize = 6;
const ESCAPES: usize = 88;
/// The three levels of UCS-2 that mark Joliet.
const JOLIET_ESCAPES: [&[u8; 3]; 3] = [b"%/@", b"%/C", b"%/E"];

/// Whether a file with these first bytes is an image.
pub fn has_mark(head: &[u8]) -> bool {
    let first = head.get(SYSTEM_AREA..).unwrap_or_default();
    matches!((first.u8_at(0), &first.array_at(1)), (BOOT_RECORD..=SUPPLEMENTARY, ISO_MARK) | (0, b"BEA01"))
}

#[derive(Default)]
pub struct Descriptors {
    pub primary: Option<Vec<u8>>,
    pub joliet: Option<Vec<u8>>,
    /// That of ISO 9660:1999, whose names are long but in no stated encoding.
    pub enhanced: Option<Vec<u8>>,
    pub has_udf: bool,
    pub has_boot_record: bool,
    /// The row breaks off, so the image may have a file system that is not known here.
    pub damage: Option<Error>,
}

impl Descriptors {
    /// Those of the session that begins at this byte.
    pub fn read(image: &Image, session: u64) -> Result<Self> {
        let mut found = Self::default();
        let mut awaits_terminator = false;
        let mut is_extended = false;
        let sectors = image.read_up_to(session + SYSTEM_AREA as u64, MOST_SECTORS * SECTOR)?;
        let mut sectors = sectors.chunks_exact(SECTOR);
        while let Some(sector) = sectors.next() {
            match &sector.array_at(1) {
                ISO_MARK => {
                    awaits_terminator = sector[0] != TERMINATOR;
                    found.add(sector);
                }
                b"BEA01" => is_extended = true,
                b"NSR02" | b"NSR03" => found.has_udf = true,
                b"BOOT2" => found.has_boot_record = true,
                b"CDW02" => {}
                b"TEA01" => {
                    is_extended = true;
                    break;
                }
                // In a volume with larger sectors, each descriptor begins one of those.
                _ if is_extended && is_blank(sector) => {}
                _ => {
                    // The descriptor that begins those of UDF may be the damaged one.
                    is_extended |= sectors.next().is_some_and(|next| next[1..].starts_with(b"NSR0"));
                    break;
                }
            }
        }
        if awaits_terminator || (is_extended && !found.has_udf) {
            found.damage = Some(Damage::Header.into());
        }
        Ok(found)
    }

    fn add(&mut self, sector: &[u8]) {
        let place = match sector[0] {
            BOOT_RECORD => return self.has_boot_record = true,
            PRIMARY => &mut self.primary,
            SUPPLEMENTARY if JOLIET_ESCAPES.contains(&&sector.array_at(ESCAPES)) => &mut self.joliet,
            SUPPLEMENTARY if sector[VERSION] == 2 => &mut self.enhanced,
            SUPPLEMENTARY | PARTITION | TERMINATOR => return,
            _ => return self.damage = Some(Damage::Header.into()),
        };
        place.get_or_insert_with(|| sector.into());
    }
}
