//! Reads one entry for a look at it, without writing it to a folder.

use std::io::{BufRead, Read};
use std::sync::Mutex;

use crate::disk::Source;
use crate::model::entry::Entry;
use crate::model::error::{Cause, Result};
use crate::model::refusal::Refusal;
use crate::ops::Archive;
use crate::ops::relations::Links;
use crate::runtime::progress::lock;
use crate::runtime::task::Task;

fn with_content<T: Send>(
    archive: &Archive,
    entries: &[Entry],
    index: usize,
    task: &Task,
    take: impl Fn(&mut dyn BufRead) -> Result<T> + Sync,
) -> Result<T> {
    let is_link = entries[index].kind.borrows_content();
    let index =
        if is_link { Links::of(entries, archive.format()).holder(index, entries).unwrap_or(index) } else { index };
    archive.unlock(&|other, _| other == index, task)?;
    let taken = Mutex::new(None);
    let read = archive.read(task, 1, &|other, _| other == index, &|_, _, content| {
        *lock(&taken) = Some(take(content));
        Err(Cause::Enough.into())
    });
    lock(&taken).take().unwrap_or_else(|| Err(read.err().unwrap_or_else(|| Refusal::EntryGone.into())))
}

/// The first bytes, and as many as `limit` allows once it has seen them.
fn head(content: &mut dyn BufRead, limit: &(dyn Fn(&[u8]) -> u64 + Sync)) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    content.take(64).read_to_end(&mut bytes)?;
    content.take(limit(&bytes)).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn of_entry(
    archive: &Archive,
    entries: &[Entry],
    index: usize,
    limit: &(dyn Fn(&[u8]) -> u64 + Sync),
    task: &Task,
) -> Result<Vec<u8>> {
    with_content(archive, entries, index, task, |content| head(content, limit))
}

pub fn of_source(source: &Source, limit: &(dyn Fn(&[u8]) -> u64 + Sync), task: &Task) -> Result<Vec<u8>> {
    head(&mut std::io::BufReader::new(source.open(task)?), limit)
}
