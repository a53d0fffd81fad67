//! Finds and parses an archive's header, and lists its entries.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use super::decode::Blocks;
use super::header::{self, Block, Header, id};
use super::start::{self, HeaderPlace, START_LEN};
use super::{Layout, SevenZ, attributes, utf16};
use crate::disk::{Input, names};
use crate::format::{Key, OpenOptions, Opened};
use crate::model::coverage::Anomaly;
use crate::model::entry::{Entry, Extra, Kind, split_name};
use crate::model::error::{Cause, Damage, Error, Result};
use crate::model::limits::{self, Limit};
use crate::runtime::progress::Control;

/// The header of an unfinished archive is looked for in this many of its last bytes, at this many places.
const SEARCHED_BYTES: u64 = 4 << 20;
const SEARCHED_PLACES: usize = 16;

/// A header, and where it was found.
struct Found {
    header: Header,
    /// The block that holds it, if it is packed.
    block: Option<Block>,
    /// Of the header, or of what stands in for a packed one.
    place: Range<u64>,
}

/// Opens the archive whose signature is at `start`. At a false start it fails as damaged after reading 32 bytes.
pub fn open(input: &Input, start: u64, name: &str, options: &OpenOptions, control: &Control) -> Result<Opened> {
    let start_header = start::parse(&input.bytes(start, START_LEN as usize, control)?)?;
    let blocks = Blocks { input: input.clone(), base: start + START_LEN, secrets: Default::default() };
    let key = options.password.as_ref().map(|password| Key::new(utf16(password.text())));
    let finder = Finder { blocks: &blocks, key: key.as_ref(), control };
    let found = match &start_header.header {
        Some(stated) => finder.read_stated(stated)?,
        None if start == 0 => finder.search()?,
        // A program that writes 7z has a signature followed by zeros in it.
        None => return Err(Damage::Header.into()),
    };
    let layout = Layout {
        extent: start..blocks.in_file(&found.place).end,
        gaps: found.gaps()?.iter().map(|gap| blocks.in_file(gap)).collect(),
        minor_version: start_header.minor_version,
        header_block: found.block,
        is_unfinished: start_header.header.is_none(),
    };
    let mut archive = SevenZ::new(blocks, found.header, layout, &fallback_name(name));
    archive.find_windows_links(key.as_ref(), control)?;
    let entries = archive.entries.clone();
    let integrity = archive.integrity(&|_| true);
    let anomalies = archive.anomalies();
    Ok(Opened { anomalies, ..Opened::new(archive, Some(entries), integrity) })
}

/// What a file without a name is called: the archive's name without its extension.
fn fallback_name(archive: &str) -> String {
    match names::split_extension(archive) {
        (stem, _) if stem != archive && !matches!(stem, "" | "." | "..") => stem.into(),
        _ => format!("{archive}.out"),
    }
}

/// Names that are not well-formed UTF-16 may differ and yet decode alike. They are different files, so later ones get
/// a number.
fn number_ill_formed<'a>(entries: &mut [Entry], stored: &dyn Fn(usize) -> &'a [u16]) {
    let doubtful: Vec<_> =
        (0..entries.len()).filter(|entry| entries[*entry].path.contains(char::REPLACEMENT_CHARACTER)).collect();
    let mut taken: HashSet<_> = doubtful.iter().map(|entry| entries[*entry].path.clone()).collect();
    // For each path, the stored name that keeps it and the last number that was given out.
    let mut firsts = HashMap::new();
    for index in doubtful {
        let entry = &mut entries[index];
        let (first, number) = firsts.entry(entry.path.clone()).or_insert((stored(index), 1));
        if *first == stored(index) || entry.kind == Kind::Dir {
            continue;
        }
        let (folder, name) = split_name(&entry.path);
        entry.path = loop {
            *number += 1;
            let path: Box<str> = format!("{folder}{}", names::numbered_file(name, *number)).into();
            if taken.insert(path.clone()) {
                break path;
            }
        };
        entry.was_numbered = true;
    }
}

