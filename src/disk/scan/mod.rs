//! Turns the paths that a user chose into the list of entries for an archive, in a fixed order.

mod exclude;

use std::collections::{BTreeMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

pub use exclude::Exclusions;

use super::system_files::is_system_file;
use super::{FileSet, Source, Stamp, hidden_name, names, platform};
use crate::model::encoding;
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Error, Result};
use crate::model::host;
use crate::model::limits::{self, Limit};
use crate::model::note::{Findings, Note};
use crate::model::omission::Omission;
use crate::model::remark::{Remark, StoredBecause};
use crate::runtime::account::Account;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

/// What a scan leaves out.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub keep_junk: bool,
    pub exclude: Exclusions,
    /// Whole paths, as in [`Source::path`].
    pub removed: HashSet<PathBuf>,
    /// The archive that the job replaces, which must not go into its successor.
    pub own_output: FileSet,
}

#[derive(Clone, Debug, Default)]
pub struct Scan {
    /// A folder comes before its content.
    pub sources: Vec<Source>,
    /// The system files that were left out.
    pub junk: Vec<PathBuf>,
    pub findings: Findings,
    /// The paths in the archive of the files and folders that could not be read.
    pub unread: Vec<String>,
    left_out: BTreeMap<Omission, u64>,
}

impl Scan {
    /// Moves its findings, and what it left out, to a job's account.
    pub fn enter_in(&mut self, account: &Account) {
        account.add_findings(std::mem::take(&mut self.findings));
        account.leave_out(Omission::SystemFile, self.junk.len() as u64);
        for (why, count) in std::mem::take(&mut self.left_out) {
            account.leave_out(why, count);
        }
    }

    fn leave_out(&mut self, why: Omission, count: u64) {
        *self.left_out.entry(why).or_default() += count;
    }

    fn append(&mut self, mut later: Self) {
        self.sources.append(&mut later.sources);
        self.junk.append(&mut later.junk);
        self.unread.append(&mut later.unread);
        self.findings.extend(later.findings);
        for (why, count) in later.left_out {
            self.leave_out(why, count);
        }
    }
}

/// Each path ends among the sources, as left out, or as a problem. Progress counts the entries found.
pub fn scan(paths: &[PathBuf], rules: &Rules, task: &Task) -> Result<Scan> {
    loop {
        let spare_threads = AtomicUsize::new(task.threads - 1);
        let mut walk = Walk { rules, control: &task.control, spare_threads: &spare_threads, scan: Scan::default() };
        let roots = walk.roots(paths)?;
        let roots = walk.named("", roots, 0);
        let left_out: u64 = walk.scan.left_out.values().sum();
        walk.add_all(roots, 0)?;
        let taken = walk.scan.sources.iter().filter(|source| !source.entry.path.contains('/')).count();
        if paths.len() - taken - left_out as usize > walk.scan.findings.problems.len() {
            return Err(Cause::Unaccounted.into());
        }
        if !rules.exclude.loosen() {
            return Ok(walk.scan);
        }
    }
}

struct Walk<'a> {
    rules: &'a Rules,
    control: &'a Control,
    spare_threads: &'a AtomicUsize,
    scan: Scan,
}

struct Found {
    name: OsString,
    path: PathBuf,
    metadata: Metadata,
}

