//! WinZip's AES encryption (AE-2, appendix E): a salt and a password check, the data in counter mode, then a code.

use aes::cipher::{KeyIvInit, StreamCipher};
use aes::{Aes128, Aes192, Aes256};
use ctr::Ctr128LE;
use hmac::{Hmac, KeyInit, Mac};
use sha1::Sha1;

use super::aes_keys;
use super::header::{AES, AES_FIELD, AesField, Header, push_field};
use crate::format::key::{DerivedKeys, Salt};
use crate::model::error::{Cause, Result};

const CHECK: usize = 2;
const CODE: usize = 10;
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

    /// That of the cipher's key, the code's key and the password check together.
    pub fn derived_len(self) -> usize {
        2 * self.key_len() + CHECK
    }

    pub fn salt_len(self) -> usize {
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
    pub fn new(strength: Strength, password: &[u8], derived: &DerivedKeys, out: &mut Vec<u8>) -> Result<Self> {
        let (salt, keys) = aes_keys::fresh(strength, password, derived)?;
        out.extend(&salt[..strength.salt_len()]);
        out.extend(&keys[2 * strength.key_len()..]);
        Self::with_keys(strength, &keys)
    }

    fn with_keys(strength: Strength, keys: &[u8]) -> Result<Self> {
        let (key, code_key) = keys[..2 * strength.key_len()].split_at(strength.key_len());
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

/// Decrypts a whole entry in place. `None` unless its keys have been derived before, and its check and code agree.
pub fn open_known<'d>(field: AesField, data: &'d mut [u8], derived: &DerivedKeys) -> Option<&'d [u8]> {
    let strength = Strength::of(field).filter(|strength| strength.salt_len() == size_of::<Salt>())?;
    let (salt, rest) = data.split_first_chunk_mut()?;
    let (check, rest) = rest.split_first_chunk_mut::<CHECK>()?;
    let (content, code) = rest.split_last_chunk_mut::<CODE>()?;
    let keys = aes_keys::known(salt, derived).filter(|keys| keys.ends_with(check))?;
    let mut sealer = Sealer::with_keys(strength, &keys).ok()?;
    sealer.code.update(content);
    (sealer.keystream)(content);
    sealer.code.verify_truncated_left(code).ok().map(|()| &*content)
}
