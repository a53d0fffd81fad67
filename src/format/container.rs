//! What a container implements to be recognised and opened.

use std::path::{Path, PathBuf};

use super::reader::{OpenOptions, Opened};
use super::writer::Writer;
use crate::codec::layers::Layers;
use crate::codec::{Codec, Level, Names};
use crate::disk::{FileId, Input};
use crate::model::error::{Error, Result};
use crate::runtime::progress::Control;

/// How far into another file, such as a self-extractor's program, an archive is looked for.
pub const STUB: usize = 4 << 20;

pub trait Container: Sync {
    fn info(&self) -> &'static Info;

    /// What it is called inside this codec. `None` if the two do not make a format: then such a file is one
    /// compressed file like any other.
    fn names_in(&self, _codec: &dyn Codec) -> Option<&'static Names> {
        None
    }

    /// How sure it is that these bytes are its own. Every file is shown to every container, so this must be quick.
    fn bid(&self, probe: &Probe) -> Result<Option<Confidence>>;

    fn open(&self, probe: &Probe, options: &OpenOptions) -> Result<Opened>;

    /// Looks for an archive inside another file, such as a self-extractor's program. `stub` is the start of the file,
    /// as far as no other archive is known to begin in it.
    fn search(&self, _probe: &Probe, _stub: &[u8], _options: &OpenOptions) -> Result<Option<Embedded>> {
        Ok(None)
    }

    /// The set that a file belongs to, by the container's own way to name and link parts. Files that were merely cut
    /// up need nothing here.
    fn find_parts(&self, _part: &PossiblePart) -> Result<Option<Set>> {
        Ok(None)
    }

    /// Whether these parts say themselves which is the last, so that no damage is put down to a missing one.
    fn parts_show_their_end(&self, _input: &Input, _control: &Control) -> Result<bool> {
        Ok(false)
    }

    /// `None` for a container that is only read.
    fn writer(&self) -> Option<&'static dyn Writer> {
        None
    }

    /// For the conformance suite: archives that hold these files, each given by its path and content, in the forms
    /// that Packhorse does not write. A container that is only read must give one.
    #[cfg(test)]
    fn samples(&self, _files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        Vec::new()
    }
}

pub struct Info {
    /// `None` for a container that exists only inside a codec.
    pub names: Option<Names>,
    pub abilities: Abilities,
}

#[derive(Clone, Copy)]
pub struct Abilities {
    /// It has no folders, links or paths.
    pub holds_one_file: bool,
    /// An entry replaces any earlier one of the same path.
    pub later_entry_wins: bool,
    /// Every entry begins with the mark, so a later part of a file that was cut up may do so too.
    pub mark_recurs: bool,
    /// The files share their compressed bytes, so that none has a packed size of its own.
    pub is_solid: bool,
    /// It is written from front to back, and so can go to a pipe.
    pub is_stream: bool,
    pub writes_hard_links: bool,
    /// By their numbers.
    pub writes_owners: bool,
    pub protection: Protection,
    /// It can be written with each `SevenZMethod`.
    pub has_methods: bool,
    /// Those that differ, outside any codec.
    pub levels: &'static [Level],
    /// The file that must come first if there is one.
    pub leading_file: Option<&'static str>,
    /// Bytes in the longest comment that it can be written with.
    pub longest_comment: Option<usize>,
    /// For the conformance suite: the last bytes, at most, whose loss costs nothing and need not be noticed.
    #[cfg(test)]
    pub spare_end: usize,
    /// For the conformance suite: which paths its samples can hold.
    #[cfg(test)]
    pub paths: Paths,
    /// For the conformance suite: no checksum covers the places and sizes of the files in their blocks.
    #[cfg(test)]
    pub checks_blocks_not_files: bool,
}

#[cfg(test)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paths {
    Any,
    /// A folder and a file have names of limited length, or the whole path has. Samples are asked for `..` and for
    /// paths past the limits, and may leave out what they cannot hold.
    Limited,
    /// As [`Self::Limited`], and the usual files come without their folder.
    NamesOnly,
}

impl Abilities {
    pub const NONE: Self = Self {
        holds_one_file: false,
        later_entry_wins: false,
        mark_recurs: false,
        is_solid: false,
        is_stream: false,
        writes_hard_links: false,
        writes_owners: false,
        protection: Protection::None,
        has_methods: false,
        levels: &Level::ALL,
        leading_file: None,
        longest_comment: None,
        #[cfg(test)]
        spare_end: 0,
        #[cfg(test)]
        paths: Paths::Any,
        #[cfg(test)]
        checks_blocks_not_files: false,
    };
}

/// What a password can hide in a new archive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Protection {
    None,
    Content,
    ContentAndNames,
}

/// From the weakest to the strongest. Of equal bids, the earlier in the registry wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    /// Only if the bytes are nothing else, and no archive lies inside them.
    LastResort,
    /// The file's name claims it, and the bytes do not speak against that.
    Name,
    /// Its mark is in its proper place. This beats the mark of a codec.
    Mark,
    /// A whole header is in its place and agrees with its checksum.
    CheckedHeader,
}

/// The bytes that containers bid for.
pub struct Probe<'a> {
    /// The file. It has layers only for a container that has [`Container::names_in`] their codec.
    pub layers: Layers,
    /// The first bytes inside those layers.
    pub head: Vec<u8>,
    pub name: Name<'a>,
    pub control: &'a Control,
}

impl Probe<'_> {
    pub fn input(&self) -> &Input {
        &self.layers.input
    }

    /// Whether another container has found an archive where the stub for [`Container::search`] ends.
    pub fn has_archive_after(&self, stub: &[u8]) -> bool {
        stub.len() < STUB && (stub.len() as u64) < self.input().len()
    }
}

/// What a file is called.
#[derive(Clone, Copy, Default)]
pub struct Name<'a> {
    pub whole: &'a str,
    /// Without its extension, if that is one of a format.
    pub stem: Option<&'a str>,
    /// What the extension claims.
    pub container: Option<&'static Info>,
    pub codec: Option<&'static dyn Codec>,
}

impl Name<'_> {
    pub fn claims(&self, container: &dyn Container) -> bool {
        self.container.is_some_and(|claimed| std::ptr::eq(claimed, container.info()))
    }
}

/// An archive inside another file.
pub struct Embedded {
    /// Of two archives, the one that begins first holds the other.
    pub start: usize,
    pub opened: Result<Opened>,
}

/// A file that may be one part of a set.
pub struct PossiblePart<'a> {
    pub path: &'a Path,
    pub input: &'a Input,
    /// Whether it is a whole archive by itself, of any format. This may read it through.
    pub stands_alone: &'a dyn Fn() -> Result<bool>,
    pub control: &'a Control,
}

/// The files that make up one archive.
pub struct Set {
    pub parts: Vec<PathBuf>,
    /// Of the whole archive.
    pub name: String,
    /// Names the part that would follow, unless the last one shows by its size that it is the end.
    pub missing_next_part: Option<Error>,
}

/// Whether `path` leads to one of these files.
pub fn is_among(path: &Path, parts: &[PathBuf]) -> bool {
    let id = FileId::at(path);
    parts.iter().any(|part| part == path) || parts.iter().any(|part| FileId::at(part) == id)
}
