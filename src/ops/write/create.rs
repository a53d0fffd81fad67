//! Makes an archive, or one for each item, from files on disk.

use std::io;
use std::path::{Path, PathBuf};

use crate::codec::deflate::CHUNK;
use crate::disk::volumes::PartName;
use crate::disk::{self, Input, Naming, Rules, Source, names, trash};
use crate::format::{self, Content, Family, Feed, Format, Intake, Put};
use crate::model::entry::{Entry, Kind, Time};
use crate::model::error::{Error, Result};
use crate::ops::arrange::Arrangement;
use crate::ops::write::save::OnProblem;
use crate::ops::{Outcome, Saving, Target, warnings};
use crate::runtime::parallel;
use crate::runtime::task::{Note, Task};
use crate::words;

#[derive(Clone, Debug)]
pub enum Items {
    /// All in one archive.
    Together(Vec<PathBuf>),
    /// One archive each, named after its item, in this folder or else beside the item. The target is not used.
    Each(Vec<PathBuf>, Option<PathBuf>),
    Stdin,
}

#[derive(Clone, Debug)]
pub struct Request {
    pub items: Items,
    pub rules: Rules,
    /// For [`Items::Together`].
    pub arrangement: Arrangement,
    pub saving: Saving,
    pub trash_originals: bool,
}

/// The name of the archive of one item. `notes.txt` gives `notes.zip`, but `notes.txt.gz`.
pub fn name_for(item: &str, is_folder: bool, format: Format) -> String {
    let stem = if is_folder || format.family() == Family::Single { item } else { names::split_extension(item).0 };
    format!("{stem}.{format}")
}

pub fn run(request: &Request, task: &Task) -> Result<Outcome> {
    request.saving.check()?;
    let (Items::Together(paths) | Items::Each(paths, _)) = &request.items else {
        return from_stdin(&request.saving, task);
    };
    let sources = gather(paths, request, task)?;
    if sources.is_empty() {
        return if task.has_problems() {
            Ok(Outcome::default())
        } else {
            Err(Error::impossible("there is nothing to put in it"))
        };
    }
    task.control.begin(size_of(&sources));
    let outcome = std::thread::scope(|scope| {
        // Beside the work, so that the cores need not wait for it.
        if request.saving.recipe.format.family() != Family::Single {
            scope.spawn(|| warnings::windows_notes(&sources).for_each(|note| task.note(note)));
        }
        match &request.items {
            Items::Each(_, folder) => each(&sources, folder.as_deref(), &request.saving, task),
            _ => together(&sources, &request.saving, task),
        }
    })?;
    if request.trash_originals && outcome.achieved {
        if !task.has_problems() && !outcome.outputs.is_empty() {
            trash::originals(&sources, task);
        } else {
            task.note(Note::new("The originals were kept, because not everything is safely in the archive."));
        }
    }
    Ok(outcome)
}

fn size_of(sources: &[Source]) -> u64 {
    sources.iter().filter_map(|source| source.entry.size).sum()
}

fn gather(paths: &[PathBuf], request: &Request, task: &Task) -> Result<Vec<Source>> {
    let (mut rules, saving) = (request.rules.clone(), &request.saving);
    // An archive that is being replaced must not go into its successor.
    if let (Target::File(path), Naming::Replace) = (&saving.target, saving.naming)
        && let Ok(path) = disk::absolute(path)
    {
        let first_part = path.with_added_extension("001");
        let parts = PartName::of(&first_part).filter(|_| saving.volume.is_some()).map(|set| set.present(&first_part));
        rules.removed.extend(parts.unwrap_or_default().into_values().chain(path.canonicalize()).chain([path]));
    }
    let mut scan = disk::scan(paths, &rules, task)?;
    request.arrangement.apply(&mut scan.sources);
    task.absorb(scan.findings);
    if let Some(summary) = junk_summary(&scan.junk) {
        task.note(Note::new(format!("{summary}.")));
    }
    Ok(scan.sources)
}

/// `6 system files left out (.DS_Store, Thumbs.db)`.
pub fn junk_summary(junk: &[PathBuf]) -> Option<String> {
    let kinds: std::collections::BTreeSet<_> = junk.iter().map(|path| words::file_name(path)).collect();
    let examples: Vec<_> = kinds.iter().map(String::as_str).take(2).chain((kinds.len() > 2).then_some("…")).collect();
    (!junk.is_empty())
        .then(|| format!("{} left out ({})", words::counted(junk.len() as u64, "system file"), examples.join(", ")))
}

