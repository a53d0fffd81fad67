//! Writes one entry of several chunks, and fills in its header afterwards.
//!
//! An entry that would not shrink must be stored, but that is known only at its end. So it is
//! written as stored until a chunk shows that deflate pays, and what is there is then wrapped in
//! stored blocks. In the rare case that deflate loses after all, the entry is inflated again.

use super::cipher::{Cipher, Sealer};
use super::draft::{Draft, Treatment};
use super::header::{AES, DEFLATE, HAS_DESCRIPTOR, Header, STORED, WIDE};
use super::raw::Raw;
use crate::codec::deflate::{self, CHUNK, Position, STORED_BLOCK, STORED_HEADER};
use crate::codec::{Decoder, Deflate, Lookahead, read_full};
use crate::disk::{Input, Output};
use crate::format::checked::{Checked, Declared};
use crate::format::key::DerivedKeys;
use crate::model::error::{Cause, Result};
use crate::runtime::progress::Control;

/// Deflate must promise this share of the whole file. It keeps a video's small, compressible
/// index at the end from causing the video to be rewritten.
const WORTH_SWITCHING: f64 = 0.002;

pub struct Chunk {
    pub data: Vec<u8>,
    /// `None` if the chunk would not shrink.
    pub deflated: Option<Vec<u8>>,
    pub crc: u32,
    pub position: Position,
}

pub struct Large {
    header: Header,
    alignment: u16,
    /// Where the data begins.
    start: u64,
    /// Bytes of content so far.
    len: u64,
    sealer: Option<Sealer>,
    buffer: Vec<u8>,
}

/// The size of a whole chunk as stored blocks.
const WRAPPED_CHUNK: u64 = (CHUNK + CHUNK.div_ceil(STORED_BLOCK) * STORED_HEADER) as u64;

impl Large {
    pub fn begin(draft: Draft, size: u64, keys: &DerivedKeys, output: &mut Output) -> Result<Self> {
        let mut header = Header { offset: output.len(), size, ..draft.header };
        let mut buffer = Vec::new();
        let mut sealer = None;
        if let Treatment::Encrypt(lock) = draft.treatment {
            // Encrypted bytes cannot be moved afterwards, so they are deflate from the start.
            header.method = DEFLATE;
            header.wide = size.div_ceil(CHUNK as u64) * WRAPPED_CHUNK + lock.cipher.overhead() >= WIDE;
            // ZipCrypto begins with a check against the CRC, unless this flag says that it comes later.
            if lock.cipher == Cipher::ZipCrypto {
                header.flags |= HAS_DESCRIPTOR;
            }
            lock.cipher.mark(&mut header);
            sealer = Some(Sealer::new(lock, &header, keys, &mut buffer)?);
        }
        let mut large = Self { header, alignment: draft.alignment, start: 0, len: 0, sealer, buffer };
        output.append(large.local_header()?.bytes())?;
        large.start = output.len();
        output.append(&large.buffer)?;
        Ok(large)
    }

    fn local_header(&self) -> Result<Raw> {
        let mut local = Raw::local(&self.header);
        local.align(self.header.offset, self.alignment)?;
        Ok(local)
    }

    pub fn push(&mut self, chunk: &Chunk, output: &mut Output, control: &Control) -> Result<()> {
        if self.header.method == STORED
            && let Some(deflated) = &chunk.deflated
        {
            let saving = 1.0 - deflated.len() as f64 / chunk.data.len() as f64;
            if saving * (self.header.size - self.len) as f64 > WORTH_SWITCHING * self.header.size as f64 {
                self.wrap_in_blocks(output, control)?;
            }
        }
        self.len += chunk.data.len() as u64;
        if self.header.method != AES {
            self.header.crc = deflate::join_crc(self.header.crc, chunk.crc, chunk.data.len() as u64);
        }
        self.buffer.clear();
        match &chunk.deflated {
            _ if self.header.method == STORED => return output.append(&chunk.data),
            Some(deflated) if self.sealer.is_none() => return output.append(deflated),
            Some(deflated) => self.buffer.extend_from_slice(deflated),
            None => deflate::store(&chunk.data, chunk.position, &mut self.buffer),
        }
        if let Some(sealer) = &mut self.sealer {
            sealer.seal(&mut self.buffer);
        }
        output.append(&self.buffer)
    }

    /// From the back, so that nothing is overwritten before it has been moved.
    fn wrap_in_blocks(&mut self, output: &mut Output, control: &Control) -> Result<()> {
        self.header.method = DEFLATE;
        for chunk in (0..self.len / CHUNK as u64).rev() {
            let data = output.written()?.bytes(self.start + chunk * CHUNK as u64, CHUNK, control)?;
            self.buffer.clear();
            deflate::store(&data, Position::Inner, &mut self.buffer);
            output.write_at(&self.buffer, self.start + chunk * WRAPPED_CHUNK)?;
        }
        Ok(())
    }

    fn inflate_again(&mut self, output: &mut Output, control: &Control) -> Result<()> {
        let deflated = Input::spool(&mut output.written()?.reader(self.start..output.len(), control), control)?;
        let decoder = Decoder::new(&Deflate, Lookahead::new(deflated.reader(0..deflated.len(), control)));
        let mut content =
            Checked::new(decoder, Declared { size: Some(self.len), crc: Some(self.header.crc), ..Declared::default() });
        output.truncate(self.start)?;
        self.header.method = STORED;
        self.buffer.resize(CHUNK, 0);
        loop {
            match read_full(&mut content, &mut self.buffer)? {
                0 => return Ok(()),
                len => output.append(&self.buffer[..len])?,
            }
        }
    }

    pub fn finish(mut self, output: &mut Output, control: &Control) -> Result<Header> {
        self.buffer.clear();
        if let Some(sealer) = self.sealer.take() {
            sealer.finish(&mut self.buffer);
            output.append(&self.buffer)?;
        } else if self.header.method == DEFLATE && output.len() - self.start >= self.len {
            self.inflate_again(output, control)?;
        }
        self.header.packed = output.len() - self.start;
        if self.header.flags & HAS_DESCRIPTOR != 0 {
            self.buffer.clear();
            self.header.write_descriptor(&mut self.buffer);
            output.append(&self.buffer)?;
        }
        let local = self.local_header()?;
        if self.header.offset + local.bytes().len() as u64 != self.start {
            return Err(Cause::Unverified.into());
        }
        output.write_at(local.bytes(), self.header.offset)?;
        Ok(self.header)
    }
}
