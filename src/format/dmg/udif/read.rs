//! Adds an image's checksums to the reading of the files on its disk.
//!
//! A checksum covers a whole partition, so it is checked after the files, and only where that costs no more than they
//! did or all of them were wanted. Any other reading is unchecked.

use std::sync::Arc;

use super::image::{Image, MOST_READERS};
use crate::format::reader::{Opened, ReadRequest, Reader};
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::entry::{Entry, Kind, Method};
use crate::model::error::{Cause, Result};

/// Decoding this much takes no time that anyone would notice.
const LITTLE: u64 = 4 << 20;

struct ImageReader {
    files: Box<dyn Reader>,
    entries: Arc<Vec<Entry>>,
    image: Arc<Image>,
    anomalies: Vec<Anomaly>,
}

/// `files` is what was opened on the image's disk, and `anomalies` what the image has beside that.
pub fn with_checksums(mut files: Opened, image: Arc<Image>, mut anomalies: Vec<Anomaly>) -> Opened {
    anomalies.retain(|anomaly| !files.anomalies.contains(anomaly));
    files.anomalies.extend(&anomalies);
    let mut entries = files.index.as_deref().cloned().unwrap_or_default();
    let method = image.method();
    for entry in entries.iter_mut().filter(|entry| entry.kind == Kind::File && method != Method::Stored) {
        entry.packed = None;
        if entry.method == Method::Stored {
            entry.method = method;
        }
    }
    let entries = Arc::new(entries);
    let integrity = image.integrity();
    let reader = Box::new(ImageReader { files: files.reader, entries: entries.clone(), image, anomalies });
    Opened { reader, index: Some(entries), integrity, ..files }
}

impl Reader for ImageReader {
    fn is_checked_at_the_end(&self) -> bool {
        true
    }

    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        let image = &self.image;
        let control = &request.task.control;
        let wanted = self.entries.iter().enumerate().filter(|(index, entry)| (request.wanted)(*index, entry));
        let sizes: Vec<_> = wanted.map(|(_, entry)| entry.size.unwrap_or(0)).collect();
        let wants_all = sizes.len() == self.entries.len();
        let wanted_len = sizes.into_iter().fold(0, u64::saturating_add);

        let failed_before = image.failed_reads();
        let helpers = if request.threads > 1 && wanted_len > LITTLE { request.threads } else { 0 };
        let of_files = ReadRequest { threads: request.threads.min(MOST_READERS), ..*request };
        let mut coverage = image.with_helpers(helpers, control, || self.files.read(&of_files))?;
        coverage.anomalies.extend(&self.anomalies);
        let unchecked = Coverage { integrity: Integrity::Unchecked, ..coverage };

        // The files in a damaged chunk have failed by name, which says more than a checksum of them all.
        let has_failed_files = image.failed_reads() != failed_before;
        if has_failed_files || !(wants_all || image.undecoded_len() <= wanted_len.max(LITTLE)) {
            return Ok(unchecked);
        }
        match image.decode_the_rest(request.threads, control) {
            Err(error) if !wants_all && matches!(error.cause, Cause::Damaged(_)) => return Ok(unchecked),
            decoded => decoded?,
        }
        image.check(control)?;
        Ok(Coverage { integrity: image.integrity(), ..unchecked })
    }
}
