//! Hands the entries of a tar to a visitor.

use super::member::Layout;
use super::sparse::Filled;
use super::walk::{Item, Walk};
use crate::codec::Codec;
use crate::format::{Failing, Pass};
use crate::model::error::{Cause, Damage, Error, Result};

/// `codec` is the compression around the tar.
pub fn visit_entries(walk: &mut Walk, pass: &Pass, codec: Option<Codec>) -> Result<()> {
    let mut reading = Reading { pass, codec, index: 0, previous: None, met_damage: false };
    reading.run(walk).map_err(|error| match error.cause {
        // Garbled headers before a cut show that a compressed stream is not merely short.
        Cause::Damaged(Damage::CutShort) if reading.met_damage && codec.is_some() => Damage::Data.into(),
        _ => error,
    })
}

struct Reading<'a> {
    pass: &'a Pass<'a>,
    codec: Option<Codec>,
    index: usize,
    /// The last entry that was sound, to say where damage lies.
    previous: Option<Box<str>>,
    met_damage: bool,
}

impl Reading<'_> {
    fn run(&mut self, walk: &mut Walk) -> Result<()> {
        while let Some(item) = walk.next()? {
            match item {
                Item::Member(member) => {
                    let entry = member.to_entry(self.codec);
                    if (self.pass.wanted)(self.index, &entry) {
                        let visit = |content: &mut dyn std::io::BufRead| (self.pass.visit)(self.index, &entry, content);
                        let unsupported = |what: &str| Failing(Cause::Unsupported(what.into()).into());
                        match &member.layout {
                            Layout::Plain(map) | Layout::Sparse(map) => visit(&mut Filled::new(&mut walk.blocks, map))?,
                            Layout::Continued => visit(&mut unsupported("several tape volumes"))?,
                            Layout::UnknownSparse => visit(&mut unsupported("an unknown form of sparse file"))?,
                        }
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

    /// Once for each stretch between two sound entries, so that the report cannot outgrow the listing.
    fn report_damage(&mut self) {
        let place = match self.previous.take() {
            Some(previous) => format!("the entry after {previous}"),
            None if self.met_damage => return,
            None => "the first entry".into(),
        };
        self.met_damage = true;
        self.pass.task.problem(Error::from(Damage::Header).about(place));
    }
}
