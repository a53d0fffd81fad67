//! Makes a new entry like those that the archive already has: in cipher, alignment, method and spelling.

use std::collections::HashMap;

use super::alignment::Alignment;
use super::incoming::Incoming;
use super::survey::Survey;
use crate::disk::names::composed;
use crate::format::zip::Zip;
use crate::format::zip::cipher::{Cipher, Lock};
use crate::format::zip::draft::{Draft, Treatment};
use crate::format::zip::header::{Header, STORED, UNICODE_COMMENT_FIELD, UNICODE_PATH_FIELD, UTF8, push_field};
use crate::format::{Edit, Fate};
use crate::model::entry::{Entry, Kind, clean_path, split_name};
use crate::model::error::{Cause, Result};
use crate::model::refusal::Obstacle;
use crate::runtime::progress::Control;

/// A smaller file is often stored only because deflate would not have paid. A larger one either does not
/// compress or must not, like a jar inside a jar, and then the same goes for the file that replaces it.
const STORED_ON_PURPOSE: u64 = 512;
/// The part of the external attributes that DOS and Windows read (4.4.15).
const DOS_ATTRIBUTES: u32 = 0xff;

/// The strongest cipher among the entries, or `None` if none is encrypted.
pub fn cipher(zip: &Zip) -> Result<Option<Cipher>> {
    let mut strongest = None;
    for (_, record) in zip.entries.iter().zip(&zip.records).filter(|(entry, _)| entry.encrypted) {
        strongest = strongest.max(Some(Cipher::of(record).ok_or(Obstacle::Encryption)?));
    }
    Ok(strongest)
}

pub struct Conventions<'a> {
    zip: &'a Zip,
    lock: Option<Lock<'a>>,
    pub alignment: Alignment,
    /// In an aligned archive: whether all the files of an extension are stored.
    stored_extensions: HashMap<&'a str, bool>,
    stores_everything: bool,
    /// The paths that the archive has decomposed, as macOS writes them, by their composed form.
    decomposed: HashMap<String, &'a str>,
    /// The central headers of the entries that are replaced, by their numbers.
    replaced: HashMap<usize, Header>,
}

impl<'a> Conventions<'a> {
    pub fn of(zip: &'a Zip, edit: &'a Edit, survey: &Survey, incoming: &Incoming, control: &Control) -> Result<Self> {
        let brings_files = edit.incoming().any(|source| source.entry.kind == Kind::File);
        let lock = match if brings_files { cipher(zip)? } else { None } {
            Some(cipher) => Some(Lock { cipher, password: &edit.key.as_ref().ok_or(Cause::PasswordNeeded)?.0 }),
            None => None,
        };
        let alignment = Alignment::of(zip, survey);
        let mut stored_extensions = HashMap::new();
        for (entry, record) in zip.entries.iter().zip(&zip.records) {
            if alignment.applies() && entry.kind == Kind::File && record.packed > 0 {
                *stored_extensions.entry(extension(&entry.path)).or_insert(true) &= record.method == STORED;
            }
        }
        let stores_everything = alignment.applies() && stored_extensions.values().all(|is_stored| *is_stored);
        let mut replaced = HashMap::new();
        for number in incoming.items.iter().filter_map(|item| item.replaces) {
            replaced.insert(number, zip.central_header(number, control)?);
        }
        let decomposed = decomposed_paths(zip, edit);
        Ok(Self { zip, lock, alignment, stored_extensions, stores_everything, decomposed, replaced })
    }

