//! WinZip's AES encryption (AE-2, appendix E): a salt and a password check, the data in counter mode, then a code.

use aes::cipher::{KeyIvInit, StreamCipher};
use aes::{Aes128, Aes192, Aes256};
use ctr::Ctr128LE;
use hmac::{Hmac, KeyInit, Mac};
use sha1::Sha1;
use zeroize::Zeroizing;

use super::header::{AES, AES_FIELD, AesField, Header, push_field};
use crate::format::key::random;
use crate::model::error::{Cause, Result};

const CHECK: usize = 2;
const CODE: usize = 10;
const ROUNDS: u32 = 1000;
const VERSION_NEEDED: u16 = 51;

/// Numbered as in the AES field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    Bits128 = 1,
    Bits192 = 2,
    Bits256 = 3,
}

impl Strength {
    pub fn of(field: AesField) -> Option<Self> {
        [Self::Bits128, Self::Bits192, Self::Bits256].into_iter().find(|strength| *strength as u8 == field.strength())
    }

    fn key_len(self) -> usize {
        8 + 8 * self as usize
    }

    fn salt_len(self) -> usize {
        self.key_len() / 2
    }

    /// What encryption adds to an entry's data.
    pub fn overhead(self) -> u64 {
        (self.salt_len() + CHECK + CODE) as u64
    }

    /// Moves the method into the AES field. The CRC goes, since it would give away short content.
    pub fn mark(self, header: &mut Header) {
        let [low, high] = header.method.to_le_bytes();
        push_field(&mut header.extra, AES_FIELD, &[2, 0, b'A', b'E', self as u8, low, high]);
        header.method = AES;
        header.needed = VERSION_NEEDED;
        header.crc = 0;
    }
}

type Keystream = Box<dyn FnMut(&mut [u8])>;

fn keystream<C: KeyIvInit + StreamCipher + 'static>(key: &[u8]) -> Result<Keystream> {
    let mut cipher = C::new_from_slices(key, &1u128.to_le_bytes()).map_err(|_| Cause::Panic)?;
    Ok(Box::new(move |data| cipher.apply_keystream(data)))
}

pub struct Sealer {
    keystream: Keystream,
    code: Box<Hmac<Sha1>>,
}

impl Sealer {
    /// Appends what goes before the data.
    pub fn new(strength: Strength, password: &[u8], out: &mut Vec<u8>) -> Result<Self> {
        let salt = &random()?[..strength.salt_len()];
        let mut keys = Zeroizing::new(vec![0; 2 * strength.key_len() + CHECK]);
        pbkdf2::pbkdf2_hmac::<Sha1>(password, salt, ROUNDS, &mut keys);
        let (key, rest) = keys.split_at(strength.key_len());
        let (code_key, check) = rest.split_at(strength.key_len());
        out.extend(salt);
        out.extend(check);
        let keystream = match strength {
            Strength::Bits128 => keystream::<Ctr128LE<Aes128>>(key)?,
            Strength::Bits192 => keystream::<Ctr128LE<Aes192>>(key)?,
            Strength::Bits256 => keystream::<Ctr128LE<Aes256>>(key)?,
        };
        Ok(Self { keystream, code: Box::new(KeyInit::new_from_slice(code_key).map_err(|_| Cause::Panic)?) })
    }

    pub fn seal(&mut self, data: &mut [u8]) {
        (self.keystream)(data);
        self.code.update(data);
    }

    /// Appends what goes after the data.
    pub fn finish(self, out: &mut Vec<u8>) {
        out.extend(&self.code.finalize().into_bytes()[..CODE]);
    }
}
