//! Bare LZMA2 through liblzma, for xz and 7z.

pub mod copies;
mod repeat;
pub mod shared;

use std::io::Read;

use liblzma::stream::{Action, Filters, LzmaOptions, Status, Stream};

use super::decode::{Decoder, Engine, Run, with_engines};
use super::deflate::{Position, likely_saving};
use super::encode::{SLICE, meter, tick, verify};
use super::level::Level;
use super::lookahead::Lookahead;
use super::scout::Scouting;
use super::traits::{ChunkCoder, Compressor, FrameState, Meter, Packer, Profile, Reach};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

/// No codec of its own, since its dictionary size is kept outside the stream.
pub struct Lzma2;

/// Below Best, a chunk that would shrink by less than this share is stored.
const WORTHWHILE: f32 = 0.01;

// The control bytes of the end mark and of uncompressed chunks.
const END: u8 = 0;
const NEW_DICTIONARY: u8 = 1;
const SAME_DICTIONARY: u8 = 2;

/// liblzma's preset and the dictionary size. The encoder needs about eleven times the dictionary.
fn setting(level: Level) -> (u32, u32) {
    match level {
        Level::Store | Level::Fast => (1, 1 << 20),
        Level::Normal => (6, 8 << 20),
        Level::Best => (9, 32 << 20),
    }
}

impl Compressor for Lzma2 {
    /// Each chunk starts with an empty dictionary. At three dictionaries a chunk, as in xz, that costs about 1%.
    fn chunk_len(&self, level: Level) -> usize {
        3 * setting(level).1 as usize
    }

    fn coder(&self, level: Level) -> Box<dyn ChunkCoder> {
        Box::new(Coder { level, chunks: ChunkEnds::OnlyLast })
    }

    fn packer(&self) -> &'static dyn Packer {
        &Self
    }
}

/// Which chunks have an end mark. Without one, the next chunk continues the stream.
#[derive(PartialEq, Eq)]
pub(super) enum ChunkEnds {
    Each,
    OnlyLast,
}

pub(super) struct Coder {
    pub level: Level,
    pub chunks: ChunkEnds,
}

impl ChunkCoder for Coder {
    fn code(&mut self, chunk: &[u8], position: Position, packed: &mut Vec<u8>, control: &Control) -> Result<()> {
        encode(self.level, Context::ByteBefore, chunk, packed, control)?;
        let dictionary = dictionary_byte(self.level, chunk.len() as u64);
        verify(decoder(dictionary, Filter::None, Lookahead::new(&packed[..]))?, chunk, control)?;
        if self.chunks == ChunkEnds::OnlyLast && position == Position::Inner {
            packed.pop();
        }
        Ok(())
    }
}

impl Packer for Lzma2 {
    fn name(&self) -> &'static str {
        "lzma2"
    }

    fn profile(&self, level: Level) -> Profile {
        let chunk_len = self.chunk_len(level) as u64;
        let window = setting(level).1.into();
        Profile {
            window,
            scouting: Some(Scouting::thorough(window, chunk_len)),
            // Above Fast, LZMA searches a tree of all that it has seen.
            slowing: if level == Level::Fast { 0.0 } else { 0.16 },
            stores_below: (level != Level::Best).then_some(WORTHWHILE),
            ..Profile::new(chunk_len, Reach::Far)
        }
    }

    fn meter<'a>(&self, level: Level, control: &'a Control) -> Meter<'a> {
        meter(self.coder(level), control)
    }
}

/// No larger than the data, which spares memory on both sides.
fn dictionary(level: Level, len: u64) -> u32 {
    len.next_power_of_two().clamp(4096, setting(level).1.into()) as u32
}

/// The dictionary size as headers spell it.
pub fn dictionary_byte(level: Level, len: u64) -> u8 {
    dictionary_as_byte(dictionary(level, len))
}

/// For a power of two.
fn dictionary_as_byte(size: u32) -> u8 {
    (size.ilog2() as u8 - 12) * 2
}

/// What was done to the data before it was compressed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filter {
    None,
    /// The targets of x86 calls and jumps were made absolute.
    X86,
}

pub fn decoder<R: Read>(dictionary: u8, filter: Filter, source: Lookahead<R>) -> Result<Decoder<R>> {
    if dictionary >= 40 || (2 | u64::from(dictionary & 1)) << (dictionary / 2 + 11) > limits::DECODER_MEMORY {
        return Err(Limit::DecoderMemory.into());
    }
    let engines = with_engines(move || {
        let mut filters = Filters::new();
        if filter == Filter::X86 {
            filters.x86();
        }
        Stream::new_raw_decoder(filters.lzma2_properties(&[dictionary]).map_err(lzma_error)?).map_err(lzma_error)
    });
    Ok(Decoder::of_one_frame(engines, source))
}

