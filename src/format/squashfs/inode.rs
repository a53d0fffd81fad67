//! "Inode Table": what a file, folder or link is, apart from its name.

use super::image::Image;
use super::metadata::{Cursor, Position};
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

// "Common Inode Header". Devices, pipes and sockets follow, and then each type again in its extended form.
pub const FOLDER: u16 = 1;
pub const FILE: u16 = 2;
const SYMLINK: u16 = 3;
const BLOCK_DEVICE: u16 = 4;
const CHARACTER_DEVICE: u16 = 5;
const PIPE: u16 = 6;
const SOCKET: u16 = 7;
const BASIC_TYPES: u16 = 7;

/// In place of the number of a fragment, or of a set of attributes.
pub const NONE: u32 = u32::MAX;
/// "Directory Inodes": a folder's size counts this many bytes for `.` and `..`, which are not stored.
pub const UNSTORED_BYTES: u32 = 3;

pub struct Inode {
    pub mode: u16,
    /// These two are places in the table of ids.
    pub user: u16,
    pub group: u16,
    pub modified: u32,
    pub has_attributes: bool,
    pub body: Body,
}

pub enum Body {
    Folder(Listing),
    File(Layout),
    Symlink(Vec<u8>),
    Special,
}

/// The names in a folder.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Listing {
    pub start: Position,
    pub len: u32,
}

/// Where the content of a file lies.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub size: u64,
    /// Of the first block. The others follow it.
    pub start: u64,
    /// Of the list of their stored lengths.
    pub lengths: Position,
    /// What does not fill a block may lie in one that it shares.
    pub tail: Option<Tail>,
    pub has_holes: bool,
}

#[derive(Clone, Copy)]
pub struct Tail {
    pub fragment: u32,
    pub offset: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Basic,
    Extended,
}

struct Fields<'a> {
    cursor: Cursor<'a>,
    form: Form,
    attributes: u32,
}

impl Inode {
    pub fn read(image: &Image, position: Position, control: &Control) -> Result<Self> {
        let mut cursor = Cursor::new(image, position, control);
        let (kind, form) = match cursor.u16()? {
            kind @ ..=BASIC_TYPES => (kind, Form::Basic),
            kind => (kind - BASIC_TYPES, Form::Extended),
        };
        let mode = cursor.u16()?;
        let user = cursor.u16()?;
        let group = cursor.u16()?;
        let modified = cursor.u32()?;
        let _number = cursor.u32()?;
        let mut fields = Fields { cursor, form, attributes: NONE };
        let body = match kind {
            FOLDER => Body::Folder(fields.folder(image.superblock.folder_table)?),
            FILE => Body::File(fields.file()?),
            SYMLINK => Body::Symlink(fields.symlink()?),
            BLOCK_DEVICE | CHARACTER_DEVICE | PIPE | SOCKET => Body::Special,
            _ => return Err(Damage::Index.into()),
        };
        Ok(Self { mode, user, group, modified, has_attributes: fields.attributes != NONE, body })
    }
}

impl Fields<'_> {
    fn folder(&mut self, table: u64) -> Result<Listing> {
        let cursor = &mut self.cursor;
        let block;
        let size;
        let offset;
        match self.form {
            Form::Basic => {
                block = cursor.u32()?;
                let _links = cursor.u32()?;
                size = cursor.u16()?.into();
                offset = cursor.u16()?;
            }
            Form::Extended => {
                let _links = cursor.u32()?;
                size = cursor.u32()?;
                block = cursor.u32()?;
                let _parent = cursor.u32()?;
                let _index_count = cursor.u16()?;
                offset = cursor.u16()?;
                self.attributes = cursor.u32()?;
            }
        }
        Ok(Listing {
            start: Position::in_table(table, block.into(), offset),
            len: u32::saturating_sub(size, UNSTORED_BYTES),
        })
    }

    fn file(&mut self) -> Result<Layout> {
        let cursor = &mut self.cursor;
        let mut layout = Layout::default();
        let tail;
        match self.form {
            Form::Basic => {
                layout.start = cursor.u32()?.into();
                tail = Tail { fragment: cursor.u32()?, offset: cursor.u32()? };
                layout.size = cursor.u32()?.into();
            }
            Form::Extended => {
                layout.start = cursor.u64()?;
                layout.size = cursor.u64()?;
                layout.has_holes = cursor.u64()? > 0;
                let _links = cursor.u32()?;
                tail = Tail { fragment: cursor.u32()?, offset: cursor.u32()? };
                self.attributes = cursor.u32()?;
            }
        }
        Ok(Layout { lengths: cursor.position(), tail: (tail.fragment != NONE).then_some(tail), ..layout })
    }

    fn symlink(&mut self) -> Result<Vec<u8>> {
        let _links = self.cursor.u32()?;
        let len = self.cursor.u32()? as usize;
        if len > limits::PATH_BYTES {
            return Err(Limit::PathBytes.into());
        }
        let target = self.cursor.bytes(len)?;
        if self.form == Form::Extended {
            self.attributes = self.cursor.u32()?;
        }
        Ok(target)
    }
}
