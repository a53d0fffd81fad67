//! The end records (4.3.14 to 4.3.16), which say where the index is.

use std::ops::Range;

use super::header::{CENTRAL, Fields, LOCAL, SIGNATURE_LEN, WIDE};
use crate::disk::Input;
use crate::model::error::Result;
use crate::model::refusal::Obstacle;
use crate::runtime::progress::Control;

const END: &[u8; 4] = b"PK\x05\x06";
const END64: &[u8; 4] = b"PK\x06\x06";
const LOCATOR: &[u8; 4] = b"PK\x06\x07";
const END_LEN: usize = 22;
const END64_LEN: u64 = 56;
const LOCATOR_LEN: u64 = 20;
/// The Zip64 end record may hold further data (4.3.14.2), but never this much.
const LONGEST_WIDE_RECORDS: u64 = 1 << 20;
/// In the last record and in Zip64's: the entries on this disk, those in all, the index's length and its offset.
const FIGURES: [Range<usize>; 4] = [8..10, 10..12, 12..16, 16..20];
const WIDE_FIGURES: Range<usize> = 24..56;
/// In Zip64's, after the signature, the record's length and two versions: the number of this disk (4.3.14).
const WIDE_DISK_AT: usize = 16;
/// In the locator: the offset of the Zip64 end record.
const LOCATOR_OFFSET: Range<usize> = 8..16;
/// How much of the file's end is searched: first enough for any comment, then for what others append.
const TAILS: [usize; 3] = [1 << 10, 66 << 10, 4 << 20];

pub struct End {
    /// Where the end records begin.
    pub position: u64,
    /// Where the last of them begins, which is the only one without Zip64.
    pub last: u64,
    /// The number of the last disk, from 0.
    pub disk: u32,
    pub index_disk: u32,
    pub count: u64,
    pub index_len: u64,
    pub index_offset: u64,
    pub wide: bool,
    pub comment: Vec<u8>,
}

impl End {
    /// The last end record that has an index where it says, or failing that the last plausible one.
    pub fn find(input: &Input, control: &Control) -> Result<Option<Self>> {
        let mut doubtful = None;
        for len in TAILS {
            let start = input.len().saturating_sub(len as u64);
            let tail = input.bytes(start, len, control)?;
            for at in memchr::memmem::rfind_iter(&tail, END).filter(|at| at + END_LEN <= tail.len()).take(64) {
                let end = Self::read(input, start + at as u64, &tail[at..], control)?;
                if end.index_start(input, control)?.is_some() {
                    return Ok(Some(end));
                }
                if at + END_LEN + end.comment.len() == tail.len() && end.disk > 0 && end.index_disk <= end.disk {
                    doubtful.get_or_insert(end);
                }
            }
            if start == 0 || doubtful.is_some() {
                break;
            }
        }
        Ok(doubtful)
    }

    fn read(input: &Input, position: u64, bytes: &[u8], control: &Control) -> Result<Self> {
        let mut fields = Fields(&bytes[SIGNATURE_LEN..]);
        let [disk, index_disk, _, count] = std::array::from_fn(|_| fields.u16());
        let index_len = fields.u32().into();
        let index_offset = fields.u32().into();
        let comment_len = fields.u16();
        let comment = fields.0[..fields.0.len().min(comment_len.into())].to_vec();
        let end = Self {
            position,
            last: position,
            disk: disk.into(),
            index_disk: index_disk.into(),
            count: count.into(),
            index_len,
            index_offset,
            wide: false,
            comment,
        };
        let Some(locator_at) = position.checked_sub(LOCATOR_LEN) else { return Ok(end) };
        let locator = input.bytes(locator_at, LOCATOR_LEN as usize, control)?;
        // The locator's count of disks is not used: OneDrive writes 0.
        let Some(mut locator) = locator.strip_prefix(LOCATOR).map(Fields) else { return Ok(end) };
        let part = input.parts().nth(locator.u32() as usize).map_or(0, |part| part.start);
        for position in [locator_at.saturating_sub(END64_LEN), part.saturating_add(locator.u64())] {
            let record = input.bytes(position, END64_LEN as usize, control)?;
            if record.starts_with(END64)
                && let Some(rest) = record.get(WIDE_DISK_AT..)
            {
                let mut fields = Fields(rest);
                let disk = fields.u32();
                let index_disk = fields.u32();
                let [_, count, index_len, index_offset] = std::array::from_fn(|_| fields.u64());
                return Ok(Self { position, disk, index_disk, count, index_len, index_offset, wide: true, ..end });
            }
        }
        Ok(end)
    }

    /// Where the comment ends, and with it the archive.
    pub fn archive_end(&self) -> u64 {
        self.last + (END_LEN + self.comment.len()) as u64
    }

