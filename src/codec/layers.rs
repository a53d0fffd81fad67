//! Finds by content which layers a stream is wrapped in, and stacks their decoders.

use std::io::{BufRead, Read};
use std::sync::{Arc, Mutex};

use super::lz4::Lz4Decoder;
use super::pipe::read_ahead;
use super::sequence::{Setting, Skippable, pass_skippable_frames};
use super::text::{Notation, TextDecoder};
use super::{Codec, Decoder, Lookahead, MAGIC_BYTES, StreamHeader};
use crate::disk::Input;
use crate::model::coverage::{Coverage, Integrity};
use crate::model::error::{Cause, Result};
use crate::runtime::progress::{Control, lock};

/// Bytes that are looked at to recognise a layer.
pub const HEAD: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Text(Notation),
    /// The 4-byte little-endian length that a common .NET idiom puts before gzip.
    Length,
    Codec(Codec),
}

type Stream<'a> = Lookahead<Box<dyn Read + Send + 'a>>;

/// An input with the layers to take off it, outermost first.
#[derive(Clone)]
pub struct Layers {
    pub input: Input,
    layers: Vec<Layer>,
}

/// RFC 1950: deflate, a window of at most 32 KiB, no preset dictionary, and a multiple of 31.
pub fn is_zlib_header(head: &[u8]) -> bool {
    matches!(*head, [a, b, ..] if a & 0x8f == 8 && b & 0x20 == 0 && u16::from_be_bytes([a, b]) % 31 == 0)
}

impl Layers {
    pub fn none(input: &Input) -> Self {
        Self { input: input.clone(), layers: Vec::new() }
    }

    pub fn with(&self, layer: Layer) -> Self {
        Self { input: self.input.clone(), layers: [&self.layers[..], &[layer]].concat() }
    }

    pub fn len(&self) -> usize {
        self.layers.len()
    }

    /// The innermost compression.
    pub fn codec(&self) -> Option<Codec> {
        self.layers.iter().rev().find_map(|layer| if let Layer::Codec(codec) = layer { Some(*codec) } else { None })
    }

    /// Whether the file is the compressed stream and nothing else.
    pub fn is_plain(&self) -> bool {
        self.layers.len() <= 1
    }

    /// Hands the innermost content to `consume`, while one thread reads `source` and another decodes it. The content
    /// counts as checked only if it was read to its end and every frame of every layer had a checksum.
    pub fn read(
        &self,
        source: impl Read + Send,
        threads: usize,
        consume: impl FnOnce(&mut dyn BufRead) -> Result<()>,
    ) -> Result<Coverage> {
        let found = self.nothing_found();
        let is_read_through = read_ahead(source, |packed| {
            read_ahead(self.decode(packed, threads, &found), |content| {
                consume(content).map(|()| matches!(content.fill_buf(), Ok([])))
            })
        })?;
        let mut coverage = lock(&found).clone();
        if !is_read_through {
            coverage.integrity = Integrity::Unchecked;
        }
        Ok(coverage)
    }

    /// What the decoders start from. They take the integrity back at the first frame without a checksum.
    fn nothing_found(&self) -> Arc<Mutex<Coverage>> {
        let integrity = if self.codec().is_some() { Integrity::Checked } else { Integrity::Unchecked };
        Arc::new(Mutex::new(Coverage::new(integrity)))
    }

