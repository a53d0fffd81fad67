//! Finds the other cabinets of a set by the names in their headers.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::header::{self, Header, MAGIC};
use crate::disk::Input;
use crate::disk::beside::Beside;
use crate::format::container::{PossiblePart, STUB, Set};
use crate::model::encoding::decode_text;
use crate::model::error::{Cause, Error, Result};
use crate::runtime::progress::Control;

pub const PROGRAM: &[u8] = b"MZ";

/// The header of a cabinet, or of the one in a self-extractor. `None` for any other file, and for a damaged header.
fn header_of(input: &Input, control: &Control) -> Result<Option<Header>> {
    let head = input.bytes(0, MAGIC.len(), control)?;
    let start = if head.starts_with(PROGRAM) {
        header::find(&input.bytes(0, STUB, control)?)
    } else {
        (head == MAGIC).then_some(0)
    };
    match start.map(|start| Header::read(input, start as u64, control)).transpose() {
        Err(error) if matches!(error.cause, Cause::Damaged(_)) => Ok(None),
        header => header,
    }
}

/// The numbers of the cabinets must run on, so no chain of names leads in a circle.
pub fn find(part: &PossiblePart) -> Result<Option<Set>> {
    let Some(own) = header_of(part.input, part.control)? else { return Ok(None) };
    let mut beside = Beside::new(part.path);
    let mut chain = VecDeque::from([(part.path.to_owned(), own)]);
    while let Some((_, first)) = chain.front()
        && let Some(name) = &first.previous
    {
        let previous = neighbour(&mut beside, name, &|header| first.follows(header), part.control)?;
        chain.push_front(previous);
    }
    while let Some((_, last)) = chain.back()
        && let Some(name) = &last.next
    {
        let next = neighbour(&mut beside, name, &|header| header.follows(last), part.control)?;
        chain.push_back(next);
    }
    let parts: Vec<_> = chain.into_iter().map(|(path, _)| path).collect();
    let name = parts.first().map(PathBuf::as_path).and_then(Path::file_name).unwrap_or_default();
    let name = name.to_string_lossy().into_owned();
    Ok((parts.len() > 1).then_some(Set { parts, name, missing_next_part: None }))
}

/// A file of that name from another set does not count.
fn neighbour(
    beside: &mut Beside,
    stored_name: &[u8],
    fits: &dyn Fn(&Header) -> bool,
    control: &Control,
) -> Result<(PathBuf, Header)> {
    let stored_name = decode_text(stored_name);
    let name = stored_name.rsplit(['/', '\\']).next().unwrap_or_default();
    let path = beside.find(name)?;
    match header_of(&Input::open(std::slice::from_ref(&path), control)?, control)? {
        Some(header) if fits(&header) => Ok((path, header)),
        _ => Err(Error::from(Cause::MissingPart).about(path)),
    }
}
