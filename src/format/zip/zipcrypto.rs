//! PKWARE's traditional encryption (6.1). It is weak, and written only into a zip that already has it.

use zeroize::Zeroizing;

use super::header::{HAS_DESCRIPTOR, Header};
use crate::format::key::random;
use crate::model::error::Result;

/// The random bytes before the data, the last of which checks the password (6.1.6).
pub const HEADER_LEN: usize = 12;
/// 6.1.5.
const FIRST_KEYS: [u32; 3] = [305_419_896, 591_751_049, 878_082_192];
const MULTIPLIER: u32 = 134_775_813;
/// That of the CRC (4.4.7), with its bits reversed.
const POLYNOMIAL: u32 = 0xedb8_8320;

const CRC_TABLE: [u32; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < table.len() {
        let mut crc = byte as u32;
        let mut bit = 0;
        while bit < 8 {
            crc = (crc >> 1) ^ ((crc & 1) * POLYNOMIAL);
            bit += 1;
        }
        table[byte] = crc;
        byte += 1;
    }
    table
};

fn crc_step(crc: u32, byte: u8) -> u32 {
    (crc >> 8) ^ CRC_TABLE[usize::from(crc as u8 ^ byte)]
}

pub struct Sealer(Zeroizing<[u32; 3]>);

impl Sealer {
    /// Appends what goes before the data.
    pub fn new(password: &[u8], header: &Header, out: &mut Vec<u8>) -> Result<Self> {
        let mut sealer = Self(FIRST_KEYS.into());
        for byte in password {
            sealer.absorb(*byte);
        }
        let front = &mut random()?[..HEADER_LEN];
        // Where the CRC is not known yet, readers check against the time, as Info-ZIP began to do.
        front[HEADER_LEN - 1] =
            if header.flags & HAS_DESCRIPTOR != 0 { (header.time >> 8) as u8 } else { (header.crc >> 24) as u8 };
        sealer.seal(front);
        out.extend_from_slice(front);
        Ok(sealer)
    }

    fn absorb(&mut self, byte: u8) {
        let keys = &mut self.0;
        keys[0] = crc_step(keys[0], byte);
        keys[1] = keys[1].wrapping_add(keys[0] & 0xff).wrapping_mul(MULTIPLIER).wrapping_add(1);
        keys[2] = crc_step(keys[2], (keys[1] >> 24) as u8);
    }

    pub fn seal(&mut self, data: &mut [u8]) {
        for byte in data {
            let seed = self.0[2] as u16 | 2;
            self.absorb(*byte);
            *byte ^= (seed.wrapping_mul(seed ^ 1) >> 8) as u8;
        }
    }
}
