//! Keeps content that the walk has passed, until the place comes where it is written.

use std::fs::File;
use std::io::BufRead;
use std::ops::Range;
use std::sync::Arc;

use crate::codec::layers::Layers;
use crate::disk::{Input, platform};
use crate::format::tar::blocks::Blocks;
use crate::model::error::{Damage, Error, Result};
use crate::runtime::progress::Control;

/// Where the bytes can be read again.
pub struct Shelved {
    pub input: Input,
    pub range: Range<u64>,
}

pub struct Shelf<'a> {
    /// A plain tar, which can be read again at any place.
    plain: Option<&'a Input>,
    /// For a compressed one: a nameless temporary file, made when it is first needed.
    spool: Option<Arc<File>>,
    spooled: u64,
    control: &'a Control,
}

impl<'a> Shelf<'a> {
    pub fn new(layers: &'a Layers, control: &'a Control) -> Self {
        Self { plain: layers.codec().is_none().then_some(&layers.input), spool: None, spooled: 0, control }
    }

    /// Takes the bytes of the tar up to `end`.
    pub fn put(&mut self, blocks: &mut Blocks, end: u64) -> Result<Shelved> {
        if let Some(input) = self.plain {
            return Ok(Shelved { input: input.clone(), range: blocks.position()..end });
        }
        let failed = |error| Error::write(error).about(std::env::temp_dir());
        let file = match &self.spool {
            Some(file) => file.clone(),
            None => self.spool.insert(self.control.io(tempfile::tempfile).map_err(failed)?.into()).clone(),
        };
        let mut range = Range { start: self.spooled, end: self.spooled };
        while blocks.position() < end {
            let left = end - blocks.position();
            let bytes = blocks.fill_buf()?;
            let len = left.min(bytes.len() as u64) as usize;
            if len == 0 {
                return Err(Damage::CutShort.into());
            }
            self.control.io(|| platform::write_all_at(&file, &bytes[..len], range.end)).map_err(failed)?;
            blocks.consume(len);
            range.end += len as u64;
        }
        self.spooled = range.end;
        Ok(Shelved { input: Input::from_bytes(file, range.end), range })
    }
}
