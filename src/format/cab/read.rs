//! Hands files to a visitor. Each folder is decoded once, ahead of the visitor, and folders are read side by side.

use std::io::{self, BufRead, Read};

use super::contents::Place;
use super::folder::{Folder, FolderReader};
use crate::codec::pipe::read_ahead;
use crate::codec::{drain, read_buffered};
use crate::disk::Input;
use crate::format::reader::{Failing, ReadRequest};
use crate::model::coverage::Integrity;
use crate::model::entry::Entry;
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::Limit;
use crate::runtime::parallel;

/// A folder of which more than this is needed is decoded on a thread of its own.
const DECODED_AHEAD: u64 = 1 << 20;
/// Content that several files share is held in memory up to this size, and beyond it in a nameless temporary file.
const SHARED_IN_MEMORY: u64 = 8 << 20;
/// Installers store equal files once. Files that add up to this many times their folder are past any such use.
const MOST_SHARING: u64 = 1000;
/// Below this sum, any sharing is harmless.
const HARMLESS_SHARING: u64 = 1 << 30;

/// Files in cabinets.
pub struct Packed {
    folders: Vec<Folder>,
    /// In their order, which is that of the entries.
    places: Vec<Place>,
}

/// What the reading of folders met.
pub struct Tally {
    pub integrity: Integrity,
    /// Of the blocks, as they lie in the cabinets.
    pub stored_len: u64,
    /// Decoded bytes that belong to no file. Only folders of which every file was wanted count.
    pub unclaimed_len: u64,
}

impl Packed {
    /// `places` must be sorted.
    pub fn new(folders: Vec<Folder>, places: Vec<Place>) -> Result<Self> {
        for places in places.chunk_by(|a, b| a.folder == b.folder) {
            let sum: u64 = places.iter().map(|place| place.end - place.start).sum();
            if sum > HARMLESS_SHARING && sum / MOST_SHARING > covered_len(places) {
                return Err(Limit::Overlap.into());
            }
        }
        Ok(Self { folders, places })
    }

    /// The first of `entries` are those of the places. Any others are left to the caller.
    pub fn read(&self, entries: &[Entry], request: &ReadRequest) -> Result<Tally> {
        let mut readings = Vec::new();
        let mut first = 0;
        for places in self.places.chunk_by(|a, b| a.folder == b.folder) {
            let files = (first..).zip(places.iter().copied());
            let wanted: Vec<_> = files.filter(|(index, _)| (request.wanted)(*index, &entries[*index])).collect();
            first += places.len();
            if !wanted.is_empty() {
                readings.push(FolderReading {
                    folder: &self.folders[places[0].folder],
                    places,
                    wanted,
                    entries,
                    request,
                });
            }
        }
        let mut total = Tally { integrity: Integrity::Checked, stored_len: 0, unclaimed_len: 0 };
        for tally in parallel::map(request.threads, &readings, || |reading: &FolderReading| reading.run())? {
            total.integrity = total.integrity.and(tally.integrity);
            total.stored_len += tally.stored_len;
            total.unclaimed_len += tally.unclaimed_len;
        }
        Ok(total)
    }
}

/// The bytes that at least one of these sorted places has.
fn covered_len(places: &[Place]) -> u64 {
    let mut reached = 0;
    let mut covered = 0;
    for place in places {
        covered += place.end.saturating_sub(reached.max(place.start));
        reached = reached.max(place.end);
    }
    covered
}

/// Writers let equal files share all their bytes. Sharing only some is more likely a wrong size.
fn overlap_in_part(places: &[Place]) -> bool {
    let filled = places.iter().filter(|place| place.start < place.end);
    filled.clone().zip(filled.skip(1)).any(|(earlier, later)| earlier != later && later.start < earlier.end)
}

struct FolderReading<'a> {
    folder: &'a Folder,
    places: &'a [Place],
    /// With the indices of their entries.
    wanted: Vec<(usize, Place)>,
    entries: &'a [Entry],
    request: &'a ReadRequest<'a>,
}

