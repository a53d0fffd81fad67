//! Inflates the chunks of one stream side by side, where they do not refer to each other.
//!
//! Packhorse and `pigz -i` end each chunk with an empty stored block, whose last four bytes serve as a mark. Nothing
//! in a stream promises that, so every stream starts in zlib-rs, one block after the other. Once that has ended a block
//! just after a mark, the bytes from each mark to the next are inflated apart, by libdeflate. A chunk counts if
//!
//! - the one before it counted, so it begins where a block does;
//! - it inflates, so it refers to nothing before itself; and
//! - a last block that is added to it is read as such, so it ends where a block does, and not the stream.
//!
//! At the first chunk that does not count, zlib-rs takes over again. So only zlib-rs ends a stream or reports damage.

use std::io::BufRead;
use std::sync::Arc;

use memchr::memmem::Finder;

use super::blocks::{Stop, Stream, Wrapping};
use super::{CHUNK, Position, STORED_HEADER, join_crc, store};
use crate::codec::decode::{Engine, Run, feed};
use crate::codec::lookahead::read_full;
use crate::codec::traits::{FrameDecoder, FrameState, Source, Step};
use crate::model::error::{Cause, Damage, Result};
use crate::runtime::ahead::Ahead;
use crate::runtime::parallel::Buffers;

/// The length of an empty stored block, and its complement (RFC 1951, 3.2.4).
const MARK: [u8; 4] = [0, 0, 0xff, 0xff];
/// How far back deflate may refer. A chunk that holds less is not worth a thread either.
const WINDOW: usize = 32 << 10;
/// A mark any nearer than this is passed over.
const SHORTEST_PACKED: usize = 512;
/// A stored chunk has no mark and goes with the next, so there is room for more than one.
const LONGEST_PACKED: usize = 3 * CHUNK;
const LONGEST: usize = 4 * CHUNK;
/// The bytes that are read at a time in search of a mark.
const SEARCHED: usize = 64 << 10;
/// After each failure in a row, marks are passed over for twice as many bytes, between these bounds.
const SHORTEST_PAUSE: usize = 32 << 10;
const LONGEST_PAUSE: usize = 16 << 20;

/// Random bytes for the added block, which no stream can know beforehand.
type Seal = [u8; 16];

struct Chunk {
    packed_len: usize,
    buffer: Vec<u8>,
    len: usize,
    crc: u32,
}

enum State {
    GzipHeader,
    InTurn,
    /// `next` is where the first chunk begins that is not under way, unless no mark ends it.
    SideBySide {
        next: Option<u64>,
        counted: usize,
    },
}

pub struct Decoder {
    wrapping: Wrapping,
    state: State,
    in_turn: InTurn,
    ahead: Ahead<Chunk>,
    buffers: Arc<Buffers>,
    /// The last chunk that counted, and how much of it has been passed on.
    current: Option<Chunk>,
    given: usize,
    /// For gzip's trailer.
    crc: u32,
    len: u32,
}

impl Decoder {
    pub fn new(wrapping: Wrapping, threads: usize) -> Self {
        Self {
            wrapping,
            state: State::InTurn,
            in_turn: InTurn {
                stream: Stream::default(),
                finder: Finder::new(&MARK),
                passed: 0,
                mark_end: None,
                pause: 0,
            },
            ahead: Ahead::new(threads),
            buffers: Arc::default(),
            current: None,
            given: 0,
            crc: 0,
            len: 0,
        }
    }

    fn step_in_turn(&mut self, source: &mut Source, output: &mut [u8]) -> Step {
        let Step { given, mut outcome } = feed(&mut self.in_turn, source, output);
        if self.wrapping == Wrapping::Gzip {
            let mut crc = crc32fast::Hasher::new_with_initial(self.crc);
            crc.update(&output[..given]);
            self.crc = crc.finalize();
            self.len = self.len.wrapping_add(given as u32);
            if outcome == Ok(FrameState::Ended) {
                outcome = self.check_trailer(source).and(outcome);
            }
        }
        if self.in_turn.mark_end.take_if(|end| *end == 0).is_some() {
            if outcome == Ok(FrameState::GoesOn) && self.in_turn.stream.is_between_blocks() {
                self.state = State::SideBySide { next: Some(source.position()), counted: 0 };
            } else {
                self.in_turn.pause();
            }
        }
        Step { given, outcome }
    }

    /// RFC 1952, 2.3.1.
    fn check_trailer(&self, source: &mut Source) -> Result<()> {
        for expected in [self.crc, self.len] {
            let mut found = [0; 4];
            if read_full(source, &mut found)? < found.len() {
                return Err(Damage::CutShort.into());
            }
            if found != expected.to_le_bytes() {
                return Err(Damage::Checksum.into());
            }
        }
        Ok(())
    }

    /// Gives where the chunk after it begins.
    fn begin_chunk(&mut self, source: &mut Source, start: u64) -> Option<u64> {
        let offset = (start - source.position()) as usize;
        let bytes = up_to_mark(source, offset, &self.in_turn.finder)?;
        let mut packed = Vec::with_capacity(bytes.len() + STORED_HEADER + size_of::<Seal>());
        packed.extend_from_slice(bytes);
        let buffers = self.buffers.clone();
        let wrapping = self.wrapping;
        self.ahead.begin(start, move || inflate(packed, buffers.take(LONGEST), wrapping));
        Some(start + bytes.len() as u64)
    }

