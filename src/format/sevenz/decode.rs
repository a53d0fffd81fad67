//! Builds the reader that a block's coders describe.

use std::io::{self, BufRead, Read};
use std::ops::Range;

use lzma_rust2::LzmaReader;
use lzma_rust2::filter::bcj::BcjReader;
use lzma_rust2::filter::bcj2::Bcj2Reader;
use lzma_rust2::filter::delta::DeltaReader;

use super::cipher::{Decryptor, Derivation, Secrets};
use super::coding::{Coding, Processor};
use super::header::{Block, Coder, Stream};
use crate::codec::lzma2::{self, Filter};
use crate::codec::{Lookahead, read_buffered, read_full};
use crate::disk::Input;
use crate::format::Key;
use crate::format::checked::{Checked, Declared};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

pub type Reader = Box<dyn Read>;

/// The most that is buffered between two coders.
const BUFFER: u64 = 256 << 10;

/// Where an archive's blocks lie, and the keys to them.
pub struct Blocks {
    pub input: Input,
    /// The end of the start header.
    pub base: u64,
    pub secrets: Secrets,
}

impl Blocks {
    /// Turns a place in the archive into one in its file.
    pub fn in_file(&self, place: &Range<u64>) -> Range<u64> {
        self.base.saturating_add(place.start)..self.base.saturating_add(place.end)
    }

    /// The content of a block, unchecked.
    pub fn decode(&self, block: &Block, key: Option<&Key>, control: &Control) -> Result<Reader> {
        Tree { blocks: self, block, key, control, memory: 0 }.output(block.last_coder())
    }

    /// The content of a block, held to its size and to the block's own checksum.
    pub fn decode_whole(&self, block: &Block, key: Option<&Key>, control: &Control) -> Result<impl BufRead + use<>> {
        let whole = Stream { len: block.unpacked(), crc: block.crc };
        Ok(next_stream(self.decode(block, key, control)?, whole))
    }
}

/// Takes one file's content from that of its block. It ends in an error if size or checksum is wrong.
pub fn next_stream<R: Read>(decoded: R, stream: Stream) -> Lookahead<Checked<io::Take<R>>> {
    let declared = Declared { size: Some(stream.len), crc: stream.crc, ..Declared::default() };
    buffered(Checked::new(decoded.take(stream.len), declared), stream.len)
}

/// Reads past up to `len` bytes. Little packed data may hold very much, so it looks out for a cancel.
pub fn skip(content: &mut dyn BufRead, len: u64, control: &Control) -> Result<()> {
    let mut content = content.take(len);
    loop {
        control.checkpoint()?;
        match content.fill_buf()?.len() {
            0 => return Ok(()),
            len => content.consume(len),
        }
    }
}

/// An archive may have a block for each of many small files, so the buffer is no larger than the data.
fn buffered<R: Read>(source: R, len: u64) -> Lookahead<R> {
    Lookahead::with_capacity(len.clamp(64, BUFFER) as usize, source)
}

struct Tree<'a> {
    blocks: &'a Blocks,
    block: &'a Block,
    key: Option<&'a Key>,
    control: &'a Control,
    /// What the coders so far need together.
    memory: u64,
}

