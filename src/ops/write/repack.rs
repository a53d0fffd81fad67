//! Feeds the entries of one archive to the writer of another, without unpacking them to disk.

use std::collections::{BTreeMap, HashSet};
use std::io::BufRead;
use std::sync::Mutex;

use crate::disk::extract::link_target;
use crate::disk::{Input, Source, names};
use crate::format::{Content, Family, Feed, Format, Intake, Put};
use crate::model::entry::{Entry, Kind, clean_path, split_name};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::ops::Archive;
use crate::ops::relations::Links;
use crate::runtime::progress::lock;
use crate::runtime::task::{Note, Task};
use crate::words;

pub struct Repack<'a> {
    archive: &'a Archive,
    /// By the number of the entry that holds their content: the new entries. Hard links make it several.
    entries: BTreeMap<usize, Vec<Entry>>,
    added: &'a [Source],
}

impl<'a> Repack<'a> {
    /// `new_path` gives `None` for an entry that goes. What `format` cannot hold is logged.
    pub fn new(
        archive: &'a Archive,
        old: &[Entry],
        new_path: &dyn Fn(usize) -> Option<String>,
        added: &'a [Source],
        format: Format,
        task: &Task,
    ) -> Self {
        let links = Links::of(old, archive.format());
        let (mut entries, mut taken, mut copies) = (BTreeMap::<_, Vec<_>>::new(), HashSet::new(), 0);
        for (index, entry) in
            old.iter().enumerate().filter(|(index, entry)| !links.is_superseded(*index) && !entry.is_root())
        {
            let Some(wanted) = new_path(index).map(|path| clean_path(&path)) else { continue };
            let Some(holder) = links.holder(index, old).filter(|holder| old[*holder].kind != Kind::Special) else {
                let cause = if entry.kind.borrows_content() {
                    Cause::LinkFailed("its file is not in the archive".into())
                } else {
                    Cause::Special
                };
                task.problem(Error::from(cause).about(&*entry.path));
                continue;
            };
            if entry.kind == Kind::Dir && !taken.insert(wanted.clone()) {
                continue;
            }
            let (folder, name) = split_name(&wanted);
            let mut paths = (1..).map(|number| {
                format!("{folder}{}", names::numbered_file(if name.is_empty() { "unnamed" } else { name }, number))
            });
            let path = paths
                .find(|path| entry.kind == Kind::Dir || taken.insert(names::composed(path).into_owned()))
                .unwrap_or_default();
            if path != wanted {
                task.note(Note::about(
                    &wanted,
                    format!("stored as “{}”, because another item has its name", words::escaped(&path)),
                ));
            }
            let size = if old[holder].kind == Kind::File { old[holder].size } else { Some(0) };
            let (group, mut new) =
                (entries.entry(holder).or_default(), Entry { path: path.into(), size, ..old[holder].clone() });
            match group.first() {
                Some(Entry { path, kind: Kind::File, .. })
                    if format.family() == Family::Tar && entry.kind == Kind::HardLink =>
                {
                    (new.kind, new.link, new.size) = (Kind::HardLink, Some(path.clone()), Some(0));
                }
                Some(_) => copies += 1,
                None => {}
            }
            group.push(new);
        }
        if copies > 0 {
            task.note(Note::new(format!(
                "{format} cannot hold hard links: {} stored in full.",
                words::counted(copies, "file")
            )));
        }
        Self { archive, entries, added }
    }

    pub fn size(&self) -> u64 {
        self.entries().filter_map(|entry| entry.size).fold(0, u64::saturating_add)
    }

    /// Reading and writing both count as progress.
    pub fn work(&self) -> u64 {
        self.size().saturating_add(self.archive.work(&|index, _| self.entries.contains_key(&index)))
    }

    fn put_group<'s>(group: &[&Entry], content: &mut dyn BufRead, task: &Task, put: &mut Put<'_, 's>) -> Result<()> {
        let control = &task.control;
        let failed = |error: Error| group.iter().try_for_each(|entry| task.tolerate(error.clone().about(&*entry.path)));
        let (mut target, mut spooled) = (None, None);
        if let Some(link) = group.first().filter(|entry| entry.kind == Kind::Symlink) {
            match link_target(link, content) {
                Ok(found) => target = Some(found),
                Err(error) => return failed(error),
            }
        } else if group.iter().filter(|entry| entry.kind == Kind::File).count() > 1 {
            match Input::spool(content, control) {
                Ok(input) => spooled = Some(input),
                Err(error) => return failed(error),
            }
        }
        group.iter().try_for_each(|entry| match (entry.kind, &spooled) {
            (Kind::File, Some(input)) => put(entry, Content::Stream(&mut input.reader(0..input.len(), control))),
            (Kind::File, None) => put(entry, Content::Stream(content)),
            (Kind::Symlink, _) => put(&Entry { link: target.clone(), ..(*entry).clone() }, Content::None),
            _ => put(entry, Content::None),
        })
    }
}

impl Feed for Repack<'_> {
    fn feed<'s>(&'s self, intake: &Intake, put: &mut Put<'_, 's>) -> Result<()> {
        let group = |index: usize| {
            self.entries.get(&index).into_iter().flatten().filter(|entry| !intake.skips(entry)).collect::<Vec<_>>()
        };
        let shared = Mutex::new(&mut *put);
        // Listing has already logged the notes about the archive as a whole.
        let read =
            self.archive.read(&intake.task.step(1), 1, &|index, _| !group(index).is_empty(), &|index, _, content| {
                Self::put_group(&group(index), content, intake.task, *lock(&shared))
            });
        match read.map_err(|error| error.about(&self.archive.path)) {
            // What came before a cut is worth saving, unless the cut spoiled a file that is half written.
            Err(error) if error.cause == Cause::Damaged(Damage::CutShort) && intake.spoiled().is_none() => {
                intake.task.tolerate(error)?
            }
            read => read?,
        }
        self.added.feed(intake, put)
    }

    fn entries(&self) -> Box<dyn Iterator<Item = &Entry> + '_> {
        Box::new(self.entries.values().flatten().chain(self.added.iter().map(|source| &source.entry)))
    }
}
