//! LZ4 frames. `lz4_flex` takes a cut between two blocks for the end, so the cut is caught here.

use std::io::{self, BufRead, Read};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use lz4_flex::frame::FrameDecoder;

use super::decode::follows;
use super::{Codec, Lookahead};
use crate::model::error::Damage;

/// The first format has no end mark: it stops where the file does.
const LEGACY: [u8; 4] = [0x02, 0x21, 0x4c, 0x18];

struct Frame<R> {
    source: Lookahead<R>,
    has_end_mark: bool,
}

impl<R: Read> Read for Frame<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_end_mark && !buffer.is_empty() && self.source.fill_buf()?.is_empty() {
            return Err(Damage::CutShort.into());
        }
        self.source.read(buffer)
    }
}

pub struct Lz4Decoder<R: Read> {
    frame: Option<FrameDecoder<Frame<R>>>,
    stray: Arc<AtomicBool>,
}

fn frame<R: Read>(mut source: Lookahead<R>) -> FrameDecoder<Frame<R>> {
    FrameDecoder::new(Frame { has_end_mark: source.peek(4) != LEGACY, source })
}

impl<R: Read> Lz4Decoder<R> {
    pub fn new(source: Lookahead<R>, stray: Arc<AtomicBool>) -> Self {
        Self { frame: Some(frame(source)), stray }
    }
}

impl<R: Read> Read for Lz4Decoder<R> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = self.frame.as_mut().filter(|_| !output.is_empty()) {
            if let read @ 1.. = decoder.read(output)? {
                return Ok(read);
            }
            if let Some(mut source) = self.frame.take().map(|decoder| decoder.into_inner().source) {
                // Skippable frames begin like zstd's.
                while let &[0x50..=0x5f, 0x2a, 0x4d, 0x18, a, b, c, d] = source.peek(8) {
                    super::drain(&mut (&mut source).take(8 + u64::from(u32::from_le_bytes([a, b, c, d]))))?;
                }
                self.frame = follows(Codec::Lz4, &mut source, &self.stray)?.then(|| frame(source));
            }
        }
        Ok(0)
    }
}
