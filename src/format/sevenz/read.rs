//! Reads a 7z block by block, so that a solid block is decoded once however many of its files are wanted.

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use super::attributes::{REPARSE_MOST, as_windows_link, may_be_windows_link};
use super::decode::{next_stream, skip};
use super::{SevenZ, utf16};
use crate::codec::pipe::{Inlet, pipe};
use crate::codec::{Lookahead, read_buffered};
use crate::format::reader::{Failing, Reader};
use crate::format::{Editor, Key, ReadRequest};
use crate::model::coverage::{Coverage, Integrity};
use crate::model::entry::Entry;
use crate::model::error::{Cause, Damage, Error, Result, catch_panic};
use crate::runtime::parallel;
use crate::runtime::progress::Control;
use crate::runtime::task::{Password, Task};

/// Blocks that are decoded at once. Each may need gigabytes.
const BLOCKS_AT_ONCE: usize = 4;
/// A block with more content than this is decoded on a thread of its own, ahead of the visitor.
const DECODED_AHEAD: u64 = 1 << 20;
/// What a wrong password yields does not get through this much of a decompressor.
const ENOUGH_TO_TRUST: u64 = 4 << 20;
/// The most that is decoded to tell Windows' links from files for a listing. Others are told when they are read.
const DECODED_FOR_LINKS: u64 = 64 << 20;

fn is_damage(error: &Error) -> bool {
    matches!(error.cause, Cause::Damaged(_))
}

impl Reader for SevenZ {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        let wanted: Vec<_> =
            self.entries.iter().enumerate().map(|(index, entry)| (request.wanted)(index, entry)).collect();
        for (index, entry) in self.entries.iter().enumerate() {
            if wanted[index] && self.file(index).stream().is_none() {
                (request.visit)(index, entry, &mut io::empty())?;
            }
        }
        let blocks = self.blocks_with(&|entry| wanted[entry]);
        let is_only_lock = self.header.blocks.iter().filter(|block| block.is_encrypted()).count() == 1;
        let read_block = |block: &usize| {
            let is_key_known = is_only_lock || self.has_hidden_names() || !self.header.blocks[*block].is_encrypted();
            BlockReading { archive: self, block: *block, wanted: &wanted, request, is_key_known }.run()
        };
        parallel::for_each(request.threads.min(BLOCKS_AT_ONCE), &blocks, || read_block)?;
        Ok(Coverage { integrity: self.integrity(&|entry| wanted[entry]), anomalies: self.anomalies() })
    }

    fn editor(&self) -> Option<&dyn Editor> {
        Some(self)
    }

    fn key(&self, password: &Password) -> Key {
        Key::new(utf16(password.text()))
    }

    fn unlock(&self, password: &Password, wanted: &dyn Fn(usize, &Entry) -> bool, task: &Task) -> Result<Key> {
        let key = self.key(password);
        let mut blocks =
            self.blocks_with(&|entry| self.entries[entry].encrypted && wanted(entry, &self.entries[entry]));
        blocks.sort_by_key(|block| self.stream(self.members[*block][0]).len);
        let mut is_refused = false;
        for block in blocks {
            match self.opens(block, &key, &task.control) {
                Ok(true) => return Ok(key),
                Ok(false) => is_refused = true,
                // It says nothing about the password. Its entries will fail with this cause.
                Err(error) if matches!(error.cause, Cause::Unsupported(_) | Cause::Limit(_)) => {}
                Err(error) => return Err(error),
            }
        }
        if is_refused { Err(Cause::WrongPassword.into()) } else { Ok(key) }
    }
}

impl SevenZ {
    fn blocks_with(&self, wanted: &dyn Fn(usize) -> bool) -> Vec<usize> {
        (0..self.members.len()).filter(|block| self.members[*block].iter().any(|entry| wanted(*entry))).collect()
    }

    fn lacks_checksum(&self, entry: usize) -> bool {
        let stream = self.stream(entry);
        stream.crc.is_none() && stream.len > 0
    }

