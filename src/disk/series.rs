//! The names of a series: whole archives that belong together, called `trip-001.zip`, `trip-002.zip` and so on.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::names;

/// How far past a missing name a later archive is looked for.
pub const LOOK_AHEAD: usize = 8;

/// `whole` is the name that a single archive would have. `index` counts from 0.
pub(super) fn name(whole: &OsStr, index: usize) -> OsString {
    let text = whole.to_string_lossy();
    let dots = names::split_extension(&text).1.matches('.').count();
    let mut stem = whole;
    let mut extensions = Vec::new();
    for _ in 0..dots {
        extensions.extend(Path::new(stem).extension());
        stem = Path::new(stem).file_stem().unwrap_or_default();
    }
    let mut name = stem.to_owned();
    name.push(format!("-{:03}", index + 1));
    for extension in extensions.into_iter().rev() {
        name.push(".");
        name.push(extension);
    }
    name
}

pub fn path(whole: &Path, index: usize) -> PathBuf {
    whole.with_file_name(name(whole.file_name().unwrap_or_default(), index))
}

/// For a file that is named like one of a series: the path of the whole, and its own index.
pub fn whole_of(archive: &Path) -> Option<(PathBuf, usize)> {
    let (stem, extension) = names::split_extension(archive.file_name()?.to_str()?);
    let (stem, number) = stem.rsplit_once('-')?;
    let index = usize::from(number.parse::<u16>().ok()?).checked_sub(1)?;
    let whole = archive.with_file_name(format!("{stem}{extension}"));
    let is_usual = !matches!(stem, "" | "." | "..") && path(&whole, index).file_name() == archive.file_name();
    is_usual.then_some((whole, index))
}

/// The files of a series from its first up to the first that is missing.
pub fn unbroken(whole: &Path) -> Vec<PathBuf> {
    (0..).map(|index| path(whole, index)).take_while(|path| path.is_file()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_number_goes_before_the_whole_extension_and_is_found_again() {
        let cases = [
            ("trip.zip", 0, "trip-001.zip"),
            ("v1.2.tar.gz", 11, "v1.2-012.tar.gz"),
            ("a-007.7z", 999, "a-007-1000.7z"),
            ("plain", 1, "plain-002"),
        ];
        for (whole, index, numbered) in cases {
            assert_eq!(path(whole.as_ref(), index), Path::new(numbered));
            assert_eq!(whole_of(numbered.as_ref()), Some((whole.into(), index)));
        }
        for other in ["a-1.zip", "a-000.zip", "a-0001.zip", "a-+01.zip", "-001.zip", "..-001.zip", "a.zip.001"] {
            assert_eq!(whole_of(other.as_ref()), None, "{other}");
        }
    }
}