pub fn together(sources: &[Source], saving: &Saving, task: &Task) -> Result<Outcome> {
    let format = saving.recipe.format;
    if format.family() == Family::Single && !matches!(sources, [only] if only.entry.kind == Kind::File) {
        let instead = format.for_several_files();
        let error =
            Error::impossible(format!("{format} holds exactly one file; use {instead} for a folder or several files"));
        return Err(error.about(&sources[0].path));
    }
    saving.run(size_of(sources), OnProblem::LeaveOut, task, &|intake, output| {
        format::write(&saving.recipe, &sources, intake, output)
    })
}

fn each(sources: &[Source], folder: Option<&Path>, saving: &Saving, task: &Task) -> Result<Outcome> {
    if let Some(folder) = folder {
        std::fs::create_dir_all(folder).map_err(|error| Error::write(error).about(folder))?;
    }
    let items: Vec<_> = sources.chunk_by(|_, next| next.entry.path.contains('/')).collect();
    let mut taken = std::collections::HashSet::new();
    let plans: Vec<_> = items
        .into_iter()
        .map(|item| {
            let name = name_for(&item[0].entry.path, item[0].entry.kind == Kind::Dir, saving.recipe.format);
            let folder = folder.unwrap_or_else(|| disk::parent(&item[0].path));
            // `a.txt` and `a.pdf` must not both become `a.zip`, nor may one item's archive replace another item.
            let is_free = |path: &PathBuf| {
                !sources.iter().any(|source| source.path == *path && saving.naming == Naming::Replace)
                    && taken.insert(path.clone())
            };
            let path =
                (1..).map(|number| folder.join(names::numbered_file(&name, number))).find(is_free).unwrap_or_default();
            (item, Saving { target: Target::File(path), ..saving.clone() })
        })
        .collect();
    // A large item keeps all cores busy by itself; small ones get one each.
    let (small, large): (Vec<_>, Vec<_>) = plans.iter().partition(|(item, _)| size_of(item) <= CHUNK as u64);
    let mut total = Outcome::default();
    for (plans, at_once, threads) in [(small, task.threads, 1), (large, 1, task.threads)] {
        let make = |(item, saving): &&(&[Source], Saving)| {
            let step = task.step(threads);
            let made = together(item, saving, &step);
            task.absorb(step.take_findings());
            made.or_else(|error| task.tolerate(error.about(&item[0].path)).map(|()| Outcome::default()))
        };
        parallel::map(at_once, &plans, || make)?.into_iter().for_each(|outcome| total.add(outcome));
    }
    Ok(total)
}

struct Stdin {
    entry: Entry,
    /// A copy, for the formats that must know the size first.
    spooled: Option<Input>,
}

impl Feed for Stdin {
    fn feed<'s>(&'s self, intake: &Intake, put: &mut Put<'_, 's>) -> Result<()> {
        match &self.spooled {
            _ if intake.skips(&self.entry) => Ok(()),
            Some(input) => put(&self.entry, Content::Stream(&mut input.reader(0..input.len(), &intake.task.control))),
            None => put(&self.entry, Content::Stream(&mut StdinReader)),
        }
    }

    fn entries(&self) -> Box<dyn Iterator<Item = &Entry> + '_> {
        Box::new([&self.entry].into_iter())
    }
}

struct StdinReader;

impl io::Read for StdinReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::stdin().read(buffer).map_err(|error| Error::read(error).about("standard input").into())
    }
}

fn from_stdin(saving: &Saving, task: &Task) -> Result<Outcome> {
    let mut feed = Stdin { entry: Entry::default(), spooled: None };
    if saving.recipe.format.family() != Family::Single {
        let input = Input::spool(&mut StdinReader, &task.control)?;
        feed.entry =
            Entry { path: "data".into(), size: Some(input.len()), modified: Some(Time::now()), ..Entry::default() };
        feed.spooled = Some(input);
    }
    let size = feed.entry.size.unwrap_or(0);
    task.control.begin(size);
    saving.run(size, OnProblem::LeaveOut, task, &|intake, output| format::write(&saving.recipe, &feed, intake, output))
}
