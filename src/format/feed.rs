//! The entries that go into a new archive, and what happens when one of them cannot be read.

use std::collections::HashSet;
use std::io::{self, Read};
use std::sync::Mutex;

use super::checked::{Checked, Declared};
use super::key::DerivedKeys;
use crate::codec::{deflate::CHUNK, read_full};
use crate::disk::{Input, Source};
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Error, Result};
use crate::runtime::parallel::{Buffers, Shape, pipeline};
use crate::runtime::progress::lock;
use crate::runtime::task::Task;

pub enum Content<'s, 'r> {
    /// A folder or a link.
    None,
    /// A file that any thread may open.
    Source(&'s Source),
    /// Bytes that must be read now.
    Stream(&'r mut dyn Read),
}

pub type EntrySink<'p, 's> = dyn FnMut(&Entry, Content<'s, '_>) -> Result<()> + Send + 'p;

pub type ContentSink<'t> = dyn FnMut(&Entry, &mut dyn Read) -> Result<()> + Send + 't;

pub type Look<'l> = dyn Fn(&Entry, &[u8]) + Sync + 'l;

/// Cuts a run of entries into batches, so that handing small files to a thread costs little.
#[derive(Default)]
pub struct Batch {
    entries: usize,
    bytes: u64,
}

impl Batch {
    const ENTRIES: usize = 128;
    const BYTES: u64 = CHUNK as u64 / 2;

    /// Counts an entry, and says whether it is the first of a new batch. A large one is alone in its own.
    pub fn begins_anew(&mut self, size: u64) -> bool {
        let is_full = self.entries >= Self::ENTRIES || self.bytes.saturating_add(size) > Self::BYTES;
        if is_full {
            *self = Self::default();
        }
        self.entries += 1;
        self.bytes += size;
        is_full
    }
}

/// Files, folders and symlinks in their order. Each file has its size, except for a single
/// compressed file, and each symlink has its target in [`Entry::link`]. Only tar takes hard links.
pub trait Feed: Sync {
    /// Leaves out what `loader` skips, and logs to its task.
    fn feed<'s>(&'s self, loader: &ContentLoader, put: &mut EntrySink<'_, 's>) -> Result<()>;

    /// Like [`Self::feed`], for a writer that takes the content of one entry after the other.
    fn in_turn(&self, loader: &ContentLoader, take: &mut ContentSink) -> Result<()> {
        self.feed(loader, &mut |entry, content| loader.stream(entry, content, |content| take(entry, content)))
    }

    /// The same entries if they lie on disk, and so can be read in any order. Otherwise none.
    fn sources(&self) -> &[Source] {
        &[]
    }

    /// Shows `look` the first `len` bytes of each wanted file, as far as it can be read beforehand.
    fn peek(&self, wanted: &(dyn Fn(&Entry) -> bool + Sync), len: usize, task: &Task, look: &Look) {
        let mut head = vec![0; len];
        for source in self.sources().iter().filter(|source| wanted(&source.entry)) {
            let len = source.sampler(&task.control)(&mut head, 0);
            look(&source.entry, &head[..len]);
        }
    }

    /// The same entries, without reading anything.
    fn entries(&self) -> Box<dyn Iterator<Item = &Entry> + '_>;
}

impl<'s> Content<'s, '_> {
    pub fn of(source: &'s Source) -> Self {
        if source.entry.kind == Kind::File { Self::Source(source) } else { Self::None }
    }
}

impl Feed for &[Source] {
    fn feed<'s>(&'s self, loader: &ContentLoader, put: &mut EntrySink<'_, 's>) -> Result<()> {
        for source in *self {
            if !loader.skips(&source.entry) {
                put(&source.entry, Content::of(source))?;
            }
        }
        Ok(())
    }

    fn in_turn(&self, loader: &ContentLoader, take: &mut ContentSink) -> Result<()> {
        sources_in_turn(&self.iter().collect::<Vec<_>>(), loader, take)
    }

    fn sources(&self) -> &[Source] {
        self
    }

    fn entries(&self) -> Box<dyn Iterator<Item = &Entry> + '_> {
        Box::new(self.iter().map(|source| &source.entry))
    }
}

