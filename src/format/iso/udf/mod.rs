//! The tree of UDF, versions 1.02 to 2.60. Clauses such as 4/14.4 are those of ECMA-167, and those marked UDF are of
//! OSTA's Universal Disk Format 2.60, which says how ECMA-167 is used.

mod file;
mod maps;
mod names;
mod partition;
#[cfg(test)]
pub mod sample;
mod tag;
mod volume;

use std::collections::HashMap;
use std::io::{BufRead, Read};

use super::fields::Fields;
use super::image::{Image, confine};
use super::tree::{Item, Spelling, Tree};
use crate::format::rights;
use crate::format::walk::{Folder, Walk};
use crate::model::entry::{Extra, Kind};
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};
use crate::model::unreadable::Feature;
use file::File;
use partition::{Address, Partitions};
pub use volume::Volume;

// A file set descriptor (4/14.1).
const ROOT: usize = 400;
const NEXT_FILE_SETS: usize = 448;

// A file identifier descriptor (4/14.4).
const CHARACTERISTICS: usize = 18;
const NAME_LEN: usize = 19;
const FILE_ENTRY: usize = 20;
const PRIVATE_LEN: usize = 36;
const IDENTIFIER_HEADER: usize = 38;
const DELETED: u8 = 1 << 2;
const PARENT: u8 = 1 << 3;

pub fn read_tree(image: &Image, volume: &Volume) -> Result<Tree> {
    let partitions = maps::read(image, volume)?;
    let (file_set, _) = partitions.descriptor(volume.file_set, &[tag::FILE_SET])?;
    if file_set.u32_at(NEXT_FILE_SETS) != 0 {
        return Err(Feature::Rare { format: "UDF" }.into());
    }
    let root = Address::of_long(&file_set[ROOT..]);
    File::read(&partitions, root)?;
    let mut reader = Reader { partitions, walk: Walk::new(root), tree: Tree::default(), linked: HashMap::new() };
    while let Some(folder) = reader.walk.next_folder(image.control)? {
        if let Err(error) = confine(reader.list(&folder))? {
            reader.tree.lose(&folder.path, error);
        }
    }
    Ok(reader.tree)
}

struct Reader<'a> {
    partitions: Partitions<'a>,
    walk: Walk<Address>,
    tree: Tree,
    /// The files that have several names, so that each is read once.
    linked: HashMap<Address, Item>,
}

impl Reader<'_> {
    fn list(&mut self, folder: &Folder<Address>) -> Result<()> {
        let image = self.partitions.image;
        let file = File::read(&self.partitions, folder.id)?;
        if file.kind() != Some(Kind::Dir) {
            return Err(Damage::Header.into());
        }
        let stored = file.content.within(image.input);
        let mut identifiers = stored.reader(0..stored.len(), image.control).buffered();
        while !identifiers.fill_buf()?.is_empty() {
            let identifier = read_identifier(&mut identifiers)?;
            image.count(identifier.len())?;
            if identifier[CHARACTERISTICS] & (DELETED | PARENT) != 0 {
                continue;
            }
            let name_start = IDENTIFIER_HEADER + usize::from(identifier.u16_at(PRIVATE_LEN));
            let name = names::decode(&identifier[name_start..][..identifier[NAME_LEN].into()])?;
            let address = Address::of_long(&identifier[FILE_ENTRY..]);
            let item = confine(self.item(address))?;
            let is_folder = item.as_ref().is_ok_and(|item| item.entry.kind == Kind::Dir);
            let path = self.walk.add(folder, &name, is_folder.then_some(address))?;
            match item {
                Ok(item) => self.tree.add(&path, Spelling::Utf8, item)?,
                Err(error) => self.tree.lose(&path, error),
            }
        }
        Ok(())
    }

    fn item(&mut self, address: Address) -> Result<Item> {
        let image = self.partitions.image;
        if let Some(item) = self.linked.get(&address) {
            image.count(size_of_val(&item.content.extents[..]))?;
            return Ok(item.clone());
        }
        let file = File::read(&self.partitions, address)?;
        let mut item = Item::default();
        item.entry.kind = file.kind().ok_or(Feature::Rare { format: "UDF" })?;
        item.entry.modified = file.modified;
        item.entry.mode = file.mode;
        rights::set_owner(&mut item.entry, file.owner);
        if file.has_special_bits {
            item.entry.extras.insert(Extra::SpecialBits);
        }
        if file.has_streams {
            item.entry.extras.insert(Extra::Attributes);
            self.tree.has_streams = true;
        }
        if item.entry.kind == Kind::Symlink {
            // A component takes up to six bytes for each two of the target.
            if file.content.len() > 4 * limits::PATH_BYTES as u64 {
                return Err(Limit::PathBytes.into());
            }
            let components = file.content.within(image.input).bytes(0, usize::MAX, image.control)?;
            item.target = Some(names::target(&components)?);
        }
        item.content = file.content;
        if file.links > 1 && item.entry.kind != Kind::Dir {
            item.identity = Some((address.partition.into(), address.block.into()));
            self.linked.insert(address, item.clone());
        }
        Ok(item)
    }
}

fn read_identifier(folder: &mut impl Read) -> Result<Vec<u8>> {
    let mut bytes = vec![0; IDENTIFIER_HEADER];
    folder.read_exact(&mut bytes)?;
    let len = IDENTIFIER_HEADER + usize::from(bytes.u16_at(PRIVATE_LEN)) + usize::from(bytes[NAME_LEN]);
    // The folder may end without the padding of the last.
    folder.take((len.next_multiple_of(4) - IDENTIFIER_HEADER) as u64).read_to_end(&mut bytes)?;
    if bytes.len() < len {
        return Err(Damage::Header.into());
    }
    tag::check(&bytes, &[tag::FILE_IDENTIFIER])?;
    Ok(bytes)
}
