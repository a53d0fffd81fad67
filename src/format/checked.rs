//! Holds an entry's content to the size and checksum that its archive declares.

use std::io::{self, Read};

use crate::model::error::{Cause, Damage, Error};

#[derive(Clone, Copy, Default)]
pub struct Declared {
    pub size: Option<u64>,
    pub crc: Option<u32>,
    /// The size may have been stored modulo 2³², so it is only checked as such, at the end.
    pub may_wrap: bool,
    /// The archive ends within this entry.
    pub is_cut: bool,
}

pub struct Checked<R> {
    source: R,
    declared: Declared,
    len: u64,
    crc: crc32fast::Hasher,
}

impl<R: Read> Checked<R> {
    pub fn new(source: R, declared: Declared) -> Self {
        Self { source, declared, len: 0, crc: crc32fast::Hasher::new() }
    }

    fn damage(&self) -> Option<Damage> {
        let Declared { size, crc, may_wrap, is_cut } = self.declared;
        let len = if may_wrap { self.len % (1 << 32) } else { self.len };
        if is_cut && (crc.is_none() || size != Some(len)) {
            Some(Damage::CutShort)
        } else if size.is_some_and(|size| size != len) {
            Some(Damage::Undersized)
        } else if crc.is_some_and(|crc| crc != self.crc.clone().finalize()) {
            Some(Damage::Checksum)
        } else {
            None
        }
    }
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = match self.declared.size {
            Some(size) if !self.declared.may_wrap => size - self.len,
            _ => u64::MAX,
        };
        let room = left.max(1).min(buffer.len() as u64) as usize;
        match self.source.read(&mut buffer[..room]).map_err(Error::from) {
            Ok(0) if room > 0 => self.damage().map_or(Ok(0), |damage| Err(damage.into())),
            Ok(1..) if left == 0 => Err(Damage::Outgrown.into()),
            Ok(read) => {
                self.crc.update(&buffer[..read]);
                self.len += read as u64;
                Ok(read)
            }
            // Some writers never close the compressed stream of a complete entry.
            Err(error)
                if error.cause == Cause::Damaged(Damage::CutShort)
                    && self.declared.crc.is_some()
                    && self.damage().is_none() =>
            {
                Ok(0)
            }
            Err(error) => Err(error.into()),
        }
    }
}
