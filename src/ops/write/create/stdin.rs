//! Makes an archive of standard input.

use std::io;

use super::Request;
use super::fit::Fitting;
use crate::disk::{FileSet, Input, Openness, platform};
use crate::format::{self, Content, ContentLoader, EntrySink, Feed};
use crate::model::entry::{Entry, Time};
use crate::model::error::{Error, Result};
use crate::model::subject::STANDARD_INPUT;
use crate::ops::Outcome;
use crate::ops::write::order::{Order, Role};
use crate::runtime::task::Task;

struct Stdin {
    entry: Entry,
    /// A copy, for the formats that must know the size first, and for a second try.
    spooled: Option<Input>,
}

impl Feed for Stdin {
    fn feed<'s>(&'s self, loader: &ContentLoader, put: &mut EntrySink<'_, 's>) -> Result<()> {
        match &self.spooled {
            _ if loader.skips(&self.entry) => Ok(()),
            Some(input) => put(&self.entry, Content::Stream(&mut input.reader(0..input.len(), &loader.task.control))),
            None => put(&self.entry, Content::Stream(&mut StdinReader)),
        }
    }

    fn entries(&self) -> Box<dyn Iterator<Item = &Entry> + '_> {
        Box::new([&self.entry].into_iter())
    }
}

struct StdinReader;

impl io::Read for StdinReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::stdin().read(buffer).map_err(|error| Error::read(error).about(STANDARD_INPUT).into())
    }
}

pub fn run(request: &Request, task: &Task) -> Result<Outcome> {
    let saving = &request.saving;
    let limit = request.limit_of_whole();
    let mut feed = Stdin { entry: Entry::default(), spooled: None };
    if !saving.recipe.format.holds_one_file() {
        let input = Input::spool(&mut StdinReader, &task.control)?;
        feed.entry =
            Entry { path: "data".into(), size: Some(input.len()), modified: Some(Time::now()), ..Entry::default() };
        feed.spooled = Some(input);
    } else if limit.is_some() {
        feed.spooled = Some(Input::spool(&mut StdinReader, &task.control)?);
    }
    let size = feed.entry.size.unwrap_or(0);
    task.control.begin(size);
    let order = Order {
        size,
        entries: 1,
        role: Role::New,
        inputs: &FileSet::of(platform::redirected_input()),
        openness: Openness::of_files(platform::redirected_input()),
        lost: &Default::default(),
    };
    match limit {
        Some(limit) => Fitting { saving, order, limit, task }.run_on_feed(&feed),
        None => saving.run(order, task, &|loader, output| format::write(&saving.recipe, &feed, loader, output)),
    }
}
