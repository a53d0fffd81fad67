//! Writes a 7z: all content as one solid block, then the index as a second.

use std::io::{self, Read, Write};

use lzma_rust2::filter::bcj::BcjWriter;
use sevenz_rust2::EncoderMethod;

use super::cipher::{Cipher, Secret};
use super::header::{self, Block, Coder, File};
use super::{START_LEN, SevenZMethod, programs};
use crate::codec::{self, Chunks, Codec, Label, Level};
use crate::disk::Output;
use crate::format::{Feed, Intake, Recipe};
use crate::model::error::{Error, Result};
use crate::runtime::task::Task;

/// PPMd's order and memory, as 7-Zip has them at its levels 3, 5 and 7.
fn ppmd_setting(level: Level) -> (u32, u32) {
    match level {
        Level::Store | Level::Fast => (4, 4 << 20),
        Level::Normal => (6, 16 << 20),
        Level::Best => (16, 64 << 20),
    }
}

fn ppmd<W: Write>(level: Level, sink: W) -> Result<ppmd_rust::Ppmd7Encoder<W>> {
    let (order, memory) = ppmd_setting(level);
    ppmd_rust::Ppmd7Encoder::new(sink, order, memory)
        .map_err(|_| Error::impossible("there is not enough memory for this level"))
}

/// The size of `data` under PPMd.
pub fn ppmd_len(level: Level, data: &[u8]) -> Result<usize> {
    let mut encoder = ppmd(level, Vec::new())?;
    encoder.write_all(data).and_then(|()| encoder.finish(false)).map(|packed| packed.len()).map_err(Error::write)
}

/// The end of a block's way into the archive.
struct Sink<'a> {
    output: &'a mut Output,
    cipher: Option<Cipher>,
}

impl Sink<'_> {
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        match &mut self.cipher {
            Some(cipher) => self.output.append(&cipher.encrypt(bytes)),
            None => self.output.append(bytes),
        }
    }
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(self.put(bytes).map(|()| bytes.len())?)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn write_block(
    (method, level): (SevenZMethod, Level),
    secret: Option<&Secret>,
    task: &Task,
    output: &mut Output,
    produce: impl FnOnce(&mut Chunks) -> Result<()> + Send,
) -> Result<Block> {
    let start = output.len();
    let mut sink = Sink { output, cipher: secret.map(Cipher::new).transpose()? };
    let label = Label::default();
    let coder = match (level, method) {
        (Level::Store, _) => {
            let unpacked = codec::compress(None, level, &label, task, produce, &mut |bytes| sink.put(bytes))?;
            Coder { id: EncoderMethod::ID_COPY, properties: Vec::new(), unpacked }
        }
        (_, SevenZMethod::Lzma2) => {
            let unpacked =
                codec::compress(Some(Codec::Lzma2), level, &label, task, produce, &mut |bytes| sink.put(bytes))?;
            Coder { id: EncoderMethod::ID_LZMA2, properties: vec![codec::dictionary_byte(level, unpacked)], unpacked }
        }
        (_, SevenZMethod::Ppmd) => {
            let mut encoder = ppmd(level, io::BufWriter::new(&mut sink))?;
            let unpacked = codec::compress(None, level, &label, task, produce, &mut |bytes| {
                bytes.chunks(64 << 10).try_for_each(|slice| {
                    task.control.checkpoint().and_then(|()| encoder.write_all(slice).map_err(Error::write))
                })
            })?;
            encoder.finish(false).and_then(|mut buffer| buffer.flush()).map_err(Error::write)?;
            let (order, memory) = ppmd_setting(level);
            Coder {
                id: EncoderMethod::ID_PPMD,
                properties: [&[order as u8][..], &memory.to_le_bytes()].concat(),
                unpacked,
            }
        }
    };
    let (last, decryption) = sink.cipher.map(Cipher::finish).unzip();
    output.append(&last.unwrap_or_default())?;
    Ok(Block {
        offset: start - START_LEN as u64,
        packed: output.len() - start,
        coders: decryption.into_iter().chain([coder]).collect(),
    })
}

struct Summed<R>(R, crc32fast::Hasher);

impl<R: Read> Read for Summed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|read| self.1.update(&buffer[..*read]))
    }
}

/// Passes the content of every entry to `copy`, which says how long it was.
fn take_files(
    feed: &dyn Feed,
    intake: &Intake,
    files: &mut Vec<File>,
    mut copy: impl FnMut(&mut dyn Read) -> Result<u64> + Send,
) -> Result<()> {
    feed.in_turn(intake, &mut |entry, content| {
        let link = entry.link.as_deref().unwrap_or_default();
        let mut content = Summed(link.as_bytes().chain(content), Default::default());
        let len = copy(&mut content)?;
        files.push(File { entry: entry.clone(), len, crc: content.1.finalize() });
        Ok(())
    })
}

pub fn write(recipe: &Recipe, feed: &dyn Feed, intake: &Intake, output: &mut Output) -> Result<()> {
    let secret = recipe.password.as_ref().map(Secret::new).transpose()?;
    output.append(&[0; START_LEN])?;
    let is_filtered = recipe.method == SevenZMethod::Lzma2
        && recipe.level != Level::Store
        && programs::abound(feed.sources(), &intake.task.control);
    if is_filtered || recipe.method == SevenZMethod::Ppmd {
        intake.ask_for_reading_back();
    }
    let mut files = Vec::new();
    let mut content = write_block((recipe.method, recipe.level), secret.as_ref(), intake.task, output, |chunks| {
        if !is_filtered {
            return take_files(feed, intake, &mut files, |content| chunks.copy(content));
        }
        let mut filter = BcjWriter::new_x86(chunks, 0);
        take_files(feed, intake, &mut files, |content| Ok(io::copy(content, &mut filter)?))?;
        Ok(filter.finish().map(drop)?)
    })?;
    if is_filtered {
        let unpacked = files.iter().map(|file| file.len).sum();
        content.coders.push(Coder { id: EncoderMethod::ID_BCJ_X86, properties: Vec::new(), unpacked });
    }
    let content = Some(content).filter(|_| files.iter().any(|file| file.len > 0));
    if content.is_none() {
        output.truncate(START_LEN as u64)?;
    }
    let index = header::index(content.as_ref(), &files);
    let secret = secret.as_ref().filter(|_| !recipe.visible_names);
    let packed_index =
        write_block((SevenZMethod::Lzma2, Level::Normal), secret, intake.task, output, |chunks| chunks.put(&index))?;
    let pointer = header::pointer(&packed_index, libdeflater::crc32(&index));
    let start = header::start(output.len() - START_LEN as u64, &pointer);
    output.append(&pointer)?;
    output.write_at(&start, 0)
}
