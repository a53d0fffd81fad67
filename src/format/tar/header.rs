//! The block of 512 bytes that begins every entry. Its fields are those of POSIX `pax`, "ustar Interchange Format".

use std::ops::Range;

use crate::model::error::{Damage, Result};

pub const BLOCK: usize = 512;

/// Where a value lies in a block.
pub type Field = Range<usize>;

// POSIX `pax`, "ustar Interchange Format".
pub const NAME: Field = 0..100;
pub const MODE: Field = 100..108;
pub const USER: Field = 108..116;
pub const GROUP: Field = 116..124;
pub const SIZE: Field = 124..136;
pub const MODIFIED: Field = 136..148;
const CHECKSUM: Field = 148..156;
const TYPE_FLAG: usize = 156;
pub const LINK: Field = 157..257;
/// With the version that follows it.
const MAGIC: Field = 257..265;
pub const USER_NAME: Field = 265..297;
pub const GROUP_NAME: Field = 297..329;
/// The folders before [`NAME`], in ustar only. GNU keeps times and a map of holes here.
pub const PREFIX: Field = 345..500;

/// The values of the type flag. POSIX has any other read as a regular file.
pub mod flag {
    pub const OLD_FILE: u8 = 0;
    pub const FILE: u8 = b'0';
    pub const HARD_LINK: u8 = b'1';
    pub const SYMLINK: u8 = b'2';
    pub const CHARACTER_DEVICE: u8 = b'3';
    pub const BLOCK_DEVICE: u8 = b'4';
    pub const FOLDER: u8 = b'5';
    pub const PIPE: u8 = b'6';
    // POSIX `pax`, "pax Header Block".
    pub const PAX: u8 = b'x';
    pub const PAX_GLOBAL: u8 = b'g';
    // libarchive's tar(5), "GNU Tar Archives".
    /// A folder whose content lists the names that it held, for incremental backups.
    pub const LISTED_FOLDER: u8 = b'D';
    pub const LONG_LINK: u8 = b'K';
    pub const LONG_NAME: u8 = b'L';
    /// The rest of a file that began on the volume before.
    pub const CONTINUED: u8 = b'M';
    pub const SPARSE: u8 = b'S';
    pub const VOLUME_LABEL: u8 = b'V';
    // tar(5), "Solaris Tar".
    pub const SOLARIS_ACCESS_LIST: u8 = b'A';
    pub const SOLARIS_PAX: u8 = b'X';
}

/// The families of tar, which differ in what they do with a value that is too large for its field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// Has no place for a long name.
    V7,
    /// Puts it in a pax record.
    #[default]
    Ustar,
    /// Gives a long name a header of its own, and writes a large number in base 256.
    Gnu,
}

/// Zeros up to the end of the block in which `len` bytes end.
pub fn padding(len: u64) -> &'static [u8] {
    &[0; BLOCK][..(len.wrapping_neg() % BLOCK as u64) as usize]
}

/// Whether these bytes begin with a header whose checksum is right.
pub fn is_header(bytes: &[u8]) -> bool {
    let Some(block) = bytes.first_chunk() else { return false };
    let Some(stored) = octal(&block[CHECKSUM]) else { return false };
    // tar(5), "Old-Style Archive Format": early programs summed signed bytes.
    stored == checksum(block, i32::from).into() || stored == checksum(block, |byte| (byte as i8).into()).into()
}

/// The sum of all bytes, with those of the checksum itself taken as spaces.
fn checksum(block: &[u8; BLOCK], value: impl Fn(u8) -> i32) -> i32 {
    let sum = |bytes: &[u8]| bytes.iter().map(|byte| value(*byte)).sum::<i32>();
    sum(block) - sum(&block[CHECKSUM]) + sum(&[b' '; 8])
}

pub fn until_nul(bytes: &[u8]) -> &[u8] {
    &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())]
}

/// Digits that may have spaces around them, and may fill the field.
fn octal(field: &[u8]) -> Option<i128> {
    let digits = until_nul(field).trim_ascii();
    if digits.is_empty() || !digits.iter().all(|digit| matches!(digit, b'0'..=b'7')) {
        return None;
    }
    Some(digits.iter().fold(0, |value, digit| value * 8 + i128::from(digit - b'0')))
}

/// The value of a numeric field. `None` if it is blank or no number.
pub fn number(field: &[u8]) -> Option<i128> {
    match field {
        // tar(5), "Other Extensions": the top bit marks base 256. The other bits are in two's complement.
        [first @ 0x80..=0xff, rest @ ..] => {
            let top = i128::from((first << 1) as i8 >> 1);
            Some(rest.iter().fold(top, |value, byte| value << 8 | i128::from(*byte)))
        }
        _ => octal(field),
    }
}

/// The value of a field that holds a size or an offset. A blank one counts as 0.
pub fn length(field: &[u8]) -> Result<u64> {
    if field.iter().all(|byte| matches!(byte, 0 | b' ')) {
        return Ok(0);
    }
    Ok(number(field).and_then(|value| value.try_into().ok()).ok_or(Damage::Header)?)
}

