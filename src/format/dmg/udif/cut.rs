//! Knows an image that has lost its trailer, as an unfinished download has. It begins with a compressed chunk, and
//! would otherwise pass for a zlib, bzip2 or xz file.

use liblzma::stream::{Action, Stream};

use super::SECTOR;
use crate::format::container::Probe;
use crate::format::dmg::fields::Fields;
use crate::format::dmg::volumes::FileSystem;
use crate::model::error::Result;

/// The most that is read and decoded of a file that is named as an image. It is more than a usual chunk.
const NAMED_LOOK: usize = 2 << 20;
/// A partition map is smaller than this, and a stream of a parallel compressor is larger.
const UNNAMED_LOOK: usize = 32 << 10;
const XZ_MEMORY: u64 = 128 << 20;
/// The end of the GUIDs of Apple's types of partition, and that of the EFI system partition, as GPT stores them.
const PARTITION_TYPES: [&[u8]; 2] = [b"\xaa\x11\x00\x30\x65\x43\xec\xac", b"\xba\x4b\x00\xa0\xc9\x3e\xc9\x3b"];

pub enum Naming {
    AsImage,
    Otherwise,
}

/// The first stream must be of whole sectors. Then it takes two of three signs: the name, more bytes after that
/// stream, and that it is the start of a disk.
pub fn is_cut_image(probe: &Probe, naming: Naming) -> Result<bool> {
    let (look, name_signs) = match naming {
        Naming::AsImage => (NAMED_LOOK, 1),
        Naming::Otherwise => (UNNAMED_LOOK, 0),
    };
    // Nothing else of this name begins with LZFSE.
    if name_signs > 0 && probe.head.starts_with(b"bvx") {
        return Ok(true);
    }
    let Some(decode) = decoder_for(&probe.head) else { return Ok(false) };
    let mut chunk = Vec::with_capacity(look);
    let Some(taken) = decode(&probe.input().bytes(0, look, probe.control)?, &mut chunk) else { return Ok(false) };
    let signs = name_signs + u8::from(taken < probe.input().len()) + u8::from(begins_disk(&chunk));
    Ok(!chunk.is_empty() && (chunk.len() as u64).is_multiple_of(SECTOR) && signs >= 2)
}

/// Decodes one stream into the room that the vector has, and says how many bytes it took.
type DecodeOne = fn(&[u8], &mut Vec<u8>) -> Option<u64>;

fn decoder_for(head: &[u8]) -> Option<DecodeOne> {
    match head {
        [0x78, ..] => Some(|packed, chunk| {
            let mut zlib = flate2::Decompress::new(true);
            let status = zlib.decompress_vec(packed, chunk, flate2::FlushDecompress::Finish).ok()?;
            (status == flate2::Status::StreamEnd).then(|| zlib.total_in())
        }),
        [b'B', b'Z', b'h', ..] => Some(|packed, chunk| {
            let mut bzip2 = bzip2::Decompress::new(false);
            (bzip2.decompress_vec(packed, chunk).ok()? == bzip2::Status::StreamEnd).then(|| bzip2.total_in())
        }),
        [0xfd, b'7', b'z', ..] => Some(|packed, chunk| {
            let mut xz = Stream::new_stream_decoder(XZ_MEMORY, 0).ok()?;
            (xz.process_vec(packed, chunk, Action::Run).ok()? == liblzma::stream::Status::StreamEnd)
                .then(|| xz.total_in())
        }),
        _ => None,
    }
}

/// Chunks are written as threads finish them, so any part of the partition map may come first.
fn begins_disk(chunk: &[u8]) -> bool {
    [&b"ER\x02\0"[..], b"ER\x08\0", b"PM\0\0", b"EFI PART"].iter().any(|mark| chunk.starts_with(mark))
        || chunk.has(510, &[0x55, 0xaa])
        || PARTITION_TYPES.iter().any(|guid_end| chunk.has(8, guid_end))
        || FileSystem::of(chunk).is_some()
}
