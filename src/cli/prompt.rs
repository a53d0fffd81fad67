//! Passwords and questions on the command line.

use std::io::{BufRead, IsTerminal, Read};
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use indicatif::ProgressBar;
use zeroize::Zeroizing;

use super::Stop;
use crate::model::encoding;
use crate::model::error::Error;
use crate::model::refusal::Refusal;
use crate::runtime::progress::lock;
use crate::runtime::task::{Answer, Asker, Clash, Nobody, Password, Resolution};
use crate::text;
use crate::words;

/// Typed passwords that may be wrong before the job gives up.
const ATTEMPTS: usize = 3;

fn is_attended() -> bool {
    std::io::stdin().is_terminal() && std::io::stderr().is_terminal()
}

/// The first line, however the file was saved.
pub fn password_from(file: &Path) -> Result<Password, Stop> {
    let mut bytes = Zeroizing::new(Vec::with_capacity(4096));
    let read = if super::plan::is_dash(file) {
        std::io::stdin().lock().take(4096).read_until(b'\n', &mut bytes)
    } else {
        std::fs::File::open(file).and_then(|file| file.take(4096).read_to_end(&mut bytes))
    };
    read.map_err(|error| Error::read(error).about(file))?;
    let text = Zeroizing::new(encoding::decode_text(&bytes));
    match text.split(['\r', '\n', '\u{fffd}']).next() {
        Some(line) if !line.is_empty() => Ok(Password::new(line.into())),
        _ => Err(Error::from(Refusal::EmptyPasswordFile).about(file).into()),
    }
}

fn typed(prompt: &str) -> Option<Password> {
    rpassword::prompt_password(prompt).ok().map(Password::new).filter(|password| !password.text().is_empty())
}

pub fn new_password() -> Result<Password, Stop> {
    if !is_attended() {
        return Err(Stop::Usage("--encrypt needs a terminal; in a script, give the password in a file".into()));
    }
    let password = typed("Password: ").ok_or_else(|| Error::from(Refusal::NoPasswordTyped))?;
    if typed("Repeat it: ").as_ref() == Some(&password) {
        Ok(password)
    } else {
        Err(Error::from(Refusal::PasswordsDiffer).into())
    }
}

pub struct Terminal {
    /// From the file, or the last one typed, which is tried first on the next archive.
    pub known: Mutex<Option<Password>>,
    pub has_file: bool,
    pub bar: ProgressBar,
    /// Whether the last password given out was typed just then.
    pub was_typed: Mutex<bool>,
    /// A job that waits for an answer cannot notice that it is cancelled.
    pub is_asking: AtomicBool,
}

impl Terminal {
    fn ask<T>(&self, question: impl FnOnce() -> T) -> T {
        self.is_asking.store(true, Relaxed);
        let answer = self.bar.suspend(question);
        self.is_asking.store(false, Relaxed);
        answer
    }
}

impl Asker for Terminal {
    fn has_password(&self) -> bool {
        self.has_file
    }

    fn password(&self, archive: &Path, refused: usize) -> Option<Password> {
        let (mut known, mut was_typed) = (lock(&self.known), lock(&self.was_typed));
        if refused == 0 && known.is_some() {
            *was_typed = false;
            return known.clone();
        }
        if self.has_file || !is_attended() || refused >= ATTEMPTS {
            return None;
        }
        let lead = if refused > 0 && *was_typed { "Wrong password. " } else { "" };
        *was_typed = true;
        *known = self.bar.suspend(|| typed(&format!("{lead}Password for {}: ", words::file_name(archive))));
        known.clone()
    }

    fn clash(&self, clash: &Clash) -> Option<Answer> {
        if !is_attended() {
            return Nobody.clash(clash);
        }
        self.ask(|| {
            eprintln!(
                "{} already exists ({}). The new one: {}.",
                words::path(&clash.path),
                text::version(clash.existing),
                text::version(clash.incoming)
            );
            loop {
                eprint!("[k]eep both, [s]kip or [r]eplace? A capital answers for all: ");
                let line = std::io::stdin().lines().next()?.ok()?;
                let letter = line.trim().chars().next().unwrap_or(' ');
                let resolution = match letter.to_ascii_lowercase() {
                    'k' => Resolution::KeepBoth,
                    's' => Resolution::Skip,
                    'r' => Resolution::Replace,
                    _ => continue,
                };
                return Some(Answer { resolution, for_all: letter.is_ascii_uppercase() });
            }
        })
    }
}
