//! Changes a tar by copying it item for item, with only the heads of the changed entries made anew.
//!
//! First `spelling` works out the stored form of each new name, and `links` what becomes of the hard links. Then
//! `copy` goes through the tar once, and what it writes is compressed as the tar was.

mod copy;
mod links;
mod shelf;
mod spelling;
mod stored;

use super::Tar;
use super::header::BLOCK;
use super::walk::Item;
use crate::codec::{self, Chunks};
use crate::disk::Output;
use crate::format::likeness::suited_compressor;
use crate::format::{ContentLoader, Edit, Editor, Fate};
use crate::model::entry::{Entry, Method};
use crate::model::error::{Cause, Result};
use crate::model::note::Note;
use crate::model::refusal::Obstacle;
use crate::model::remark::Remark;
use crate::runtime::task::Task;
use copy::Copier;
use links::Links;
use shelf::Shelf;
use spelling::NewNames;
use stored::StoredName;

impl Editor for Tar {
    fn needs_key(&self, _: &Edit) -> bool {
        false
    }

    /// Reading and writing both count.
    fn work(&self, edit: &Edit) -> u64 {
        // How much is stored of a sparse file in a compressed tar is not listed.
        let stored =
            |entry: &Entry| if entry.method == Method::Sparse { entry.packed } else { entry.packed.or(entry.size) };
        let copied = edit.entries.iter().zip(edit.fates).filter(|(_, fate)| stays(fate)).map(|(entry, _)| entry);
        let written = copied.chain(edit.incoming().map(|source| &source.entry));
        let lens = written.map(|entry| stored(entry).unwrap_or(0).saturating_add(BLOCK as u64));
        lens.fold(self.layers.input.len(), u64::saturating_add)
    }

    fn write(&self, edit: &Edit, loader: &ContentLoader, output: &mut Output) -> Result<Vec<usize>> {
        let task = loader.task;
        if !self.layers.is_plain() {
            return Err(Obstacle::Layout.into());
        }
        let compressor = match self.layers.codec() {
            Some(codec) => Some(codec.compressor().ok_or(Obstacle::Method)?),
            None => None,
        };
        let entries = edit.entries.iter().chain(edit.added.iter().map(|source| &source.entry));
        let head = self.layers.input.bytes(0, BLOCK, &task.control)?;
        let compressor = compressor.map(|usual| {
            usual.as_used_for(&head).unwrap_or_else(|| suited_compressor(usual, entries, &[], &task.control))
        });
        let (header, _) = self.layers.describe(&task.control)?;
        let stored = self.stored_names(edit, task)?;
        let names = NewNames::new(edit, &stored)?;
        let links = Links::new(edit, &stored, &names)?;
        let produce = |chunks: &mut Chunks| {
            let shelf = Shelf::new(&self.layers, &task.control);
            let around = self.walk(task, |walk| Copier::new(edit, &names, &links, shelf, loader, chunks).run(walk))?;
            if around.anomalies.is_empty() { Ok(()) } else { Err(Obstacle::Surroundings.into()) }
        };
        codec::compress(compressor, edit.level, &header, task, produce, &mut |bytes| output.append(bytes))?;
        if edit.changes_anything() && edit.kept().any(is_signature) {
            task.note(Note::new(Remark::SignatureVoided));
        }
        Ok(Vec::new())
    }
}

/// As Alpine's packages, Ruby's gems and virtual appliances (OVA) carry one.
fn is_signature(entry: &Entry) -> bool {
    let mut parts = entry.parts();
    let Some(top) = parts.next() else { return false };
    if parts.next().is_some() {
        return false;
    }
    top.starts_with(".SIGN.") || top == "data.tar.gz.sig" || top.ends_with(".cert")
}

impl Tar {
    /// One for each entry. Usually the listing has them, and the tar need not be read once more.
    fn stored_names<'a>(&self, edit: &Edit<'a>, task: &Task) -> Result<Vec<StoredName<'a>>> {
        if let Some(names) = StoredName::from_listing(edit) {
            return Ok(names);
        }
        let done = task.control.progress().done;
        let mut names = Vec::new();
        let _ = self.walk(task, |walk| {
            while let Some(item) = walk.next()? {
                if let Item::Member(member) = item {
                    names.push(StoredName::of(*member));
                }
            }
            Ok(())
        })?;
        task.control.rewind(done);
        if names.len() == edit.entries.len() { Ok(names) } else { Err(Cause::Changed.into()) }
    }
}

/// Whether the entry's content is still there after the edit.
fn stays(fate: &Fate) -> bool {
    matches!(fate, Fate::Kept | Fate::Renamed(_))
}
