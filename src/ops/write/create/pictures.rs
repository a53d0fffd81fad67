//! The step between the scan and the writing that puts smaller copies in the place of pictures.

use super::{Request, size_of};
use crate::disk::Source;
use crate::model::error::Result;
use crate::model::picture::{Pictures, Reduced};
use crate::ops::pictures::Album;
use crate::runtime::task::Task;

/// For a size that was chosen outright. One that depends on a limit is found later.
pub fn reduce(sources: &mut Vec<Source>, request: &Request, task: &Task) -> Result<Option<Reduced>> {
    let Pictures::Reduce(reduction) = request.pictures else { return Ok(None) };
    let copies = Album::of(sources, task)?.reduce(sources, reduction, request.location, task)?;
    copies.enter_in(task);
    *sources = copies.sources;
    task.control.begin(size_of(sources));
    Ok(Some(copies.reduced))
}
