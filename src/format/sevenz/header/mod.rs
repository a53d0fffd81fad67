//! The header of a 7z, with all that it records, so that what is parsed can be printed again.

mod fields;
mod parse;
mod print;

use std::ops::Range;

pub use parse::{parse, parse_pointer};
pub use print::{print, print_pointer};

use super::coding::Coding;

/// "Property IDs".
pub mod id {
    pub const END: u64 = 0x00;
    pub const HEADER: u64 = 0x01;
    pub const ARCHIVE_PROPERTIES: u64 = 0x02;
    pub const ADDITIONAL_STREAMS: u64 = 0x03;
    pub const MAIN_STREAMS: u64 = 0x04;
    pub const FILES: u64 = 0x05;
    pub const PACK_INFO: u64 = 0x06;
    pub const UNPACK_INFO: u64 = 0x07;
    pub const SUBSTREAMS: u64 = 0x08;
    pub const SIZE: u64 = 0x09;
    pub const CRC: u64 = 0x0a;
    pub const BLOCKS: u64 = 0x0b;
    pub const UNPACKED_SIZES: u64 = 0x0c;
    pub const STREAM_COUNTS: u64 = 0x0d;
    pub const EMPTY_STREAM: u64 = 0x0e;
    pub const EMPTY_FILE: u64 = 0x0f;
    pub const ANTI: u64 = 0x10;
    pub const NAMES: u64 = 0x11;
    pub const CREATED: u64 = 0x12;
    pub const ACCESSED: u64 = 0x13;
    pub const MODIFIED: u64 = 0x14;
    pub const ATTRIBUTES: u64 = 0x15;
    pub const COMMENT: u64 = 0x16;
    pub const ENCODED_HEADER: u64 = 0x17;
    pub const START_POSITION: u64 = 0x18;
    pub const PADDING: u64 = 0x19;
}

/// "Folder": the parts of the byte that begins a coder.
mod coder_flag {
    pub const ID_LEN: u8 = 0x0f;
    pub const IS_COMPLEX: u8 = 0x10;
    pub const HAS_PROPERTIES: u8 = 0x20;
    pub const RESERVED: u8 = 0xc0;
}

#[derive(Default)]
pub struct Header {
    /// "ArchiveProperties". The specification defines none.
    pub properties: Vec<Property>,
    /// "AdditionalStreams": blocks that hold parts of this header.
    pub additional: Vec<Block>,
    pub blocks: Vec<Block>,
    /// Those with content take the blocks' streams in order.
    pub files: Vec<File>,
    /// The properties in "FilesInfo" whose layout the specification does not give.
    pub opaque: Vec<Property>,
}

#[derive(Clone)]
pub struct Property {
    pub id: u64,
    pub data: Vec<u8>,
}

/// What the specification calls a folder: packed bytes, and the tree of coders that turns them into one run of content.
#[derive(Clone, Default)]
pub struct Block {
    pub coders: Vec<Coder>,
    pub bindings: Vec<Binding>,
    /// They lie one after the other.
    pub packed: Vec<Packed>,
    /// Of all the content.
    pub crc: Option<u32>,
    /// How many files share the content.
    pub streams: usize,
}

/// One step of decoding. It has one output, which has the coder's number.
#[derive(Clone)]
pub struct Coder {
    pub id: Box<[u8]>,
    pub properties: Box<[u8]>,
    /// The inputs of a block's coders are numbered through.
    pub inputs: usize,
    pub unpacked: u64,
}

/// An input that another coder feeds.
#[derive(Clone, Copy)]
pub struct Binding {
    pub input: usize,
    pub coder: usize,
}

/// An input that bytes of the archive feed.
#[derive(Clone)]
pub struct Packed {
    pub input: usize,
    /// From the end of the start header.
    pub place: Range<u64>,
    pub crc: Option<u32>,
}

/// The content of one file.
#[derive(Clone, Copy, Default)]
pub struct Stream {
    pub len: u64,
    pub crc: Option<u32>,
}

