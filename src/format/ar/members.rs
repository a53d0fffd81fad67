//! Follows the headers of an ar, and gives each member its full name. Quoted headings are those of FreeBSD's ar(5).

use std::ops::Range;

use crate::disk::Input;
use crate::model::entry::{Owner, Time};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::model::subject::Subject;
use crate::runtime::progress::Control;

pub const MAGIC: &[u8] = b"!<arch>\n";

// "Archive Headers". Each field is text, filled with spaces.
const NAME: Range<usize> = 0..16;
const MODIFIED: Range<usize> = 16..28;
const USER: Range<usize> = 28..34;
const GROUP: Range<usize> = 34..40;
const MODE: Range<usize> = 40..48;
const SIZE: Range<usize> = 48..58;
const HEADER_LEN: usize = 60;
const HEADER_END: &[u8] = b"`\n";

/// Up to here, a name past the limit for paths fails only its own entry.
const LONGEST_NAME: usize = 64 << 10;

pub struct Member {
    pub name: Vec<u8>,
    pub modified: Option<Time>,
    pub mode: Option<u32>,
    pub owner: Owner,
    /// It ends past the end of a file that was cut short.
    pub content: Range<u64>,
}

pub struct Members {
    /// Without the tables of symbols and of names.
    pub list: Vec<Member>,
    /// Why the headers could not be followed to the end of the file.
    pub damage: Option<Error>,
}

impl Members {
    pub fn of(input: &Input, control: &Control) -> Result<Self> {
        let position = MAGIC.len() as u64;
        let mut scanner = Scanner { input, control, position, long_names: 0..0, list: Vec::new(), name_bytes: 0 };
        let Err(error) = scanner.read_all() else { return Ok(Self { list: scanner.list, damage: None }) };
        let damage = match (&error.cause, scanner.list.last()) {
            (Cause::Damaged(Damage::Header), Some(last)) => {
                error.about(Subject::EntryAfter(String::from_utf8_lossy(&last.name).into()))
            }
            (Cause::Damaged(_), Some(_)) => error,
            _ => return Err(error),
        };
        Ok(Self { list: scanner.list, damage: Some(damage) })
    }
}

struct Scanner<'a> {
    input: &'a Input,
    control: &'a Control,
    /// Of the next header.
    position: u64,
    /// Where the table of long names lies.
    long_names: Range<u64>,
    list: Vec<Member>,
    name_bytes: usize,
}

impl Scanner<'_> {
    fn read_all(&mut self) -> Result<()> {
        while self.position < self.input.len() {
            let mut header = [0; HEADER_LEN];
            self.input.read_exact_at(&mut header, self.position, self.control)?;
            let size = number(&header[SIZE], 10).filter(|_| header.ends_with(HEADER_END)).ok_or(Damage::Header)?;
            let start = self.position + HEADER_LEN as u64;
            let end = start + size;
            self.add(&header, start..end)?;
            if end > self.input.len() {
                return Err(Damage::CutShort.into());
            }
            // Headers lie at even offsets. Some writers leave out the padding after the last member.
            self.position = end.next_multiple_of(2);
        }
        Ok(())
    }

    fn add(&mut self, header: &[u8], mut content: Range<u64>) -> Result<()> {
        // "Representing File Names".
        let name = match header[NAME].trim_ascii_end() {
            b"//" | b"ARFILENAMES/" => {
                self.long_names = content;
                return Ok(());
            }
            // The tables of symbols. Microsoft's PE format has further ones, such as `/<ECSYMBOLS>/`.
            b"/" | b"/SYM64/" | [b'/', b'<', .., b'>', b'/'] => return Ok(()),
            [b'/', offset @ ..] => self.name_in_table(number(offset, 10).ok_or(Damage::Header)?)?,
            [b'#', b'1', b'/', len @ ..] if !len.is_empty() => {
                self.take_leading_name(number(len, 10).ok_or(Damage::Header)?, &mut content)?
            }
            name => name.strip_suffix(b"/").unwrap_or(name).to_vec(),
        };
        if matches!(&name[..], b"__.SYMDEF" | b"__.SYMDEF SORTED" | b"__.SYMDEF_64" | b"__.SYMDEF_64 SORTED") {
            return Ok(());
        }
        self.name_bytes += name.len();
        if self.name_bytes > limits::NAME_BYTES {
            return Err(Limit::NameBytes.into());
        }
        if self.list.len() >= limits::ENTRIES {
            return Err(Limit::Entries.into());
        }
        // A writer that makes the same bytes each time stores zeros, and Microsoft's leaves fields blank.
        let stated = |field: Range<usize>, radix| number(&header[field], radix).filter(|number| *number != 0);
        let id = |field| stated(field, 10).unwrap_or(0) as u32;
        self.list.push(Member {
            name,
            modified: stated(MODIFIED, 10).map(|seconds| Time(seconds as i64)),
            mode: stated(MODE, 8).map(|mode| mode as u32),
            owner: Owner { user: id(USER), group: id(GROUP) },
            content,
        });
        Ok(())
    }

    /// GNU ends each name with a slash and a line feed, and Microsoft with a zero.
    fn name_in_table(&self, offset: u64) -> Result<Vec<u8>> {
        const USUAL_NAME: usize = 256;
        let start = self.long_names.start + offset;
        let left = self.long_names.end.checked_sub(start).filter(|left| *left > 0).ok_or(Damage::Header)?;
        for len in [USUAL_NAME, LONGEST_NAME] {
            let bytes = self.input.bytes(start, left.min(len as u64) as usize, self.control)?;
            if let Some(end) = memchr::memchr2(b'\n', 0, &bytes) {
                let name = &bytes[..end];
                return Ok(name.strip_suffix(b"/").unwrap_or(name).to_vec());
            }
        }
        Err(Damage::Header.into())
    }

    /// BSD puts a long name before the content, and may add zeros to align that.
    fn take_leading_name(&self, len: u64, content: &mut Range<u64>) -> Result<Vec<u8>> {
        if len > content.end - content.start || len > LONGEST_NAME as u64 {
            return Err(Damage::Header.into());
        }
        let mut name = vec![0; len as usize];
        self.input.read_exact_at(&mut name, content.start, self.control)?;
        content.start += len;
        name.truncate(memchr::memchr(0, &name).unwrap_or(name.len()));
        Ok(name)
    }
}

fn number(field: &[u8], radix: u32) -> Option<u64> {
    u64::from_str_radix(str::from_utf8(field.trim_ascii()).ok()?, radix).ok()
}
