//! Follows the headers of a file from its start to its end, and accounts for every byte on the way.

use std::io::{BufRead, BufReader};

use super::header::{self, Header, TRAILER, add_to_sum};
use super::links;
use super::member::{Content, Member};
use crate::disk::Input;
use crate::model::coverage::{Anomaly, Integrity};
use crate::model::entry::Kind;
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::model::subject::Subject;
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

/// Up to here, a name past the limit for paths fails only its own entry.
const LONGEST_NAME: u64 = 64 << 10;

pub struct Scan {
    pub members: Vec<Member>,
    pub anomalies: Vec<Anomaly>,
    pub integrity: Integrity,
    /// Why the scan stopped before a trailer.
    pub damage: Option<Error>,
}

impl Scan {
    /// Archives that were joined, as in a Linux initramfs, are read as one.
    pub fn of(input: &Input, control: &Control) -> Result<Self> {
        let mut scanner = Scanner {
            input,
            control,
            position: 0,
            members: Vec::new(),
            name_bytes: 0,
            foreign_bytes: 0,
            integrity: Integrity::Checked,
        };
        let mut anomalies = Vec::new();
        let mut damage = None;
        let mut starts = Vec::new();
        loop {
            starts.push(scanner.members.len());
            if let Err(error) = scanner.read_to_trailer() {
                damage = Some(scanner.place(error)?);
                break;
            }
            let rest = scanner.pass_zeros()?;
            if !header::begins_entry(&rest) {
                // An initramfs usually goes on with a compressed archive, which is most of it.
                if crate::codec::by_mark(&rest).is_some() {
                    damage = Some(Cause::Unsupported(Feature::CompressedSequel).into());
                } else if !rest.is_empty() {
                    anomalies.push(Anomaly::BytesAfter);
                }
                break;
            }
        }
        let Scanner { mut members, foreign_bytes, integrity, .. } = scanner;
        if foreign_bytes > 0 {
            anomalies.push(Anomaly::BytesBetween(foreign_bytes));
        }
        let ending = if damage.is_some() { links::Ending::BrokenOff } else { links::Ending::Trailer };
        links::resolve(&mut members, &starts, ending, input, control)?;
        Ok(Self { members, anomalies, integrity, damage })
    }
}

struct Scanner<'a> {
    input: &'a Input,
    control: &'a Control,
    /// Of the next header.
    position: u64,
    members: Vec<Member>,
    name_bytes: usize,
    /// Content that belongs to no file.
    foreign_bytes: u64,
    integrity: Integrity,
}

impl Scanner<'_> {
    fn read_to_trailer(&mut self) -> Result<()> {
        loop {
            let header = Header::parse(&self.input.bytes(self.position, header::LONGEST, self.control)?)?;
            let path = self.read_name(&header)?;
            let start = self.position + header.content_start;
            let is_cut = header.size > 0 && start + header.size > self.input.len();
            let content = Content { start, len: header.size, sum: header.sum, is_cut };
            self.position += header.end;
            if header.sum.is_none() {
                self.integrity = Integrity::Unchecked;
            }
            // A file that merely has this name has content.
            if path == TRAILER && header.size == 0 {
                return Ok(());
            }
            self.add(header, path, content)?;
        }
    }

    fn read_name(&self, header: &Header) -> Result<Vec<u8>> {
        let start = self.position + header.name_start;
        if start + header.name_len > self.input.len() {
            return Err(Damage::CutShort.into());
        }
        if header.name_len > LONGEST_NAME {
            return Err(Damage::Header.into());
        }
        let stored = self.input.bytes(start, header.name_len as usize, self.control)?;
        Ok(header::name(&stored).ok_or(Damage::Header)?.into())
    }

    fn add(&mut self, header: Header, path: Vec<u8>, mut content: Content) -> Result<()> {
        let kind = header.kind();
        let mut link = None;
        match kind {
            Some(Kind::File) => {}
            Some(Kind::Symlink) => link = self.take_target(&mut content)?,
            _ => {
                if content.len > 0 || kind.is_none() {
                    self.foreign_bytes += content.len;
                    self.integrity = Integrity::Unchecked;
                }
                content = Content::default();
            }
        }
        let Some(kind) = kind else { return Ok(()) };
        self.name_bytes += path.len() + link.as_ref().map_or(0, Vec::len);
        if self.name_bytes > limits::NAME_BYTES {
            return Err(Limit::NameBytes.into());
        }
        if self.members.len() >= limits::ENTRIES {
            return Err(Limit::Entries.into());
        }
        self.members.push(Member { header, kind, path, link, content });
        Ok(())
    }

    /// A symlink's content is its target. If anything is wrong with it, it stays content, for a reading to report.
    fn take_target(&mut self, content: &mut Content) -> Result<Option<Vec<u8>>> {
        // GNU cpio adds up only ordinary files.
        if content.sum == Some(0) {
            content.sum = None;
            self.integrity = Integrity::Unchecked;
        }
        if content.is_cut || content.len > limits::PATH_BYTES as u64 {
            return Ok(None);
        }
        let target = self.input.bytes(content.start, content.len as usize, self.control)?;
        if content.sum.is_some_and(|sum| sum != add_to_sum(0, &target)) {
            return Ok(None);
        }
        *content = Content::default();
        Ok(Some(target))
    }

    /// Writers fill their last block with zeros. Gives the first bytes after those.
    fn pass_zeros(&mut self) -> Result<Vec<u8>> {
        let rest = self.input.reader(self.position.min(self.input.len())..self.input.len(), self.control);
        let mut rest = BufReader::new(rest);
        while let zeros @ 1.. = rest.fill_buf()?.iter().take_while(|byte| **byte == 0).count() {
            rest.consume(zeros);
            self.position += zeros as u64;
        }
        self.input.bytes(self.position, header::LONGEST + limits::PATH_BYTES + 1, self.control)
    }

    /// Says where damage lies. Fails with any other error, and if there is nothing to save.
    fn place(&self, error: Error) -> Result<Error> {
        match (&error.cause, self.members.last()) {
            (Cause::Damaged(Damage::Header), Some(last)) => {
                Ok(error.about(Subject::EntryAfter(String::from_utf8_lossy(&last.path).into())))
            }
            (Cause::Damaged(_), Some(_)) => Ok(error),
            _ => Err(error),
        }
    }
}
