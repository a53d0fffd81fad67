//! The copy of a picture of either kind, or just its length.

use super::failure::{Attempt, Failure};
use super::resize::Rows;
use super::{jpeg, png};
use crate::model::error::{Cause, Result, catch_panic};
use crate::model::picture::{Location, Reduction, Unreduced};
use crate::runtime::progress::Control;

/// Whether a copy saves enough, a tenth, to be worth the detail that it loses.
pub fn is_clearly_smaller(copy: u64, original: u64) -> bool {
    copy <= original / 10 * 9
}

/// The same bytes always give the same copy. The outer error is a cancellation.
pub fn reduce(
    original: &[u8],
    reduction: Reduction,
    location: Location,
    control: &Control,
) -> Result<std::result::Result<Vec<u8>, Unreduced>> {
    settle(|| {
        let copy = if original.starts_with(png::MARK) {
            png::reduce(original, reduction, location, control)?
        } else {
            jpeg::reduce(original, reduction, location, control)?
        };
        if !is_clearly_smaller(copy.len() as u64, original.len() as u64) {
            return Err(Unreduced::NotSmaller.into());
        }
        Ok(copy)
    })
}

/// About how long the copy would be, even if that is no shorter, from some of its rows.
pub fn predict(
    original: &[u8],
    reduction: Reduction,
    control: &Control,
) -> Result<std::result::Result<u64, Unreduced>> {
    let len_from = if original.starts_with(png::MARK) { png::len_from } else { jpeg::len_from };
    settle(|| len_from(original, reduction, Rows::Sample, control))
}

/// Whether a JPEG or PNG, even a damaged one, records where it was taken.
pub fn has_location(picture: &[u8]) -> bool {
    if picture.starts_with(png::MARK) { png::has_location(picture) } else { jpeg::has_location(picture) }
}

/// A coder's panic costs one copy, and the original goes in.
fn settle<T>(attempt: impl FnOnce() -> Attempt<T>) -> Result<std::result::Result<T, Unreduced>> {
    let settled = catch_panic(|| match attempt() {
        Ok(made) => Ok(Ok(made)),
        Err(Failure::Unreduced(why)) => Ok(Err(why)),
        Err(Failure::Stopped(error)) => Err(error),
    });
    match settled {
        Err(error) if error.cause == Cause::Panic => Ok(Err(Unreduced::Damaged)),
        other => other,
    }
}
