//! Checks a chunk by inflating it, if need be with `Z_BLOCK`, which stops after each block and tells
//! the bit where it ended.
//!
//! Only zlib's C interface offers that. The calls are sound because the stream is boxed, so it
//! never moves, is initialised before any other call and ended once, and its pointers are set
//! from live slices, with their lengths, just before they are used.
#![allow(unsafe_code)]

use std::ops::Range;

use libz_rs_sys::{Z_BLOCK, Z_OK, inflate, inflateEnd, inflateInit2_, inflateReset, z_stream, zlibVersion};

/// In `data_type`: the unused bits of the input, "in the last block", and "just after a block".
const UNUSED_BITS: i32 = 63;
const LAST_BLOCK: i32 = 64;
const BLOCK_END: i32 = 128;
/// Spare room after the output keeps inflate on its fast path, and shows a result that is too long.
const SLACK: usize = 512;

pub struct Inflater {
    /// `None` if it could not be set up.
    stream: Option<Box<z_stream>>,
    quick: libdeflater::Decompressor,
    output: Vec<u8>,
}

impl Default for Inflater {
    fn default() -> Self {
        let mut stream = Box::<z_stream>::default();
        // SAFETY: see the module comment. A negative window size means raw deflate.
        let status = unsafe { inflateInit2_(&mut *stream, -15, zlibVersion(), size_of::<z_stream>() as i32) };
        Self { stream: (status == Z_OK).then_some(stream), quick: Default::default(), output: Vec::new() }
    }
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
        let stream = self.stream.as_deref_mut()?;
        // SAFETY: see the module comment.
        unsafe { inflateReset(stream) };
        stream.next_in = packed.as_ptr();
        stream.avail_in = packed.len().try_into().ok()?;
        stream.next_out = self.output.as_mut_ptr();
        stream.avail_out = self.output.len().try_into().ok()?;
        let mut start = 0;
        loop {
            // SAFETY: see the module comment.
            if unsafe { inflate(stream, Z_BLOCK) } != Z_OK || stream.data_type & BLOCK_END == 0 {
                return None;
            }
            let end = (packed.len() - stream.avail_in as usize) * 8 - (stream.data_type & UNUSED_BITS) as usize;
            if stream.data_type & LAST_BLOCK != 0 {
                let inflated = &self.output[..self.output.len() - stream.avail_out as usize];
                return (inflated == data && end.div_ceil(8) == packed.len()).then_some(start..end);
            }
            start = end;
        }
    }
}

impl Drop for Inflater {
    fn drop(&mut self) {
        if let Some(stream) = self.stream.as_deref_mut() {
            // SAFETY: see the module comment.
            unsafe { inflateEnd(stream) };
        }
    }
}
