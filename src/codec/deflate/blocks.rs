//! Inflates with `Z_BLOCK`, which stops after each block and tells the bit where it ended.
//!
//! Only zlib's C interface offers that. The calls are sound because the stream is boxed, so it
//! never moves, is initialised before any other call and ended once, and its pointers are set
//! from live slices, with their lengths, just before they are used.
#![allow(unsafe_code)]

use std::ops::Range;

use libz_rs_sys::{
    Z_BLOCK, Z_BUF_ERROR, Z_NO_FLUSH, Z_OK, Z_STREAM_END, inflate, inflateEnd, inflateInit2_, inflateReset2,
    inflateSetDictionary, z_stream, zlibVersion,
};

use crate::codec::decode::Run;
use crate::codec::traits::FrameState;
use crate::model::error::{Cause, Damage, Result};

/// In `data_type`: the unused bits of the input, "in the last block", and "just after a block".
const UNUSED_BITS: i32 = 63;
const LAST_BLOCK: i32 = 64;
const BLOCK_END: i32 = 128;
/// Spare room after the output keeps inflate on its fast path, and shows a result that is too long.
const SLACK: usize = 512;

/// What surrounds the blocks. The values are those by which zlib knows it, with the largest window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrapping {
    None = -15,
    Gzip = 31,
}

#[derive(Clone, Copy)]
pub enum Stop {
    /// And after a gzip header.
    AtEachBlock,
    WhenItMust,
}

/// `None` if it could not be set up.
pub struct Stream(Option<Box<z_stream>>);

// SAFETY: its state belongs to it alone, and its pointers to slices are not used after the call that set them.
unsafe impl Send for Stream {}

impl Default for Stream {
    fn default() -> Self {
        let mut stream = Box::<z_stream>::default();
        // SAFETY: see the module comment.
        let status =
            unsafe { inflateInit2_(&mut *stream, Wrapping::None as i32, zlibVersion(), size_of::<z_stream>() as i32) };
        Self((status == Z_OK).then_some(stream))
    }
}

impl Stream {
    /// `window` is content that the blocks may refer to.
    pub fn restart(&mut self, wrapping: Wrapping, window: &[u8]) -> Result<()> {
        let stream = self.0.as_deref_mut().ok_or(Cause::NoMemory)?;
        // SAFETY: see the module comment.
        let is_ready = unsafe {
            inflateReset2(stream, wrapping as i32) == Z_OK
                && (window.is_empty() || inflateSetDictionary(stream, window.as_ptr(), window.len() as u32) == Z_OK)
        };
        if is_ready { Ok(()) } else { Err(Cause::NoMemory.into()) }
    }

    /// Gives zlib's status, and the bytes that were taken and given.
    fn inflate(&mut self, input: &[u8], output: &mut [u8], flush: i32) -> Option<(i32, usize, usize)> {
        let stream = self.0.as_deref_mut()?;
        let offered = u32::try_from(input.len()).unwrap_or(u32::MAX);
        let room = u32::try_from(output.len()).unwrap_or(u32::MAX);
        stream.next_in = input.as_ptr();
        stream.avail_in = offered;
        stream.next_out = output.as_mut_ptr();
        stream.avail_out = room;
        // SAFETY: see the module comment.
        let status = unsafe { inflate(stream, flush) };
        Some((status, (offered - stream.avail_in) as usize, (room - stream.avail_out) as usize))
    }

    pub fn run(&mut self, input: &[u8], output: &mut [u8], stop: Stop) -> Run {
        let flush = match stop {
            Stop::AtEachBlock => Z_BLOCK,
            Stop::WhenItMust => Z_NO_FLUSH,
        };
        let Some((status, taken, given)) = self.inflate(input, output, flush) else {
            return Run { taken: 0, given: 0, outcome: Err(Cause::NoMemory.into()) };
        };
        let outcome = match status {
            // A block may end within bits that were taken before.
            Z_BUF_ERROR if flush == Z_BLOCK => return self.run(input, output, Stop::WhenItMust),
            Z_OK | Z_BUF_ERROR => Ok(FrameState::GoesOn),
            Z_STREAM_END => Ok(FrameState::Ended),
            _ => Err(Damage::Data.into()),
        };
        Run { taken, given, outcome }
    }

    fn data_type(&self) -> i32 {
        self.0.as_ref().map_or(0, |stream| stream.data_type)
    }

    /// Whether the next byte of input begins a block.
    pub fn is_between_blocks(&self) -> bool {
        self.data_type() == BLOCK_END
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        if let Some(stream) = self.0.as_deref_mut() {
            // SAFETY: see the module comment.
            unsafe { inflateEnd(stream) };
        }
    }
}

/// Checks a chunk by inflating it.
#[derive(Default)]
pub struct Inflater {
    stream: Stream,
    quick: libdeflater::Decompressor,
    output: Vec<u8>,
}

impl Inflater {
    fn make_room(&mut self, len: usize) {
        if self.output.len() < len + SLACK {
            self.output.resize(len + SLACK, 0);
        }
    }

    /// Whether `packed` inflates to exactly `data`.
    pub fn check(&mut self, packed: &[u8], data: &[u8]) -> bool {
        self.make_room(data.len());
        self.quick.deflate_decompress(packed, &mut self.output).is_ok_and(|len| self.output[..len] == *data)
    }

    /// If `packed` inflates to exactly `data`, the bits that its last block takes up.
    pub fn check_blocks(&mut self, packed: &[u8], data: &[u8]) -> Option<Range<usize>> {
        self.make_room(data.len());
        self.stream.restart(Wrapping::None, &[]).ok()?;
        let mut read = 0;
        let mut len = 0;
        let mut start = 0;
        loop {
            let (status, taken, given) = self.stream.inflate(&packed[read..], &mut self.output[len..], Z_BLOCK)?;
            let data_type = self.stream.data_type();
            if status != Z_OK || data_type & BLOCK_END == 0 {
                return None;
            }
            read += taken;
            len += given;
            let end = read * 8 - (data_type & UNUSED_BITS) as usize;
            if data_type & LAST_BLOCK != 0 {
                return (self.output[..len] == *data && end.div_ceil(8) == packed.len()).then_some(start..end);
            }
            start = end;
        }
    }
}
