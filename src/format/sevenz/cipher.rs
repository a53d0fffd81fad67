//! 7z's AES-256: a key from 2¹⁹ rounds of SHA-256, and the data in CBC mode.

use aes::Aes256;
use aes::cipher::{Block, BlockModeEncrypt, KeyIvInit};
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use super::header::Coder;
use super::utf16;
use crate::format::random;
use crate::model::error::Result;
use crate::runtime::task::Password;

const ROUNDS_LOG: u8 = 19;
const BLOCK: usize = 16;

pub struct Secret {
    key: Zeroizing<[u8; 32]>,
    salt: [u8; 16],
}

impl Secret {
    pub fn new(password: &Password) -> Result<Self> {
        let (salt, password, mut hash) = (random()?, utf16(password.text()), Sha256::new());
        for round in 0..1u64 << ROUNDS_LOG {
            hash.update(salt);
            hash.update(&*password);
            hash.update(round.to_le_bytes());
        }
        Ok(Self { key: Zeroizing::new(hash.finalize().into()), salt })
    }
}

pub struct Cipher {
    mode: cbc::Encryptor<Aes256>,
    properties: Vec<u8>,
    /// What does not fill a block yet.
    waiting: Vec<u8>,
    len: u64,
}

impl Cipher {
    pub fn new(secret: &Secret) -> Result<Self> {
        let vector = random()?;
        // The two flags and the next byte say that salt and vector have 16 bytes each.
        let properties = [&[0xc0 | ROUNDS_LOG, 0xff][..], &secret.salt, &vector].concat();
        Ok(Self {
            mode: KeyIvInit::new((&*secret.key).into(), &vector.into()),
            properties,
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

    /// The last block, filled with zeros, and the description of this step for the index.
    pub fn finish(mut self) -> (Vec<u8>, Coder) {
        let unpacked = self.len;
        let last = self.encrypt(&vec![0; self.waiting.len().wrapping_neg() % BLOCK]);
        (last, Coder { id: sevenz_rust2::EncoderMethod::ID_AES256_SHA256, properties: self.properties, unpacked })
    }
}
