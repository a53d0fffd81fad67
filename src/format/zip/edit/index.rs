//! Writes the index of a changed zip, its end records, and whatever followed them.

use std::collections::HashMap;

use super::body::Written;
use super::incoming::Incoming;
use super::survey::Survey;
use crate::disk::Output;
use crate::format::zip::Zip;
use crate::format::zip::end::Summary;
use crate::format::zip::header::{ENCRYPTED, Header, LOCAL};
use crate::format::zip::raw::{Form, Raw};
use crate::model::error::Result;
use crate::model::refusal::Obstacle;

struct Writer<'a> {
    output: &'a mut Output,
    /// See [`crate::format::zip::index::Directory::shift`].
    shift: u64,
    headers: u64,
    /// Unlike `headers`, this does not count those that repeat another.
    entries: usize,
    encrypted: Vec<usize>,
}

impl Writer<'_> {
    /// An offset in the file, as this archive stores it.
    fn stored(&self, offset: u64) -> u64 {
        offset.wrapping_sub(self.shift)
    }

    fn append(&mut self, header: &[u8]) -> Result<()> {
        self.headers += 1;
        self.output.append(header)
    }

    /// Does nothing for an item that has been entered, or was not written.
    fn enter_new(&mut self, header: &mut Option<Header>) -> Result<()> {
        let Some(mut header) = header.take() else { return Ok(()) };
        if header.flags & ENCRYPTED != 0 {
            self.encrypted.push(self.entries);
        }
        self.entries += 1;
        header.offset = self.stored(header.offset);
        let mut bytes = Vec::new();
        header.write_central(&mut bytes);
        self.append(&bytes)
    }
}

/// Returns the numbers that the new, encrypted entries get.
pub fn write(
    zip: &Zip,
    survey: &Survey,
    incoming: &Incoming,
    written: &mut Written,
    output: &mut Output,
) -> Result<Vec<usize>> {
    let control = written.copier.control();
    let start = output.len();
    let mut writer = Writer { output, shift: zip.directory.shift, headers: 0, entries: 0, encrypted: Vec::new() };
    if incoming.begins_with_mimetype {
        writer.enter_new(&mut written.headers[0])?;
    }
    let items = incoming.items.iter().enumerate();
    let replacements: HashMap<_, _> = items.filter_map(|(number, item)| Some((item.replaces?, number))).collect();
    let mut source = zip.input.reader(survey.index.clone(), control).buffered();
    for (number, is_repeat) in old_headers(zip) {
        let mut central = Raw::read(&Form::CENTRAL, &mut source)?;
        if let Some(offset) = written.offsets[number] {
            if let Some(name) = written.names.get(&number) {
                name.give_to(&mut central)?;
            }
            central.set_offset(writer.stored(offset))?;
            writer.append(central.bytes())?;
            writer.entries += usize::from(!is_repeat);
        } else if let Some(item) = replacements.get(&number) {
            writer.enter_new(&mut written.headers[*item])?;
        }
    }
    for header in &mut written.headers {
        writer.enter_new(header)?;
    }

    // An entry that the index never listed would be all that is left, and readers would take it for a cut zip.
    if writer.headers == 0 && writer.output.written()?.bytes(0, LOCAL.len(), control)? == LOCAL {
        return Err(Obstacle::Layout.into());
    }

    let end = survey.end;
    // The length of the index may include what follows its headers, such as a signature (4.3.13).
    let following = survey.index.end..end.position.max(survey.index.end);
    let included = end.index_len.saturating_sub(survey.index.end - survey.index.start);
    let index_len = writer.output.len() - start + included.min(following.end - following.start);
    written.copier.copy(following, writer.output)?;
    written.copier.flush(writer.output)?;
    let position = writer.stored(writer.output.len());
    let summary = Summary { count: writer.headers, index_offset: writer.stored(start), index_len, position };
    writer.output.append(&end.restated(summary, &zip.input, control)?)?;
    written.copier.copy(end.archive_end()..zip.input.len(), writer.output)?;
    written.copier.flush(writer.output)?;
    Ok(writer.encrypted)
}

/// For each central header in its order: the number of its entry, and whether an earlier one says the same.
fn old_headers(zip: &Zip) -> impl Iterator<Item = (usize, bool)> {
    let firsts = zip.records.iter().enumerate().map(|(number, record)| (record.central, number, false));
    let repeats = zip.directory.repeats.iter().map(|(central, number)| (*central, *number, true));
    let mut headers: Vec<_> = firsts.chain(repeats).collect();
    headers.sort_unstable();
    headers.into_iter().map(|(_, number, is_repeat)| (number, is_repeat))
}