    /// `replaces` is the number of the entry whose place this one takes.
    pub fn draft(&self, entry: &Entry, replaces: Option<usize>) -> Draft<'a> {
        let mut draft = Draft::new(entry, self.lock_for(replaces));
        if !self.decomposed.is_empty() {
            // Composing would not make this archive uniform, and could part a link from its file.
            draft.header.set_name(&self.spell(&entry.path), entry.kind);
            draft.link = entry.link.clone();
        }
        if let Some(old) = replaces {
            self.take_over(old, entry, &mut draft.header);
        }
        if matches!(draft.treatment, Treatment::Compress) && self.must_store(entry, replaces) {
            draft.treatment = Treatment::Store;
        }
        if !matches!(draft.treatment, Treatment::Encrypt(_)) {
            draft.alignment = self.alignment.of_path(&entry.path);
        }
        draft
    }

    /// A file that replaces an encrypted one gets that one's cipher.
    fn lock_for(&self, replaces: Option<usize>) -> Option<Lock<'a>> {
        let old = replaces.filter(|old| self.zip.entries[*old].encrypted);
        let old_cipher = old.and_then(|old| Cipher::of(&self.zip.records[old]));
        self.lock.map(|lock| Lock { cipher: old_cipher.unwrap_or(lock.cipher), ..lock })
    }

    pub fn has_used(&self, cipher: Cipher, incoming: &Incoming) -> bool {
        let mut files = incoming.items.iter().filter(|item| item.entry().kind == Kind::File);
        files.any(|item| self.lock_for(item.replaces).is_some_and(|lock| lock.cipher == cipher))
    }

    fn must_store(&self, entry: &Entry, replaces: Option<usize>) -> bool {
        match replaces.map(|old| &self.zip.records[old]) {
            Some(old) => old.method == STORED && (self.alignment.applies() || old.packed >= STORED_ON_PURPOSE),
            None => self.stores_everything || self.stored_extensions.get(extension(&entry.path)) == Some(&true),
        }
    }

    /// New content does not change an entry's comment, nor the bytes of its name and what tells readers their encoding.
    fn take_over(&self, number: usize, entry: &Entry, header: &mut Header) {
        let Some(old) = self.replaced.get(&number) else { return };
        let has_same_path = composed(&clean_path(&self.zip.entries[number].path)) == composed(&entry.path);
        let divides_by_backslash = old.name.contains(&b'\\') && !self.zip.entries[number].path.contains('\\');
        // Readers go by the system that wrote a name. A link or an executable needs Unix to be named there.
        let needs_its_system = divides_by_backslash || (!old.is_from_unix() && !old.name.is_ascii());
        let can_keep_system = !old.is_from_unix() && entry.kind == Kind::File && entry.unix_mode() & 0o111 == 0;
        header.comment.clone_from(&old.comment);
        if let Some(data) = old.field(UNICODE_COMMENT_FIELD) {
            push_field(&mut header.extra, UNICODE_COMMENT_FIELD, data);
        }
        if !has_same_path || (needs_its_system && !can_keep_system) {
            return;
        }
        header.name.clone_from(&old.name);
        header.flags = (header.flags & !UTF8) | (old.flags & UTF8);
        if let Some(data) = old.field(UNICODE_PATH_FIELD) {
            push_field(&mut header.extra, UNICODE_PATH_FIELD, data);
        }
        if needs_its_system {
            header.made_by = old.made_by;
            header.external &= DOS_ATTRIBUTES;
        }
    }

    /// The path with its folders spelled as the archive has them, so that it does not make a second folder
    /// that looks the same.
    pub fn spell(&self, path: &str) -> String {
        if !self.decomposed.is_empty() && !path.is_ascii() {
            for (at, _) in path.rmatch_indices('/') {
                if let Some(folder) = self.decomposed.get(&*composed(&path[..at])) {
                    return format!("{folder}{}", &path[at..]);
                }
            }
        }
        path.into()
    }
}

fn extension(path: &str) -> &str {
    split_name(path).1.rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// Those of the entries that keep their names, and of the folders above them.
fn decomposed_paths<'a>(zip: &'a Zip, edit: &Edit) -> HashMap<String, &'a str> {
    let mut paths = HashMap::new();
    for (entry, fate) in zip.entries.iter().zip(edit.fates) {
        if matches!(fate, Fate::Removed | Fate::Renamed(_)) {
            continue;
        }
        let mut path = &*entry.path;
        while composed(path) != path && paths.insert(composed(path).into_owned(), path).is_none() {
            path = split_name(path).0.trim_end_matches('/');
        }
    }
    paths
}
