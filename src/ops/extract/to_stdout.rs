//! Writes the content of the files that an extraction would make to standard output, in their order.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::Mutex;

use super::{Request, choose};
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Damage, Error, LinkFailure, Result};
use crate::model::note::Note;
use crate::model::omission::Omission;
use crate::model::refusal::Refusal;
use crate::model::remark::Remark;
use crate::model::subject::STANDARD_OUTPUT;
use crate::ops::list::{self, Listing};
use crate::ops::read::companions::Look;
use crate::ops::relations::Links;
use crate::ops::{Archive, Outcome, Selection};
use crate::runtime::progress::lock;
use crate::runtime::task::Task;

/// Content that a later hard link will want again, in one temporary file.
#[derive(Default)]
struct Kept {
    file: Option<File>,
    ranges: HashMap<usize, Range<u64>>,
}

impl Kept {
    fn failed(error: io::Error) -> Error {
        Error::write(error).about(std::env::temp_dir())
    }

    fn keep(&mut self, index: usize, content: &mut dyn BufRead) -> Result<()> {
        let file = self.file.take().map_or_else(tempfile::tempfile, Ok).map_err(Self::failed)?;
        let file = self.file.insert(file);
        let start = file.seek(SeekFrom::End(0)).map_err(Self::failed)?;
        let len = copy(content, file, Self::failed)?;
        self.ranges.insert(index, start..start + len);
        Ok(())
    }

    fn content(&mut self, index: usize) -> Result<impl BufRead> {
        let missing = || Cause::LinkFailed(LinkFailure::TargetUnreadable);
        let (file, range) = self.file.as_mut().zip(self.ranges.get(&index)).ok_or_else(missing)?;
        file.seek(SeekFrom::Start(range.start)).map_err(Self::failed)?;
        Ok(BufReader::new(file.take(range.end - range.start)))
    }
}

fn copy(content: &mut dyn BufRead, out: &mut dyn Write, failed: fn(io::Error) -> Error) -> Result<u64> {
    let mut size = 0;
    loop {
        let bytes = content.fill_buf()?;
        let len = bytes.len();
        if len == 0 {
            return out.flush().map(|()| size).map_err(failed);
        }
        out.write_all(bytes).map_err(failed)?;
        content.consume(len);
        size += len as u64;
    }
}

/// A tar is read twice, since only its end shows which version of a file is the last.
fn listing(archive: &Archive, task: &Task) -> Result<Listing> {
    if let Some(entries) = &archive.opened.index {
        return list::of_index(archive, entries, Look::AtContent, task);
    }
    // Damage is for the second reading to report.
    let first_look = task.step(task.threads);
    if !archive.format().holds_one_file() {
        return list::of_stream(archive, &first_look, &|_| {});
    }
    let entries = Mutex::new(Vec::new());
    let note_entry = |_, entry: &Entry| {
        lock(&entries).push(entry.clone());
        false
    };
    archive.read(&first_look, 1, &note_entry, &|_, _, _| Ok(()))?;
    Ok(Listing::unfinished(std::mem::take(&mut lock(&entries)), None))
}

pub fn run(archive: &Archive, request: &Request, task: &Task) -> Result<Outcome> {
    let listing = listing(archive, task)?;
    let entries = &listing.entries[..];
    let links = Links::of(entries, archive.format());
    let ledger = task.account.ledger(entries.len());
    let mut wanted = choose::wanted(&listing, &links, request, &ledger, task)?;
    let mut has_linked = vec![false; entries.len()];
    let mut has_any = false;
    for index in 0..entries.len() {
        if !wanted[index] {
            continue;
        }
        has_any = true;
        let holder = links.holder(index, entries).unwrap_or(index);
        match entries[holder].kind {
            Kind::Dir => ledger.done(index),
            Kind::Symlink | Kind::Special => {
                ledger.left_out(index, Omission::NotAFile);
                task.note(Note::about(&*entries[index].path, Remark::NoContent));
            }
            _ => {
                has_linked[holder] |= holder != index;
                continue;
            }
        }
        wanted[index] = false;
    }
    let may_be_empty = !has_any && matches!(request.selection, Selection::Matching(_));
    if !wanted.contains(&true) && !may_be_empty {
        return Err(Refusal::NoFileSelected.into());
    }
    let is_read = |index: usize, _: &_| wanted.get(index).is_some_and(|is_wanted| *is_wanted || has_linked[index]);
    task.control.begin(archive.work(&is_read));
    let kept = Mutex::new(Kept::default());
    let outcome = Mutex::new(Outcome { packed: archive.input.len(), ..Outcome::default() });
    let to_stdout = |content: &mut dyn BufRead| -> Result<()> {
        let size = copy(content, &mut io::stdout(), |error| Error::write(error).about(STANDARD_OUTPUT))?;
        lock(&outcome).add(Outcome { files: 1, size, ..Outcome::default() });
        Ok(())
    };
    let write = |index: usize, content: &mut dyn BufRead| {
        let holder = links.holder(index, entries);
        if holder == Some(index) && !has_linked[index] {
            return to_stdout(content);
        }
        let mut kept = lock(&kept);
        if holder == Some(index) {
            kept.keep(index, content)?;
        }
        if wanted[index] { to_stdout(&mut kept.content(holder.unwrap_or(index))?) } else { Ok(()) }
    };
    let read = archive.read(task, 1, &is_read, &|index, _, content| {
        match write(index, content) {
            Ok(()) => ledger.done(index),
            Err(error) if matches!(error.cause, Cause::Write(_)) => return Err(error),
            Err(error) => ledger.failed(index, task.survivable(error.about(&*entries[index].path))?),
        }
        Ok(())
    });
    match read {
        Err(error) if matches!(error.cause, Cause::Write(_) | Cause::Damaged(Damage::Checksum | Damage::Data)) => {
            return Err(error);
        }
        Err(error) => ledger.abandon(task.survivable(error.about(&archive.path))?),
        Ok(integrity) => {
            ledger.close(|index| Path::new(&*entries[index].path));
            task.account.add_integrity(integrity);
        }
    }
    Ok(std::mem::take(&mut lock(&outcome)))
}
