//! Bare LZMA2 through liblzma, for xz and 7z.

use liblzma::stream::{Action, Filters, LzmaOptions, Status, Stream};

use super::Level;
use super::decode::lzma_error;
use super::deflate::likely_saving;
use crate::model::error::{Cause, Result};
use crate::model::limits::{self, Limit};

/// Below Best, a chunk that would shrink by less than this share is stored.
pub const LZMA_WORTHWHILE: f32 = 0.01;

/// liblzma's preset and the dictionary size. The encoder needs about eleven times the dictionary.
fn setting(level: Level) -> (u32, u32) {
    match level {
        Level::Store | Level::Fast => (1, 1 << 20),
        Level::Normal => (6, 8 << 20),
        Level::Best => (9, 32 << 20),
    }
}

/// Each chunk starts with an empty dictionary. At three dictionaries a chunk, as in xz, that costs about 1%.
pub fn chunk_len(level: Level) -> usize {
    3 * setting(level).1 as usize
}

/// No larger than the data, which spares memory on both sides.
fn dictionary(level: Level, len: u64) -> u32 {
    len.next_power_of_two().clamp(4096, setting(level).1.into()) as u32
}

/// The dictionary size as headers spell it.
pub fn dictionary_byte(level: Level, len: u64) -> u8 {
    (dictionary(level, len).ilog2() as u8 - 12) * 2
}

/// What was done to the data before it was compressed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filter {
    None,
    /// The targets of x86 calls and jumps were made absolute.
    X86,
}

pub fn decoder(dictionary: u8, filter: Filter) -> Result<Stream> {
    if dictionary >= 40 || (2 | u64::from(dictionary & 1)) << (dictionary / 2 + 11) > limits::DECODER_MEMORY {
        return Err(Limit::DecoderMemory.into());
    }
    let mut filters = Filters::new();
    if filter == Filter::X86 {
        filters.x86();
    }
    Stream::new_raw_decoder(filters.lzma2_properties(&[dictionary]).map_err(lzma_error)?).map_err(lzma_error)
}

/// Appends a whole stream, end mark included. `tick` is called with each slice that is done.
pub fn encode(level: Level, data: &[u8], packed: &mut Vec<u8>, tick: &dyn Fn(usize) -> Result<()>) -> Result<()> {
    if !is_promising(level, data) {
        store(data, packed);
        return tick(data.len());
    }
    let failed = |_| Cause::NoMemory;
    let mut options = LzmaOptions::new_preset(setting(level).0).map_err(failed)?;
    options.dict_size(dictionary(level, data.len() as u64));
    let mut encoder = Stream::new_raw_encoder(Filters::new().lzma2(&options)).map_err(failed)?;
    loop {
        let before = encoder.total_in() as usize;
        let slice = &data[before..data.len().min(before + super::encode::SLICE)];
        packed.reserve(super::encode::SLICE);
        let status = encoder
            .process_vec(slice, packed, if slice.is_empty() { Action::Finish } else { Action::Run })
            .map_err(failed)?;
        tick(encoder.total_in() as usize - before)?;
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
        || likely_saving(data, LZMA_WORTHWHILE) >= LZMA_WORTHWHILE
        || !far_saving().is_ok_and(|saving| saving < LZMA_WORTHWHILE)
}

/// Appends a whole stream of uncompressed chunks. Each has a control byte, then its length less one.
fn store(data: &[u8], packed: &mut Vec<u8>) {
    const END: u8 = 0;
    const NEW_DICTIONARY: u8 = 1;
    const SAME_DICTIONARY: u8 = 2;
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
            assert_eq!(decoder(dictionary, Filter::None).err(), Some(Limit::DecoderMemory.into()));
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
