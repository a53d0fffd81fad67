//! Decodes one block. All blocks of an image have the same compression.

use liblzma::stream::{Action, Status, Stream};

use crate::model::entry::Method;
use crate::model::error::{Damage, Result};
use crate::model::limits;
use crate::model::unreadable::Feature;

#[derive(Clone, Copy)]
pub enum Compression {
    /// The tools call it gzip.
    Zlib,
    Lzma,
    Lzo,
    Xz,
    Lz4,
    Zstd,
}

impl Compression {
    /// By its number in the superblock.
    pub fn numbered(number: u64) -> Result<Self> {
        Ok(match number {
            1 => Self::Zlib,
            2 => Self::Lzma,
            3 => Self::Lzo,
            4 => Self::Xz,
            5 => Self::Lz4,
            6 => Self::Zstd,
            _ => return Err(Feature::MethodOf { format: "SquashFS", name: number.to_string() }.into()),
        })
    }

    pub fn method(self) -> Method {
        Method::Named(match self {
            Self::Zlib => &"Deflate",
            Self::Lzma => &"LZMA",
            Self::Lzo => &"LZO",
            Self::Xz => &"LZMA2",
            Self::Lz4 => &"LZ4",
            Self::Zstd => &"Zstandard",
        })
    }

    /// Fails if the block holds more than `longest` bytes.
    pub fn decode(self, packed: &[u8], longest: usize) -> Result<Vec<u8>> {
        let mut block = vec![0; longest];
        let len = match self {
            Self::Zlib => libdeflater::Decompressor::new().zlib_decompress(packed, &mut block).ok(),
            Self::Lzma => run(Stream::new_lzma_decoder(limits::DECODER_MEMORY).ok(), packed, &mut block),
            Self::Lzo => lzokay::decompress::decompress(packed, &mut block).ok(),
            Self::Xz => run(Stream::new_stream_decoder(limits::DECODER_MEMORY, 0).ok(), packed, &mut block),
            Self::Lz4 => lz4_flex::block::decompress_into(packed, &mut block).ok(),
            Self::Zstd => zstd::bulk::decompress_to_buffer(packed, &mut block[..]).ok(),
        };
        block.truncate(len.ok_or(Damage::Data)?);
        Ok(block)
    }
}

fn run(stream: Option<Stream>, packed: &[u8], block: &mut [u8]) -> Option<usize> {
    let mut stream = stream?;
    let status = stream.process(packed, block, Action::Finish).ok()?;
    (status == Status::StreamEnd).then(|| stream.total_out() as usize)
}
