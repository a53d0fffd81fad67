//! The records of pax headers. POSIX `pax`, "pax Extended Header".

use super::header::decimal;
use super::sparse::Extent;
use crate::model::entry::Time;
use crate::model::error::{Damage, Result};

pub mod keyword {
    pub const PATH: &[u8] = b"path";
    pub const LINK: &[u8] = b"linkpath";
    pub const SIZE: &[u8] = b"size";
    pub const MODIFIED: &[u8] = b"mtime";
    pub const USER: &[u8] = b"uid";
    pub const GROUP: &[u8] = b"gid";
    pub const USER_NAME: &[u8] = b"uname";
    pub const GROUP_NAME: &[u8] = b"gname";
    pub const CHARSET: &[u8] = b"hdrcharset";
    pub const SPARSE_NAME: &[u8] = b"GNU.sparse.name";
}

/// The value of `hdrcharset` for names that are not UTF-8.
pub const BINARY: &[u8] = b"BINARY";

/// How the keywords for extended attributes, access lists and file flags begin.
const ATTRIBUTES: [&[u8]; 7] = [
    b"SCHILY.xattr.",
    b"SCHILY.acl.",
    b"SCHILY.fflags",
    b"LIBARCHIVE.xattr.",
    b"RHT.security.",
    b"MSWINDOWS.",
    b"security.",
];

pub struct Record<'a> {
    pub keyword: &'a [u8],
    pub value: &'a [u8],
    /// All of it, as it was stored.
    pub bytes: &'a [u8],
}

/// Takes the first record off `data`. It reads `length keyword=value\n`, where the length counts all of that.
pub fn next_record<'a>(data: &mut &'a [u8]) -> Result<Option<Record<'a>>> {
    // Some writers count their padding as part of the header.
    if data.first().is_none_or(|byte| *byte == 0) {
        return Ok(None);
    }
    let space = memchr::memchr(b' ', data).ok_or(Damage::Header)?;
    let len = usize::try_from(decimal(&data[..space])?).map_err(|_| Damage::Header)?;
    let bytes = data.split_off(..len).ok_or(Damage::Header)?;
    let pair = bytes.get(space + 1..).and_then(|pair| pair.strip_suffix(b"\n")).ok_or(Damage::Header)?;
    let equals = memchr::memchr(b'=', pair).ok_or(Damage::Header)?;
    Ok(Some(Record { keyword: &pair[..equals], value: &pair[equals + 1..], bytes }))
}

pub fn record(keyword: &[u8], value: &[u8]) -> Vec<u8> {
    let rest = [b" ", keyword, b"=", value, b"\n"].concat();
    let digits = |len: usize| len.ilog10() as usize + 1;
    // Counting the length's own digits may add one more.
    let len = rest.len() + digits(rest.len() + digits(rest.len()));
    [len.to_string().into_bytes(), rest].concat()
}

/// "pax Extended Header File Times": seconds, perhaps with a sign and a fraction. They are rounded down.
fn time(value: &[u8]) -> Option<Time> {
    let text = str::from_utf8(value).ok()?.trim();
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if !fraction.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let seconds: i64 = whole.parse().ok()?;
    let lies_before = whole.starts_with('-') && fraction.bytes().any(|digit| digit != b'0');
    Some(Time(seconds.saturating_sub(lies_before.into())))
}

/// What the records have said about one keyword.
#[derive(Clone, Default)]
pub enum Setting<T> {
    #[default]
    Unset,
    /// By a record with no value. The field of the header counts again, since an entry needs a name and a size.
    Cancelled,
    Set(T),
}

impl<T> Setting<T> {
    fn of(value: &[u8], parse: impl FnOnce(&[u8]) -> Option<T>) -> Self {
        if value.is_empty() { Self::Cancelled } else { parse(value).map_or(Self::Cancelled, Self::Set) }
    }

    pub fn get(&self) -> Option<&T> {
        match self {
            Self::Set(value) => Some(value),
            Self::Unset | Self::Cancelled => None,
        }
    }

    pub fn is_set(&self) -> bool {
        self.get().is_some()
    }

