//! Decodes a rar's entries.
//!
//! `rars` pushes content into a writer, where the rest of the program pulls from a reader. So it
//! runs on a thread of its own and hands each entry over through a pipe.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use crossbeam_channel::{Sender, bounded};
use rars::{Archive, ArchiveMember, ArchiveReadOptions, ErrorKind, ExtractionDecision};

use super::describe::Fragment;
use super::{Rar, is_damage, options, translate};
use crate::codec::drain;
use crate::codec::pipe::{Inlet, Pipe, pipe};
use crate::format::reader::{Failing, Reader};
use crate::format::{Key, ReadRequest};
use crate::model::coverage::{Coverage, Integrity};
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Damage, Error, Result, catch_panic};
use crate::model::unreadable::Feature;
use crate::runtime::progress::Control;
use crate::runtime::task::{Password, Task};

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

/// A volume with none of its blocks.
fn emptied(volume: &Archive) -> Archive {
    let mut volume = volume.clone();
    match &mut volume {
        Archive::Rar50Plus(volume) => volume.blocks = Vec::new(),
        Archive::Rar15To40(volume) => volume.blocks = Vec::new(),
        _ => {}
    }
    volume
}

impl Rar {
    fn decode(&self, wanted: &[bool], key: Option<&Key>, handover: &Handover) -> rars::Result<()> {
        let options = options(key.map(|key| &key.0[..]));
        let Some(last) = wanted.iter().rposition(|wanted| *wanted) else { return Ok(()) };
        match &self.volumes[..] {
            [volume] => self.decode_volume(volume, &wanted[..=last], options, handover),
            _ if self.is_solid => self.decode_solid_set(&wanted[..=last], options, handover),
            _ => self.decode_set(wanted, options, handover),
        }
    }

    fn decode_solid_set(&self, wanted: &[bool], options: ArchiveReadOptions, handover: &Handover) -> rars::Result<()> {
        // This call passes over links without a word.
        let mut order = (0..wanted.len()).filter(|index| !self.members[*index].is_redirection);
        rars::extract_volumes_to_with_options(&self.volumes, options, |_| match order.next() {
            Some(index) => handover.begin(wanted[index].then_some(index)),
            None => handover.begin(None).and(Err(rars::Error::Cancelled)),
        })
    }

    /// In a set, `rars` can neither pass over an entry nor go on after a failure. So it is shown one entry at a time.
    fn decode_set(&self, wanted: &[bool], options: ArchiveReadOptions, handover: &Handover) -> rars::Result<()> {
        let empty: Vec<_> = self.volumes.iter().map(emptied).collect();
        let with_only = |&Fragment { volume, block }: &Fragment| {
            let mut part = empty[volume].clone();
            match (&mut part, &self.volumes[volume]) {
                (Archive::Rar50Plus(part), Archive::Rar50Plus(whole)) => part.blocks.push(whole.blocks[block].clone()),
                (Archive::Rar15To40(part), Archive::Rar15To40(whole)) => part.blocks.push(whole.blocks[block].clone()),
                _ => {}
            }
            part
        };
        for index in (0..wanted.len()).filter(|index| wanted[*index]) {
            let parts: Vec<_> = self.members[index].fragments.iter().map(with_only).collect();
            let mut writer = Some(handover.begin(Some(index))?);
            match rars::extract_volumes_to_with_options(&parts, options, |_| {
                writer.take().ok_or(rars::Error::DuplicateEntry)
            }) {
                Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
                decoded => handover.close(decoded.map_err(|error| translate(&error))),
            }
        }
        Ok(())
    }

    fn decode_volume(
        &self,
        volume: &Archive,
        wanted: &[bool],
        options: ArchiveReadOptions,
        handover: &Handover,
    ) -> rars::Result<()> {
        let mut order = 0..wanted.len();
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

    /// Says whether all the wanted entries have checksums.
    pub(super) fn read_entries(&self, request: &ReadRequest) -> Result<Integrity> {
        let mut waiting = vec![false; self.entries.len()];
        let mut integrity = Integrity::Checked;
        for (index, (entry, member)) in self.entries.iter().zip(&self.members).enumerate() {
            if !(request.wanted)(index, entry) {
                continue;
            }
            integrity = integrity.and(member.integrity);
            if entry.kind == Kind::Dir || entry.link.is_some() {
                (request.visit)(index, entry, &mut io::empty())?;
            } else if member.is_redirection {
                (request.visit)(index, entry, &mut Failing(Feature::UnknownLink.into()))?;
            } else {
                waiting[index] = true;
            }
        }
        let wanted = waiting.clone();
        let control = &request.task.control;
        let (entries, arriving) = bounded(8);
        let decoded = std::thread::scope(|scope| {
            let decoder = scope.spawn(|| {
                let handover = Handover { entries, current: RefCell::default(), control };
                let decoded =
                    catch_panic(|| self.decode(&wanted, request.key, &handover).map_err(|error| translate(&error)));
                handover.close(decoded.clone());
                decoded
            });
            for (index, mut content) in arriving {
                waiting[index] = false;
                (request.visit)(index, &self.entries[index], &mut content)?;
                // The decoder must get past whatever the visitor left.
                let _ = drain(&mut content);
            }
            Ok::<_, Error>(decoder.join().unwrap_or_else(|_| Err(Cause::Panic.into())))
        })?;
        control.checkpoint()?;
        let failure = decoded.err().filter(|error| !is_damage(error)).unwrap_or_else(|| Damage::Earlier.into());
        for index in (0..waiting.len()).filter(|index| waiting[*index]) {
            (request.visit)(index, &self.entries[index], &mut Failing(failure.clone()))?;
        }
        Ok(integrity)
    }
}

impl Reader for Rar {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        self.read_entries(request).map(Coverage::new)
    }

    fn unlock(&self, password: &Password, wanted: &dyn Fn(usize, &Entry) -> bool, task: &Task) -> Result<Key> {
        let key = self.key(password);
        self.check_key(&key, wanted, task).map(|()| key)
    }
}
