//! What a running job shares with whoever watches it: progress, pause and cancel.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use crate::model::error::{Cause, Result};

/// Locks a mutex even if a panic poisoned it: the panic has already failed its own job.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    #[default]
    Preparing,
    Working,
    /// Checking, syncing and naming the result.
    Finishing,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub phase: Phase,
    pub done: u64,
    /// Zero while unknown.
    pub total: u64,
    /// Bytes of the new archive so far. Zero for a job that writes none.
    pub packed: u64,
}

/// A handle on one job. Clones share the same state.
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<State>);

#[derive(Debug, Default)]
struct State {
    cancelled: AtomicBool,
    paused: AtomicBool,
    phase: Mutex<Phase>,
    resumed: Condvar,
    done: AtomicU64,
    total: AtomicU64,
    packed: AtomicU64,
    current_file: Mutex<String>,
    #[cfg(test)]
    fault: fault::Plan,
}

impl Control {
    pub fn cancel(&self) {
        self.signal(&self.0.cancelled, true);
    }

    pub fn set_paused(&self, paused: bool) {
        self.signal(&self.0.paused, paused);
    }

    fn signal(&self, flag: &AtomicBool, value: bool) {
        let _held = lock(&self.0.phase);
        flag.store(value, Relaxed);
        self.0.resumed.notify_all();
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    pub fn is_paused(&self) -> bool {
        self.0.paused.load(Relaxed)
    }

    /// Waits while the job is paused, and fails once it is cancelled.
    pub fn checkpoint(&self) -> Result<()> {
        if self.is_paused() {
            drop(self.0.resumed.wait_while(lock(&self.0.phase), |_| self.is_paused() && !self.is_cancelled()));
        }
        if self.is_cancelled() { Err(Cause::Cancelled.into()) } else { Ok(()) }
    }

    /// Runs one disk operation after a checkpoint. `disk` sends its operations through here,
    /// which lets the fault sweep fail each of them in turn.
    pub fn io<T>(&self, operation: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        #[cfg(test)]
        self.0.fault.strike(self)?;
        self.checkpoint()?;
        operation()
    }

    pub fn begin(&self, total: u64) {
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
        self.set_phase(Phase::Working);
    }

    pub fn set_phase(&self, phase: Phase) {
        *lock(&self.0.phase) = phase;
    }

    pub fn advance(&self, bytes: u64) {
        self.0.done.fetch_add(bytes, Relaxed);
    }

    /// Goes back to an earlier count, when work is begun again.
    pub fn rewind(&self, done: u64) {
        self.0.done.store(done, Relaxed);
    }

    pub fn progress(&self) -> Progress {
        let done = self.0.done.load(Relaxed);
        let total = self.0.total.load(Relaxed);
        let done = if total > 0 { done.min(total) } else { done };
        Progress { phase: *lock(&self.0.phase), done, total, packed: self.0.packed.load(Relaxed) }
    }

    /// For an archive, made from `done` bytes, that is dropped for another try.
    pub fn take_back(&self, done: u64, packed: u64) {
        for (count, less) in [(&self.0.done, done), (&self.0.packed, packed)] {
            let _ = count.fetch_update(Relaxed, Relaxed, |count| Some(count.saturating_sub(less)));
        }
    }

    pub fn add_packed(&self, bytes: u64) {
        self.0.packed.fetch_add(bytes, Relaxed);
    }

    /// Never waits: when two threads begin a file at once, either name will do.
    pub fn set_current_file(&self, path: &str) {
        if let Ok(mut current) = self.0.current_file.try_lock() {
            path.clone_into(&mut current);
        }
    }

    /// The path, in the archive, of the file that was begun last. It may be hostile, and is empty before the first.
    pub fn current_file(&self) -> String {
        lock(&self.0.current_file).clone()
    }
}

#[cfg(test)]
pub mod fault {
    use super::*;

    #[derive(Clone, Copy, Debug)]
    pub enum Fault {
        Fail(io::ErrorKind),
        Cancel,
        Panic,
    }

    #[derive(Debug, Default)]
    pub struct Plan {
        at: Option<(u64, Fault)>,
        operations: AtomicU64,
        brake: Brake,
    }

    thread_local! {
    static BRAKE_FOR_NEW_CONTROLS: std::cell::RefCell<Option<Arc<AtomicBool>>> = const { std::cell::RefCell::new(None) };
    }

    /// Holds work at each disk operation until a test lets that one through, or the work is cancelled.
    #[derive(Debug)]
    pub struct Brake(Option<Arc<AtomicBool>>);

    impl Default for Brake {
        fn default() -> Self {
            Self(BRAKE_FOR_NEW_CONTROLS.with_borrow(Clone::clone))
        }
    }

    impl Brake {
        /// It holds every control that this thread makes during `start`.
        #[cfg(feature = "gui")]
        pub fn on_work_of(start: impl FnOnce(&Self)) -> Self {
            let brake = Self(Some(Arc::default()));
            BRAKE_FOR_NEW_CONTROLS.set(brake.0.clone());
            start(&brake);
            BRAKE_FOR_NEW_CONTROLS.set(None);
            brake
        }

        /// Calls do not add up while no operation is waiting.
        #[cfg(feature = "gui")]
        pub fn let_one_through(&self) {
            if let Some(may_pass) = &self.0 {
                may_pass.store(true, Relaxed);
            }
        }

        fn wait(&self, control: &Control) {
            let Some(may_pass) = &self.0 else { return };
            while !control.is_cancelled() && !may_pass.swap(false, Relaxed) {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
        }
    }

    impl Plan {
        pub(super) fn strike(&self, control: &Control) -> io::Result<()> {
            self.brake.wait(control);
            let number = self.operations.fetch_add(1, Relaxed);
            match self.at.filter(|(at, _)| *at == number) {
                Some((_, Fault::Fail(kind))) => return Err(kind.into()),
                Some((_, Fault::Cancel)) => control.cancel(),
                Some((_, Fault::Panic)) => std::panic::resume_unwind(Box::new("planned fault")),
                None => {}
            }
            Ok(())
        }
    }

    impl Control {
        /// A control whose disk operation number `at` meets `fault`.
        pub fn with_fault(at: u64, fault: Fault) -> Self {
            Self(Arc::new(State { fault: Plan { at: Some((at, fault)), ..Plan::default() }, ..State::default() }))
        }

        pub fn operations(&self) -> u64 {
            self.0.fault.operations.load(Relaxed)
        }
    }
}
