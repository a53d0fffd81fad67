//! The one matcher for the names and patterns that users type, whether to choose, leave out or remove.
//!
//! Both sides are compared in the composed Unicode form and without `./` or a `/` at either end. In a pattern,
//! `*` also matches `/`.

use std::collections::HashMap;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use crate::model::entry::clean_path;
use crate::model::error::Result;
use crate::model::host;
use crate::model::refusal::Refusal;
use crate::model::spelling::composed;

/// How well a path fits what was typed, from the best on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// The whole path, letter for letter, even if it holds `*` or `[`.
    Spelled,
    /// The whole path, as a pattern.
    Pattern,
    /// The name, or the last few parts of the path.
    Tail,
    /// Any of those, but for capitals.
    OtherCase,
}

/// Looks names up in one step and patterns in one pass, so that many cost little more than one.
#[derive(Clone, Debug, Default)]
struct Table {
    names: HashMap<String, Vec<usize>>,
    globs: GlobSet,
    /// For each glob, the number of what was typed.
    glob_numbers: Vec<usize>,
}

impl Table {
    fn new(texts: impl Iterator<Item = (usize, String)>) -> Result<Self> {
        let mut table = Self::default();
        let mut globs = GlobSetBuilder::new();
        for (number, text) in texts {
            if text.contains(['*', '?', '[', '{'])
                && let Ok(glob) = GlobBuilder::new(&text).backslash_escape(false).build()
            {
                globs.add(glob);
                table.glob_numbers.push(number);
            }
            table.names.entry(text).or_default().push(number);
        }
        table.globs = globs.build().map_err(|error| Refusal::BadPatterns(error.to_string()))?;
        Ok(table)
    }

    fn match_whole(&self, path: &str, found: &mut dyn FnMut(usize, Likeness)) {
        for number in self.names.get(path).into_iter().flatten() {
            found(*number, Likeness::Spelled);
        }
        if !self.glob_numbers.is_empty() {
            for glob in self.globs.matches(path) {
                found(self.glob_numbers[glob], Likeness::Pattern);
            }
        }
    }

    fn match_any(&self, path: &str, found: &mut dyn FnMut(usize, Likeness)) {
        self.match_whole(path, found);
        for (slash, _) in path.match_indices('/') {
            self.match_whole(&path[slash + 1..], &mut |number, _| found(number, Likeness::Tail));
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Patterns {
    typed: Vec<String>,
    exact: Table,
    lower_case: Table,
}

fn comparable(path: &str) -> String {
    composed(&clean_path(path)).into_owned()
}

impl Patterns {
    pub fn new(typed: &[String]) -> Result<Self> {
        Self::respelled(typed, |text| vec![text.into()])
    }

    /// `respell` gives the texts that are matched in place of one that was typed.
    pub fn respelled(typed: &[String], respell: impl Fn(&str) -> Vec<String>) -> Result<Self> {
        let mut spellings = Vec::new();
        for (number, text) in typed.iter().enumerate() {
            for spelling in &respell(text) {
                spellings.push((number, comparable(spelling)));
                if host::BACKSLASH_SEPARATES && spelling.contains('\\') {
                    spellings.push((number, comparable(&spelling.replace('\\', "/"))));
                }
            }
        }
        let lower_case = Table::new(spellings.iter().map(|(number, text)| (*number, text.to_lowercase())))?;
        Ok(Self { typed: typed.to_vec(), exact: Table::new(spellings.into_iter())?, lower_case })
    }

    pub fn len(&self) -> usize {
        self.typed.len()
    }

    pub fn is_empty(&self) -> bool {
        self.typed.is_empty()
    }

    pub fn as_typed(&self, number: usize) -> String {
        self.typed[number].clone()
    }

    /// Tells `found` the number of each pattern that fits this path, and how well.
    pub fn match_path(&self, path: &str, found: &mut dyn FnMut(usize, Likeness)) {
        self.match_comparable(&comparable(path), found);
    }

    /// Like [`Self::match_path`], also for the folders that the path lies in.
    pub fn match_path_or_folder(&self, path: &str, found: &mut dyn FnMut(usize, Likeness)) {
        let path = comparable(path);
        for end in path.match_indices('/').map(|(slash, _)| slash).chain([path.len()]) {
            self.match_comparable(&path[..end], found);
        }
    }

    fn match_comparable(&self, path: &str, found: &mut dyn FnMut(usize, Likeness)) {
        self.exact.match_any(path, found);
        self.lower_case.match_any(&path.to_lowercase(), &mut |number, _| found(number, Likeness::OtherCase));
    }

    /// Only for a fit of the whole path.
    pub fn match_whole_path(&self, path: &str, found: &mut dyn FnMut(usize, Likeness)) {
        let path = comparable(path);
        self.exact.match_whole(&path, found);
        self.lower_case.match_whole(&path.to_lowercase(), &mut |number, _| found(number, Likeness::OtherCase));
    }

    /// Each pattern chooses the paths that fit it best, if they fit at least as well as `least`.
    pub fn choose<'p>(&self, paths: impl Iterator<Item = &'p str> + Clone, least: Likeness) -> Choice {
        let mut best: Vec<Option<Likeness>> = vec![None; self.len()];
        for path in paths.clone() {
            self.match_path_or_folder(path, &mut |number, likeness| {
                if likeness <= best[number].unwrap_or(least) {
                    best[number] = Some(likeness);
                }
            });
        }
        let is_chosen = |path| {
            let mut is_chosen = false;
            self.match_path_or_folder(path, &mut |number, likeness| is_chosen |= best[number] == Some(likeness));
            is_chosen
        };
        Choice { chosen: paths.map(is_chosen).collect(), best }
    }
}

pub struct Choice {
    /// One for each path.
    pub chosen: Vec<bool>,
    /// One for each pattern. `None` if it chose nothing.
    pub best: Vec<Option<Likeness>>,
}

#[cfg(test)]
mod tests {
    use super::*;

    const PATHS: [&str; 8] =
        ["./a.txt", "d/a.txt", "d/e/b.txt", "d/[1].txt", "d/1.txt", "d/cafe\u{301}/menu", "/abs/Photo.JPG", "d2/c"];

    fn chosen(typed: &str, least: Likeness) -> Vec<&'static str> {
        let choice = Patterns::new(&[typed.into()]).unwrap().choose(PATHS.into_iter(), least);
        PATHS.into_iter().zip(choice.chosen).filter(|(_, chosen)| *chosen).map(|(path, _)| path).collect()
    }

    #[test]
    fn a_pattern_chooses_what_fits_it_best() {
        let cases: [(&str, &[&str]); 10] = [
            ("a.txt", &["./a.txt"]),
            ("./d//e/", &["d/e/b.txt"]),
            ("e/b.txt", &["d/e/b.txt"]),
            ("d/[1].txt", &["d/[1].txt"]),
            ("d/[12].txt", &["d/1.txt"]),
            ("caf\u{e9}", &["d/cafe\u{301}/menu"]),
            ("*.jpg", &["/abs/Photo.JPG"]),
            ("/abs", &["/abs/Photo.JPG"]),
            ("*a.txt", &["./a.txt", "d/a.txt"]),
            ("b.text", &[]),
        ];
        for (typed, paths) in cases {
            assert_eq!(chosen(typed, Likeness::OtherCase), paths, "{typed}");
        }
    }

    #[test]
    fn a_loose_fit_can_be_ruled_out() {
        assert!(chosen("b.txt", Likeness::Pattern).is_empty() && chosen("*.jpg", Likeness::Tail).is_empty());
    }
}
