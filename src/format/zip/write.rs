//! Writes a new zip.

use super::cipher::{Cipher, Lock};
use super::end;
use super::header::Header;
use super::pack::{Draft, Sink, Treatment, pack};
use crate::disk::Output;
use crate::format::{ContentLoader, Feed, Recipe};
use crate::model::entry::Entry;
use crate::model::error::Result;
use crate::model::note::Note;
use crate::model::refusal::Refusal;
use crate::model::remark::Remark;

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

pub fn write(recipe: &Recipe, feed: &dyn Feed, loader: &ContentLoader, output: &mut Output) -> Result<()> {
    let comment = recipe.comment.as_deref().unwrap_or_default().as_bytes();
    if !end::can_hold(comment) {
        return Err(Refusal::ZipComment.into());
    }
    let password = recipe.password.as_ref().map(|password| password.text().as_bytes());
    if password.is_some_and(|password| password.len() > LONGEST_PASSWORD) {
        loader.task.note(Note::new(Remark::LongPassword { limit: LONGEST_PASSWORD }));
    }
    let lock = password.map(|password| Lock { cipher: Cipher::FOR_NEW_ARCHIVES, password });
    let mut index = NewIndex::default();
    pack(feed, recipe.level, &|_, entry| Draft::new(entry, lock), &mut index, loader, output)?;
    let end = end::records(index.count, output.len(), index.bytes.len() as u64, comment);
    output.append(&index.bytes)?;
    output.append(&end)
}

/// The bytes that an entry takes besides its compressed content.
pub fn overhead(entry: &Entry, encrypted: bool) -> u64 {
    let lock = encrypted.then_some(Lock { cipher: Cipher::FOR_NEW_ARCHIVES, password: &[] });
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
    use crate::codec::Level;
    use crate::disk::{IfNameTaken, Source};
    use crate::format::Format;
    use crate::runtime::task::Task;

    /// The comment as the `zip` crate reads it.
    fn written(comment: &str) -> Result<Vec<u8>> {
        let folder = tempfile::tempdir().unwrap();
        let task = Task::unattended(Default::default());
        let mut output = Output::create(&folder.path().join("a.zip"), IfNameTaken::Refuse, None, &task.control)?;
        let recipe = Recipe { comment: Some(comment.into()), ..Recipe::new(Format::ZIP, Level::Normal) };
        write(&recipe, &&[Source::new_folder("d")][..], &ContentLoader::new(&task, &[]), &mut output)?;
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
