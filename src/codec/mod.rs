//! Byte-stream layers that stack under any container.

mod bzip2;
mod decode;
pub mod deflate;
mod encode;
mod framing;
pub mod layers;
mod lookahead;
mod lz4;
mod lzma2;
pub mod pipe;
mod sequence;
mod text;

use serde::{Deserialize, Serialize};

use crate::model::coverage::Integrity;
use sequence::Skippable;

pub use decode::Decoder;
pub use encode::{Chunks, Coder, compress};
pub use framing::{Framing, StreamHeader};
pub use lookahead::{Lookahead, drain, read_buffered, read_full};
pub use lzma2::{Filter, LZMA_WORTHWHILE, dictionary_byte};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Codec {
    /// With no header and no checksum.
    Deflate,
    Zlib,
    Gzip,
    Bzip2,
    Xz,
    /// What xz holds, bare, as 7z keeps it.
    Lzma2,
    Zstd,
    Lz4,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Store,
    Fast,
    #[default]
    Normal,
    Best,
}

impl Level {
    pub const ALL: [Self; 4] = [Self::Store, Self::Fast, Self::Normal, Self::Best];
}

/// The bytes of a frame that show its codec and whether it has a checksum.
pub const MAGIC_BYTES: usize = 10;

/// RFC 1952, 2.3.1.
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
/// The .xz file format, 2.1.1.1.
const XZ_MAGIC: [u8; 6] = *b"\xfd7zXZ\0";
/// RFC 8878, 3.1.1.
const ZSTD_MAGIC: [u8; 4] = [0x28, 0xb5, 0x2f, 0xfd];

impl Codec {
    /// The codec whose streams begin like this. Zlib's two bytes are too weak a sign to be listed. Skippable
    /// frames count as zstd unless `head` reaches past them to an lz4 frame.
    pub fn by_magic(head: &[u8]) -> Option<Self> {
        let mut rest = head;
        while let Some(frame) = Skippable::parse(rest) {
            rest = usize::try_from(frame.len()).ok().and_then(|len| rest.get(len..)).unwrap_or_default();
        }
        match head {
            _ if rest.starts_with(&lz4::MAGIC) || rest.starts_with(&lz4::LEGACY_MAGIC) => Some(Self::Lz4),
            // The third byte is the method, and deflate is the only one.
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            // The level is followed by the mark of a block, or in an empty stream by that of the end.
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, ..] => Some(Self::Bzip2),
            _ if head.starts_with(&XZ_MAGIC) => Some(Self::Xz),
            [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => head.starts_with(&ZSTD_MAGIC).then_some(Self::Zstd),
        }
    }

    /// Whether these bytes, which follow a frame, are the start of another, however soon they end.
    fn may_begin(self, head: &[u8]) -> bool {
        let agrees = |magic: &[u8]| head.starts_with(magic) || magic.starts_with(head);
        match self {
            Self::Gzip => agrees(&GZIP_MAGIC),
            Self::Zlib => layers::is_zlib_header(head),
            Self::Bzip2 => agrees(b"BZh"),
            Self::Xz => agrees(&XZ_MAGIC),
            Self::Zstd => agrees(&ZSTD_MAGIC),
            Self::Lz4 => agrees(&lz4::MAGIC) || agrees(&lz4::LEGACY_MAGIC),
            Self::Deflate | Self::Lzma2 => false,
        }
    }

    /// Whether decoding the frame that begins with `head` compares its content with a checksum.
    fn integrity(self, head: &[u8]) -> Integrity {
        let first_after = |magic: &[u8]| head.strip_prefix(magic).and_then(<[u8]>::first).copied().unwrap_or(0);
        let is_checked = match self {
            // RFC 1952, 2.3.1 and RFC 1950, 2.2. bzip2 has a checksum for each block and one for them all.
            Self::Gzip | Self::Zlib | Self::Bzip2 => true,
            // The .xz file format, 2.1.1.2: CRC-32, CRC-64 or SHA-256. The reserved kinds are passed over unchecked.
            Self::Xz => matches!(head.strip_prefix(&XZ_MAGIC), Some([0, 0x01 | 0x04 | 0x0a, ..])),
            // RFC 8878, 3.1.1.1.1.5.
            Self::Zstd => first_after(&ZSTD_MAGIC) & 0x04 != 0,
            // Checksums of single blocks would not show that a block is missing, and legacy frames have none.
            Self::Lz4 => first_after(&lz4::MAGIC) & lz4::CONTENT_CHECKSUM != 0,
            Self::Deflate | Self::Lzma2 => false,
        };
        if is_checked { Integrity::Checked } else { Integrity::Unchecked }
    }

    pub fn is_deflate(self) -> bool {
        matches!(self, Self::Deflate | Self::Zlib | Self::Gzip)
    }

    pub fn method(self) -> crate::model::entry::Method {
        crate::model::entry::Method::Named(match self {
            Self::Deflate | Self::Zlib | Self::Gzip => &"Deflate",
            Self::Bzip2 => &"bzip2",
            Self::Xz | Self::Lzma2 => &"LZMA2",
            Self::Zstd => &"Zstandard",
            Self::Lz4 => &"LZ4",
        })
    }
}
