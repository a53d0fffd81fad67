//! The `estimate` command.

use std::io::{self, Write};

use clap::ValueEnum;
use serde_json::{Value, json};

use super::ending::Stop;
use super::json::{self, Row};
use super::watch::Session;
use super::{args, plan, print};
use crate::codec::Level;
use crate::disk::{self, Source};
use crate::format::{Format, Recipe};
use crate::jobs::Status;
use crate::model::entry::Kind;
use crate::model::error::Error;
use crate::model::note::{Findings, Note};
use crate::model::picture::{Pictures, Reduced};
use crate::model::refusal::Refusal;
use crate::model::remark::{Remark, SystemFiles};
use crate::ops::estimate::{Effort, Estimate, Estimator, Fit, Precision, Verdict};
use crate::ops::pictures::{Album, Copies};
use crate::ops::warnings;
use crate::runtime::task::{Password, Task};
use crate::text::{self, say};

pub fn run(args: &args::Estimate, session: &Session) -> Result<Status, Stop> {
    let common = &session.common;
    let task = session.task();
    let mut recipe = plan::recipe(&args.packing, None)?;
    if common.password_file.is_some() {
        // Only its presence counts.
        recipe.password = Some(Password::new(String::new()));
    }
    let rules = plan::rules(&args.gathering)?;
    let scan = disk::scan(&args.paths, &rules, &task)?;
    let mut sources = scan.sources;
    let mut findings = scan.findings;
    if sources.is_empty() {
        let last = findings.problems.pop().unwrap_or_else(|| Refusal::NothingToCompress.into());
        print::findings(&findings.problems, &[], None, common);
        return Err(last.into());
    }
    if recipe.format.holds_one_file() {
        sources.retain(|source| source.entry.kind == Kind::File);
    }
    findings.notes.extend(rules.exclude.notes());
    if let Some(files) = SystemFiles::of(&scan.junk) {
        findings.notes.push(Note::new(Remark::SystemFilesLeftOut(files)));
    }
    findings.notes.extend(warnings::windows_notes(&sources));

    let mut copies = None;
    if let Pictures::Reduce(reduction) = args.reducing.pictures() {
        copies.insert(Album::of(&sources, &task)?.estimate(&sources, reduction, &task)?).enter_in(&task);
        findings.extend(task.take_findings());
    }

    let printout = Printout::of(&sources, copies.as_ref(), recipe, args, &task)?;
    let status = if findings.problems.is_empty() { Status::Done } else { Status::PartlyDone };
    print::to_stdout(|out| {
        if common.json {
            return printout.write_json(out, status, &findings);
        }
        if !common.quiet {
            printout.write_files(out)?;
            printout.write_levels(out)?;
        }
        printout.write_conclusion(out)
    })?;
    print::findings(&findings.problems, &findings.notes, None, common);
    Ok(status)
}

struct Printout<'a> {
    recipe: Recipe,
    sources: &'a [Source],
    size: u64,
    /// Each source by itself. A solid archive has no such figure to show.
    files: Vec<u64>,
    chosen: Estimate,
    levels: Vec<(Format, Estimate)>,
    /// With the limit that it is for.
    fit: Option<(u64, Fit)>,
    reduced: Option<Reduced>,
}

impl<'a> Printout<'a> {
    fn of(
        sources: &'a [Source],
        copies: Option<&Copies>,
        recipe: Recipe,
        args: &args::Estimate,
        task: &Task,
    ) -> Result<Self, Error> {
        let mut formats = vec![recipe.format];
        if args.compare {
            formats.extend(Format::writable().filter(|other| *other != recipe.format && !other.holds_one_file()));
        }
        let mut estimator = Estimator::new(copies.map_or(sources, |copies| &copies.sources), Effort::Fine, task);
        let mut levels = Vec::new();
        let mut own_levels = Vec::new();
        for format in formats {
            for &level in format.levels() {
                let estimate = estimator.archive(&Recipe { format, level, ..recipe.clone() })?;
                if format == recipe.format {
                    own_levels.push(estimate.clone());
                }
                levels.push((format, estimate));
            }
        }
        let needs_files = !recipe.format.is_solid() || !args.common.json || args.fit.is_some();
        let files = if needs_files { estimator.files(&recipe)? } else { vec![0; sources.len()] };
        let chosen = estimator.archive(&recipe)?;
        let fit = args.fit.and_then(|limit| Some((limit, Fit::of(limit, &own_levels, &files)?)));
        let size = sources.iter().filter_map(|source| source.entry.size).sum();
        let reduced = copies.map(|copies| Reduced { location: args.reducing.location(), ..copies.reduced });
        Ok(Self { recipe, sources, size, files, chosen, levels, fit, reduced })
    }

