//! The `list` command.

use std::io::{self, Write};

use serde_json::json;

use super::ending::Stop;
use super::json::{self, Row};
use super::watch::Session;
use super::{args, plan, print};
use crate::jobs::Status;
use crate::model::encoding::Encoding;
use crate::model::entry::{Entry, Kind, Time};
use crate::model::error::catch_panic;
use crate::model::note::Findings;
use crate::model::subject::Subject;
use crate::ops::{Archive, list};
use crate::text::{self, say};

pub fn run(args: &args::List, session: &Session) -> Result<Status, Stop> {
    let origin = plan::origin(args.archive.clone(), session)?;
    let task = session.task();
    let common = &session.common;
    session.load_password()?;
    let listed = catch_panic(|| {
        let archive = origin.open(args.reading.encoding, &task)?;
        Ok((list::run(&archive, &task, &|_| {})?, archive))
    });
    let (listing, archive) = listed.map_err(|error| error.about(origin.path()))?;
    let (visible, companions) = listing.visible((args.keep_junk || list::KEEPS_COMPANIONS).into());
    let mut findings = task.take_findings();
    findings.notes.extend(list::companions_note(companions));
    let status = if findings.problems.is_empty() { Status::Done } else { Status::PartlyDone };

    let shown = Shown { archive: &archive, all: &listing.entries, visible: &visible, encoding: listing.encoding };
    print::to_stdout(|out| {
        if common.json {
            shown.write_json(out, status, &findings)
        } else if common.quiet {
            shown.write_paths(out)
        } else {
            shown.write_table(out)
        }
    })?;
    print::findings(&findings.problems, &findings.notes, Some(&Subject::from(&archive.path)), common);
    // Freeing a million entries one by one would only delay the exit.
    std::mem::forget((listing, archive));
    Ok(status)
}

struct Shown<'a> {
    archive: &'a Archive,
    all: &'a [Entry],
    visible: &'a [bool],
    encoding: Option<Encoding>,
}

impl Shown<'_> {
    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.all.iter().zip(self.visible).filter(|(_, visible)| **visible).map(|(entry, _)| entry)
    }

    /// `None` if that of any entry is unknown.
    fn size(&self) -> Option<u64> {
        let mut sum = 0u64;
        for entry in self.entries() {
            sum = sum.saturating_add(entry.size?);
        }
        Some(sum)
    }

    fn write_json(&self, out: &mut dyn Write, status: Status, findings: &Findings) -> io::Result<()> {
        let head = json!({
            "format": self.archive.format().name(),
            "size": self.size(),
            "packed": self.archive.input.len(),
            "encoding": self.encoding.map(|encoding| encoding.to_string()),
            "comment": self.archive.opened.comment,
        });
        let head = json::merged(head, json::common_keys(status, findings));
        json::write_with_entries(out, &head, self.entries().map(|entry| Row::new(entry, entry.packed)))
    }

    fn write_paths(&self, out: &mut dyn Write) -> io::Result<()> {
        for entry in self.entries() {
            writeln!(out, "{}", text::escaped(&entry.path))?;
        }
        Ok(())
    }

    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "{:>7}{:>9}{:>7}  {:<16}  {}",
            say!("cli-column-size"),
            say!("cli-column-packed"),
            say!("cli-column-saved"),
            say!("cli-column-modified"),
            say!("cli-column-name"),
        )?;
        let mut line = Line::default();
        for entry in self.entries() {
            out.write_all(line.of(entry).as_bytes())?;
        }
        writeln!(out, "{}", self.totals())?;
        if let Some(comment) = &self.archive.opened.comment {
            writeln!(out, "{}", text::escaped_lines(comment))?;
        }
        Ok(())
    }

    fn totals(&self) -> String {
        let files = self.entries().filter(|entry| entry.kind != Kind::Dir).count();
        let mut phrases = vec![self.archive.format().name().to_owned(), text::files(files as u64)];
        if let Some(size) = self.size() {
            let packed = self.archive.input.len();
            phrases.push(say!("cli-packed-into", size = text::size(size), packed = text::size(packed)));
            phrases.push(text::saving_and_ratio(size, packed));
        }
        if let Some(encoding) = self.encoding {
            phrases.push(say!("cli-names-in", encoding = encoding.to_string()));
        }
        phrases.join(" · ")
    }
}

/// One line of the table, in a buffer that serves them all. Neighbours mostly share their date, so the last is kept.
#[derive(Default)]
struct Line {
    text: String,
    modified: Option<Time>,
    date: String,
}

impl Line {
    fn of(&mut self, entry: &Entry) -> &str {
        if self.modified != entry.modified {
            self.modified = entry.modified;
            self.date = entry.modified.and_then(Time::text).unwrap_or_default();
        }
        let is_folder = entry.kind == Kind::Dir;
        let size = if is_folder { None } else { entry.size };
        let packed = if is_folder { None } else { entry.packed };
        let saved = size.zip(packed).map(|(size, packed)| format!("{}%", text::percent_saved(size, packed)));

        self.text.clear();
        push_cell(&mut self.text, &size.map(text::size).unwrap_or_default(), 7);
        push_cell(&mut self.text, &packed.map(text::size).unwrap_or_default(), 9);
        push_cell(&mut self.text, &saved.unwrap_or_default(), 7);
        push_cell(&mut self.text, &self.date, 18);
        self.text.push_str("  ");
        self.text.push_str(&text::escaped(&entry.path));
        if is_folder {
            self.text.push('/');
        }
        if let Some(link) = &entry.link {
            self.text.push_str(" → ");
            self.text.push_str(&text::escaped(link));
        }
        self.text.push('\n');
        &self.text
    }
}

/// Aligns ASCII to the right, sooner than `format!` does.
fn push_cell(line: &mut String, cell: &str, width: usize) {
    line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.len())));
    line.push_str(cell);
}
