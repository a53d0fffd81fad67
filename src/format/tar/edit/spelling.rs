//! Turns the new paths of an edit into the bytes that the tar stores.
//!
//! A part of a path that the tar already has keeps its bytes, whatever their encoding or Unicode form. Otherwise other
//! programs would find two folders where there was one.

use std::collections::HashMap;

use super::stored::{self, StoredName};
use crate::disk::names::composed;
use crate::format::{Edit, Fate};
use crate::model::encoding::{self, Encoding};
use crate::model::entry::{self, Entry, Kind, clean_path};
use crate::model::error::Result;
use crate::model::refusal::Obstacle;

/// None of them ends in a slash.
pub struct NewNames<'a> {
    /// For the renamed and the replaced entries, by their number.
    pub changed: HashMap<usize, Vec<u8>>,
    /// By the path of their source's entry.
    pub added: HashMap<&'a str, Vec<u8>>,
}

impl<'a> NewNames<'a> {
    pub fn new(edit: &Edit<'a>, stored: &'a [StoredName<'a>]) -> Result<Self> {
        let speller = Speller::new(edit, stored);
        let in_legacy = match speller.legacy {
            Some(legacy) if is_mostly_legacy(stored) => Some(speller.spell_all(edit, legacy)?),
            _ => None,
        };
        let names = match in_legacy {
            Some(names) if names.keep_the_guess(stored) => names,
            _ => speller.spell_all(edit, Encoding::UTF8)?,
        };
        if names.hide_an_entry(edit, stored) { Err(Obstacle::Name.into()) } else { Ok(names) }
    }

    /// Whether a new path is stored like another that is listed differently, so that the later entry would take the
    /// place of the earlier. A name that is listed with a number, and stored without, can do that.
    fn hide_an_entry(&self, edit: &Edit, stored: &[StoredName]) -> bool {
        if !edit.entries.iter().any(|entry| entry.was_numbered) {
            return false;
        }
        let old = edit.entries.iter().zip(edit.fates).enumerate().filter_map(|(index, (entry, fate))| match fate {
            Fate::Removed => None,
            Fate::Kept => Some((&*stored[index].path, &*entry.path)),
            Fate::Renamed(path) => Some((&self.changed[&index], path)),
            Fate::Replaced(source) => Some((&self.changed[&index], &source.entry.path)),
        });
        let added = self.added.iter().map(|(listed, bytes)| (bytes.as_slice(), *listed));
        let mut listed_as = HashMap::new();
        old.chain(added).any(|(bytes, listed)| {
            let listed = composed(&clean_path(listed)).into_owned();
            *listed_as.entry(stored::identity(bytes)).or_insert_with(|| listed.clone()) != listed
        })
    }

    /// A tar does not name its encoding. Whether the same one is detected with these names as without them.
    fn keep_the_guess(&self, stored: &[StoredName]) -> bool {
        let old = stored.iter().map(|name| &*name.path).filter(|path| !is_utf8(path));
        let new = self.changed.values().chain(self.added.values()).map(Vec::as_slice).filter(|path| !is_utf8(path));
        let mut new: Vec<_> = new.collect();
        new.sort_unstable();
        encoding::detect(old.clone()) == encoding::detect(old.chain(new))
    }
}

fn is_utf8(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok()
}

fn is_mostly_legacy(stored: &[StoredName]) -> bool {
    let legacy = stored.iter().filter(|name| !is_utf8(&name.path)).count();
    2 * legacy > stored.iter().filter(|name| !name.path.is_ascii()).count()
}

/// One part of a path, with its bytes if the tar has it already.
#[derive(Clone, Copy)]
struct Part<'a> {
    text: &'a str,
    stored: Option<&'a [u8]>,
}

fn new_parts(path: &str) -> Vec<Part<'_>> {
    entry::parts(path).map(|text| Part { text, stored: None }).collect()
}

/// The parts of an entry's path.
fn parts_of<'a>(entry: &'a Entry, name: &'a StoredName) -> Vec<Part<'a>> {
    let stored = stored::parts(&name.path);
    if stored.len() != entry.parts().count() {
        return Vec::new();
    }
    entry.parts().zip(stored).map(|(text, stored)| Part { text, stored: Some(stored) }).collect()
}

/// The folders on the way to names that are not ASCII, as a tree. Each has a number, and the top has 0.
#[derive(Default)]
struct Folders<'a> {
    /// The number and the stored name of each, by its parent's number and its name.
    exact: HashMap<(usize, &'a str), (usize, &'a [u8])>,
    /// The same by the composed name, which is how a name is typed.
    composed: HashMap<(usize, String), (usize, &'a [u8])>,
}

