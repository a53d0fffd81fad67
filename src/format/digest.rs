//! The cryptographic digests that packages keep of their parts.

use std::io::{self, BufRead, Read};

use sha2::Digest as _;
use sha2::digest::DynDigest;

use crate::codec::read_buffered;
use crate::model::error::{Damage, Result};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Algorithm {
    Md5,
    Sha1,
    Sha224,
    Sha256,
    Sha384,
    Sha512,
}

impl Algorithm {
    pub fn hasher(self) -> Hasher {
        Hasher(match self {
            Self::Md5 => Box::new(md5::Md5::new()),
            Self::Sha1 => Box::new(sha1::Sha1::new()),
            Self::Sha224 => Box::new(sha2::Sha224::new()),
            Self::Sha256 => Box::new(sha2::Sha256::new()),
            Self::Sha384 => Box::new(sha2::Sha384::new()),
            Self::Sha512 => Box::new(sha2::Sha512::new()),
        })
    }

    /// The digest of `bytes`, as hexadecimal digits.
    #[cfg(test)]
    pub fn hex_of(self, bytes: &[u8]) -> String {
        let mut hasher = self.hasher();
        hasher.add(bytes);
        hasher.0.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

pub struct Hasher(Box<dyn DynDigest + Send>);

impl Hasher {
    pub fn add(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    /// Fails unless the bytes that were added have one of these digests.
    pub fn expect_any(mut self, digests: &[Digest]) -> Result<()> {
        let found = self.0.finalize_reset();
        // A fuzzer could never get past a digest.
        let is_right = cfg!(fuzzing) || digests.iter().any(|digest| digest.value == found);
        if is_right { Ok(()) } else { Err(Damage::Checksum.into()) }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Digest {
    pub algorithm: Algorithm,
    pub value: Box<[u8]>,
}

impl Digest {
    pub fn from_hex(algorithm: Algorithm, digits: &[u8]) -> Option<Self> {
        let (pairs, []) = digits.as_chunks() else { return None };
        let digit = |byte: u8| char::from(byte).to_digit(16);
        let value = pairs.iter().map(|&[high, low]| Some((digit(high)? << 4 | digit(low)?) as u8));
        let value = value.collect::<Option<Box<[u8]>>>()?;
        (!value.is_empty()).then_some(Self { algorithm, value })
    }

    pub fn check(&self, bytes: &[u8]) -> Result<()> {
        let mut hasher = self.algorithm.hasher();
        hasher.add(bytes);
        hasher.expect_any(std::slice::from_ref(self))
    }
}

/// Ends in an error if its source does not have the expected digest.
pub struct Digested<'a, R> {
    source: R,
    state: State<'a>,
}

enum State<'a> {
    Hashing(Hasher, &'a Digest),
    Settled(Result<()>),
}

impl<'a, R: BufRead> Digested<'a, R> {
    pub fn new(source: R, expected: Option<&'a Digest>) -> Self {
        let state = expected.map_or(State::Settled(Ok(())), |digest| State::Hashing(digest.algorithm.hasher(), digest));
        Self { source, state }
    }

    /// Whether its reader has been told that the digest is wrong.
    pub fn has_failed(&self) -> bool {
        matches!(self.state, State::Settled(Err(_)))
    }
}

impl<R: BufRead> BufRead for Digested<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let bytes = self.source.fill_buf()?;
        if bytes.is_empty() {
            let outcome = match std::mem::replace(&mut self.state, State::Settled(Ok(()))) {
                State::Hashing(hasher, expected) => hasher.expect_any(std::slice::from_ref(expected)),
                State::Settled(outcome) => outcome,
            };
            self.state = State::Settled(outcome.clone());
            outcome?;
        }
        Ok(bytes)
    }

    fn consume(&mut self, len: usize) {
        // These bytes are in the source's buffer, so asking for them again reads nothing.
        if len > 0
            && let State::Hashing(hasher, _) = &mut self.state
            && let Ok(bytes) = self.source.fill_buf()
        {
            hasher.add(&bytes[..len]);
        }
        self.source.consume(len);
    }
}

impl<R: BufRead> Read for Digested<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
