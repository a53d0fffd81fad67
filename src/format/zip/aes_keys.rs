//! Derives the keys of AES entries: PBKDF2 with HMAC-SHA-1 (RFC 8018, 5.2).
//!
//! Each entry has its own salt, and its keys take 8,000 rounds of SHA-1, which is most of the work for small files.
//! The four blocks of one derivation do not depend on each other, nor does a salt on its entry. So for a zip of many
//! files the keys of four entries are derived at once, in the lanes of the processor's vector registers.

use hmac::{Hmac, KeyInit, Mac};
use sha1::{Digest, Sha1};
use zeroize::Zeroizing;

use super::aes::Strength;
use crate::format::key::{DerivedKeys, Salt, random};
use crate::model::error::{Cause, Result};
use crate::runtime::progress::lock;
use crate::runtime::vectors::with_wide_vectors;

const ROUNDS: u32 = 1000;
/// So many entries get their keys one by one.
const FEW: usize = 32;

const SALTS: usize = 4;
/// The blocks of 20 bytes that the keys for 256 bits take.
const BLOCKS: usize = 4;
const LANES: usize = SALTS * BLOCKS;

/// FIPS 180-4, 5.3.1.
const INITIAL: [u32; 5] = [0x6745_2301, 0xefcd_ab89, 0x98ba_dcfe, 0x1032_5476, 0xc3d2_e1f0];
const BLOCK_BYTES: usize = 64;
const DIGEST_BYTES: usize = 20;

type Keys = Zeroizing<Vec<u8>>;
/// One word of each of the hashes that are worked out together.
type Lanes = [u32; LANES];
type State = [Lanes; 5];

/// A salt that no other entry has, and its keys. All calls with one `derived` must have the same password.
pub fn fresh(strength: Strength, password: &[u8], derived: &DerivedKeys) -> Result<(Salt, Keys)> {
    let mut held = lock(&derived.0);
    held.asked += 1;
    if held.asked <= FEW || strength != Strength::Bits256 {
        drop(held);
        let salt = random()?;
        return Ok((salt, derive_alone(strength, password, &salt)));
    }
    if held.spare.is_empty() {
        drop(held);
        let salts = [random()?, random()?, random()?, random()?];
        let keys = derive_together(password, &salts)?;
        held = lock(&derived.0);
        held.by_salt.extend(salts.into_iter().zip(keys));
        held.spare.extend(salts);
    }
    let salt = held.spare.pop().ok_or(Cause::Panic)?;
    Ok((salt, held.by_salt[&salt].clone()))
}

pub fn known(salt: &Salt, derived: &DerivedKeys) -> Option<Keys> {
    lock(&derived.0).by_salt.get(salt).cloned()
}

fn derive_alone(strength: Strength, password: &[u8], salt: &Salt) -> Keys {
    let mut keys = Zeroizing::new(vec![0; strength.derived_len()]);
    pbkdf2::pbkdf2_hmac::<Sha1>(password, &salt[..strength.salt_len()], ROUNDS, &mut keys);
    keys
}

fn derive_together(password: &[u8], salts: &[Salt; SALTS]) -> Result<[Keys; SALTS]> {
    let mac = Hmac::<Sha1>::new_from_slice(password).map_err(|_| Cause::Panic)?;
    let mut first = Zeroizing::new(State::default());
    for lane in 0..LANES {
        let number = (lane % BLOCKS) as u32 + 1;
        let digest = mac.clone().chain_update(salts[lane / BLOCKS]).chain_update(number.to_be_bytes()).finalize();
        for (word, bytes) in first.iter_mut().zip(digest.as_bytes().as_chunks().0) {
            word[lane] = u32::from_be_bytes(*bytes);
        }
    }
    let inner = padded_state(password, 0x36);
    let outer = padded_state(password, 0x5c);
    let in_vectors = with_wide_vectors(
        #[inline(always)]
        || iterate(&inner, &outer, &first),
    );
    let Some(sum) = in_vectors.map(Zeroizing::new) else {
        return Ok(salts.map(|salt| derive_alone(Strength::Bits256, password, &salt)));
    };
    Ok(std::array::from_fn(|salt| {
        let mut keys = Zeroizing::new(Vec::with_capacity(BLOCKS * DIGEST_BYTES));
        for lane in salt * BLOCKS..(salt + 1) * BLOCKS {
            keys.extend(sum.iter().flat_map(|word| word[lane].to_be_bytes()));
        }
        keys.truncate(Strength::Bits256.derived_len());
        keys
    }))
}

