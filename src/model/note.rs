//! What a job found on its way: problems, and notes that do not make it incomplete.

use std::fmt;
use std::path::Path;

use crate::model::error::Error;
use crate::words;

/// Something worth knowing that does not make a job incomplete.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub file: Option<String>,
    pub text: String,
}

impl Note {
    pub fn new(text: impl fmt::Display) -> Self {
        Self { file: None, text: text.to_string() }
    }

    pub fn about(file: impl AsRef<Path>, text: impl fmt::Display) -> Self {
        Self { file: Some(words::path(file.as_ref())), text: text.to_string() }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{file}: {}", self.text),
            None => f.write_str(&self.text),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// Each of these makes the job partly done at best.
    pub problems: Vec<Error>,
    pub notes: Vec<Note>,
}

impl Findings {
    pub fn extend(&mut self, more: Self) {
        self.problems.extend(more.problems);
        self.notes.extend(more.notes);
    }
}
