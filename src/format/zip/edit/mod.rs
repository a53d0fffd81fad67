//! Changes a zip, and nothing about it that was not asked for.
//!
//! The file is walked from its first byte to its last, and all of it is copied as bytes but the entries that
//! change. The order in the file and the order in the index are each kept. An entry that stays changes only in
//! the offset in its central header and, in an aligned archive, in the padding of its local one.

mod alignment;
mod body;
mod conventions;
mod incoming;
mod index;
mod rename;
mod signature;
mod survey;

use body::Body;
use conventions::Conventions;
use incoming::Incoming;
use survey::Survey;

use super::cipher::Cipher;
use super::end::End;
use super::index::Index;
use super::layout::Span;
use super::pack::pack;
use super::{Zip, mimetype};
use crate::disk::Output;
use crate::format::edit::stub::Stub;
use crate::format::{ContentLoader, Edit, Editor, Fate};
use crate::model::entry::Kind;
use crate::model::error::{Cause, Result};
use crate::model::note::Note;
use crate::model::refusal::Obstacle;
use crate::model::remark::Remark;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

impl Editor for Zip {
    fn needs_key(&self, edit: &Edit) -> bool {
        edit.incoming().any(|source| source.entry.kind == Kind::File)
            && conventions::cipher(self).is_ok_and(|cipher| cipher.is_some())
    }

    fn work(&self, edit: &Edit) -> u64 {
        edit.incoming().filter_map(|source| source.entry.size).fold(self.bytes_to_copy(edit), u64::saturating_add)
    }

    fn write(&self, edit: &Edit, loader: &ContentLoader, output: &mut Output) -> Result<Vec<usize>> {
        let task = loader.task;
        let survey = Survey::of(self, &task.control)?;
        let start = survey.order.first().map_or(survey.index.start, |first| self.records[*first].offset);
        let stub = Stub::of(&self.input, &(start..survey.index.end), &task.control)?;
        if stub == Stub::Encloses {
            return Err(Obstacle::Surroundings.into());
        }
        let incoming = Incoming::gather(self, edit, &survey, loader)?;
        let conventions = Conventions::of(self, edit, &survey, &incoming, &task.control)?;
        let mut body = Body::new(self, edit, &survey, &incoming, &conventions, loader);
        let drafts = |number: usize, entry: &_| conventions.draft(entry, incoming.items[number].replaces);
        pack(&incoming, edit.level, &drafts, &mut body, loader, output)?;
        let mut written = body.finish(output)?;
        let encrypted = index::write(self, &survey, &incoming, &mut written, output)?;
        task.control.advance(self.bytes_to_copy(edit).saturating_sub(written.copier.copied()));
        check_offsets(output, &task.control)?;
        if conventions.has_used(Cipher::ZipCrypto, &incoming) {
            task.note(Note::new(Remark::WeakCipher));
        }
        self.note_consequences(edit, &survey, stub, &incoming, task)?;
        Ok(encrypted)
    }
}

impl Zip {
    /// All of the file but the data of the entries that go. Headers make it a little less in the end.
    fn bytes_to_copy(&self, edit: &Edit) -> u64 {
        let going = self.records.iter().zip(edit.fates).filter(|(_, fate)| !stays(fate));
        going.fold(self.input.len(), |left, (record, _)| left.saturating_sub(record.packed))
    }

    fn note_consequences(
        &self,
        edit: &Edit,
        survey: &Survey,
        stub: Stub,
        incoming: &Incoming,
        task: &Task,
    ) -> Result<()> {
        let is_signed = stub == Stub::Signed || signature::remains(self, edit, survey, &task.control)?;
        if is_signed && edit.changes_anything() {
            task.note(Note::new(Remark::SignatureVoided));
        }
        let was_document = self.entries.first().is_some_and(|first| mimetype::could_be(&first.path, first));
        let has_lost_it = matches!(edit.fates.first(), Some(Fate::Removed | Fate::Renamed(_)));
        if was_document && has_lost_it && !incoming.begins_with_mimetype {
            task.note(Note::about(mimetype::NAME, Remark::MimetypeGone));
        }
        Ok(())
    }
}

/// Whether the entry's data is copied.
fn stays(fate: &Fate) -> bool {
    matches!(fate, Fate::Kept | Fate::Renamed(_))
}

/// The data was compared as it was copied. This makes sure that the new index leads to all of it.
fn check_offsets(output: &mut Output, control: &Control) -> Result<()> {
    let written = output.written()?;
    let end = End::find(&written, control)?.ok_or(Cause::Unverified)?;
    let index = Index::read(&written, &end, control)?.ok_or(Cause::Unverified)?;
    for (entry, record) in index.entries.iter().zip(&index.records) {
        Span::find(&written, entry, record, record.offset, control)?.ok_or(Cause::Unverified)?;
    }
    Ok(())
}
