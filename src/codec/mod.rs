//! Byte-stream layers that stack under any container.

mod decode;
pub mod deflate;
mod encode;
mod framing;
pub mod layers;
mod lookahead;
mod lz4;
mod lzma2;
pub mod pipe;
mod text;

use serde::{Deserialize, Serialize};

pub use decode::Decoder;
pub use encode::{Chunks, Coder, compress};
pub use framing::{Framing, Label};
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

    pub fn label(self) -> &'static str {
        match self {
            Self::Store => "Store",
            Self::Fast => "Fast",
            Self::Normal => "Normal",
            Self::Best => "Best",
        }
    }
}

/// Bytes that [`Codec::by_magic`] looks at.
pub const MAGIC_BYTES: usize = 10;

impl Codec {
    /// The codec whose streams begin like this. Zlib's two bytes are too weak a sign to be listed.
    pub fn by_magic(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0x04, 0x22, 0x4d, 0x18, ..] | [0x02, 0x21, 0x4c, 0x18, ..] => Some(Self::Lz4),
            _ => None,
        }
    }

    /// The first bytes of an ordinary stream.
    fn magic(self) -> &'static [u8] {
        match self {
            Self::Gzip => &[0x1f, 0x8b],
            Self::Bzip2 => b"BZh",
            Self::Xz => b"\xfd7zXZ\0",
            Self::Zstd => &[0x28, 0xb5, 0x2f, 0xfd],
            Self::Lz4 => &[0x04, 0x22, 0x4d, 0x18],
            Self::Deflate | Self::Zlib | Self::Lzma2 => &[],
        }
    }

    /// Whether a stream that begins with `head` has a checksum of its content.
    pub fn has_checksum(self, head: &[u8]) -> bool {
        match (self, head) {
            (Self::Gzip | Self::Zlib | Self::Bzip2, _) => true,
            (Self::Xz, [_, _, _, _, _, _, _, check, ..]) => *check != 0,
            (Self::Zstd, [0x28, _, _, _, flags, ..]) | (Self::Lz4, [0x04, _, _, _, flags, ..]) => flags & 4 != 0,
            _ => false,
        }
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