    /// "SubStreams Info" and "Coders Info" may each leave out their checksums.
    pub(super) fn integrity_of(&self, block: usize, entry: usize) -> Integrity {
        let is_unchecked = self.lacks_checksum(entry) && self.header.blocks[block].crc.is_none();
        if is_unchecked { Integrity::Unchecked } else { Integrity::Checked }
    }

    pub(super) fn integrity(&self, wanted: &dyn Fn(usize) -> bool) -> Integrity {
        let mut integrity = Integrity::Checked;
        for (block, members) in self.members.iter().enumerate() {
            for entry in members.iter().filter(|entry| wanted(**entry)) {
                integrity = integrity.and(self.integrity_of(block, *entry));
            }
        }
        integrity
    }

    /// Holds a block to its own checksum, if some of its files have none. This comes first, at the cost of decoding
    /// twice, because each file must know at its own end whether it is sound.
    pub(super) fn check_whole(&self, number: usize, key: Option<&Key>, control: &Control) -> Result<()> {
        let block = &self.header.blocks[number];
        if block.crc.is_none() || !self.members[number].iter().any(|entry| self.lacks_checksum(*entry)) {
            return Ok(());
        }
        skip(&mut self.blocks.decode_whole(block, key, control)?, u64::MAX, control)
    }

    /// Whether a key opens a block. 7z has no check for a password: a wrong one just yields nonsense.
    pub(super) fn opens(&self, number: usize, key: &Key, control: &Control) -> Result<bool> {
        let block = &self.header.blocks[number];
        // Stored nonsense shows only in a checksum.
        let enough = if block.compressor().is_some() { ENOUGH_TO_TRUST } else { u64::MAX };
        let try_key = || {
            self.check_whole(number, Some(key), control)?;
            let mut decoded = self.blocks.decode(block, Some(key), control)?;
            let mut tried = 0;
            for stream in self.members[number].iter().map(|entry| self.stream(*entry)).filter(|stream| stream.len > 0) {
                match skip(&mut next_stream(&mut decoded, stream), enough, control) {
                    // This file may be damaged, and the next one sound.
                    Err(error) if error.cause == Cause::Damaged(Damage::Checksum) && tried < ENOUGH_TO_TRUST => {
                        tried += stream.len;
                    }
                    outcome => return outcome.map(|()| true),
                }
            }
            Ok(tried == 0)
        };
        try_key().or_else(|error| if is_damage(&error) { Ok(false) } else { Err(error) })
    }

    /// Lists the reparse points that are links as symlinks. One that cannot be read now stays a file in the listing.
    pub(super) fn find_windows_links(&mut self, key: Option<&Key>, control: &Control) -> Result<()> {
        let mut links = Vec::new();
        let mut allowance = DECODED_FOR_LINKS;
        for number in self.blocks_with(&|entry| may_be_windows_link(self.file(entry))) {
            let members = &self.members[number];
            let last = members.iter().rposition(|entry| may_be_windows_link(self.file(*entry))).unwrap_or(0);
            let mut look = || {
                let mut decoded = self.blocks.decode(&self.header.blocks[number], key, control)?;
                for entry in &members[..=last] {
                    let Some(left) = allowance.checked_sub(self.stream(*entry).len) else { break };
                    allowance = left;
                    let mut content = next_stream(&mut decoded, self.stream(*entry));
                    let link = self.windows_link(*entry, &mut content);
                    skip(&mut content, u64::MAX, control)?;
                    links.extend(link.map(|link| (*entry, link)));
                }
                Ok::<_, Error>(())
            };
            // Reading the entry will report any other failure.
            look().or_else(
                |error| if matches!(error.cause, Cause::Read(_)) { Err(error) } else { control.checkpoint() },
            )?;
        }
        for (entry, link) in links {
            Arc::make_mut(&mut self.entries)[entry] = link;
        }
        Ok(())
    }

    fn windows_link(&self, entry: usize, content: &mut Lookahead<impl Read>) -> Option<Entry> {
        if !may_be_windows_link(self.file(entry)) {
            return None;
        }
        let len = REPARSE_MOST.min(self.stream(entry).len as usize);
        as_windows_link(&self.entries[entry], content.peek(len))
    }
}

