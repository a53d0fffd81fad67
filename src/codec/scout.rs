//! A quick stand-in for a compressor that looks far back. It sees the same repeats, which no small sample shows.

use zstd::stream::raw::{self, CParameter, Operation, OutBuffer};

use crate::model::error::{Error, Result};

/// The level that stands in for all that are slower.
const QUICK_LEVEL: i32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scouting {
    /// The compressor forgets all that it has seen after this many bytes.
    pub span: u64,
    level: i32,
    /// `None` for the level's own window. Otherwise long repeats are looked for in all of this one.
    window_log: Option<u32>,
    /// `None` for the level's own tables. Larger ones find the short repeats that a thorough search would.
    hash_log: Option<u32>,
}

impl Scouting {
    /// For a compressor that searches all of its window.
    pub fn thorough(window: u64, span: u64) -> Self {
        Self { span, level: QUICK_LEVEL, window_log: Some(window.ilog2()), hash_log: Some(20) }
    }

    pub(super) fn zstd(level: i32, span: u64) -> Self {
        /// That of level 19.
        const WINDOW: u64 = 8 << 20;
        if level > QUICK_LEVEL {
            Self::thorough(WINDOW, span)
        } else {
            Self { span, level, window_log: None, hash_log: None }
        }
    }

    pub(super) fn long_zstd(level: i32, window_log: u32) -> Self {
        Self { window_log: Some(window_log), ..Self::zstd(level, u64::MAX) }
    }

    pub(super) fn window(self) -> u64 {
        /// The quickest level has this, and the others more.
        const SHORTEST_LOG: u32 = 19;
        1 << self.window_log.unwrap_or(SHORTEST_LOG)
    }

    pub fn begin(self) -> Result<Scout> {
        let mut encoder = raw::Encoder::new(self.level).map_err(Error::write)?;
        let window =
            self.window_log.map(|log| [CParameter::WindowLog(log), CParameter::EnableLongDistanceMatching(true)]);
        let tables = self.hash_log.map(|log| [CParameter::HashLog(log), CParameter::ChainLog(log - 2)]);
        for parameter in window.into_iter().chain(tables).flatten() {
            encoder.set_parameter(parameter).map_err(Error::write)?;
        }
        Ok(Scout { encoder, output: vec![0; 256 << 10] })
    }
}

pub struct Scout {
    encoder: raw::Encoder<'static>,
    output: Vec<u8>,
}

impl Scout {
    /// What these bytes take, after all those before them.
    pub fn add(&mut self, mut bytes: &[u8]) -> Result<usize> {
        let mut packed = 0;
        while !bytes.is_empty() {
            let status = self.encoder.run_on_buffers(bytes, &mut self.output).map_err(Error::write)?;
            bytes = &bytes[status.bytes_read..];
            packed += status.bytes_written;
        }
        loop {
            let mut output = OutBuffer::around(&mut self.output[..]);
            let left = self.encoder.flush(&mut output).map_err(Error::write)?;
            packed += output.pos();
            if left == 0 {
                return Ok(packed);
            }
        }
    }
}
