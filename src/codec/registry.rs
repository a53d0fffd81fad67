//! The one list of codecs.

use super::traits::{Codec, Sign};

pub static CODECS: &[&dyn Codec] = &[
    &super::gzip::Gzip,
    &super::zstd::Zstd,
    &super::xz::Xz,
    &super::bzip2::Bzip2,
    &super::zlib::Zlib,
    &super::raw_deflate::Deflate,
    &super::lz4::Lz4,
    &super::lzip::Lzip,
    &super::lzma::Lzma,
    &super::lzw::Lzw,
    &super::brotli::Brotli,
];

/// The codecs that a stream may be in, the likeliest first.
pub fn bids(head: &[u8], named: Option<&dyn Codec>) -> Vec<(&'static dyn Codec, Sign)> {
    let mut bids: Vec<_> = CODECS.iter().filter_map(|codec| Some((*codec, codec.bid(head, named)?))).collect();
    bids.sort_by_key(|(_, sign)| std::cmp::Reverse(*sign));
    bids
}

/// The codec whose mark these bytes begin with.
pub fn by_mark(head: &[u8]) -> Option<&'static dyn Codec> {
    bids(head, None).first().filter(|(_, sign)| *sign >= Sign::SharedMark).map(|(codec, _)| *codec)
}

/// For a container that names its codec as a file's extension would.
pub fn by_extension(extension: &str) -> Option<&'static dyn Codec> {
    CODECS.iter().copied().find(|codec| codec.info().alone.extensions.contains(&extension))
}

/// Whether the file is named for a codec that has no mark. Such a stream may begin with the mark of anything else.
pub fn is_claimed_by_name(head: &[u8], named: Option<&dyn Codec>) -> bool {
    named.is_some_and(|codec| codec.bid(head, named) == Some(Sign::Name))
}
