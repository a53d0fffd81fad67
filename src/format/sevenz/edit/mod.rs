//! Changes a 7z. A block whose content stays is copied as bytes, and one that loses or gains content is decoded and
//! written anew in the same way. Added files make a new block. The header is printed again from its parsed records.

mod conventions;
mod runs;

use std::io::Read;
use std::ops::Range;

use conventions::{Conventions, renamed};
use runs::{Run, Step, Treatment, content_len};

use super::decode::{Reader, next_stream, skip};
use super::encode::{Append, Compressor, x86_filter};
use super::header::{Body, File};
use super::write::{Appender, add_by_likeness, append_entry, append_stream, may_repeat_out_of_reach};
use super::{SevenZ, programs};
use crate::codec::Level;
use crate::codec::{Lookahead, read_full};
use crate::disk::{Output, Source};
use crate::format::edit::copy::Copier;
use crate::format::edit::stub::Stub;
use crate::format::likeness::LARGE_COPY;
use crate::format::{Content, ContentLoader, Edit, Editor, Feed};
use crate::model::coverage::Integrity;
use crate::model::error::{Cause, Error, Result};
use crate::model::note::Note;
use crate::model::refusal::Obstacle;
use crate::model::remark::Remark;
use crate::runtime::task::Task;

/// `None` if none of them has content.
fn added_len(edit: &Edit) -> Option<u64> {
    edit.added.iter().filter_map(content_len).reduce(u64::saturating_add)
}

impl Editor for SevenZ {
    fn needs_key(&self, edit: &Edit) -> bool {
        let is_any_encrypted = Conventions::new(self, edit).cipher.is_some();
        let encrypts = |run: &Run| {
            matches!(run.treatment, Treatment::Encode(_))
                && run.block.map_or(is_any_encrypted, |block| self.header.blocks[block].is_encrypted())
        };
        (is_any_encrypted && added_len(edit).is_some()) || runs::plan(self, edit).iter().any(encrypts)
    }

    fn work(&self, edit: &Edit) -> u64 {
        let work = |run: &Run| match run.treatment {
            Treatment::Copy => run.block.map(|block| self.header.blocks[block].packed_len()),
            Treatment::Encode(len) => Some(len),
            Treatment::RecordsOnly => None,
        };
        let copied = self.layout.gaps.iter().cloned().chain(self.around()).map(|range| range.end - range.start);
        runs::plan(self, edit).iter().filter_map(work).chain(added_len(edit)).chain(copied).fold(0, u64::saturating_add)
    }

    fn write(&self, edit: &Edit, loader: &ContentLoader, output: &mut Output) -> Result<Vec<usize>> {
        let task = loader.task;
        let runs = runs::plan(self, edit);
        self.check_keepable(edit, &runs, task)?;
        let editing = Editing { archive: self, conventions: Conventions::new(self, edit), loader };
        let [before, after] = self.around();
        // Blocks must lie side by side, so only a gap before all of them stays where it was.
        let (leading, trailing): (Vec<_>, Vec<_>) =
            self.layout.gaps.iter().cloned().partition(|gap| gap.start == self.blocks.base);

        editing.copy([before], output)?;
        let mut appender = Appender::begin(output, task)?;
        editing.copy(leading, appender.output)?;
        let mut is_encoded = Vec::new();
        for run in &runs {
            editing.write_run(run, &mut appender)?;
            is_encoded.resize(appender.header.files.len(), matches!(run.treatment, Treatment::Encode(_)));
        }
        editing.add(edit, &mut appender)?;
        is_encoded.resize(appender.header.files.len(), true);
        editing.copy(trailing, appender.output)?;

        let listed = appender.header.files.iter().zip(is_encoded).filter(|(file, _)| !file.is_deletion);
        let to_read_back = listed.enumerate().filter(|(_, (_, is_encoded))| *is_encoded).map(|(entry, _)| entry);
        let to_read_back = to_read_back.collect();
        appender.header.properties.clone_from(&self.header.properties);
        appender.header.opaque.clone_from(&self.header.opaque);
        appender.finish(self.layout.minor_version, |len| editing.conventions.for_header(len, task))?;
        editing.copy([after], output)?;
        Ok(to_read_back)
    }
}

