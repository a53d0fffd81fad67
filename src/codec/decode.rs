//! Decodes one layer of compression: every frame in a row, with a cut told apart from an end.

use std::io::{self, BufRead, Read};

use zstd::stream::raw::Operation;

use super::sequence::{Sequence, Setting};
use super::{Codec, Filter, Lookahead};
use crate::model::error::{Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::model::unreadable::Feature;

/// Each thread holds a whole block. Where more would pass this, fewer are used.
const XZ_THREADS_MEMORY: u64 = 768 << 20;

/// The state of one frame.
enum Engine {
    Flate(Box<flate2::Decompress>),
    Bzip2(bzip2::Decompress),
    Lzma(liblzma::stream::Stream),
    Zstd(zstd::stream::raw::Decoder<'static>),
}

struct Step {
    taken: usize,
    given: usize,
    /// Whether the frame has ended.
    outcome: Result<bool>,
}

impl Engine {
    fn new(codec: Codec, threads: usize) -> Result<Self> {
        Ok(match codec {
            Codec::Deflate | Codec::Zlib => Self::Flate(flate2::Decompress::new(codec == Codec::Zlib).into()),
            // This reads all of RFC 1952, 2.3: it passes the optional fields, refuses the reserved flags, and
            // compares the header's CRC-16 and the trailer's CRC-32 and length.
            Codec::Gzip => Self::Flate(flate2::Decompress::new_gzip(15).into()),
            Codec::Bzip2 => Self::Bzip2(bzip2::Decompress::new(false)),
            // Blocks that state their sizes, as those of `xz -T` and Packhorse do, are shared among the threads.
            Codec::Xz => Self::Lzma(
                liblzma::stream::MtStreamBuilder::new()
                    .threads(threads as u32)
                    .memlimit_threading(if threads > 1 { XZ_THREADS_MEMORY } else { 1 })
                    .memlimit_stop(limits::DECODER_MEMORY)
                    .decoder()
                    .map_err(lzma_error)?,
            ),
            // RFC 8878, 3.1.1.1.2 lets a decoder limit the window. The usual limit would refuse `zstd --long=31`.
            Codec::Zstd => {
                let mut decoder = zstd::stream::raw::Decoder::new()?;
                decoder.set_parameter(zstd::stream::raw::DParameter::WindowLogMax(
                    limits::DECODER_MEMORY.ilog2().min(usize::BITS - 2),
                ))?;
                Self::Zstd(decoder)
            }
            Codec::Lzma2 | Codec::Lz4 => return Err(Feature::Method(codec.method()).into()),
        })
    }

    fn totals(&self) -> (u64, u64) {
        match self {
            Self::Flate(engine) => (engine.total_in(), engine.total_out()),
            Self::Bzip2(engine) => (engine.total_in(), engine.total_out()),
            Self::Lzma(engine) => (engine.total_in(), engine.total_out()),
            Self::Zstd(_) => (0, 0),
        }
    }

    fn step(&mut self, input: &[u8], output: &mut [u8]) -> Step {
        let before = self.totals();
        let outcome = match self {
            Self::Flate(engine) => match engine.decompress(input, output, flate2::FlushDecompress::None) {
                Ok(status) => Ok(status == flate2::Status::StreamEnd),
                Err(error) if error.message().is_some_and(|text| text.ends_with("check")) => {
                    Err(Damage::Checksum.into())
                }
                Err(_) => Err(Damage::Data.into()),
            },
            Self::Bzip2(engine) => engine
                .decompress(input, output)
                .map(|status| status == bzip2::Status::StreamEnd)
                .map_err(|_| Damage::Data.into()),
            Self::Lzma(engine) => loop {
                use liblzma::stream::{Action, Status};
                match engine.process(input, output, Action::Run) {
                    // Its threads may still be at work. The next call waits for them, or says that it is stuck.
                    Ok(Status::Ok) if (engine.total_in(), engine.total_out()) == before => {}
                    outcome => break outcome.map(|status| status == Status::StreamEnd).map_err(lzma_error),
                }
            },
            Self::Zstd(engine) => {
                return match engine.run_on_buffers(input, output) {
                    Ok(status) => Step {
                        taken: status.bytes_read,
                        given: status.bytes_written,
                        outcome: Ok(status.remaining == 0),
                    },
                    Err(error) => Step { taken: 0, given: 0, outcome: Err(zstd_error(&error.to_string())) },
                };
            }
        };
        let after = self.totals();
        Step { taken: (after.0 - before.0) as usize, given: (after.1 - before.1) as usize, outcome }
    }
}

pub fn lzma_error(error: liblzma::stream::Error) -> Error {
    use liblzma::stream::Error::{Mem, MemLimit, Options};
    match error {
        Mem | MemLimit => Limit::DecoderMemory.into(),
        Options => Feature::XzFilter.into(),
        _ => Damage::Data.into(),
    }
}

/// The crate passes on only zstd's own wording.
fn zstd_error(text: &str) -> Error {
    match text {
        _ if text.contains("memory") => Limit::DecoderMemory.into(),
        _ if text.contains("checksum") => Damage::Checksum.into(),
        _ if text.contains("Dictionary") => Feature::SeparateDictionary { format: "zstd" }.into(),
        _ => Damage::Data.into(),
    }
}

pub struct Decoder<R> {
    codec: Codec,
    threads: usize,
    source: Lookahead<R>,
    sequence: Sequence,
    /// `None` between frames.
    engine: Option<Engine>,
    ending: Option<Result<()>>,
}

impl<R: Read> Decoder<R> {
    pub fn new(codec: Codec, source: Lookahead<R>, setting: Setting) -> Self {
        Self { codec, threads: 1, source, sequence: Sequence::new(codec, setting), engine: None, ending: None }
    }

    /// Uses this many threads where the codec can.
    pub fn on(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// For bare LZMA2, whose dictionary size is kept outside the stream.
    pub fn lzma2(dictionary: u8, filter: Filter, source: Lookahead<R>) -> Result<Self> {
        let engine = Engine::Lzma(super::lzma2::decoder(dictionary, filter)?);
        let mut decoder = Self::new(Codec::Lzma2, source, Setting::Contained);
        decoder.engine = decoder.sequence.has_next(&mut decoder.source)?.then_some(engine);
        Ok(decoder)
    }

    fn begin_frame(&mut self) -> Result<()> {
        if self.sequence.has_next(&mut self.source)? {
            self.engine = Some(Engine::new(self.codec, self.threads)?);
        } else {
            self.ending = Some(Ok(()));
        }
        Ok(())
    }

    fn advance(&mut self, output: &mut [u8]) -> (usize, Result<()>) {
        let Some(engine) = &mut self.engine else { return (0, self.begin_frame()) };
        // The engine may still hold output when its source has failed.
        let (input, failure) =
            self.source.fill_buf().map_or_else(|error| (&[][..], Some(error.into())), |input| (input, None));
        let at_end = input.is_empty();
        let Step { taken, given, outcome } = engine.step(input, output);
        self.source.consume(taken);
        let outcome = match outcome {
            Ok(true) => {
                self.engine = None;
                Ok(())
            }
            Ok(false) if taken + given > 0 => Ok(()),
            Ok(false) => Err(failure.unwrap_or_else(|| if at_end { Damage::CutShort } else { Damage::Data }.into())),
            Err(error) => Err(error),
        };
        (given, outcome)
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        while self.ending.is_none() && !output.is_empty() {
            let (given, outcome) = self.advance(output);
            if outcome.is_err() {
                self.ending = Some(outcome);
            }
            if given > 0 {
                return Ok(given);
            }
        }
        self.ending.clone().transpose()?;
        Ok(0)
    }
}