#[derive(Clone, Copy, Default)]
pub enum Body {
    Stream(Stream),
    EmptyFile,
    #[default]
    Folder,
}

/// Times are in Windows' ticks.
#[derive(Clone, Default)]
pub struct File {
    /// UTF-16 that may be ill-formed. Empty if the file has no name.
    pub name: Box<[u16]>,
    pub body: Body,
    /// An "anti" item, which stands for the deletion of this name.
    pub is_deletion: bool,
    pub created: Option<u64>,
    pub accessed: Option<u64>,
    pub modified: Option<u64>,
    pub start_position: Option<u64>,
    pub attributes: Option<u32>,
}

impl File {
    pub fn stream(&self) -> Option<Stream> {
        match self.body {
            Body::Stream(stream) => Some(stream),
            Body::EmptyFile | Body::Folder => None,
        }
    }
}

impl Coder {
    pub fn new(coding: Coding, properties: &[u8], unpacked: u64) -> Self {
        Self { id: coding.id().into(), properties: properties.into(), inputs: 1, unpacked }
    }

    pub fn coding(&self) -> Coding {
        Coding::of(&self.id)
    }
}

impl Block {
    /// A block of one stream in which each coder feeds the next.
    pub fn chain(coders: Vec<Coder>, place: Range<u64>) -> Self {
        let bindings = (1..coders.len()).map(|input| Binding { input, coder: input - 1 }).collect();
        Self { coders, bindings, packed: vec![Packed { input: 0, place, crc: None }], crc: None, streams: 1 }
    }

    /// The coder that yields the content, being the only one that feeds no other.
    pub fn last_coder(&self) -> usize {
        let is_bound = |coder: &usize| self.bindings.iter().any(|binding| binding.coder == *coder);
        (0..self.coders.len()).find(|coder| !is_bound(coder)).unwrap_or(0)
    }

    pub fn inputs_of(&self, coder: usize) -> Range<usize> {
        let first = self.coders[..coder].iter().map(|coder| coder.inputs).sum();
        first..first + self.coders[coder].inputs
    }

    /// The coder that feeds this input, unless packed bytes do.
    pub fn feeder(&self, input: usize) -> Option<usize> {
        self.bindings.iter().find(|binding| binding.input == input).map(|binding| binding.coder)
    }

    /// The coders that the bulk of the data passes, from the content back to the packed bytes.
    pub fn main_line(&self) -> impl Iterator<Item = &Coder> {
        std::iter::successors(Some(self.last_coder()), |coder| self.feeder(self.inputs_of(*coder).start))
            .map(|coder| &self.coders[coder])
    }

    /// The coder that compresses the bulk of the data.
    pub fn compressor(&self) -> Option<&Coder> {
        self.main_line().find(|coder| coder.coding().compression().is_some())
    }

    pub fn cipher(&self) -> Option<&Coder> {
        self.coders.iter().find(|coder| coder.coding() == Coding::Aes)
    }

    pub fn is_encrypted(&self) -> bool {
        self.cipher().is_some()
    }

    pub fn unpacked(&self) -> u64 {
        self.coders.get(self.last_coder()).map_or(0, |coder| coder.unpacked)
    }

    /// Where all its packed bytes lie, from the end of the start header.
    pub fn place(&self) -> Range<u64> {
        match (self.packed.first(), self.packed.last()) {
            (Some(first), Some(last)) => first.place.start..last.place.end,
            _ => 0..0,
        }
    }

    pub fn packed_len(&self) -> u64 {
        self.place().end - self.place().start
    }

    /// The same block with its packed bytes at another offset.
    pub fn moved_to(&self, offset: u64) -> Self {
        let old = self.place().start;
        let mut moved = self.clone();
        for packed in &mut moved.packed {
            packed.place = packed.place.start - old + offset..packed.place.end - old + offset;
        }
        moved
    }
}
