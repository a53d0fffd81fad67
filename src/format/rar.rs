//! rar 4 and 5 through `rars`, for reading only.
//!
//! That crate pushes content into a writer, where the rest of the program pulls from a reader. So it
//! runs on a thread of its own and hands each entry over through a pipe.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::Arc;

use crossbeam_channel::{Sender, bounded};
use rars::{
    Archive, ArchiveMember, ArchiveMemberDetail, ArchiveReadOptions, AttrSource, ErrorKind, ExtractionDecision,
};

use super::{Container, Failing, Family, Format, Key, OpenOptions, Opened, Pass, names};
use crate::codec::drain;
use crate::codec::pipe::{Inlet, Pipe, pipe};
use crate::disk::Input;
use crate::encoding;
use crate::entry::{Entry, Kind, Method, Separator};
use crate::error::{Cause, Damage, Error, Result, contain};
use crate::limits::{self, Limit};
use crate::progress::Control;
use crate::task::{Password, Task};

pub const MAGIC: &[u8] = b"Rar!\x1a\x07";
/// Entries above this size are streamed rather than decoded whole.
const BUFFERED: u64 = 32 << 20;

struct Rar {
    volumes: Vec<Archive>,
    entries: Arc<Vec<Entry>>,
    is_solid: bool,
}

fn options(password: Option<&[u8]>) -> ArchiveReadOptions<'_> {
    ArchiveReadOptions::with_optional_password(password)
        .with_max_header_count(limits::ENTRIES as u64)
        .with_max_reader_workspace_bytes(limits::DECODER_MEMORY)
        .with_rar50_buffered_decode_limit(BUFFERED)
}

fn translate(error: &rars::Error) -> Error {
    match error.kind() {
        ErrorKind::PasswordRequired => Cause::PasswordNeeded.into(),
        ErrorKind::BadPassword => Cause::WrongPassword.into(),
        ErrorKind::ChecksumMismatch => Damage::Checksum.into(),
        ErrorKind::ResourceLimit => Limit::DecoderMemory.into(),
        ErrorKind::Cancelled => Cause::Cancelled.into(),
        ErrorKind::UnsupportedFeature => Cause::Unsupported("a rare feature of rar".into()).into(),
        ErrorKind::Io => Error::read(io::Error::other(error.to_string())),
        _ if matches!(error, rars::Error::TooShort) => Damage::CutShort.into(),
        _ => Damage::Data.into(),
    }
}

/// Whether the main header says that this is one of several volumes.
pub fn is_volume(input: &Input, control: &Control) -> Result<bool> {
    let head = input.bytes(0, 64, control)?;
    Ok(match head.get(MAGIC.len()..).unwrap_or_default() {
        // rar 4: checksum, type, flags.
        [0, _, _, 0x73, flags, ..] => flags & 1 != 0,
        // rar 5: checksum, then numbers of variable length: size, type, flags, extra size, archive flags.
        [1, 0, _, _, _, _, numbers @ ..] => {
            let low_bytes: Vec<_> = numbers.split_inclusive(|byte| byte & 0x80 == 0).map(|number| number[0]).collect();
            match low_bytes[..] {
                [_, 1, flags, ref rest @ ..] => rest.get(usize::from(flags & 1)).is_some_and(|flags| flags & 1 != 0),
                // The headers are encrypted, so only the name can tell.
                _ => input
                    .files()
                    .any(|(path, _)| crate::disk::volumes::PartName::of(path).is_some_and(|part| part.is_marked())),
            }
        }
        _ => false,
    })
}

