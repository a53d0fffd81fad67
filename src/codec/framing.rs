//! The headers and trailers that make one stream out of chunks that were compressed apart.

use super::bzip2::{self, Splicer};
use super::{Codec, GZIP_MAGIC, Level, XZ_MAGIC, lzma2};
use crate::model::encoding;
use crate::model::entry::Time;
use crate::model::error::Result;

/// The name and date that a gzip header carries.
#[derive(Clone, Debug, Default)]
pub struct StreamHeader {
    pub name: Option<String>,
    pub modified: Option<Time>,
    /// If the label was read from a header: its texts in their own bytes, which are written in place of `name`.
    stored: Option<Texts>,
}

#[derive(Clone, Debug)]
struct Texts {
    name: Option<Vec<u8>>,
    comment: Option<Vec<u8>>,
}

/// RFC 1952, 2.3.1: the flags for these two fields.
const FNAME: u8 = 0x08;
const FCOMMENT: u8 = 0x10;

impl StreamHeader {
    /// Enough for a header with the longest extra field, which comes before the name (RFC 1952, 2.3).
    pub const GZIP_HEADER_BYTES: usize = 96 << 10;

    pub fn new(name: Option<String>, modified: Option<Time>) -> Self {
        Self { name, modified, stored: None }
    }

    pub fn from_gzip(head: &[u8]) -> Self {
        let decoder = flate2::bufread::GzDecoder::new(head);
        let Some(header) = decoder.header() else { return Self::default() };
        Self {
            // RFC 1952 says Latin-1, but programs write whatever their system uses.
            name: header.filename().map(|name| encoding::detect([name].into_iter()).decode(name)),
            modified: Some(Time(header.mtime().into())).filter(|time| time.0 != 0),
            stored: Some(Texts { name: header.filename().map(Into::into), comment: header.comment().map(Into::into) }),
        }
    }

    pub fn has_comment(&self) -> bool {
        self.stored.as_ref().is_some_and(|texts| texts.comment.is_some())
    }

    /// RFC 1952, 2.3: magic, deflate, flags, the date, no extra flags, Unix, and the texts, each ended by a zero.
    fn gzip_header(&self) -> Vec<u8> {
        const FLAGS_AT: usize = 3;
        let texts =
            self.stored.clone().unwrap_or_else(|| Texts { name: self.name.clone().map(Into::into), comment: None });
        let mut header = [&GZIP_MAGIC[..], &[8, 0], &self.gzip_time().to_le_bytes(), &[0, 3]].concat();
        for (flag, text) in [(FNAME, texts.name), (FCOMMENT, texts.comment)] {
            if let Some(text) = text {
                header[FLAGS_AT] |= flag;
                header.extend(text);
                header.push(0);
            }
        }
        header
    }

    /// Zero, which means "none", for a date that gzip cannot hold.
    pub fn gzip_time(&self) -> u32 {
        self.modified.and_then(|time| time.0.try_into().ok()).unwrap_or(0)
    }
}

/// What a chunk's worker computes for the framing: its checksum, or for bzip2 the number of its blocks.
#[derive(Clone, Copy, Default)]
pub struct Sum(u32);

impl Sum {
    pub fn of(codec: Codec, level: Level, data: &[u8]) -> Self {
        Self(match codec {
            Codec::Gzip | Codec::Xz => libdeflater::crc32(data),
            Codec::Zlib => libdeflater::adler32(data),
            Codec::Bzip2 => bzip2::blocks(level, data),
            _ => 0,
        })
    }
}

/// xz's stream flags: the check is CRC-32.
const XZ_FLAGS: [u8; 2] = [0, 1];

pub struct Framing {
    codec: Codec,
    level: Level,
    len: u64,
    sum: u32,
    /// xz's index: the number of blocks, and their sizes.
    blocks: u64,
    index: Vec<u8>,
    splicer: Splicer,
}

impl Framing {
    pub fn new(codec: Codec, level: Level) -> Self {
        let sum = u32::from(codec == Codec::Zlib);
        Self { codec, level, len: 0, sum, blocks: 0, index: Vec::new(), splicer: Splicer::default() }
    }

    /// The bytes that framing adds to a stream of one chunk.
    pub fn overhead(codec: Codec, label: &StreamHeader) -> u64 {
        if codec == Codec::Bzip2 {
            // The chunk has a header and a trailer already, and the stream's take their place.
            return 0;
        }
        let mut framing = Self::new(codec, Level::Normal);
        let (before, after) = framing.around(1, 1, Sum::default());
        (framing.header(label).len() + before.len() + after.len() + framing.trailer().len()) as u64
    }

    pub fn header(&self, label: &StreamHeader) -> Vec<u8> {
        match self.codec {
            Codec::Gzip => label.gzip_header(),
            Codec::Zlib => vec![0x78, 0x9c],
            Codec::Bzip2 => bzip2::header(self.level),
            Codec::Xz => [&XZ_MAGIC[..], &with_crc(XZ_FLAGS.to_vec())].concat(),
            _ => Vec::new(),
        }
    }

    /// Fits a compressed chunk that holds `len` bytes to the stream, and gives what goes before and after it.
    pub fn join(&mut self, packed: &mut Vec<u8>, len: u64, sum: Sum) -> Result<(Vec<u8>, Vec<u8>)> {
        if self.codec == Codec::Bzip2 {
            self.splicer.splice(packed, sum.0)?;
        }
        Ok(self.around(len, packed.len() as u64, sum))
    }

    fn around(&mut self, len: u64, packed: u64, Sum(sum): Sum) -> (Vec<u8>, Vec<u8>) {
        self.len += len;
        match self.codec {
            Codec::Gzip => self.sum = super::deflate::join_crc(self.sum, sum, len),
            Codec::Zlib => self.sum = libz_rs_sys::adler32_combine(self.sum.into(), sum.into(), len as _) as u32,
            // The .xz file format, 3.1: a block with both sizes and one filter, LZMA2.
            Codec::Xz => {
                let dictionary = lzma2::dictionary_byte(self.level, len);
                let mut header =
                    padded([&[0, 0xc0][..], &varint(packed), &varint(len), &[0x21, 1, dictionary]].concat());
                header[0] = (header.len() / 4) as u8;
                let header = with_crc(header);
                self.blocks += 1;
                self.index.extend([varint(header.len() as u64 + packed + 4), varint(len)].concat());
                return (header, [&[0; 3][..(packed.wrapping_neg() % 4) as usize], &sum.to_le_bytes()].concat());
            }
            _ => {}
        }
        (Vec::new(), Vec::new())
    }

    pub fn trailer(&self) -> Vec<u8> {
        match self.codec {
            Codec::Gzip => [self.sum.to_le_bytes(), (self.len as u32).to_le_bytes()].concat(),
            Codec::Zlib => self.sum.to_be_bytes().to_vec(),
            Codec::Bzip2 => self.splicer.trailer(),
            // The .xz file format, 4 and 2.1.2: the index, then the footer.
            Codec::Xz => {
                let index = with_crc(padded([&[0][..], &varint(self.blocks), &self.index].concat()));
                let footer = [&(index.len() as u32 / 4 - 1).to_le_bytes()[..], &XZ_FLAGS].concat();
                [&index[..], &libdeflater::crc32(&footer).to_le_bytes(), &footer, b"YZ"].concat()
            }
            _ => Vec::new(),
        }
    }
}

fn with_crc(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(libdeflater::crc32(&bytes).to_le_bytes());
    bytes
}

fn padded(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

fn varint(mut number: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
    bytes
}
