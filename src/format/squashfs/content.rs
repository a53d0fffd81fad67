//! The content of a file: its own blocks and holes, and then its part of a fragment block.

use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;

use super::image::{Image, Place};
use super::inode::{Layout, Tail};
use super::metadata::Cursor;
use crate::format::block_cache::{Block, BlockCache};
use crate::format::separate::Contents;
use crate::model::error::{Damage, Error, Result};
use crate::runtime::progress::Control;

/// "Fragment Table": a start, a length, and four unused bytes.
const FRAGMENT_RECORD_LEN: u64 = 16;
/// Neighbouring files share a fragment block, and equal files lead back to an earlier one.
const FRAGMENT_CACHE: usize = 48 << 20;

pub struct Files {
    image: Image,
    /// One for each entry.
    layouts: Vec<Layout>,
    fragments: BlockCache,
}

impl Files {
    pub fn new(image: Image, layouts: Vec<Layout>) -> Self {
        Self { image, layouts, fragments: BlockCache::new(FRAGMENT_CACHE) }
    }

    fn fragment(&self, number: u32, control: &Control) -> Result<Block> {
        self.fragments.get(number.into(), || {
            let table = self.image.superblock.fragments;
            let mut record = Cursor::look_up(&self.image, table, number.into(), FRAGMENT_RECORD_LEN, control)?;
            self.image.content(Place { start: record.u64()?, length_word: record.u32()? }, control)
        })
    }
}

impl Contents for Files {
    fn open(&self, index: usize, control: &Control) -> Result<Box<dyn Read + Send + '_>> {
        let Layout { size, start, lengths, tail, .. } = self.layouts[index];
        Ok(Box::new(File {
            files: self,
            control: control.clone(),
            lengths: Cursor::new(&self.image, lengths, control),
            next_start: start,
            tail,
            left: size,
            block: Block::default(),
            unread: 0..0,
            failure: None,
        }))
    }
}

struct File<'a> {
    files: &'a Files,
    control: Control,
    lengths: Cursor<'a>,
    next_start: u64,
    tail: Option<Tail>,
    /// The bytes that follow those in `block`.
    left: u64,
    block: Block,
    unread: Range<usize>,
    /// It is repeated, so that reading on cannot pass over a block.
    failure: Option<Error>,
}

impl File<'_> {
    fn next_block(&mut self) -> Result<()> {
        let block_len = self.files.image.superblock.block_len;
        let len = self.left.min(block_len as u64) as usize;
        let (block, start) = match self.tail {
            Some(tail) if len < block_len => (self.files.fragment(tail.fragment, &self.control)?, tail.offset as usize),
            _ => (Arc::new(self.own_block(len)?), 0),
        };
        let end = start.checked_add(len).filter(|end| *end <= block.len()).ok_or(Damage::Undersized)?;
        self.block = block;
        self.unread = start..end;
        self.left -= len as u64;
        Ok(())
    }

    fn own_block(&mut self, len: usize) -> Result<Vec<u8>> {
        let place = Place { start: self.next_start, length_word: self.lengths.u32()? };
        self.next_start = place.start.saturating_add(place.stored_len() as u64);
        if place.stored_len() == 0 {
            return self.control.checkpoint().map(|()| vec![0; len]);
        }
        let block = self.files.image.content(place, &self.control)?;
        if block.len() > len { Err(Damage::Outgrown.into()) } else { Ok(block) }
    }
}

impl Read for File<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone().into());
        }
        if self.unread.is_empty() && self.left > 0 {
            self.next_block().inspect_err(|error| self.failure = Some(error.clone()))?;
        }
        let read = (&self.block[self.unread.clone()]).read(buffer)?;
        self.unread.start += read;
        Ok(read)
    }
}
