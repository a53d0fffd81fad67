//! Carries a byte stream from one thread to another, so that decoding and writing overlap.

use std::io::{self, BufRead, Read};

use crossbeam_channel::{Receiver, Sender, bounded, unbounded};

use super::lookahead::read_buffered;
use crate::model::error::{Cause, Error, Result, catch_panic};

/// Large enough that handing over costs little, small enough to stay in the processor's cache.
const BLOCK: usize = 512 << 10;
const BLOCKS_AHEAD: usize = 4;

/// The reading end. An empty block ends the stream; an error is repeated from then on.
pub struct Pipe {
    blocks: Receiver<Result<Vec<u8>>>,
    used: Sender<Vec<u8>>,
    block: Vec<u8>,
    start: usize,
    ending: Option<Result<()>>,
}

pub struct Inlet {
    blocks: Sender<Result<Vec<u8>>>,
    used: Receiver<Vec<u8>>,
}

pub fn pipe() -> (Inlet, Pipe) {
    let (send, blocks) = bounded(BLOCKS_AHEAD);
    let (used, reuse) = unbounded();
    (Inlet { blocks: send, used: reuse }, Pipe { blocks, used, block: Vec::new(), start: 0, ending: None })
}

impl Inlet {
    fn send(&self, block: Vec<u8>) -> Result<()> {
        if block.is_empty() { Ok(()) } else { Ok(self.blocks.send(Ok(block)).map_err(|_| Cause::Cancelled)?) }
    }

    /// Fails if the reader has gone.
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        for slice in bytes.chunks(BLOCK) {
            let mut block = self.used.try_recv().unwrap_or_default();
            block.clear();
            block.extend_from_slice(slice);
            self.send(block)?;
        }
        Ok(())
    }

    pub fn close(&self, ending: Result<()>) {
        let _ = self.blocks.send(ending.map(|()| Vec::new()));
    }

    fn pump(&self, source: &mut impl Read) -> Result<()> {
        loop {
            let mut block = self.used.try_recv().unwrap_or_default();
            block.resize(BLOCK, 0);
            let mut filled = 0;
            let mut last = Ok(1);
            while filled < BLOCK && matches!(last, Ok(1..)) {
                last = source.read(&mut block[filled..]);
                filled += last.as_ref().unwrap_or(&0);
            }
            block.truncate(filled);
            self.send(block)?;
            if last? == 0 {
                return Ok(());
            }
        }
    }
}

/// Reads `source` on another thread while `consume` works on what has come.
pub fn read_ahead<T>(mut source: impl Read + Send, consume: impl FnOnce(&mut Pipe) -> T) -> T {
    let (inlet, pipe) = pipe();
    std::thread::scope(|scope| {
        scope.spawn(move || inlet.close(catch_panic(|| inlet.pump(&mut source))));
        consume(&mut { pipe })
    })
}

impl BufRead for Pipe {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.start == self.block.len() && self.ending.is_none() {
            match self.blocks.recv().unwrap_or_else(|_| Err(Error::from(Cause::Panic))) {
                Ok(block) if !block.is_empty() => {
                    let _ = self.used.send(std::mem::replace(&mut self.block, block));
                    self.start = 0;
                }
                ending => self.ending = Some(ending.map(drop)),
            }
        }
        self.ending.clone().transpose()?;
        Ok(&self.block[self.start..])
    }

    fn consume(&mut self, len: usize) {
        self.start += len;
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_buffered(self, buffer)
    }
}
