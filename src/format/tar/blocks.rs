//! The bytes of a tar, with a look at the next block and a quick way past content.

use std::io::{self, BufRead, BufReader, Read};

use super::header::BLOCK;
use crate::codec::{drain, read_buffered, read_full};
use crate::disk::InputReader;
use crate::model::error::{Damage, Result};

pub trait Skip: BufRead {
    /// Fails if fewer than `len` bytes are left.
    fn skip(&mut self, len: u64) -> Result<()>;
}

/// A tar that is being decompressed.
impl Skip for &mut dyn BufRead {
    fn skip(&mut self, len: u64) -> Result<()> {
        if drain(&mut Read::take(self, len))? == len { Ok(()) } else { Err(Damage::CutShort.into()) }
    }
}

impl Skip for BufReader<InputReader> {
    fn skip(&mut self, len: u64) -> Result<()> {
        // Reading the last byte shows that it is there.
        if let Some(before) = len.checked_sub(1) {
            self.seek_relative(before.try_into().map_err(|_| Damage::CutShort)?)?;
            self.read_exact(&mut [0])?;
        }
        Ok(())
    }
}

pub struct Blocks<'a> {
    source: &'a mut dyn Skip,
    /// Taken from the source by [`Self::peek`], and not yet consumed.
    ahead: Vec<u8>,
    position: u64,
}

impl<'a> Blocks<'a> {
    pub fn new(source: &'a mut dyn Skip) -> Self {
        Self { source, ahead: Vec::new(), position: 0 }
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// The next block, or what there is of it.
    pub fn peek(&mut self) -> Result<&[u8]> {
        let mut block = [0; BLOCK];
        let len = read_full(self.source, &mut block[self.ahead.len()..])?;
        self.ahead.extend_from_slice(&block[self.ahead.len()..][..len]);
        Ok(&self.ahead)
    }

    pub fn next_block(&mut self) -> Result<[u8; BLOCK]> {
        let mut block = [0; BLOCK];
        self.read_exact(&mut block)?;
        Ok(block)
    }

    pub fn skip_to(&mut self, position: u64) -> Result<()> {
        let len = position.saturating_sub(self.position);
        let buffered = len.min(self.ahead.len() as u64);
        self.ahead.drain(..buffered as usize);
        self.position += len;
        self.source.skip(len - buffered)
    }
}

impl BufRead for Blocks<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.ahead.is_empty() { self.source.fill_buf() } else { Ok(&self.ahead) }
    }

    fn consume(&mut self, len: usize) {
        if self.ahead.is_empty() {
            self.source.consume(len);
        } else {
            self.ahead.drain(..len);
        }
        self.position += len as u64;
    }
}

impl Read for Blocks<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