    /// "pax Extended Header Keyword Precedence": an entry's own record comes before a global one.
    pub fn or<'a>(&'a self, global: &'a Self) -> &'a Self {
        if matches!(self, Self::Unset) { global } else { self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Charset {
    Utf8,
    Unknown,
}

/// What the records of one entry say, or all the global ones so far.
#[derive(Default)]
pub struct Values {
    pub path: Setting<Vec<u8>>,
    pub link: Setting<Vec<u8>>,
    /// That of the two names.
    pub charset: Setting<Charset>,
    pub size: Setting<u64>,
    pub modified: Setting<Time>,
    pub user: Setting<u64>,
    pub group: Setting<u64>,
    pub user_name: Setting<()>,
    pub group_name: Setting<()>,
    pub comment: Setting<()>,
    pub has_attributes: bool,
    pub sparse: Sparse,
    /// The file whose rest is the next entry, in a later volume of GNU's.
    pub continued: Option<Vec<u8>>,
}

/// tar(5), "GNU tar pax archives".
#[derive(Default)]
pub struct Sparse {
    /// The header has a made-up one, so that other programs do not pass off the stored bytes as the file.
    pub name: Option<Vec<u8>>,
    pub size: Option<u64>,
    /// In version 0 the records hold the extents. In version 1 the content begins with them.
    pub version: u64,
    pub extents: Vec<Extent>,
}

impl Values {
    /// Takes in the records of one header. Of two for one keyword, the later counts.
    pub fn read(&mut self, mut data: &[u8]) -> Result<()> {
        while let Some(record) = next_record(&mut data)? {
            self.set(record.keyword, record.value)?;
        }
        Ok(())
    }

    /// Like [`Self::read`], but without a map of holes, which can only describe one file.
    pub fn read_global(&mut self, data: &[u8]) -> Result<()> {
        let outcome = self.read(data);
        self.sparse = Sparse::default();
        outcome
    }

    fn set(&mut self, keyword: &[u8], value: &[u8]) -> Result<()> {
        let bytes = |value: &[u8]| Some(value.to_vec());
        let id = |value: &[u8]| decimal(value).ok();
        let present = |_: &[u8]| Some(());
        let charset = |value: &[u8]| Some(if value.ends_with(b"UTF-8") { Charset::Utf8 } else { Charset::Unknown });
        match keyword {
            keyword::PATH => self.path = Setting::of(value, bytes),
            keyword::LINK => self.link = Setting::of(value, bytes),
            keyword::CHARSET => self.charset = Setting::of(value, charset),
            keyword::SIZE if value.is_empty() => self.size = Setting::Cancelled,
            keyword::SIZE => self.size = Setting::Set(decimal(value)?),
            keyword::MODIFIED => self.modified = Setting::of(value, time),
            keyword::USER => self.user = Setting::of(value, id),
            keyword::GROUP => self.group = Setting::of(value, id),
            keyword::USER_NAME => self.user_name = Setting::of(value, present),
            keyword::GROUP_NAME => self.group_name = Setting::of(value, present),
            b"comment" | b"GNU.volume.label" => self.comment = Setting::of(value, present),
            _ if ATTRIBUTES.iter().any(|start| keyword.starts_with(start)) => self.has_attributes = true,
            _ if value.is_empty() => {}
            b"GNU.volume.filename" => self.continued = bytes(value),
            _ => self.sparse.set(keyword, value)?,
        }
        Ok(())
    }
}

impl Sparse {
    fn set(&mut self, keyword: &[u8], value: &[u8]) -> Result<()> {
        match keyword {
            keyword::SPARSE_NAME => self.name = Some(value.to_vec()),
            b"GNU.sparse.size" | b"GNU.sparse.realsize" => self.size = Some(decimal(value)?),
            b"GNU.sparse.major" => self.version = decimal(value)?,
            // Version 0.0 repeats these two.
            b"GNU.sparse.offset" => self.extents.push(Extent { offset: decimal(value)?, len: 0 }),
            b"GNU.sparse.numbytes" => self.extents.last_mut().ok_or(Damage::Header)?.len = decimal(value)?,
            // Version 0.1.
            b"GNU.sparse.map" => {
                let numbers = value.split(|byte| *byte == b',').map(decimal).collect::<Result<Vec<_>>>()?;
                self.extents = Extent::from_pairs(&numbers)?;
            }
            _ => {}
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_counts_its_own_length_also_where_that_gains_a_digit() {
        for len in 0..1100 {
            let value = vec![b'\n'; len];
            let written = record(b"k", &value);
            let mut rest = &written[..];
            assert_eq!(next_record(&mut rest).unwrap().unwrap().value, value);
            assert!(rest.is_empty());
        }
    }
}
