//! A buffered reader that can show what comes next, and small helpers for readers.

use std::io::{self, BufRead, Read};

use crate::model::error::{Error, Result};

const CAPACITY: usize = 128 << 10;

/// Once its source has failed, it yields what came before and then that error every time.
pub struct Lookahead<R: ?Sized> {
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// The length of an ordinary read. Only [`Self::peek_far`] makes the buffer longer.
    capacity: usize,
    position: u64,
    failure: Option<Error>,
    source: R,
}

impl<R: Read> Lookahead<R> {
    pub fn new(source: R) -> Self {
        Self::with_capacity(CAPACITY, source)
    }

    pub fn with_capacity(capacity: usize, source: R) -> Self {
        Self { source, buffer: vec![0; capacity], start: 0, end: 0, capacity, position: 0, failure: None }
    }
}

impl<R: Read + ?Sized> Lookahead<R> {
    /// The next `len` bytes, or fewer if the source ends or fails before that.
    pub fn peek(&mut self, len: usize) -> &[u8] {
        if self.end - self.start < len {
            self.buffer.copy_within(self.start..self.end, 0);
            self.end -= self.start;
            self.start = 0;
        }
        while self.end - self.start < len && self.failure.is_none() {
            // Asking for little keeps a look at the first bytes cheap.
            let until = if len > 1 { len.max(4096).min(self.capacity) } else { self.capacity };
            match self.source.read(&mut self.buffer[self.end..until]) {
                Ok(0) => break,
                Ok(read) => self.end += read,
                Err(error) => self.failure = Some(error.into()),
            }
        }
        &self.buffer[self.start..self.end.min(self.start + len)]
    }

    /// Like [`Self::peek`], for any length.
    pub fn peek_far(&mut self, len: usize) -> &[u8] {
        while self.end - self.start < len && self.failure.is_none() {
            if self.end == self.buffer.len() {
                self.make_room();
            }
            let until = self.buffer.len().min(self.end + self.capacity);
            match self.source.read(&mut self.buffer[self.end..until]) {
                Ok(0) => break,
                Ok(read) => self.end += read,
                Err(error) => self.failure = Some(error.into()),
            }
        }
        &self.buffer[self.start..self.end.min(self.start + len)]
    }

    /// Bytes are moved only if as many have been read since the last time.
    fn make_room(&mut self) {
        if self.start > self.end / 2 {
            self.buffer.copy_within(self.start..self.end, 0);
            self.end -= self.start;
            self.start = 0;
        } else {
            self.buffer.resize(self.end + self.end / 2 + 1, 0);
        }
    }

    /// How many bytes have been read.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The error that lies ahead, if [`Self::peek`] has met one.
    pub fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }
}

impl<R: Read + ?Sized> BufRead for Lookahead<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.peek(1).is_empty()
            && let Some(failure) = &self.failure
        {
            return Err(failure.clone().into());
        }
        Ok(&self.buffer[self.start..self.end])
    }

    fn consume(&mut self, len: usize) {
        self.start += len;
        self.position += len as u64;
    }
}

impl<R: Read + ?Sized> Read for Lookahead<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.start == self.end && self.failure.is_none() && buffer.len() >= self.capacity {
            let read = self.source.read(buffer).map_err(|error| self.failure.insert(error.into()).clone())?;
            self.position += read as u64;
            return Ok(read);
        }
        read_buffered(self, buffer)
    }
}

/// `Read::read` for a type whose real work is in `BufRead`.
pub fn read_buffered(source: &mut (impl BufRead + ?Sized), buffer: &mut [u8]) -> io::Result<usize> {
    let read = source.fill_buf()?.read(buffer)?;
    source.consume(read);
    Ok(read)
}

/// Fills the buffer unless the source ends first, and says how much it read.
pub fn read_full(source: &mut (impl Read + ?Sized), buffer: &mut [u8]) -> Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match source.read(&mut buffer[filled..])? {
            0 => break,
            read => filled += read,
        }
    }
    Ok(filled)
}

/// Reads to the end, so that the checksum is reached, and says how many bytes there were.
pub fn drain(source: &mut (impl BufRead + ?Sized)) -> Result<u64> {
    let mut total = 0;
    loop {
        match source.fill_buf()?.len() {
            0 => return Ok(total),
            len => {
                source.consume(len);
                total += len as u64;
            }
        }
    }
}