/// SHA-1 after HMAC's first block, which is the same in every round (RFC 2104, 2).
fn padded_state(password: &[u8], pad: u8) -> Zeroizing<State> {
    let hashed = Zeroizing::new(<[u8; DIGEST_BYTES]>::from(Sha1::digest(password)));
    let key = if password.len() > BLOCK_BYTES { &hashed[..] } else { password };
    let block = Zeroizing::new([std::array::from_fn(|at| key.get(at).unwrap_or(&0) ^ pad)]);
    let mut state = Zeroizing::new(INITIAL);
    sha1::block_api::compress(&mut state, &*block);
    Zeroizing::new(state.map(|word| [word; LANES]))
}

/// The loop over the lanes has no branch and no loop in it, so that the compiler makes vectors of it.
#[inline(always)]
fn iterate(inner: &State, outer: &State, first: &State) -> State {
    let mut last = *first;
    let mut sum = *first;
    for half_round in 2..2 * ROUNDS {
        // Only the outer hash goes into the sum.
        let (start, mask) = if half_round % 2 == 0 { (inner, 0) } else { (outer, u32::MAX) };
        for lane in 0..LANES {
            let digest = hash_digest(column(start, lane), column(&last, lane));
            for word in 0..5 {
                last[word][lane] = digest[word];
                sum[word][lane] ^= digest[word] & mask;
            }
        }
    }
    sum
}

#[inline(always)]
fn column(state: &State, lane: usize) -> [u32; 5] {
    [state[0][lane], state[1][lane], state[2][lane], state[3][lane], state[4][lane]]
}

/// SHA-1's last block for a message of one block and a digest (FIPS 180-4, 5.1.1 and 6.1.3).
#[inline(always)]
fn hash_digest(start: [u32; 5], digest: [u32; 5]) -> [u32; 5] {
    let mut words = [0; 16];
    words[..5].copy_from_slice(&digest);
    words[5] = 1 << 31;
    words[15] = 8 * (BLOCK_BYTES + DIGEST_BYTES) as u32;
    let mut state = start;
    macro_rules! steps {
        ($($step:literal)*) => { $(step(&mut state, &mut words, $step);)* };
    }
    steps!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39);
    steps!(40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79);
    for word in 0..5 {
        state[word] = state[word].wrapping_add(start[word]);
    }
    state
}

#[inline(always)]
fn step(state: &mut [u32; 5], words: &mut [u32; 16], number: usize) {
    if number >= 16 {
        let mixed =
            words[(number - 3) % 16] ^ words[(number - 8) % 16] ^ words[(number - 14) % 16] ^ words[number % 16];
        words[number % 16] = mixed.rotate_left(1);
    }
    let [a, b, c, d, e] = *state;
    let (chosen, constant) = match number {
        0..20 => (d ^ (b & (c ^ d)), 0x5a82_7999),
        20..40 => (b ^ c ^ d, 0x6ed9_eba1),
        40..60 => ((b & c) | (d & (b | c)), 0x8f1b_bcdc),
        _ => (b ^ c ^ d, 0xca62_c1d6),
    };
    let next =
        chosen.wrapping_add(constant).wrapping_add(e).wrapping_add(words[number % 16]).wrapping_add(a.rotate_left(5));
    *state = [next, a, b.rotate_left(30), c, d];
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::noise;

    #[test]
    fn keys_derived_together_are_those_of_pbkdf2() {
        let salts = [1, 2, 3, 4].map(|seed| Salt::try_from(noise(seed, 16)).unwrap());
        for len in [0, 7, BLOCK_BYTES, BLOCK_BYTES + 1] {
            let password = noise(9, len);
            for (salt, keys) in salts.iter().zip(derive_together(&password, &salts).unwrap()) {
                assert_eq!(keys[..], pbkdf2::pbkdf2_hmac_array::<Sha1, 66>(&password, salt, ROUNDS));
            }
        }
    }

    #[test]
    fn no_salt_is_given_out_twice() {
        let derived = DerivedKeys::default();
        let count = FEW + 2 * SALTS;
        let salts = (0..count).map(|_| fresh(Strength::Bits256, b"secret", &derived).unwrap().0);
        assert_eq!(salts.collect::<std::collections::HashSet<_>>().len(), count);
    }
}
