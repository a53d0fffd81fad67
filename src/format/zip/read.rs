//! Decodes a zip's entries, on several threads.

use std::collections::{HashMap, HashSet};
use std::io::{BufRead, Read};
use std::ops::Range;

use zip::result::ZipError;

use super::header::*;
use super::index::{NamePrint, Record};
use super::{Zip, aes, describe, salvage};
use crate::codec::pipe::read_ahead;
use crate::codec::{Bzip2, Codec, Decoder, Deflate, Lookahead, Xz, Zstd};
use crate::format::checked::{Checked, Declared};
use crate::format::reader::Failing;
use crate::format::{Key, ReadRequest};
use crate::model::encoding::Encoding;
use crate::model::entry::{Entry, Kind, parts};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::model::note::Note;
use crate::model::remark::Remark;
use crate::model::unreadable::Feature;
use crate::runtime::parallel;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// Entries up to this size are decoded in one call by libdeflate, which is quicker than streaming.
const WHOLE: u64 = 4 << 20;
/// A thread takes neighbouring entries, up to this many or this many bytes, so that it mostly has a folder to itself.
const RUN_ENTRIES: usize = 64;
const RUN_BYTES: u64 = 1 << 20;
/// Deflate cannot shrink data by more than this.
const DEFLATE_BEST_RATIO: u64 = 1032;
/// Room for the local header's extra fields when it is read together with the data.
const USUAL_EXTRA: usize = 128;

type Consume<'a> = dyn FnMut(&mut dyn BufRead) -> Result<()> + 'a;

#[derive(Default)]
struct Worker {
    inflater: libdeflater::Decompressor,
    header: Header,
    packed: Vec<u8>,
    content: Vec<u8>,
}

fn at_least(buffer: &mut Vec<u8>, len: usize) -> &mut [u8] {
    if buffer.len() < len {
        buffer.resize(len, 0);
    }
    &mut buffer[..len]
}

impl Zip {
    pub(super) fn read_entries(&self, request: &ReadRequest) -> Result<()> {
        let wanted: Vec<_> =
            (0..self.entries.len()).filter(|index| (request.wanted)(*index, &self.entries[*index])).collect();
        let mut entries = 0;
        let mut bytes = 0;
        let runs = wanted.chunk_by(|index, _| {
            entries += 1;
            bytes = self.records[*index].packed.saturating_add(bytes);
            let goes_on = entries < RUN_ENTRIES && bytes < RUN_BYTES;
            if !goes_on {
                entries = 0;
                bytes = 0;
            }
            goes_on
        });
        parallel::for_each(request.threads, &runs.collect::<Vec<_>>(), || {
            let mut worker = Worker::default();
            move |run: &&[usize]| {
                for &index in *run {
                    request.task.control.checkpoint()?;
                    let entry = &self.entries[index];
                    let record = &self.records[index];
                    let mut consume = |content: &mut dyn BufRead| self.visit(request, index, content);
                    match self.whole(entry, record, request.key, &mut worker, &request.task.control) {
                        Ok(Some(mut content)) => consume(&mut content),
                        Ok(None) => self.stream(entry, record, request.key, request.task, &mut consume),
                        Err(error) => consume(&mut Failing(error)),
                    }?;
                }
                Ok(())
            }
        })
    }

    /// Nothing marks the encoding of a symlink's target, which is its content. It is that of the names.
    fn visit(&self, request: &ReadRequest, index: usize, content: &mut dyn BufRead) -> Result<()> {
        let entry = &self.entries[index];
        let is_link = entry.kind == Kind::Symlink && entry.size.is_some_and(|size| size <= limits::PATH_BYTES as u64);
        let legacy = self.encoding.filter(|encoding| is_link && *encoding != Encoding::UTF8);
        let Some(encoding) = legacy else { return (request.visit)(index, entry, content) };
        let mut bytes = Vec::new();
        if let Err(error) = content.take(limits::PATH_BYTES as u64 + 1).read_to_end(&mut bytes) {
            return (request.visit)(index, entry, &mut Failing(error.into()));
        }
        let decoded = encoding.decode(&bytes);
        // A target may be valid UTF-8 by chance, as a name may. The name that it leads to decides.
        let target = match std::str::from_utf8(&bytes) {
            Ok(text) if text == decoded || !self.has_names_of(&decoded) => text.into(),
            _ => decoded.into(),
        };
        (request.visit)(index, &Entry { link: Some(target), ..entry.clone() }, &mut &bytes[..])
    }

    /// Whether each part of a path is the name of some file or folder in the archive.
    fn has_names_of(&self, path: &str) -> bool {
        let names = self.names.get_or_init(|| self.entries.iter().flat_map(Entry::parts).map(Box::from).collect());
        parts(path).all(|part| part.is_ascii() || names.contains(part))
    }

