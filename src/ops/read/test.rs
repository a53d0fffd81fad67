//! Decodes every entry and compares it with its checksum, without writing anything.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::codec::drain;
use crate::model::encoding::Encoding;
use crate::model::entry::Kind;
use crate::model::error::{Cause, Damage, Result};
use crate::ops::{Origin, Outcome};
use crate::runtime::task::{Note, Task};

pub struct Request {
    pub origin: Origin,
    pub encoding: Option<Encoding>,
}

pub fn run(request: &Request, task: &Task) -> Result<Outcome> {
    let archive = request.origin.open(request.encoding, task)?;
    archive.report_findings(task);
    archive.unlock(&|_, _| true, task)?;
    task.control.begin(archive.work(&|_, _| true));
    let (files, size) = (AtomicU64::new(0), AtomicU64::new(0));
    let read = archive.read(task, task.threads, &|_, _| true, &|_, entry, content| match drain(content) {
        Ok(len) => {
            files.fetch_add(u64::from(entry.kind != Kind::Dir), Relaxed);
            size.fetch_add(len, Relaxed);
            Ok(())
        }
        Err(error) => task.tolerate(error.about(&*entry.path)),
    });
    match read {
        // The one checksum of a compressed tar has failed, so no file in it is known to be sound.
        Err(error) if matches!(error.cause, Cause::Damaged(Damage::Checksum | Damage::Data)) => return Err(error),
        Err(error) => task.tolerate(error.about(&archive.path))?,
        Ok(()) => {}
    }
    let (files, verified) = (files.into_inner(), archive.has_checksums());
    if !verified {
        task.note(Note::new("It has no checksums, so only its structure could be checked."));
    }
    Ok(Outcome {
        achieved: files > 0 || !task.has_problems(),
        files,
        size: size.into_inner(),
        packed: archive.input.len(),
        verified,
        ..Outcome::default()
    })
}
