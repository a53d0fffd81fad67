//! Compresses one long stream on all cores.
//!
//! The stream is cut into chunks at places that do not depend on the number of threads, and so neither does the
//! result. Each chunk is compressed, then decompressed and compared with the input, before it is
//! passed on in order.

use std::io::{BufRead, Read, Write};

use super::deflate::{self, Position};
use super::header::StreamHeader;
use super::level::Level;
use super::lookahead::{Lookahead, read_full};
use super::traits::{Around, ChunkCoder, Compressor, Meter, NoFraming};
use crate::model::error::{Cause, Result};
use crate::runtime::parallel::{Buffers, Shape, Submit, pipeline};
use crate::runtime::process::installed_memory;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// Slow codecs take a chunk in slices of this size, and report progress and notice a cancel between them.
pub const SLICE: usize = 64 << 10;
/// The chunks in flight may take this much, which caps the threads at the largest chunk sizes.
const MEMORY: u64 = 768 << 20;
/// Nor more than this part of the computer's memory. An LZMA2 thread takes up to eight times its chunk, which makes half.
const MEMORY_DIVISOR: u64 = 16;

/// Counts bytes that have been compressed, and notices a cancel.
pub fn tick(control: &Control, bytes: usize) -> Result<()> {
    control.advance(bytes as u64);
    control.checkpoint()
}

/// Fails unless `decoder` gives exactly `expected`.
pub fn verify(decoder: impl Read, mut expected: &[u8], control: &Control) -> Result<()> {
    let mut decoded = Lookahead::new(decoder);
    loop {
        control.checkpoint()?;
        let bytes = decoded.fill_buf().map_err(|_| Cause::Unverified)?;
        match (bytes.len(), expected.strip_prefix(bytes)) {
            (0, Some([])) => return Ok(()),
            (len @ 1.., Some(rest)) => {
                expected = rest;
                decoded.consume(len);
            }
            _ => return Err(Cause::Unverified.into()),
        }
    }
}

/// Measures each sample as one chunk.
pub fn meter(mut coder: Box<dyn ChunkCoder>, control: &Control) -> Meter<'_> {
    let mut packed = Vec::new();
    Box::new(move |sample, _| {
        packed.clear();
        coder.code(sample, Position::Last, &mut packed, control)?;
        Ok(packed.len())
    })
}

struct Chunk {
    data: Vec<u8>,
    position: Position,
}

struct Coded {
    packed: Vec<u8>,
    len: u64,
    sum: u32,
}

/// Where the producer of a stream writes it.
pub struct Chunks<'a> {
    submit: &'a Submit<Chunk, Coded>,
    buffers: &'a Buffers,
    buffer: Vec<u8>,
    filled: usize,
}

impl Chunks<'_> {
    /// A full chunk waits for one more byte, which shows that it is not the last.
    fn send(&mut self, position: Position) -> Result<()> {
        let next = if position == Position::Inner { self.buffers.take(self.buffer.len()) } else { Vec::new() };
        let mut data = std::mem::replace(&mut self.buffer, next);
        data.truncate(std::mem::take(&mut self.filled));
        self.submit.send(Chunk { data, position })
    }

    /// Ends the chunk early if the next `len` bytes would not fit in it, but would in a new one.
    pub fn keep_together(&mut self, len: u64) -> Result<()> {
        let room = self.buffer.len() as u64;
        if len <= room && self.filled as u64 + len > room { self.send(Position::Inner) } else { Ok(()) }
    }

    pub fn put(&mut self, mut bytes: &[u8]) -> Result<()> {
        while !bytes.is_empty() {
            if self.filled == self.buffer.len() {
                self.send(Position::Inner)?;
            }
            self.filled += bytes.read(&mut self.buffer[self.filled..])?;
        }
        Ok(())
    }

    /// Reads `source` to its end, straight into the chunks, and says how long it was.
    pub fn copy(&mut self, source: &mut dyn Read) -> Result<u64> {
        let mut total = 0;
        loop {
            let read = read_full(source, &mut self.buffer[self.filled..])?;
            self.filled += read;
            total += read as u64;
            let mut next = [0];
            if self.filled < self.buffer.len() || read_full(source, &mut next)? == 0 {
                return Ok(total);
            }
            self.put(&next)?;
            total += 1;
        }
    }
}

