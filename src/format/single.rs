//! One compressed file with no container, such as `notes.txt.gz`.

use std::io::BufRead;

use super::{Container, ContentLoader, Family, Feed, Format, Opened, ReadRequest, Recipe};
use crate::codec::layers::Layers;
use crate::codec::{self, Codec, StreamHeader};
use crate::disk::{Output, names, platform};
use crate::model::coverage::{Coverage, Integrity};
use crate::model::entry::{Entry, Extra};
use crate::model::error::Result;
use crate::model::note::Note;
use crate::model::remark::Remark;
use crate::runtime::progress::Control;
use crate::runtime::task::Task;

struct Single {
    layers: Layers,
    entry: Entry,
}

pub fn open(layers: Layers, name: &str, control: &Control) -> Result<Opened> {
    let (label, integrity) = layers.describe(control)?;
    let stored = label
        .name
        .as_deref()
        .and_then(|name| name.rsplit(['/', '\\']).next())
        .filter(|name| !matches!(*name, "" | "." | ".." | "-"));
    let path = match (stored, Format::split_name(name), names::split_extension(name)) {
        (Some(stored), ..) => stored.into(),
        (_, Some((stem, _)), _) | (_, _, (stem, _)) if !stem.is_empty() && stem != name => stem.into(),
        _ => format!("{name}.out"),
    };
    let file = layers.input.files().next();
    let mut entry = Entry {
        path: path.into(),
        packed: Some(layers.input.len()),
        modified: label.modified.or_else(|| file?.1.modified().map(Into::into)),
        // Such a file has no place for a mode but its own.
        mode: file
            .filter(|_| layers.is_plain())
            .and_then(|(path, _)| platform::mode(&path.metadata().ok()?))
            .map(|mode| mode | 0o600),
        method: layers.codec().map(Codec::method).unwrap_or_default(),
        ..Entry::default()
    };
    if label.has_comment() {
        entry.extras.insert(Extra::Comment);
    }
    let format = Format::of(Family::Single, layers.codec());
    Ok(Opened::new(format, Single { layers, entry }, None, integrity))
}

/// See [`Layers::read`]. Counts the archive's bytes as progress.
pub fn read_layers(
    layers: &Layers,
    task: &Task,
    consume: impl FnOnce(&mut dyn BufRead) -> Result<()>,
) -> Result<Coverage> {
    let source = layers.input.reader(0..layers.input.len(), &task.control).counted();
    layers.read(source, task.threads, consume)
}

impl Container for Single {
    fn read(&self, request: &ReadRequest) -> Result<Coverage> {
        if !(request.wanted)(0, &self.entry) {
            return Ok(Coverage::new(Integrity::Unchecked));
        }
        read_layers(&self.layers, request.task, |content| (request.visit)(0, &self.entry, content))
    }
}

/// What the header of a single compressed file says about an entry.
pub fn label(entry: &Entry) -> StreamHeader {
    StreamHeader::new(entry.parts().last().map(String::from), entry.modified)
}

/// The feed has one file.
pub fn write(recipe: &Recipe, feed: &dyn Feed, loader: &ContentLoader, output: &mut Output) -> Result<()> {
    let codec = recipe.format.codec();
    let label = feed.entries().next().map(label).unwrap_or_default();
    if let Some(mode) = feed.entries().next().and_then(|entry| entry.mode) {
        output.suggest_mode(mode & 0o755 | 0o600);
    }
    if codec == Some(Codec::Gzip) && label.modified.is_some() && label.gzip_time() == 0 {
        loader.task.note(Note::about(label.name.clone().unwrap_or_default(), Remark::DateLost));
    }
    let produce = |chunks: &mut codec::Chunks| feed.in_turn(loader, &mut |_, content| chunks.copy(content).map(drop));
    codec::compress(codec, recipe.level, &label, loader.task, produce, &mut |bytes| output.append(bytes)).map(drop)
}
