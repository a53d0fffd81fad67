//! Feeds the entries of one archive to the writer of another, without extracting them to disk.

use std::collections::{BTreeMap, HashSet};
use std::io::BufRead;
use std::sync::Mutex;

use crate::codec::read_full;
use crate::disk::extract::link_target;
use crate::disk::{Input, names};
use crate::format::{Content, ContentLoader, EntrySink, Feed, Format, Look};
use crate::model::entry::{Entry, Kind, clean_path, split_name};
use crate::model::error::{Cause, Damage, Error, LinkFailure, Result};
use crate::model::note::Note;
use crate::model::omission::Omission;
use crate::model::remark::{Remark, StoredBecause};
use crate::ops::Archive;
use crate::ops::relations::Links;
use crate::runtime::progress::lock;
use crate::runtime::task::Task;

pub struct Repack<'a> {
    archive: &'a Archive,
    /// By the number of the entry that holds their content: the new entries. Hard links make it several.
    entries: BTreeMap<usize, Vec<Entry>>,
    /// The entry that must come first, and so may need a reading of its own.
    leading: Option<usize>,
}

impl<'a> Repack<'a> {
    /// Accounts for every old entry, and says what `format` cannot hold.
    pub fn new(archive: &'a Archive, old: &[Entry], format: Format, task: &Task) -> Self {
        let links = Links::of(old, archive.format());
        let shared = links.shared();
        let ledger = task.account.ledger(old.len());
        let mut entries = BTreeMap::<_, Vec<_>>::new();
        let mut taken = HashSet::new();
        let mut copies = 0;
        let mut older_versions = 0;
        for (index, entry) in old.iter().enumerate() {
            if links.is_superseded(index) && !shared.contains(&index) {
                ledger.left_out(index, Omission::OlderVersion);
                older_versions += 1;
                continue;
            }
            if entry.kind == Kind::Dir && format.holds_one_file() && !entry.is_root() {
                ledger.left_out(index, Omission::NotAFile);
                continue;
            }
            let Some(holder) = links.holder(index, old).filter(|holder| old[*holder].kind != Kind::Special) else {
                let cause = if entry.kind.borrows_content() {
                    Cause::LinkFailed(LinkFailure::TargetAbsent)
                } else {
                    Cause::Special
                };
                ledger.failed(index, Error::from(cause).about(&*entry.path));
                continue;
            };
            // From here on the writer accounts for it.
            ledger.done(index);
            if links.is_superseded(index) || entry.is_root() {
                continue;
            }
            let Some(path) = free_path(entry, &mut taken, task) else { continue };
            let size = if old[holder].kind == Kind::File { old[holder].size } else { Some(0) };
            let mut new = Entry { path: path.into(), size, ..old[holder].clone() };
            let group = entries.entry(holder).or_default();
            match group.first() {
                Some(Entry { path, kind: Kind::File, .. })
                    if format.writes_hard_links() && entry.kind == Kind::HardLink =>
                {
                    new.kind = Kind::HardLink;
                    new.link = Some(path.clone());
                    new.size = Some(0);
                }
                Some(_) => copies += 1,
                None => {}
            }
            group.push(new);
        }
        ledger.close(|index| &*old[index].path);
        if copies > 0 {
            task.note(Note::new(Remark::HardLinksCopied { format: format.name(), files: copies }));
        }
        if older_versions > 0 {
            task.note(Note::new(Remark::OlderVersions(older_versions)));
        }
        let is_leading = |group: &[Entry]| Some(&*group[0].path) == format.leading_file();
        let leading = entries.iter().find(|(_, group)| is_leading(group)).map(|(index, _)| *index);
        let leading = leading.filter(|leading| entries.keys().next() != Some(leading));
        Self { archive, entries, leading }
    }

    pub fn size(&self) -> u64 {
        self.entries().filter_map(|entry| entry.size).fold(0, u64::saturating_add)
    }

    /// Reading and writing both count as progress.
    pub fn work(&self) -> u64 {
        self.size().saturating_add(self.archive.work(&|index, _| self.entries.contains_key(&index)))
    }

    fn put_group<'s>(
        group: &[&Entry],
        content: &mut dyn BufRead,
        loader: &ContentLoader,
        put: &mut EntrySink<'_, 's>,
    ) -> Result<()> {
        let control = &loader.task.control;
        let failed = |error: Error| group.iter().try_for_each(|entry| loader.leave_out(entry, error.clone()));
        let mut target = None;
        let mut spooled = None;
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

/// The entry's path, or a numbered one if another has it. `None` for a folder that is there already.
fn free_path(entry: &Entry, taken: &mut HashSet<String>, task: &Task) -> Option<String> {
    let wanted = clean_path(&entry.path);
    if entry.kind == Kind::Dir {
        return taken.insert(wanted.clone()).then_some(wanted);
    }
    let (folder, name) = split_name(&wanted);
    let path =
        |number| format!("{folder}{}", names::numbered_file(if name.is_empty() { "unnamed" } else { name }, number));
    let path = path(names::first_free(1, |number| taken.contains(&*names::composed(&path(number)))));
    taken.insert(names::composed(&path).into_owned());
    if path != wanted {
        task.note(Note::about(&wanted, Remark::StoredAs(path.clone(), StoredBecause::Twice)));
    } else if entry.was_numbered {
        task.note(Note::about(&wanted, Remark::NamesReadTheSame));
    }
    Some(path)
}

impl Feed for Repack<'_> {
    fn feed<'s>(&'s self, loader: &ContentLoader, put: &mut EntrySink<'_, 's>) -> Result<()> {
        let group = |index: usize| {
            self.entries.get(&index).into_iter().flatten().filter(|entry| !loader.skips(entry)).collect::<Vec<_>>()
        };
        let shared = Mutex::new(&mut *put);
        // Listing has already logged the notes about the archive as a whole.
        let read_where = |is_wanted: &(dyn Fn(usize) -> bool + Sync)| {
            let wanted = |index, _: &_| is_wanted(index) && !group(index).is_empty();
            self.archive.read(&loader.task.step(1), 1, &wanted, &|index, _, content| {
                Self::put_group(&group(index), content, loader, *lock(&shared))
            })
        };
        let first = self.leading.map(|leading| read_where(&|index| index == leading)).transpose();
        let read = first.and_then(|_| read_where(&|index| Some(index) != self.leading)).map(drop);
        match read.map_err(|error| error.about(&self.archive.path)) {
            // What came before a cut is worth saving, unless the cut spoiled a file that is half written.
            Err(error) if error.cause == Cause::Damaged(Damage::CutShort) && loader.spoiled().is_none() => {
                loader.task.tolerate(error)
            }
            read => read,
        }
    }

    /// What goes wrong here will go wrong again when the entries are fed, and is told then.
    fn peek(&self, wanted: &(dyn Fn(&Entry) -> bool + Sync), len: usize, task: &Task, look: &Look) {
        let new_entry = |index| self.entries.get(&index)?.first().filter(|entry| wanted(entry));
        let done = task.control.progress().done;
        let step = task.step(task.threads);
        let _ = self.archive.read(&step, step.threads, &|index, _| new_entry(index).is_some(), &|index, _, content| {
            let mut head = vec![0; len];
            if let (Some(entry), Ok(len)) = (new_entry(index), read_full(content, &mut head)) {
                look(entry, &head[..len]);
            }
            Ok(())
        });
        task.control.rewind(done);
    }

    fn entries(&self) -> Box<dyn Iterator<Item = &Entry> + '_> {
        Box::new(self.entries.values().flatten())
    }
}
