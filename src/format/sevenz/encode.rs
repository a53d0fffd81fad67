//! Writes one block: filters, a compressor and the cipher, in that order.

use std::io::{self, BufWriter, Read, Write};

use lzma_rust2::filter::bcj::BcjWriter;
use lzma_rust2::filter::delta::DeltaWriter;
use lzma_rust2::{LzmaOptions, LzmaWriter};

use super::cipher::{Encryptor, Secret};
use super::coding::{Coding, Processor};
use super::decode::{branch_start, byte_and_size, delta_distance};
use super::header::{Block, Coder};
use crate::codec::lzma2::{self, Lzma2, copies};
use crate::codec::{self, Bzip2, Chunks, Deflate, Level, Meter, Packer, Profile, Reach, StreamHeader, Zstd};
use crate::disk::Output;
use crate::model::error::{Cause, Error, Result};
use crate::model::limits::Limit;
use crate::model::refusal::Obstacle;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// An encoder on one core takes this much between two looks for a cancel.
const SLICE: usize = 64 << 10;
/// The properties that 7-Zip ZS gives Zstandard: its version, its level, and two spare bytes.
const ZSTD_PROPERTIES: [u8; 5] = [1, 5, 3, 0, 0];

/// Takes the content of a block.
pub trait Append: Send {
    /// Adds all of a reader, and says how long it was.
    fn add(&mut self, content: &mut dyn Read) -> Result<u64>;

    /// The next `len` bytes are alike, and should be compressed in one go.
    fn expect_family(&mut self, _len: u64) -> Result<()> {
        Ok(())
    }
}

impl<F: FnMut(&mut dyn Read) -> Result<u64> + Send> Append for F {
    fn add(&mut self, content: &mut dyn Read) -> Result<u64> {
        self(content)
    }
}

impl Append for Chunks<'_> {
    fn add(&mut self, content: &mut dyn Read) -> Result<u64> {
        self.copy(content)
    }

    fn expect_family(&mut self, len: u64) -> Result<()> {
        self.keep_together(len)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Compressor {
    None,
    /// The dictionary is no larger than `most_content`, since reader and writer both set it aside whole.
    Lzma {
        most_content: u64,
    },
    Lzma2,
    /// For files that are followed by their copies or versions. It takes no filters, and its block has to be read back.
    Lzma2OfCopies,
    Ppmd {
        order: u8,
        memory: u32,
    },
    Bzip2,
    Deflate,
    Zstd,
}

impl Compressor {
    /// PPMd as 7-Zip has it at its levels 3, 5 and 7.
    pub fn ppmd(level: Level) -> Self {
        let (order, memory) = ppmd_setting(level);
        Self::Ppmd { order, memory }
    }

    /// That of this block, or `None` if it cannot be written.
    pub fn of(block: &Block, most_content: u64) -> Option<Self> {
        let Some(coder) = block.compressor() else { return Some(Self::None) };
        match coder.coding() {
            Coding::Lzma => Some(Self::Lzma { most_content }),
            Coding::Lzma2 => Some(Self::Lzma2),
            Coding::Ppmd => byte_and_size(coder).ok().map(|(order, memory)| Self::Ppmd { order, memory }),
            Coding::Bzip2 => Some(Self::Bzip2),
            Coding::Deflate => Some(Self::Deflate),
            Coding::Zstd => Some(Self::Zstd),
            _ => None,
        }
    }
}

/// How to write a block.
pub struct Method {
    /// Branch and delta filters, in the order that the content passes them.
    pub filters: Vec<Coder>,
    pub compressor: Compressor,
    pub level: Level,
    pub secret: Option<Secret>,
}

pub fn x86_filter() -> Coder {
    Coder::new(Coding::Branch(Processor::X86), &[], 0)
}

fn ppmd_setting(level: Level) -> (u8, u32) {
    match level {
        Level::Store | Level::Fast => (4, 4 << 20),
        Level::Normal => (6, 16 << 20),
        Level::Best => (16, 64 << 20),
    }
}

fn ppmd<W: Write>(order: u8, memory: u32, sink: W) -> Result<ppmd_rust::Ppmd7Encoder<W>> {
    if u64::from(memory) > crate::model::limits::DECODER_MEMORY {
        return Err(Limit::DecoderMemory.into());
    }
    ppmd_rust::Ppmd7Encoder::new(sink, order.into(), memory).map_err(|error| match error {
        ppmd_rust::Error::InvalidParameter => Obstacle::Method.into(),
        _ => Cause::NoMemory.into(),
    })
}

pub struct Ppmd;

impl Packer for Ppmd {
    fn name(&self) -> &'static str {
        "ppmd"
    }

    fn profile(&self, _: Level) -> Profile {
        Profile::new(u64::MAX, Reach::Far)
    }

    fn meter<'a>(&self, level: Level, control: &'a Control) -> Meter<'a> {
        Box::new(move |sample, _| {
            control.checkpoint()?;
            ppmd_len(level, sample)
        })
    }
}

