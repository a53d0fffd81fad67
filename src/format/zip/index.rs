//! Reads the central directory, and judges whether it can be trusted.

use std::io::BufRead;
use std::ops::Range;

use super::end::End;
use super::header::{AesField, CENTRAL, HAS_DESCRIPTOR, Header, LOCAL, LOCAL_LEN, SIGNATURE_LEN, UNICODE_PATH_FIELD};
use crate::disk::Input;
use crate::model::entry::Entry;
use crate::model::error::{Cause, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

const FOUR_GIB: u64 = 1 << 32;

/// Enough of a name to tell whether the local header has the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NamePrint {
    pub len: u16,
    hash: u32,
    is_ascii: bool,
}

impl NamePrint {
    pub fn of(name: &[u8]) -> Self {
        let bytes = name.iter().map(|byte| if *byte == b'\\' { b'/' } else { *byte });
        let hash = bytes.fold(0u32, |hash, byte| hash.wrapping_mul(257).wrapping_add(byte.into()));
        Self { len: name.len() as u16, hash, is_ascii: name.is_ascii() }
    }

    /// Some writers use different encodings in the two headers, which is no damage.
    pub fn contradicts(self, other: Self) -> bool {
        self.len == other.len && self.hash != other.hash && (self.is_ascii || other.is_ascii)
    }
}

/// What reading an entry needs beyond the [`Entry`].
#[derive(Clone, Copy)]
pub struct Record {
    /// Of the local header, in the whole input.
    pub offset: u64,
    /// Of the central header.
    pub central: u64,
    pub packed: u64,
    pub name: NamePrint,
    pub extra_len: u16,
    pub method: u16,
    pub flags: u16,
    pub time: u16,
    pub aes: Option<AesField>,
    pub wide: bool,
}

#[derive(Default)]
pub struct Index {
    pub entries: Vec<Entry>,
    pub records: Vec<Record>,
    pub directory: Directory,
}

/// How the index itself is stored.
#[derive(Default)]
pub struct Directory {
    /// Where the central headers lie. `None` if the entries were salvaged without them.
    pub extent: Option<Range<u64>>,
    /// The central headers that repeat an earlier one: where each lies, and the number of its entry.
    pub repeats: Vec<(u64, usize)>,
    /// What must be added to a stored offset, modulo 2⁶⁴, because they do not count from the start of the file.
    pub shift: u64,
    /// Offsets and sizes past 4 GiB were stored modulo 2³².
    pub has_wrapped: bool,
}

/// The numbers of the entries whose central header has a Unicode path field.
#[derive(Default)]
struct UnicodePaths {
    holders: Vec<usize>,
    /// The first whose field was written for another name.
    first_stale: Option<usize>,
}

impl UnicodePaths {
    fn add(&mut self, number: usize, header: &Header) {
        if header.field(UNICODE_PATH_FIELD).is_some() {
            self.holders.push(number);
            if header.unicode_path().is_none() {
                self.first_stale.get_or_insert(number);
            }
        }
    }
}

impl Index {
    pub fn push(&mut self, header: &Header, offset: u64, central: u64) -> Result<()> {
        if self.entries.len() >= limits::ENTRIES {
            return Err(Limit::Entries.into());
        }
        self.entries.push(header.to_entry());
        let &Header { packed, flags, time, wide, .. } = header;
        self.records.push(Record {
            offset,
            central,
            packed,
            name: NamePrint::of(&header.name),
            extra_len: header.extra.len() as u16,
            method: header.real_method(),
            flags,
            time,
            aes: header.aes(),
            wide,
        });
        Ok(())
    }

    /// `None` if the index is missing or wrong.
    pub fn read(input: &Input, end: &End, control: &Control) -> Result<Option<Self>> {
        let Some(start) = end.index_start(input, control)? else { return Ok(None) };
        if end.count > limits::ENTRIES as u64 && end.count <= end.index_len / 46 {
            return Err(Limit::Entries.into());
        }
        let disks: Vec<_> = input.parts().map(|part| part.start).collect();
        let disk_start = |disk: u32| if end.disk > 0 { disks.get(disk as usize).copied().unwrap_or(0) } else { 0 };
        let shift = start.wrapping_sub(disk_start(end.index_disk).wrapping_add(end.index_offset));
        // Without Zip64, older macOS stores sizes and offsets past 4 GiB modulo 2³².
        let wraps = !end.wide && shift > 0 && shift % FOUR_GIB == 0;
        let expected = end.count.min(input.len() / 46) as usize;
        let directory = Directory { shift: if wraps { 0 } else { shift }, has_wrapped: wraps, ..Directory::default() };
        let mut index = Self { directory, ..Self::default() };
        index.entries.reserve(expected);
        index.records.reserve(expected);
        let mut source = input.reader(start..end.position.max(start), control).buffered();
        let mut header = Header::default();
        let mut central = start;
        let mut unicode_paths = UnicodePaths::default();
        while !source.fill_buf()?.is_empty() {
            let len = match header.read_central(&mut source) {
                Ok(len) => len,
                Err(error) if matches!(error.cause, Cause::Damaged(_)) => break,
                Err(error) => return Err(error),
            };
            unicode_paths.add(index.records.len(), &header);
            let offset = disk_start(header.disk).wrapping_add(header.offset).wrapping_add(index.directory.shift);
            index.push(&header, offset, central)?;
            central += len;
        }
        index.directory.extent = Some(start..central);
        // Writers without Zip64 let the count wrap, or leave it at its largest.
        let found = index.records.len() as u64;
        if !(found == end.count
            || (!end.wide && found > 0xffff && (end.count == 0xffff || end.count == found % 0x10000)))
        {
            return Ok(None);
        }
        if wraps {
            index.unwrap_offsets(input, start, control)?;
        }
        index.prefer_local_names(&unicode_paths, input, control)?;
        index.set_repeats_aside();
        // The end of a cut zip may be the whole of a zip that was stored inside it.
        let first = index.records.iter().map(|record| record.offset).min().unwrap_or(start);
        let is_inner = first > 0 && (shift > 0 || found == 0) && input.bytes(0, SIGNATURE_LEN, control)? == LOCAL;
        Ok((!is_inner && index.is_laid_out_soundly(input, control)?).then_some(index))
    }

