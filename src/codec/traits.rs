//! What a codec implements: [`Codec`] to be read, and [`Compressor`] too if it can be written.

use std::io::Read;

use super::header::StreamHeader;
use super::level::Level;
use super::lookahead::Lookahead;
use super::position::Position;
use super::scout::Scouting;
use super::sequence::{FrameRules, MAGIC_BYTES};
use crate::model::error::Result;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// What the files of one format are called.
pub struct Names {
    /// The first is the format's name and the extension that it is written with.
    pub extensions: &'static [&'static str],
    /// Another name for `--format`, and the one that the window shows.
    pub label: &'static str,
    #[cfg_attr(not(test), expect(dead_code, reason = "a test holds the desktop entries to these"))]
    pub mime_types: &'static [&'static str],
}

pub struct CodecInfo {
    /// Of a single compressed file.
    pub alone: Names,
    /// Of a compressed tar, where that is a known format.
    pub around_tar: Option<Names>,
    /// What listings call the compression.
    pub method: &'static &'static str,
    /// Those that differ.
    pub levels: &'static [Level],
    pub frames: FrameRules,
}

/// What speaks for a codec, from the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    /// Nothing does, so the stream must decode cleanly to its very end.
    IfAllDecodes,
    /// Its first bytes are possible, so it counts if its start decodes.
    IfStartDecodes,
    /// The codec has no mark, and the file's name claims it.
    Name,
    /// Its first bytes are usual, though too few for a mark.
    Likely,
    /// A mark that other codecs use too.
    SharedMark,
    Mark,
}

/// Compressed bytes, as a decoder draws on them.
pub type Source<'a> = Lookahead<dyn Read + 'a>;

pub trait Codec: Sync {
    fn info(&self) -> &'static CodecInfo;

    /// How sure it is that a stream which begins with `head` is its own. `named` is what the file's name claims.
    fn bid(&self, head: &[u8], named: Option<&dyn Codec>) -> Option<Sign>;

    /// The decoder may use this many threads.
    fn decoder(&self, threads: usize) -> Box<dyn FrameDecoder>;

    /// Whether every cut shows. If not, only the content can show one.
    fn has_end_mark(&self) -> bool {
        true
    }

    /// How many bytes of the first frame [`Self::header`] needs.
    fn header_len(&self) -> usize {
        MAGIC_BYTES
    }

    fn header(&self, _head: &[u8]) -> StreamHeader {
        StreamHeader::default()
    }

    /// `None` for a codec that is only read.
    fn compressor(&self) -> Option<&'static dyn Compressor> {
        None
    }

    /// For the conformance suite: `content` as a stream. A codec that is only read must give one.
    #[cfg(test)]
    fn sample(&self, _content: &[u8]) -> Option<Vec<u8>> {
        None
    }
}

impl PartialEq for dyn Codec + '_ {
    fn eq(&self, other: &Self) -> bool {
        self.info().alone.label == other.info().alone.label
    }
}

/// Decodes one frame after the other. What lies between them is not its concern.
pub trait FrameDecoder: Send {
    /// `source` is at the start of a frame.
    fn begin(&mut self, source: &mut Source) -> Result<()>;

    /// Must get on: a step that neither takes nor gives a byte is only for a change of state.
    fn step(&mut self, source: &mut Source, output: &mut [u8]) -> Step;
}

pub struct Step {
    /// Bytes of output, which count even if the step then failed.
    pub given: usize,
    pub outcome: Result<FrameState>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameState {
    GoesOn,
    Ended,
}

impl FrameState {
    pub fn ended_if(has_ended: bool) -> Self {
        if has_ended { Self::Ended } else { Self::GoesOn }
    }
}

/// Compresses a stream in chunks that do not depend on each other.
pub trait Compressor: Sync {
    /// Larger chunks compress better and share out less evenly.
    fn chunk_len(&self, level: Level) -> usize;

    /// One for each thread.
    fn coder(&self, level: Level) -> Box<dyn ChunkCoder>;