impl SevenZ {
    /// The parts of the file before and after the archive.
    fn around(&self) -> [Range<u64>; 2] {
        [0..self.layout.extent.start, self.layout.extent.end..self.blocks.input.len()]
    }

    /// Refuses an edit that would lose something, and notes what it cannot help altering.
    fn check_keepable(&self, edit: &Edit, runs: &[Run], task: &Task) -> Result<()> {
        // An unknown property may have a value for each file, and may point into the additional streams.
        let removes = |step: &Step| matches!(step, Step::Remove { .. } | Step::RemoveMark);
        let changes_list = !edit.added.is_empty() || runs.iter().flat_map(|run| &run.steps).any(removes);
        if !self.header.additional.is_empty() || (changes_list && !self.header.opaque.is_empty()) {
            return Err(Obstacle::Layout.into());
        }
        match Stub::of(&self.blocks.input, &self.layout.extent, &task.control)? {
            Stub::Indifferent => {}
            Stub::Signed => task.note(Note::new(Remark::SignatureVoided)),
            Stub::Encloses => return Err(Obstacle::Surroundings.into()),
        }
        let recoded = runs.iter().filter(|run| run.treatment != Treatment::Copy);
        let with_kept = recoded.filter(|run| run.kept_content(self).next().is_some());
        let mut blocks = with_kept.filter_map(|run| run.block).map(|block| &self.header.blocks[block]);
        if let Some(method) = blocks.find_map(conventions::unwritable_method) {
            task.note(Note::new(Remark::MethodChanged(method)));
        }
        Ok(())
    }
}

struct Editing<'a> {
    archive: &'a SevenZ,
    conventions: Conventions<'a>,
    loader: &'a ContentLoader<'a>,
}