/// Opening small files one by one could not keep many cores busy, so a pool reads them ahead.
pub fn sources_in_turn(sources: &[&Source], loader: &ContentLoader, take: &mut ContentSink) -> Result<()> {
    let threads = loader.task.threads;
    let buffers = &Buffers::default();
    let is_large = |source: &Source| source.size() > CHUNK as u64;
    let read_batch = |batch| {
        let mut bytes = buffers.take(CHUNK + 1);
        let mut places = Vec::new();
        let mut end = 0;
        for source in <[&Source]>::iter(batch).copied().filter(|source| !loader.skips(&source.entry)) {
            if is_large(source) {
                places.push((source, None));
            } else if let Some(len) = loader.whole(&source.entry, Content::of(source), &mut bytes[end..])? {
                places.push((source, Some(end..end + len)));
                end += len;
            }
        }
        Ok((places, bytes))
    };
    let mut filling = Batch::default();
    filling.begins_anew(sources.first().map_or(0, |first| first.size()));
    let mut batches = sources.chunk_by(|_, next| !filling.begins_anew(next.size()));
    pipeline(
        Shape { threads, depth: 2 * threads },
        |submit| batches.try_for_each(|batch| submit.send(batch)),
        || read_batch,
        |(places, bytes)| {
            for (source, place) in places {
                let entry = &source.entry;
                match place {
                    Some(place) => take(entry, &mut &bytes[place])?,
                    None => loader.stream(entry, Content::of(source), |content| take(entry, content))?,
                }
            }
            buffers.give(bytes);
            Ok(())
        },
    )
}

/// Reads content for a writer, so that no archive ever holds a file that failed half-way.
///
/// A file that fails within its first chunk is logged and left out. One that fails later has
/// already been written in part: it is recorded as spoiled, and the archive is begun again without it.
/// After a few such attempts each file is read to its end first, so that many bad files do not cost an attempt each.
pub struct ContentLoader<'a> {
    pub task: &'a Task,
    pub derived_keys: DerivedKeys,
    left_out: &'a [Box<str>],
    spoiled: Mutex<Option<Box<str>>>,
    failed: Mutex<Vec<Box<str>>>,
    totals: Mutex<LoadedTotals>,
    to_read_back: Mutex<Option<HashSet<usize>>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct LoadedTotals {
    pub entries: u64,
    /// How many of them, from the first, were copied from another archive as they were.
    pub copied: u64,
    pub files: u64,
    pub bytes: u64,
    /// Part of the work lay outside the pipeline's own check, so only reading all of it back verifies it.
    pub needs_reading_back: bool,
}

impl<'a> ContentLoader<'a> {
    const ATTEMPTS_BEFORE_SPOOLING: usize = 3;

    pub fn new(task: &'a Task, left_out: &'a [Box<str>]) -> Self {
        Self {
            task,
            derived_keys: DerivedKeys::default(),
            left_out,
            spoiled: Mutex::default(),
            failed: Mutex::new(left_out.to_vec()),
            totals: Mutex::default(),
            to_read_back: Mutex::default(),
        }
    }

    /// Whether this entry spoiled an earlier attempt.
    pub fn skips(&self, entry: &Entry) -> bool {
        self.left_out.contains(&entry.path)
    }

    /// The entries that could not be read, in this attempt or an earlier one.
    pub fn failed_paths(&self) -> Vec<Box<str>> {
        lock(&self.failed).clone()
    }

    pub fn spoiled(&self) -> Option<Box<str>> {
        lock(&self.spoiled).clone()
    }

    pub fn totals(&self) -> LoadedTotals {
        *lock(&self.totals)
    }

    pub fn ask_for_reading_back(&self) {
        lock(&self.totals).needs_reading_back = true;
    }

