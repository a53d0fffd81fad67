//! One compressed file with no container, such as `notes.txt.gz`.

use super::container::{Abilities, Confidence, Container, Info, Name, Probe};
use super::feed::{ContentLoader, Feed};
use super::reader::{OpenOptions, Opened, ReadRequest, Reader};
use super::writer::{Joining, WriteOptions, Writer};
use crate::codec::layers::Layers;
use crate::codec::{self, Chunks, Codec, Names, StreamHeader};
use crate::disk::{Output, Source, names, platform};
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::entry::{Entry, Extra};
use crate::model::error::Result;
use crate::model::note::Note;
use crate::model::remark::Remark;

pub struct SingleContainer;

static INFO: Info =
    Info { names: None, abilities: Abilities { holds_one_file: true, is_stream: true, ..Abilities::NONE } };

impl Container for SingleContainer {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn names_in(&self, codec: &dyn Codec) -> Option<&'static Names> {
        Some(&codec.info().alone)
    }

    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>> {
        Ok(probe.layers.codec().map(|_| Confidence::LastResort))
    }

    fn open(&self, probe: &Probe, _: &OpenOptions) -> Result<Opened> {
        let layers = probe.layers.clone();
        let (header, integrity) = layers.describe(probe.control)?;
        let mut entry = Entry {
            path: inner_name(&header, probe.name).into(),
            packed: Some(layers.input.len()),
            modified: header.modified,
            method: layers.method(),
            ..Entry::default()
        };
        if let Some((path, stamp)) = layers.input.files().next() {
            entry.modified = entry.modified.or_else(|| stamp.modified().map(Into::into));
            // Such a file has no place for a mode but its own.
            if layers.is_plain()
                && let Ok(metadata) = path.metadata()
            {
                entry.mode = platform::mode(&metadata).map(|mode| mode | 0o600);
            }
        }
        if header.has_comment() {
            entry.extras.insert(Extra::Comment);
        }
        Ok(Opened::new(Single { layers, entry }, None, integrity))
    }

    fn writer(&self) -> Option<&'static dyn Writer> {
        Some(&Self)
    }

    #[cfg(test)]
    fn samples(&self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        vec![files[0].1.clone()]
    }
}

fn inner_name(header: &StreamHeader, outer: Name) -> String {
    let stored = header.name.as_deref().and_then(|name| name.rsplit(['/', '\\']).next());
    if let Some(stored) = stored
        && !matches!(stored, "" | "." | ".." | "-")
    {
        return stored.into();
    }
    let stems = [outer.stem, Some(names::split_extension(outer.whole).0)];
    match stems.into_iter().flatten().find(|stem| !stem.is_empty() && *stem != outer.whole) {
        Some(stem) => stem.into(),
        None => format!("{}.out", outer.whole),
    }
}

struct Single {
    layers: Layers,
    entry: Entry,
}

impl Reader for Single {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        if !(request.wanted)(0, &self.entry) {
            return Ok(Coverage::new(Integrity::Unchecked));
        }
        let mut coverage = self.layers.read(request.task, |content| (request.visit)(0, &self.entry, content))?;
        if self.layers.codec().is_some_and(|codec| !codec.has_end_mark()) {
            coverage.add(Anomaly::NoEndMark);
        }
        Ok(coverage)
    }
}

fn header_for(entry: &Entry) -> StreamHeader {
    StreamHeader::new(entry.parts().last().map(String::from), entry.modified)
}

impl Writer for SingleContainer {
    /// The feed has one file.
    fn write(
        &self,
        options: &WriteOptions,
        feed: &dyn Feed,
        loader: &ContentLoader,
        output: &mut Output,
    ) -> Result<()> {
        let header = feed.entries().next().map(header_for).unwrap_or_default();
        if let Some(mode) = feed.entries().next().and_then(|entry| entry.mode) {
            output.suggest_mode(mode & 0o755 | 0o600);
        }
        if options.compressor.is_some_and(|compressor| compressor.loses_date(&header)) {
            loader.task.note(Note::about(header.name.clone().unwrap_or_default(), Remark::DateLost));
        }
        let produce = |chunks: &mut Chunks| feed.in_turn(loader, &mut |_, content| chunks.copy(content).map(drop));
        let sink = &mut |bytes: &[u8]| output.append(bytes);
        codec::compress(options.compressor, options.level, &header, loader.task, produce, sink)?;
        Ok(())
    }

    fn joining(&self) -> Joining {
        Joining::Apart
    }

    /// Of one archive for each source.
    fn archive_len(&self, options: &WriteOptions, sources: &[Source], packed: &[u64]) -> u64 {
        let lens = sources.iter().zip(packed);
        lens.map(|(source, packed)| options.stream_len(*packed, &header_for(&source.entry))).sum()
    }
}
