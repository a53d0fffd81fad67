//! Reads the central directory, and judges whether it can be trusted.

use std::io::BufRead;

use super::end::End;
use super::header::{CENTRAL, HAS_DESCRIPTOR, Header, LOCAL, LOCAL_LEN};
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
    pub method: u16,
    pub flags: u16,
    pub time: u16,
    pub aes: Option<[u8; 7]>,
    pub wide: bool,
}

#[derive(Default)]
pub struct Index {
    pub entries: Vec<Entry>,
    pub records: Vec<Record>,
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
        let mut index = Self { entries: Vec::with_capacity(expected), records: Vec::with_capacity(expected) };
        let (mut source, mut header, mut central) =
            (input.reader(start..end.position.max(start), control).buffered(), Header::default(), start);
        while !source.fill_buf()?.is_empty() {
            let len = match header.read_central(&mut source) {
                Ok(len) => len,
                Err(error) if matches!(error.cause, Cause::Damaged(_)) => break,
                Err(error) => return Err(error),
            };
            index.push(
                &header,
                disk_start(header.disk).wrapping_add(header.offset).wrapping_add(if wraps { 0 } else { shift }),
                central,
            )?;
            central += len;
        }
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
        // The end of a cut zip may be the whole of a zip that was stored inside it.
        let first = index.records.iter().map(|record| record.offset).min().unwrap_or(start);
        let is_inner = first > 0 && (shift > 0 || found == 0) && input.bytes(0, 4, control)? == LOCAL;
        Ok((!is_inner && index.is_laid_out_soundly(input, control)?).then_some(index))
    }

    /// Adds 4 GiB to an entry until the next header is where it should be.
    fn unwrap_offsets(&mut self, input: &Input, index_start: u64, control: &Control) -> Result<()> {
        for at in 0..self.records.len() {
            let record = self.records[at];
            let data_end = record.offset.saturating_add(record.packed);
            let stored = self.records.get(at + 1).map_or(index_start, |next| next.offset);
            let mut next = data_end.saturating_add(stored.wrapping_sub(data_end) % FOUR_GIB);
            while next < index_start && ![&LOCAL[..], CENTRAL].contains(&&input.bytes(next, 4, control)?[..]) {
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
        let local = |record: &Record| {
            let mut header = Header::default();
            match header.read_local(&mut input.reader(record.offset..input.len(), control)) {
                Ok(_) => Ok(Some(header)),
                Err(error) if matches!(error.cause, Cause::Damaged(_)) => Ok(None),
                Err(error) => Err(error),
            }
        };
        let overlaps = |pair: &&[&Record]| {
            pair[0].offset.saturating_add(LOCAL_LEN as u64).saturating_add(pair[0].packed) > pair[1].offset
        };
        let mut overlapping = order.windows(2).filter(overlaps);
        if let Some(pair) = overlapping.next() {
            let agrees = |record: &Record| {
                local(record).map(|header| {
                    header.is_some_and(|header| header.flags & HAS_DESCRIPTOR == 0 && header.packed == record.packed)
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
