//! A question with a button for each answer.

use super::Action;

/// Enter gives the first answer, and Escape none.
pub struct Prompt {
    pub title: String,
    pub text: String,
    pub answers: Vec<PromptAnswer>,
    /// It comes before the questions of jobs, which may be why the user wants to leave.
    pub is_about_quitting: bool,
}

pub struct PromptAnswer {
    pub label: String,
    pub then: Vec<Action>,
}

impl Prompt {
    pub fn new(title: String, text: String) -> Self {
        Self { title, text, answers: Vec::new(), is_about_quitting: false }
    }

    pub fn answer(mut self, label: String, then: impl IntoIterator<Item = Action>) -> Self {
        self.answers.push(PromptAnswer { label, then: then.into_iter().collect() });
        self
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.title == other.title && self.text == other.text
    }
}
