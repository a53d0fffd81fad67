//! Extracts all the archives of a series as if they were one.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::to_folder::{Extraction, Shape, Tops};
use super::{Request, unlock};
use crate::disk::extract::{Destination, Settings};
use crate::disk::gate::trash;
use crate::disk::{FileSet, Openness, names, platform, series};
use crate::format::Format;
use crate::model::coverage::Anomaly;
use crate::model::error::{Cause, Error, Result};
use crate::ops::{Archive, Origin, Outcome, list};
use crate::runtime::progress::Phase;
use crate::runtime::task::Task;

/// Whole archives that belong together. Only their names say so.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Series {
    /// What the names begin with.
    pub name: Box<str>,
    pub archives: Vec<PathBuf>,
    /// The gaps in their numbers.
    missing: Box<[PathBuf]>,
}

impl Series {
    /// The series that this file is one of, if there is another beside it. This reads the disk.
    pub fn around(archive: &Path) -> Option<Self> {
        /// A larger number without a first archive is rather a year.
        const LARGEST_WITHOUT_FIRST: usize = 999;
        let (whole, own) = series::whole_of(archive)?;
        if own >= LARGEST_WITHOUT_FIRST && !series::path(&whole, 0).is_file() {
            return None;
        }
        let mut archives = Vec::new();
        let mut missing = Vec::new();
        let mut gap = Vec::new();
        for index in 0.. {
            let path = series::path(&whole, index);
            if path.is_file() {
                archives.push(path);
                missing.append(&mut gap);
            } else if index > own && gap.len() + 1 >= series::LOOK_AHEAD {
                break;
            } else {
                gap.push(path);
            }
        }
        Some(Self { missing: missing.into(), ..Self::of(archives)? })
    }

    /// These files, if there are several and all are named as one series.
    pub fn of(archives: Vec<PathBuf>) -> Option<Self> {
        let [first, _, ..] = &archives[..] else { return None };
        let name = name_of(first)?;
        let is_one_series = archives.iter().all(|archive| name_of(archive).as_ref() == Some(&name));
        is_one_series.then_some(Self { name, archives, missing: Box::default() })
    }
}

fn name_of(archive: &Path) -> Option<Box<str>> {
    let (whole, _) = series::whole_of(archive)?;
    let (stem, format) = Format::split_name(whole.file_name()?.to_str()?)?;
    (!format.holds_one_file()).then(|| names::fit(stem, names::Strictness::HERE).into())
}

/// An archive that cannot be read is a problem, and the others are extracted.
pub(super) fn run(series: &Series, folder: &Path, request: &Request, task: &Task) -> Result<Outcome> {
    for missing in &series.missing {
        task.problem(Error::from(Cause::MissingFromSeries).about(missing));
    }
    let (readable, tops) = look_through(series, request, task)?;
    if readable.is_empty() {
        return Ok(Outcome::default());
    }
    let settings = Settings {
        download_mark: readable.iter().find_map(|path| platform::download_mark(path)),
        archive: FileSet::of(&series.archives),
        openness: Openness::of_files(readable.iter().copied()),
        ..request.settings()
    };
    let mut destination = Destination::open(folder, settings, task)?;
    let shape = Shape { name: &series.name, is_one_item: tops.are_one_item() };
    let mut outcome = Outcome::default();
    let mut files = Vec::new();
    for path in readable {
        let extracted = open(path, request, task).and_then(|archive| {
            archive.report_findings(task);
            files.extend(archive.input.files().map(|(path, stamp)| (path.to_owned(), stamp)));
            Extraction::new(&archive, request, &mut destination, Some(shape), task).run()
        });
        match extracted {
            Ok(more) => outcome.add(more),
            Err(error) => task.tolerate(error.about(path))?,
        }
    }
    task.account.add_anomaly(Anomaly::OpenSeries(series.archives.len() as u64));
    task.control.set_phase(Phase::Finishing);
    outcome.outputs = destination.finish()?;
    if request.trash_archive {
        let files = files.iter().map(|(path, stamp)| (path.as_path(), *stamp));
        outcome.trashed = trash::archive(&request.origin.path(), files, task);
    }
    Ok(outcome)
}

/// Each is opened anew for its turn, since there may be more than the system lets a program keep open.
fn open(path: &Path, request: &Request, task: &Task) -> Result<Arc<Archive>> {
    let archive = Origin::Path(path.into()).open(request.encoding, task)?;
    unlock(&archive, &request.selection, task)?;
    Ok(archive)
}

/// Finds the archives that open and what they have at the top, before anything is written.
fn look_through<'s>(series: &'s Series, request: &Request, task: &Task) -> Result<(Vec<&'s Path>, Tops)> {
    let mut readable = Vec::new();
    let mut tops = Tops::default();
    for path in &series.archives {
        let look = task.step(task.threads);
        match open(path, request, &look).and_then(|archive| list::run(&archive, &look, &|_| {})) {
            Ok(listing) => {
                let (visible, _) = listing.visible(request.keep_companions.into());
                tops.add(&listing.entries, &visible, 0);
                readable.push(path.as_path());
            }
            Err(error) if matches!(error.cause, Cause::PasswordNeeded | Cause::WrongPassword) => {
                return Err(error.about(path));
            }
            Err(error) => task.tolerate(error.about(path))?,
        }
    }
    Ok((readable, tops))
}
