//! 7z's AES-256: a key from many rounds of SHA-256, and the data in CBC mode. The layout of its properties is
//! that of `7zAes.cpp` in the LZMA SDK, since no text describes it.

use std::collections::HashMap;
use std::io::{self, BufRead, Read};
use std::sync::Mutex;

use aes::Aes256;
use aes::cipher::{Block, BlockModeDecrypt, BlockModeEncrypt, KeyIvInit};
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use super::coding::Coding;
use super::header::Coder;
use crate::codec::{read_buffered, read_full};
use crate::format::Key;
use crate::format::key::random;
use crate::model::error::{Damage, Result};
use crate::model::unreadable::Feature;
use crate::runtime::progress::{Control, lock};

const BLOCK: usize = 16;
/// The powers of two that count the rounds: what 7-Zip writes, the most that it reads, and a sign for none.
const USUAL_ROUNDS: u8 = 19;
const MOST_ROUNDS: u8 = 24;
const NO_ROUNDS: u8 = 0x3f;
/// The first byte of the properties has the rounds and these flags. Each flag counts as one byte of its field, and
/// the halves of the second byte count the others.
const ROUNDS_MASK: u8 = 0x3f;
const HAS_SALT: u8 = 0x80;
const HAS_VECTOR: u8 = 0x40;
/// The most that is decrypted at a time.
const BUFFER: u64 = 64 << 10;

type AesKey = Zeroizing<[u8; 32]>;

/// How a password becomes a key.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Derivation {
    rounds: u8,
    salt: Vec<u8>,
}

impl Derivation {
    pub fn new() -> Result<Self> {
        Ok(Self { rounds: USUAL_ROUNDS, salt: random()?.into() })
    }

    /// From a coder's properties, with its starting vector.
    pub fn of(coder: &Coder) -> Result<(Self, [u8; BLOCK])> {
        let first = coder.properties.first().copied().unwrap_or(0);
        let second = coder.properties.get(1).copied().unwrap_or(0);
        let salt_len = usize::from(first & HAS_SALT != 0) + usize::from(second >> 4);
        let vector_len = usize::from(first & HAS_VECTOR != 0) + usize::from(second & 0xf);
        let rest = coder.properties.get(2..).unwrap_or_default();
        let (salt, stored_vector) = rest.get(..salt_len + vector_len).ok_or(Damage::Header)?.split_at(salt_len);
        let rounds = first & ROUNDS_MASK;
        if rounds > MOST_ROUNDS && rounds != NO_ROUNDS {
            return Err(Feature::KeyRounds(rounds).into());
        }
        let mut vector = [0; BLOCK];
        vector[..vector_len].copy_from_slice(stored_vector);
        Ok((Self { rounds, salt: salt.into() }, vector))
    }

    fn properties(&self, vector: &[u8; BLOCK]) -> Vec<u8> {
        let has_salt = if self.salt.is_empty() { 0 } else { HAS_SALT };
        let lengths = (self.salt.len().saturating_sub(1) << 4) | (BLOCK - 1);
        [&[self.rounds | has_salt | HAS_VECTOR, lengths as u8][..], &self.salt, vector].concat()
    }

    fn derive(&self, password: &Key, control: &Control) -> Result<AesKey> {
        if self.rounds == NO_ROUNDS {
            let mut bytes = self.salt.iter().chain(password.0.iter()).copied();
            return Ok(Zeroizing::new(std::array::from_fn(|_| bytes.next().unwrap_or(0))));
        }
        let mut hash = Sha256::new();
        for round in 0..1u64 << self.rounds {
            if round.is_multiple_of(1 << 14) {
                control.checkpoint()?;
            }
            hash.update(&self.salt);
            hash.update(&*password.0);
            hash.update(round.to_le_bytes());
        }
        Ok(Zeroizing::new(hash.finalize().into()))
    }
}

#[derive(Clone)]
pub struct Secret {
    derivation: Derivation,
    key: AesKey,
}

/// The keys made from the latest password. Making one is slow by design, and an archive's blocks mostly share one.
#[derive(Default)]
pub struct Secrets(Mutex<Derived>);

#[derive(Default)]
struct Derived {
    password: Zeroizing<Vec<u8>>,
    keys: HashMap<Derivation, AesKey>,
}

impl Secrets {
    pub fn get(&self, derivation: Derivation, password: &Key, control: &Control) -> Result<Secret> {
        let mut derived = lock(&self.0);
        if derived.password != password.0 {
            *derived = Derived { password: password.0.clone(), keys: HashMap::new() };
        }
        let key = match derived.keys.get(&derivation) {
            Some(key) => key.clone(),
            None => derivation.derive(password, control)?,
        };
        derived.keys.insert(derivation.clone(), key.clone());
        Ok(Secret { derivation, key })
    }
}

pub struct Encryptor {
    mode: cbc::Encryptor<Aes256>,
    properties: Vec<u8>,
    /// What does not fill a block yet.
    waiting: Vec<u8>,
    len: u64,
}

impl Encryptor {
    pub fn new(secret: &Secret) -> Result<Self> {
        let vector = random()?;
        Ok(Self {
            mode: KeyIvInit::new((&*secret.key).into(), &vector.into()),
            properties: secret.derivation.properties(&vector),
            waiting: Vec::new(),
            len: 0,
        })
    }

    /// The whole blocks that are ready.
    pub fn encrypt(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.len += bytes.len() as u64;
        let mut ready = [&self.waiting, bytes].concat();
        self.waiting = ready.split_off(ready.len() / BLOCK * BLOCK);
        self.mode.encrypt_blocks(Block::<Aes256>::slice_as_chunks_mut(&mut ready).0);
        ready
    }

    /// The last block, filled with zeros, and the description of this step for the header.
    pub fn finish(mut self) -> (Vec<u8>, Coder) {
        let unpacked = self.len;
        let last = self.encrypt(&vec![0; self.waiting.len().wrapping_neg() % BLOCK]);
        (last, Coder::new(Coding::Aes, &self.properties, unpacked))
    }
}

pub struct Decryptor<R> {
    source: R,
    mode: cbc::Decryptor<Aes256>,
    buffer: Vec<u8>,
    ready: std::ops::Range<usize>,
}

impl<R: Read> Decryptor<R> {
    /// `len` is that of the decrypted data.
    pub fn new(source: R, secret: &Secret, vector: [u8; BLOCK], len: u64) -> Self {
        let mode = KeyIvInit::new((&*secret.key).into(), &vector.into());
        let buffer = vec![0; (len.clamp(1, BUFFER) as usize).next_multiple_of(BLOCK)];
        Self { source, mode, buffer, ready: 0..0 }
    }
}

impl<R: Read> BufRead for Decryptor<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.ready.is_empty() {
            let read = read_full(&mut self.source, &mut self.buffer)?;
            self.mode.decrypt_blocks(Block::<Aes256>::slice_as_chunks_mut(&mut self.buffer[..read]).0);
            self.ready = 0..read / BLOCK * BLOCK;
        }
        Ok(&self.buffer[self.ready.clone()])
    }

    fn consume(&mut self, len: usize) {
        self.ready.start += len;
    }
}

impl<R: Read> Read for Decryptor<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
