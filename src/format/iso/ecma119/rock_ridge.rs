//! What Rock Ridge adds to a record. SUSP 1.12 divides the system use field into entries, and RRIP 1.12 gives them
//! their meaning. An entry has two letters, its length, a version and its data.

use super::record::{long_time, short_time};
use crate::format::iso::content::Coding;
use crate::format::iso::fields::Fields;
use crate::format::iso::image::{Image, confine};
use crate::format::iso::tree::Item;
use crate::format::rights;
use crate::model::entry::{Extra, Kind, Owner, Time};
use crate::model::error::{Damage, Error, Result};
use crate::model::unreadable::Feature;

const ENTRY_HEADER: usize = 4;
/// SUSP, 5.3. The byte after it says how many bytes to skip in each other record.
const ANNOUNCEMENT: &[u8] = b"SP\x07\x01\xbe\xef";
/// CD-ROM XA has this many bytes of its own at the start of the field.
const XA_LEN: usize = 14;
/// More continuation areas for one record are taken for a loop. Linux follows 32.
const MOST_AREAS: usize = 1024;

// The flags of a name and of a component of a link (RRIP, 4.1.3.1 and 4.1.4).
const CONTINUES: u8 = 1;
const CURRENT: u8 = 1 << 1;
const PARENT: u8 = 1 << 2;
const ROOT: u8 = 1 << 3;

// The flags of the times (RRIP, 4.1.6).
const CREATED: u8 = 1;
const MODIFIED: u8 = 1 << 1;
const LONG_FORM: u8 = 1 << 7;

/// How many bytes to skip in each system use field, if that of the root's own record shows Rock Ridge.
pub fn announced_in(field: &[u8]) -> Result<Option<usize>> {
    let has_attributes = field.windows(4).any(|entry| matches!(entry, [b'P', b'X', 36 | 44, 1]));
    for start in [0, XA_LEN] {
        if let Some(rest) = field.get(start..).and_then(|rest| rest.strip_prefix(ANNOUNCEMENT)) {
            // Other extensions use SUSP too. Those of Rock Ridge may all be in a continuation area.
            let is_continued = rest.windows(4).any(|entry| entry == b"CE\x1c\x01");
            return Ok((has_attributes || is_continued).then_some(rest.u8_at(0).into()));
        }
    }
    if has_attributes { Err(Damage::Header.into()) } else { Ok(None) }
}

#[derive(Default)]
pub struct RockRidge {
    pub name: Option<Vec<u8>>,
    /// The record stands for the folder at this block, which was too deep to stay here.
    pub moved_to: Option<u64>,
    /// The record is that of such a folder, in the place that it was moved to.
    pub is_moved: bool,
    /// Why not all of the entries could be read.
    pub damage: Option<Error>,
    attributes: Option<Attributes>,
    modified: Option<Time>,
    /// The components of a link's target, still with their headers.
    components: Option<Vec<u8>>,
    /// With the size of the file once it is decoded.
    coding: Option<(Coding, Option<u64>)>,
    has_extended_attributes: bool,
}

/// RRIP, 4.1.1
struct Attributes {
    mode: u32,
    links: u32,
    owner: Owner,
    /// Zero before version 1.12.
    serial: u32,
}

impl RockRidge {
    pub fn read(image: &Image, field: &[u8], block_len: u64) -> Result<Self> {
        let mut found = Self::default();
        found.damage = confine(found.take_areas(image, field, block_len))?.err();
        Ok(found)
    }

    fn take_areas(&mut self, image: &Image, field: &[u8], block_len: u64) -> Result<()> {
        let mut area = field.to_vec();
        for _ in 0..MOST_AREAS {
            let Some(next) = self.take_area(&area)? else { return Ok(()) };
            // SUSP, 5.1
            let start = u64::from(next.u32_at(0)) * block_len + u64::from(next.u32_at(8));
            let len = next.u32_at(16);
            if len > u16::MAX.into() {
                return Err(Damage::Header.into());
            }
            area = image.read(start, len as usize)?;
            image.count(area.len())?;
        }
        Err(Damage::Loop.into())
    }

