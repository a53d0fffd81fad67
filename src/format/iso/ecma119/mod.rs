//! The trees of ISO 9660: the primary one, with or without Rock Ridge, Joliet's, and the enhanced one. Numbers of
//! clauses are those of ECMA-119.

mod record;
mod rock_ridge;

use super::content::{Coding, Content};
use super::descriptors::SECTOR;
use super::fields::{Fields, decode_utf16};
use super::image::{Image, confine};
use super::tree::{Item, Spelling, Tree};
use crate::disk::Extent;
use crate::format::walk::{Folder, Walk};
use crate::model::entry::Kind;
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;
use record::{Record, Records};
use rock_ridge::RockRidge;

// A volume descriptor (8.4).
const VOLUME_BLOCKS: usize = 80;
const SET_SIZE: usize = 120;
const SEQUENCE_NUMBER: usize = 124;
const BLOCK_LEN: usize = 128;
const ROOT_RECORD: usize = 156;

/// Where writers put the folders that would lie deeper than ISO 9660 allows.
const RELOCATION_FOLDERS: [&[u8]; 2] = [b"rr_moved", b".rr_moved"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    Plain,
    Enhanced,
    Joliet,
    RockRidge,
}

/// The byte at which a session ends. Some writers count its blocks from its own start, and some from the disc's.
pub fn end(descriptor: &[u8], session: u64) -> u64 {
    let len = u64::from(descriptor.u32_at(VOLUME_BLOCKS)) * u64::from(descriptor.u16_at(BLOCK_LEN));
    if len > root_start(descriptor) { len } else { session + len }
}

pub fn root_start(descriptor: &[u8]) -> u64 {
    record::first_block(&descriptor[ROOT_RECORD..]) * u64::from(descriptor.u16_at(BLOCK_LEN))
}

pub fn read_primary(image: &Image, descriptor: &[u8]) -> Result<(Tree, Naming)> {
    let mut reader = Reader::new(image, descriptor, Naming::Plain)?;
    if let Some(skip) = rock_ridge::announced_in(&reader.own_record(root_start(descriptor))?.system_use)? {
        reader.naming = Naming::RockRidge;
        reader.skip = skip;
    }
    Ok((reader.read()?, reader.naming))
}

pub fn read_tree(image: &Image, descriptor: &[u8], naming: Naming) -> Result<Tree> {
    Reader::new(image, descriptor, naming)?.read()
}

/// The bytes of a folder, as its parent gives them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    start: u64,
    len: u32,
}

struct Reader<'a> {
    image: &'a Image<'a>,
    descriptor: &'a [u8],
    block_len: u64,
    naming: Naming,
    /// Bytes of each record's system use field that come before Rock Ridge.
    skip: usize,
}

impl<'a> Reader<'a> {
    fn new(image: &'a Image, descriptor: &'a [u8], naming: Naming) -> Result<Self> {
        let block_len = descriptor.u16_at(BLOCK_LEN);
        // 6.2.2
        if !matches!(block_len, 512 | 1024 | 2048) {
            return Err(Damage::Header.into());
        }
        Ok(Self { image, descriptor, block_len: block_len.into(), naming, skip: 0 })
    }

    fn read(&self) -> Result<Tree> {
        let root = Place { start: root_start(self.descriptor), len: record::data_len(&self.descriptor[ROOT_RECORD..]) };
        self.own_record(root.start)?;
        let mut tree = Tree::default();
        let mut walk = Walk::new(root);
        while let Some(folder) = walk.next_folder(self.image.control)? {
            if let Err(error) = confine(self.list(&folder, &mut walk, &mut tree))? {
                tree.lose(&folder.path, error);
            }
        }
        Ok(tree)
    }

    /// A folder begins with a record of itself (6.8.2.2).
    fn own_record(&self, start: u64) -> Result<Record> {
        let first = Records::new(self.image, start, SECTOR as u64 - start % SECTOR as u64).next()?;
        let is_own = |record: &Record| record.name == [0] && record.block * self.block_len == start;
        Ok(first.filter(is_own).ok_or(Damage::Header)?)
    }