impl Tree<'_> {
    fn input(&mut self, input: usize) -> Result<Reader> {
        if let Some(coder) = self.block.feeder(input) {
            return self.output(coder);
        }
        let packed = self.block.packed.iter().find(|packed| packed.input == input).ok_or(Damage::Header)?;
        Ok(Box::new(self.blocks.input.reader(self.blocks.in_file(&packed.place), self.control)))
    }

    /// The one input of a coder.
    fn source(&mut self, coder: usize) -> Result<Lookahead<Reader>> {
        let inputs = self.block.inputs_of(coder);
        if inputs.len() != 1 {
            return Err(Damage::Header.into());
        }
        Ok(buffered(self.input(inputs.start)?, self.block.packed_len().max(self.block.coders[coder].unpacked)))
    }

    fn reserve(&mut self, bytes: u64) -> Result<()> {
        self.memory = self.memory.saturating_add(bytes);
        if self.memory > limits::DECODER_MEMORY { Err(Limit::DecoderMemory.into()) } else { Ok(()) }
    }

    fn output(&mut self, number: usize) -> Result<Reader> {
        let coder = &self.block.coders[number];
        let decoded: Reader = match coder.coding() {
            Coding::Copy => Box::new(self.source(number)?),
            Coding::Lzma => self.lzma(number)?,
            Coding::Lzma2 => self.lzma2(number, Filter::None)?,
            Coding::Ppmd => self.ppmd(number)?,
            Coding::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(self.source(number)?)),
            Coding::Deflate => Box::new(flate2::bufread::DeflateDecoder::new(self.source(number)?)),
            Coding::Deflate64 => Box::new(deflate64::Deflate64Decoder::with_buffer(self.source(number)?)),
            Coding::Zstd => self.zstd(number)?,
            Coding::Branch(processor) => self.branch(number, processor)?,
            Coding::Bcj2 => {
                let inputs = self.block.inputs_of(number).map(|input| self.input(input)).collect::<Result<_>>()?;
                Box::new(Bcj2Reader::try_new(inputs, coder.unpacked).map_err(|_| Damage::Header)?)
            }
            Coding::Delta => Box::new(DeltaReader::new(self.source(number)?, delta_distance(coder)?)),
            Coding::Swap(group) => Box::new(Swapped::new(self.source(number)?, group)),
            Coding::Aes => {
                let (derivation, vector) = Derivation::of(coder)?;
                let password = self.key.ok_or(Cause::PasswordNeeded)?;
                let secret = self.blocks.secrets.get(derivation, password, self.control)?;
                Box::new(Decryptor::new(self.source(number)?, &secret, vector, coder.unpacked))
            }
            Coding::Foreign(name) => return Err(Feature::MethodOf { format: "7z", name: name.to_string() }.into()),
            Coding::Unknown => {
                let id: String = coder.id.iter().map(|byte| format!("{byte:02X}")).collect();
                return Err(Feature::MethodOf { format: "7z", name: id }.into());
            }
        };
        Ok(Box::new(decoded.take(coder.unpacked)))
    }

    fn lzma(&mut self, number: usize) -> Result<Reader> {
        let coder = &self.block.coders[number];
        let (model, declared) = byte_and_size(coder)?;
        // No match reaches back further than the data is long.
        let dictionary = u64::from(declared).min(coder.unpacked).max(lzma_rust2::DICT_SIZE_MIN.into());
        self.reserve(dictionary)?;
        let source = self.source(number)?;
        let mut reader = LzmaReader::new_with_props(source, coder.unpacked, model, dictionary as u32, None)?;
        // The files before a damaged place are still sound.
        reader.set_defer_errors(true);
        Ok(Box::new(reader))
    }

    fn lzma2(&mut self, number: usize, filter: Filter) -> Result<Reader> {
        /// The largest code, which stands for 4 GiB.
        const LARGEST: u8 = 40;
        let size = |code: u8| (2 | u64::from(code & 1)) << (code / 2 + 11);
        let coder = &self.block.coders[number];
        let [declared @ 0..=LARGEST] = *coder.properties else { return Err(Damage::Header.into()) };
        let code = (0..declared).find(|code| size(*code) >= coder.unpacked).unwrap_or(declared);
        self.reserve(size(code))?;
        Ok(Box::new(lzma2::decoder(code, filter, self.source(number)?)?))
    }

    fn ppmd(&mut self, number: usize) -> Result<Reader> {
        let (order, memory) = byte_and_size(&self.block.coders[number])?;
        self.reserve(memory.into())?;
        match ppmd_rust::Ppmd7Decoder::new(self.source(number)?, order.into(), memory) {
            Ok(decoder) => Ok(Box::new(decoder)),
            Err(ppmd_rust::Error::IoError(error)) => Err(error.into()),
            Err(ppmd_rust::Error::MemoryAllocation) => Err(Limit::DecoderMemory.into()),
            Err(_) => Err(Damage::Data.into()),
        }
    }

    fn zstd(&mut self, number: usize) -> Result<Reader> {
        // Only the frames state their window, but no more of it is ever touched than the data is long.
        let window_log = limits::DECODER_MEMORY.ilog2().min(usize::BITS - 2);
        self.reserve(self.block.coders[number].unpacked.min(1 << window_log))?;
        let mut decoder = zstd::Decoder::with_buffer(self.source(number)?)?;
        decoder.window_log_max(window_log)?;
        Ok(Box::new(decoder))
    }

    fn branch(&mut self, number: usize, processor: Processor) -> Result<Reader> {
        let start = branch_start(&self.block.coders[number])?;
        let feeder = self.block.feeder(self.block.inputs_of(number).start);
        let lzma2 = feeder.filter(|feeder| self.block.coders[*feeder].coding() == Coding::Lzma2);
        // liblzma does these two together, and faster.
        if let (Processor::X86, 0, Some(lzma2)) = (processor, start, lzma2) {
            return self.lzma2(lzma2, Filter::X86);
        }
        let new = match processor {
            Processor::X86 => BcjReader::new_x86,
            Processor::PowerPc => BcjReader::new_ppc,
            Processor::Itanium => BcjReader::new_ia64,
            Processor::Arm => BcjReader::new_arm,
            Processor::ArmThumb => BcjReader::new_arm_thumb,
            Processor::Arm64 => BcjReader::new_arm64,
            Processor::Sparc => BcjReader::new_sparc,
            Processor::RiscV => BcjReader::new_riscv,
        };
        Ok(Box::new(new(self.source(number)?, start)))
    }
}

/// The properties of LZMA (its model and dictionary) and of PPMd (its order and memory).
pub fn byte_and_size(coder: &Coder) -> Result<(u8, u32)> {
    match *coder.properties {
        [byte, a, b, c, d, ..] => Ok((byte, u32::from_le_bytes([a, b, c, d]))),
        _ => Err(Damage::Header.into()),
    }
}

/// The address that a branch filter gives to the first byte.
pub fn branch_start(coder: &Coder) -> Result<usize> {
    match *coder.properties {
        [] => Ok(0),
        [a, b, c, d] => Ok(u32::from_le_bytes([a, b, c, d]) as usize),
        _ => Err(Damage::Header.into()),
    }
}

pub fn delta_distance(coder: &Coder) -> Result<usize> {
    match *coder.properties {
        [less_one] => Ok(usize::from(less_one) + 1),
        _ => Err(Error::from(Damage::Header)),
    }
}

/// Reverses each whole group of bytes.
struct Swapped<R> {
    source: R,
    group: usize,
    buffer: [u8; 4096],
    ready: Range<usize>,
}

impl<R> Swapped<R> {
    fn new(source: R, group: usize) -> Self {
        Self { source, group, buffer: [0; _], ready: 0..0 }
    }
}

impl<R: Read> BufRead for Swapped<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.ready.is_empty() {
            self.ready = 0..read_full(&mut self.source, &mut self.buffer)?;
            for group in self.buffer[self.ready.clone()].chunks_exact_mut(self.group) {
                group.reverse();
            }
        }
        Ok(&self.buffer[self.ready.clone()])
    }

    fn consume(&mut self, len: usize) {
        self.ready.start += len;
    }
}

impl<R: Read> Read for Swapped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
