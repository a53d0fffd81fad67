//! The one list of containers, and the formats that they make with the codecs. Help text, dialog filters and the
//! format picker derive from it.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use super::container::{Abilities, Container, Name, Protection};
use super::writer::{WriteOptions, Writer};
use crate::codec::{CODECS, Codec, Level, Names};

pub static CONTAINERS: &[&dyn Container] = &[
    &super::appimage::AppImageContainer,
    &super::zip::ZipContainer,
    &super::sevenz::SevenZContainer,
    &super::rar::RarContainer,
    &super::iso::IsoContainer,
    &super::tar::TarContainer,
    &super::cpio::CpioContainer,
    &super::deb::DebContainer,
    &super::ar::ArContainer,
    &super::rpm::RpmContainer,
    &super::squashfs::SquashfsContainer,
    &super::xar::XarContainer,
    &super::cab::CabContainer,
    &super::msi::MsiContainer,
    &super::tnef::TnefContainer,
    &super::lha::LhaContainer,
    &super::dmg::DmgContainer,
    &super::single::SingleContainer,
];

/// The formats that can be written, in the order that the window offers them.
const OFFERED: &[&str] =
    &["zip", "tar.gz", "gz", "7z", "tar", "tar.zst", "tar.xz", "tar.bz2", "zst", "xz", "bz2", "zz", "deflate"];

/// A container, alone or inside a codec.
struct Row {
    names: &'static Names,
    container: &'static dyn Container,
    codec: Option<&'static dyn Codec>,
}

static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let mut rows = Vec::new();
    for &container in CONTAINERS {
        if let Some(names) = &container.info().names {
            rows.push(Row { names, container, codec: None });
        }
        for &codec in CODECS {
            if let Some(names) = container.names_in(codec) {
                rows.push(Row { names, container, codec: Some(codec) });
            }
        }
    }
    let place = |row: &Row| OFFERED.iter().position(|name| *name == row.names.extensions[0]);
    rows.sort_by_key(|row| place(row).unwrap_or(OFFERED.len()));
    rows
});

/// The default is the first that is offered.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Format(usize);

impl Format {
    fn row(self) -> &'static Row {
        &ROWS[self.0]
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..ROWS.len()).map(Self)
    }

    pub fn writable() -> impl Iterator<Item = Self> {
        Self::all().filter(|format| format.is_writable())
    }

    fn with(container: &dyn Container) -> impl Iterator<Item = Self> {
        Self::all().filter(|format| std::ptr::eq(format.container().info(), container.info()))
    }

    /// The nearest format: a tar inside a codec with which it has no name is a tar.
    pub(super) fn of(container: &dyn Container, codec: Option<&'static dyn Codec>) -> Self {
        let find = |codec| Self::with(container).find(|format| format.codec() == codec);
        find(codec).or_else(|| find(None)).unwrap_or_default()
    }

    pub(super) fn is_known_in_a_codec(container: &dyn Container) -> bool {
        Self::with(container).any(|format| format.codec().is_some())
    }

    /// What takes the place of a single compressed file when there are several: a container in the same codec, or
    /// else the default.
    pub fn for_several_files(self) -> Self {
        let fits = |other: &Self| !other.holds_one_file() && other.codec().is_some() && other.codec() == self.codec();
        Self::all().find(fits).unwrap_or_default()
    }

    /// What to suggest converting to: the first other format that could keep a password.
    pub fn usual_conversion(self) -> Self {
        Self::writable().find(|other| *other != self && other.takes_password()).unwrap_or_default()
    }

    /// The first format that stores a file once, wherever its copies lie.
    pub fn storing_copies_once() -> Option<Self> {
        let options = WriteOptions { level: Level::Normal, ..WriteOptions::default() };
        Self::all().find(|format| format.writer().is_some_and(|writer| writer.orders_by_likeness(&options)))
    }

    pub(super) fn read_name(whole: &str) -> Name<'_> {
        let Some((stem, format)) = Self::split_name(whole) else { return Name { whole, ..Name::default() } };
        Name { whole, stem: Some(stem), container: Some(format.container().info()), codec: format.codec() }
    }

    /// The format that a file name claims, in any letter case, and the name without that extension.
    pub fn split_name(name: &str) -> Option<(&str, Self)> {
        let stem = |extension: &str| {
            let (stem, end) = name.split_at_checked(name.len().checked_sub(extension.len())?)?;
            if end.eq_ignore_ascii_case(extension) { stem.strip_suffix('.') } else { None }
        };
        let matches = Self::all().flat_map(|format| {
            format.extensions().iter().filter_map(move |extension| Some((stem(extension)?, format)))
        });
        matches.min_by_key(|(stem, _)| stem.len())
    }

    pub fn name(self) -> &'static str {
        self.row().names.extensions[0]
    }

    pub fn label(self) -> &'static str {
        self.row().names.label
    }

    pub fn extensions(self) -> &'static [&'static str] {
        self.row().names.extensions
    }

    pub(super) fn container(self) -> &'static dyn Container {
        self.row().container
    }

    /// The compression around the whole archive.
    pub(super) fn codec(self) -> Option<&'static dyn Codec> {
        self.row().codec
    }

    pub(super) fn writer(self) -> Option<&'static dyn Writer> {
        let can_compress = self.codec().is_none_or(|codec| codec.compressor().is_some());
        if can_compress { self.container().writer() } else { None }
    }

    fn abilities(self) -> &'static Abilities {
        &self.container().info().abilities
    }

    /// Whether the whole archive is one compressed stream.
    pub fn has_codec(self) -> bool {
        self.codec().is_some()
    }

    pub fn is_writable(self) -> bool {
        self.writer().is_some()
    }

    /// Whether the one becomes the other by being compressed anew.
    pub fn differs_only_in_codec(self, other: Self) -> bool {
        Self::with(self.container()).any(|format| format == other)
    }

    pub fn holds_one_file(self) -> bool {
        self.abilities().holds_one_file
    }

    /// Whether an entry replaces any earlier one of the same path.
    pub fn later_entry_wins(self) -> bool {
        self.abilities().later_entry_wins
    }

    pub fn writes_hard_links(self) -> bool {
        self.abilities().writes_hard_links
    }

    pub fn writes_owners(self) -> bool {
        self.abilities().writes_owners
    }

    pub fn takes_password(self) -> bool {
        self.abilities().protection != Protection::None
    }

    pub fn can_hide_names(self) -> bool {
        self.abilities().protection == Protection::ContentAndNames
    }

    /// Whether a recipe's method matters.
    pub fn has_methods(self) -> bool {
        self.abilities().has_methods
    }

    /// The file that must come first if there is one.
    pub fn leading_file(self) -> Option<&'static str> {
        self.abilities().leading_file
    }

    pub fn holds_comment(self, comment: &str) -> bool {
        self.abilities().longest_comment.is_some_and(|longest| comment.len() <= longest)
    }

    /// Whether it is written from front to back, and so can go to a pipe.
    pub fn is_stream(self) -> bool {
        self.abilities().is_stream
    }

    /// Whether the files share their compressed bytes, so that none has a packed size of its own.
    pub fn is_solid(self) -> bool {
        self.abilities().is_solid
    }

    /// The levels that differ.
    pub fn levels(self) -> &'static [Level] {
        self.codec().map_or(self.abilities().levels, |codec| codec.info().levels)
    }

    pub fn compresses(self) -> bool {
        self.levels() != [Level::Store]
    }

    /// `level` if this format has it, or else the one that it amounts to.
    pub fn nearest_level(self, level: Level) -> Level {
        if self.levels().contains(&level) { level } else { self.levels()[0] }
    }
}