    /// A Unicode path field holds the CRC of the name that it was written for (4.6.9). If that is the name in
    /// the local header and not the one in the index, some tool has recoded the index alone. The local headers
    /// then have the names as they were meant, and their own fields count or not by those.
    fn prefer_local_names(&mut self, paths: &UnicodePaths, input: &Input, control: &Control) -> Result<()> {
        let Some(stale) = paths.first_stale else { return Ok(()) };
        let witness = Header::local_at(input, self.records[stale].offset, control)?;
        if witness.is_none_or(|(local, _)| local.unicode_path().is_none()) {
            return Ok(());
        }
        for &number in &paths.holders {
            let record = &mut self.records[number];
            let Some((local, _)) = Header::local_at(input, record.offset, control)? else { continue };
            if local.field(UNICODE_PATH_FIELD).is_some() && !NamePrint::of(&local.name).contradicts(record.name) {
                let mut central = Header::default();
                central.read_central(&mut input.reader(record.central..input.len(), control))?;
                record.name = NamePrint::of(&local.name);
                self.entries[number].legacy = None;
                Header { made_by: central.made_by, ..local }.name_entry(&mut self.entries[number]);
            }
        }
        Ok(())
    }

    /// Central headers that say the same about the same bytes are one entry.
    fn set_repeats_aside(&mut self) {
        if self.records.is_sorted_by(|record, next| record.offset < next.offset) {
            return;
        }
        let entries = std::mem::take(&mut self.entries);
        let records = std::mem::take(&mut self.records);
        let mut first_at = std::collections::HashMap::with_capacity(records.len());
        for (entry, record) in entries.into_iter().zip(records) {
            let first = *first_at.entry(record.offset).or_insert(self.entries.len());
            if self.entries.get(first) == Some(&entry) {
                self.directory.repeats.push((record.central, first));
            } else {
                self.entries.push(entry);
                self.records.push(record);
            }
        }
    }

    /// Adds 4 GiB to an entry until the next header is where it should be.
    fn unwrap_offsets(&mut self, input: &Input, index_start: u64, control: &Control) -> Result<()> {
        for at in 0..self.records.len() {
            let record = self.records[at];
            let data_end = record.offset.saturating_add(record.packed);
            let stored = self.records.get(at + 1).map_or(index_start, |next| next.offset);
            let mut next = data_end.saturating_add(stored.wrapping_sub(data_end) % FOUR_GIB);
            while next < index_start
                && ![&LOCAL[..], CENTRAL].contains(&&input.bytes(next, SIGNATURE_LEN, control)?[..])
            {
                next += FOUR_GIB;
                self.records[at].packed += FOUR_GIB;
            }
            self.entries[at].packed = Some(self.records[at].packed);
            if let Some(record) = self.records.get_mut(at + 1) {
                record.offset = next;
            }
        }
        Ok(())
    }

    /// Entries that overlap are damage if the local headers disagree, and a bomb if they agree.
    fn is_laid_out_soundly(&self, input: &Input, control: &Control) -> Result<bool> {
        let mut order: Vec<_> = self.records.iter().collect();
        order.sort_by_key(|record| record.offset);
        let local = |record: &Record| Header::local_at(input, record.offset, control);
        let overlaps = |pair: &&[&Record]| {
            pair[0].offset.saturating_add(LOCAL_LEN as u64).saturating_add(pair[0].packed) > pair[1].offset
        };
        let mut overlapping = order.windows(2).filter(overlaps);
        if let Some(pair) = overlapping.next() {
            let agrees = |record: &Record| {
                local(record).map(|header| {
                    header
                        .is_some_and(|(header, _)| header.flags & HAS_DESCRIPTOR == 0 && header.packed == record.packed)
                })
            };
            let is_deliberate = overlapping.nth(1).is_some() || (agrees(pair[0])? && agrees(pair[1])?);
            return if is_deliberate { Err(Limit::Overlap.into()) } else { Ok(false) };
        }
        match (order.first(), order.last()) {
            (Some(first), Some(last)) => Ok(local(first)?.is_some() || local(last)?.is_some()),
            _ => Ok(true),
        }
    }
}
