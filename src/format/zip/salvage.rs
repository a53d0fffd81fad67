//! Finds the entries of a zip from their local headers, for when its index is missing or wrong.

use super::header::{CENTRAL, DESCRIPTOR, Fields, HAS_DESCRIPTOR, Header, LOCAL};
use super::index::{Index, NamePrint};
use crate::disk::Input;
use crate::model::error::{Cause, Result};
use crate::runtime::progress::Control;

const WINDOW: usize = 128 << 10;
/// A data descriptor at its longest, with its signature.
const BEHIND: usize = 24;

/// Searches forward for signatures through a window that moves over the input.
struct Search<'a> {
    input: &'a Input,
    control: &'a Control,
    window: Vec<u8>,
    start: u64,
}

impl Search<'_> {
    /// The next local header, central header or data descriptor at or after `from`.
    fn next(&mut self, mut from: u64) -> Result<Option<(u64, &'static [u8; 4])>> {
        while from.saturating_add(4) <= self.input.len() {
            if from < self.start || from + 4 > self.start + self.window.len() as u64 {
                (self.start, self.window) = (from, self.input.bytes(from, WINDOW, self.control)?);
            }
            let rest = &self.window[(from - self.start) as usize..];
            let signature = |at: usize| {
                Some((
                    from + at as u64,
                    [LOCAL, CENTRAL, DESCRIPTOR].into_iter().find(|known| rest[at..].starts_with(*known))?,
                ))
            };
            if let Some(found) = memchr::memmem::find_iter(rest, b"PK").find_map(signature) {
                return Ok(Some(found));
            }
            from += rest.len().saturating_sub(3).max(1) as u64;
        }
        Ok(None)
    }

    /// Fills in the sizes from the descriptor that states its own distance from `data`.
    fn find_descriptor(&mut self, header: &mut Header, data: u64) -> Result<bool> {
        let mut from = data;
        while let Some((at, signature)) = self.next(from)? {
            let widths = if header.wide { [8, 4] } else { [4, 8] };
            for width in widths {
                // The signature is optional: without it, the descriptor ends where the next header begins.
                let (data_end, fields) = if signature == DESCRIPTOR {
                    (at, at + 4)
                } else {
                    (at.wrapping_sub(4 + 2 * width), at.wrapping_sub(4 + 2 * width))
                };
                let bytes = self.input.bytes(fields, BEHIND, self.control)?;
                let mut fields = Fields(&bytes);
                let crc = fields.u32();
                let [packed, size] =
                    std::array::from_fn(|_| if width == 8 { fields.u64() } else { fields.u32().into() });
                if bytes.len() as u64 >= 4 + 2 * width && data_end.checked_sub(data) == Some(packed) {
                    (header.crc, header.packed, header.size) = (crc, packed, size);
                    return Ok(true);
                }
            }
            from = at + 4;
        }
        Ok(false)
    }
}

fn is_plausible(header: &Header) -> bool {
    !header.name.is_empty() && !header.name.contains(&0) && header.needed & 0xff < 100
}

/// Whether there is a local header near the start.
pub fn has_entries(input: &Input, control: &Control) -> Result<bool> {
    let head = input.bytes(0, 4 << 20, control)?;
    let mut header = Header::default();
    Ok(memchr::memmem::find_iter(&head, LOCAL)
        .any(|at| header.read_local(&mut &head[at..]).is_ok() && is_plausible(&header)))
}

pub fn scan(input: &Input, control: &Control) -> Result<Index> {
    let mut search = Search { input, control, window: Vec::new(), start: 0 };
    let (mut index, mut from) = (Index::default(), 0);
    while let Some((at, signature)) = search.next(from)? {
        from = at + 4;
        let (mut header, mut source) = (Header::default(), input.reader(at..input.len(), control));
        let len = match if signature == CENTRAL {
            header.read_central(&mut source)
        } else {
            header.read_local(&mut source)
        } {
            Ok(len) if is_plausible(&header) => len,
            Err(error) if !matches!(error.cause, Cause::Damaged(_)) => return Err(error),
            _ => continue,
        };
        from = at + len;
        if signature == CENTRAL {
            // What is left of the index still knows the modes and which entries are links.
            if let Ok(found) = index.records.binary_search_by_key(&header.offset, |record| record.offset)
                && index.records[found].name == NamePrint::of(&header.name)
            {
                let (known, entry) = (header.to_entry(), &mut index.entries[found]);
                (entry.kind, entry.mode) = (known.kind, known.mode);
            }
            continue;
        }
        let is_cut = header.flags & HAS_DESCRIPTOR != 0 && !search.find_descriptor(&mut header, from)?;
        if is_cut {
            header.packed = input.len() - from;
        }
        index.push(&header, at, 0)?;
        if let Some(entry) = index.entries.last_mut().filter(|_| is_cut) {
            (entry.size, entry.crc) = (None, None);
        }
        from = from.saturating_add(header.packed);
    }
    Ok(index)
}
