//! Finds the other parts of a split archive from the name of any one of them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::model::error::{Cause, Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    /// `x.zip.001`, `x.zip.002`: one file cut into pieces.
    Numbered,
    /// `x.z01`, `x.z02`, and last `x.zip`.
    Zip,
    /// `x.part1.rar`, `x.part2.rar`.
    RarParts,
    /// `x.rar`, then `x.r00`, `x.r01`.
    RarOld,
}

/// The name of one part, taken apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PartName {
    /// What all parts have in common.
    pub stem: String,
    pub scheme: Scheme,
    /// From 1. The `.zip` that ends a set has [`LAST`].
    number: u32,
    digits: usize,
}

const LAST: u32 = u32::MAX;

impl PartName {
    /// Every `.zip` and `.rar` parses, as the possible end or start of a set.
    pub fn of(path: &Path) -> Option<Self> {
        let (stem, extension) = path.file_name()?.to_str()?.rsplit_once('.')?;
        let number =
            |text: &str| text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse::<u32>().ok()).flatten();
        let name = |stem: &str, scheme, number, digits| Some(Self { stem: stem.into(), scheme, number, digits });
        let extension = extension.to_ascii_lowercase();
        match (extension.as_str(), extension.split_at_checked(1)?) {
            ("zip" | "zipx", _) => name(stem, Scheme::Zip, LAST, 2),
            ("rar", _) => {
                let part = stem
                    .rsplit_once('.')
                    .and_then(|(base, part)| Some((base, part.to_ascii_lowercase().strip_prefix("part")?.to_owned())));
                match part.and_then(|(base, digits)| Some((base, number(&digits)?, digits.len()))) {
                    Some((base, number, digits)) => name(base, Scheme::RarParts, number, digits),
                    None => name(stem, Scheme::RarOld, 1, 2),
                }
            }
            (_, ("z", digits)) if digits.len() >= 2 => {
                name(stem, Scheme::Zip, number(digits.trim_start_matches('x'))?, 2)
            }
            (_, (letter @ ("r" | "s"), digits)) if digits.len() == 2 => {
                name(stem, Scheme::RarOld, number(digits)? + if letter == "r" { 2 } else { 102 }, 2)
            }
            (digits, _) if digits.len() == 3 || (digits.len() > 3 && stem.contains('.')) => {
                name(stem, Scheme::Numbered, number(digits)?, 3)
            }
            _ => None,
        }
    }

    /// Whether the name alone says that there are other parts.
    pub fn is_marked(&self) -> bool {
        !matches!((self.scheme, self.number), (Scheme::Zip, LAST) | (Scheme::RarOld, 1))
    }

    pub fn part(&self, number: u32) -> String {
        let Self { stem, digits, .. } = self;
        match (self.scheme, number) {
            (Scheme::Numbered, _) => format!("{stem}.{number:03}"),
            (Scheme::Zip, LAST) => format!("{stem}.zip"),
            (Scheme::Zip, _) => format!("{stem}.z{number:02}"),
            (Scheme::RarParts, _) => format!("{stem}.part{number:0digits$}.rar"),
            (Scheme::RarOld, 1) => format!("{stem}.rar"),
            (Scheme::RarOld, ..102) => format!("{stem}.r{:02}", number.saturating_sub(2)),
            (Scheme::RarOld, _) => format!("{stem}.s{:02}", number - 102),
        }
    }

    /// The error that names part `number` of the set that `beside` belongs to.
    pub fn missing(&self, beside: &Path, number: u32) -> Error {
        Error::from(Cause::MissingPart).about(beside.with_file_name(self.part(number)))
    }

    /// The parts that lie beside `path`, by number.
    pub fn present(&self, path: &Path) -> BTreeMap<u32, PathBuf> {
        let mut parts = BTreeMap::from([(self.number, path.to_owned())]);
        for item in std::fs::read_dir(super::parent(path)).into_iter().flatten().flatten() {
            let sibling = path.with_file_name(item.file_name());
            if let Some(name) = Self::of(&sibling)
                .filter(|name| name.scheme == self.scheme && name.stem.eq_ignore_ascii_case(&self.stem))
            {
                // Where letter case tells two sets apart, the exact spelling wins.
                if name.stem == self.stem || !parts.contains_key(&name.number) {
                    parts.insert(name.number, sibling);
                }
            }
        }
        parts
    }

    /// All the parts in order. Fails on a gap; a missing end shows only in the content.
    pub fn gather(&self, path: &Path) -> Result<Vec<PathBuf>> {
        let parts = self.present(path);
        let first = u32::from(!parts.contains_key(&0));
        if let Some((expected, _)) =
            (first..).zip(parts.keys()).find(|(expected, found)| *found != expected && **found != LAST)
        {
            return Err(self.missing(path, expected));
        }
        if self.scheme == Scheme::Zip && !parts.contains_key(&LAST) {
            return Err(self.missing(path, LAST));
        }
        Ok(parts.into_values().collect())
    }
}

/// The paths without those that are further parts of a set already among them.
pub fn one_for_each_set(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let set =
        |path: &Path| PartName::of(path).map(|part| (path.with_file_name(&part.stem), part.scheme, part.is_marked()));
    let split: Vec<_> = paths.iter().filter_map(|path| set(path)).filter(|(_, _, is_marked)| *is_marked).collect();
    let mut seen = std::collections::HashSet::new();
    paths.retain(|path| {
        let found = set(path)
            .and_then(|(stem, scheme, _)| split.iter().position(|other| (&other.0, other.1) == (&stem, scheme)));
        found.is_none_or(|set| seen.insert(set))
    });
    paths
}
