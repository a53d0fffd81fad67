//! Reads a 7z block by block, so that a solid block is decoded once however many of its files are wanted.

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use sevenz_rust2::{Archive, ArchiveEntry, BlockDecoder, Coder, EncoderMethod};

use super::{HAS_UNIX_MODE, READ_ONLY, START_LEN, is_header, utf16};
use crate::codec::pipe::read_ahead;
use crate::codec::{Decoder, Filter, Lookahead, drain};
use crate::disk::{Input, InputReader};
use crate::format::checked::{Checked, Declared};
use crate::format::{Container, Failing, Family, Format, Key, OpenOptions, Opened, Pass, names};
use crate::model::coverage::{Coverage, Integrity};
use crate::model::entry::{Entry, Kind, Method, Separator, Time};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::parallel;
use crate::runtime::progress::Control;
use crate::runtime::task::{Password, Task};

const MEMORY_KB: usize = (limits::DECODER_MEMORY >> 10) as usize;

struct SevenZ {
    input: Input,
    /// After a self-extractor's program.
    start: u64,
    archive: Archive,
    entries: Arc<Vec<Entry>>,
    /// For each block, its entries that have content.
    blocks: Vec<Vec<usize>>,
}

/// Takes an entry's number and content, and says whether to go on with the block.
type Each<'a> = dyn FnMut(usize, &mut dyn BufRead) -> Result<bool> + 'a;

fn translate(error: sevenz_rust2::Error) -> Error {
    use sevenz_rust2::Error as E;
    match error {
        E::Io(error, _) | E::FileOpen(error, _) | E::MaybeBadPassword(error) => translate_io(error),
        E::PasswordRequired => Cause::PasswordNeeded.into(),
        E::MaxMemLimited { .. } => Limit::DecoderMemory.into(),
        E::ChecksumVerificationFailed | E::NextHeaderCrcMismatch => Damage::Checksum.into(),
        E::UnsupportedCompressionMethod(method) => Cause::Unsupported(format!("the 7z method {method}")).into(),
        E::UnsupportedVersion { major, minor } => Cause::Unsupported(format!("7z version {major}.{minor}")).into(),
        E::Unsupported(_) | E::ExternalUnsupported => {
            Cause::Unsupported("an unusual arrangement of 7z methods".into()).into()
        }
        _ => Damage::Header.into(),
    }
}

fn translate_io(error: io::Error) -> Error {
    error.downcast().map_or_else(Error::from, translate)
}

pub fn open(input: &Input, start: u64, _name: &str, options: &OpenOptions, control: &Control) -> Result<Opened> {
    let head = input.bytes(start, START_LEN, control)?;
    let number = |at: usize| head.get(at..).and_then(<[u8]>::first_chunk).copied().map_or(u64::MAX, u64::from_le_bytes);
    if head.len() < START_LEN
        || (is_header(&head) && number(12).saturating_add(number(20)) > input.len() - start - START_LEN as u64)
    {
        return Err(Damage::CutShort.into());
    }
    let password = sevenz_rust2::Password::from_raw(
        &options.password.as_ref().map(|password| utf16(password.text())).unwrap_or_default(),
    );
    let read = |password| {
        Archive::read_with_memory_limit(&mut input.reader(start..input.len(), control).buffered(), password, MEMORY_KB)
            .map_err(translate)
    };
    let archive = match read(&sevenz_rust2::Password::empty()) {
        // An empty archive has no index at all.
        Err(_) if is_header(&head) && number(20) == 0 && input.len() - start == START_LEN as u64 => Archive::default(),
        Err(error) if error.cause == Cause::PasswordNeeded && options.password.is_some() => {
            read(&password).map_err(wrong_password)?
        }
        archive => archive?,
    };
    if archive.files.len() > limits::ENTRIES {
        return Err(Limit::Entries.into());
    }
    let mut blocks = vec![Vec::new(); archive.blocks.len()];
    let block_of = |index: usize| {
        archive.stream_map.file_block_index.get(index).copied().flatten().filter(|_| archive.files[index].has_stream)
    };
    for index in 0..archive.files.len() {
        if let Some(block) = block_of(index) {
            blocks.get_mut(block).ok_or(Damage::Header)?.push(index);
        }
    }
    let entries = archive.files.iter().enumerate().map(|(index, file)| {
        let mut entry = to_entry(file);
        entry.packed = Some(0).filter(|_| !archive.is_solid);
        if let Some(block) = block_of(index) {
            entry.packed = Some(file.compressed_size).filter(|_| !archive.is_solid && blocks[block].len() == 1);
            entry.encrypted = archive.is_file_encrypted(index);
            entry.method = archive.blocks[block]
                .coders
                .iter()
                .find_map(|coder| method(coder.encoder_method_id()))
                .unwrap_or_default();
        }
        entry
    });
    let entries = Arc::new(entries.collect::<Vec<_>>());
    let integrity = integrity(&archive);
    let sevenz = SevenZ { input: input.clone(), start, archive, entries: entries.clone(), blocks };
    Ok(Opened::new(Format::of(Family::SevenZ, None), sevenz, Some(entries), integrity))
}

