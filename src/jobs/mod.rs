//! Jobs: what the window and the command line ask for, the queue that runs them, and their reports.

mod queue;
mod report;
#[cfg(test)]
mod tests;

use std::time::Instant;

pub use queue::{Queue, State, Ticket};
pub use report::{Report, Status};

use crate::model::error::catch_panic;
use crate::model::subject::{STANDARD_OUTPUT, Subject};
use crate::ops::{Target, convert, create, edit, extract, test};
use crate::runtime::task::Task;

#[allow(clippy::large_enum_variant, reason = "a job is made once and hardly moved")]
pub enum Job {
    Create(create::Request),
    Extract(extract::Request),
    Test(test::Request),
    Convert(convert::Request),
    Edit(edit::Request),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Create,
    Extract,
    Test,
    Convert,
    Edit,
}

impl Job {
    pub fn verb(&self) -> Verb {
        match self {
            Self::Create(_) => Verb::Create,
            Self::Extract(_) => Verb::Extract,
            Self::Test(_) => Verb::Test,
            Self::Convert(_) => Verb::Convert,
            Self::Edit(_) => Verb::Edit,
        }
    }

    /// The archive that the job is about.
    pub fn subject(&self) -> Subject {
        match self {
            Self::Create(create::Request { items: create::Items::Each(items, _), saving, .. }) => {
                Subject::Archives { format: saving.recipe.format.name(), count: items.len() as u64 }
            }
            Self::Create(create::Request { saving, .. }) | Self::Convert(convert::Request { saving, .. }) => {
                match &saving.target {
                    Target::File(path) => path.into(),
                    Target::Stdout => STANDARD_OUTPUT.into(),
                }
            }
            Self::Extract(extract::Request { origin, .. })
            | Self::Test(test::Request { origin, .. })
            | Self::Edit(edit::Request { origin, .. }) => origin.path().into(),
        }
    }

    /// Runs on the calling thread. Whatever happens, a panic included, ends in a report.
    pub fn run(&self, task: &Task) -> Report {
        let started = Instant::now();
        let result = catch_panic(|| match self {
            Self::Create(request) => create::run(request, task),
            Self::Extract(request) => extract::run(request, task),
            Self::Test(request) => test::run(request, task),
            Self::Convert(request) => convert::run(request, task),
            Self::Edit(request) => edit::run(request, task),
        });
        Report::new(self.verb(), self.subject(), result, task, started.elapsed())
    }
}
