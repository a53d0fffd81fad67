//! The two ways of encrypting an entry, behind one face.

use super::aes::{self, Strength};
use super::header::{AES, ENCRYPTED, Header, STRONG_ENCRYPTION};
use super::index::Record;
use super::zipcrypto;
use crate::format::key::DerivedKeys;
use crate::model::error::Result;

/// From the weakest to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cipher {
    ZipCrypto,
    Aes(Strength),
}

impl Cipher {
    pub const FOR_NEW_ARCHIVES: Self = Self::Aes(Strength::Bits256);

    /// That of an encrypted entry, or `None` if it cannot be written.
    pub fn of(record: &Record) -> Option<Self> {
        match record.aes {
            _ if record.flags & STRONG_ENCRYPTION != 0 => None,
            Some(field) => Strength::of(field).map(Self::Aes),
            None if record.method == AES => None,
            None => Some(Self::ZipCrypto),
        }
    }

    /// What it adds to an entry's data.
    pub fn overhead(self) -> u64 {
        match self {
            Self::ZipCrypto => zipcrypto::HEADER_LEN as u64,
            Self::Aes(strength) => strength.overhead(),
        }
    }

    /// Call this once the header has its method.
    pub fn mark(self, header: &mut Header) {
        header.flags |= ENCRYPTED;
        if let Self::Aes(strength) = self {
            strength.mark(header);
        }
    }
}

#[derive(Clone, Copy)]
pub struct Lock<'a> {
    pub cipher: Cipher,
    pub password: &'a [u8],
}

pub enum Sealer {
    ZipCrypto(zipcrypto::Sealer),
    Aes(aes::Sealer),
}

impl Sealer {
    /// Appends what goes before the data.
    pub fn new(lock: Lock, header: &Header, keys: &DerivedKeys, out: &mut Vec<u8>) -> Result<Self> {
        match lock.cipher {
            Cipher::ZipCrypto => zipcrypto::Sealer::new(lock.password, header, out).map(Self::ZipCrypto),
            Cipher::Aes(strength) => aes::Sealer::new(strength, lock.password, keys, out).map(Self::Aes),
        }
    }

    pub fn seal(&mut self, data: &mut [u8]) {
        match self {
            Self::ZipCrypto(sealer) => sealer.seal(data),
            Self::Aes(sealer) => sealer.seal(data),
        }
    }

    /// Appends what goes after the data.
    pub fn finish(self, out: &mut Vec<u8>) {
        if let Self::Aes(sealer) = self {
            sealer.finish(out);
        }
    }
}