fn integrity(archive: &Archive) -> Integrity {
    if archive.files.iter().all(|file| file.has_crc || !file.has_stream) {
        Integrity::Checked
    } else {
        Integrity::Unchecked
    }
}

/// 7z has no check for a password: a wrong one just yields nonsense.
fn wrong_password(error: Error) -> Error {
    if matches!(error.cause, Cause::Damaged(_)) { Cause::WrongPassword.into() } else { error }
}

fn method(id: &[u8]) -> Option<Method> {
    Some(Method::Named(match id {
        EncoderMethod::ID_LZMA => &"LZMA",
        EncoderMethod::ID_LZMA2 => &"LZMA2",
        EncoderMethod::ID_PPMD => &"PPMd",
        EncoderMethod::ID_BZIP2 => &"bzip2",
        EncoderMethod::ID_DEFLATE => &"Deflate",
        EncoderMethod::ID_DEFLATE64 => &"Deflate64",
        EncoderMethod::ID_ZSTD => &"Zstandard",
        _ => return None,
    }))
}

fn to_entry(file: &ArchiveEntry) -> Entry {
    let mut entry = Entry {
        kind: if file.is_directory { Kind::Dir } else { Kind::File },
        size: Some(file.size),
        modified: file.has_last_modified_date.then(|| Time::from_windows(file.last_modified_date.into())),
        crc: (file.has_crc && file.has_stream).then_some(file.crc as u32),
        ..Entry::default()
    };
    let attributes = if file.has_windows_attributes { file.windows_attributes } else { 0 };
    let is_unix = attributes & HAS_UNIX_MODE != 0;
    if is_unix {
        entry.set_unix_mode(attributes >> 16);
    } else if attributes & READ_ONLY != 0 && entry.kind == Kind::File {
        entry.mode = Some(0o444);
    }
    names::set_path(&mut entry, &file.name, if is_unix { Separator::Slash } else { Separator::SlashOrBackslash });
    entry
}

/// Gives the crate's errors their meaning as they come out of a reader.
struct Translated<'a>(&'a mut dyn Read);

impl Read for Translated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| translate_io(error).into())
    }
}

impl SevenZ {
    fn source(&self, control: &Control) -> InputReader {
        self.input.reader(self.start..self.input.len(), control)
    }

    /// For a block of LZMA2, which liblzma decodes faster, or of Deflate64, which the crate lacks.
    fn own_decoder(&self, block: usize, control: &Control) -> Result<Option<Box<dyn Read + Send>>> {
        let is_x86 =
            |coder: &Coder| coder.encoder_method_id() == EncoderMethod::ID_BCJ_X86 && coder.properties().is_empty();
        let (coder, filter) = match &self.archive.blocks[block].coders[..] {
            [coder] => (coder, Filter::None),
            [coder, filter] | [filter, coder] if is_x86(filter) => (coder, Filter::X86),
            _ => return Ok(None),
        };
        let map = &self.archive.stream_map;
        let stream = *map.block_first_pack_stream_index().get(block).ok_or(Damage::Header)?;
        let (offset, len) =
            map.pack_stream_offsets().get(stream).zip(self.archive.pack_sizes().get(stream)).ok_or(Damage::Header)?;
        let start = (self.start + START_LEN as u64).saturating_add(self.archive.pack_pos()).saturating_add(*offset);
        let packed = Lookahead::new(self.input.reader(start..start.saturating_add(*len), control));
        Ok(match (coder.encoder_method_id(), coder.properties()) {
            (EncoderMethod::ID_LZMA2, &[dictionary]) => Some(Box::new(Decoder::lzma2(dictionary, filter, packed)?)),
            (EncoderMethod::ID_DEFLATE64, _) if filter == Filter::None => {
                Some(Box::new(deflate64::Deflate64Decoder::with_buffer(packed)))
            }
            _ => None,
        })
    }

