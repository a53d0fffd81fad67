//! Turns the paths that a user chose into the list of entries for an archive, in a fixed order.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use super::{Source, Stamp, names, platform, temp};
use crate::model::encoding;
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Error, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;
use crate::runtime::task::{Findings, Note, Task};
use crate::words;

/// What systems leave in folders for their own use.
const JUNK: [&str; 9] = [
    ".DS_Store",
    "Thumbs.db",
    "desktop.ini",
    "ehthumbs.db",
    "__MACOSX",
    ".Spotlight-V100",
    ".fseventsd",
    ".Trashes",
    "$RECYCLE.BIN",
];

/// What a scan leaves out.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub keep_junk: bool,
    /// Matched against each name and each path in the archive.
    pub exclude: GlobSet,
    /// Whole paths, as in [`Source::path`].
    pub removed: HashSet<PathBuf>,
}

#[derive(Clone, Debug, Default)]
pub struct Scan {
    /// A folder comes before its content.
    pub sources: Vec<Source>,
    /// The system files that were left out.
    pub junk: Vec<PathBuf>,
    pub findings: Findings,
}

/// Shell-style patterns. A name that is no valid pattern, or holds brackets, also matches as it is.
pub fn patterns(globs: &[String]) -> Result<GlobSet> {
    let mut set = GlobSetBuilder::new();
    for glob in globs {
        let glob = glob.trim_start_matches("./").trim_end_matches('/');
        for pattern in [glob.to_owned(), globset::escape(glob)] {
            if let Ok(built) = GlobBuilder::new(&pattern).backslash_escape(false).build() {
                set.add(built);
            }
        }
    }
    set.build().map_err(|error| Error::impossible(words::escaped(&error.to_string())))
}

