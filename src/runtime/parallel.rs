//! The two shapes of parallel work: an ordered pipeline, and a pool over a list.
//!
//! In the pipeline one thread produces chunks of work, a pool of threads codes them, and the calling
//! thread consumes the results in their original order. For each chunk the producer first queues
//! an empty slot for the consumer. That queue is bounded, which fixes both the order and the number
//! of chunks in memory. When any side stops, its channels close and the others follow.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;

use crossbeam_channel::{Receiver, Sender, bounded, unbounded};

use crate::model::error::{Cause, Error, Result, catch_panic};
use crate::runtime::progress::lock;

#[derive(Clone, Copy)]
pub struct Shape {
    pub threads: usize,
    /// Chunks that may wait for the consumer. More evens out slow chunks and costs memory.
    pub depth: usize,
}

/// The producer's end of [`pipeline`].
pub struct Submit<T, U> {
    slots: Sender<Receiver<Result<U>>>,
    work: Sender<(T, Sender<Result<U>>)>,
}

impl<T, U> Submit<T, U> {
    /// Waits for room. Fails when the consumer has stopped, whose error is then the pipeline's.
    pub fn send(&self, chunk: T) -> Result<()> {
        let (result, slot) = bounded(1);
        self.slots.send(slot).map_err(|_| Cause::Cancelled)?;
        Ok(self.work.send((chunk, result)).map_err(|_| Cause::Cancelled)?)
    }
}

pub fn pipeline<T: Send, U: Send, W: FnMut(T) -> Result<U>>(
    shape: Shape,
    produce: impl FnOnce(&Submit<T, U>) -> Result<()> + Send,
    new_worker: impl Fn() -> W + Sync,
    mut consume: impl FnMut(U) -> Result<()>,
) -> Result<()> {
    let (slots, ordered) = bounded(shape.depth);
    let (work, waiting) = unbounded::<(T, Sender<Result<U>>)>();
    let stopped = AtomicBool::new(false);
    thread::scope(|scope| {
        let producer = scope.spawn(move || catch_panic(|| produce(&Submit { slots, work })));
        for _ in 0..shape.threads {
            scope.spawn(|| {
                let mut worker = None;
                for (chunk, result) in waiting.iter().filter(|_| !stopped.load(Relaxed)) {
                    let _ = result.send(catch_panic(|| worker.get_or_insert_with(&new_worker)(chunk)));
                }
            });
        }
        let consumed = catch_panic(|| {
            ordered
                .into_iter()
                .try_for_each(|slot: Receiver<Result<U>>| consume(slot.recv().map_err(|_| Cause::Panic)??))
        });
        stopped.store(true, Relaxed);
        consumed.and(producer.join().unwrap_or_else(|_| Err(Cause::Panic.into())))
    })
}

/// Hands each item to one of `threads` workers, and stops at the first error.
pub fn for_each<T: Sync, W: FnMut(&T) -> Result<()>>(
    threads: usize,
    items: &[T],
    new_worker: impl Fn() -> W + Sync,
) -> Result<()> {
    let next = AtomicUsize::new(0);
    let failure = Mutex::new(None::<Error>);
    let run = || {
        let outcome = catch_panic(|| {
            let mut worker = new_worker();
            while let Some(item) = items.get(next.fetch_add(1, Relaxed)) {
                worker(item)?;
            }
            Ok(())
        });
        if let Err(error) = outcome {
            next.store(items.len(), Relaxed);
            lock(&failure).get_or_insert(error);
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads.min(items.len()) {
            scope.spawn(run);
        }
        run();
    });
    lock(&failure).take().map_or(Ok(()), Err)
}

/// Like [`for_each`], keeping each item's result in the items' order.
pub fn map<T: Sync, U: Send, W: FnMut(&T) -> Result<U>>(
    threads: usize,
    items: &[T],
    new_worker: impl Fn() -> W + Sync,
) -> Result<Vec<U>> {
    let slots: Vec<_> = items.iter().map(|item| (item, Mutex::new(None))).collect();
    for_each(threads, &slots, || {
        let mut worker = new_worker();
        move |(item, slot): &(&T, Mutex<Option<U>>)| worker(item).map(|result| *lock(slot) = Some(result))
    })?;
    Ok(slots.iter().filter_map(|(_, slot)| lock(slot).take()).collect())
}

/// Large buffers that go round between the stages of a pipeline instead of being allocated anew.
#[derive(Default)]
pub struct Buffers(Mutex<Vec<Vec<u8>>>);

impl Buffers {
    /// A buffer of `len` bytes with unspecified content.
    pub fn take(&self, len: usize) -> Vec<u8> {
        match lock(&self.0).pop() {
            Some(mut buffer) if buffer.capacity() >= len => {
                buffer.resize(len, 0);
                buffer
            }
            _ => vec![0; len],
        }
    }

    pub fn give(&self, buffer: Vec<u8>) {
        if buffer.capacity() > 0 {
            lock(&self.0).push(buffer);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(fail_at: u32, seen: &mut Vec<u32>) -> Result<()> {
        let worker = || {
            |n: u32| {
                if n == fail_at {
                    std::panic::resume_unwind(Box::new("decoder fault"));
                }
                thread::sleep(std::time::Duration::from_micros(u64::from(n % 7) * 50));
                Ok(n)
            }
        };
        pipeline(
            Shape { threads: 4, depth: 6 },
            |submit| (0..200).try_for_each(|n| submit.send(n)),
            worker,
            |n| {
                seen.push(n);
                Ok(())
            },
        )
    }

    #[test]
    fn results_arrive_in_order() {
        let mut seen = Vec::new();
        run(u32::MAX, &mut seen).unwrap();
        assert_eq!(seen, (0..200).collect::<Vec<_>>());
    }

    #[test]
    fn a_worker_panic_is_the_error_of_the_pipeline() {
        let mut seen = Vec::new();
        assert_eq!(run(50, &mut seen).unwrap_err().cause, Cause::Panic);
        assert_eq!(seen.len(), 50);
    }
}
