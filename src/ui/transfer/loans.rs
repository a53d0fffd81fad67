//! Entries that are open in other programs. What is saved there must not vanish with the private folder.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::disk::{IfNameTaken, Output, Stamp, platform};
use crate::model::error::{Error, Result};
use crate::ops::edit::Change;
use crate::runtime::progress::Control;
use crate::ui::background::Watch;
use crate::ui::command::ArchiveId;

/// A file counts as saved once it has looked the same twice, this far apart.
const PAUSE: Duration = Duration::from_millis(250);

#[derive(Clone)]
pub struct Lent {
    pub tab: ArchiveId,
    pub archive: PathBuf,
    /// Its path in the archive as that is saved.
    pub path: String,
    pub file: PathBuf,
    /// As it was extracted.
    pub stamp: Stamp,
}

struct Loan {
    lent: Lent,
    saves: Watch<()>,
    /// It has changes that no archive has taken.
    is_stranded: bool,
}

#[derive(Default)]
pub struct Loans(Vec<Loan>);

impl Loans {
    pub fn add(&mut self, ctx: &egui::Context, lent: Lent) {
        let file = lent.file.clone();
        let mut reported = lent.stamp;
        let mut last_seen = Some(lent.stamp);
        let saves = Watch::start(ctx, PAUSE, move || {
            let now = Stamp::at(&file);
            let before = std::mem::replace(&mut last_seen, now);
            reported = now.filter(|stamp| now == before && *stamp != reported)?;
            Some(())
        });
        self.0.push(Loan { lent, saves, is_stranded: false });
    }

    /// The files that have been saved since the last call.
    pub fn take_changed(&self) -> Vec<Lent> {
        self.0.iter().filter(|loan| loan.saves.take().is_some()).map(|loan| loan.lent.clone()).collect()
    }

    pub fn set_stranded(&mut self, file: &Path, is_stranded: bool) {
        for loan in self.0.iter_mut().filter(|loan| loan.lent.file == file) {
            loan.is_stranded = is_stranded;
        }
    }

    pub fn first_stranded(&self) -> Option<&Lent> {
        self.0.iter().find(|loan| loan.is_stranded).map(|loan| &loan.lent)
    }

    /// Follows the entries of a tab whose changes have been saved.
    pub fn follow(&mut self, tab: ArchiveId, changes: &[Change]) {
        for loan in self.0.iter_mut().filter(|loan| loan.lent.tab == tab) {
            loan.lent.path = Change::path_after(changes, &loan.lent.path);
        }
    }
}

/// Copies a lent file to `to`, or to a numbered name if that is taken. Returns where it went.
pub fn rescue(file: &Path, to: &Path, control: &Control) -> Result<PathBuf> {
    let unreadable = |error| Error::read(error).about(file);
    let mut source = platform::open_to_read(file).map_err(unreadable)?;
    let mut output = Output::create(to, IfNameTaken::Number, None, control)?;
    let mut buffer = vec![0; 256 << 10];
    while let read @ 1.. = source.read(&mut buffer).map_err(unreadable)? {
        output.append(&buffer[..read])?;
    }
    Ok(output.commit()?.files.pop().unwrap_or_else(|| to.into()))
}
