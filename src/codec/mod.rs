//! Byte-stream layers that stack under any container. Each codec is one module behind [`Codec`], listed in `registry`.

mod brotli;
mod bzip2;
mod decode;
pub mod deflate;
mod encode;
mod gzip;
mod header;
pub mod layers;
mod level;
mod lookahead;
mod lz4;
mod lzip;
mod lzma;
pub mod lzma2;
mod lzw;
pub mod pipe;
mod position;
mod raw_deflate;
mod registry;
mod scout;
mod sequence;
mod text;
mod traits;
#[cfg(test)]
mod trial;
mod xz;
mod zlib;
mod zstd;

pub use decode::Decoder;
pub use encode::{Chunks, compress};
pub use header::StreamHeader;
pub use level::Level;
pub use lookahead::{Lookahead, drain, read_buffered, read_full};
pub use registry::{CODECS, by_extension, by_mark, is_claimed_by_name};
pub use scout::Scouting;
pub use traits::{Codec, Compressor, Meter, Names, Packer, Profile, Reach};

// For the containers whose own specification names a codec.
pub use bzip2::Bzip2;
pub use raw_deflate::Deflate;
pub use xz::Xz;
pub use zlib::Zlib;
pub use zstd::Zstd;
