//! Joins the processes that Explorer starts, one for each selected item, into one window.
//!
//! The first to come holds a lock and waits. The others add their paths to a list and leave. The
//! first gives up its lock while it holds that of the list, so a latecomer is either on the list
//! or gets a window of its own.

use std::fs::TryLockError;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::open_shared;
use crate::runtime::process::Intent;

/// With no new path for this long, all have come.
const QUIET: Duration = Duration::from_millis(400);

/// The paths for this process's window, or `None` if another's has taken them.
pub fn gather(own: Vec<PathBuf>, intent: Intent) -> Option<Vec<PathBuf>> {
    let Some(folder) = dirs::cache_dir().map(|cache| cache.join("packhorse")) else { return Some(own) };
    meet(&folder, &own, intent, || std::thread::sleep(QUIET)).unwrap_or(Some(own))
}

fn meet(folder: &Path, own: &[PathBuf], intent: Intent, mut wait: impl FnMut()) -> io::Result<Option<Vec<PathBuf>>> {
    std::fs::create_dir_all(folder)?;
    let open = |extension: &str| {
        let path = folder.join(format!("{intent:?}.{extension}"));
        open_shared(&path)
    };
    // Locks are given up by closing, since `File::unlock` reports a false error under Wine.
    let locked_list = || open("list").and_then(|list| list.lock().map(|()| list));
    let own = own.iter().map(std::path::absolute).collect::<io::Result<Vec<_>>>()?;
    let mut list = locked_list()?;
    let lead = open("lock")?;
    match lead.try_lock() {
        Ok(()) => list.set_len(0)?,
        Err(TryLockError::Error(error)) => return Err(error),
        Err(TryLockError::WouldBlock) => {
            list.seek(SeekFrom::End(0))?;
            return list.write_all(&serde_json::to_vec(&own)?).map(|()| None);
        }
    }
    loop {
        let len_before = list.metadata()?.len();
        drop(list);
        wait();
        list = locked_list()?;
        if list.metadata()?.len() == len_before {
            break;
        }
    }
    drop(lead);
    let mut text = String::new();
    list.read_to_string(&mut text)?;
    list.set_len(0)?;
    let others = serde_json::Deserializer::from_str(&text).into_iter::<Vec<PathBuf>>().map_while(Result::ok);
    let mut all: Vec<_> = own.into_iter().chain(others.flatten()).collect();
    all.sort();
    Ok(Some(all))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn those_who_come_while_the_first_waits_join_it_and_a_latecomer_does_not() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        let come = |name, intent, wait: &mut dyn FnMut()| meet(folder.path(), &[path(name)], intent, wait).unwrap();
        let mut others = ["写真\n2", "a"].into_iter();
        let first = come("b", Intent::Compress, &mut || {
            assert!(others.next().is_none_or(|name| come(name, Intent::Compress, &mut || {}).is_none()));
            assert_eq!(come("x.zip", Intent::ExtractHere, &mut || {}), Some(vec![path("x.zip")]));
        });
        assert_eq!(first, Some(["a", "b", "写真\n2"].map(path).into()));
        assert_eq!(come("late", Intent::Compress, &mut || {}), Some(vec![path("late")]));
    }
}
