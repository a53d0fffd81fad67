//! Finds by content which layers a stream is wrapped in, and stacks their decoders.

use std::io::{BufRead, Read};
use std::sync::{Arc, Mutex};

use super::decode::Decoder;
use super::gzip::Gzip;
use super::header::StreamHeader;
use super::lookahead::{Lookahead, drain};
use super::pipe::read_ahead;
use super::registry::{bids, by_mark, is_claimed_by_name};
use super::sequence::{MAGIC_BYTES, Sequence, Setting, Skippable, pass_skippable_frames};
use super::text::{Notation, TextDecoder};
use super::traits::{Codec, Sign};
use crate::disk::Input;
use crate::model::coverage::{Coverage, Integrity};
use crate::model::entry::Method;
use crate::model::error::{Cause, Result};
use crate::runtime::progress::{Control, lock};
use crate::runtime::task::Task;

/// Bytes that are looked at to recognise a layer.
pub const HEAD: usize = 4096;
/// Bytes of content that must decode for [`Sign::IfStartDecodes`].
const START: u64 = 1 << 16;
const BETWEEN_CHECKPOINTS: u64 = 4 << 20;
/// Of [`Layer::Length`].
const LENGTH_BYTES: usize = 4;

#[derive(Clone, Copy)]
pub enum Layer {
    Text(Notation),
    /// The 4-byte little-endian length that a common .NET idiom puts before gzip.
    Length,
    Codec(&'static dyn Codec),
}

type Stream<'a> = Lookahead<Box<dyn Read + Send + 'a>>;

/// An input with the layers to take off it, outermost first.
#[derive(Clone)]
pub struct Layers {
    pub input: Input,
    layers: Vec<Layer>,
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
    pub fn codec(&self) -> Option<&'static dyn Codec> {
        self.layers.iter().rev().find_map(|layer| if let Layer::Codec(codec) = layer { Some(*codec) } else { None })
    }

    /// How the content is kept, as listings show it.
    pub fn method(&self) -> Method {
        self.codec().map_or(Method::Stored, |codec| Method::Named(codec.info().method))
    }

    /// Whether the file is the compressed stream and nothing else.
    pub fn is_plain(&self) -> bool {
        self.layers.len() <= 1
    }

    /// Hands the innermost content to `consume`, while one thread reads the input and another decodes it. The input
    /// counts as progress. The content is checked only if it was read to its end and every frame had a checksum.
    pub fn read(&self, task: &Task, consume: impl FnOnce(&mut dyn BufRead) -> Result<()>) -> Result<Coverage> {
        let source = self.input.reader(0..self.input.len(), &task.control).counted();
        let found = self.nothing_found();
        let is_read_through = read_ahead(source, |packed| {
            read_ahead(self.decode(packed, task.threads, &found), |content| {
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
        let mut stream: Stream<'a> = Lookahead::new(Box::new(source));
        for layer in &self.layers {
            match *layer {
                Layer::Length => {
                    let len = stream.peek(LENGTH_BYTES).len();
                    stream.consume(len);
                }
                Layer::Text(notation) => stream = Lookahead::new(Box::new(TextDecoder::new(notation, stream))),
                Layer::Codec(codec) => {
                    let sequence = Sequence::new(&codec.info().frames, Setting::Alone(found.clone()));
                    stream = Lookahead::new(Box::new(Decoder::with(codec.decoder(threads), sequence, stream)));
                }
            }
        }
        stream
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
        let mut content = self.stream(control, &found).take(limit);
        loop {
            // A few bytes of input may give gigabytes.
            control.checkpoint()?;
            match drain(&mut content.by_ref().take(BETWEEN_CHECKPOINTS)) {
                Ok(BETWEEN_CHECKPOINTS) => {}
                Ok(_) => return Ok(lock(&found).anomalies.is_empty()),
                Err(error) if matches!(error.cause, Cause::Damaged(_)) => return Ok(false),
                Err(error) => return Err(error),
            }
        }
    }

    /// Adds the compression that the content is in, also where that has no mark or hides behind text. `named` is
    /// what the extension claims.
    pub fn guess(&self, named: Option<&'static dyn Codec>, control: &Control) -> Result<Option<Self>> {
        let head = self.head(control)?;
        if let Some(mut codec) = by_mark(&head) {
            if Skippable::parse(&head).is_some() {
                let behind = by_mark(&self.first_frame(MAGIC_BYTES, control)?).or(named);
                codec = behind.filter(|behind| behind.info().frames.has_skippable_frames).unwrap_or(codec);
            }
            return Ok(Some(self.with(Layer::Codec(codec))));
        }
        // Brotli keeps a gzip file as it is, behind a header of that length.
        let is_gzip_behind = head.get(LENGTH_BYTES..).is_some_and(|rest| Gzip.bid(rest, None).is_some());
        if is_gzip_behind && !is_claimed_by_name(&head, named) {
            return Ok(Some(self.with(Layer::Length).with(Layer::Codec(&Gzip))));
        }
        if self.layers.is_empty()
            && let Some(notation) = Notation::of(&head)
            && let Some(found) = self.with(Layer::Text(notation)).guess(named, control)?
        {
            return Ok(Some(found));
        }
        for (codec, sign) in bids(&head, named) {
            let layers = self.with(Layer::Codec(codec));
            let is_right = match sign {
                Sign::IfAllDecodes => layers.decodes(u64::MAX, control)?,
                Sign::IfStartDecodes => layers.decodes(START, control)?,
                Sign::Name | Sign::Likely | Sign::SharedMark | Sign::Mark => true,
            };
            if is_right {
                return Ok(Some(layers));
            }
        }
        Ok(None)
    }

    /// What the header of the innermost layer's first frame says, and whether it promises a checksum.
    pub fn describe(&self, control: &Control) -> Result<(StreamHeader, Integrity)> {
        let Some((Layer::Codec(codec), outer)) = self.layers.split_last() else {
            return Ok((StreamHeader::default(), Integrity::Unchecked));
        };
        let outer = Self { input: self.input.clone(), layers: outer.to_vec() };
        let head = outer.first_frame(codec.header_len(), control)?;
        Ok((codec.header(&head), (codec.info().frames.integrity)(&head)))
    }
}

fn first_bytes(mut stream: Stream, len: usize) -> Result<Vec<u8>> {
    let head = stream.peek(len).to_vec();
    match stream.failure() {
        Some(error) if !matches!(error.cause, Cause::Damaged(_)) => Err(error.clone()),
        _ => Ok(head),
    }
}
