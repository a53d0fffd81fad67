//! Finds out exactly which bytes of a zip belong to which entry, or that it cannot be taken apart safely.

use std::ops::Range;

use crate::format::zip::Zip;
use crate::format::zip::end::End;
use crate::format::zip::header::{PADDING_FIELDS, extra_fields};
use crate::format::zip::layout::{self, Span};
use crate::model::error::Result;
use crate::model::refusal::Obstacle;
use crate::runtime::progress::Control;

pub struct Survey<'a> {
    /// By the number of the entry.
    pub spans: Vec<Span>,
    /// The numbers of the entries, in the order of the file.
    pub order: Vec<usize>,
    /// Whether some local header was padded on purpose.
    pub has_padding: bool,
    /// Where the central headers lie.
    pub index: Range<u64>,
    pub end: &'a End,
}

impl<'a> Survey<'a> {
    pub fn of(zip: &'a Zip, control: &Control) -> Result<Self> {
        let (Some(index), Some(end)) = (zip.directory.extent.clone(), &zip.end) else {
            return Err(Obstacle::Layout.into());
        };
        let in_file_order = layout::in_file_order(&zip.records, index.start);
        let is_split = end.disk > 0 && zip.input.parts().len() > 1;
        if is_split || zip.directory.has_wrapped || in_file_order.len() < zip.records.len() {
            return Err(Obstacle::Layout.into());
        }
        let mut spans = Vec::with_capacity(in_file_order.len());
        let mut has_padding = false;
        for &(number, limit) in &in_file_order {
            let found = Span::find(&zip.input, &zip.entries[number], &zip.records[number], limit, control)?;
            let (span, local) = found.filter(|(span, _)| span.end <= limit).ok_or(Obstacle::Layout)?;
            has_padding |= is_padded(&local.extra);
            spans.push((number, span));
        }
        spans.sort_by_key(|(number, _)| *number);
        let spans = spans.into_iter().map(|(_, span)| span).collect();
        let order = in_file_order.into_iter().map(|(number, _)| number).collect();
        Ok(Self { spans, order, has_padding, index, end })
    }
}

/// zipalign adds zeros, which may be too few to read as a field.
fn is_padded(extra: &[u8]) -> bool {
    let well_formed: usize = extra_fields(extra).map(|(_, data)| 4 + data.len()).sum();
    let loose = &extra[well_formed..];
    extra_fields(extra).any(|(id, _)| PADDING_FIELDS.contains(&id))
        || (!loose.is_empty() && loose.iter().all(|byte| *byte == 0))
}
