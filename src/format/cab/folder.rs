//! A cabinet's "folder": a row of blocks that decode to one stream, in which the files lie.

use std::io::{self, BufRead, BufReader, Read};
use std::ops::Range;

use flate2::{Decompress, FlushDecompress};

use super::lzx::{self, Lzx};
use crate::codec::read_buffered;
use crate::disk::Input;
use crate::format::little_endian::Fields;
use crate::model::coverage::Integrity;
use crate::model::entry::Method;
use crate::model::error::{Damage, Error, Result};
use crate::model::unreadable::{Feature, ForeignFormat};
use crate::runtime::progress::Control;

/// The fixed fields of CFDATA (2.4).
const BLOCK_HEADER_LEN: usize = 8;
/// The most that a block holds, also when it was split between cabinets.
const LARGEST_BLOCK: usize = u16::MAX as usize;
/// [MS-MCI] 2.1.
pub const MSZIP_MARK: &[u8] = b"CK";
const MSZIP_HISTORY: usize = 32 << 10;

/// `typeCompress` (2.2).
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Compression {
    None,
    MsZip,
    Quantum,
    Lzx { window_bits: u16 },
    Unknown(u16),
}

impl Compression {
    pub fn of(field: u16) -> Self {
        match field & 0xf {
            0 => Self::None,
            1 => Self::MsZip,
            2 => Self::Quantum,
            3 => Self::Lzx { window_bits: field >> 8 & 0x1f },
            other => Self::Unknown(other),
        }
    }

    pub fn method(self) -> Method {
        match self {
            Self::None => Method::Stored,
            Self::MsZip => Method::Named(&"MSZIP"),
            Self::Quantum => Method::Named(&"Quantum"),
            Self::Lzx { .. } => Method::Named(&"LZX"),
            Self::Unknown(number) => Method::Numbered(number),
        }
    }
}

pub struct Folder {
    pub compression: Compression,
    /// One for each cabinet that it runs through.
    pub runs: Vec<Run>,
    /// Why none of it can be read.
    pub fault: Option<Error>,
}

/// Blocks in a row.
pub struct Run {
    pub input: Input,
    /// They need not fill it.
    pub room: Range<u64>,
    pub block_count: u16,
    pub block_reserve: u8,
}

impl Folder {
    /// By its first block. A checksum of zero stands for none.
    pub fn promised_integrity(&self, control: &Control) -> Result<Integrity> {
        let Some(run) = self.runs.iter().find(|run| run.block_count > 0) else { return Ok(Integrity::Checked) };
        let has_none = run.input.bytes(run.room.start, 4, control)? == [0; 4];
        Ok(if has_none { Integrity::Unchecked } else { Integrity::Checked })
    }
}

/// "Checksum Method" (3.1).
pub fn checksum(bytes: &[u8]) -> u32 {
    let (words, rest) = bytes.as_chunks();
    let last = rest.iter().fold(0, |word, byte| word << 8 | u32::from(*byte));
    words.iter().fold(last, |sum, word| sum ^ u32::from_le_bytes(*word))
}

enum Decoder {
    Stored,
    MsZip { inflater: Decompress, history: Vec<u8> },
    Lzx(Box<Lzx>),
}

impl Decoder {
    fn new(compression: Compression) -> Result<Self> {
        match compression {
            Compression::None => Ok(Self::Stored),
            Compression::MsZip => Ok(Self::MsZip { inflater: Decompress::new(false), history: Vec::new() }),
            Compression::Lzx { window_bits } => Ok(Self::Lzx(Box::new(Lzx::new(window_bits)?))),
            Compression::Quantum => Err(Feature::Format(ForeignFormat::Named("Quantum")).into()),
            Compression::Unknown(number) => Err(Feature::MethodOf { format: "cab", name: number.to_string() }.into()),
        }
    }

    fn decode(&mut self, packed: &mut Vec<u8>, len: usize, decoded: &mut Vec<u8>) -> Result<()> {
        match self {
            Self::Stored if packed.len() == len => std::mem::swap(packed, decoded),
            // Each block is a deflate stream of its own that may refer to those before it ([MS-MCI] 2).
            Self::MsZip { inflater, history } => {
                let stream = packed.strip_prefix(MSZIP_MARK).ok_or(Damage::Data)?;
                inflater.reset(false);
                inflater.set_dictionary(history).map_err(|_| Damage::Data)?;
                // The spare byte shows a block that is too long.
                decoded.resize(len + 1, 0);
                inflater.decompress(stream, decoded, FlushDecompress::Finish).map_err(|_| Damage::Data)?;
                if inflater.total_out() != len as u64 {
                    return Err(Damage::Data.into());
                }
                decoded.truncate(len);
                history.drain(..(history.len() + len).saturating_sub(MSZIP_HISTORY).min(history.len()));
                history.extend_from_slice(&decoded[len.saturating_sub(MSZIP_HISTORY)..]);
            }
            Self::Lzx(decoder) if len <= lzx::FRAME => decoder.decode_frame(packed, len, decoded)?,
            Self::Stored | Self::Lzx(_) => return Err(Damage::Data.into()),
        }
        Ok(())
    }
}

