//! Writes an entry's content to a temporary file.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek};
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;

use super::Destination;
use crate::disk::platform;
use crate::disk::temp::{Claim, Scratch, Temp};
use crate::model::entry::{Entry, Method, Time};
use crate::model::error::{Cause, Error, Result};
use crate::model::host;
use crate::model::system::System;

/// Where sizes are not known beforehand, free space is looked at after this many bytes.
const WATCH_EVERY: u64 = 16 << 20;

/// Content that has no name yet.
pub struct Received {
    pub(super) temp: Temp,
    pub len: u64,
    /// Why the content is not whole.
    pub damage: Option<Error>,
    is_synced: bool,
}

impl Destination<'_> {
    /// Keeps what can be read of `content`. Fails only if the disk does, or the job is cancelled.
    pub fn receive(&self, entry: &Entry, content: &mut dyn BufRead) -> Result<Received> {
        self.write(&self.scratch, entry, content).map_err(|error| Error::write(error).about(self.shown(entry)))
    }

    /// Prepares received content for a long wait.
    pub fn hold(&self, entry: &Entry, received: &mut Received) -> Result<()> {
        self.task
            .control
            .io(|| self.scratch.park(&mut received.temp))
            .map_err(|error| Error::write(error).about(self.shown(entry)))
    }

    fn shown(&self, entry: &Entry) -> PathBuf {
        self.scratch.dir.path.join(crate::model::entry::clean_path(&entry.path))
    }

    fn write(&self, scratch: &Scratch, entry: &Entry, content: &mut dyn BufRead) -> io::Result<Received> {
        let control = &self.task.control;
        // It may have to be read again before it is named.
        let mode = entry.mode.map_or(0o666 & self.usual_mask, |mode| mode | 0o400);
        // Only a writable file takes the mark of a download, and Windows knows no mode at the start.
        let is_locked_last =
            mode & 0o200 == 0 && (host::HAS_READ_ONLY_ATTRIBUTE || self.settings.download_mark.is_some());
        let temp = scratch.file(if is_locked_last { mode | 0o200 } else { mode })?;
        let file = temp.file()?;
        let sparse = entry.method == Method::Sparse;
        let mut len = 0;
        let damage = loop {
            let bytes = match content.fill_buf() {
                Ok([]) => break None,
                Ok(bytes) => bytes,
                Err(error) => break Some(Error::from(error)),
            };
            if !(sparse && bytes.iter().fold(0, |all, byte| all | byte) == 0) {
                control.io(|| platform::write_all_at(&file, bytes, len))?;
                self.watch_space(bytes.len() as u64)?;
            }
            let taken = bytes.len();
            content.consume(taken);
            len += taken as u64;
            control.checkpoint()?;
        };
        let mut is_synced = false;
        control.io(|| {
            if sparse {
                file.set_len(len)?;
            }
            // Disks that hold no marks, dates or modes refuse them, and the content matters more.
            if let Some((mark, path)) = self.settings.download_mark.as_ref().zip(temp.path()) {
                let _ = platform::set_download_mark(&file, &path, mark);
            }
            if let Some(time) = entry.modified.and_then(Time::to_system) {
                let _ = file.set_modified(time);
            }
            // Windows syncs only through a handle that may write, which a read-only file will not give again.
            if (self.settings.durable && !platform::SYNCS_WHOLE_DISK)
                || (host::HAS_READ_ONLY_ATTRIBUTE && is_locked_last)
            {
                platform::sync_file(&file)?;
                is_synced = true;
            }
            if is_locked_last {
                let mut permissions = file.metadata()?.permissions();
                permissions.set_readonly(true);
                let _ = file.set_permissions(permissions);
            }
            Ok(())
        })?;
        drop(file);
        Ok(Received { temp, len, damage, is_synced })
    }

    fn watch_space(&self, bytes: u64) -> Result<()> {
        let Some(reserve) = self.reserve else { return Ok(()) };
        let before = self.unannounced.fetch_add(bytes, Relaxed);
        let due = before / WATCH_EVERY != (before + bytes) / WATCH_EVERY;
        match due.then(|| platform::free_space(&self.scratch.dir)).flatten() {
            Some(free) if free < reserve => {
                Err(Error::from(Cause::Write(System::NearlyFull { free })).about(&self.scratch.dir.path))
            }
            _ => Ok(()),
        }
    }

    /// The last steps before content is named. `mask` is that of its folder.
    pub(super) fn seal(&self, received: &mut Received, entry: &Entry, mask: u16, claim: Claim) -> io::Result<()> {
        // Or a power cut could leave neither the old content nor the new.
        if claim != Claim::New && !received.is_synced {
            platform::sync_file(&*received.temp.file()?)?;
            received.is_synced = true;
        }
        let mask = mask & entry.mode.filter(|mode| mode & 0o400 == 0).unwrap_or(0o777);
        if mask != 0o777 {
            let _ = received.temp.file().and_then(|file| platform::narrow_file(&file, mask));
        }
        Ok(())
    }

    /// For where a link will not do: another disk mounted below the destination, one without links, or a folder
    /// that gives its new files a group or an access list of its own.
    pub(super) fn copy_to(
        &self,
        mut file: &File,
        entry: &Entry,
        folder: &str,
        name: &str,
        claim: Claim,
    ) -> io::Result<()> {
        let (dir, rules) = self.folder_with_rules(folder)?;
        if claim == Claim::New && dir.handle.symlink_metadata(name).is_ok() {
            return Err(io::ErrorKind::AlreadyExists.into());
        }
        file.rewind()?;
        let scratch = Scratch::new(dir.clone(), &self.task.control);
        let mut copy = self.write(&scratch, entry, &mut BufReader::with_capacity(256 << 10, file))?;
        if let Some(error) = copy.damage {
            return Err(error.into());
        }
        // The sync at the end covers only the destination's own disk.
        if self.settings.durable && !copy.is_synced {
            platform::sync_file(&*copy.temp.file()?)?;
        }
        self.seal(&mut copy, entry, rules.mask, claim)?;
        copy.temp.name(&dir, name.as_ref(), claim)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;
    use crate::runtime::task::Task;

    #[test]
    fn a_read_only_file_from_a_downloaded_archive_ends_up_read_only() {
        let folder = tempfile::tempdir().unwrap();
        let task = Task::unattended(Default::default());
        let settings = super::super::Settings { download_mark: Some(b"mark".into()), ..Default::default() };
        let destination = Destination::open(folder.path(), settings, &task).unwrap();
        for (mode, is_read_only) in [(0o555, true), (0o755, false)] {
            let received =
                destination.receive(&Entry { mode: Some(mode), ..Entry::default() }, &mut &b"x"[..]).unwrap();
            assert_eq!(received.temp.file().unwrap().metadata().unwrap().permissions().readonly(), is_read_only);
        }
    }

    #[test]
    fn content_of_unknown_size_stops_when_the_disk_is_nearly_full() {
        let folder = tempfile::tempdir().unwrap();
        let task = Task::unattended(Default::default());
        let mut destination = Destination::open(folder.path(), Default::default(), &task).unwrap();
        let mut receive = |reserve| {
            destination.reserve = Some(reserve);
            let mut content = BufReader::with_capacity(1 << 20, io::repeat(1).take(WATCH_EVERY + 1));
            destination.receive(&Entry::default(), &mut content).map(|received| received.len)
        };
        assert_eq!(receive(0), Ok(WATCH_EVERY + 1));
        assert!(
            receive(u64::MAX)
                .is_err_and(|error| error.ends_job() && matches!(error.cause, Cause::Write(System::NearlyFull { .. })))
        );
    }
}
