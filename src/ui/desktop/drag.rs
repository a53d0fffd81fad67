//! One drag out of the window, as the window and the system's side both see it.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use crate::jobs::{State, Status, Ticket};
use crate::runtime::progress::{Control, lock};

pub enum Payload {
    Files(Vec<PathBuf>),
    /// The job that extracts the files.
    Job(Arc<Ticket>),
}

pub enum Readiness {
    Pending,
    /// Every file is complete.
    Ready(Vec<PathBuf>),
    /// The job fell short or the drag was called off, and the receiver must get nothing.
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The button is down, and the files are not ready.
    Waiting,
    /// The button is down.
    Held,
    /// The button is down over a window that would take the files.
    #[cfg_attr(any(windows, target_os = "macos"), expect(dead_code, reason = "the system shows this itself"))]
    OverReceiver,
    Released,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Delivered,
    /// Nobody wanted the files.
    Abandoned,
    /// They were let go before they were ready, and could not be delivered afterwards.
    TooEarly,
    /// The system has no way to drag out of this window.
    Unsupported,
}

pub struct Drag {
    payload: Payload,
    /// Cancelling it calls the drag off.
    control: Control,
    stage: Mutex<Stage>,
}

impl Drag {
    pub fn new(payload: Payload, control: Control) -> Self {
        Self { payload, control, stage: Mutex::new(Stage::Held) }
    }

    pub fn ticket(&self) -> Option<&Arc<Ticket>> {
        match &self.payload {
            Payload::Files(_) => None,
            Payload::Job(ticket) => Some(ticket),
        }
    }

    pub fn readiness(&self) -> Readiness {
        match &self.payload {
            _ if self.control.is_cancelled() => Readiness::Never,
            Payload::Files(paths) => Readiness::Ready(paths.clone()),
            Payload::Job(ticket) => match ticket.state() {
                State::Waiting | State::Running => Readiness::Pending,
                State::Finished(report) if report.status == Status::Done && !report.outcome.outputs.is_empty() => {
                    Readiness::Ready(report.outcome.outputs.clone())
                }
                State::Finished(_) => Readiness::Never,
            },
        }
    }

    pub fn is_called_off(&self) -> bool {
        self.control.is_cancelled()
    }

    pub fn stage(&self) -> Stage {
        *lock(&self.stage)
    }

    pub fn set_stage(&self, stage: Stage) {
        *lock(&self.stage) = stage;
    }
}
