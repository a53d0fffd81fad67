//! Writes a new zip.

use super::cipher::{Cipher, Lock};
use super::draft::{Draft, Treatment};
use super::end;
use super::header::Header;
use super::pack::{Sink, pack};
use crate::codec::deflate::{BySize, CHUNK, Position, SMALL_FILE};
use crate::codec::{Level, Meter, Packer, Profile, Reach};
use crate::disk::{Output, Source};
use crate::format::writer::{Joining, WriteOptions, Writer};
use crate::format::{ContentLoader, Feed};
use crate::model::entry::Entry;
use crate::model::error::Result;
use crate::model::note::Note;
use crate::model::refusal::Refusal;
use crate::model::remark::Remark;
use crate::runtime::progress::Control;

/// The most bytes that 7-Zip takes as the password of a zip with AES.
const LONGEST_PASSWORD: usize = 99;

#[derive(Default)]
struct NewIndex {
    bytes: Vec<u8>,
    count: u64,
}

impl Sink for NewIndex {
    fn make_room(&mut self, _: usize, _: &mut Output) -> Result<()> {
        Ok(())
    }

    fn enter(&mut self, _: usize, header: Header) {
        header.write_central(&mut self.bytes);
        self.count += 1;
    }
}

pub struct ZipWriter;

impl Writer for ZipWriter {
    fn write(
        &self,
        options: &WriteOptions,
        feed: &dyn Feed,
        loader: &ContentLoader,
        output: &mut Output,
    ) -> Result<()> {
        let comment = options.comment.unwrap_or_default().as_bytes();
        if !end::can_hold(comment) {
            return Err(Refusal::ZipComment.into());
        }
        let password = options.password.map(|password| password.text().as_bytes());
        if password.is_some_and(|password| password.len() > LONGEST_PASSWORD) {
            loader.task.note(Note::new(Remark::LongPassword { limit: LONGEST_PASSWORD }));
        }
        let lock = password.map(|password| Lock { cipher: Cipher::FOR_NEW_ARCHIVES, password });
        let mut index = NewIndex::default();
        pack(feed, options.level, &|_, entry| Draft::new(entry, lock), &mut index, loader, output)?;
        let end = end::records(index.count, output.len(), index.bytes.len() as u64, comment);
        output.append(&index.bytes)?;
        output.append(&end)
    }

    fn joining(&self) -> Joining {
        Joining::Apart
    }

    fn packer(&self, _: &WriteOptions) -> Option<&'static dyn Packer> {
        Some(&DeflateBySize)
    }

    fn archive_len(&self, options: &WriteOptions, sources: &[Source], packed: &[u64]) -> u64 {
        let mut len = 0;
        for (Source { entry, .. }, packed) in sources.iter().zip(packed) {
            // What would grow is stored.
            len += entry.size.unwrap_or(0).min(*packed) + overhead(entry, options);
        }
        len + end::end_len(sources.len() as u64, len)
    }
}

/// Deflate as a zip uses it, which depends on the size of each file.
struct DeflateBySize;

impl Packer for DeflateBySize {
    fn name(&self) -> &'static str {
        "deflate-by-size"
    }

    fn profile(&self, level: Level) -> Profile {
        let small_files_below = (level == Level::Best).then_some(SMALL_FILE);
        Profile { small_files_below, ..Profile::new(CHUNK as u64, Reach::Near) }
    }

    fn meter<'a>(&self, level: Level, control: &'a Control) -> Meter<'a> {
        let mut deflaters = BySize::new(level);
        Box::new(move |sample, file_len| {
            control.checkpoint()?;
            Ok(deflaters.pick(file_len).pack(sample, Position::Last)?.unwrap_or(sample).len())
        })
    }
}

/// The bytes that an entry takes besides its compressed content.
fn overhead(entry: &Entry, options: &WriteOptions) -> u64 {
    let lock = options.password.map(|_| Lock { cipher: Cipher::FOR_NEW_ARCHIVES, password: &[] });
    let Draft { mut header, treatment, link, .. } = Draft::new(entry, lock);
    header.size = entry.size.unwrap_or(0);
    let mut len = link.map_or(0, |target| target.len() as u64);
    if let Treatment::Encrypt(lock) = treatment {
        lock.cipher.mark(&mut header);
        len += lock.cipher.overhead();
    }
    let mut bytes = Vec::new();
    header.write_local(&mut bytes);
    header.write_central(&mut bytes);
    len + bytes.len() as u64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::disk::IfNameTaken;
    use crate::runtime::task::Task;

    /// The comment as the `zip` crate reads it.
    fn written(comment: &str) -> Result<Vec<u8>> {
        let folder = tempfile::tempdir().unwrap();
        let task = Task::unattended(Default::default());
        let mut output = Output::create(&folder.path().join("a.zip"), IfNameTaken::Refuse, None, &task.control)?;
        let options = WriteOptions { comment: Some(comment), ..WriteOptions::default() };
        ZipWriter.write(&options, &&[Source::new_folder("d")][..], &ContentLoader::new(&task, &[]), &mut output)?;
        let bytes = output.written()?.bytes(0, usize::MAX, &task.control)?;
        Ok(zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap().comment().into())
    }

    #[test]
    fn a_comment_is_written_whole_or_refused() {
        for comment in ["Grüße".into(), "x".repeat(65_535)] {
            assert_eq!(written(&comment), Ok(comment.into_bytes()));
        }
        for comment in ["PK\x05\x06".into(), "x".repeat(65_536)] {
            assert_eq!(written(&comment), Err(Refusal::ZipComment.into()));
        }
    }
}
