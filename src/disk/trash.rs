//! Moves to the trash what a finished job has made redundant, and nothing else.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::{Source, Stamp};
use crate::entry::Kind;
use crate::error::{Cause, Error};
use crate::task::{Note, Task};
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
                crate::error::System::from(error).to_string()
            };
            task.problem(Error { file: Some(words::path(path)), cause: Cause::NotTrashed(why) });
        }
    }
}