impl FolderReading<'_> {
    fn run(&self) -> Result<Tally> {
        let mut reader = FolderReader::new(self.folder, &self.request.task.control);
        let decoded_len = if self.wanted.iter().any(|(_, place)| place.end > DECODED_AHEAD) {
            read_ahead(&mut reader, |decoded| self.visit_all(decoded))?
        } else {
            self.visit_all(&mut reader)?
        };
        let unclaimed_len = decoded_len.map_or(0, |len| len.saturating_sub(covered_len(self.places)));
        let is_in_doubt = self.wanted.len() == self.places.len() && (decoded_len.is_none() || unclaimed_len > 0);
        let integrity =
            if is_in_doubt || overlap_in_part(self.places) { Integrity::Unchecked } else { reader.integrity };
        Ok(Tally { integrity, stored_len: reader.stored_len, unclaimed_len })
    }

    /// Gives the folder's decoded length, if all of it was wanted and could be read.
    fn visit_all(&self, decoded: &mut dyn BufRead) -> Result<Option<u64>> {
        let mut stream = Stream { decoded, position: 0, end: 0 };
        let mut rest = &self.wanted[..];
        while let [(index, first), later @ ..] = rest {
            self.request.task.control.checkpoint()?;
            let mut end = first.end;
            let mut count = 1;
            while let Some((_, next)) = later.get(count - 1).filter(|(_, next)| next.start < end) {
                end = end.max(next.end);
                count += 1;
            }
            let group;
            (group, rest) = rest.split_at(count);
            if first.start == end {
                self.visit(*index, &mut io::empty())?;
                continue;
            }
            match stream.select(first.start, end) {
                Err(error) => self.fail(group, &error)?,
                Ok(()) if count == 1 => self.visit(*index, &mut stream)?,
                Ok(()) => self.visit_sharing(group, &mut stream)?,
            }
        }
        if self.wanted.len() < self.places.len() || stream.select(stream.end, stream.end).is_err() {
            return Ok(None);
        }
        match drain(stream.decoded) {
            Ok(rest) => Ok(Some(stream.position + rest)),
            // No file is lost by it.
            Err(error) if matches!(error.cause, Cause::Damaged(_) | Cause::Unsupported(_) | Cause::MissingPart) => {
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Files whose content overlaps. All of it is what the stream has selected.
    fn visit_sharing(&self, group: &[(usize, Place)], stream: &mut Stream) -> Result<()> {
        let control = &self.request.task.control;
        let start = stream.position;
        let shared = if stream.end - start <= SHARED_IN_MEMORY {
            let mut bytes = Vec::new();
            stream.read_to_end(&mut bytes).map(|_| Input::from_memory(bytes)).map_err(Error::from)
        } else {
            Input::spool(stream, control)
        };
        match shared {
            Ok(shared) => group.iter().try_for_each(|(index, place)| {
                self.visit(*index, &mut shared.reader(place.start - start..place.end - start, control).buffered())
            }),
            Err(error) => self.fail(group, &error),
        }
    }

    fn visit(&self, index: usize, content: &mut dyn BufRead) -> Result<()> {
        (self.request.visit)(index, &self.entries[index], content)
    }

    fn fail(&self, files: &[(usize, Place)], error: &Error) -> Result<()> {
        files.iter().try_for_each(|(index, _)| self.visit(*index, &mut Failing(error.clone())))
    }
}

/// A folder's decoded bytes, one stretch at a time.
struct Stream<'a> {
    decoded: &'a mut dyn BufRead,
    position: u64,
    end: u64,
}

impl Stream<'_> {
    /// Moves on to a later stretch.
    fn select(&mut self, start: u64, end: u64) -> Result<()> {
        self.end = start;
        let skipped = drain(self);
        self.end = end;
        skipped.map(drop).map_err(|error| match error.cause {
            Cause::Damaged(Damage::Checksum | Damage::Data) => Damage::Earlier.into(),
            _ => error,
        })
    }
}

impl BufRead for Stream<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let left = self.end - self.position;
        if left == 0 {
            return Ok(&[]);
        }
        match self.decoded.fill_buf() {
            Ok([]) => Err(Damage::CutShort.into()),
            Ok(bytes) => Ok(&bytes[..left.min(bytes.len() as u64) as usize]),
            Err(error) => Err(error),
        }
    }

    fn consume(&mut self, len: usize) {
        self.position += len as u64;
        self.decoded.consume(len);
    }
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