fn ppmd_len(level: Level, data: &[u8]) -> Result<usize> {
    let (order, memory) = ppmd_setting(level);
    let mut encoder = ppmd(order, memory, Vec::new())?;
    encoder.write_all(data).and_then(|()| encoder.finish(false)).map(|packed| packed.len()).map_err(Error::write)
}

fn lzma_options(level: Level, most_content: u64) -> LzmaOptions {
    let mut options = LzmaOptions::with_preset(match level {
        Level::Store | Level::Fast => 1,
        Level::Normal => 6,
        Level::Best => 8,
    });
    let needed = most_content.clamp(lzma_rust2::DICT_SIZE_MIN.into(), options.dict_size.into());
    options.dict_size = needed.next_power_of_two() as u32;
    options
}

/// The end of a block's way into the archive.
struct Sink<'a> {
    output: &'a mut Output,
    encryptor: Option<Encryptor>,
}

impl Sink<'_> {
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        match &mut self.encryptor {
            Some(encryptor) => self.output.append(&encryptor.encrypt(bytes)),
            None => self.output.append(bytes),
        }
    }
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.put(bytes)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Method {
    /// Appends a block with what `produce` gives it. `base` is where the archive's offsets count from.
    pub fn write(
        &self,
        base: u64,
        task: &Task,
        output: &mut Output,
        produce: impl FnOnce(&mut dyn Append) -> Result<()> + Send,
    ) -> Result<Block> {
        let start = output.len();
        let mut sink = Sink { output, encryptor: self.secret.as_ref().map(Encryptor::new).transpose()? };
        let compressor = self.compress(task, &mut sink, produce)?;
        let unpacked = compressor.unpacked;
        let mut coders = Vec::new();
        if let Some((last_bytes, cipher)) = sink.encryptor.map(Encryptor::finish) {
            output.append(&last_bytes)?;
            coders.push(cipher);
        }
        coders.push(compressor);
        coders.extend(self.filters.iter().rev().map(|filter| Coder { unpacked, ..filter.clone() }));
        Ok(Block::chain(coders, start - base..output.len() - base))
    }

    fn filtered(
        &self,
        content: impl FnOnce(&mut dyn Append) -> Result<()> + Send,
    ) -> impl FnOnce(&mut Chunks) -> Result<()> + Send {
        |chunks| match &self.filters[..] {
            [] => content(chunks),
            filters => filter(filters, chunks, Box::new(content)),
        }
    }

    fn compress(
        &self,
        task: &Task,
        sink: &mut Sink,
        content: impl FnOnce(&mut dyn Append) -> Result<()> + Send,
    ) -> Result<Coder> {
        // A block that must be compressed gets the quickest level in place of none.
        let level = if self.level == Level::Store { Level::Fast } else { self.level };
        match self.compressor {
            Compressor::None => {
                Ok(Coder::new(Coding::Copy, &[], on_pipeline(None, level, task, self.filtered(content), sink)?))
            }
            Compressor::Lzma2OfCopies => {
                let add_files = |files: &mut copies::Files| content(&mut |file: &mut dyn Read| files.add(file));
                let written = copies::compress(level, task, add_files, &mut |bytes| sink.put(bytes))?;
                Ok(Coder::new(Coding::Lzma2, &[written.dictionary], written.len))
            }
            Compressor::Lzma2 => {
                let len = on_pipeline(Some(&Lzma2), level, task, self.filtered(content), sink)?;
                Ok(Coder::new(Coding::Lzma2, &[lzma2::dictionary_byte(level, len)], len))
            }
            Compressor::Deflate => {
                let len = on_pipeline(Some(&Deflate), level, task, self.filtered(content), sink)?;
                Ok(Coder::new(Coding::Deflate, &[], len))
            }
            Compressor::Zstd => {
                let len = on_pipeline(Some(&Zstd), level, task, self.filtered(content), sink)?;
                Ok(Coder::new(Coding::Zstd, &ZSTD_PROPERTIES, len))
            }
            Compressor::Lzma { most_content } => {
                let options = lzma_options(level, most_content);
                let mut encoder =
                    LzmaWriter::new_no_header(BufWriter::new(sink), &options, false).map_err(Error::write)?;
                let len = on_one_core(task, self.filtered(content), &mut encoder)?;
                encoder.finish().and_then(|mut buffer| buffer.flush()).map_err(Error::write)?;
                Ok(Coder::new(Coding::Lzma, &properties(options.get_props(), options.dict_size), len))
            }
            Compressor::Ppmd { order, memory } => {
                let mut encoder = ppmd(order, memory, BufWriter::new(sink))?;
                let len = on_one_core(task, self.filtered(content), &mut encoder)?;
                encoder.finish(false).and_then(|mut buffer| buffer.flush()).map_err(Error::write)?;
                Ok(Coder::new(Coding::Ppmd, &properties(order, memory), len))
            }
            Compressor::Bzip2 => {
                let len = on_pipeline(Some(&Bzip2), level, task, self.filtered(content), sink)?;
                Ok(Coder::new(Coding::Bzip2, &[], len))
            }
        }
    }
}

