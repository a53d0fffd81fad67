//! Goes through the "Directory Table" and makes an entry of each name.

use std::collections::HashMap;

use super::image::Image;
use super::inode::{Body, Inode, Layout, Listing};
use super::metadata::{Cursor, Position};
use crate::format::walk::{Folder, Walk};
use crate::format::{names, rights};
use crate::model::entry::{Entry, Extra, Kind, Method, Owner, Separator, Time};
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// Names come in runs whose inodes begin in one block. This is the header of a run.
const RUN_HEADER_LEN: u32 = 12;
const LONGEST_RUN: u32 = 256;
/// What comes before each name.
const ITEM_HEADER_LEN: u32 = 8;
const ID_LEN: u64 = 4;

pub struct Tree {
    pub entries: Vec<Entry>,
    /// One for each entry.
    pub layouts: Vec<Layout>,
}

/// Empty folders share their listing, so it is the inode that tells folders apart.
type FolderId = (Position, Listing);

impl Tree {
    pub fn of(image: &Image, control: &Control) -> Result<Self> {
        let reference = image.superblock.root;
        let root = Position::in_table(image.superblock.inode_table, reference >> 16, reference as u16);
        let Body::Folder(listing) = Inode::read(image, root, control)?.body else { return Err(Damage::Index.into()) };
        let mut builder = Builder {
            image,
            control,
            walk: Walk::new((root, listing)),
            tree: Self { entries: Vec::new(), layouts: Vec::new() },
            ids: HashMap::new(),
            first_names: HashMap::new(),
            link_bytes: 0,
            content_bytes: 0,
        };
        while let Some(folder) = builder.walk.next_folder(control)? {
            builder.list(&folder)?;
        }
        Ok(builder.tree)
    }
}

struct Builder<'a> {
    image: &'a Image,
    control: &'a Control,
    walk: Walk<FolderId>,
    tree: Tree,
    /// Those that have been looked up.
    ids: HashMap<u16, u32>,
    /// The path under which each file was met first.
    first_names: HashMap<Position, Vec<u8>>,
    link_bytes: usize,
    content_bytes: u64,
}

impl Builder<'_> {
    fn list(&mut self, folder: &Folder<FolderId>) -> Result<()> {
        let (_, Listing { start, len: mut left }) = folder.id;
        let mut cursor = Cursor::new(self.image, start, self.control);
        while left > 0 {
            self.control.checkpoint()?;
            left = left.checked_sub(RUN_HEADER_LEN).ok_or(Damage::Index)?;
            // The count and the length of a name are each stored less one.
            let last = cursor.u32()?;
            let block = cursor.u32()?;
            let _first_number = cursor.u32()?;
            if last >= LONGEST_RUN {
                return Err(Damage::Index.into());
            }
            for _ in 0..=last {
                let inode = Position::in_table(self.image.superblock.inode_table, block.into(), cursor.u16()?);
                let _number = cursor.u16()?;
                let _kind = cursor.u16()?;
                let name_len = u32::from(cursor.u16()?) + 1;
                left = left.checked_sub(ITEM_HEADER_LEN + name_len).ok_or(Damage::Index)?;
                self.add(folder, &cursor.bytes(name_len as usize)?, inode)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, parent: &Folder<FolderId>, name: &[u8], position: Position) -> Result<()> {
        let inode = Inode::read(self.image, position, self.control)?;
        let mut entry = self.describe(&inode)?;
        let id = if let Body::Folder(listing) = inode.body { Some((position, listing)) } else { None };
        let path = self.walk.add(parent, name, id)?;
        let mut layout = Layout::default();
        let mut link = None;
        match inode.body {
            Body::Folder(_) => entry.kind = Kind::Dir,
            Body::Special => entry.kind = Kind::Special,
            Body::Symlink(target) => {
                entry.kind = Kind::Symlink;
                link = Some(target);
            }
            Body::File(_) if self.first_names.contains_key(&position) => {
                entry.kind = Kind::HardLink;
                link = self.first_names.get(&position).cloned();
            }
            Body::File(found) => {
                layout = found;
                self.first_names.insert(position, path.clone());
                entry.size = Some(layout.size);
                if layout.has_holes {
                    entry.method = Method::Sparse;
                }
            }
        }
        self.link_bytes += link.as_ref().map_or(0, Vec::len);
        if self.link_bytes > limits::NAME_BYTES {
            return Err(Limit::NameBytes.into());
        }
        // Only holes can make an image hold this much.
        self.content_bytes = self.content_bytes.saturating_add(layout.size);
        if self.content_bytes > limits::HOLE_BYTES {
            return Err(Limit::HoleBytes.into());
        }
        names::set_raw(&mut entry, &path, link.as_deref(), Separator::Slash);
        self.tree.entries.push(entry);
        self.tree.layouts.push(layout);
        Ok(())
    }

    /// What all kinds of inode have.
    fn describe(&mut self, inode: &Inode) -> Result<Entry> {
        let mut entry = Entry {
            size: Some(0),
            modified: Some(Time(inode.modified.into())),
            method: self.image.superblock.compression.method(),
            ..Entry::default()
        };
        rights::set_mode(&mut entry, inode.mode.into());
        rights::set_owner(&mut entry, Owner { user: self.id(inode.user)?, group: self.id(inode.group)? });
        if inode.has_attributes {
            entry.extras.insert(Extra::Attributes);
        }
        Ok(entry)
    }

    fn id(&mut self, number: u16) -> Result<u32> {
        if let Some(id) = self.ids.get(&number) {
            return Ok(*id);
        }
        let id = Cursor::look_up(self.image, self.image.superblock.ids, number.into(), ID_LEN, self.control)?.u32()?;
        self.ids.insert(number, id);
        Ok(id)
    }
}