/// 7z has no check for a password: a wrong one just yields nonsense.
fn blame_password(error: Error) -> Error {
    if matches!(error.cause, Cause::Damaged(_)) { Cause::WrongPassword.into() } else { error }
}

struct Finder<'a> {
    blocks: &'a Blocks,
    key: Option<&'a Key>,
    control: &'a Control,
}

impl Finder<'_> {
    /// The bytes after the start header.
    fn len(&self) -> u64 {
        self.blocks.input.len().saturating_sub(self.blocks.base)
    }

    fn bytes(&self, place: &Range<u64>) -> Result<Vec<u8>> {
        let len = place.end - place.start;
        if len > limits::DECODER_MEMORY {
            return Err(Limit::DecoderMemory.into());
        }
        let mut bytes = vec![0; len as usize];
        self.blocks.input.read_exact_at(&mut bytes, self.blocks.in_file(place).start, self.control)?;
        Ok(bytes)
    }

    fn read_stated(&self, stated: &HeaderPlace) -> Result<Found> {
        if stated.place.end > self.len() {
            return Err(Damage::CutShort.into());
        }
        let bytes = self.bytes(&stated.place)?;
        if crc32fast::hash(&bytes) != stated.crc && !cfg!(fuzzing) {
            return Err(Damage::Checksum.into());
        }
        // "Archive structure": an empty archive has no header at all.
        if bytes.is_empty() {
            return Ok(Found { header: Header::default(), block: None, place: stated.place.clone() });
        }
        self.parse(&bytes, stated.place.clone())
    }

    /// A writer fills in the start header last, so the header may be whole at the end of the file. What looks like
    /// one counts only if it accounts for every byte before it, which that of a stored inner archive does not.
    fn search(&self) -> Result<Found> {
        let tail_start = self.len().saturating_sub(SEARCHED_BYTES);
        let tail = self.bytes(&(tail_start..self.len()))?;
        let begins_header = |ids: &[u8]| {
            let ids = [ids[0], ids[1], ids[2]].map(u64::from);
            matches!(ids, [id::ENCODED_HEADER, id::PACK_INFO, _] | [id::HEADER, id::MAIN_STREAMS, id::PACK_INFO])
        };
        let places = tail.windows(3).enumerate().rev().filter(|(_, ids)| begins_header(ids)).map(|(at, _)| at);
        // Without content, a header follows the start header at once.
        let first_byte = (tail_start == 0).then_some(0);
        for at in places.take(SEARCHED_PLACES).chain(first_byte) {
            let place = tail_start + at as u64..self.len();
            let pointer = header::parse_pointer(&tail[at..]);
            if matches!(pointer, Ok(Some(block)) if block.place().end != place.start) {
                continue;
            }
            match self.parse(&tail[at..], place) {
                Ok(found) if found.gaps().is_ok_and(|gaps| gaps.is_empty()) => return Ok(found),
                Ok(_) => {}
                Err(error) if matches!(error.cause, Cause::Damaged(_) | Cause::Unsupported(_) | Cause::Limit(_)) => {}
                Err(error) => return Err(error),
            }
        }
        Err(Damage::CutShort.into())
    }

    fn parse(&self, bytes: &[u8], place: Range<u64>) -> Result<Found> {
        let parse = |bytes: &[u8]| header::parse(bytes, |blocks| self.unpack(blocks));
        let Some(block) = header::parse_pointer(bytes)? else {
            return Ok(Found { header: parse(bytes)?, block: None, place });
        };
        let unpacked = self.unpack(std::slice::from_ref(&block))?;
        let header = match parse(&unpacked[0]) {
            Err(error) if block.is_encrypted() && block.crc.is_none() => Err(blame_password(error)),
            header => header,
        };
        Ok(Found { header: header?, block: Some(block), place })
    }

    /// The content of blocks that hold the header or parts of it.
    fn unpack(&self, blocks: &[Block]) -> Result<Vec<Vec<u8>>> {
        if blocks.iter().map(Block::unpacked).fold(0, u64::saturating_add) > limits::DECODER_MEMORY {
            return Err(Limit::DecoderMemory.into());
        }
        let unpack = |block: &Block| {
            let mut decoded = self.blocks.decode_whole(block, self.key, self.control)?;
            let mut bytes = Vec::new();
            while decoded.by_ref().take(1 << 20).read_to_end(&mut bytes)? > 0 {
                self.control.checkpoint()?;
            }
            Ok(bytes)
        };
        let explain = |block: &Block, error| if block.is_encrypted() { blame_password(error) } else { error };
        blocks.iter().map(|block| unpack(block).map_err(|error| explain(block, error))).collect()
    }
}

