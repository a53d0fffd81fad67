//! Work that the window starts and never waits for.

use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, TryRecvError, unbounded};

use crate::runtime::progress::Control;

/// Whether a job is running, in which case estimates wait for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cores {
    Free,
    Busy,
}

/// A thread that sends results. Dropping this cancels it.
pub struct Background<T> {
    pub control: Control,
    results: Receiver<T>,
    is_done: bool,
}

/// The thread's end.
pub struct Outbox<T> {
    pub control: Control,
    results: Sender<T>,
    ctx: egui::Context,
}

impl<T> Outbox<T> {
    pub fn send(&self, result: T) {
        let _ = self.results.send(result);
        self.ctx.request_repaint();
    }
}

impl<T: Send + 'static> Background<T> {
    pub fn stream(ctx: &egui::Context, work: impl FnOnce(&Outbox<T>) + Send + 'static) -> Self {
        let (sender, results) = unbounded();
        let control = Control::default();
        let ctx = ctx.clone();
        let outbox = Outbox { control: control.clone(), results: sender, ctx: ctx.clone() };
        std::thread::spawn(move || {
            let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(move || work(&outbox)));
            ctx.request_repaint();
        });
        Self { control, results, is_done: false }
    }

    pub fn once(ctx: &egui::Context, work: impl FnOnce(&Control) -> T + Send + 'static) -> Self {
        Self::stream(ctx, |outbox| outbox.send(work(&outbox.control)))
    }

    /// What has arrived since the last call.
    pub fn take(&mut self) -> Vec<T> {
        let mut arrived = Vec::new();
        loop {
            match self.results.try_recv() {
                Ok(result) => arrived.push(result),
                Err(error) => {
                    self.is_done = error == TryRecvError::Disconnected;
                    return arrived;
                }
            }
        }
    }

    /// Whether the thread has ended and all its results have been taken.
    pub fn is_done(&self) -> bool {
        self.is_done
    }
}

impl<T> Drop for Background<T> {
    fn drop(&mut self) {
        self.control.cancel();
    }
}

/// Takes what has arrived, and empties the slot once the thread has ended.
pub fn poll<T: Send + 'static>(slot: &mut Option<Background<T>>) -> Vec<T> {
    let Some(background) = slot else { return Vec::new() };
    let arrived = background.take();
    if background.is_done() {
        *slot = None;
    }
    arrived
}

/// Frees something large, or closes its files, on another thread.
pub fn discard(value: impl Send + 'static) {
    std::thread::spawn(move || drop(value));
}

/// A thread that looks at the disk again and again, and wakes the window only when it has news. Dropping this ends it.
pub struct Watch<T> {
    news: Receiver<T>,
    _alive: Sender<()>,
}

impl<T: Send + 'static> Watch<T> {
    pub fn start(ctx: &egui::Context, pause: Duration, mut look: impl FnMut() -> Option<T> + Send + 'static) -> Self {
        /// A slow look is followed by a pause this many times as long, so that watching costs next to nothing.
        const REST: u32 = 30;
        let (alive, ended) = unbounded();
        let (sender, news) = unbounded();
        let ctx = ctx.clone();
        std::thread::spawn(move || {
            let mut next_pause = pause;
            while ended.recv_timeout(next_pause) == Err(RecvTimeoutError::Timeout) {
                let started = Instant::now();
                if let Some(found) = look()
                    && sender.send(found).is_ok()
                {
                    ctx.request_repaint();
                }
                next_pause = pause.max(started.elapsed() * REST);
            }
        });
        Self { news, _alive: alive }
    }

    /// The latest news since the last call.
    pub fn take(&self) -> Option<T> {
        self.news.try_iter().last()
    }
}