/// Progress counts the entries found.
pub fn scan(paths: &[PathBuf], rules: &Rules, task: &Task) -> Result<Scan> {
    let spare_threads = AtomicUsize::new(task.threads - 1);
    let mut walk = Walk { rules, control: &task.control, spare_threads: &spare_threads, scan: Scan::default() };
    let roots = walk.roots(paths)?;
    walk.children("", roots, 0)?;
    Ok(walk.scan)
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
    fn unreadable(&mut self, path: &Path, error: io::Error) -> Result<()> {
        self.control.checkpoint()?;
        self.scan.findings.problems.push(Error::read(error).about(path));
        Ok(())
    }

    /// Drops paths that were given twice or lie inside another.
    fn roots(&mut self, paths: &[PathBuf]) -> Result<Vec<Found>> {
        let mut found = Vec::new();
        for given in paths {
            match self.control.io(|| super::absolute(given).and_then(|path| Ok((path.symlink_metadata()?, path)))) {
                Ok((metadata, path)) => {
                    found.push(Found { name: path.file_name().unwrap_or(OsStr::new("root")).into(), path, metadata });
                }
                Err(error) => self.unreadable(given, error)?,
            }
        }
        let all: HashSet<_> = found.iter().map(|root| root.path.clone()).collect();
        let mut seen = HashSet::new();
        found.retain(|root| {
            !root.path.ancestors().skip(1).any(|above| all.contains(above)) && seen.insert(root.path.clone())
        });
        // Whoever names a link means what it points to, unless that goes into the archive as well.
        for root in found.iter_mut().filter(|root| root.metadata.is_symlink()) {
            if let Ok(target) = root.path.canonicalize()
                && !target.ancestors().any(|above| all.contains(above))
                && let Ok(metadata) = target.metadata()
            {
                root.metadata = metadata;
            }
        }
        Ok(found)
    }

    fn children(&mut self, folder: &str, found: Vec<Found>, depth: usize) -> Result<()> {
        let (mut taken, mut named) = (HashSet::new(), Vec::new());
        for item in found {
            let mut name = self.unicode_name(&item);
            let join = |name: &str| if folder.is_empty() { name.to_owned() } else { format!("{folder}/{name}") };
            let excluded = !self.rules.exclude.is_empty()
                && [&name, &join(&name)].iter().any(|text| self.rules.exclude.is_match(text));
            if excluded || self.rules.removed.contains(&item.path) || temp::is_hidden_name(&name) {
                continue;
            }
            if depth > 0 && !self.rules.keep_junk && is_junk(&name, &item) {
                self.scan.junk.push(item.path);
                continue;
            }
            // Only chosen paths and names outside ASCII can meet: zip stores the composed form.
            if depth == 0 || !name.is_ascii() {
                let numbered = if item.metadata.is_dir() { names::numbered_folder } else { names::numbered_file };
                let free = (1..)
                    .map(|number| numbered(&name, number))
                    .find(|name| taken.insert(names::composed(name).into_owned()));
                if let Some(free) = free.filter(|free| *free != name) {
                    let text = format!("stored as “{}”, because another item has its name", words::escaped(&free));
                    self.scan.findings.notes.push(Note::about(&item.path, text));
                    name = free;
                }
            }
            named.push((join(&name), item));
        }
        self.add_all(named, depth)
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
        let (later, mut helper) =
            (items.split_off(folders[folders.len() / 2]), Walk { scan: Scan::default(), ..*self });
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
        self.scan.sources.append(&mut helper.scan.sources);
        self.scan.junk.append(&mut helper.scan.junk);
        self.scan.findings.extend(helper.scan.findings);
        if self.scan.sources.len() > limits::ENTRIES { Err(Limit::Entries.into()) } else { Ok(()) }
    }

    fn unicode_name(&mut self, item: &Found) -> String {
        item.name.to_str().map(String::from).unwrap_or_else(|| {
            let name = decode(&item.name);
            let text = format!("stored as “{}”, because its name is not valid Unicode", words::escaped(&name));
            self.scan.findings.notes.push(Note::about(&item.path, text));
            name
        })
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
        let refusal = match () {
            () if depth > limits::PATH_DEPTH => Some(Cause::Limit(Limit::PathDepth)),
            () if name.len() > limits::PATH_BYTES => Some(Cause::Limit(Limit::PathBytes)),
            () => (!metadata.is_file() && !metadata.is_dir() && !metadata.is_symlink()).then_some(Cause::Special),
        };
        if let Some(cause) = refusal {
            self.scan.findings.problems.push(Error::from(cause).about(path));
            return Ok(());
        }
        if self.scan.sources.len() >= limits::ENTRIES {
            return Err(Error::from(Limit::Entries).about(path));
        }
        let mut inside = Vec::new();
        if metadata.is_dir() {
            entry.kind = Kind::Dir;
            match self.list(&path) {
                Ok(found) => inside = found,
                Err(error) => return self.unreadable(&path, error),
            }
        } else if metadata.is_symlink() {
            let target = match self.control.io(|| path.read_link()) {
                Ok(target) => decode(target.as_os_str()),
                Err(error) => return self.unreadable(&path, error),
            };
            entry.kind = Kind::Symlink;
            entry.link = Some(if cfg!(windows) { target.replace('\\', "/") } else { target }.into());
        } else {
            entry.size = Some(metadata.len());
        }
        self.scan.sources.push(Source { path, entry, stamp: Stamp::of(&metadata) });
        self.control.advance(1);
        self.children(&name, inside, depth + 1)
    }

    fn list(&mut self, folder: &Path) -> io::Result<Vec<Found>> {
        let mut found = Vec::new();
        for item in self.control.io(|| folder.read_dir())? {
            let item = item?;
            match self.control.io(|| item.metadata()) {
                Ok(metadata) => found.push(Found { name: item.file_name(), path: item.path(), metadata }),
                Err(error) => self.unreadable(&item.path(), error)?,
            }
        }
        found.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        Ok(found)
    }
}

fn decode(name: &OsStr) -> String {
    if cfg!(windows) {
        return name.to_string_lossy().into_owned();
    }
    let bytes = name.as_encoded_bytes();
    name.to_str().map_or_else(|| encoding::detect([bytes].into_iter()).decode(bytes), String::from)
}

fn is_junk(name: &str, item: &Found) -> bool {
    /// The first bytes of the companion files that macOS writes to foreign disks.
    const APPLE_DOUBLE: [u8; 4] = [0, 5, 0x16, 7];
    let is_companion = || {
        let mut head = [0; 4];
        platform::open_to_read(&item.path).is_ok_and(|file| platform::read_at(&file, &mut head, 0).is_ok())
            && head == APPLE_DOUBLE
    };
    JUNK.iter().any(|junk| junk.eq_ignore_ascii_case(name))
        || (name.starts_with("._") && item.metadata.is_file() && is_companion())
}