    /// Some systems go by the length in the folder's own record and some by that in its parent, so the larger counts.
    fn records(&self, folder: Place) -> Result<Records<'a>> {
        let len = self.own_record(folder.start)?.len.max(folder.len);
        Ok(Records::new(self.image, folder.start, len.into()))
    }

    fn list(&self, folder: &Folder<Place>, walk: &mut Walk<Place>, tree: &mut Tree) -> Result<()> {
        let mut records = self.records(folder.id)?;
        while let Some(record) = records.next()? {
            if record.is_self_or_parent() {
                continue;
            }
            let content = self.content(&record, &mut records)?;
            // The resource fork of a Mac's file.
            if record.is_associated() {
                tree.has_streams = true;
                continue;
            }
            let mut item = Item { content, ..Item::default() };
            item.entry.modified = record.recorded;
            let mut extension = self.extension(&record)?;
            let subfolder = match extension.moved_to {
                Some(block) => Some(Place { start: block * self.block_len, len: 0 }),
                None => record.is_folder().then_some(Place { start: record.block * self.block_len, len: record.len }),
            };
            let name = extension.name.clone().unwrap_or_else(|| self.name(&record));
            let may_hold_moved = folder.path.is_empty() && RELOCATION_FOLDERS.contains(&&name[..]);
            if extension.is_moved || (may_hold_moved && self.holds_only_moved(subfolder)?) {
                continue;
            }
            let path = walk.add(folder, &name, subfolder)?;
            if let Some(damage) = extension.damage.take() {
                tree.lose(&path, damage);
                // What is lost may have said that it is a link, or compressed.
                if subfolder.is_none() {
                    continue;
                }
            }
            extension.describe(&mut item);
            if subfolder.is_some() {
                item.entry.kind = Kind::Dir;
                item.target = None;
            }
            let spelling = if self.naming == Naming::Joliet { Spelling::Utf8 } else { Spelling::Unknown };
            tree.add(&path, spelling, item)?;
        }
        Ok(())
    }

    fn extension(&self, record: &Record) -> Result<RockRidge> {
        if self.naming != Naming::RockRidge {
            return Ok(RockRidge::default());
        }
        RockRidge::read(self.image, record.system_use.get(self.skip..).unwrap_or_default(), self.block_len)
    }

    fn holds_only_moved(&self, folder: Option<Place>) -> Result<bool> {
        let Some(folder) = folder else { return Ok(false) };
        let mut records = self.records(folder)?;
        let mut holds_any = false;
        while let Some(record) = records.next()? {
            if !record.is_self_or_parent() {
                if !self.extension(&record)?.is_moved {
                    return Ok(false);
                }
                holds_any = true;
            }
        }
        Ok(holds_any)
    }

    /// A file of 4 GiB or more has several records in a row, one for each section (6.5.1).
    fn content(&self, first: &Record, following: &mut Records) -> Result<Content> {
        let mut content = Content::default();
        self.add_section(first, &mut content);
        let mut goes_on = first.goes_on();
        while goes_on {
            let next = following.next()?.filter(|next| next.name == first.name).ok_or(Damage::Header)?;
            self.add_section(&next, &mut content);
            goes_on = next.goes_on();
        }
        if first.is_folder() && first.goes_on() {
            return Err(Feature::Rare { format: "iso" }.into());
        }
        Ok(content)
    }

    fn add_section(&self, record: &Record, content: &mut Content) {
        content.push(Extent::At { start: record.block * self.block_len, len: record.len.into() });
        let is_on_other_disc = self.descriptor.u16_at(SET_SIZE) > 1
            && (1..self.descriptor.u16_at(SEQUENCE_NUMBER)).contains(&record.volume);
        if record.len > 0 && (record.is_interleaved || is_on_other_disc) {
            content.coding = Coding::Unsupported(Feature::Rare { format: "iso" }.into());
        }
    }

    fn name(&self, record: &Record) -> Vec<u8> {
        let mut name = if self.naming == Naming::Joliet { decode_utf16(&record.name) } else { record.name.clone() };
        if !record.is_folder() && self.naming != Naming::Enhanced {
            name.truncate(without_version(&name).len());
        }
        name
    }
}

/// A file's name ends in `;` and a version, and has a dot even if it has no extension (7.5.1).
fn without_version(name: &[u8]) -> &[u8] {
    let digits = name.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    let bare = name[..name.len() - digits].strip_suffix(b";").filter(|_| digits > 0).unwrap_or(name);
    let bare = bare.strip_suffix(b".").unwrap_or(bare);
    if bare.is_empty() { name } else { bare }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_loses_only_its_version_and_its_bare_dot() {
        for (stored, shown) in [("A.TXT;1", "A.TXT"), ("A.;32767", "A"), ("A.", "A"), ("a;b1", "a;b1"), (";1", ";1")] {
            assert_eq!(super::without_version(stored.as_bytes()), shown.as_bytes());
        }
    }
}