impl<'a> Folders<'a> {
    fn insert(&mut self, path: &[Part<'a>]) {
        let mut parent = 0;
        for part in path {
            let Some(stored) = part.stored else { return };
            let number = self.exact.len() + 1;
            let folder = *self.exact.entry((parent, part.text)).or_insert((number, stored));
            if folder.0 == number {
                self.composed.entry((parent, composed(part.text).into_owned())).or_insert(folder);
            }
            parent = folder.0;
        }
    }

    /// Gives the parts of `path` their bytes, as far down as these folders exist.
    fn spell(&self, path: &mut [Part<'a>]) {
        let mut parent = 0;
        for part in path {
            let by_composed = || self.composed.get(&(parent, composed(part.text).into_owned()));
            let Some(&(number, stored)) = self.exact.get(&(parent, part.text)).or_else(by_composed) else { return };
            part.stored = Some(stored);
            parent = number;
        }
    }
}

/// How many parts of an entry's path are folders.
fn folder_count(parts: &[Part], kind: Kind) -> usize {
    if kind == Kind::Dir { parts.len() } else { parts.len().saturating_sub(1) }
}

struct Speller<'a> {
    stored: &'a [StoredName<'a>],
    /// The encoding of the names that are not UTF-8.
    legacy: Option<Encoding>,
    folders: Folders<'a>,
    /// What the path of a new entry begins with: `./` if all others do.
    lead: &'static [u8],
}

impl<'a> Speller<'a> {
    fn new(edit: &Edit<'a>, stored: &'a [StoredName<'a>]) -> Self {
        let mut folders = Folders::default();
        for (entry, name) in edit.entries.iter().zip(stored).filter(|(_, name)| !name.path.is_ascii()) {
            let parts = parts_of(entry, name);
            folders.insert(&parts[..folder_count(&parts, entry.kind)]);
        }
        let is_dotted = |name: &StoredName| name.path.starts_with(b"./") || *name.path == *b".";
        let lead: &[u8] = if !stored.is_empty() && stored.iter().all(is_dotted) { b"./" } else { b"" };
        Self { stored, legacy: edit.encoding.filter(|encoding| *encoding != Encoding::UTF8), folders, lead }
    }

    /// `usual` is the encoding for a path whose old parts do not call for one.
    fn spell_all(&self, edit: &Edit<'a>, usual: Encoding) -> Result<NewNames<'a>> {
        let mut names = NewNames { changed: HashMap::new(), added: HashMap::new() };
        for (index, (entry, fate)) in edit.entries.iter().zip(edit.fates).enumerate() {
            let name = &self.stored[index];
            let path = match fate {
                Fate::Kept | Fate::Removed => continue,
                // Here it is the Unicode form itself that is to change.
                Fate::Renamed(path) if composed(path) == composed(&clean_path(&entry.path)) => {
                    self.join(stored::split_lead(&name.path).0, &new_parts(path), usual)?
                }
                Fate::Renamed(path) => self.respell(entry, name, path, usual)?,
                Fate::Replaced(source) => self.respell(entry, name, &source.entry.path, usual)?,
            };
            names.changed.insert(index, path);
        }
        for source in edit.added {
            let parts = self.parts(&source.entry.path, source.entry.kind);
            names.added.insert(&source.entry.path, self.join(self.lead, &parts, usual)?);
        }
        Ok(names)
    }

    fn parts(&self, path: &'a str, kind: Kind) -> Vec<Part<'a>> {
        let mut parts = new_parts(path);
        let folders = folder_count(&parts, kind);
        self.folders.spell(&mut parts[..folders]);
        parts
    }

    /// The new `path` of an entry. The parts at either end that stay the same keep their bytes.
    fn respell(&self, entry: &'a Entry, name: &'a StoredName, path: &'a str, usual: Encoding) -> Result<Vec<u8>> {
        let old = parts_of(entry, name);
        let mut new = self.parts(path, entry.kind);
        let is_same = |(new, old): &(&mut Part, &Part)| composed(new.text) == composed(old.text);
        let mut leading = 0;
        for (new, old) in new.iter_mut().zip(&old).take_while(is_same) {
            *new = *old;
            leading += 1;
        }
        for (new, old) in new[leading..].iter_mut().rev().zip(old[leading..].iter().rev()).take_while(is_same) {
            // The folder that it moves into may be there already.
            new.stored = new.stored.or(old.stored);
        }
        let (lead, _) = stored::split_lead(&name.path);
        // A wholly new path does not inherit a way out of the destination.
        let leads_out = memchr::memmem::find(lead, b"..").is_some();
        self.join(if leading == 0 && leads_out { self.lead } else { lead }, &new, usual)
    }

    /// A path has one encoding. It is refused if its old parts fix one that lacks a character of the new.
    fn join(&self, lead: &[u8], parts: &[Part], usual: Encoding) -> Result<Vec<u8>> {
        let in_encoding = |encoding: Encoding| {
            let encoded = parts.iter().map(|part| match part.stored {
                Some(bytes) => Some(bytes.to_vec()),
                None if encoding == Encoding::UTF8 => Some(part.text.into()),
                None => encoding.encode(&composed(part.text)),
            });
            Some([lead, &encoded.collect::<Option<Vec<_>>>()?.join(&b'/')].concat())
        };
        let old = || parts.iter().filter_map(|part| part.stored).filter(|bytes| !bytes.is_ascii());
        let path = match self.legacy {
            Some(legacy) if !old().all(is_utf8) => in_encoding(legacy),
            _ if old().next().is_some() => in_encoding(Encoding::UTF8),
            _ => in_encoding(usual).or_else(|| in_encoding(Encoding::UTF8)),
        };
        Ok(path.ok_or(Obstacle::Name)?)
    }
}
