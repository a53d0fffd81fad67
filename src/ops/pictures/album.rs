//! The pictures among some sources.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use crate::disk::Source;
use crate::model::entry::Kind;
use crate::model::error::Result;
use crate::model::limits;
use crate::model::picture::{Reduction, Unreduced};
use crate::picture::{self, Header};
use crate::runtime::parallel;
use crate::runtime::task::Task;

#[derive(Clone, Copy)]
pub(super) struct Picture {
    /// Among the sources.
    pub index: usize,
    pub len: u64,
    pub header: Header,
}

/// The predicted length of a copy, by the index of its source.
type Samples = HashMap<(usize, Reduction), std::result::Result<u64, Unreduced>>;

/// Its methods take the sources that it was made of.
#[derive(Clone, Default)]
pub struct Album {
    pub(super) pictures: Vec<Picture>,
    /// The pictures whose header shows that they cannot be reduced.
    pub(super) others: Vec<(usize, Unreduced)>,
    pub(super) samples: Arc<Mutex<Samples>>,
}

impl Album {
    /// A file that cannot be read is left for the archive's writer to report.
    pub fn of(sources: &[Source], task: &Task) -> Result<Self> {
        let found = parallel::map(task.threads, sources, || {
            |source: &Source| {
                task.control.checkpoint()?;
                Ok(recognise(source, task))
            }
        })?;
        let mut album = Self::default();
        for (index, found) in found.into_iter().enumerate() {
            match found {
                Some(Ok(header)) => {
                    album.pictures.push(Picture { index, len: sources[index].entry.size.unwrap_or(0), header })
                }
                Some(Err(why)) => album.others.push((index, why)),
                None => {}
            }
        }
        Ok(album)
    }

    /// Of those that may be reduced, as with [`Self::size`] and [`Self::indices`].
    pub fn count(&self) -> usize {
        self.pictures.len()
    }

    pub fn size(&self) -> u64 {
        self.pictures.iter().map(|picture| picture.len).sum()
    }

    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.pictures.iter().map(|picture| picture.index)
    }

    /// As many as the memory allows, if each had the largest picture.
    pub(super) fn threads(&self, reduction: Reduction, task: &Task) -> usize {
        // The file is held twice: as it is, and as bits to decode.
        let needs = self.pictures.iter().map(|picture| 2 * picture.len + picture.header.memory(reduction));
        task.threads.min((limits::PICTURE_MEMORY / needs.max().unwrap_or(1)).max(1) as usize)
    }
}

fn recognise(source: &Source, task: &Task) -> Option<std::result::Result<Header, Unreduced>> {
    let len = source.entry.size.filter(|len| *len > 0 && source.entry.kind == Kind::File)?;
    let sample = source.sampler(&task.control);
    let has_failed = Cell::new(false);
    let head = |wanted: usize| {
        let mut head = vec![0; len.min(wanted as u64) as usize];
        let read = sample(&mut head, 0);
        has_failed.set(read < head.len());
        head.truncate(read);
        head
    };
    let found = picture::recognise(&source.entry.path, len, head)?;
    Some(found.map_err(|why| if has_failed.get() { Unreduced::Unread } else { why }))
}
