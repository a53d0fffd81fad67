//! Moves to the trash what a finished job has made redundant, and nothing else.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::{Source, Stamp};
use crate::model::entry::Kind;
use crate::model::error::{Cause, Error};
use crate::runtime::task::{Note, Task};
use crate::words;

/// Trashes the archived sources that are still as they were. A folder goes whole only if
/// everything in it may go.
pub fn originals(sources: &[Source], task: &Task) {
    let archived: HashMap<_, _> = sources.iter().map(|source| (source.path.as_path(), source)).collect();
    for root in sources.iter().filter(|source| !source.entry.path.contains('/')) {
        let mut redundant = Vec::new();
        if !collect(&root.path, &archived, &mut redundant) {
            task.note(Note::about(&root.path, "what changed meanwhile or is not in the archive was kept"));
        }
        send(&redundant, task);
    }
}

/// Adds the largest redundant items at or below `path`, and says whether that is `path` itself.
fn collect(path: &Path, archived: &HashMap<&Path, &Source>, redundant: &mut Vec<PathBuf>) -> bool {
    let (Some(source), Ok(now)) = (archived.get(path), path.symlink_metadata()) else { return false };
    let before = redundant.len();
    let whole = if source.entry.kind == Kind::Dir {
        now.is_dir()
            && path.read_dir().is_ok_and(|items| {
                items.filter(|item| !item.as_ref().is_ok_and(|item| collect(&item.path(), archived, redundant))).count()
                    == 0
            })
    } else {
        Stamp::of(&now) == source.stamp
    };
    if whole {
        redundant.truncate(before);
        redundant.push(path.into());
    }
    whole
}

/// Trashes an archive's files, unless one of them has changed since it was opened.
pub fn archive<'a>(files: impl Iterator<Item = (&'a Path, Stamp)>, task: &Task) {
    let files: Vec<_> = files.collect();
    match files.iter().find(|(path, stamp)| Stamp::at(path) != Some(*stamp)) {
        Some((path, _)) => task.note(Note::about(path, "kept, because it changed meanwhile")),
        None => send(&files.iter().map(|(path, _)| path.to_path_buf()).collect::<Vec<_>>(), task),
    }
}

fn send(paths: &[PathBuf], task: &Task) {
    for path in paths {
        let sent = task.control.io(|| {
            trash::delete(path).map_err(|error| match error {
                #[cfg(all(unix, not(target_os = "macos")))]
                trash::Error::FileSystem { source, .. } => source,
                _ => std::io::Error::other("this disk has no trash that can take it"),
            })
        });
        if let Err(error) = sent {
            let why = if task.control.is_cancelled() {
                "cancelled".into()
            } else {
                crate::model::error::System::from(error).to_string()
            };
            task.problem(Error { file: Some(words::path(path)), cause: Cause::NotTrashed(why) });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::write_file;

    #[test]
    fn an_original_that_changed_or_is_new_stays_with_its_folder() {
        let (root, task) = (tempfile::tempdir().unwrap(), Task::unattended(Default::default()));
        let folder = root.path().canonicalize().unwrap().join("d");
        ["changes", "grows/old", "same/file"].iter().for_each(|name| write_file(&folder.join(name), "old"));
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
        ["changes", "grows/new"].iter().for_each(|name| write_file(&folder.join(name), "newer"));
        assert_eq!(redundant(), [top.join("grows/old"), top.join("same")]);
    }

    #[test]
    fn an_archive_that_changed_stays() {
        let (root, task) = (tempfile::tempdir().unwrap(), Task::unattended(Default::default()));
        let path = root.path().join("a.zip");
        write_file(&path, "old");
        let stamp = Stamp::at(&path).unwrap();
        write_file(&path, "newer");
        archive([(path.as_path(), stamp)].into_iter(), &task);
        assert!(path.exists() && task.take_findings().notes[0].text.contains("changed meanwhile"));
    }
}
