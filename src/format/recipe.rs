//! How to make an archive, and what follows from that for its size.

use super::feed::{ContentLoader, Feed};
use super::likeness::suited_compressor;
use super::registry::Format;
use super::writer::{Joining, SevenZMethod, WriteOptions, Writer};
use crate::codec::layers::Layers;
use crate::codec::{self, Chunks, Codec, Level, Packer, StreamHeader};
use crate::disk::{Output, Source};
use crate::model::entry::Entry;
use crate::model::error::Result;
use crate::model::refusal::Refusal;
use crate::runtime::progress::Control;
use crate::runtime::task::{Password, Task};

#[derive(Clone, Debug)]
pub struct Recipe {
    pub format: Format,
    pub level: Level,
    pub method: SevenZMethod,
    pub password: Option<Password>,
    /// Leave the names readable, where the password could hide them.
    pub visible_names: bool,
    /// For the archive as a whole, if the format holds one.
    pub comment: Option<String>,
}

impl Recipe {
    pub fn new(format: Format, level: Level) -> Self {
        Self { format, level, method: SevenZMethod::default(), password: None, visible_names: false, comment: None }
    }

    fn writer(&self) -> Result<&'static dyn Writer> {
        Ok(self.format.writer().ok_or(Refusal::ReadOnlyFormat { format: self.format.name() })?)
    }

    fn options(&self) -> WriteOptions<'_> {
        WriteOptions {
            compressor: self.format.codec().and_then(Codec::compressor),
            level: self.level,
            method: self.method,
            password: self.password.as_ref(),
            visible_names: self.visible_names,
            comment: self.comment.as_deref(),
        }
    }

    /// What an estimate needs to know of the archive that this makes.
    pub fn sizing(&self) -> Result<Sizing<'_>> {
        let options = WriteOptions { level: self.format.nearest_level(self.level), ..self.options() };
        Ok(Sizing { writer: self.writer()?, options })
    }
}

/// See [`Writer`].
pub struct Sizing<'a> {
    writer: &'static dyn Writer,
    options: WriteOptions<'a>,
}

impl Sizing<'_> {
    /// Chooses the window as the writer would for these sources.
    pub fn suit(&mut self, sources: &[Source], control: &Control) {
        if self.joining() != Joining::Apart {
            let entries = sources.iter().map(|source| &source.entry);
            self.options.compressor =
                self.options.compressor.map(|usual| suited_compressor(usual, entries, sources, control));
        }
    }

    pub fn orders_by_likeness(&self) -> bool {
        self.writer.orders_by_likeness(&self.options)
    }

    pub fn joining(&self) -> Joining {
        self.writer.joining()
    }

    /// `None` if the content is stored as it is.
    pub fn packer(&self) -> Option<(&'static dyn Packer, Level)> {
        match self.options.level {
            Level::Store => None,
            level => Some((self.writer.packer(&self.options)?, level)),
        }
    }

    pub fn archive_len(&self, sources: &[Source], packed: &[u64]) -> u64 {
        self.writer.archive_len(&self.options, sources, packed)
    }

    pub fn counts_headers_exactly(&self) -> bool {
        self.writer.counts_headers_exactly()
    }
}

pub fn write(recipe: &Recipe, feed: &dyn Feed, loader: &ContentLoader, output: &mut Output) -> Result<()> {
    recipe.writer()?.write(&recipe.options(), feed, loader, output)
}

/// Writes the stream inside `layers`, which holds `entries`, under the recipe's codec, byte for byte.
pub fn recompress(layers: &Layers, entries: &[Entry], recipe: &Recipe, task: &Task, output: &mut Output) -> Result<()> {
    // A codec that is only read would otherwise leave the stream uncompressed.
    recipe.writer()?;
    let produce = |chunks: &mut Chunks| layers.read(task, |stream| chunks.copy(stream).map(drop)).map(drop);
    let sink = &mut |bytes: &[u8]| output.append(bytes);
    let compressor =
        recipe.options().compressor.map(|usual| suited_compressor(usual, entries.iter(), &[], &task.control));
    codec::compress(compressor, recipe.level, &StreamHeader::default(), task, produce, sink)?;
    Ok(())
}
