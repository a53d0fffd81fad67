//! Finds the entries of a zip from their local headers, for when its index is missing or wrong.

use std::borrow::Cow;

use super::header::{
    CENTRAL, CENTRAL_LEN, DESCRIPTOR, Fields, HAS_DESCRIPTOR, Header, LOCAL, LOCAL_LEN, SIGNATURE_LEN,
};
use super::index::{Index, NamePrint};
use crate::disk::Input;
use crate::model::error::Result;
use crate::model::limits::PATH_BYTES;
use crate::runtime::progress::Control;

const WINDOW: usize = 128 << 10;
/// What [`plausible_len`] may look at.
const LONGEST_FRONT: usize = CENTRAL_LEN + PATH_BYTES;
/// No version of the format is near 10.0 (4.4.3).
const IMPOSSIBLE_VERSION: u8 = 100;

/// Where a header has the fields that show whether it is a real one.
struct Shape {
    fixed_len: usize,
    version_needed_at: usize,
    /// Those of the name, the extra fields and, in a central header, the comment.
    lengths_at: usize,
    lengths: usize,
}

/// 4.3.7 and 4.3.12.
const LOCAL_SHAPE: Shape = Shape { fixed_len: LOCAL_LEN, version_needed_at: 4, lengths_at: 26, lengths: 2 };
const CENTRAL_SHAPE: Shape = Shape { fixed_len: CENTRAL_LEN, version_needed_at: 6, lengths_at: 28, lengths: 3 };

/// Searches forward for signatures through a window that moves over the input. A false signature is judged
/// within the window, so that a file full of them costs no more to read than any other.
struct Search<'a> {
    input: &'a Input,
    control: &'a Control,
    window: Vec<u8>,
    start: u64,
}

impl Search<'_> {
    /// The bytes from `at` on: at least `len` of them, unless the input ends first.
    fn ahead(&mut self, at: u64, len: usize) -> Result<&[u8]> {
        let needed_end = at.saturating_add(len as u64).min(self.input.len()).max(at);
        if at < self.start || needed_end > self.start + self.window.len() as u64 {
            self.window.resize(self.input.len().saturating_sub(at).min(WINDOW as u64) as usize, 0);
            self.start = at;
            // This fails if the file has become shorter since it was opened.
            self.input.read_exact_at(&mut self.window, at, self.control)?;
        }
        Ok(&self.window[(at - self.start) as usize..])
    }

    /// Up to `len` bytes from `at`, without moving the window.
    fn nearby(&self, at: u64, len: usize) -> Result<Cow<'_, [u8]>> {
        let held = at.checked_sub(self.start).and_then(|skip| self.window.get(skip as usize..)?.get(..len));
        match held {
            Some(bytes) => Ok(bytes.into()),
            None => self.input.bytes(at, len, self.control).map(Cow::from),
        }
    }

    /// The next local header, central header or data descriptor at or after `from`.
    fn next(&mut self, mut from: u64) -> Result<Option<(u64, &'static [u8; 4])>> {
        while from.saturating_add(SIGNATURE_LEN as u64) <= self.input.len() {
            let rest = self.ahead(from, SIGNATURE_LEN)?;
            let signature = |at: usize| {
                Some((
                    from + at as u64,
                    [LOCAL, CENTRAL, DESCRIPTOR].into_iter().find(|known| rest[at..].starts_with(*known))?,
                ))
            };
            if let Some(found) = memchr::memmem::find_iter(rest, b"PK").find_map(signature) {
                return Ok(Some(found));
            }
            from += (rest.len() + 1 - SIGNATURE_LEN) as u64;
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
                let len = 4 + 2 * width;
                let data_end = if signature == DESCRIPTOR { at } else { at.saturating_sub(len) };
                let fields_at = if signature == DESCRIPTOR { at + SIGNATURE_LEN as u64 } else { data_end };
                let bytes = self.nearby(fields_at, len as usize)?;
                let mut fields = Fields(&bytes);
                let crc = fields.u32();
                let [packed, size] =
                    std::array::from_fn(|_| if width == 8 { fields.u64() } else { fields.u32().into() });
                if bytes.len() as u64 == len && data_end.checked_sub(data) == Some(packed) {
                    header.crc = crc;
                    header.packed = packed;
                    header.size = size;
                    return Ok(true);
                }
            }
            from = at + SIGNATURE_LEN as u64;
        }
        Ok(false)
    }
}

/// The length of the header at the start of `bytes`, if it looks like a real one (4.3.7, 4.3.12).
fn plausible_len(bytes: &[u8]) -> Option<u64> {
    let shape = match bytes.first_chunk()? {
        LOCAL => LOCAL_SHAPE,
        CENTRAL => CENTRAL_SHAPE,
        _ => return None,
    };
    let (fixed, rest) = bytes.split_at_checked(shape.fixed_len)?;
    let mut lengths = Fields(&fixed[shape.lengths_at..]);
    let name_len = usize::from(lengths.u16());
    if fixed[shape.version_needed_at] >= IMPOSSIBLE_VERSION || !(1..=PATH_BYTES).contains(&name_len) {
        return None;
    }
    let other_len: u64 = (1..shape.lengths).map(|_| u64::from(lengths.u16())).sum();
    memchr::memchr(0, rest.get(..name_len)?).is_none().then_some((shape.fixed_len + name_len) as u64 + other_len)
}

/// Whether there is a local header near the start.
pub fn has_entries(input: &Input, control: &Control) -> Result<bool> {
    let head = input.bytes(0, 4 << 20, control)?;
    let is_whole_header = |at: usize| plausible_len(&head[at..]).is_some_and(|len| len <= (head.len() - at) as u64);
    Ok(memchr::memmem::find_iter(&head, LOCAL).any(is_whole_header))
}

pub fn scan(input: &Input, control: &Control) -> Result<Index> {
    let mut search = Search { input, control, window: Vec::new(), start: 0 };
    let mut index = Index::default();
    let mut from = 0;
    while let Some((at, signature)) = search.next(from)? {
        from = at + SIGNATURE_LEN as u64;
        let len = plausible_len(search.ahead(at, LONGEST_FRONT)?);
        let Some(len) = len.filter(|len| at + len <= input.len()) else { continue };
        let bytes = search.nearby(at, len as usize)?;
        let mut header = Header::default();
        if signature == CENTRAL {
            header.read_central(&mut &bytes[..])?;
        } else {
            header.read_local(&mut &bytes[..])?;
        }
        from = at + len;
        if signature == CENTRAL {
            // What is left of the index still knows the modes and which entries are links.
            if let Ok(found) = index.records.binary_search_by_key(&header.offset, |record| record.offset)
                && index.records[found].name == NamePrint::of(&header.name)
            {
                let known = header.to_entry();
                let entry = &mut index.entries[found];
                entry.kind = known.kind;
                entry.mode = known.mode;
                entry.extras = known.extras;
            }
            continue;
        }
        let is_cut = header.flags & HAS_DESCRIPTOR != 0 && !search.find_descriptor(&mut header, from)?;
        if is_cut {
            header.packed = input.len() - from;
        }
        index.push(&header, at, 0)?;
        if is_cut && let Some(entry) = index.entries.last_mut() {
            entry.size = None;
            entry.crc = None;
        }
        from = from.saturating_add(header.packed);
    }
    Ok(index)
}