    fn next_chunk(&mut self, source: &mut Source, mut next: Option<u64>, counted: usize) -> Result<()> {
        // The work that a failure can waste is kept within that which has paid.
        while let Some(start) = next.filter(|_| self.ahead.len() <= counted && self.ahead.has_room()) {
            next = self.begin_chunk(source, start);
        }
        let Some(Ok(chunk)) = self.ahead.take(source.position()) else { return self.go_on_in_turn() };
        source.consume(chunk.packed_len);
        self.crc = join_crc(self.crc, chunk.crc, chunk.len as u64);
        self.len = self.len.wrapping_add(chunk.len as u32);
        if let Some(before) = self.current.replace(chunk) {
            self.buffers.give(before.buffer);
            self.in_turn.pause = 0;
        }
        self.given = 0;
        self.state = State::SideBySide { next, counted: counted + 1 };
        Ok(())
    }

    fn go_on_in_turn(&mut self) -> Result<()> {
        self.ahead.forget_all();
        self.in_turn.pause();
        self.state = State::InTurn;
        if let Some(last) = self.current.take() {
            self.in_turn.stream.restart(Wrapping::None, &last.buffer[last.len - WINDOW..last.len])?;
            self.buffers.give(last.buffer);
        }
        Ok(())
    }
}

impl FrameDecoder for Decoder {
    fn begin(&mut self, _: &mut Source) -> Result<()> {
        self.crc = 0;
        self.len = 0;
        self.in_turn.mark_end = None;
        self.state = if self.wrapping == Wrapping::Gzip { State::GzipHeader } else { State::InTurn };
        self.in_turn.stream.restart(self.wrapping, &[])
    }

    fn step(&mut self, source: &mut Source, output: &mut [u8]) -> Step {
        if let Some(chunk) = self.current.as_ref().filter(|chunk| self.given < chunk.len) {
            let given = output.len().min(chunk.len - self.given);
            output[..given].copy_from_slice(&chunk.buffer[self.given..][..given]);
            self.given += given;
            return Step { given, outcome: Ok(FrameState::GoesOn) };
        }
        match self.state {
            State::GzipHeader => {
                let stream = &mut self.in_turn.stream;
                let mut step = feed(&mut Header(stream), source, output);
                if step.outcome.is_ok() && stream.is_between_blocks() {
                    self.state = State::InTurn;
                    step.outcome = stream.restart(Wrapping::None, &[]).and(step.outcome);
                }
                step
            }
            State::InTurn => self.step_in_turn(source, output),
            State::SideBySide { next, counted } => {
                Step { given: 0, outcome: self.next_chunk(source, next, counted).map(|()| FrameState::GoesOn) }
            }
        }
    }
}

/// Reads a gzip header, and stops before the first block.
struct Header<'a>(&'a mut Stream);

impl Engine for Header<'_> {
    fn run(&mut self, input: &[u8], output: &mut [u8]) -> Run {
        self.0.run(input, output, Stop::AtEachBlock)
    }
}

/// Inflates one block after the other, and stops at a mark. Places count from the next byte of input.
struct InTurn {
    stream: Stream,
    finder: Finder<'static>,
    /// The bytes in which no mark is looked for.
    passed: usize,
    mark_end: Option<usize>,
    pause: usize,
}

impl InTurn {
    fn pause(&mut self) {
        self.pause = (2 * self.pause).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
        self.passed = self.pause;
    }
}

impl Engine for InTurn {
    fn run(&mut self, input: &[u8], output: &mut [u8]) -> Run {
        if self.mark_end.is_none() && self.passed < input.len() {
            self.mark_end = self.finder.find(&input[self.passed..]).map(|at| self.passed + at + MARK.len());
            // A mark may be partly still to come.
            self.passed = self.mark_end.unwrap_or(input.len().saturating_sub(MARK.len() - 1));
        }
        let run = match self.mark_end {
            Some(end) => self.stream.run(&input[..end], output, Stop::AtEachBlock),
            None => self.stream.run(input, output, Stop::WhenItMust),
        };
        self.passed = self.passed.saturating_sub(run.taken);
        self.mark_end = self.mark_end.map(|end| end - run.taken);
        run
    }
}

/// The bytes from `offset` to the end of the next mark.
fn up_to_mark<'a>(source: &'a mut Source, offset: usize, finder: &Finder) -> Option<&'a [u8]> {
    let mut from = offset + SHORTEST_PACKED;
    while from < offset + LONGEST_PACKED {
        let bytes = source.peek_far(from + SEARCHED).get(from..)?;
        match finder.find(bytes) {
            Some(at) => return Some(&source.peek_far(from + at + MARK.len())[offset..]),
            None if bytes.len() < SEARCHED => break,
            None => from += SEARCHED - (MARK.len() - 1),
        }
    }
    None
}

/// Fails unless `packed` is whole blocks that need nothing before them and do not end the stream.
fn inflate(mut packed: Vec<u8>, mut buffer: Vec<u8>, wrapping: Wrapping) -> Result<Chunk> {
    let packed_len = packed.len();
    let mut seal = Seal::default();
    getrandom::fill(&mut seal).map_err(|_| Cause::Unverified)?;
    store(&seal, Position::Last, &mut packed);
    let len = libdeflater::Decompressor::new().deflate_decompress(&packed, &mut buffer).map_err(|_| Damage::Data)?;
    let content = buffer[..len].strip_suffix(&seal).ok_or(Damage::Data)?;
    // A last stored block that began in the chunk would give the seal too, but with the added header before it.
    if content.len() < WINDOW || content.ends_with(&packed[packed_len..][..STORED_HEADER]) {
        return Err(Damage::Data.into());
    }
    // Without a wrapping, the checksum is the container's affair.
    let crc = if wrapping == Wrapping::Gzip { libdeflater::crc32(content) } else { 0 };
    Ok(Chunk { packed_len, len: content.len(), buffer, crc })
}

#[cfg(test)]
mod tests;
