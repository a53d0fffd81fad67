//! Carries a job's questions to the window, and waits for the answers on the job's thread.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crossbeam_channel::{RecvTimeoutError, Sender, bounded};

use crate::runtime::progress::{Control, lock};
use crate::runtime::task::{Answer, Asker, Clash, Password, Task, all_cores};
use crate::ui::keyring::{Keyring, NoKeyring};

/// Dropping a question unanswered cancels its job.
pub struct Question {
    pub about: About,
    pub control: Control,
}

pub enum About {
    Password {
        archive: PathBuf,
        was_wrong: bool,
        remembering: Remembering,
        reply: Sender<Typed>,
    },
    Clash {
        clash: Clash,
        reply: Sender<Answer>,
    },
    /// The keyring did not take this archive's password.
    NotRemembered {
        archive: PathBuf,
    },
}

/// How the offer to remember a password starts out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remembering {
    NoKeyring,
    Unticked,
    /// As the user left it, before mistyping the password.
    Ticked,
}

pub struct Typed {
    pub password: Password,
    pub is_to_be_remembered: bool,
}

/// Shared by archives that came together, so that one password serves them all. It is wiped when
/// their last tab and job are gone.
#[derive(Clone)]
pub struct SharedAsker {
    questions: Sender<Question>,
    last: Arc<Mutex<Option<Password>>>,
    keyring: Keyring,
    ctx: egui::Context,
}

impl SharedAsker {
    pub fn new(questions: &Sender<Question>, keyring: &Keyring, ctx: &egui::Context) -> Self {
        Self { questions: questions.clone(), last: Arc::default(), keyring: keyring.clone(), ctx: ctx.clone() }
    }

    pub fn task(&self, control: &Control) -> Task {
        let asker = WindowAsker { asker: self.clone(), control: control.clone(), attempt: Mutex::default() };
        Task::new(control.clone(), all_cores(), Arc::new(asker))
    }
}

/// The search for one archive's password.
#[derive(Default)]
struct Attempt {
    /// What is left of the keyring's, the next one last. `None` until it has been asked.
    remembered: Option<Result<Vec<Password>, NoKeyring>>,
    /// What was given last, if the user typed it.
    typed: Option<Typed>,
}

struct WindowAsker {
    asker: SharedAsker,
    control: Control,
    attempt: Mutex<Attempt>,
}

impl WindowAsker {
    fn ask<T>(&self, about: impl FnOnce(Sender<T>) -> About) -> Option<T> {
        let (reply, answer) = bounded(1);
        self.asker.questions.send(Question { about: about(reply), control: self.control.clone() }).ok()?;
        self.asker.ctx.request_repaint();
        loop {
            match answer.recv_timeout(Duration::from_millis(100)) {
                Ok(answer) => return Some(answer),
                Err(RecvTimeoutError::Timeout) if !self.control.is_cancelled() => {}
                Err(_) => {
                    self.control.cancel();
                    return None;
                }
            }
        }
    }
}

impl Asker for WindowAsker {
    fn password(&self, archive: &Path, refused: usize) -> Option<Password> {
        let mut attempt = lock(&self.attempt);
        if refused == 0 {
            *attempt = Attempt::default();
            if let Some(known) = lock(&self.asker.last).clone() {
                return Some(known);
            }
        }
        let remembered = attempt.remembered.get_or_insert_with(|| {
            self.asker.keyring.passwords(&name_of(archive)).map(|passwords| passwords.into_iter().rev().collect())
        });
        if let Some(password) = remembered.as_mut().ok().and_then(Vec::pop) {
            return Some(password);
        }
        let has_keyring = remembered.is_ok();
        // A password that was only tried because it suited another archive is not the user's mistake.
        let mistyped = attempt.typed.take();
        let was_wrong = mistyped.is_some();
        let remembering = match mistyped {
            _ if !has_keyring => Remembering::NoKeyring,
            Some(typed) if typed.is_to_be_remembered => Remembering::Ticked,
            _ => Remembering::Unticked,
        };
        let typed = self.ask(|reply| About::Password { archive: archive.into(), was_wrong, remembering, reply })?;
        let password = attempt.typed.insert(typed).password.clone();
        *lock(&self.asker.last) = Some(password.clone());
        Some(password)
    }

    fn accept_password(&self, archive: &Path) {
        if let Some(Typed { password, is_to_be_remembered: true }) = lock(&self.attempt).typed.take()
            && self.asker.keyring.remember(&name_of(archive), &password).is_err()
        {
            let about = About::NotRemembered { archive: archive.into() };
            let _ = self.asker.questions.send(Question { about, control: Control::default() });
            self.asker.ctx.request_repaint();
        }
    }

    fn clash(&self, clash: &Clash) -> Option<Answer> {
        self.ask(|reply| About::Clash { clash: clash.clone(), reply })
    }
}

fn name_of(archive: &Path) -> String {
    archive.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
