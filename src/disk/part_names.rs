//! The names that the parts of a set may have. Only `format/sets.rs`, which looks into the files, can say
//! whether they are one. Names are tried one by one, so a folder of any size costs the same.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::model::error::{Cause, Error};

/// What all the names of a set begin with, and the folder that they lie in.
#[derive(Clone, Debug)]
struct Stem {
    beside: PathBuf,
    text: OsString,
}

impl Stem {
    fn path(&self, end: &str) -> PathBuf {
        let mut name = self.text.clone();
        name.push(end);
        self.beside.with_file_name(name)
    }

    /// Also in the other letter cases that a name picks up on its way through other systems.
    fn find(&self, end: &str) -> Option<PathBuf> {
        let exact = self.path(end);
        let name = exact.file_name()?;
        let [lower, upper] = [name.to_ascii_lowercase(), name.to_ascii_uppercase()];
        let others = [self.path(&end.to_ascii_uppercase()), exact.with_file_name(lower), exact.with_file_name(upper)];
        [exact].into_iter().chain(others).find(|path| path.is_file())
    }

    fn missing(&self, end: &str) -> Error {
        Error::from(Cause::MissingPart).about(self.path(end))
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// How an archiver names the parts that it writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    /// `x.z01`, `x.z02`, and last `x.zip`.
    Zip,
    /// `x.zx01`, `x.zx02`, and last `x.zipx`.
    Zipx,
    /// `x.part1.rar`, `x.part2.rar`, with at most this many digits in the first.
    RarParts(usize),
    /// `x.rar`, then `x.r00`, `x.r01`.
    RarOld,
}

/// The name of a possible part of a zip or rar.
#[derive(Clone, Debug)]
pub struct PartName {
    stem: Stem,
    pub scheme: Scheme,
    /// Whether the name alone says that there are other parts.
    pub is_marked: bool,
}

impl PartName {
    /// Every `.zip` and `.rar` parses, as the possible end or start of a set.
    pub fn of(path: &Path) -> Option<Self> {
        let stem = path.file_stem()?;
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        let name = |text: &OsStr, scheme, is_marked| {
            Some(Self { stem: Stem { beside: path.into(), text: text.into() }, scheme, is_marked })
        };
        let part = Path::new(stem).extension().and_then(OsStr::to_str).unwrap_or_default().to_ascii_lowercase();
        let (letters, digits) =
            extension.split_at(extension.find(|c: char| c.is_ascii_digit()).unwrap_or(extension.len()));
        match (letters, digits.len()) {
            ("zip", 0) => name(stem, Scheme::Zip, false),
            ("zipx", 0) => name(stem, Scheme::Zipx, false),
            ("rar", 0) => match part.strip_prefix("part").filter(|digits| is_number(digits)) {
                Some(digits) => name(Path::new(stem).file_stem()?, Scheme::RarParts(digits.len()), true),
                None => name(stem, Scheme::RarOld, false),
            },
            _ if !is_number(digits) => None,
            ("z", 2..) => name(stem, Scheme::Zip, true),
            ("zx", 2..) => name(stem, Scheme::Zipx, true),
            ("r" | "s" | "t" | "u" | "v" | "w" | "x" | "y", 2) => name(stem, Scheme::RarOld, true),
            _ => None,
        }
    }

    /// `number` counts from 1.
    fn end(&self, number: u32) -> String {
        match self.scheme {
            Scheme::Zip => format!(".z{number:02}"),
            Scheme::Zipx => format!(".zx{number:02}"),
            Scheme::RarParts(digits) => format!(".part{number:0digits$}.rar"),
            Scheme::RarOld if number < 2 => ".rar".into(),
            Scheme::RarOld => {
                let letter = char::from_u32(u32::from('r') + (number - 2) / 100).unwrap_or('_');
                format!(".{letter}{:02}", (number - 2) % 100)
            }
        }
    }

    fn extension(&self) -> &'static str {
        match self.scheme {
            Scheme::Zip => ".zip",
            Scheme::Zipx => ".zipx",
            Scheme::RarParts(_) | Scheme::RarOld => ".rar",
        }
    }

    /// The file that is part `number`, or the error that names it as missing.
    pub fn part(&self, number: u32) -> Result<PathBuf, Error> {
        // `part10` may follow `part9` or `part09`.
        let widest = if let Scheme::RarParts(digits) = self.scheme { digits } else { 0 };
        let narrower = (1..widest).map(|digits| Self { scheme: Scheme::RarParts(digits), ..self.clone() }.end(number));
        let mut ends = [self.end(number)].into_iter().chain(narrower);
        ends.find_map(|end| self.stem.find(&end)).ok_or_else(|| self.stem.missing(&self.end(number)))
    }

    /// The `.zip` that ends a set.
    pub fn last_of_zip(&self) -> Result<PathBuf, Error> {
        self.stem.find(self.extension()).ok_or_else(|| self.stem.missing(self.extension()))
    }

    pub fn name_of_whole(&self) -> String {
        format!("{}{}", self.stem.text.to_string_lossy(), self.extension())
    }
}

/// The name of a possible part of a file that was cut up: `x.zip.001`, `x.tar.00`, `x.tar.gz.part-aa`, `xaa`.
#[derive(Clone, Debug)]
pub struct CutName {
    stem: Stem,
    /// All the digits, or all the small letters, that the name ends in.
    counter: String,
}

impl CutName {
    /// No counter is longer; a date with a time of day is.
    const LONGEST: usize = 8;

