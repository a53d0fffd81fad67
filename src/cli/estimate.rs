//! The `estimate` command.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::list::{Row, write_json};
use super::watch::Session;
use super::{Stop, args, plan, print};
use crate::codec::Level;
use crate::disk::{self, Source};
use crate::format::{Format, Recipe};
use crate::jobs::Status;
use crate::model::entry::Kind;
use crate::model::error::Result;
use crate::model::note::Note;
use crate::model::refusal::Refusal;
use crate::model::remark::{Remark, SystemFiles};
use crate::ops::estimate::{Effort, Estimate, Estimator, Fit, Precision, Verdict};
use crate::ops::warnings;
use crate::runtime::task::Password;
use crate::text;
use crate::words;

struct Printout {
    recipe: Recipe,
    sources: Vec<Source>,
    size: u64,
    /// Each source by itself. A solid archive has no such figure to show.
    files: Vec<u64>,
    chosen: Estimate,
    levels: Vec<(Format, Estimate)>,
    fit: Option<(u64, Fit)>,
}

pub fn run(args: &args::Estimate, session: &Session) -> std::result::Result<Status, Stop> {
    let (mut recipe, task, common) = (plan::recipe(&args.packing, None)?, session.task(), &session.common);
    // Only its presence counts.
    recipe.password = common.password_file.as_ref().map(|_| Password::new(String::new()));
    let rules = plan::rules(&args.gathering)?;
    let mut scan = disk::scan(&args.paths, &rules, &task)?;
    scan.findings.notes.extend(rules.exclude.notes());
    if scan.sources.is_empty() {
        let last = scan.findings.problems.pop().unwrap_or_else(|| Refusal::NothingToCompress.into());
        print::findings(&scan.findings.problems, &[], None, common);
        return Err(last.into());
    }
    let format = recipe.format;
    if format.holds_one_file() {
        scan.sources.retain(|source| source.entry.kind == Kind::File);
    }
    let mut findings = scan.findings;
    findings.notes.extend(SystemFiles::of(&scan.junk).map(Remark::SystemFilesLeftOut).map(Note::new));
    findings.notes.extend(warnings::windows_notes(&scan.sources));

    let mut estimator = Estimator::new(&scan.sources, Effort::Fine, &task);
    let others = Format::writable().filter(|other| args.compare && *other != format && !other.holds_one_file());
    let choices =
        [format].into_iter().chain(others).flat_map(|format| format.levels().iter().map(move |level| (format, *level)));
    let levels = choices
        .map(|(format, level)| Ok((format, estimator.archive(&Recipe { format, level, ..recipe.clone() })?)))
        .collect::<Result<Vec<_>>>()?;
    let needs_files = !format.is_solid() || !common.json || args.fit.is_some();
    let files = if needs_files { estimator.files(&recipe)? } else { vec![0; scan.sources.len()] };
    let own: Vec<_> =
        levels.iter().filter(|(other, _)| *other == format).map(|(_, estimate)| estimate.clone()).collect();
    let estimate = Printout {
        chosen: estimator.archive(&recipe)?,
        fit: args.fit.and_then(|limit| Some((limit, Fit::of(limit, &own, &files)?))),
        size: scan.sources.iter().filter_map(|source| source.entry.size).sum(),
        sources: scan.sources,
        recipe,
        files,
        levels,
    };
    let status = if findings.problems.is_empty() { Status::Done } else { Status::PartlyDone };
    print::to_stdout(|out| match common.json {
        true => estimate.write_json(out, print::verdict(status, &findings.problems, &findings.notes)),
        false => estimate.write_text(out, common.quiet),
    })?;
    print::findings(&findings.problems, &findings.notes, None, common);
    Ok(status)
}

fn level_name(level: Level) -> String {
    text::level(level).to_lowercase()
}

fn about(packed: u64, precision: Precision) -> String {
    match precision {
        Precision::Exact => words::size(packed),
        Precision::Close => format!("≈ {}", words::size(packed)),
        Precision::Rough => format!("roughly {}", words::size(packed)),
    }
}

