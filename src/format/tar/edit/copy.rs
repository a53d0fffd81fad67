//! Writes the changed tar while the old one is walked.

use std::collections::HashMap;
use std::io::{self, Read};

use super::links::Links;
use super::shelf::{Shelf, Shelved};
use super::spelling::NewNames;
use crate::codec::Chunks;
use crate::disk::Source;
use crate::format::tar::head::Head;
use crate::format::tar::header::{Dialect, flag};
use crate::format::tar::member::{Layout, Member};
use crate::format::tar::pax::Values;
use crate::format::tar::walk::{Item, Walk};
use crate::format::tar::write::END;
use crate::format::tar::write::put_entry;
use crate::format::{Content, ContentLoader, Edit, Fate, Feed};
use crate::model::entry::Kind;
use crate::model::error::{Cause, Damage, Result};
use crate::model::refusal::Obstacle;

/// What a holder that has gone leaves to its heir.
struct Bequest {
    head: Head,
    /// With its padding.
    content: Shelved,
    /// The global records under which the head means what it did.
    globals: u64,
}

pub struct Copier<'a, 'c> {
    edit: &'a Edit<'a>,
    names: &'a NewNames<'a>,
    links: &'a Links,
    shelf: Shelf<'a>,
    loader: &'a ContentLoader<'a>,
    chunks: &'a mut Chunks<'c>,
    /// By the number of their holder.
    bequests: HashMap<usize, Bequest>,
    /// That of the latest entry, which a new one follows.
    dialect: Dialect,
    /// The new entries, until they are written.
    added: &'a [Source],
    /// The zeros that are held back while nothing else has been written. `None` once something has.
    leading_zeros: Option<u64>,
}

impl<'a, 'c> Copier<'a, 'c> {
    pub fn new(
        edit: &'a Edit<'a>,
        names: &'a NewNames<'a>,
        links: &'a Links,
        shelf: Shelf<'a>,
        loader: &'a ContentLoader<'a>,
        chunks: &'a mut Chunks<'c>,
    ) -> Self {
        Self {
            edit,
            names,
            links,
            shelf,
            loader,
            chunks,
            bequests: HashMap::new(),
            dialect: Dialect::default(),
            added: edit.added,
            leading_zeros: Some(0),
        }
    }

    pub fn run(mut self, walk: &mut Walk) -> Result<()> {
        let mut count = 0;
        while let Some(item) = walk.next()? {
            match item {
                Item::Member(member) => {
                    self.member(count, *member, walk)?;
                    count += 1;
                }
                Item::Shared(extension) => self.output().put(&extension.to_bytes())?,
                // Of tars that were joined, most programs read only the first. So that is where new entries go.
                Item::Zeros(len) => {
                    self.add_new_entries(walk.globals())?;
                    match &mut self.leading_zeros {
                        Some(zeros) => *zeros += len as u64,
                        None => self.chunks.put(&END[..len])?,
                    }
                }
                // With no entry before them, they could no longer be told from a file that is no tar.
                Item::Stray(_) if self.leading_zeros.is_some() => return Err(Obstacle::Surroundings.into()),
                Item::Stray(bytes) => self.chunks.put(&bytes)?,
                Item::Damage => return Err(Damage::Header.into()),
            }
        }
        if count != self.edit.entries.len() {
            return Err(Cause::Changed.into());
        }
        self.add_new_entries(walk.globals())?;
        if let Some(zeros) = self.leading_zeros {
            self.chunks.copy(&mut io::repeat(0).take(zeros.max(END.len() as u64)))?;
        }
        Ok(())
    }

