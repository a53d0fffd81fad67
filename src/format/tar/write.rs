//! Writes a new tar: ustar, with a pax header wherever a value does not fit.

use std::io::Read;

use super::head::Head;
use super::header::{BLOCK, Dialect, padding};
use super::pax::Values;
use crate::codec::{self, Chunks, StreamHeader};
use crate::disk::{Output, Source};
use crate::format::likeness::suited_compressor;
use crate::format::writer::{Joining, Wrapping, WriteOptions, Writer};
use crate::format::{ContentLoader, Feed};
use crate::model::entry::Entry;
use crate::model::error::Result;

/// The two blocks of zeros that end an archive.
pub const END: [u8; 2 * BLOCK] = [0; 2 * BLOCK];

fn new_head(entry: &Entry) -> Result<Head> {
    Head::new(entry, entry.path.as_bytes(), Dialect::Ustar, &Values::default())
}

/// Everything that goes before an entry's content in a new tar.
pub fn headers(entry: &Entry) -> Vec<u8> {
    // Only V7 refuses a name.
    new_head(entry).map(|head| head.to_bytes()).unwrap_or_default()
}

pub fn put_entry(head: &Head, content: &mut dyn Read, chunks: &mut Chunks) -> Result<()> {
    chunks.put(&head.to_bytes())?;
    let len = chunks.copy(content)?;
    chunks.put(padding(len))
}

pub struct TarWriter;

static WRAPPING: Wrapping = Wrapping { header: headers, padding_len: |len| padding(len).len(), end_len: END.len() };

impl Writer for TarWriter {
    fn write(
        &self,
        options: &WriteOptions,
        feed: &dyn Feed,
        loader: &ContentLoader,
        output: &mut Output,
    ) -> Result<()> {
        let produce = |chunks: &mut Chunks| {
            feed.in_turn(loader, &mut |entry, content| put_entry(&new_head(entry)?, content, chunks))?;
            chunks.put(&END)
        };
        let sink = &mut |bytes: &[u8]| output.append(bytes);
        let control = &loader.task.control;
        let compressor =
            options.compressor.map(|usual| suited_compressor(usual, feed.entries(), feed.sources(), control));
        codec::compress(compressor, options.level, &StreamHeader::default(), loader.task, produce, sink)?;
        Ok(())
    }

    fn joining(&self) -> Joining {
        Joining::Together(&WRAPPING)
    }

    fn archive_len(&self, options: &WriteOptions, _: &[Source], packed: &[u64]) -> u64 {
        options.stream_len(packed.iter().sum(), &StreamHeader::default())
    }
}
