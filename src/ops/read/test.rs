//! Decodes every entry and compares it with its checksum, without writing anything.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::codec::drain;
use crate::model::coverage::Integrity;
use crate::model::encoding::Encoding;
use crate::model::entry::Kind;
use crate::model::error::{Cause, Damage, Result};
use crate::model::note::Note;
use crate::model::remark::Remark;
use crate::ops::{Origin, Outcome};
use crate::runtime::task::Task;

pub struct Request {
    pub origin: Origin,
    pub encoding: Option<Encoding>,
}

pub fn run(request: &Request, task: &Task) -> Result<Outcome> {
    let archive = request.origin.open(request.encoding, task)?;
    archive.report_findings(task);
    archive.unlock(&|_, _| true, task)?;
    task.control.begin(archive.work(&|_, _| true));
    let files = AtomicU64::new(0);
    let size = AtomicU64::new(0);
    let index = archive.opened.index.as_deref().map_or(&[][..], Vec::as_slice);
    let ledger = task.account.ledger(index.len());
    let wanted = |index: usize, _: &_| {
        ledger.grow_to(index + 1);
        true
    };
    let read = archive.read(task, task.threads, &wanted, &|index, entry, content| {
        match drain(content) {
            Ok(len) => {
                files.fetch_add(u64::from(entry.kind != Kind::Dir), Relaxed);
                size.fetch_add(len, Relaxed);
                ledger.done(index);
            }
            Err(error) => ledger.failed(index, task.survivable(error.about(&*entry.path))?),
        }
        Ok(())
    });
    match read {
        // The one checksum of a compressed tar has failed, so no file in it is known to be sound.
        Err(error) if matches!(error.cause, Cause::Damaged(Damage::Checksum | Damage::Data)) => return Err(error),
        Err(error) => ledger.abandon(task.survivable(error.about(&archive.path))?),
        Ok(integrity) => {
            ledger.close(|number| index.get(number).map_or(&*archive.path, |entry| Path::new(&*entry.path)));
            task.account.add_integrity(integrity);
            if integrity == Integrity::Unchecked && !task.has_problems() {
                task.note(Note::new(Remark::NoChecksums));
            }
        }
    }
    Ok(Outcome {
        files: files.into_inner(),
        size: size.into_inner(),
        packed: archive.input.len(),
        ..Outcome::default()
    })
}
