//! An archive that is open, and how it is read.

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use super::edit::Editor;
use super::key::Key;
use crate::codec::layers::Layers;
use crate::model::coverage::{Anomaly, Coverage, Integrity};
use crate::model::encoding::Encoding;
use crate::model::entry::Entry;
use crate::model::error::{Error, Result};
use crate::model::note::Findings;
use crate::runtime::task::{Password, Task};

/// What is needed to open an archive.
#[derive(Clone, Debug, Default)]
pub struct OpenOptions {
    /// `None` detects it.
    pub encoding: Option<Encoding>,
    /// For archives whose names are encrypted.
    pub password: Option<Password>,
}

/// An archive that a container has opened.
pub struct Opened {
    pub reader: Box<dyn Reader>,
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
    pub(super) fn new(reader: impl Reader + 'static, index: Option<Arc<Vec<Entry>>>, integrity: Integrity) -> Self {
        Self {
            reader: Box::new(reader),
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

pub trait Reader: Send + Sync {
    /// Visits every wanted entry once, also one that cannot be read: one that is passed over fails the job.
    /// An error concerns the archive as a whole; that of one entry goes to the visitor.
    fn read(&self, request: &ReadRequest) -> Result<Coverage>;

    /// Whether one checksum covers many entries, so that a reading may fail after they have all come out well.
    fn is_checked_at_the_end(&self) -> bool {
        false
    }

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
        Key::new(password.text().as_bytes().to_vec().into())
    }

    /// Checks a password against the encrypted content, before anything is written. Where entries have
    /// different passwords, it is right if it opens any of the wanted ones.
    fn unlock(&self, password: &Password, _wanted: &dyn Fn(usize, &Entry) -> bool, _: &Task) -> Result<Key> {
        Ok(self.key(password))
    }
}

/// The content of an entry that cannot be read at all.
pub struct Failing(pub Error);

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