/// The part of a reading that concerns one block.
struct BlockReading<'a> {
    archive: &'a SevenZ,
    block: usize,
    wanted: &'a [bool],
    request: &'a ReadRequest<'a>,
    /// False while the block may have another password than the one that opened the archive.
    is_key_known: bool,
}

impl BlockReading<'_> {
    fn run(mut self) -> Result<()> {
        let SevenZ { blocks, header, members, .. } = self.archive;
        let members = &members[self.block];
        let block = &header.blocks[self.block];
        let key = self.request.key;
        let control = &self.request.task.control;
        if let Err(error) = self.archive.check_whole(self.block, key, control) {
            return self.fail(members, error);
        }
        if block.unpacked() <= DECODED_AHEAD || block.compressor().is_none() {
            return match blocks.decode(block, key, control) {
                Ok(mut decoded) => self.visit_members(&mut decoded),
                Err(error) => self.fail(members, error),
            };
        }
        // Not every decoder can move to another thread, so it is built there.
        let (inlet, mut decoded) = pipe();
        std::thread::scope(|scope| {
            scope.spawn(move || inlet.close(catch_panic(|| pump(&mut blocks.decode(block, key, control)?, &inlet))));
            let visited = self.visit_members(&mut decoded);
            drop(decoded);
            visited
        })
    }

    fn visit_members(&mut self, decoded: &mut dyn Read) -> Result<()> {
        let archive = self.archive;
        let members = &archive.members[self.block];
        let needed = members.iter().rposition(|entry| self.wanted[*entry]).map_or(0, |last| last + 1);
        let is_compressed = archive.header.blocks[self.block].compressor().is_some();
        for (place, &entry) in members[..needed].iter().enumerate() {
            let stream = archive.stream(entry);
            let mut content = next_stream(&mut *decoded, stream);
            if self.wanted[entry] {
                let link = archive.windows_link(entry, &mut content);
                let doubted = if is_compressed { ENOUGH_TO_TRUST } else { u64::MAX };
                let mut content = Doubted { content: &mut content, left: if self.is_key_known { 0 } else { doubted } };
                (self.request.visit)(entry, link.as_ref().unwrap_or(&archive.entries[entry]), &mut content)?;
            }
            if place + 1 == needed {
                break;
            }
            match skip(&mut content, u64::MAX, &self.request.task.control) {
                Ok(()) => self.is_key_known |= stream.len > 0,
                // The decoder is still in step, and the next file may be sound.
                Err(error) if error.cause == Cause::Damaged(Damage::Checksum) => {}
                Err(error) if is_damage(&error) => return self.fail(&members[place + 1..], Damage::Earlier.into()),
                Err(error) => return self.fail(&members[place + 1..], error),
            }
        }
        Ok(())
    }

    fn fail(&self, entries: &[usize], error: Error) -> Result<()> {
        let error = if self.is_key_known { error } else { doubt_key(error) };
        for &entry in entries.iter().filter(|entry| self.wanted[**entry]) {
            (self.request.visit)(entry, &self.archive.entries[entry], &mut Failing(error.clone()))?;
        }
        Ok(())
    }
}

fn pump(source: &mut dyn Read, inlet: &Inlet) -> Result<()> {
    let mut buffer = vec![0; 256 << 10];
    loop {
        match source.read(&mut buffer)? {
            0 => return Ok(()),
            read => inlet.write(&buffer[..read])?,
        }
    }
}

fn doubt_key(error: Error) -> Error {
    if is_damage(&error) { Cause::OtherPassword.into() } else { error }
}

/// Content in whose first bytes damage may only mean another password, so that what came out is not worth keeping.
struct Doubted<'a> {
    content: &'a mut dyn BufRead,
    left: u64,
}

impl BufRead for Doubted<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let is_doubted = self.left > 0;
        self.content.fill_buf().map_err(|error| if is_doubted { doubt_key(error.into()).into() } else { error })
    }

    fn consume(&mut self, len: usize) {
        self.left = self.left.saturating_sub(len as u64);
        self.content.consume(len);
    }
}

impl Read for Doubted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
