//! How an archive was written, so that what an edit writes is written alike.

use crate::codec::Level;
use crate::format::reader::Reader;
use crate::format::sevenz::cipher::{Derivation, Secret};
use crate::format::sevenz::coding::Coding;
use crate::format::sevenz::encode::{Compressor, Method, x86_filter};
use crate::format::sevenz::header::{Block, Coder, File};
use crate::format::sevenz::{SevenZ, attributes};
use crate::format::{Edit, Key};
use crate::model::entry::{self, Separator};
use crate::model::error::{Cause, Result};
use crate::model::refusal::Obstacle;
use crate::runtime::task::Task;

pub struct Conventions<'a> {
    archive: &'a SevenZ,
    level: Level,
    pub key: Option<Key>,
    /// The compressed block with the most content.
    typical: Option<&'a Block>,
    /// The cipher for content that belongs to no old block.
    pub cipher: Option<&'a Coder>,
    has_dates: bool,
    has_attributes: bool,
}

impl<'a> Conventions<'a> {
    pub fn new(archive: &'a SevenZ, edit: &Edit) -> Self {
        let blocks = &archive.header.blocks;
        let files = &archive.header.files;
        Self {
            archive,
            level: edit.level,
            key: edit.password.as_ref().map(|password| archive.key(password)),
            typical: blocks.iter().filter(|block| block.compressor().is_some()).max_by_key(|block| block.unpacked()),
            cipher: blocks.iter().chain(&archive.layout.header_block).find_map(Block::cipher),
            has_dates: files.is_empty() || files.iter().any(|file| file.modified.is_some()),
            has_attributes: files.is_empty() || files.iter().any(|file| file.attributes.is_some()),
        }
    }

    /// The same rounds and salt, and so the same key. Each block gets a starting vector of its own.
    fn secret(&self, cipher: Option<&Coder>, task: &Task) -> Result<Option<Secret>> {
        let Some(cipher) = cipher else { return Ok(None) };
        let (derivation, _) = Derivation::of(cipher)?;
        let key = self.key.as_ref().ok_or(Cause::PasswordNeeded)?;
        self.archive.blocks.secrets.get(derivation, key, &task.control).map(Some)
    }

    /// A self-extractor's program knows few methods. It has those that are in use, and always LZMA.
    fn usual_compressor(&self, len: u64) -> Compressor {
        let has_program = self.archive.layout.extent.start > 0;
        let safe = if has_program { Compressor::Lzma { most_content: len } } else { Compressor::Lzma2 };
        self.typical.and_then(|block| Compressor::of(block, len)).unwrap_or(safe)
    }

    /// For `len` bytes of content that belong to no old block.
    pub fn for_new_block(&self, len: u64, task: &Task) -> Result<Method> {
        let compressor = if self.level == Level::Store { Compressor::None } else { self.usual_compressor(len) };
        Ok(Method { filters: Vec::new(), compressor, level: self.level, secret: self.secret(self.cipher, task)? })
    }

    /// For `len` bytes of content that take the place of a block.
    pub fn in_place_of(&self, old: &Block, len: u64, task: &Task) -> Result<Method> {
        let filter = |coder: &Coder| match coder.coding() {
            Coding::Branch(_) | Coding::Delta => Some(coder.clone()),
            Coding::Bcj2 => Some(x86_filter()),
            _ => None,
        };
        let filters = old.main_line().take_while(|coder| coder.coding().compression().is_none()).filter_map(filter);
        Ok(Method {
            filters: filters.collect(),
            compressor: Compressor::of(old, len).unwrap_or_else(|| self.usual_compressor(len)),
            level: self.level,
            secret: self.secret(old.cipher(), task)?,
        })
    }

    /// `None` if the header was not packed.
    pub fn for_header(&self, len: u64, task: &Task) -> Result<Option<Method>> {
        let Some(old) = &self.archive.layout.header_block else { return Ok(None) };
        Ok(Some(Method { level: Level::Normal, ..self.in_place_of(old, len, task)? }))
    }

    /// Leaves out of a new record what the archive does not record, unless the file would come out differently.
    pub fn conform(&self, mut file: File) -> File {
        if !self.has_dates {
            file.modified = None;
        }
        if !self.has_attributes && attributes::are_ordinary(&file) {
            file.attributes = None;
        }
        file
    }
}

/// The compression method of a block, if it cannot be written.
pub fn unwritable_method(block: &Block) -> Option<entry::Method> {
    if Compressor::of(block, 0).is_some() {
        return None;
    }
    block.compressor()?.coding().compression()
}

/// The stored name for a file that gets a new path. The parts at its end that stay keep their stored form, which
/// need not be well-formed UTF-16, and so does a closing slash.
pub fn renamed(file: &File, path: &str) -> Result<Box<[u16]>> {
    const SLASH: u16 = b'/' as u16;
    const BACKSLASH: u16 = b'\\' as u16;
    let has_backslashes = attributes::separator(file) == Separator::SlashOrBackslash;
    if path.contains('\0') || (has_backslashes && path.contains('\\')) {
        return Err(Obstacle::Name.into());
    }
    let divides = |unit: &u16| *unit == SLASH || (has_backslashes && *unit == BACKSLASH);
    let old_parts = file.name.rsplit(divides).filter(|part| !part.is_empty());
    let mut parts: Vec<Vec<u16>> = path.split('/').map(|part| part.encode_utf16().collect()).collect();
    for (part, old) in parts.iter_mut().rev().zip(old_parts) {
        if !String::from_utf16_lossy(old).encode_utf16().eq(part.iter().copied()) {
            break;
        }
        *part = old.into();
    }
    let mut name = parts.join(&SLASH);
    name.extend(file.name.last().filter(|unit| divides(unit)));
    Ok(name.into())
}
