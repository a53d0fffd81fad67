//! Writes a new 7z: the content as one solid block, files that have copies or versions as a second, and the header as
//! a last one. An edit uses the same steps.

use std::collections::HashMap;
use std::io::{self, Read};

use super::attributes::to_file;
use super::cipher::{Derivation, Secrets};
use super::encode::{Append, Compressor, Method, Ppmd, x86_filter};
use super::header::{self, Block, File, Header, Stream};
use super::start::{self, MINOR_VERSION, START_LEN};
use super::{programs, utf16};
use crate::codec::deflate::Deflater;
use crate::codec::lzma2::Lzma2;
use crate::codec::lzma2::shared::REACH;
use crate::codec::{Level, Packer};
use crate::disk::{Output, Source};
use crate::format::feed::sources_in_turn;
use crate::format::likeness::is_out_of_reach;
use crate::format::writer::{Joining, SevenZMethod, Wrapping, WriteOptions, Writer};
use crate::format::{ContentLoader, Feed, Key, Layout, Likeness};
use crate::model::entry::Entry;
use crate::model::error::Result;
use crate::runtime::task::Task;

pub struct SevenZWriter;

/// The files lie end to end.
static WRAPPING: Wrapping = Wrapping { header: |_| Vec::new(), padding_len: |_| 0, end_len: 0 };

impl Writer for SevenZWriter {
    fn write(
        &self,
        options: &WriteOptions,
        feed: &dyn Feed,
        loader: &ContentLoader,
        output: &mut Output,
    ) -> Result<()> {
        write(options, feed, loader, output)
    }

    fn joining(&self) -> Joining {
        Joining::Together(&WRAPPING)
    }

    fn packer(&self, options: &WriteOptions) -> Option<&'static dyn Packer> {
        match options.method {
            SevenZMethod::Lzma2 => Some(&Lzma2),
            SevenZMethod::Ppmd => Some(&Ppmd),
        }
    }

    fn orders_by_likeness(&self, options: &WriteOptions) -> bool {
        options.level != Level::Store && options.method == SevenZMethod::Lzma2
    }

    fn archive_len(&self, _: &WriteOptions, sources: &[Source], packed: &[u64]) -> u64 {
        packed.iter().sum::<u64>() + header_len(sources.iter().map(|source| &source.entry))
    }

    fn counts_headers_exactly(&self) -> bool {
        false
    }
}

fn write(options: &WriteOptions, feed: &dyn Feed, loader: &ContentLoader, output: &mut Output) -> Result<()> {
    let task = loader.task;
    let key = options.password.map(|password| Key::new(utf16(password.text())));
    let secret = key.map(|key| Secrets::default().get(Derivation::new()?, &key, &task.control)).transpose()?;
    let compressor = match (options.level, options.method) {
        (Level::Store, _) => Compressor::None,
        (_, SevenZMethod::Lzma2) => Compressor::Lzma2,
        (level, SevenZMethod::Ppmd) => Compressor::ppmd(level),
    };
    let is_filtered = compressor == Compressor::Lzma2 && programs::abound(feed, task);
    if is_filtered || options.method == SevenZMethod::Ppmd {
        loader.ask_for_reading_back();
    }
    let filters = if is_filtered { vec![x86_filter()] } else { Vec::new() };
    let mut method = Method { filters, compressor, level: options.level, secret: secret.clone() };

    let mut appender = Appender::begin(output, task)?;
    match feed.sources() {
        sources @ [_, _, ..] if SevenZWriter.orders_by_likeness(options) => {
            add_by_likeness(sources, method, loader, &|file| file, &mut appender)?;
        }
        _ => {
            let lens = feed.entries().map(|entry| entry.size.unwrap_or(0));
            if compressor == Compressor::Lzma2 && !is_filtered && may_repeat_out_of_reach(lens, method.level) {
                loader.ask_for_reading_back();
                method.compressor = Compressor::Lzma2OfCopies;
            }
            appender.add_block(&method, |append, files| {
                feed.in_turn(loader, &mut |entry, content| {
                    files.push(append_entry(entry, content, append)?);
                    Ok(())
                })
            })?;
        }
    }
    let secret = if options.visible_names { None } else { secret };
    let packing = Method { filters: Vec::new(), compressor: Compressor::Lzma2, level: Level::Normal, secret };
    appender.finish(MINOR_VERSION, |_| Ok(Some(packing)))
}

/// For files that cannot be read beforehand: whether a quarter of their bytes may be copies or versions of the file
/// before, which a search would miss. Their lengths are the only clue.
pub fn may_repeat_out_of_reach(lens: impl Iterator<Item = u64>, level: Level) -> bool {
    let window = Lzma2.profile(level).window;
    let (mut before, mut all, mut suspect) = (0u64, 0u64, 0u64);
    for len in lens.filter(|len| *len > 0) {
        if is_out_of_reach(len.max(before), window) && before <= REACH && len.abs_diff(before) <= len / 4 {
            suspect = suspect.saturating_add(len);
        }
        all = all.saturating_add(len);
        before = len;
    }
    suspect > all / 4
}

