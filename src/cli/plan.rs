//! Turns a command's arguments into jobs.

use std::collections::HashSet;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::args::{self, Command, Gathering, OnConflict, Packing, Writing, is_dash};
use super::ending::Stop;
use super::prompt;
use super::watch::Session;
use crate::codec::Level;
use crate::disk::extract::Batch;
use crate::disk::{Exclusions, IfNameTaken, Rules};
use crate::format::{self, Format, Recipe};
use crate::jobs::Job;
use crate::model::picture::Pictures;
use crate::model::refusal::Refusal;
use crate::ops::edit::Change;
use crate::ops::{Origin, Saving, Search, Selection, Target, convert, create, edit, extract, list, test};
use crate::text::{self, say};

pub fn jobs(command: Command, session: &Session) -> Result<Vec<Job>, Stop> {
    if !matches!(command, Command::Create(_)) {
        session.load_password()?;
    }
    let job = match command {
        Command::List(_) | Command::Estimate(_) => return Ok(Vec::new()),
        Command::Extract(args) => return extract(args, session),
        Command::Test(args) => return test(args, session),
        Command::Create(args) => create(args, session)?,
        Command::Convert(args) => convert(args, session)?,
        Command::Add(args) => {
            let rules = rules(&args.gathering)?;
            let change = Change::Add { paths: args.paths, rules, on_clash: args.on_conflict.resolution() };
            edit(args.archive, &args.reading, change, args.level)
        }
        Command::Remove(args) => edit(args.archive, &args.reading, Change::RemoveNamed(args.entries), Level::Normal),
        Command::Rename(args) => {
            let change = Change::Rename { from: args.old, to: args.new };
            edit(args.archive, &args.reading, change, Level::Normal)
        }
    };
    Ok(vec![job])
}

fn create(args: args::Create, session: &Session) -> Result<Job, Stop> {
    let password_file = session.common.password_file.as_deref();
    let from_stdin = args.paths.iter().any(|path| is_dash(path));
    if from_stdin && (args.paths.len() > 1 || args.each || password_file.is_some_and(is_dash)) {
        return Err(Stop::Usage(say!("cli-stdin-not-alone")));
    }
    let pictures = args.reducing.pictures();
    if pictures != Pictures::Keep && (from_stdin || args.trash) {
        return Err(Stop::Usage(say!("cli-pictures-not-with")));
    }
    // With `--each`, the output is a folder.
    let archive = if args.each { None } else { args.output.as_deref() };
    let mut saving = saving(&args.writing, archive, password_file, session)?;
    let format = saving.recipe.format;
    if format.holds_one_file() && !args.each && args.paths.len() > 1 {
        return Err(Stop::Usage(say!("cli-one-file", format = format.name())));
    }
    check_limits(args.fit, args.parts, pictures, format)?;
    let to_stdout = matches!(saving.target, Target::Stdout);
    if (to_stdout && args.fit.or(args.parts).is_some()) || (from_stdin && args.parts.is_some()) {
        return Err(Stop::Usage(say!("cli-limit-with-stream")));
    }
    if args.each && saving.if_name_taken == IfNameTaken::Refuse {
        saving.if_name_taken = IfNameTaken::Number;
    }
    let items = if from_stdin {
        create::Items::Stdin
    } else if args.each {
        create::Items::Each(args.paths, args.output)
    } else {
        create::Items::Together(args.paths)
    };
    Ok(Job::Create(create::Request {
        items,
        rules: rules(&args.gathering)?,
        arrangement: Default::default(),
        saving,
        pictures,
        location: args.reducing.location(),
        trash_originals: args.trash,
        size_limit: args.fit,
        series_len: args.parts,
    }))
}

pub fn check_limits(fit: Option<u64>, parts: Option<u64>, pictures: Pictures, format: Format) -> Result<(), Stop> {
    if pictures == Pictures::Fit && (fit.is_none() || parts.is_some()) {
        return Err(Stop::Usage(say!("cli-pictures-fit")));
    }
    if parts.is_some() && format.holds_one_file() {
        return Err(Stop::Usage(say!("cli-parts-of-one-file", format = format.name())));
    }
    Ok(())
}

/// Tells of the archives that belong with one that is to be extracted, and were not named.
pub fn hint(command: &Command) -> Option<String> {
    let Command::Extract(args) = command else { return None };
    let [archive] = &args.archives[..] else { return None };
    if args.all_parts || !args.only.is_empty() || args.directory.as_deref().is_some_and(is_dash) {
        return None;
    }
    let count = extract::Series::around(archive)?.archives.len();
    Some(say!("cli-one-of-series", archive = archive, count = count.to_string()))
}