    fn decode<'a>(&self, source: impl Read + Send + 'a, threads: usize, found: &Arc<Mutex<Coverage>>) -> Stream<'a> {
        let setting = || Setting::Alone(found.clone());
        self.layers.iter().fold(Lookahead::new(Box::new(source)), |mut stream: Stream<'a>, layer| match *layer {
            Layer::Length => {
                let len = stream.peek(4).len();
                stream.consume(len);
                stream
            }
            Layer::Text(notation) => Lookahead::new(Box::new(TextDecoder::new(notation, stream))),
            Layer::Codec(Codec::Lz4) => Lookahead::new(Box::new(Lz4Decoder::new(stream, setting()))),
            Layer::Codec(codec) => Lookahead::new(Box::new(Decoder::new(codec, stream, setting()).on(threads))),
        })
    }

    fn stream(&self, control: &Control, found: &Arc<Mutex<Coverage>>) -> Stream<'static> {
        self.decode(self.input.reader(0..self.input.len(), control), 1, found)
    }

    /// The first bytes of the content. Damage shortens them; reading reports it.
    pub fn head(&self, control: &Control) -> Result<Vec<u8>> {
        first_bytes(self.stream(control, &self.nothing_found()), HEAD)
    }

    /// Like [`Self::head`], after any skippable frames.
    fn first_frame(&self, len: usize, control: &Control) -> Result<Vec<u8>> {
        let mut stream = self.stream(control, &self.nothing_found());
        match pass_skippable_frames(&mut stream) {
            Err(error) if !matches!(error.cause, Cause::Damaged(_)) => Err(error),
            _ => first_bytes(stream, len),
        }
    }

    /// Whether the first `limit` bytes of the content decode, with nothing left over if that is all.
    fn decodes(&self, limit: u64, control: &Control) -> Result<bool> {
        let found = self.nothing_found();
        match super::drain(&mut self.stream(control, &found).take(limit)) {
            Ok(_) => Ok(lock(&found).anomalies.is_empty()),
            Err(error) if matches!(error.cause, Cause::Damaged(_)) => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// The compression that has no magic number, or hides behind text. `named` is what the
    /// extension claims. Raw deflate has no mark at all, so it must decode cleanly to the very end.
    pub fn guess(&self, named: Option<Codec>, control: &Control) -> Result<Option<Self>> {
        let head = self.head(control)?;
        if Skippable::parse(&head).is_some() {
            let codec = Codec::by_magic(&self.first_frame(MAGIC_BYTES, control)?).or(named);
            return Ok(Some(self.with(Layer::Codec(if codec == Some(Codec::Lz4) { Codec::Lz4 } else { Codec::Zstd }))));
        }
        if let Some(codec) = Codec::by_magic(&head) {
            return Ok(Some(self.with(Layer::Codec(codec))));
        }
        if head.get(4..).and_then(Codec::by_magic) == Some(Codec::Gzip) {
            return Ok(Some(self.with(Layer::Length).with(Layer::Codec(Codec::Gzip))));
        }
        let notation = Notation::of(&head).filter(|_| self.layers.is_empty());
        if let Some(notation) = notation
            && let Some(found) = self.with(Layer::Text(notation)).guess(named, control)?
        {
            return Ok(Some(found));
        }
        let [zlib, raw] = [Codec::Zlib, Codec::Deflate].map(|codec| self.with(Layer::Codec(codec)));
        let named_so = matches!(named, Some(Codec::Zlib | Codec::Deflate));
        // `x` followed by a check byte is how nearly every zlib stream begins, and hardly any text.
        let is_usual = matches!(head[..], [0x78, 0x01 | 0x9c | 0xda, ..]);
        if is_zlib_header(&head) && (is_usual || named_so || zlib.decodes(1 << 16, control)?) {
            return Ok(Some(zlib));
        }
        let is_raw = !head.is_empty() && (named == Some(Codec::Deflate) || raw.decodes(u64::MAX, control)?);
        Ok(is_raw.then_some(raw))
    }

    /// What the header of the innermost layer's first frame says, and whether it promises a checksum.
    pub fn describe(&self, control: &Control) -> Result<(StreamHeader, Integrity)> {
        let Some((Layer::Codec(codec), outer)) = self.layers.split_last() else {
            return Ok((StreamHeader::default(), Integrity::Unchecked));
        };
        let outer = Self { input: self.input.clone(), layers: outer.to_vec() };
        let len = if *codec == Codec::Gzip { StreamHeader::GZIP_HEADER_BYTES } else { MAGIC_BYTES };
        let head = outer.first_frame(len, control)?;
        let label = if *codec == Codec::Gzip { StreamHeader::from_gzip(&head) } else { StreamHeader::default() };
        Ok((label, codec.integrity(&head)))
    }
}

fn first_bytes(mut stream: Stream, len: usize) -> Result<Vec<u8>> {
    let head = stream.peek(len).to_vec();
    match stream.failure() {
        Some(error) if !matches!(error.cause, Cause::Damaged(_)) => Err(error.clone()),
        _ => Ok(head),
    }
}