/// After any change, [`Self::seal`] makes it valid again.
#[derive(Clone)]
pub struct Header(pub [u8; BLOCK]);

impl Header {
    pub fn new(dialect: Dialect, flag: u8) -> Self {
        let mut block = [0; BLOCK];
        block[TYPE_FLAG] = flag;
        block[MAGIC].copy_from_slice(match dialect {
            Dialect::V7 => &[0; 8],
            Dialect::Ustar => b"ustar\x0000",
            Dialect::Gnu => b"ustar  \0",
        });
        Self(block)
    }

    pub fn flag(&self) -> u8 {
        self.0[TYPE_FLAG]
    }

    /// The version is not looked at, since some writers leave it blank.
    pub fn dialect(&self) -> Dialect {
        match &self.0[MAGIC] {
            [b'u', b's', b't', b'a', b'r', 0, ..] => Dialect::Ustar,
            [b'u', b's', b't', b'a', b'r', b' ', ..] => Dialect::Gnu,
            _ => Dialect::V7,
        }
    }

    pub fn text(&self, field: Field) -> &[u8] {
        until_nul(&self.0[field])
    }

    pub fn number(&self, field: Field) -> Option<i128> {
        number(&self.0[field])
    }

    pub fn size(&self) -> Result<u64> {
        length(&self.0[SIZE])
    }

    pub fn path(&self) -> Vec<u8> {
        match self.text(PREFIX) {
            prefix @ [_, ..] if self.dialect() == Dialect::Ustar => [prefix, b"/", self.text(NAME)].concat(),
            _ => self.text(NAME).to_vec(),
        }
    }

    /// Stores as much of `text` as there is room for, and says whether that was all.
    pub fn set_text(&mut self, field: Field, text: &[u8]) -> bool {
        // V7 ends every name with a NUL.
        let room = if self.dialect() == Dialect::V7 { field.len() - 1 } else { field.len() };
        let fits = text.len() <= room;
        let mut kept = text;
        if !fits {
            kept = &text[..str::from_utf8(text).map_or(room, |text| text.floor_char_boundary(room))];
            // A name that is cut after a slash would look like a folder's.
            kept = kept.strip_suffix(b"/").unwrap_or(kept);
        }
        let place = &mut self.0[field];
        place.fill(0);
        place[..kept.len()].copy_from_slice(kept);
        fits
    }

    /// Like [`Self::set_text`], but in ustar it divides a long path between the two fields.
    pub fn set_path(&mut self, path: &[u8]) -> bool {
        if self.dialect() != Dialect::Ustar {
            return self.set_text(NAME, path);
        }
        let old_len = self.text(PREFIX).len();
        // In star's sparse files, whether there is a prefix says where the map is.
        if self.flag() == flag::SPARSE {
            return self.set_text(NAME, path) && old_len == 0;
        }
        let prefix_field = &mut self.0[PREFIX];
        prefix_field[..old_len].fill(0);
        if path.len() <= NAME.len() {
            return self.set_text(NAME, path);
        }
        // star keeps times in the end of the field, behind a NUL.
        let room = prefix_field.iter().position(|byte| *byte != 0).map_or(PREFIX.len(), |used| used - 1);
        let leaves_a_name = |slash: &usize| (1..=NAME.len()).contains(&(path.len() - slash - 1));
        match memchr::memchr_iter(b'/', path).filter(leaves_a_name).find(|slash| (1..=room).contains(slash)) {
            Some(slash) => {
                prefix_field[..slash].copy_from_slice(&path[..slash]);
                self.set_text(NAME, &path[slash + 1..])
            }
            None => self.set_text(NAME, path),
        }
    }

    /// Stores `value` in octal, and says whether it fitted. If not, the field holds 0.
    pub fn set_octal(&mut self, field: Field, value: i128) -> bool {
        let digits = &mut self.0[field.start..field.end - 1];
        let fits = (0..1 << (3 * digits.len())).contains(&value);
        let mut rest = if fits { value as u64 } else { 0 };
        for digit in digits.iter_mut().rev() {
            *digit = b'0' + (rest % 8) as u8;
            rest /= 8;
        }
        self.0[field.end - 1] = 0;
        fits
    }

    pub fn set_base_256(&mut self, field: Field, value: i128) {
        let bytes = value.to_be_bytes();
        let place = &mut self.0[field];
        place.copy_from_slice(&bytes[bytes.len() - place.len()..]);
        place[0] |= 0x80;
    }

    /// Stores the checksum: six digits, a NUL and a space.
    pub fn seal(&mut self) {
        let sum = checksum(&self.0, i32::from);
        self.set_octal(CHECKSUM.start..CHECKSUM.end - 1, sum.into());
        self.0[CHECKSUM.end - 1] = b' ';
    }
}

/// A number as pax records and maps of holes spell it.
pub fn decimal(digits: &[u8]) -> Result<u64> {
    Ok(str::from_utf8(digits).ok().and_then(|text| text.trim().parse().ok()).ok_or(Damage::Header)?)
}
