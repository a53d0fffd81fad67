//! What a job found on its way: problems, and notes that do not make it incomplete.

use crate::model::error::Error;
use crate::model::remark::Remark;
use crate::model::subject::Subject;

/// Something worth knowing that does not make a job incomplete.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub file: Option<Subject>,
    pub remark: Remark,
}

impl Note {
    pub fn new(remark: Remark) -> Self {
        Self { file: None, remark }
    }

    pub fn about(file: impl Into<Subject>, remark: Remark) -> Self {
        Self { file: Some(file.into()), remark }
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
