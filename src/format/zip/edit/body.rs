//! Writes everything that lies before the index: the old bytes, with room made for the new entries.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use super::conventions::Conventions;
use super::incoming::Incoming;
use super::rename::NewName;
use super::survey::Survey;
use crate::disk::Output;
use crate::format::edit::copy::Copier;
use crate::format::zip::Zip;
use crate::format::zip::header::{Header, STORED};
use crate::format::zip::pack::Sink;
use crate::format::zip::raw::{Form, Raw};
use crate::format::{ContentLoader, Edit, Fate};
use crate::model::error::Result;

enum Step {
    /// Bytes that belong to no entry.
    Bytes(Range<u64>),
    /// An old entry, by its number.
    Old(usize),
    /// An incoming item, by its number.
    New(usize),
}

/// What the index has to say.
pub struct Written<'a> {
    /// For each old entry that was copied, where its local header now lies.
    pub offsets: Vec<Option<u64>>,
    /// By the number of the old entry.
    pub names: HashMap<usize, NewName>,
    /// For each incoming item, unless it could not be read.
    pub headers: Vec<Option<Header>>,
    pub copier: Copier<'a>,
}

pub struct Body<'a> {
    zip: &'a Zip,
    edit: &'a Edit<'a>,
    survey: &'a Survey<'a>,
    incoming: &'a Incoming<'a>,
    conventions: &'a Conventions<'a>,
    loader: &'a ContentLoader<'a>,
    steps: VecDeque<Step>,
    written: Written<'a>,
}

impl<'a> Body<'a> {
    pub fn new(
        zip: &'a Zip,
        edit: &'a Edit<'a>,
        survey: &'a Survey<'a>,
        incoming: &'a Incoming<'a>,
        conventions: &'a Conventions<'a>,
        loader: &'a ContentLoader<'a>,
    ) -> Self {
        let written = Written {
            offsets: vec![None; zip.entries.len()],
            names: HashMap::new(),
            headers: vec![None; incoming.items.len()],
            copier: Copier::new(&zip.input, &loader.task.control),
        };
        let steps = steps(edit, survey, incoming);
        Self { zip, edit, survey, incoming, conventions, loader, steps, written }
    }

    pub fn finish(mut self, output: &mut Output) -> Result<Written<'a>> {
        self.go_on(None, output)?;
        Ok(self.written)
    }

    /// Takes the steps before this incoming item, or all that are left.
    fn go_on(&mut self, until: Option<usize>, output: &mut Output) -> Result<()> {
        while let Some(step) = self.steps.pop_front() {
            match step {
                Step::Bytes(range) => self.written.copier.copy(range, output)?,
                Step::Old(number) => self.copy_entry(number, output)?,
                Step::New(number) if until == Some(number) => break,
                // The file could not be read, so the entry that it was to replace stays.
                Step::New(number) => {
                    if let Some(old) = self.incoming.items[number].replaces {
                        self.copy_entry(old, output)?;
                    }
                }
            }
        }
        self.written.copier.flush(output)
    }

    fn copy_entry(&mut self, number: usize, output: &mut Output) -> Result<()> {
        let control = &self.loader.task.control;
        let entry = &self.zip.entries[number];
        let span = &self.survey.spans[number];
        let mut path = &*entry.path;
        if let Fate::Renamed(new_path) = &self.edit.fates[number] {
            let central = self.zip.central_header(number, control)?;
            let name = NewName::new(&self.conventions.spell(new_path), entry.kind, central);
            self.written.names.insert(number, name.map_err(|error| error.about(new_path))?);
            path = new_path;
        }
        let is_mapped = self.zip.records[number].method == STORED && !entry.encrypted;
        let was_aligned = span.data.start.is_multiple_of(self.conventions.alignment.of_path(&entry.path).into());
        let alignment = if is_mapped && was_aligned { self.conventions.alignment.of_path(path) } else { 1 };
        let copier = &mut self.written.copier;
        let offset = copier.position(output);
        let is_aligned = (offset + (span.data.start - span.start)).is_multiple_of(alignment.into());
        match self.written.names.get(&number) {
            None if is_aligned => copier.copy(span.start..span.end, output)?,
            name => {
                let mut local = Raw::read(&Form::LOCAL, &mut self.zip.input.reader(span.start..span.end, control))?;
                if let Some(name) = name {
                    name.give_to(&mut local)?;
                }
                local.align(offset, alignment)?;
                copier.flush(output)?;
                output.append(local.bytes())?;
                copier.copy(span.data.start..span.end, output)?;
            }
        }
        self.written.offsets[number] = Some(offset);
        self.loader.count_copied(&self.edit.entries[number]);
        Ok(())
    }
}

impl Sink for Body<'_> {
    fn make_room(&mut self, number: usize, output: &mut Output) -> Result<()> {
        self.go_on(Some(number), output)
    }

    fn enter(&mut self, number: usize, header: Header) {
        self.written.headers[number] = Some(header);
    }
}

/// Added entries follow the last old one at once, since an Android signature must stay next to the index.
fn steps(edit: &Edit, survey: &Survey, incoming: &Incoming) -> VecDeque<Step> {
    let mut position = survey.order.first().map_or(survey.index.start, |first| survey.spans[*first].start);
    let mut steps = VecDeque::from([Step::Bytes(0..position)]);
    let mut items = incoming.items.iter().enumerate().peekable();
    let mut moved = None;
    if let Some((number, mimetype)) = items.next_if(|_| incoming.begins_with_mimetype) {
        steps.push_back(Step::New(number));
        moved = mimetype.replaces;
    }
    for &old in &survey.order {
        let span = &survey.spans[old];
        if position < span.start {
            steps.push_back(Step::Bytes(position..span.start));
        }
        position = span.end;
        match items.next_if(|(_, item)| item.replaces == Some(old)) {
            Some((number, _)) => steps.push_back(Step::New(number)),
            None if moved == Some(old) || matches!(edit.fates[old], Fate::Removed) => {}
            None => steps.push_back(Step::Old(old)),
        }
    }
    steps.extend(items.map(|(number, _)| Step::New(number)));
    steps.push_back(Step::Bytes(position..survey.index.start));
    steps
}
