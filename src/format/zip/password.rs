//! Finds the bytes that a typed password was when the zip was made, and makes sure that they are right.

use zeroize::Zeroizing;

use super::Zip;
use crate::codec::drain;
use crate::format::Key;
use crate::model::encoding::KNOWN;
use crate::model::entry::Kind;
use crate::model::error::{Cause, Result};
use crate::runtime::task::{Password, Task};

/// Entries that a password is tried on.
const PROBES: usize = 6;
/// The evidence that is enough without a checksum: one wrong password in 2³² gets this far.
const ENOUGH_BITS: u32 = 32;
/// An AES entry larger than this is trusted on its 16-bit check, rather than decoded twice.
const LARGE: u64 = 64 << 20;

impl Zip {
    pub(super) fn find_key(&self, password: &Password, task: &Task) -> Result<Key> {
        use unicode_normalization::UnicodeNormalization;
        let text = password.text();
        let unicode = [text.to_owned(), text.nfc().collect(), text.nfd().collect()].map(Zeroizing::new);
        let legacy = self
            .encoding
            .into_iter()
            .chain(KNOWN.iter().map(|known| known.encoding))
            .filter_map(|encoding| encoding.encode(&unicode[1]));
        let mut tried: Vec<Key> = Vec::new();
        for bytes in unicode.iter().map(|text| text.as_bytes().to_vec()).chain(legacy) {
            let key = Key(bytes.into());
            if tried.iter().all(|other| other.0 != key.0) {
                if self.opens(&key, task)? {
                    return Ok(key);
                }
                tried.push(key);
            }
        }
        Err(Cause::WrongPassword.into())
    }

    /// ZipCrypto's check byte lets one wrong password in 256 through, so an entry must also decode
    /// to its checksum, or several must pass.
    fn opens(&self, key: &Key, task: &Task) -> Result<bool> {
        let mut probes: Vec<_> = self
            .entries
            .iter()
            .zip(&self.records)
            .filter(|(entry, _)| entry.encrypted && entry.kind != Kind::Dir)
            .collect();
        probes.sort_by_key(|(entry, record)| (entry.size == Some(0), record.packed));
        let has_content = probes.first().is_some_and(|(entry, _)| entry.size != Some(0));
        let (mut bits, mut refusals) = (0, 0);
        for (entry, record) in probes.into_iter().take(PROBES) {
            let mut outcome = Ok(());
            self.stream(entry, record, Some(key), task, &mut |content| {
                let is_trusted = record.aes.is_some() && record.packed > LARGE;
                outcome = if is_trusted {
                    content.fill_buf().map(drop).map_err(Into::into)
                } else {
                    drain(content).map(drop)
                };
                Ok(())
            })?;
            match outcome.map_err(|error| error.cause) {
                Ok(()) if entry.size != Some(0) || record.aes.is_some() || !has_content => return Ok(true),
                Err(Cause::WrongPassword) => refusals += 1,
                // Past AES's 16-bit check, damage is far more likely than chance.
                Ok(()) | Err(Cause::Damaged(_)) => bits += if record.aes.is_some() { ENOUGH_BITS } else { 8 },
                Err(Cause::Unsupported(_) | Cause::Limit(_)) => {}
                Err(cause) => return Err(cause.into()),
            }
        }
        Ok(bits >= ENOUGH_BITS || bits + refusals == 0)
    }
}
