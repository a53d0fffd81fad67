use std::io::{Read, Write};

use super::*;
use crate::codec::trial::{assert_alike, decoded};
use crate::model::error::Damage;
use crate::testing::{noise, prose};

/// What a reader that stops after the first stream makes of these chunks, spliced.
fn spliced_and_read(chunks: &[Vec<u8>]) -> Vec<u8> {
    let mut splicer = Splicer::new(Level::Fast);
    let mut joined = splicer.header(&StreamHeader::default());
    for chunk in chunks {
        let mut stream = Vec::new();
        encode(Level::Fast, chunk, &mut stream).unwrap();
        splicer.join(&mut stream, 0, blocks(Level::Fast, chunk)).unwrap();
        joined.extend(stream);
    }
    joined.extend(splicer.trailer());
    let mut decoder = bzip2::bufread::BzDecoder::new(&joined[..]);
    let mut content = Vec::new();
    decoder.read_to_end(&mut content).unwrap();
    assert!(decoder.into_inner().is_empty());
    content
}

#[test]
fn blocks_join_at_every_bit() {
    let chunks: Vec<_> = (0..40).map(|seed| prose(seed, 13 * seed as usize)).collect();
    for count in 0..chunks.len() {
        assert_eq!(spliced_and_read(&chunks[..count]), chunks[..count].concat());
    }
}

#[test]
fn a_chunk_whose_runs_make_it_outgrow_a_block_is_counted_as_two() {
    let len = Bzip2.chunk_len(Level::Fast);
    let mut counts = Vec::new();
    for runs in [19_000, 19_899, 19_900, 19_981, 20_000] {
        let mut chunk: Vec<u8> = (0..runs).flat_map(|run| [(run % 2) as u8; 4]).collect();
        chunk.extend((0..len - 4 * runs).map(|at| 2 + (at % 200) as u8));
        counts.push(blocks(Level::Fast, &chunk));
        let chunks = [noise(1, 100), chunk, noise(2, 100)];
        assert!(spliced_and_read(&chunks) == chunks.concat(), "{runs} runs");
    }
    assert_eq!(counts, [1, 1, 2, 2, 2]);
}

fn by_library(size: u32, blocks: &[&[u8]]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::new(size));
    for block in blocks {
        encoder.write_all(block).unwrap();
        // Flushing ends the block.
        encoder.flush().unwrap();
    }
    encoder.finish().unwrap()
}

/// Content whose block has a block's mark in its header, where the bytes that occur are marked in rows of 16 bits.
fn with_false_mark(seed: u64) -> Vec<u8> {
    let used: Vec<u8> = (0..48).filter(|byte| block::MARK >> (47 - byte) & 1 == 1).collect();
    let mut content = used.clone();
    content.extend(noise(seed, 300).iter().map(|pick| used[usize::from(*pick) % used.len()]));
    content.dedup();
    content
}

#[test]
fn the_library_and_packhorse_read_each_other() {
    let runs: Vec<u8> = (0..530).flat_map(|len| vec![len as u8; len]).collect();
    let every_byte: Vec<u8> = (0..=255).collect();
    for content in [vec![0], vec![9; 4], vec![4; 8], runs, every_byte.repeat(7), noise(1, 30_000), prose(2, 30_000)] {
        assert!(spliced_and_read(std::slice::from_ref(&content)) == content);
        assert!(decoded(&Bzip2, 1, &by_library(1, &[&content])) == (content, Ok(())));
    }
}

#[test]
fn a_block_of_long_runs_comes_out_whole() {
    let content = [vec![0; 5 << 20], b"end".to_vec()].concat();
    assert!(assert_alike(&Bzip2, &by_library(9, &[&content])) == (content, Ok(())));
}

#[test]
fn false_marks_and_further_streams_mislead_no_thread() {
    let blocks: Vec<_> =
        (0..24).map(|seed| if seed % 3 == 0 { prose(seed, 500) } else { with_false_mark(seed) }).collect();
    let stream = by_library(1, &blocks.iter().map(Vec::as_slice).collect::<Vec<_>>());
    let marks = (0..8 * stream.len()).filter(|bit| BitReader::new(&stream, *bit).read_mark() == block::MARK);
    assert_eq!(marks.count(), 24 + 16);
    let streams = [&stream[..], &by_library(2, &[]), &stream].concat();
    assert!(assert_alike(&Bzip2, &streams) == (blocks.concat().repeat(2), Ok(())));
    // What follows stray bytes is no content, however early it was decoded.
    assert!(assert_alike(&Bzip2, &[&stream[..], b"?", &stream].concat()) == (blocks.concat(), Ok(())));
}

#[test]
fn every_cut_and_changed_bit_is_judged_as_the_library_does() {
    let blocks = [prose(1, 60), prose(2, 50), vec![1; 300]];
    let sound = by_library(1, &blocks.each_ref().map(Vec::as_slice));
    for len in 0..sound.len() {
        assert_eq!(assert_alike(&Bzip2, &sound[..len]).1, Err(Damage::CutShort.into()), "{len}");
    }
    for bit in 0..8 * sound.len() {
        let mut changed = sound.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        let (content, ending) = assert_alike(&Bzip2, &changed);
        let is_sound = bzip2::bufread::BzDecoder::new(&changed[..]).read_to_end(&mut Vec::new()).is_ok();
        assert_eq!(ending.is_ok(), is_sound, "{bit}");
        assert!(blocks.concat().starts_with(&content) && (!is_sound || content == blocks.concat()), "{bit}");
    }
}

#[test]
fn a_block_may_not_be_larger_than_the_header_says() {
    let mut stream = by_library(2, &[&prose(1, BLOCK_UNIT + 1)]);
    stream[MAGIC.len()] = b'1';
    assert_eq!(assert_alike(&Bzip2, &stream).1, Err(Damage::Data.into()));
}

#[test]
fn a_randomised_block_is_read() {
    // The first byte that is changed is the 618th (`BZ2_rNums`, `BZ_RAND_MASK`), and the next comes 720 later.
    let content = noise(1, 1000);
    let mut randomised = content.clone();
    randomised[617] ^= 1;
    let mut stream = by_library(1, &[&randomised]);
    // The block's CRC, which is also the stream's, is followed by the flag.
    let crc = &by_library(1, &[&content])[10..14];
    stream[10..14].copy_from_slice(crc);
    stream[14] |= 0x80;
    let mut whole = Vec::new();
    let mut bits = BitWriter::new(&mut whole, Spare::default());
    bits.copy(&stream, 0..find_trailer(&stream).unwrap().0);
    write_trailer(bits, BitReader::new(crc, 0).read(32));
    assert!(assert_alike(&Bzip2, &whole) == (content, Ok(())));
}
