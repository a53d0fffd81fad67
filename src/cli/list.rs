//! The `list` command, and the table and JSON that `estimate` shares with it.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};

use super::watch::Session;
use super::{Stop, args, plan, print};
use crate::jobs::Status;
use crate::model::entry::{Entry, Kind, Time};
use crate::model::error::catch_panic;
use crate::ops::list;
use crate::words;

#[derive(Serialize)]
pub struct Row<'a> {
    path: &'a str,
    kind: &'static str,
    size: Option<u64>,
    packed: Option<u64>,
    /// Seconds since 1970.
    modified: Option<i64>,
    encrypted: bool,
}

impl<'a> Row<'a> {
    pub fn new(entry: &'a Entry, packed: Option<u64>) -> Self {
        let kind = match entry.kind {
            Kind::Dir => "dir",
            Kind::Symlink => "symlink",
            _ => "file",
        };
        Self {
            path: entry.path.trim_start_matches("./"),
            kind,
            size: entry.size,
            packed,
            modified: entry.modified.map(|time| time.0),
            encrypted: entry.encrypted,
        }
    }
}

/// `head` with an `entries` key, which is written row by row, since there may be millions.
pub fn write_json<'a>(out: &mut dyn Write, head: &Value, rows: impl Iterator<Item = Row<'a>>) -> io::Result<()> {
    write!(out, "{},\"entries\":[", print::json_text(head).strip_suffix('}').unwrap_or_default())?;
    for (number, row) in rows.enumerate() {
        write!(out, "{}{}", if number > 0 { "," } else { "" }, print::json_text(&row))?;
    }
    writeln!(out, "]}}")
}

pub fn run(args: &args::List, session: &Session) -> Result<Status, Stop> {
    let (origin, task, common) = (plan::origin(args.archive.clone(), session)?, session.task(), &session.common);
    session.load_password()?;
    let listed = catch_panic(|| {
        let archive = origin.open(args.reading.encoding, &task)?;
        Ok((list::run(&archive, &task, &|_| {})?, archive))
    });
    let (listing, archive) = listed.map_err(|error| error.about(origin.path()))?;
    let (visible, companions) = listing.visible(args.keep_junk || list::KEEPS_COMPANIONS);
    let mut findings = task.take_findings();
    findings.notes.extend(list::companions_note(companions));
    let status = if findings.problems.is_empty() { Status::Done } else { Status::PartlyDone };
    let entries = || listing.entries.iter().zip(&visible).filter(|(_, visible)| **visible).map(|(entry, _)| entry);
    let size = entries().try_fold(0u64, |sum, entry| Some(sum.saturating_add(entry.size?)));
    let packed = archive.input.len();
    print::to_stdout(|out| {
        if common.json {
            let encoding = listing.encoding.map(|encoding| encoding.to_string());
            let head = json!({"format": archive.format().name(), "size": size, "packed": packed, "encoding": encoding, "comment": archive.opened.comment});
            let head = print::merged(head, print::verdict(status, &findings.problems, &findings.notes));
            return write_json(out, &head, entries().map(|entry| Row::new(entry, entry.packed)));
        }
        if common.quiet {
            return entries().try_for_each(|entry| writeln!(out, "{}", words::escaped(&entry.path)));
        }
        writeln!(out, "   Size   Packed  Saved  Modified          Name")?;
        let mut line = Line::default();
        entries().try_for_each(|entry| out.write_all(line.of(entry).as_bytes()))?;
        let files = words::counted(entries().filter(|entry| entry.kind != Kind::Dir).count() as u64, "file");
        let sizes = size.map_or(String::new(), |size| {
            format!(
                " · {} packed into {} · {}",
                words::size(size),
                words::size(packed),
                words::saving_and_ratio(size, packed)
            )
        });
        let names = listing.encoding.map_or(String::new(), |encoding| format!(" · names in {encoding}"));
        writeln!(out, "{} · {files}{sizes}{names}", archive.format())?;
        archive.opened.comment.iter().try_for_each(|comment| writeln!(out, "{}", words::escaped_lines(comment)))
    })?;
    print::findings(&findings.problems, &findings.notes, Some(&words::path(&archive.path)), common);
    // Freeing a million entries one by one would only delay the exit.
    std::mem::forget((listing, archive));
    Ok(status)
}

/// One line of the table. Neighbours mostly share their date, so the last one is kept.
#[derive(Default)]
struct Line {
    text: String,
    date: (Option<Time>, String),
}

impl Line {
    fn of(&mut self, entry: &Entry) -> &str {
        if self.date.0 != entry.modified {
            self.date = (entry.modified, entry.modified.and_then(Time::text).unwrap_or_default());
        }
        let [size, packed] = [entry.size, entry.packed].map(|figure| figure.filter(|_| entry.kind != Kind::Dir));
        let saved = size.zip(packed).map(|(size, packed)| format!("{}%", words::percent_saved(size, packed)));
        self.text.clear();
        for (cell, width) in [
            (size.map(words::size).as_deref(), 7),
            (packed.map(words::size).as_deref(), 9),
            (saved.as_deref(), 7),
            (Some(&self.date.1), 18),
        ] {
            let cell = cell.unwrap_or_default();
            self.text.extend(std::iter::repeat_n(' ', usize::saturating_sub(width, cell.len())));
            self.text.push_str(cell);
        }
        self.text.extend(["  ", &words::escaped(&entry.path), if entry.kind == Kind::Dir { "/" } else { "" }]);
        if let Some(link) = &entry.link {
            self.text.extend([" → ", &words::escaped(link)]);
        }
        self.text.push('\n');
        &self.text
    }
}
