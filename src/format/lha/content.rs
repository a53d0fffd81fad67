//! Decodes an entry and holds it to its CRC-16.

use std::io::{self, BufReader, Read};
use std::ops::Range;

use delharc::CompressionMethod;
use delharc::crc::Crc16;
use delharc::decode::{Decoder, DecoderAny};

use super::header::Header;
use super::macbinary::{self, Forks};
use crate::disk::{Input, InputReader};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

pub struct Content {
    packed: Range<u64>,
    method: [u8; 5],
    size: u64,
    crc: Option<u16>,
    /// Only if the content may be in a MacBinary wrapper.
    mac_name: Option<Box<[u8]>>,
    /// The part of the decoded bytes that is the file.
    wanted: Range<u64>,
}

impl Content {
    pub fn after(header: &Header, header_start: u64) -> Self {
        let start = header_start + header.len;
        let packed = start..start.saturating_add(header.packed);
        let size = header.size;
        let mac_name = header.mac_name().filter(|_| size > 0 && size.is_multiple_of(macbinary::BLOCK)).map(Into::into);
        Self { packed, method: header.method, size, crc: header.crc, mac_name, wanted: 0..size }
    }

    /// If the content is in a MacBinary wrapper, it is only the data fork from now on.
    pub fn narrow_to_data_fork(&mut self, input: &Input, control: &Control) -> Result<Option<Forks>> {
        let Some(name) = self.mac_name.take() else { return Ok(None) };
        let mut header = [0; macbinary::HEADER_LEN];
        match self.open(input, control).and_then(|mut decoded| decoded.decode(&mut header)) {
            // The entry fails by name when it is read.
            Err(Error { cause: Cause::Damaged(_) | Cause::Unsupported(_), .. }) => return Ok(None),
            decoded => decoded?,
        }
        let start = header.len() as u64;
        Ok(Forks::of(&header, &name, self.size).inspect(|forks| self.wanted = start..start + forks.data_len))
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
            before: self.wanted.start,
            left: self.wanted.end - self.wanted.start,
            after: self.size - self.wanted.end,
            is_cut: self.packed.end > input.len(),
            expected: self.crc,
            crc: Crc16::default(),
        })
    }
}

pub struct Decoded {
    decoder: DecoderAny<BufReader<InputReader>>,
    before: u64,
    /// No method marks its own end.
    left: u64,
    /// Like those before the file, these bytes are decoded only for the CRC.
    after: u64,
    is_cut: bool,
    expected: Option<u16>,
    crc: Crc16,
}

impl Decoded {
    fn decode(&mut self, buffer: &mut [u8]) -> Result<()> {
        self.decoder.fill_buffer(buffer).map_err(|error| match Error::from(io::Error::from(error)) {
            Error { cause: Cause::Damaged(_), .. } if self.is_cut => Damage::CutShort.into(),
            Error { cause: Cause::Damaged(_), .. } => Damage::Data.into(),
            error => error,
        })?;
        self.crc.digest(buffer);
        Ok(())
    }

    fn pass_over(&mut self, mut len: u64) -> Result<()> {
        while len > 0 {
            let mut buffer = [0; 4096];
            let step = len.min(buffer.len() as u64);
            self.decode(&mut buffer[..step as usize])?;
            len -= step;
        }
        Ok(())
    }
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let before = std::mem::take(&mut self.before);
        self.pass_over(before)?;
        if self.left == 0 {
            let after = std::mem::take(&mut self.after);
            self.pass_over(after)?;
            let agrees = self.expected.is_none_or(|expected| expected == self.crc.sum16());
            return if agrees { Ok(0) } else { Err(Damage::Checksum.into()) };
        }
        let len = self.left.min(buffer.len() as u64) as usize;
        self.decode(&mut buffer[..len])?;
        self.left -= len as u64;
        Ok(len)
    }
}
