//! The table of tagged values that both the signature and the header are ("Header format").

use crate::disk::Input;
use crate::format::digest::Algorithm;
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

pub const MAGIC: [u8; 4] = [0x8e, 0xad, 0xe8, 0x01];
/// The magic, a reserved word, the number of tags and the length of their values.
const INTRO_LEN: usize = 16;
/// A tag's number, its type, where its values lie, and their count.
const TAG_LEN: usize = 16;
/// rpm's own limits.
const MOST_TAGS: u32 = 0xffff;
const MOST_VALUE_BYTES: u32 = 0x0fff_ffff;

/// The types of values.
pub mod kind {
    pub const INT_16: u32 = 3;
    pub const INT_32: u32 = 4;
    pub const INT_64: u32 = 5;
    pub const STRING: u32 = 6;
    pub const BINARY: u32 = 7;
    pub const STRINGS: u32 = 8;
}

/// The tags of the header, as `rpmtag.h` numbers them.
pub mod tag {
    /// Whole paths, in packages from before rpm 4.
    pub const OLD_PATHS: u32 = 1027;
    pub const SIZES: u32 = 1028;
    pub const MODES: u32 = 1030;
    pub const TIMES: u32 = 1034;
    pub const DIGESTS: u32 = 1035;
    pub const LINK_TARGETS: u32 = 1036;
    pub const FLAGS: u32 = 1037;
    pub const USERS: u32 = 1039;
    pub const GROUPS: u32 = 1040;
    pub const REQUIREMENTS: u32 = 1049;
    pub const DEVICES: u32 = 1095;
    pub const INODES: u32 = 1096;
    pub const FOLDER_NUMBERS: u32 = 1116;
    pub const NAMES: u32 = 1117;
    pub const FOLDERS: u32 = 1118;
    pub const PAYLOAD_FORMAT: u32 = 1124;
    pub const PAYLOAD_CODEC: u32 = 1125;
    pub const LONG_SIZES: u32 = 5008;
    pub const CAPABILITIES: u32 = 5010;
    pub const DIGEST_ALGORITHM: u32 = 5011;
    pub const PAYLOAD_DIGEST: u32 = 5092;
    pub const PAYLOAD_DIGEST_ALGORITHM: u32 = 5093;
    pub const DECODED_PAYLOAD_DIGEST: u32 = 5097;
}

/// The tags of the signature.
pub mod signature_tag {
    pub const HEADER_SHA_1: u32 = 269;
    pub const HEADER_SHA_256: u32 = 273;
    pub const HEADER_AND_PAYLOAD_MD5: u32 = 1004;
}

pub struct Header {
    /// All of it, as its digests cover it.
    pub bytes: Vec<u8>,
    values_start: usize,
}

struct Values<'a> {
    kind: u32,
    count: usize,
    /// From the first value to the end of the header.
    bytes: &'a [u8],
}

fn words(bytes: &[u8; 16]) -> [u32; 4] {
    std::array::from_fn(|index| u32::from_be_bytes(bytes.as_chunks().0[index]))
}

impl Header {
    pub fn read(input: &Input, start: u64, control: &Control) -> Result<Self> {
        let mut intro = [0; INTRO_LEN];
        input.read_exact_at(&mut intro, start, control)?;
        let [_, _, tags, value_bytes] = words(&intro);
        if !intro.starts_with(&MAGIC) || tags > MOST_TAGS || value_bytes > MOST_VALUE_BYTES {
            return Err(Damage::Index.into());
        }
        let values_start = INTRO_LEN + tags as usize * TAG_LEN;
        let len = values_start + value_bytes as usize;
        let bytes = input.bytes(start, len, control)?;
        if bytes.len() < len {
            return Err(Damage::CutShort.into());
        }
        Ok(Self { bytes, values_start })
    }

    fn find(&self, wanted: u32) -> Result<Option<Values<'_>>> {
        let mut tags = self.bytes[INTRO_LEN..self.values_start].as_chunks::<TAG_LEN>().0.iter().map(words);
        let Some([_, kind, offset, count]) = tags.find(|[tag, ..]| *tag == wanted) else { return Ok(None) };
        let bytes = self.bytes[self.values_start..].get(offset as usize..).ok_or(Damage::Index)?;
        let count = count as usize;
        if count > bytes.len() {
            return Err(Damage::Index.into());
        }
        if count > limits::ENTRIES {
            return Err(Limit::Entries.into());
        }
        Ok(Some(Values { kind, count, bytes }))
    }

    /// Like all below, it gives nothing for a tag that is absent.
    pub fn numbers(&self, tag: u32) -> Result<Vec<u64>> {
        let Some(Values { kind, count, bytes }) = self.find(tag)? else { return Ok(Vec::new()) };
        let width = match kind {
            kind::INT_16 => 2,
            kind::INT_32 => 4,
            kind::INT_64 => 8,
            _ => return Err(Damage::Index.into()),
        };
        let stored = bytes.get(..count * width).ok_or(Damage::Index)?.chunks(width);
        Ok(stored.map(|bytes| bytes.iter().fold(0, |number, byte| number << 8 | u64::from(*byte))).collect())
    }

    pub fn strings(&self, tag: u32) -> Result<Vec<&[u8]>> {
        let Some(Values { kind, count, bytes }) = self.find(tag)? else { return Ok(Vec::new()) };
        let mut strings = Vec::new();
        let mut start = 0;
        for end in memchr::memchr_iter(0, bytes).take(count) {
            strings.push(&bytes[start..end]);
            start = end + 1;
        }
        let is_sound = matches!(kind, kind::STRING | kind::STRINGS) && strings.len() == count;
        if is_sound { Ok(strings) } else { Err(Damage::Index.into()) }
    }

    pub fn string(&self, tag: u32) -> Result<Option<&[u8]>> {
        Ok(self.strings(tag)?.first().copied())
    }

    pub fn binary(&self, tag: u32) -> Result<Option<&[u8]>> {
        match self.find(tag)? {
            Some(Values { kind: kind::BINARY, count, bytes }) => Ok(Some(&bytes[..count])),
            Some(_) => Err(Damage::Index.into()),
            None => Ok(None),
        }
    }

    /// The digest algorithm that a tag gives by its number in OpenPGP (RFC 4880, 9.4). `None` if it is another.
    pub fn algorithm(&self, tag: u32, if_absent: Algorithm) -> Result<Option<Algorithm>> {
        Ok(match self.numbers(tag)?.first() {
            None | Some(0) => Some(if_absent),
            Some(1) => Some(Algorithm::Md5),
            Some(2) => Some(Algorithm::Sha1),
            Some(8) => Some(Algorithm::Sha256),
            Some(9) => Some(Algorithm::Sha384),
            Some(10) => Some(Algorithm::Sha512),
            Some(11) => Some(Algorithm::Sha224),
            Some(_) => None,
        })
    }
}
