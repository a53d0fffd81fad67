//! Files that are compressed with zisofs: a header, a table of where each block begins, and the blocks, each a zlib
//! stream. libisofs describes both versions, in `doc/zisofs_format.txt` and `doc/zisofs2_format.txt`.

use std::io::{self, BufReader, Cursor, Read};

use flate2::{Decompress, FlushDecompress, Status};

use super::fields::Fields;
use crate::disk::{Input, InputReader};
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

pub const MARK_1: &[u8; 8] = b"\x37\xe4\x53\x96\xc9\xdb\xd6\x07";
const MARK_2: &[u8; 8] = b"\xef\x22\x55\xa1\xbc\x1b\x95\xa0";
const LONGEST_HEADER: usize = 24;
const ZLIB: u8 = 1;
/// Blocks have 32 KiB to 1 MiB.
const BLOCK_POWERS: std::ops::RangeInclusive<u8> = 15..=20;

pub struct Reader {
    stored: Input,
    control: Control,
    pointers: BufReader<InputReader>,
    pointer_len: usize,
    block_len: usize,
    /// Where the next block begins.
    position: u64,
    /// Bytes in the blocks that are not yet decoded.
    left: u64,
    inflater: Decompress,
    block: Cursor<Vec<u8>>,
}

impl Reader {
    pub fn new(stored: Input, control: &Control) -> Result<Self> {
        let header = stored.bytes(0, LONGEST_HEADER, control)?;
        let (size, header_words, power, pointer_len) = match &header.array_at(0) {
            MARK_1 => (header.u32_at(8).into(), header.u8_at(12), header.u8_at(13), 4),
            MARK_2 if header.u8_at(10) == ZLIB => (header.u64_at(12), header.u8_at(9), header.u8_at(11), 8),
            MARK_2 => return Err(Feature::MethodOf { format: "zisofs", name: header.u8_at(10).to_string() }.into()),
            _ => return Err(Damage::Header.into()),
        };
        if !BLOCK_POWERS.contains(&power) {
            return Err(Damage::Header.into());
        }
        let mut reader = Self {
            pointers: BufReader::new(stored.reader(u64::from(header_words) * 4..stored.len(), control)),
            stored,
            control: control.clone(),
            pointer_len,
            block_len: 1 << power,
            position: 0,
            left: size,
            inflater: Decompress::new(true),
            block: Cursor::default(),
        };
        reader.position = reader.next_pointer()?;
        Ok(reader)
    }

    fn next_pointer(&mut self) -> Result<u64> {
        let mut bytes = [0; 8];
        self.pointers.read_exact(&mut bytes[..self.pointer_len])?;
        Ok(u64::from_le_bytes(bytes))
    }

    fn decode_block(&mut self) -> Result<()> {
        self.control.checkpoint()?;
        let end = self.next_pointer()?;
        // Deflate adds far less than this to a block that does not shrink.
        let longest = 2 * self.block_len as u64;
        let packed_len = end.checked_sub(self.position).filter(|len| *len <= longest).ok_or(Damage::Data)?;
        let mut block = vec![0; self.left.min(self.block_len as u64) as usize];
        // A block of zeros is not stored.
        if packed_len > 0 {
            let packed = self.stored.bytes(self.position, packed_len as usize, &self.control)?;
            self.inflater.reset(true);
            let status = self.inflater.decompress(&packed, &mut block, FlushDecompress::Finish);
            if !matches!(status, Ok(Status::StreamEnd)) || self.inflater.total_out() != block.len() as u64 {
                return Err(Damage::Data.into());
            }
        }
        self.position = end;
        self.left -= block.len() as u64;
        self.block = Cursor::new(block);
        Ok(())
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.left > 0 && self.block.position() == self.block.get_ref().len() as u64 {
            self.decode_block()?;
        }
        self.block.read(buffer)
    }
}
