//! Shares the small files of a stream among the cores.
//!
//! One thread walks through a tar, and making a file takes the system longer than it takes to decode one. So that thread
//! only copies small files into batches, and a pool takes them from there. Large files go straight to the disk.

use std::io::{BufRead, Read};
use std::ops::Range;
use std::sync::Mutex;

use crate::format::{Failing, Visit};
use crate::model::entry::{Entry, Kind, Method};
use crate::model::error::Result;
use crate::runtime::parallel::{self, Buffers, Shape, Submit};
use crate::runtime::progress::lock;

/// For a larger file, the copy into a batch costs more than the making of the file.
const SMALL: u64 = 128 << 10;
/// A batch goes to the pool when it has this many bytes or files. Smaller ones wake the threads too often.
const BATCH_BYTES: usize = 256 << 10;
const BATCH_FILES: usize = 64;
/// More would only wait for the thread that fills the batches.
const MOST_THREADS: usize = 8;

struct File {
    index: usize,
    entry: Entry,
    place: Range<usize>,
}

#[derive(Default)]
struct Batch {
    bytes: Vec<u8>,
    files: Vec<File>,
}

/// Runs `read`, whose entries reach `visit` in no fixed order. The inner result is that of the reading: what came before
/// a failure there is still visited. The outer error is that of a visit on another thread, and stops the reading.
pub fn share_out(threads: usize, visit: &Visit, read: impl FnOnce(&Visit) -> Result<()> + Send) -> Result<Result<()>> {
    if threads == 1 {
        return Ok(read(visit));
    }
    let threads = threads.min(MOST_THREADS);
    let buffers = Buffers::default();
    let mut reading = Ok(());
    let produce = |submit: &Submit<Batch, ()>| {
        let batch = Mutex::new(Batch::default());
        reading = read(&|index, entry, content| {
            if !is_small(entry) {
                return visit(index, entry, content);
            }
            let mut batch = lock(&batch);
            let start = batch.bytes.len();
            if let Err(error) = append(content, &mut batch.bytes) {
                let sound_part = batch.bytes.split_off(start);
                return visit(index, entry, &mut sound_part.chain(Failing(error)));
            }
            let place = start..batch.bytes.len();
            batch.files.push(File { index, entry: entry.clone(), place });
            if batch.bytes.len() < BATCH_BYTES && batch.files.len() < BATCH_FILES {
                return Ok(());
            }
            submit.send(std::mem::replace(&mut batch, Batch { bytes: buffers.take(0), files: Vec::new() }))
        });
        submit.send(std::mem::take(&mut lock(&batch)))
    };
    let visit_all = |batch: Batch| {
        for file in batch.files {
            visit(file.index, &file.entry, &mut &batch.bytes[file.place])?;
        }
        buffers.give(batch.bytes);
        Ok(())
    };
    parallel::pipeline(Shape { threads, depth: 4 * threads }, produce, || visit_all, |()| Ok(()))?;
    Ok(reading)
}

/// Unlike `read_to_end`, it does not first fill the spare room with zeros.
fn append(content: &mut dyn BufRead, bytes: &mut Vec<u8>) -> Result<()> {
    loop {
        let next = content.fill_buf()?;
        let len = next.len();
        if len == 0 {
            return Ok(());
        }
        bytes.extend_from_slice(next);
        content.consume(len);
    }
}

fn is_small(entry: &Entry) -> bool {
    // The holes of a sparse file are found in the slices that its reader gives.
    entry.kind == Kind::File && entry.method != Method::Sparse && entry.size.is_some_and(|size| size <= SMALL)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::model::error::{Cause, Damage};
    use crate::testing::noise;

    fn file_of(content: &[u8]) -> Entry {
        Entry { size: Some(content.len() as u64), ..Entry::default() }
    }

    #[test]
    fn all_that_came_before_a_cut_is_visited_and_the_cut_file_ends_in_its_error() {
        let lens = (0..300).map(|number| if number % 50 == 7 { SMALL as usize + 1 } else { number * 37 });
        let files: Vec<_> = lens.zip(1..).map(|(len, seed)| noise(seed, len)).collect();
        let seen = Mutex::new(BTreeMap::new());
        let visit = |index, _: &Entry, content: &mut dyn BufRead| {
            let mut bytes = Vec::new();
            let ending = append(content, &mut bytes);
            assert!(lock(&seen).insert(index, (bytes, ending)).is_none());
            Ok(())
        };
        let reading = share_out(3, &visit, |visit| {
            for (index, content) in files.iter().enumerate() {
                visit(index, &file_of(content), &mut &content[..])?;
            }
            visit(files.len(), &file_of(b"whole"), &mut b"who".chain(Failing(Damage::CutShort.into())))?;
            Err(Damage::CutShort.into())
        });
        assert_eq!(reading, Ok(Err(Damage::CutShort.into())));
        let cut = (b"who".to_vec(), Err(Damage::CutShort.into()));
        let expected = files.into_iter().map(|content| (content, Ok(()))).chain([cut]);
        assert!(std::mem::take(&mut *lock(&seen)).into_iter().eq(expected.enumerate()));
    }

    #[test]
    fn a_failure_on_another_thread_stops_the_reading_and_is_the_result() {
        let full = Cause::NoSpace { needed: 1, free: 0 };
        let visit =
            |index, _: &Entry, _: &mut dyn BufRead| if index == 100 { Err(full.clone().into()) } else { Ok(()) };
        let mut read = 0;
        let result = share_out(2, &visit, |visit| {
            (0..100_000).inspect(|_| read += 1).try_for_each(|index| visit(index, &file_of(b"x"), &mut &b"x"[..]))
        });
        assert_eq!(result, Err(full.into()));
        assert!(read < 2000, "{read}");
    }
}
