//! Finds the bytes that a typed password was when the zip was made, and makes sure that they are right.
//!
//! Each entry is encrypted on its own, so one zip can have several passwords. The smallest entries are asked
//! first. Only a password that they refuse is tried on the others.

use unicode_normalization::UnicodeNormalization;
use zeroize::Zeroizing;

use super::Zip;
use crate::codec::drain;
use crate::format::Key;
use crate::model::encoding::KNOWN;
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Result};
use crate::runtime::task::{Password, Task};

/// The smallest entries that a password is tried on first.
const PROBES: usize = 6;
/// How often a key is derived for the other AES entries. Each takes about a millisecond, by design, so more
/// would make a mistyped password slow to refuse.
const DERIVATIONS: usize = 2000;
/// The evidence that is enough without a checksum: one wrong password in 2³² gets this far.
const ENOUGH_BITS: u32 = 32;
/// One of the first AES entries that is larger than this is trusted on its 16-bit check, rather than decoded twice.
const LARGE: u64 = 64 << 20;

/// What one entry says to a key.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Answer {
    Opens,
    /// The entry's quick check passed, but its content is damaged or was not looked at.
    PassesCheck,
    Refuses,
    /// No key would help to read the entry.
    Unreadable,
}

/// How far an entry is read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Check,
    Content,
}

/// What the smallest entries say to a key.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Right,
    Possible,
    Wrong,
}

impl Zip {
    pub(super) fn find_key(
        &self,
        password: &Password,
        wanted: &dyn Fn(usize, &Entry) -> bool,
        task: &Task,
    ) -> Result<Key> {
        let is_locked = |number: &usize| self.entries[*number].encrypted && self.entries[*number].kind != Kind::Dir;
        let locked: Vec<_> = (0..self.entries.len()).filter(is_locked).collect();
        let chosen: Vec<_> = locked.iter().copied().filter(|number| wanted(*number, &self.entries[*number])).collect();
        let keys = self.spellings(password);
        let probes = self.smallest(&chosen);
        for key in &keys {
            let is_right = match self.judge(key, &probes, task)? {
                Verdict::Right => true,
                // What is wanted may be damaged. Then the other entries can tell.
                Verdict::Possible => self.judge(key, &self.smallest(&locked), task)? == Verdict::Right,
                Verdict::Wrong => false,
            };
            if is_right {
                return Ok(key.clone());
            }
        }
        let others = chosen.into_iter().filter(|number| !probes.contains(number));
        let (aes, zip_crypto): (Vec<_>, Vec<_>) = others.partition(|number| self.records[*number].aes.is_some());
        // From the back, where a second password most often comes in.
        let spread = aes.iter().rev().step_by((aes.len() * keys.len()).div_ceil(DERIVATIONS).max(1));
        for &number in zip_crypto.iter().chain(spread) {
            for key in &keys {
                if self.ask(number, key, Depth::Content, task)? == Answer::Opens {
                    return Ok(key.clone());
                }
            }
        }
        Err(Cause::WrongPassword.into())
    }

    /// The password in Unicode's forms and in each code page that has its letters, without repeats.
    fn spellings(&self, password: &Password) -> Vec<Key> {
        let text = password.text();
        let unicode = [text.to_owned(), text.nfc().collect(), text.nfd().collect()].map(Zeroizing::new);
        let encodings = self.encoding.into_iter().chain(KNOWN.iter().map(|known| known.encoding));
        let legacy = encodings.filter_map(|encoding| encoding.encode(&unicode[1]));
        let mut keys: Vec<Key> = Vec::new();
        for bytes in unicode.iter().map(|text| text.as_bytes().to_vec()).chain(legacy) {
            let key = Key::new(bytes.into());
            if keys.iter().all(|other| other.0 != key.0) {
                keys.push(key);
            }
        }
        keys
    }

    /// Empty entries come last, since they prove little.
    fn smallest(&self, numbers: &[usize]) -> Vec<usize> {
        let mut smallest = numbers.to_vec();
        smallest.sort_by_key(|number| (self.entries[*number].size == Some(0), self.records[*number].packed));
        smallest.truncate(PROBES);
        smallest
    }

    /// ZipCrypto's check byte lets one wrong password in 256 through (6.1.6), so an entry must also decode
    /// to its checksum, or several must pass.
    fn judge(&self, key: &Key, probes: &[usize], task: &Task) -> Result<Verdict> {
        let are_all_empty = probes.iter().all(|number| self.entries[*number].size == Some(0));
        let mut bits = 0;
        let mut is_refused = false;
        for &number in probes {
            let record = &self.records[number];
            let depth = if record.aes.is_some() && record.packed > LARGE { Depth::Check } else { Depth::Content };
            match self.ask(number, key, depth, task)? {
                Answer::Opens => return Ok(Verdict::Right),
                // Past AES's 16-bit check, damage is far more likely than chance.
                Answer::PassesCheck if record.aes.is_some() || are_all_empty => return Ok(Verdict::Right),
                Answer::PassesCheck => bits += 8,
                Answer::Refuses => is_refused = true,
                Answer::Unreadable => {}
            }
        }
        Ok(match bits {
            0 if is_refused => Verdict::Wrong,
            0 | ENOUGH_BITS.. => Verdict::Right,
            _ => Verdict::Possible,
        })
    }

    fn ask(&self, number: usize, key: &Key, depth: Depth, task: &Task) -> Result<Answer> {
        let entry = &self.entries[number];
        let mut outcome = Ok(());
        self.stream(entry, &self.records[number], Some(key), task, &mut |content| {
            outcome = match depth {
                Depth::Check => content.fill_buf().map(drop).map_err(Into::into),
                Depth::Content => drain(content).map(drop),
            };
            Ok(())
        })?;
        match outcome.map_err(|error| error.cause) {
            Ok(()) if depth == Depth::Content && entry.size != Some(0) => Ok(Answer::Opens),
            Ok(()) | Err(Cause::Damaged(_)) => Ok(Answer::PassesCheck),
            Err(Cause::WrongPassword) => Ok(Answer::Refuses),
            Err(Cause::Unsupported(_) | Cause::Limit(_)) => Ok(Answer::Unreadable),
            Err(cause) => Err(cause.into()),
        }
    }
}
