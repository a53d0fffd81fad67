//! Zstandard as one frame with a long window, like `zstd --long=27`, for data that repeats from far apart.
//!
//! libzstd shares the work among threads of its own, in jobs whose bounds do not depend on their number. What it gives
//! is decoded at once, and compared with what went in.

use std::collections::VecDeque;

use zstd::stream::raw::{self, CParameter, Operation, OutBuffer};

use super::{Zstd, number};
use crate::codec::level::Level;
use crate::codec::scout::Scouting;
use crate::codec::traits::{ChunkCoder, Compressor, Meter, Packer, Profile, Reach, Sink, StreamCoder};
use crate::model::error::{Cause, Error, Result};
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// The longest that `zstd -d` takes without being asked to.
const WINDOW_LOG: u32 = 27;
/// libzstd's buffer is as long as the window or as one job for each thread, whichever is more. Where it wraps round
/// has a bearing on the result, so the jobs must never outgrow the window.
const MOST_THREADS: usize = 8;
/// libzstd comes back when it has filled this, which is when a cancel is noticed.
const OUTPUT: usize = 16 << 10;
const DECODED: usize = 128 << 10;

pub struct Long;

impl Compressor for Long {
    /// That of a job.
    fn chunk_len(&self, level: Level) -> usize {
        if level == Level::Best { 16 << 20 } else { 4 << 20 }
    }

    /// For samples, which are too short for the window to matter.
    fn coder(&self, level: Level) -> Box<dyn ChunkCoder> {
        Zstd.coder(level)
    }

    fn stream_coder(&self, level: Level, task: &Task) -> Result<Option<Box<dyn StreamCoder>>> {
        /// Each job first looks through the 4 MiB before it. libzstd's own choice is as much as the job itself.
        const OVERLAP_AT_BEST: u32 = 7;
        const USUAL_OVERLAP: u32 = 0;
        let mut encoder = raw::Encoder::new(number(level)).map_err(Error::write)?;
        for parameter in [
            CParameter::ChecksumFlag(true),
            CParameter::WindowLog(WINDOW_LOG),
            CParameter::EnableLongDistanceMatching(true),
            CParameter::NbWorkers(task.threads.clamp(1, MOST_THREADS) as u32),
            CParameter::JobSize(self.chunk_len(level) as u32),
            CParameter::OverlapSizeLog(if level == Level::Best { OVERLAP_AT_BEST } else { USUAL_OVERLAP }),
        ] {
            encoder.set_parameter(parameter).map_err(Error::write)?;
        }
        let check = Check::new()?;
        Ok(Some(Box::new(Frame {
            encoder: Some(encoder),
            check,
            output: vec![0; OUTPUT],
            control: task.control.clone(),
        })))
    }

    fn packer(&self) -> &'static dyn Packer {
        &Self
    }
}

impl Packer for Long {
    fn name(&self) -> &'static str {
        "zstd-long"
    }

    fn profile(&self, level: Level) -> Profile {
        let scouting = Scouting::long_zstd(number(level), WINDOW_LOG);
        Profile {
            window: scouting.window(),
            scouting: Some(scouting),
            ..Profile::new(self.chunk_len(level) as u64, Reach::Far)
        }
    }

    fn meter<'a>(&self, level: Level, control: &'a Control) -> Meter<'a> {
        Zstd.meter(level, control)
    }
}

struct Frame {
    /// `None` once the frame has ended.
    encoder: Option<raw::Encoder<'static>>,
    check: Check,
    output: Vec<u8>,
    control: Control,
}

impl StreamCoder for Frame {
    fn put(&mut self, mut bytes: &[u8], sink: &mut Sink) -> Result<()> {
        self.check.expected.extend(bytes);
        while let Some(encoder) = self.encoder.as_mut().filter(|_| !bytes.is_empty()) {
            self.control.checkpoint()?;
            let status = encoder.run_on_buffers(bytes, &mut self.output).map_err(Error::write)?;
            bytes = &bytes[status.bytes_read..];
            self.check.take(&self.output[..status.bytes_written])?;
            sink(&self.output[..status.bytes_written])?;
        }
        Ok(())
    }

    fn finish(&mut self, sink: &mut Sink) -> Result<()> {
        while let Some(encoder) = &mut self.encoder {
            self.control.checkpoint()?;
            let mut output = OutBuffer::around(&mut self.output[..]);
            if encoder.finish(&mut output, false).map_err(Error::write)? == 0 {
                self.encoder = None;
            }
            self.check.take(output.as_slice())?;
            sink(output.as_slice())?;
        }
        self.check.finish()
    }
}

impl Drop for Frame {
    /// An encoder waits for its jobs before it goes, which at Best takes seconds. A cancel does not wait with it.
    fn drop(&mut self) {
        if let Some(encoder) = self.encoder.take() {
            let _ = std::thread::Builder::new().spawn(move || drop(encoder));
        }
    }
}

struct Check {
    decoder: raw::Decoder<'static>,
    /// What has gone in and has not come out yet.
    expected: VecDeque<u8>,
    decoded: Vec<u8>,
    has_ended: bool,
}

impl Check {
    fn new() -> Result<Self> {
        let decoder = raw::Decoder::new().map_err(Error::write)?;
        Ok(Self { decoder, expected: VecDeque::new(), decoded: vec![0; DECODED], has_ended: false })
    }

    fn take(&mut self, mut packed: &[u8]) -> Result<()> {
        // The decoder leaves the last byte of a frame untaken until it has given all of the content.
        while !packed.is_empty() {
            let status = self.decoder.run_on_buffers(packed, &mut self.decoded).map_err(|_| Cause::Unverified)?;
            packed = &packed[status.bytes_read..];
            let decoded = &self.decoded[..status.bytes_written];
            let (front, back) = self.expected.as_slices();
            let (first, second) = decoded.split_at(decoded.len().min(front.len()));
            if !front.starts_with(first) || !back.starts_with(second) {
                return Err(Cause::Unverified.into());
            }
            self.expected.drain(..decoded.len());
            self.has_ended = status.remaining == 0;
        }
        Ok(())
    }

    fn finish(&self) -> Result<()> {
        if self.has_ended && self.expected.is_empty() { Ok(()) } else { Err(Cause::Unverified.into()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::prose;

    #[test]
    fn a_frame_that_decodes_to_something_else_is_caught() {
        let data = prose(1, 300_000);
        let frame = zstd::bulk::compress(&data, 1).unwrap();
        let check = |packed: &[u8], expected: &[u8]| {
            let mut check = Check::new()?;
            check.expected.extend(expected);
            check.take(packed)?;
            check.finish()
        };
        assert_eq!(check(&frame, &data), Ok(()));
        assert_eq!(check(&frame[..frame.len() - 1], &data), Err(Cause::Unverified.into()));
        for other in [&prose(2, 300_000)[..], &data[..299_999], &[&data[..], b"!"].concat()] {
            assert_eq!(check(&frame, other), Err(Cause::Unverified.into()));
        }
    }
}
