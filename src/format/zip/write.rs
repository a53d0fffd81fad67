//! Writes a zip on the parallel pipeline: small files whole and in batches, large ones in chunks.

use super::aes::{self, Sealer};
use super::end;
use super::header::{DEFLATE, Header};
use super::large::{Large, Piece};
use crate::codec::deflate::{BySize, CHUNK, Deflater, Position};
use crate::codec::read_full;
use crate::disk::{Output, Source};
use crate::format::feed::Batch;
use crate::format::{Content, Feed, Intake, Recipe};
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Result};
use crate::runtime::parallel::{Buffers, Shape, Submit, pipeline};
use crate::runtime::task::Password;

enum Small<'s> {
    Source(&'s Source),
    Bytes(Entry, Vec<u8>),
}

enum Work<'s> {
    Batch(Vec<Small<'s>>),
    /// The first chunk of a file brings its entry.
    Chunk(Option<Entry>, Vec<u8>, Position),
}

enum Done {
    /// Finished entries, with offsets from the start of their bytes.
    Batch(Vec<Header>, Vec<u8>),
    Chunk(Option<Entry>, Piece),
}

pub struct Writer<'a> {
    pub(super) output: &'a mut Output,
    index: Vec<u8>,
    count: u64,
}

/// The bytes that an entry takes besides its compressed content.
pub fn overhead(entry: &Entry, encrypted: bool) -> u64 {
    let mut header = Header { size: entry.size.unwrap_or(0), ..Header::from_entry(entry) };
    let encrypted = encrypted && entry.kind == Kind::File;
    if encrypted {
        aes::mark(&mut header);
    }
    let mut bytes = Vec::new();
    header.write_local(&mut bytes);
    header.write_central(&mut bytes);
    (bytes.len() + entry.link.as_deref().map_or(0, str::len)) as u64 + if encrypted { aes::OVERHEAD } else { 0 }
}

impl<'a> Writer<'a> {
    pub fn new(output: &'a mut Output) -> Self {
        Self { output, index: Vec::new(), count: 0 }
    }

    pub(super) fn enter(&mut self, header: &Header) {
        header.write_central(&mut self.index);
        self.count += 1;
    }

    pub fn add(&mut self, recipe: &Recipe, feed: &dyn Feed, intake: &Intake) -> Result<()> {
        let (task, password) = (intake.task, recipe.password.as_ref());
        let (inputs, outputs) = (&Buffers::default(), &Buffers::default());
        let worker = || {
            let (mut deflaters, mut buffer) = (BySize::new(recipe.level), vec![0; CHUNK + 1]);
            move |work| match work {
                Work::Batch(batch) => {
                    let (mut headers, mut bytes) = (Vec::new(), outputs.take(0));
                    for small in &batch {
                        let (entry, content) = match small {
                            Small::Source(source) => {
                                let len = intake.whole(&source.entry, Content::Source(source), &mut buffer)?;
                                (&source.entry, len.map(|len| &buffer[..len]))
                            }
                            Small::Bytes(entry, content) => (entry, Some(&content[..])),
                        };
                        if let Some(content) = content {
                            let deflater = deflaters.pick(content.len() as u64);
                            headers.push(write_whole(entry, content, deflater, password, &mut bytes)?);
                            task.control.advance(content.len() as u64);
                        }
                    }
                    Ok(Done::Batch(headers, bytes))
                }
                Work::Chunk(entry, data, position) => {
                    task.control.checkpoint()?;
                    let deflated = deflaters.pick(CHUNK as u64).pack(&data, position)?.map(|deflated| {
                        let mut copy = outputs.take(0);
                        copy.extend_from_slice(deflated);
                        copy
                    });
                    task.control.advance(data.len() as u64);
                    Ok(Done::Chunk(entry, Piece { crc: libdeflater::crc32(&data), data, deflated, position }))
                }
            }
        };
        let mut large = None;
        let shape = Shape { threads: task.threads, depth: 4 * task.threads };
        pipeline(
            shape,
            |submit| produce(feed, intake, inputs, submit),
            worker,
            |done| {
                match done {
                    Done::Batch(headers, bytes) => {
                        for mut header in headers {
                            header.offset += self.output.len();
                            self.enter(&header);
                        }
                        self.output.append(&bytes)?;
                        outputs.give(bytes);
                    }
                    Done::Chunk(entry, piece) => {
                        let begun = entry.map(|entry| Large::begin(&entry, password, self.output)).transpose()?;
                        let mut file = begun.or(large.take()).ok_or(Cause::Panic)?;
                        file.push(&piece, self.output, &task.control)?;
                        match piece.position {
                            Position::Inner => large = Some(file),
                            Position::Last => {
                                let header = file.finish(self.output, &task.control)?;
                                self.enter(&header);
                            }
                        }
                        inputs.give(piece.data);
                        outputs.give(piece.deflated.unwrap_or_default());
                    }
                }
                Ok(())
            },
        )
    }

