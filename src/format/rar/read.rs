//! Decodes a rar's entries.
//!
//! `rars` pushes content into a writer, where the rest of the program pulls from a reader. So it
//! runs on a thread of its own and hands each entry over through a pipe.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use crossbeam_channel::{Sender, bounded};
use rars::{ArchiveMember, ExtractionDecision};

use super::{Rar, options, translate};
use crate::codec::drain;
use crate::codec::pipe::{Inlet, Pipe, pipe};
use crate::format::{Container, Failing, Key, Pass};
use crate::model::coverage::{Coverage, Integrity};
use crate::model::entry::{Entry, Kind};
use crate::model::error::{Cause, Damage, Error, Result, contain};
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

impl Rar {
    fn read_entries(&self, pass: &Pass) -> Result<()> {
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
}

impl Container for Rar {
    fn read(&self, pass: &Pass) -> Result<Coverage> {
        self.read_entries(pass)?;
        Ok(Coverage::new(Integrity::Checked))
    }

    /// rar 4 has no check for a password, so an entry is decoded to its checksum.
    fn unlock(&self, password: &Password, _: &dyn Fn(usize, &Entry) -> bool, task: &Task) -> Result<Key> {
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
            .read_entries(&Pass {
                task,
                threads: 1,
                key: Some(&key),
                wanted: &|index, _| Some(index) == probe,
                visit: &visit,
            })
            .map_err(|error| error.cause)
        {
            Ok(()) | Err(Cause::Enough) => Ok(key),
            Err(Cause::Damaged(_)) if has_check => Ok(key),
            Err(Cause::Damaged(_)) => Err(Cause::WrongPassword.into()),
            Err(cause) => Err(cause.into()),
        }
    }
}
