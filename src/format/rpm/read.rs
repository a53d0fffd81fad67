//! Goes through the payload's cpio, and hands its content to a visitor as the header's entries.

use std::io::{self, BufRead, Read};

use super::files::{self, Files, Inode};
use super::payload::{Payload, Rest};
use crate::codec::pipe::{Pipe, read_ahead};
use crate::codec::{drain, read_buffered};
use crate::format::cpio;
use crate::format::digest::Digested;
use crate::format::reader::{Failing, ReadRequest, Reader};
use crate::model::coverage::{Anomaly, Coverage, Integrity, Purpose};
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Damage, Error, Result};

/// The header, with its scripts, is never extracted.
pub const ANOMALY: Anomaly = Anomaly::MoreThanFiles(Purpose::Installing);

/// "Payload": in version 6, and where a file has 4 GiB or more, a record is this mark and the file's number in the
/// header, in eight hexadecimal digits.
pub const STRIPPED_MAGIC: &[u8] = b"07070X";
const NUMBER_DIGITS: usize = 8;
const STRIPPED_LEN: usize = 16;
/// Of records and content, in either form.
pub const ALIGNMENT: u64 = 4;
const LONGEST_NAME: u64 = 64 << 10;
/// The digest of a larger file is taken on a thread of its own, while the visitor writes.
const WORTH_A_THREAD: u64 = 4 << 20;

pub struct Rpm {
    pub files: Files,
    pub payload: Payload,
}

impl Rpm {
    pub fn integrity(&self) -> Integrity {
        let is_checked = self.payload.seal.is_some() || self.has_digests(|_| true);
        if is_checked { Integrity::Checked } else { Integrity::Unchecked }
    }

    fn regular_files(&self) -> impl Iterator<Item = &Inode> {
        self.files.inodes.iter().filter(|inode| self.files.entries[inode.entries.start].kind == Kind::File)
    }

    /// Whether each of these entries that has content has a digest of it.
    fn has_digests(&self, is_meant: impl Fn(usize) -> bool) -> bool {
        let mut files = self.regular_files().filter(|inode| is_meant(inode.entries.start));
        files.all(|inode| inode.digest.is_some() || inode.stored_len == 0)
    }
}

impl Reader for Rpm {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        let entries = self.files.entries.iter().enumerate();
        let awaited: Vec<_> = entries.map(|(index, entry)| (request.wanted)(index, entry)).collect();
        // A few files need not wait for the digest of the whole payload, if they have their own.
        let is_selection = self.regular_files().any(|inode| !awaited[inode.entries.start]);
        let files_vouch = self.has_digests(|index| awaited[index]);
        let rest = if is_selection && files_vouch { Rest::Leave } else { Rest::Check };
        let mut reading = Reading::new(&self.files, request, awaited);
        let outcome = self.payload.read(request.task, |cpio| {
            reading.follow(cpio, rest)?;
            // The payload's digest would only tell again what that of a file has told, and cost the sound files.
            Ok(if reading.has_digest_failed && files_vouch { Rest::Leave } else { rest })
        });
        let integrity = match outcome {
            Ok(()) if reading.left == 0 => self.integrity(),
            // The header lists files that the payload does not have.
            Ok(()) => reading.fail_the_rest(Damage::Index)?,
            Err(Error { cause: Cause::Damaged(damage), .. }) if reading.left > 0 && !reading.has_visitor_failed => {
                reading.fail_the_rest(damage)?
            }
            Err(error) => return Err(error),
        };
        Ok(Coverage { integrity, anomalies: vec![ANOMALY] })
    }
}

/// What comes before some content in the cpio.
struct Record {
    /// `None` for what is no entry.
    inode: Option<usize>,
    len: u64,
}

struct Reading<'a> {
    files: &'a Files,
    request: &'a ReadRequest<'a>,
    /// For each entry, whether it is wanted and has not been visited yet.
    awaited: Vec<bool>,
    /// How many are.
    left: usize,
    /// For each entry, whether its content has been met.
    has_come: Vec<bool>,
    has_digest_failed: bool,
    has_visitor_failed: bool,
}

impl<'a> Reading<'a> {
    fn new(files: &'a Files, request: &'a ReadRequest<'a>, awaited: Vec<bool>) -> Self {
        let left = awaited.iter().filter(|is_awaited| **is_awaited).count();
        let has_come = vec![false; awaited.len()];
        Self { files, request, awaited, left, has_come, has_digest_failed: false, has_visitor_failed: false }
    }

