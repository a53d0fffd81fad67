//! Where each entry's records lie in the file (4.3.6), and what lies around and between them.

use std::collections::HashSet;
use std::ops::Range;

use super::end::End;
use super::header::{DESCRIPTOR, Fields, HAS_DESCRIPTOR, Header, LOCAL, LOCAL_LEN, SIGNATURE_LEN};
use super::index::{Index, NamePrint, Record};
use crate::disk::Input;
use crate::model::coverage::Anomaly;
use crate::model::entry::Entry;
use crate::model::error::Result;
use crate::runtime::progress::Control;

/// What the first file of a split set begins with (8.5.3), and a set that needed only one file (8.5.4).
const SPLIT_MARKS: [&[u8]; 2] = [DESCRIPTOR, b"PK00"];
/// A data descriptor with its signature and Zip64 sizes (4.3.9).
const LONGEST_DESCRIPTOR: u64 = 24;
/// No tool aligns to more than this, so a longer run of zeros is not padding.
const LONGEST_PADDING: u64 = 64 << 10;
/// bsdtar fills up what it writes to a pipe to whole blocks of this size.
const BLOCK: u64 = 512;
/// Up to this many bytes of extra fields and descriptor, one entry stands for all that have the same [`Shape`].
const USUAL_SLACK: u64 = 128;

/// One entry's local header, data and descriptor.
pub struct Span {
    pub start: u64,
    pub data: Range<u64>,
    pub end: u64,
}

impl Span {
    /// `limit` is where the next record begins. `None` if the entry's header is not where the index says.
    pub fn find(
        input: &Input,
        entry: &Entry,
        record: &Record,
        limit: u64,
        control: &Control,
    ) -> Result<Option<(Self, Header)>> {
        let Some((header, len)) = Header::local_at(input, record.offset, control)? else { return Ok(None) };
        if NamePrint::of(&header.name).contradicts(record.name) {
            return Ok(None);
        }
        let data = record.offset + len..(record.offset + len).saturating_add(record.packed);
        let room = limit.saturating_sub(data.end);
        let following = input.bytes(data.end, room.min(LONGEST_DESCRIPTOR) as usize, control)?;
        let is_promised = (header.flags | record.flags) & HAS_DESCRIPTOR != 0;
        let sizes = [record.packed, entry.size.unwrap_or(0)];
        let len = match following.strip_prefix(DESCRIPTOR) {
            // Some writers put wrong sizes in a descriptor, which nothing reads.
            Some(fields) if is_promised => 4 + descriptor_len(fields, sizes).unwrap_or(fields.len()),
            Some(fields) => descriptor_len(fields, sizes).map_or(0, |len| 4 + len),
            None if is_promised => descriptor_len(&following, sizes).unwrap_or(0),
            None => 0,
        };
        Ok(Some((Self { start: record.offset, end: data.end.saturating_add(len as u64), data }, header)))
    }
}

/// The length of a CRC and these two sizes at the start of `bytes`. The sizes may be wide or not (4.3.9.2).
fn descriptor_len(bytes: &[u8], sizes: [u64; 2]) -> Option<usize> {
    let after_crc = bytes.get(4..)?;
    let mut wide = Fields(after_crc);
    if after_crc.len() >= 16 && [wide.u64(), wide.u64()] == sizes {
        return Some(20);
    }
    let mut narrow = Fields(after_crc);
    let is_narrow = after_crc.len() >= 8 && [narrow.u32(), narrow.u32()] == sizes.map(|size| size as u32);
    is_narrow.then_some(12)
}

/// The number of each entry in the order of the file, and where the record after it begins.
pub fn in_file_order(records: &[Record], index_start: u64) -> Vec<(usize, u64)> {
    let mut order: Vec<_> = (0..records.len()).filter(|number| records[*number].offset < index_start).collect();
    order.sort_by_key(|number| records[*number].offset);
    let limits = order.iter().skip(1).map(|number| records[*number].offset).chain([index_start]);
    order.iter().copied().zip(limits).collect()
}

/// What the index shows of the room that an entry takes.
#[derive(PartialEq, Eq, Hash)]
struct Shape {
    /// The bytes up to the next record that the index does not explain: local extra fields, descriptor, or stray.
    slack: u64,
    central_extra_len: u16,
    has_descriptor: bool,
}

/// The bytes of the file that are no part of the archive. Listing must stay quick, so a local header is read
/// only where the index leaves room for such bytes, and only once for each usual [`Shape`].
pub fn anomalies(input: &Input, index: &Index, end: Option<&End>, control: &Control) -> Result<Vec<Anomaly>> {
    let index_start = index.directory.extent.as_ref().map_or(input.len(), |extent| extent.start);
    let mut order = in_file_order(&index.records, index_start);
    let first = order.first().map_or(index_start, |(number, _)| index.records[*number].offset);
    let mut anomalies = Vec::new();
    let mut between = 0;
    let head = input.bytes(0, SIGNATURE_LEN, control)?;
    let mark_len = if SPLIT_MARKS.contains(&&head[..]) { 4 } else { 0 };
    if head == LOCAL {
        // The archive begins with an entry that its index no longer lists.
        between += stray_len(input, 0..first, control)?;
    } else if first > mark_len {
        anomalies.push(Anomaly::BytesBefore(first));
    }
    match (&index.directory.extent, end) {
        (Some(extent), Some(end)) => between += stray_len(input, extent.end..end.position, control)?,
        // What follows the last entry that was salvaged is the rest of the index.
        _ => order.truncate(order.len().saturating_sub(1)),
    }
    let mut explained = HashSet::new();
    for (number, limit) in order {
        let record = &index.records[number];
        let least = (LOCAL_LEN as u64 + u64::from(record.name.len)).saturating_add(record.packed);
        let shape = Shape {
            slack: (limit - record.offset).saturating_sub(least),
            central_extra_len: record.extra_len,
            has_descriptor: record.flags & HAS_DESCRIPTOR != 0,
        };
        if shape.slack == 0 || explained.contains(&shape) {
            continue;
        }
        // A header that is not there is reported when its entry is read.
        let Some((span, _)) = Span::find(input, &index.entries[number], record, limit, control)? else { continue };
        between += stray_len(input, span.end..limit, control)?;
        if span.end == limit && shape.slack <= USUAL_SLACK {
            explained.insert(shape);
        }
    }
    if between > 0 {
        anomalies.push(Anomaly::BytesBetween(between));
    }
    if let Some(end) = end.map(End::archive_end).filter(|end| *end < input.len()) {
        let fills_block = input.len().is_multiple_of(BLOCK) && stray_len(input, end..input.len(), control)? == 0;
        if !fills_block {
            anomalies.push(Anomaly::BytesAfter);
        }
    }
    Ok(anomalies)
}

/// The length of a gap, or 0 if it is only padding: zeros, or the nameless, empty entry that Android's build
/// tools put in a hole.
fn stray_len(input: &Input, gap: Range<u64>, control: &Control) -> Result<u64> {
    let len = gap.end.saturating_sub(gap.start);
    if len == 0 || len > LONGEST_PADDING + LOCAL_LEN as u64 {
        return Ok(len);
    }
    let bytes = input.bytes(gap.start, len as usize, control)?;
    let mut header = Header::default();
    let is_filler = header.read_local(&mut &bytes[..]).is_ok_and(|read| read == len) && header.name.is_empty();
    let rest = if is_filler { &header.extra } else { &bytes };
    Ok(if rest.iter().all(|byte| *byte == 0) { 0 } else { len })
}
