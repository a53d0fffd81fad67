//! Words for the ways to get under a size limit.

use super::amounts::size;
use super::catalogue::say;
use super::pictures::reduction;
use super::plain::uncapitalised;
use crate::model::entry::split_name;
use crate::model::remedy::{Remedy, Step};

pub fn step(step: &Step) -> String {
    match step {
        Step::Format(format) => say!("step-format", format = format),
        Step::Series(count) => say!("step-series", count = *count),
        Step::FitPictures(to) | Step::ReducePictures(to) => say!("step-pictures", size = reduction(*to)),
        Step::LeaveOut(paths) => match &paths[..] {
            [only] => say!("step-leave-out-one", name = split_name(only).1),
            _ => say!("step-leave-out", count = paths.len()),
        },
        Step::Split(count) => say!("step-split", count = *count),
    }
}

pub fn steps(remedy: &Remedy) -> String {
    let both = |first, second: String| say!("remedies-both", first = first, second = uncapitalised(&second));
    remedy.steps.iter().map(step).reduce(both).unwrap_or_default()
}

/// `≈ 17 MB`, or `≈ 21 MB each`.
pub fn remedy_size(remedy: &Remedy) -> String {
    let packed = size(remedy.packed);
    if remedy.steps.iter().any(|step| matches!(step, Step::Series(_) | Step::Split(_))) {
        say!("remedies-size-of-each", size = packed)
    } else {
        say!("remedies-size", size = packed)
    }
}

pub fn remedy_and_size(remedy: &Remedy) -> String {
    say!("remedies-with-size", remedy = steps(remedy), size = remedy_size(remedy))
}

/// A heading, and a line for each remedy.
pub fn what_would_work(remedies: &[Remedy], line: impl Fn(&Remedy) -> String) -> String {
    if remedies.is_empty() {
        return say!("remedies-none");
    }
    let mut lines = vec![say!("remedies-would-work")];
    lines.extend(remedies.iter().map(line));
    lines.join("\n")
}
