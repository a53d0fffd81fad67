//! Turns a command's arguments into jobs.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::args::{self, Command, Gathering, OnConflict, Packing, Writing};
use super::watch::Session;
use super::{Stop, prompt};
use crate::codec::Level;
use crate::disk::extract::Batch;
use crate::disk::{Exclusions, IfNameTaken, Rules};
use crate::format::{self, Format, Recipe};
use crate::jobs::Job;
use crate::ops::{Origin, Saving, Search, Selection, Target, convert, create, edit, extract, list, test};
use crate::words;

pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn usage<T>(text: impl Into<String>) -> Result<T, Stop> {
    Err(Stop::Usage(text.into()))
}

pub fn origin(path: PathBuf, session: &Session) -> Result<Origin, Stop> {
    match is_dash(&path) {
        true if session.common.password_file.as_deref().is_some_and(is_dash) => {
            usage("standard input cannot hold both the password and the archive")
        }
        true => Ok(Origin::Stdin),
        false => Ok(Origin::Path(path)),
    }
}

pub fn rules(args: &Gathering) -> Result<Rules, Stop> {
    Ok(Rules { keep_junk: args.keep_junk, exclude: Exclusions::new(&args.exclude)?, ..Rules::default() })
}

pub fn recipe(args: &Packing, output: Option<&Path>) -> Result<Recipe, Stop> {
    let named = output.map(|path| {
        Format::split_name(&path.file_name().unwrap_or_default().to_string_lossy()).map(|(_, format)| format)
    });
    let format = match (args.format, named) {
        (Some(format), _) | (None, Some(Some(format))) => format,
        (None, None) => Format::default(),
        (None, Some(None)) => {
            return usage(format!(
                "{}: its extension names no format; add one, or give --format",
                words::path(output.unwrap_or(Path::new("")))
            ));
        }
    };
    if !format.is_writable() {
        return usage(format!("{format} can only be read; {}", "".parse::<Format>().err().unwrap_or_default()));
    }
    if args.method.is_some() && !format.has_methods() {
        return usage("--method is for 7z");
    }
    Ok(Recipe { method: args.method.unwrap_or_default(), ..Recipe::new(format, format.nearest_level(args.level)) })
}

fn saving(
    args: &Writing,
    output: Option<&Path>,
    password_file: Option<&Path>,
    session: &Session,
) -> Result<Saving, Stop> {
    let mut recipe = recipe(&args.packing, output)?;
    let (format, to_stdout) = (recipe.format, output.is_some_and(is_dash));
    if (password_file.is_some() || args.encrypt) && !format.takes_password() {
        return usage(format!("{format} cannot have a password; use zip or 7z"));
    }
    if to_stdout
        && (!format.is_stream() || args.split.is_some() || session.common.json || std::io::stdout().is_terminal())
    {
        return usage(
            "-o - needs a single-stream format such as gz, no --split or --json, and an output that is not a terminal",
        );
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

fn create(args: args::Create, session: &Session) -> Result<Job, Stop> {
    let (password_file, from_stdin) =
        (session.common.password_file.as_deref(), args.paths.iter().any(|path| is_dash(path)));
    if from_stdin && (args.paths.len() > 1 || args.each || password_file.is_some_and(is_dash)) {
        return usage("- must be the only PATH, and the only use of standard input");
    }
    let mut saving = saving(&args.writing, args.output.as_deref().filter(|_| !args.each), password_file, session)?;
    let format = saving.recipe.format;
    if format.holds_one_file() && !args.each && args.paths.len() > 1 {
        return usage(format!("{format} holds exactly one file; use --each, or a format such as tar.gz"));
    }
    if args.each && saving.if_name_taken == IfNameTaken::Refuse {
        saving.if_name_taken = IfNameTaken::Number;
    }
    let items = match () {
        () if from_stdin => create::Items::Stdin,
        () if args.each => create::Items::Each(args.paths, args.output),
        () => create::Items::Together(args.paths),
    };
    Ok(Job::Create(create::Request {
        items,
        rules: rules(&args.gathering)?,
        arrangement: Default::default(),
        saving,
        trash_originals: args.trash,
    }))
}

fn extract(args: args::Extract, session: &Session) -> Result<Vec<Job>, Stop> {
    let target = match args.directory {
        Some(folder) if is_dash(&folder) && (session.common.json || args.trash) => {
            return usage("-C - goes with neither --json nor --trash");
        }
        Some(folder) if is_dash(&folder) => extract::Target::Stdout,
        Some(folder) => extract::Target::Into(folder),
        None => extract::Target::NewItemIn(".".into()),
    };
    let batch = Arc::new(Batch::of(&args.archives));
    let archives = format::one_for_each_set(args.archives);
    let selection = match &args.only[..] {
        [] => Selection::All,
        typed => Selection::Matching(Arc::new(Search::new(typed, archives.len())?)),
    };
    let job = |path| {
        Ok(Job::Extract(extract::Request {
            encoding: args.reading.encoding,
            selection: selection.clone(),
            on_clash: args.on_conflict.and_then(OnConflict::resolution),
            allow_outside_links: args.allow_outside_links,
            keep_companions: args.keep_junk || list::KEEPS_COMPANIONS,
            trash_archive: args.trash,
            batch: batch.clone(),
            ..extract::Request::new(origin(path, session)?, target.clone())
        }))
    };
    archives.into_iter().map(job).collect()
}

pub fn jobs(command: Command, session: &Session) -> Result<Vec<Job>, Stop> {
    if !matches!(command, Command::Create(_)) {
        session.load_password()?;
    }
    let edit = |archive, reading: args::Reading, change, level| {
        Job::Edit(edit::Request {
            origin: Origin::Path(archive),
            encoding: reading.encoding,
            changes: vec![change],
            save_as: None,
            level,
        })
    };
    Ok(vec![match command {
        Command::Create(args) => create(args, session)?,
        Command::Extract(args) => return extract(args, session),
        Command::Test(args) => {
            let job =
                |path| Ok(Job::Test(test::Request { origin: origin(path, session)?, encoding: args.reading.encoding }));
            return format::one_for_each_set(args.archives).into_iter().map(job).collect();
        }
        Command::Convert(args) => Job::Convert(convert::Request {
            saving: saving(&args.writing, Some(&args.output), args.new_password_file.as_deref(), session)?,
            origin: origin(args.archive, session)?,
            encoding: args.reading.encoding,
            drop_password: args.remove_password,
        }),
        Command::Add(args) => {
            let change = edit::Change::Add {
                paths: args.paths,
                rules: rules(&args.gathering)?,
                on_clash: args.on_conflict.resolution(),
            };
            edit(args.archive, args.reading, change, args.level)
        }
        Command::Remove(args) => {
            edit(args.archive, args.reading, edit::Change::RemoveNamed(args.entries), Level::Normal)
        }
        Command::Rename(args) => {
            edit(args.archive, args.reading, edit::Change::Rename { from: args.old, to: args.new }, Level::Normal)
        }
        Command::List(_) | Command::Estimate(_) => return Ok(Vec::new()),
    }])
}