/// Each part of the input is one volume, unless it is merely a piece cut from a file.
pub fn open(input: &Input, open: &OpenOptions, control: &Control) -> Result<Opened> {
    let password = open.password.as_ref().map(|password| password.text().as_bytes());
    let mut ranges: Vec<_> = input.parts().collect();
    if ranges
        .get(1)
        .map(|second| input.bytes(second.start, MAGIC.len(), control))
        .transpose()?
        .is_none_or(|head| head != MAGIC)
    {
        ranges = std::iter::once(0..input.len()).collect();
    }
    // The readers outlive this job, so they get no share in its control.
    let read = |range| {
        rars::ArchiveReader::read_reader_with_options(input.reader(range, &Control::default()), options(password))
    };
    let volumes =
        ranges.into_iter().map(read).collect::<rars::Result<Vec<_>>>().map_err(|error| match translate(&error) {
            error if password.is_some() && matches!(error.cause, Cause::Damaged(_)) => Cause::WrongPassword.into(),
            error => error,
        })?;
    let members = rars::volume_members(&volumes).map_err(|error| translate(&error))?;
    if members.last().is_some_and(|last| last.meta.is_split_after) {
        return Err(Cause::MissingPart.into());
    }
    let is_solid = members.iter().any(ArchiveMember::is_solid);
    let mut entries: Vec<_> = members.iter().map(|member| to_entry(member, is_solid)).collect();
    let encoding = names::settle(&mut entries, open.encoding);
    let comment = volumes
        .first()
        .and_then(|first| first.comment(password).ok()?)
        .map(|text| encoding::decode_text(&text).replace('\0', ""));
    let entries = Arc::new(entries);
    let rar = Rar { volumes, entries: entries.clone(), is_solid };
    Ok(Opened { encoding, comment, ..Opened::new(Format::of(Family::Rar, None), rar, Some(entries)) })
}

fn to_entry(member: &ArchiveMember, is_solid: bool) -> Entry {
    let meta = &member.meta;
    let mut entry = Entry {
        kind: if meta.is_directory { Kind::Dir } else { Kind::File },
        size: Some(if meta.is_directory { 0 } else { meta.unpacked_size }),
        packed: (!is_solid).then_some(meta.packed_size),
        modified: meta.modification_time().map(Into::into),
        method: if meta.is_stored { Method::Stored } else { Method::Named(&"RAR") },
        encrypted: meta.is_encrypted && !meta.is_directory && !meta.is_redirection,
        ..Entry::default()
    };
    match meta.attr_source() {
        AttrSource::Unix => entry.set_unix_mode(meta.file_attr as u32),
        AttrSource::Dos if meta.file_attr & 1 != 0 && !meta.is_directory => entry.mode = Some(0o444),
        _ => {}
    }
    let separator = if matches!(member.detail, ArchiveMemberDetail::Rar50Plus { .. }) {
        Separator::Slash
    } else {
        Separator::SlashOrBackslash
    };
    match std::str::from_utf8(&meta.name) {
        Ok(name) if member.name_is_unicode() => names::set_path(&mut entry, name, separator),
        _ => names::set_raw(&mut entry, &meta.name, None, separator),
    }
    if let ArchiveMemberDetail::Rar50Plus { redirection: Some(link), .. } = &member.detail {
        entry.kind = match link.redirection_type {
            4 => Kind::HardLink,
            5 => Kind::Copy,
            _ => Kind::Symlink,
        };
        (entry.link, entry.size) = (Some(String::from_utf8_lossy(&link.target_name).into()), Some(0));
    }
    entry
}

/// The decoding thread's side. An entry is known to be sound when the next one begins.
struct Handover<'a> {
    entries: Sender<(usize, Pipe)>,
    current: RefCell<Option<Rc<Inlet>>>,
    control: &'a Control,
}

/// Without an inlet, the content is decoded only because later entries build on it.
struct Writer(Option<Rc<Inlet>>, Control);

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.checkpoint()?;
        self.0.as_ref().map(|inlet| inlet.write(bytes)).transpose()?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Handover<'_> {
    fn close(&self, ending: Result<()>) {
        if let Some(inlet) = self.current.take() {
            inlet.close(ending);
        }
    }

    fn begin(&self, wanted: Option<usize>) -> rars::Result<Box<dyn Write>> {
        self.close(Ok(()));
        if let Some(index) = wanted {
            let (inlet, content) = pipe();
            self.entries.send((index, content)).map_err(|_| rars::Error::Cancelled)?;
            self.current.replace(Some(Rc::new(inlet)));
        }
        Ok(Box::new(Writer(self.current.borrow().clone(), self.control.clone())))
    }
}