    fn decode(&self, block: usize, key: Option<&Key>, control: &Control, each: &mut Each) -> Result<()> {
        let mut members = self.blocks[block].iter().copied();
        let mut hand_over = |index: usize, content: &mut dyn Read| {
            let Entry { size, crc, .. } = self.entries[index];
            let content = Checked::new(content.take(size.unwrap_or(0)), Declared { size, crc, ..Declared::default() });
            each(index, &mut Lookahead::with_capacity(size.unwrap_or(0).clamp(1, 256 << 10) as usize, content))
        };
        if let Some(decoded) = self.own_decoder(block, control)? {
            return read_ahead(decoded, |content| {
                members
                    .map(|index| hand_over(index, content))
                    .find(|goes_on| *goes_on != Ok(true))
                    .transpose()
                    .map(drop)
            });
        }
        let password = sevenz_rust2::Password::from_raw(key.map_or(&[], |key| &key.0));
        let mut source = self.source(control).buffered();
        let decoder = BlockDecoder::new_with_memory_limit(1, MEMORY_KB, block, &self.archive, &password, &mut source);
        let mut outcome = Ok(true);
        let decoded = decoder.for_each_entries(&mut |file, content| {
            if let Some(index) = file.has_stream.then(|| members.next()).flatten() {
                outcome = hand_over(index, &mut Translated(content));
            }
            Ok(outcome == Ok(true))
        });
        if outcome? { decoded.map(drop).map_err(translate) } else { Ok(()) }
    }

    fn read_block(&self, block: usize, wanted: &[bool], pass: &Pass) -> Result<()> {
        let mut waiting = self.blocks[block].iter().copied().filter(|index| wanted[*index]).peekable();
        let mut stopped = None;
        let decoded = self.decode(block, pass.key, &pass.task.control, &mut |index, content| {
            if waiting.next_if_eq(&index).is_some() {
                (pass.visit)(index, &self.entries[index], content)
                    .inspect_err(|error| stopped = Some(error.clone()))?;
            }
            match waiting.peek().map(|_| drain(content)) {
                // After a wrong checksum the decoder is still in step, and the next file may be sound.
                Some(Err(error)) if error.cause != Cause::Damaged(Damage::Checksum) => {
                    Err(if matches!(error.cause, Cause::Damaged(_)) { Damage::Earlier.into() } else { error })
                }
                next => Ok(next.is_some()),
            }
        });
        stopped.map_or(Ok(()), Err)?;
        let failure = decoded.err().unwrap_or_else(|| Damage::Header.into());
        waiting.try_for_each(|index| (pass.visit)(index, &self.entries[index], &mut Failing(failure.clone())))
    }
}

impl SevenZ {
    fn read_entries(&self, pass: &Pass) -> Result<()> {
        let wanted: Vec<_> = self
            .entries
            .iter()
            .enumerate()
            .map(|(index, entry)| (pass.wanted)(index, entry) && !self.archive.files[index].is_anti_item)
            .collect();
        let mut in_block = vec![false; wanted.len()];
        self.blocks.iter().flatten().for_each(|index| in_block[*index] = true);
        for index in (0..wanted.len()).filter(|index| wanted[*index] && !in_block[*index]) {
            let entry = &self.entries[index];
            match entry.size {
                Some(0) => (pass.visit)(index, entry, &mut io::empty())?,
                _ => (pass.visit)(index, entry, &mut Failing(Damage::Header.into()))?,
            }
        }
        let blocks: Vec<_> =
            (0..self.blocks.len()).filter(|block| self.blocks[*block].iter().any(|index| wanted[*index])).collect();
        // Each block's decoder may need gigabytes.
        parallel::for_each(pass.threads.min(4), &blocks, || |block: &usize| self.read_block(*block, &wanted, pass))
    }
}

impl Container for SevenZ {
    fn read(&self, pass: &Pass) -> Result<Coverage> {
        self.read_entries(pass)?;
        Ok(Coverage::new(integrity(&self.archive)))
    }

    fn key(&self, password: &Password) -> Key {
        Key(utf16(password.text()))
    }

    fn unlock(&self, password: &Password, _: &dyn Fn(usize, &Entry) -> bool, task: &Task) -> Result<Key> {
        let key = self.key(password);
        let first = |block: &usize| {
            self.blocks[*block].first().map(|index| &self.entries[*index]).filter(|entry| entry.encrypted)
        };
        if let Some(block) = (0..self.blocks.len())
            .filter(|block| first(block).is_some())
            .min_by_key(|block| first(block).map(|entry| entry.size))
        {
            // Nonsense does not get through megabytes of a decoder, so only stored data needs its checksum.
            let enough =
                if first(&block).is_some_and(|entry| entry.method == Method::Stored) { u64::MAX } else { 4 << 20 };
            self.decode(block, Some(&key), &task.control, &mut |_, content| {
                drain(&mut content.take(enough)).map(|_| false)
            })
            .map_err(wrong_password)?;
        }
        Ok(key)
    }
}
