//! Makes an archive, or one for each item, from files on disk.

mod attempt;
mod each;
mod fit;
mod pictures;
mod series;
mod stdin;

use std::path::{Path, PathBuf};

use fit::Fitting;
use series::Series;

use crate::disk::gate::trash;
use crate::disk::{self, FileSet, IfNameTaken, Openness, Rules, Source, names, platform};
use crate::format::{self, Format};
use crate::model::entry::Kind;
use crate::model::error::{Error, Result};
use crate::model::note::Note;
use crate::model::picture::{Location, Pictures};
use crate::model::refusal::Refusal;
use crate::model::remark::{Remark, SystemFiles};
use crate::ops::arrange::Arrangement;
use crate::ops::write::lost::Lost;
use crate::ops::write::order::{Order, Role};
use crate::ops::write::parts::part_path;
use crate::ops::{Outcome, Saving, Target, warnings};
use crate::runtime::task::Task;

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
    pub pictures: Pictures,
    /// In the smaller copies of pictures.
    pub location: Location,
    pub trash_originals: bool,
    /// No file that is written is larger than this. The level is raised as far as that needs.
    pub size_limit: Option<u64>,
    /// Makes a series of whole archives, none larger than this. Not for standard input.
    pub series_len: Option<u64>,
}

/// The name of the archive of one item. `notes.txt` gives `notes.zip`, but `notes.txt.gz`.
pub fn name_for(item: &str, kind: Kind, format: Format) -> String {
    let stem = if kind == Kind::Dir || format.holds_one_file() { item } else { names::split_extension(item).0 };
    format!("{stem}.{format}")
}

pub fn run(request: &Request, task: &Task) -> Result<Outcome> {
    request.saving.check()?;
    let (mut outcome, sources) = match &request.items {
        Items::Stdin => return Ok(Outcome { limit: request.limit(), ..stdin::run(request, task)? }),
        Items::Together(paths) => all_in_one(paths, request, task)?,
        Items::Each(paths, folder) => each::run(paths, folder.as_deref(), request, task)?,
    };
    if request.trash_originals && request.pictures != Pictures::Keep {
        task.note(Note::new(Remark::OriginalsKeptForPictures));
    } else if request.trash_originals && !outcome.outputs.is_empty() {
        outcome.trashed = trash::originals(&sources, task);
    } else if request.trash_originals && outcome.packed > 0 {
        task.note(Note::new(Remark::OriginalsKept));
    }
    Ok(Outcome { limit: request.limit(), ..outcome })
}

impl Request {
    /// What no file that is written may exceed.
    fn limit(&self) -> Option<u64> {
        self.size_limit.into_iter().chain(self.series_len).min()
    }

    /// What the whole of an archive may not exceed. Parts that are small enough leave it free.
    fn limit_of_whole(&self) -> Option<u64> {
        self.size_limit.filter(|limit| self.saving.part_len.is_none_or(|part_len| part_len > *limit))
    }

    /// The first file that is written for an archive of this path.
    fn first_file(&self, archive: &Path) -> PathBuf {
        match (self.series_len, self.saving.part_len) {
            (Some(_), _) => disk::series::path(archive, 0),
            (None, Some(_)) => part_path(archive, 0),
            (None, None) => archive.into(),
        }
    }

    fn replaced_files(&self, task: &Task) -> Result<Vec<PathBuf>> {
        match &self.saving.target {
            Target::File(path) if self.series_len.is_some() => {
                Ok(series::replaced_files(path, self.saving.if_name_taken))
            }
            _ => self.saving.replaced_files(task),
        }
    }

    fn role(&self) -> Role<'static> {
        if self.trash_originals { Role::OnlyCopy } else { Role::New }
    }

    /// Makes the notes about what the scans left out, and fails if that was everything.
    fn after_scanning(&self, sources: &[Source], junk: &[PathBuf], task: &Task) -> Result<()> {
        for note in self.rules.exclude.notes() {
            task.note(note);
        }
        if let Some(files) = SystemFiles::of(junk) {
            task.note(Note::new(Remark::SystemFilesLeftOut(files)));
        }
        if sources.is_empty() && !task.has_problems() {
            return Err(Refusal::NothingToPutIn.into());
        }
        task.control.begin(size_of(sources));
        Ok(())
    }
}

fn size_of(sources: &[Source]) -> u64 {
    sources.iter().filter_map(|source| source.entry.size).sum()
}

/// Whether a file inside a source folder is an earlier result, which may go, as against one of the user's files.
fn is_old_archive(path: &Path) -> bool {
    let real = path.canonicalize().unwrap_or_default();
    let name = real.file_name().unwrap_or_default().to_string_lossy();
    format::could_be_ours(path, name.strip_suffix(".001").unwrap_or(&name))
}