/// For the conformance suite.
#[cfg(test)]
impl Format {
    /// Archives of these files that Packhorse's own writer does not make.
    pub fn samples(self, files: &[(String, Vec<u8>)]) -> Vec<Vec<u8>> {
        let bare = self.container().samples(files);
        match self.codec() {
            Some(codec) => bare.iter().filter_map(|content| codec.sample(content)).collect(),
            None => bare,
        }
    }

    pub fn checks_blocks_not_files(self) -> bool {
        self.abilities().checks_blocks_not_files
    }

    pub fn paths(self) -> super::Paths {
        self.abilities().paths
    }

    pub fn codec_has_end_mark(self) -> bool {
        self.codec().is_none_or(|codec| codec.has_end_mark())
    }

    /// The last bytes, at most, whose loss costs nothing and need not be noticed.
    pub fn spare_end(self) -> usize {
        if self.has_codec() { 0 } else { self.abilities().spare_end }
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// No format that can be written has the name.
#[derive(Debug, PartialEq, Eq)]
pub struct UnknownFormat;

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        let name = name.trim_start_matches('.');
        let is_named = |format: &Self| {
            format.extensions().iter().chain([&format.label()]).any(|known| known.eq_ignore_ascii_case(name))
        };
        Self::writable().find(is_named).ok_or(UnknownFormat)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_extension_leads_back_to_its_format() {
        for format in Format::all() {
            assert_eq!(Format::of(format.container(), format.codec()), format);
            for extension in format.extensions() {
                assert_eq!(Format::split_name(&format!("é.v2.{}", extension.to_uppercase())), Some(("é.v2", format)));
            }
        }
        assert_eq!(Format::split_name("unzip"), None);
    }

    #[test]
    fn exactly_the_writable_formats_are_offered() {
        assert!(Format::writable().map(Format::name).eq(OFFERED.iter().copied()));
    }

    #[test]
    fn the_desktop_entries_have_exactly_the_mime_types_of_the_formats() {
        let types: BTreeSet<_> = Format::all().flat_map(|format| format.row().names.mime_types).copied().collect();
        for entry in [
            include_str!("../../assets/linux/packhorse.desktop"),
            include_str!("../../assets/linux/dolphin-extract.desktop"),
            include_str!("../../assets/linux/extract.nemo_action"),
        ] {
            let (_, listed) = entry.lines().find(|line| line.starts_with("Mime")).unwrap().split_once('=').unwrap();
            assert_eq!(listed.split_terminator(';').collect::<BTreeSet<_>>(), types);
        }
    }

    #[test]
    fn the_format_table_in_the_docs_has_every_extension() {
        let page = include_str!("../../docs/formats.md");
        for extension in Format::all().flat_map(Format::extensions) {
            assert!(page.contains(&format!("`.{extension}`")), "{extension}");
        }
    }
}
