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
use crate::runtime::vectors::with_widest_vectors;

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
        let mut keys = Zeroizing::new(vec![0; strength.derived_len()]);
        pbkdf2::pbkdf2_hmac::<Sha1>(password, &salt[..strength.salt_len()], ROUNDS, &mut keys);
        return Ok((salt, keys));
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
    let sum = Zeroizing::new(with_widest_vectors(
        #[inline(always)]
        || iterate(&inner, &outer, &first),
    ));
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

/// Everything from here on is inlined, so that it is compiled for each width of vector.
#[inline(always)]
fn iterate(inner: &State, outer: &State, first: &State) -> State {
    let mut last = *first;
    let mut sum = *first;
    for _ in 1..ROUNDS {
        for start in [inner, outer] {
            last = hash_digest(start, &last);
        }
        for (sum, last) in sum.as_flattened_mut().iter_mut().zip(last.as_flattened()) {
            *sum ^= last;
        }
    }
    sum
}

/// SHA-1's last block for a message of one block and a digest (FIPS 180-4, 5.1.1 and 6.1.2).
#[inline(always)]
fn hash_digest(start: &State, digest: &State) -> State {
    let mut words = [[0; LANES]; 80];
    words[..5].copy_from_slice(digest);
    words[5] = [1 << 31; LANES];
    words[15] = [8 * (BLOCK_BYTES + DIGEST_BYTES) as u32; LANES];
    for at in 16..80 {
        words[at] = each_lane(|lane| {
            (words[at - 3][lane] ^ words[at - 8][lane] ^ words[at - 14][lane] ^ words[at - 16][lane]).rotate_left(1)
        });
    }
    let mut state = *start;
    mix(&mut state, &words[..20], 0x5a82_7999, |b, c, d| d ^ (b & (c ^ d)));
    mix(&mut state, &words[20..40], 0x6ed9_eba1, |b, c, d| b ^ c ^ d);
    mix(&mut state, &words[40..60], 0x8f1b_bcdc, |b, c, d| (b & c) | (d & (b | c)));
    mix(&mut state, &words[60..], 0xca62_c1d6, |b, c, d| b ^ c ^ d);
    for (word, start) in state.iter_mut().zip(start) {
        *word = each_lane(|lane| word[lane].wrapping_add(start[lane]));
    }
    state
}

#[inline(always)]
fn mix(state: &mut State, words: &[Lanes], constant: u32, choose: impl Fn(u32, u32, u32) -> u32) {
    for word in words {
        let [a, b, c, d, e] = *state;
        let next = each_lane(|lane| {
            let chosen = choose(b[lane], c[lane], d[lane]).wrapping_add(constant);
            chosen.wrapping_add(e[lane]).wrapping_add(word[lane]).wrapping_add(a[lane].rotate_left(5))
        });
        *state = [next, a, each_lane(|lane| b[lane].rotate_left(30)), c, d];
    }
}

#[inline(always)]
fn each_lane(word: impl Fn(usize) -> u32) -> Lanes {
    let mut lanes = [0; LANES];
    for (lane, place) in lanes.iter_mut().enumerate() {
        *place = word(lane);
    }
    lanes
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
