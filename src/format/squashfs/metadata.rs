//! Reads the records of a table, which run on from one block into the next.

use super::image::{Image, METADATA_LEN, Metadata};
use super::superblock::Table;
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Position {
    /// Where a block begins in the image.
    pub block: u64,
    /// In its decoded bytes.
    pub offset: usize,
}

impl Position {
    /// `block` counts from the start of the table.
    pub fn in_table(table: u64, block: u64, offset: u16) -> Self {
        Self { block: table.saturating_add(block), offset: offset.into() }
    }
}

pub struct Cursor<'a> {
    image: &'a Image,
    control: Control,
    position: Position,
    /// The block at that position, once it is needed.
    block: Option<Metadata>,
}

impl<'a> Cursor<'a> {
    pub fn new(image: &'a Image, position: Position, control: &Control) -> Self {
        Self { image, control: control.clone(), position, block: None }
    }

    /// "Storing Lookup Tables": at the record with this number, in a table of records of `record_len` bytes.
    pub fn look_up(image: &'a Image, table: Table, number: u64, record_len: u64, control: &Control) -> Result<Self> {
        const POINTER_LEN: usize = 8;
        if number >= table.count {
            return Err(Damage::Index.into());
        }
        let offset = number * record_len;
        let pointer_start = table.start.saturating_add(offset / METADATA_LEN as u64 * POINTER_LEN as u64);
        let pointer = image.bytes(pointer_start, POINTER_LEN, control)?;
        let block = u64::from_le_bytes(pointer.as_chunks().0[0]);
        Ok(Self::new(image, Position { block, offset: (offset % METADATA_LEN as u64) as usize }, control))
    }

    pub fn position(&self) -> Position {
        self.position
    }

    pub fn fill(&mut self, mut buffer: &mut [u8]) -> Result<()> {
        while !buffer.is_empty() {
            let block = match self.block.take() {
                Some(block) => block,
                None => self.image.metadata(self.position.block, &self.control)?,
            };
            let rest = block.bytes().get(self.position.offset..).ok_or(Damage::Index)?;
            let len = rest.len().min(buffer.len());
            buffer[..len].copy_from_slice(&rest[..len]);
            buffer = &mut buffer[len..];
            if len == rest.len() {
                self.position = Position { block: self.position.block + block.stored_len(), offset: 0 };
            } else {
                self.position.offset += len;
                self.block = Some(block);
            }
        }
        Ok(())
    }

    pub fn bytes(&mut self, len: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; len];
        self.fill(&mut bytes).map(|()| bytes)
    }

    fn array<const LEN: usize>(&mut self) -> Result<[u8; LEN]> {
        let mut bytes = [0; LEN];
        self.fill(&mut bytes).map(|()| bytes)
    }

    pub fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn u64(&mut self) -> Result<u64> {
        self.array().map(u64::from_le_bytes)
    }
}
