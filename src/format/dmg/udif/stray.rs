//! Finds the bytes of an image that its trailer and its tables do not account for.

use std::ops::Range;

use super::image::Image;
use super::table::Storage;
use crate::model::coverage::Anomaly;
use crate::model::error::Result;
use crate::runtime::progress::Control;

/// Zeros up to this length in one place are padding.
const LONGEST_PADDING: u64 = 1 << 20;
/// `CSMAGIC_EMBEDDED_SIGNATURE`.
const SIGNATURE_MARK: &[u8] = b"\xfa\xde\x0c\xc0";

impl Image {
    pub fn stray_bytes(&self, control: &Control) -> Result<Vec<Anomaly>> {
        let trailer = &self.trailer;
        // The data fork counts as a whole, since Apple's own images have leftovers between their chunks.
        let mut used = vec![trailer.data_fork.clone(), trailer.plist.clone(), trailer.resource_fork.clone()];
        used.extend(self.layout.chunks.iter().filter_map(|chunk| match chunk.storage {
            Storage::Packed { start, len, .. } => Some(start..start + len),
            Storage::Zeros | Storage::Ignored => None,
        }));
        let file_len = self.file.len();
        let is_in_file = |range: &Range<u64>| !range.is_empty() && range.end <= file_len;
        let content_end = used.iter().filter(|range| is_in_file(range)).map(|range| range.end).max().unwrap_or(0);
        if is_in_file(&trailer.signature)
            && self.file.bytes(trailer.signature.start, SIGNATURE_MARK.len(), control)? == SIGNATURE_MARK
        {
            used.push(trailer.signature.clone());
        }
        used.push(trailer.place.clone());
        used.retain(is_in_file);
        used.push(file_len..file_len);
        used.sort_unstable_by_key(|range| range.start);

        let mut between = 0;
        let mut after = None;
        let mut reached = 0;
        for range in used {
            if range.start > reached && !self.is_padding(reached..range.start, control)? {
                if reached < content_end {
                    between += range.start - reached;
                } else {
                    // They may be a second image.
                    after = Some(Anomaly::BytesAfter);
                }
            }
            reached = reached.max(range.end);
        }
        Ok((between > 0).then_some(Anomaly::BytesBetween(between)).into_iter().chain(after).collect())
    }

    fn is_padding(&self, gap: Range<u64>, control: &Control) -> Result<bool> {
        let len = gap.end - gap.start;
        Ok(len <= LONGEST_PADDING && self.file.bytes(gap.start, len as usize, control)?.iter().all(|byte| *byte == 0))
    }
}