    /// For writing a header. An end mark before the first one would hide it, and so is dropped.
    fn output(&mut self) -> &mut Chunks<'c> {
        self.leading_zeros = None;
        self.chunks
    }

    fn member(&mut self, index: usize, member: Member, walk: &mut Walk) -> Result<()> {
        let fate = self.edit.fates.get(index).ok_or(Cause::Changed)?;
        let is_continued = matches!(member.layout, Layout::Continued);
        if is_continued && !matches!(fate, Fate::Kept) {
            return Err(Obstacle::Layout.into());
        }
        // The header that continues a file has no mark of its dialect.
        self.dialect = if member.head.header.flag() == flag::CONTINUED { Dialect::Gnu } else { member.head.dialect() };
        match fate {
            Fate::Kept | Fate::Renamed(_) => {
                self.loader.task.control.set_current_file(&self.edit.entries[index].path);
                match self.links.heirs.get(&index) {
                    Some(holder) => self.inherit(index, &member, *holder, walk)?,
                    None => self.keep(index, member, walk)?,
                }
                self.loader.count_copied(&self.edit.entries[index]);
                Ok(())
            }
            Fate::Removed => self.remove(index, member, walk),
            Fate::Replaced(source) => {
                self.remove(index, member, walk)?;
                let head = Head::new(&source.entry, &self.names.changed[&index], self.dialect, walk.globals())?;
                let content = if source.entry.kind == Kind::File { Content::Source(source) } else { Content::None };
                let loader = self.loader;
                loader.stream(&source.entry, content, |content| put_entry(&head, content, self.output()))
            }
        }
    }

    fn keep(&mut self, index: usize, member: Member, walk: &mut Walk) -> Result<()> {
        let mut head = member.head;
        // A hard link that carries content is listed as a file, but other programs still look for its target.
        let carries_content = head.header.flag() == flag::HARD_LINK && self.edit.entries[index].kind == Kind::File;
        if carries_content && member.link.is_some_and(|link| self.links.is_changed(&link)) {
            return Err(Obstacle::LinkTarget.into());
        }
        if let Some(path) = self.names.changed.get(&index) {
            let ending: &[u8] = if member.path.ends_with(b"/") { b"/" } else { b"" };
            head.rename(&[path, ending].concat(), walk.globals())?;
        }
        if let Some(target) = self.links.new_targets.get(&index) {
            head.set_link(target, walk.globals())?;
        }
        let len = member.end - walk.blocks.position();
        self.put_stored(&head, &mut walk.blocks, len)
    }

    fn remove(&mut self, index: usize, member: Member, walk: &mut Walk) -> Result<()> {
        self.put_shared(&member.head)?;
        if self.links.inherited.contains(&index) {
            let mut head = member.head;
            head.extensions.retain(|extension| !extension.is_shared());
            let content = self.shelf.put(&mut walk.blocks, member.end)?;
            self.bequests.insert(index, Bequest { head, content, globals: walk.globals_version() });
        }
        Ok(())
    }

    /// Writes the holder's entry in the place, and under the name, of a link.
    fn inherit(&mut self, index: usize, link: &Member, holder: usize, walk: &Walk) -> Result<()> {
        let bequest = self.bequests.get(&holder).ok_or(Cause::Changed)?;
        if bequest.globals != walk.globals_version() {
            return Err(Obstacle::LinkTarget.into());
        }
        let mut head = bequest.head.clone();
        head.rename(self.names.changed.get(&index).unwrap_or(&link.path), walk.globals())?;
        let range = bequest.content.range.clone();
        let mut content = bequest.content.input.reader(range.clone(), &self.loader.task.control);
        self.put_shared(&link.head)?;
        self.put_stored(&head, &mut content, range.end - range.start)
    }

    /// Keeps those extensions of a head that outlive its entry.
    fn put_shared(&mut self, head: &Head) -> Result<()> {
        for extension in head.extensions.iter().filter(|extension| extension.is_shared()) {
            self.output().put(&extension.to_bytes())?;
        }
        Ok(())
    }

    fn put_stored(&mut self, head: &Head, content: &mut dyn Read, len: u64) -> Result<()> {
        self.output().put(&head.to_bytes())?;
        if self.chunks.copy(&mut content.take(len))? == len { Ok(()) } else { Err(Damage::CutShort.into()) }
    }

    fn add_new_entries(&mut self, globals: &Values) -> Result<()> {
        let added = std::mem::take(&mut self.added);
        if added.is_empty() {
            return Ok(());
        }
        let loader = self.loader;
        let names = self.names;
        let dialect = self.dialect;
        let chunks = self.output();
        added.in_turn(loader, &mut |entry, content| {
            put_entry(&Head::new(entry, &names.added[&*entry.path], dialect, globals)?, content, chunks)
        })
    }
}
