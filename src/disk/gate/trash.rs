//! Moves to the trash what a finished job has made redundant, and nothing else.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use super::bin;
use crate::disk::system_files::is_system_file;
use crate::disk::{Source, Stamp};
use crate::model::entry::Kind;
use crate::model::error::{Cause, Error};
use crate::model::note::Note;
use crate::model::refusal::Shortfall;
use crate::model::remark::Remark;
use crate::model::system::System;
use crate::runtime::account::Standard;
use crate::runtime::task::Task;

/// The sources that are in the archive, by their path on disk.
type Archived<'a> = HashMap<&'a Path, &'a Source>;

/// Trashes the archived sources that are still as they were. A folder goes whole if everything in it may go,
/// and takes its system files along. Returns how many items went.
pub fn originals(sources: &[Source], task: &Task) -> u64 {
    if sources.iter().any(Source::is_substitute) {
        task.note(Note::new(Remark::OriginalsKeptForPictures));
        return 0;
    }
    if task.account.meets(Standard::Verified).is_err() {
        task.note(Note::new(Remark::OriginalsKept));
        return 0;
    }
    let on_disk = || sources.iter().filter(|source| !source.path.as_os_str().is_empty());
    let archived: Archived = on_disk().map(|source| (source.path.as_path(), source)).collect();
    let mut redundant = Vec::new();
    for root in on_disk().filter(|source| source.path.parent().is_none_or(|parent| !archived.contains_key(parent))) {
        if root.entry.kind != Kind::Symlink && root.path.is_symlink() {
            task.note(Note::about(&root.path, Remark::LinkKept));
        } else if !collect(&root.path, &archived, &mut redundant) {
            task.note(Note::about(&root.path, Remark::PartlyKept));
        }
    }
    // All are looked at before any is moved, since a move alters the stamp of a file's other names.
    redundant.sort();
    redundant.dedup();
    send(&redundant, task)
}

/// Adds the largest redundant items at or below `path`, and says whether that is `path` itself.
fn collect(path: &Path, archived: &Archived, redundant: &mut Vec<PathBuf>) -> bool {
    let Some(source) = archived.get(path) else { return false };
    let Ok(now) = path.symlink_metadata() else { return false };
    let before = redundant.len();
    let is_whole = match source.entry.kind {
        Kind::Dir => now.is_dir() && collect_content(path, archived, redundant),
        _ => Stamp::of(&now) == source.stamp,
    };
    if is_whole {
        redundant.truncate(before);
        redundant.push(path.into());
    }
    is_whole
}

fn collect_content(folder: &Path, archived: &Archived, redundant: &mut Vec<PathBuf>) -> bool {
    // Listed first, so that a deep tree does not keep a folder open at every level.
    let items = folder.read_dir().and_then(|items| items.map(|item| Ok(item?.path())).collect::<io::Result<Vec<_>>>());
    let Ok(items) = items else { return false };
    let mut all_may_go = true;
    for path in items {
        if archived.contains_key(path.as_path()) {
            all_may_go &= collect(&path, archived, redundant);
        } else {
            all_may_go &= is_system_file(&path);
        }
    }
    all_may_go
}

/// Trashes an archive's files if all that they hold was extracted, and none has changed since it was opened.
/// Returns how many went.
pub fn archive<'a>(name: &Path, files: impl Iterator<Item = (&'a Path, Stamp)>, task: &Task) -> u64 {
    let files: Vec<_> = files.collect();
    if let Some((link, _)) = files.iter().find(|(path, _)| path.is_symlink()) {
        task.note(Note::about(link, Remark::LinkKept));
        return 0;
    }
    let has_changed = files.iter().any(|(path, stamp)| Stamp::at(path) != Some(*stamp));
    let verdict = if has_changed { Err(Shortfall::Changed) } else { task.account.meets(Standard::Complete) };
    match verdict {
        Ok(()) => send(&files.iter().map(|(path, _)| path.to_path_buf()).collect::<Vec<_>>(), task),
        Err(shortfall) => {
            task.note(Note::about(name, Remark::ArchiveKept(shortfall)));
            0
        }
    }
}

fn send(paths: &[PathBuf], task: &Task) -> u64 {
    let mut sent = 0;
    for path in paths {
        if let Err(error) = task.control.io(|| bin::put(path)) {
            let why = match Error::write(error).cause {
                Cause::Write(system) if !task.control.is_cancelled() => system,
                _ => System::Cancelled,
            };
            task.problem(Error::from(Cause::NotTrashed(why)).about(path));
        } else {
            sent += 1;
        }
    }
    sent
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::write_file;

    #[test]
    fn an_original_that_changed_or_is_new_stays_with_its_folder() {
        let root = tempfile::tempdir().unwrap();
        let task = Task::unattended(Default::default());
        let folder = root.path().canonicalize().unwrap().join("d");
        for name in ["changes", "grows/old", "same/file"].iter() {
            write_file(&folder.join(name), "old");
        }
        let sources = crate::disk::scan(std::slice::from_ref(&folder), &Default::default(), &task).unwrap().sources;
        let archived = sources.iter().map(|source| (source.path.as_path(), source)).collect();
        let top = &sources[0].path;
        let redundant = || {
            let mut paths = Vec::new();
            collect(top, &archived, &mut paths);
            paths.sort();
            paths
        };
        assert_eq!(redundant(), std::slice::from_ref(top));
        for name in ["changes", "grows/new"].iter() {
            write_file(&folder.join(name), "newer");
        }
        assert_eq!(redundant(), [top.join("grows/old"), top.join("same")]);
    }

    #[test]
    fn an_archive_that_changed_stays() {
        let root = tempfile::tempdir().unwrap();
        let task = Task::unattended(Default::default());
        let path = root.path().join("a.zip");
        write_file(&path, "old");
        let stamp = Stamp::at(&path).unwrap();
        write_file(&path, "newer");
        archive(&path, [(path.as_path(), stamp)].into_iter(), &task);
        assert!(path.exists());
        assert_eq!(task.take_findings().notes[0].remark, Remark::ArchiveKept(Shortfall::Changed));
    }
}
