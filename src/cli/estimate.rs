//! The `estimate` command.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::args::level_name;
use super::ending::Stop;
use super::json::{self, Row};
use super::watch::Session;
use super::{args, plan, print, remedies};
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
use crate::model::remedy::{Remedy, Step};
use crate::ops::estimate::remedies::{Excess, expected_reduction};
use crate::ops::estimate::{Effort, Estimate, Estimator, Fit, Precision, StoredOnce, Verdict, Weights, divide};
use crate::ops::pictures::{Album, Copies};
use crate::ops::warnings;
use crate::runtime::task::{Password, Task};
use crate::text::{self, say};

pub fn run(args: &args::Estimate, session: &Session) -> Result<Status, Stop> {
    let common = &session.common;
    let task = session.task();
    let mut recipe = plan::recipe(&args.packing, None)?;
    plan::check_limits(args.fit, args.parts, args.reducing.pictures(), recipe.format)?;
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
    let album = match args.reducing.pictures() {
        Pictures::Keep => None,
        _ => Some(Album::of(&sources, &task)?),
    };
    if let Some(album) = &album
        && let Some(reduction) =
            expected_reduction(&sources, album, args.reducing.pictures(), args.fit, &recipe, &task)?
    {
        copies.insert(album.estimate(&sources, reduction, &task)?).enter_in(&task);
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
    stored_once: Option<StoredOnce>,
    /// With the limit that it is for.
    fit: Option<(u64, Fit)>,
    remedies: Vec<Remedy>,
    series: Option<Series>,
    reduced: Option<Reduced>,
}

/// What `--parts` would make.
struct Series {
    limit: u64,
    /// The length of each archive.
    archives: Vec<u64>,
    /// The sources that are over the limit even alone.
    too_large: Vec<usize>,
}

impl Series {
    fn of(weights: &Weights, limit: u64) -> Self {
        let (too_large, fitting): (Vec<_>, Vec<_>) =
            divide(weights, &weights.items, limit).into_iter().partition(|items| weights.archive_len(items) > limit);
        Self {
            limit,
            archives: fitting.iter().map(|items| weights.archive_len(items)).collect(),
            too_large: too_large.concat(),
        }
    }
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
        let packed_sources = copies.map_or(sources, |copies| &copies.sources);
        let mut estimator = Estimator::new(packed_sources, Effort::Fine, task);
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
        let stored_once = estimator.stored_once(&recipe)?;
        let mut series = None;
        let mut fit = None;
        if let Some(parts) = args.parts {
            series = Some(Series::of(&estimator.weights(&recipe)?, parts.min(args.fit.unwrap_or(parts))));
        } else if let Some(limit) = args.fit {
            fit = Fit::of(limit, &own_levels, &files).map(|fit| (limit, fit));
        }
        let mut remedies = Vec::new();
        if let (Some((limit, Fit::No { .. })), Some(smallest)) =
            (&fit, own_levels.iter().min_by_key(|level| level.packed))
        {
            let album = if args.reducing.pictures() == Pictures::Keep { Some(Album::of(sources, task)?) } else { None };
            let excess = Excess {
                sources: packed_sources,
                recipe: &recipe,
                limit: *limit,
                chosen: &estimator.weights(&recipe)?,
                smallest: &estimator.weights(&Recipe { level: smallest.level, ..recipe.clone() })?,
                precision: smallest.precision,
                album: album.as_ref(),
            };
            remedies = excess.remedies(task)?;
        }
        let size = sources.iter().filter_map(|source| source.entry.size).sum();
        let reduced = copies.map(|copies| Reduced { location: args.reducing.location(), ..copies.reduced });
        Ok(Self { recipe, sources, size, files, chosen, levels, stored_once, fit, remedies, series, reduced })
    }

    fn write_json(&self, out: &mut dyn Write, status: Status, findings: &Findings) -> io::Result<()> {
        let levels: Value = self.levels.iter().map(|(format, estimate)| figures(*format, estimate)).collect();
        let copies = self.stored_once.map(|once| json!({"size": once.size, "stored_once_in": once.format.name()}));
        let parts = self.series.as_ref().map(|Series { limit, archives, too_large }| {
            json!({"limit": limit, "fits": too_large.is_empty(), "packed": archives, "too_large": self.paths(too_large)})
        });
        let pictures = self.reduced.as_ref().map(json::pictures);
        let fit = self.fit_as_json();
        let head = json!({
            "size": self.size, "pictures": pictures, "copies": copies, "levels": levels, "fit": fit, "parts": parts,
        });
        let head = json::merged(figures(self.recipe.format, &self.chosen), head);
        let head = json::merged(head, json::common_keys(status, findings));
        let is_solid = self.recipe.format.is_solid();
        let sources = self.sources.iter().zip(&self.files);
        let rows = sources.map(|(source, packed)| Row::new(&source.entry, if is_solid { None } else { Some(*packed) }));
        json::write_with_entries(out, &head, rows)
    }

    fn paths(&self, sources: &[usize]) -> Vec<&str> {
        sources.iter().map(|index| &*self.sources[*index].entry.path).collect()
    }

    fn fit_as_json(&self) -> Value {
        let Some((limit, fit)) = &self.fit else { return Value::Null };
        match fit {
            Fit::At(level) | Fit::Barely(level) => {
                let barely = matches!(fit, Fit::Barely(_));
                json!({"limit": limit, "fits": true, "level": level_name(*level), "barely": barely})
            }
            Fit::No { in_the_way, .. } => {
                let remedies = remedies::as_json(&self.remedies);
                json!({"limit": limit, "fits": false, "in_the_way": self.paths(in_the_way), "remedies": remedies})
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
        if let Some(StoredOnce { size, format }) = self.stored_once {
            writeln!(out, "{}", say!("cli-copies", size = text::size(size), format = format.name()))?;
        }

        if let Some(series) = &self.series {
            return self.write_series(out, series);
        }
        let Some((bytes, fit)) = &self.fit else { return Ok(()) };
        let limit = text::size(*bytes);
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
                writeln!(out, "{}", remedies::lines(&self.remedies, *bytes))
            }
        }
    }

    fn write_series(&self, out: &mut dyn Write, series: &Series) -> io::Result<()> {
        if series.too_large.is_empty() {
            let steps = vec![Step::Series(series.archives.len() as u64)];
            let packed = series.archives.iter().copied().max().unwrap_or(0);
            return writeln!(out, "{}", text::remedy_and_size(&Remedy { steps, packed }));
        }
        writeln!(out, "{}", say!("cli-too-large-for-parts", limit = text::size(series.limit)))?;
        for path in self.paths(&series.too_large) {
            writeln!(out, "  {}", text::escaped(path))?;
        }
        Ok(())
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

fn about(packed: u64, precision: Precision) -> String {
    match precision {
        Precision::Exact => text::size(packed),
        Precision::Close => format!("≈ {}", text::size(packed)),
        Precision::Rough => say!("cli-roughly", size = text::size(packed)),
    }
}
