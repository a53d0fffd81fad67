//! Extracts an archive: chooses the folder, runs the unpacking, and tidies up after it.

mod unpack;

use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::disk::extract::{Destination, Settings};
use crate::disk::{platform, trash};
use crate::model::encoding::Encoding;
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Error, Result};
use crate::ops::{Archive, Origin, Outcome, Selection};
use crate::runtime::task::{Note, Resolution, Task};
use unpack::Unpacking;

#[derive(Clone, Debug)]
pub enum Target {
    /// As one new item in this folder: the archive's only top-level item, or a folder named after it.
    NewItemIn(PathBuf),
    /// Directly in this folder, merging with what is there.
    Into(PathBuf),
    /// The files' content, one after the other.
    Stdout,
}

#[derive(Clone)]
pub struct Request {
    pub origin: Origin,
    pub encoding: Option<Encoding>,
    pub target: Target,
    pub selection: Selection,
    /// `None` asks.
    pub on_clash: Option<Resolution>,
    pub allow_outside_links: bool,
    pub keep_companions: bool,
    pub trash_archive: bool,
}

impl Request {
    pub fn new(origin: Origin, target: Target) -> Self {
        Self {
            origin,
            encoding: None,
            target,
            selection: Selection::All,
            on_clash: None,
            allow_outside_links: false,
            keep_companions: crate::ops::list::KEEPS_COMPANIONS,
            trash_archive: false,
        }
    }
}

pub fn run(request: &Request, task: &Task) -> Result<Outcome> {
    let archive = request.origin.open(request.encoding, task)?;
    archive.report_findings(task);
    let selected = |index, entry: &Entry| request.selection.includes(index, entry);
    archive.unlock(&selected, task)?;
    task.control.begin(archive.work(&selected));
    let (Target::NewItemIn(folder) | Target::Into(folder)) = &request.target else {
        return to_stdout(&archive, &selected, task);
    };
    let settings = Settings {
        on_clash: request.on_clash,
        allow_outside_links: request.allow_outside_links,
        durable: request.trash_archive,
        download_mark: archive.input.files().next().and_then(|(path, _)| platform::download_mark(path)),
    };
    let (outcome, took_all) =
        Unpacking::new(&archive, request, Destination::open(folder, settings, task)?, task).run()?;
    if request.trash_archive {
        let kept = |why| task.note(Note::about(&archive.path, format!("kept, because {why}")));
        match () {
            () if task.has_problems() || !took_all => kept("not all of it was extracted"),
            () if !outcome.verified => kept("it has no checksums to verify the files with"),
            () => trash::archive(archive.input.files(), task),
        }
    }
    Ok(outcome)
}

fn to_stdout(archive: &Archive, selected: &(dyn Fn(usize, &Entry) -> bool + Sync), task: &Task) -> Result<Outcome> {
    let (files, size) = (AtomicU64::new(0), AtomicU64::new(0));
    let failed = |error| Error::write(error).about("standard output");
    archive.read(
        task,
        1,
        &|index, entry| entry.kind == Kind::File && selected(index, entry),
        &|_, entry, content| {
            files.fetch_add(1, Relaxed);
            loop {
                let bytes = content.fill_buf().map_err(|error| Error::from(error).about(&*entry.path))?;
                let len @ 1.. = bytes.len() else { return std::io::stdout().flush().map_err(failed) };
                std::io::stdout().write_all(bytes).map_err(failed)?;
                size.fetch_add(len as u64, Relaxed);
                content.consume(len);
            }
        },
    )?;
    let (files, size, verified) = (files.into_inner(), size.into_inner(), archive.has_checksums());
    if files == 0 {
        return Err(Error::impossible("has no file that matches"));
    }
    Ok(Outcome { achieved: true, files, size, packed: archive.input.len(), verified, ..Outcome::default() })
}
