//! Makes the copies, and says what became of each picture.

use super::album::{Album, Picture};
use super::one::read;
use crate::disk::{Source, Store, Substitute};
use crate::model::error::Result;
use crate::model::note::Note;
use crate::model::picture::{Location, Reduced, Reduction, Unreduced};
use crate::model::remark::Remark;
use crate::picture;
use crate::runtime::parallel;
use crate::runtime::task::Task;

/// Nothing is known about the location of these.
const NOT_LOOKED_INTO: [Unreduced; 2] = [Unreduced::OtherKind, Unreduced::Unread];

pub struct Copies {
    /// All the sources in their order, with a substitute for each picture that is reduced.
    pub sources: Vec<Source>,
    pub reduced: Reduced,
    notes: Vec<Note>,
}

impl Copies {
    /// For the copies that go into the archive, as against those of a try that is dropped.
    pub fn enter_in(&self, task: &Task) {
        for note in &self.notes {
            task.note(note.clone());
        }
    }
}

pub(super) enum Version {
    Copy(Substitute),
    Original(Unreduced),
    /// The archive's writer tries again, and reports the cause.
    Unread,
}

/// What goes into the archive for one picture.
pub(super) struct Fate {
    pub version: Version,
    /// Whether the original is known to have one that is not wanted.
    pub has_location: bool,
}

impl Fate {
    pub fn len(&self, picture: &Picture) -> u64 {
        match &self.version {
            Version::Copy(copy) => copy.len(),
            _ => picture.len,
        }
    }
}

impl Album {
    pub fn reduce(&self, sources: &[Source], reduction: Reduction, location: Location, task: &Task) -> Result<Copies> {
        let fates = self.make(sources, reduction, location, task)?;
        self.with_fates(sources, fates, reduction, location, task)
    }

    /// In the order of the album's pictures.
    pub(super) fn make(
        &self,
        sources: &[Source],
        reduction: Reduction,
        location: Location,
        task: &Task,
    ) -> Result<Vec<Fate>> {
        let control = &task.control;
        control.begin(self.size());
        let store = Store::new(control)?;
        let make = |picture: &&Picture| {
            let source = &sources[picture.index];
            control.set_current_file(&source.entry.path);
            let Ok(original) = read(source, task) else {
                return control
                    .checkpoint()
                    .map(|()| (picture.index, Fate { version: Version::Unread, has_location: false }));
            };
            let version = match picture::reduce(&original, reduction, location, control)? {
                Ok(copy) => Version::Copy(store.put(&copy, control)?),
                Err(why) => Version::Original(why),
            };
            control.advance(picture.len);
            let has_location = location == Location::Remove && picture::has_location(&original);
            Ok((picture.index, Fate { version, has_location }))
        };
        // The largest first, so that no core is left to finish one alone.
        let mut queue: Vec<_> = self.pictures.iter().collect();
        queue.sort_by_key(|picture| std::cmp::Reverse(picture.len));
        let mut fates = parallel::map(self.threads(reduction, task), &queue, || make)?;
        fates.sort_by_key(|(index, _)| *index);
        Ok(fates.into_iter().map(|(_, fate)| fate).collect())
    }

    pub(super) fn with_fates(
        &self,
        sources: &[Source],
        fates: Vec<Fate>,
        reduction: Reduction,
        location: Location,
        task: &Task,
    ) -> Result<Copies> {
        let mut sources = sources.to_vec();
        let mut reduced = Reduced { pictures: 0, reduction, location, size_before: 0, size_after: 0, unchanged: 0 };
        let mut longest_side = None;
        let mut unchanged = Vec::new();
        for (picture, fate) in self.pictures.iter().zip(fates) {
            match fate.version {
                Version::Copy(copy) => {
                    reduced.pictures += 1;
                    reduced.size_before += picture.len;
                    reduced.size_after += copy.len();
                    longest_side = longest_side.max(Some(picture.header.size.after(reduction).long_side()));
                    sources[picture.index].substitute(copy);
                }
                Version::Original(why) => unchanged.push((picture.index, why, fate.has_location)),
                Version::Unread => unchanged.push((picture.index, Unreduced::Unread, false)),
            }
        }
        for &(index, why) in &self.others {
            task.control.checkpoint()?;
            let can_tell = location == Location::Remove && !NOT_LOOKED_INTO.contains(&why);
            let has_location = can_tell && read(&sources[index], task).is_ok_and(|bytes| picture::has_location(&bytes));
            unchanged.push((index, why, has_location));
        }
        unchanged.sort_by_key(|(index, ..)| *index);
        reduced.unchanged = unchanged.len() as u64;
        reduced.reduction.long_side = longest_side.unwrap_or(reduction.long_side);
        let notes = notes(&sources, &unchanged, location);
        Ok(Copies { sources, reduced, notes })
    }
}

/// Those on the location come first, since a long list is shown only in part.
fn notes(sources: &[Source], unchanged: &[(usize, Unreduced, bool)], location: Location) -> Vec<Note> {
    let count = |wanted: &[Unreduced]| unchanged.iter().filter(|(_, why, _)| wanted.contains(why)).count() as u64;
    let mut notes = Vec::new();
    let not_looked_into = count(&NOT_LOOKED_INTO);
    if location == Location::Remove && not_looked_into > 0 {
        notes.push(Note::new(Remark::LocationMayRemain(not_looked_into)));
    }
    for (index, ..) in unchanged.iter().filter(|(.., has_location)| *has_location) {
        notes.push(Note::about(&sources[*index].path, Remark::LocationRemains));
    }
    let small_already = count(&[Unreduced::NotSmaller]);
    if small_already > 0 {
        notes.push(Note::new(Remark::PicturesSmallAlready(small_already)));
    }
    for (index, why, _) in unchanged.iter().filter(|(_, why, _)| *why != Unreduced::NotSmaller) {
        notes.push(Note::about(&sources[*index].path, Remark::PictureUnchanged(*why)));
    }
    notes
}