/// A folder's decoded bytes. No byte comes out before its block has been checked.
pub struct FolderReader<'a> {
    runs: std::slice::Iter<'a, Run>,
    control: &'a Control,
    source: Box<dyn Read + Send>,
    blocks_left: u16,
    /// Of the block that was read last, with its reserved area.
    header: Vec<u8>,
    /// An error is repeated from then on.
    decoder: Result<Decoder>,
    packed: Vec<u8>,
    decoded: Vec<u8>,
    consumed: usize,
    /// Of the blocks so far.
    pub integrity: Integrity,
    pub stored_len: u64,
}

impl<'a> FolderReader<'a> {
    pub fn new(folder: &'a Folder, control: &'a Control) -> Self {
        Self {
            runs: folder.runs.iter(),
            control,
            source: Box::new(io::empty()),
            blocks_left: 0,
            header: Vec::new(),
            decoder: folder.fault.clone().map_or_else(|| Decoder::new(folder.compression), Err),
            packed: Vec::new(),
            decoded: Vec::new(),
            consumed: 0,
            integrity: Integrity::Checked,
            stored_len: 0,
        }
    }

    /// Adds a block's data to `packed` and gives its decoded length. `None` at the end of the folder.
    fn read_block(&mut self) -> Result<Option<usize>> {
        while self.blocks_left == 0 {
            let Some(run) = self.runs.next() else { return Ok(None) };
            let capacity = run.room.end.saturating_sub(run.room.start).clamp(1, 256 << 10) as usize;
            self.source =
                Box::new(BufReader::with_capacity(capacity, run.input.reader(run.room.clone(), self.control)));
            self.blocks_left = run.block_count;
            self.header.resize(BLOCK_HEADER_LEN + usize::from(run.block_reserve), 0);
        }
        self.blocks_left -= 1;
        self.source.read_exact(&mut self.header)?;
        let mut fields = Fields(&self.header);
        let expected = fields.u32()?;
        let sizes_and_reserve = fields.0;
        let packed_len = usize::from(fields.u16()?);
        let decoded_len = usize::from(fields.u16()?);
        let start = self.packed.len();
        if start + packed_len > LARGEST_BLOCK {
            return Err(Damage::Data.into());
        }
        self.packed.resize(start + packed_len, 0);
        self.source.read_exact(&mut self.packed[start..])?;
        self.stored_len += (self.header.len() + packed_len) as u64;
        // Writers differ on whether the reserved area counts.
        let of_header = expected ^ checksum(&self.packed[start..]);
        let agrees = of_header == checksum(&sizes_and_reserve[..4]) || of_header == checksum(sizes_and_reserve);
        match expected {
            _ if agrees || cfg!(fuzzing) => {}
            0 => self.integrity = Integrity::Unchecked,
            _ => return Err(Damage::Checksum.into()),
        }
        Ok(Some(decoded_len))
    }

    fn decode_block(&mut self) -> Result<()> {
        self.control.checkpoint()?;
        self.packed.clear();
        loop {
            match self.read_block()? {
                None if self.packed.is_empty() => return Ok(()),
                None => return Err(Damage::CutShort.into()),
                // The rest of the block is in the next cabinet (2.4).
                Some(0) if self.blocks_left == 0 && self.runs.len() > 0 => {}
                Some(0) if self.blocks_left == 0 && self.packed.len() > MSZIP_MARK.len() + 2 => {
                    return Err(Damage::CutShort.into());
                }
                // A block without content.
                Some(0) => self.packed.clear(),
                Some(len) => {
                    let decoder = self.decoder.as_mut().map_err(|error| error.clone())?;
                    decoder.decode(&mut self.packed, len, &mut self.decoded)?;
                    self.consumed = 0;
                    return Ok(());
                }
            }
        }
    }
}

impl BufRead for FolderReader<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.decoder.is_ok()
            && self.consumed == self.decoded.len()
            && let Err(error) = self.decode_block()
        {
            self.decoder = Err(error);
        }
        match &self.decoder {
            Ok(_) => Ok(&self.decoded[self.consumed..]),
            Err(error) => Err(error.clone().into()),
        }
    }

    fn consume(&mut self, len: usize) {
        self.consumed += len;
    }
}

impl Read for FolderReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
