//! What a container implements to be written, and to have its size estimated.

use super::feed::{ContentLoader, Feed};
use crate::codec::{Compressor, Level, Packer, StreamHeader};
use crate::disk::{Output, Source};
use crate::model::entry::Entry;
use crate::model::error::Result;
use crate::runtime::task::Password;

pub trait Writer: Sync {
    fn write(&self, options: &WriteOptions, feed: &dyn Feed, loader: &ContentLoader, output: &mut Output)
    -> Result<()>;

    fn joining(&self) -> Joining;

    /// What compresses the content at the levels above Store.
    fn packer(&self, options: &WriteOptions) -> Option<&'static dyn Packer> {
        options.compressor.map(Compressor::packer)
    }

    /// Whether files from the disk are written in the order of [`super::Layout::by_likeness`].
    fn orders_by_likeness(&self, _options: &WriteOptions) -> bool {
        false
    }

    /// The length of the whole archive. `packed` has the compressed length of each unit that [`Self::joining`] makes.
    fn archive_len(&self, options: &WriteOptions, sources: &[Source], packed: &[u64]) -> u64;

    /// Whether [`Self::archive_len`] counts the headers to the byte.
    fn counts_headers_exactly(&self) -> bool {
        true
    }
}

/// A container heeds those that its abilities name.
#[derive(Clone, Copy, Default)]
pub struct WriteOptions<'a> {
    /// For the codec around the whole archive.
    pub compressor: Option<&'static dyn Compressor>,
    pub level: Level,
    pub method: SevenZMethod,
    pub password: Option<&'a Password>,
    pub visible_names: bool,
    pub comment: Option<&'a str>,
}

impl WriteOptions<'_> {
    /// What `packed` bytes of content come to with the codec's framing.
    pub fn stream_len(&self, packed: u64, header: &StreamHeader) -> u64 {
        self.compressor.map_or(packed, |compressor| compressor.stream_len(packed, self.level, header))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum SevenZMethod {
    #[default]
    Lzma2,
    /// Smaller on text, slower, and on one core.
    Ppmd,
}

/// How a container puts files before its compressor.
#[derive(Clone, Copy)]
pub enum Joining {
    /// Each source is a unit.
    Apart,
    /// All of them make one unit.
    Together(&'static Wrapping),
}

impl PartialEq for Joining {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Apart, Self::Apart) => true,
            (Self::Together(own), Self::Together(other)) => std::ptr::eq(*own, *other),
            _ => false,
        }
    }
}

/// What lies around the files that are compressed together.
pub struct Wrapping {
    pub header: fn(&Entry) -> Vec<u8>,
    /// The zeros after content of this length.
    pub padding_len: fn(u64) -> usize,
    /// The zeros after the last file.
    pub end_len: usize,
}
