//! Decodes an entry and holds it to its CRC-16.

use std::io::{self, BufReader, Read};
use std::ops::Range;

use delharc::CompressionMethod;
use delharc::crc::Crc16;
use delharc::decode::{Decoder, DecoderAny};

use super::header::Header;
use crate::disk::{Input, InputReader};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

pub struct Content {
    packed: Range<u64>,
    method: [u8; 5],
    size: u64,
    crc: Option<u16>,
}

impl Content {
    pub fn after(header: &Header, header_start: u64) -> Self {
        let start = header_start + header.len;
        let packed = start..start.saturating_add(header.packed);
        Self { packed, method: header.method, size: header.size, crc: header.crc }
    }

    pub fn end(&self) -> u64 {
        self.packed.end
    }

    pub fn open(&self, input: &Input, control: &Control) -> Result<Decoded> {
        let source = input.reader(self.packed.clone(), control).buffered();
        let method = CompressionMethod::try_from(&self.method).ok();
        let decoder = method.map(|method| DecoderAny::new_from_compression(method, source));
        let unsupported = || Feature::MethodOf { format: "LHA", name: String::from_utf8_lossy(&self.method).into() };
        Ok(Decoded {
            decoder: decoder.filter(DecoderAny::is_supported).ok_or_else(unsupported)?,
            left: self.size,
            is_cut: self.packed.end > input.len(),
            expected: self.crc,
            crc: Crc16::default(),
        })
    }
}

pub struct Decoded {
    decoder: DecoderAny<BufReader<InputReader>>,
    /// No method marks its own end.
    left: u64,
    is_cut: bool,
    expected: Option<u16>,
    crc: Crc16,
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.left == 0 {
            let agrees = self.expected.is_none_or(|expected| expected == self.crc.sum16());
            return if agrees { Ok(0) } else { Err(Damage::Checksum.into()) };
        }
        let len = self.left.min(buffer.len() as u64) as usize;
        self.decoder.fill_buffer(&mut buffer[..len]).map_err(|error| match Error::from(io::Error::from(error)) {
            Error { cause: Cause::Damaged(_), .. } if self.is_cut => Damage::CutShort.into(),
            Error { cause: Cause::Damaged(_), .. } => Damage::Data.into(),
            error => error,
        })?;
        self.crc.digest(&buffer[..len]);
        self.left -= len as u64;
        Ok(len)
    }
}
