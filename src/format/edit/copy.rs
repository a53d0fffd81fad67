//! Copies stretches of the old file to the new one. Neighbours are joined, so that small entries cost little.

use std::ops::Range;

use crate::codec::deflate::CHUNK;
use crate::disk::{Input, Output};
use crate::model::error::{Cause, Result};
use crate::runtime::progress::Control;

pub struct Copier<'a> {
    input: &'a Input,
    control: &'a Control,
    waiting: Range<u64>,
    copied: u64,
}

impl<'a> Copier<'a> {
    pub fn new(input: &'a Input, control: &'a Control) -> Self {
        Self { input, control, waiting: 0..0, copied: 0 }
    }

    pub fn control(&self) -> &'a Control {
        self.control
    }

    /// The bytes that have been counted as progress.
    pub fn copied(&self) -> u64 {
        self.copied
    }

    /// Where in the new file the next bytes will lie.
    pub fn position(&self, output: &Output) -> u64 {
        output.len() + (self.waiting.end - self.waiting.start)
    }

    /// Call [`Self::flush`] before anything else is written.
    pub fn copy(&mut self, range: Range<u64>, output: &mut Output) -> Result<()> {
        if range.start != self.waiting.end {
            self.flush(output)?;
            self.waiting.start = range.start;
        }
        self.waiting.end = range.end;
        Ok(())
    }

    /// Each chunk is read back and compared, since an encrypted entry can be checked in no other way.
    pub fn flush(&mut self, output: &mut Output) -> Result<()> {
        while !self.waiting.is_empty() {
            let len = (self.waiting.end - self.waiting.start).min(CHUNK as u64);
            let mut bytes = vec![0; len as usize];
            self.input.read_exact_at(&mut bytes, self.waiting.start, self.control)?;
            let at = output.len();
            output.append(&bytes)?;
            if output.written()?.bytes(at, bytes.len(), self.control)? != bytes {
                return Err(Cause::Unverified.into());
            }
            self.waiting.start += len;
            self.copied += len;
            self.control.advance(len);
        }
        Ok(())
    }
}
