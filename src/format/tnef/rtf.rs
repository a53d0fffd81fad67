//! Compressed RTF. Clauses are those of [MS-OXRTFCP].

use std::collections::VecDeque;
use std::io::{self, Read};
use std::ops::Range;

use crate::codec::read_full;
use crate::disk::Input;
use crate::format::little_endian::Fields;
use crate::model::error::{Damage, Result};
use crate::runtime::progress::Control;

const HEADER_LEN: usize = 16;
const DICTIONARY_LEN: usize = 4096;
/// What the dictionary begins with (2.1.2.1).
const PRESET: &[u8; 207] =
    b"{\\rtf1\\ansi\\mac\\deff0\\deftab720{\\fonttbl;}{\\f0\\fnil \\froman \\fswiss \\fmodern \\fscript \
    \\fdecor MS Sans SerifSymbolArialTimes New RomanCourier{\\colortbl\\red0\\green0\\blue0\r\n\\par \
    \\pard\\plain\\f0\\fs20\\b\\i\\u\\tab\\tx";

/// What follows the header (2.1.3.1.1).
pub enum Rtf {
    Plain(Range<u64>),
    Compressed { packed: Range<u64>, size: u64, crc: u32 },
}

impl Rtf {
    pub fn at(input: &Input, value: Range<u64>, control: &Control) -> Result<Self> {
        let header = input.bytes(value.start, HEADER_LEN, control)?;
        let mut fields = Fields(&header);
        // The first field does not count itself.
        let end = value.start + 4 + u64::from(fields.u32()?);
        let rest = value.start + HEADER_LEN as u64..end.min(value.end);
        let size = fields.u32()?.into();
        match &fields.array()? {
            _ if rest.start > rest.end => Err(Damage::Header.into()),
            b"MELA" => Ok(Self::Plain(rest.start..value.end.min(rest.start + size))),
            b"LZFu" => Ok(Self::Compressed { packed: rest, size, crc: fields.u32()? }),
            _ => Err(Damage::Header.into()),
        }
    }
}

pub struct Decoder<R> {
    source: R,
    dictionary: Vec<u8>,
    write_at: usize,
    decoded: VecDeque<u8>,
    has_ended: bool,
    crc: crc32fast::Hasher,
    expected: u32,
}

impl<R: Read> Decoder<R> {
    pub fn new(source: R, expected: u32) -> Self {
        let mut dictionary = PRESET.to_vec();
        dictionary.resize(DICTIONARY_LEN, 0);
        // The CRC is zip's without the inversions at its start and end (2.1.3.2).
        let crc = crc32fast::Hasher::new_with_initial(!0);
        Self { source, dictionary, write_at: PRESET.len(), decoded: VecDeque::new(), has_ended: false, crc, expected }
    }

    fn take<const LEN: usize>(&mut self) -> Result<Option<[u8; LEN]>> {
        let mut bytes = [0; LEN];
        let read = read_full(&mut self.source, &mut bytes)?;
        self.crc.update(&bytes[..read]);
        Ok((read == LEN).then_some(bytes))
    }

    fn put(&mut self, byte: u8) {
        self.dictionary[self.write_at] = byte;
        self.write_at = (self.write_at + 1) % DICTIONARY_LEN;
        self.decoded.push_back(byte);
    }

    /// A byte of flags and eight tokens (2.2.3.2). Says whether more runs follow.
    fn decode_run(&mut self) -> Result<bool> {
        let Some([flags]) = self.take()? else { return Ok(false) };
        for token in 0..8 {
            if flags >> token & 1 == 0 {
                let Some([literal]) = self.take()? else { return Ok(false) };
                self.put(literal);
                continue;
            }
            let Some(reference) = self.take()?.map(u16::from_be_bytes).map(usize::from) else { return Ok(false) };
            let offset = reference >> 4;
            if offset == self.write_at {
                // Padding counts for the CRC.
                while self.take::<1>()?.is_some() {}
                return Ok(false);
            }
            for at in offset..offset + (reference & 0xf) + 2 {
                self.put(self.dictionary[at % DICTIONARY_LEN]);
            }
        }
        Ok(true)
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.len() < buffer.len() && !self.has_ended {
            self.has_ended = !self.decode_run()?;
        }
        if self.has_ended && self.decoded.is_empty() && !self.crc.clone().finalize() != self.expected {
            return Err(Damage::Checksum.into());
        }
        self.decoded.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The second example of the specification (3.1.2), whose reference runs across the place that it writes to.
    const PACKED: &[u8] = b"\x41\x00\x04\x20\x57\x58\x59\x5a\x0d\x6e\x7d\x01\x0e\xb0";
    const CRC: u32 = 0x514b_d4e2;

    #[test]
    fn the_example_of_the_specification_decodes_only_with_its_crc() {
        let text = io::read_to_string(Decoder::new(PACKED, CRC)).unwrap();
        assert_eq!(text, "{\\rtf1 WXYZWXYZWXYZWXYZWXYZ}");
        assert!(io::read_to_string(Decoder::new(PACKED, CRC + 1)).is_err());
    }
}
