//! Reads a new archive back before it gets its name.
//!
//! The pipeline has compared every compressed chunk with its input. What is left to check is the index that leads
//! to the chunks, and the content that went past that comparison: encrypted, filtered, not compressed, or copied.

use std::collections::HashMap;
use std::io::BufRead;
use std::sync::Mutex;

use super::order::Role;
use crate::codec::{Level, drain};
use crate::disk::{Input, Output};
use crate::format::{self, ContentLoader, Fate, Key, OpenOptions, Opened, ReadRequest, Recipe};
use crate::model::coverage::Integrity;
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Error, Result};
use crate::model::note::Note;
use crate::model::remark::Remark;
use crate::ops::Archive;
use crate::runtime::progress::lock;
use crate::runtime::task::Task;

/// Whether a stream is to be compared as a whole, for which its output must keep a checksum.
pub(super) fn compares_stream(recipe: &Recipe, role: Role) -> bool {
    recipe.format.is_stream() && (!recipe.format.has_codec() || !matches!(role, Role::New))
}

/// Notes go to the task of `loader`.
pub(super) fn check(output: &mut Output, recipe: &Recipe, role: Role, loader: &ContentLoader) -> Result<Integrity> {
    let checked = match output.checksum() {
        Some(checksum) => check_stream(&output.written()?, checksum, loader.task),
        None if recipe.format.has_codec() => Ok(Integrity::Checked),
        None if recipe.format.is_stream() => Ok(Integrity::Unchecked),
        None => check_entries(&output.written()?, recipe, role, loader),
    };
    loader.task.control.checkpoint()?;
    checked.map_err(|error| match error.cause {
        Cause::Read(_) | Cause::Write(_) => error,
        _ => Cause::Unverified.into(),
    })
}

fn check_stream(written: &Input, checksum: u32, task: &Task) -> Result<Integrity> {
    let mut reader = written.reader(0..written.len(), &task.control).buffered();
    let mut hasher = crc32fast::Hasher::new();
    while let bytes @ [_, ..] = reader.fill_buf()? {
        hasher.update(bytes);
        let len = bytes.len();
        reader.consume(len);
    }
    if hasher.finalize() == checksum { Ok(Integrity::Checked) } else { Err(Cause::Unverified.into()) }
}

fn check_entries(written: &Input, recipe: &Recipe, role: Role, loader: &ContentLoader) -> Result<Integrity> {
    let task = loader.task;
    let options = OpenOptions { encoding: None, password: recipe.password.clone() };
    let (_, opened) = format::open_input(written, &format!("new.{}", recipe.format), &options, &task.control)?;
    let entries = opened.index.as_deref().map_or(&[][..], Vec::as_slice);
    if entries.len() as u64 != loader.totals().entries || !opened.findings.problems.is_empty() {
        return Err(Cause::Unverified.into());
    }
    let key = recipe.password.as_ref().map(|password| opened.reader.key(password));
    if let Role::Edits { original, fates, .. } = role {
        return check_edit(&opened, original, fates, original.key().or(key).as_ref(), loader);
    }
    let reads_all = loader.totals().needs_reading_back
        || key.is_some()
        || recipe.level == Level::Store
        || !matches!(role, Role::New);
    let key = key.map(|key| key.knowing(&loader.derived_keys));
    let (failed, _) = failures(&opened, key.as_ref(), &|_| reads_all, task)?;
    if failed.is_empty() { Ok(Integrity::Checked) } else { Err(Cause::Unverified.into()) }
}

/// The numbers of the wanted entries that do not read, and what checked the others.
fn failures(
    opened: &Opened,
    key: Option<&Key>,
    wanted: &(dyn Fn(&Entry) -> bool + Sync),
    task: &Task,
) -> Result<(Vec<usize>, Integrity)> {
    let failed = Mutex::new(Vec::new());
    let visit = |index, _: &_, content: &mut dyn BufRead| match drain(content) {
        Err(error @ Error { cause: Cause::Read(_) | Cause::Cancelled, .. }) => Err(error),
        Err(_) => {
            lock(&failed).push(index);
            Ok(())
        }
        Ok(_) => Ok(()),
    };
    let step = task.step(task.threads);
    let request =
        ReadRequest { task: &step, threads: step.threads, key, wanted: &|_, entry| wanted(entry), visit: &visit };
    let coverage = opened.reader.read(&request)?;
    Ok((std::mem::take(&mut lock(&failed)), coverage.integrity))
}

/// Whether each of `some` has a like entry of its own among `all`. Names may have changed, so they do not count.
fn are_among<'e>(some: impl Iterator<Item = &'e Entry>, all: impl Iterator<Item = &'e Entry>) -> bool {
    let mut spare = HashMap::<_, i64>::new();
    for entry in all {
        *spare.entry((entry.size, entry.crc)).or_default() += 1;
    }
    for entry in some {
        *spare.entry((entry.size, entry.crc)).or_default() -= 1;
    }
    spare.values().all(|count| *count >= 0)
}

/// Every untouched entry must still be listed, and all that could be read before must read now.
fn check_edit(
    new: &Opened,
    original: &Archive,
    fates: &[Fate],
    key: Option<&Key>,
    loader: &ContentLoader,
) -> Result<Integrity> {
    let task = loader.task;
    let [old_entries, entries] =
        [&original.opened, new].map(|opened| opened.index.as_deref().map_or(&[][..], Vec::as_slice));
    let kept = old_entries.iter().zip(fates).filter(|(_, fate)| matches!(fate, Fate::Kept | Fate::Renamed(_)));
    let kept_files = kept.map(|(entry, _)| entry).filter(|entry| entry.kind == Kind::File && entry.crc.is_some());
    let is_readable = |entry: &Entry| key.is_some() || !entry.encrypted;
    let (failed, integrity) = failures(new, key, &is_readable, task)?;
    let written_anew = loader.entries_to_read_back().unwrap_or_default();
    if !are_among(kept_files, entries.iter()) || failed.iter().any(|index| written_anew.contains(index)) {
        return Err(Cause::Unverified.into());
    }
    if failed.is_empty() {
        return Ok(if entries.iter().all(is_readable) { integrity } else { Integrity::Unchecked });
    }
    let (failed_before, _) = failures(&original.opened, key, &is_readable, task)?;
    if !are_among(failed.iter().map(|index| &entries[*index]), failed_before.iter().map(|index| &old_entries[*index])) {
        return Err(Cause::Unverified.into());
    }
    task.note(Note::new(Remark::CopiedUnreadable(failed.len() as u64)));
    Ok(Integrity::Unchecked)
}
