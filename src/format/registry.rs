//! The one list of formats. Help text, dialog filters and the format picker derive from it.

use std::fmt;
use std::str::FromStr;

use crate::codec::{Codec, Level};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Zip,
    Tar,
    SevenZ,
    Rar,
    /// One compressed file and no container.
    Single,
}

#[derive(Debug)]
struct Row {
    /// The first is the format's name and the extension that it is written with.
    extensions: &'static [&'static str],
    /// Another name for `--format`, and the one that the window shows.
    label: &'static str,
    family: Family,
    codec: Option<Codec>,
    /// Who can open it. `None` for a format that is only read.
    who_can_open: Option<&'static str>,
}

const fn row(
    extensions: &'static [&'static str],
    label: &'static str,
    family: Family,
    codec: Option<Codec>,
    who_can_open: &'static str,
) -> Row {
    Row {
        extensions,
        label,
        family,
        codec,
        who_can_open: if who_can_open.is_empty() { None } else { Some(who_can_open) },
    }
}

/// In the order that the window offers them.
static ROWS: [Row; 16] = {
    use Family::*;
    [
        row(&["zip", "zipx"], "zip", Zip, None, "Opens on any computer or phone"),
        row(&["tar.gz", "tgz"], "tar.gz", Tar, Some(Codec::Gzip), "Opens on Linux, macOS and Windows 11"),
        row(&["gz", "gzip"], "gzip", Single, Some(Codec::Gzip), "One .gz per file, for Linux, macOS and servers"),
        row(&["7z"], "7z", SevenZ, None, "Opens with 7-Zip, macOS and Windows 11"),
        row(&["tar"], "tar", Tar, None, "Not compressed; for Linux, macOS, Windows 11"),
        row(&["tar.zst", "tzst"], "tar.zst", Tar, Some(Codec::Zstd), "Opens on recent Linux and Windows 11"),
        row(&["tar.xz", "txz"], "tar.xz", Tar, Some(Codec::Xz), "Opens on Linux, macOS and Windows 11"),
        row(&["tar.bz2", "tbz2", "tbz"], "tar.bz2", Tar, Some(Codec::Bzip2), "Opens on Linux, macOS and Windows 11"),
        row(&["zst", "zstd"], "zstd", Single, Some(Codec::Zstd), "One .zst per file, for recent Linux or 7-Zip 24"),
        row(&["xz"], "xz", Single, Some(Codec::Xz), "One .xz per file, for Linux or 7-Zip"),
        row(&["bz2", "bzip2"], "bzip2", Single, Some(Codec::Bzip2), "One .bz2 per file, for Linux, macOS or 7-Zip"),
        row(&["zz", "zlib"], "zlib", Single, Some(Codec::Zlib), "For programs, such as .NET’s ZLibStream"),
        row(&["deflate"], "deflate", Single, Some(Codec::Deflate), "For programs, such as .NET’s DeflateStream"),
        row(&["rar"], "rar", Rar, None, ""),
        row(&["tar.lz4"], "tar.lz4", Tar, Some(Codec::Lz4), ""),
        row(&["lz4"], "lz4", Single, Some(Codec::Lz4), ""),
    ]
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Format(usize);

impl Format {
    pub const ZIP: Self = Self(0);

    fn row(self) -> &'static Row {
        &ROWS[self.0]
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..ROWS.len()).map(Self)
    }

    pub fn writable() -> impl Iterator<Item = Self> {
        Self::all().filter(|format| format.who_can_open().is_some())
    }

    /// The nearest format: a tar under a codec that has no row of its own is a tar.
    pub fn of(family: Family, codec: Option<Codec>) -> Self {
        let find = |codec| Self::all().find(|format| format.family() == family && format.codec() == codec);
        find(codec).or_else(|| find(None)).unwrap_or_default()
    }

    /// What takes the place of a single compressed file when there are several: a tar under the same codec, or else zip.
    pub fn for_several_files(self) -> Self {
        Some(Self::of(Family::Tar, self.codec())).filter(|tar| tar.codec().is_some()).unwrap_or_default()
    }

    /// The format that a file name claims, in any letter case, and the name without that extension.
    pub fn split_name(name: &str) -> Option<(&str, Self)> {
        let stem = |extension: &str| {
            let (stem, end) = name.split_at_checked(name.len().checked_sub(extension.len())?)?;
            stem.strip_suffix('.').filter(|_| end.eq_ignore_ascii_case(extension))
        };
        let matches = Self::all().flat_map(|format| {
            format.extensions().iter().filter_map(move |extension| Some((stem(extension)?, format)))
        });
        matches.min_by_key(|(stem, _)| stem.len())
    }

    pub fn name(self) -> &'static str {
        self.row().extensions[0]
    }

    pub fn label(self) -> &'static str {
        self.row().label
    }

    pub fn extensions(self) -> &'static [&'static str] {
        self.row().extensions
    }

    pub fn family(self) -> Family {
        self.row().family
    }

    /// The compression around the whole archive.
    pub fn codec(self) -> Option<Codec> {
        self.row().codec
    }

    pub fn who_can_open(self) -> Option<&'static str> {
        self.row().who_can_open
    }

    pub fn takes_password(self) -> bool {
        matches!(self.family(), Family::Zip | Family::SevenZ)
    }

    /// The file that must come first if there is one, as in an EPUB (OCF 3.3, 4.3.3) or OpenDocument file.
    pub fn leading_file(self) -> Option<&'static str> {
        (self.family() == Family::Zip).then_some("mimetype")
    }

    pub fn holds_comment(self, comment: &str) -> bool {
        self.family() == Family::Zip && comment.len() <= usize::from(u16::MAX)
    }

    /// Whether it is written from front to back, and so can go to a pipe.
    pub fn is_stream(self) -> bool {
        matches!(self.family(), Family::Tar | Family::Single)
    }

    /// Whether the files share their compressed bytes, so that none has a packed size of its own.
    pub fn is_solid(self) -> bool {
        matches!(self.family(), Family::Tar | Family::SevenZ)
    }

    /// The levels that differ.
    pub fn levels(self) -> &'static [Level] {
        match (self.family(), self.codec()) {
            (Family::Tar, None) => &Level::ALL[..1],
            (_, Some(codec)) if !codec.is_deflate() => &Level::ALL[1..],
            _ => &Level::ALL,
        }
    }

    /// `level` if this format has it, or else the one that it amounts to.
    pub fn nearest_level(self, level: Level) -> Level {
        if self.levels().contains(&level) { level } else { self.levels()[0] }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let name = name.trim_start_matches('.');
        let is_named = |format: &Self| {
            format.extensions().iter().chain([&format.label()]).any(|known| known.eq_ignore_ascii_case(name))
        };
        Self::writable()
            .find(is_named)
            .ok_or_else(|| format!("choose one of {}", Self::writable().map(Self::name).collect::<Vec<_>>().join(", ")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_extension_leads_back_to_its_format() {
        for format in Format::all() {
            assert_eq!(Format::of(format.family(), format.codec()), format);
            for extension in format.extensions() {
                assert_eq!(Format::split_name(&format!("é.v2.{}", extension.to_uppercase())), Some(("é.v2", format)));
            }
        }
        assert_eq!(Format::split_name("unzip"), None);
    }

    #[test]
    fn the_format_table_in_the_docs_has_every_extension() {
        let page = include_str!("../../docs/formats.md");
        for extension in Format::all().flat_map(Format::extensions) {
            assert!(page.contains(&format!("`.{extension}`")), "{extension}");
        }
    }
}
