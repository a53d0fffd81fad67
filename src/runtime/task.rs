//! What every operation is handed: its control, its threads, someone to ask and a log for its report.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use zeroize::Zeroizing;

use crate::model::entry::Time;
use crate::model::error::{Cause, Error, Result};
use crate::runtime::progress::{Control, lock};
use crate::words;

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

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let date = self.modified.and_then(Time::text);
        f.write_str(&self.size.map(words::size).into_iter().chain(date).collect::<Vec<_>>().join(" · "))
    }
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

/// Something worth knowing that does not make a job incomplete.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub file: Option<String>,
    pub text: String,
}

impl Note {
    pub fn new(text: impl fmt::Display) -> Self {
        Self { file: None, text: text.to_string() }
    }

    pub fn about(file: impl AsRef<Path>, text: impl fmt::Display) -> Self {
        Self { file: Some(words::path(file.as_ref())), text: text.to_string() }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{file}: {}", self.text),
            None => f.write_str(&self.text),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// Each of these makes the job partly done at best.
    pub problems: Vec<Error>,
    pub notes: Vec<Note>,
}

impl Findings {
    pub fn extend(&mut self, more: Self) {
        self.problems.extend(more.problems);
        self.notes.extend(more.notes);
    }
}

pub struct Task {
    pub control: Control,
    pub threads: usize,
    pub asker: Arc<dyn Asker>,
    findings: Mutex<Findings>,
}

pub fn all_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

impl Task {
    pub fn new(control: Control, threads: usize, asker: Arc<dyn Asker>) -> Self {
        Self { control, threads: threads.max(1), asker, findings: Mutex::default() }
    }

    /// A task for background work that nobody can be asked about.
    pub fn unattended(control: Control) -> Self {
        Self::new(control, all_cores(), Arc::new(Nobody))
    }

    /// The same job with an empty log, for a step whose findings are judged on their own.
    pub fn step(&self, threads: usize) -> Self {
        Self::new(self.control.clone(), threads, self.asker.clone())
    }

    /// Logs one file's failure so that the job can go on, or hands back one that ends the job.
    pub fn tolerate(&self, error: Error) -> Result<()> {
        // Decoders of other crates do not all pass a cancellation through as it is.
        if self.control.is_cancelled() {
            return Err(Cause::Cancelled.into());
        }
        if error.ends_job() {
            return Err(error);
        }
        self.problem(error);
        Ok(())
    }

    pub fn problem(&self, error: Error) {
        lock(&self.findings).problems.push(error);
    }

    pub fn note(&self, note: Note) {
        lock(&self.findings).notes.push(note);
    }

    pub fn absorb(&self, findings: Findings) {
        lock(&self.findings).extend(findings);
    }

    pub fn has_problems(&self) -> bool {
        !lock(&self.findings).problems.is_empty()
    }

    pub fn take_findings(&self) -> Findings {
        std::mem::take(&mut lock(&self.findings))
    }
}
