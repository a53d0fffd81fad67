//! The entries that an edit has to write anew, in the order that they take in the file.

use std::io::Read;

use super::survey::Survey;
use crate::disk::Source;
use crate::format::zip::{Zip, mimetype};
use crate::format::{Content, ContentLoader, Edit, EntrySink, Fate, Feed};
use crate::model::entry::{Entry, Kind};
use crate::model::error::Result;
use crate::runtime::task::Task;

enum Origin<'a> {
    Disk(&'a Source),
    /// An entry that is renamed to `mimetype`, and so must be stored in another way.
    Archive(Box<Entry>, Vec<u8>),
}

pub struct Item<'a> {
    origin: Origin<'a>,
    /// The number of the old entry that it stands for.
    pub replaces: Option<usize>,
}

impl Item<'_> {
    pub fn entry(&self) -> &Entry {
        match &self.origin {
            Origin::Disk(source) => &source.entry,
            Origin::Archive(entry, _) => entry,
        }
    }

    /// A file that cannot be read is not one. It fails when it is packed.
    fn is_mimetype(&self, task: &Task) -> bool {
        let Origin::Disk(source) = self.origin else { return true };
        let mut content = Vec::new();
        mimetype::could_be(&source.entry.path, &source.entry)
            && source.open(&task.step(1)).is_ok_and(|mut file| file.read_to_end(&mut content).is_ok())
            && mimetype::is_media_type(&content)
    }
}

pub struct Incoming<'a> {
    pub items: Vec<Item<'a>>,
    /// The first item then goes before all other entries, wherever the one was that it replaces.
    pub begins_with_mimetype: bool,
}

impl<'a> Incoming<'a> {
    pub fn gather(zip: &Zip, edit: &'a Edit, survey: &Survey, loader: &ContentLoader) -> Result<Self> {
        let mut items = Vec::new();
        for &number in &survey.order {
            let origin = match &edit.fates[number] {
                Fate::Replaced(source) => Some(Origin::Disk(source)),
                Fate::Renamed(path) => as_mimetype(zip, number, path, loader.task)?,
                Fate::Kept | Fate::Removed => None,
            };
            items.extend(origin.map(|origin| Item { origin, replaces: Some(number) }));
        }
        items.extend(edit.added.iter().map(|source| Item { origin: Origin::Disk(source), replaces: None }));
        items.retain(|item| !loader.skips(item.entry()));
        let mimetype = items.iter().position(|item| item.is_mimetype(loader.task));
        if let Some(position) = mimetype {
            items[..=position].rotate_right(1);
        }
        Ok(Self { items, begins_with_mimetype: mimetype.is_some() })
    }
}

/// The entry and its content, if its new path makes it a document's `mimetype`.
fn as_mimetype(zip: &Zip, number: usize, path: &str, task: &Task) -> Result<Option<Origin<'static>>> {
    let entry = &zip.entries[number];
    if !mimetype::could_be(path, entry) || entry.encrypted {
        return Ok(None);
    }
    let mut content = Vec::new();
    zip.stream(entry, &zip.records[number], None, task, &mut |stream| {
        Ok(stream.read_to_end(&mut content).map(drop)?)
    })
    .map_err(|error| error.about(&*entry.path))?;
    let renamed = Entry { path: path.into(), ..entry.clone() };
    Ok(mimetype::is_media_type(&content).then(|| Origin::Archive(renamed.into(), content)))
}

impl Feed for Incoming<'_> {
    fn feed<'s>(&'s self, _: &ContentLoader, put: &mut EntrySink<'_, 's>) -> Result<()> {
        for item in &self.items {
            match &item.origin {
                Origin::Disk(source) if source.entry.kind == Kind::File => put(&source.entry, Content::Source(source))?,
                Origin::Disk(source) => put(&source.entry, Content::None)?,
                Origin::Archive(entry, content) => put(entry, Content::Stream(&mut &content[..]))?,
            }
        }
        Ok(())
    }

    fn entries(&self) -> Box<dyn Iterator<Item = &Entry> + '_> {
        Box::new(self.items.iter().map(Item::entry))
    }
}