impl Rar {
    fn decode(&self, wanted: &[bool], key: Option<&Key>, handover: &Handover) -> rars::Result<()> {
        let options = options(key.map(|key| &key.0[..]));
        let Some(last) = wanted.iter().rposition(|wanted| *wanted) else { return Ok(()) };
        let [volume] = &self.volumes[..] else {
            // This call passes over links without a word.
            let mut order = (0..wanted.len()).filter(|index| self.entries[*index].link.is_none());
            return rars::extract_volumes_to_with_options(&self.volumes, options, |_| {
                match order.next().filter(|index| *index <= last) {
                    Some(index) => handover.begin(Some(index).filter(|_| wanted[index])),
                    None => handover.begin(None).and(Err(rars::Error::Cancelled)),
                }
            });
        };
        let mut order = 0..=last;
        let decide = |member: &ArchiveMember| {
            handover.close(Ok(()));
            Ok(match order.next() {
                None => ExtractionDecision::Stop,
                Some(index) if wanted[index] => ExtractionDecision::Extract(handover.begin(Some(index))?),
                Some(_) if self.is_solid && !member.meta.is_redirection => {
                    ExtractionDecision::Extract(handover.begin(None)?)
                }
                Some(_) => ExtractionDecision::Skip,
            })
        };
        let on_error = |_: &ArchiveMember, error: &rars::Error| {
            handover.close(Err(translate(error)));
            Ok(rars::ExtractionErrorAction::Continue)
        };
        volume.extract_with_control_and_errors(options, decide, on_error).map(drop)
    }
}

impl Container for Rar {
    fn read(&self, pass: &Pass) -> Result<()> {
        let mut waiting: Vec<_> =
            self.entries.iter().enumerate().map(|(index, entry)| (pass.wanted)(index, entry)).collect();
        for (index, entry) in
            self.entries.iter().enumerate().filter(|(_, entry)| entry.kind == Kind::Dir || entry.link.is_some())
        {
            if std::mem::take(&mut waiting[index]) {
                (pass.visit)(index, entry, &mut io::empty())?;
            }
        }
        let (wanted, control) = (waiting.clone(), &pass.task.control);
        let (entries, arriving) = bounded(8);
        let decoded = std::thread::scope(|scope| {
            let decoder = scope.spawn(|| {
                let handover = Handover { entries, current: RefCell::default(), control };
                let decoded = contain(|| self.decode(&wanted, pass.key, &handover).map_err(|error| translate(&error)));
                handover.close(decoded.clone());
                decoded
            });
            for (index, mut content) in arriving {
                waiting[index] = false;
                (pass.visit)(index, &self.entries[index], &mut content)?;
                // The decoder must get past whatever the visitor left.
                let _ = drain(&mut content);
            }
            Ok::<_, Error>(decoder.join().unwrap_or_else(|_| Err(Cause::Panic.into())))
        })?;
        control.checkpoint()?;
        let failure = decoded
            .err()
            .filter(|error| !matches!(error.cause, Cause::Damaged(_)))
            .unwrap_or_else(|| Damage::Earlier.into());
        let mut unreached = waiting.iter().enumerate().filter(|(_, waits)| **waits);
        unreached.try_for_each(|(index, _)| (pass.visit)(index, &self.entries[index], &mut Failing(failure.clone())))
    }

    /// rar 4 has no check for a password, so an entry is decoded to its checksum.
    fn unlock(&self, password: &Password, task: &Task) -> Result<Key> {
        let key = self.key(password);
        let mut encrypted =
            self.entries.iter().enumerate().filter(|(_, entry)| entry.encrypted && entry.size != Some(0));
        let in_order = self.is_solid || self.volumes.len() > 1;
        let probe = if in_order { encrypted.next() } else { encrypted.min_by_key(|(_, entry)| entry.size) }
            .map(|(index, _)| index);
        let has_check = self.volumes.first().is_some_and(|first| first.as_rar50().is_some());
        let visit = |_, _: &Entry, content: &mut dyn io::BufRead| {
            if has_check {
                content.fill_buf().map_err(Error::from).and(Err(Cause::Enough.into()))
            } else {
                drain(content).map(drop)
            }
        };
        match self
            .read(&Pass { task, threads: 1, key: Some(&key), wanted: &|index, _| Some(index) == probe, visit: &visit })
            .map_err(|error| error.cause)
        {
            Ok(()) | Err(Cause::Enough) => Ok(key),
            Err(Cause::Damaged(_)) if has_check => Ok(key),
            Err(Cause::Damaged(_)) => Err(Cause::WrongPassword.into()),
            Err(cause) => Err(cause.into()),
        }
    }
}