impl Found {
    /// The stretches before the header that no block takes. "Archive structure" puts all blocks there.
    fn gaps(&self) -> Result<Vec<Range<u64>>> {
        let blocks = self.header.blocks.iter().chain(&self.header.additional).chain(&self.block);
        let mut taken: Vec<_> = blocks.map(Block::place).filter(|place| !place.is_empty()).collect();
        taken.sort_by_key(|place| place.start);
        if taken.iter().any(|place| place.end > self.place.start) {
            return Err(Damage::Header.into());
        }
        taken.push(self.place.clone());
        let mut gaps = Vec::new();
        let mut end = 0;
        for place in taken {
            if place.start > end {
                gaps.push(end..place.start);
            }
            end = end.max(place.end);
        }
        Ok(gaps)
    }
}

impl SevenZ {
    fn new(blocks: Blocks, header: Header, layout: Layout, fallback_name: &str) -> Self {
        let file_of: Vec<_> = (0..header.files.len()).filter(|file| !header.files[*file].is_deletion).collect();
        let is_solid = header.blocks.iter().any(|block| block.streams > 1);
        let has_comments = header.opaque.iter().any(|property| property.id == id::COMMENT);
        let has_unknown = header.opaque.iter().any(|property| property.id != id::COMMENT);
        let mut entries: Vec<Entry> = Vec::with_capacity(file_of.len());
        for file in &file_of {
            let mut entry = attributes::to_entry(&header.files[*file], fallback_name);
            entry.packed = (!is_solid).then_some(0);
            if has_comments {
                entry.extras.insert(Extra::Comment);
            }
            if has_unknown {
                entry.extras.insert(Extra::Attributes);
            }
            entries.push(entry);
        }
        number_ill_formed(&mut entries, &|entry| &header.files[file_of[entry]].name);
        let mut with_content = (0..entries.len()).filter(|entry| header.files[file_of[*entry]].stream().is_some());
        let members: Vec<Vec<_>> =
            header.blocks.iter().map(|block| with_content.by_ref().take(block.streams).collect()).collect();
        for (block, members) in header.blocks.iter().zip(&members) {
            let method = block.compressor().and_then(|coder| coder.coding().compression()).unwrap_or_default();
            let is_encrypted = block.is_encrypted();
            for member in members {
                let entry = &mut entries[*member];
                entry.packed = (!is_solid).then(|| block.packed_len());
                entry.encrypted = is_encrypted;
                entry.method = method;
            }
        }
        Self { blocks, header, layout, entries: Arc::new(entries), file_of, members }
    }

    pub(super) fn anomalies(&self) -> Vec<Anomaly> {
        let Layout { extent, gaps, is_unfinished, .. } = &self.layout;
        let unowned = self.header.blocks.iter().filter(|block| block.streams == 0 && block.unpacked() > 0);
        let between = gaps.iter().map(|gap| gap.end - gap.start).chain(unowned.map(Block::packed_len)).sum();
        let deletions = self.header.files.len() - self.entries.len();
        let mut anomalies = Vec::new();
        if extent.start > 0 {
            anomalies.push(Anomaly::BytesBefore(extent.start));
        }
        if between > 0 {
            anomalies.push(Anomaly::BytesBetween(between));
        }
        if extent.end < self.blocks.input.len() {
            anomalies.push(Anomaly::BytesAfter);
        }
        if deletions > 0 {
            anomalies.push(Anomaly::DeletionMarks(deletions as u64));
        }
        if *is_unfinished {
            anomalies.push(Anomaly::Unfinished);
        }
        anomalies
    }
}
