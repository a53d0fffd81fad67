//! Hands the entries of a tar to a visitor.

use std::io::BufRead;

use super::member::{Layout, Member};
use super::sparse::Filled;
use super::walk::{Item, Walk};
use crate::format::ReadRequest;
use crate::format::reader::Failing;
use crate::model::entry::{Entry, Method};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::model::subject::Subject;
use crate::model::unreadable::Feature;

/// `method` is that of the compression around the tar.
pub fn visit_entries(walk: &mut Walk, request: &ReadRequest, method: Method) -> Result<()> {
    let mut reading = Reading { request, method, index: 0, previous: None, met_damage: false, holes: 0 };
    reading.run(walk).map_err(|error| match error.cause {
        // Garbled headers before a cut show that a compressed stream is not merely short.
        Cause::Damaged(Damage::CutShort) if reading.met_damage && method != Method::Stored => Damage::Data.into(),
        _ => error,
    })
}

struct Reading<'a> {
    request: &'a ReadRequest<'a>,
    method: Method,
    index: usize,
    /// The last entry that was sound, to say where damage lies.
    previous: Option<Box<str>>,
    met_damage: bool,
    /// The bytes in the holes of the entries that were visited.
    holes: u64,
}

impl Reading<'_> {
    fn run(&mut self, walk: &mut Walk) -> Result<()> {
        while let Some(item) = walk.next()? {
            match item {
                Item::Member(member) => {
                    let entry = member.to_entry(self.method);
                    if (self.request.wanted)(self.index, &entry) {
                        self.visit(&member, &entry, walk)?;
                    }
                    self.index += 1;
                    self.previous = Some(entry.path);
                }
                Item::Damage => self.report_damage(),
                Item::Shared(_) | Item::Zeros(_) | Item::Stray(_) => {}
            }
        }
        Ok(())
    }

    fn visit(&mut self, member: &Member, entry: &Entry, walk: &mut Walk) -> Result<()> {
        let visit = |content: &mut dyn BufRead| (self.request.visit)(self.index, entry, content);
        let fail = |cause: Cause| visit(&mut Failing(cause.into()));
        match &member.layout {
            Layout::Sparse(map) if map.holes() > limits::HOLE_BYTES - self.holes => {
                fail(Cause::Limit(Limit::HoleBytes))
            }
            Layout::Plain(map) | Layout::Sparse(map) => {
                self.holes += map.holes();
                visit(&mut Filled::new(&mut walk.blocks, map))
            }
            Layout::Continued => fail(Cause::Unsupported(Feature::TapeVolumes)),
            Layout::UnknownSparse => fail(Cause::Unsupported(Feature::UnknownSparseFile)),
        }
    }

    /// Once for each stretch between two sound entries, so that the report cannot outgrow the listing.
    fn report_damage(&mut self) {
        let place = match self.previous.take() {
            Some(previous) => Subject::EntryAfter(previous.into()),
            None if self.met_damage => return,
            None => Subject::FirstEntry,
        };
        self.met_damage = true;
        self.request.task.problem(Error::from(Damage::Header).about(place));
    }
}
