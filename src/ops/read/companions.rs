//! Finds the companions in which macOS keeps another file's Finder data. A name that begins with `._` is not
//! enough: the content must be AppleDouble.

use std::collections::HashSet;
use std::io::{BufRead, Read};
use std::sync::Mutex;

use crate::model::entry::{APPLE_DOUBLE, Entry, Kind, clean_path, split_name};
use crate::model::error::Result;
use crate::ops::Archive;
use crate::runtime::progress::lock;
use crate::runtime::task::Task;

/// The numbers of the entries whose name and content are those of a companion.
pub type AppleDoubles = HashSet<usize>;

/// How closely the entries that have a companion's name are examined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    AtContent,
    AtNamesOnly,
}

pub fn has_the_name(entry: &Entry) -> bool {
    entry.kind == Kind::File && split_name(&entry.path).1.starts_with("._")
}

fn is_in_mac_folder(entry: &Entry) -> bool {
    entry.path.contains("__MACOSX") && entry.parts().any(|part| part == "__MACOSX")
}

/// The first bytes, which are taken from `content`. A failure shortens them; reading on reports it.
pub fn take_head(content: &mut dyn BufRead) -> Vec<u8> {
    let mut head = Vec::new();
    let _ = content.take(APPLE_DOUBLE.len() as u64).read_to_end(&mut head);
    head
}

/// Looks into the entries of an index that have the name. Where the content is not looked at, or is locked,
/// only one in `__MACOSX` counts.
pub fn look_into(archive: &Archive, entries: &[Entry], look: Look, task: &Task) -> Result<AppleDoubles> {
    let is_unlocked = archive.key().is_some();
    let is_readable = |entry: &Entry| look == Look::AtContent && (is_unlocked || !entry.encrypted);
    let wanted = |_, entry: &Entry| has_the_name(entry) && is_readable(entry);
    let unseen = |entry: &Entry| has_the_name(entry) && !is_readable(entry) && is_in_mac_folder(entry);
    let found = Mutex::new((0..entries.len()).filter(|index| unseen(&entries[*index])).collect::<AppleDoubles>());
    if entries.iter().any(|entry| wanted(0, entry)) {
        // Damage is for the real reading to report.
        let _ = archive.read(&task.step(task.threads), task.threads, &wanted, &|index, _, content| {
            if take_head(content) == APPLE_DOUBLE {
                lock(&found).insert(index);
            }
            Ok(())
        });
        task.control.checkpoint()?;
    }
    Ok(std::mem::take(&mut lock(&found)))
}

/// For each entry, whether it is a companion or a folder of them. Outside `__MACOSX`, the file that it belongs
/// to must be in the archive.
pub fn among(entries: &[Entry], apple_doubles: &AppleDoubles) -> Vec<bool> {
    let mut paths = HashSet::from([String::new()]);
    if apple_doubles.iter().any(|index| !is_in_mac_folder(&entries[*index])) {
        for path in entries.iter().map(|entry| clean_path(&entry.path)) {
            paths.extend(path.match_indices('/').map(|(at, _)| path[..at].to_owned()));
            paths.insert(path);
        }
    }
    let is_companion = |(index, entry): (usize, &Entry)| {
        if is_in_mac_folder(entry) {
            return entry.kind == Kind::Dir || apple_doubles.contains(&index) || entry.path.ends_with("/.DS_Store");
        }
        let (folder, name) = split_name(&entry.path);
        let owner = name.strip_prefix("._").filter(|_| apple_doubles.contains(&index));
        owner.is_some_and(|owner| paths.contains(&clean_path(&format!("{folder}{owner}"))))
    };
    entries.iter().enumerate().map(is_companion).collect()
}
