//! 7z, as `7zFormat.txt` and `Methods.txt` of the LZMA SDK describe it. Comments name their sections.
//!
//! A 7z is a start header, then blocks of packed content, then a header that describes blocks and files. The
//! container is read and written here, because an edit needs every record as it was stored, and so that LZMA2 runs
//! on the parallel pipeline. The coders come from crates.

mod attributes;
mod cipher;
mod coding;
mod container;
mod decode;
mod edit;
mod encode;
mod header;
mod open;
mod programs;
mod read;
mod start;
mod write;

use std::ops::Range;
use std::sync::Arc;

pub use container::SevenZContainer;

use crate::model::entry::Entry;

/// An archive that is open.
struct SevenZ {
    blocks: decode::Blocks,
    header: header::Header,
    layout: Layout,
    entries: Arc<Vec<Entry>>,
    /// For each entry, its number among the header's files. Marks for deletion are files there, and are not listed.
    file_of: Vec<usize>,
    /// For each block, the entries whose content it holds.
    members: Vec<Vec<usize>>,
}

/// How the archive lies in its file.
struct Layout {
    /// From the signature to the end of the header.
    extent: Range<u64>,
    /// The stretches within that which nothing refers to.
    gaps: Vec<Range<u64>>,
    minor_version: u8,
    /// The block that holds the header, if that is packed.
    header_block: Option<header::Block>,
    /// The start header was empty, and the header was found by looking for it.
    is_unfinished: bool,
}

impl SevenZ {
    fn file(&self, entry: usize) -> &header::File {
        &self.header.files[self.file_of[entry]]
    }

    /// An entry without content counts as an empty stream.
    fn stream(&self, entry: usize) -> header::Stream {
        self.file(entry).stream().unwrap_or_default()
    }

    fn has_hidden_names(&self) -> bool {
        self.layout.header_block.as_ref().is_some_and(header::Block::is_encrypted)
    }
}

fn utf16(text: &str) -> zeroize::Zeroizing<Vec<u8>> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>().into()
}