impl Walk<'_> {
    fn unreadable(&mut self, path: &Path, in_archive: String, error: io::Error) -> Result<()> {
        self.control.checkpoint()?;
        self.scan.unread.push(in_archive);
        self.scan.findings.problems.push(Error::read(error).about(path));
        Ok(())
    }

    /// Drops paths that were given twice or lie inside another.
    fn roots(&mut self, paths: &[PathBuf]) -> Result<Vec<Found>> {
        let mut found = Vec::new();
        for given in paths {
            // Whoever names a link means what it points to, so a dangling one is a missing source.
            match self.control.io(|| super::absolute(given).and_then(|path| Ok((path.metadata()?, path)))) {
                Ok((metadata, path)) => {
                    found.push(Found { name: path.file_name().unwrap_or(OsStr::new("root")).into(), path, metadata });
                }
                Err(error) => self.unreadable(given, decode(given.file_name().unwrap_or_default()), error)?,
            }
        }
        let all: HashSet<_> = found.iter().map(|root| root.path.clone()).collect();
        let mut seen = HashSet::new();
        let named = found.len();
        found.retain(|root| {
            !root.path.ancestors().skip(1).any(|above| all.contains(above)) && seen.insert(root.path.clone())
        });
        self.scan.leave_out(Omission::NamedTwice, (named - found.len()) as u64);
        // A link stays a link if what it points to goes into the archive as well.
        for root in &mut found {
            if let Ok(link) = root.path.symlink_metadata()
                && link.is_symlink()
                && root.path.canonicalize().is_ok_and(|target| target.ancestors().any(|above| all.contains(above)))
            {
                root.metadata = link;
            }
        }
        Ok(found)
    }

    fn omission(&self, item: &Found, in_archive: impl Fn() -> String) -> Option<Omission> {
        let Rules { exclude, removed, own_output, .. } = self.rules;
        if removed.contains(&item.path) || (!exclude.is_empty() && exclude.excludes(&in_archive(), &item.path)) {
            return Some(Omission::Excluded);
        }
        let is_own = item.metadata.is_file() && own_output.contains_unchanged(&item.path, Stamp::of(&item.metadata));
        is_own.then_some(Omission::OwnOutput)
    }

    /// The items of one folder that go into the archive, each with its path there.
    fn named(&mut self, folder: &str, found: Vec<Found>, depth: usize) -> Vec<(String, Found)> {
        let join = |name: &str| if folder.is_empty() { name.to_owned() } else { format!("{folder}/{name}") };
        let mut taken = HashSet::new();
        let mut named = Vec::new();
        for item in found {
            let mut name = decode(&item.name);
            if let Some(why) = self.omission(&item, || join(&name)) {
                self.scan.leave_out(why, 1);
                continue;
            }
            if depth > 0 && (hidden_name::is_hidden_name(&name) || !self.rules.keep_junk && is_system_file(&item.path))
            {
                self.scan.junk.push(item.path);
                continue;
            }
            if item.name.to_str().is_none() {
                let remark = Remark::StoredAs(name.clone(), StoredBecause::NotUnicode);
                self.scan.findings.notes.push(Note::about(&item.path, remark));
            }
            // Only chosen paths and names outside ASCII can meet: zip stores the composed form.
            if depth == 0 || !name.is_ascii() {
                let numbered = if item.metadata.is_dir() { names::numbered_folder } else { names::numbered_file };
                let composed = names::composed(&name).into_owned();
                let number = names::first_free(1, |number| taken.contains(&numbered(&composed, number)));
                taken.insert(numbered(&composed, number));
                if number > 1 {
                    name = numbered(&name, number);
                    let remark = Remark::StoredAs(name.clone(), StoredBecause::Twice);
                    self.scan.findings.notes.push(Note::about(&item.path, remark));
                }
            }
            named.push((join(&name), item));
        }
        named
    }

    /// Nothing can be compressed until the scan ends, so a thread that is free takes the second
    /// half of the folders. Joining its finds at the end keeps the order fixed.
    fn add_all(&mut self, mut items: Vec<(String, Found)>, depth: usize) -> Result<()> {
        /// With fewer, starting a thread costs more than it saves.
        const WORTH_SHARING: usize = 4;
        let folders: Vec<_> = (0..items.len()).filter(|index| items[*index].1.metadata.is_dir()).collect();
        let spare = self.spare_threads;
        if folders.len() < WORTH_SHARING || spare.fetch_update(Relaxed, Relaxed, |spare| spare.checked_sub(1)).is_err()
        {
            return items.into_iter().try_for_each(|(name, item)| self.add(name, item, depth));
        }
        let later = items.split_off(folders[folders.len() / 2]);
        let mut helper = Walk { scan: Scan::default(), ..*self };
        // Whichever half ends first leaves a core free for the other to share out.
        let one_is_done = AtomicBool::new(false);
        let half = |walk: &mut Self, items| {
            walk.add_all(items, depth)
                .inspect(|()| _ = spare.fetch_add(usize::from(!one_is_done.swap(true, Relaxed)), Relaxed))
        };
        std::thread::scope(|scope| {
            let other = scope.spawn(|| half(&mut helper, later));
            half(self, items).and(other.join().unwrap_or_else(|_| Err(Cause::Panic.into())))
        })?;
        self.scan.append(helper.scan);
        if self.scan.sources.len() > limits::ENTRIES { Err(Limit::Entries.into()) } else { Ok(()) }
    }

    fn add(&mut self, name: String, Found { path, metadata, .. }: Found, depth: usize) -> Result<()> {
        let mut entry = Entry {
            path: name.as_str().into(),
            size: Some(0),
            modified: metadata.modified().ok().map(Into::into),
            mode: platform::mode(&metadata),
            owner: platform::owner(&metadata),
            ..Entry::default()
        };
        if let Some(cause) = refusal(&name, &metadata, depth) {
            self.scan.findings.problems.push(Error::from(cause).about(path));
            return Ok(());
        }
        if self.scan.sources.len() >= limits::ENTRIES {
            return Err(Error::from(Limit::Entries).about(path));
        }
        let mut inside = Vec::new();
        if metadata.is_dir() {
            entry.kind = Kind::Dir;
            match self.list(&path, &name) {
                Ok(found) => inside = found,
                Err(error) => return self.unreadable(&path, name, error),
            }
        } else if metadata.is_symlink() {
            let target = match self.control.io(|| path.read_link()) {
                Ok(target) => decode_path(&target),
                Err(error) => return self.unreadable(&path, name, error),
            };
            entry.kind = Kind::Symlink;
            entry.link = Some(if host::BACKSLASH_SEPARATES { target.replace('\\', "/") } else { target }.into());
        } else {
            entry.size = Some(metadata.len());
        }
        self.scan.sources.push(Source::new(path, entry, Stamp::of(&metadata)));
        self.control.advance(1);
        if inside.is_empty() {
            return Ok(());
        }
        let inside = self.named(&name, inside, depth + 1);
        self.add_all(inside, depth + 1)
    }

    fn list(&mut self, folder: &Path, in_archive: &str) -> io::Result<Vec<Found>> {
        let mut found = Vec::new();
        for item in self.control.io(|| folder.read_dir())? {
            let item = item?;
            match self.control.io(|| item.metadata()) {
                Ok(metadata) => found.push(Found { name: item.file_name(), path: item.path(), metadata }),
                Err(error) => {
                    self.unreadable(&item.path(), format!("{in_archive}/{}", decode(&item.file_name())), error)?
                }
            }
        }
        found.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        Ok(found)
    }
}

fn refusal(in_archive: &str, metadata: &Metadata, depth: usize) -> Option<Cause> {
    if depth > limits::PATH_DEPTH {
        return Some(Cause::Limit(Limit::PathDepth));
    }
    if in_archive.len() > limits::PATH_BYTES {
        return Some(Cause::Limit(Limit::PathBytes));
    }
    let is_ordinary = metadata.is_file() || metadata.is_dir() || metadata.is_symlink();
    if is_ordinary { None } else { Some(Cause::Special) }
}

fn decode(name: &OsStr) -> String {
    if host::HAS_WINDOWS_NAMES {
        return name.to_string_lossy().into_owned();
    }
    let bytes = name.as_encoded_bytes();
    name.to_str().map_or_else(|| encoding::detect([bytes].into_iter()).decode(bytes), String::from)
}

/// Part by part, so that a link's target reads the same as the names that it leads through.
fn decode_path(path: &Path) -> String {
    if let Some(text) = path.to_str() {
        return text.into();
    }
    let parts: Vec<_> = path.iter().map(|part| if part == "/" { String::new() } else { decode(part) }).collect();
    parts.join("/")
}