    /// These records as they are stored, up to the end of the comment, with only their figures changed.
    pub fn restated(&self, summary: Summary, input: &Input, control: &Control) -> Result<Vec<u8>> {
        let wide_len = self.last.wrapping_sub(self.position);
        if self.wide && !(END64_LEN + LOCATOR_LEN..=LONGEST_WIDE_RECORDS).contains(&wide_len) {
            return Err(Obstacle::Layout.into());
        }
        let mut bytes = vec![0; (self.archive_end() - self.position) as usize];
        input.read_exact_at(&mut bytes, self.position, control)?;
        let (wide, last) = bytes.split_at_mut(wide_len as usize);
        let figures = [summary.count, summary.count, summary.index_len, summary.index_offset];
        for (figure, place) in figures.into_iter().zip(FIGURES) {
            let place = &mut last[place];
            // A place that sent readers to the Zip64 record goes on doing so (4.4.1.4).
            if !self.wide || place.iter().any(|byte| *byte != 0xff) {
                let largest = (1 << (8 * place.len())) - 1;
                place.copy_from_slice(&figure.min(largest).to_le_bytes()[..place.len()]);
            }
        }
        if !self.wide {
            return Ok([summary.wide_records(), bytes].concat());
        }
        wide[WIDE_FIGURES].copy_from_slice(figures.map(u64::to_le_bytes).as_flattened());
        wide[(wide_len - LOCATOR_LEN) as usize..][LOCATOR_OFFSET].copy_from_slice(&summary.position.to_le_bytes());
        Ok(bytes)
    }

    /// Where the index really begins. Bytes put before the archive move it from where it is said to be.
    pub fn index_start(&self, input: &Input, control: &Control) -> Result<Option<u64>> {
        if self.count == 0 && self.index_len == 0 {
            let is_plausible = self.index_offset <= self.position && self.disk == 0;
            return Ok(is_plausible.then_some(self.position));
        }
        for start in [self.position.checked_sub(self.index_len), Some(self.index_offset)].into_iter().flatten() {
            if input.bytes(start, SIGNATURE_LEN, control)? == CENTRAL {
                return Ok(Some(start));
            }
        }
        Ok(None)
    }
}

/// The number of files that the archive says it is split into; 0 if it has no end record.
pub fn disks(input: &Input, control: &Control) -> Result<u32> {
    Ok(End::find(input, control)?.map_or(0, |end| end.disk.saturating_add(1)))
}

/// Whether an archive that claims several disks lacks the earlier ones, as against having a damaged count.
pub fn is_last_disk_only(input: &Input, control: &Control) -> Result<bool> {
    let Some(end) = End::find(input, control)? else { return Ok(false) };
    let is_whole = end.index_disk == 0
        && end.index_start(input, control)? == Some(end.index_offset)
        && input.bytes(0, SIGNATURE_LEN, control)? == LOCAL;
    Ok(!is_whole)
}

/// A comment's length has 16 bits (4.4.25), and readers would take an end signature in it for the real one.
pub fn can_hold(comment: &[u8]) -> bool {
    comment.len() <= u16::MAX.into() && memchr::memmem::find(comment, END).is_none()
}

/// What the end records say about the index. Offsets are as they are stored.
#[derive(Clone, Copy)]
pub struct Summary {
    pub count: u64,
    pub index_offset: u64,
    pub index_len: u64,
    /// Where the end records begin.
    pub position: u64,
}

impl Summary {
    /// The Zip64 end record and its locator, or nothing if no value needs them.
    fn wide_records(self) -> Vec<u8> {
        let Self { count, index_offset, index_len, position } = self;
        let mut out = Vec::new();
        if count >= 0xffff || index_offset >= WIDE || index_len >= WIDE {
            out.extend([END64, &(END64_LEN - 12).to_le_bytes()[..], &[45, 3, 45, 0], &[0; 8]].concat());
            out.extend([count, count, index_len, index_offset].into_iter().flat_map(u64::to_le_bytes));
            out.extend([LOCATOR, &[0; 4][..], &position.to_le_bytes(), &1u32.to_le_bytes()].concat());
        }
        out
    }
}

/// The end records for an index of `count` entries.
pub fn records(count: u64, index_offset: u64, index_len: u64, comment: &[u8]) -> Vec<u8> {
    let mut out = Summary { count, index_offset, index_len, position: index_offset + index_len }.wide_records();
    let count = count.min(0xffff) as u16;
    out.extend(END);
    out.extend([0, 0, count, count].into_iter().flat_map(u16::to_le_bytes));
    out.extend([index_len, index_offset].into_iter().flat_map(|value| (value.min(WIDE) as u32).to_le_bytes()));
    out.extend((comment.len() as u16).to_le_bytes());
    out.extend(comment);
    out
}

/// The length of [`records`] for an archive of about `size` bytes with no comment.
pub fn end_len(count: u64, size: u64) -> u64 {
    records(count, size, 0, &[]).len() as u64
}