    pub fn finish(self, comment: &[u8]) -> Result<()> {
        let end = end::records(self.count, self.output.len(), self.index.len() as u64, comment);
        self.output.append(&self.index)?;
        self.output.append(&end)
    }
}

fn produce<'s>(feed: &'s dyn Feed, intake: &Intake, buffers: &Buffers, submit: &Submit<Work<'s>, Done>) -> Result<()> {
    let (mut batch, mut filling) = (Vec::new(), Batch::default());
    feed.feed(intake, &mut |entry, content| {
        let size = entry.size.unwrap_or(0);
        if filling.begins_anew(size) && !batch.is_empty() {
            submit.send(Work::Batch(std::mem::take(&mut batch)))?;
        }
        if size > CHUNK as u64 {
            return intake.stream(entry, content, |content| {
                let (mut left, mut first) = (size, Some(entry.clone()));
                while left > 0 {
                    let mut data = buffers.take(left.min(CHUNK as u64) as usize);
                    if read_full(content, &mut data)? < data.len() {
                        return Err(Cause::Changed.into());
                    }
                    left -= data.len() as u64;
                    submit.send(Work::Chunk(
                        first.take(),
                        data,
                        if left > 0 { Position::Inner } else { Position::Last },
                    ))?;
                }
                // The content's own check waits at its end.
                read_full(content, &mut [0]).map(drop)
            });
        }
        match content {
            Content::Source(source) => batch.push(Small::Source(source)),
            content => {
                let mut bytes = vec![0; size as usize + 1];
                if let Some(len) = intake.whole(entry, content, &mut bytes)? {
                    bytes.truncate(len);
                    batch.push(Small::Bytes(entry.clone(), entry.link.as_deref().map_or(bytes, Into::into)));
                }
            }
        }
        Ok(())
    })?;
    submit.send(Work::Batch(batch))
}

/// Appends an entry's local header and data.
fn write_whole(
    entry: &Entry,
    content: &[u8],
    deflater: &mut Deflater,
    password: Option<&Password>,
    out: &mut Vec<u8>,
) -> Result<Header> {
    let mut header = Header {
        offset: out.len() as u64,
        size: content.len() as u64,
        crc: libdeflater::crc32(content),
        ..Header::from_entry(entry)
    };
    // Other readers expect a link's target as it is.
    let is_file = entry.kind == Kind::File;
    let deflated = if is_file { deflater.pack(content, Position::Last)? } else { None };
    if deflated.is_some() {
        header.method = DEFLATE;
    }
    let data = deflated.unwrap_or(content);
    header.packed = data.len() as u64;
    let Some(password) = password.filter(|_| is_file) else {
        header.write_local(out);
        out.extend_from_slice(data);
        return Ok(header);
    };
    aes::mark(&mut header);
    header.packed += aes::OVERHEAD;
    header.write_local(out);
    let mut sealer = Sealer::new(password, out)?;
    let start = out.len();
    out.extend_from_slice(data);
    sealer.seal(&mut out[start..]);
    sealer.finish(out);
    Ok(header)
}