/// The sources that a file with `name` in its own could replace: the chosen items, and their like further down.
fn at_risk(sources: &[Source], name: &str) -> FileSet {
    let name = name.to_ascii_lowercase();
    let is_at_risk = |source: &&Source| {
        let own = source.path.file_name().unwrap_or_default();
        !source.entry.path.contains('/') || own.to_ascii_lowercase().to_string_lossy().contains(&name)
    };
    FileSet::of(sources.iter().filter(is_at_risk).map(|source| &source.path))
}

fn all_in_one(paths: &[PathBuf], request: &Request, task: &Task) -> Result<(Outcome, Vec<Source>)> {
    let saving = &request.saving;
    let mut rules = request.rules.clone();
    let replaced = request.replaced_files(task)?;
    let old_files = FileSet::of(&replaced);
    let refuse = |path: &Path| Err(Error::from(Refusal::OutputIsInput).about(path));
    if let Some(path) = paths.iter().find(|path| !replaced.is_empty() && old_files.contains(path)) {
        return refuse(path);
    }
    if replaced.first().is_some_and(|first| is_old_archive(first)) {
        rules.own_output = old_files.clone();
    }
    if matches!(saving.target, Target::Stdout) {
        rules.own_output = FileSet::of(platform::redirected_output());
    }
    let mut scan = disk::scan(paths, &rules, task)?;
    if let Some(source) = scan.sources.iter().find(|source| old_files.contains_unchanged(&source.path, source.stamp)) {
        return refuse(&source.path);
    }
    scan.enter_in(&task.account);
    request.arrangement.apply(&mut scan.sources);
    request.after_scanning(&scan.sources, &scan.junk, task)?;
    let lost = Lost::of(&scan.unread);
    let mut sources = scan.sources;
    if sources.is_empty() {
        return Ok((Outcome::default(), sources));
    }
    let reduced = pictures::reduce(&mut sources, request, task)?;
    let leading = saving.recipe.format.leading_file();
    if let Some(index) =
        sources.iter().position(|source| source.entry.kind == Kind::File && Some(&*source.entry.path) == leading)
    {
        sources[..=index].rotate_right(1);
    }
    let inputs = match &saving.target {
        Target::File(path) if saving.if_name_taken == IfNameTaken::Replace && saving.part_len.is_some() => {
            at_risk(&sources, &path.file_name().unwrap_or_default().to_string_lossy())
        }
        Target::File(path) if saving.if_name_taken == IfNameTaken::Replace && request.series_len.is_some() => {
            at_risk(&sources, names::split_extension(&path.file_name().unwrap_or_default().to_string_lossy()).0)
        }
        _ => FileSet::default(),
    };
    let outcome = with_warnings(&sources, saving, task, || write(&sources, request, saving, &inputs, &lost, task))?;
    Ok((Outcome { reduced: reduced.or(outcome.reduced), ..outcome }, sources))
}

/// Finds the names that will cause trouble beside the work, so that the cores need not wait for it.
fn with_warnings<T>(sources: &[Source], saving: &Saving, task: &Task, work: impl FnOnce() -> T) -> T {
    std::thread::scope(|scope| {
        if !saving.recipe.format.holds_one_file() {
            scope.spawn(|| {
                for note in warnings::windows_notes(sources) {
                    task.note(note);
                }
            });
        }
        work()
    })
}

/// `saving` is that of the request, with the path of this archive.
fn write(
    sources: &[Source],
    request: &Request,
    saving: &Saving,
    inputs: &FileSet,
    lost: &Lost,
    task: &Task,
) -> Result<Outcome> {
    let format = saving.recipe.format;
    if format.holds_one_file() && !matches!(sources, [only] if only.entry.kind == Kind::File) {
        let refusal = Refusal::NotOneFile { format: format.name(), instead: format.for_several_files().name() };
        return Err(Error::from(refusal).about(&sources[0].path));
    }
    let openness = Openness::of_sources(sources);
    let order = Order { size: size_of(sources), entries: sources.len(), role: request.role(), inputs, openness, lost };
    if let (Target::File(whole), Some(_), Some(limit)) = (&saving.target, request.series_len, request.limit()) {
        let may_raise_level = request.size_limit.is_some();
        let levels = if may_raise_level { attempt::levels_from(&saving.recipe) } else { vec![saving.recipe.level] };
        return Series { sources, saving, whole, order, limit, levels, task }.run();
    }
    match request.limit_of_whole() {
        Some(limit) => Fitting { saving, order, limit, task }.run(sources, request.pictures, request.location),
        None => saving.run(order, task, &|loader, output| format::write(&saving.recipe, &sources, loader, output)),
    }
}

/// For tests that change the files between the scan and the writing.
#[cfg(test)]
pub fn together(sources: &[Source], request: &Request, task: &Task) -> Result<Outcome> {
    write(sources, request, &request.saving, &FileSet::default(), &Lost::default(), task)
}
