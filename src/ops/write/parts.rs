//! Sees to it that a new set opens again as that set, and finds the files that give way to it.

use std::io::BufRead;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::disk::{IfNameTaken, Input, Output};
use crate::format::{self, NumberedFiles};
use crate::model::error::{Cause, Error, Result};
use crate::model::refusal::Refusal;
use crate::runtime::progress::Control;

/// `index` counts from 0.
pub(super) fn part_path(whole: &Path, index: usize) -> PathBuf {
    whole.with_added_extension(format!("{:03}", index + 1))
}

struct NewParts<'a> {
    output: &'a Output,
    part_len: u64,
}

impl NewParts<'_> {
    fn count(&self) -> usize {
        self.output.len().div_ceil(self.part_len) as usize
    }

    fn offset(&self, index: usize) -> u64 {
        self.part_len.saturating_mul(index as u64).min(self.output.len())
    }
}

impl NumberedFiles for NewParts<'_> {
    fn len_of(&mut self, index: usize) -> Option<u64> {
        (index < self.count()).then(|| self.offset(index + 1) - self.offset(index))
    }

    fn join(&self, indices: Range<usize>) -> Result<Input> {
        self.output.written_range(self.offset(indices.start)..self.offset(indices.end))
    }
}

/// A cut that falls exactly between two frames of a stream can leave parts that look like whole archives. Then the
/// archive is cut again, a little smaller. Also returns the size of the parts.
pub(super) fn cut_to_open_again(
    mut output: Output,
    path: &Path,
    largest: u64,
    new_output: &dyn Fn(u64) -> Result<Output>,
    control: &Control,
) -> Result<(Output, u64)> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    for part_len in [largest, largest - 1, largest - largest / 8, largest / 2].into_iter().filter(|len| *len > 0) {
        let written = output.written()?;
        let mut parts = NewParts { output: &output, part_len };
        if format::count_parts(&mut parts, &name, control)? < parts.count() {
            continue;
        }
        if part_len == largest {
            return Ok((output, part_len));
        }
        let mut recut = new_output(part_len)?;
        let mut reader = written.reader(0..written.len(), control).buffered();
        while let bytes @ [_, ..] = reader.fill_buf()? {
            recut.append(bytes)?;
            let len = bytes.len();
            reader.consume(len);
        }
        return Ok((recut, part_len));
    }
    Err(Cause::Unverified.into())
}

/// The files that a new set of `size` bytes replaces: those with the names of its parts, and the rest of the old
/// set if that is one whole archive. No other file goes, whatever its name.
pub(super) fn giving_way(
    path: &Path,
    if_name_taken: IfNameTaken,
    size: u64,
    part_len: u64,
    control: &Control,
) -> Result<Vec<PathBuf>> {
    if if_name_taken != IfNameTaken::Replace {
        return Ok(Vec::new());
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_whole = |parts: &[PathBuf]| format::is_whole(&Input::open(parts, control)?, &name, control);
    let count = size.div_ceil(part_len) as usize;
    let mut old = format::parts_of_set(&part_path(path, 0), control)?;
    if old.len() > count && !is_whole(&old)? {
        old.truncate(count);
    }
    for taken in (old.len()..count).map(|index| part_path(path, index)).filter(|part| part.symlink_metadata().is_ok()) {
        if !taken.is_file() {
            return Err(Error::from(Cause::Exists).about(taken));
        }
        if is_whole(std::slice::from_ref(&taken))? {
            return Err(Error::from(Refusal::OtherArchive).about(taken));
        }
        old.push(taken);
    }
    // A stranger right after a full part would be taken for one more.
    let after = part_path(path, count);
    if size.is_multiple_of(part_len) && after.is_file() && !old.contains(&after) && !format::has_mark(&after) {
        return Err(Error::from(Cause::Exists).about(after));
    }
    Ok(old)
}
