use flate2::{Compress, Compression, FlushCompress};

use super::*;
use crate::codec::deflate::Deflater;
use crate::codec::gzip::Gzip;
use crate::codec::trial::assert_alike;
use crate::codec::{Deflate, Level, Lookahead};
use crate::testing::{noise, prose};

const LEN: usize = 40_000;

fn chunks(count: u64) -> Vec<Vec<u8>> {
    (0..count).map(|seed| prose(seed, LEN)).collect()
}

/// As Packhorse writes them, with an empty last block.
fn ours(chunks: &[Vec<u8>]) -> Vec<u8> {
    let mut deflater = Deflater::new(Level::Fast);
    let mut stream = Vec::new();
    for chunk in chunks {
        match deflater.pack(chunk, Position::Inner).unwrap() {
            Some(packed) => stream.extend_from_slice(packed),
            None => store(chunk, Position::Inner, &mut stream),
        }
    }
    store(&[], Position::Last, &mut stream);
    stream
}

/// As zlib writes them. `flush` gets each chunk's number.
fn by_zlib(chunks: &[Vec<u8>], flush: impl Fn(usize) -> FlushCompress) -> Vec<u8> {
    let mut compress = Compress::new(Compression::new(3), false);
    let mut stream = Vec::with_capacity(2 * chunks.concat().len() + 100);
    for (number, chunk) in chunks.iter().enumerate() {
        compress.compress_vec(chunk, &mut stream, flush(number)).unwrap();
    }
    compress.compress_vec(&[], &mut stream, FlushCompress::Finish).unwrap();
    stream
}

fn member(stream: &[u8], content: &[u8]) -> Vec<u8> {
    let trailer = [crc32fast::hash(content), content.len() as u32].map(u32::to_le_bytes).concat();
    [b"\x1f\x8b\x08\x08\0\0\0\0\0\x03name\0", stream, &trailer].concat()
}

/// Checks the stream alone and as two members, and says how many of its chunks were inflated apart.
#[track_caller]
fn inflated_apart(stream: &[u8], chunks: &[Vec<u8>]) -> usize {
    let content = chunks.concat();
    assert!(assert_alike(&Gzip, &member(stream, &content).repeat(2)) == (content.repeat(2), Ok(())));
    assert!(assert_alike(&Deflate, stream) == (content, Ok(())));
    let mut decoder = Decoder::new(Wrapping::None, 2);
    let mut source = Lookahead::new(stream);
    let mut output = vec![0; LONGEST];
    let mut count = 0;
    decoder.begin(&mut source).unwrap();
    while decoder.step(&mut source, &mut output).outcome == Ok(FrameState::GoesOn) {
        count += usize::from(decoder.current.is_some() && decoder.given == 0);
    }
    count
}

#[test]
fn independent_chunks_after_the_first_are_inflated_apart() {
    let chunks = chunks(12);
    assert_eq!(inflated_apart(&ours(&chunks), &chunks), 11);
    assert_eq!(inflated_apart(&by_zlib(&chunks, |_| FlushCompress::Full), &chunks), 11);
    let zeros = vec![vec![0; CHUNK]; 4];
    assert_eq!(inflated_apart(&ours(&zeros), &zeros), 3);
}

#[test]
fn chunks_that_refer_back_are_inflated_in_turn() {
    let chunks = chunks(24);
    assert_eq!(inflated_apart(&by_zlib(&chunks, |_| FlushCompress::Sync), &chunks), 0);
    let but_one = |number| if number == 4 { FlushCompress::Sync } else { FlushCompress::Full };
    assert!((12..23).contains(&inflated_apart(&by_zlib(&chunks, but_one), &chunks)));
}

#[test]
fn chunks_that_are_too_long_or_too_short_are_inflated_in_turn() {
    let long = [prose(1, LEN), vec![0; LONGEST], prose(2, 100)];
    assert_eq!(inflated_apart(&ours(&long), &long), 0);
    let short: Vec<_> = (0..200).map(|seed| prose(seed, 900)).collect();
    assert_eq!(inflated_apart(&ours(&short), &short), 0);
}

#[test]
fn a_stream_that_lies_in_stored_blocks_is_only_content() {
    let inner = ours(&chunks(6));
    let mut all = chunks(3);
    let mut stream = ours(&all);
    stream.truncate(stream.len() - STORED_HEADER);
    store(&inner, Position::Inner, &mut stream);
    stream.extend(ours(&chunks(20)));
    all.push(inner);
    all.extend(chunks(20));
    assert!(inflated_apart(&stream, &all) > 2);
}

#[test]
fn a_chunk_must_end_where_a_block_does_and_not_end_the_stream() {
    let content = [noise(1, LEN), MARK.to_vec()].concat();
    let counts = |position, after_mark: usize| {
        let mut packed = Vec::new();
        store(&[&content[..], &vec![0; after_mark]].concat(), position, &mut packed);
        packed.truncate(packed.len() - after_mark);
        inflate(packed, vec![0; 2 * LEN], Wrapping::None).is_ok()
    };
    assert!(counts(Position::Inner, 0) && !counts(Position::Last, 0));
    for after_mark in 1..40 {
        assert!(!counts(Position::Inner, after_mark) && !counts(Position::Last, after_mark), "{after_mark}");
    }
}

#[test]
fn cuts_and_damage_give_what_they_give_on_one_thread() {
    let chunks = chunks(5);
    let sound = member(&ours(&chunks), &chunks.concat());
    let marks = memchr::memmem::find_iter(&sound, &MARK).flat_map(|at| at - 1..at + 8);
    let places = marks.chain(2..16).chain(sound.len() - 8..sound.len()).chain((100..sound.len()).step_by(1009));
    for at in places {
        assert!(assert_alike(&Gzip, &sound[..at]).1.is_err(), "{at}");
        let mut changed = sound.clone();
        changed[at] ^= 1 << (at % 8);
        let (content, ending) = assert_alike(&Gzip, &changed);
        assert!(ending.is_err() || content == chunks.concat(), "{at}");
    }
}