    /// Gives the data of the entry that says where the entries go on.
    fn take_area<'a>(&mut self, mut area: &'a [u8]) -> Result<Option<&'a [u8]>> {
        let mut continuation = None;
        // SUSP, 4: what is too short for an entry is padding. Some writers pad with more zeros than that.
        while area.len() >= ENTRY_HEADER && area[0] != 0 {
            let (entry, rest) = area.split_at_checked(area[2].into()).ok_or(Damage::Header)?;
            let data = entry.get(ENTRY_HEADER..).ok_or(Damage::Header)?;
            match &entry.array_at(0) {
                b"ST" => break,
                b"CE" => continuation = Some(data),
                letters => self.take_entry(letters, data),
            }
            area = rest;
        }
        Ok(continuation)
    }

    fn take_entry(&mut self, letters: &[u8; 2], data: &[u8]) {
        let flags = data.u8_at(0);
        let after_flags = data.get(1..).unwrap_or_default();
        match letters {
            b"NM" if !after_flags.is_empty() => self.name.get_or_insert_default().extend(after_flags),
            b"SL" => self.components.get_or_insert_default().extend(after_flags),
            b"PX" => {
                let owner = Owner { user: data.u32_at(16), group: data.u32_at(24) };
                self.attributes =
                    Some(Attributes { mode: data.u32_at(0), links: data.u32_at(8), owner, serial: data.u32_at(32) });
            }
            b"TF" if flags & MODIFIED != 0 => {
                let earlier = usize::from(flags & CREATED);
                self.modified = match flags & LONG_FORM {
                    0 => short_time(after_flags.array_at(earlier * 7)),
                    _ => long_time(after_flags.array_at(earlier * 17)),
                };
            }
            b"CL" => self.moved_to = Some(data.u32_at(0).into()),
            b"RE" => self.is_moved = true,
            b"SF" => self.coding = Some((Coding::Unsupported(Feature::UnknownSparseFile.into()), None)),
            b"ZF" | b"Z2" => self.coding = Some(compression(data)),
            // Access lists and extended attributes, as libisofs stores them.
            b"AL" => self.has_extended_attributes = true,
            _ => {}
        }
    }

    pub fn describe(self, item: &mut Item) {
        item.entry.modified = self.modified.or(item.entry.modified);
        if let Some((coding, size)) = self.coding.filter(|_| item.content.coding == Coding::Stored) {
            item.content.coding = coding;
            item.entry.size = size;
        }
        if self.has_extended_attributes {
            item.entry.extras.insert(Extra::Attributes);
        }
        if let Some(Attributes { mode, links, owner, serial }) = self.attributes {
            rights::set_mode(&mut item.entry, mode);
            rights::set_owner(&mut item.entry, owner);
            match mode & 0o170_000 {
                0o010_000 | 0o020_000 | 0o060_000 | 0o140_000 => item.entry.kind = Kind::Special,
                0o120_000 => item.entry.kind = Kind::Symlink,
                _ => {}
            }
            // Not every writer has serial numbers, so they count only where there is no content to go by.
            let by_serial = (serial != 0).then_some((0, serial.into()));
            item.identity = item.content.start().map(|start| (start, 0)).or(by_serial).filter(|_| links > 1);
        }
        if let Some(components) = self.components {
            item.entry.kind = Kind::Symlink;
            item.target = Some(target(&components));
        }
    }
}

/// Two letters for the method, two sizes that the file's own header repeats, and the size of the content.
fn compression(data: &[u8]) -> (Coding, Option<u64>) {
    match &data.array_at(0) {
        b"pz" => (Coding::Zisofs, Some(data.u32_at(4).into())),
        b"PZ" => (Coding::Zisofs, Some(data.u64_at(4))),
        letters => {
            let method = Feature::MethodOf { format: "zisofs", name: letters.escape_ascii().to_string() };
            (Coding::Unsupported(method.into()), None)
        }
    }
}

/// Each component has flags, a length and its text (RRIP, 4.1.3.1).
fn target(mut components: &[u8]) -> Vec<u8> {
    let mut target = Vec::new();
    let mut needs_slash = false;
    while let [flags, len, rest @ ..] = components {
        let (text, rest) = rest.split_at(rest.len().min((*len).into()));
        if needs_slash {
            target.push(b'/');
        }
        target.extend(match flags & !CONTINUES {
            CURRENT => b".",
            PARENT => &b".."[..],
            ROOT => b"/",
            _ => text,
        });
        needs_slash = flags & (CONTINUES | ROOT) == 0;
        components = rest;
    }
    target
}