    fn write_json(&self, out: &mut dyn Write, status: Status, findings: &Findings) -> io::Result<()> {
        let levels: Value = self.levels.iter().map(|(format, estimate)| figures(*format, estimate)).collect();
        let pictures = self.reduced.as_ref().map(json::pictures);
        let head = json!({"size": self.size, "pictures": pictures, "levels": levels, "fit": self.fit_as_json()});
        let head = json::merged(figures(self.recipe.format, &self.chosen), head);
        let head = json::merged(head, json::common_keys(status, findings));
        let is_solid = self.recipe.format.is_solid();
        let sources = self.sources.iter().zip(&self.files);
        let rows = sources.map(|(source, packed)| Row::new(&source.entry, if is_solid { None } else { Some(*packed) }));
        json::write_with_entries(out, &head, rows)
    }

    fn fit_as_json(&self) -> Value {
        let Some((limit, fit)) = &self.fit else { return Value::Null };
        match fit {
            Fit::At(level) | Fit::Barely(level) => {
                let barely = matches!(fit, Fit::Barely(_));
                json!({"limit": limit, "fits": true, "level": level_name(*level), "barely": barely})
            }
            Fit::No { in_the_way, .. } => {
                let paths: Value = in_the_way.iter().map(|index| &*self.sources[*index].entry.path).collect();
                json!({"limit": limit, "fits": false, "in_the_way": paths})
            }
        }
    }

    fn write_files(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut row = |size: &str, packed: &str, saved: &str, name: &str| {
            writeln!(out, "{size:>7}  {packed:>9}  {saved:<19}  {name}")
        };
        row(&say!("cli-column-size"), &say!("cli-column-packed"), &say!("cli-column-saved"), &say!("cli-column-name"))?;
        for (source, &packed) in self.sources.iter().zip(&self.files) {
            if source.entry.kind != Kind::File {
                continue;
            }
            let size = source.entry.size.unwrap_or(0);
            let saved = match Verdict::of(size, packed, 1) {
                Some(verdict) if self.recipe.level != Level::Store => text::verdict(verdict),
                _ => format!("{}%", text::percent_saved(size, packed)),
            };
            let precision = if packed == size { Precision::Exact } else { Precision::Close };
            let packed = if self.recipe.format.is_solid() { String::new() } else { about(packed, precision) };
            row(&text::size(size), &packed, &saved, &text::escaped(&source.entry.path))?;
        }
        writeln!(out)
    }

    fn write_levels(&self, out: &mut dyn Write) -> io::Result<()> {
        for (format, estimate) in &self.levels {
            let level = level_name(estimate.level);
            let packed = about(estimate.packed, estimate.precision);
            let time = text::rough_duration(estimate.time);
            writeln!(out, "{:<8} {level:<7} {packed:>15} {time:>7}", format.name())?;
        }
        writeln!(out)
    }

    fn write_conclusion(&self, out: &mut dyn Write) -> io::Result<()> {
        let Estimate { packed, precision, .. } = self.chosen;
        let becomes = say!("cli-becomes", size = text::size(self.size), packed = about(packed, precision));
        let mut phrases = vec![becomes, text::saving_and_ratio(self.size, packed)];
        phrases.extend(self.reduced.as_ref().map(text::reduced));
        writeln!(out, "{}", phrases.join(" · "))?;

        let Some((limit, fit)) = &self.fit else { return Ok(()) };
        let limit = text::size(*limit);
        match fit {
            Fit::At(level) => writeln!(out, "{}", say!("cli-fits", limit = limit, level = level_name(*level))),
            Fit::Barely(level) => {
                writeln!(out, "{}", say!("cli-fits-barely", limit = limit, level = level_name(*level)))
            }
            Fit::No { excess, in_the_way } => {
                writeln!(out, "{}", say!("cli-does-not-fit", limit = limit, excess = text::size(*excess)))?;
                for index in in_the_way {
                    writeln!(out, "  {}", text::escaped(&self.sources[*index].entry.path))?;
                }
                Ok(())
            }
        }
    }
}

fn figures(format: Format, estimate: &Estimate) -> Value {
    json!({
        "format": format.name(),
        "level": level_name(estimate.level),
        "packed": estimate.packed,
        "seconds": estimate.time.as_secs_f64(),
        "rough": estimate.precision == Precision::Rough,
    })
}

/// As `--level` takes it.
fn level_name(level: Level) -> String {
    level.to_possible_value().unwrap_or_default().get_name().to_owned()
}

fn about(packed: u64, precision: Precision) -> String {
    match precision {
        Precision::Exact => text::size(packed),
        Precision::Close => format!("≈ {}", text::size(packed)),
        Precision::Rough => say!("cli-roughly", size = text::size(packed)),
    }
}