/// `conform` may alter each file's record.
pub fn add_by_likeness(
    sources: &[Source],
    mut method: Method,
    loader: &ContentLoader,
    conform: &(dyn Fn(File) -> File + Sync),
    appender: &mut Appender,
) -> Result<()> {
    let task = loader.task;
    let window = Lzma2.profile(method.level).window;
    let likeness = Likeness::of(sources, task)?;
    let layout = Layout::by_likeness(sources, &likeness, window, &task.control);
    // The x86 filter makes a call depend on its place, so the copy of a program would no longer be the same.
    let repeats = likeness.repeats();
    let size = |index: &usize| sources[*index].size();
    let repeated: u64 = layout.order.iter().filter(|index| repeats.contains(index)).map(size).sum();
    if repeated > layout.order.iter().map(size).sum::<u64>() / 3 {
        method.filters.clear();
    }
    let ordered: Vec<_> = layout.order.iter().map(|index| &sources[*index]).collect();
    let families = layout.families.into_iter().map(|family| &ordered[family]);
    let family_lens: HashMap<_, u64> =
        families.map(|family| (&family[0].entry.path, family.iter().map(|source| source.size()).sum())).collect();
    let mut add_block = |method: &Method, sources: &[&Source]| {
        appender.add_block(method, |append, files| {
            sources_in_turn(sources, loader, &mut |entry, content| {
                if let Some(len) = family_lens.get(&entry.path) {
                    append.expect_family(*len)?;
                }
                files.push(conform(append_entry(entry, content, append)?));
                Ok(())
            })
        })
    };
    add_block(&method, &ordered)?;
    if layout.copies.is_empty() {
        return Ok(());
    }
    loader.ask_for_reading_back();
    let copies: Vec<_> = layout.copies.iter().flatten().map(|index| &sources[*index]).collect();
    add_block(&Method { filters: Vec::new(), compressor: Compressor::Lzma2OfCopies, ..method }, &copies)
}

/// An archive that is being written, from wherever the output stood when it was begun.
pub struct Appender<'a> {
    pub output: &'a mut Output,
    pub header: Header,
    /// The end of the start header.
    base: u64,
    task: &'a Task,
}

impl<'a> Appender<'a> {
    pub fn begin(output: &'a mut Output, task: &'a Task) -> Result<Self> {
        output.append(&[0; START_LEN as usize])?;
        Ok(Self { base: output.len(), output, header: Header::default(), task })
    }

    /// Where the next byte goes, as the header counts.
    pub fn offset(&self) -> u64 {
        self.output.len() - self.base
    }

    /// `produce` appends the content of files and adds their records. No block is left if none had content.
    pub fn add_block(
        &mut self,
        method: &Method,
        produce: impl FnOnce(&mut dyn Append, &mut Vec<File>) -> Result<()> + Send,
    ) -> Result<()> {
        let start = self.output.len();
        let files = &mut self.header.files;
        let first = files.len();
        let block = method.write(self.base, self.task, self.output, |append| produce(append, files))?;
        let streams = files[first..].iter().filter_map(File::stream).count();
        if streams == 0 {
            return self.output.truncate(start);
        }
        self.header.blocks.push(Block { streams, ..block });
        Ok(())
    }

    /// `packing` gets the length of the header, and says how to pack it, if at all.
    pub fn finish(self, minor_version: u8, packing: impl FnOnce(u64) -> Result<Option<Method>>) -> Result<()> {
        let mut bytes = header::print(&self.header);
        match packing(bytes.len() as u64)? {
            // libarchive takes no header without files, and an archive with nothing to say needs none.
            ref packing if self.is_blank() && packing.as_ref().is_none_or(|method| method.secret.is_none()) => {
                bytes.clear();
            }
            Some(method) => {
                let block =
                    method.write(self.base, self.task, self.output, |append| append.add(&mut &bytes[..]).map(drop))?;
                bytes = header::print_pointer(&Block { crc: Some(crc32fast::hash(&bytes)), ..block });
            }
            None => {}
        }
        let start = start::print(minor_version, self.offset(), &bytes);
        self.output.append(&bytes)?;
        self.output.write_at(&start, self.base - START_LEN)
    }

    fn is_blank(&self) -> bool {
        self.offset() == 0 && self.header.files.is_empty() && self.header.properties.is_empty()
    }
}

/// Appends an entry's content, which for a symlink is its target, and gives its record.
pub fn append_entry(entry: &Entry, content: &mut dyn Read, append: &mut dyn Append) -> Result<File> {
    let link = entry.link.as_deref().unwrap_or_default();
    Ok(to_file(entry, append_stream(&mut link.as_bytes().chain(content), append)?))
}

pub fn append_stream(content: &mut dyn Read, append: &mut dyn Append) -> Result<Stream> {
    let mut content = Summed { content, crc: crc32fast::Hasher::new() };
    let len = append.add(&mut content)?;
    Ok(Stream { len, crc: Some(content.crc.finalize()) })
}

struct Summed<'a> {
    content: &'a mut dyn Read,
    crc: crc32fast::Hasher,
}

impl Read for Summed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.content.read(buffer)?;
        self.crc.update(&buffer[..read]);
        Ok(read)
    }
}

/// About what start header and header will take, judged from a few thousand entries at most.
fn header_len<'a>(entries: impl ExactSizeIterator<Item = &'a Entry>) -> u64 {
    const SAMPLE: usize = 4000;
    const POINTER_LEN: u64 = 40;
    let count = entries.len();
    let file = |entry: &Entry| {
        to_file(entry, Stream { len: entry.size.unwrap_or(0), crc: Some(crc32fast::hash(entry.path.as_bytes())) })
    };
    let files: Vec<_> = entries.take(SAMPLE).map(file).collect();
    let sampled = files.len().max(1);
    let block = Block { streams: files.iter().filter_map(File::stream).count(), ..Block::chain(Vec::new(), 0..0) };
    let header = Header { blocks: vec![block], files, ..Header::default() };
    let packed = Deflater::new(Level::Normal).measure(&header::print(&header));
    START_LEN + POINTER_LEN + (packed * count / sampled) as u64
}