impl Printout {
    fn write_json(&self, out: &mut dyn Write, verdict: Value) -> io::Result<()> {
        let figures = |format: Format, estimate: &Estimate| {
            json!({
                "format": format.name(),
                "level": level_name(estimate.level),
                "packed": estimate.packed,
                "seconds": estimate.time.as_secs_f64(),
                "rough": estimate.precision == Precision::Rough,
            })
        };
        let fit = self.fit.as_ref().map(|(limit, fit)| match fit {
            Fit::At(level) | Fit::Barely(level) => json!({"limit": limit, "fits": true, "level": level_name(*level), "barely": matches!(fit, Fit::Barely(_))}),
            Fit::No { in_the_way, .. } => json!({"limit": limit, "fits": false, "in_the_way": in_the_way.iter().map(|index| &*self.sources[*index].entry.path).collect::<Value>()}),
        });
        let levels: Value = self.levels.iter().map(|(format, estimate)| figures(*format, estimate)).collect();
        let head = print::merged(
            figures(self.recipe.format, &self.chosen),
            json!({"size": self.size, "levels": levels, "fit": fit}),
        );
        let rows =
            self.sources.iter().zip(&self.files).map(|(source, packed)| {
                Row::new(&source.entry, Some(*packed).filter(|_| !self.recipe.format.is_solid()))
            });
        write_json(out, &print::merged(head, verdict), rows)
    }

    fn write_text(&self, out: &mut dyn Write, quiet: bool) -> io::Result<()> {
        if !quiet {
            writeln!(out, "   Size     Packed  Saved                Name")?;
            self.sources.iter().zip(&self.files).filter(|(source, _)| source.entry.kind == Kind::File).try_for_each(
                |(source, packed)| {
                    let (size, is_stored) = (source.entry.size.unwrap_or(0), self.recipe.level == Level::Store);
                    let verdict = Verdict::of(size, *packed, 1).filter(|_| !is_stored);
                    let saved = verdict.map_or_else(
                        || format!("{}%", words::percent_saved(size, *packed)),
                        |verdict| text::verdict(verdict),
                    );
                    let shown = if self.recipe.format.is_solid() {
                        String::new()
                    } else {
                        about(*packed, if *packed == size { Precision::Exact } else { Precision::Close })
                    };
                    writeln!(
                        out,
                        "{:>7}  {shown:>9}  {saved:<19}  {}",
                        words::size(size),
                        words::escaped(&source.entry.path)
                    )
                },
            )?;
            writeln!(out)?;
            for (format, Estimate { level, packed, time, precision }) in &self.levels {
                writeln!(
                    out,
                    "{:<8} {:<7} {:>15} {:>7}",
                    format.name(),
                    level_name(*level),
                    about(*packed, *precision),
                    words::rough_duration(*time)
                )?;
            }
            writeln!(out)?;
        }
        let Estimate { packed, precision, .. } = self.chosen;
        writeln!(
            out,
            "{} becomes {} · {}",
            words::size(self.size),
            about(packed, precision),
            words::saving_and_ratio(self.size, packed)
        )?;
        match &self.fit {
            None => Ok(()),
            Some((limit, Fit::At(level))) => {
                writeln!(out, "Fits in {} at the level {}.", words::size(*limit), level_name(*level))
            }
            Some((limit, Fit::Barely(level))) => {
                writeln!(out, "May only just fit in {}, at the level {}.", words::size(*limit), level_name(*level))
            }
            Some((limit, Fit::No { excess, in_the_way })) => {
                writeln!(
                    out,
                    "Will not fit in {}: ≈ {} too large. In the way:",
                    words::size(*limit),
                    words::size(*excess)
                )?;
                in_the_way
                    .iter()
                    .try_for_each(|index| writeln!(out, "  {}", words::escaped(&self.sources[*index].entry.path)))
            }
        }
    }
}
