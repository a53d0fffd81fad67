//! Decides by content how many files, from the first number on, are the parts of one archive.
//!
//! `x.zip.001` and `x.zip.002` may be one zip that was cut up, or two backups. Parts of one size run on, and a
//! set ends where its content is whole. Reading is needed only where sizes and first bytes leave a doubt.

use std::io::BufRead;
use std::ops::Range;

use super::detect::{Mark, mark_of, open_input};
use super::reader::{OpenOptions, ReadRequest};
use crate::codec::drain;
use crate::codec::layers::HEAD;
use crate::disk::Input;
use crate::model::coverage::Anomaly;
use crate::model::entry::Entry;
use crate::model::error::{Cause, Result};
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// After this many parts that did not end it, the files are a set. It keeps parts of uneven sizes from costing a
/// reading each.
const DOUBTS: usize = 4;

/// Files whose names follow each other.
pub trait NumberedFiles {
    /// `None` past the last.
    fn len_of(&mut self, index: usize) -> Option<u64>;

    /// Files that [`Self::len_of`] has been asked about, read as one.
    fn join(&self, indices: Range<usize>) -> Result<Input>;
}

/// Whether these bytes are an archive from its start to its end. A stream is read through.
pub fn is_whole(input: &Input, name: &str, control: &Control) -> Result<bool> {
    let look = || {
        let (_, opened) = open_input(input, name, &OpenOptions::default(), control)?;
        // An archive that was cut may end in a whole one that it holds.
        let is_inner = opened.anomalies.iter().any(|anomaly| matches!(anomaly, Anomaly::BytesBefore(_)))
            && mark_of(input, control)?.is_some();
        if is_inner || !opened.findings.problems.is_empty() {
            return Ok(false);
        }
        if opened.index.is_some() {
            return Ok(true);
        }
        let task = Task::unattended(control.clone());
        let wanted = |_, entry: &Entry| entry.size.is_none();
        let visit = |_, _: &_, content: &mut dyn BufRead| drain(content).map(drop);
        let coverage =
            opened.reader.read(&ReadRequest { task: &task, threads: 1, key: None, wanted: &wanted, visit: &visit })?;
        Ok(!task.has_problems() && !coverage.anomalies.contains(&Anomaly::NoEndMark))
    };
    look().or_else(|error: crate::model::error::Error| match error.cause {
        Cause::PasswordNeeded => Ok(true),
        Cause::Read(_) | Cause::Panic | Cause::Changed => Err(error),
        _ => control.checkpoint().map(|()| false),
    })
}

/// At least 1. `name` is that of the whole.
pub fn count_parts(numbered: &mut dyn NumberedFiles, name: &str, control: &Control) -> Result<usize> {
    let full = numbered.len_of(0);
    let mut previous = full;
    let mut doubts = 0;
    let mut count = 1;
    while let Some(len) = numbered.len_of(count) {
        let is_regular = previous == full && Some(len) <= full;
        let runs_on = count > 1 && is_regular && Some(len) == full;
        if !runs_on && doubts < DOUBTS {
            doubts += 1;
            let next = Next { index: count, is_regular, is_full: Some(len) == full };
            if !belongs(numbered, next, name, control)? {
                break;
            }
        }
        previous = Some(len);
        count += 1;
    }
    Ok(count)
}

/// The file after those that are known to belong together.
#[derive(Clone, Copy)]
struct Next {
    index: usize,
    /// The one before it has the size of the first, and it is no larger.
    is_regular: bool,
    /// It has the size of the first.
    is_full: bool,
}

fn belongs(numbered: &dyn NumberedFiles, next: Next, name: &str, control: &Control) -> Result<bool> {
    let is_whole = |indices| is_whole(&numbered.join(indices)?, name, control);
    let alone = next.index..next.index + 1;
    let file = numbered.join(alone.clone())?;
    let begins_archive = mark_of(&file, control)?.is_some();
    let is_compressed_stream = matches!(mark_of(&numbered.join(0..1)?, control)?, Some(Mark::Codec));
    let is_padding = file.bytes(0, HEAD, control)?.iter().all(|byte| *byte == 0);
    if next.is_regular && !begins_archive && (next.index > 1 || is_compressed_stream || is_padding) {
        return Ok(true);
    }
    if is_whole(0..next.index)? {
        // A stream of several frames is whole after each of them.
        return Ok(is_compressed_stream && next.is_full && !is_whole(alone)?);
    }
    // What came before is unfinished. A whole archive after it is its end only if it completes it.
    Ok(next.is_full || !begins_archive || !is_whole(alone)? || is_whole(0..next.index + 1)?)
}
