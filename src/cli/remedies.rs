//! The ways to get under a size limit, with the options that take them.

use serde_json::{Value, json};

use crate::model::picture::Reduction;
use crate::model::remedy::{Remedy, Step};
use crate::text::{self, say};

/// After so many names of files, the rest are left to `--json`.
const NAMES_SHOWN: usize = 20;

/// A heading, and an indented line for each remedy.
pub fn lines(remedies: &[Remedy], limit: u64) -> String {
    text::what_would_work(remedies, |remedy| {
        let options: Vec<_> = remedy.steps.iter().map(|step| option(step, limit)).collect();
        let mut lines = format!("  {} ({})", text::remedy_and_size(remedy), options.join(" "));
        if let Step::LeaveOut(paths) = &remedy.steps[0] {
            for path in paths.iter().take(NAMES_SHOWN) {
                lines.push_str("\n    ");
                lines.push_str(&text::escaped(path));
            }
            if paths.len() > NAMES_SHOWN {
                lines.push_str("\n    ");
                lines.push_str(&say!("cli-more-files", count = (paths.len() - NAMES_SHOWN).to_string()));
            }
        }
        lines
    })
}

fn option(step: &Step, limit: u64) -> String {
    let short = text::size(limit).replace(' ', "");
    let limit = if text::parse_size(&short) == Ok(limit) { short } else { limit.to_string() };
    match step {
        Step::Format(format) => format!("--format {format}"),
        Step::Series(_) => format!("--parts {limit}"),
        Step::FitPictures(_) => ["--pictures", "fit"].join(" "),
        Step::ReducePictures(Reduction::LARGE) => ["--pictures", "large"].join(" "),
        Step::ReducePictures(Reduction::MEDIUM) => ["--pictures", "medium"].join(" "),
        Step::ReducePictures(_) => ["--pictures", "small"].join(" "),
        Step::LeaveOut(_) => "--exclude".into(),
        Step::Split(_) => say!("cli-split-instead", limit = limit),
    }
}

pub fn as_json(remedies: &[Remedy]) -> Value {
    let remedy =
        |remedy: &Remedy| json!({"steps": remedy.steps.iter().map(step).collect::<Value>(), "packed": remedy.packed});
    remedies.iter().map(remedy).collect()
}

fn step(step: &Step) -> Value {
    match step {
        Step::Format(format) => json!({"kind": "format", "format": format}),
        Step::Series(count) => json!({"kind": "parts", "count": count}),
        Step::FitPictures(to) | Step::ReducePictures(to) => {
            json!({"kind": "pictures", "long_side": to.long_side, "quality": to.quality})
        }
        Step::LeaveOut(paths) => json!({"kind": "exclude", "paths": paths}),
        Step::Split(count) => json!({"kind": "split", "count": count}),
    }
}