fn extract(args: args::Extract, session: &Session) -> Result<Vec<Job>, Stop> {
    let target = match args.directory {
        Some(folder) if is_dash(&folder) => extract::Target::Stdout,
        Some(folder) => extract::Target::Into(folder),
        None => extract::Target::NewItemIn(".".into()),
    };
    if matches!(target, extract::Target::Stdout) && (session.common.json || args.trash || args.all_parts) {
        return Err(Stop::Usage(say!("cli-files-to-stdout")));
    }
    let batch = Arc::new(Batch::of(&args.archives));
    let archives = format::one_for_each_set(args.archives);
    let selection = if args.only.is_empty() {
        Selection::All
    } else {
        Selection::Matching(Arc::new(Search::new(&args.only, archives.len())?))
    };
    let mut jobs = Vec::new();
    let mut covered = HashSet::new();
    for path in archives {
        if covered.contains(&path) {
            continue;
        }
        let series = if args.all_parts { extract::Series::around(&path) } else { None };
        covered.extend(series.iter().flat_map(|series| series.archives.clone()));
        jobs.push(Job::Extract(extract::Request {
            series,
            encoding: args.reading.encoding,
            selection: selection.clone(),
            on_clash: args.on_conflict.and_then(OnConflict::resolution),
            allow_outside_links: args.allow_outside_links,
            keep_companions: args.keep_junk || list::KEEPS_COMPANIONS,
            mail_text: extract::MailText::UnlessItHasAttachments,
            trash_archive: args.trash,
            batch: batch.clone(),
            ..extract::Request::new(origin(path, session)?, target.clone())
        }));
    }
    Ok(jobs)
}

fn test(args: args::Test, session: &Session) -> Result<Vec<Job>, Stop> {
    let mut jobs = Vec::new();
    for path in format::one_for_each_set(args.archives) {
        jobs.push(Job::Test(test::Request { origin: origin(path, session)?, encoding: args.reading.encoding }));
    }
    Ok(jobs)
}

fn convert(args: args::Convert, session: &Session) -> Result<Job, Stop> {
    Ok(Job::Convert(convert::Request {
        saving: saving(&args.writing, Some(&args.output), args.new_password_file.as_deref(), session)?,
        origin: origin(args.archive, session)?,
        encoding: args.reading.encoding,
        drop_password: args.remove_password,
    }))
}

fn edit(archive: PathBuf, reading: &args::Reading, change: Change, level: Level) -> Job {
    Job::Edit(edit::Request {
        origin: Origin::Path(archive),
        encoding: reading.encoding,
        changes: vec![change],
        save_as: None,
        level,
    })
}

pub fn origin(path: PathBuf, session: &Session) -> Result<Origin, Stop> {
    if !is_dash(&path) {
        return Ok(Origin::Path(path));
    }
    if session.common.password_file.as_deref().is_some_and(is_dash) {
        return Err(Stop::Usage(say!("cli-stdin-twice")));
    }
    Ok(Origin::Stdin)
}

pub fn rules(args: &Gathering) -> Result<Rules, Stop> {
    Ok(Rules { keep_junk: args.keep_junk, exclude: Exclusions::new(&args.exclude)?, ..Rules::default() })
}

pub fn recipe(args: &Packing, output: Option<&Path>) -> Result<Recipe, Stop> {
    let format = match (args.format, output) {
        (Some(format), _) => format,
        (None, Some(output)) => format_named_by(output)?,
        (None, None) => Format::default(),
    };
    if !format.is_writable() {
        return Err(Stop::Usage(say!("cli-read-only-format", format = format.name(), formats = args::format_names())));
    }
    if args.method.is_some() && !format.has_methods() {
        return Err(Stop::Usage(say!("cli-no-methods")));
    }
    Ok(Recipe {
        method: args.method.unwrap_or_default(),
        ..Recipe::new(format, format.nearest_level(args.level.unwrap_or_default()))
    })
}

fn format_named_by(output: &Path) -> Result<Format, Stop> {
    let name = output.file_name().unwrap_or_default().to_string_lossy();
    match Format::split_name(&name) {
        Some((_, format)) => Ok(format),
        None => Err(Stop::Usage(say!("cli-no-extension", path = output))),
    }
}

fn saving(
    args: &Writing,
    output: Option<&Path>,
    password_file: Option<&Path>,
    session: &Session,
) -> Result<Saving, Stop> {
    let mut recipe = recipe(&args.packing, output)?;
    let format = recipe.format;
    if (password_file.is_some() || args.encrypt) && !format.takes_password() {
        return Err(Stop::Usage(text::refusal(&Refusal::NoPasswordIn { format: format.name() })));
    }
    let to_stdout = output.is_some_and(is_dash);
    if to_stdout
        && (!format.is_stream() || args.split.is_some() || session.common.json || std::io::stdout().is_terminal())
    {
        return Err(Stop::Usage(say!("cli-archive-to-stdout")));
    }
    recipe.visible_names = args.visible_names;
    recipe.password = match password_file {
        Some(file) => Some(prompt::password_from(file)?),
        None if args.encrypt => Some(prompt::new_password()?),
        None => None,
    };
    let target = if to_stdout { Target::Stdout } else { Target::File(output.unwrap_or(Path::new("")).into()) };
    Ok(Saving {
        recipe,
        target,
        if_name_taken: if args.force { IfNameTaken::Replace } else { IfNameTaken::Refuse },
        part_len: args.split,
    })
}
