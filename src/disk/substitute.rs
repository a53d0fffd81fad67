//! Content that goes into an archive in place of a file's own.

use std::fmt;
use std::fs::File;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use twox_hash::XxHash32;

use super::input::Bytes;
use super::{Input, platform};
use crate::model::error::{Error, Result};
use crate::runtime::progress::Control;

#[derive(Clone)]
pub enum Substitute {
    Made(Input),
    /// Only its length is known. To an estimate it looks like data that is compressed already.
    Expected(Input),
}

impl Substitute {
    /// Those with different numbers have nothing in common.
    pub fn expected(len: u64, number: u32) -> Self {
        Self::Expected(Input::from_bytes(Arc::new(Noise(number)), len))
    }

    pub fn len(&self) -> u64 {
        self.input().len()
    }

    pub(super) fn input(&self) -> &Input {
        let (Self::Made(input) | Self::Expected(input)) = self;
        input
    }
}

impl fmt::Debug for Substitute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Substitute").field(&self.len()).finish()
    }
}

struct Noise(u32);

impl Bytes for Noise {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        for (part, at) in buffer.chunks_mut(4).zip((offset..).step_by(4)) {
            part.copy_from_slice(&XxHash32::oneshot(self.0, &at.to_le_bytes()).to_le_bytes()[..part.len()]);
        }
        Ok(buffer.len())
    }
}

/// One nameless temporary file for many substitutes. It goes with the last of them.
pub struct Store {
    file: Arc<File>,
    len: AtomicU64,
}

impl Store {
    pub fn new(control: &Control) -> Result<Self> {
        Ok(Self { file: Arc::new(control.io(tempfile::tempfile).map_err(failed)?), len: AtomicU64::new(0) })
    }

    pub fn put(&self, content: &[u8], control: &Control) -> Result<Substitute> {
        let len = content.len() as u64;
        let start = self.len.fetch_add(len, Relaxed);
        control.io(|| platform::write_all_at(&self.file, content, start)).map_err(failed)?;
        Ok(Substitute::Made(Input::from_range(self.file.clone(), start..start + len)))
    }
}

fn failed(error: io::Error) -> Error {
    Error::write(error).about(std::env::temp_dir())
}
