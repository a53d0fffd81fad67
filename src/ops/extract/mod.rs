//! Extracts an archive: chooses the folder, runs the extraction, and tidies up after it.

mod choose;
mod series;
mod to_folder;
mod to_stdout;

use std::path::PathBuf;
use std::sync::Arc;

use crate::disk::extract::{Batch, Destination, Settings};
use crate::disk::gate::trash;
use crate::disk::names::PartialMark;
use crate::disk::platform;
use crate::model::encoding::Encoding;
use crate::model::error::{Error, Result};
use crate::ops::{Archive, Origin, Outcome, Selection};
use crate::runtime::progress::Phase;
use crate::runtime::task::{Resolution, Task};
pub use series::Series;
use to_folder::Extraction;

#[derive(Clone, Debug)]
pub enum Target {
    /// As one new item in this folder: the archive's only top-level item, or a folder named after it.
    NewItemIn(PathBuf),
    /// Directly in this folder, merging with what is there.
    Into(PathBuf),
    /// The files' content, one after the other.
    Stdout,
}

/// When extracting all of a mail includes its text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MailText {
    Always,
    UnlessItHasAttachments,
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
    pub mail_text: MailText,
    pub partial_mark: PartialMark,
    pub trash_archive: bool,
    /// Shared with the archives that were named together with this one.
    pub batch: Arc<Batch>,
    /// To extract all of these into one folder, in place of the origin alone.
    pub series: Option<Series>,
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
            mail_text: MailText::Always,
            partial_mark: PartialMark::default(),
            trash_archive: false,
            batch: Arc::default(),
            series: None,
        }
    }

    /// Those that do not depend on the archive.
    fn settings(&self) -> Settings {
        Settings {
            on_clash: self.on_clash,
            allow_outside_links: self.allow_outside_links,
            partial_mark: self.partial_mark.clone(),
            durable: self.trash_archive,
            batch: self.batch.clone(),
            ..Settings::default()
        }
    }
}

pub fn run(request: &Request, task: &Task) -> Result<Outcome> {
    // Such a folder was there before. If it has gone, as with a disk that was unplugged, another must not take its place.
    if let Target::NewItemIn(folder) = &request.target
        && matches!(folder.try_exists(), Ok(false))
        && request.origin.path().parent() != Some(folder)
    {
        return Err(Error::write(std::io::ErrorKind::NotFound.into()).about(folder));
    }
    if let (Some(series), Target::NewItemIn(folder) | Target::Into(folder)) = (&request.series, &request.target) {
        return series::run(series, folder, request, task);
    }
    let archive = request.origin.open(request.encoding, task)?;
    archive.report_findings(task);
    unlock(&archive, &request.selection, task)?;
    let (Target::NewItemIn(folder) | Target::Into(folder)) = &request.target else {
        return to_stdout::run(&archive, request, task);
    };
    let settings = Settings {
        download_mark: archive.input.files().next().and_then(|(path, _)| platform::download_mark(path)),
        archive: archive.files(),
        openness: archive.openness(),
        ..request.settings()
    };
    let mut destination = Destination::open(folder, settings, task)?;
    let mut outcome = Extraction::new(&archive, request, &mut destination, None, task).run()?;
    task.control.set_phase(Phase::Finishing);
    outcome.outputs = destination.finish()?;
    if request.trash_archive {
        outcome.trashed = trash::archive(&archive.path, archive.input.files(), task);
    }
    Ok(outcome)
}

fn unlock(archive: &Archive, selection: &Selection, task: &Task) -> Result<()> {
    let Some(entries) = &archive.opened.index else { return Ok(()) };
    if !entries.iter().any(|entry| entry.encrypted) {
        return Ok(());
    }
    let chosen = selection.chosen(entries);
    archive.unlock(&|index, _| chosen[index], task)
}
