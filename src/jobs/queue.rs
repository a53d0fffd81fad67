//! Runs jobs one after another, each on its own thread with all cores. A paused job lets the next one start.

use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use super::{Job, Report, Verb};
use crate::model::subject::Subject;
use crate::runtime::progress::{Control, lock};
use crate::runtime::task::Task;

#[derive(Clone)]
pub enum State {
    Waiting,
    Running,
    Finished(Arc<Report>),
}

/// A job's place in the queue.
pub struct Ticket {
    pub verb: Verb,
    pub subject: Subject,
    pub control: Control,
    work: Mutex<Option<(Job, Task)>>,
    state: Mutex<State>,
    finished: Condvar,
}

impl Ticket {
    pub fn state(&self) -> State {
        lock(&self.state).clone()
    }

    /// The report, if the job ends within `patience`.
    pub fn wait(&self, patience: Duration) -> Option<Arc<Report>> {
        drop(
            self.finished.wait_timeout_while(lock(&self.state), patience, |state| !matches!(state, State::Finished(_))),
        );
        if let State::Finished(report) = self.state() { Some(report) } else { None }
    }
}

/// Clones share the same queue.
#[derive(Clone)]
pub struct Queue {
    unfinished: Arc<Mutex<Vec<Arc<Ticket>>>>,
    /// Called from any thread when a job starts or ends.
    on_change: Arc<dyn Fn() + Send + Sync>,
}

impl Queue {
    pub fn new(on_change: impl Fn() + Send + Sync + 'static) -> Self {
        Self { unfinished: Arc::default(), on_change: Arc::new(on_change) }
    }

    pub fn submit(&self, job: Job, task: Task) -> Arc<Ticket> {
        let verb = job.verb();
        let subject = job.subject();
        let control = task.control.clone();
        let ticket = Arc::new(Ticket {
            verb,
            subject,
            control,
            work: Mutex::new(Some((job, task))),
            state: Mutex::new(State::Waiting),
            finished: Condvar::new(),
        });
        lock(&self.unfinished).push(ticket.clone());
        self.advance();
        ticket
    }

    /// Whether a job is using the cores.
    pub fn is_busy(&self) -> bool {
        lock(&self.unfinished).iter().any(|ticket| !ticket.control.is_paused())
    }

    /// Starts whatever may start. Call it after pausing or cancelling a job.
    pub fn advance(&self) {
        let unfinished = lock(&self.unfinished);
        let mut is_busy =
            unfinished.iter().any(|ticket| matches!(ticket.state(), State::Running) && !ticket.control.is_paused());
        for ticket in unfinished.iter() {
            // A cancelled job need not wait its turn: it stops at its first step.
            let is_cancelled = ticket.control.is_cancelled();
            if let Some((job, task)) = lock(&ticket.work).take_if(|_| is_cancelled || !is_busy) {
                is_busy |= !is_cancelled;
                *lock(&ticket.state) = State::Running;
                let queue = self.clone();
                let ticket = ticket.clone();
                std::thread::spawn(move || {
                    let report = job.run(&task);
                    // Their files are closed before anyone learns that the job has ended.
                    drop((job, task));
                    queue.finish(&ticket, report);
                });
            }
        }
        (self.on_change)();
    }

    fn finish(&self, ticket: &Arc<Ticket>, report: Report) {
        lock(&self.unfinished).retain(|other| !Arc::ptr_eq(other, ticket));
        *lock(&ticket.state) = State::Finished(Arc::new(report));
        ticket.finished.notify_all();
        self.advance();
    }
}