impl Write for Chunks<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        Ok(self.put(bytes).map(|()| bytes.len())?)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Passes what `produce` writes to `sink`, compressed if there is a compressor. Returns its length before that.
pub fn compress(
    compressor: Option<&dyn Compressor>,
    level: Level,
    header: &StreamHeader,
    task: &Task,
    produce: impl FnOnce(&mut Chunks) -> Result<()> + Send,
    sink: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<u64> {
    match compressor.map(|compressor| compressor.stream_coder(level, task)).transpose()?.flatten() {
        Some(mut coder) => {
            let len = in_chunks(None, level, header, task, produce, &mut |bytes| coder.put(bytes, sink))?;
            coder.finish(sink)?;
            Ok(len)
        }
        None => in_chunks(compressor, level, header, task, produce, sink),
    }
}

fn most_threads(chunk_len: usize, installed_memory: Option<u64>) -> usize {
    let for_chunks = installed_memory.map_or(MEMORY, |installed| MEMORY.min(installed / MEMORY_DIVISOR));
    (for_chunks as usize / chunk_len).max(1)
}

pub(super) fn shape(chunk_len: usize, task: &Task) -> Shape {
    let threads = task.threads.min(most_threads(chunk_len, installed_memory()));
    Shape { threads, depth: if chunk_len > deflate::CHUNK { threads } else { 3 * threads } }
}

fn in_chunks(
    compressor: Option<&dyn Compressor>,
    level: Level,
    header: &StreamHeader,
    task: &Task,
    produce: impl FnOnce(&mut Chunks) -> Result<()> + Send,
    sink: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<u64> {
    let chunk_len = compressor.map_or(deflate::CHUNK, |compressor| compressor.chunk_len(level));
    let inputs = &Buffers::default();
    let outputs = &Buffers::default();
    let mut framing = match compressor {
        Some(compressor) => compressor.framing(level),
        None => Box::new(NoFraming),
    };
    let mut total = 0;
    sink(&framing.header(header))?;
    let producer = |submit: &Submit<Chunk, Coded>| {
        let mut chunks = Chunks { submit, buffers: inputs, buffer: inputs.take(chunk_len), filled: 0 };
        produce(&mut chunks)?;
        chunks.send(Position::Last)
    };
    let worker = || {
        let mut coding = compressor.map(|compressor| (compressor, compressor.coder(level)));
        move |Chunk { data, position }| {
            let len = data.len() as u64;
            let Some((compressor, coder)) = &mut coding else {
                task.control.advance(len);
                return Ok(Coded { packed: data, len, sum: 0 });
            };
            let mut packed = outputs.take(0);
            packed.clear();
            coder.code(&data, position, &mut packed, &task.control)?;
            let sum = compressor.sum(level, &data);
            inputs.give(data);
            Ok(Coded { packed, len, sum })
        }
    };
    pipeline(shape(chunk_len, task), producer, worker, |Coded { mut packed, len, sum }| {
        total += len;
        let Around { before, after } = framing.join(&mut packed, len, sum)?;
        sink(&before)?;
        sink(&packed)?;
        sink(&after)?;
        let spares = if compressor.is_some() { outputs } else { inputs };
        spares.give(packed);
        Ok(())
    })?;
    sink(&framing.trailer())?;
    Ok(total)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::prose;

    #[test]
    fn a_computer_with_less_memory_runs_fewer_threads_on_large_chunks() {
        let threads = |gibibytes: u64| most_threads(96 << 20, Some(gibibytes << 30));
        assert_eq!([1, 4, 8, 16, 256].map(threads), [1, 2, 5, 8, 8]);
        assert_eq!(most_threads(96 << 20, None), 8);
        assert!(installed_memory().is_some_and(|bytes| (1 << 28..1 << 46).contains(&bytes)));
    }

    #[test]
    fn a_chunk_that_decodes_to_something_else_is_caught() {
        let data = prose(1, 5000);
        let control = Control::default();
        assert_eq!(verify(&data[..], &data, &control), Ok(()));
        for other in [&prose(2, 5000)[..], &data[..4999], &[&data[..], b"!"].concat()] {
            assert_eq!(verify(&data[..], other, &control), Err(Cause::Unverified.into()));
        }
    }
}
