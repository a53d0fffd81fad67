//! LZMA2 for files that are followed by copies or versions of themselves.
//!
//! An encoder that could find a copy of a large file would need eleven times that file's size in memory, and would
//! crawl through pictures and films. So each file is compared with the one before (`shared`), and what is the same is
//! spelled as a repeat. All else is compressed in chunks as usual, except that these never empty the decoder's
//! dictionary. Only the whole stream shows that they fit together, so it must be read back.

use std::io::Read;

use super::shared::Matcher;
use super::{
    Context, END, Filter, Lzma2, NEW_DICTIONARY, SAME_DICTIONARY, decoder, dictionary, dictionary_as_byte,
    dictionary_byte, encode, repeat, store,
};
use crate::codec::encode::{shape, tick, verify};
use crate::codec::{Compressor, Level, Lookahead};
use crate::model::error::Result;
use crate::runtime::parallel::{Submit, pipeline};
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// A copy takes about one byte for this many.
pub const BYTES_PER_BYTE: u64 = 4500;

enum Chunk {
    New { data: Vec<u8>, offset: u64 },
    Repeat(Repeat),
}

#[derive(Clone, Copy)]
struct Repeat {
    len: usize,
    distance: u32,
}

/// Where the producer of a stream writes its files.
pub struct Files<'a> {
    matcher: Matcher,
    chunks: Chunks<'a>,
}

impl Files<'_> {
    /// Reads one file to its end, and says how long it was.
    pub fn add(&mut self, content: &mut dyn Read) -> Result<u64> {
        self.matcher.add(content, |segment, distance| self.chunks.add(segment, distance))
    }
}

/// Joins segments into chunks.
struct Chunks<'a> {
    submit: &'a Submit<Chunk, Vec<u8>>,
    chunk_len: usize,
    /// The chunk that may still grow.
    open: Option<Chunk>,
    /// The length of all the segments so far.
    offset: u64,
    furthest: u32,
}

impl Chunks<'_> {
    fn add(&mut self, segment: &[u8], distance: Option<u32>) -> Result<()> {
        let len = segment.len();
        match (&mut self.open, distance) {
            (Some(Chunk::Repeat(open)), Some(distance))
                if open.distance == distance && repeat::LENGTHS.contains(&(open.len + len)) =>
            {
                open.len += len;
            }
            (_, Some(distance)) if repeat::LENGTHS.contains(&len) => {
                self.go_on_with(Some(Chunk::Repeat(Repeat { len, distance })))?;
                self.furthest = self.furthest.max(distance);
            }
            (Some(Chunk::New { data, .. }), _) if data.len() + len <= self.chunk_len => data.extend_from_slice(segment),
            _ => self.go_on_with(Some(Chunk::New { data: segment.into(), offset: self.offset }))?,
        }
        self.offset += len as u64;
        Ok(())
    }

    fn go_on_with(&mut self, next: Option<Chunk>) -> Result<()> {
        std::mem::replace(&mut self.open, next).map_or(Ok(()), |chunk| self.submit.send(chunk))
    }
}

pub struct Written {
    /// Before it was compressed.
    pub len: u64,
    /// The dictionary size as headers spell it.
    pub dictionary: u8,
}