    pub fn read_back_only(&self, entries: Vec<usize>) {
        *lock(&self.to_read_back) = Some(entries.into_iter().collect());
    }

    pub fn entries_to_read_back(&self) -> Option<HashSet<usize>> {
        lock(&self.to_read_back).clone()
    }

    fn count(&self, entry: &Entry, bytes: u64) {
        let mut totals = lock(&self.totals);
        totals.entries += 1;
        totals.files += u64::from(entry.kind != Kind::Dir);
        totals.bytes = totals.bytes.saturating_add(bytes);
    }

    pub fn count_copied(&self, entry: &Entry) {
        self.count(entry, entry.size.unwrap_or(0));
        lock(&self.totals).copied += 1;
    }

    fn open<'c, 's: 'c, 'r: 'c>(&'c self, entry: &Entry, content: Content<'s, 'r>) -> Result<Box<dyn Read + 'c>> {
        self.task.control.set_current_file(&entry.path);
        Ok(match content {
            Content::None => Box::new(io::empty()),
            Content::Source(source) => source.open(self.task)?,
            Content::Stream(stream) => {
                Box::new(Checked::new(stream, Declared { size: entry.size, ..Declared::default() }))
            }
        })
    }

    pub fn leave_out(&self, entry: &Entry, error: Error) -> Result<()> {
        lock(&self.failed).push(entry.path.clone());
        self.task.control.advance(entry.size.unwrap_or(0));
        self.task.tolerate(error.about(&*entry.path))
    }

    /// Reads an entry of known size into the start of `buffer`, and gives its length or `None` if it
    /// was left out. The buffer needs one byte more, to reach the end and the check that waits there.
    pub fn whole(&self, entry: &Entry, content: Content, buffer: &mut [u8]) -> Result<Option<usize>> {
        let room = entry.size.unwrap_or(0) as usize + 1;
        match self.open(entry, content).and_then(|mut reader| read_full(&mut reader, &mut buffer[..room])) {
            Ok(len) => {
                self.count(entry, len as u64);
                Ok(Some(len))
            }
            Err(error) => self.leave_out(entry, error).map(|()| None),
        }
    }

    /// Hands an entry's content to `write`, unless it was left out.
    pub fn stream(
        &self,
        entry: &Entry,
        content: Content,
        write: impl FnOnce(&mut dyn Read) -> Result<()>,
    ) -> Result<()> {
        let mut head = vec![0; entry.size.map_or(CHUNK, |size| size.min(CHUNK as u64) as usize) + 1];
        let begun = self.open(entry, content).and_then(|mut reader| {
            let len = read_full(&mut reader, &mut head)?;
            let spools = len == head.len() && self.left_out.len() >= Self::ATTEMPTS_BEFORE_SPOOLING;
            let spooled = spools.then(|| Input::spool(&mut reader, &self.task.control)).transpose()?;
            Ok((len, reader, spooled))
        });
        match begun {
            Ok((len, rest, spooled)) => {
                self.count(entry, len as u64);
                if len < head.len() {
                    write(&mut &head[..len])
                } else if let Some(spooled) = spooled {
                    lock(&self.totals).bytes += spooled.len();
                    write(&mut head.chain(spooled.reader(0..spooled.len(), &self.task.control)))
                } else {
                    write(&mut head.chain(Rest { rest, entry, loader: self }))
                }
            }
            Err(error) => self.leave_out(entry, error),
        }
    }
}

struct Rest<'a> {
    rest: Box<dyn Read + 'a>,
    entry: &'a Entry,
    loader: &'a ContentLoader<'a>,
}

impl Read for Rest<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.rest.read(buffer).map_err(|error| {
            *lock(&self.loader.spoiled) = Some(self.entry.path.clone());
            Error::from(error).about(&*self.entry.path)
        })?;
        lock(&self.loader.totals).bytes += read as u64;
        Ok(read)
    }
}
