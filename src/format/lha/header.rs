//! The header before each entry, in its four levels.

use delharc::crc::Crc16;

use crate::disk::Input;
use crate::format::little_endian::{Fields, until_nul, wide_text};
use crate::format::{names, rights};
use crate::model::encoding::{Encoding, decode_text};
use crate::model::entry::{Entry, Extra, Kind, Method, Owner, Separator, Time};
use crate::model::error::{Damage, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

pub const METHOD_AT: usize = 2;
const LEVEL_AT: usize = 20;
/// The fields that all levels share.
const COMMON_LEN: usize = 21;
/// No header is longer without its extensions.
const LONGEST_BASE: usize = 257;
const FOLDER_METHOD: &[u8; 5] = b"-lhd-";
/// Divides a path, since no Shift-JIS character has this byte.
const SEPARATOR: u8 = 0xff;

/// The system that wrote a header.
const UNIX: u8 = b'U';
const OS9_68K: u8 = b'K';
const AMIGA: u8 = b'A';
const MAC: u8 = b'm';
const LHARK: u8 = b' ';

/// The kinds of extension.
pub mod extension {
    pub const HEADER_CRC: u8 = 0x00;
    pub const NAME: u8 = 0x01;
    pub const FOLDER: u8 = 0x02;
    pub const COMMENT: u8 = 0x3f;
    pub const DOS_ATTRIBUTES: u8 = 0x40;
    pub const WINDOWS_TIMES: u8 = 0x41;
    pub const LARGE_SIZES: u8 = 0x42;
    pub const WIDE_NAME: u8 = 0x44;
    pub const WIDE_FOLDER: u8 = 0x45;
    pub const CODE_PAGE: u8 = 0x46;
    pub const UNIX_MODE: u8 = 0x50;
    pub const UNIX_OWNER: u8 = 0x51;
    pub const UNIX_TIME: u8 = 0x54;
}

const METHODS: [&str; 16] = [
    "-lh0-", "-lh1-", "-lh2-", "-lh3-", "-lh4-", "-lh5-", "-lh6-", "-lh7-", "-lhx-", "-lzs-", "-lz4-", "-lz5-",
    "-pm0-", "-pm1-", "-pm2-", "-lk7-",
];

#[derive(Default)]
pub struct Header {
    /// With its extensions.
    pub len: u64,
    pub method: [u8; 5],
    pub packed: u64,
    pub size: u64,
    /// Of the content. The oldest headers have none.
    pub crc: Option<u16>,
    pub code_page: Option<u32>,
    level: u8,
    system: u8,
    modified: Option<Time>,
    dos_attributes: u8,
    mode: Option<u16>,
    owner: Owner,
    has_comment: bool,
    name: Vec<u8>,
    folder: Vec<u8>,
    wide_name: Option<String>,
    wide_folder: Option<String>,
}

pub fn crc_of(bytes: &[u8]) -> u16 {
    let mut crc = Crc16::default();
    crc.digest(bytes);
    crc.sum16()
}

pub fn sum_of(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

/// Whether a method's name and a level are in their places.
pub fn has_mark(bytes: &[u8]) -> bool {
    let Some([b'-', family @ .., variant, b'-']) = bytes.get(METHOD_AT..METHOD_AT + 5) else { return false };
    matches!(family, b"lh" | b"lz" | b"pm")
        && variant.is_ascii_alphanumeric()
        && bytes.get(LEVEL_AT).is_some_and(|level| *level <= 3)
}

impl Header {
    pub fn read(input: &Input, start: u64, control: &Control) -> Result<Self> {
        let mut bytes = input.bytes(start, LONGEST_BASE, control)?;
        if bytes.len() <= COMMON_LEN {
            return Err(Damage::CutShort.into());
        }
        if !has_mark(&bytes) {
            return Err(Damage::Header.into());
        }
        let mut reach = |bytes: &mut Vec<u8>, len: usize| {
            if len as u64 > limits::HEADER_BYTES {
                return Err(Limit::HeaderBytes.into());
            }
            if len > bytes.len() {
                bytes.extend(input.bytes(start + bytes.len() as u64, (len - bytes.len()).max(bytes.len()), control)?);
            }
            if len > bytes.len() { Err(Damage::CutShort.into()) } else { Ok(()) }
        };
        let mut fields = Fields::at(&bytes, METHOD_AT);
        let mut header = Self {
            method: fields.array()?,
            packed: fields.u32()?.into(),
            size: fields.u32()?.into(),
            ..Self::default()
        };
        let stamp = fields.u32()?;
        [header.dos_attributes, header.level] = fields.array()?;
        if header.level < 2 {
            header.modified = Time::from_dos((stamp >> 16) as u16, stamp as u16);
            header.read_level_0_or_1(&mut bytes, &mut reach)?;
        } else {
            header.modified = Some(Time(stamp.into()));
            header.read_level_2_or_3(&mut bytes, &mut reach)?;
        }
        Ok(header)
    }

    fn read_level_0_or_1(&mut self, bytes: &mut Vec<u8>, reach: &mut Reach) -> Result<()> {
        let len = usize::from(bytes[0]) + 2;
        reach(bytes, len)?;
        if sum_of(&bytes[2..len]) != bytes[1] && !cfg!(fuzzing) {
            return Err(Damage::Header.into());
        }
        let mut fields = Fields::at(&bytes[..len], COMMON_LEN);
        let name_len = fields.u8()?;
        self.name = fields.bytes(name_len.into())?.into();
        self.crc = fields.u16().ok();
        self.len = len as u64;
        if self.level == 0 {
            // LHa for UNIX puts its details where later levels have extensions.
            if let Ok([UNIX | OS9_68K, _version]) = fields.array()
                && fields.0.len() >= 10
            {
                self.modified = Some(Time(fields.u32()?.into()));
                let mut last = Fields::at(fields.0, fields.0.len() - 6);
                self.mode = Some(last.u16()?);
                self.owner = Owner { user: last.u16()?.into(), group: last.u16()?.into() };
            }
            return Ok(());
        }
        self.system = fields.u8()?;
        let _first_extension = fields.u16()?;
        // At this level the extensions count as packed content.
        let skip_len = self.packed;
        let extensions = self.read_extensions(bytes, len, 2, reach)?;
        self.len = extensions.end as u64;
        if self.packed == skip_len {
            self.packed = skip_len.checked_sub((extensions.end - len) as u64).ok_or(Damage::Header)?;
        }
        // LHARK has a method of its own under this name.
        if self.system == LHARK && self.method == *b"-lh7-" {
            self.method = *b"-lk7-";
        }
        Ok(())
    }

    fn read_level_2_or_3(&mut self, bytes: &mut Vec<u8>, reach: &mut Reach) -> Result<()> {
        let (base_len, width) = if self.level == 2 { (26, 2) } else { (32, 4) };
        reach(bytes, base_len)?;
        let mut fields = Fields::at(bytes, COMMON_LEN);
        self.crc = Some(fields.u16()?);
        self.system = fields.u8()?;
        let mut len = if self.level == 2 { Fields(bytes).u16()?.into() } else { fields.u32()? as usize };
        // LHA for OS-9/68k leaves the length's own field out.
        if self.level == 2 && self.system == OS9_68K {
            len += 2;
        }
        reach(bytes, len)?;
        bytes.truncate(len);
        let mut stay_within =
            |bytes: &mut Vec<u8>, len| if len > bytes.len() { Err(Damage::Header.into()) } else { Ok(()) };
        stay_within(bytes, base_len)?;
        if let Some(at) = self.read_extensions(bytes, base_len, width, &mut stay_within)?.crc_at {
            let expected = Fields::at(bytes, at).u16()?;
            bytes[at..at + 2].fill(0);
            if crc_of(bytes) != expected && !cfg!(fuzzing) {
                return Err(Damage::Header.into());
            }
        }
        self.len = len as u64;
        Ok(())
    }

    /// Each is a kind, data, and the length of the next in `width` bytes. The first length lies just before `start`.
    fn read_extensions(
        &mut self,
        bytes: &mut Vec<u8>,
        start: usize,
        width: usize,
        reach: &mut Reach,
    ) -> Result<Extensions> {
        let mut found = Extensions { end: start, crc_at: None };
        loop {
            let at = found.end;
            let len = bytes[at - width..at].iter().rev().fold(0, |len, byte| len << 8 | usize::from(*byte));
            if len == 0 {
                return Ok(found);
            }
            found.end = at.saturating_add(len);
            reach(bytes, found.end)?;
            let (kind, data) = bytes.get(at..found.end - width).and_then(<[u8]>::split_first).ok_or(Damage::Header)?;
            if *kind == extension::HEADER_CRC {
                found.crc_at = Some(at + 1);
            }
            self.take_extension(*kind, data)?;
        }
    }

    fn take_extension(&mut self, kind: u8, data: &[u8]) -> Result<()> {
        let mut fields = Fields(data);
        match kind {
            extension::NAME => self.name = data.into(),
            extension::FOLDER => self.folder = data.into(),
            extension::WIDE_NAME => self.wide_name = Some(wide_text(data)),
            extension::WIDE_FOLDER => self.wide_folder = Some(wide_text(data).replace('\u{ffff}', "/")),
            extension::COMMENT => self.has_comment = true,
            extension::DOS_ATTRIBUTES => self.dos_attributes = fields.u8()?,
            extension::WINDOWS_TIMES => {
                let _created = fields.u64()?;
                if let ticks @ 1.. = fields.u64()? {
                    self.modified = Some(Time::from_windows(ticks));
                }
            }
            extension::LARGE_SIZES => {
                self.packed = fields.u64()?;
                self.size = fields.u64()?;
            }
            extension::CODE_PAGE => self.code_page = fields.u32().ok(),
            extension::UNIX_MODE => self.mode = Some(fields.u16()?),
            extension::UNIX_OWNER => self.owner = Owner { group: fields.u16()?.into(), user: fields.u16()?.into() },
            extension::UNIX_TIME => self.modified = Some(Time(fields.u32()?.into())),
            _ => {}
        }
        Ok(())
    }

    /// The name that a MacBinary wrapper would have to bear. Level 0 does not say which system wrote it.
    pub fn mac_name(&self) -> Option<&[u8]> {
        (self.system == MAC || self.level == 0).then(|| until_nul(&self.name))
    }

    pub fn method(&self) -> Method {
        match METHODS.iter().find(|name| name.as_bytes() == self.method) {
            Some(&("-lh0-" | "-lz4-" | "-pm0-")) => Method::Stored,
            Some(name) => Method::Named(name),
            None if self.method == *FOLDER_METHOD => Method::Stored,
            None => Method::Named(&"LHA"),
        }
    }

    /// A symlink's path is still `name|target`, since that byte may be half of a character.
    pub fn entry(&self) -> Entry {
        const READ_ONLY: u8 = 1;
        const HIDDEN_OR_SYSTEM: u8 = 6;
        let mut entry = Entry {
            size: Some(self.size),
            packed: Some(self.packed),
            modified: self.modified,
            method: self.method(),
            ..Entry::default()
        };
        match self.mode {
            Some(mode) => entry.set_unix_mode(mode.into()),
            // Those bits mean other things on an Amiga.
            None if self.system == AMIGA => {}
            None => {
                entry.mode = (self.dos_attributes & READ_ONLY != 0).then_some(0o444);
                if self.dos_attributes & HIDDEN_OR_SYSTEM != 0 {
                    entry.extras.insert(Extra::Attributes);
                }
            }
        }
        if self.method == *FOLDER_METHOD && entry.kind == Kind::File && self.size == 0 {
            entry.kind = Kind::Dir;
        }
        rights::set_owner(&mut entry, self.owner);
        // The Amiga's comment follows the name.
        if self.has_comment || until_nul(&self.name).len() + 1 < self.name.len() {
            entry.extras.insert(Extra::Comment);
        }
        self.name_entry(&mut entry);
        if entry.kind == Kind::Dir && self.mode.is_none() {
            entry.mode = None;
        }
        entry
    }

    fn name_entry(&self, entry: &mut Entry) {
        let separator = if self.system == UNIX { Separator::Slash } else { Separator::SlashOrBackslash };
        let divided = |bytes: &[u8]| -> Vec<u8> {
            until_nul(bytes).iter().map(|byte| if *byte == SEPARATOR { b'/' } else { *byte }).collect()
        };
        let mut folder = divided(&self.folder);
        if folder.last().is_some_and(|last| *last != b'/') {
            folder.push(b'/');
        }
        let name = if self.level == 0 { divided(&self.name) } else { until_nul(&self.name).into() };
        // A part is given in Unicode only if the code page cannot hold it.
        let as_text = |wide: &Option<String>, bytes: &[u8]| {
            let page = self.code_page.and_then(Encoding::of_code_page);
            let decoded = || page.map_or_else(|| decode_text(bytes), |page| page.decode(bytes));
            wide.clone().unwrap_or_else(decoded)
        };
        if self.wide_name.is_none() && self.wide_folder.is_none() {
            return names::set_raw(entry, &[folder, name].concat(), None, separator);
        }
        let mut path = as_text(&self.wide_folder, &folder);
        if !path.is_empty() && !path.ends_with('/') {
            path.push('/');
        }
        names::set_path(entry, &(path + &as_text(&self.wide_name, &name)), separator);
    }
}

/// Makes the header's bytes at least this many.
type Reach<'a> = dyn FnMut(&mut Vec<u8>, usize) -> Result<()> + 'a;

struct Extensions {
    end: usize,
    crc_at: Option<usize>,
}
