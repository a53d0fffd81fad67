//! The containers. Each yields or takes entries and never touches a destination folder.

mod checked;
mod cut;
mod detect;
mod edit;
mod feed;
pub mod names;
mod rar;
mod registry;
mod sets;
mod sevenz;
mod single;
pub mod tar;
pub mod zip;

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use zeroize::Zeroizing;

use crate::codec::layers::Layers;
use crate::codec::{self, Level};
use crate::disk::Output;
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::encoding::Encoding;
use crate::model::entry::Entry;
use crate::model::error::{Cause, Error, Result};
use crate::model::note::Findings;
use crate::model::refusal::Refusal;
use crate::runtime::task::{Password, Task};

pub use cut::{Series, count_parts, is_whole};
pub use detect::open_input;
pub use edit::{Edit, Editor, Fate};
pub use feed::{Content, ContentLoader, EntrySink, Feed, LoadedTotals};
pub use registry::{Family, Format};
pub use sets::{has_mark, is_archive, one_for_each_set, open, parts_of_set};
pub use sevenz::{SevenZMethod, header_len as sevenz_header_len, ppmd_len};
pub use single::{label, read_layers};

/// What is needed to open an archive.
#[derive(Clone, Debug, Default)]
pub struct OpenOptions {
    /// `None` detects it.
    pub encoding: Option<Encoding>,
    /// For archives whose names are encrypted.
    pub password: Option<Password>,
}

/// An archive that has been recognised.
pub struct Opened {
    pub format: Format,
    pub container: Box<dyn Container>,
    /// The entries, where the format has an index. The others show them only as they are read.
    pub index: Option<Arc<Vec<Entry>>>,
    /// That of the names, if any of them is not marked as Unicode.
    pub encoding: Option<Encoding>,
    pub comment: Option<String>,
    /// What the headers promise. Only the [`Coverage`] of a reading says what was really checked.
    pub integrity: Integrity,
    /// Those that show without reading the content.
    pub anomalies: Vec<Anomaly>,
    pub findings: Findings,
    /// What it means if the content turns out to be cut short: the next part of its set is missing.
    pub missing_next_part: Option<Error>,
}

impl Opened {
    fn new(
        format: Format,
        container: impl Container + 'static,
        index: Option<Arc<Vec<Entry>>>,
        integrity: Integrity,
    ) -> Self {
        let container = Box::new(container);
        Self {
            format,
            container,
            index,
            encoding: None,
            comment: None,
            integrity,
            anomalies: Vec::new(),
            findings: Findings::default(),
            missing_next_part: None,
        }
    }
}

/// A password in the bytes that its archive wants.
#[derive(Clone)]
pub struct Key(Zeroizing<Vec<u8>>);

pub type Visit<'a> = dyn Fn(usize, &Entry, &mut dyn BufRead) -> Result<()> + Sync + 'a;

/// One reading of an archive.
pub struct ReadRequest<'a> {
    pub task: &'a Task,
    /// With one thread, entries come in their order.
    pub threads: usize,
    pub key: Option<&'a Key>,
    /// A stream calls this once for every entry, in order.
    pub wanted: &'a (dyn Fn(usize, &Entry) -> bool + Sync),
    /// Takes each wanted entry and its content. The content ends in an error, not in an end of
    /// file, if anything about it is wrong. An error from here stops the reading.
    pub visit: &'a Visit<'a>,
}

pub trait Container: Send + Sync {
    /// Visits every wanted entry once, also one that cannot be read: one that is passed over fails the job.
    /// An error concerns the archive as a whole; that of one entry goes to the visitor.
    fn read(&self, request: &ReadRequest) -> Result<Coverage>;

    /// `None` if archives of this format cannot be changed.
    fn editor(&self) -> Option<&dyn Editor> {
        None
    }

    /// The layers around a container that is one stream, and so can be compressed anew without being taken apart.
    fn as_stream(&self) -> Option<&Layers> {
        None
    }

    /// A password in the bytes that this format usually wants, unchecked.
    fn key(&self, password: &Password) -> Key {
        Key(password.text().as_bytes().to_vec().into())
    }

    /// Checks a password against the encrypted content, before anything is written. Where entries have
    /// different passwords, it is right if it opens any of the wanted ones.
    fn unlock(&self, password: &Password, _wanted: &dyn Fn(usize, &Entry) -> bool, _: &Task) -> Result<Key> {
        Ok(self.key(password))
    }
}

/// How to make an archive.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub format: Format,
    pub level: Level,
    pub method: SevenZMethod,
    pub password: Option<Password>,
    /// In a 7z with a password, leave the names readable.
    pub visible_names: bool,
    /// For the archive as a whole. Only zip holds one.
    pub comment: Option<String>,
}

impl Recipe {
    pub fn new(format: Format, level: Level) -> Self {
        Self { format, level, method: SevenZMethod::default(), password: None, visible_names: false, comment: None }
    }
}

pub fn write(recipe: &Recipe, feed: &dyn Feed, loader: &ContentLoader, output: &mut Output) -> Result<()> {
    match recipe.format.family() {
        Family::Zip => zip::write(recipe, feed, loader, output),
        Family::Tar => tar::write(recipe, feed, loader, output),
        Family::SevenZ => sevenz::write(recipe, feed, loader, output),
        Family::Single => single::write(recipe, feed, loader, output),
        Family::Rar => Err(Refusal::ReadOnlyFormat { format: "rar" }.into()),
    }
}

/// Writes the stream inside `layers` under the recipe's codec, byte for byte.
pub fn recompress(layers: &Layers, recipe: &Recipe, task: &Task, output: &mut Output) -> Result<()> {
    let produce =
        |chunks: &mut codec::Chunks| read_layers(layers, task, |stream| chunks.copy(stream).map(drop)).map(drop);
    let sink = &mut |bytes: &[u8]| output.append(bytes);
    codec::compress(recipe.format.codec(), recipe.level, &codec::StreamHeader::default(), task, produce, sink).map(drop)
}

/// A salt or a starting vector.
fn random() -> Result<[u8; 16]> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|_| Cause::NoRandomNumbers)?;
    Ok(bytes)
}

/// The content of an entry that cannot be read at all.
struct Failing(Error);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(self.0.clone().into())
    }
}

impl BufRead for Failing {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        Err(self.0.clone().into())
    }

    fn consume(&mut self, _: usize) {}
}
