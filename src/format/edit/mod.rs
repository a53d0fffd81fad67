//! What a format needs in order to change an archive: the list of changes. All else it copies as bytes.

pub(super) mod copy;
pub(super) mod stub;

use super::feed::ContentLoader;
use super::key::Key;
use crate::codec::Level;
use crate::disk::{Output, Source};
use crate::model::encoding::Encoding;
use crate::model::entry::Entry;
use crate::model::error::Result;
use crate::runtime::task::Password;

/// What becomes of one entry.
#[derive(Clone, Debug)]
pub enum Fate {
    /// Its records and its stored name stay as they are, byte for byte.
    Kept,
    Removed,
    /// Only its name changes, to this path.
    Renamed(String),
    /// This file takes its place, under the path of the source's entry.
    Replaced(Box<Source>),
}

pub struct Edit<'a> {
    /// The entries as they were listed.
    pub entries: &'a [Entry],
    /// One for each entry.
    pub fates: &'a [Fate],
    /// New entries, which follow the old ones.
    pub added: &'a [Source],
    /// For whatever has to be compressed.
    pub level: Level,
    /// Set if the names are encrypted or [`Editor::needs_key`] said so, and proved right.
    pub password: Option<Password>,
    /// The password in the bytes that opened this archive.
    pub key: Option<Key>,
    /// That of the names that are not marked as Unicode.
    pub encoding: Option<Encoding>,
}

impl Edit<'_> {
    pub fn changes_anything(&self) -> bool {
        !self.added.is_empty() || self.fates.iter().any(|fate| !matches!(fate, Fate::Kept))
    }

    pub fn kept(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().zip(self.fates).filter(|(_, fate)| matches!(fate, Fate::Kept)).map(|(entry, _)| entry)
    }

    /// The files that come from the disk, in the order that they take in the archive.
    pub fn incoming(&self) -> impl Iterator<Item = &Source> {
        let replacements = self.fates.iter().filter_map(|fate| match fate {
            Fate::Replaced(source) => Some(&**source),
            _ => None,
        });
        replacements.chain(self.added)
    }
}

pub trait Editor: Sync {
    /// Whether this edit has to decrypt or encrypt content. It is asked before the password is known.
    fn needs_key(&self, edit: &Edit) -> bool;

    /// What [`Self::write`] will count as progress.
    fn work(&self, edit: &Edit) -> u64;

    /// Writes the whole changed file, or refuses with `Refusal::CannotKeep` if that would alter more than was asked.
    /// Each entry of the result passes through `loader`, or is counted with [`ContentLoader::count_copied`].
    ///
    /// Returns the numbers, in the new archive, of the entries whose content only reading back can verify.
    fn write(&self, edit: &Edit, loader: &ContentLoader, output: &mut Output) -> Result<Vec<usize>>;
}
