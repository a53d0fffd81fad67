//! Compresses new entries on the parallel pipeline: small files whole and in batches, large ones in chunks.

use std::ops::Range;

use super::cipher::Sealer;
use super::draft::{Draft, Treatment};
use super::header::{DEFLATE, Header};
use super::large::{Chunk, Large};
use super::mimetype;
use super::raw::Raw;
use super::twins::{Twins, deflate};
use crate::codec::deflate::{BySize, CHUNK, Deflater, Position, Repeats};
use crate::codec::{Level, read_full};
use crate::disk::{Output, Source};
use crate::format::feed::Batch;
use crate::format::key::DerivedKeys;
use crate::format::{Content, ContentLoader, Feed};
use crate::model::entry::Entry;
use crate::model::error::{Cause, Result};
use crate::model::note::Note;
use crate::model::remark::Remark;
use crate::runtime::parallel::{Buffers, Shape, Submit, pipeline};
use crate::runtime::task::Task;

/// Gives the draft for an entry of the feed. Entries are numbered as the feed offers them.
pub type Drafts<'d, 'a> = dyn Fn(usize, &Entry) -> Draft<'a> + Sync + 'd;

/// The archive that the entries go into. It hears of them in their order, and not of those that were left out.
pub trait Sink {
    /// Writes whatever belongs before this entry.
    fn make_room(&mut self, number: usize, output: &mut Output) -> Result<()>;

    /// Takes the header of an entry that has been written, with its offset in the file.
    fn enter(&mut self, number: usize, header: Header);
}

enum Small<'s> {
    Source(&'s Source),
    Bytes(Entry, Vec<u8>),
}

struct ChunkOfFile<'a> {
    number: usize,
    /// The first chunk of a file brings its draft and its size.
    beginning: Option<(Draft<'a>, u64)>,
    content: Chunk,
}

enum Work<'s, 'a> {
    Batch(Vec<(usize, Small<'s>)>),
    /// With the size of the whole file.
    Compress(ChunkOfFile<'a>, u64, Option<&'s Repeats>),
    Store(ChunkOfFile<'a>),
}

/// A small entry that is ready, in the bytes of its batch.
struct Whole {
    number: usize,
    header: Header,
    alignment: u16,
    /// Where its local header begins.
    start: usize,
    data: Range<usize>,
}

enum Done<'a> {
    Batch(Vec<Whole>, Vec<u8>),
    Chunk(Box<ChunkOfFile<'a>>),
}

pub fn pack<'a>(
    feed: &dyn Feed,
    level: Level,
    drafts: &Drafts<'_, 'a>,
    sink: &mut dyn Sink,
    loader: &ContentLoader,
    output: &mut Output,
) -> Result<()> {
    let task = loader.task;
    let inputs = &Buffers::default();
    let outputs = &Buffers::default();
    let twins = &Twins::among(feed.entries());
    let keys = &loader.derived_keys;
    let worker = || {
        let mut deflaters = BySize::new(level);
        let mut buffer = vec![0; CHUNK + 1];
        move |work| {
            let mut chunk = match work {
                Work::Batch(batch) => {
                    let mut wholes = Vec::with_capacity(batch.len());
                    let mut bytes = outputs.take(0);
                    for (number, small) in &batch {
                        let Some((entry, content)) = read_small(small, loader, &mut buffer)? else { continue };
                        let draft = settle(drafts(*number, entry), entry, content, task);
                        let deflater = deflaters.pick(content.len() as u64);
                        let repeats = twins.repeats_of(entry);
                        wholes.push(write_whole(*number, draft, content, deflater, repeats, keys, &mut bytes)?);
                        task.control.advance(content.len() as u64);
                    }
                    return Ok(Done::Batch(wholes, bytes));
                }
                Work::Compress(mut chunk, size, repeats) => {
                    task.control.checkpoint()?;
                    let content = &mut chunk.content;
                    if let Some(deflated) = deflate(deflaters.pick(size), &content.data, content.position, repeats)? {
                        content.deflated.insert(outputs.take(0)).extend_from_slice(deflated);
                    }
                    chunk
                }
                Work::Store(chunk) => chunk,
            };
            chunk.content.crc = libdeflater::crc32(&chunk.content.data);
            task.control.advance(chunk.content.data.len() as u64);
            Ok(Done::Chunk(chunk.into()))
        }
    };
    let mut large = None;
    let consume = |done| {
        match done {
            Done::Batch(wholes, bytes) => {
                for whole in wholes {
                    place_whole(whole, &bytes, sink, output)?;
                }
                outputs.give(bytes);
            }
            Done::Chunk(chunk) => {
                let ChunkOfFile { number, beginning, content } = *chunk;
                if let Some((draft, size)) = beginning {
                    sink.make_room(number, output)?;
                    large = Some(Large::begin(draft, size, keys, output)?);
                }
                let mut file = large.take().ok_or(Cause::Panic)?;
                file.push(&content, output, &task.control)?;
                match content.position {
                    Position::Inner => large = Some(file),
                    Position::Last => sink.enter(number, file.finish(output, &task.control)?),
                }
                inputs.give(content.data);
                outputs.give(content.deflated.unwrap_or_default());
            }
        }
        Ok(())
    };
    let shape = Shape { threads: task.threads, depth: 4 * task.threads };
    pipeline(shape, |submit| produce(feed, drafts, twins, loader, inputs, submit), worker, consume)
}

fn produce<'s, 'a>(
    feed: &'s dyn Feed,
    drafts: &Drafts<'_, 'a>,
    twins: &'s Twins,
    loader: &ContentLoader,
    buffers: &Buffers,
    submit: &Submit<Work<'s, 'a>, Done<'a>>,
) -> Result<()> {
    let mut batch = Vec::new();
    let mut filling = Batch::default();
    let mut offered = 0;
    feed.feed(loader, &mut |entry, content| {
        let number = offered;
        offered += 1;
        let size = entry.size.unwrap_or(0);
        if filling.begins_anew(size) && !batch.is_empty() {
            submit.send(Work::Batch(std::mem::take(&mut batch)))?;
        }
        if size > CHUNK as u64 {
            return loader.stream(entry, content, |content| {
                let draft = drafts(number, entry);
                let is_stored = matches!(draft.treatment, Treatment::Store);
                let repeats = twins.repeats_of(entry);
                let mut beginning = Some((draft, size));
                let mut left = size;
                while left > 0 {
                    let mut data = buffers.take(left.min(CHUNK as u64) as usize);
                    if read_full(content, &mut data)? < data.len() {
                        return Err(Cause::Changed.into());
                    }
                    left -= data.len() as u64;
                    let position = if left > 0 { Position::Inner } else { Position::Last };
                    let content = Chunk { data, deflated: None, crc: 0, position };
                    let chunk = ChunkOfFile { number, beginning: beginning.take(), content };
                    submit.send(if is_stored { Work::Store(chunk) } else { Work::Compress(chunk, size, repeats) })?;
                }
                // The content's own check waits at its end.
                read_full(content, &mut [0]).map(drop)
            });
        }
        match content {
            Content::Source(source) => batch.push((number, Small::Source(source))),
            content => {
                let mut bytes = vec![0; size as usize + 1];
                if let Some(len) = loader.whole(entry, content, &mut bytes)? {
                    bytes.truncate(len);
                    batch.push((number, Small::Bytes(entry.clone(), bytes)));
                }
            }
        }
        Ok(())
    })?;
    submit.send(Work::Batch(batch))
}

/// `None` if the file could not be read and is left out.
fn read_small<'b>(
    small: &'b Small,
    loader: &ContentLoader,
    buffer: &'b mut [u8],
) -> Result<Option<(&'b Entry, &'b [u8])>> {
    match small {
        Small::Source(source) => {
            let len = loader.whole(&source.entry, Content::Source(source), buffer)?;
            Ok(len.map(|len| (&source.entry, &buffer[..len])))
        }
        Small::Bytes(entry, content) => Ok(Some((entry, content))),
    }
}

/// Only its content shows whether a file is a document's `mimetype`, whose rules come before all others.
fn settle<'a>(mut draft: Draft<'a>, entry: &Entry, content: &[u8], task: &Task) -> Draft<'a> {
    if mimetype::could_be(&entry.path, entry) && mimetype::is_media_type(content) {
        if matches!(draft.treatment, Treatment::Encrypt(_)) {
            task.note(Note::about(mimetype::NAME, Remark::MimetypeNotEncrypted));
        }
        mimetype::make_plain(&mut draft.header);
        draft.treatment = Treatment::Store;
        draft.alignment = 1;
    }
    draft
}

