//! What a compressed stream says about the file in it.

use crate::model::entry::Time;

#[derive(Clone, Debug, Default)]
pub struct StreamHeader {
    pub name: Option<String>,
    pub modified: Option<Time>,
    /// If it was read from a stream: its texts in their own bytes, which are written in place of `name`.
    pub(super) stored: Option<Texts>,
}

#[derive(Clone, Debug)]
pub(super) struct Texts {
    pub name: Option<Vec<u8>>,
    pub comment: Option<Vec<u8>>,
}

impl StreamHeader {
    pub fn new(name: Option<String>, modified: Option<Time>) -> Self {
        Self { name, modified, stored: None }
    }

    pub fn has_comment(&self) -> bool {
        self.stored.as_ref().is_some_and(|texts| texts.comment.is_some())
    }
}
