//! Decodes the payload. One thread reads it and takes its digest, and another decompresses it.

use std::io::{self, BufRead, Read};

use crate::codec::pipe::{Pipe, read_ahead};
use crate::codec::{Codec, Decoder, Lookahead, drain};
use crate::disk::Input;
use crate::format::digest::{Algorithm, Digest, Hasher};
use crate::model::entry::Method;
use crate::model::error::Result;
use crate::runtime::task::Task;

pub struct Payload {
    /// The whole package.
    pub input: Input,
    pub start: u64,
    pub codec: Option<&'static dyn Codec>,
    pub seal: Option<Seal>,
}

/// A digest of the package from `start` to its end.
pub struct Seal {
    pub algorithm: Algorithm,
    /// Any of these is right.
    pub digests: Vec<Digest>,
    pub start: u64,
}

/// What is to become of the part of the payload that was not read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    Check,
    Leave,
}

impl Payload {
    pub fn method(&self) -> Method {
        self.codec.map_or(Method::Stored, |codec| Method::Named(codec.info().method))
    }

    /// Hands the cpio to `consume`.
    pub fn read(&self, task: &Task, consume: impl FnOnce(&mut Pipe) -> Result<Rest>) -> Result<()> {
        let start = self.seal.as_ref().map_or(self.start, |seal| seal.start);
        let mut hasher = self.seal.as_ref().map(|seal| seal.algorithm.hasher());
        let mut stored =
            Tapped { source: self.input.reader(start..self.input.len(), &task.control), hasher: &mut hasher };
        io::copy(&mut (&mut stored).take(self.start - start), &mut io::sink())?;
        let rest = read_ahead(stored, |stored| {
            let rest = match self.codec {
                None => consume(stored)?,
                Some(codec) => {
                    let decoder = Decoder::on_threads(codec, task.threads, Lookahead::new(&mut *stored));
                    read_ahead(decoder, |cpio| finish(consume(cpio)?, cpio))?
                }
            };
            finish(rest, stored)
        })?;
        match hasher.zip(self.seal.as_ref()) {
            Some((hasher, seal)) if rest == Rest::Check => hasher.expect_any(&seal.digests),
            _ => Ok(()),
        }
    }
}

fn finish(rest: Rest, stream: &mut impl BufRead) -> Result<Rest> {
    if rest == Rest::Check {
        drain(stream)?;
    }
    Ok(rest)
}

/// Adds what is read to a digest.
struct Tapped<'a, R> {
    source: R,
    hasher: &'a mut Option<Hasher>,
}

impl<R: Read> Read for Tapped<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.source.read(buffer)?;
        if let Some(hasher) = self.hasher {
            hasher.add(&buffer[..read]);
        }
        Ok(read)
    }
}