fn properties(byte: u8, size: u32) -> Vec<u8> {
    [&[byte][..], &size.to_le_bytes()].concat()
}

fn on_pipeline(
    compressor: Option<&dyn codec::Compressor>,
    level: Level,
    task: &Task,
    produce: impl FnOnce(&mut Chunks) -> Result<()> + Send,
    sink: &mut Sink,
) -> Result<u64> {
    codec::compress(compressor, level, &StreamHeader::default(), task, produce, &mut |bytes| sink.put(bytes))
}

/// Nothing checks such an encoder as it goes, so its block has to be read back.
fn on_one_core(
    task: &Task,
    produce: impl FnOnce(&mut Chunks) -> Result<()> + Send,
    encoder: &mut dyn Write,
) -> Result<u64> {
    codec::compress(None, Level::Store, &StreamHeader::default(), task, produce, &mut |bytes| {
        for slice in bytes.chunks(SLICE) {
            task.control.checkpoint()?;
            encoder.write_all(slice).map_err(Error::write)?;
        }
        Ok(())
    })
}

type Produce<'a> = Box<dyn FnOnce(&mut dyn Append) -> Result<()> + 'a>;

fn filter(filters: &[Coder], sink: &mut (dyn Write + Send), produce: Produce) -> Result<()> {
    let Some((last, earlier)) = filters.split_last() else {
        return produce(&mut |content: &mut dyn Read| Ok(io::copy(content, sink)?));
    };
    let new = match last.coding() {
        Coding::Delta => return filter(earlier, &mut DeltaWriter::new(sink, delta_distance(last)?), produce),
        Coding::Branch(Processor::X86) => BcjWriter::new_x86,
        Coding::Branch(Processor::PowerPc) => BcjWriter::new_ppc,
        Coding::Branch(Processor::Itanium) => BcjWriter::new_ia64,
        Coding::Branch(Processor::Arm) => BcjWriter::new_arm,
        Coding::Branch(Processor::ArmThumb) => BcjWriter::new_arm_thumb,
        Coding::Branch(Processor::Arm64) => BcjWriter::new_arm64,
        Coding::Branch(Processor::Sparc) => BcjWriter::new_sparc,
        Coding::Branch(Processor::RiscV) => BcjWriter::new_riscv,
        _ => return Err(Obstacle::Method.into()),
    };
    let mut writer = new(sink, branch_start(last)?);
    filter(earlier, &mut writer, produce)?;
    writer.finish()?;
    Ok(())
}
