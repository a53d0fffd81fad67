//! Reads one picture.

use std::io::Read;

use crate::disk::Source;
use crate::model::error::{Error, Result};
use crate::model::limits;
use crate::model::picture::{Location, Reduction, Unreduced};
use crate::picture;
use crate::runtime::task::Task;

/// Fails if the file is no longer as the scan saw it. Of one that is too large to reduce, it gives the beginning.
pub(super) fn read(source: &Source, task: &Task) -> Result<Vec<u8>> {
    const BEGINNING: u64 = 1 << 20;
    let len = source.entry.size.filter(|len| *len <= limits::PICTURE_BYTES).unwrap_or(BEGINNING);
    let step = task.step(1);
    let mut bytes = vec![0; len as usize];
    source.open(&step)?.read_exact(&mut bytes).map_err(Error::read)?;
    step.take_findings().problems.pop().map_or(Ok(bytes), Err)
}

pub struct Pair {
    pub original: Vec<u8>,
    pub copy: std::result::Result<Vec<u8>, Unreduced>,
}

/// The copy has the pixels that an archive would get.
pub fn before_and_after(source: &Source, reduction: Reduction, task: &Task) -> Result<Pair> {
    let original = read(source, task)?;
    let copy = picture::reduce(&original, reduction, Location::Remove, &task.control)?;
    Ok(Pair { original, copy })
}