/// Passes the files that `produce` adds to `sink`, as one stream.
pub fn compress(
    level: Level,
    task: &Task,
    produce: impl FnOnce(&mut Files) -> Result<()> + Send,
    sink: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<Written> {
    let chunk_len = Lzma2.chunk_len(level);
    let mut written = Written { len: 0, dictionary: 0 };
    let producer = |submit: &Submit<Chunk, Vec<u8>>| {
        let chunks = Chunks { submit, chunk_len, open: None, offset: 0, furthest: 0 };
        let mut files = Files { matcher: Matcher::default(), chunks };
        produce(&mut files)?;
        files.chunks.go_on_with(None)?;
        let Chunks { offset, furthest, .. } = files.chunks;
        let dictionary = dictionary(level, offset).max(furthest.next_power_of_two());
        written = Written { len: offset, dictionary: dictionary_as_byte(dictionary) };
        Ok(())
    };
    let code = |chunk| {
        let mut packed = Vec::new();
        match chunk {
            Chunk::New { data, offset } => put_new(level, &data, offset, &mut packed, &task.control)?,
            Chunk::Repeat(Repeat { len, distance }) => {
                repeat::put(len, distance, &mut packed);
                tick(&task.control, len)?;
            }
        }
        Ok(packed)
    };
    pipeline(shape(chunk_len, task), producer, || code, |packed| sink(&packed))?;
    sink(&[END])?;
    Ok(written)
}

/// Appends the chunks for `data`, which lies at `offset` in the stream.
fn put_new(level: Level, data: &[u8], offset: u64, packed: &mut Vec<u8>, control: &Control) -> Result<()> {
    let (lead, context) = if offset == 0 { (0, Context::ByteBefore) } else { lead(data, offset) };
    let (lead, rest) = data.split_at(lead.min(data.len()));
    let mut stored = Vec::new();
    store(lead, &mut stored);
    tick(control, lead.len())?;
    let mut coded = Vec::new();
    encode(level, context, rest, &mut coded, control)?;
    let dictionary = dictionary_byte(level, rest.len() as u64);
    verify(decoder(dictionary, Filter::None, Lookahead::new(&coded[..]))?, rest, control)?;
    for mut stream in [stored, coded] {
        if offset > 0 {
            stream[0] = keeping_the_dictionary(stream[0]);
        }
        packed.extend_from_slice(stream.strip_suffix(&[END]).unwrap_or_default());
    }
    Ok(())
}

/// An encoder takes its first byte to lie at a multiple of four, after a byte whose three high bits are zero. A decoder
/// that keeps its dictionary goes by what is really there. So the bytes up to such a place are stored.
fn lead(data: &[u8], offset: u64) -> (usize, Context) {
    // Storing more would cost more than doing without the byte before.
    let longest = (data.len() / 100).min(4096);
    let aligned = 4 - (offset % 4) as usize;
    let mut places = (aligned..longest).step_by(4);
    match places.find(|place| data[place - 1] >> 5 == 0) {
        Some(place) => (place, Context::ByteBefore),
        None => (aligned, Context::None),
    }
}

/// For the control byte with which a stream begins.
fn keeping_the_dictionary(control: u8) -> u8 {
    /// In a compressed chunk, this bit alone tells a new dictionary from new properties.
    const RESETS_DICTIONARY: u8 = 0x20;
    if control == NEW_DICTIONARY { SAME_DICTIONARY } else { control & !RESETS_DICTIONARY }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{noise, prose};

    const MIB: usize = 1 << 20;

    /// Gives the packed length, once the stream has been read back.
    fn packed_len(files: &[&[u8]]) -> usize {
        let task = Task::unattended(Control::default());
        let mut packed = Vec::new();
        let produce = |sink: &mut Files| files.iter().try_for_each(|file| sink.add(&mut &file[..]).map(drop));
        let written = compress(Level::Fast, &task, produce, &mut |bytes| {
            packed.extend_from_slice(bytes);
            Ok(())
        });
        let decoder = decoder(written.unwrap().dictionary, Filter::None, Lookahead::new(&packed[..])).unwrap();
        assert_eq!(verify(decoder, &files.concat(), &task.control), Ok(()));
        packed.len()
    }

    #[test]
    fn a_copy_costs_next_to_nothing_even_beyond_the_dictionary_and_the_chunk() {
        let film = noise(1, 3 * MIB + 70_001);
        assert!(packed_len(&[&film, &film, &film]) < film.len() + 3000);
    }

    #[test]
    fn text_goes_on_from_any_place_after_a_copy() {
        let one_line: Vec<u8> = prose(2, 39_001).iter().map(|byte| byte | 0x40).collect();
        let lines: Vec<u8> = prose(3, 40_000).iter().map(|byte| if *byte == b' ' { b'\n' } else { *byte }).collect();
        for len in 50_000..50_004 {
            let text = prose(1, len);
            let apart: usize = [&text, &one_line, &lines].map(|file| packed_len(&[file])).iter().sum();
            let together = packed_len(&[&text, &text, &one_line, &one_line, &lines, &lines, b"!"]);
            assert!(together < apart + 1000, "{together} for {apart}");
        }
    }

    #[test]
    fn what_differs_in_a_supposed_copy_is_kept() {
        let film = noise(1, 2 * MIB + 2);
        let mut changed = film.clone();
        changed[5] ^= 1;
        assert!(packed_len(&[&film, &changed, b"", b"ab", b"ab"]) < film.len() + 140_000);
    }

    #[test]
    fn a_version_costs_little_more_than_its_changes_wherever_they_move_the_rest() {
        let film = [noise(1, 2 * MIB), vec![0; 500_000], noise(2, MIB)].concat();
        let tagged = [&prose(3, 777), &film[..MIB], &noise(4, 5), &film[MIB + 3000..]].concat();
        let reordered = [&tagged[MIB..], &tagged[..MIB], b"x"].concat();
        assert!(packed_len(&[&film, &tagged, &reordered]) < 3 * MIB + 500_000);
    }
}
