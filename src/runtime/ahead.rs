//! Work that a reader has begun ahead of its place, on whichever cores are free.
//!
//! The whole program shares one set of helper threads, so reading many streams at once makes no more of them. A reader
//! that would have to wait does its own work instead, so it gets on even if no helper ever comes.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender, bounded, unbounded};

use crate::model::error::{Cause, Result, catch_panic};
use crate::runtime::progress::lock;

/// More threads than this would only wait for the one that takes their results, and hold memory.
const MOST_THREADS: usize = 16;
/// A helper that has had nothing to do for this long ends.
const PATIENCE: Duration = Duration::from_secs(1);

/// Whoever takes it out does it.
type Work = Arc<Mutex<Option<Box<dyn FnOnce() + Send>>>>;

static OFFERED: LazyLock<(Sender<Work>, Receiver<Work>)> = LazyLock::new(unbounded);
static HELPERS: AtomicUsize = AtomicUsize::new(0);
/// The number of [`Ahead`]s that have work begun.
static READERS: AtomicUsize = AtomicUsize::new(0);

/// Says whether it was still to do.
fn run(work: &Work) -> bool {
    let waiting = lock(work).take();
    waiting.map(|waiting| waiting()).is_some()
}

fn add_helper(most: usize) {
    let help = || {
        while let Ok(work) = OFFERED.1.recv_timeout(PATIENCE) {
            run(&work);
        }
        HELPERS.fetch_sub(1, Relaxed);
    };
    if HELPERS.fetch_add(1, Relaxed) >= most || std::thread::Builder::new().spawn(help).is_err() {
        HELPERS.fetch_sub(1, Relaxed);
    }
}

struct Begun<T> {
    place: u64,
    work: Work,
    result: Receiver<Result<T>>,
}

/// Results come out in the order that their work was begun.
pub struct Ahead<T> {
    threads: usize,
    begun: VecDeque<Begun<T>>,
}

impl<T> Ahead<T> {
    /// The reader's own thread is one of `threads`.
    pub fn new(threads: usize) -> Self {
        Self { threads: threads.clamp(1, MOST_THREADS), begun: VecDeque::new() }
    }

    pub fn len(&self) -> usize {
        self.begun.len()
    }

    /// Three for each thread keep them busy. Readers share these, so that memory does not multiply either.
    pub fn has_room(&self) -> bool {
        self.len() < (3 * self.threads).div_ceil(READERS.load(Relaxed).max(1))
    }

    /// `place` says where in the stream the work lies. The work must be short, as nothing can cancel it.
    pub fn begin(&mut self, place: u64, work: impl FnOnce() -> Result<T> + Send + 'static)
    where
        T: Send + 'static,
    {
        let (send, result) = bounded(1);
        let work: Work = Arc::new(Mutex::new(Some(Box::new(move || drop(send.send(catch_panic(work)))))));
        if self.begun.is_empty() {
            READERS.fetch_add(1, Relaxed);
        } else if self.threads > 1 {
            let _ = OFFERED.0.send(work.clone());
            add_helper(self.threads - 1);
        }
        self.begun.push_back(Begun { place, work, result });
    }

    fn pop(&mut self) -> Option<Begun<T>> {
        let first = self.begun.pop_front()?;
        if self.begun.is_empty() {
            READERS.fetch_sub(1, Relaxed);
        }
        Some(first)
    }

    /// Gives up the work that lies before `place`.
    pub fn forget_before(&mut self, place: u64) {
        while let Some(first) = self.begun.front().filter(|first| first.place < place) {
            lock(&first.work).take();
            self.pop();
        }
    }

    pub fn forget_all(&mut self) {
        self.forget_before(u64::MAX);
    }

    /// The next result, if its work lies at `place`.
    pub fn take(&mut self, place: u64) -> Option<Result<T>> {
        let first = self.begun.front().filter(|first| first.place == place)?;
        while first.result.is_empty() && self.begun.iter().any(|begun| run(&begun.work)) {}
        Some(self.pop()?.result.recv().unwrap_or_else(|_| Err(Cause::Panic.into())))
    }
}

impl<T> Drop for Ahead<T> {
    fn drop(&mut self) {
        self.forget_all();
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn many_readers_get_their_results_in_order_from_few_helpers() {
        let read = || {
            let reader = std::thread::current().id();
            let mut ahead = Ahead::new(MOST_THREADS);
            for place in 0..20 {
                ahead.begin(place, move || {
                    std::thread::sleep(Duration::from_micros(200));
                    Ok((place, std::thread::current().id()))
                });
            }
            ahead.forget_before(3);
            assert!(ahead.take(2).is_none());
            let (places, threads): (Vec<_>, Vec<_>) = (3..20).map(|place| ahead.take(place).unwrap().unwrap()).unzip();
            assert!(places.into_iter().eq(3..20));
            threads.into_iter().filter(move |thread| *thread != reader)
        };
        let readers: Vec<_> = (0..12).map(|_| std::thread::spawn(read)).collect();
        let helpers: HashSet<_> = readers.into_iter().flat_map(|reader| reader.join().unwrap()).collect();
        assert!(helpers.len() < MOST_THREADS);
    }

    #[test]
    fn a_panic_is_the_result_of_its_work() {
        let mut ahead = Ahead::<()>::new(2);
        ahead.begin(0, || Ok(()));
        ahead.begin(1, || std::panic::resume_unwind(Box::new("decoder fault")));
        assert_eq!([ahead.take(0), ahead.take(1)], [Some(Ok(())), Some(Err(Cause::Panic.into()))]);
    }
}