/// Appends an entry's local header and data.
fn write_whole(
    number: usize,
    draft: Draft,
    content: &[u8],
    deflater: &mut Deflater,
    repeats: Option<&Repeats>,
    keys: &DerivedKeys,
    out: &mut Vec<u8>,
) -> Result<Whole> {
    let Draft { mut header, treatment, mut alignment, link } = draft;
    let mut data = link.as_deref().map_or(content, str::as_bytes);
    header.size = data.len() as u64;
    header.crc = libdeflater::crc32(data);
    if !matches!(treatment, Treatment::Store)
        && let Some(deflated) = deflate(deflater, data, Position::Last, repeats)?
    {
        header.method = DEFLATE;
        data = deflated;
        alignment = 1;
    }
    header.packed = data.len() as u64;
    if let Treatment::Encrypt(lock) = treatment {
        lock.cipher.mark(&mut header);
        header.packed += lock.cipher.overhead();
    }
    let start = out.len();
    header.write_local(out);
    let data_start = out.len();
    if let Treatment::Encrypt(lock) = treatment {
        let mut sealer = Sealer::new(lock, &header, keys, out)?;
        let plain_start = out.len();
        out.extend_from_slice(data);
        sealer.seal(&mut out[plain_start..]);
        sealer.finish(out);
    } else {
        out.extend_from_slice(data);
    }
    Ok(Whole { number, header, alignment, start, data: data_start..out.len() })
}

fn place_whole(whole: Whole, bytes: &[u8], sink: &mut dyn Sink, output: &mut Output) -> Result<()> {
    let Whole { number, mut header, alignment, start, data } = whole;
    sink.make_room(number, output)?;
    header.offset = output.len();
    if alignment == 1 {
        output.append(&bytes[start..data.end])?;
    } else {
        let mut local = Raw::local(&header);
        local.align(header.offset, alignment)?;
        output.append(local.bytes())?;
        output.append(&bytes[data])?;
    }
    sink.enter(number, header);
    Ok(())
}