    /// The checked content of a small, ordinary, sound entry. Anything else is left to [`Self::stream`].
    fn whole<'w>(
        &self,
        entry: &Entry,
        record: &Record,
        key: Option<&Key>,
        worker: &'w mut Worker,
        control: &Control,
    ) -> Result<Option<&'w [u8]>> {
        let sealed = record.aes.zip(key).filter(|(_, key)| entry.encrypted && !key.1.is_empty());
        let is_ordinary = (!entry.encrypted || sealed.is_some())
            && matches!(record.method, STORED | DEFLATE)
            && record.packed <= WHOLE;
        let Some(size) = entry.size.filter(|size| is_ordinary && *size <= WHOLE) else { return Ok(None) };
        let buffer = at_least(
            &mut worker.packed,
            LOCAL_LEN + usize::from(record.name.len) + USUAL_EXTRA + record.packed as usize,
        );
        let len = self.input.read_at(buffer, record.offset, control)?;
        let mut rest = &buffer[..len];
        if worker.header.read_local(&mut rest).is_err() || NamePrint::of(&worker.header.name).contradicts(record.name) {
            return Ok(None);
        }
        let start = len - rest.len();
        let packed = buffer[start..len].get_mut(..record.packed as usize).and_then(|packed| match sealed {
            Some((field, key)) => aes::open_known(field, packed, &key.1),
            None => Some(packed),
        });
        let content = packed.and_then(|packed| match record.method {
            STORED => Some(packed),
            _ => {
                let content = at_least(&mut worker.content, size as usize);
                worker.inflater.deflate_decompress(packed, content).ok().map(|len| &content[..len])
            }
        });
        let is_sound = |content: &[u8]| entry.crc.map_or(sealed.is_some(), |crc| crc == libdeflater::crc32(content));
        Ok(content.filter(|content| content.len() as u64 == size && is_sound(content)))
    }

    /// The local header, and where the entry's compressed bytes lie.
    pub(super) fn locate(&self, entry: &Entry, record: &Record, task: &Task) -> Result<(Header, Range<u64>)> {
        let read = |offset: u64| {
            let mut header = Header::default();
            let start = offset + header.read_local(&mut self.input.reader(offset..self.input.len(), &task.control))?;
            if NamePrint::of(&header.name).contradicts(record.name) {
                return Err(Error::from(Damage::Header));
            }
            Ok((header, start..start.saturating_add(record.packed)))
        };
        let error = match read(record.offset.min(self.input.len())) {
            Err(error) if matches!(error.cause, Cause::Damaged(_)) => error,
            found => return found,
        };
        let scanned = self.scanned.get_or_init(|| self.find_unclaimed(&task.control));
        let offset = scanned.get(&(record.name, record.packed)).ok_or(error)?;
        task.note(Note::about(&*entry.path, Remark::FoundElsewhere));
        read(*offset)
    }

    /// Only a header that no entry claims, and that only one entry fits, can be that entry's. Otherwise it could be
    /// read many times over.
    fn find_unclaimed(&self, control: &Control) -> HashMap<(NamePrint, u64), u64> {
        let claimed: HashSet<_> = self.records.iter().map(|record| record.offset).collect();
        let found = salvage::scan(&self.input, control).unwrap_or_default().records;
        let sound: HashSet<_> = found.iter().map(|record| record.offset).collect();
        let mut seekers = HashMap::<_, usize>::new();
        for record in self.records.iter().filter(|record| !sound.contains(&record.offset)) {
            *seekers.entry((record.name, record.packed)).or_default() += 1;
        }
        let unclaimed = found.iter().filter(|record| !claimed.contains(&record.offset));
        let places = unclaimed.map(|record| ((record.name, record.packed), record.offset));
        places.filter(|(key, _)| seekers.get(key).is_none_or(|count| *count == 1)).collect()
    }

    pub(super) fn stream(
        &self,
        entry: &Entry,
        record: &Record,
        key: Option<&Key>,
        task: &Task,
        consume: &mut Consume,
    ) -> Result<()> {
        let range = match self.locate(entry, record, task) {
            Ok(_) if entry.kind == Kind::Dir => return consume(&mut std::io::empty()),
            Ok((_, range)) => range,
            Err(error) => return consume(&mut Failing(error)),
        };
        let could_hold =
            if record.method == DEFLATE { record.packed.saturating_mul(DEFLATE_BEST_RATIO) } else { record.packed };
        let declared = Declared {
            size: entry.size,
            crc: entry.crc,
            may_wrap: !record.wide
                && entry.size.is_some_and(|size| {
                    could_hold >= size.saturating_add(1 << 32) && record.packed > size / DEFLATE_BEST_RATIO
                }),
            is_cut: entry.size.is_none() || range.end > self.input.len(),
        };
        let packed = self.input.reader(range, &task.control);
        let codec: Option<&dyn Codec> = match record.method {
            _ if entry.encrypted => return self.stream_by_crate(entry, record, key, packed, declared, consume),
            _ if record.packed == 0 => None,
            STORED => None,
            DEFLATE => Some(&Deflate),
            12 => Some(&Bzip2),
            20 | 93 => Some(&Zstd),
            95 => Some(&Xz),
            _ => return self.stream_by_crate(entry, record, key, packed, declared, consume),
        };
        let is_small = entry.size.is_some_and(|size| size <= WHOLE);
        // xz has threads of its own, which entries that are read at once would not share.
        let threads = if is_small || codec == Some(&Xz) { 1 } else { task.threads };
        let decoded: Box<dyn Read + Send> = match codec {
            Some(codec) => Box::new(Decoder::on_threads(codec, threads, Lookahead::new(packed))),
            None => Box::new(packed),
        };
        let content = Checked::new(decoded, declared);
        if is_small { consume(&mut Lookahead::new(content)) } else { read_ahead(content, |content| consume(content)) }
    }

    /// Shows the `zip` crate a clean local header and the entry's bytes.
    fn stream_by_crate(
        &self,
        entry: &Entry,
        record: &Record,
        key: Option<&Key>,
        packed: impl Read,
        declared: Declared,
        consume: &mut Consume,
    ) -> Result<()> {
        let mut packed = Lookahead::new(packed);
        if let Err(error) = check_readable(entry, record, key, packed.peek(9)) {
            return consume(&mut Failing(error));
        }
        let mut header = Header {
            flags: record.flags & 0xf,
            method: if record.method == 20 { 93 } else { record.method },
            time: record.time,
            date: 0x21,
            crc: entry.crc.unwrap_or(0),
            packed: record.packed,
            size: entry.size.unwrap_or(u64::MAX / 2),
            name: b"entry".to_vec(),
            ..Header::default()
        };
        if let Some(field) = record.aes {
            header.method = AES;
            push_field(&mut header.extra, AES_FIELD, &field.0);
        }
        // With a descriptor, ZipCrypto checks the password against the time instead of the CRC. The crate
        // refuses an impossible time, so that byte is passed as a CRC, and the real CRC is checked here.
        if header.flags & HAS_DESCRIPTOR != 0 {
            header.flags &= !HAS_DESCRIPTOR;
            header.crc = u32::from(record.time) << 16;
        }
        let mut bytes = Vec::new();
        header.write_local(&mut bytes);
        let stop = std::cell::Cell::new(false);
        let mut source = Stoppable { source: bytes.chain(packed), stop: &stop };
        let password = if entry.encrypted { key.map(|key| &key.0[..]) } else { None };
        let options = zip::ZipReadOptions::new().password(password).ignore_crc32(true);
        match zip::read::read_zipfile_from_stream_with_options(&mut source, options) {
            Ok(Some(mut file)) => {
                let consumed = consume(&mut Lookahead::new(Checked::new(&mut file, declared)));
                stop.set(true);
                consumed
            }
            Err(ZipError::InvalidPassword) => consume(&mut Failing(Cause::WrongPassword.into())),
            Err(ZipError::Io(error)) => consume(&mut Failing(error.into())),
            _ => consume(&mut Failing(Damage::Header.into())),
        }
    }
}

