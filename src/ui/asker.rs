//! Carries a job's questions to the window, and waits for the answers on the job's thread.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crossbeam_channel::{RecvTimeoutError, Sender, bounded};

use crate::runtime::progress::{Control, lock};
use crate::runtime::task::{Answer, Asker, Clash, Password, Task, all_cores};

/// Dropping a question unanswered cancels its job.
pub struct Question {
    pub about: About,
    pub control: Control,
}

pub enum About {
    Password { archive: PathBuf, was_wrong: bool, reply: Sender<Password> },
    Clash { clash: Clash, reply: Sender<Answer> },
}

/// Shared by archives that came together, so that one password serves them all. It is wiped when
/// their last tab and job are gone.
#[derive(Clone)]
pub struct SharedAsker {
    questions: Sender<Question>,
    last: Arc<Mutex<Option<Password>>>,
    ctx: egui::Context,
}

impl SharedAsker {
    pub fn new(questions: &Sender<Question>, ctx: &egui::Context) -> Self {
        Self { questions: questions.clone(), last: Arc::default(), ctx: ctx.clone() }
    }

    pub fn task(&self, control: &Control) -> Task {
        Task::new(
            control.clone(),
            all_cores(),
            Arc::new(WindowAsker { asker: self.clone(), control: control.clone(), was_typed: Mutex::default() }),
        )
    }
}

struct WindowAsker {
    asker: SharedAsker,
    control: Control,
    was_typed: Mutex<bool>,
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
        if refused == 0
            && let Some(known) = lock(&self.asker.last).clone()
        {
            *lock(&self.was_typed) = false;
            return Some(known);
        }
        // A password that was only tried because it suited another archive is not the user's mistake.
        let last_was_typed = std::mem::replace(&mut *lock(&self.was_typed), true);
        let was_wrong = last_was_typed && refused > 0;
        let password = self.ask(|reply| About::Password { archive: archive.into(), was_wrong, reply })?;
        *lock(&self.asker.last) = Some(password.clone());
        Some(password)
    }

    fn clash(&self, clash: &Clash) -> Option<Answer> {
        self.ask(|reply| About::Clash { clash: clash.clone(), reply })
    }
}