    pub fn of(path: &Path) -> Option<Self> {
        let (mut text, end) = match path.file_name()?.to_str() {
            Some(name) => (OsString::new(), name.to_owned()),
            None => (path.file_stem()?.to_owned(), format!(".{}", path.extension()?.to_str()?)),
        };
        let digits = end.trim_end_matches(|c: char| c.is_ascii_digit());
        let letters = end.trim_end_matches(|c: char| c.is_ascii_lowercase());
        let start = match (end.len() - digits.len(), end.len() - letters.len()) {
            (1..=Self::LONGEST, _) => digits.len(),
            (0, 2..) => letters.len(),
            _ => return None,
        };
        text.push(&end[..start]);
        Some(Self { stem: Stem { beside: path.into(), text }, counter: end[start..].into() })
    }

    fn with(&self, counter: String) -> Self {
        Self { stem: self.stem.clone(), counter }
    }

    fn is_decimal(&self) -> bool {
        is_number(&self.counter)
    }

    pub fn find(&self) -> Option<PathBuf> {
        self.stem.find(&self.counter)
    }

    pub fn missing(&self) -> Error {
        self.stem.missing(&self.counter)
    }

    /// The name of the set's first part, if such a file is there. Counters grow wider as they run out.
    pub fn first(&self) -> Option<Self> {
        let len = self.counter.len();
        let mut counters = Vec::new();
        if self.is_decimal() {
            let narrowest = if self.counter.starts_with('0') { len } else { 1 };
            for width in (narrowest..=len).rev() {
                counters.extend([0, 1].map(|number| format!("{number:0width$}")));
            }
        } else {
            for width in (2..=len.min(Self::LONGEST)).rev() {
                let (fixed, rest) = self.counter.split_at(len - width);
                counters.push(format!("{fixed}{}", "a".repeat(width)));
                if rest.starts_with('z') {
                    counters.push(format!("{fixed}aa"));
                }
            }
        }
        counters.into_iter().map(|counter| self.with(counter)).find(|name| name.find().is_some())
    }

    /// What the first part would be called: `.001` as 7-Zip counts, or `.00` and `.aa` as `split` does.
    pub fn usual_first(&self) -> Self {
        self.with(match self.counter.len() {
            len if !self.is_decimal() => "a".repeat(len),
            2 => "00".into(),
            _ => "001".into(),
        })
    }

    /// The next name. GNU `split` goes from `yz` to `zaaa` and from `89` to `9000`, which is taken if it is there.
    pub fn next(&self) -> Self {
        let (lowest, highest) = if self.is_decimal() { ('0', '9') } else { ('a', 'z') };
        let rising = self.counter.trim_end_matches(highest);
        let carried = lowest.to_string().repeat(self.counter.len() - rising.len());
        let counter = match rising.as_bytes().split_last() {
            Some((last, before)) => format!("{}{}{carried}", &rising[..before.len()], char::from(last + 1)),
            None => format!("{}{carried}", char::from(lowest as u8 + 1)),
        };
        let may_widen = !carried.is_empty() && counter.trim_end_matches(lowest).ends_with(highest);
        let widened = self.with(format!("{counter}{lowest}{lowest}"));
        if may_widen && widened.find().is_some() { widened } else { self.with(counter) }
    }

    /// Whether the name has the very form that splitting programs give, so that it alone suggests a set.
    pub fn is_usual(&self) -> bool {
        let is_extension = self.stem.text.as_encoded_bytes().ends_with(b".");
        is_extension
            && match self.counter.len() {
                2 => self.is_decimal() || self.counter.starts_with('a'),
                3 => self.is_decimal(),
                _ => false,
            }
    }

    /// For the first part: the name of the file that was cut up.
    pub fn name_of_whole(&self) -> String {
        const JOINERS: [char; 4] = ['.', '-', '_', ' '];
        let letters = if self.is_decimal() { "" } else { self.counter.trim_end_matches('a') };
        let name = format!("{}{letters}", self.stem.text.to_string_lossy());
        let name = name.trim_end_matches(JOINERS);
        let without_word = name.strip_suffix("part").and_then(|rest| rest.strip_suffix(JOINERS));
        without_word.unwrap_or(name).into()
    }

    /// For any part: what comes before its counter, without the dot.
    pub fn stem(&self) -> String {
        self.stem.text.to_string_lossy().trim_end_matches('.').into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::write_file;

    #[test]
    fn counters_run_on_as_splitting_programs_count() {
        let root = tempfile::tempdir().unwrap();
        for name in ["x.zaaa", "x.9000", "x.aa", "x.00"] {
            write_file(&root.path().join(name), "");
        }
        let name = |name: &str| CutName::of(&root.path().join(name)).unwrap();
        let cases = [
            ("x.009", "010"),
            ("x.999", "1000"),
            ("x.az", "ba"),
            ("x.yz", "zaaa"),
            ("y.yz", "za"),
            ("x.89", "9000"),
            ("y.89", "90"),
        ];
        for (from, to) in cases {
            assert_eq!(name(from).next().counter, to);
        }
        for (from, first) in [("x.zaab", "aa"), ("x.9001", "00"), ("x.qq", "aa")] {
            assert_eq!(name(from).first().unwrap().counter, first);
        }
        for first in ["b.tar.gz.001", "b.tar.gz.aa", "b.tar.gz.part-aa", "b.tar.gz.partaa", "b.tar.gz_00"] {
            assert_eq!(name(first).name_of_whole(), "b.tar.gz");
        }
    }
}