    fn follow(&mut self, cpio: &mut Pipe, rest: Rest) -> Result<()> {
        loop {
            self.request.task.control.checkpoint()?;
            let Some(Record { inode, len }) = self.read_record(cpio)? else { break };
            let mut content = Exactly { source: &mut *cpio, left: len };
            if let Some(inode) = inode {
                self.offer(&self.files.inodes[inode], &mut content)?;
            }
            if self.left == 0 && rest == Rest::Leave {
                break;
            }
            while content.left > 0 {
                self.request.task.control.checkpoint()?;
                let len = content.fill_buf()?.len();
                content.consume(len);
            }
            drain(&mut Exactly { source: &mut *cpio, left: len.wrapping_neg() % ALIGNMENT })?;
        }
        Ok(())
    }

    /// `None` at the trailer.
    fn read_record(&self, cpio: &mut Pipe) -> Result<Option<Record>> {
        let mut bytes = vec![0; STRIPPED_LEN];
        cpio.read_exact(&mut bytes)?;
        if let Some(digits) = bytes.strip_prefix(STRIPPED_MAGIC) {
            return Ok(Some(self.stripped_record(&digits[..NUMBER_DIGITS]).ok_or(Damage::Header)?));
        }
        bytes.resize(cpio::header::LONGEST, 0);
        cpio.read_exact(&mut bytes[STRIPPED_LEN..])?;
        let header = cpio::header::Header::parse(&bytes)?;
        if header.name_start != bytes.len() as u64 || header.name_len > LONGEST_NAME {
            return Err(Damage::Header.into());
        }
        let mut stored = vec![0; (header.content_start - header.name_start) as usize];
        cpio.read_exact(&mut stored)?;
        let path = cpio::header::name(&stored[..header.name_len as usize]).ok_or(Damage::Header)?;
        if path == cpio::header::TRAILER && header.size == 0 {
            return Ok(None);
        }
        // As in rpm, a file that the header does not know ends the reading.
        let number = self.files.numbers.get(files::relative(path)).ok_or(Damage::Index)?;
        Ok(Some(Record { inode: self.files.inode_of[*number], len: header.size }))
    }

    fn stripped_record(&self, digits: &[u8]) -> Option<Record> {
        let number = usize::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?;
        let place = (*self.files.inode_of.get(number)?)?;
        let inode = &self.files.inodes[place];
        Some(Record { inode: Some(place), len: if number == inode.last_number { inode.stored_len } else { 0 } })
    }

    /// Visits all the names of a file, unless its content is still to come under another of them.
    fn offer(&mut self, inode: &Inode, content: &mut Exactly) -> Result<()> {
        let first = inode.entries.start;
        if self.files.entries[first].kind != Kind::File {
            return self.visit(first, &mut io::empty());
        }
        if content.left != inode.stored_len || std::mem::replace(&mut self.has_come[first], true) {
            return Ok(());
        }
        let mut content = Digested::new(content, inode.digest.as_ref());
        if self.awaited[first] && inode.stored_len > WORTH_A_THREAD && self.request.threads > 1 {
            read_ahead(&mut content, |content| self.visit(first, content))?;
        } else {
            self.visit(first, &mut content)?;
        }
        self.has_digest_failed |= content.has_failed();
        inode.entries.clone().skip(1).try_for_each(|link| self.visit(link, &mut io::empty()))
    }

    fn visit(&mut self, index: usize, content: &mut dyn BufRead) -> Result<()> {
        if !std::mem::take(&mut self.awaited[index]) {
            return Ok(());
        }
        self.left -= 1;
        let outcome = (self.request.visit)(index, &self.files.entries[index], content);
        self.has_visitor_failed = outcome.is_err();
        outcome
    }

    /// Tells the damage through the files that it has cost, so that links to the others are still made.
    fn fail_the_rest(&mut self, damage: Damage) -> Result<Integrity> {
        let is_awaited_file = |(entry, is_awaited): (&Entry, &bool)| entry.kind == Kind::File && *is_awaited;
        if !self.files.entries.iter().zip(&self.awaited).any(is_awaited_file) {
            return Err(damage.into());
        }
        for index in 0..self.awaited.len() {
            match self.files.entries[index].kind {
                Kind::File => self.visit(index, &mut Failing(damage.into()))?,
                _ => self.visit(index, &mut io::empty())?,
            }
        }
        Ok(Integrity::Unchecked)
    }
}

/// The next bytes of the cpio, which must all be there.
struct Exactly<'a> {
    source: &'a mut Pipe,
    left: u64,
}

impl BufRead for Exactly<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.left == 0 {
            return Ok(&[]);
        }
        match self.source.fill_buf()? {
            [] => Err(Damage::CutShort.into()),
            bytes => Ok(&bytes[..self.left.min(bytes.len() as u64) as usize]),
        }
    }

    fn consume(&mut self, len: usize) {
        self.left -= len as u64;
        self.source.consume(len);
    }
}

impl Read for Exactly<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
