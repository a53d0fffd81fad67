//! Turns the new paths of an edit into the bytes that the tar stores.
//!
//! A part of a path that the tar already has keeps its bytes, whatever their encoding or Unicode form. Otherwise other
//! programs would find two folders where there was one.

use std::collections::HashMap;

use super::stored::{self, StoredName};
use crate::disk::names::composed;
use crate::format::{Edit, Fate};
use crate::model::encoding::{self, Encoding};
use crate::model::entry::{self, Entry, Kind};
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
    pub fn new(edit: &Edit<'a>, stored: &[StoredName]) -> Result<Self> {
        let speller = Speller::new(edit, stored);
        if let Some(legacy) = speller.legacy
            && is_mostly_legacy(stored)
        {
            let names = speller.spell_all(edit, legacy)?;
            if names.keep_the_guess(stored) {
                return Ok(names);
            }
        }
        speller.spell_all(edit, Encoding::UTF8)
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

/// The parts of an entry's path.
fn parts_of<'a>(entry: &'a Entry, name: &'a StoredName) -> Vec<Part<'a>> {
    let stored = stored::parts(&name.path);
    if stored.len() != entry.parts().count() {
        return Vec::new();
    }
    entry.parts().zip(stored).map(|(text, stored)| Part { text, stored: Some(stored) }).collect()
}

struct Speller<'a> {
    stored: &'a [StoredName<'a>],
    /// The encoding of the names that are not UTF-8.
    legacy: Option<Encoding>,
    /// The bytes of the folder names that are not ASCII, by their composed text.
    folders: HashMap<String, &'a [u8]>,
    /// What the path of a new entry begins with: `./` if all others do.
    lead: &'static [u8],
}

impl<'a> Speller<'a> {
    fn new(edit: &Edit<'a>, stored: &'a [StoredName<'a>]) -> Self {
        let mut folders = HashMap::new();
        for (entry, name) in edit.entries.iter().zip(stored).filter(|(_, name)| !name.path.is_ascii()) {
            let mut parts = parts_of(entry, name);
            if entry.kind != Kind::Dir {
                parts.pop();
            }
            for part in parts {
                if let Some(bytes) = part.stored.filter(|bytes| !bytes.is_ascii()) {
                    folders.entry(composed(part.text).into_owned()).or_insert(bytes);
                }
            }
        }
        let is_dotted = |name: &StoredName| name.path.starts_with(b"./") || *name.path == *b".";
        let lead: &[u8] = if !stored.is_empty() && stored.iter().all(is_dotted) { b"./" } else { b"" };
        Self { stored, legacy: edit.encoding.filter(|encoding| *encoding != Encoding::UTF8), folders, lead }
    }

    /// `usual` is the encoding for a path whose old parts do not call for one.
    fn spell_all<'e>(&self, edit: &Edit<'e>, usual: Encoding) -> Result<NewNames<'e>> {
        let mut names = NewNames { changed: HashMap::new(), added: HashMap::new() };
        for (index, fate) in edit.fates.iter().enumerate() {
            let path: &str = match fate {
                Fate::Kept | Fate::Removed => continue,
                Fate::Renamed(path) => path,
                Fate::Replaced(source) => &source.entry.path,
            };
            names.changed.insert(index, self.respell(&edit.entries[index], &self.stored[index], path, usual)?);
        }
        for source in edit.added {
            let parts = self.parts(&source.entry.path, source.entry.kind);
            names.added.insert(&source.entry.path, self.join(self.lead, &parts, usual)?);
        }
        Ok(names)
    }

    fn parts<'p>(&'p self, path: &'p str, kind: Kind) -> Vec<Part<'p>> {
        let mut parts: Vec<_> = entry::parts(path).map(|text| Part { text, stored: None }).collect();
        let folders = if kind == Kind::Dir { parts.len() } else { parts.len().saturating_sub(1) };
        for part in &mut parts[..folders] {
            part.stored = self.folders.get(&*composed(part.text)).copied();
        }
        parts
    }

    /// The new `path` of an entry. The parts at either end that stay the same keep their bytes.
    fn respell(&self, entry: &Entry, name: &StoredName, path: &str, usual: Encoding) -> Result<Vec<u8>> {
        let old = parts_of(entry, name);
        let mut new = self.parts(path, entry.kind);
        let is_same = |(new, old): &(&mut Part, &Part)| composed(new.text) == composed(old.text);
        let mut leading = 0;
        for (new, old) in new.iter_mut().zip(&old).take_while(is_same) {
            *new = *old;
            leading += 1;
        }
        for (new, old) in new[leading..].iter_mut().rev().zip(old[leading..].iter().rev()).take_while(is_same) {
            *new = *old;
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