fn check_readable(entry: &Entry, record: &Record, key: Option<&Key>, head: &[u8]) -> Result<()> {
    let size = entry.size.unwrap_or(0);
    let memory = match record.method {
        _ if record.flags & STRONG_ENCRYPTION != 0 && entry.encrypted => {
            return Err(Feature::ZipStrongEncryption.into());
        }
        _ if entry.encrypted && key.is_none() => return Err(Cause::PasswordNeeded.into()),
        // These decoders hold the whole entry in memory.
        1..=6 => entry.size.ok_or(Damage::CutShort)?.saturating_add(record.packed),
        14 if !entry.encrypted => size.min(Fields(head.get(5..).unwrap_or_default()).u32().into()),
        STORED | DEFLATE | 9 | 12 | 14 | 20 | 93 | 95 | 98 => 0,
        other @ (10 | 18 | 19 | 94 | 96 | 97) => {
            return Err(Feature::ZipMethod { method: describe::method(other), number: other }.into());
        }
        other => return Err(Feature::UnknownZipMethod(other).into()),
    };
    if memory > limits::DECODER_MEMORY { Err(Limit::DecoderMemory.into()) } else { Ok(()) }
}

/// The crate reads an entry to its end when it is dropped, unless the source ends first.
struct Stoppable<'a, R> {
    source: R,
    stop: &'a std::cell::Cell<bool>,
}

impl<R: Read> Read for Stoppable<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.stop.get() { Ok(0) } else { self.source.read(buffer) }
    }
}