impl Engine for Stream {
    fn run(&mut self, input: &[u8], output: &mut [u8]) -> Run {
        let before = (self.total_in(), self.total_out());
        loop {
            let status = self.process(input, output, Action::Run);
            let after = (self.total_in(), self.total_out());
            // Its threads may still be at work. The next call waits for them, or says that it is stuck.
            if status != Ok(Status::Ok) || after != before {
                let outcome = status.map(|status| FrameState::ended_if(status == Status::StreamEnd));
                return Run::between(before, after, outcome.map_err(lzma_error));
            }
        }
    }
}

pub(super) fn lzma_error(error: liblzma::stream::Error) -> Error {
    use liblzma::stream::Error::{Mem, MemLimit, Options};
    match error {
        Mem | MemLimit => Limit::DecoderMemory.into(),
        Options => Feature::XzFilter.into(),
        _ => Damage::Data.into(),
    }
}

/// What a byte that is not part of a repeat is predicted from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    ByteBefore,
    None,
}

/// Appends a whole stream, end mark included.
fn encode(level: Level, context: Context, data: &[u8], packed: &mut Vec<u8>, control: &Control) -> Result<()> {
    if !is_promising(level, data) {
        store(data, packed);
        return tick(control, data.len());
    }
    let failed = |_| Cause::NoMemory;
    let mut options = LzmaOptions::new_preset(setting(level).0).map_err(failed)?;
    options.dict_size(dictionary(level, data.len() as u64));
    if context == Context::None {
        options.literal_context_bits(0);
    }
    let mut encoder = Stream::new_raw_encoder(Filters::new().lzma2(&options)).map_err(failed)?;
    loop {
        let before = encoder.total_in() as usize;
        let slice = &data[before..data.len().min(before + SLICE)];
        packed.reserve(SLICE);
        let status = encoder
            .process_vec(slice, packed, if slice.is_empty() { Action::Finish } else { Action::Run })
            .map_err(failed)?;
        tick(control, encoder.total_in() as usize - before)?;
        if status == Status::StreamEnd {
            return Ok(());
        }
    }
}

/// LZMA is at its slowest on pictures and films, where it gains about 0.5%. Two quick looks, one for what
/// deflate would find and one for repeats further apart, take a hundredth of that time. Best always tries.
fn is_promising(level: Level, data: &[u8]) -> bool {
    let far_saving = || {
        let mut zstd = zstd::bulk::Compressor::new(1)?;
        zstd.long_distance_matching(true)?;
        zstd.window_log(dictionary(level, data.len() as u64).ilog2())?;
        zstd.compress(data).map(|packed| 1.0 - packed.len() as f32 / data.len() as f32)
    };
    level == Level::Best
        || likely_saving(data, WORTHWHILE) >= WORTHWHILE
        || !far_saving().is_ok_and(|saving| saving < WORTHWHILE)
}

/// Appends a whole stream of uncompressed chunks. Each has a control byte, then its length less one.
fn store(data: &[u8], packed: &mut Vec<u8>) {
    for (number, chunk) in data.chunks(1 << 16).enumerate() {
        packed.push(if number == 0 { NEW_DICTIONARY } else { SAME_DICTIONARY });
        packed.extend(((chunk.len() - 1) as u16).to_be_bytes());
        packed.extend_from_slice(chunk);
    }
    packed.push(END);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{noise, prose};

    #[test]
    fn a_dictionary_past_the_limit_is_refused() {
        // 39 stands for 3 GiB and 40 for 4 GiB.
        for dictionary in [39, 40, u8::MAX] {
            assert_eq!(
                decoder(dictionary, Filter::None, Lookahead::new(&[][..])).err(),
                Some(Limit::DecoderMemory.into())
            );
        }
    }

    #[test]
    fn only_what_cannot_shrink_is_passed_over() {
        let picture = noise(1, 600_000);
        assert!(!is_promising(Level::Normal, &picture) && !is_promising(Level::Fast, &picture));
        assert!(is_promising(Level::Best, &picture));
        let with_a_copy = [&picture[..], &noise(2, 100_001), &picture].concat();
        let with_text = [&picture[..], &prose(3, 60_000)].concat();
        for data in [with_a_copy, with_text, Vec::new()] {
            assert!(is_promising(Level::Normal, &data));
        }
    }
}
