//! WinZip's AES-256 encryption (AE-2): a salt and a password check, the data in counter mode, then a code.

use aes::Aes256;
use aes::cipher::{KeyIvInit, StreamCipher};
use hmac::{Hmac, KeyInit, Mac};
use sha1::Sha1;
use zeroize::Zeroizing;

use super::header::{AES, AES_FIELD, ENCRYPTED, Header, push_field};
use crate::format::random;
use crate::model::error::{Cause, Result};
use crate::runtime::task::Password;

const SALT: usize = 16;
const CODE: usize = 10;
/// What encryption adds to an entry's data.
pub const OVERHEAD: u64 = (SALT + 2 + CODE) as u64;
const ROUNDS: u32 = 1000;

pub struct Sealer {
    cipher: ctr::Ctr128LE<Aes256>,
    code: Hmac<Sha1>,
}

impl Sealer {
    /// Appends what goes before the data.
    pub fn new(password: &Password, out: &mut Vec<u8>) -> Result<Self> {
        let salt: [u8; SALT] = random()?;
        let mut keys = Zeroizing::new([0; 66]);
        pbkdf2::pbkdf2_hmac::<Sha1>(password.text().as_bytes(), &salt, ROUNDS, &mut *keys);
        out.extend(salt);
        out.extend(&keys[64..]);
        Ok(Self {
            cipher: KeyIvInit::new_from_slices(&keys[..32], &1u128.to_le_bytes()).map_err(|_| Cause::Panic)?,
            code: KeyInit::new_from_slice(&keys[32..64]).map_err(|_| Cause::Panic)?,
        })
    }

    pub fn seal(&mut self, data: &mut [u8]) {
        self.cipher.apply_keystream(data);
        self.code.update(data);
    }

    /// Appends what goes after the data.
    pub fn finish(self, out: &mut Vec<u8>) {
        out.extend(&self.code.finalize().into_bytes()[..CODE]);
    }
}

/// Moves the method into the AES field. The CRC goes, since it would give away short content.
pub fn mark(header: &mut Header) {
    let [low, high] = header.method.to_le_bytes();
    push_field(&mut header.extra, AES_FIELD, &[2, 0, b'A', b'E', 3, low, high]);
    (header.method, header.needed, header.crc) = (AES, 51, 0);
    header.flags |= ENCRYPTED;
}
