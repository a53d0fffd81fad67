//! Passwords and questions on the command line.

use std::io::{BufRead, IsTerminal, Read};
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use indicatif::ProgressBar;
use zeroize::Zeroizing;

use super::args::{Common, is_dash};
use super::ending::Stop;
use crate::model::encoding;
use crate::model::error::Error;
use crate::model::refusal::Refusal;
use crate::runtime::progress::lock;
use crate::runtime::task::{Answer, Asker, Clash, Nobody, Password, Resolution};
use crate::text::{self, say};

/// Typed passwords that may be wrong before the job gives up.
const ATTEMPTS: usize = 3;
/// How much of a password file is read. The buffer never grows, which would leave a copy that is not wiped.
const PASSWORD_FILE_BYTES: usize = 4096;

fn is_attended() -> bool {
    std::io::stdin().is_terminal() && std::io::stderr().is_terminal()
}

/// The first line, however the file was saved.
pub fn password_from(file: &Path) -> Result<Password, Stop> {
    let mut bytes = Zeroizing::new(Vec::with_capacity(PASSWORD_FILE_BYTES));
    let read = if is_dash(file) {
        std::io::stdin().lock().take(PASSWORD_FILE_BYTES as u64).read_until(b'\n', &mut bytes)
    } else {
        std::fs::File::open(file).and_then(|file| file.take(PASSWORD_FILE_BYTES as u64).read_to_end(&mut bytes))
    };
    read.map_err(|error| Error::read(error).about(file))?;
    let text = Zeroizing::new(encoding::decode_text(&bytes));
    match text.split(['\r', '\n', '\u{fffd}']).next() {
        Some(line) if !line.is_empty() => Ok(Password::new(line.into())),
        _ => Err(Error::from(Refusal::EmptyPasswordFile).about(file).into()),
    }
}

/// `None` if nothing was typed.
fn typed(question: &str) -> Option<Password> {
    let password = Password::new(rpassword::prompt_password(format!("{question} ")).ok()?);
    if password.text().is_empty() { None } else { Some(password) }
}

pub fn new_password() -> Result<Password, Stop> {
    if !is_attended() {
        return Err(Stop::Usage(say!("cli-no-terminal")));
    }
    let password = typed(&say!("cli-ask-password")).ok_or_else(|| Error::from(Refusal::NoPasswordTyped))?;
    if typed(&say!("cli-ask-repeat")).as_ref() == Some(&password) {
        Ok(password)
    } else {
        Err(Error::from(Refusal::PasswordsDiffer).into())
    }
}

pub struct Terminal {
    /// From the file, or the last one typed, which is tried first on the next archive.
    pub known: Mutex<Option<Password>>,
    has_file: bool,
    pub bar: ProgressBar,
    /// Whether the last password given out was typed just then.
    was_typed: Mutex<bool>,
    /// A job that waits for an answer cannot notice that it is cancelled.
    pub is_asking: AtomicBool,
}

impl Terminal {
    pub fn new(common: &Common, bar: ProgressBar) -> Self {
        Self {
            known: Mutex::default(),
            has_file: common.password_file.is_some(),
            bar,
            was_typed: Mutex::default(),
            is_asking: AtomicBool::new(false),
        }
    }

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
        let mut known = lock(&self.known);
        let mut was_typed = lock(&self.was_typed);
        if refused == 0 && known.is_some() {
            *was_typed = false;
            return known.clone();
        }
        if self.has_file || !is_attended() || refused >= ATTEMPTS {
            return None;
        }
        let archive = text::file_name(archive);
        let question = if refused > 0 && *was_typed {
            say!("cli-ask-password-again", archive = archive)
        } else {
            say!("cli-ask-password-for", archive = archive)
        };
        *was_typed = true;
        *known = self.bar.suspend(|| typed(&question));
        known.clone()
    }

    fn clash(&self, clash: &Clash) -> Option<Answer> {
        if !is_attended() {
            return Nobody.clash(clash);
        }
        self.ask(|| {
            let existing = text::version(clash.existing);
            let incoming = text::version(clash.incoming);
            eprintln!("{}", say!("cli-clash", path = clash.path, existing = existing, incoming = incoming));
            loop {
                eprint!("{} ", say!("cli-ask-resolution"));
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