    /// For a compressor whose chunks do depend on each other. It then takes the place of the coders and the framing.
    fn stream_coder(&self, _level: Level, _task: &Task) -> Result<Option<Box<dyn StreamCoder>>> {
        Ok(None)
    }

    /// The same codec, finding repeats from much further back at a cost in time and memory.
    fn with_longer_window(&self) -> Option<&'static dyn Compressor> {
        None
    }

    /// Its form with a longer window, if the stream that begins with `head` has such a window.
    fn as_used_for(&self, _head: &[u8]) -> Option<&'static dyn Compressor> {
        None
    }

    /// What a chunk's thread computes for [`Framing::join`], such as a checksum.
    fn sum(&self, _level: Level, _chunk: &[u8]) -> u32 {
        0
    }

    fn framing(&self, _level: Level) -> Box<dyn Framing> {
        Box::new(NoFraming)
    }

    /// What samples are compressed with, to estimate a size.
    fn packer(&self) -> &'static dyn Packer;

    /// The length of a whole stream whose chunks take `packed` bytes. At [`Level::Store`] that is the content's length.
    fn stream_len(&self, packed: u64, _level: Level, _header: &StreamHeader) -> u64 {
        packed
    }

    /// Whether the header would lose its date.
    fn loses_date(&self, _header: &StreamHeader) -> bool {
        false
    }
}

pub trait ChunkCoder {
    /// Fills `packed`, which is empty, with the compressed form of `chunk`, once that has been decoded and compared.
    /// Counts the chunk as progress.
    fn code(&mut self, chunk: &[u8], position: Position, packed: &mut Vec<u8>, control: &Control) -> Result<()>;
}

pub type Sink<'a> = dyn FnMut(&[u8]) -> Result<()> + 'a;

/// Compresses a whole stream, and decodes and compares it as it goes.
pub trait StreamCoder {
    fn put(&mut self, bytes: &[u8], sink: &mut Sink) -> Result<()>;

    fn finish(&mut self, sink: &mut Sink) -> Result<()>;
}

/// The headers and trailers that make one stream out of chunks that were compressed apart.
pub trait Framing {
    fn header(&self, _header: &StreamHeader) -> Vec<u8> {
        Vec::new()
    }

    /// Fits a compressed chunk that holds `len` bytes to the stream.
    fn join(&mut self, _packed: &mut Vec<u8>, _len: u64, _sum: u32) -> Result<Around> {
        Ok(Around::default())
    }

    fn trailer(&self) -> Vec<u8> {
        Vec::new()
    }
}

/// What goes on either side of a chunk.
#[derive(Default)]
pub struct Around {
    pub before: Vec<u8>,
    pub after: Vec<u8>,
}

pub struct NoFraming;

impl Framing for NoFraming {}

/// A way to compress, as far as an estimate needs to know it.
pub trait Packer: Sync {
    /// Packers of one name give the same sizes.
    fn name(&self) -> &'static str;

    fn profile(&self, level: Level) -> Profile;

    fn meter<'a>(&self, level: Level, control: &'a Control) -> Meter<'a>;
}

/// Gives the compressed length of a sample. Its second argument is the length of what the sample was taken from.
pub type Meter<'a> = Box<dyn FnMut(&[u8], u64) -> Result<usize> + 'a>;

pub struct Profile {
    /// How much is compressed in one go.
    pub chunk_len: u64,
    pub reach: Reach,
    /// A copy that lies no further than this after its original takes next to no room.
    pub window: u64,
    /// For a window that is longer than a sample.
    pub scouting: Option<Scouting>,
    /// How much slower it gets each time that the data behind it doubles.
    pub slowing: f64,
    /// A chunk that would shrink by less than this share is stored, which is quick.
    pub stores_below: Option<f32>,
    /// Files below this size are compressed in another way.
    pub small_files_below: Option<u64>,
}

impl Profile {
    pub fn new(chunk_len: u64, reach: Reach) -> Self {
        Self { chunk_len, reach, window: 0, scouting: None, slowing: 0.0, stores_below: None, small_files_below: None }
    }
}

/// How far back a repeat may lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// No further than in deflate, so small samples tell all.
    Near,
    Far,
}
