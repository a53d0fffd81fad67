//! What every operation is handed: its control, its threads, someone to ask and its account.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use zeroize::Zeroizing;

use crate::model::entry::Time;
use crate::model::error::{Cause, Error, Result};
use crate::model::note::{Findings, Note};
use crate::runtime::account::Account;
use crate::runtime::progress::Control;

/// A password, wiped from memory when dropped.
#[derive(Clone, PartialEq, Eq)]
pub struct Password(Zeroizing<String>);

impl Password {
    pub fn new(text: String) -> Self {
        Self(Zeroizing::new(text))
    }

    pub fn text(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for Password {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Password")
    }
}

/// What to do about a file that is already there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    KeepBoth,
    Skip,
    Replace,
}

#[derive(Clone, Copy, Debug)]
pub struct Answer {
    pub resolution: Resolution,
    pub for_all: bool,
}

/// One side of a [`Clash`].
#[derive(Clone, Copy, Debug)]
pub struct Version {
    pub size: Option<u64>,
    pub modified: Option<Time>,
}

#[derive(Clone, Debug)]
pub struct Clash {
    pub path: PathBuf,
    pub existing: Version,
    pub incoming: Version,
}

/// The person behind a job. Calls come from worker threads and may block.
pub trait Asker: Send + Sync {
    /// `refused` counts the passwords that were wrong for this archive. `None` gives up.
    fn password(&self, archive: &Path, refused: usize) -> Option<Password>;
    /// The password that was given last has opened the archive.
    fn accept_password(&self, _archive: &Path) {}
    /// Whether a password was given beforehand, and so may have been meant to protect the result.
    fn has_password(&self) -> bool {
        false
    }
    /// `None` cancels the job.
    fn clash(&self, clash: &Clash) -> Option<Answer>;
}

/// Knows no password and keeps both files.
pub struct Nobody;

impl Asker for Nobody {
    fn password(&self, _: &Path, _: usize) -> Option<Password> {
        None
    }

    fn clash(&self, _: &Clash) -> Option<Answer> {
        Some(Answer { resolution: Resolution::KeepBoth, for_all: true })
    }
}

pub struct Task {
    pub control: Control,
    pub threads: usize,
    pub asker: Arc<dyn Asker>,
    pub account: Account,
}

pub fn all_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

impl Task {
    pub fn new(control: Control, threads: usize, asker: Arc<dyn Asker>) -> Self {
        Self { control, threads: threads.max(1), asker, account: Account::default() }
    }

    /// A task for background work that nobody can be asked about.
    pub fn unattended(control: Control) -> Self {
        Self::new(control, all_cores(), Arc::new(Nobody))
    }

    /// The same job with an empty account, for a step whose findings are judged on their own.
    pub fn step(&self, threads: usize) -> Self {
        Self::new(self.control.clone(), threads, self.asker.clone())
    }

    /// One file's failure, after which the job can go on. One that ends the job comes back as an error.
    pub fn survivable(&self, error: Error) -> Result<Error> {
        // Decoders of other crates do not all pass a cancellation through as it is.
        if self.control.is_cancelled() {
            return Err(Cause::Cancelled.into());
        }
        if error.ends_job() { Err(error) } else { Ok(error) }
    }

    /// Logs a failure that is [`Self::survivable`].
    pub fn tolerate(&self, error: Error) -> Result<()> {
        self.survivable(error).map(|error| self.problem(error))
    }

    pub fn problem(&self, error: Error) {
        self.absorb(Findings { problems: vec![error], notes: Vec::new() });
    }

    pub fn note(&self, note: Note) {
        self.absorb(Findings { problems: Vec::new(), notes: vec![note] });
    }

    pub fn absorb(&self, findings: Findings) {
        self.account.add_findings(findings);
    }

    pub fn has_problems(&self) -> bool {
        self.account.has_problems()
    }

    pub fn take_findings(&self) -> Findings {
        self.account.take_findings()
    }
}