impl Editing<'_> {
    fn copy(&self, ranges: impl IntoIterator<Item = Range<u64>>, output: &mut Output) -> Result<()> {
        let mut copier = Copier::new(&self.archive.blocks.input, &self.loader.task.control);
        for range in ranges {
            copier.copy(range, output)?;
        }
        copier.flush(output)
    }

    fn write_run(&self, run: &Run, appender: &mut Appender) -> Result<()> {
        let task = self.loader.task;
        let old = run.block.map(|block| &self.archive.header.blocks[block]);
        let mut method = match (run.treatment, old) {
            (Treatment::Encode(len), Some(old)) => self.conventions.in_place_of(old, len, task)?,
            (Treatment::Encode(len), None) => self.conventions.for_new_block(len, task)?,
            (Treatment::Copy, Some(old)) => {
                appender.header.blocks.push(old.moved_to(appender.offset()));
                self.copy([self.archive.blocks.in_file(&old.place())], appender.output)?;
                return self.take_steps(run, None, &mut expect_nothing, &mut appender.header.files);
            }
            (Treatment::Copy | Treatment::RecordsOnly, _) => {
                return self.take_steps(run, None, &mut expect_nothing, &mut appender.header.files);
            }
        };
        if method.compressor == Compressor::Lzma2 && method.filters.is_empty() && self.holds_copies(run, method.level) {
            method.compressor = Compressor::Lzma2OfCopies;
        }
        appender.add_block(&method, |append, files| self.take_steps(run, self.old_content(run)?, append, files))
    }

    /// Whether what stays of a block is like one that a new archive has for copies: large files, a third of them or
    /// more the same as the one before. It may also hold versions.
    fn holds_copies(&self, run: &Run, level: Level) -> bool {
        let streams: Vec<_> = run.kept_content(self.archive).map(|entry| self.archive.stream(entry)).collect();
        let copies = streams.windows(2).filter(|pair| (pair[0].len, pair[0].crc) == (pair[1].len, pair[1].crc));
        let lens = || streams.iter().map(|stream| stream.len);
        (lens().all(|len| len >= LARGE_COPY) && 3 * copies.count() >= streams.len())
            || may_repeat_out_of_reach(lens(), level)
    }

    /// The content of a run's block, if any of it stays.
    fn old_content(&self, run: &Run) -> Result<Option<Reader>> {
        let archive = self.archive;
        let Some((number, first)) = run.block.zip(run.kept_content(archive).next()) else { return Ok(None) };
        let block = &archive.header.blocks[number];
        let key = self.conventions.key.as_ref();
        let control = &self.loader.task.control;
        let about_first = |error: Error| error.about(&*archive.entries[first].path);
        if block.is_encrypted()
            && let Some(key) = key
        {
            // Without a checksum, what a wrong password yields would be stored in place of the content.
            if run.kept_content(archive).any(|entry| archive.integrity_of(number, entry) == Integrity::Unchecked) {
                return Err(Obstacle::Encryption.into());
            }
            if !archive.has_hidden_names() && !archive.opens(number, key, control)? {
                return Err(about_first(Cause::OtherPassword.into()));
            }
        }
        archive.check_whole(number, key, control).map_err(about_first)?;
        archive.blocks.decode(block, key, control).map(Some).map_err(about_first)
    }

    /// Adds the records of a run to `files`. Kept content comes from `old`, and without that stays in its block.
    fn take_steps(&self, run: &Run, old: Option<Reader>, append: &mut dyn Append, files: &mut Vec<File>) -> Result<()> {
        let archive = self.archive;
        let control = &self.loader.task.control;
        let mut old = old.map(Lookahead::new);
        // Content that goes is passed over only when something after it stays.
        let mut unwanted = 0;
        for step in &run.steps {
            match *step {
                Step::Keep { entry, new_path } => {
                    let about = |error: Error| error.about(&*archive.entries[entry].path);
                    let mut file = archive.file(entry).clone();
                    if let Some(path) = new_path {
                        file.name = renamed(&file, path)?;
                    }
                    if let Some((old, stream)) = old.as_mut().zip(file.stream()) {
                        control.set_current_file(&archive.entries[entry].path);
                        skip(old, std::mem::take(&mut unwanted), control).map_err(about)?;
                        let mut content =
                            Named { content: next_stream(old, stream), path: &archive.entries[entry].path };
                        file.body = Body::Stream(append_stream(&mut content, append)?);
                    }
                    files.push(file);
                    self.loader.count_copied(&archive.entries[entry]);
                }
                Step::KeepMark(file) => files.push(archive.header.files[file].clone()),
                Step::Remove { entry } => unwanted += archive.stream(entry).len,
                Step::RemoveMark => {}
                Step::Replace { entry, source } => {
                    unwanted += archive.stream(entry).len;
                    self.take_source(source, append, files)?;
                }
            }
        }
        Ok(())
    }

    fn take_source(&self, source: &Source, append: &mut dyn Append, files: &mut Vec<File>) -> Result<()> {
        self.loader.stream(&source.entry, Content::of(source), |content| {
            files.push(self.conventions.conform(append_entry(&source.entry, content, append)?));
            Ok(())
        })
    }

    fn add(&self, edit: &Edit, appender: &mut Appender) -> Result<()> {
        let take_added = |append: &mut dyn Append, files: &mut Vec<File>| {
            edit.added.in_turn(self.loader, &mut |entry, content| {
                files.push(self.conventions.conform(append_entry(entry, content, append)?));
                Ok(())
            })
        };
        let Some(len) = added_len(edit) else { return take_added(&mut expect_nothing, &mut appender.header.files) };
        let mut method = self.conventions.for_new_block(len, self.loader.task)?;
        let is_lzma = matches!(method.compressor, Compressor::Lzma2 | Compressor::Lzma { .. });
        if is_lzma && programs::abound(&edit.added, self.loader.task) {
            method.filters.push(x86_filter());
        }
        if method.compressor == Compressor::Lzma2 && edit.added.len() > 1 {
            return add_by_likeness(edit.added, method, self.loader, &|file| self.conventions.conform(file), appender);
        }
        appender.add_block(&method, take_added)
    }
}

/// Takes the content of a file that was empty when it was scanned.
fn expect_nothing(content: &mut dyn Read) -> Result<u64> {
    match read_full(content, &mut [0])? {
        0 => Ok(0),
        _ => Err(Cause::Changed.into()),
    }
}

/// Content whose errors name its entry.
struct Named<'a, R> {
    content: R,
    path: &'a str,
}

impl<R: Read> Read for Named<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.content.read(buffer).map_err(|error| Error::from(error).about(self.path).into())
    }
}
