//! The heap, where the content of the files lies.

use std::io::{self, BufRead, BufReader, Read};

use super::toc::{Data, Toc};
use crate::codec::{self, Codec, Decoder, Lookahead};
use crate::disk::{Extent, Input};
use crate::format::digest::Digested;
use crate::format::separate::Contents;
use crate::model::coverage::{Anomaly, Integrity};
use crate::model::entry::Method;
use crate::model::error::Result;
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;

/// Apple appends a ticket to a package that it has notarised. A record with this mark ends it.
const TICKET_MARK: &[u8] = b"t8lr";
const TICKET_RECORD_LEN: u64 = 16;

const SMALLEST_BUFFER: u64 = 4 << 10;
const LARGEST_BUFFER: u64 = 256 << 10;

pub struct Heap {
    pub input: Input,
    /// One for each entry.
    pub data: Vec<Option<Data>>,
}

impl Heap {
    pub fn integrity(&self) -> Integrity {
        let has_digest = |data: &Data| data.size == 0 || data.digest.is_some() || data.stored_digest.is_some();
        if self.data.iter().flatten().all(has_digest) { Integrity::Checked } else { Integrity::Unchecked }
    }

    /// `toc_start` is the first bytes of the compressed table, as many as its digest has.
    pub fn anomalies(&self, toc: &Toc, toc_start: &[u8], control: &Control) -> Result<Vec<Anomaly>> {
        let mut anomalies = Vec::new();
        let mut other_bytes = toc.other_bytes;
        let after = self.input.len().saturating_sub(toc.heap_len);
        if after >= TICKET_RECORD_LEN
            && self.input.bytes(self.input.len() - TICKET_RECORD_LEN, TICKET_MARK.len(), control)? == TICKET_MARK
        {
            other_bytes = other_bytes.saturating_add(after);
        } else if !self.is_padding(toc.heap_len, toc_start, control)? {
            anomalies.push(Anomaly::BytesAfter);
        }
        if other_bytes > 0 {
            anomalies.push(Anomaly::BytesBetween(other_bytes));
        }
        Ok(anomalies)
    }

    /// After the heap, bsdtar repeats the start of the table, and it fills its last block with zeros in a pipe.
    fn is_padding(&self, start: u64, toc_start: &[u8], control: &Control) -> Result<bool> {
        let rest = self.input.bytes(start, LARGEST_BUFFER as usize + 1, control)?;
        let filling = rest.strip_prefix(toc_start).unwrap_or(&rest);
        Ok(rest.len() as u64 <= LARGEST_BUFFER && filling.iter().all(|byte| *byte == 0))
    }
}

/// `None` for content that is stored as it is.
fn codec_of(data: &Data) -> Result<Option<&'static dyn Codec>> {
    let extension = match data.encoding.as_deref() {
        None | Some("application/octet-stream") => return Ok(None),
        // What xar calls gzip is zlib.
        Some("application/x-gzip" | "application/zlib") => "zlib",
        Some(other) => other.strip_prefix("application/x-").or(other.strip_prefix("application/")).unwrap_or(other),
    };
    let unsupported = || Feature::MethodOf { format: "xar", name: extension.chars().take(32).collect() };
    Ok(Some(codec::by_extension(extension).ok_or_else(unsupported)?))
}

pub fn method_of(data: &Data) -> Method {
    codec_of(data).ok().flatten().map_or(Method::Stored, |codec| Method::Named(codec.info().method))
}

impl Contents for Heap {
    fn open(&self, index: usize, control: &Control) -> Result<Box<dyn Read + Send + '_>> {
        let Some(data) = &self.data[index] else { return Ok(Box::new(io::empty())) };
        let stored = self.input.joined([Extent::At { start: data.stored.offset, len: data.stored.len }]);
        let stored = stored.reader(0..stored.len(), control).buffered();
        let Some(named) = codec_of(data)?.filter(|_| data.stored.len > 0) else {
            return Ok(Box::new(Digested::new(stored, data.digest.as_ref().or(data.stored_digest.as_ref()))));
        };
        let mut stored = Digested::new(stored, data.stored_digest.as_ref());
        // Some writers mean gzip where they say so, and some say lzma for xz.
        let codec = codec::by_mark(stored.fill_buf()?).unwrap_or(named);
        let capacity = |len: u64| len.clamp(SMALLEST_BUFFER, LARGEST_BUFFER) as usize;
        let decoder = Decoder::new(codec, Lookahead::with_capacity(capacity(data.stored.len), stored));
        Ok(Box::new(Digested::new(BufReader::with_capacity(capacity(data.size), decoder), data.digest.as_ref())))
    }
}
